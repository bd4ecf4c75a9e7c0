"""Keeps each mayday's record up to date: its LUNAR, and the rescue crews that go in."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from par_voice.incident.alarms import whose_trouble
from par_voice.incident.alarms.mayday_record import Fact, Mayday, Rescue, Step
from par_voice.incident.alarms.whose_trouble import Whose
from par_voice.incident.conversation.open_calls import Said
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Alert, AlertKind, Basis, MaydayChanged, Place
from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind
from par_voice.incident.terms.roster import Role


def put(scene: Scene, mayday: Mayday, at: float) -> Mayday:
    if scene.maydays.get(mayday.id) != mayday:
        scene.maydays[mayday.id] = mayday
        scene.outbox.append(MaydayChanged(at, mayday))
    return mayday


def note(scene: Scene, number: int | None, alert: Alert, whose: Whose, word: Word) -> Mayday:
    """Add an alarm to a mayday's record, or open one for it."""
    echoed = next((mayday for mayday in scene.standing_maydays if alert.id in mayday.alerts), None)
    mayday = scene.maydays.get(number or 0) or echoed or Mayday(
        len(scene.maydays) + 1, word.at, "distress", alert.id, (), word.at,
        words=alert.words, clip=alert.clip, steps=tuple(map(Step, scene.policy.next_steps)),
    )  # fmt: skip
    if alert.kind is AlertKind.MAYDAY:
        mayday = replace(mayday, kind="mayday")
    mayday = replace(
        mayday,
        alert=alert.id if alert.kind == mayday.kind else mayday.alert,
        alerts=(*(n for n in mayday.alerts if n in scene.alerts.live and n != alert.id), alert.id),
        heard_at=max(mayday.heard_at, word.at),
    )
    return put(scene, _placed(scene, mayday, alert, whose, word), word.at)


def _placed(scene: Scene, mayday: Mayday, alert: Alert, whose: Whose, word: Word) -> Mayday:
    unit, lunar = whose.unit or mayday.unit, mayday.lunar
    suspects = () if whose.unit and not whose.presumed else mayday.could_be
    could_be = [each for each in (*suspects, *whose.units, *whose.others) if each != unit]
    who = whose.unit or alert.cause  # which is a stranger's call sign
    if whose.unit and whose.presumed:
        who = "" if unit == mayday.unit else f"Probably {unit}"
    if who and not (lunar.unit and lunar.unit.text == who):
        named = Fact(who, word.at, "entered" if word.basis is Basis.MANUAL else "heard", word.clip)
        lunar = replace(lunar, unit=named)
    told = lunar.assignment is not None and lunar.assignment.source != "board"
    if unit and unit != mayday.unit and not told:
        area = scene.passports[unit].assignment
        lunar = replace(lunar, assignment=Fact(area, word.at, "board") if area else None)
    return replace(mayday, unit=unit, could_be=tuple(dict.fromkeys(could_be)), lunar=lunar)


def listen(scene: Scene, key_up: Sequence[Said]) -> None:
    """Fill in LUNAR from a key-up that is from the crew in trouble, or tells of its trouble."""
    for said in (said for said in key_up if not said.message.faint):
        message, word = said.message, said.word
        mayday = _spoken_of(scene, said)
        said.exchange.mayday_has_floor = mayday is not None
        if mayday is None:
            continue
        said.exchange.mayday = mayday.id
        spoken_to = message.kind in (Kind.CALL, Kind.GO_AHEAD, Kind.PAR_REQUEST, Kind.ASSIGNMENT)
        if spoken_to or (message.readback and message.kind not in CALLS_FOR_HELP):
            continue
        told = asdict(message.lunar) if message.lunar else {}
        told["name"] = message.member or told.get("name", "")
        for field, text in told.items():
            known: Fact | None = getattr(mayday.lunar, field)
            # Command's summary must not put an older place over the crew's own latest word.
            if text and not (known and (known.at > word.at or message.readback)):
                fact = Fact(text, word.at, "heard", word.clip)
                mayday = replace(mayday, lunar=replace(mayday.lunar, **{field: fact}))
        put(scene, replace(mayday, heard_at=max(mayday.heard_at, word.at)), word.at)


def _spoken_of(scene: Scene, said: Said) -> Mayday | None:
    message, owner = said.message, scene.owner_of(said.transmission.radio)
    running = whose_trouble.running_mayday(scene, said.exchange, said.word.at)
    by_radio = owner.name if owner and not owner.is_command_alone else None
    alarm = message.kind in CALLS_FOR_HELP
    unit = message.unit or (None if alarm else message.speaker or by_radio)
    if unit:
        return next((m for m in scene.standing_maydays if m.unit == unit), None)
    if alarm:
        return running
    from_command = owner is not None and message.lunar is not None
    others = not said.nameless or message.everyone or message.kind is Kind.CALL or from_command
    return running if said.exchange.mayday_has_floor and not others else None


def send_in(scene: Scene, maydays: Sequence[Mayday], unit: str, at: float) -> None:
    rescue = Rescue(unit, scene.passports[unit].assignment, at)
    for mayday in maydays:
        if not _is_inside(mayday, unit):
            put(scene, replace(mayday, rics=(*mayday.rics, rescue)), at)


def watch_rescuers(scene: Scene, at: float) -> None:
    """However a rescue crew comes to go in or out, by hand or by radio, its time is kept."""
    if not scene.standing_maydays:
        return
    inside = {name for name, p in scene.passports.items() if p.place is Place.HAZARD}
    for mayday in scene.standing_maydays:
        rics = (
            replace(ric, out_at=at) if ric.out_at is None and ric.unit not in inside else ric
            for ric in mayday.rics
        )
        put(scene, replace(mayday, rics=tuple(rics)), at)
    for ric in scene.with_role(Role.RIC):
        maydays = [m for m in scene.standing_maydays if m.at <= ric.since and m.unit != ric.name]
        if ric.name in inside and not any(_is_inside(mayday, ric.name) for mayday in maydays):
            send_in(scene, [mayday for mayday in maydays if mayday.active], ric.name, ric.since)


def _is_inside(mayday: Mayday, unit: str) -> bool:
    return any(ric.unit == unit and ric.out_at is None for ric in mayday.rics)


def needs_ric(scene: Scene, mayday: Mayday) -> bool:
    """One has gone in, and none stands by in its place."""
    return any(ric.out_at is None for ric in mayday.rics) and not scene.ready_rics()


def clear(scene: Scene, mayday: Mayday, at: float, outcome: str) -> None:
    others = {n for each in scene.standing_maydays if each.id != mayday.id for n in each.alerts}
    scene.alerts.resolve_all([n for n in mayday.alerts if n not in others], at)
    put(scene, replace(mayday, cleared_at=at, outcome=outcome), at)
