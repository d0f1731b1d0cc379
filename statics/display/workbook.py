"""Matrices as an .xlsx workbook: a sheet for each, with a title over its headings, row labels and numbers."""

from __future__ import annotations

import io
import math
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font

from statics import limits
from statics.database import contents
from statics.database.matrix import Matrix
from statics.display import table_units
from statics.display.tables import Table, label_words
from statics.errors import StaticsError, size
from statics.language.sheets import UNDEFINED
from statics.language.text import printable
from statics.language.units import Units
from statics.language.workbooks import COLUMNS, letters, title_for

# In letters: room for a number as a spreadsheet shows it, and for any label of our own.
NARROWEST, WIDEST = 13, 40
BOLD, RIGHT = Font(name="Calibri", size=11, bold=True), Alignment(horizontal="right")


def workbook(matrices: dict[str, Matrix], labels: bool, units: Units | None) -> bytes:
    # Counted with their titles, headings and labels, as LOADR will count them.
    cells = sum((matrix.shape[0] + 2) * (matrix.shape[1] + 1) for matrix in matrices.values())
    if cells > limits.SHEET_CELLS or any(matrix.shape[1] >= COLUMNS for matrix in matrices.values()):
        raise StaticsError(
            f"That is too much for a workbook: the limits are {limits.SHEET_CELLS:,} cells and {COLUMNS:,} columns.",
            "EXPORT it as .npz or .csv, or take a part with DUPSM.",
        )
    book, data = Workbook(write_only=True), io.BytesIO()
    for name, matrix in matrices.items():
        _fill(book.create_sheet(title_for(name)), name, matrix, labels, units)
    book.save(data)
    return data.getvalue()


def _fill(sheet: Any, name: str, matrix: Matrix, labels: bool, units: Units | None) -> None:
    title = f"{name} ({size(matrix.shape)})" + (f": {matrix.meaning}" if matrix.meaning else "")
    words = (label_words(each, np.arange(count)) for each, count in zip((matrix.rows, matrix.columns), matrix.shape))
    table = table_units.of_matrix(Table(title, next(words), next(words), []), matrix, units)
    rows = table.rows if labels and matrix.rows else []
    headings = table.columns if labels and matrix.columns else []

    def cell(text: str, kind: str) -> Any:
        """Left to itself, openpyxl makes a formula of text that begins with =, and keeps only 16 figures."""
        made = WriteOnlyCell(sheet, text)
        made.data_type = kind
        return made

    def label(text: str, is_heading: bool = False) -> Any:
        made = cell(printable(text), "s")
        # This keeps it text even when it is edited.
        made.font, made.quotePrefix = BOLD, text.startswith(("=", "+", "-", "@"))
        if is_heading:
            made.alignment = RIGHT
        return made

    longest = [max(rows, key=len)] if rows else []
    for column, text in enumerate([*longest, *(headings or [""] * matrix.shape[1])], 1):
        sheet.column_dimensions[letters(column)].width = min(max(len(text) + 2, NARROWEST), WIDEST)
    sheet.append([label(table.title)])
    if headings:
        sheet.append(([None] if rows else []) + [label(heading, True) for heading in headings])
    for index, terms in enumerate(contents.dense(matrix.content, name).tolist()):
        numbers = [cell(UNDEFINED, "e") if math.isnan(term) else cell(repr(term + 0.0), "n") for term in terms]
        sheet.append([label(rows[index]), *numbers] if rows else numbers)
