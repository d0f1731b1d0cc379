"""Matrices in other programs' formats."""

from __future__ import annotations

import csv
import json
import math
from pathlib import Path

import numpy as np

from statics import files, limits
from statics.database import contents
from statics.database.matrix import Matrix
from statics.display.tables import label_words, of_matrix


def _terms(name: str, matrix: Matrix) -> list[list[float | None]]:
    values = contents.dense(matrix.content, name)
    if not np.isnan(values).any():
        return values.tolist()
    return [[None if math.isnan(value) else value for value in row] for row in values.tolist()]


def _as_text(cell: str) -> str:
    """Stop a spreadsheet from taking a label for a formula."""
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _csv(path: Path, matrices: dict[str, Matrix], labels: bool | None) -> None:
    with path.open("w", newline="", encoding="utf-8", errors="replace") as file:
        writer = csv.writer(file)
        for index, (name, matrix) in enumerate(matrices.items()):
            rows = _terms(name, matrix)
            if len(matrices) > 1:
                writer.writerows([[], [name]] if index else [[name]])
            if matrix.columns and labels is not False:
                heads = map(_as_text, matrix.columns.words(np.arange(matrix.shape[1])))
                writer.writerow([name, *heads] if labels and matrix.rows else heads)
            if labels and matrix.rows:
                words = label_words(matrix.rows, np.arange(len(rows)))
                writer.writerows([_as_text(word), *row] for word, row in zip(words, rows))
            else:
                writer.writerows(rows)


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


def export(path: Path, matrices: dict[str, Matrix], digits: int, labels: bool | None) -> None:
    kind = path.suffix.lower()
    with files.replacing(path) as scratch:
        if kind == ".npz":
            _npz(scratch, matrices)
        elif kind == ".csv":
            _csv(scratch, matrices, labels)
        elif kind == ".json":
            scratch.write_text(json.dumps({name: _terms(name, matrix) for name, matrix in matrices.items()}) + "\n")
        else:
            from statics.display import markup

            write = markup.markdown_table if kind == ".md" else markup.latex_table
            tables = [write(of_matrix(name, matrix, digits=digits)) for name, matrix in matrices.items()]
            scratch.write_text("\n".join(tables), encoding="utf-8", errors="replace")
