"""A train of axles that moves along an influence line."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.influence import Route, influence
from statics.mechanics.model.quadrature import Pieces
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, largest
from statics.mechanics.numerics.tolerances import DERIVED, HAIR, ROUND_OFF
from statics.mechanics.results.peaks import sampled
from statics.mechanics.solving.system import System

# Positions nearer than this share of the path are one. It leaves room for a HAIR on each side of every stretch.
ONE_POSITION = 1e-7


class Governing(NamedTuple):
    greatest: float
    greatest_at: float  # the distance of the first axle along the path
    least: float
    least_at: float


@dataclass(frozen=True, eq=False)
class Crossing:
    route: Route
    axles: Floats  # rows of distance behind the first axle, and weight
    extremes: Floats | None = None  # for an envelope, as `envelope` gives them

    @property
    def structure(self) -> Structure:
        return self.route.structure


def _ordinates(route: Route, axles: Floats, front: Floats, after: Flags, on_ends: bool) -> Floats:
    """Return the line's value under each axle, with the first axle just past these distances, or just before them.

    With `on_ends`, an axle that is right on an end of the path still counts.
    """
    places, total = front[:, None] - axles[:, 0], route.starts[-1]
    hair = HAIR * total
    nudged = places + np.where(after, hair, -hair)[:, None]
    leg = np.clip(np.searchsorted(route.starts, nudged.ravel()) - 1, 0, len(route.members) - 1)
    values = route.on_legs(leg, places.ravel() - route.starts[leg], after.repeat(len(axles)))
    is_on = (places > -hair) & (places < total + hair) if on_ends else (nudged > 0) & (nudged < total)
    return values.reshape(places.shape) * is_on


def _effect(route: Route, axles: Floats, front: Floats, after: Flags, on_ends: bool) -> Floats:
    return _ordinates(route, axles, front, after, on_ends) @ axles[:, 1]


def ordinates(route: Route, axles: Floats, front: float, effect: float) -> Floats:
    """Return the line's value under each axle. At a jump, take the side that gives this effect."""
    fronts, sides = np.full(2, front), np.array([False, True])
    each = np.vstack([_ordinates(route, axles, fronts, sides, on_ends) for on_ends in (True, False)])
    return each[np.argmin(np.abs(each @ axles[:, 1] - effect))]


def _edges(route: Route, axles: Floats) -> Floats:
    """Return the positions at which some axle meets a kink or an end. Between them the effect is one polynomial."""
    cut, total = route.pieces(), route.starts[-1]
    edges = np.sort((np.append(route.starts[cut.member] + cut.start, total)[:, None] + axles[:, 0]).ravel())
    return edges[np.append(True, np.diff(edges) > ONE_POSITION * total)]


def governing(route: Route, axles: Floats) -> Governing:
    """Return the exact extremes as the train crosses the path, from first coming on to leaving it."""
    edges, total = _edges(route, axles), route.starts[-1]
    stretches = Pieces(np.zeros(len(edges) - 1, dtype=int), edges[:-1], edges[1:])

    def curve(_: Ints, front: Floats, after: Flags) -> Floats:
        return _effect(route, axles, front, after, on_ends=False)

    _, front, values = sampled(curve, stretches, route.influence.degree, 1)
    exact = _effect(route, axles, edges.repeat(2), np.tile([False, True], len(edges)), on_ends=True)
    front, values = np.concatenate([edges[:1], front, edges.repeat(2)]), np.concatenate([[0.0], values, exact])
    unit = {"R": 0.0, "M": total, "T": total}.get(route.influence.quantity, 1.0)
    values[np.abs(values) < ROUND_OFF * max(np.abs(values).max(), unit * np.abs(axles[:, 1]).sum())] = 0
    high, low = int(np.argmax(values)), int(np.argmin(values))
    return Governing(values[high], front[high], values[low], front[low])


def envelope(system: System, route: Route, axles: Floats, steps: int) -> tuple[Floats, Floats]:
    """Return the envelope of the route's quantity at even sections, and its exact extremes along each leg.

    A row of the first is a distance and its `Governing`. A row of the second is the distance, the value and the first
    axle's position for the greatest, and then the same for the least.
    """
    rows, extremes = [], []
    for leg, (member, forward) in enumerate(zip(route.members, route.forward)):
        length, lines = system.structure.lengths[member], []
        for travelled in np.linspace(0, length, steps + 1):
            x = float(travelled if forward else length - travelled)
            line = replace(route, influence=influence(system, route.influence.quantity, int(member), x, "")[0])
            rows.append([route.starts[leg] + travelled, *governing(line, axles)])
            lines += [line] * (travelled in (0, length))
        own = np.array(rows[-steps - 1 :])
        # Whatever the train's position, the force along a member turns only under an axle.
        found = np.vstack([own[:, :3], own[:, [0, 3, 4]], *_under_axles(lines[0], lines[-1], leg, axles)])
        noise = DERIVED * largest(found[:, 1])
        extremes.append(np.hstack([found[np.argmax(v >= v.max() - noise)] for v in (found[:, 1], -found[:, 1])]))
    return np.array(rows), np.array(extremes)


def _under_axles(first: Route, last: Route, leg: int, axles: Floats) -> Iterator[Floats]:
    """Yield rows of distance, value and first axle's position, wherever the force under an axle may be extreme.

    `first` and `last` are the lines of the two ends of a leg. The force between them follows by the statics of that
    member, with the axles that stand on it.
    """
    structure, quantity, member = first.structure, first.influence.quantity, first.members[leg]
    if quantity == "T" or not structure.family.bends:
        return
    start, length, edges = first.starts[leg], structure.lengths[member], _edges(first, axles)
    offsets, weights = axles.T
    along, across = structure.local_axes[member, :2, 1]
    # Passing a unit downward load changes V or N by this much, in the direction of travel.
    step = (-across if quantity == "V" else along) * (1 if first.forward[leg] else -1)
    for offset, is_past in product(np.unique(offsets), (False,) if quantity == "M" else (False, True)):

        def curve(_: Ints, front: Floats, after: Flags, offset: float = offset, is_past: bool = is_past) -> Floats:
            places, here = front[:, None] - offsets - start, (front - offset - start)[:, None]
            nudged = places + np.where(after, HAIR, -HAIR)[:, None] * first.starts[-1]
            loads = weights * ((nudged > 0) & (nudged < length))
            at_first = _effect(first, axles, front, after, on_ends=False)
            if quantity != "M":
                return at_first + step * (loads * (offsets >= offset if is_past else offsets > offset)).sum(axis=1)
            simple = across * (loads * np.minimum(places, here) * (length - np.maximum(places, here))).sum(axis=1)
            at_last = _effect(last, axles, front, after, on_ends=False)
            return at_first + ((at_last - at_first) * here[:, 0] + simple) / length

        middles = (edges[1:] + edges[:-1]) / 2 - offset - start
        is_on = (middles > 0) & (middles < length)
        stretches = Pieces(np.zeros(int(is_on.sum()), dtype=int), edges[:-1][is_on], edges[1:][is_on])
        _, front, values = sampled(curve, stretches, first.influence.degree + 1, 1)
        yield np.column_stack([front - offset, values, front])
