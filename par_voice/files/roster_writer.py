"""Writes a roster as CSV, with one unit on each row."""

import csv
import io
from pathlib import Path

from par_voice.files.text import write_text
from par_voice.incident.terms.roster import Member, Roster

_HEADER = ("unit", "crew", "outside", "assignment", "role", "aliases", "members", "radios")


def save_roster(roster: Roster, path: Path) -> None:
    """Raises BadInput, and leaves the old file whole, if it cannot be written."""
    write_text(path, roster_csv(roster))


def roster_csv(roster: Roster) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_HEADER)
    for unit in roster.units:
        names = [member_text(member) for member in unit.members]
        if len(names) == 1 and "," in unit.members[0].name:
            names.append("")  # the ; shows that "Okafor, Dana" is one person
        lists = (unit.aliases, names, unit.radios)
        cells = (unit.name, unit.crew, unit.outside or "", unit.assignment, unit.role)
        writer.writerow(_as_text(str(cell)) for cell in (*cells, *map("; ".join, lists)))
    return text.getvalue()


def member_text(member: Member) -> str:
    """`Okafor (Captain, SCO)`."""
    details = ", ".join(filter(None, (member.rank, member.agency)))
    return f"{member.name} ({details})" if details else member.name


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell
