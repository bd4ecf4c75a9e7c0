"""What holds over any traffic, and anything that people do at the board."""

import json
from contextlib import suppress

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from par_voice.incident.status import board_json, event_json, replay_json
from par_voice.incident.terms import actions as do
from par_voice.incident.terms.actions import Action, Refused
from par_voice.incident.terms.events import Status, StatusChanged
from par_voice.incident.terms.messages import Kind, Lunar, Message, Question, Transmission, Trigger
from par_voice.incident.terms.roster import Role, Unit
from par_voice.incident.terms.written_call_signs import sound_alike
from tests.incident.fireground import ASK_ALL, CHIEF, E3, E5, RIC, UNITS, Fireground

SEEDED = settings(
    derandomize=True,
    max_examples=80,
    deadline=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],  # shrinking a script takes minutes
)
HAZARDS = (Trigger.COLLAPSE, Trigger.FLASHOVER, Trigger.SUDDEN_HAZARD, Trigger.DEFENSIVE)
ACTIONS = TypeAdapter(Action)
ROSTER = (
    *UNITS,
    Unit("Truck 15", 3, 0, "Vent"),
    Unit("Truck 50", 3, 0, "Vent"),
    Unit("Battalion 9", 1, 0, "Vent", Role.SUPERVISOR),
)
NAMES = [CHIEF, E3, E5, RIC, "Truck 15", "Truck 50", "Battalion 9", "Engine 9", "Engine 3 B"]

names, areas = st.sampled_from(NAMES), st.sampled_from(["Attack", "Vent", "Rehab"])
counts, numbers = st.sampled_from([None, None, 0, 2, 3, 3, 4, 6, 7]), st.integers(1, 5)
mostly, rarely = st.sampled_from([True] * 4 + [False]), st.sampled_from([False] * 6 + [True])
OTHERS = [Kind.MAYDAY, Kind.BENCHMARK, *Kind]
some = st.just(()) | st.tuples(names)


@st.composite
def messages(draw):
    kind = draw(st.sampled_from([Kind.PAR_REPORT] * 10 + [Kind.PAR_REQUEST] * 3 + OTHERS))
    unit = draw(names) if draw(mostly) else None
    area = draw(areas) if kind is Kind.ASSIGNMENT or (unit is None and draw(mostly)) else None
    sure = draw(mostly)
    return Message(
        kind, unit, area, count=draw(counts), sure=sure, readback=draw(rarely), bare=draw(rarely),
        faint=not sure and draw(st.booleans()), doubt="" if sure or draw(mostly) else "Why",
        question=Question.WHOLE, role=Role.ACCOUNTABILITY, lunar=Lunar("basement"),
        alike=tuple(name for name in NAMES if unit and sound_alike(unit, name)),
        named=draw(some) if area else (), excepted=draw(some) if area else (),
        trigger=draw(st.sampled_from(Trigger)) if kind is Kind.BENCHMARK else None,
    )  # fmt: skip


key_ups = st.fixed_dictionaries(
    {
        "messages": st.tuples(messages()) | st.tuples(messages(), messages()) | st.just((ASK_ALL,)),
        "duration": st.sampled_from([0, 0, 2]),
        "channel": st.sampled_from(["", "", "tac"]),
        "radio": st.sampled_from([None, None, None, "301", "501"]),
        "emergency": st.sampled_from([False] * 20 + [True]),
    }
)
actions = st.one_of(
    st.builds(do.StartPar, area=st.none() | areas),
    st.builds(do.ClosePar, numbers, st.just("Reason")),
    st.builds(do.Confirm, names, st.sampled_from([1, 1, 2, None]), counts),
    st.builds(do.TakeBack, names, st.integers(1, 2)),
    st.builds(do.MarkMissing, names, st.none() | numbers),
    st.builds(do.MarkFound, names),
    st.builds(do.Acknowledge) | st.builds(do.Resolve, numbers) | st.builds(do.Undo, numbers),
    st.builds(do.CheckIn, names, numbers) | st.builds(do.SetCrew, names, numbers),
    st.builds(do.Assign, names, areas) | st.builds(do.SendToRehab, names),
    st.builds(do.Enter, names) | st.builds(do.Leave, names),
    st.builds(do.Release, names, st.just("Reason")),
    st.builds(do.InvertTag, st.just(E3), numbers, st.booleans()),
    st.builds(do.Split, st.just(E3), st.tuples(numbers)) | st.builds(do.Rejoin, names),
    st.builds(do.MovePerson, st.just(E3), numbers, names),
    st.builds(do.SetRole, names, st.sampled_from(Role)) | st.builds(do.DeployRic, names),
    st.builds(do.Decide, numbers, st.booleans()) | st.builds(do.DeclareMayday, st.none() | names),
    st.builds(do.EndAccountability, st.just("Over"), st.booleans()),
    st.builds(do.OrderAbandon) | st.builds(do.MarkBenchmark, st.sampled_from(Trigger)),
    st.builds(do.CorrectMayday, st.just(1), st.just("unit"), names),
    st.builds(do.ClearMayday, st.just(1)) | st.builds(do.TickStep, st.just(1), st.just(0)),
    st.builds(do.AddPerson, names, st.just("Ito"))
    | st.builds(do.RemovePerson, st.just(E3), numbers),
)
gaps = st.sampled_from([1, 3, 3, 5, 8, 14, 40, 130, -2])


def scripts(steps):
    return st.lists(st.tuples(gaps, steps), min_size=8, max_size=30)


traffic_only, with_people = (
    scripts(key_ups),
    scripts(st.one_of(key_ups, key_ups.map(dict), actions)),
)


def play(ground, script):
    """Yields each input with the events that it gave. A negative gap is a late transmission."""
    now = 10
    ground.say(now, ASK_ALL)
    for gap, step in script:
        now += max(gap, 0)
        if isinstance(step, dict):
            heard = Transmission(now + min(gap, 0), "", **step)
            yield heard, ground.hear(heard)
        else:
            with suppress(Refused):
                yield step, ground.act(step, now)


def could_account_for(unit, given, entry, ground):
    """A statement of the rule that shares no code with the rules."""
    if isinstance(given, do.Confirm):
        return given.unit == unit
    if not isinstance(given, Transmission) or given.at - given.duration < entry.asked_at:
        return False
    passport = ground.passports[unit]
    for message in given.messages:
        if message.kind not in (Kind.PAR_REPORT, Kind.AFFIRMATION, Kind.COUNT) or not message.sure:
            continue
        own = message.unit == unit or (message.unit is None and message.area is None)
        if own and message.count in (None, passport.inside, passport.crew):
            return True
        supervises = message.unit and ground.passports.get(message.unit, passport).role
        if (message.area or supervises == "supervisor") and unit not in message.excepted:
            return True
    return False


@SEEDED
@given(with_people)
def test_no_unit_is_accounted_for_without_a_certain_word_inside_that_roll_call(script):
    ground, inputs, credited = Fireground(ROSTER), [], set()
    for step, events in play(ground, script):
        inputs.append(step)
        for event in events:
            if isinstance(event, StatusChanged) and event.status is Status.ACCOUNTED:
                key = (event.roll_call, event.unit)
                if isinstance(step, do.Undo) or (event.stale and key in credited):
                    assert key in credited
                    continue
                entry = ground.roll_calls[-1].entries[event.unit]
                assert any(could_account_for(event.unit, i, entry, ground) for i in inputs)
                credited.add(key)
    for roll_call in ground.roll_calls:
        for unit in set(roll_call.entries) - set(roll_call.outstanding):
            assert (roll_call.number, unit) in credited


@SEEDED
@given(with_people)
def test_every_expected_unit_ends_accounted_for_or_alerted_on(script):
    ground = Fireground(ROSTER)
    list(play(ground, script))
    ground.run_out()
    alarms = [a for a in ground.alerts if a.kind in ("deploy_ric", "mayday", "distress")]
    for roll_call in (each for each in ground.roll_calls if not each.reason):
        for unit in roll_call.outstanding:
            # An alarm from a late transmission, or its echo, may be stamped just before that.
            earliest = roll_call.entries[unit].asked_at - 20
            assert any(unit in alarm.units and alarm.at >= earliest for alarm in alarms)


def is_a_hazard(given):
    """As the manual lists them. Talk of a mayday that is already known is no new one."""
    if isinstance(given, Transmission):
        return any(
            (message.sure and (message.kind is Kind.EVACUATION or message.trigger in HAZARDS))
            or (message.sure and message.kind is Kind.MAYDAY and not message.readback)
            for message in given.messages
        )
    marked = isinstance(given, do.MarkBenchmark) and given.trigger in HAZARDS
    return marked or isinstance(given, do.DeclareMayday | do.OrderAbandon)


def may_answer_for(unit, given):
    if isinstance(given, do.Confirm):
        return given.unit == unit
    answers = (Kind.PAR_REPORT, Kind.AFFIRMATION, Kind.COUNT)
    return isinstance(given, Transmission) and any(
        m.kind in answers and m.sure and m.unit in (unit, None, "Battalion 9")
        for m in given.messages
    )


@SEEDED
@given(with_people)
def test_no_crew_is_shown_as_good_on_an_answer_older_than_the_latest_hazard(script):
    ground, hazards, steps = Fireground(ROSTER), {}, []
    for number, (step, events) in enumerate(play(ground, script)):
        heard = isinstance(step, Transmission)
        steps.append((step.at - step.duration if heard else ground.now, step))
        if is_a_hazard(step):
            hazards[number if heard else f"action {len(ground.log)}"] = (
                step.at if heard else ground.now
            )
        if isinstance(step, do.Undo):
            hazards.pop(f"action {step.action}", None)
        if not hazards:
            continue
        since = [given for began, given in steps if began > max(hazards.values())]
        board = board_json(ground, ground.now)
        good = [u["name"] for u in board["units"] if u["status"] == "accounted" and not u["stale"]]
        assert all(any(may_answer_for(unit, given) for given in since) for unit in good)
        if any(getattr(event, "all_accounted", False) for event in events) or ground.all_accounted:
            assert {u["name"] for u in board["units"] if u["expected"]} <= set(good)


@SEEDED
@given(traffic_only)
def test_the_same_input_gives_the_same_events_however_the_clock_ticks(script):
    script = [(abs(gap), step) for gap, step in script]
    plain, ticked = Fireground(ROSTER), Fireground(ROSTER)
    expected, events = [], []
    ticked.say(10, ASK_ALL)
    for heard, given_back in play(plain, script):
        expected += given_back
        for share in (0.3, 0.9):
            events += ticked.tick(ticked.now + (heard.at - ticked.now) * share)
        events += ticked.hear(heard)
    assert [*events, *ticked.run_out()] == [*expected, *plain.run_out()]
    json.dumps([list(map(event_json, events)), replay_json(plain)], allow_nan=False)


@SEEDED
@given(traffic_only)
def test_the_radio_alone_removes_nobody_and_bad_news_is_never_shown_as_accounted_for(script):
    ground = Fireground(ROSTER)
    for heard, _ in play(ground, script):
        assert all(ground.passports[unit.name].crew >= unit.crew for unit in ROSTER)
        assert all(ground.passports[unit.name].on_scene for unit in ROSTER)
        last = heard.messages[-1]
        bad = last.kind in (Kind.MAYDAY, Kind.DISTRESS, Kind.PAR_NEGATIVE)
        if bad and last.unit in ground.passports:
            assert ground.shown(last.unit) != "accounted"


@SEEDED
@given(with_people, st.lists(actions, min_size=6, max_size=6))
def test_an_action_is_refused_whole_or_can_be_undone_whole(script, trials):
    def seen():
        board = board_json(ground, 0)
        units = {u["name"]: {**u, "deadline": None} for u in board["units"]}
        alerts = [(alert["id"], alert["acknowledged_at"]) for alert in board["alerts"]]
        proposals = sorted(proposal["id"] for proposal in board["proposals"])
        rest = [board[key] for key in ("ended_at", "maydays", "benchmarks", "ending")]
        return units, alerts, proposals, rest, ground.roll_call

    ground = Fireground(ROSTER)
    list(play(ground, script))
    for action in (action for action in trials if not isinstance(action, do.Undo)):
        ground.tick(ground.now)
        before = seen()
        assert ACTIONS.validate_json(ACTIONS.dump_json(action)) == action
        with suppress(Refused):
            ground.act(action, ground.now)
            tags = [tag.id for passport in ground.passports.values() for tag in passport.tags]
            assert len(tags) == len(set(tags))
            assert board_json(ground, 0)["log"][-1]["undoable"]
            ground.act(do.Undo(len(ground.log)), ground.now)
        assert seen() == before
