"""Equilibrium and compatibility factorised together, for when round-off in [K] defeats the stiffness method.

That happens when very stiff members meet very flexible ones. This way never adds a small stiffness to a large one.
"""

from __future__ import annotations

import numpy as np

from statics import progress
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, median
from statics.mechanics.numerics.sparse import Sparse, two_by_two
from statics.mechanics.solving.free_dofs import FreeEquations
from statics.mechanics.solving.refinement import Step
from statics.mechanics.solving.response import lost_precision

# Flexibilities that are this small beside the terms of [A] steer the pivots to [A], as in the force method.
FLEXIBILITY_SCALE = 1e-4


def mixed_step(equations: FreeEquations) -> Step:
    """Factorise [k]^-1{S} - [A]^T{r} = -{v0} together with [A]{S} = {R}, and return what solves them."""
    used, free = np.flatnonzero(equations.diagonal > 0), np.arange(equations.a.shape[0])
    arms, diagonal = equations.structure.own_arms[used], equations.diagonal[used]
    a = Sparse.of(equations.a).part(free, used).scaled(np.ones(len(free)), arms)
    rows = a.row_scales()
    a = a.scaled(rows, np.ones(len(used)))
    weight = FLEXIBILITY_SCALE / median(arms**2 / diagonal)
    dense = equations.structure.is_small
    coupling = Sparse.of(equations.k).part(used, used).scaled(-arms / diagonal, 1 / arms)
    corners = (
        Sparse.with_diagonal(weight * arms**2 / diagonal),
        Sparse.of(coupling.operand(dense) @ a.T.operand(dense)),
        a,
        Sparse.with_diagonal(np.zeros(len(free))),
    )
    progress.tell("slowly, as stiffnesses lie far apart")
    try:
        solve = factors.general(two_by_two(corners).operand(dense))[0]
    except factors.SingularError:
        raise lost_precision() from None

    def step(loads: Floats, wanted: Floats | None) -> tuple[Floats, Floats]:
        forces = np.zeros((len(equations.diagonal), loads.shape[1]))
        gaps = (forces if wanted is None else wanted)[used] * (weight * arms / diagonal)[:, None]
        answer = solve(np.vstack([gaps, loads * rows[:, None]]))
        forces[used] = answer[: len(used)] * arms[:, None]
        return forces, answer[len(used) :] * rows[:, None] / weight

    return step
