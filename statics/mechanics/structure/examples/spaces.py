"""Example space frames."""

from __future__ import annotations

import numpy as np

from statics.mechanics.structure.examples.layout import (
    Example,
    ExampleLayout,
    chain,
    check_members,
    joining,
    parts_of,
    require,
    restraints,
)

FIXED = range(1, 7)


def bracket(h: float, a: float, b: float) -> ExampleLayout:
    return ExampleLayout([(0, 0, 0), (0, h, 0), (a, h, 0), (a, h, b)], chain([1, 2, 3, 4]), restraints([1], FIXED))


def building(a: float, b: float, h: float, nx: int, nz: int, ns: int) -> ExampleLayout:
    """`nx` by `nz` bays of a by b, and `ns` storeys of height h."""
    check_members(3.0 * (nx + 1) * (nz + 1) * ns)
    storey, row, column = np.indices((ns + 1, nz + 1, nx + 1))
    nodes = np.column_stack([a * column.ravel(), h * storey.ravel(), b * row.ravel()])
    number = np.arange(1, len(nodes) + 1).reshape(storey.shape)
    floors = number[1:]
    groups = [
        joining(number[:-1], floors),
        joining(floors[:, :, :-1], floors[:, :, 1:]),
        joining(floors[:, :-1], floors[:, 1:]),
    ]
    parts = parts_of([len(group) for group in groups])
    return ExampleLayout(
        nodes,
        np.vstack(groups),
        restraints(number[0], FIXED),
        parts=parts,
    )


def portal(a: float, b: float, h: float) -> ExampleLayout:
    return building(a, b, h, 1, 1, 1)


def dome(span: float, rise: float, n: int, nr: int) -> ExampleLayout:
    """A spherical cap of radius (span^2/4 + rise^2) / (2 rise), with n ribs of `nr` members each."""
    require(n >= 3 and rise <= span / 2, "A dome needs at least 3 ribs, and a rise of no more than half its span.")
    check_members(2.0 * n * nr)
    radius = (span**2 / 4 + rise**2) / (2 * rise)
    slope = np.arccos(1 - rise / radius) * (1 - np.arange(nr)[:, None] / nr)
    turn = 2 * np.pi * np.arange(n) / n
    across, up = radius * np.sin(slope), rise - radius * (1 - np.cos(slope))
    rings = np.stack(np.broadcast_arrays(across * np.cos(turn), up, across * np.sin(turn)), axis=2).reshape(-1, 3)
    rings[:n, 1] = 0
    number = np.arange(1, n * nr + 1).reshape(nr, n)
    ribs = joining(number, np.vstack([number[1:], np.full(n, n * nr + 1)]))
    hoops = joining(number[1:], np.roll(number[1:], -1, axis=1))
    parts = parts_of([len(ribs), len(hoops)] if nr > 1 else [len(ribs)])
    return ExampleLayout(
        np.vstack([rings, [0, rise, 0]]), np.vstack([ribs, hoops]), restraints(number[0], (1, 2, 3)), parts=parts
    )


SPACES = (
    Example("bracket", bracket, "h,a,b", (3, 2, 1.5), "a post fixed at its foot, with an arm along X and then Z"),
    Example("space portal", portal, "a,b,h", (6, 4, 3.5), "four fixed columns under a ring of beams"),
    Example(
        "building",
        building,
        "a,b,h,nx,nz,ns",
        (6, 5, 3.5, 2, 1, 3),
        "nx by nz bays and ns storeys; the columns come first",
    ),
    Example(
        "ribbed dome", dome, "span,rise,n,nr", (20, 5, 8, 3), "n pinned ribs of nr members each, and rings between them"
    ),
)
