"""What a person gives to start an incident, or to add to one."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from par_voice.errors import BadInput
from par_voice.incident.incident import Incident
from par_voice.incident.passports.unit_changes import tidy
from par_voice.incident.terms.actions import Action, CheckIn, SetRole, TransferCommand
from par_voice.incident.terms.roster import Role

LONGEST_TITLE = 120
FURTHEST_BACK = 3600  # seconds


@dataclass(frozen=True)
class Dispatch:
    name: Annotated[str, Field(max_length=LONGEST_TITLE)] = ""
    units: tuple[str, ...] = ()
    command: str | None = None
    ric: str | None = None
    set_back: Annotated[float, Field(ge=0, le=FURTHEST_BACK)] = 0  # seconds

    @property
    def title(self) -> str:
        return tidy(self.name, LONGEST_TITLE)

    def actions(self, incident: Incident) -> list[Action]:
        def listed(call_sign: str) -> str:
            if passport := incident.scene.find(call_sign):
                return passport.name
            raise BadInput(
                f"{tidy(call_sign)} is not on the riding list. Start without it, and check it in."
            )

        command, ric = (name and listed(name) for name in (self.command, self.ric))
        if command and command == ric:
            raise BadInput(f"{command} cannot be both Command and the {incident.policy.team}.")
        units = dict.fromkeys([*map(listed, self.units), *filter(None, (command, ric))])
        passports = incident.passports
        # These two stand outside, whatever job the riding list gives them.
        posts = {unit: "Staging" for unit in (command, ric) if unit and passports[unit].assignment}
        actions: list[Action] = [
            CheckIn(unit, assignment=posts.get(unit, ""))
            for unit in units
            if not passports[unit].on_scene
        ]
        if command and passports[command].role is not Role.COMMAND:
            actions.append(TransferCommand(command))
        if ric and passports[ric].role is not Role.RIC:
            actions.append(SetRole(ric, Role.RIC))
        return actions
