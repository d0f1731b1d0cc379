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
# The column of a space frame's fibres at which any corners begin.
CORNERS_AT = 7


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
        count = self.linear(cut.member[:1], cut.start[:1], np.ones(1, dtype=bool)).shape[1]
        found = [turning_points(partial(self._smooth, which), cut, degree) for which in range(count)]
        return sampled_with(stress, cut, max(steps, LEAST_STEPS), found)

    def _smooth(self, which: int, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return the square of a tube's bending stress, its two extremes, or the stress at one of the corners."""
        direct, about_z, about_y, *corners = self.linear(member, x, after).T
        squared = about_z**2 + about_y**2
        return (squared, direct + np.sqrt(squared), direct - np.sqrt(squared), *corners)[which]

    def linear(self, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return stresses that are linear in the loads, in a column each.

        They are those at the top and the bottom. In a space frame, they are a round section's from N, from Mz and from
        My, and then any other section's at each corner; and 0 for the kind that a section is not.
        """
        is_spatial = self.structure.family.is_spatial
        count = max(4, *((fibres.values.shape[1] - CORNERS_AT) // 2 for fibres in self.fibres))
        found = np.zeros((len(x), 3 + count if is_spatial else 2))
        is_round = np.zeros(len(x), dtype=bool)
        for stage, fibres in zip(self.solution.stages, self.fibres):
            built = stage.built[member]
            forces = stage.internal(member[built], x[built], after[built])
            inside = np.where(after, x, np.nextafter(x, -np.inf))
            area, root, top, bottom, *more = fibres.at(member[built], inside[built]).T
            direct, per_y = ratio(forces.get("N", 0.0), area), ratio(forces.get("M", 0.0), root**3)
            if not is_spatial:
                found[built] += np.column_stack([direct - per_y * top, direct + per_y * bottom])
                continue
            per_z, side, is_round[built] = ratio(forces["My"], more[0] ** 3), more[1], more[2] > 0
            places = more[3:] or [top, side, top, -side, -bottom, side, -bottom, -side]
            y, z = (np.array(places[axis::2])[np.arange(count) % (len(places) // 2)] for axis in (0, 1))
            rim = [direct - per_y * (top - bottom) / 2, per_y * (top + bottom) / 2, per_z * side]
            found[built] += np.column_stack([*rim, *(direct - per_y * y - per_z * z)])
        if is_spatial:
            found[~is_round, :3] = found[is_round, 3:] = 0
        return found

    def at(self, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return N/Area - M y/I at the top (local +y) and bottom fibres, (points, 2). Tension is positive.

        A space frame has the greatest and least of N/Area - Mz y/Iz - My z/Iy: at a corner, or round a tube.
        """
        found = self.linear(member, x, after)
        if not self.structure.family.is_spatial:
            return found
        direct, reach, corners = found[:, 0], np.hypot(found[:, 1], found[:, 2]), found[:, 3:]
        return np.column_stack([direct + reach + corners.max(axis=1), direct - reach + corners.min(axis=1)])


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
