import numpy as np
import pytest
from scipy import signal

from par_voice.bundled import bundled
from training import channels
from training.corpus import RATE, read_sound
from training.random_channel import KINDS, RandomChannel

SPEECH = read_sound(bundled("audio_fixtures") / "par_no_count.wav")
NOISE = np.random.default_rng(0).standard_normal(RATE)


def likeness(sound):
    """How closely its loudness follows that of the speech, at the best pace and delay."""

    def loudness(of):
        frames = of[: len(of) // 160 * 160].reshape(-1, 160).std(axis=1)
        return (frames - frames.mean()) / frames.std()

    heard = loudness(sound)
    paces = (loudness(signal.resample_poly(SPEECH, 25, down)) for down in range(23, 29))
    return max(signal.correlate(heard, said).max() / len(said) for said in paces)


@pytest.mark.parametrize("name", channels.CHANNELS)
def test_a_fixed_channel_carries_the_speech_and_does_not_overload(name):
    sound = channels.CHANNELS[name](SPEECH, np.random.default_rng(0))
    assert likeness(sound) > 0.6
    assert 0.3 < np.abs(sound).max() < 1


@pytest.mark.parametrize("kind", KINDS)
def test_a_random_channel_carries_the_speech_a_new_way_each_time(kind):
    channel = RandomChannel([NOISE], [SPEECH], seed=0)
    sounds = [channel.transmit(SPEECH, kind) for _ in range(5)]
    assert all(np.isfinite(sound).all() for sound in sounds)
    assert np.median([likeness(sound) for sound in sounds]) > 0.6
    assert len({len(sound) for sound in sounds}) == 5


def test_a_key_up_of_noise_carries_no_speech():
    assert likeness(RandomChannel([NOISE], [], seed=0).without_speech()) < 0.6


def test_a_seed_gives_the_same_channel():
    first, second = (RandomChannel([NOISE], [SPEECH], seed=3).transmit(SPEECH) for _ in range(2))
    assert np.array_equal(first, second)


def test_noise_is_mixed_in_at_the_level_asked_for():
    added = channels.mix(SPEECH[:RATE], NOISE, 20) - SPEECH[:RATE]
    assert channels.rms(added) == pytest.approx(channels.rms(SPEECH[:RATE]) / 10)
