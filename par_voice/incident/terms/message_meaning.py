"""What the assistant made of a message, worded once for `hear`, the board, the report and CSV."""

from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.sentence_parts import listed

# Any other kind goes by its own name.
_TITLES = {
    Kind.PAR_REQUEST: "PAR request",
    Kind.PAR_REPORT: "PAR report",
    Kind.PAR_NEGATIVE: "No PAR",
    Kind.ALL_ACCOUNTED: "All said to have PAR",
    Kind.AFFIRMATION: "Yes",
    Kind.DENIAL: "No",
    Kind.DISTRESS: "Call for help",
    Kind.MAYDAY_OVER: "Mayday said to be over",
    Kind.EVACUATION: "Abandon order",
}


def meaning(message: Message) -> str:
    """For example, `PAR report: Engine 7, count 3` or `Mayday: Engine 5 (best guess)`."""
    title = _TITLES.get(message.kind) or message.kind.replace("_", " ").capitalize()
    if message.readback:
        title += " read back"
    subject = (
        message.trigger and message.trigger.replace("_", " "),
        message.unit,
        message.stranger and f"{message.stranger} (not on the roster)",
        message.member,
        message.everyone and "all units",
        message.area,
        message.role,
        message.count is not None and f"count {message.count}",
    )
    about = ", ".join(part for part in subject if part)
    caveat = _caveat(message)
    return title + (f": {about}" if about else "") + (f" ({caveat})" if caveat else "")


def _caveat(message: Message) -> str:
    caveats = (
        "faint" if message.faint else "" if message.sure else "best guess",
        message.doubt,
        message.alike and f"sounds like {listed(message.alike)}",
        message.either and f"or {listed(message.either, 'or')}",
    )
    return "; ".join(caveat for caveat in caveats if caveat)
