"""The station's own copy of the riding list, and the changes that the board makes to it."""

import hashlib
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from par_voice.files.riding_list.checks import LARGEST_CREW
from par_voice.files.roster import MOST_UNITS, RidingList
from par_voice.incident.incident import Incident
from par_voice.incident.passports.passport import Passport, Tag
from par_voice.incident.passports.unit_changes import tidy
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Action, Refused
from par_voice.incident.terms.roster import Member, Roster, Unit


@dataclass(frozen=True)
class Crews:
    roster: Roster = field(default_factory=Roster)
    doubts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    name: str = ""  # of the file that it was read from
    path: Path | None = None  # that file, if it is on this computer
    digest: str = ""  # of the file as it was then. Changes made on the board last until it differs

    @classmethod
    def of(cls, reading: RidingList, name: str) -> "Crews":
        return cls(reading.roster, reading.doubts, reading.notes, name)

    def json(self) -> dict[str, Any]:
        units = [
            {
                "unit": passport.name,
                "role": passport.role,
                "assignment": passport.assignment,
                "aliases": passport.aliases,
                "people": [{**asdict(tag.member), "outside": tag.outside} for tag in passport.tags],
            }
            for passport in Incident(self.roster, on_scene=False).passports.values()
        ]
        return {"name": self.name, "units": units, "doubts": self.doubts, "notes": self.notes}


def digest(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


@dataclass(frozen=True)
class Change:
    """`swap` gives `who`'s seat to `person`. With `other_unit`, those two change places."""

    change: Literal["add", "rename", "swap", "remove"]
    unit: str
    who: Member | None = None  # an empty name is a seat that has none
    person: Member | None = None
    other_unit: str | None = None

    def actions(self, incident: Incident) -> list[Action]:
        """People are found by name, since an incident may have moved them to other passports."""
        if self.change == "add":
            return [actions.AddPerson(self.unit, **asdict(self._person))]
        if self.who is None:
            raise Refused("Say who is to be changed.")
        unit, tag = _seat(incident, self.unit, self.who)
        if self.change == "remove":
            return [actions.RemovePerson(unit, tag.id)]
        if self.change == "rename":
            return [actions.RenamePerson(unit, tag.id, **asdict(self._person))]
        swaps: list[Action] = [actions.SwapPerson(unit, tag.id, **asdict(self._person))]
        if self.other_unit is not None:
            other, theirs = _seat(incident, self.other_unit, self._person)
            swaps.append(actions.SwapPerson(other, theirs.id, **asdict(self.who)))
        return swaps

    def made_to(self, roster: Roster) -> Roster:
        """By an incident's rules. A unit comes with its first person, and goes with its last."""
        draft = Incident(roster, on_scene=False)
        passport = draft.scene.find(tidy(self.unit))
        if passport is None and self.change == "add":
            return self._with_new_unit(roster)
        if passport is None or passport.name != self.unit:
            known = f"It is on the list as {passport.name}." if passport else "It is not listed."
            raise Refused(f"{tidy(self.unit)}: {known}")
        if self.change == "add" and passport.crew >= LARGEST_CREW:
            raise Refused(f"A crew is at most {LARGEST_CREW} people.")
        steps = self.actions(draft)
        if self.change == "remove" and passport.crew == 1:
            return Roster(tuple(unit for unit in roster.units if unit.name != self.unit))
        for action in steps:
            draft.act(action, 0)
        return draft.roster

    @property
    def _person(self) -> Member:
        if self.person is None or not tidy(self.person.name):
            raise Refused("Give the person's name.")
        return Member(*map(tidy, asdict(self.person).values()))

    def _with_new_unit(self, roster: Roster) -> Roster:
        if not any(map(str.isalnum, self.unit)):
            raise Refused("Give the unit's call sign.")
        if len(roster.units) >= MOST_UNITS:
            raise Refused(f"A riding list holds at most {MOST_UNITS} units.")
        unit = Unit(tidy(self.unit), 1, members=(self._person,))
        return replace(roster, units=(*roster.units, unit))


def _seat(incident: Incident, unit: str, who: Member) -> tuple[str, Tag]:
    def seats(passport: Passport) -> list[tuple[str, Tag]]:
        """Of nameless seats, the last one that goes inside is taken first."""
        tags = [tag for tag in reversed(passport.tags) if tag.member == who]
        return [(passport.name, tag) for tag in sorted(tags, key=lambda tag: tag.outside)]

    own = seats(incident.passports[unit]) if unit in incident.passports else []
    anywhere = [seat for passport in incident.passports.values() for seat in seats(passport)]
    if own or (who.name and len(anywhere) == 1):
        return (own or anywhere)[0]
    raise NotThere(f"{tidy(who.name) or 'That seat'} is no longer on {tidy(unit)}. Look again.")


class NotThere(Refused):
    pass
