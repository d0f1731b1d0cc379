"""Loads along members, and the forces that they cause in simply supported spans."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cache

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, pairs, places, ratio, running_sums, summed
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.structure import Structure

# Of a load that follows a curve, on each of its pieces.
DEGREE = 7
# With more loads than this on a member, it pays not to try each at every point.
CROWDED = 8


@cache
def _integrated() -> Floats:
    from numpy.polynomial.legendre import legint

    once, twice = (legint(np.eye(DEGREE + 1), times, lbnd=-1).T for times in (1, 2))
    return np.vstack([np.pad(once, ((0, 0), (0, 1))), twice])


def legendre(t: Floats, degree: int = DEGREE) -> Floats:
    """Return the Legendre polynomials up to a degree: (degree + 1, *t.shape)."""
    from numpy.polynomial.legendre import legvander

    return np.moveaxis(legvander(t, degree), -1, 0)


def legendre_integrals(t: Floats) -> tuple[Floats, Floats]:
    """Return the Legendre polynomials up to DEGREE, integrated once and twice from -1 to t: (DEGREE + 1, *t.shape)."""
    both = np.tensordot(_integrated(), legendre(t, DEGREE + 2), 1)
    return both[: DEGREE + 1], both[DEGREE + 1 :]


@dataclass(frozen=True, eq=False, repr=False)
class MemberLoads:
    """Loads in order of member. One whose start is its end is a point load, of size `first`."""

    member: Ints
    vector: Floats  # (loads, local dofs): what a value of 1 applies
    first: Floats  # the value at the start
    last: Floats  # the value at the end
    start: Floats
    end: Floats
    # (loads, DEGREE - 1): further Legendre terms. They have no resultant, so they count only within the load's length.
    curve: Floats | None = None

    @staticmethod
    def gathered(groups: list[MemberLoads], dofs_per_node: int) -> MemberLoads:
        """Put groups of loads together, in order of member and without those of no size."""
        nothing = np.zeros(0)
        groups = [
            MemberLoads(np.zeros(0, dtype=int), np.zeros((0, dofs_per_node)), nothing, nothing, nothing, nothing),
            *groups,
        ]
        parts = [np.concatenate([getattr(group, field.name) for group in groups]) for field in fields(MemberLoads)[:-1]]
        loads = MemberLoads(*parts)
        is_real = (loads.first != 0) | (loads.last != 0)
        if any(group.curve is not None for group in groups):
            curve = np.vstack([np.zeros((len(g.first), DEGREE - 1)) if g.curve is None else g.curve for g in groups])
            loads, is_real = replace(loads, curve=curve), is_real | curve.any(axis=1)
        real = np.flatnonzero(is_real)
        return loads.picked(real[np.argsort(loads.member[real], kind="stable")])

    def picked(self, which: Ints | Flags) -> MemberLoads:
        parts = (self.member, self.vector, self.first, self.last, self.start, self.end)
        return replace(
            MemberLoads(*(part[which] for part in parts)), curve=None if self.curve is None else self.curve[which]
        )

    def scaled(self, factor: float) -> MemberLoads:
        curve = None if self.curve is None else self.curve * factor
        return replace(self, first=self.first * factor, last=self.last * factor, curve=curve)

    def intensity(self, members: int, member: Ints, x: Floats, after: Flags | bool = True) -> Floats:
        """Return the load per length just past these points, or just before them: (points, local dofs)."""
        point, load = pairs(member, self.member, members)
        at, start, end, is_after = x[point], self.start[load], self.end[load], np.broadcast_to(after, x.shape)[point]
        covers = np.where(is_after, (start <= at) & (at < end), (start < at) & (at <= end))
        point, load, t = point[covers], load[covers], 2 * (at - start)[covers] / (end - start)[covers] - 1
        values = (self.first[load] * (1 - t) + self.last[load] * (1 + t)) / 2
        if self.curve is not None:
            values += (legendre(t)[2:].T * self.curve[load]).sum(axis=1)
        return summed(point, self.vector[load] * values[:, None], len(x))

    @property
    def breaks(self) -> Places:
        """The places where a load starts or ends."""
        return Places(np.tile(self.member, 2), np.concatenate([self.start, self.end]))

    def corners(self, stations: Places) -> Places:
        """Return the breaks, less those stations at which one load runs on into the next, as a haunch's weight does."""
        if self.curve is not None or not len(stations.x):
            return self.breaks
        is_distributed, key = self.start < self.end, self.member + 1j * self.end
        runs_on = (key[:-1] == self.member[1:] + 1j * self.start[1:]) & is_distributed[:-1] & is_distributed[1:]
        runs_on &= (self.last[:-1] == self.first[1:]) & (self.vector[:-1] == self.vector[1:]).all(axis=1)
        runs_on &= np.isin(key[:-1], stations.member + 1j * stations.x)
        is_kept = np.concatenate([[True], ~runs_on, ~runs_on, [True]])[: 2 * len(key)]
        return Places(*(each[is_kept] for each in self.breaks))

    def passed(self, members: int, member: Ints, x: Floats, after: Flags | bool) -> tuple[Floats, Floats]:
        """Return the total of the loads between end I and each point, and its first moment about the point.

        Both are (points, local dofs). A point load at the point itself counts where `after` is true.
        """
        after = np.broadcast_to(after, x.shape)
        if len(self.member) <= CROWDED or np.bincount(self.member, minlength=members)[member].sum() <= CROWDED * len(x):
            return self._passed(*pairs(member, self.member, members), x, after)
        reach = np.zeros(members)
        np.maximum.at(reach, self.member, self.end)
        is_long = self.end - self.start > reach[self.member] / CROWDED
        long, short = self.picked(is_long), np.flatnonzero(~is_long)
        total, moment = long._passed(*pairs(member, long.member, members), x, after)
        if not len(short):
            return total, moment
        more = self.picked(short[np.lexsort((self.end[short], self.member[short]))])._passed_in_order(member, x, after)
        return total + more[0], moment + more[1]

    def _passed_in_order(self, member: Ints, x: Floats, after: Flags) -> tuple[Floats, Floats]:
        """For many short loads in order of their ends, such as a haunch's weight. What lies behind is summed once."""
        each = np.arange(len(self.member))
        totals, moments = self._passed(each, each, self.end, each >= 0)
        sums = [running_sums(column, self.member) for column in (*totals.T, *(moments - totals * self.end[:, None]).T)]
        # Complex numbers sort by their real part first: by member, and then by distance.
        earliest = np.minimum.accumulate((self.member + 1j * self.start)[::-1])[::-1]
        first = np.searchsorted(self.member + 1j * self.end, member + 1j * x)
        point, place = places(np.maximum(np.searchsorted(earliest, member + 1j * x, side="right") - first, 0))
        total, moment = self._passed(point, first[point] + place, x, after)
        has_behind = (first > 0) & (self.member[first - 1] == member)
        behind, about_i = np.split(np.where(has_behind[:, None], np.column_stack(sums)[first - 1], 0.0), 2, axis=1)
        return total + behind, moment + about_i + behind * x[:, None]

    def _passed(self, point: Ints, load: Ints, x: Floats, after: Flags) -> tuple[Floats, Floats]:
        at, start, first = x[point], self.start[load], self.first[load]
        length = self.end[load] - start
        covered = np.clip(at - start, 0, length)
        rise = ratio((self.last[load] - first) * covered, length)
        total = (first + rise / 2) * covered
        moment = (first / 2 + rise / 6) * covered**2
        if not length.all():
            reached = (at > start) | ((at == start) & after[point])
            total = np.where(length == 0, np.where(reached, first, 0.0), total)
        moment += total * (at - start - covered)
        if self.curve is not None:
            inside = np.flatnonzero((covered > 0) & (covered < length))
            half, terms = length[inside] / 2, self.curve[load[inside]].T
            once, twice = legendre_integrals(covered[inside] / half - 1)
            total[inside] += half * (once[2:] * terms).sum(axis=0)
            moment[inside] += half**2 * (twice[2:] * terms).sum(axis=0)
        vector = self.vector[load]
        return summed(point, vector * total[:, None], len(x)), summed(point, vector * moment[:, None], len(x))


def directed(structure: Structure, member: Ints, dof: Ints) -> Floats:
    """Return the local vector of a unit load in each numbered direction.

    The family's own directions are in the member's axes, but global for a beam. After them come the global axes
    per length of member and, in a plane, per projected length.
    """
    dofs_per_node = structure.dofs_per_node
    vector = np.eye(dofs_per_node)[np.minimum(dof, dofs_per_node - 1)]
    if len(structure.family.axes) == 1:
        return structure.rotation[member, :, dof]
    beyond = np.flatnonzero(dof >= dofs_per_node)
    projected, axis = np.divmod(dof[beyond] - dofs_per_node, 3 if structure.family.is_spatial else 2)
    share = np.where(projected, np.abs(structure.local_axes[member[beyond], 0, 1 - axis]), 1.0)
    vector[beyond] = structure.rotation[member[beyond], :, axis] * share[:, None]
    return vector


def upward(structure: Structure, member: Ints) -> Floats:
    """Return the local vector of a unit force along global Y."""
    return structure.rotation[member, :, structure.family.dofs.index("Fy")]
