"""States of self-stress, and a choice of redundants: the null space of [A]."""

from __future__ import annotations

import numpy as np

from statics import limits
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, ratio
from statics.mechanics.numerics.tolerances import HAIR, ROUND_OFF
from statics.mechanics.structure.structure import Structure

# How much that is new a column must add to be kept, in each pass. The last is only just clear of round-off.
INDEPENDENCE = (1e-2, 1e-5, HAIR)


def self_stress(structure: Structure, active: Flags) -> tuple[Ints, Floats]:
    """Return the redundant columns of [A], and a state (unknowns, redundants) with a unit value of each.

    Columns are kept in the order that a hand analysis would keep them: members before reactions, and forces
    before moments. A column that adds little to those kept waits, so that the released structure is well braced.
    """
    limits.check_order(max(structure.equations, structure.unknowns), "Finding the states of self-stress")
    columns = structure.own_arms
    a = np.where(active, structure.equilibrium.dense() * columns, 0.0)
    turns = np.tile(structure.family.turns, structure.nodes)
    a[turns] *= ratio(1.0, np.abs(a[turns]).max(axis=1, initial=0.0))[:, None]
    norms = np.linalg.norm(a, axis=0)
    a, columns = a * ratio(1.0, norms), columns * ratio(1.0, norms)

    is_reaction = np.arange(structure.unknowns) >= structure.first_reaction
    waiting = [
        int(column) for column in np.lexsort((structure.is_moment & ~is_reaction, is_reaction)) if active[column]
    ]
    basis = np.zeros((min(a.shape), structure.equations))
    kept: list[int] = []
    for least in INDEPENDENCE:
        passed = []
        for column in waiting:
            rest, known = a[:, column], basis[: len(kept)]
            for _ in range(2):
                rest = rest - (known @ rest) @ known
            if (length := np.linalg.norm(rest)) > least:
                basis[len(kept)] = rest / length
                kept.append(column)
            else:
                passed.append(column)
        waiting = passed

    redundant = np.array(sorted(waiting), dtype=int)
    known = basis[: len(kept)]
    states = np.zeros((structure.unknowns, len(redundant)))
    states[kept] = -np.linalg.solve(known @ a[:, kept], known @ a[:, redundant])
    states[redundant, np.arange(len(redundant))] = 1
    states[np.abs(states) < ROUND_OFF * np.abs(states).max(axis=0)] = 0
    return redundant, states * columns[:, None] / columns[redundant]
