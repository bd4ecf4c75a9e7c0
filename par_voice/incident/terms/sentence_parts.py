"""Small pieces of the sentences that people read."""

from collections.abc import Sequence

from par_voice.incident.terms.events import Crew


def clock(seconds: float) -> str:
    """`M:SS`, or `H:MM:SS` from an hour on."""
    minutes, second = divmod(max(int(seconds), 0), 60)
    hour, minute = divmod(minutes, 60)
    return f"{hour}:{minute:02}:{second:02}" if hour else f"{minute}:{second:02}"


def listed(names: Sequence[str], joint: str = "and") -> str:
    """`A`, `A and B`, `A, B and C`."""
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else "".join(names)


def people(count: int) -> str:
    return "1 person" if count == 1 else f"{count} people"


def briefing(crew: Crew) -> str:
    strength = people(crew.people) if crew.people else "crew size unknown"
    names = f" ({', '.join(crew.names)})" if crew.names else ""
    where = f"last assigned to {crew.assignment}" if crew.assignment else "no assignment"
    way_in = f", went in by {crew.entry_point}" if crew.entry_point else ""
    heard = "not heard yet"
    if crew.last_heard_at is not None:
        heard = f"last heard at {clock(crew.last_heard_at)}"
    return f"{crew.unit}: {strength}{names}, {where}{way_in}, {heard}."
