import numpy as np
import pytest

from par_voice.audio.mdc import Meaning, find_packets
from par_voice.audio.sound import RATE
from tests.audio.signals import cut, mdc, mdc_block, noise, silence, words


def heard(*parts, hiss=-45):
    """What the cutter makes of one key-up."""
    sound = np.concatenate(parts)
    sound = np.concatenate([silence(1), sound + noise(len(sound) / RATE, hiss), silence(1)])
    return [(each.radio, each.emergency, round(len(each.samples) / RATE)) for each in cut(sound)]


def read(sound):
    return [(each.meaning, each.radio) for each in find_packets(np.pad(sound, 800))]


def test_the_tests_own_encoder_gives_the_known_bits():
    assert np.packbits(mdc_block("01801234")).tobytes().hex() == "8e942a2e06992204001c18a22c88"


@pytest.mark.parametrize(
    ("data", "meaning", "radio"),
    [
        ("01801234", Meaning.KEY_UP, "1234"),
        ("010000AF", Meaning.RELEASE, "00AF"),
        ("00801234", Meaning.EMERGENCY, "1234"),
        ("0081FFFE", Meaning.EMERGENCY, "FFFE"),
        ("20001234", Meaning.OTHER, None),  # an emergency acknowledged
    ],
)
@pytest.mark.parametrize("gain", [1, -0.01])
def test_each_kind_of_packet_is_read_either_way_up(data, meaning, radio, gain):
    assert read(gain * mdc(data)) == [(meaning, radio)]


@pytest.mark.parametrize("speed", [0.997, 1, 1.003])
def test_a_packet_is_read_through_noise_as_loud_as_itself_on_a_wrong_clock(speed):
    sound = mdc("00801234", speed=speed)
    sound += noise(len(sound) / RATE, 20 * np.log10(sound.std()))
    assert read(sound) == [(Meaning.EMERGENCY, "1234")]


@pytest.mark.parametrize("wrong", [[3, 40, 77], range(48, 58)], ids=["scattered", "together"])
def test_wrong_bits_are_corrected(wrong):
    assert read(mdc("00801234", wrong=wrong)) == [(Meaning.EMERGENCY, "1234")]


def test_a_bad_crc_is_no_emergency_and_no_speech():
    assert read(mdc("00801234", crc=0x1111)) == [(Meaning.OTHER, None)]
    assert heard(mdc("00801234", crc=0x1111)) == []


def test_speech_and_noise_hold_no_packet():
    assert read(np.concatenate([words(5), noise(20, -15)])) == []


def test_an_id_goes_to_the_speaker_on_its_side():
    first = [words(1), silence(0.1), mdc("01001111")]
    second = [silence(0.1), words(2), silence(0.1)]
    third = [mdc("01803333"), silence(0.1), words(3)]
    assert heard(*first, *second, *third) == [
        ("1111", False, 1),
        (None, False, 2),
        ("3333", False, 3),
    ]


def test_two_ids_that_differ_name_nobody():
    assert heard(mdc("01801111"), words(2), mdc("01002222")) == [(None, False, 2)]


def test_no_part_of_a_packet_is_left_with_the_speech():
    (burst,) = cut(np.concatenate([silence(1), mdc("01801234"), words(1), mdc("01001234")]))
    assert (burst.start, burst.end) == pytest.approx((1.173, 2.173), abs=0.02)


@pytest.mark.parametrize("times", [1, 3])
def test_an_emergency_needs_no_speech_and_counts_once(times):
    assert heard(*[mdc("00801234")] * times) == [("1234", True, 0)]


def test_an_open_microphone_after_an_emergency_is_that_radios():
    assert heard(mdc("00801234"), words(2)) == [("1234", True, 0), ("1234", False, 2)]
