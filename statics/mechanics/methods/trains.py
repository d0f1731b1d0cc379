"""A train of axles that moves along an influence line, with or without a lane load."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.influence import Influence, InfluenceLine, along_members
from statics.mechanics.methods.lanes import LoadedLengths, loaded_lengths
from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.numerics.tolerances import DERIVED, HAIR, ROUND_OFF, SAME
from statics.mechanics.results.peaks import sampled
from statics.mechanics.solving.system import System
from statics.mechanics.structure.quadrature import Pieces
from statics.mechanics.structure.structure import Structure

# Positions nearer than this share of the path are one. It leaves room for a HAIR on each side of every stretch.
ONE_POSITION = 1e-7

# The axles' effect on some lines, with the first at these distances. The last two arguments are as in `axle_positions`.
Effect = Callable[[Ints, Floats, Flags, bool], Floats]


class TrainPosition(NamedTuple):
    value: float
    front: float  # the distance of the first axle along the path


class GoverningEffect(NamedTuple):
    """The greatest or the least effect of a moving load: sum of axle x ordinate, plus lane load x area."""

    value: float
    axles: TrainPosition
    direction: int  # 1 if the train runs the way of the path, and -1 if it runs back
    is_either: bool  # the other direction does as much
    from_lane: float
    loaded: LoadedLengths


@dataclass(frozen=True, eq=False, repr=False)
class MovingLoad:
    """A train of axles, a lane load, or both, on the path of an influence line."""

    route: InfluenceLine
    axles: Floats  # (axles, 2): distance behind the first axle, and weight; there may be none
    extremes: Floats | None = None  # for an envelope, as `envelope` gives them
    lane: float = 0.0  # a downward load per length of path
    both: bool = False  # the axles also run back along the path
    system: System | None = None  # for an envelope: what gives the line of any section

    @property
    def structure(self) -> Structure:
        return self.route.structure

    @cached_property
    def along_path(self) -> Callable[[int, float], Influence] | None:
        """What gives the line of any section of the path, if there is a quick way."""
        assert self.system
        return along_members(self.system, self.route.influence.quantity, self.route.members)

    @property
    def directions(self) -> tuple[int, ...]:
        """The ways that the axles run: 1 along the path, and -1 back."""
        if not len(self.axles):
            return ()
        return (1, -1) if self.both else (1,)

    @property
    def placing(self) -> tuple[str, ...]:
        """The columns that tell where the axles stand."""
        return ("first axle at", "direction")[: len(self.directions)]

    def heading(self, direction: int) -> Floats:
        """Return the axles. On the way back, those behind the first are further along the path."""
        return self.axles * [direction, 1]

    def terms(self, found: GoverningEffect) -> list[float]:
        """Return a value, and the terms of `placing` for it."""
        return [found.value, found.axles.front, found.direction][: 1 + len(self.directions)]


def axle_positions(
    total: float, axles: Floats, front: Floats, after: Flags, on_ends: bool
) -> tuple[Floats, Floats, Flags]:
    """Return each axle's distance, the same nudged to one side of any jump, and whether it is on the path.

    All three are (positions, axles). With `on_ends`, an axle that is right on an end of the path still counts.
    """
    hair = HAIR * total
    places = front[:, None] - axles[:, 0]
    nudged = places + np.where(after, hair, -hair)[:, None]
    if on_ends:
        return places, nudged, (places > -hair) & (places < total + hair)
    return places, nudged, (nudged > 0) & (nudged < total)


def _ordinates(route: InfluenceLine, axles: Floats, front: Floats, after: Flags, on_ends: bool) -> Floats:
    """Return the line's value under each axle, with the first axle just past these distances, or just before them."""
    places, nudged, is_on = axle_positions(route.starts[-1], axles, front, after, on_ends)
    leg = np.clip(np.searchsorted(route.starts, nudged.ravel()) - 1, 0, len(route.members) - 1)
    values = route.on_legs(leg, places.ravel() - route.starts[leg], after.repeat(len(axles)))
    return np.where(is_on, values.reshape(places.shape), 0.0)


def either_side(route: InfluenceLine, axles: Floats, front: float) -> Floats:
    """Return the line's value under each axle, just before a position and just after it: (2, axles)."""
    return _ordinates(route, axles, np.full(2, front), np.array([False, True]), on_ends=True)


def ordinates(route: InfluenceLine, axles: Floats, front: float, effect: float) -> Floats:
    """Return the line's value under each axle, (axles,). At a jump, take the side that gives this effect."""
    fronts, sides = np.full(2, front), np.array([False, True])
    each = np.vstack([_ordinates(route, axles, fronts, sides, on_ends) for on_ends in (True, False)])
    return each[np.argmin(np.abs(each @ axles[:, 1] - effect))]


def breakpoints(route: InfluenceLine, axles: Floats) -> Floats:
    """Return the positions at which some axle meets a kink or an end. Between them the effect is one polynomial."""
    cut, total = route.pieces(), route.starts[-1]
    edges = np.sort((np.append(route.starts[cut.member] + cut.start, total)[:, None] + axles[:, 0]).ravel())
    return edges[np.append(True, np.diff(edges) > ONE_POSITION * total)]


def between(edges: Floats, least: float = 0.0) -> Pieces:
    """Return the stretches between the edges of each row, with rows in place of members."""
    edges = np.sort(edges, axis=1)
    row, column = np.nonzero(np.diff(edges, axis=1) > least)
    return Pieces(row, edges[row, column], edges[row, column + 1])


def train_extremes(route: InfluenceLine, axles: Floats, effect: Effect, edges: Floats) -> Floats:
    """Find the exact extremes on several lines of one path, as the train crosses from first coming on to leaving it.

    `edges` has a row for each line: the positions between which the effect is one polynomial, or NaN for one that needs
    no trying. Return the value, the front, and whether another position does as much but for round-off; each for the
    greatest and the least: (3, 2, lines).
    """
    line, front, values = _candidates(route, axles, effect, edges)
    starts = np.searchsorted(line, np.arange(len(edges)))
    scale = np.maximum(np.maximum.reduceat(np.abs(values), starts), route.unit * np.abs(axles[:, 1]).sum())[line]
    values[np.abs(values) < ROUND_OFF * scale] = 0
    found = np.empty((3, 2, len(edges)))
    for side, sign in enumerate((1, -1)):
        short = np.maximum.reduceat(sign * values, starts)[line] - sign * values
        best = np.minimum.reduceat(np.where(short == 0, np.arange(len(short)), len(short)), starts)
        apart = np.where(short <= 2 * DERIVED * scale, np.abs(front - front[best][line]), 0.0)
        is_tied = (np.maximum.reduceat(apart, starts) > HAIR * route.starts[-1]) & (values[best] != 0)
        found[:, side] = values[best], front[best], is_tied
    return found


def _candidates(route: InfluenceLine, axles: Floats, effect: Effect, edges: Floats) -> tuple[Ints, Floats, Floats]:
    """Return the line, the front and the effect, in order of line, at every edge and turning point."""

    def curve(line: Ints, front: Floats, after: Flags) -> Floats:
        return effect(line, front, after, False)

    count = len(edges)
    # The train may be just coming on, and do nothing.
    coming_on = np.arange(count), np.full(count, axles[:, 0].min() + 0.0), np.zeros(count)
    on_stretches = sampled(curve, between(edges, ONE_POSITION * route.starts[-1]), route.influence.degree, 1)
    line, front = np.nonzero(np.isfinite(edges))[0].repeat(2), edges[np.isfinite(edges)].repeat(2)
    on_edges = line, front, effect(line, front, np.tile([False, True], len(line) // 2), True)
    line, front, values = (np.concatenate(parts) for parts in zip(coming_on, on_stretches, on_edges))
    order = np.argsort(line, kind="stable")
    return line[order], front[order], values[order]


def critical_positions(route: InfluenceLine, axles: Floats) -> list[TrainPosition]:
    """Return where the train has its greatest and its least effect on one line."""

    def effect(_: Ints, front: Floats, after: Flags, on_ends: bool) -> Floats:
        return _ordinates(route, axles, front, after, on_ends) @ axles[:, 1]

    values, fronts, _ = train_extremes(route, axles, effect, breakpoints(route, axles)[None])[:, :, 0]
    return list(map(TrainPosition, values, fronts))


def governing_effects(moving_load: MovingLoad, route: InfluenceLine) -> list[GoverningEffect]:
    """Return the greatest and the least effect of the moving loads on a line. The lane runs under the axles too."""
    ways = [critical_positions(route, moving_load.heading(direction)) for direction in moving_load.directions]
    lanes = loaded_lengths(route) if moving_load.lane else [LoadedLengths(0.0, np.zeros((0, 2)))] * 2
    found = []
    for side, (sign, lane) in enumerate(zip((1, -1), lanes)):
        each = [way[side] for way in ways] or [TrainPosition(0.0, 0.0)]
        is_back = sign * each[-1].value > sign * each[0].value * (1 + SAME)
        is_either = len(each) == 2 and not is_back and sign * each[0].value <= sign * each[1].value * (1 + SAME)
        axles, direction = (each[-1], -1) if is_back else (each[0], 1)
        from_lane = moving_load.lane * lane.area
        found.append(GoverningEffect(axles.value + from_lane, axles, direction, bool(is_either), from_lane, lane))
    return found
