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

    Each state has [A]{S} = 0, so its forces in the released structure are -[A kept]^-1[A redundant].

    Columns are kept in the order that a hand analysis would keep them: members before reactions, and forces
    before moments. A column that adds little to those kept waits, so that the released structure is well braced.
    """
    limits.check_order(max(structure.equations, structure.unknowns), "Finding the states of self-stress")
    a, scales = _normalised(structure, active)
    is_reaction = np.arange(structure.unknowns) >= structure.first_reaction
    order = np.lexsort((structure.is_moment & ~is_reaction, is_reaction))
    kept, redundant, basis = _independent(a, order[active[order]].tolist())

    states = np.zeros((structure.unknowns, len(redundant)))
    states[kept] = -np.linalg.solve(basis @ a[:, kept], basis @ a[:, redundant])
    states[redundant, np.arange(len(redundant))] = 1
    states[np.abs(states) < ROUND_OFF * np.abs(states).max(axis=0)] = 0
    return redundant, states * scales[:, None] / scales[redundant]


def _normalised(structure: Structure, active: Flags) -> tuple[Floats, Floats]:
    """Return [A] with no units and columns of length 1, and the factor that each column took."""
    a = np.where(active, structure.equilibrium.dense() * structure.own_arms, 0.0)
    is_moment = np.tile(structure.family.turns, structure.nodes)
    a[is_moment] *= ratio(1.0, np.abs(a[is_moment]).max(axis=1, initial=0.0))[:, None]
    scales = ratio(1.0, np.linalg.norm(a, axis=0))
    return a * scales, structure.own_arms * scales


def _independent(a: Floats, waiting: list[int]) -> tuple[list[int], Ints, Floats]:
    """Return the columns that Gram-Schmidt keeps, the others, and an orthonormal basis, (kept, equations)."""
    basis = np.zeros((min(a.shape), len(a)))
    kept: list[int] = []
    for least in INDEPENDENCE:
        passed = []
        for column in waiting:
            rest, known = a[:, column], basis[: len(kept)]
            # The second pass takes out the round-off of the first.
            for _ in range(2):
                rest = rest - (known @ rest) @ known
            if (length := np.linalg.norm(rest)) > least:
                basis[len(kept)] = rest / length
                kept.append(column)
            else:
                passed.append(column)
        waiting = passed
    return kept, np.array(sorted(waiting), dtype=int), basis[: len(kept)]
