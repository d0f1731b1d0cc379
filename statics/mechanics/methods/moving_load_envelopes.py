"""The envelope of moving loads, all along their path."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from statics import progress
from statics.mechanics.methods.envelope_peaks import extremes_of, scan
from statics.mechanics.methods.member_influence import MemberInfluence
from statics.mechanics.methods.trains import MovingLoad, breakpoints, governing_effects
from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.results.peaks import sampled
from statics.mechanics.structure.quadrature import Pieces


def is_searched(moving_load: MovingLoad) -> bool:
    """Tell whether the peaks need a search. A lane's loaded lengths change with the section, in no polynomial way."""
    return bool(moving_load.lane) and moving_load.structure.family.bends and moving_load.route.influence.quantity != "T"


def envelope(moving_load: MovingLoad, steps: int) -> tuple[Floats, Floats]:
    """Return the envelope of the route's quantity at even sections, and its extremes along each leg.

    The first is (legs x (steps + 1), 1 + 2 terms): a distance, and the `MovingLoad.terms` of the greatest and of the
    least. The second is (legs, 2 + 2 terms): the distance and the terms of the greatest, and then the same for the
    least.
    """
    table, extremes = [], []
    for leg, member in enumerate(moving_load.route.members):
        progress.tell(f"member {leg + 1} of {len(moving_load.route.members)}")
        influences = MemberInfluence(moving_load, int(member))
        own = _sections(influences, leg, np.linspace(0, influences.length, steps + 1))
        found = np.vstack([own[:, 0], own[:, 1], *_between_sections(influences, leg)])
        table.append(np.hstack([own[:, 0], own[:, 1, 1:]]))
        extremes.append(extremes_of(found, found))
    return np.vstack(table), np.array(extremes)


def _sections(influences: MemberInfluence, leg: int, travelled: Floats) -> Floats:
    """Return for each a row of distance and terms for the greatest, and one for the least: (sections, 2, 1 + terms)."""
    moving_load, route = influences.moving_load, influences.moving_load.route
    x = travelled if route.forward[leg] else influences.length - travelled
    found = influences.governing(x)
    rows = np.array([np.tile(route.starts[leg] + travelled, (2, 1)), *found[: 1 + len(moving_load.directions)]]).T
    for section in np.flatnonzero(found.is_tied.any(axis=0)):
        # Round-off chooses between equal positions, so use the very line that INFLU gives for this section.
        rows[section, :, 1:] = [
            moving_load.terms(each) for each in governing_effects(moving_load, influences.solved(float(x[section])))
        ]
    return rows


def _between_sections(influences: MemberInfluence, leg: int) -> Iterator[Floats]:
    """Yield rows of distance and terms, wherever else the envelope may be extreme."""
    moving_load, route = influences.moving_load, influences.moving_load.route
    if is_searched(moving_load):
        rows = scan(lambda x, _: influences.bounds(x), influences.length, route.starts[-1], np.zeros(0))
        if not route.forward[leg]:
            rows = np.column_stack([influences.length - rows[:, 0], rows[:, 1:]])[::-1]
        for travelled in extremes_of(rows[:, [0, 1]], rows[:, [0, 2]])[::2]:
            travelled = influences.at_corner(route.starts[leg] + travelled) - route.starts[leg]
            if 0 < travelled < influences.length:
                yield _sections(influences, leg, np.array([travelled]))[0]
        return
    if influences.quantity == "T" or not route.structure.family.bends:
        return
    # Whatever the train's position, the force along a member turns only under an axle.
    for direction in moving_load.directions:
        rows = _under_axles(influences, leg, moving_load.heading(direction))
        yield np.column_stack([rows, np.full(len(rows), direction)]) if moving_load.both else rows


def _under_axles(influences: MemberInfluence, leg: int, axles: Floats) -> Floats:
    """Return rows of distance, value and first axle's position, wherever the force under an axle may be extreme."""
    route = influences.ends[0]
    # A case is an axle and, for a force that jumps there, a side of it.
    sides = [False] if influences.quantity[0] == "M" else [False, True]
    offsets = np.unique(axles[:, 0])
    behind, is_past = offsets.repeat(len(sides)), np.tile(sides, len(offsets))

    def curve(case: Ints, front: Floats, after: Flags) -> Floats:
        return _force_under_axle(influences, leg, axles, behind[case, None], is_past[case, None], front, after)

    edges = breakpoints(route, axles)
    middles = (edges[1:] + edges[:-1]) / 2 - behind[:, None] - route.starts[leg]
    case, stretch = np.nonzero((middles > 0) & (middles < influences.length))
    on_leg = Pieces(case, edges[stretch], edges[stretch + 1])
    case, front, values = sampled(curve, on_leg, route.influence.degree + 1, 1)
    return np.column_stack([front - behind[case], values, front])


def _force_under_axle(
    influences: MemberInfluence, leg: int, axles: Floats, behind: Floats, is_past: Flags, front: Floats, after: Flags
) -> Floats:
    """Return the force under the axle that is `behind` the first, (positions,). That and `is_past` are (positions, 1).

    It follows from the forces at the two ends of the leg by the member's statics, with the axles that stand on it.
    """
    route, quantity, length = influences.ends[0], influences.quantity, influences.length
    offsets, weights = axles.T
    along, across = route.structure.local_axes[influences.member, [0, 2 if quantity in ("My", "Vz") else 1], 1]
    places = front[:, None] - offsets - route.starts[leg]
    nudged = places + np.where(after, HAIR, -HAIR)[:, None] * route.starts[-1]
    loads = np.where((nudged > 0) & (nudged < length), weights, 0.0)
    first, last = (0.0, length) if route.forward[leg] else (length, 0.0)
    at_first = influences.effect(np.full(len(front), first), axles, front, after)
    if quantity[0] != "M":
        # Passing a unit downward load changes V or N by this much, in the direction of travel.
        step = (-across if quantity[0] == "V" else along) * (1 if route.forward[leg] else -1)
        is_passed = np.where(is_past, offsets >= behind, offsets > behind)
        return at_first + step * np.where(is_passed, loads, 0.0).sum(axis=1)
    here = front[:, None] - behind - route.starts[leg]
    simple_span = across * (loads * np.minimum(places, here) * (length - np.maximum(places, here))).sum(axis=1)
    at_last = influences.effect(np.full(len(front), last), axles, front, after)
    return at_first + ((at_last - at_first) * here[:, 0] + simple_span) / length
