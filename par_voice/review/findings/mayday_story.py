"""Each mayday from start to finish: what was learnt, what was done, and when."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

from par_voice.incident.alarms.mayday_record import Fact, Facts, Mayday
from par_voice.incident.terms.events import MaydayChanged
from par_voice.review.findings.grades import span
from par_voice.review.review import Review

_SOURCES = {"heard": "heard", "entered": "entered by hand", "board": "from the board"}


@dataclass(frozen=True)
class Turn:
    at: float
    what: str
    detail: str = ""
    clip: int | None = None


@dataclass(frozen=True)
class Story:
    mayday: Mayday  # as it was left
    turns: list[Turn]

    @property
    def lunar(self) -> dict[str, Fact | None]:
        return _lunar(self.mayday.lunar)


def stories(review: Review) -> list[Story]:
    changes: dict[tuple[int, float], list[MaydayChanged]] = {}
    for change in review.each(MaydayChanged):
        changes.setdefault((change.mayday.id, change.mayday.at), []).append(change)
    return [_story(each, review.setup.policy.team) for each in changes.values()]


def _story(changes: list[MaydayChanged], team: str) -> Story:
    """What was done is read from the last record, so that a step that was undone is not in it."""
    last = changes[-1].mayday
    first = Turn(last.at, "Called", f"“{last.words}”", last.clip)
    turns = [
        first if last.words or last.clip else Turn(last.at, "Raised on the board"),
        *_learnt(changes),
        *(Turn(s.done_at, "Step done", s.text) for s in last.steps if s.done_at is not None),
        *_rescues(last, team),
    ]
    if last.found_at is not None:
        turns.append(Turn(last.found_at, "Found"))
    if last.cleared_at is not None:
        turns.append(Turn(last.cleared_at, "Cleared", last.outcome))
    return Story(last, sorted(turns, key=lambda turn: turn.at))


def _learnt(changes: list[MaydayChanged]) -> Iterator[Turn]:
    """One turn for each moment at which any part of LUNAR changed."""
    known: dict[str, str] = {}
    news: dict[tuple[float, str, int | None], list[str]] = {}
    for change in changes:
        for name, fact in _lunar(change.mayday.lunar).items():
            if fact and known.get(name) != fact.text:
                known[name] = fact.text
                news.setdefault((change.at, fact.source, fact.clip), []).append(
                    f"{name}: {fact.text}"
                )
    for (at, source, clip), facts in news.items():
        yield Turn(at, _SOURCES[source].capitalize(), " · ".join(facts), clip)


def _rescues(mayday: Mayday, team: str) -> Iterator[Turn]:
    for ric in mayday.rics:
        yield Turn(ric.in_at, f"{team} in", f"{ric.unit} to {ric.area}" if ric.area else ric.unit)
        if ric.out_at is not None:
            yield Turn(
                ric.out_at, f"{team} out", f"{ric.unit}, after {span(ric.out_at - ric.in_at)}"
            )


def _lunar(facts: Facts) -> dict[str, Fact | None]:
    return {field.name.capitalize(): getattr(facts, field.name) for field in fields(facts)}
