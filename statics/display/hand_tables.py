"""The tables of the hand methods, as a lecturer sets them out: at the prompt, in the report and in LaTeX."""

from __future__ import annotations

import math

import numpy as np

from statics.database import contents
from statics.database.matrix import Matrix
from statics.display.sums import symbol
from statics.display.tables import UNDEFINED, Table, figure, notes_of, of_matrix
from statics.mechanics.numerics.arrays import largest
from statics.mechanics.structure.structure import Structure
from statics.model.naming import joined

ROLES = ("hand", "distribution", "virtual work")
# Moments are shown to this many figures of the largest.
FIGURES = 4


def end_names(structure: Structure) -> list[str]:
    """Name each member end's moment by its own node and then the far one."""
    pairs = [tuple(map(structure.node_name, pair)) for i, j in structure.ends for pair in ((i, j), (j, i))]
    return [f"M{near},{far}" if (near + far).isdecimal() else symbol("M", joined(near, far)) for near, far in pairs]


def presented(name: str, matrix: Matrix, digits: int, fractions: bool = False) -> Table:
    if matrix.role == "distribution":
        return _distribution(name, matrix)
    table = of_matrix(name, matrix, digits=digits, fractions=fractions)
    rows, cells = table.rows, [["" if cell == UNDEFINED else cell for cell in row] for row in table.cells]
    if matrix.role == "virtual work":
        place = table.columns.index("work") if "work" in table.columns else len(table.columns) - 1
        total = figure(float(contents.dense(matrix.content)[:, place].sum()), digits, fractions)
        rows, cells = [*rows, "sum"], [*cells, [total * (column == place) for column in range(len(table.columns))]]
        table = table._replace(rule_above=len(table.rows))
    return table._replace(title=f"{name}: {matrix.meaning}", rows=rows, cells=cells, notes=notes_of(matrix))


def is_hand_table(matrix: Matrix) -> bool:
    return matrix.role in ROLES and not matrix.edited


def _distribution(name: str, matrix: Matrix) -> Table:
    """Group the columns by joint, put the factors on top, and leave out the cycles that are too small to show."""
    assert matrix.rows
    factors, values, labels = matrix.link, contents.dense(matrix.content), matrix.rows.names
    order = factors.structure.ends_by_node[0]
    rows = ["stiffness", "carry-over factor"]
    cells = [
        [figure(value, FIGURES) for value in part.ravel()[order]] for part in (factors.stiffness, factors.carry_over)
    ]
    starts = [row for row, label in enumerate(labels) if label.endswith("distribution factor") or label == "final"]
    for start, end in zip(starts, [*starts[1:], len(labels)]):
        if labels[start] == "final":
            moments = values[start:end]
        else:
            moments = values[start + 1 : end]
            if not start:
                rows.append(labels[start])
            if not start:
                cells.append([figure(value, FIGURES) for value in values[start, order]])
        places = max(0, FIGURES - 1 - math.floor(math.log10(largest(moments) or 1) + 0.01))
        rows, cells = ([*rows, ""], [*cells, [""] * len(order)]) if start else (rows, cells)
        for label, row in zip(labels[end - len(moments) : end], np.round(moments[:, order], places) + 0.0):
            is_step = "balance" in label or "carry" in label
            if row.any() or not is_step:
                rows.append(label)
                cells.append(["" if is_step and not value else f"{value:.{places}f}" for value in row])
    names = end_names(factors.structure)
    return Table(f"{name}: {matrix.meaning}", rows, [names[each] for each in order], cells, notes_of(matrix), 3)
