"""Changes the riding list, and an open incident with it. If that refuses, neither changes."""

from contextlib import suppress
from dataclasses import replace

from par_voice.incident.terms.actions import Relist
from par_voice.live.station.open_incident import Duty
from par_voice.shift.riding_list import Change, Crews, NotThere
from par_voice.shift.shift import Shift
from par_voice.shift.standby import Standby


def load(shift: Shift, crews: Crews) -> None:
    """Crews that have been on scene keep the passports that they have."""

    def do(duty: Duty) -> None:
        if isinstance(duty, Standby):
            duty.follow(crews.roster)
        else:
            duty.do_all([Relist(crews.roster.units)])
        shift.home.crews.set(crews)

    shift.carry_out(do)


def make(shift: Shift, change: Change) -> None:
    def do(duty: Duty) -> None:
        crews, passports = shift.home.crews.value, duty.incident.passports
        roster = change.made_to(crews.roster)
        if isinstance(duty, Standby):
            duty.follow(roster)
        else:
            before, after = ({unit.name for unit in each.units} for each in (crews.roster, roster))
            on_scene = change.unit in passports and passports[change.unit].on_scene
            if before != after and not on_scene:
                duty.do_all([Relist(roster.units)])
            else:
                with suppress(NotThere):  # the passport itself has been changed already
                    duty.do_all(change.actions(duty.incident))
        shift.home.crews.set(replace(crews, roster=roster))

    shift.carry_out(do)


def settle_doubts(shift: Shift) -> None:
    crews = shift.home.crews
    shift.carry_out(lambda duty: crews.set(replace(crews.value, doubts=())))
