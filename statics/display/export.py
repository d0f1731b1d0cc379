"""Matrices in other programs' formats."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from statics import files, limits
from statics.database import contents
from statics.database.matrix import Matrix
from statics.display.tables import label_words, of_matrix
from statics.language.text import printable
from statics.language.units import Units


def _terms(name: str, matrix: Matrix) -> list[list[float | None]]:
    values = contents.dense(matrix.content, name)
    if not np.isnan(values).any():
        return values.tolist()
    return [[None if math.isnan(value) else value for value in row] for row in values.tolist()]


def _as_text(cell: str) -> str:
    """Stop a spreadsheet from taking a label for a formula, whether commas or semicolons part its cells."""
    return re.sub(r'(^|;)(?=[\s"]*[=+@-])', r"\1'", printable(cell))


def _is_plain(headings: list[str], labels: list[str]) -> bool:
    """Tell whether text can be told from numbers, comments and totals with no quotes round it."""
    from statics.language.cells import is_label
    from statics.language.table_headers import SUMMARY

    texts = all(is_label(text) and not re.search(r"[#!;']|(?i:^c\b|^sep=)", text) for text in (*headings, *labels))
    is_one_phrase = len(headings) == 1 and not labels and not headings[0].isalpha()
    return texts and len(labels) != 1 and not is_one_phrase and not any(map(SUMMARY.fullmatch, labels))


def _csv_lines(name: str, matrix: Matrix, labels: bool | None) -> Iterator[str]:
    """Write a plain table if that reads back the same. Otherwise quote all text, with "" for what is undefined."""
    rows, (height, width) = _terms(name, matrix), matrix.shape
    has_headings = matrix.columns and labels is not False
    headings = [_as_text(word) for word in label_words(matrix.columns, np.arange(width))] if has_headings else []
    words = [_as_text(word) for word in label_words(matrix.rows, np.arange(height))] if labels and matrix.rows else []
    is_plain = _is_plain(headings, words) and not any(None in row for row in rows)

    def cell(text: str) -> str:
        return text if is_plain and not re.search('[,"]', text) else '"' + text.replace('"', '""') + '"'

    if words and not (headings or is_plain):
        headings = label_words(None, np.arange(width))
    if headings:
        yield ",".join(([name] if words else []) + [cell(heading or " ") for heading in headings])
    for index, row in enumerate(rows):
        terms = ['""' if term is None else repr(term) for term in row]
        yield ",".join([cell(words[index]), *terms] if words else terms)


def _csv(path: Path, matrices: dict[str, Matrix], labels: bool | None) -> None:
    lines: list[str] = []
    for name, matrix in matrices.items():
        if len(matrices) > 1:
            lines += [*([""] if lines else []), name]
        lines += _csv_lines(name, matrix, labels)
    text = "\r\n".join([*lines, ""])
    # Without a byte-order mark, Excel reads the file in a legacy code page.
    path.write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace"))


def _npz(path: Path, matrices: dict[str, Matrix]) -> None:
    """A matrix too large to write in full goes as NAME_rows, NAME_columns (from 0), NAME_terms and NAME_shape."""
    import zipfile

    with zipfile.ZipFile(path, "w") as archive:
        for name, matrix in matrices.items():
            if contents.is_large_sparse(matrix.content) and math.prod(matrix.shape) > limits.DENSE_TERMS:
                listed = contents.sparse(matrix.content)
                arrays = {f"{name}_{part}": getattr(listed, part) for part in ("rows", "columns", "terms", "shape")}
            else:
                arrays = {name: contents.dense(matrix.content, name)}
            for key, array in arrays.items():
                with archive.open(f"{key}.npy", "w", force_zip64=True) as entry:
                    np.save(entry, array, allow_pickle=False)


def export(
    path: Path, matrices: dict[str, Matrix], digits: int, labels: bool | None, units: Units | None, fractions: bool
) -> set[str]:
    """Write the file, and return any letters that its format cannot show."""
    lost: set[str] = set()
    kind = path.suffix.lower()
    with files.replacing(path) as scratch:
        if kind == ".npz":
            _npz(scratch, matrices)
        elif kind == ".csv":
            _csv(scratch, matrices, labels)
        elif kind == ".xlsx":
            from statics.display.workbook import workbook

            scratch.write_bytes(workbook(matrices, labels is not False, units))
        elif kind == ".json":
            scratch.write_text(json.dumps({name: _terms(name, matrix) for name, matrix in matrices.items()}) + "\n")
        else:
            from statics.display import hand_tables, markup

            tables = [
                hand_tables.presented(name, matrix, digits, fractions)
                if hand_tables.is_hand_table(matrix)
                else of_matrix(name, matrix, digits=digits, fractions=fractions)._replace(notes=())
                for name, matrix in matrices.items()
            ]
            texts = [
                markup.markdown_table(each) if kind == ".md" else markup.latex_table(each, lost) for each in tables
            ]
            scratch.write_text("\n".join(texts), encoding="utf-8", errors="replace")
    return lost
