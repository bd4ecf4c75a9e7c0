import numpy as np
import pytest

from par_voice.audio.cutter import Cutter
from par_voice.audio.sound import RATE
from tests.audio.signals import beep, cut, noise, silence, words

# "Engine 1211, ... PAR of four" at 2.0 to 4.5 s, and again at 6.5 to 9.0 s.
REPORT = np.concatenate([words(1), silence(0.5), words(1)])
KEYED = REPORT + noise(2.5, -45)


def channel(idle, key_up):
    return np.concatenate([idle, key_up, idle, key_up, idle])


CHANNELS = {
    "squelched": channel(silence(2), KEYED),
    "digital": channel(silence(2), REPORT),
    "hissing": channel(silence(2), REPORT) + noise(11, -40),
    "open squelch": channel(noise(2, -12), KEYED),
    "mains hum": channel(silence(2), REPORT) + 0.05 * np.sin(np.arange(11 * RATE) * 0.0236),
}


def spans(bursts):
    return [(burst.start, burst.end) for burst in bursts]


@pytest.mark.parametrize("gain", [0.02, 1, 3])
@pytest.mark.parametrize("name", CHANNELS)
def test_each_transmission_comes_out_whole(name, gain):
    bursts = cut(CHANNELS[name] * gain)
    assert len(bursts) == 2
    for burst, start in zip(bursts, (2.0, 6.5), strict=True):
        assert start - 0.35 <= burst.start <= start + 0.001
        assert start + 2.45 <= burst.end <= start + 2.7


@pytest.mark.parametrize("block", [97, 320, 4001, 10**6])
@pytest.mark.parametrize("name", ["hissing", "open squelch"])
def test_block_size_changes_nothing(name, block):
    sound = CHANNELS[name]
    bursts = cut(sound, block)
    assert spans(bursts) == spans(cut(sound))
    for burst in bursts:
        assert np.array_equal(
            burst.samples, sound[round(burst.start * RATE) : round(burst.end * RATE)]
        )


@pytest.mark.parametrize("name", CHANNELS)
def test_a_transmission_closes_soon_after_its_end(name):
    cutter, sound = Cutter(), CHANNELS[name]
    assert cutter.feed(sound[: 4 * RATE]) == []
    assert cutter.open_since == pytest.approx(1.85, abs=0.2)
    assert len(cutter.feed(sound[4 * RATE : round(5.15 * RATE)])) == 1
    assert cutter.open_since is None


def test_a_long_pause_with_the_key_held_does_not_split():
    key_up = np.concatenate([words(1), silence(1.1), words(1)]) + noise(3.1, -45)
    assert len(cut(channel(silence(2), key_up))) == 2


def test_speech_from_the_first_sample_is_kept():
    (burst,) = cut(np.concatenate([words(2), silence(3)]) + noise(5, -40))
    assert (burst.start, burst.end) == pytest.approx((0, 2.1), abs=0.1)


def test_a_long_key_up_comes_in_pieces_cut_at_pauses():
    sentence = np.concatenate([words(4.6), silence(0.4)])
    bursts = cut(np.concatenate([silence(5), *[sentence] * 8, silence(2)]))
    assert all(burst.end - burst.start <= 12.5 for burst in bursts)
    assert [burst.end for burst in bursts[:-1]] == [burst.start for burst in bursts[1:]]
    assert all(burst.end % 5 > 4.6 for burst in bursts)
    assert [burst.goes_on for burst in bursts] == [True] * (len(bursts) - 1) + [False]
    assert bursts[0].start < 5 and bursts[-1].end > 44.6


def test_idle_clicks_and_a_turn_of_the_volume_knob_are_no_transmission():
    sound = np.concatenate([noise(4, -50), noise(4, -30), noise(4, -60), silence(3)])
    sound[RATE // 2 :: RATE // 2] = 0.9
    assert cut(sound) == []


def test_a_stuck_microphone_hides_nothing_after_it():
    sound = np.concatenate([silence(2), noise(60, -35), silence(0.8), KEYED, silence(1)])
    assert spans(cut(sound)) == [pytest.approx((62.6, 65.4), abs=0.15)]


def test_the_stream_carries_on_after_a_flush():
    cutter = Cutter()
    cutter.feed(np.concatenate([silence(1), words(1)]))
    (first,) = cutter.flush()
    (second,) = cutter.feed(np.concatenate([words(1), silence(1)]))
    assert first.end == second.start == 2


def keyed(*parts, hiss=-45):
    """One key-up, with a little hiss before and after the words."""
    sound = np.concatenate([silence(0.2), *parts, silence(0.2)])
    return sound + noise(len(sound) / RATE, hiss, seed=1)


TAIL = noise(0.12, -22)
HANDOVERS = {
    "the squelch closes": [silence(0.2)],
    "a tail, and the squelch closes": [TAIL, silence(0.2)],
    "an open squelch roars": [noise(0.25, -12)],
    "the repeater is quieter": [noise(0.25, -60)],
    "a tail, and the repeater stays up": [TAIL, noise(0.25, -45)],
    "a courtesy beep": [beep(0.15), noise(0.25, -45)],
    "a tail, a wait and a beep": [TAIL, noise(0.2, -55), beep(0.15), noise(0.3, -55)],
}


@pytest.mark.parametrize("name", HANDOVERS)
def test_speakers_hard_on_each_others_heels_are_parted(name):
    idle = noise(2, -12) if "roars" in name else silence(2)
    turn = np.concatenate([keyed(words(1)), *HANDOVERS[name]])
    sound = np.concatenate([idle, turn, turn, turn, idle])
    bursts = cut(sound)
    assert len(bursts) == 3
    for number, burst in enumerate(bursts):
        spoke = 2.2 + number * len(turn) / RATE
        assert burst.start <= spoke and spoke + 1 <= burst.end <= spoke + 1.6
    assert spans(cut(sound, 333)) == spans(bursts)


PAUSES = {
    "a breath in the facepiece": keyed(words(1), noise(0.6, -25), silence(0.3), words(1)),
    "a smoke alarm": keyed(words(1), silence(0.1), beep(0.2, 3100), silence(0.3), words(1)),
    "a fade in a word": np.concatenate([keyed(words(1))[:-5000], silence(0.3), keyed(words(1))]),
    "a saw that stops": keyed(words(1) + noise(1, -28), silence(0.4), words(1)),
}


@pytest.mark.parametrize("name", PAUSES)
def test_one_speaker_is_not_cut_in_two(name):
    assert len(cut(np.concatenate([silence(2), PAUSES[name], silence(1)]))) == 1


def test_a_pause_is_not_the_end_even_once_the_carriers_hiss_is_known():
    key_up = keyed(words(1), silence(0.9), words(1), hiss=-35)
    assert len(cut(np.concatenate([silence(2), noise(3, -35), silence(1), key_up]))) == 1


def hum(seconds):
    """Mains and a faint hiss, whose top band comes and goes as a thin MP3 stream makes it."""
    time = np.arange(seconds * RATE) / RATE
    top = beep(seconds, 3300) * 0.002 * (time * 3 % 1 < 0.7)
    mains = beep(seconds, 240) * 0.01 + beep(seconds, 60) * 0.02
    return mains + top + np.convolve(noise(seconds, -62), np.hanning(12) / 6, "same")


@pytest.mark.parametrize("gain", [1, 0.1])
def test_an_idle_hum_is_no_transmission_and_hides_no_faint_one(gain):
    sound = hum(20)
    assert cut(sound) == []
    sound[10 * RATE : 12 * RATE] += gain * words(2)
    assert spans(cut(sound)) == [pytest.approx((9.75, 12.1), abs=0.1)]


def test_a_long_key_up_that_trails_off_into_hiss_still_ends():
    bursts = cut(np.concatenate([silence(2), keyed(words(11), silence(4), hiss=-35), silence(1)]))
    assert [burst.goes_on for burst in bursts] == [True, False]
