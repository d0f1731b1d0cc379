"""A structure's geometry, and the equilibrium matrix [A] that follows from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from statics.mechanics.model.families import FAMILIES
from statics.mechanics.model.family import BENDING, Family
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, cos_sin, summed
from statics.mechanics.numerics.sparse import Sparse, is_small


@dataclass(frozen=True, eq=False)
class Structure:
    kind: str
    coordinates: Floats  # (nodes, axes)
    ends: Ints  # (members, 2): nodes I and J
    supports: Ints  # (reactions, 2): node and direction
    hinges: Flags  # (members, 2)
    angles: Floats  # (reactions,): degrees by which each one's direction is turned

    @staticmethod
    def bare(kind: str, coordinates: Floats, ends: Ints) -> Structure:
        """Return nodes and members with no supports or hinges."""
        return Structure(
            kind, coordinates, ends, np.zeros((0, 2), dtype=int), np.zeros(ends.shape, dtype=bool), np.zeros(0)
        )

    @property
    def family(self) -> Family:
        return FAMILIES[self.kind]

    @property
    def nodes(self) -> int:
        return len(self.coordinates)

    @property
    def members(self) -> int:
        return len(self.ends)

    @property
    def width(self) -> int:
        """The number of directions at a node."""
        return len(self.family.directions)

    @property
    def equations(self) -> int:
        """NR, the rows of [A]."""
        return self.nodes * self.width

    @property
    def unknowns(self) -> int:
        """NC, the columns of [A]."""
        return self.first_reaction + len(self.supports)

    @property
    def is_small(self) -> bool:
        return is_small(self.equations, self.unknowns)

    def same_as(self, other: Structure) -> bool:
        parts = ("coordinates", "ends", "supports", "hinges", "angles")
        return self is other or (
            self.kind == other.kind and all(np.array_equal(getattr(self, part), getattr(other, part)) for part in parts)
        )

    @cached_property
    def points(self) -> Floats:
        """The nodes in space, (nodes, 3)."""
        points = np.zeros((self.nodes, 3))
        points[:, ["XYZ".index(axis) for axis in self.family.axes]] = self.coordinates
        return points

    @cached_property
    def chords(self) -> Floats:
        """From end I to end J, (members, 3)."""
        return self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]

    @cached_property
    def lengths(self) -> Floats:
        return np.sqrt(np.einsum("mi,mi->m", self.chords, self.chords))

    @cached_property
    def extent(self) -> float:
        """The overall size: the lever arm by which moments are compared with forces."""
        return float(np.linalg.norm(self.coordinates.max(axis=0) - self.coordinates.min(axis=0)))

    @cached_property
    def local_axes(self) -> Floats:
        """Each member's local x, y and z as rows, (members, 3, 3)."""
        x = self.chords / self.lengths[:, None]
        y = self.family.local_y(x)
        return np.stack([x, y, np.cross(x, y)], axis=1)

    @cached_property
    def rotation(self) -> Floats:
        """Each local direction in global directions, as rows: (members, directions, directions)."""
        slots, turns = self.family.slots % 3, self.family.turns
        return self.local_axes[:, slots[:, None], slots] * (turns[:, None] == turns)

    @cached_property
    def present(self) -> Flags:
        """Which basic forces no hinge has removed, (members, basic forces)."""
        present = np.ones((self.members, len(self.family.forces)), dtype=bool)
        if self.family.bends:
            present[:, self.family.basic(BENDING)] = ~self.hinges
        return present

    @cached_property
    def first_reaction(self) -> int:
        """The column of [A] at which the reactions begin."""
        return int(self.present.sum())

    @cached_property
    def column(self) -> Ints:
        """The column of [A] for each basic force, or -1: (members, basic forces)."""
        return np.where(self.present, np.cumsum(self.present).reshape(self.present.shape) - 1, -1)

    def by_member(self, columns: Floats) -> Floats:
        """Lay out a vector of NC terms as (members, basic forces), with 0 at hinges."""
        values = np.zeros(self.present.shape, dtype=columns.dtype)
        values[self.present] = columns[: self.first_reaction]
        return values

    def by_column(self, basic: Floats, reactions: Floats | float = 0.0) -> Floats:
        """The reverse of `by_member`."""
        return np.concatenate([basic[self.present], np.full(len(self.supports), reactions)])

    @cached_property
    def is_moment(self) -> Flags:
        """Which columns of [A] are moments or torques."""
        basic = np.broadcast_to([force != "N" for force in self.family.forces], self.present.shape)
        return self.by_column(basic, self.family.turns[self.supports[:, 1]])

    @cached_property
    def column_arms(self) -> Floats:
        """The length that makes each column of [A] comparable with a force."""
        return np.where(self.is_moment, self.extent, 1.0)

    @cached_property
    def row_arms(self) -> Floats:
        """The length that makes each row of [A] comparable with a force."""
        return np.tile(np.where(self.family.turns, self.extent, 1.0), self.nodes)

    @cached_property
    def own_arms(self) -> Floats:
        """Like `column_arms`, but each member's moments are measured by its own length."""
        lengths = np.broadcast_to(self.lengths[:, None], self.present.shape)
        return np.where(self.is_moment, self.by_column(lengths, float(self.lengths.mean())), 1.0)

    @cached_property
    def reaction_vectors(self) -> Floats:
        """The direction of each reaction in global directions, (reactions, directions)."""
        vectors = np.eye(self.width)[self.supports[:, 1]]
        if self.angles.any():
            cos, sin = cos_sin(self.angles)
            x, y = vectors[:, 0].copy(), vectors[:, 1].copy()
            vectors[:, 0], vectors[:, 1] = cos * x - sin * y, sin * x + cos * y
        return vectors

    def blocks(self, members: Ints | slice) -> Floats:
        """Return the node forces on members from unit basic forces: (members, basic forces, 2 ends, directions)."""
        family, rotation, lengths = self.family, self.rotation[members], self.lengths[members]
        blocks = np.zeros((len(lengths), len(family.forces), 2, self.width))
        for action in family.actions:
            first, along = family.basic(action).start, rotation[:, family.directions.index(action.along)]
            if action.about:
                shear, about = along / lengths[:, None], rotation[:, family.directions.index(action.about)]
                blocks[:, first, 0], blocks[:, first, 1] = -shear - about, shear
                blocks[:, first + 1, 0], blocks[:, first + 1, 1] = shear, about - shear
            else:
                blocks[:, first, 0], blocks[:, first, 1] = -along, along
        return blocks

    def member_equilibrium(self, members: Ints | slice) -> Sparse:
        """Return [A] with only these members' columns filled."""
        rows = self.ends[members, None, :, None] * self.width + np.arange(self.width)
        blocks = self.blocks(members)
        blocks[~self.present[members]] = 0
        return Sparse.nonzero((self.equations, self.unknowns), rows, self.column[members, :, None, None], blocks)

    def support_equilibrium(self) -> Sparse:
        """Return [A] with only the reactions' columns filled."""
        rows = self.supports[:, :1] * self.width + np.arange(self.width)
        columns = np.arange(self.first_reaction, self.unknowns)[:, None]
        return Sparse.nonzero((self.equations, self.unknowns), rows, columns, -self.reaction_vectors)

    @cached_property
    def equilibrium(self) -> Sparse:
        """[A], shape (equations, unknowns), such that [A]{S} = {R}."""
        return self.member_equilibrium(slice(None)) + self.support_equilibrium()

    def to_joints(self, local: Floats) -> Floats:
        """Sum forces at member ends (members, 2, local directions) at the nodes: (nodes, global directions)."""
        return summed(self.ends.ravel(), (local @ self.rotation).reshape(-1, self.width), self.nodes)

    def position(self, member: Ints, x: Floats) -> Floats:
        """Return the points in space at distances x along members."""
        return self.points[self.ends[member, 0]] + self.local_axes[member, 0] * x[:, None]
