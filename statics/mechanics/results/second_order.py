"""Second-order (P-delta) analysis: finding the axial forces that agree with the deflected shape that they act on."""

from __future__ import annotations

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import EPSILON, Floats, largest, ratio
from statics.mechanics.results.stage import with_slips
from statics.mechanics.results.tangent import AGREED, MOST_ROUNDS, Equilibrium, NonlinearOptions, TangentSolver
from statics.mechanics.solving.newton import NotConverged
from statics.mechanics.solving.nonlinear_springs import Nonlinearities
from statics.mechanics.solving.subdivision import PHASE
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces, prestress_of
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.structure import Discontinuity

# If round-off stops the axial forces short of AGREED, this share will do, and counts as the answer's error.
STALLED = 1e-5
# The earlier rounds that go into each new guess.
REMEMBERED = 5


def second_order(system: System, loading: Loading, options: NonlinearOptions, start: Floats) -> Equilibrium:
    """Solve ([K] + [KG(N)]){r} = {R}, where N is the prestress and what {r} adds to it.

    `start`, (members,), is a first guess at what it adds, such as the first-order axial forces.
    """
    structure, prestress = system.structure, prestress_of(system.structure)
    solver = TangentSolver(system, loading, options, [AxialForces(prestress + start, loading)])
    found = _agreed_axial_forces(solver, start)
    growth = np.abs(found + prestress) - 2 * np.abs(start + prestress)
    if (ratio(growth, solver.sections.least_bending_rigidity) * structure.lengths**2).max() > PHASE**2:
        # The members were divided for much smaller forces.
        return second_order(system, loading, options, found)
    result = solver.equilibrium()
    return result._replace(stage=with_slips(result.stage))


def _agreed_axial_forces(solver: TangentSolver, guess: Floats) -> Floats:
    """Iterate on N = solve(N) to its fixed point."""
    system, loading, prestress = solver.system, solver.loading, prestress_of(solver.structure)
    is_linear = not solver.options.nonlinearities and solver.structure.prestress is None
    if is_linear and not solver.nodal.dense and (plain := system.plain):
        better = solver.foreseen(AxialForces(guess, loading), plain.inverse)
        guess = guess if better is None else better
    results: list[Floats] = []
    changes: list[Floats] = []
    for count in range(MOST_ROUNDS):
        progress.tell(f"round {count + 1}")
        found = solver.solve(AxialForces(prestress + guess, loading))
        change, scale = largest(found - guess), max(largest(found + prestress), loading.magnitude)
        if change <= max(AGREED, 10 * solver.error) * scale:
            return found
        # A very stiff member's force is a small difference of displacements, and converges only to their round-off.
        noise = 100 * EPSILON * largest(solver.displacements) * largest(solver.springs.stiffness)
        if changes and largest(changes[-1]) / 2 < change <= min(noise, STALLED * scale):
            solver.error = max(solver.error, change / scale)
            return found
        results, changes = [*results[-REMEMBERED:], found], [*changes[-REMEMBERED:], found - guess]
        guess = anderson_mixture(np.array(results), np.array(changes))
    raise NotConverged


def anderson_mixture(results: Floats, changes: Floats) -> Floats:
    """Return the blend of the last results, (rounds, members), whose changes cancel best (Anderson, 1965)."""
    if len(results) == 1:
        return results[0]
    weights = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
    return results[-1] - np.diff(results, axis=0).T @ weights


def first_order(
    system: System,
    loading: Loading,
    nonlinearities: Nonlinearities | None = None,
    discontinuity: Discontinuity | None = None,
) -> Equilibrium:
    """Solve ([K] + [KG(N0)]){r} = {R}, with only the prestress N0. A member that has gone slack has lost that too."""
    structure = system.structure
    prestress = acting = prestress_of(structure)
    options = NonlinearOptions(1, nonlinearities or Nonlinearities())
    solver = TangentSolver(system, loading, options, [AxialForces(prestress)], discontinuity)
    for _ in range(MOST_ROUNDS):
        solver.solve(AxialForces(acting))
        is_slack = np.isin(structure.column[:, 0], solver.springs.columns[solver.is_inactive])
        before, acting = acting, np.where(is_slack, 0.0, prestress)
        if np.array_equal(before, acting):
            break
    else:
        raise NotConverged
    found, imposed = solver.equilibrium(), np.zeros(structure.present.shape)
    if discontinuity:
        imposed[discontinuity.member] = structure.discontinuity(*discontinuity)
    return found._replace(stage=with_slips(found.stage, imposed))
