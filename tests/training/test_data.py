from random import Random

import numpy as np
import pytest
import soundfile

from par_voice.errors import BadInput
from par_voice.speech.claims import Sort
from par_voice.speech.confidence import Confidence
from par_voice.speech.evidence import Evidence
from training.corpus import RATE, Clip, read_corpus, read_labelled_set, words, write_corpus
from training.examples import Example, read_examples, roster_for, write_examples
from training.fit import fit
from training.material import Material
from training.splice import Splicer
from training.talk import sentence


def tone(pitch, seconds):
    return 0.5 * np.sin(2 * np.pi * pitch * np.arange(int(seconds * RATE)) / RATE)


def spoken(text, pitch, speaker=""):
    """A quarter of a second of one tone for each word."""
    times = tuple((n / 4, (n + 1) / 4) for n in range(len(words(text))))
    return Clip(tone(pitch, len(times) / 4), text, speaker, times)


def pitch_of(sound):
    return np.abs(np.fft.rfft(sound)).argmax() * RATE / len(sound)


def test_a_corpus_reads_back_as_it_was_written(tmp_path):
    clips = [spoken('Engine five, "par"?', 400, "a"), Clip(tone(900, 1), "", "b")]
    write_corpus(tmp_path, "talk0", clips)
    back = read_corpus(tmp_path, "talk")
    assert [(c.text, c.speaker, c.times, c.seconds) for c in back] == [
        (c.text, c.speaker, c.times, c.seconds) for c in clips
    ]
    assert [pitch_of(clip.sound) for clip in back] == [400, 900]


def test_a_corpus_that_is_not_there_is_named(tmp_path):
    with pytest.raises(BadInput, match="starts with radio"):
        read_corpus(tmp_path, "radio")
    (tmp_path / "speech.tsv").write_text("file\tstart\tend\ttext\n")
    with pytest.raises(BadInput, match="lacks the column speaker"):
        read_corpus(tmp_path, "radio")


def test_a_drill_is_read_at_the_radio_rate(tmp_path):
    soundfile.write(tmp_path / "1.wav", tone(400, 2), 2 * RATE)
    (tmp_path / "clips.tsv").write_text("file\tsaid\tspeaker\n1.wav\tEngine 5, PAR of 3\tmask on\n")
    (clip,) = read_labelled_set(tmp_path)
    assert (clip.text, clip.seconds, pitch_of(clip.sound)) == ("Engine 5, PAR of 3", 1, 800)


def test_nobody_who_is_held_out_is_learned_from(tmp_path):
    for stem in ("talk", "kokoro", "radio", "noise", "prose", "words"):
        write_corpus(tmp_path, stem, [spoken("one", 400, f"{stem}{n}") for n in range(30)])
    learned, held = (Material.read(tmp_path, tmp_path, held_out) for held_out in (False, True))
    for source in ("talk", "kokoro", "radio", "noise", "prose", "numbers"):
        ours, theirs = ({clip.speaker for clip in each.clips[source]} for each in (learned, held))
        assert ours and theirs and not ours & theirs and len(ours | theirs) == 30


def test_splicing_changes_the_text_along_with_the_sound():
    splicer = Splicer([spoken("eight two", 1000)], Random(0))
    clip = splicer.spliced(spoken("Truck twelve eleven, clear.", 400))
    assert clip.text == "Truck eight two, clear."
    quarters = np.array_split(clip.sound, 4)
    assert [round(pitch_of(part), -2) for part in quarters] == [400, 1000, 1000, 400]


def test_talk_has_no_notation_or_digits_left_in_it():
    random = Random(0)
    talk = [sentence(random) for _ in range(1500)]
    assert [text for text in talk if set(text) & set("{}[]()|0123456789")] == []
    assert len(set(talk)) > 1300


def test_a_roster_holds_the_call_signs_and_their_neighbours():
    clips = [spoken("Squad forty seven, par of three.", 400)]
    rosters = [{u.name for u in roster_for(clips, Random(seed)).units} for seed in range(50)]
    assert 35 < sum("Squad 47" in names for names in rosters) < 50
    assert len({name for names in rosters for name in names if name.startswith("Squad")}) > 5


def test_the_fit_finds_the_chances_that_made_its_examples(tmp_path):
    random, nothing = np.random.default_rng(0), Evidence(*[0.0] * len(Evidence._fields))
    margins = random.uniform(-4, 4, 1000)
    true = random.random(1000) < 1 / (1 + np.exp(1 - margins))
    made = [
        Example(sort, (), nothing._replace(margin=float(margin)), bool(each), "talk", str(margin))
        for sort in Sort
        for margin, each in zip(margins, true, strict=True)
    ]
    write_examples(tmp_path / "claims.jsonl", made)
    fit(read_examples(tmp_path / "claims.jsonl"), tmp_path / "confidence.json")
    confidence = Confidence(tmp_path / "confidence.json")
    chances = [confidence.of(Sort.ALARM, nothing._replace(margin=m)) for m in (-2, 1, 3)]
    assert chances == pytest.approx([0.05, 0.5, 0.88], abs=0.05)
