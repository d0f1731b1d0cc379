"""Natural vibration. A mode's inertia forces are an ordinary load case, whose displacements are the mode."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats, largest, ratio, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.buckling import MARGIN, largest_movement
from statics.mechanics.results.free_bodies import total_load
from statics.mechanics.results.nonlinear import solve_linear
from statics.mechanics.results.solution import Modes, Solution
from statics.mechanics.solving.assembly import assembled, stiffness_of
from statics.mechanics.solving.condensation import NodalDofs, PElementMesh
from statics.mechanics.solving.eigen import Pencil, lowest_modes
from statics.mechanics.solving.nonlinear_springs import Nonlinearities, nonlinear_springs_of, penalty_factor
from statics.mechanics.solving.subdivision import (
    AxialForces,
    bending_elements,
    least_rigidity,
    prestress_of,
    prestressed_stiffness,
    sub_elements,
)
from statics.mechanics.solving.system import System
from statics.mechanics.structure.family import AXIAL
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.p_elements import PHASE, VALUE, PElements, alike_groups
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.structure import Structure

# Frequencies this near are taken for one that is repeated.
REPEATED = 1e-7
# A mass at a point of a member gets a piece of this share of the length to itself.
BESIDE = 0.02


class Masses(NamedTuple):
    """Each moves in every translation. Sections have no inertia against turning."""

    nodes: Floats
    members: MemberLoads  # per length, or at points; their vectors have one term, 1

    @property
    def distributed(self) -> MemberLoads:
        return self.members.picked(self.members.end > self.members.start)

    @property
    def points(self) -> MemberLoads:
        return self.members.picked(self.members.end == self.members.start)

    def by_member(self, structure: Structure) -> Floats:
        return self.members.passed(structure.members, np.arange(structure.members), structure.lengths, True)[0][:, 0]

    def movable(self, system: System) -> Floats:
        """Return the mass that can move in each translation: all but that on rigid supports."""
        structure, is_solid = system.structure, np.isinf(system.springs)
        held = summed(structure.supports[is_solid, 0], structure.reaction_vectors[is_solid] ** 2, structure.nodes)
        return (self.nodes @ (1 - held) + self.by_member(structure).sum())[~structure.family.turns]


class VibrationModes(NamedTuple):
    squares: Floats  # of the circular frequencies
    pencil: Pencil
    vectors: Floats
    error: float
    is_group_cut: bool = False  # the next mode has the same frequency as the last


def _parts(system: System, masses: Masses, square: float) -> list[PElements]:
    """Return the members, cut finely enough for a circular frequency whose square this is."""
    assert system.stiffness
    structure, sections, points = system.structure, system.stiffness.sections, masses.points
    unloaded, densest = Loading.none(structure), np.zeros(structure.members)
    np.maximum.at(densest, masses.distributed.member, np.maximum(masses.distributed.first, masses.distributed.last))
    densest += summed(points.member, points.first, structure.members) / structure.lengths
    breaks = [masses.members.corners(sections.breaks), Places(points.member, _beside(structure, points))]
    axial = [] if structure.prestress is None else [AxialForces(structure.prestress)]
    parts = list(bending_elements(unloaded, sections, axial, inertia=square * densest, breaks=breaks))
    if AXIAL in structure.family.actions:
        rigidity = sections.rigidity.copy()
        rigidity[np.full(structure.members, sections.inextensible), 0] *= max(penalty_factor(system.stiffness), 1e6)
        own = replace(sections, rigidity=rigidity, inextensible=False)
        cut = sub_elements(own, breaks, np.sqrt(ratio(square * densest, least_rigidity(own)[:, 0])), 0 * densest)
        parts += [PElements(unloaded, own, group, "Fx", AXIAL, (VALUE,)) for group in alike_groups(cut, own)]
    return parts


def _beside(structure: Structure, points: MemberLoads) -> Floats:
    lengths = structure.lengths[points.member]
    return np.minimum(points.start + BESIDE * lengths, lengths) - np.where(
        points.start == lengths, BESIDE * lengths, 0.0
    )


def _distributed_on(elements: PElements, masses: Masses) -> Floats:
    return elements.weighed(masses.distributed.intensity(elements.structure.members, *elements.at)[:, 0])


def _points_on(elements: PElements, masses: Masses) -> tuple[MemberLoads, Floats, Floats]:
    """Return the point masses on a part, its row for each, and its polynomials there."""
    points = masses.points.picked(np.isin(masses.points.member, elements.members))
    rows, values = (
        np.searchsorted(elements.members, points.member),
        np.zeros((len(points.member), elements.polynomials.shape[1])),
    )
    turn = np.arange(len(rows)) - np.searchsorted(rows, rows)
    for own in (turn == each for each in range(turn.max(initial=-1) + 1)):
        x = np.zeros(elements.lengths.shape)
        x[rows[own], 0] = points.start[own]
        values[own] = elements.polynomials_at(x)[rows[own], :, 0]
    return points, rows, values


def _pencil(system: System, masses: Masses, square: float) -> Pencil:
    assert system.stiffness
    structure, stiffness = system.structure, system.stiffness
    is_bare = not len(masses.members.member) and structure.prestress is None
    springs = nonlinear_springs_of(stiffness, Nonlinearities(), ("N", "T") if is_bare else ("T",))
    nodal = NodalDofs(stiffness, system.loose, springs)
    mesh, at_nodes = (
        PElementMesh(nodal, [] if is_bare else _parts(system, masses, square)),
        nodal.of_springs(springs.stiffness),
    )
    if is_bare:
        # With no mass between the nodes, [k] is exact as it stands.
        is_bending = np.where(np.isin(np.arange(structure.unknowns), springs.columns), 0.0, 1.0)
        at_nodes = stiffness_of(structure, stiffness.terms.scaled(is_bending, is_bending)) + at_nodes
    matrices, inertias, prestress = [], [], AxialForces(prestress_of(structure))
    for elements in mesh.groups:
        weighed, (points, rows, values) = _distributed_on(elements, masses), _points_on(elements, masses)
        np.add.at(weighed, rows, points.first[:, None, None] * values[:, :, None] * values[:, None])
        inertias.append(elements.matrix(VALUE, weighed))
        matrices.append(prestressed_stiffness(elements, prestress))
    lumped = assembled(structure, None, np.where(np.diag(~structure.family.turns), masses.nodes[:, None, None], 0.0))
    return Pencil(mesh, matrices, at_nodes, inertias, lumped, system if structure.prestress is None else None)


def vibration_modes(system: System, masses: Masses, count: int) -> VibrationModes:
    assert system.stiffness
    structure, cut_for = system.structure, 0.0
    # About the square of the frequency at which some member holds one piece's worth of a wave.
    powers = np.array([4 if action.about else 2 if action == AXIAL else 0 for action in structure.family.actions])
    weights = np.where(powers > 0, (masses.by_member(structure) / structure.lengths)[:, None], 0.0)
    softest = largest(
        ratio(weights * (structure.lengths[:, None] / PHASE) ** powers, least_rigidity(system.stiffness.sections))
    )
    has_distributed = len(masses.distributed.member) > 0
    while True:
        pencil = _pencil(system, masses, cut_for)
        squares, vectors, error, _, is_group_cut = lowest_modes(pencil, count)
        if len(squares) < count and not (has_distributed and softest and cut_for * softest < (2 * count) ** 4):
            return VibrationModes(squares, pencil, vectors, error)
        # The highest of a coarse model's modes may be far too high, so the pieces are cut finer by stages.
        needed = squares[-1] if len(squares) == count else np.inf
        if needed * softest <= 1 or needed <= MARGIN * cut_for:
            return VibrationModes(squares, pencil, vectors, error, is_group_cut)
        cut_for = min(needed, 81 * max(cut_for, 1 / softest))


def _inertia(found: VibrationModes, masses: Masses, vector: Floats) -> Loading:
    """Return the masses times their displacements in a shape."""
    mesh = found.pencil.mesh
    structure, (displacements, unknowns) = mesh.nodal.structure, mesh.split(vector[:, None])
    joints, groups = displacements.reshape(structure.nodes, -1) * np.outer(masses.nodes, ~structure.family.turns), []
    for elements, own in zip(mesh.groups, unknowns):
        measures, (points, rows, values) = elements.measured(VALUE, own[:, :, 0], False), _points_on(elements, masses)
        forces, across = (
            points.first * np.sum(values * measures[rows], axis=1),
            np.eye(structure.dofs_per_node)[elements.dofs[0]],
        )
        groups.append(elements.span_loads(VALUE, np.einsum("mjk,mk->mj", _distributed_on(elements, masses), measures)))
        groups.append(
            MemberLoads(points.member, np.tile(across, (len(rows), 1)), forces, forces, points.start, points.end)
        )
    loading = replace(
        Loading.none(structure), joints=joints, member_loads=MemberLoads.gathered(groups, structure.dofs_per_node)
    )
    if structure.family.bends:
        return loading
    total, about_j = loading.totals
    at_i = about_j / structure.lengths[:, None]
    return replace(Loading.none(structure), joints=joints + structure.to_joints(np.stack([at_i, total - at_i], axis=1)))


def _aligned(found: VibrationModes, masses: Masses) -> Floats:
    """Return the vectors with a generalised mass of 1. Those of one frequency are turned to follow the axes."""
    pencil, slots = found.pencil, found.pencil.mesh.nodal.structure.family.slots
    vectors = found.vectors / np.sqrt(
        np.sum(found.vectors * pencil.mesh.times(pencil.other, pencil.other_at_nodes, found.vectors), axis=0)
    )
    for group in np.split(
        np.arange(len(found.squares)), np.flatnonzero(np.diff(found.squares) > REPEATED * found.squares[1:]) + 1
    ):
        if len(group) > 1:
            totals = np.array(
                [total_load(_inertia(found, masses, vectors[:, mode]))[slots[slots < 3]] for mode in group]
            )
            is_moved = np.linalg.norm(totals, axis=0) > REPEATED * largest(totals)
            vectors[:, group] = (
                vectors[:, group] @ np.linalg.qr(totals[:, is_moved], mode="complete")[0]
                if is_moved.any()
                else vectors[:, group]
            )
    return vectors


def modes_of(system: System, found: VibrationModes, masses: Masses) -> Modes:
    slots, shapes, parts, moved = system.structure.family.slots, list[Solution](), [], []
    for square, vector in zip(found.squares, _aligned(found, masses).T):
        progress.tell(f"the forces of mode {len(shapes) + 1} of {len(found.squares)}")
        inertia = _inertia(found, masses, vector)
        shape, totals = solve_linear(system, inertia.scaled(square))[0], total_load(inertia)[slots[slots < 3]]
        size = largest_movement(shape) or 1.0
        shapes.append(shape.scaled(1 / size))
        parts.append(totals * size)
        moved.append(totals**2)
    return Modes(
        np.sqrt(found.squares),
        tuple(shapes),
        np.array(parts),
        ratio(np.array(moved), masses.movable(system)[None] + 0 * np.array(moved)),
        found.is_group_cut,
    )


def mass_matrix(found: VibrationModes) -> Sparse:
    """Return [M] at the nodes, with each member in the shape that end forces alone give it."""
    pencil = found.pencil
    return Sparse.of(pencil.mesh.static(pencil.mesh.condensed(pencil.stiffness), pencil.other) + pencil.other_at_nodes)
