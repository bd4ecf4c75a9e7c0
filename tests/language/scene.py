"""A roster with every kind of call sign, and a short form in which to compare messages."""

from par_voice.incident.terms.roster import Member, Role, Roster, Unit

ROSTER = Roster(
    (
        Unit("Battalion 3", 1, role=Role.COMMAND),
        Unit("Engine 5", 4, 1, "Division 2", members=(Member("Ortiz"), Member("Ann Keller"))),
        Unit("E8", 3, assignment="Division 2"),
        Unit("Ladder 6", 4, assignment="Roof", aliases=("Truck 6",)),
        Unit("Ladder 6 B", 2, assignment="Roof"),
        Unit("Engine 4721", 4, assignment="West Sector"),
        Unit("907", 3, assignment="Division Charlie"),
        Unit("Avon Engine 9", 3, assignment="Interior"),
        Unit("Quint 17", 4),
        Unit("Quint 70", 4),
        Unit("95X", 2),
        Unit("Rescue 2", 4, role=Role.RIC),
    )
)


def brief(message):
    """`report Engine 5 =3` is sure. One in doubt ends in `?`, or in `!` if its count is firm."""
    parts = (
        message.trigger or message.kind.removeprefix("par_"),
        message.unit,
        message.stranger and f"<{message.stranger}>",
        message.area and f"@{message.area}",
        message.everyone and "all",
        message.count is not None and f"={message.count}",
        message.outside and f"+{message.outside}",
        message.named and f"only {'&'.join(message.named)}",
        message.excepted and f"not {'&'.join(message.excepted)}",
        message.either and f"or {'&'.join(message.either)}",
        message.role and f"as {message.role}",
        message.alike and f"~{'&'.join(message.alike)}",
        not message.sure and ("!" if message.firm else "?"),
    )
    return " ".join(part for part in parts if part)
