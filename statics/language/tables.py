"""Tables in files: CSV, TSV or plain columns, as spreadsheets and people write them."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError, counted, shortened
from statics.language.commas import DECIMAL_COMMA, THOUSANDS, ambiguous, refuse_grouped
from statics.language.lines import first_word, without_comment
from statics.language.text import plain
from statics.language.values import NOT_NUMBERS, NUMBER, number
from statics.mechanics.arrays import Floats

_NUMBER_LIKE = re.compile(r"[+-]?[.,]?[0-9][0-9.,eEdD+ -]*")
_STARTS_AS_NUMBER = re.compile(r"[+-]?[.,]?[0-9]")
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")


class Row(NamedTuple):
    number: int
    text: str
    cells: list[str]


class FileTable(NamedTuple):
    values: Floats
    headings: tuple[str, ...]
    notes: list[str]


def read_table(name: str, lines: list[str], columns: int | None, decimal: str, skip: int) -> FileTable:
    """Read a table. `columns` and `decimal` (POINT, COMMA or nothing) are what the user has said of it."""
    numbered = [
        (n, _content(line)) for n, line in enumerate(lines, 1) if n > skip and not line.lower().startswith("sep=")
    ]
    numbered = [(n, text) for n, text in numbered if text.strip(' \t,;"')]
    numbered = sorted(numbered + _row_named_c(lines, numbered, skip))
    separator = _separator([text for _, text in numbered], decimal)
    rows = [Row(n, text, _cells(name, n, text, separator)) for n, text in numbered]
    start = next((i for i, row in enumerate(rows) if _is_data(row, len(rows[-1].cells))), None)
    if start is None:
        raise StaticsError(f"{name} holds no rows of numbers.", "Save the table as CSV, with one row to a line.")
    heads, rows = rows[:start], rows[start:]
    notes = [f'Line {row.number} is taken as a heading: "{shortened(row.text.strip())}".' for row in heads[:5]]
    lead = 0
    while all(len(row.cells) > lead + 1 and not row.cells[lead] for row in rows):
        lead += 1
    if len(rows) > 1 and all(len(row.cells) > lead + 1 and _is_label(row.cells[lead]) for row in rows):
        notes.append("The first column is taken as row labels.")
        lead += 1
    rows = [row._replace(cells=row.cells[lead:]) for row in rows]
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
    return FileTable(values, headings if len(headings) == width and all(headings) else (), notes)


def _row_named_c(lines: list[str], numbered: list[tuple[int, str]], skip: int) -> list[tuple[int, str]]:
    """Where rows begin with names, one that begins with C is no comment."""
    if not (numbered and _is_label(numbered[-1][1].lstrip()[:1])):
        return []
    return [
        (n, plain(line)) for n, line in enumerate(lines, 1) if n > skip and re.match(r"(?i)\s*c +[-+.0-9]", plain(line))
    ]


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


def _content(line: str) -> str:
    """Drop a comment, but not a spreadsheet's #DIV/0! or #N/A."""
    if re.search(r"#(N/A|[A-Z/0]+[!?])", line):
        return plain(line)
    is_heading = bool(re.match(r"(?i)c\t", line))
    return plain(without_comment(line)) if first_word(line) or is_heading else ""


def _separator(lines: list[str], decimal: str) -> str:
    """Choose the separator from the lines that hold numbers. Nothing stands for spaces."""
    data = [line for line in lines if _STARTS_AS_NUMBER.match(line.lstrip(' \t";'))][-200:] or lines[-1:]
    bare = [re.sub('"[^"]*"', "0", line) for line in data[len(data) > 2 :]]
    if any(";" in line for line in bare):
        return ";"
    if any("\t" in line.strip() for line in bare):
        is_padding = any(re.search(r"[0-9.] +[+-]?[0-9.]", line) for line in bare)
        return "," if any(re.search(r",\s", line) for line in bare) else "" if is_padding else "\t"
    is_spaced = any(re.search(r"[0-9.] +[+-]?[0-9.]", line) for line in bare)
    return "," if any("," in line for line in bare) and not is_spaced and decimal != "COMMA" else ""


def _cells(name: str, line: int, text: str, separator: str) -> list[str]:
    try:
        if '"' in text:
            cells = next(
                csv.reader(
                    [text if separator else " ".join(text.split())], delimiter=separator or " ", skipinitialspace=True
                )
            )
        else:
            cells = text.split(separator or None)
    except csv.Error as error:
        raise StaticsError(f"This row cannot be split: {error}.", "Check its quotes.").at(
            f"{name}:{line}", text
        ) from None
    cells = [cell.strip().strip("'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_label(cell: str) -> bool:
    return cell[:1].isalpha() and cell.upper() not in NOT_NUMBERS


def _is_data(row: Row, width: int) -> bool:
    """A heading has no numbers, or is a title that begins with a word. A mistyped first row is neither."""
    numbers = [bool(_NUMBER_LIKE.fullmatch(cell)) or cell.upper().lstrip("+-") in NOT_NUMBERS for cell in row.cells]
    if not any(numbers):
        return bool(row.cells) and all(_STARTS_AS_NUMBER.match(cell) or cell[:1] == "#" for cell in row.cells)
    is_title = re.match(r"[^\W\d]{2}", row.cells[0]) and not numbers[0] and len(row.cells) != width
    return not is_title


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
        if "." in cell and _NUMBER_LIKE.fullmatch(cell):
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
    raise StaticsError(
        f'"{shortened(cell)}" in column {column} is not a finite number.',
        "Cells hold plain numbers, with no units or separators for thousands. SKIP=n passes over the first n lines.",
    )
