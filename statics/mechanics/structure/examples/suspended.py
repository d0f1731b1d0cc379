"""Suspension bridges, each with the prestress that holds a dead load of w per length at its roadway's nodes."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.structure.examples.layout import (
    ExampleLayout,
    chain,
    check_members,
    joining,
    parts_of,
    require,
    restraints,
)


def _prestressed(nodes: Floats, parts: list[tuple[Ints, Floats]], supports: Ints) -> ExampleLayout:
    """Each part is its members, and their force densities: tension over length."""
    members = np.vstack([ends for ends, _ in parts])
    lengths = np.linalg.norm(nodes[members[:, 1] - 1] - nodes[members[:, 0] - 1], axis=1)
    forces = lengths * np.concatenate([densities for _, densities in parts]) + 0.0
    return ExampleLayout(
        nodes,
        members,
        supports,
        parts=parts_of([len(ends) for ends, _ in parts]),
        prestress=np.column_stack([np.arange(1, len(members) + 1), forces]),
    )


def _cable(span: float, sag: float, n: int, is_staggered: bool) -> tuple[Floats, Floats]:
    """Return x, and the height above midspan, of a cable with equal loads at the panel points or midway between."""
    require(n >= 2, "The main span needs at least 2 panels.")
    t = np.concatenate([[0], (np.arange(n) + 0.5) / n, [1]]) if is_staggered else np.linspace(0, 1, n + 1)
    heights = sag * (1 - 2 * t) ** 2
    if is_staggered:
        # Loads midway between the panel points hang on the parabola's tangents at those points.
        heights[1:-1] -= sag / n**2
    return span * t, heights


def _stiffened(side: float, main: float, sag: float, gap: float, n: int, w: float, is_inclined: bool) -> ExampleLayout:
    """The cable's thrust is H = w main^2 / (8 sag), so each of its members has the force density H / dx."""
    check_members(n * (4 + 2 * side / main))
    x, y = _cable(main, sag, n, is_inclined)
    y += gap
    a = main / n
    in_side = max(1, round(side / a))
    require(y.min() > 0, "The cable would reach the deck: it needs a larger gap, or more panels.")
    edges = np.cumsum([0, in_side, n, in_side])
    along = np.interp(np.arange(edges[-1] + 1), edges, np.cumsum([0, side, main, side]))
    deck, cable = np.arange(1, len(along) + 1), len(along) + np.arange(1, len(x) + 1)
    hung, in_deck = deck[in_side : in_side + n + 1], np.zeros(edges[-1])
    if is_inclined:
        pair = w * a / (2 * y[1:-1])
        hangers = joining(chain(hung), cable[1:-1].repeat(2)), pair.repeat(2)
        # Each pair of hangers squeezes the panel of the deck below it.
        in_deck[in_side : in_side + n] = -pair / 2
    else:
        hangers = joining(hung[1:-1], cable[1:-1]), w * a / y[1:-1]
    layout = _prestressed(
        np.vstack([np.column_stack([along, 0 * along]), np.column_stack([side + x, y])]),
        [(chain(deck), in_deck), (chain(cable), w * main**2 / (8 * sag) / np.diff(x)), hangers],
        np.vstack([restraints(deck[edges], [2]), restraints(cable[[0, -1]], [1, 2])]),
    )
    return layout._replace(hinges=restraints(np.arange(len(deck), len(deck) + len(x) - 1 + len(hangers[0])), [1, 2]))


def vertical_hangers(side: float, main: float, sag: float, gap: float, n: int, w: float) -> ExampleLayout:
    return _stiffened(side, main, sag, gap, n, w, is_inclined=False)


def inclined_hangers(side: float, main: float, sag: float, gap: float, n: int, w: float) -> ExampleLayout:
    return _stiffened(side, main, sag, gap, n, w, is_inclined=True)


def three_cables(
    span: float, sag: float, rise: float, gap: float, b: float, n: int, w: float, t: float
) -> ExampleLayout:
    """Each upper node is tied to the four corners of a panel, so each cross beam is an edge of a tetrahedron."""
    check_members(8.0 * n)
    x, y = _cable(span, sag, n, is_staggered=True)
    along, drop = _cable(span, rise, n, is_staggered=False)
    a = span / n
    y, road = y + rise + gap, rise - drop
    clear = y[1:-1] - (road[:-1] + road[1:]) / 2
    require(clear.min() > 0, "The upper cable would reach the roadway: it needs a larger gap, or more panels.")
    lower = [np.column_stack([along, road, np.full(n + 1, z)]) for z in (-b / 2, b / 2)]
    near, far, upper = np.split(np.arange(1, 3 * n + 5), [n + 1, 2 * n + 2])
    # The upper cable holds the dead load, and the downward pull of the two arched cables.
    pull = w + 16 * t * rise / span**2
    hanger = pull * a / (4 * clear)
    return _prestressed(
        np.vstack([*lower, np.column_stack([x, y, 0 * x])]),
        [
            (chain(upper), pull * span**2 / (8 * sag) / np.diff(x)),
            (np.vstack([chain(near), chain(far)]), np.tile(t / a - hanger / 2, 2)),
            (joining(np.hstack([chain(near), chain(far)]), upper[1:-1].repeat(4)), hanger.repeat(4)),
            (joining(near[1:-1], far[1:-1]), -(hanger[:-1] + hanger[1:]) / 2),
        ],
        restraints([each[[0, -1]] for each in (near, far, upper)], [1, 2, 3]),
    )
