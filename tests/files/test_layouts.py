"""No riding list is misread in silence."""

import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from par_voice.errors import BadInput
from par_voice.files.roster import parse_riding_list
from par_voice.incident.terms.roster import Member

LAYOUTS = re.findall(
    r"^== (.*)\n((?:(?!== ).*\n)*)",
    Path(__file__).with_name("layouts.txt").read_text("utf-8"),
    re.MULTILINE,
)
PEOPLE = [["Unit", "Name"], ["E1", "Ames"], ["E1", "Bell"], ["E1", "Cole"]]


def read(content):
    if isinstance(content, openpyxl.Workbook):
        content.save(saved := io.BytesIO())
        content = saved.getvalue()
    return parse_riding_list(content.encode() if isinstance(content, str) else content, "list")


def crews(reading):
    return ", ".join(f"{unit.name}={unit.crew}" for unit in reading.roster.units)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def check(reading, expected, doubt=""):
    assert doubt in " ".join(reading.doubts)
    assert bool(reading.doubts) == bool(doubt), reading.doubts
    assert crews(reading) == (expected or crews(reading))


@pytest.mark.parametrize(("title", "text"), LAYOUTS, ids=[t.split(" |")[0] for t, _ in LAYOUTS])
def test_a_layout_is_read_right_or_doubted(title, text):
    check(read(text), *map(str.strip, title.split("|")[1:]))


def with_third_seat(text):
    return read(f"Unit,Name\nE1,Ames\nE1,Bell\nE1,{text}")


def test_an_empty_seat_is_not_counted():
    for text in (
        *("-- VACANT --", "(open)", "Open Shift", "Vacant FF 2", "TBA", "Unassigned", "Empty"),
        *("No One", "Not Filled", "***", "N/A", "0", "Firefighter - Vacant", "Vacant (FF)"),
    ):
        check(with_third_seat(text), "E1=2")


def test_what_may_not_be_a_person_is_doubted():
    for text in (
        *("Needs Coverage", "OT", "Hireback", "???", "XXXX", "Firefighter", "Overtime Needed"),
        *("Vacant - Cole covering", "Cole?", "Cole*", "Float", "see notes", "Cole (SL)", "2"),
        *("Ride Along", "Cole for Dunn", "#REF!", "Cole 0700-1900", "Engine 2", "Cole or Dunn"),
    ):
        assert with_third_seat(text).doubts, text


def test_a_stated_crew_settles_a_doubt_about_names():
    check(read("Unit,Crew,Members\nE1,2,Ames; Billie Holiday (B2)"), "E1=2")


def test_seats_give_ranks_and_the_officer_comes_first():
    [unit] = read("Unit,Driver,Captain,FF 1,Nozzle\nE1,Ames,Bell,Cole,Dunn").roster.units
    assert unit.members == (
        Member("Bell", "Captain"),
        Member("Ames", "Engineer"),
        Member("Cole", "Firefighter"),
        Member("Dunn", "Nozzle"),
    )


def test_what_is_left_off_is_noted():
    reading = read("Unit,Name,Status\nE1,Ames,\nE1,Bell,\nE1,Cole,Sick\nE2,Vacant,")
    assert reading.notes == (
        'list, row 4: "Cole" is left off ("Status: Sick").',
        'list, row 5: "E2" is unstaffed, and is left off.',
    )


@settings(max_examples=60)
@given(
    st.lists(st.integers(2, 4), min_size=1, max_size=3),
    st.sampled_from(["seats", "people", "list", "across"]),
    st.tuples(st.integers(0, 9), st.integers(0, 9)),
)
def test_a_name_added_in_any_cell_is_counted_or_doubted(sizes, layout, where):
    names = (f"{letter}ertz" for letter in "BCDFGHJKLMNP")
    units = {f"E{n}": [next(names) for _ in range(size)] for n, size in enumerate(sizes, 1)}
    seats = [["Unit", "Officer", "Driver", "FF", "FF"]]
    seats += [[unit, *people, "", ""][:5] for unit, people in units.items()]
    grid = {
        "seats": seats,
        "across": list(zip(*seats, strict=True)),
        "people": [["Unit", "Name"], *([u, p] for u, people in units.items() for p in people)],
        "list": [["Unit", "Members"], *([u, ";".join(people)] for u, people in units.items())],
    }[layout]
    grid = [[*row, ""] for row in (*grid, [""] * len(grid[0]))]
    check(
        read("\n".join(map(",".join, grid))), ", ".join(f"{u}={len(p)}" for u, p in units.items())
    )
    gaps = [(row, at) for row in grid[1:] for at, cell in enumerate(row) if not cell]
    row, at = gaps[(where[0] * 10 + where[1]) % len(gaps)]
    row[at] = "Zane"
    try:
        reading = read("\n".join(map(",".join, grid)))
    except BadInput:
        return
    assert reading.doubts or sum(unit.crew for unit in reading.roster.units) == sum(sizes) + 1


def test_hidden_rows_are_left_off_and_doubted_unless_a_filter_hid_them():
    book = workbook(Today=PEOPLE)
    book.active.row_dimensions[4].hidden = True
    check(read(book), "E1=2", "hidden rows were left off")
    book.active.auto_filter.ref = "A1:B4"
    check(reading := read(book), "E1=2")
    assert "the filter hides" in reading.notes[0]


def test_a_hidden_column_of_people_is_doubted():
    book = workbook(Today=[["Unit", "Officer", "Driver"], ["E1", "Ames", "Bell"]])
    book.active.column_dimensions["C"].hidden = True
    check(read(book), "E1=2", '"Driver" is hidden')


def test_a_name_that_is_struck_out_is_left_off_and_doubted():
    book = workbook(Today=PEOPLE)
    book.active["B4"].font = Font(strike=True)
    check(read(book), "E1=2", '"Cole" is struck out')
    book = workbook(Today=[["Unit", "Members"], ["E1"]])
    book.active["B2"] = CellRichText("Ames; Bell; ", TextBlock(InlineFont(strike=True), "Cole"))
    check(read(book), "E1=2", '"Cole" is struck out')


def test_a_comment_and_a_formula_with_no_result_are_doubted():
    book = workbook(Today=[*PEOPLE, ["E1", "=Pool!A1"]])
    check(read(book), "E1=4", "no stored result")
    book = workbook(Today=PEOPLE)
    book.active["B4"].comment = Comment("went home sick", "")
    check(read(book), "E1=3", "went home sick")


def test_no_sheet_is_dropped():
    second = [["Apparatus", "Staffing"], ["L2", 4]]
    check(read(workbook(North=PEOPLE, South=second)), "E1=3, L2=4")
    check(read(workbook(Today=PEOPLE, Tomorrow=second)), "", "Hide it if it is not on duty")
    check(read(workbook(North=PEOPLE, South=[["L2", 4], ["L3", 4]])), "E1=3", "has no header")
    check(read(workbook(North=PEOPLE, South=[["L2", 4]])), "E1=3", "outside the table")
    book = workbook(North=PEOPLE, South=second)
    book["South"].sheet_state = "hidden"
    assert read(book).notes == ('list: hidden sheets are not read: "South".',)


def test_far_off_formats_and_merges_cost_nothing():
    book = workbook(**{f"Sheet{n}": [] for n in range(30)}, Today=PEOPLE)
    for sheet in book:
        sheet["XFD1048576"].font = Font(bold=True)
    book.save(saved := io.BytesIO())
    merged = b'</sheetData><mergeCells><mergeCell ref="D9:XFD1048576"/></mergeCells>'
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", merged))
    check(read(changed.getvalue()), "E1=3")
    book["Today"]["XFD2"] = "Dunn"
    with pytest.raises(BadInput, match="over 200 columns"):
        read(book)
