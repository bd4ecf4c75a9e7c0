import math
import subprocess
import sys

import numpy as np
import pytest

from par_voice.audio.sound import RATE
from par_voice.incident.terms.actions import Acknowledge, StartPar
from par_voice.live.inputs.channel import Channel
from par_voice.live.inputs.sources import Input
from par_voice.live.station.clock import Clock
from par_voice.live.station.station_events import Warned
from par_voice.live.voice import own_voice, synthesiser
from par_voice.live.voice.loudspeaker import Played, Utterance, Voice, tone
from par_voice.live.voice.synthesiser import NoVoice, synthesise
from tests.live.bench import (
    CONFIRM,
    DENIAL,
    ENGINE,
    LADDER,
    MAYDAY,
    NAMELESS,
    QUICK,
    REQUEST,
    START,
    YES,
    Bench,
    Feed,
    Scripted,
    hiss,
    radio,
    until,
    warble,
)  # fmt: skip


class Tape:
    """A player that keeps what it is given. Speech lasts until it is cut off."""

    def __init__(self):
        self.sounds = []

    def play(self, samples, began, cut):
        began()
        self.sounds.append(samples)
        if not np.array_equal(samples, tone()):
            cut.wait(60)


def test_the_tone_sounds_when_speech_does_not_work(tmp_path):
    def dumb(text):
        raise NoVoice("Install espeak-ng.")

    feed, tape = Feed(), Tape()
    with Bench(tmp_path, feed.source, voice=Voice(tape, dumb)) as bench:
        feed.send(radio(MAYDAY))
        until(lambda: tape.sounds and bench.news(Warned))
    assert np.array_equal(tape.sounds[0], tone())
    assert bench.news(Warned)[0].text == "Install espeak-ng."


def test_acknowledging_an_alarm_cuts_it_off(tmp_path):
    voice = Voice(Tape(), lambda text: hiss(1))
    with Bench(tmp_path, Feed(squelched=True).source, policy=QUICK, voice=voice) as bench:
        bench.station.act(StartPar(), "start")
        until(lambda: sum("Deploy" in each.utterance.text for each in list(voice.played)) == 2)
        speech = voice.played[-1]  # after its tone
        assert speech.end == math.inf
        bench.station.act(Acknowledge(), "acknowledge")
        until(lambda: speech.end < math.inf)


def test_a_missing_speech_engine_is_named(tmp_path, monkeypatch):
    (tmp_path / "pyttsx3.py").write_text("raise RuntimeError('no speech library')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(NoVoice, match="espeak-ng" if sys.platform == "linux" else "settings"):
        synthesise("Listening.")


def test_a_speech_engine_that_hangs_is_given_up(monkeypatch):
    monkeypatch.setattr(synthesiser, "_TIME_LIMIT", 0.001)
    with pytest.raises(NoVoice, match="gave nothing") as caught:
        synthesise("Listening.")
    assert isinstance(caught.value.__cause__, subprocess.TimeoutExpired)


def over_its_voice(line, channel=None, played=None, text="Waiting for Ladder six."):
    """As if the recogniser had made `line` of whatever the microphone picked up."""
    channel = channel or Channel(Input("radio"), Clock(), pipe=False, sets_pace=False)
    sound = np.random.default_rng(1).normal(0, 0.05, RATE).astype(np.float32)
    spoken = Played(Utterance(text, ("Ladder 6",)), sound)
    heard = warble(line, 1) + (sound if played else 0)
    return own_voice.hear(heard, [spoken], channel, Scripted())


@pytest.mark.parametrize("echo", [True, False], ids=["found", "garbled past finding"])
@pytest.mark.parametrize("line", [LADDER, ENGINE, NAMELESS, START, YES])
def test_nothing_heard_over_its_own_voice_credits_a_crew(line, echo):
    reading = over_its_voice(line, played=echo)
    assert reading.text.endswith(line)
    assert not any(each.sure or each.unit == "Ladder 6" for each in reading.messages)
    assert not (reading.order and reading.order.sure)


def test_a_mayday_a_request_and_an_order_are_heard_over_its_own_voice():
    assert [m.kind for m in over_its_voice(MAYDAY, played=True).messages] == ["mayday"]
    assert [m.kind for m in over_its_voice(REQUEST).messages] == ["par_request"]
    assert not over_its_voice(REQUEST, text="Command is due for a PAR.").messages
    assert over_its_voice(CONFIRM).order.sure


def test_a_negative_from_a_crew_that_it_was_not_naming_is_heard_over_its_own_voice():
    assert [(m.kind, m.sure) for m in over_its_voice(DENIAL).messages] == [("denial", True)]


@pytest.mark.parametrize(("gain", "kinds"), [(0.002, []), (0.1, ["mayday"])])
def test_a_faint_trace_left_of_its_voice_is_not_made_into_words(gain, kinds):
    class Eager(Scripted):
        def hear(self, samples):
            return super().hear(samples / np.abs(samples).max())

    channel = Channel(Input("radio"), Clock(), pipe=False, sets_pace=False)
    noise = np.random.default_rng(1).normal(0, 0.2, 2 * RATE)
    sound = np.pad(np.convolve(noise, np.hanning(16) / 3), RATE // 4).astype(np.float32)
    heard = sound + gain * warble(MAYDAY, len(sound) / RATE)
    reading = own_voice.hear(heard, [Played(Utterance("Listening."), sound)], channel, Eager())
    assert [each.kind for each in reading.messages] == kinds


def test_a_cable_that_stayed_quiet_under_its_voice_is_trusted_until_an_echo_is_found():
    channel = Channel(Input("radio", squelched=True), Clock(ticker=lambda: 0), True, False)
    spoken = Played(Utterance("Listening."), hiss(1), start=5, end=6)
    own_voice.note_earshot(spoken, channel, tick=5.5)
    assert not over_its_voice(LADDER, channel).messages
    own_voice.note_earshot(spoken, channel, tick=7)
    assert over_its_voice(LADDER, channel).messages[0].certain
    assert not over_its_voice(LADDER, channel, played=True).messages
    assert not over_its_voice(LADDER, channel).messages
