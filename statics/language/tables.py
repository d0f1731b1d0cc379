"""Tables in files: CSV, TSV or plain columns, as spreadsheets and people write them."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError, counted, numbered, shortened
from statics.language.cells import NUMBER_LIKE, SHEET_ERROR, Row, split_table
from statics.language.commas import DECIMAL_COMMA, THOUSANDS, ambiguous, refuse_grouped
from statics.language.table_headers import SUMMARY, body_of, without_totals
from statics.language.values import NUMBER, number
from statics.mechanics.numerics.arrays import Floats

_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")


class Said(NamedTuple):
    """What the user has said of a table."""

    rows: int | None = None
    columns: int | None = None
    decimal: str = ""  # POINT, COMMA or nothing
    skip: int = 0
    has_header: bool | None = None
    keeps_totals: bool | None = None


class FileTable(NamedTuple):
    values: Floats
    headings: tuple[str, ...]
    notes: list[str]


def read_table(name: str, lines: list[str], said: Said) -> FileTable:
    columns, decimal = said.columns, said.decimal
    rows, separator, dropped = split_table(name, lines, columns, decimal, said.skip)
    body = body_of(name, rows, said.has_header, said.rows)
    heads, rows, lead, labels = body
    notes = [f'Line {row.number} is taken as a heading: "{shortened(row.text.strip())}".' for row in heads[:5]]
    if labels:
        notes.append("The first column is taken as row labels.")
    if dropped:
        notes.append(f"Passed over as a comment, though it holds numbers: {numbered('line', np.array(dropped) - 1)}.")
    width = len(rows[0].cells)
    headings = tuple(heads[-1].cells[lead:]) if heads else ()
    if separator and len(headings) > width:
        raise StaticsError(
            f"This heading names {len(headings)} columns, but the row under it has {counted(width, 'value')}.",
            f"Fill any empty cell with 0. If this line is a title, pass over it with SKIP={heads[-1].number}.",
        ).at(f"{name}:{heads[-1].number}", heads[-1].text)
    has_comma = _has_decimal_comma(name, rows, separator, decimal)
    if not separator and columns is None:
        _refuse_spaced_thousands(name, lines, rows)
    if separator == "," and columns in (None, 1) and not decimal and (len(headings) != width or width == 1):
        _refuse_doubtful_commas(name, rows, bool(heads))
    if separator == ";" and not decimal:
        _refuse_doubtful_points(name, rows)

    values = np.empty((len(rows), width))
    for index, row in enumerate(rows):
        try:
            if separator == ",":
                refuse_grouped(re.sub('"[^"]*"', "", row.text))
            if len(row.cells) != width:
                raise StaticsError(
                    f"This row has {counted(len(row.cells), 'value')}, but the table has {counted(width, 'column')}.",
                    "Fill any empty cell with 0, and write numbers with no separator for thousands.",
                )
            values[index] = [_value(cell, column, has_comma, decimal) for column, cell in enumerate(row.cells, 1)]
        except StaticsError as error:
            raise error.at(f"{name}:{row.number}", row.text) from None
    values, totals = without_totals(name, body, values, said.keeps_totals)
    if totals:
        notes.append(f"Left out as a total: {numbered('line', np.array(totals) - 1)}. TOTALS=1 keeps it.")
    return FileTable(values, headings if len(headings) == width and all(headings) else (), notes)


def _refuse_spaced_thousands(name: str, lines: list[str], rows: list[Row]) -> None:
    """Nobody writes a value of its own as 000, and French spreadsheets group thousands with a non-breaking space."""
    is_grouped = all(
        re.fullmatch(r"\s*-?[0-9]{1,3}([\u00a0\u202f][0-9]{3})+\s*", lines[row.number - 1]) for row in rows
    )
    for row in rows:
        if is_grouped or re.search(r"(?<![0-9.])[1-9][0-9]{0,2} 0[0-9]{2}(?![0-9])", row.text):
            raise StaticsError(
                "This row is ambiguous: its spaces may part values, or group thousands.",
                "Write numbers with no separator for thousands, or give C= if the spaces do part values.",
            ).at(f"{name}:{row.number}", row.text)


def _has_decimal_comma(name: str, rows: list[Row], separator: str, decimal: str) -> bool:
    """Decide what a comma inside a cell is. One cell that can only be a decimal settles it for all."""
    if decimal:
        return decimal == "COMMA"
    commas = [(row, cell) for row in rows if "," in row.text for cell in row.cells if "," in cell]
    if not commas:
        return False
    if separator or '"' in commas[0][0].text:
        proof = any(DECIMAL_COMMA.fullmatch(cell) and not THOUSANDS.fullmatch(cell) for _, cell in commas)
        if proof:
            return True
    row, cell = commas[0]
    error = ambiguous(cell)
    error.advice = "Add DECIMAL=COMMA if commas mark decimals, or DECIMAL=POINT if they group thousands."
    raise error.at(f"{name}:{row.number}", row.text)


def _refuse_doubtful_commas(name: str, rows: list[Row], has_heading: bool) -> None:
    """Lines that all read like 1,500 may be one column. So may lines like 1,5 among lines with no comma."""
    texts = [row.text.strip() for row in rows]
    paired = [bool(DECIMAL_COMMA.fullmatch(text)) for text in texts]
    single = [text.lstrip("+-").isdigit() for text in texts]
    is_one_column = all(a or b for a, b in zip(paired, single)) and any(paired) and (any(single) or has_heading)
    if is_one_column or all(map(THOUSANDS.fullmatch, texts)):
        row = rows[paired.index(True) if any(paired) else 0]
        error = ambiguous(row.text.strip())
        error.advice = "Add C=2 if these are two columns, or DECIMAL=COMMA if commas mark decimals."
        raise error.at(f"{name}:{row.number}", row.text)


def _refuse_doubtful_points(name: str, rows: list[Row]) -> None:
    """Where semicolons part cells, points often group thousands. One point that cannot settles it for all."""
    points = [(row, cell) for row in rows if "." in row.text for cell in row.cells if "." in cell]
    if points and all(_GROUPED_BY_POINTS.fullmatch(cell) for _, cell in points):
        row, cell = points[0]
        raise StaticsError(
            f'"{cell}" is ambiguous: in a table with semicolons, its point may mark decimals or group thousands.',
            "Add DECIMAL=POINT if it marks decimals. If not, save the table with no separator for thousands.",
        ).at(f"{name}:{row.number}", row.text)


def _value(cell: str, column: int, has_comma: bool, decimal: str) -> float:
    if has_comma:
        if "." in cell and NUMBER_LIKE.fullmatch(cell):
            raise StaticsError(
                f'"{shortened(cell)}" is ambiguous: other cells have decimal commas, so its point may group thousands.',
                "Use one decimal mark throughout, and no separator for thousands.",
            )
        cell = cell.replace(",", ".") if cell.count(",") == 1 else cell
    elif decimal == "POINT" and THOUSANDS.fullmatch(cell):
        cell = cell.replace(",", "")
    if NUMBER.fullmatch(cell):
        return number(cell)
    if not cell:
        raise StaticsError(f"Column {column} has an empty cell.", "Write 0 if that is what is meant.")
    if SHEET_ERROR.fullmatch(cell):
        is_narrow = not cell.strip("#")
        raise StaticsError(
            f'"{shortened(cell)}" in column {column} is what a spreadsheet shows '
            + ("for a number that its column is too narrow for." if is_narrow else "for a formula that has failed."),
            ("Widen the column" if is_narrow else "Correct the formula") + ", and save the table again.",
        )
    advice = "Cells hold plain numbers, with no units or separators for thousands. "
    if column == 1 and cell[0] in "#!":
        advice = f'To make the line a comment, put a space after its "{cell[0]}". Either every row has a name, or none.'
    elif column == 1 and SUMMARY.fullmatch(cell):
        advice = "Take the row of totals out of the table."
    else:
        advice += "HEADER=1 takes the first row as a heading, and SKIP=n passes over the first n lines."
    raise StaticsError(f'"{shortened(cell)}" in column {column} is not a finite number.', advice)
