"""A small incident to drive by hand, so that a test reads as a list of what was said."""

from dataclasses import replace

from par_voice.incident.incident import Incident
from par_voice.incident.status import board_json
from par_voice.incident.terms.messages import Kind, Message, Transmission, Trigger
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Member, Role, Roster, Unit

CHIEF, E3, E5, L8, RIC = "Chief 6", "Engine 3", "Engine 5", "Ladder 8", "Rescue 2"
E3_PEOPLE = (
    Member("Okafor", "Captain"),
    Member("Lindqvist", "Engineer"),
    Member("Reyes", "Firefighter"),
    Member("Tran", "Firefighter"),
)
UNITS = (
    Unit(CHIEF, 1, role=Role.COMMAND, radios=("600",)),
    Unit(E3, 4, 1, "Attack", members=E3_PEOPLE, radios=("301", "302")),
    Unit(E5, 3, 0, "Attack", radios=("501",)),
    Unit(L8, 4, 0, "Vent"),
    Unit(RIC, 2, role=Role.RIC),
)
CREWS = {E3, E5, L8, RIC}


def says(kind):
    return lambda unit=None, count=None, **more: Message(kind, unit, count=count, **more)


par, no_par, ask = says(Kind.PAR_REPORT), says(Kind.PAR_NEGATIVE), says(Kind.PAR_REQUEST)
call, traffic, retract = says(Kind.CALL), says(Kind.TRAFFIC), says(Kind.RETRACTION)
mayday, distress, benchmark = says(Kind.MAYDAY), says(Kind.DISTRESS), says(Kind.BENCHMARK)
arrives, assigned, released = says(Kind.ARRIVAL), says(Kind.ASSIGNMENT), says(Kind.RELEASE)
ASK_ALL = ask(everyone=True)
COLLAPSE, GO_AHEAD = benchmark(trigger=Trigger.COLLAPSE), Message(Kind.GO_AHEAD)
OKAFOR, LINDQVIST, REYES, TRAN = 2, 3, 4, 5  # Engine 3's tags


def hail(unit):
    return traffic(unit, speaker=unit, bare=True)


def faintly(message):
    return replace(message, sure=False, faint=True)


class Fireground(Incident):
    def __init__(self, units=UNITS, on_scene=True, standby=False, **policy):
        super().__init__(Roster(tuple(units)), Policy(**policy), on_scene, standby)

    def say(self, at, *messages, text="", **more):
        return self.hear(Transmission(at, text or f"words at {at}", messages, **more))

    def all_answer(self, at, but=()):
        for unit in self.roll_call.outstanding:
            if unit not in but:
                self.say(at, par(unit, self.passports[unit].crew))

    def status(self, unit):
        return self.roll_calls[-1].entries[unit].status

    @property
    def board(self):
        return board_json(self, self.now)

    def card(self, unit):
        return next(each for each in self.board["units"] if each["name"] == unit)

    def shown(self, unit):
        """The status that the board shows."""
        card = self.card(unit)
        return "stale" if card["stale"] and card["status"] == "accounted" else card["status"]

    @property
    def urgent(self):
        return [(a.at, a.kind, set(a.units)) for a in self.alerts if a.kind.urgent]

    @property
    def accounted(self):
        return {unit for unit in self.roll_calls[-1].entries if self.status(unit) == "accounted"}

    def raised(self, kind):
        return [(alert.at, set(alert.units)) for alert in self.alerts if alert.kind == kind]

    def standing(self, kind):
        return [alert for alert in self.live_alerts if alert.kind == kind]


def in_roll_call(units=UNITS, **policy):
    """All units are asked at 10 s."""
    ground = Fireground(units, **policy)
    ground.say(10, ASK_ALL)
    return ground
