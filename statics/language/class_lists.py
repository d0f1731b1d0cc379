"""Tables with a row for each student: class lists and answers, from CSV or .xlsx. Every cell is read as text."""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from statics import files
from statics.errors import StaticsError, listed, shortened
from statics.language import workbooks
from statics.language.seeds import identity
from statics.language.text import decode, printable, split_lines

# The likeliest first: beside a column ID, one headed Student holds names.
NUMBER_HEADINGS = (
    "STUDENTNUMBER STUDENTNO STUDENTID MATRICULATIONNUMBER CANDIDATENUMBER IDNUMBER ID STUDENT NUMBER".split()
)
NAME_HEADINGS = ("NAME FULLNAME STUDENTNAME", "FIRSTNAME GIVENNAME FORENAME", "LASTNAME SURNAME FAMILYNAME")
# A spreadsheet keeps 15 figures of a number, so a longer one has lost its last digits.
EXACT_BELOW = 1e15
# Titles may stand above the headings, in up to this many rows.
TITLE_ROWS = 10


class ClassRow(NamedTuple):
    place: str
    cells: list[str]  # one for each heading
    is_too_long: bool


class ClassList(NamedTuple):
    headings: list[str]
    number: int  # the column of student numbers
    rows: list[ClassRow]

    def column(self, names: str) -> int | None:
        return _column(self.headings, names.split())

    def name_in(self, row: ClassRow) -> str:
        whole, first, last = (self.column(names) for names in NAME_HEADINGS)
        columns = [first, last] if first is not None else [whole, last]
        if columns == [None, None] and self.column("STUDENT") != self.number:
            columns = [self.column("STUDENT")]
        return " ".join(row.cells[each] for each in columns if each is not None).strip()


class Student(NamedTuple):
    number: str  # as the list has it
    name: str = ""


def _bare(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.upper())


def _column(headings: list[str], names: list[str]) -> int | None:
    bare = list(map(_bare, headings))
    return next((bare.index(name) for name in names if name in bare), None)


def _text(cell: workbooks.Cell) -> str:
    if cell.kind == "number" and cell.number.is_integer():
        return f"{cell.number:.0f}" if abs(cell.number) < EXACT_BELOW else f"{cell.number:.14E}"
    # A date must not pass for a student number.
    return f"the date {cell.text}" if cell.kind == "date" else cell.text


def _rows(path: Path, sheet: str) -> dict[int, list[str]]:
    data = files.read_bytes(path)
    if workbooks.is_workbook(path.suffix.lower(), data):
        found = workbooks.read_sheet(str(path), data, sheet)
        return {number: list(map(_text, cells)) for number, cells in found.rows.items()}
    lines = split_lines(decode(data, str(path)))
    # The mark that parts cells is on most lines. Commas are also in names and numbers, so they lose a tie.
    mark = max("\t;,", key=lambda each: sum(each in re.sub('"[^"]*"', "", line) for line in lines))
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=mark, skipinitialspace=True, strict=True)
    rows, start = {}, 1
    try:
        for cells in reader:
            rows[start], start = [printable(cell).strip() for cell in cells], reader.line_num + 1
    except csv.Error:
        raise StaticsError(
            f"{path}, row {start}: a quoted cell is not closed where it should be.", "Mend or take out its quotes."
        ) from None
    return {number: cells for number, cells in rows.items() if any(cells)}


def read_class_list(path: Path, sheet: str = "", heading: str = "", may_be_bare: bool = False) -> ClassList:
    """Find the headings, and the rows under them. A list that `may_be_bare` of headings has numbers, then names."""
    rows = _rows(path, sheet)
    names = ([_bare(heading)] if heading else []) + (NUMBER_HEADINGS if not heading or not may_be_bare else [])
    top = next((each for each in list(rows)[:TITLE_ROWS] if _column(rows[each], names) is not None), 0)
    first = next(iter(rows.values()), [""])
    if not top and not (may_be_bare and not heading and re.fullmatch(r"\S*\d\S*", first[0])):
        raise StaticsError(
            f'{path} has no column headed "{heading or "student"}".' if rows else f"{path} is empty.",
            "Head the column of student numbers with student, or name its heading with ID=."
            + (f" The first row has {listed(shortened(cell) for cell in first if cell)}." if rows else ""),
        )
    headings = rows[top] if top else ["student", "name"]
    width = len(headings)
    body = [
        ClassRow(f"{path}, row {number}", (cells + [""] * width)[:width], any(cells[width:]))
        for number, cells in rows.items()
        if number > top
    ]
    if not body:
        raise StaticsError(f"{path} has headings, but no students.", "Give each student a row under them.")
    return ClassList(headings, _column(headings, names) or 0, body)


def read_class(path: Path, sheet: str = "", heading: str = "") -> dict[str, Student]:
    """Return a class by each student's identity. A list with a fault is refused, as it would leave someone out."""
    roll = read_class_list(path, sheet, heading, may_be_bare=True)
    students: dict[str, Student] = {}
    places: dict[str, str] = {}
    for row in roll.rows:
        number = row.cells[roll.number]
        if row.is_too_long and roll.number:
            raise StaticsError(f"{row.place} has more cells than headings.", "Quote a name that holds a comma.")
        try:
            own = identity(number)
        except StaticsError as error:
            raise StaticsError(f"{row.place}: {error.cause}", error.advice) from None
        if own in students:
            raise StaticsError(
                f"{row.place}: {number} is the same student as {students[own].number} in {places[own]}.",
                "List each student once. Letter case, and the leading zeros of a number, do not count.",
            )
        students[own], places[own] = Student(number, roll.name_in(row)), row.place.rpartition(", ")[2]
    return students
