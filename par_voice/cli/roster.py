"""`par-voice roster`: how a riding list was read."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from par_voice.cli.console import plain, tell, warn
from par_voice.cli.options import JsonOption
from par_voice.files.roster import RidingList, read_riding_list
from par_voice.files.roster_writer import member_text
from par_voice.incident.terms.roster import Unit


def roster(
    file: Annotated[Path, typer.Argument(help="The riding list: CSV or xlsx.")],
    as_json: JsonOption = False,
) -> None:
    """Show how a roster is read: each unit's crew, and anything that is in doubt.

    Examples:

    par-voice roster roster.csv

    par-voice roster today.xlsx --json
    """
    reading = read_riding_list(file)
    units = reading.roster.units
    if as_json:
        found = {"units": list(map(_fields, units)), "doubts": reading.doubts}
        print(json.dumps(found | {"notes": reading.notes}))
        return
    Console().print(_table(units))
    _show_remarks(reading)
    total = f"Units: {len(units)}. People: {sum(unit.crew for unit in units)}."
    if reading.doubts:
        tell(f"{total} Settle each doubt above before you rely on these crews.", "bold")
    else:
        tell(f"{total} Nothing is in doubt.")


def load_riding_list(path: Path) -> RidingList:
    """Read a command's roster, and show its notes and doubts on standard error."""
    reading = read_riding_list(path)
    _show_remarks(reading)
    return reading


def _show_remarks(reading: RidingList) -> None:
    for note in reading.notes:
        tell(f"Note: {plain(note)}")
    for doubt in reading.doubts:
        warn(doubt)


def _fields(unit: Unit) -> dict[str, object]:
    fields = asdict(unit)
    return {"unit": fields.pop("name"), **fields}


def _table(units: tuple[Unit, ...]) -> Table:
    columns = {
        "Unit": [unit.name for unit in units],
        "Crew": [str(unit.crew) for unit in units],
        "Outside": [str(unit.outside or "") for unit in units],
        "Assignment": [unit.assignment for unit in units],
        "Role": [unit.role.value for unit in units],
        "Members": ["; ".join(map(member_text, unit.members)) for unit in units],
        "Aliases": ["; ".join(unit.aliases) for unit in units],
        "Radios": ["; ".join(unit.radios) for unit in units],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in filled:
        table.add_column(heading, overflow="fold", no_wrap=heading in ("Unit", "Crew"))
    for row in zip(*filled.values(), strict=True):
        table.add_row(*(Text(plain(cell)) for cell in row))
    return table
