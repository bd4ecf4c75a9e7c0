import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from par_voice.audio.cutter import Cutter
from par_voice.incident.incident import Incident
from par_voice.incident.terms.actions import Confirm, MarkFound, Refused, StartPar
from par_voice.incident.terms.events import Acted
from par_voice.incident.terms.messages import Transmission
from par_voice.journal.reader import read_journal
from par_voice.journal.real_time import uptime
from par_voice.language.reading import Order, OrderKind
from par_voice.live.inputs import watchdog
from par_voice.live.station import backlog, station
from par_voice.live.station.clock import Clock
from par_voice.live.station.station_events import Said, Warned
from tests.live.bench import (
    ARRIVAL,
    CHATTER,
    CONFIRM,
    ENGINE,
    LADDER,
    MAYDAY,
    NEWCOMER,
    QUICK,
    REQUEST,
    ROSTER,
    START,
    YES,
    Bench,
    Feed,
    Scripted,
    hiss,
    radio,
    until,
    warble,
)  # fmt: skip


def played(folder, sound, **options):
    """Pipe a recording in as fast as it will go, and let the station end by itself."""
    feed = Feed(orders=options.pop("orders", False))
    with Bench(folder, feed.source, **options) as bench:
        feed.send(sound)
        feed.close()
        bench.running.result(60)
    return bench


def outcome(incident):
    alerts = [(a.kind, a.units, round(a.at, 1)) for a in incident.alerts if a.kind != "deaf"]
    return alerts, [{u: e.status for u, e in each.entries.items()} for each in incident.roll_calls]


def test_a_fast_pipe_gives_what_the_rules_give_offline(tmp_path):
    sound = radio(REQUEST, 5, ENGINE, 40, *[CHATTER] * 12, 30, LADDER, 2, REQUEST, ENGINE, 5)
    offline = Incident(ROSTER)
    for burst in Cutter().feed(sound):
        reading = Scripted().hear(burst.samples)
        offline.hear(Transmission(burst.end, reading.text, reading.messages))
    offline.run_out()

    bench = played(tmp_path, sound, before=lambda line: time.sleep(0.1))

    assert [kind for kind, *_ in outcome(offline)[0]] == ["overdue", "deploy_ric"] * 2
    assert outcome(bench.incident) == outcome(offline)
    assert len(bench.heard()) == len(offline.transmissions) == 17
    assert [alert.text for alert in bench.alerts("deaf")] == ["Deaf on radio: its pipe has closed."]
    assert outcome(read_journal(tmp_path).rebuild()) == outcome(offline)


def test_a_unit_that_has_just_arrived_is_known_in_the_next_transmission(tmp_path):
    def slow(line):
        time.sleep(0.5 if line == ARRIVAL else 0)

    bench = played(tmp_path, radio(ARRIVAL, REQUEST, NEWCOMER, 5), before=slow)
    assert bench.statuses()["Engine 20"] == "accounted"


def test_an_open_silent_pipe_gives_up_its_last_words_and_the_alert_still_fires(tmp_path):
    feed = Feed()
    with Bench(tmp_path, feed.source, policy=QUICK) as bench:
        feed.send(np.concatenate([radio(REQUEST), warble(ENGINE)]))
        until(lambda: bench.alerts("deploy_ric") and bench.alerts("deaf"))
        assert bench.statuses() == {"Engine 5": "accounted", "Ladder 6": "missing"}
        assert bench.station.levels() == {"radio": None}
        feed.send(hiss(0.5))
        until(lambda: not bench.standing("deaf"))


def test_a_squelched_pipe_is_not_deaf_and_its_gaps_take_time(tmp_path, monkeypatch):
    monkeypatch.setattr(watchdog, "DEAF_AFTER", 0.1)
    feed = Feed(squelched=True)
    with Bench(tmp_path, feed.source) as bench:
        for count, line in enumerate([REQUEST, ENGINE], 1):
            feed.send(warble(line))
            until(lambda count=count: len(bench.heard()) == count)
    first, second = bench.news(Transmission)
    assert second.at - first.at > 1  # and not the 0.4 s that the samples alone would give
    assert bench.statuses()["Engine 5"] == "accounted"
    assert not bench.alerts("deaf")


def test_a_live_pipe_that_closes_keeps_the_roll_call_on_the_real_clock(tmp_path):
    feed = Feed()
    with Bench(tmp_path, feed.source, policy=QUICK) as bench:
        bench.station.act(StartPar(), "start")
        feed.close()
        bench.running.result(30)
    assert bench.alerts("deaf")
    assert {unit for a in bench.alerts("deploy_ric") for unit in a.units} == {
        "Engine 5",
        "Ladder 6",
    }
    assert not any(alert.after_end for alert in bench.alerts("deploy_ric"))


def test_a_backlog_is_shown_and_does_not_make_an_answer_look_late(tmp_path, monkeypatch):
    monkeypatch.setattr(backlog, "STALLED", 30)
    free = threading.Event()
    feed = Feed(squelched=True)
    with Bench(tmp_path, feed.source, policy=QUICK, before=lambda line: free.wait()) as bench:
        feed.send(radio(REQUEST, ENGINE, LADDER))
        until(lambda: bench.station.state()["now"] > 7 and bench.station.warnings())
        assert "3 waiting" in bench.station.warnings()[0]
        free.set()
        until(lambda: len(bench.heard()) == 3)
    assert set(bench.statuses().values()) == {"accounted"}
    assert not bench.alerts("deploy_ric")


def test_a_stalled_recogniser_is_deafness_and_the_timers_run_on(tmp_path, monkeypatch):
    monkeypatch.setattr(backlog, "STALLED", 0.5)
    free = threading.Event()
    feed = Feed(squelched=True)
    with Bench(
        tmp_path, feed.source, policy=QUICK, before=lambda line: line == ENGINE and free.wait()
    ) as bench:
        feed.send(radio(REQUEST, ENGINE, MAYDAY))
        until(lambda: bench.alerts("mayday") and bench.statuses()["Engine 5"] == "missing")
        assert "stalled" in bench.standing("deaf")[0].text
        free.set()
        until(lambda: ENGINE in bench.heard() and not bench.standing("deaf"))
    assert bench.statuses()["Engine 5"] != "accounted"  # later words have overtaken its answer


@pytest.mark.parametrize(("crashes", "heard"), [(1, MAYDAY), (9, "(not recognised)")])
def test_a_crashed_recogniser_is_opened_again(tmp_path, monkeypatch, crashes, heard):
    monkeypatch.setattr(backlog, "RETRY", 0.3)
    left = list(range(crashes))

    def crash(line):
        if line == MAYDAY and left:
            raise RuntimeError(f"fault {left.pop()}")

    feed = Feed(squelched=True)
    with Bench(tmp_path, feed.source, before=crash) as bench:
        feed.send(radio(MAYDAY))
        until(lambda: bench.heard() and not bench.standing("deaf"))
    assert "crashed" in bench.alerts("deaf")[0].text
    assert bench.heard() == [heard]
    assert bool(bench.alerts("check")) == (heard != MAYDAY)
    assert bench.station.audio(1).startswith(b"RIFF")


def test_a_stuck_microphone_does_not_hold_up_what_follows(tmp_path):
    sound = np.concatenate([hiss(1), warble(CHATTER, 60), radio(MAYDAY)])
    bench = played(tmp_path, sound)
    assert max(each.duration for each in bench.news(Transmission)) < 13
    assert bench.alerts("mayday")[0].at == pytest.approx(62.5, abs=0.3)


def test_what_is_on_the_air_when_it_stops_is_kept(tmp_path):
    feed = Feed()
    with Bench(tmp_path, feed.source) as bench:
        feed.send(np.concatenate([hiss(1), warble(MAYDAY, 3)]))
        until(lambda: bench.station.state()["now"] >= 4)
    assert [each.duration > 3 for each in read_journal(tmp_path).rebuild().transmissions] == [True]


def test_a_laptop_that_slept_records_the_gap(tmp_path, monkeypatch):
    slept = []
    monkeypatch.setattr(station, "Clock", lambda: Clock(lambda: uptime() + sum(slept)))
    with Bench(tmp_path, Feed(squelched=True).source) as bench:
        bench.station.act(StartPar(), "start")
        with bench.station.held():
            slept.append(100)
        until(lambda: bench.alerts("deploy_ric"))
    assert "not running" in bench.alerts("deaf")[0].text


def test_an_action_sent_twice_happens_once_even_across_a_restart(tmp_path):
    for _ in range(2):
        with Bench(tmp_path, Feed().source) as bench:
            bench.station.act(StartPar(), "one key")
            bench.station.act(StartPar(), "one key")
            with pytest.raises(Refused):
                bench.station.act(Confirm("Engine 5", roll_call=7, count=3), "another")
    assert len(read_journal(tmp_path).rebuild().log) == 1
    with pytest.raises(Refused, match="stopped"):
        bench.station.act(StartPar(), "too late")


@pytest.mark.parametrize("allowed", [True, False])
def test_the_channel_gives_orders_only_if_allowed(tmp_path, allowed):
    bench = played(tmp_path, radio(START, CONFIRM, YES, 5), orders=allowed)
    assert [act.action for act in bench.news(Acted)] == (["start_par", "confirm"] * allowed)
    assert bench.statuses().get("Ladder 6") == ("accounted" if allowed else None)


def test_a_headset_gives_orders_and_maydays_but_credits_nobody(tmp_path):
    feed = Feed("headset", squelched=True, orders=True, traffic=False)
    with Bench(tmp_path, feed.source) as bench:
        feed.send(radio(START))
        until(lambda: any("Waiting for" in said.text for said in bench.news(Said)))
        feed.send(radio(ENGINE, CHATTER, MAYDAY))
        until(lambda: bench.alerts("mayday"))
    assert bench.heard() == [START, MAYDAY]
    assert bench.statuses()["Engine 5"] == "waiting"


def test_clipping_is_a_warning_and_no_alert(tmp_path):
    feed = Feed()
    with Bench(tmp_path, feed.source) as bench:
        feed.send(np.clip(radio(CHATTER) * 8, -1, 1))
        assert "clipping" in until(lambda: bench.news(Warned))[0].text
    assert not bench.alerts("check")


def test_nothing_done_during_a_backlog_quiets_the_mayday_that_was_in_it(tmp_path):
    hearing, go_on = threading.Event(), threading.Event()

    def held_up(line):
        hearing.set()
        go_on.wait(30)

    feed = Feed(squelched=True)
    with Bench(tmp_path, feed.source, before=held_up) as bench, ThreadPoolExecutor(1) as board:
        feed.send(radio(MAYDAY))
        assert hearing.wait(30)
        until(lambda: not bench.station._clock.hurried)
        bench.station.order(Order(OrderKind.ACKNOWLEDGE))
        found = board.submit(bench.station.act, MarkFound("Ladder 6"), "key")
        until(lambda: len(bench.station._requests) == 2)
        go_on.set()
        with pytest.raises(Refused, match="newer alarm"):
            found.result(30)
        assert [alert.sounding for alert in bench.standing("mayday")] == [True]
        bench.station.order(Order(OrderKind.ACKNOWLEDGE))
        until(lambda: not bench.standing("mayday")[0].sounding)
