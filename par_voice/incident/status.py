"""The JSON forms of an incident. Fields may be added to these, and are never renamed."""

import re
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from par_voice.incident.alarms import turning_points
from par_voice.incident.alarms.mayday_updates import needs_ric
from par_voice.incident.ending import ending
from par_voice.incident.incident import Incident
from par_voice.incident.passports.passport import Passport, Tag
from par_voice.incident.roll_call.checklist import RollCall
from par_voice.incident.scene import Scene
from par_voice.incident.summary import cautions, people_inside
from par_voice.incident.terms.events import Alert, AlertChanged, Event, Place, Reminder
from par_voice.incident.terms.message_meaning import meaning
from par_voice.incident.terms.messages import Message, Transmission
from par_voice.incident.terms.roster import Role

Json = dict[str, Any]

RECENT = 40  # how many transmissions, actions and resolved alerts the board is sent


def message_json(message: Message) -> Json:
    """The four fields that every message has, and any other that is set."""
    always, blank = ("kind", "unit", "count"), Message(message.kind)
    said = {
        name: value
        for name, value in _plain(message).items()
        if name in always or getattr(message, name) != getattr(blank, name)
    }
    return {**said, "certain": message.certain, "meaning": meaning(message)}


def event_type(kind: type) -> str:
    """`roll_call_opened` for `RollCallOpened`."""
    return re.sub(r"(?<=.)(?=[A-Z])", "_", kind.__name__).lower()


def event_json(event: Event) -> Json:
    """Its fields, with its `type`."""
    kind = event_type(type(event))
    if isinstance(event, Transmission):
        return {"type": kind, **_transmission(event)}
    if isinstance(event, AlertChanged | Reminder):
        return {"type": kind, "at": _plain(event.at), "alert": _alert(event.alert)}
    return {"type": kind, **(_alert(event) if isinstance(event, Alert) else _plain(event))}


def replay_json(incident: Incident) -> Json:
    return {
        "transmissions": [_transmission(t) for t in sorted(incident.transmissions, key=_time)],
        "roll_calls": roll_calls_json(incident),
        "alerts": [_alert(alert) for alert in sorted(incident.alerts, key=_time)],
        "maydays": [_plain(mayday) for mayday in incident.maydays],
    }


def board_json(incident: Incident, now: float) -> Json:
    """All that the status board shows. Only `now` changes with the time alone."""
    scene, last = incident.scene, incident.scene.last_roll_call
    marks = [mark for mark in scene.marks.values() if mark.trigger in turning_points.SHOWN]
    resolved = [alert for alert in incident.alerts[-RECENT:] if alert.resolved_at is not None]
    return {
        "now": _plain(float(now)),
        "policy": _plain(incident.policy),
        "people_inside": people_inside(scene),
        "next_par_at": incident.next_par_at,
        "ended_at": _plain(scene.ended_at),
        "summary": incident.summary(),
        "cautions": cautions(scene),
        "ric": scene.ready_rics(),
        "units": [_passport(incident, p) for p in scene.passports.values() if p.on_scene or p.crew],
        "roll_call": last and {**_roll_call(last), "all_accounted": incident.all_accounted},
        "unlisted": scene.unlisted,
        "standby": scene.standby,
        "command": next((passport.name for passport in scene.with_role(Role.COMMAND)), None),
        "strategy": turning_points.strategy(scene),
        "alarm_level": turning_points.alarm_level(scene),
        "benchmarks": [_plain(mark) for mark in sorted(marks, key=lambda mark: mark.at)],
        "officers": _officers(scene),
        "maydays": [
            {**_plain(each), "last_place": each.last_place, "needs_ric": needs_ric(scene, each)}
            for each in scene.standing_maydays
        ],
        "ending": _plain(ending(scene)),
        "alerts": [_alert(alert) for alert in incident.live_alerts],
        "past_alerts": [_alert(alert) for alert in resolved],
        "proposals": [{"id": n, **_plain(proposal)} for n, proposal in scene.proposals.items()],
        "traffic": [_transmission(t) for t in incident.transmissions[-RECENT:]],
        "log": [
            {
                **_plain(deed.acted),
                "undone": deed.undone,
                "undoable": deed.reversal is not None and not deed.reversal.obstacle(),
            }
            for deed in incident.log[-RECENT:]
        ],
    }


def _time(thing: Transmission | Alert) -> float:
    return thing.at


def _transmission(transmission: Transmission) -> Json:
    return {**_plain(transmission), "messages": [message_json(m) for m in transmission.messages]}


def _alert(alert: Alert) -> Json:
    resolved = alert.resolved_at is not None
    return {**_plain(alert), "resolved": resolved, "urgent": alert.kind.urgent}


def roll_calls_json(incident: Incident) -> list[Json]:
    return [_roll_call(roll_call) for roll_call in incident.roll_calls]


def _roll_call(roll_call: RollCall) -> Json:
    shown = ("status", "count", "at", "basis", "why", "clip", "asked_at", "stale", "calls")
    return {
        "number": roll_call.number,
        "opened_at": _plain(roll_call.opened_at),
        "closed_at": _plain(roll_call.closed_at),
        "reason": roll_call.reason,
        "everyone": roll_call.everyone,
        "outstanding": list(roll_call.outstanding),
        "stale": list(roll_call.stale),
        "units": {
            unit: {name: _plain(getattr(entry, name)) for name in shown}
            for unit, entry in roll_call.entries.items()
        },
    }


def _officers(scene: Scene) -> list[Json]:
    """Each person who keeps accountability, with the crews that went in at that post."""
    here = [passport for passport in scene.passports.values() if passport.on_scene]
    inside = [passport for passport in here if passport.place is Place.HAZARD]
    return [
        {
            "unit": passport.name,
            "tag": tag.id,
            "name": tag.member.name,
            "post": tag.post,
            "supervises": tag.supervises,
            "units": [p.name for p in inside if p.entry_point.casefold() == tag.post.casefold()],
        }
        for passport in here
        for tag in passport.tags
        if tag.post
    ]


def _tag(tag: Tag) -> Json:
    shown = ("id", "outside", "missing", "post", "supervises")
    return {**_plain(tag.member), **{name: getattr(tag, name) for name in shown}}


def _passport(incident: Incident, passport: Passport) -> Json:
    name, last = passport.name, incident.scene.last_roll_call
    heard, policy = incident.scene.last_heard.get(name), incident.policy
    limit = {Place.HAZARD: policy.work_minutes, Place.REHAB: policy.rest_minutes}.get(
        passport.place
    )
    status, why = incident.scene.standing(name)
    shown = ("name", "crew", "inside", "assignment", "role", "place", "since", "entry_point")
    also = ("parent", "expected", "radio_failed")
    return {
        **{field: _plain(getattr(passport, field)) for field in (*shown, *also)},
        "tags": [_tag(tag) for tag in passport.tags],
        "status": _plain(status),
        "why": why,
        "stale": incident.scene.is_stale(name),
        "answered_at": _plain(incident.scene.answered.get(name)),
        "deadline": _plain(last.deadline(name)) if last else None,
        "limit_at": _plain(passport.since + limit * 60) if limit else None,
        "last_heard": heard and {"at": _plain(heard.at), "text": heard.text, "clip": heard.clip},
    }


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Enum):
        return value.value
    return round(value, 3) if isinstance(value, float) else value
