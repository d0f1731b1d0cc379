"""Example beams. Nodes are numbered from left to right."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.examples.layout import (
    Example,
    ExampleLayout,
    chain,
    check_members,
    require,
    restraints,
    stations,
)


def _line(x: Floats, supports: object) -> ExampleLayout:
    return ExampleLayout(x[:, None], chain(np.arange(1, len(x) + 1)), np.array(supports))


def _divided(length: float, n: int) -> Floats:
    check_members(n)
    return np.linspace(0, length, n + 1)


def simple(length: float, n: int) -> ExampleLayout:
    return _line(_divided(length, n), restraints([1, n + 1], [1]))


def cantilever(length: float, n: int) -> ExampleLayout:
    return _line(_divided(length, n), restraints(1, [1, 2]))


def propped(length: float, n: int) -> ExampleLayout:
    return _line(_divided(length, n), [(1, 1), (1, 2), (n + 1, 1)])


def fixed(length: float, n: int) -> ExampleLayout:
    return _line(_divided(length, n), restraints([1, n + 1], [1, 2]))


def continuous(*spans: float) -> ExampleLayout:
    return _line(stations(*spans), restraints(np.arange(1, len(spans) + 2), [1]))


def hinged(a: float, b: float, c: float) -> ExampleLayout:
    """A Gerber beam: spans a, b, a, with a hinge c into the middle span from each inner support."""
    require(2 * c < b, "The two overhangs c must be shorter together than the middle span b.")
    return _line(stations(a, c, b - 2 * c, c, a), restraints([1, 2, 5, 6], [1]))._replace(hinges=[(3, 1), (3, 2)])


def on_springs(length: float, n: int, k: float) -> ExampleLayout:
    x = _divided(length, n)
    supports = restraints(np.arange(1, n + 2), [1])
    return _line(x, supports)._replace(springs=np.column_stack([supports, np.full(n + 1, k)]))


def three_spans(a: float, b: float, na: int, nb: int) -> ExampleLayout:
    x = np.concatenate([_divided(a, na), a + _divided(b, nb)[1:], a + b + _divided(a, na)[1:]])
    return _line(x, restraints([1, na + 1, na + nb + 1, len(x)], [1]))


BEAMS = (
    Example("simple span", simple, "L,n", (8, 2), "length L in n members"),
    Example("cantilever", cantilever, "L,n", (4, 1), "length L in n members, fixed at node 1"),
    Example("propped cantilever", propped, "L,n", (8, 1), "fixed at node 1, on a roller at the far end"),
    Example("fixed-ended beam", fixed, "L,n", (8, 2), "length L in n members"),
    Example("continuous beam", continuous, "L1,L2,...", (6, 8, 6), "any number of spans, one member each", True),
    Example("hinged beam", hinged, "a,b,c", (8, 12, 2), "spans a, b, a, with a hinge c in from each inner support"),
    Example("beam on springs", on_springs, "L,n,k", (20, 4, 80), "n members, a spring of stiffness k at every node"),
    Example("three-span deck", three_spans, "a,b,na,nb", (20, 60, 4, 12), "spans a, b, a in na, nb, na members"),
)
