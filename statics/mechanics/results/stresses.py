"""Stresses at the top and bottom fibres, and the weight of the members themselves."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from statics.mechanics.model.loading import Loading
from statics.mechanics.model.quadrature import Places, pieces
from statics.mechanics.model.sections import Stations
from statics.mechanics.model.spans import SpanLoads, upward
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, distinct, ratio, summed
from statics.mechanics.results.peaks import sampled
from statics.mechanics.results.solution import Solution


@dataclass(frozen=True, eq=False)
class Stresses:
    solution: Solution
    fibres: tuple[Stations, ...]  # for each stage, laid out as `Sections.fibres`

    @property
    def structure(self) -> Structure:
        return self.solution.structure

    def along(self, fibre: int, steps: int, members: Ints | None = None) -> tuple[Ints, Floats, Floats]:
        """Return members, distances and stresses of the top (0) or bottom (1) fibre, with every turning point."""
        members = np.arange(self.structure.members) if members is None else members
        stations = [Places(fibres.member, fibres.x) for fibres in self.fibres]
        cut = pieces(self.structure.lengths, members, *self.solution.breaks, *stations)
        return sampled(lambda member, x, after: self.at(member, x, after)[:, fibre], cut, 8, steps)

    def at(self, member: Ints, x: Floats, after: Flags) -> Floats:
        """Return N/Area - M y/I at the top (local +y) and bottom fibres, (points, 2). Tension is positive."""
        stresses = np.zeros((len(x), 2))
        for stage, fibres in zip(self.solution.stages, self.fibres):
            built = stage.built[member]
            forces = stage.internal(member[built], x[built], after[built])
            inside = np.where(after, x, np.nextafter(x, -np.inf))
            area, root, top, bottom = fibres.at(member[built], inside[built]).T
            direct, bending = ratio(forces.get("N", 0.0), area), ratio(forces.get("M", 0.0), root**3)
            stresses[built] += np.column_stack([direct - bending * top, direct + bending * bottom])
        return stresses


def self_weight(structure: Structure, weights: Stations) -> Loading:
    """Return the loads from a weight per length. A truss member's goes to its two nodes, as from a simple span."""
    members = distinct(weights.member, structure.members)
    member, start, end = pieces(structure.lengths, members, Places(weights.member, weights.x))
    first, last = -weights.at(member, start)[:, 0], -weights.at(member, np.nextafter(end, 0))[:, 0]
    loading = Loading.none(structure)
    if structure.family.bends:
        spans = SpanLoads(member, upward(structure, member), first, last, start, end)
        return replace(loading, spans=SpanLoads.gathered([spans], structure.width))
    total = (first + last) / 2 * (end - start)
    at_j = (total * start + (first / 6 + last / 3) * (end - start) ** 2) / structure.lengths[member]
    shares = np.column_stack([total - at_j, at_j])
    loading.joints[:, 1] = summed(structure.ends[member].ravel(), shares.ravel(), structure.nodes)
    return loading
