import shutil
import sqlite3
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from par_voice.audio.sound import to_wav
from par_voice.errors import BadInput
from par_voice.incident.status import replay_json
from par_voice.incident.terms.actions import Acknowledge, StartPar
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.journal import real_time, schema
from par_voice.journal.entries import Did, Setup, Ticked
from par_voice.journal.reader import read_journal
from par_voice.journal.real_time import Moment
from par_voice.journal.writer import Journal
from par_voice.language.parser import Parser
from tests.live.bench import ENGINE, LADDER, REQUEST, ROSTER, Bench, Feed, radio, until, warble

SETUP = Setup(ROSTER, Policy())
FORMAT_1 = Path(__file__).parent / "format_1"


def hear(journal, at, line):
    transmission = Transmission(at, line, Parser(ROSTER).read(line).messages)
    return journal.hear(transmission, to_wav(warble(line)), at)


@pytest.fixture
def journal(tmp_path):
    journal = Journal(tmp_path / "Oak St #2 (100%)?", SETUP)
    hear(journal, 5, REQUEST)
    hear(journal, 9, ENGINE)
    return journal


def test_all_of_it_can_be_read_back_while_it_is_being_written(journal):
    journal.enter(Ticked(70), 70)
    journal.enter(Did(71, Acknowledge(), "key"), 71)
    record = read_journal(journal.folder)
    assert record.setup == SETUP
    assert replay_json(record.rebuild()) == replay_json(journal.incident)
    assert list(record.alerts) == journal.incident.alerts
    assert [(a.kind, a.acknowledged_at) for a in record.alerts][-1] == ("deploy_ric", 71)
    assert record.audio(2) == to_wav(warble(ENGINE))
    assert record.audio(3) is record.audio(10**30) is None


def test_a_folder_from_the_first_release_still_opens_and_carries_on(tmp_path):
    folder = shutil.copytree(FORMAT_1, tmp_path / "incident")
    record = read_journal(folder)
    assert {entry.type for entry in record.entries} == {
        "heard",
        "did",
        "faulted",
        "ticked",
        "ran_out",
    }
    assert [(a.kind, a.at, a.units) for a in record.alerts] == [
        ("deaf", 20, ()),
        ("overdue", 39, ("Ladder 6",)),
        ("deploy_ric", 69, ("Ladder 6",)),
    ]
    assert record.audio(1).startswith(b"RIFF")
    journal = Journal(folder, None)
    hear(journal, 80, LADDER)
    entries = read_journal(folder).rebuild().roll_calls[0].entries
    assert [(e.status, e.count) for e in entries.values()] == [("accounted", 3), ("accounted", 4)]


@pytest.mark.parametrize("change", ["DELETE FROM entries", "UPDATE setup SET body = ''"])
def test_it_is_append_only(journal, change):
    with closing(sqlite3.connect(journal.folder / schema.FILE)) as database:  # noqa: SIM117
        with pytest.raises(sqlite3.IntegrityError, match="append-only"):
            database.execute(change)


def test_two_stations_cannot_share_a_folder(journal):
    with pytest.raises(BadInput, match="Another station"):
        Journal(journal.folder, SETUP)
    journal.close(10)
    assert Journal(journal.folder, None).resumed


def test_a_later_format_is_refused(journal):
    with closing(sqlite3.connect(journal.folder / schema.FILE)) as database:
        database.execute("PRAGMA user_version = 3")
    with pytest.raises(BadInput, match="later release"):
        read_journal(journal.folder)


@pytest.mark.parametrize("damage", [lambda data: b"not a journal" * 99, lambda data: data[:5000]])
def test_a_damaged_journal_is_named_and_left_as_it_is(journal, damage):
    journal.close(10)
    path = journal.folder / schema.FILE
    path.write_bytes(damaged := damage(path.read_bytes()))
    with pytest.raises(BadInput, match=r"journal\.sqlite cannot be read"):
        Journal(journal.folder, SETUP)
    assert path.read_bytes() == damaged


@pytest.mark.parametrize("shift", [-86400, 86400])
def test_a_change_of_the_system_clock_moves_no_deadline(tmp_path, monkeypatch, shift):
    monkeypatch.setattr(real_time, "_boot", lambda: "this boot")
    with Bench(tmp_path, Feed().source) as first:
        first.station.act(StartPar(), "start")
        deadline, real = first.incident.roll_call.deadline("Engine 5"), time.time
        monkeypatch.setattr(time, "time", lambda: real() + shift)
        assert first.station.state()["now"] < 30
        monkeypatch.setattr(time, "time", real)
    monkeypatch.setattr(time, "time", lambda: real() + shift)
    with Bench(tmp_path, Feed().source) as second:
        until(lambda: second.alerts("deaf"))
    assert first.incident.now <= second.incident.now < 60
    assert second.incident.roll_call.deadline("Engine 5") == deadline


def test_a_deadline_that_passed_during_a_reboot_is_raised_at_once(journal, monkeypatch):
    journal.close(9)
    after = replace(Moment.now(), wall=time.time() + 120, uptime=30, boot="another")
    monkeypatch.setattr(Moment, "now", lambda: after)
    with Bench(journal.folder, Feed().source) as bench:
        alert = until(lambda: bench.alerts("deploy_ric"))[0]
    assert (alert.at, alert.units) == (69, ("Ladder 6",))
    gap = read_journal(journal.folder).alerts[0]
    assert (gap.kind, gap.at, gap.resolved_at) == ("deaf", 9, pytest.approx(129, abs=10))


def test_a_full_disk_warns_and_loses_nothing_once_there_is_room(tmp_path, monkeypatch):
    connect = schema.connect

    def full(folder, patience):
        database = connect(folder, patience)
        database.execute("PRAGMA max_page_count = 1")  # no more than it has now
        return database

    feed = Feed(squelched=True)
    with Bench(tmp_path, feed.source) as bench:
        bench.station.act(StartPar(), "start")
        monkeypatch.setattr(schema, "connect", full)
        feed.send(radio(ENGINE, LADDER))
        until(lambda: set(bench.statuses().values()) == {"accounted"} and bench.standing("check"))
        assert "full" in bench.standing("check")[0].text
        assert bench.station.audio(1) and not read_journal(tmp_path).audio(1)
        monkeypatch.setattr(schema, "connect", connect)
        bench.station.act(StartPar(), "again")
        until(lambda: not bench.standing("check"))
    record = read_journal(tmp_path)
    assert replay_json(record.rebuild()) == replay_json(bench.incident)
    assert record.audio(1) and record.audio(2)


def test_with_no_folder_it_keeps_the_latest_sound_in_memory():
    journal = Journal(None, SETUP)
    hear(journal, 5, REQUEST)
    journal.close(6)
    assert (journal.audio(1), journal.audio(2)) == (to_wav(warble(REQUEST)), None)
    assert journal.flush()


def test_a_batch_is_one_write_that_outlasts_a_power_cut(journal, monkeypatch):
    connect, statements = schema.connect, []

    def traced(folder, patience):
        database = connect(folder, patience)
        database.set_trace_callback(statements.append)
        return database

    monkeypatch.setattr(schema, "connect", traced)
    with journal.batch():
        hear(journal, 20, LADDER)
        hear(journal, 30, REQUEST)
    assert statements.count("COMMIT") == 1 and statements[0] == "PRAGMA synchronous = EXTRA"
    assert len(read_journal(journal.folder).entries) == 4
