"""What each release stored opens whole. The folders beside this file are never changed."""

import json
from pathlib import Path

import pytest

import par_voice
from par_voice.incident.incident import Incident
from par_voice.incident.status import board_json, replay_json
from par_voice.incident.terms import actions
from par_voice.journal import schema
from par_voice.journal.cover import Cover, read_cover
from par_voice.journal.entries import Did, Ticked
from par_voice.journal.reader import read_journal
from par_voice.live.station.clock import Clock
from par_voice.live.station.journal_clerk import Clerk
from par_voice.review.findings.findings import findings
from par_voice.review.replay.playback import Playback
from par_voice.review.replay.replay import replay
from tests.journal.scribe import Scribe, alter, copy_of, eventful

HERE = Path(__file__).parent


def holds(whole, part):
    """Whether a JSON value has all that another has. It may have more keys."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def board_at(review, at):
    playback = Playback(review, lambda: 0)
    playback.seek(at)
    return playback.state()


@pytest.fixture
def other_rules(monkeypatch):
    """Call it, and the rules take no notice of anything that is said or done."""

    def change():
        for method in ("hear", "act", "tick"):
            monkeypatch.setattr(Incident, method, lambda *_: [])

    return change


def test_the_review_is_what_was_shown_whatever_later_rules_make_of_it(tmp_path, other_rules):
    scribe, boards = Scribe(tmp_path), {}
    for at, happen in [(10, scribe.whole_par), (100, scribe.mayday), (200, scribe.whole_par)]:
        happen(at)
        boards[at + 20] = board_json(scribe.incident, at + 20)
    scribe.do(230, actions.StartPar("Ladder 6"))
    scribe.do(231, actions.Undo(1))
    scribe.close(240)
    shown = replay_json(scribe.incident)
    other_rules()
    review = replay([tmp_path])
    assert len(shown["roll_calls"]) == 2 and shown["roll_calls"][0]["units"]["Ladder 6"]["stale"]
    assert holds(review.document(), shown) and review.warnings == []
    assert {at: board_at(review, at) for at in boards} == boards


def test_a_folder_of_format_2_shows_what_it_showed(other_rules):
    other_rules()
    document = par_voice.replay(HERE / "format_2")
    assert holds(document, json.loads((HERE / "format_2.json").read_text("utf-8")))
    assert board_at(replay([HERE / "format_2"]), 116)["maydays"][0]["last_place"] == "basement"


def test_a_folder_of_format_2_carries_on(tmp_path):
    folder = copy_of("format_2", tmp_path)
    before = replay([folder]).document()
    Scribe(folder).say(700, "Ladder 6 to Command, we are out.")
    after = replay([folder]).document()
    assert after["transmissions"][:-1] == before["transmissions"]
    assert (after["roll_calls"], after["maydays"]) == (before["roll_calls"], before["maydays"])


def test_reading_format_1_changes_nothing_and_finds_no_difference_where_there_is_none():
    before = (HERE / "format_1" / schema.FILE).read_bytes()
    review = replay([HERE / "format_1"])
    assert (review.warnings, review.unaccounted) == ([], ["Ladder 6"])
    assert (HERE / "format_1" / schema.FILE).read_bytes() == before


def test_format_1_keeps_its_alerts_and_says_where_todays_rules_differ():
    review = replay([HERE / "format_1_eventful"])
    assert [(a.kind, a.at, a.resolved_at) for a in review.alerts if a.kind.urgent] == [
        ("distress", 120, 135),
        ("mayday", 130, 300),
        ("deploy_ric", 180, 309),
    ]
    (warning,) = review.warnings
    would_not, would = warning.split("would also raise")
    assert "distress at 2:00 (Ladder 6)" in would_not and "deploy ric at 1:35" in would
    standing = [(alert["kind"], alert["at"]) for alert in board_at(review, 125)["alerts"]]
    assert standing == [("distress", 120)]
    (ending,) = [each for each in findings(review) if each.kind == "ended_unsettled"]
    assert "8 people inside" in ending.title and "No crew went in" in ending.detail


def test_an_action_of_format_1_never_clears_an_alarm_that_now_has_its_number(tmp_path):
    folder = copy_of("format_1_eventful", tmp_path)
    alter(folder, "DELETE FROM entries WHERE clock > 135")
    (mayday,) = [a for a in read_journal(folder).rebuild().alerts if a.kind == "mayday"]
    alter(
        folder,
        f"""UPDATE entries SET body = replace(body, '"alert":3', '"alert":{mayday.id}'),
            alerts = replace(alerts, '"id":3', '"id":{mayday.id}') WHERE body LIKE '%resolve%'""",
    )
    assert mayday in read_journal(folder).rebuild().live_alerts


def test_an_alarm_that_stood_in_format_1_stands_when_it_carries_on_and_clears_for_good(tmp_path):
    folder = copy_of("format_1_eventful", tmp_path)
    alter(folder, "DELETE FROM entries WHERE clock > 120")
    scribe = Scribe(folder)
    (alarm,) = [alert for alert in scribe.incident.live_alerts if alert.kind == "distress"]
    assert alarm.sounding and alarm.reason == "Possible mayday: Ladder 6."
    assert not any(map(scribe.incident.scene.is_good, scribe.incident.passports))
    scribe.enter(Did(125, actions.Resolve(alarm.id)), 125)
    scribe.close(126)

    again = Scribe(folder)
    assert board_json(again.incident, 0) == board_json(scribe.incident, 0)
    alerts = replay([folder]).alerts
    assert [a.resolved_at for a in alerts if a.kind == "distress"] == [120, 125]
    assert len({alert.id for alert in alerts}) == len(alerts)


def test_the_cover_has_the_last_name_and_a_start_that_was_set_back(tmp_path):
    assert read_cover(HERE / "format_1") == Cover("", 1767225595, 69, ended=False)
    cover = read_cover(eventful(tmp_path / "ended"))
    assert (cover.name, cover.length, cover.ended) == ("12 Oak St", 610, True)

    scribe = Scribe(tmp_path / "set back", elapsed=600)
    scribe.enter(Ticked(0), scribe.clock())
    written = read_journal(scribe.folder).last_moment.wall
    assert read_cover(scribe.folder).began == pytest.approx(written - 600, abs=5)
    assert not read_cover(scribe.folder).ended


def test_carrying_on_weeks_later_raises_one_par_and_not_every_one_since(tmp_path):
    folder = copy_of("format_1", tmp_path)
    Clerk(Scribe(folder), Clock()).note_gap(30 * 86400 + 60)
    assert [alert.kind for alert in replay([folder]).alerts].count("par_due") == 1
