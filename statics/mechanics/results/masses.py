"""The masses of a structure, and their inertia forces."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, summed
from statics.mechanics.results.solution import Solution
from statics.mechanics.solving.condensation import PElementMesh
from statics.mechanics.solving.system import System
from statics.mechanics.structure.legendre_basis import DISPLACEMENT
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.p_elements import PElements
from statics.mechanics.structure.structure import Structure


class Masses(NamedTuple):
    """A member's mass moves in every translation, and its sections have no inertia against turning."""

    nodes: Floats  # (nodes, dofs): a mass in each translation, and a rotary inertia in each rotation
    members: MemberLoads  # per length, or at points; their vectors have one term, 1

    @property
    def distributed(self) -> MemberLoads:
        return self.members.picked(self.members.end > self.members.start)

    @property
    def points(self) -> MemberLoads:
        return self.members.picked(self.members.end == self.members.start)

    def by_member(self, structure: Structure) -> Floats:
        """Return each member's whole mass, (members,)."""
        return self.members.passed(structure.members, np.arange(structure.members), structure.lengths, True)[0][:, 0]

    def movable(self, system: System) -> Floats:
        """Return the mass that can move in each translation: all but that on rigid supports."""
        structure, held = system.structure, _held(system)
        return ((self.nodes * (1 - held)).sum(axis=0) + self.by_member(structure).sum())[~structure.family.turns]

    def moving(self, system: System) -> Flags:
        """Tell which directions of which nodes have a mass and no rigid support: (nodes, dofs)."""
        return (self.nodes > 0) & ~np.isclose(_held(system), 1)

    def lumped(self, structure: Structure) -> Masses:
        """Put each member's mass at its two ends, by the lever rule."""
        every = np.arange(structure.members)
        total, about_j = (each[:, 0] for each in self.members.passed(structure.members, every, structure.lengths, True))
        at_i = about_j / structure.lengths
        at_nodes = summed(structure.ends.ravel(), np.column_stack([at_i, total - at_i]).ravel(), structure.nodes)
        return Masses(self.nodes + np.outer(at_nodes, ~structure.family.turns), MemberLoads.gathered([], 1))

    def shaken(self, system: System, direction: int) -> Loading:
        """Return -[M]{1}, the effective loads of a unit acceleration of the ground. Held masses are left out."""
        structure, is_solid = system.structure, np.isinf(system.springs)
        joints = -self.nodes * np.eye(structure.dofs_per_node)[direction]
        nodes, ways = structure.supports[is_solid, 0], structure.reaction_vectors[is_solid]
        joints -= summed(nodes, ways * np.sum(ways * joints[nodes], axis=1, keepdims=True), structure.nodes)
        along = replace(self.members, vector=-structure.rotation[self.members.member, :, direction])
        return as_carried(replace(Loading.none(structure), joints=joints, member_loads=along))

    def consistent(self, elements: PElements) -> Floats:
        """Return the elements' mass matrices, (members, unknowns, unknowns)."""
        gram, (points, rows, values) = _distributed_on(elements, self), _points_on(elements, self)
        np.add.at(gram, rows, points.first[:, None, None] * values[:, :, None] * values[:, None])
        return elements.matrix(DISPLACEMENT, gram)

    def momentum(self, mesh: PElementMesh, solution: Solution) -> Floats:
        """Return [M]{r} for the displacements of a load case, as one of the mesh's vectors."""
        structure, forces = solution.structure, []
        for elements in mesh.groups:
            axis, basis = "xyz".index(structure.family.dofs[elements.dofs[0]][1]), elements.basis
            density = self.distributed.intensity(structure.members, *basis.at)[:, 0]
            load = basis.expanded(
                (density * np.nan_to_num(solution.movement(*basis.at)[0][:, axis])).reshape(basis.x.shape)
            )
            points, rows, values = _points_on(elements, self)
            if len(rows):
                moved = np.nan_to_num(solution.movement(points.member, points.start)[0][:, axis])
                np.add.at(load, rows, (points.first * moved)[:, None] * values)
            forces.append(elements.equivalent_loads(DISPLACEMENT, load)[:, :, None])
        at_nodes = self.nodes * np.nan_to_num(solution.total.displacements)
        return mesh.joined(at_nodes.reshape(-1, 1), forces)[:, 0]

    def inertia(self, mesh: PElementMesh, vector: Floats) -> Loading:
        """Return [M]{r}, as loads on the nodes and along the members."""
        structure = mesh.nodal.structure
        displacements, unknowns = mesh.split(vector[:, None])
        joints = np.where(self.nodes > 0, self.nodes * displacements.reshape(structure.nodes, -1), 0.0)
        groups = []
        for elements, own in zip(mesh.groups, unknowns):
            shape = elements.expansion(DISPLACEMENT, own[:, :, 0], is_loaded=False)
            distributed = np.einsum("mjk,mk->mj", _distributed_on(elements, self), shape)
            groups.append(elements.member_loads(DISPLACEMENT, distributed))
            points, rows, values = _points_on(elements, self)
            forces = points.first * np.sum(values * shape[rows], axis=1)
            along = np.eye(structure.dofs_per_node)[[elements.dofs[0]] * len(rows)]
            groups.append(MemberLoads(points.member, along, forces, forces, points.start, points.end))
        return as_carried(
            replace(
                Loading.none(structure),
                joints=joints,
                member_loads=MemberLoads.gathered(groups, structure.dofs_per_node),
            )
        )


def _held(system: System) -> Floats:
    """Return the share of each direction that rigid supports hold: (nodes, dofs)."""
    structure, is_solid = system.structure, np.isinf(system.springs)
    return summed(structure.supports[is_solid, 0], structure.reaction_vectors[is_solid] ** 2, structure.nodes)


def as_carried(loading: Loading) -> Loading:
    """The bars of a truss stay straight, so what acts along them goes to their ends."""
    structure, joints = loading.structure, loading.joints
    if structure.family.bends:
        return loading
    total, about_j = loading.totals
    at_i = about_j / structure.lengths[:, None]
    return replace(Loading.none(structure), joints=joints + structure.to_joints(np.stack([at_i, total - at_i], axis=1)))


def _distributed_on(elements: PElements, masses: Masses) -> Floats:
    """Return the integrals of m p_j p_k, (members, coefficients, coefficients)."""
    return elements.basis.gram(masses.distributed.intensity(elements.structure.members, *elements.basis.at)[:, 0])


def _points_on(elements: PElements, masses: Masses) -> tuple[MemberLoads, Ints, Floats]:
    """Return the point masses on some elements, the row of each one's member, and p_j there: (masses, coefficients)."""
    points = masses.points.picked(np.isin(masses.points.member, elements.members))
    rows = np.searchsorted(elements.members, points.member)
    values = np.zeros((len(rows), elements.basis.size))
    place_in_member = np.arange(len(rows)) - np.searchsorted(rows, rows)
    for place in range(place_in_member.max(initial=-1) + 1):
        own, x = place_in_member == place, np.zeros(elements.basis.lengths.shape)
        x[rows[own], 0] = points.start[own]
        values[own] = elements.basis.polynomials_at(x)[rows[own], :, 0]
    return points, rows, values
