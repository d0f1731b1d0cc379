"""Envelopes of moving loads, factored and added to one another and to load cases."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from statics import progress
from statics.mechanics.methods.envelope_peaks import Bounds, extremes_of, scan
from statics.mechanics.methods.influence import InfluenceLine
from statics.mechanics.methods.member_influence import MemberInfluence
from statics.mechanics.methods.trains import MovingLoad
from statics.mechanics.numerics.arrays import Flags, Floats
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.structure import Structure


@dataclass(frozen=True, eq=False, repr=False)
class EnvelopeCombination:
    """Each part is at its own worst for each section. It is worked out there, and never interpolated."""

    route: InfluenceLine  # gives the path and the quantity
    parts: tuple[Part, ...]
    factors: Floats | None  # with none, the parts are alternatives, and the worst of them is taken
    extremes: Floats | None = None  # for each leg: the distance and value of the greatest, and of the least
    outline: Floats | None = None  # rows of leg, distance, greatest and least, close enough to draw

    @property
    def structure(self) -> Structure:
        return self.route.structure


Part = Solution | Envelope | MovingLoad | EnvelopeCombination


def cases_in(part: Part) -> Iterator[Solution]:
    if isinstance(part, EnvelopeCombination):
        for each in part.parts:
            yield from cases_in(each)
    elif not isinstance(part, MovingLoad):
        yield from part.solutions if isinstance(part, Envelope) else (part,)


def _bounds_of(part: Part, quantity: str, member: int) -> Bounds:
    if isinstance(part, MovingLoad):
        influences = MemberInfluence(part, member)
        return lambda x, _: influences.bounds(x)
    if isinstance(part, Solution):
        return lambda x, after: np.tile(part.value(quantity, np.full(len(x), member), x, after), (2, 1))
    if isinstance(part, Envelope):

        def of_cases(x: Floats, after: Flags) -> Floats:
            greatest, least = part.bounds(lambda case: case.value(quantity, np.full(len(x), member), x, after))
            return np.array([greatest.max(axis=0), least.min(axis=0)])

        return of_cases
    each, factors = [_bounds_of(one, quantity, member) for one in part.parts], part.factors

    def bounds(x: Floats, after: Flags) -> Floats:
        values = np.array([one(x, after) for one in each])
        if factors is not None:
            values *= factors[:, None, None]
        # A negative factor has made the least into the greatest.
        high, low = values.max(axis=1), values.min(axis=1)
        return np.array([high.max(axis=0), low.min(axis=0)] if factors is None else [high.sum(axis=0), low.sum(axis=0)])

    return bounds


def tabulated(combination: EnvelopeCombination, steps: int) -> tuple[Floats, EnvelopeCombination]:
    """Return rows of distance, greatest and least at even sections, and the mixture with its extremes and outline."""
    route, table, extremes, outline = combination.route, [], [], []
    places = [case.total.loading.member_loads.breaks for case in cases_in(combination)]
    for leg, (member, forward) in enumerate(zip(route.members, route.forward)):
        progress.tell(f"member {leg + 1} of {len(route.members)}")
        length, bounds = route.structure.lengths[member], _bounds_of(combination, route.influence.quantity, int(member))
        breaks = np.concatenate([np.zeros(0), *(x[at == member] for at, x in places)])
        breaks = breaks[(breaks > 0) & (breaks < length)]
        x = np.linspace(0, length, steps + 1)
        for place in breaks:
            x[1:-1][np.abs(x[1:-1] - place) < SAME * length] = place
        # Under a point load, a section takes the worse of its two sides.
        before, after = np.split(bounds(np.tile(x, 2), np.append(x == 0, x < length)), 2, axis=1)
        rows = np.column_stack([x, np.maximum(before[0], after[0]), np.minimum(before[1], after[1])])
        scanned = scan(bounds, length, route.starts[-1], breaks)
        for each in (rows, scanned):
            each[:, 0] = route.starts[leg] + (each[:, 0] if forward else length - each[:, 0])
        rows, scanned = (each if forward else each[::-1] for each in (rows, scanned))
        every = np.vstack([scanned, rows])
        table.append(rows)
        extremes.append(extremes_of(every[:, [0, 1]], every[:, [0, 2]]))
        outline.append(np.column_stack([np.full(len(scanned), leg), scanned]))
    return np.vstack(table) + 0.0, replace(combination, extremes=np.array(extremes), outline=np.vstack(outline))
