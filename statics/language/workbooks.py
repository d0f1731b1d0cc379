"""From an .xlsx file to the rows of cells of one sheet. Nothing here says what a cell should hold."""

from __future__ import annotations

import io
import math
import posixpath
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple
from xml.etree import ElementTree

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
    formula: str | None = None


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
    with _guarded(name):
        is_unworked = _check_archive(name, data)
        sheet = _chosen(name, data, _book(data, with_values=True).worksheets, title, likely)
        layout = _layout(data, sheet.title)
        # openpyxl gives a cell's value or its formula, but never both.
        formulas = _formulas(_book(data, with_values=False)[sheet.title]) if layout.has_formulas else {}
        cells = (
            (
                cell.row,
                cell.column,
                _cell(cell.value, cell.data_type, formulas.get((cell.row, cell.column)), is_unworked),
            )
            for cell in _cells(sheet)
        )
        return _read(name, sheet.title, cells, layout, area or Area())


def _book(data: bytes, with_values: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=with_values, keep_links=False)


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


def _chosen(name: str, data: bytes, sheets: list[Any], title: str, likely: str) -> Any:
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
    used = [sheet for sheet in shown if _is_in_use(data, sheet)]
    if len(used) > 1:
        raise StaticsError(
            f"{name} has the sheets {listed([printable(sheet.title) for sheet in used], 20)}.",
            "Pick one with SHEET=, or a matrix that EXPORT wrote with NAME=.",
        )
    return (used or shown)[0]


def _cells(sheet: Any) -> Iterator[Any]:
    """Give the cells that the file holds. The size that it claims for the sheet is not trusted."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()
    return (cell for row in sheet.iter_rows() for cell in row if cell is not EMPTY_CELL)


def _is_in_use(data: bytes, sheet: Any) -> bool:
    has_values = any(str(cell.value).strip() for cell in _cells(sheet) if cell.value is not None)
    return has_values or _layout(data, sheet.title).has_formulas


def _formulas(sheet: Any) -> dict[tuple[int, int], str]:
    """Return each formula by its row and column. An array formula is an object, which holds its text."""
    cells = (cell for cell in _cells(sheet) if cell.data_type == "f")
    return {(cell.row, cell.column): str(getattr(cell.value, "text", cell.value)).removeprefix("=") for cell in cells}


class _Layout(NamedTuple):
    hidden_rows: set[int]
    hidden_columns: list[range]
    merged: list[Area]
    has_formulas: bool


def _layout(data: bytes, title: str) -> _Layout:
    """Read what openpyxl leaves out when it streams a sheet. Its other mode makes an object of every merged cell."""

    def is_hidden(element: ElementTree.Element, size: str) -> bool:
        return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) == 0

    rows, columns, merged, has_formulas, row = set[int](), [], [], False, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(_part_of(archive, title)) as part:
        for _, element in ElementTree.iterparse(part):
            tag = element.tag.rpartition("}")[2]
            has_formulas |= tag == "f"
            if tag == "row":
                row = int(element.get("r", row + 1))
                if is_hidden(element, "ht"):
                    rows.add(row)
                element.clear()
            elif tag == "col" and is_hidden(element, "width"):
                columns.append(range(int(element.attrib["min"]), int(element.attrib["max"]) + 1))
            elif tag == "mergeCell":
                merged.append(area_of(element.attrib["ref"]))
    return _Layout(rows, columns, merged, has_formulas)


def _part_of(archive: zipfile.ZipFile, title: str) -> str:
    """Return the name of a sheet's file, which the workbook's relationships give (ECMA-376, part 2)."""
    book = next(part for part in archive.namelist() if part.endswith("workbook.xml"))
    folder, name = posixpath.split(book)
    sheets = ElementTree.fromstring(archive.read(book)).iterfind(".//{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == title)
    key = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return posixpath.normpath(posixpath.join(folder, target)).lstrip("/")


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


def _read(name: str, title: str, cells: Iterator[tuple[int, int, Cell]], layout: _Layout, area: Area) -> Sheet:
    found: dict[int, dict[int, Cell]] = {}
    left, right = COLUMNS, 0
    for row, column, cell in cells:
        if cell is not EMPTY and area.top <= row <= area.bottom and area.left <= column <= area.right:
            found.setdefault(row, {})[column] = cell
            left, right = min(left, column), max(right, column)
            if len(found) * (right - left + 1) > limits.SHEET_CELLS:
                raise StaticsError(
                    f"By {address(row, column)}, the table in {name} spans more than the limit of "
                    f"{limits.SHEET_CELLS:,} cells.",
                    "Pick a part with RANGE=, or save it as CSV.",
                )
    return Sheet(
        printable(title),
        {row: [found[row].get(column, EMPTY) for column in range(left, right + 1)] for row in sorted(found)},
        left,
        layout.hidden_rows,
        {column for column in range(left, right + 1) if any(column in span for span in layout.hidden_columns)},
        layout.merged,
    )
