"""Example grids. Girders run along X and are spaced along Z."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.structure.examples.layout import (
    Example,
    ExampleLayout,
    chain,
    check_members,
    joining,
    require,
    restraints,
)

FIXED = (1, 2, 3)


def cranked(a: float, b: float, c: float) -> ExampleLayout:
    return ExampleLayout([(0, 0), (a, 0), (a, b), (a + c, b)], chain([1, 2, 3, 4]), restraints(1, FIXED))


def cranked_fixed(a: float, b: float, c: float) -> ExampleLayout:
    return cranked(a, b, c)._replace(supports=restraints([1, 4], FIXED))


def _deck(x: Floats, z: Floats, cross_girders: Ints) -> tuple[Floats, Ints, Ints]:
    """Number across the deck, station by station: a station's cross girder, then the girders that leave it."""
    number = np.arange(1, len(x) * len(z) + 1).reshape(len(x), len(z))
    across, along = joining(number[cross_girders, :-1], number[cross_girders, 1:]), joining(number[:-1], number[1:])
    members = np.vstack([across, along])
    order = np.argsort((members[:, 0] - 1) // len(z), kind="stable")
    return np.column_stack([x.repeat(len(z)), np.tile(z, len(x))]), members[order], number


def balcony(a: float, b: float) -> ExampleLayout:
    nodes, members, number = _deck(np.array([0, b]), a * np.arange(4), np.array([0, 1]))
    return ExampleLayout(nodes, members, restraints(number[0], (2, 3)))


def pole(a: float, b: float, c: float, d: float) -> ExampleLayout:
    nodes = [(0, 0), (a, 0), (a, -b), (a, b), (a + d, 0), (a + d, -c), (a + d, c)]
    return ExampleLayout(nodes, [(1, 2), (2, 3), (2, 4), (2, 5), (5, 6), (5, 7)], restraints(1, FIXED))


def cantilevers(a: float, b: float) -> ExampleLayout:
    nodes, members, number = _deck(np.array([0, b]), a * np.arange(4), np.array([1]))
    return ExampleLayout(nodes, members, restraints(number[0], FIXED))


def bridge(a: float, b: float, im: int, ig: int, degrees: float = 0.0) -> ExampleLayout:
    """`ig` girders at spacing a, of span b, with `im` members to each half span, and a skew of `degrees`."""
    require(ig >= 2, "A bridge needs at least 2 girders.")
    require(abs(degrees) < 90, "The skew must lie between -90 and 90 degrees.")
    check_members(2.0 * im * ig + 3.0 * ig)
    nodes, members, number = _deck(np.linspace(0, b, 2 * im + 1), a * np.arange(ig), np.array([0, im, 2 * im]))
    nodes[:, 0] += nodes[:, 1] * np.tan(np.radians(degrees))
    return ExampleLayout(nodes, members, restraints(number[[0, -1]], [3]))


def floor(a: float, b: float, nx: int, nz: int) -> ExampleLayout:
    check_members(2.0 * nx * nz + nx + nz)
    nodes, members, number = _deck(a * np.arange(nx + 1), b * np.arange(nz + 1), np.arange(nx + 1))
    edge = np.ones(number.shape, dtype=bool)
    edge[1:-1, 1:-1] = False
    return ExampleLayout(nodes, members, restraints(number[edge], [3]))


def bow(r: float, degrees: float, n: int) -> ExampleLayout:
    """A circular arc of radius r in n members, with its chord along X."""
    require(0 < degrees < 360, "The arc must turn through more than 0 and less than 360 degrees.")
    check_members(n)
    angle = np.radians(degrees) * np.linspace(-0.5, 0.5, n + 1)
    nodes = r * np.column_stack([np.sin(angle) - np.sin(angle[0]), np.cos(angle) - np.cos(angle[0])])
    return ExampleLayout(nodes, chain(np.arange(1, n + 2)), restraints([1, n + 1], FIXED))


GRIDS = (
    Example("cranked cantilever", cranked, "a,b,c", (3, 3, 3), "legs a, b and c; node 1 fixed"),
    Example(
        "four girders joined at both ends",
        balcony,
        "a,b",
        (1, 6),
        "spacing a, length b; nodes 1-4 held in directions 2 and 3",
    ),
    Example("cranked beam fixed at both ends", cranked_fixed, "a,b,c", (3, 3, 3), "example 1 with node 4 fixed too"),
    Example("power pole", pole, "a,b,c,d", (7, 1.5, 1.5, 1.5), "along X; arms of b each way at a, and of c at a+d"),
    Example(
        "four cantilevers joined at their tips", cantilevers, "a,b", (2, 8), "spacing a, length b; nodes 1-4 fixed"
    ),
    Example(
        "girder bridge",
        bridge,
        "a,b,im,ig",
        (2, 8, 1, 4),
        "ig girders at spacing a, span b, im members to each half span; cross girders at the ends and midspan",
    ),
    Example("floor", floor, "a,b,nx,nz", (3, 3, 4, 4), "nx by nz bays, a along X and b along Z; edge nodes held in Y"),
    Example("bow girder", bow, "r,degrees,n", (5, 90, 12), "an arc of n members with its chord along X; ends fixed"),
    Example(
        "skew bridge",
        bridge,
        "a,b,im,ig,degrees",
        (2, 12, 2, 4, 30),
        "example 6 with each node moved Z tan(skew) along X",
    ),
)
