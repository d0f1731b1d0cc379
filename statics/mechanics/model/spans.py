"""Loads along members, and the forces that they cause in simply supported spans."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from statics.mechanics.model.quadrature import Places
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, pairs, ratio, summed


@dataclass(frozen=True, eq=False)
class SpanLoads:
    """Loads in order of member. One whose start is its end is a point load, of size `first`."""

    member: Ints
    vector: Floats  # (loads, local directions): what a value of 1 applies
    first: Floats  # the value at the start
    last: Floats  # the value at the end
    start: Floats
    end: Floats

    @staticmethod
    def gathered(groups: list[SpanLoads], width: int) -> SpanLoads:
        """Put groups of loads together, in order of member and without those of no size."""
        nothing = np.zeros(0)
        groups = [SpanLoads(np.zeros(0, dtype=int), np.zeros((0, width)), nothing, nothing, nothing, nothing), *groups]
        loads = SpanLoads(*(np.concatenate([getattr(g, field.name) for g in groups]) for field in fields(SpanLoads)))
        real = np.flatnonzero((loads.first != 0) | (loads.last != 0))
        return loads.picked(real[np.argsort(loads.member[real], kind="stable")])

    def picked(self, which: Ints | Flags) -> SpanLoads:
        return SpanLoads(*(getattr(self, field.name)[which] for field in fields(self)))

    def scaled(self, factor: float) -> SpanLoads:
        return replace(self, first=self.first * factor, last=self.last * factor)

    @property
    def breaks(self) -> Places:
        return Places(np.tile(self.member, 2), np.concatenate([self.start, self.end]))

    def passed(self, members: int, member: Ints, x: Floats, after: Flags | bool) -> tuple[Floats, Floats]:
        """Return the total of the loads between end I and each point, and its first moment about the point.

        Both are (points, local directions). A point load at the point itself counts where `after` is true.
        """
        point, load = pairs(member, self.member, members)
        at, start, first = x[point], self.start[load], self.first[load]
        length = self.end[load] - start
        covered = np.clip(at - start, 0, length)
        rise = ratio((self.last[load] - first) * covered, length)
        total = (first + rise / 2) * covered
        moment = (first / 2 + rise / 6) * covered**2
        if not length.all():
            reached = (at > start) | ((at == start) & np.broadcast_to(after, x.shape)[point])
            total = np.where(length == 0, first * reached, total)
        moment += total * (at - start - covered)
        vector = self.vector[load]
        return summed(point, vector * total[:, None], len(x)), summed(point, vector * moment[:, None], len(x))


def directed(structure: Structure, member: Ints, direction: Ints) -> Floats:
    """Return the local vector of a unit load in each numbered direction.

    The family's own directions are in the member's axes, but global for a beam. After them come global X and Y
    per length of member, and global X and Y per projected length.
    """
    width = structure.width
    vector = np.eye(width)[np.minimum(direction, width - 1)]
    if len(structure.family.axes) == 1:
        return structure.rotation[member, :, direction]
    beyond = np.flatnonzero(direction >= width)
    projected, axis = np.divmod(direction[beyond] - width, 2)
    share = np.where(projected, np.abs(structure.local_axes[member[beyond], 0, 1 - axis]), 1.0)
    vector[beyond] = structure.rotation[member[beyond], :, axis] * share[:, None]
    return vector


def upward(structure: Structure, member: Ints) -> Floats:
    """Return the local vector of a unit force along global Y."""
    return structure.rotation[member, :, structure.family.directions.index("Fy")]
