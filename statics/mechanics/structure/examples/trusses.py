"""Example trusses. In the plane ones the bottom chord comes first, from left to right, then the top chord."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.examples.layout import (
    Example,
    ExampleLayout,
    chain,
    check_members,
    joining,
    require,
    restraints,
)
from statics.mechanics.structure.examples.suspended import three_cables


def _simply_supported(nodes: Floats, members: list[Floats], n: int) -> ExampleLayout:
    return ExampleLayout(nodes, np.sort(np.vstack(members), axis=1), [(1, 1), (1, 2), (n + 1, 2)])


def _panels(a: float, h: float, n: int, falling: bool, rising: bool, pitched: bool = False) -> ExampleLayout:
    """Chords, verticals, then the diagonals that fall towards midspan or rise towards it."""
    require(n >= 2, "The truss needs at least 2 panels.")
    require(not pitched or n % 2 == 0, "A roof truss needs an even number of panels.")
    check_members(5.0 * n)
    x = a * np.arange(n + 1)
    heights = h * (1 - np.abs(2 * np.arange(1, n) / n - 1)) if pitched else np.full(n - 1, h)
    nodes = np.vstack([np.column_stack([x, 0 * x]), np.column_stack([x[1:-1], heights])])
    bottom = np.arange(1, n + 2)
    top = np.concatenate([[1], np.arange(n + 2, 2 * n + 1), [n + 1]])
    panel = np.arange(1, n - 1)
    outer, inner = np.where(2 * panel < n, panel, panel + 1), np.where(2 * panel < n, panel + 1, panel)
    members = [chain(bottom), chain(top), joining(bottom[1:-1], top[1:-1])]
    if falling:
        members.append(joining(top[outer], bottom[inner]))
    if rising:
        members.append(joining(bottom[outer], top[inner]))
    return _simply_supported(nodes, members, n)


def pratt(a: float, h: float, n: int) -> ExampleLayout:
    return _panels(a, h, n, falling=True, rising=False)


def howe(a: float, h: float, n: int) -> ExampleLayout:
    return _panels(a, h, n, falling=False, rising=True)


def cross_braced(a: float, h: float, n: int) -> ExampleLayout:
    return _panels(a, h, n, falling=True, rising=True)


def roof(span: float, h: float, n: int) -> ExampleLayout:
    return _panels(span / n, h, n, falling=True, rising=False, pitched=True)


def warren(a: float, h: float, n: int) -> ExampleLayout:
    check_members(4.0 * n)
    x = a * np.arange(n + 1)
    nodes = np.vstack([np.column_stack([x, 0 * x]), np.column_stack([x[1:] - a / 2, np.full(n, h)])])
    bottom, top = np.arange(1, n + 2), np.arange(n + 2, 2 * n + 2)
    return _simply_supported(nodes, [chain(bottom), chain(top), chain(np.append(joining(bottom[:-1], top), n + 1))], n)


def tower(a: float, b: float, h: float, n: int) -> ExampleLayout:
    check_members(12.0 * n)
    half = np.linspace(a, b, n + 1)[:, None] / 2
    heights = np.broadcast_to(h * np.arange(n + 1)[:, None], (n + 1, 4))
    nodes = np.stack([half * [-1, 1, 1, -1], heights, half * [-1, -1, 1, 1]], axis=2).reshape(-1, 3)
    number = np.arange(1, 4 * n + 5).reshape(n + 1, 4)
    beside = np.roll(number, -1, axis=1)
    members = [joining(number[:-1], number[1:]), joining(number[1:], beside[1:]), joining(number[:-1], beside[1:])]
    return ExampleLayout(nodes, np.sort(np.vstack(members), axis=1), restraints(number[0], (1, 2, 3)))


PANELS = "n panels of width a, depth h"
TRUSSES = (
    Example("Pratt truss", pratt, "a,h,n", (4, 3, 6), PANELS),
    Example("Warren truss", warren, "a,h,n", (4, 3, 5), PANELS),
    Example("Howe truss", howe, "a,h,n", (4, 3, 6), PANELS),
    Example("roof truss", roof, "L,h,n", (12, 3, 6), "span L, rise h, an even number n of panels"),
    Example("cross-braced truss", cross_braced, "a,h,n", (4, 3, 4), f"{PANELS}; indeterminate to degree n-2"),
    Example(
        "space truss tower", tower, "a,b,h,n", (4, 2, 3, 2), "square, a wide at the foot, b at the top; n storeys of h"
    ),
    Example(
        "three-cable bridge",
        three_cables,
        "L,sag,rise,gap,b,n,w,t",
        (1200, 120, 12, 10, 25, 36, 200, 1e5),
        "an upper cable, tied in n panels to two arched cables b apart and `gap` below it. PRE holds a dead load w "
        "per length, and a pull t at each lower anchorage. Parts: upper cable, lower cables, hangers, cross beams",
    ),
)
