"""From an .xlsx file to the rows of cells of one sheet. Nothing here says what a cell should hold."""

from __future__ import annotations

import io
import math
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from statics import limits
from statics.errors import StaticsError, did_you_mean, listed, shortened
from statics.language.text import printable, wide_encoding

# The most that a sheet has, and the longest name that it may take.
ROWS, COLUMNS, NAME_LETTERS = 1_048_576, 16_384, 31
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "Open it in a spreadsheet program, and save it as .xlsx or CSV."


class Cell(NamedTuple):
    kind: str  # empty, number, text, date, boolean, error, or formula for one with no stored value
    text: str = ""
    number: float = math.nan
    formula: str | None = None  # empty for one that was filled in from a neighbour


EMPTY = Cell("empty")


class Area(NamedTuple):
    """A rectangle of cells. Rows and columns count from 1."""

    top: int = 1
    left: int = 1
    bottom: int = ROWS
    right: int = COLUMNS

    def __str__(self) -> str:
        return ":".join(dict.fromkeys((address(self.top, self.left), address(self.bottom, self.right))))


class Sheet(NamedTuple):
    title: str
    rows: dict[int, list[Cell]]  # those that hold anything, by number, all of one length
    left: int  # the column of each row's first cell
    hidden_rows: set[int]
    hidden_columns: set[int]
    merged: list[Area]


def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


def area_of(text: str) -> Area:
    """Read B2:D9, B2, B:D or 2:9."""
    from openpyxl.utils import range_boundaries

    try:
        left, top, right, bottom = range_boundaries(text.upper())
        if (left is None and top is None) or 0 in (top, bottom):
            raise ValueError
    except ValueError:
        raise StaticsError(
            f'"{shortened(text)}" is no range of cells.',
            "Write two corners, as in RANGE=B2:D9, or whole columns, as in RANGE=B:D. SHEET= names the sheet.",
        ) from None
    (top, bottom), (left, right) = sorted((top or 1, bottom or ROWS)), sorted((left or 1, right or COLUMNS))
    return Area(top, left, bottom, right)


def title_for(matrix: str) -> str:
    """Return the name of a matrix's sheet. Excel keeps the name History for itself."""
    if len(matrix) <= NAME_LETTERS and matrix != "HISTORY":
        return matrix
    return f"{matrix[: NAME_LETTERS - 9]}~{zlib.crc32(matrix.encode()):08X}"


def is_workbook(suffix: str, data: bytes) -> bool:
    """Some programs write plain text under these endings, and that is read as text."""
    is_binary = data.startswith((_ZIP, _COMPOUND)) or (b"\0" in data and not wide_encoding(data))
    return suffix in (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods") and (is_binary or not data)


def read_sheet(name: str, data: bytes, title: str = "", area: Area | None = None, likely: str = "") -> Sheet:
    """Read the sheet of this title or number. With none, read the one called `likely`, or else the only one in use."""
    import openpyxl

    with _guarded(name):
        is_unworked = _check_archive(name, data)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        return _read(name, _chosen(name, book.worksheets, title, likely), area or Area(), is_unworked)


@contextmanager
def _guarded(name: str) -> Iterator[None]:
    """openpyxl warns of what has no bearing on values, and fails on a damaged file with errors of any kind."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (StaticsError, MemoryError):
        raise
    except Exception:
        raise StaticsError(f"{name} is not an .xlsx workbook, or is damaged.", _SAVE_AGAIN) from None


def _check_archive(name: str, data: bytes) -> bool:
    """Refuse what cannot be read, and tell whether the program that wrote it left its formulas to be worked out."""
    if data.startswith(_COMPOUND):
        raise StaticsError(
            f"{name} is in the old .xls format, or has a password.", _SAVE_AGAIN[:-1] + ", with no password."
        )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise StaticsError(
                f"{name} unpacks to more than the limit of {limits.WORKBOOK_BYTES // 10**6} MB.",
                "Copy the table to a workbook of its own, or save it as CSV.",
            )
        if {"content.xml", "xl/workbook.bin"} & set(archive.namelist()):
            raise StaticsError(f"{name} is an .ods or .xlsb workbook, which cannot be read.", _SAVE_AGAIN)
        parts = (archive.read(part) for part in archive.namelist() if part.endswith("workbook.xml"))
        return any(re.search(rb"fullCalcOnLoad=.(1|true)", part) for part in parts)


def _chosen(name: str, sheets: list[Any], title: str, likely: str) -> Any:
    by_title = {sheet.title.strip().upper(): sheet for sheet in sheets}
    shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if title:
        known = {str(number): sheet for number, sheet in enumerate(shown, 1)} | by_title
        if title.strip().upper() not in known:
            titles = [printable(sheet.title) for sheet in sheets]
            raise StaticsError(
                f'{name} has no sheet "{shortened(title)}".',
                f"{did_you_mean(title, titles)}It has {listed(titles, 20)}. Quote a name that has spaces.",
            )
        return known[title.strip().upper()]
    if by_title.get(likely) in shown:
        return by_title[likely]
    used = [sheet for sheet in shown if any(cell is not EMPTY for _, _, cell in _cells(sheet, False))]
    if len(used) > 1:
        raise StaticsError(
            f"{name} has the sheets {listed([printable(sheet.title) for sheet in used], 20)}.",
            "Pick one with SHEET=, or a matrix that EXPORT wrote with NAME=.",
        )
    return (used or shown)[0]


def _cells(sheet: Any, is_unworked: bool, layout: list[Any] | None = None) -> Iterator[tuple[int, int, Cell]]:
    """Give each cell with its row and column, and leave in `layout` the parser, which has seen the rest of the sheet.

    This goes beneath openpyxl's two usual ways of reading. One hides merged cells and hidden rows, the other makes an
    object for every cell of a merged area however large, and neither gives a formula together with its value.
    """
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> Any:
            found = super().parse_cell(element)
            formula = element.find(FORMULA_TAG)
            text = None if formula is None else formula.text or ""
            return found["row"], found["column"], _cell(found["value"], found["data_type"], text, is_unworked)

    with sheet._get_source() as source:
        parser = Parser(source, sheet._shared_strings, data_only=True, date_formats=sheet.parent._date_formats)
        if layout is not None:
            layout.append(parser)
        for _, row in parser.parse():
            yield from row


def _cell(value: Any, code: str, formula: str | None, is_unworked: bool) -> Cell:
    # A program that cannot work out formulas stores nothing for them, or 0.
    if formula is not None and ((value is None and code != "str") or (is_unworked and code == "n" and value == 0)):
        return Cell("formula", printable(f"={formula}"), formula=formula)
    text = "" if value is None else printable(str(value)).strip()
    if not text:
        return EMPTY
    if code == "n":
        if not math.isfinite(value):
            raise ValueError
        return Cell("number", text, float(value), formula)
    kind = {"b": "boolean", "d": "date", "e": "error"}.get(code, "text")
    return Cell(kind, text.upper() if kind == "boolean" else text.removesuffix(" 00:00:00"), formula=formula)


def _read(name: str, sheet: Any, area: Area, is_unworked: bool) -> Sheet:
    found: dict[int, dict[int, Cell]] = {}
    layout: list[Any] = []
    left, right = COLUMNS, 0
    for row, column, cell in _cells(sheet, is_unworked, layout):
        if cell is not EMPTY and area.top <= row <= area.bottom and area.left <= column <= area.right:
            found.setdefault(row, {})[column] = cell
            left, right = min(left, column), max(right, column)
            if len(found) * (right - left + 1) > limits.SHEET_CELLS:
                raise StaticsError(
                    f"By {address(row, column)}, the table in {name} spans more than the limit of "
                    f"{limits.SHEET_CELLS:,} cells.",
                    "Pick a part with RANGE=, or save it as CSV.",
                )
    (parser,) = layout

    def is_hidden(settings: dict[str, str], size: str) -> bool:
        return settings.get("hidden") in ("1", "true") or float(settings.get(size, 1)) == 0

    spans = [(int(c["min"]), int(c["max"])) for c in parser.column_dimensions.values() if is_hidden(c, "width")]
    return Sheet(
        printable(sheet.title),
        {row: [found[row].get(column, EMPTY) for column in range(left, right + 1)] for row in sorted(found)},
        left,
        {int(row) for row, settings in parser.row_dimensions.items() if is_hidden(settings, "ht")},
        {column for first, last in spans for column in range(max(first, left), min(last, right) + 1)},
        [area_of(each.ref) for each in parser.merged_cells.mergeCell] if parser.merged_cells else [],
    )
