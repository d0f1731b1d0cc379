"""A train of axles that moves along an influence line."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from statics.mechanics.arrays import Flags, Floats, Ints
from statics.mechanics.influence import Route, influence
from statics.mechanics.peaks import sampled
from statics.mechanics.quadrature import Pieces
from statics.mechanics.structure import Structure
from statics.mechanics.system import System


class Governing(NamedTuple):
    greatest: float
    greatest_at: float  # the distance of the first axle along the path
    least: float
    least_at: float


@dataclass(frozen=True, eq=False)
class Crossing:
    route: Route
    axles: Floats  # rows of distance behind the first axle, and weight

    @property
    def structure(self) -> Structure:
        return self.route.structure


def _effect(route: Route, axles: Floats, front: Floats, after: Flags, on_ends: bool) -> Floats:
    """Return the quantity with the first axle just past these distances, or just before them.

    With `on_ends`, an axle that is right on an end of the path still counts.
    """
    places, total = front[:, None] - axles[:, 0], route.starts[-1]
    hair = 1e-10 * total
    nudged = places + np.where(after, hair, -hair)[:, None]
    leg = np.clip(np.searchsorted(route.starts, nudged.ravel()) - 1, 0, len(route.members) - 1)
    values = route.on_legs(leg, places.ravel() - route.starts[leg], after.repeat(len(axles)))
    is_on = (places > -hair) & (places < total + hair) if on_ends else (nudged > 0) & (nudged < total)
    return (values.reshape(places.shape) * is_on) @ axles[:, 1]


def governing(route: Route, axles: Floats) -> Governing:
    """Return the exact extremes as the train crosses the path, from first coming on to leaving it."""
    cut, total = route.pieces(), route.starts[-1]
    # Between the positions at which some axle meets a kink or an end, the effect is one polynomial.
    edges = np.sort((np.append(route.starts[cut.member] + cut.start, total)[:, None] + axles[:, 0]).ravel())
    edges = edges[np.append(True, np.diff(edges) > 1e-7 * total)]
    stretches = Pieces(np.zeros(len(edges) - 1, dtype=int), edges[:-1], edges[1:])

    def curve(_: Ints, front: Floats, after: Flags) -> Floats:
        return _effect(route, axles, front, after, on_ends=False)

    _, front, values = sampled(curve, stretches, route.influence.degree, 1)
    exact = _effect(route, axles, edges.repeat(2), np.tile([False, True], len(edges)), on_ends=True)
    front, values = np.concatenate([edges[:1], front, edges.repeat(2)]), np.concatenate([[0.0], values, exact])
    unit = {"R": 0.0, "M": total, "T": total}.get(route.influence.quantity, 1.0)
    values[np.abs(values) < 1e-13 * max(np.abs(values).max(), unit * np.abs(axles[:, 1]).sum())] = 0
    high, low = int(np.argmax(values)), int(np.argmin(values))
    return Governing(values[high], front[high], values[low], front[low])


def envelope(system: System, route: Route, axles: Floats, steps: int) -> Floats:
    """Return rows of distance and `Governing` for the route's quantity, at even sections of each member of the path."""
    rows = []
    for leg, (member, forward) in enumerate(zip(route.members, route.forward)):
        length = system.structure.lengths[member]
        for travelled in np.linspace(0, length, steps + 1):
            x = float(travelled if forward else length - travelled)
            line = replace(route, influence=influence(system, route.influence.quantity, int(member), x, "")[0])
            rows.append([route.starts[leg] + travelled, *governing(line, axles)])
    return np.array(rows)
