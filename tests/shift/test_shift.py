import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.messages import Kind, Message
from par_voice.journal.reader import read_journal
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.live.inputs import watchdog
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.sources import Input
from par_voice.shift import home, standby
from tests.live.bench import (
    ARRIVAL,
    CHATTER,
    ENGINE,
    LADDER,
    MAYDAY,
    REQUEST,
    ROSTER,
    Feed,
    hiss,
    radio,
    until,
    warble,
)
from tests.shift.firehouse import Firehouse

BOTH = ["Engine 5", "Ladder 6"]


@pytest.fixture
def house(tmp_path):
    with Firehouse(tmp_path) as house:
        yield house


def recorded(house, id):
    return read_journal(house.home.incidents / id).rebuild()


def files_of(folder):
    return {path: path.stat().st_size for path in folder.rglob("*")}


def hear(house, reading, **more):
    """For words that the bench's script lacks."""

    def deliver(duty):
        at, sound = duty.reached, hiss(0.1 * bool(reading.text))
        house.shift._hear(KeyUp(Input("radio"), at - 0.1, at, 0, sound, **more), reading)

    house.shift.carry_out(deliver)


def skip(house, seconds):
    """The shift's clock runs on, with nothing on the air."""
    with house.shift.held() as (_, now):
        house.shift._clock.reach(house.shift._receiver.now + seconds)
    until(lambda: house.shift._duty.incident.now >= now + seconds or not house.heard())


def test_on_standby_nothing_falls_due_nothing_is_written_and_old_traffic_goes(house, tmp_path):
    before = files_of(tmp_path)
    house.say(REQUEST, ENGINE, ARRIVAL)
    assert house.heard() == [REQUEST, ENGINE, ARRIVAL]
    check_in = house.client.post("/api/actions", json={"type": "check_in", "unit": "Engine 5"})
    assert check_in.json() == {"error": "No incident is open. Start one first."}
    skip(house, 14 * 60)
    house.say(CHATTER)
    assert house.client.get("/api/clips/1").content.startswith(b"RIFF")
    skip(house, 7 * 60)
    state = house.state
    assert (state["alerts"], state["roll_call"], state["next_par_at"]) == ([], None, None)
    assert (house.heard(), len(state["station"]["kept"])) == ([CHATTER], 1)
    assert house.client.get("/api/clips/1").status_code == 404
    assert files_of(tmp_path) == before


def test_an_incident_has_its_own_clock_and_only_its_own_units_and_traffic(house):
    house.say(CHATTER, 30)
    id = house.start(name="12 Oak St", units=["engine 5"], command="Battalion 3", ric="Ladder 6")
    assert house.state["now"] < 5
    roles = {name: (unit["role"], unit["place"]) for name, unit in house.on_scene().items()}
    assert roles == {
        "Battalion 3": ("command", "staging"),
        "Engine 5": ("", "hazard"),
        "Ladder 6": ("ric", "staging"),
    }
    house.say(REQUEST, ENGINE, LADDER)
    assert house.state["roll_call"]["outstanding"] == []
    assert house.end().is_success
    assert house.state["station"]["ended"] == {"id": id, "name": "12 Oak St"}
    assert [each.text for each in recorded(house, id).transmissions] == [REQUEST, ENGINE, LADDER]
    assert (house.state["station"]["standby"], house.heard(), house.on_scene()) == (True, [], {})


def test_a_start_that_is_set_back_takes_in_the_traffic_with_its_audio(house):
    house.say(CHATTER)
    skip(house, 200)
    house.say(REQUEST, ENGINE)
    skip(house, 20)
    id = house.start(units=BOTH, set_back=120)
    assert house.heard() == [REQUEST, ENGINE]
    assert house.state["roll_call"]["outstanding"] == ["Ladder 6"]
    assert house.state["now"] == pytest.approx(120, abs=5)
    record = read_journal(house.home.incidents / id)
    assert record.began == pytest.approx(time.time() - 120, abs=10)
    assert record.audio(2).startswith(b"RIFF")
    assert record.alerts == ()


def test_a_start_before_anything_was_kept_records_that_as_a_gap(house):
    [gap] = recorded(house, house.start(set_back=600)).alerts
    assert (gap.kind, gap.at, gap.resolved_at) == ("deaf", 0, pytest.approx(600, abs=5))


def test_deafness_on_standby_alarms_starts_nothing_and_carries_into_an_incident(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(watchdog, "DEAF_AFTER", 0.2)
    with Firehouse(tmp_path, squelched=False) as house:
        house.feed.close()
        until(lambda: house.alerts("deaf"))
        assert house.client.post("/api/actions", json={"type": "acknowledge"}).is_success
        assert house.state["station"]["standby"]
        house.start(units=BOTH)
        assert [alert["acknowledged_at"] for alert in house.alerts("deaf")] == [None]
        house.end()
        until(lambda: house.state["station"]["standby"] and house.alerts("deaf"))


def test_a_mayday_on_standby_starts_an_incident_with_what_led_up_to_it(house):
    house.say(ARRIVAL, 10, MAYDAY, CHATTER)
    [alarm], station = house.alerts("mayday"), house.state["station"]
    assert (alarm["units"], alarm["acknowledged_at"], station["unasked"]) == (
        ["Ladder 6"],
        None,
        True,
    )
    assert house.heard() == [ARRIVAL, MAYDAY, CHATTER]
    assert house.shift.audio(alarm["clip"]).startswith(b"RIFF")
    assert house.on_scene().keys() == {"Engine 20", "Ladder 6"}
    assert house.on_scene()["Ladder 6"]["status"] == "missing"

    path = f"/api/incidents/{station['incident']}"
    assert house.client.post(path, json={"name": "4 Elm", "units": BOTH}).is_success
    assert house.alerts("par_due")
    assert "Engine 5" in house.on_scene() and not house.state["station"]["unasked"]
    assert [each["name"] for each in house.client.get("/api/incidents").json()] == ["4 Elm"]


@pytest.mark.parametrize(
    ("words", "kind"),
    [
        ("Ladder 6, we are trapped and out of air", "distress"),
        ("Ladder 6 does not have PAR, we are missing one", "deploy_ric"),
        ("Command to all units, abandon the building", "evacuation"),
        ("Mayday mayday mayday", "mayday"),
        ("", "distress"),  # the emergency button, with no speech
    ],
)
def test_no_kind_of_alarm_is_lost_on_the_way_into_its_incident(house, words, kind):
    hear(house, Parser(ROSTER).read(words), emergency=not words)
    assert house.shift.open_incident
    assert [(each["acknowledged_at"], each["words"]) for each in house.alerts(kind)] == [
        (None, words)
    ]


@pytest.mark.parametrize(
    ("action", "kind"),
    [
        ({"type": "declare_mayday", "unit": None}, "mayday"),
        ({"type": "order_abandon"}, "evacuation"),
    ],
)
def test_an_emergency_declared_on_standby_starts_an_incident(house, action, kind):
    assert house.client.post("/api/actions", json=action).json() == {"done": True}
    assert house.shift.open_incident and house.alerts(kind)


def test_a_faint_mayday_starts_nothing_and_goes_into_an_incident_that_is_started(house):
    hear(house, Reading("Mayday", (Message(Kind.MAYDAY, sure=False, faint=True),)))
    skip(house, 100)
    assert house.alerts("check") and not house.shift.open_incident
    house.start(units=BOTH)
    assert house.shift.audio(house.alerts("check")[0]["clip"]).startswith(b"RIFF")


def test_a_transmission_that_is_on_the_air_as_an_incident_starts_or_ends_is_heard_whole(house):
    sound = warble(MAYDAY, 3)
    for change in (lambda: house.start(units=BOTH), house.end):
        house.feed.send(np.concatenate([hiss(2), sound[:24000]]))
        until(lambda: any(each.busy for each in house.shift._receiver.channels.values()))
        with ThreadPoolExecutor(1) as board:
            changed = board.submit(change)
            until(lambda changed=changed: house.shift._requests or changed.done())
            house.feed.send(np.concatenate([sound[24000:], hiss(2)]))
        until(lambda: not house.shift._backlog and house.alerts("mayday"))
        assert house.heard() == [MAYDAY]
        assert len(house.shift.audio(house.state["traffic"][0]["clip"])) > 3 * 2 * 16000
    assert len(house.client.get("/api/incidents").json()) == 2


def test_end_is_refused_if_a_mayday_was_waiting_to_be_recognised(tmp_path):
    hearing, go_on = threading.Event(), threading.Event()

    def held_up(line):
        hearing.set()
        go_on.wait(30)

    with Firehouse(tmp_path, before=held_up) as house, ThreadPoolExecutor(1) as board:
        house.start(units=BOTH)
        house.feed.send(radio(MAYDAY))
        assert hearing.wait(30)
        until(lambda: not house.shift._clock.hurried)
        ending = board.submit(house.end)
        until(lambda: house.shift._requests)
        go_on.set()
        assert "newer alarm" in ending.result(30).json()["error"]
        assert house.alerts("mayday") and not house.state["station"]["standby"]


def test_a_tap_on_standby_cannot_silence_the_mayday_that_crossed_it(house):
    on_standby = {"Board-Id": house.state["board_id"]}
    house.say(MAYDAY)
    reply = house.client.post("/api/actions", json={"type": "acknowledge"}, headers=on_standby)
    assert (reply.status_code, house.alerts("mayday")[0]["acknowledged_at"]) == (409, None)


def test_a_request_whose_reply_was_lost_happens_once(house):
    key = {"Idempotency-Key": "once"}
    first, again = (house.client.post("/api/incidents", json={}, headers=key) for _ in range(2))
    assert first.json() == again.json()
    assert house.client.post("/api/incidents", json={}).status_code == 409
    key["Board-Id"] = house.state["board_id"]
    assert [house.end(headers=key).status_code for _ in range(2)] == [200, 200]


def test_a_restart_carries_on_with_the_open_incident_and_not_with_an_ended_one(tmp_path):
    with Firehouse(tmp_path, lan=True) as house:
        house.say(MAYDAY)
        id, token = house.shift.open_incident, house.addresses.view.partition("?")[2]
    with Firehouse(tmp_path, lan=True) as house:
        assert house.shift.open_incident == id and house.state["station"]["unasked"]
        assert house.alerts("mayday") and house.addresses.view.endswith(token)
        running = (tmp_path / "running.json").read_bytes()
        assert house.end().is_success
    (tmp_path / "running.json").write_bytes(running)  # as if it had crashed just after End
    with Firehouse(tmp_path) as house:
        assert house.state["station"]["standby"]


def test_damaged_files_are_named_and_the_station_still_stands_by(tmp_path):
    with Firehouse(tmp_path) as house:
        id = house.start()
    (tmp_path / "incidents" / id / "journal.sqlite").write_text("not a journal")
    (tmp_path / "settings.json").write_text("{")
    with Firehouse(tmp_path) as house:
        warnings = " ".join(house.shift.warnings())
        assert "cannot be carried on with" in warnings and "settings.json was damaged" in warnings
        assert "error" in house.client.get("/api/incidents").json()[0]
        house.say(MAYDAY)
        assert house.alerts("mayday")


def test_with_no_room_on_the_disk_a_mayday_still_alarms_and_is_written_later(house, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(home, "_RETRY", 0.05)
    with monkeypatch.context() as disk:
        disk.setattr(Path, "mkdir", full)
        house.say(MAYDAY)
        id = house.shift.open_incident
        assert house.alerts("mayday") and house.end().is_success
        until(lambda: "not all on the disk" in " ".join(house.shift.warnings()))
    until(lambda: not house.shift.warnings())
    assert [each.text for each in recorded(house, id).transmissions] == [MAYDAY]


def test_several_busy_channels_cannot_fill_the_memory(house, monkeypatch):
    monkeypatch.setattr(standby, "_MOST_SOUND", 2.5)
    house.say(*[CHATTER] * 8)
    assert until(lambda: 0 < len(house.state["station"]["kept"]) < 6)


def test_the_input_can_be_changed_and_having_none_is_deafness(house):
    house.shift.listen_to([])
    assert "No radio input" in until(lambda: house.alerts("deaf"))[0]["text"]
    house.feed = Feed("other", squelched=True)
    house.shift.listen_to([house.feed.source])
    house.say(MAYDAY)
    assert house.alerts("mayday") and not house.alerts("deaf")


def test_a_listener_borrows_standby_until_an_alarm_that_it_does_not_claim(house):
    class Drill:
        claims, over = iter([True, False]), False

        def hear(self, key_up, reading):
            return next(self.claims)

        def tick(self, settled):
            pass

        def interrupted(self):
            self.over = True

    house.shift.divert(drill := Drill())
    house.say(MAYDAY)
    assert (house.shift.open_incident, house.heard(), drill.over) == (None, [], False)
    house.say(MAYDAY, CHATTER)
    assert (house.heard(), drill.over) == ([MAYDAY, CHATTER], True)
    with pytest.raises(Refused, match="incident is open"):
        house.shift.divert(drill)
