import os
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import onnxruntime
import pytest

from par_voice.audio.decode import read_clip
from par_voice.audio.sound import RATE
from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.files.roster import read_roster
from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.roster import Roster, Unit
from par_voice.language.reading import Order, OrderKind, Reading
from par_voice.speech.network import ROOT, Network
from par_voice.speech.recogniser import open_recogniser
from par_voice.speech.shape import HEAD_SIZE, HEADS, START
from par_voice.speech.weights import SHA256, find_weights
from tests.language.scene import brief
from tests.speech.noises import noises

FIXTURES = bundled("audio_fixtures")
ROSTER = read_roster(FIXTURES / "demo_roster.csv")


def clip(name):
    return read_clip(FIXTURES / f"{name}.wav", pytest.fail)


@pytest.fixture(scope="module")
def loaded():
    return open_recogniser(ROSTER)


@pytest.fixture
def recogniser(loaded):
    loaded.follow(ROSTER)
    return loaded


def meaning(recogniser, samples):
    return "; ".join(map(brief, recogniser.hear(samples).messages))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("par_of_three", "report Engine 5 =3"),
        ("par_digital", "report Ladder 6 =4"),
        ("par_no_count", "report Engine 8"),
        ("short_count", "report Ladder 6 =2"),
        ("request", "request all"),
        ("negative", "negative Engine 8"),
        ("mayday", "mayday Engine 22"),
        ("traffic", "traffic Engine 5"),
    ],
)
def test_each_kind_of_transmission(recogniser, name, said):
    assert meaning(recogniser, clip(name)) == said


def test_an_order(recogniser):
    order = recogniser.hear(clip("order_confirm")).order
    assert order == Order(OrderKind.CONFIRM, "Engine 5", count=3)


def test_three_maydays_are_not_taken_for_a_loop(recogniser):
    assert recogniser.hear(clip("mayday")).text.lower().count("mayday") == 3


@pytest.mark.parametrize("gain", [0.01, 20])
def test_faint_or_overdriven(recogniser, gain):
    assert meaning(recogniser, np.clip(clip("par_of_three") * gain, -1, 1)) == "report Engine 5 =3"


def test_two_reports_in_one_key_up(recogniser):
    both = np.concatenate([clip("par_no_count"), clip("par_digital")])
    assert meaning(recogniser, both) == "report Engine 8; report Ladder 6 =4"


def test_a_mayday_at_the_end_of_a_long_clip(recogniser):
    long = np.concatenate([*[clip("traffic"), np.zeros(RATE, np.float32)] * 5, clip("mayday")])
    assert "mayday" in meaning(recogniser, long)


def test_a_lone_mayday_in_a_long_key_up_is_not_lost_to_a_second_hearing(recogniser, monkeypatch):
    heard = iter([Reading("Mayday.", (Message(Kind.MAYDAY),)), Reading(""), Reading("")])
    monkeypatch.setattr(recogniser, "_hear_whole", lambda samples: next(heard))
    assert meaning(recogniser, noises(9, 1)["hiss"]) == "mayday"


def test_free_speech_is_kept_whole(recogniser):
    path = (
        find_weights(None).parents[1] / "test-data" / "beckett.wav"
    )  # a human voice, no radio talk
    reading = recogniser.hear(read_clip(path, pytest.fail))
    assert re.search("ever tried.*ever failed.*try again.*fail better", reading.text.lower())
    assert reading.messages == ()


@pytest.mark.parametrize("seconds", [0.01, 0.7, 4])
def test_noise_says_nothing(recogniser, seconds):
    heard = {name: recogniser.hear(sound) for name, sound in noises(seconds, 1).items()}
    assert {name: each.text for name, each in heard.items() if each.text or each.messages} == {}


def test_a_call_sign_is_not_bent_to_fit_the_roster(recogniser):
    recogniser.follow(Roster((Unit("Engine 9", 3), Unit("Engine 55", 3), Unit("Truck 5", 3))))
    assert meaning(recogniser, clip("par_of_three")).startswith("report <Engine 5> =3")


def test_the_crew_size_has_no_say_in_what_is_heard(recogniser):
    before = recogniser.hear(clip("short_count"))
    recogniser.follow(Roster(tuple(replace(u, crew=3, outside=0) for u in ROSTER.units)))
    assert recogniser.hear(clip("short_count")) == before


def test_a_hundred_units(recogniser):
    recogniser.follow(Roster(tuple(Unit(f"Engine {n}", 3) for n in range(1, 101))))
    assert meaning(recogniser, clip("par_no_count")) == "report Engine 8"


def test_threads_do_not_disturb_each_other(recogniser):
    clips = [clip("par_of_three"), clip("request")] * 2
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(recogniser.hear, clips)) == [recogniser.hear(each) for each in clips]


def test_the_rebuilt_model_scores_as_the_shipped_one_does():
    weights, samples = find_weights(None), clip("request")
    tokens = [START, 10516, 304, 599, 10340]  # "Command to all units"
    encoder, decoder = (
        onnxruntime.InferenceSession(weights / name) for name in SHA256 if name.endswith(".ort")
    )
    inputs = {each.name: np.zeros((1, HEADS, 0, HEAD_SIZE), "f") for each in decoder.get_inputs()}
    inputs["encoder_hidden_states"] = encoder.run(None, {"input_values": samples[None]})[0]
    inputs |= {"input_ids": np.array([tokens]), "use_cache_branch": np.array([False])}
    logits = decoder.run(["logits"], inputs)[0][0]
    shipped = logits - np.logaddexp.reduce(logits, axis=1, keepdims=True)

    rebuilt, times = Network(weights).listen(samples).grow(list(enumerate(tokens, ROOT)))
    likely = shipped > -6
    assert np.abs(rebuilt - shipped)[likely].max() < 0.3
    assert times == sorted(times)


def test_a_damaged_cache_is_built_again_and_old_models_are_cleared(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path)
    for release in (1, 2, 3):
        (tmp_path / f"encoder-{release}.onnx").touch()
        os.utime(tmp_path / f"encoder-{release}.onnx", (release, release))
    open_recogniser(ROSTER)
    assert [path.name for path in tmp_path.glob("encoder-?.onnx")] == ["encoder-3.onnx"]
    (tmp_path / "encoder-3.onnx").unlink()
    sizes = {path: path.stat().st_size for path in tmp_path.iterdir()}
    assert len(sizes) == 2
    max(sizes).write_bytes(max(sizes).read_bytes()[:1000])
    assert meaning(open_recogniser(ROSTER), clip("request")) == "request all"
    assert {path: path.stat().st_size for path in tmp_path.iterdir()} == sizes


def test_files_that_are_not_the_model(tmp_path):
    for name in SHA256:
        (tmp_path / name).write_text("not a model")
    with pytest.raises(BadInput, match="not Moonshine base"):
        open_recogniser(ROSTER, model=tmp_path)
