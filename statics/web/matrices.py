"""A window on a matrix, with the node or the member that each of its rows and columns belongs to."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from statics.database import contents
from statics.database.labels import Labels
from statics.database.matrix import Matrix
from statics.database.store import Database
from statics.display import table_units
from statics.display.tables import of_matrix
from statics.mechanics.numerics.arrays import Ints
from statics.model.naming import naming_in
from statics.model.tables import TABLES
from statics.web.as_it_stands import AsItStands
from statics.web.messages import Message, notice

# A matrix up to this size is sent whole. Of a larger one, no more than this is sent at once.
MOST_ROWS, MOST_COLUMNS = 60, 60


def window(current: AsItStands, name: str, first: Sequence[int], count: Sequence[int], seek: str = "") -> Message:
    """`seek` names a node or a member, whose first row and column are then shown."""
    own, matrix = current.own.get(name), current.matrix(name)
    is_whole = matrix.shape[0] <= MOST_ROWS and matrix.shape[1] <= MOST_COLUMNS
    parts = []
    for axis, (size, most) in enumerate(zip(matrix.shape, (MOST_ROWS, MOST_COLUMNS))):
        many, start = size if is_whole else min(size, most, max(1, int(count[axis]))), int(first[axis])
        if seek and not is_whole and seek in (owners := _owners(current.own, matrix, axis, np.arange(size))):
            start = owners.index(seek)
        parts.append(np.arange(many) + min(max(0, start), size - many))
    rows, columns = parts
    table = table_units.of_matrix(of_matrix(name, matrix, rows, columns), matrix, current.own.units)
    is_input = (
        not matrix.link and matrix.role != "sweep" and bool(matrix.table or not matrix.sources or matrix.is_variable)
    )
    return {
        "title": table.title + (f" ({matrix.case})" if matrix.case else ""),
        "size": matrix.shape,
        "first": [int(each[0]) if len(each) else 0 for each in parts],
        "isWhole": is_whole,
        "rows": _headings(current.own, matrix, 0, rows, table.rows),
        "columns": _headings(current.own, matrix, 1, columns, table.columns),
        "cells": table.cells[: len(rows)],
        # What is shown is rounded, and must not be what an edit begins from.
        "exact": _exact(matrix, rows, columns) if is_input else None,
        "notices": [*_age(current, name, own, matrix), *(notice(note, kind="note") for note in table.notes if note)],
    }


def _exact(matrix: Matrix, rows: Ints, columns: Ints) -> list[list[str]]:
    values = contents.part(matrix.content, rows, columns).tolist()
    return [["" if np.isnan(value) else f"{value:.15g}" for value in row] for row in values]


def _age(current: AsItStands, name: str, own: Matrix, shown: Matrix) -> list[Message]:
    if shown is not own:
        return [notice(f"This follows your changes. The stored {name} does not, until REDO.", "REDO", "note")]
    if change := current.own.change(own):
        return [notice(f"{name} is out of date: it was made before {change.changed} changed.", "REDO")]
    changed = current.own.outlived(own)
    return [notice(f"{name} is of an earlier model: {changed} has changed since.")] if changed else []


def _headings(database: Database, matrix: Matrix, axis: int, indices: Ints, words: list[str]) -> list[Message]:
    labels = (matrix.rows, matrix.columns)[axis]
    return [
        {"text": text, "owner": owner, "dof": _dof(labels, index)}
        for text, owner, index in zip(words, _owners(database, matrix, axis, indices), indices.tolist())
    ]


def _dof(labels: Labels | None, index: int) -> str:
    """Return the degree of freedom that a row or a column stands for, such as FX, if it does."""
    if not (labels and (structure := labels.structure)):
        return ""
    index = index if labels.picks is None else int(labels.picks[index])
    if labels.kind in ("forces", "reactions"):
        index -= structure.first_reaction * (labels.kind == "forces")
        is_square = index >= 0 and not structure.angles[index]
        return structure.family.dofs[structure.supports[index, 1]].upper() if is_square else ""
    return structure.family.dofs[index % structure.dofs_per_node].upper()


def _owners(database: Database, matrix: Matrix, axis: int, indices: Ints) -> list[str]:
    """Return "node A", "member AB" or nothing for each of some rows or columns."""
    labels = (matrix.rows, matrix.columns)[axis]
    if labels and labels.kind != "names":
        starts = (words.replace("support", "node", 1).split()[:2] for words in labels.words(indices))
        return [" ".join(start) if start[0] in ("node", "member") else "" for start in starts]
    noun = matrix.columns.names[0] if matrix.table in TABLES and matrix.columns and matrix.columns.names else ""
    if axis or noun not in ("node", "member"):
        return [""] * len(indices)
    naming, numbers = naming_in(database), np.nan_to_num(contents.dense(matrix.content)[indices, 0])
    return [f"{noun} {naming.name(noun, number - 1)}" if number >= 1 else "" for number in numbers]
