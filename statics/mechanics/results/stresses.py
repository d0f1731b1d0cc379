"""Stresses at the top and bottom fibres, and the weight of the members themselves."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints, distinct, ratio, summed
from statics.mechanics.results.peaks import sampled, sampled_with, turning_points
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads, upward
from statics.mechanics.structure.quadrature import Pieces, Places, pieces
from statics.mechanics.structure.sections import Stations
from statics.mechanics.structure.structure import Structure

# The degree of the polynomial that follows a stress over a piece, and that over a foundation.
DEGREE, ON_FOUNDATION = 8, 12
# A tube's stress is no polynomial, so at least this many steps of each piece are tried too.
LEAST_STEPS = 8


@dataclass(frozen=True, eq=False, repr=False)
class Stresses:
    """The normal stresses of a solution. Those of each stage are found on its own section, and added."""

    solution: Solution
    fibres: tuple[Stations, ...]  # for each stage, laid out as `Sections.fibres`

    @property
    def structure(self) -> Structure:
        return self.solution.structure

    @property
    def names(self) -> tuple[str, str]:
        """What the two fibres are. In a space frame they are whichever have the greatest and the least stress."""
        return ("greatest", "least") if self.structure.family.is_spatial else ("top", "bottom")

    @property
    def legend(self) -> list[str]:
        return [f"{name} {'in the section' if self.structure.family.is_spatial else 'fibre'}" for name in self.names]

    def along(self, fibre: int, steps: int, members: Ints | None = None) -> tuple[Ints, Floats, Floats]:
        """Return members, distances and stresses of fibre 0 or 1, with every turning point.

        A rigid end has not the member's section, so it is left out.
        """
        members = np.arange(self.structure.members) if members is None else members
        stations = [Places(fibres.member, fibres.x) for fibres in self.fibres]
        cut = pieces(self.structure.lengths, members, *self.solution.breaks, *stations)
        if sections := self.solution.stages[-1].sections:
            kept = sections.flexible(cut.member, (cut.start + cut.end) / 2)
            cut = Pieces(cut.member[kept], cut.start[kept], cut.end[kept])
        degree = DEGREE if self.solution.total.soil is None else ON_FOUNDATION

        def stress(member: Ints, x: Floats, after: Flags) -> Floats:
            return self.at(member, x, after)[:, fibre]

        if not self.structure.family.is_spatial:
            return sampled(stress, cut, degree, steps)
        # The worst fibre passes from corner to corner, so each corner's own turning points are found.
        found = [turning_points(partial(self._smooth, which), cut, degree) for which in range(7)]
        return sampled_with(stress, cut, max(steps, LEAST_STEPS), found)

    def _smooth(self, which: int, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return the stress at one of four corners, the square of a tube's bending stress, or its two extremes."""
        top, bottom, side, _ = self._parts(member, x, after)
        mean, squared = (top + bottom) / 2, ((top - bottom) / 2) ** 2 + side**2
        corners = (top + side, top - side, bottom + side, bottom - side)
        return (*corners, squared, mean + np.sqrt(squared), mean - np.sqrt(squared))[which]

    def _parts(self, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return the stresses at the top and the bottom, what My adds at the side, and 1 for a round section."""
        parts = np.zeros((4, len(x)))
        for stage, fibres in zip(self.solution.stages, self.fibres):
            built = stage.built[member]
            forces = stage.internal(member[built], x[built], after[built])
            inside = np.where(after, x, np.nextafter(x, -np.inf))
            area, root, top, bottom, *sideways = fibres.at(member[built], inside[built]).T
            direct, bending = ratio(forces.get("N", 0.0), area), ratio(forces.get("M", 0.0), root**3)
            parts[:2, built] += [direct - bending * top, direct + bending * bottom]
            if sideways:
                parts[2, built] += ratio(forces["My"], sideways[0] ** 3) * sideways[1]
                parts[3, built] = sideways[2]
        return parts

    def at(self, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return N/Area - M y/I at the top (local +y) and bottom fibres, (points, 2). Tension is positive.

        A space frame has the greatest and least of N/Area - Mz y/Iz - My z/Iy: at a corner, or round a tube.
        """
        top, bottom, side, is_round = self._parts(member, x, after)
        if not self.structure.family.is_spatial:
            return np.column_stack([top, bottom])
        mean, half = (top + bottom) / 2, np.abs(top - bottom) / 2
        reach = np.where(is_round > 0, np.hypot(half, side), half + np.abs(side))
        return np.column_stack([mean + reach, mean - reach])


def self_weight(structure: Structure, weights: Stations) -> Loading:
    """Return the loads from a weight per length. A truss member's goes to its two nodes, as from a simple span."""
    members = distinct(weights.member, structure.members)
    member, start, end = pieces(structure.lengths, members, Places(weights.member, weights.x))
    first, last = -weights.at(member, start)[:, 0], -weights.at(member, np.nextafter(end, 0))[:, 0]
    loading = Loading.none(structure)
    if structure.family.bends:
        member_loads = MemberLoads(member, upward(structure, member), first, last, start, end)
        return replace(loading, member_loads=MemberLoads.gathered([member_loads], structure.dofs_per_node))
    total = (first + last) / 2 * (end - start)
    at_j = (total * start + (first / 6 + last / 3) * (end - start) ** 2) / structure.lengths[member]
    shares = np.column_stack([total - at_j, at_j])
    loading.joints[:, 1] = summed(structure.ends[member].ravel(), shares.ravel(), structure.nodes)
    return loading
