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


def passage(route: Route, axles: Floats, steps: int) -> tuple[Floats, Floats]:
    """Return positions of the first axle and the effect there, with both sides of each jump and each turning point."""
    cut, total = route.pieces(), route.starts[-1]
    edges = np.sort((np.append(route.starts[cut.member] + cut.start, total)[:, None] + axles[:, 0]).ravel())
    edges = edges[np.append(True, np.diff(edges) > 1e-7 * total)]
    # Just inside each stretch, no axle stands on a jump or on an end of the path.
    inset = 1e-10 * total
    stretches = Pieces(np.zeros(len(edges) - 1, dtype=int), edges[:-1], edges[1:])

    def curve(_: Ints, front: Floats, after: Flags) -> Floats:
        places = front[:, None] - axles[:, 0]
        inside = places + np.where(after, inset, -inset)[:, None]
        leg = np.clip(np.searchsorted(route.starts, inside.ravel()) - 1, 0, len(route.members) - 1)
        values = route.on_legs(leg, places.ravel() - route.starts[leg], after.repeat(len(axles)))
        return (values.reshape(places.shape) * ((inside > 0) & (inside < total))) @ axles[:, 1]

    _, front, values = sampled(curve, stretches, route.influence.degree, steps)
    return front, values


def governing(route: Route, axles: Floats) -> Governing:
    """Return the exact extremes as the train crosses the path, from first coming on to leaving it."""
    front, values = passage(route, axles, 1)
    front, values = np.append(front, front[0]), np.append(values, 0.0)
    values[np.abs(values) < 1e-13 * np.abs(values).max()] = 0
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
