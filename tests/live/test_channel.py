"""A channel's time and its watchdog, on a clock that the test turns by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

from par_voice.audio.sound import RATE, to_pcm
from par_voice.live.inputs import sources
from par_voice.live.inputs.channel import Channel
from par_voice.live.inputs.sources import Input, Pcm, Pipe, Sound
from par_voice.live.station.clock import Clock
from tests.audio.signals import mdc
from tests.live.bench import CHATTER, ENGINE, hiss, radio, warble


class Rig:
    def __init__(self, pipe=True, squelched=False):
        self.tick = 0.0
        self.clock = Clock(ticker=lambda: self.tick)
        self.channel = Channel(Input("radio", squelched), self.clock, pipe, sets_pace=pipe)
        self.key_ups = []

    def wait(self, seconds):
        for _ in range(10):
            self.tick += seconds / 10
            self.key_ups += self.channel.wait()

    def play(self, samples, gulp=0.1, pace=1.0):
        for start in range(0, len(samples), round(gulp * RATE)):
            block = samples[start : start + round(gulp * RATE)]
            self.key_ups += self.channel.feed(Sound(self.channel.input, block), self.tick)
            self.wait(len(block) / RATE * pace)

    @property
    def deaf(self):
        return self.channel.watchdog.deaf(self.tick)


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


@pytest.mark.parametrize("gulp", [0.02, 0.5, 1.0, 2.0])
@pytest.mark.parametrize("pace", [0.0, 0.5, 1.0, 1.01])
def test_a_pipe_is_cut_the_same_however_it_is_written(gulp, pace):
    rig = Rig()
    rig.play(np.concatenate([hiss(1), *[warble(ENGINE, 3), hiss(2)] * 8]), gulp, pace)
    assert [each.at for each in rig.key_ups] == pytest.approx(np.arange(4.1, 40, 5), abs=0.3)


def test_a_device_that_runs_fast_cannot_hurry_the_clock():
    rig = Rig(pipe=False)
    rig.play(radio(20, ENGINE), pace=0.1)
    assert rig.clock.now() == pytest.approx(2.24)
    assert rig.key_ups[0].at < 3


def test_a_stream_that_stops_is_deaf_within_five_seconds():
    rig = Rig()
    rig.play(hiss(3))
    assert not rig.deaf
    rig.wait(4.5)
    assert "stopped" in rig.deaf


@pytest.mark.parametrize("pipe", [True, False])
@pytest.mark.parametrize("before", [silence(0), radio(3, ENGINE)], ids=["at once", "later"])
@pytest.mark.parametrize("level", [0.0, 0.25], ids=["zero", "stuck"])
def test_a_dead_input_is_deaf_within_five_seconds_and_recovers(pipe, before, level):
    rig = Rig(pipe)
    rig.play(np.concatenate([before, silence(4.5) + level]))
    assert "dead" in rig.deaf
    rig.play(hiss(0.2))
    assert not rig.deaf


@pytest.mark.parametrize(("pipe", "deaf"), [(True, False), (False, True)])
def test_digital_silence_around_a_transmission_is_a_squelch_only_on_a_pipe(pipe, deaf):
    rig = Rig(pipe)
    rig.play(np.concatenate([silence(1), warble(ENGINE), silence(10)]))
    assert bool(rig.deaf) == deaf


def test_a_squelched_channel_that_stays_silent_asks_for_a_radio_check():
    rig = Rig(squelched=True)
    rig.wait(290)
    assert not rig.deaf and not rig.channel.watchdog.warning(rig.tick)
    rig.wait(20)
    assert "radio check" in rig.channel.watchdog.warning(rig.tick)


def test_a_faint_channel_is_warned_of_until_it_is_turned_up():
    rig = Rig()
    rig.play(radio(*[CHATTER] * 3) / 30)
    assert "faint" in rig.channel.watchdog.warning(rig.tick)
    rig.play(radio(3, CHATTER))
    assert not rig.channel.watchdog.warning(rig.tick)


def test_bytes_may_be_cut_inside_a_sample():
    left, right = warble(ENGINE), warble(CHATTER)
    data, decoder = to_pcm(np.stack([left, right], axis=1)), Pcm(RATE, channels=2)
    blocks = [decoder.feed(data[start : start + 333]) for start in range(0, len(data), 333)]
    assert np.concatenate(blocks, axis=1) == pytest.approx(np.stack([left, right]), abs=1e-4)


def test_a_squelched_device_is_deaf_when_its_samples_stop_but_not_when_they_are_silent():
    watchdog = Channel(Input("radio", squelched=True), Clock(lambda: 0.0), False, False).watchdog
    watchdog.feed(np.zeros(10 * RATE, np.float32), busy=False, tick=10)
    assert watchdog.deaf(11) == ""
    assert watchdog.deaf(14) == "its sound has stopped coming"


def test_an_emergency_burst_and_a_radio_id_reach_the_key_ups():
    rig = Rig()
    sent = [hiss(1), mdc("00800AF1"), hiss(1), mdc("01801828"), warble(ENGINE, 1), hiss(1)]
    rig.play(np.concatenate(sent))
    marks = [(each.radio, each.emergency, round(each.duration)) for each in rig.key_ups]
    assert marks == [("0AF1", True, 0), ("1828", False, 1)]


@pytest.mark.parametrize(
    ("true", "gulp", "warned"),
    [
        (16000, 0.02, False),
        (16000, 1.0, False),
        (16000, 4.0, False),
        (8000, 0.1, True),
        (24000, 0.25, True),
        (48000, 1.0, True),
        (10**9, 0.0001, False),  # a file
    ],
)
def test_a_pipe_whose_rate_is_not_as_claimed_is_warned_of(monkeypatch, true, gulp, warned):
    pipe = SimpleNamespace(tick=0.0, held=0)

    def read(descriptor, most):
        if not pipe.held:
            pipe.tick, pipe.held = pipe.tick + gulp, 2 * round(true * gulp)
        pipe.held -= (taken := min(most, pipe.held))
        return bytes(taken) if pipe.tick < min(9, 400 * gulp) else b""

    monkeypatch.setattr(sources, "os", SimpleNamespace(read=read))
    monkeypatch.setattr(sources, "uptime", lambda: pipe.tick)
    source = Pipe(Input("radio"), RATE)
    list(source.read())
    assert [f"--rate {true}." in each for each in source.warnings] == [True] * warned


@pytest.mark.parametrize(("last", "ended"), [(hiss(0.2), True), (hiss(0), False)])
def test_packets_that_stop_in_a_word_are_given_longer_to_come(last, ended):
    rig = Rig()
    rig.channel = Channel(Input("TG 1", squelched=True, direct=True), rig.clock, False, False)
    rig.play(np.concatenate([warble(ENGINE, 1.1), last]))
    rig.wait(0.5)
    assert len(rig.key_ups) == ended
    rig.wait(0.3)
    assert len(rig.key_ups) == 1
