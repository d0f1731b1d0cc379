"""Elastic buckling: the factors on some axial forces at which the structure's stiffness is gone."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats, largest, ratio, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.second_order import Options, Solver, staged
from statics.mechanics.results.solution import Modes, Solution, with_slips
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.solving.eigen import Pencil, least
from statics.mechanics.solving.subdivision import Axial, elastic, geometric, least_rigidity, prestress_of, stressed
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


class Buckled(NamedTuple):
    factors: Floats
    solver: Solver
    pencil: Pencil
    vectors: Floats
    error: float
    blur: float


class Nearness(NamedTuple):
    """How near a second-order solution is to buckling."""

    factor: float = np.inf
    is_rough: bool = False
    growing: int | None = None  # a member whose compression grows so fast that instability comes well before that


def _pencil(solver: Solver, axial: Axial, tangent: Floats) -> Pencil:
    """`tangent` stands for the stiffness of bars and supports, where some have gone slack."""
    system, parts, at_nodes = solver.system, solver.refined.parts, solver.nodal.of_laws(tangent)
    prestress = Axial(prestress_of(system.structure))
    stiffness = [stressed(part, prestress) for part in parts]
    other = [-part.matrix(SLOPE, geometric(part, axial)) for part in parts]
    is_linear = not solver.options.one_way and system.structure.prestress is None
    return Pencil(solver.refined, stiffness, at_nodes, other, 0 * at_nodes, system if is_linear else None)


def nearness(solver: Solver, axial: Axial, first: Floats, added: Floats) -> Nearness:
    """Find the least factor on `axial`, with the members cut and the supports working as a solution has left them.

    Second order has `added` to the `first` axial forces. That part is taken to grow as the loads times the sway.
    """

    def factor_for(tolerance: float) -> float:
        return float(least(_pencil(solver, axial, solver.tangent), 1, tolerance).values.min(initial=np.inf))

    def grown(factor: float) -> Floats:
        return EARLY * factor * first + (EARLY * factor) ** 2 * added * (1 - 1 / factor) / (1 - EARLY)

    def stands(basic: Floats, factor: float) -> bool:
        with suppress(Indefinite):
            return not _pencil(solver, Axial(basic, axial.scaled(factor).loading), solver.tangent).count_below(1.0)
        return False

    # More compression never steadies a structure, so one factorisation can answer both questions.
    is_rough = solver.refined.size > ROUGH_FROM and np.isfinite(factor := factor_for(ROUGHLY))
    if is_rough and stands(np.minimum(PROVEN * factor * axial.basic, grown(factor)), PROVEN * factor):
        return Nearness(factor, is_rough=True)
    factor = factor_for(0.0)
    if not (1 < EARLY * factor < np.inf and added.any()) or stands(grown(factor), EARLY * factor):
        return Nearness(factor)
    pushed = np.maximum(-added, 0) * (grown(factor) < 0)
    weighed = ratio(pushed * solver.system.structure.lengths**2, solver.rigidity) * solver.system.structure.family.bends
    return Nearness(factor, growing=int(np.argmax(weighed if weighed.any() else pushed)))


def buckled(system: System, axial: Axial, count: int, options: Options | None = None) -> Buckled:
    assert system.stiffness
    structure, unloaded = system.structure, Loading.none(system.structure)
    prestress, compression = Axial(prestress_of(structure)), axial.bounds(structure)[0]
    rigidity = (
        least_rigidity(system.stiffness.sections)[:, -len(structure.family.bendings) :]
        if structure.family.bends
        else np.zeros((structure.members, 1))
    )
    # No factor is greater than that at which some member alone, with its ends fixed, buckles in as many waves.
    slenderest = largest(ratio((compression * structure.lengths**2)[:, None], rigidity))
    cut_for, bound = 0.0, (np.pi * (count + 1)) ** 2 / slenderest if slenderest else np.inf
    while True:
        total = Axial(prestress.basic + cut_for * axial.basic, axial.scaled(cut_for).loading)
        solver = Solver(system, unloaded, options or Options(), [prestress, total])
        pencil = _pencil(solver, axial, solver.laws.stiffness)
        factors, vectors, error, blur, _ = least(pencil, count)
        needed = min(factors[-1], bound) if len(factors) == count else bound
        is_coarse = needed > MARGIN * cut_for and _is_wavy(structure, axial, rigidity, needed)
        if not (np.isfinite(needed) and is_coarse):
            return Buckled(factors, solver, pencil, vectors, error, blur)
        cut_for = needed


def _is_wavy(structure: Structure, axial: Axial, rigidity: Floats, factor: float) -> bool:
    """Tell whether some member would need more than one piece."""
    return (
        np.isfinite(factor)
        and factor * largest(ratio((np.max(axial.bounds(structure), axis=0) * structure.lengths**2)[:, None], rigidity))
        > PHASE**2
    )


def shapes_of(found: Buckled, axial: Axial) -> Modes:
    solver, system = found.solver, found.solver.system
    structure, parts = system.structure, solver.refined.parts
    moves, unknowns = solver.refined.split(found.vectors)
    shapes = []
    for mode, factor in enumerate(found.factors):
        total = Axial(prestress_of(structure) + factor * axial.basic, axial.scaled(factor).loading)
        own = [each[:, :, mode] for each in unknowns]
        bowing = [
            -np.einsum("mjk,mk->mj", geometric(part, total), part.measured(SLOPE, each, False))
            for part, each in zip(parts, own)
        ]
        forces = summed(
            solver.laws.columns, solver.laws.stiffness * (solver.nodal.columns.T @ moves[:, mode]), structure.unknowns
        )
        reactions = forces[structure.first_reaction :]
        stage = staged(
            system,
            solver.loading,
            parts,
            own,
            bowing,
            structure.by_member(forces),
            reactions,
            moves[:, mode],
            0.0,
            False,
        )
        shapes.append(unit_sized(Solution((with_slips(stage),))))
    return Modes(found.factors, tuple(shapes))


def largest_movement(shape: Solution) -> float:
    """Return the displacement of greatest size, with its sign, from those at the nodes and along the members."""
    structure = shape.structure
    moves = structure.family.in_space(shape.total.displacements)[:, :3].ravel()
    if structure.family.bends and structure.members <= 2000:
        sections = shape.total.sections
        breaks = [shape.total.acting.spans.breaks, *([sections.corners] if sections else [])]
        member, x = pieces(structure.lengths, np.arange(structure.members), *breaks).at(np.linspace(0, 1, 13))
        moves = np.append(moves, np.einsum("pi,pig->pg", shape.movement(member, x)[0], structure.local_axes[member]))
    sizes = np.abs(np.nan_to_num(moves))
    return float(moves[np.argmax(sizes >= sizes.max() * (1 - 1e-6))])


def unit_sized(shape: Solution) -> Solution:
    return shape.scaled(1 / (largest_movement(shape) or largest(shape.total.displacements) or 1.0))


def geometric_stiffness(found: Buckled) -> Sparse:
    """Return [KG] at the nodes, with each member in the shape that end forces give it. Tension makes it positive."""
    refined = found.solver.refined
    return Sparse.of(-refined.static(refined.condensed([elastic(part) for part in refined.parts]), found.pencil.other))


def effective_lengths(system: System, axial: Axial, factor: float) -> Floats:
    """Return each member's greatest compression at buckling, and its effective length in each plane, or NaN."""
    assert system.stiffness
    structure, family = system.structure, system.structure.family
    force = Axial(prestress_of(structure) + factor * axial.basic, axial.scaled(factor).loading).bounds(structure)[0]
    force[force < 1e-9 * force.max()] = 0
    rigidity = least_rigidity(system.stiffness.sections)[
        :, [family.actions.index(action) for action in family.bendings]
    ]
    lengths = np.pi * np.sqrt(ratio(rigidity, force[:, None] + 0 * rigidity))
    return np.column_stack([force, np.where(lengths > 0, lengths, np.nan)])
