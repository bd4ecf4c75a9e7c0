"""One damaged entry, clip or page must not cost the incident, or put a crew in the clear."""

import errno
import random
from pathlib import Path

import pytest

from par_voice.errors import BadInput
from par_voice.incident.terms import actions
from par_voice.journal import schema
from par_voice.journal.cover import read_cover
from par_voice.journal.reader import read_journal
from par_voice.review.findings.mayday_story import stories
from par_voice.review.replay.playback import Playback
from par_voice.review.replay.replay import replay
from par_voice.review.report.json_document import whole_document
from par_voice.review.report.report import report_page
from tests.journal.scribe import WAV, Scribe, alter, copy_of

MAYDAY = "WHERE body LIKE '%trapped%'"
DAMAGE = {
    "entry": f"UPDATE entries SET body = CAST(x'7bff00' AS TEXT) {MAYDAY}",
    "alerts": f"UPDATE entries SET alerts = '[{{' {MAYDAY}",
    "times": f"UPDATE entries SET clock = 'noon' {MAYDAY}",
    "shown": f"UPDATE entries SET shown = replace(shown, 'transmission', 'x') {MAYDAY}",
    "board": f"UPDATE entries SET board = substr(board, 1, 99) {MAYDAY}",
    "row": f"DELETE FROM entries {MAYDAY}",
}


def good(scribe):
    return [unit for unit in scribe.incident.passports if scribe.incident.scene.is_good(unit)]


@pytest.fixture
def folder(tmp_path):
    scribe = Scribe(tmp_path)
    with scribe.batch():
        scribe.whole_par(10)
        scribe.mayday(100)
        scribe.say(110, "Command to Rescue 2, get ready.")
    scribe.close(120)
    return tmp_path


@pytest.mark.parametrize("part", DAMAGE)
def test_a_damaged_mayday_is_named_and_neither_the_review_nor_a_restart_loses_it(folder, part):
    whole = replay([folder])
    alter(folder, DAMAGE[part])
    review = replay([folder])
    assert [(gap.start, gap.end) for gap in review.gaps] == [(22, 110)]
    assert "damaged between 0:22 and 1:50" in review.warnings[0]
    for kept in ("traffic", "alerts", "roll_calls"):
        assert getattr(review, kept) == getattr(whole, kept)
    assert stories(review)[0].mayday == stories(whole)[0].mayday

    scribe = Scribe(folder)
    assert scribe.warnings == review.warnings
    maydays = [alert for alert in scribe.incident.live_alerts if alert.kind == "mayday"]
    assert [(alert.units, alert.sounding) for alert in maydays] == [(("Engine 5",), True)]
    assert good(scribe) == []


def test_a_lost_last_entry_leaves_no_crew_good_until_it_answers_again(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.whole_par(10)
    scribe.say(30, "Ladder 6, correction, PAR of three.")
    scribe.close(30)
    alter(tmp_path, "DELETE FROM entries WHERE id = 6", "UPDATE entries SET body = '' WHERE id = 5")
    alter(tmp_path, "UPDATE entries SET alerts = '', shown = '', board = x'00' WHERE id = 5")
    scribe = Scribe(tmp_path)
    assert good(scribe) == [] and "par_due" in [a.kind for a in scribe.incident.live_alerts]
    scribe.whole_par(50)
    scribe.close(70)
    assert len(good(Scribe(tmp_path))) == 3
    assert read_journal(tmp_path).last_clip == 9


def test_a_lost_action_loses_no_crew_and_misleads_no_undo(tmp_path):
    scribe = Scribe(tmp_path)
    scribe.do(5, actions.CheckIn("Engine 44", 2, assignment="Division 2"))
    scribe.do(6, actions.SendToRehab("Ladder 6"))
    scribe.do(7, actions.SendToRehab("Engine 5"))
    scribe.do(8, actions.Undo(2))
    scribe.close(9)
    alter(tmp_path, "UPDATE entries SET body = '' WHERE body LIKE '%Engine 44%'")
    passports = Scribe(tmp_path).incident.passports
    places = [passports[unit].place for unit in ("Engine 44", "Ladder 6", "Engine 5")]
    assert (places, passports["Engine 44"].crew) == (["hazard", "hazard", "rehab"], 2)


def test_a_damaged_entry_of_format_1_costs_only_itself(tmp_path):
    folder = copy_of("format_1", tmp_path)
    alter(folder, "UPDATE entries SET body = '{' WHERE id = 2")
    review = replay([folder])
    assert (len(review.traffic), len(review.alerts)) == (1, 3)
    assert "damaged between 0:05 and 0:20" in review.warnings[0]
    assert good(Scribe(folder)) == []


@pytest.mark.parametrize(
    "damage",
    ["UPDATE clips SET wav = substr(wav, 1, 99)", "UPDATE clips SET wav = 7", "DELETE FROM clips"],
)
def test_a_damaged_clip_is_named_and_the_rest_play(folder, damage):
    alter(folder, f"{damage} WHERE id = 2")
    review = replay([folder])
    assert review.warnings == ["The sound is damaged or was not saved at 0:14. The words are kept."]
    assert (review.audio(1), review.audio(2)) == (WAV, None)
    assert "".join(report_page(review)).count("data:audio/mpeg") == 5


def test_a_file_with_a_bad_page_or_cut_short_gives_the_rest_and_carries_on(tmp_path):
    whole = (Path(__file__).parent / "format_2" / schema.FILE).read_bytes()
    pages, chance, read, salvaged = len(whole) // 4096, random.Random(1), 0, 0
    spoilt = [whole[: page * 4096] for page in (pages // 2, pages - 1)]
    for page in range(1, pages, 3):
        spoilt.append(whole[: page * 4096] + chance.randbytes(4096) + whole[(page + 1) * 4096 :])
    for number, data in enumerate(spoilt):
        (folder := tmp_path / str(number)).mkdir()
        (folder / schema.FILE).write_bytes(data)
        try:
            review = replay([folder])
        except BadInput as error:
            assert "cannot be read as a journal" in str(error)
            continue
        read += 1
        assert whole_document(review)["transmissions"] and review.warnings
        assert Playback(review).state()["units"] and read_cover(folder).length
        scribe = Scribe(folder)
        scribe.say(700, "Ladder 6 to Command, we are out.")
        assert not scribe.trouble
        after = replay([folder])
        assert after.traffic[:-1] == review.traffic and after.warnings
        kept = [path.read_bytes() for path in folder.glob("journal.damaged-*")]
        assert kept in ([], [data])
        salvaged += len(kept)
    assert read >= len(spoilt) - 2 and salvaged >= 2


def test_a_folder_that_cannot_be_made_yet_is_written_once_it_can(tmp_path, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "mkdir", full)
        with pytest.raises(BadInput, match="No space left"):
            Scribe(tmp_path / "incident")
        scribe = Scribe(tmp_path / "incident", patient=True)
        scribe.mayday(5)
        scribe.close(6)
        assert (scribe.flush(), scribe.trouble) == (False, "No space left on device")
    assert scribe.flush()
    assert Scribe(tmp_path / "incident").audio(1) == WAV
