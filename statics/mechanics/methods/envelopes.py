"""The envelope of moving loads, all along their path."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from statics.mechanics.methods.fans import Fan
from statics.mechanics.methods.influence import Route
from statics.mechanics.methods.summits import extremes_of, scan
from statics.mechanics.methods.trains import Crossing, edges_of, effect_of, worst
from statics.mechanics.model.quadrature import Pieces
from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.results.peaks import sampled


def is_searched(crossing: Crossing) -> bool:
    """Tell whether the peaks need a search. A lane's loaded lengths change with the section, in no polynomial way."""
    return bool(crossing.lane) and crossing.structure.family.bends and crossing.route.influence.quantity != "T"


def envelope(crossing: Crossing, steps: int) -> tuple[Floats, Floats]:
    """Return the envelope of the route's quantity at even sections, and its extremes along each leg.

    A row of the first is a distance, and the `Crossing.terms` of the greatest and of the least. A row of the second is
    the distance and the terms of the greatest, and then the same for the least.
    """
    table, extremes = [], []
    for leg, member in enumerate(crossing.route.members):
        fan = Fan(crossing, int(member))
        own = np.array([_section(fan, leg, travelled) for travelled in np.linspace(0, fan.length, steps + 1)])
        found = np.vstack([own[:, 0], own[:, 1], *_between_sections(fan, leg)])
        table.append(np.hstack([own[:, 0], own[:, 1, 1:]]))
        extremes.append(extremes_of(found, found))
    return np.vstack(table), np.array(extremes)


def _section(fan: Fan, leg: int, travelled: float) -> Floats:
    """Return a row of distance and terms for the greatest, and one for the least."""
    crossing, route = fan.crossing, fan.crossing.route
    x = float(travelled if route.forward[leg] else fan.length - travelled)
    found = worst(crossing, fan.line(x))
    if fan.quantity[0] == "M" and 0 < x < fan.length and any(each.axles.is_tied for each in found):
        # Round-off chooses between equal positions, so use the very line that INFLU gives for this section.
        found = worst(crossing, fan.solved(x))
    return np.array([[route.starts[leg] + travelled, *crossing.terms(each)] for each in found])


def _between_sections(fan: Fan, leg: int) -> Iterator[Floats]:
    """Yield rows of distance and terms, wherever else the envelope may be extreme."""
    crossing, route = fan.crossing, fan.crossing.route
    if is_searched(crossing):
        rows = scan(lambda x, _: fan.bounds(x), fan.length, route.starts[-1], np.zeros(0))
        if not route.forward[leg]:
            rows = np.column_stack([fan.length - rows[:, 0], rows[:, 1:]])[::-1]
        for travelled in extremes_of(rows[:, [0, 1]], rows[:, [0, 2]])[::2]:
            travelled = fan.at_corner(route.starts[leg] + travelled) - route.starts[leg]
            if 0 < travelled < fan.length:
                yield _section(fan, leg, travelled)
        return
    # Whatever the train's position, the force along a member turns only under an axle.
    first, last = (fan.line(x) for x in (0.0, fan.length)[:: 1 if route.forward[leg] else -1])
    for direction in crossing.directions:
        for rows in _under_axles(first, last, leg, crossing.heading(direction)):
            yield np.column_stack([rows, np.full(len(rows), direction)]) if crossing.both else rows


def _under_axles(first: Route, last: Route, leg: int, axles: Floats) -> Iterator[Floats]:
    """Yield rows of distance, value and first axle's position, wherever the force under an axle may be extreme.

    `first` and `last` are the lines of the two ends of a leg. The force between them follows by the statics of that
    member, with the axles that stand on it.
    """
    structure, quantity, member = first.structure, first.influence.quantity, first.members[leg]
    if quantity == "T" or not structure.family.bends:
        return
    start, length, edges = first.starts[leg], structure.lengths[member], edges_of(first, axles)
    offsets, weights = axles.T
    along, across = structure.local_axes[member, [0, 2 if quantity in ("My", "Vz") else 1], 1]
    # Passing a unit downward load changes V or N by this much, in the direction of travel.
    step = (-across if quantity[0] == "V" else along) * (1 if first.forward[leg] else -1)
    for offset, is_past in product(np.unique(offsets), (False,) if quantity[0] == "M" else (False, True)):

        def curve(_: Ints, front: Floats, after: Flags, offset: float = offset, is_past: bool = is_past) -> Floats:
            places, here = front[:, None] - offsets - start, (front - offset - start)[:, None]
            nudged = places + np.where(after, HAIR, -HAIR)[:, None] * first.starts[-1]
            loads = weights * ((nudged > 0) & (nudged < length))
            at_first = effect_of(first, axles, front, after, on_ends=False)
            if quantity[0] != "M":
                return at_first + step * (loads * (offsets >= offset if is_past else offsets > offset)).sum(axis=1)
            simple = across * (loads * np.minimum(places, here) * (length - np.maximum(places, here))).sum(axis=1)
            at_last = effect_of(last, axles, front, after, on_ends=False)
            return at_first + ((at_last - at_first) * here[:, 0] + simple) / length

        middles = (edges[1:] + edges[:-1]) / 2 - offset - start
        is_on = (middles > 0) & (middles < length)
        stretches = Pieces(np.zeros(int(is_on.sum()), dtype=int), edges[:-1][is_on], edges[1:][is_on])
        _, front, values = sampled(curve, stretches, first.influence.degree + 1, 1)
        yield np.column_stack([front - offset, values, front])
