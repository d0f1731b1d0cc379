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
    extremes: Floats | None = None  # (legs, 4): the distance and value of the greatest, and of the least
    outline: Floats | None = None  # rows of leg, distance, greatest and least, close enough to draw

    @property
    def structure(self) -> Structure:
        return self.route.structure


Part = Solution | Envelope | MovingLoad | EnvelopeCombination


def cases_in(part: Part) -> Iterator[Solution]:
    """Yield the solutions that are in a part, at any depth."""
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
        if factors is None:
            return np.array([high.max(axis=0), low.min(axis=0)])
        return np.array([high.sum(axis=0), low.sum(axis=0)])

    return bounds


def tabulated(combination: EnvelopeCombination, steps: int) -> tuple[Floats, EnvelopeCombination]:
    """Return a table at even sections, and the combination with its extremes and its outline filled in.

    The table is (legs x (steps + 1), 3): the distance along the path, the greatest and the least.
    """
    route = combination.route
    places = [case.total.loading.member_loads.breaks for case in cases_in(combination)]
    table, extremes, outline = [], [], []
    for leg, member in enumerate(route.members):
        progress.tell(f"member {leg + 1} of {len(route.members)}")
        length = route.structure.lengths[member]
        bounds = _bounds_of(combination, route.influence.quantity, int(member))
        breaks = np.concatenate([np.zeros(0), *(x[at == member] for at, x in places)])
        breaks = breaks[(breaks > 0) & (breaks < length)]
        rows = _along_path(route, leg, _at_sections(bounds, length, breaks, steps))
        scanned = _along_path(route, leg, scan(bounds, length, route.starts[-1], breaks))
        every = np.vstack([scanned, rows])
        table.append(rows)
        extremes.append(extremes_of(every[:, [0, 1]], every[:, [0, 2]]))
        outline.append(np.column_stack([np.full(len(scanned), leg), scanned]))
    return np.vstack(table) + 0.0, replace(combination, extremes=np.array(extremes), outline=np.vstack(outline))


def _at_sections(bounds: Bounds, length: float, breaks: Floats, steps: int) -> Floats:
    """Return rows of x, greatest and least along a member, (steps + 1, 3)."""
    x = np.linspace(0, length, steps + 1)
    for place in breaks:
        x[1:-1][np.abs(x[1:-1] - place) < SAME * length] = place
    # Under a point load, a section takes the worse of its two sides.
    before, after = np.split(bounds(np.tile(x, 2), np.append(x == 0, x < length)), 2, axis=1)
    return np.column_stack([x, np.maximum(before[0], after[0]), np.minimum(before[1], after[1])])


def _along_path(route: InfluenceLine, leg: int, rows: Floats) -> Floats:
    """Turn rows that begin with x on a leg's member into rows that begin with the distance along the path, in order."""
    if route.forward[leg]:
        return np.column_stack([route.starts[leg] + rows[:, 0], rows[:, 1:]])
    length = route.structure.lengths[route.members[leg]]
    return np.column_stack([route.starts[leg] + (length - rows[:, 0]), rows[:, 1:]])[::-1]
