"""The influence lines of every section of one member, from those of its two ends."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from statics.mechanics.methods.influence import Route, influence, on_span
from statics.mechanics.methods.lanes import evaluated, fitted, of_one_sign
from statics.mechanics.methods.trains import ONE_POSITION, Crossing
from statics.mechanics.model.quadrature import Pieces
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, summed
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.results.peaks import sampled

# Sections are taken in batches of about this many ordinates, to keep the memory that they need small.
BATCH = 200_000


class Fan:
    """A moment needs two solutions of the structure, and any other force one. The rest is the member's own statics."""

    def __init__(self, crossing: Crossing, member: int) -> None:
        assert crossing.system
        self.crossing, self.member, self.quantity = crossing, member, crossing.route.influence.quantity
        self.length = float(crossing.structure.lengths[member])
        self.ends = [self.solved(x) for x in ((0.0, self.length) if self.quantity[0] == "M" else (0.0,))]

    def solved(self, x: float) -> Route:
        assert self.crossing.system
        found, _ = influence(self.crossing.system, self.quantity, self.member, x, "")
        return replace(self.crossing.route, influence=found)

    def line(self, x: float) -> Route:
        first, last, share = self.ends[0].influence, self.ends[-1].influence, x / self.length
        shape = first.shape if first is last else first.shape.scaled(1 - share).plus(last.shape.scaled(share))
        return replace(self.ends[0], influence=replace(first, shape=shape, x=x))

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
        edges, offsets = self._shapes[1], self.crossing.axles[:, 0]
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

    def bounds(self, x: Floats) -> Floats:
        """Return the greatest and the least effect of the moving loads at each of these sections: (2, sections)."""
        each = len(self._shapes[1]) * (len(self.crossing.axles) ** 2 + 1) * (self.ends[0].influence.degree + 1)
        x, order = np.unique(x, return_inverse=True)
        batches = np.array_split(x, min(len(x), 1 + len(x) * each // BATCH))
        return np.hstack([self._bounds(some) for some in batches])[:, order]

    def _bounds(self, x: Floats) -> Floats:
        route, crossing, found = self.ends[0], self.crossing, np.zeros((2, len(x)))
        own = np.flatnonzero(route.members == self.member)
        sections = route.starts[own] + np.where(route.forward[own], x[:, None], self.length - x[:, None])
        kinks = np.hstack([np.tile(self._shapes[1], (len(x), 1)), sections])
        for direction in crossing.directions:
            section, values = self._effects(x, kinks, crossing.heading(direction))
            np.maximum.at(found[0], section, values)
            np.minimum.at(found[1], section, values)
        if crossing.lane:

            def line(section: Ints, places: Floats, after: Flags) -> Floats:
                return self._ordinates(x[section], places, places + np.where(after, HAIR, -HAIR) * route.starts[-1])

            cut, areas = of_one_sign(line, _between(kinks), route.influence.degree, route.unit)
            for side, part in enumerate((np.maximum(areas, 0), np.minimum(areas, 0))):
                found[side] += crossing.lane * summed(cut.member, part, len(x))
        return found

    def _effects(self, x: Floats, kinks: Floats, axles: Floats) -> tuple[Ints, Floats]:
        """Return sections, and the axles' effect there in every position that may govern."""
        total = self.ends[0].starts[-1]
        hair, edges = HAIR * total, (kinks[:, :, None] + axles[:, 0]).reshape(len(x), -1)

        def effect(section: Ints, front: Floats, after: Flags, on_ends: bool = False) -> Floats:
            places = front[:, None] - axles[:, 0]
            nudged = places + np.where(after, hair, -hair)[:, None]
            is_on = (places > -hair) & (places < total + hair) if on_ends else (nudged > 0) & (nudged < total)
            values = self._ordinates(x[section].repeat(len(axles)), places.ravel(), nudged.ravel())
            return (values.reshape(places.shape) * is_on) @ axles[:, 1]

        section, _, values = sampled(effect, _between(edges), self.ends[0].influence.degree, 1)
        owner = np.arange(len(x)).repeat(2 * edges.shape[1])
        on_edges = effect(owner, edges.ravel().repeat(2), np.tile([False, True], edges.size), on_ends=True)
        return np.append(section, owner), np.append(values, on_edges)


def _between(edges: Floats) -> Pieces:
    """Return the stretches between the edges of each row, with rows in place of members."""
    edges = np.sort(edges, axis=1)
    row, column = np.nonzero(np.diff(edges, axis=1) > 0)
    return Pieces(row, edges[row, column], edges[row, column + 1])
