"""The real voice, heard by the real recogniser."""

import re

import numpy as np
import pytest

from par_voice.audio.decode import read_clip
from par_voice.audio.sound import RATE
from par_voice.bundled import bundled
from par_voice.files.roster import read_roster
from par_voice.live.inputs.channel import Channel
from par_voice.live.inputs.sources import Input
from par_voice.live.station.clock import Clock
from par_voice.live.voice import own_voice
from par_voice.live.voice.echo import without_echo
from par_voice.live.voice.loudspeaker import Played, Utterance
from par_voice.live.voice.synthesiser import synthesise
from par_voice.speech.recogniser import open_recogniser
from tests.live.pulse import needs_voice

pytestmark = needs_voice

FIXTURES = bundled("audio_fixtures")
RIC_CALL = Utterance(
    "Deploy the RIC for Ladder six. 4 people, last at Roof, last heard 2 minutes ago.",
    ("Ladder 6",),
)
ALL_IN = Utterance("All accounted for, 4 people.")


@pytest.fixture(scope="module")
def recogniser():
    return open_recogniser(read_roster(FIXTURES / "demo_roster.csv"))


def room(sound, overdrive=1.0, drift=5e-5):
    """Through a cheap speaker, a room that rings, and a sound card with its own clock."""
    time = np.arange(RATE // 4) / RATE
    ringing = np.random.default_rng(0).normal(0, 0.05, len(time)) * np.exp(-25 * time)
    ringing[0] = 1
    places = np.arange(len(sound))
    sound = np.interp(places * (1 + drift), places, np.tanh(sound * overdrive))
    sound = np.convolve(np.pad(sound, RATE // 4), ringing)
    return (0.4 * sound / np.abs(sound).max()).astype(np.float32)


def hear(recogniser, utterance, spoken, heard):
    channel = Channel(Input("microphone"), Clock(), pipe=False, sets_pace=False)
    return own_voice.hear(heard, [Played(utterance, spoken)], channel, recogniser)


@pytest.mark.parametrize(
    ("text", "heard"),
    [
        (RIC_CALL.text, "(4|four) people.*roof.*minutes ago"),
        ("Waiting for Engine five and Ladder six.", "engine (5|five).*ladder (6|six)"),
        ("A count of every crew is needed, on the timer.", "count of every crew is needed"),
    ],
)
def test_its_words_can_be_made_out(recogniser, text, heard):
    assert re.search(heard, recogniser.hear(np.pad(synthesise(text), RATE // 4)).text.lower())


@pytest.mark.parametrize("overdrive", [1, 30])
@pytest.mark.parametrize("utterance", [RIC_CALL, ALL_IN], ids=["ric", "all in"])
def test_its_own_voice_comes_to_nothing(recogniser, utterance, overdrive):
    spoken = synthesise(utterance.text)
    reading = hear(recogniser, utterance, spoken, room(spoken, overdrive))
    assert not reading.messages and not reading.order


def test_a_mayday_under_its_voice_is_caught(recogniser):
    spoken, mayday = synthesise(RIC_CALL.text), read_clip(FIXTURES / "mayday.wav", print)
    heard = room(spoken)
    heard[RATE // 2 :][: len(mayday)] += mayday * 0.5 * heard.std() / mayday.std()
    messages = hear(recogniser, RIC_CALL, spoken, heard).messages
    assert "mayday" in [each.kind for each in messages]
    assert without_echo(mayday, spoken) is None
