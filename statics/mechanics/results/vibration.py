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
from statics.mechanics.results.nonlinear import linear
from statics.mechanics.results.solution import Modes, Solution
from statics.mechanics.solving.assembly import assembled, stiffness_of
from statics.mechanics.solving.condensation import Nodal, Refined
from statics.mechanics.solving.eigen import Pencil, least
from statics.mechanics.solving.nonlinear_springs import OneWay, laws_of, stiffening
from statics.mechanics.solving.subdivision import (
    Axial,
    bending_parts,
    hidden_pieces,
    least_rigidity,
    prestress_of,
    stressed,
)
from statics.mechanics.solving.system import System
from statics.mechanics.structure.family import AXIAL
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import SpanLoads
from statics.mechanics.structure.p_elements import PHASE, VALUE, Part, by_count
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.structure import Structure

# Frequencies this near are taken for one that is repeated.
REPEATED = 1e-7
# A mass at a point of a member gets a piece of this share of the length to itself.
BESIDE = 0.02


class Masses(NamedTuple):
    """Each moves in every translation. Sections have no inertia against turning."""

    nodes: Floats
    members: SpanLoads  # per length, or at points; their vectors have one term, 1

    @property
    def spread(self) -> SpanLoads:
        return self.members.picked(self.members.end > self.members.start)

    @property
    def points(self) -> SpanLoads:
        return self.members.picked(self.members.end == self.members.start)

    def by_member(self, structure: Structure) -> Floats:
        return self.members.passed(structure.members, np.arange(structure.members), structure.lengths, True)[0][:, 0]

    def movable(self, system: System) -> Floats:
        """Return the mass that can move in each translation: all but that on rigid supports."""
        structure, is_solid = system.structure, np.isinf(system.springs)
        held = summed(structure.supports[is_solid, 0], structure.reaction_vectors[is_solid] ** 2, structure.nodes)
        return (self.nodes @ (1 - held) + self.by_member(structure).sum())[~structure.family.turns]


class Vibrating(NamedTuple):
    squares: Floats  # of the circular frequencies
    pencil: Pencil
    vectors: Floats
    error: float
    is_group_cut: bool = False  # the next mode has the same frequency as the last


def _parts(system: System, masses: Masses, square: float) -> list[Part]:
    """Return the members, cut finely enough for a circular frequency whose square this is."""
    assert system.stiffness
    structure, sections, points = system.structure, system.stiffness.sections, masses.points
    unloaded, densest = Loading.none(structure), np.zeros(structure.members)
    np.maximum.at(densest, masses.spread.member, np.maximum(masses.spread.first, masses.spread.last))
    densest += summed(points.member, points.first, structure.members) / structure.lengths
    breaks = [masses.members.corners(sections.breaks), Places(points.member, _beside(structure, points))]
    axial = [] if structure.prestress is None else [Axial(structure.prestress)]
    parts = list(bending_parts(unloaded, sections, axial, inertia=square * densest, breaks=breaks))
    if AXIAL in structure.family.actions:
        rigidity = sections.rigidity.copy()
        rigidity[np.full(structure.members, sections.inextensible), 0] *= max(stiffening(system.stiffness), 1e6)
        own = replace(sections, rigidity=rigidity, inextensible=False)
        cut = hidden_pieces(own, breaks, np.sqrt(ratio(square * densest, least_rigidity(own)[:, 0])), 0 * densest)
        parts += [Part(unloaded, own, group, "Fx", AXIAL, (VALUE,)) for group in by_count(cut, own)]
    return parts


def _beside(structure: Structure, points: SpanLoads) -> Floats:
    lengths = structure.lengths[points.member]
    return np.minimum(points.start + BESIDE * lengths, lengths) - BESIDE * lengths * (points.start == lengths)


def _spread_on(part: Part, masses: Masses) -> Floats:
    return part.weighed(masses.spread.intensity(part.structure.members, *part.at)[:, 0])


def _points_on(part: Part, masses: Masses) -> tuple[SpanLoads, Floats, Floats]:
    """Return the point masses on a part, its row for each, and its polynomials there."""
    points = masses.points.picked(np.isin(masses.points.member, part.members))
    rows, values = (
        np.searchsorted(part.members, points.member),
        np.zeros((len(points.member), part.polynomials.shape[1])),
    )
    turn = np.arange(len(rows)) - np.searchsorted(rows, rows)
    for own in (turn == each for each in range(turn.max(initial=-1) + 1)):
        x = np.zeros(part.lengths.shape)
        x[rows[own], 0] = points.start[own]
        values[own] = part.polynomials_at(x)[rows[own], :, 0]
    return points, rows, values


def _pencil(system: System, masses: Masses, square: float) -> Pencil:
    assert system.stiffness
    structure, stiffness = system.structure, system.stiffness
    is_bare = not len(masses.members.member) and structure.prestress is None
    laws = laws_of(stiffness, OneWay(), ("N", "T") if is_bare else ("T",))
    nodal = Nodal(stiffness, system.loose, laws)
    refined, at_nodes = Refined(nodal, [] if is_bare else _parts(system, masses, square)), nodal.of_laws(laws.stiffness)
    if is_bare:
        # With no mass between the nodes, [k] is exact as it stands.
        is_bending = 1.0 - np.isin(np.arange(structure.unknowns), laws.columns)
        at_nodes = stiffness_of(structure, stiffness.terms.scaled(is_bending, is_bending)) + at_nodes
    matrices, inertias, prestress = [], [], Axial(prestress_of(structure))
    for part in refined.parts:
        weighed, (points, rows, values) = _spread_on(part, masses), _points_on(part, masses)
        np.add.at(weighed, rows, points.first[:, None, None] * values[:, :, None] * values[:, None])
        inertias.append(part.matrix(VALUE, weighed))
        matrices.append(stressed(part, prestress))
    lumped = assembled(structure, None, masses.nodes[:, None, None] * np.diag(~structure.family.turns))
    return Pencil(refined, matrices, at_nodes, inertias, lumped, system if structure.prestress is None else None)


def vibrating(system: System, masses: Masses, count: int) -> Vibrating:
    assert system.stiffness
    structure, cut_for = system.structure, 0.0
    # About the square of the frequency at which some member holds one piece's worth of a wave.
    powers = np.array([4 if action.about else 2 if action == AXIAL else 0 for action in structure.family.actions])
    weights = (masses.by_member(structure) / structure.lengths)[:, None] * (powers > 0)
    softest = largest(
        ratio(weights * (structure.lengths[:, None] / PHASE) ** powers, least_rigidity(system.stiffness.sections))
    )
    has_spread = len(masses.spread.member) > 0
    while True:
        pencil = _pencil(system, masses, cut_for)
        squares, vectors, error, _, is_group_cut = least(pencil, count)
        if len(squares) < count and not (has_spread and softest and cut_for * softest < (2 * count) ** 4):
            return Vibrating(squares, pencil, vectors, error)
        # The highest of a coarse model's modes may be far too high, so the pieces are cut finer by stages.
        needed = squares[-1] if len(squares) == count else np.inf
        if needed * softest <= 1 or needed <= MARGIN * cut_for:
            return Vibrating(squares, pencil, vectors, error, is_group_cut)
        cut_for = min(needed, 81 * max(cut_for, 1 / softest))


def _inertia(found: Vibrating, masses: Masses, vector: Floats) -> Loading:
    """Return the masses times their displacements in a shape."""
    refined = found.pencil.refined
    structure, (moves, unknowns) = refined.nodal.structure, refined.split(vector[:, None])
    joints, groups = moves.reshape(structure.nodes, -1) * np.outer(masses.nodes, ~structure.family.turns), []
    for part, own in zip(refined.parts, unknowns):
        measures, (points, rows, values) = part.measured(VALUE, own[:, :, 0], False), _points_on(part, masses)
        forces, across = (
            points.first * np.sum(values * measures[rows], axis=1),
            np.eye(structure.width)[part.directions[0]],
        )
        groups.append(part.span_loads(VALUE, np.einsum("mjk,mk->mj", _spread_on(part, masses), measures)))
        groups.append(
            SpanLoads(points.member, np.tile(across, (len(rows), 1)), forces, forces, points.start, points.end)
        )
    loading = replace(Loading.none(structure), joints=joints, spans=SpanLoads.gathered(groups, structure.width))
    if structure.family.bends:
        return loading
    total, about_j = loading.totals
    at_i = about_j / structure.lengths[:, None]
    return replace(Loading.none(structure), joints=joints + structure.to_joints(np.stack([at_i, total - at_i], axis=1)))


def _aligned(found: Vibrating, masses: Masses) -> Floats:
    """Return the vectors with a generalised mass of 1. Those of one frequency are turned to follow the axes."""
    pencil, slots = found.pencil, found.pencil.refined.nodal.structure.family.slots
    vectors = found.vectors / np.sqrt(
        np.sum(found.vectors * pencil.refined.times(pencil.other, pencil.other_at_nodes, found.vectors), axis=0)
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


def modes_of(system: System, found: Vibrating, masses: Masses) -> Modes:
    slots, shapes, parts, moved = system.structure.family.slots, list[Solution](), [], []
    for square, vector in zip(found.squares, _aligned(found, masses).T):
        progress.tell(f"the forces of mode {len(shapes) + 1} of {len(found.squares)}")
        inertia = _inertia(found, masses, vector)
        shape, totals = linear(system, inertia.scaled(square))[0], total_load(inertia)[slots[slots < 3]]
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


def mass_matrix(found: Vibrating) -> Sparse:
    """Return [M] at the nodes, with each member in the shape that end forces alone give it."""
    pencil = found.pencil
    return Sparse.of(
        pencil.refined.static(pencil.refined.condensed(pencil.stiffness), pencil.other) + pencil.other_at_nodes
    )
