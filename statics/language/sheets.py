"""From a sheet's cells to a table of numbers. Only what the sheet holds as a number is taken as one."""

from __future__ import annotations

import re
from bisect import bisect_left
from itertools import pairwise

import numpy as np

from statics.errors import StaticsError, listed, numbered, shortened
from statics.language.cells import STARTS_AS_NUMBER, Row, is_label, is_number
from statics.language.exported import TITLE
from statics.language.table_headers import SUMMARY, Body, body_of, without_totals
from statics.language.tables import FileTable, Said
from statics.language.text import plain
from statics.language.workbooks import EMPTY, Area, Cell, Sheet, address, letters

UNDEFINED = "#N/A"
_PICK = "RANGE= picks the cells to read, as in RANGE=B2:D9."
_SUM = re.compile(r"(?:SUM\(|AVERAGE\(|SUBTOTAL\(\d+,)([A-Z]+)\d+:\1(\d+)\)")
_NOT_NUMBERS = {
    "empty": ("is empty", "Write 0 if that is what is meant."),
    "text": (
        'holds the text "{}", not a number',
        "Type a plain number, with no unit, in a cell not formatted as text.",
    ),
    "date": (
        "holds a date or a time, {}",
        "A spreadsheet may make one of 1.5 or 1/2: format it as a number, and retype it.",
    ),
    "boolean": ("holds {}, not a number", "Write 1 or 0 if that is what is meant."),
    "error": ("holds the error {}", "Correct its formula, and save the workbook again."),
    "formula": (
        "holds a formula with no stored value",
        "Open the workbook in a spreadsheet program, have it recalculate, and save it.",
    ),
}


class SheetTable:
    """`hidden` is what the user has said of hidden rows and columns: to read them, to leave them out, or nothing."""

    def __init__(self, file: str, sheet: Sheet, said: Said, hidden: bool | None) -> None:
        self.name, self.sheet, self.said, self.hidden = f"{file}[{sheet.title}]", sheet, said, hidden
        drops = hidden is False
        rows = {n: row for n, row in sheet.rows.items() if n > said.skip and not (drops and n in sheet.hidden_rows)}
        used = [index for index, cells in enumerate(zip(*rows.values())) if any(cell is not EMPTY for cell in cells)]
        kept = range(used[0], used[-1] + 1) if used else ()
        self.columns = [sheet.left + i for i in kept if not (drops and sheet.left + i in sheet.hidden_columns)]
        rows = {n: [row[column - sheet.left] for column in self.columns] for n, row in rows.items()}
        self.rows = {n: row for n, row in rows.items() if any(cell is not EMPTY for cell in row)}
        if not self.rows:
            raise StaticsError(f"{self.name} has nothing in the cells to be read.", "Check SHEET=, RANGE= and SKIP=.")

    def read(self, asked: Area | None) -> FileTable:
        if exported := self._as_exported():
            return exported
        said, rows = self.said, self._as_rows()
        body = body_of(self.name, rows, said.has_header, said.rows)
        lead, width = body.lead, self._width(body)
        self._check_heading(body, width)
        labels = [
            self._name_of(row.number, lead, label) for row, label in zip(body.rows, body.labels or [""] * len(rows))
        ]
        numbers = [row.number for row in body.rows]
        totals = {number for number, label in zip(numbers, labels) if SUMMARY.fullmatch(label)}
        totals = set() if said.keeps_totals or len(totals) == len(numbers) else totals
        data = [number for number in numbers if number not in totals]
        self._check_layout(data, lead - (1 if body.labels else 0), lead + width)
        for number in data if said.keeps_totals is False else numbers:
            for index, cell in enumerate(self.rows[number][lead : lead + width], lead):
                if not (number in totals and (cell is EMPTY or SUMMARY.fullmatch(cell.text))):
                    self._check_number(number, index)
        values = np.array([[cell.number for cell in self.rows[n][lead : lead + width]] for n in numbers])
        values, left_out = without_totals(self.name, body._replace(labels=labels), values, said.keeps_totals)

        area = Area(data[0], self.columns[lead], data[-1], self.columns[lead + width - 1])
        notes = [self._told(area), *self._gaps(numbers, totals, area)]
        notes += [f'Row {row.number} is taken as a heading: "{shortened(row.text)}".' for row in body.heads[-5:]]
        if body.labels:
            notes.append(f"Column {letters(self.columns[lead - 1])} is taken as row labels.")
        if left_out:
            notes.append(f"Left out as a total: {numbered('row', np.array(left_out) - 1)}. TOTALS=1 keeps it.")
        if asked and asked != Area(rows[0].number, self.columns[0], numbers[-1], self.columns[-1]):
            notes.append("The rest of the range is left out.")
        headings = tuple(c.text for c in self.rows[body.heads[-1].number][lead : lead + width]) if body.heads else ()
        return FileTable(values, headings if all(headings) else (), notes)

    def _as_rows(self) -> list[Row]:
        """Return rows of words for `body_of`, which takes the table's shape from the last of them."""
        rows = [_as_row(number, cells) for number, cells in self.rows.items()]
        for above, row in pairwise(rows):
            # A total often has gaps, and no name.
            if SUMMARY.fullmatch(next(filter(None, row.cells), "")) or self._sums_itself(row.number):
                row.cells.extend([""] * (len(above.cells) - len(row.cells)))
                first = next((index for index, word in enumerate(above.cells) if word), 0)
                if any(above.cells) and is_label(above.cells[first]) and not row.cells[first]:
                    row.cells[first] = "Total"
        if not any(map(is_number, rows[-1].cells)):
            cells = self.rows[rows[-1].number]
            index = max(range(len(cells)), key=lambda index: (_may_be_value(cells[index]), cells[index] is not EMPTY))
            self._check_number(rows[-1].number, index)
        return rows

    def _as_exported(self) -> FileTable | None:
        """Read a sheet that is still as EXPORT lays it out. Its title gives the size, so labels may say anything."""
        first, *numbers = self.rows
        title = TITLE.match(self.rows[first][0].text)
        if not title:
            return None
        heads, lead = len(numbers) - int(title[2]), len(self.columns) - int(title[3])
        if heads not in (0, 1) or lead not in (0, 1) or not int(title[2]) * int(title[3]):
            return None
        headings, numbers = self.rows[numbers[0]][lead:] * heads, numbers[heads:]
        margins = [*headings, *self.rows[first][1:], *(self.rows[number][0] for number in numbers * lead)]
        if any(cell.kind not in ("text", "empty") for cell in margins):
            return None
        self._check_layout(numbers, lead, len(self.columns))
        for number in numbers:
            for index, cell in enumerate(self.rows[number][lead:], lead):
                if (cell.kind, cell.text, cell.formula) != ("error", UNDEFINED, None):
                    self._check_number(number, index)
        values = np.array([[cell.number for cell in self.rows[number][lead:]] for number in numbers])
        area = Area(numbers[0], self.columns[lead], numbers[-1], self.columns[-1])
        return FileTable(values, tuple(cell.text for cell in headings), [self._told(area)])

    def _told(self, area: Area) -> str:
        sheet = self.sheet
        rows = sorted(row for row in sheet.hidden_rows if row in sheet.rows)
        parts = [numbered("row", np.array(rows) - 1)] if rows else []
        if sheet.hidden_columns:
            parts.append(f"column {listed(map(letters, sorted(sheet.hidden_columns)))}")
        left_out = f" Left out as hidden: {'; '.join(parts)}." if parts and self.hidden is False else ""
        return f"The numbers are {area} of sheet {sheet.title}.{left_out}"

    def _fault(self, row: int, index: int, cause: str, advice: str) -> StaticsError:
        cell = address(row, self.columns[index])
        return StaticsError(f"Cell {cell} {cause}.", advice).at(
            f"{self.name}:{cell}", _as_row(row, self.rows[row]).text
        )

    def _check_number(self, row: int, index: int) -> None:
        cell = self.rows[row][index]
        if cell.kind != "number":
            cause, advice = _NOT_NUMBERS[cell.kind]
            raise self._fault(row, index, cause.format(shortened(cell.text)), f"{advice} {_PICK}")

    def _width(self, body: Body) -> int:
        """A column with a heading belongs to the table even if it is empty. One cell alone is a title."""
        heading = body.heads[-1].cells if body.heads else []
        if sum(map(bool, heading)) < 2:
            heading = []
        for index, text in enumerate(heading[: body.lead - (1 if body.labels else 0)]):
            if text:
                self._check_number(body.rows[0].number, index)
        return max(len(heading) - body.lead, *(len(row.cells) for row in body.rows))

    def _check_heading(self, body: Body, width: int) -> None:
        """The row over the numbers may be the first of them, mistyped or with a cell missing."""
        if not body.heads or self.said.has_header:
            return
        number = body.heads[-1].number
        cells = self.rows[number][body.lead : body.lead + width]
        numbers_columns = all(cell.text.isdecimal() for cell in cells)
        if numbers_columns and all(int(a.text) < int(b.text) for a, b in pairwise(cells)) and width > 1:
            return
        for index, cell in enumerate(cells, body.lead):
            if _may_be_value(cell):
                raise self._fault(
                    number,
                    index,
                    f'holds "{shortened(cell.text)}", so its row may be a heading, or data that is not all numbers',
                    f"If it is data, give each cell a plain number. If not, add HEADER=1 or SKIP={number}.",
                )

    def _sums_itself(self, row: int) -> bool:
        """Tell whether any cell of a row adds up the column above it."""
        for column, cell in zip(self.columns, self.rows[row]):
            found = cell.formula and _SUM.fullmatch(cell.formula.replace("$", "").upper())
            if found and found[1] == letters(column) and int(found[2]) < row:
                return True
        return False

    def _name_of(self, row: int, lead: int, label: str) -> str:
        """A row is a total by its name, which may stand under a column of numbers, or by summing its own column."""
        if self._sums_itself(row) and not SUMMARY.fullmatch(label):
            return f"{label} total".strip()
        return label or (self.rows[row][lead].text if self.rows[row][lead].kind == "text" else "")

    def _check_layout(self, rows: list[int], start: int, stop: int) -> None:
        """Refuse hidden and merged cells among these rows, from one index of their cells to before another."""
        sheet, columns = self.sheet, self.columns[start:stop]
        if self.hidden is None:
            advice = "Add HIDDEN=1 to read hidden rows and columns, or HIDDEN=0 to leave them out."
            for row in sorted(sheet.hidden_rows.intersection(rows))[:1]:
                raise self._fault(row, start, "is in a row that is hidden or filtered out", advice)
            for column in sorted(sheet.hidden_columns.intersection(columns))[:1]:
                raise self._fault(rows[0], self.columns.index(column), "is in a hidden column", advice)
        for area in sheet.merged:
            down, across = bisect_left(rows, area.top), bisect_left(columns, area.left)
            if (
                down < len(rows)
                and rows[down] <= area.bottom
                and across < len(columns)
                and columns[across] <= area.right
            ):
                advice = f"Unmerge them, and give each its own value. {_PICK}"
                raise self._fault(rows[down], start + across, f"is one of the merged cells {area}", advice)

    def _gaps(self, numbers: list[int], totals: set[int], area: Area) -> list[str]:
        """Empty rows are passed over, but in a single column one is a missing value."""
        dropped = self.sheet.hidden_rows if self.hidden is False else ()
        spans = [range(a + 1, b) for a, b in pairwise(numbers) if a not in totals and b not in totals]
        gaps = [row for span in spans for row in span if row not in dropped]
        if gaps and area.left == area.right:
            cell = address(gaps[0], area.left)
            raise StaticsError(f"Cell {cell} is empty.", f"{_NOT_NUMBERS['empty'][1]} {_PICK}").at(
                f"{self.name}:{cell}"
            )
        return [f"Passed over as empty: {numbered('row', np.array(gaps) - 1)}."] if gaps else []


def _may_be_value(cell: Cell) -> bool:
    if cell.kind != "text":
        return cell is not EMPTY
    return is_number(plain(cell.text)) or bool(STARTS_AS_NUMBER.match(plain(cell.text)))


def _as_row(number: int, cells: list[Cell]) -> Row:
    """Dates, errors and the like stand as numbers in the search for the table, so that they are met and refused."""
    words = [plain(cell.text) if cell.kind in ("text", "number", "empty") else "0" for cell in cells]
    while words and not words[-1]:
        words.pop()
    return Row(number, ", ".join(cell.text for cell in cells if cell.text), words)
