"""The lower-bound theorem as a linear programme, which SciPy's HiGHS solves.

The variables are the forces {S} and the load factor. The constraints are

    [A]{S} = {R dead} + factor {R live}     equilibrium
    sign x force <= limit                   at each yield check

The dual variables of the first are a mechanism's displacements, and those of the second its plastic deformations.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.methods.plastic_problem import YIELD_TOLERANCE, PlasticProblem, YieldChecks
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.stage import Stage

# Members that take no part in the collapse are kept this share clear of their limits, if they can be.
CLEAR = 0.01
# A programme with no more checks than this is over before Ctrl-C could be missed.
QUICK_CHECKS = 5000
# Two of the statuses of `linprog`.
INFEASIBLE, UNBOUNDED = 2, 3


class Optimum(NamedTuple):
    factor: float
    stage: Stage  # the forces
    displacements: Floats  # (equations,): the duals of equilibrium
    deformations: Floats  # (checks,): the duals of the yield checks
    violation: float  # the greatest share by which a peak between the checks passes its limit
    violated: YieldChecks  # at the peaks that pass theirs


class NoOptimum(NamedTuple):
    status: int
    message: str


def greatest_factor(plastic: PlasticProblem, checks: YieldChecks, most: float = np.inf) -> Optimum | NoOptimum:
    """Maximise the load factor, from 0 up to `most`."""
    return _solve(plastic, checks, np.append(np.zeros(plastic.structure.unknowns), -1.0), (0.0, most))


def forces_at(
    plastic: PlasticProblem, checks: YieldChecks, factor: float, costs: Floats | None = None
) -> Optimum | NoOptimum:
    """Find the forces at this factor that minimise {costs}^T{S}, where `costs` is (unknowns,).

    With no `costs`, find forces that keep as many members as they can a little clear of their limits.
    """
    objective = None if costs is None else np.append(costs, 0.0)
    return _solve(plastic, checks, objective, (factor * (1 - YIELD_TOLERANCE), factor))


def _solve(
    plastic: PlasticProblem, checks: YieldChecks, objective: Floats | None, factors: tuple[float, float]
) -> Optimum | NoOptimum:
    """Minimise an objective, (unknowns + 1,). With none, each member has a margin, and their sum is maximised."""
    from scipy.optimize import linprog

    structure, dead = plastic.structure, plastic.dead
    margins = structure.members if objective is None else 0
    rows, sizes = _scales(plastic, checks, margins)
    if objective is None:
        costs = np.append(np.zeros(structure.unknowns + 1), -np.ones(margins))
    else:
        costs = objective * sizes / largest(objective * sizes)
    forces = np.where(plastic.active[:, None], [-np.inf, np.inf], 0.0)
    solve = partial(
        linprog,
        costs,
        A_ub=_yield_matrix(plastic, checks, margins).scaled(1 / checks.limit, sizes).operand(dense=False),
        b_ub=1 - checks.under(dead, dead.released) / checks.limit,
        A_eq=_equilibrium_matrix(plastic, len(sizes)).scaled(rows, sizes).operand(dense=False),
        b_eq=dead.carried * rows,
        bounds=np.vstack([forces, factors, np.tile([0, CLEAR], (margins, 1))]) / sizes[:, None],
        method="highs-ds",
        options={"primal_feasibility_tolerance": YIELD_TOLERANCE, "dual_feasibility_tolerance": YIELD_TOLERANCE},
    )
    found = progress.interruptibly(solve) if len(checks.x) > QUICK_CHECKS else solve()
    if found.status:
        return NoOptimum(found.status, found.message)
    variables = found.x * sizes
    factor = variables[structure.unknowns]
    stage = plastic.stage(variables[: structure.unknowns], factor)
    displacements, deformations = found.eqlin.marginals * rows, -found.ineqlin.marginals / checks.limit
    return Optimum(factor, stage, displacements, deformations, *_violations(plastic, stage))


def _scales(plastic: PlasticProblem, checks: YieldChecks, margins: int) -> tuple[Floats, Floats]:
    """Return a factor for each equation of equilibrium, and a size for each variable, that bring both near 1."""
    structure = plastic.structure
    force = float(np.median(checks.limit / np.where(checks.is_moment, structure.lengths[checks.member], 1.0)))
    arms = np.where(np.tile(structure.family.turns, structure.nodes), structure.lengths.mean(), 1.0)
    sizes = np.concatenate([structure.own_arms * force, [force / (plastic.live.magnitude or 1.0)], np.ones(margins)])
    return 1 / (force * arms), sizes


def _equilibrium_matrix(plastic: PlasticProblem, variables: int) -> Sparse:
    """Return [A] with -{R live} beside it, (equations, variables)."""
    structure = plastic.structure
    shape = (structure.equations, variables)
    live = Sparse.nonzero(shape, np.arange(structure.equations), np.array(structure.unknowns), -plastic.live.carried)
    return replace(structure.equilibrium, shape=shape) + live


def _yield_matrix(plastic: PlasticProblem, checks: YieldChecks, margins: int) -> Sparse:
    """Return each check's force under a unit value of each variable, (checks, unknowns + 1 + margins)."""
    structure, count = plastic.structure, len(checks.x)
    shapes = checks.shapes(structure)
    for member, first in zip(*structure.ties):
        shapes[checks.member == member, first] += shapes[checks.member == member, first + 1]
    columns = [structure.column[checks.member], np.full(count, structure.unknowns)]
    terms = [shapes, checks.under(plastic.live, plastic.live.released)]
    if margins:
        columns.append(structure.unknowns + 1 + checks.member)
        terms.append(checks.limit)
    column = np.column_stack(columns)
    shape = (count, structure.unknowns + 1 + margins)
    return Sparse.nonzero(shape, np.arange(count)[:, None], column, np.where(column >= 0, np.column_stack(terms), 0.0))


def _violations(plastic: PlasticProblem, stage: Stage) -> tuple[float, YieldChecks]:
    """Return the greatest share by which a peak passes its limit, and the checks at the peaks that do."""
    peaks = plastic.peaks(stage)
    residual = peaks.under(stage.loading, stage.basic) / peaks.limit - 1
    return residual.max(initial=0), peaks.picked(residual > 10 * YIELD_TOLERANCE)
