"""The influence lines of every section of one member, from those of its two ends."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.influence import Influence, InfluenceLine, influence, on_span
from statics.mechanics.methods.lanes import fitted, of_one_sign
from statics.mechanics.methods.trains import ONE_POSITION, MovingLoad, axle_positions, between, train_extremes
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, evaluated, summed
from statics.mechanics.numerics.tolerances import HAIR, SAME

# Sections are taken in batches of about this many ordinates, to keep the memory that they need small.
BATCH = 200_000
# With no more positions than this to try, ruling some out takes longer than trying them.
FEW_EDGES = 60


class SectionExtremes(NamedTuple):
    """Each is (2, sections): for the greatest, and for the least."""

    values: Floats
    fronts: Floats
    directions: Ints
    is_tied: Flags


class MemberInfluence:
    """A moment needs two solutions of the structure, and any other force one. The rest is the member's own statics:

    M(x) = (1 - x/L) Mi + (x/L) Mj + the moment in a simple span
    """

    def __init__(self, moving_load: MovingLoad, member: int) -> None:
        assert moving_load.system
        self.moving_load, self.member = moving_load, member
        self.quantity = moving_load.route.influence.quantity
        self.length = float(moving_load.structure.lengths[member])
        self._solved: dict[float, Influence] = {}
        quick = moving_load.along_path
        self.ends = [
            replace(moving_load.route, influence=quick(member, x)) if quick else self.solved(x)
            for x in ((0.0, self.length) if self.quantity[0] == "M" else (0.0,))
        ]

    def solved(self, x: float) -> InfluenceLine:
        """Return the very line that INFLU gives. Only a moment's has another shape for each section."""
        assert self.moving_load.system
        key = x if self.quantity[0] == "M" else 0.0
        if key not in self._solved:
            self._solved[key] = influence(self.moving_load.system, self.quantity, self.member, key, "")[0]
        return replace(self.moving_load.route, influence=replace(self._solved[key], x=x))

    @cached_property
    def _shapes(self) -> tuple[Ints, Floats, list[Floats]]:
        """The leg of each smooth piece of the path, the pieces' edges, and the polynomials of each end's shape."""
        bare = [replace(end, influence=replace(end.influence, member=-1)) for end in self.ends]
        cut, starts = bare[0].pieces(), bare[0].starts
        terms = [fitted(each.on_legs, cut, each.influence.degree) for each in bare]
        return cut.member, np.append(starts[cut.member] + cut.start, starts[-1]), terms

    def at_corner(self, distance: float) -> float:
        """Return a distance that a search has found, or the corner of the envelope that it was closing in on.

        There one axle is on the section, while another is at a node or an end of the path.
        """
        edges, offsets = self._shapes[1], self.moving_load.axles[:, 0]
        corners = (edges[:, None] + np.unique(offsets[:, None] - offsets)).ravel()
        near = corners[np.abs(corners - distance) < 2 * ONE_POSITION * edges[-1]]
        return float(near[0]) if len(near) else distance

    def _ordinates(self, x: Floats, places: Floats, nudged: Floats) -> Floats:
        """Return the lines of these sections at these distances, on that side of any jump where `nudged` lies."""
        route, (legs, edges, terms) = self.ends[0], self._shapes
        piece = np.clip(np.searchsorted(edges, nudged) - 1, 0, len(legs) - 1)
        at = np.clip(2 * (places - edges[piece]) / np.diff(edges)[piece] - 1, -1, 1)
        values = evaluated(terms[0][:, piece], at)
        if self.quantity[0] == "M":
            values += x / self.length * (evaluated(terms[1][:, piece], at) - values)
        here = route.members[legs[piece]] == self.member
        leg = legs[piece[here]]
        load, beside = (
            np.where(route.forward[leg], each[here] - route.starts[leg], route.starts[leg + 1] - each[here])
            for each in (places, nudged)
        )
        values[here] += on_span(route.influence, x[here], load, beside < x[here])
        return values

    def effect(self, x: Floats, axles: Floats, front: Floats, after: Flags, on_ends: bool = False) -> Floats:
        """Return sum of axle x ordinate at each section, (sections,).

        The first axle is just past each distance in `front`, or just before it.
        """
        places, nudged, is_on = axle_positions(self.ends[0].starts[-1], axles, front, after, on_ends)
        values = self._ordinates(x.repeat(len(axles)), places.ravel(), nudged.ravel())
        return np.where(is_on, values.reshape(places.shape), 0.0) @ axles[:, 1]

    def bounds(self, x: Floats) -> Floats:
        """Return the greatest and the least effect of the moving loads at each of these sections: (2, sections)."""
        x, order = np.unique(x, return_inverse=True)
        return self.governing(x).values[:, order]

    def governing(self, x: Floats) -> SectionExtremes:
        """Return the extremes at these sections, with the positions of the train that give them."""
        each = len(self._shapes[1]) * (len(self.moving_load.axles) ** 2 + 1) * (self.ends[0].influence.degree + 1)
        batches = np.array_split(x, min(len(x), 1 + len(x) * each // BATCH))
        return SectionExtremes(*map(np.hstack, zip(*map(self._governing, batches))))

    def _governing(self, x: Floats) -> SectionExtremes:
        route, moving_load = self.ends[0], self.moving_load
        signs = np.array([[1.0], [-1.0]])
        own = np.flatnonzero(route.members == self.member)
        sections = route.starts[own] + np.where(route.forward[own], x[:, None], self.length - x[:, None])
        ways = [
            self._train_extremes(x, sections, moving_load.heading(direction)) for direction in moving_load.directions
        ]
        first, last = (ways[0], ways[-1]) if ways else np.zeros((2, 3, 2, len(x)))
        is_back = signs * last[0] > signs * first[0] * (1 + SAME)
        values, fronts, ties = np.where(is_back, last, first)
        if moving_load.lane:

            def line(section: Ints, places: Floats, after: Flags) -> Floats:
                return self._ordinates(x[section], places, places + np.where(after, HAIR, -HAIR) * route.starts[-1])

            kinks = np.hstack([np.tile(self._shapes[1], (len(x), 1)), sections])
            cut, areas = of_one_sign(line, between(kinks), route.influence.degree, route.unit)
            for side, part in enumerate((np.maximum(areas, 0), np.minimum(areas, 0))):
                values[side] += moving_load.lane * summed(cut.member, part, len(x))
        return SectionExtremes(values, fronts, np.where(is_back, -1, 1), ties > 0)

    def _train_extremes(self, x: Floats, sections: Floats, axles: Floats) -> Floats:
        """Return what `train_extremes` does for the whole path."""
        edges, most = self._reach(axles)
        edges = np.tile(edges, (len(x), 1))
        if len(most) > FEW_EDGES:
            # What the axles do near the member rules out most of a long path.
            near = self._extremes(x, sections, axles, edges[:, np.isinf(most)])[0]
            edges[most < 0.99 * np.abs(near).min(axis=0)[:, None]] = np.nan
        return self._extremes(x, sections, axles, edges)

    def _reach(self, axles: Floats) -> tuple[Floats, Floats]:
        """Return the positions at which an axle meets a kink, and the most that the axles could do beside each."""
        legs, kinks, terms = self._shapes
        edges = np.sort((kinks[:, None] + axles[:, 0]).ravel())
        heights = np.where(self.ends[0].members[legs] == self.member, np.inf, np.abs(terms).sum(axis=1).max(axis=0))
        under = np.pad(heights, 1)[np.searchsorted(kinks, (edges[1:, None] + edges[:-1, None]) / 2 - axles[:, 0])]
        most = np.pad(under.max(axis=1), 1)
        return edges, np.maximum(most[1:], most[:-1]) * (np.abs(axles[:, 1]).sum() or 1.0)

    def _extremes(self, x: Floats, sections: Floats, axles: Floats, edges: Floats) -> Floats:
        """Return what `train_extremes` does, trying these edges and those at which an axle is on the section."""

        def effect(section: Ints, front: Floats, after: Flags, on_ends: bool) -> Floats:
            return self.effect(x[section], axles, front, after, on_ends)

        on_section = (sections[:, :, None] + axles[:, 0]).reshape(len(x), -1)
        return train_extremes(self.ends[0], axles, effect, np.hstack([edges, on_section]))
