import csv
import errno
import os

import pytest

from par_voice.audio.sound import from_wav
from par_voice.drill.folder import Folder, Label, read_drill
from par_voice.drill.marking import RIGHT, mark
from par_voice.drill.prompts import ALARMS, Purpose, make_prompts
from par_voice.errors import BadInput
from par_voice.files.roster import read_roster
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Role, Roster, Unit
from par_voice.language.parser import Parser
from tests.drill.reader import MAYDAY, ROSTER, Reader

TWINS = Roster(
    (Unit("Engine 13", 3), Unit("Engine 30", 3), Unit("E-1211", 4, aliases=("Attack 2",)))
)
NUMBERS = Roster((Unit("3688", 3), Unit("805B", 2), Unit("Avon Truck 1", 1), Unit("Roof", 2)))


@pytest.mark.parametrize("roster", [ROSTER, TWINS, NUMBERS])
@pytest.mark.parametrize("policy", [Policy(), Policy(count_required=True)])
def test_every_line_is_right_if_it_is_heard_as_written(roster, policy):
    parser = Parser(roster)
    for prompt in make_prompts(roster, policy, 60, alarms=policy.count_required):
        outcome, explanation = mark(prompt, parser.read(prompt.text), roster, policy)
        assert outcome in RIGHT, (prompt.text, explanation)


def test_a_round_has_every_kind_of_line_and_alarms_only_when_asked():
    def purposes(alarms):
        return {prompt.purpose for prompt in make_prompts(TWINS, Policy(), 20, alarms)}

    assert purposes(alarms=False) == set(Purpose) - set(ALARMS)
    assert purposes(alarms=True) >= set(ALARMS)


def test_a_roster_with_no_crew_is_refused():
    with pytest.raises(BadInput, match="needs a roster with a crew"):
        make_prompts(Roster((Unit("Car 1", 1, role=Role.COMMAND),)), Policy(), 5, False)


@pytest.mark.parametrize(
    ("purpose", "heard", "outcome"),
    [
        ("answer", "{unit}, car of fur", "asked_again"),
        ("answer", "{other} has PAR", "wrong_credit"),
        ("answer", "{unit}, PAR of one", "false_alarm"),
        ("short", "{unit} has PAR", "wrong_credit"),
        ("short", "{unit}, say again the address", "asked_again"),
        ("talk", "{unit} has PAR", "wrong_credit"),
        ("stranger", "Ladder 6, PAR of four", "wrong_credit"),
        ("request", "Command to all units, give me a car", "asked_again"),
        ("mayday", "We may be trying the second floor door now", "missed_alarm"),
    ],
)
def test_a_misheard_line_is_marked_as_an_incident_would_take_it(tmp_path, purpose, heard, outcome):
    reader = Reader(tmp_path, alarms=purpose == "mayday")
    unit = reader.read_to(purpose).unit
    assert reader.say(
        heard.format(unit=unit, other="Engine 5" if unit != "Engine 5" else "Ladder 6")
    )
    assert reader.outcomes[-1] == outcome


def test_a_mayday_that_was_not_prompted_is_left_to_the_station(tmp_path):
    reader = Reader(tmp_path, alarms=True)
    assert not reader.say(MAYDAY.format("Engine 5"))
    assert reader.outcomes == ["false_alarm"]
    assert "Engine" not in (tmp_path / "clips.tsv").read_text()  # nobody knows what was said

    prompt = reader.read_to("mayday")
    assert not reader.say(prompt.text, channel="fireground")
    assert not reader.say(prompt.text, emergency=True)
    assert reader.say(prompt.text)
    assert reader.say(prompt.text, after=1)  # said twice, as it should be
    assert len(reader.outcomes) == 4
    assert not reader.say(prompt.text, after=10)


@pytest.mark.parametrize(
    "words",
    [
        MAYDAY.format("Battalion 3"),
        "Mayday, mayday, mayday, I fell through the roof",
        "All units, abandon the building",
    ],
)
def test_a_mayday_line_covers_no_other_alarm(tmp_path, words):
    reader = Reader(tmp_path, alarms=True)
    reader.read_to("mayday")
    assert not reader.say(words)


def test_a_missing_firefighter_is_left_to_the_station_unless_the_line_says_so(tmp_path):
    reader = Reader(tmp_path)
    assert not reader.say("Ladder 6 to Command, we are missing one firefighter")
    reader.read_to("no_par")
    assert reader.say()


def test_a_mayday_line_that_has_timed_out_covers_nothing(tmp_path):
    reader = Reader(tmp_path, alarms=True)
    prompt = reader.read_to("mayday")
    reader.wait(31)
    assert reader.outcomes[-1] == "unread"
    assert not reader.say(prompt.text)


def test_a_round_that_nobody_reads_gives_the_traffic_back(tmp_path):
    reader = Reader(tmp_path)
    for _ in range(3):
        reader.wait(31)
    assert reader.outcomes == ["unread"] * 3
    assert reader.events[-1]["type"] == "stopped"
    assert not reader.say("Engine 5, PAR of three")


def test_scraps_and_late_readings_are_not_taken_for_the_next_line(tmp_path):
    reader = Reader(tmp_path)
    reader.say()
    reader.say("of three", after=0.5)
    reader.say("")
    reader.round.skip(2)
    reader.say("Engine 5 to Command, we have a PAR of three", after=-1)
    assert reader.outcomes == ["credited", "skipped"]


def test_a_misread_line_is_taken_again_or_left_out(tmp_path):
    reader = Reader(tmp_path, lines=2)
    first = reader.round.prompt
    reader.say("Sorry, where was I")
    reader.round.again(1)
    assert reader.round.prompt == first
    reader.say()
    reader.say("Sorry, where was I")
    with pytest.raises(Refused):
        reader.round.leave_out(1)
    reader.round.leave_out(2)
    summary = reader.round.summary()
    assert [summary[key] for key in ("lines", "heard", "right", "set_aside")] == [2, 1, 1, 2]
    assert [clip.name for clip in (tmp_path / "clips").iterdir()] == ["01_001.wav"]


def test_the_folder_is_a_labelled_set_with_no_names_from_the_roster(tmp_path):
    Reader(tmp_path, 3, label=Label("=Ames", "Port\table", True, "Bay")).read_to()
    Reader(tmp_path, 2).read_to()
    with (tmp_path / "clips.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert list(rows[0])[:8] == [
        "file",
        "roster",
        "channel",
        "kind",
        "unit",
        "count",
        "said",
        "speaker",
    ]
    assert [row["channel"] for row in rows] == ["Port able, mask on"] * 3 + ["radio, mask off"] * 2
    assert (rows[0]["speaker"], rows[0]["kind"]) == ("Ames", "par_report")
    for row in rows:
        assert len(from_wav((tmp_path / row["file"]).read_bytes()))
        units = {
            unit.name: unit for unit in read_roster(tmp_path / "rosters" / row["roster"]).units
        }
        assert int(row["count"]) == units[row["unit"]].inside - (row is rows[2])
        assert not units["Engine 5"].members
    assert len(read_drill(tmp_path).rounds) == 2


def test_a_folder_that_is_in_use_or_is_not_a_drill_is_refused(tmp_path):
    held = Folder(tmp_path / "one")
    with pytest.raises(BadInput, match="Another drill is using"):
        Folder(held.path)
    (tmp_path / "clips.tsv").write_text("mine")
    with pytest.raises(BadInput, match="not a drill's"):
        Folder(tmp_path)


def test_a_full_disk_does_not_stop_the_station(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    reader = Reader(tmp_path)
    monkeypatch.setattr(os, "fsync", fail)
    assert reader.say()
    assert reader.outcomes == ["credited"]
    assert "No space left" in reader.round.state()["trouble"]
