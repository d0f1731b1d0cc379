"""Elastic buckling: the factors on some axial forces at which the structure's stiffness is gone."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, largest, ratio, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.second_order import NonlinearOptions, SecondOrderSolver, stage_of
from statics.mechanics.results.solution import Modes, Solution, with_slips
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.eigen import Pencil, lowest_modes
from statics.mechanics.solving.subdivision import (
    AxialForces,
    axial_work,
    elastic_stiffness,
    least_rigidity,
    prestress_of,
    prestressed_stiffness,
)
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.p_elements import PHASE, SLOPE
from statics.mechanics.structure.quadrature import pieces
from statics.mechanics.structure.structure import Structure

# The pieces are cut again if a factor turns out this many times the one that they were cut for.
MARGIN = 1.5
# With more unknowns than this, second order only estimates the factor: from a shape that is out of balance by the
# first share, with a proof that nothing buckles at the second share of it.
ROUGH_FROM, ROUGHLY, PROVEN = 20_000, 3e-3, 0.99
# Instability below this share of the factor makes that a poor guide.
EARLY = 0.8


class BucklingModes(NamedTuple):
    factors: Floats
    solver: SecondOrderSolver
    pencil: Pencil
    vectors: Floats
    error: float
    uncorrected_error: float


class BucklingMargin(NamedTuple):
    """How near a second-order solution is to buckling."""

    factor: float = np.inf
    is_rough: bool = False
    growing: int | None = None  # a member whose compression grows so fast that instability comes well before that


def _pencil(solver: SecondOrderSolver, axial: AxialForces, tangent: Floats) -> Pencil:
    """`tangent` stands for the stiffness of bars and supports, where some have gone slack."""
    system, groups, at_nodes = solver.system, solver.mesh.groups, solver.nodal.of_springs(tangent)
    prestress = AxialForces(prestress_of(system.structure))
    stiffness = [prestressed_stiffness(elements, prestress) for elements in groups]
    other = [-elements.matrix(SLOPE, axial_work(elements, axial)) for elements in groups]
    is_linear = not solver.options.nonlinearities and system.structure.prestress is None
    return Pencil(solver.mesh, stiffness, at_nodes, other, 0 * at_nodes, system if is_linear else None)


def buckling_margin(solver: SecondOrderSolver, axial: AxialForces, first: Floats, added: Floats) -> BucklingMargin:
    """Find the least factor on `axial`, with the members cut and the supports working as a solution has left them.

    Second order has `added` to the `first` axial forces. That part is taken to grow as the loads times the sway.
    """

    def factor_for(tolerance: float) -> float:
        return float(lowest_modes(_pencil(solver, axial, solver.tangent), 1, tolerance).values.min(initial=np.inf))

    def grown(factor: float) -> Floats:
        return EARLY * factor * first + (EARLY * factor) ** 2 * added * (1 - 1 / factor) / (1 - EARLY)

    def stands(basic: Floats, factor: float) -> bool:
        with suppress(Indefinite):
            return not _pencil(solver, AxialForces(basic, axial.scaled(factor).loading), solver.tangent).count_below(
                1.0
            )
        return False

    # More compression never steadies a structure, so one factorisation can answer both questions.
    is_rough = solver.mesh.size > ROUGH_FROM and np.isfinite(factor := factor_for(ROUGHLY))
    if is_rough and stands(np.minimum(PROVEN * factor * axial.basic, grown(factor)), PROVEN * factor):
        return BucklingMargin(factor, is_rough=True)
    factor = factor_for(0.0)
    if not (1 < EARLY * factor < np.inf and added.any()) or stands(grown(factor), EARLY * factor):
        return BucklingMargin(factor)
    pushed = np.where(grown(factor) < 0, np.maximum(-added, 0), 0.0)
    weighed = ratio(pushed * solver.system.structure.lengths**2, solver.rigidity) * solver.system.structure.family.bends
    return BucklingMargin(factor, growing=int(np.argmax(weighed if weighed.any() else pushed)))


def buckling_modes(
    system: System, axial: AxialForces, count: int, options: NonlinearOptions | None = None
) -> BucklingModes:
    assert system.stiffness
    structure, unloaded = system.structure, Loading.none(system.structure)
    prestress, compression = AxialForces(prestress_of(structure)), axial.bounds(structure)[0]
    rigidity = (
        least_rigidity(system.stiffness.sections)[:, -len(structure.family.bendings) :]
        if structure.family.bends
        else np.zeros((structure.members, 1))
    )
    # No factor is greater than that at which some member alone, with its ends fixed, buckles in as many waves.
    slenderest = largest(ratio((compression * structure.lengths**2)[:, None], rigidity))
    cut_for, bound = 0.0, (np.pi * (count + 1)) ** 2 / slenderest if slenderest else np.inf
    while True:
        total = AxialForces(prestress.basic + cut_for * axial.basic, axial.scaled(cut_for).loading)
        solver = SecondOrderSolver(system, unloaded, options or NonlinearOptions(), [prestress, total])
        pencil = _pencil(solver, axial, solver.springs.stiffness)
        factors, vectors, error, uncorrected_error, _ = lowest_modes(pencil, count)
        needed = min(factors[-1], bound) if len(factors) == count else bound
        is_coarse = needed > MARGIN * cut_for and _is_wavy(structure, axial, rigidity, needed)
        if not (np.isfinite(needed) and is_coarse):
            return BucklingModes(factors, solver, pencil, vectors, error, uncorrected_error)
        cut_for = needed


def _is_wavy(structure: Structure, axial: AxialForces, rigidity: Floats, factor: float) -> bool:
    """Tell whether some member would need more than one piece."""
    return (
        np.isfinite(factor)
        and factor * largest(ratio((np.max(axial.bounds(structure), axis=0) * structure.lengths**2)[:, None], rigidity))
        > PHASE**2
    )


def shapes_of(found: BucklingModes, axial: AxialForces) -> Modes:
    solver, system = found.solver, found.solver.system
    structure, groups = system.structure, solver.mesh.groups
    displacements, unknowns = solver.mesh.split(found.vectors)
    shapes = []
    for mode, factor in enumerate(found.factors):
        total = AxialForces(prestress_of(structure) + factor * axial.basic, axial.scaled(factor).loading)
        own = [each[:, :, mode] for each in unknowns]
        geometric_loads = [
            -np.einsum("mjk,mk->mj", axial_work(elements, total), elements.measured(SLOPE, each, False))
            for elements, each in zip(groups, own)
        ]
        forces = summed(
            solver.springs.columns,
            solver.springs.stiffness * (solver.nodal.columns.T @ displacements[:, mode]),
            structure.unknowns,
        )
        reactions = forces[structure.first_reaction :]
        stage = stage_of(
            system,
            solver.loading,
            groups,
            own,
            geometric_loads,
            structure.by_member(forces),
            reactions,
            displacements[:, mode],
            0.0,
            False,
        )
        shapes.append(unit_sized(Solution((with_slips(stage),))))
    return Modes(found.factors, tuple(shapes))


def largest_movement(shape: Solution) -> float:
    """Return the displacement of greatest size, with its sign, from those at the nodes and along the members."""
    structure = shape.structure
    displacements = structure.family.in_space(shape.total.displacements)[:, :3].ravel()
    if structure.family.bends and structure.members <= 2000:
        sections = shape.total.sections
        breaks = [shape.total.acting.member_loads.breaks, *([sections.corners] if sections else [])]
        member, x = pieces(structure.lengths, np.arange(structure.members), *breaks).at(np.linspace(0, 1, 13))
        displacements = np.append(
            displacements, np.einsum("pi,pig->pg", shape.movement(member, x)[0], structure.local_axes[member])
        )
    sizes = np.abs(np.nan_to_num(displacements))
    return float(displacements[np.argmax(sizes >= sizes.max() * (1 - 1e-6))])


def unit_sized(shape: Solution) -> Solution:
    return shape.scaled(1 / (largest_movement(shape) or largest(shape.total.displacements) or 1.0))


def geometric_stiffness(found: BucklingModes) -> Sparse:
    """Return [KG] at the nodes, with each member in the shape that end forces give it. Tension makes it positive."""
    mesh = found.solver.mesh
    return Sparse.of(
        -mesh.static(mesh.condensed([elastic_stiffness(elements) for elements in mesh.groups]), found.pencil.other)
    )


def effective_lengths(system: System, axial: AxialForces, factor: float) -> Floats:
    """Return each member's greatest compression at buckling, and its effective length in each plane, or NaN."""
    assert system.stiffness
    structure, family = system.structure, system.structure.family
    force = AxialForces(prestress_of(structure) + factor * axial.basic, axial.scaled(factor).loading).bounds(structure)[
        0
    ]
    force[force < 1e-9 * force.max()] = 0
    rigidity = least_rigidity(system.stiffness.sections)[
        :, [family.actions.index(action) for action in family.bendings]
    ]
    lengths = np.pi * np.sqrt(ratio(rigidity, force[:, None] + 0 * rigidity))
    return np.column_stack([force, np.where(lengths > 0, lengths, np.nan)])
