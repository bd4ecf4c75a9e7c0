"""An xlsx workbook as its keeper sees it: without what is hidden or struck out."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, fromstring

import openpyxl
from openpyxl.cell.rich_text import CellRichText
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from par_voice.errors import BadInput
from par_voice.files.riding_list.duty import bears_on_staffing
from par_voice.files.riding_list.headings import PEOPLE, Kind, kind_of
from par_voice.files.riding_list.places import Place
from par_voice.files.riding_list.sheets import MOST_COLUMNS, Line, filled_lines
from par_voice.files.text import quoted

_MOST_UNPACKED_BYTES = 50_000_000
_MOST_STORED_CELLS = 300_000  # empty ones too, which a format alone is enough to store
_TOO_LARGE = "it is too large for a roster. Save the roster's sheet as CSV."
_SIDE_NOTES = re.compile(r"xl/(comments[^/]*|comments/[^/]*|drawings/drawing[^/]*)\.xml")


def read_workbook(data: bytes, file: Place) -> list[list[Line]]:
    """The rows of each visible sheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise file.fault(_TOO_LARGE)
            _check_side_notes(archive, file)
            return _Workbook(data, file).sheets()
    except BadInput:
        raise
    except Exception:  # openpyxl has no one error for a damaged file
        raise BadInput(
            f"{file} is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV."
        ) from None


def _check_side_notes(archive: zipfile.ZipFile, file: Place) -> None:
    """Comments and text boxes."""
    for name in filter(_SIDE_NOTES.fullmatch, archive.namelist()):
        for part in fromstring(archive.read(name)).iter():
            if part.tag.endswith(("}comment", "}txBody")):
                text = " ".join(part.itertext())
                if bears_on_staffing(text):
                    file.doubt(f"the comment {quoted(text)} was not acted on. Check the crews.")


class _Parser(WorkSheetParser):
    """Gives only the cells that are stored, however far apart they lie."""

    def parse_cell(self, element: Element) -> Any:
        cell = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        # A program that writes a formula may store no result, and the cell then looks empty.
        if formula is not None and cell["value"] is None and element.get("t") != "str":
            cell["value"] = f"={formula.text or ''}"
        return cell


class _Workbook:
    def __init__(self, data: bytes, file: Place) -> None:
        self._book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, rich_text=True)
        self._file = file
        self._stored = 0

    def sheets(self) -> list[list[Line]]:
        sheets = self._book.worksheets
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        if hidden := [quoted(sheet.title) for sheet in sheets if sheet not in visible]:
            self._file.note(f"hidden sheets are not read: {', '.join(hidden)}.")
        return [
            self._lines(sheet, replace(self._file, sheet=sheet.title if visible[1:] else ""))
            for sheet in visible
        ]

    def _lines(self, sheet: Any, place: Place) -> list[Line]:
        book = self._book
        with sheet._get_source() as source:
            parser: Any = _Parser(
                source,
                sheet._shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                rich_text=True,
            )
            lines = filled_lines(self._rows(parser, place), place)
        for columns in filter(_is_hidden, parser.column_dimensions.values()):
            for line in lines:
                for cell in line.cells[int(columns["min"]) - 1 : int(columns["max"])]:
                    if kind_of(cell) in {*PEOPLE, Kind.UNIT}:
                        place.doubt(
                            f"the column {quoted(cell)} is hidden, but was read. "
                            "Show it, or delete it."
                        )
        return _without_hidden_rows(lines, parser)

    def _rows(self, parser: Any, place: Place) -> Iterator[tuple[int, list[str]]]:
        for number, stored in parser.parse():
            self._stored += len(stored) or 1
            if self._stored > _MOST_STORED_CELLS:
                raise self._file.fault(_TOO_LARGE)
            texts = {
                min(cell["column"] - 1, MOST_COLUMNS): self._text(cell, replace(place, row=number))
                for cell in stored
                if cell["value"] is not None
            }
            yield number, [texts.get(column, "") for column in range(max(texts, default=-1) + 1)]

    def _text(self, cell: dict[str, Any], place: Place) -> str:
        book, value = self._book, cell["value"]
        cell_font = book._fonts[book._cell_styles[cell["style_id"]].fontId]
        kept = ""
        for run in value if isinstance(value, CellRichText) else [value]:
            if getattr(run, "font", cell_font).strike and str(run).strip():
                place.doubt(
                    f"{quoted(run)} is struck out, and was not read. Delete it, or restore it."
                )
            else:
                kept += str(run)
        return kept


def _without_hidden_rows(lines: list[Line], parser: Any) -> list[Line]:
    hidden = {int(row) for row, form in parser.row_dimensions.items() if _is_hidden(form)}
    if unseen := [line for line in lines if line.place.row in hidden]:
        rows = f"{len(unseen)} in all, starting with {quoted(', '.join(unseen[0].filled))}"
        if hasattr(parser, "auto_filter"):
            unseen[0].place.note(f"the rows that the filter hides were left off ({rows}).")
        else:
            unseen[0].place.doubt(f"hidden rows were left off ({rows}). Show them, or delete them.")
    return [line for line in lines if line.place.row not in hidden]


def _is_hidden(form: dict[str, str]) -> bool:
    return form.get("hidden") in ("1", "true")
