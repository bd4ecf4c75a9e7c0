"""Each person's time in the hazard area and in rehab, as the board had them."""

from dataclasses import dataclass, field

from par_voice.incident.terms.events import PassportChanged, Place
from par_voice.review.review import Review


@dataclass
class PersonTime:
    """One name tag, through every passport that held it. Times are in seconds."""

    name: str = ""
    rank: str = ""
    units: list[str] = field(default_factory=list)  # in the order served with
    spells: list[float] = field(default_factory=list)  # the length of each time inside
    rehab: float = 0.0
    still_inside: bool = False
    place: Place = Place.AWAY
    since: float = 0.0

    @property
    def inside(self) -> float:
        return sum(self.spells, 0.0)

    @property
    def longest(self) -> float:
        return max(self.spells, default=0.0)

    def move(self, place: Place, at: float) -> None:
        if place is self.place:
            return
        stay = max(0.0, at - self.since)
        if self.place is Place.HAZARD and stay:
            self.spells.append(stay)
        self.rehab += stay if self.place is Place.REHAB else 0
        self.place, self.since = place, max(at, self.since)


def time_inside(review: Review) -> list[PersonTime]:
    """Everyone who was on scene, crew by crew. The count stops where accountability ended."""
    end = review.ended.at if review.ended else review.length
    times: dict[int, PersonTime] = {}
    passports: dict[str, PassportChanged] = {}
    moves = [move for move in review.each(PassportChanged) if move.at <= end]
    for move, following in zip(moves, [*moves[1:], None], strict=False):
        passports[move.unit] = move
        # A person who changes passports leaves one and joins another in the same moment.
        if following is None or following.at != move.at:
            _take_stock(times, passports, move.at)
    for time in times.values():
        time.still_inside = time.place is Place.HAZARD
        time.move(Place.AWAY, end)
    crews = [*passports]
    return sorted(times.values(), key=lambda time: crews.index(time.units[0]))


def _take_stock(
    times: dict[int, PersonTime], passports: dict[str, PassportChanged], at: float
) -> None:
    places: dict[int, Place] = {}
    for passport in (each for each in passports.values() if each.place is not Place.AWAY):
        for person in passport.people:
            time = times.setdefault(person.tag, PersonTime())
            time.name, time.rank = person.name, person.rank
            time.units += [] if passport.unit in time.units else [passport.unit]
            stays_out = person.outside and passport.place is Place.HAZARD
            places[person.tag] = Place.STAGING if stays_out else passport.place
    for tag, time in times.items():
        time.move(places.get(tag, Place.AWAY), at)


def grouped(times: list[PersonTime]) -> list[list[PersonTime]]:
    """Together, those who served with the same crews for the same times."""
    groups: dict[object, list[PersonTime]] = {}
    for time in times:
        alike = (tuple(time.units), tuple(time.spells), time.rehab, time.still_inside)
        groups.setdefault(alike, []).append(time)
    return [*groups.values()]
