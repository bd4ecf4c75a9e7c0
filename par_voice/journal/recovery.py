"""Carrying on from a record that is damaged, or that today's rules read differently.

A restarted station rebuilds its incident from the entries. Where that does not come to what was
last shown, no alarm may be lost and no crew may gain a tick by it.
"""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from par_voice.incident.incident import Incident
from par_voice.incident.status import Json, board_json
from par_voice.incident.terms.actions import CheckIn
from par_voice.incident.terms.events import Alert, Place
from par_voice.incident.terms.roster import Member
from par_voice.incident.terms.sentence_parts import clock
from par_voice.journal.entries import Did, Entry, Recalled
from par_voice.journal.reader import Record
from par_voice.journal.shown import unpacked

_COMPARED = ("name", "place", "crew", "inside", "status", "stale")


def damage_warnings(record: Record) -> list[str]:
    return [
        f"The journal in {record.folder} is damaged between {clock(start)} and {clock(end)}. "
        "Something that was heard or done then may be missing. The rest was read."
        for start, end in record.damage
    ]


def recovery(record: Record, incident: Incident) -> Iterator[Entry]:
    """The entries that make the rebuilt incident safe to carry on with. There are usually none."""
    unboarded = list(takewhile(lambda row: not row.board, reversed(record.rows)))
    board = next((unpacked(row.board) for row in reversed(record.rows) if row.board), None)
    shown = _on_scene(board) if board else []
    standing = [alert for alert in record.alerts if alert.resolved_at is None]
    lacking = _lacking(standing, incident.live_alerts)
    if board:
        agrees = _outline(shown) == _outline(_on_scene(board_json(incident, incident.now)))
    else:  # format 1 kept only its alerts to compare
        agrees = not _lacking(record.alerts, incident.alerts)
    agrees &= not (lacking or _lacking(incident.live_alerts, standing))
    if agrees and not any(row.damaged for row in unboarded):
        return
    for unit in shown:
        passport = incident.scene.find(unit["name"])
        if passport is None or not passport.on_scene:
            yield Did(incident.now, _check_in(unit, known=passport is not None))
    why = "damage to the journal" if record.damage else "restart under newer rules"
    yield Recalled(incident.now, why, tuple(lacking))


def _lacking(alerts: Iterable[Alert], among: Iterable[Alert]) -> list[Alert]:
    """The alarms that have no like among the others."""
    others = {(round(a.at, 3), a.kind, a.units) for a in among}
    return [a for a in alerts if a.kind.urgent and (round(a.at, 3), a.kind, a.units) not in others]


def _on_scene(board: Json) -> list[Json]:
    return [unit for unit in board["units"] if unit["place"] != Place.AWAY]


def _outline(units: list[Json]) -> list[list[object]]:
    return [[unit[field] for field in _COMPARED] for unit in units]


def _check_in(unit: Json, known: bool) -> CheckIn:
    if known:
        return CheckIn(unit["name"], assignment=unit["assignment"])
    members = tuple(Member(tag["name"], tag["rank"], tag["agency"]) for tag in unit["tags"])
    named = tuple(member for member in members if member.name)
    return CheckIn(unit["name"], unit["crew"] or None, named, assignment=unit["assignment"])
