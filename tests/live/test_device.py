import io
import subprocess
import threading
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest

from par_voice.cli.inputs import with_key
from par_voice.errors import BadInput
from par_voice.incident.terms.messages import Transmission
from par_voice.live.inputs import sound_card
from par_voice.live.inputs.device import SoundDevice, open_devices
from par_voice.live.inputs.device_choice import Device, by_key, choose, with_keys
from par_voice.live.inputs.meters import Meters
from par_voice.live.inputs.sources import Input, Trouble
from par_voice.live.voice.loudspeaker import Loudspeaker, tone
from par_voice.live.voice.synthesiser import NoVoice
from tests.live.bench import MAYDAY, REQUEST, Bench, radio, until
from tests.live.pulse import needs_sound

CARDS = [
    Device(0, "Built-in Microphone", 1, 44100, default=True),
    Device(2, "USB Audio (hw:1,0)", 2, 48000, default=False),
    Device(3, "USB Audio (hw:2,0)", 2, 48000, default=False),
]


def opened(monkeypatch, *wanted):
    monkeypatch.setattr(sound_card, "devices", lambda direction: with_keys(CARDS))
    return open_devices([(Input(text), text) for text in wanted])


@pytest.mark.parametrize(("wanted", "number"), [("", 0), ("2", 2), ("built", 0), ("hw:2,0", 3)])
def test_a_device_is_chosen_by_number_or_part_of_its_name(wanted, number):
    assert choose(wanted, CARDS, "input").number == number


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


def plugged(*names):
    return with_keys([Device(n, name, 2, 48000, n == 0) for n, name in enumerate(names)])


CUT_SHORT = "Microphone (USB PnP Sound Devic"


@pytest.mark.parametrize(
    ("before", "wanted", "after", "number"),
    [
        (["Mic", "USB Audio"], "USB", ["USB Webcam", "Mic", "USB Audio"], 2),
        (["Mic", "USB Audio"], "USB", ["Mic", "USB Audio Webcam"], None),
        (["Mic", "USB Audio"], "", ["USB Audio", "Mic"], 1),
        (["USB Audio (hw:1,0)"], "USB", ["USB Webcam (hw:1,0)", "USB Audio (hw:2,0)"], 1),
        (["USB (hw:1,0)", "USB (hw:2,0)"], "hw:2", ["USB (hw:2,0)"], 0),
        (["USB (hw:1,0)", "USB (hw:2,0)"], "hw:2", ["USB (hw:1,0)"], None),
        (["USB Audio", "USB Audio"], "1", ["Webcam", "USB Audio", "USB Audio"], 2),
        (["USB Audio", "USB Audio"], "1", ["USB Audio"], None),
        (["USB Audio"], "0", ["USB Audio", "USB Audio"], None),
        (["Mic", CUT_SHORT], "Microphone (USB PnP Sound Device)", [CUT_SHORT], 0),
        (["Mic", CUT_SHORT], "USB PnP Sound Device", [CUT_SHORT], 0),
    ],
)
def test_only_the_device_that_was_chosen_is_opened_again(before, wanted, after, number):
    key = choose(wanted, plugged(*before), "input").key
    assert choose(key, plugged(*before), "input").key == key
    if number is None:
        with pytest.raises(BadInput, match=r"[Pp]lug"):
            by_key(key, plugged(*after))
    else:
        assert by_key(key, plugged(*after)).number == number


def test_a_remembered_option_keeps_its_channels_name_and_side(monkeypatch):
    monkeypatch.setattr(sound_card, "devices", lambda direction: plugged("Mic", "USB Audio"))
    assert with_key("par=usb:right") == "par=USB Audio:right"
    assert with_key("1") == "1=USB Audio"


@pytest.mark.parametrize("overflowed", [0, 1])
def test_sound_that_a_busy_computer_lost_is_warned_of(overflowed):
    source = SoundDevice(sound_card.Held("USB"), [(Input("radio"), "")])
    child = SimpleNamespace(stdout=io.BytesIO(b"16000\n" + bytes([overflowed]) + bytes(1600)))
    sound, _ = source._record(child)
    assert len(sound.samples) == 800
    assert ["was lost" in each for each in source.warnings] == [True] * overflowed


@needs_sound
def test_a_remembered_device_that_is_not_there_is_waited_for(pulse):
    (source,) = open_devices([(Input("radio"), "scan")], patient=True)
    with closing(source.read()) as items:
        assert next(items) == Trouble("its device will not open ('scan' is not plugged in)")
    source.stop()


@needs_sound
def test_the_alarm_does_not_follow_the_default_output(pulse):
    def pactl(*arguments):
        subprocess.run(["pactl", *arguments], check=True)

    pactl("set-default-sink", "room")
    speaker = Loudspeaker.chosen("pulse")
    pactl("set-default-sink", "cable")
    speaker.play(tone()[:800], lambda: None, threading.Event())
    pactl("unload-module", "1")  # the room's speaker
    with pytest.raises(NoVoice):
        speaker.play(tone()[:800], lambda: None, threading.Event())


@needs_sound
def test_the_meters_show_which_side_of_which_input_has_the_radio(pulse):
    def loud():
        pulse.play("cable", np.stack([0 * tone(), tone()], axis=1)[:6000])
        found = {each.key: each.sides for each in meters.levels() if each.sides}
        return "room_microphone" in found and max(found.get("scanner", [-99])) > -20 and found

    with closing(Meters()) as meters:
        sides = until(loud)
    assert sides["scanner"][0] < -60 and max(sides["room_microphone"]) < -60


@needs_sound
def test_left_and_right_are_heard_through_portaudio_before_and_after_a_replug(tmp_path, pulse):
    taps = [(Input(side, squelched=True), side) for side in ("left", "right")]
    stereo = np.stack([radio(REQUEST), radio(MAYDAY)], axis=1)
    with Bench(tmp_path, SoundDevice(sound_card.Held("scanner"), taps)) as bench:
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
