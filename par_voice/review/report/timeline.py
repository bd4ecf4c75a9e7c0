"""The geometry of the report's timeline: a lane for the incident, and one for each unit."""

from dataclasses import dataclass, field

from par_voice.incident.terms.events import AlertKind, PassportChanged, Place, Status, StatusChanged
from par_voice.incident.terms.sentence_parts import clock
from par_voice.review.review import Review

_LEFT, _RIGHT = 150, 985  # the ends of the time axis, in a picture 1000 wide
_STEPS = (5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18000, 36000, 86400)
_LETTER = 6.2  # the width of one in a bar's label
_PLACES = {Place.HAZARD: "Hazard area", Place.REHAB: "Rehab", Place.STAGING: "Outside"}


@dataclass(frozen=True)
class Bar:
    x: float
    width: float
    style: str
    title: str

    @property
    def label(self) -> str:
        """As much of the title as fits."""
        room = int((self.width - 6) / _LETTER)
        if len(self.title) <= room:
            return self.title
        return self.title[: room - 1] + "…" if room > 3 else ""


@dataclass(frozen=True)
class Mark:
    x: float
    symbol: str
    title: str
    at: float


@dataclass
class Lane:
    name: str
    bars: list[Bar] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)


class Timeline:
    def __init__(self, review: Review) -> None:
        self._review = review
        self._end = max(review.last_moment * 1.01, 10)
        step = next((step for step in _STEPS if self._end / step <= 10), self._end / 10)
        self.ticks = [(self.x(n * step), n * step) for n in range(int(self._end / step) + 1)]
        self.bands = self._bands()
        self._whole = Lane("Incident")
        self._units = {move.unit: Lane(move.unit) for move in review.each(PassportChanged)}
        self._units |= {unit["name"]: Lane(unit["name"]) for unit in review.board["units"]}
        self._add_assignments()
        self._add_traffic()
        self._add_answers()
        self._add_alerts()
        self.lanes = [self._whole, *(u for u in self._units.values() if u.bars or u.marks)]
        for lane in self.lanes:
            lane.marks.sort(key=_layer)

    def x(self, at: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * min(at, self._end) / self._end, 1)

    def _bar(self, start: float, end: float, style: str, title: str) -> Bar:
        return Bar(self.x(start), round(max(self.x(end) - self.x(start), 2), 1), style, title)

    def _mark(self, unit: str | None, at: float, symbol: str, title: str) -> None:
        lane = self._units.get(unit or "", self._whole)
        lane.marks.append(Mark(self.x(at), symbol, f"{clock(at)} {title}", at))

    def _bands(self) -> list[Bar]:
        review, last = self._review, self._review.last_moment
        bands = [
            self._bar(call.opened_at, call.closed_at or last, "roll-call", f"PAR {call.number}")
            for call in review.roll_calls
        ]
        bands += [self._bar(gap.start, gap.end, "gap", "No sound") for gap in review.gaps]
        if last > review.length:
            bands.append(self._bar(review.length, self._end, "gap", "After the end"))
        return bands

    def _add_assignments(self) -> None:
        review = self._review
        stays: dict[str, PassportChanged] = {}
        for move in review.each(PassportChanged):
            stay = stays.setdefault(move.unit, move)
            if (move.place, move.assignment) != (stay.place, stay.assignment):
                self._add_stay(stay, move.at)
                stays[move.unit] = move
        for stay in stays.values():
            self._add_stay(stay, review.length)

    def _add_stay(self, stay: PassportChanged, until: float) -> None:
        if stay.place is not Place.AWAY and until > stay.at:
            title = _PLACES[stay.place]
            if stay.assignment and stay.place is not Place.REHAB:
                inside = stay.place is Place.HAZARD
                title = stay.assignment if inside else f"{title} ({stay.assignment})"
            self._units[stay.unit].bars.append(self._bar(stay.at, until, stay.place, title))

    def _add_traffic(self) -> None:
        review = self._review
        for unit, each in [*((None, each) for each in review.traffic), *review.spoke]:
            self._mark(unit, each.at, "heard", each.text)

    def _add_answers(self) -> None:
        for event in self._review.each(StatusChanged):
            # A unit that is missing gets its mark from the alert.
            if event.status in (Status.ACCOUNTED, Status.UNCONFIRMED):
                symbol = "stale" if event.stale else event.status
                self._mark(event.unit, event.at, symbol, f"{event.unit} {symbol}")

    def _add_alerts(self) -> None:
        for alert in self._review.alerts:
            if alert.kind not in (AlertKind.CHECK, AlertKind.DEAF):
                for unit in alert.units or [None]:
                    self._mark(unit, alert.at, alert.kind, alert.reason)


def _layer(mark: Mark) -> tuple[bool, bool, float]:
    """Where marks overlap, an alarm is drawn on top, and after that the later news."""
    alarm = any(kind.urgent and kind == mark.symbol for kind in AlertKind)
    return alarm, mark.symbol != "heard", mark.at
