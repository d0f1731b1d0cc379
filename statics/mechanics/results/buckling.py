"""Elastic buckling: the least factors on some axial forces N at which ([K] + factor [KG(N)]){r} = 0.

[K] includes any foundation, and the geometric stiffness of any prestress.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, largest, ratio, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import AS_PRINTED, SAME
from statics.mechanics.results.solution import Modes, Solution
from statics.mechanics.results.stage import with_slips
from statics.mechanics.results.tangent import NonlinearOptions, TangentSolver
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.eigen import Eigenproblem, lowest_modes
from statics.mechanics.solving.subdivision import PHASE
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces, prestress_of, prestressed_stiffness
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.quadrature import pieces

# The members are divided again if an eigenvalue turns out this many times the one that they were divided for.
MARGIN = 1.5
# With more unknowns than this, second order only estimates the factor: from a shape that is out of balance by the
# first share, with a proof that nothing buckles at the second share of it.
ROUGH_FROM, ROUGHLY, PROVEN = 20_000, 3e-3, 0.99
# Instability below this share of the factor makes that a poor guide.
EARLY = 0.8
# With more members than this, a mode is scaled by its nodes alone.
MOST_SAMPLED = 2000


class BucklingModes(NamedTuple):
    factors: Floats  # (modes,)
    solver: TangentSolver
    problem: Eigenproblem
    vectors: Floats  # (unknowns of the mesh, modes)
    error: float
    uncorrected_error: float


class BucklingMargin(NamedTuple):
    """How near a second-order solution is to buckling."""

    factor: float = np.inf
    is_rough: bool = False
    growing: int | None = None  # a member whose compression grows so fast that instability comes well before that


def _eigenproblem(solver: TangentSolver, axial: AxialForces, springs: Floats) -> Eigenproblem:
    """Return [K]{r} = factor (-[KG]){r}. `springs` is the stiffness of bars and supports, some perhaps slack."""
    system, at_nodes = solver.system, solver.nodal.of_springs(springs)
    stiffness = [prestressed_stiffness(elements) for elements in solver.mesh.groups]
    softening = [-axial.geometric_stiffness(elements) for elements in solver.mesh.groups]
    is_linear = not solver.options.nonlinearities and system.structure.prestress is None
    return Eigenproblem(solver.mesh, stiffness, at_nodes, softening, 0 * at_nodes, system if is_linear else None)


def buckling_modes(
    system: System, axial: AxialForces, count: int, options: NonlinearOptions | None = None
) -> BucklingModes:
    """Return the least `count` factors, or as many as there are. Members are divided again until they can show them."""
    assert system.stiffness
    structure, prestress = system.structure, prestress_of(system.structure)
    # (kL)^2 = P L^2/EI of each member at a factor of 1, in compression and in tension: (2, members).
    loads = np.array(axial.bounds(structure)) * structure.lengths**2
    parameters = ratio(loads, system.stiffness.sections.least_bending_rigidity)
    # No factor is greater than that at which some member alone, with its ends fixed, buckles in as many waves.
    bound = (np.pi * (count + 1)) ** 2 / parameters[0].max() if parameters[0].any() else np.inf
    divided_for = 0.0
    while True:
        states = [AxialForces(prestress), axial.scaled(divided_for, prestress)]
        solver = TangentSolver(system, Loading.none(structure), options or NonlinearOptions(), states)
        problem = _eigenproblem(solver, axial, solver.springs.stiffness)
        found = lowest_modes(problem, count)
        needed = min(found.values[-1], bound) if len(found.values) == count else bound
        if not (MARGIN * divided_for < needed < np.inf and needed * parameters.max() > PHASE**2):
            return BucklingModes(found.values, solver, problem, found.vectors, found.error, found.uncorrected_error)
        divided_for = needed


def shapes_of(found: BucklingModes, axial: AxialForces) -> Modes:
    """Return each mode as a load case with no loads, whose shape between the nodes is exact."""
    solver, structure = found.solver, found.solver.structure
    displacements, unknowns = solver.mesh.split(found.vectors)
    shapes = []
    for mode, factor in enumerate(found.factors):
        of_springs = solver.springs.stiffness * (solver.nodal.columns.T @ displacements[:, mode])
        forces = summed(solver.springs.columns, of_springs, structure.unknowns)
        critical = axial.scaled(factor, prestress_of(structure))
        stage = solver.stage(critical, displacements[:, mode], [each[:, :, mode] for each in unknowns], forces, None)
        shape = Solution((with_slips(stage),))
        shapes.append(shape.scaled(1 / (largest_movement(shape) or largest(stage.displacements) or 1.0)))
    return Modes(found.factors, tuple(shapes))


def largest_movement(shape: Solution) -> float:
    """Return the translation of greatest size, with its sign, from those at the nodes and along the members."""
    structure, total = shape.structure, shape.total
    translations = structure.family.in_space(total.displacements)[:, :3].ravel()
    if structure.family.bends and structure.members <= MOST_SAMPLED:
        breaks = [total.acting.member_loads.breaks, *([total.sections.corners] if total.sections else [])]
        member, x = pieces(structure.lengths, np.arange(structure.members), *breaks).at(np.linspace(0, 1, 13))
        between = np.einsum("pi,pig->pg", shape.movement(member, x)[0], structure.local_axes[member])
        translations = np.append(translations, between)
    sizes = np.abs(np.nan_to_num(translations))
    return float(translations[np.argmax(sizes >= sizes.max() * (1 - AS_PRINTED))])


def geometric_stiffness(found: BucklingModes) -> Sparse:
    """Return the textbook's [KG], (equations, equations), with each member in the shape that end forces give it."""
    mesh = found.solver.mesh
    elastic = mesh.condensed([elements.elastic_stiffness() for elements in mesh.groups])
    return Sparse.of(-mesh.guyan_reduced(elastic, found.problem.b))


def effective_lengths(system: System, axial: AxialForces, factor: float) -> Floats:
    """Return each member's greatest compression P at buckling, and pi sqrt(EI/P) or NaN: (members, 1 + planes)."""
    assert system.stiffness
    structure, family = system.structure, system.structure.family
    force = axial.scaled(factor, prestress_of(structure)).bounds(structure)[0]
    force[force < SAME * force.max()] = 0
    rigidity = system.stiffness.sections.least_rigidity[:, [family.actions.index(each) for each in family.bendings]]
    lengths = np.pi * np.sqrt(ratio(rigidity, force[:, None]))
    return np.column_stack([force, np.where(lengths > 0, lengths, np.nan)])


def buckling_margin(solver: TangentSolver, axial: AxialForces, first: Floats, added: Floats) -> BucklingMargin:
    """Find the least factor on `axial`, with the members divided and the supports working as a solution left them.

    Second order has `added` to the `first` axial forces, both (members,). That part is taken to grow as the loads
    times the sway, which the amplification factor 1/(1 - P/Pcr) gives.
    """

    def factor_for(tolerance: float) -> float:
        found = lowest_modes(_eigenproblem(solver, axial, solver.tangent), 1, tolerance)
        return float(found.values.min(initial=np.inf))

    def grown(factor: float) -> Floats:
        return EARLY * factor * first + (EARLY * factor) ** 2 * added * (1 - 1 / factor) / (1 - EARLY)

    def is_stable(basic: Floats, factor: float) -> bool:
        with suppress(Indefinite):
            forces = AxialForces(basic, axial.scaled(factor).loading)
            return not _eigenproblem(solver, forces, solver.tangent).count_below(1.0)
        return False

    # More compression never steadies a structure, so one factorisation can answer both questions.
    is_rough = solver.mesh.size > ROUGH_FROM and np.isfinite(factor := factor_for(ROUGHLY))
    if is_rough and is_stable(np.minimum(PROVEN * factor * axial.basic, grown(factor)), PROVEN * factor):
        return BucklingMargin(factor, is_rough=True)
    factor = factor_for(0.0)
    if not (1 < EARLY * factor < np.inf and added.any()) or is_stable(grown(factor), EARLY * factor):
        return BucklingMargin(factor)
    pushed = np.where(grown(factor) < 0, np.maximum(-added, 0), 0.0)
    slender = ratio(pushed * solver.structure.lengths**2, solver.sections.least_bending_rigidity)
    return BucklingMargin(factor, growing=int(np.argmax(slender if slender.any() else pushed)))
