import numpy as np
import pytest

from par_voice.errors import BadInput
from par_voice.incident.messages import Transmission
from par_voice.live import sound_card
from par_voice.live.device import SoundDevice, open_devices
from par_voice.live.sound_card import Device
from par_voice.live.sources import Input
from tests.live.bench import MAYDAY, REQUEST, Bench, radio, until
from tests.live.pulse import needs_sound

CARDS = [
    Device(0, "Built-in Microphone", 1, 44100, default=True),
    Device(2, "USB Audio (hw:1,0)", 2, 48000, default=False),
    Device(3, "USB Audio (hw:2,0)", 2, 48000, default=False),
]


def opened(monkeypatch, *wanted):
    monkeypatch.setattr(sound_card, "devices", lambda direction: CARDS)
    return open_devices([(Input(text), text) for text in wanted])


@pytest.mark.parametrize(("wanted", "number"), [("", 0), ("2", 2), ("built", 0), ("hw:2,0", 3)])
def test_a_device_is_chosen_by_number_or_part_of_its_name(wanted, number):
    assert sound_card.choose(wanted, CARDS, "input").number == number


def test_the_two_sides_of_a_device_share_one_stream(monkeypatch):
    sources = opened(monkeypatch, "hw:1,0:left", "built", "2:RIGHT")
    assert [len(source.inputs) for source in sources] == [2, 1]


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        (["usb"], r"More than one .* from: 2 \(USB Audio \(hw:1,0\)\); 3 "),
        (["7"], r"No sound input matches '7'.*Built-in"),
        (["built:right"], "is mono"),
        (["2", "2:left"], "given twice"),
    ],
)
def test_a_bad_choice_of_device_is_explained(monkeypatch, wanted, message):
    with pytest.raises(BadInput, match=message):
        opened(monkeypatch, *wanted)


@needs_sound
def test_left_and_right_are_heard_through_portaudio_before_and_after_a_replug(tmp_path, pulse):
    taps = [(Input(side, squelched=True), side) for side in ("left", "right")]
    stereo = np.stack([radio(REQUEST), radio(MAYDAY)], axis=1)
    with Bench(tmp_path, SoundDevice("scanner", taps)) as bench:
        pulse.unplug()
        until(lambda: len(bench.standing("deaf")) == 2)
        pulse.plug_in()
        until(lambda: not bench.standing("deaf"))
        pulse.play("cable", stereo)
        until(lambda: {REQUEST, MAYDAY} <= set(bench.heard()))
        pulse.unplug()
        assert "unplugged" in until(lambda: bench.standing("deaf"))[0].text
    heard = {(each.channel, each.text) for each in bench.news(Transmission) if each.text}
    assert heard == {("left", REQUEST), ("right", MAYDAY)}
