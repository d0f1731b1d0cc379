"""A lane load, which covers just those lengths of an influence line that have one sign."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.influence import InfluenceLine
from statics.mechanics.numerics.arrays import Floats, Ints, evaluated, largest
from statics.mechanics.numerics.tolerances import DERIVED, SAME
from statics.mechanics.results.peaks import Curve, chebyshev_points, turning_points
from statics.mechanics.structure.quadrature import Pieces

# Halving a piece this often leaves only round-off.
HALVINGS = 52


class LoadedLengths(NamedTuple):
    area: float  # under the line, with its sign
    lengths: Floats  # (lengths, 2): the distances at which each loaded length begins and ends


def fitted(curve: Curve, cut: Pieces, degree: int) -> Floats:
    """Return each piece's polynomial, in a variable that runs from -1 to 1 along it: (degree + 1, pieces).

    It interpolates the curve at Chebyshev points, and the highest power comes first.
    """
    nodes = chebyshev_points(degree)
    member, x = cut.at((nodes + 1) / 2)
    values = curve(member, x, np.ones(len(x), dtype=bool)).reshape(-1, degree + 1)
    return np.linalg.solve(np.vander(nodes), values.T)


def of_one_sign(curve: Curve, cut: Pieces, degree: int, unit: float) -> tuple[Pieces, Floats]:
    """Cut a curve where it crosses zero. Return the stretches and their areas. `unit` is the size of a usual value."""
    count, terms = len(cut.member), fitted(curve, cut, degree)

    def place(piece: Ints, at: Floats) -> Floats:
        return (cut.start[piece] * (1 - at) + cut.end[piece] * (1 + at)) / 2

    # From one turning point to the next, the curve crosses zero once at most.
    level, where = turning_points(curve, cut, degree)
    piece, at = np.append(np.arange(count).repeat(2), level), np.append(np.tile([-1.0, 1.0], count), 2 * where - 1)
    order = np.lexsort((at, piece))
    piece, at = piece[order], at[order]
    values = curve(cut.member[piece], place(piece, at), at < 0)
    noise = DERIVED * max(largest(values), unit)
    signs = np.where(np.abs(values) > noise, np.sign(values), 0.0)
    crosses = np.flatnonzero((signs[:-1] * signs[1:] < 0) & (piece[:-1] == piece[1:]))
    if len(crosses):
        roots = _bisected(terms[:, piece[crosses]], at[crosses], at[crosses + 1], signs[crosses])
        piece = np.insert(piece, crosses + 1, piece[crosses])
        at = np.insert(at, crosses + 1, roots)
        signs = np.insert(signs, crosses + 1, 0)

    integrals = evaluated((terms / np.arange(degree + 1, 0, -1)[:, None])[:, piece], at) * at
    areas = np.diff(integrals) * (cut.end - cut.start)[piece[1:]] / 2
    kept = np.flatnonzero((piece[:-1] == piece[1:]) & (signs[:-1] + signs[1:] != 0))
    x = place(piece, at)
    return Pieces(cut.member[piece[kept]], x[kept], x[kept + 1]), areas[kept]


def _bisected(terms: Floats, low: Floats, high: Floats, signs: Floats) -> Floats:
    """Return the root of each polynomial between `low`, where it has this sign, and `high`."""
    for _ in range(HALVINGS):
        half = (low + high) / 2
        is_before = evaluated(terms, half) * signs > 0
        low, high = np.where(is_before, half, low), np.where(is_before, high, half)
    return low


def loaded_lengths(route: InfluenceLine) -> list[LoadedLengths]:
    """Return where a line is positive, and where it is negative. A lane load w there gives w x area."""
    (leg, start, end), areas = of_one_sign(route.on_legs, route.pieces(), route.influence.degree, route.unit)
    found = []
    for is_own in (areas > 0, areas < 0):
        ends = (route.starts[leg, None] + np.column_stack([start, end]))[is_own].ravel()
        joins = 1 + 2 * np.flatnonzero(ends[2::2] - ends[1:-1:2] < SAME * route.starts[-1])
        found.append(
            LoadedLengths(float(areas[is_own].sum()), np.delete(ends, np.append(joins, joins + 1)).reshape(-1, 2))
        )
    return found
