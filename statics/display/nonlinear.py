"""What pictures and reports tell of a case that lies beyond superposition."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Ints
from statics.mechanics.results.solution import Solution

CHANGES = "changes from the prestressed state"
AT_COLLAPSE = "These are the forces at plastic collapse, under the loads at collapse."
_NAMES = {
    "ORDER=2": "second order",
    "ORDER=3": "large displacements",
    "TENSION=": "tension-only members",
    "COMPRESSION=": "compression-only members",
    "LIFT=": "supports that can lift",
    "PY=": "soil curves",
}
_NONE = np.zeros(0, dtype=int)


class NonlinearState(NamedTuple):
    slack: Ints = _NONE  # members
    lifted: Ints = _NONE  # reactions
    yielded: Ints = _NONE
    soil: Ints = _NONE  # the reactions that have moved along a soil curve, whether or not they have yielded


def keys_of(solution: Solution) -> list[str]:
    return solution.stages[0].nonlinear_keys.split()


def is_collapse(solution: Solution) -> bool:
    return keys_of(solution) == ["COLLAPSE"]


def state_of(solution: Solution) -> NonlinearState:
    structure, total, keys = solution.structure, solution.total, keys_of(solution)
    if total.inactive is None:
        return NonlinearState()
    first = structure.first_reaction
    slack, out = (
        structure.owners[0][total.inactive[total.inactive < first]],
        total.inactive[total.inactive >= first] - first,
    )
    if "PY=" not in keys:
        return NonlinearState(slack, out)
    # Soil that has yielded still pushes, and no other support gives way unless it is a spring or has lifted.
    is_lifted = (np.abs(total.reactions[out]) <= total.noise) & ("LIFT=" in keys)
    movements = np.sum(
        np.nan_to_num(total.displacements)[structure.supports[:, 0]] * structure.reaction_vectors, axis=1
    )
    has_moved = np.abs(movements - total.loading.movements) * structure.column_arms[first:] > solution.noise("y")
    soil = np.union1d(np.flatnonzero(has_moved & np.isinf(total.springs)), out)
    return NonlinearState(slack, out[is_lifted], out[~is_lifted], np.setdiff1d(soil, out[is_lifted]))


def analysis_of(*solutions: Solution) -> str:
    """Name the analysis, with its keys. A linear one has no name."""
    keys = dict.fromkeys(key for solution in solutions for key in keys_of(solution))
    return ", ".join(f"{_NAMES[key]} ({key})" if key in _NAMES else key for key in keys)
