"""Saint-Venant torsion of a section of rectangular cells, open or closed, by finite elements.

The warping w satisfies Laplace's equation, and makes the stresses G x twist x (dw/dy - z, dw/dz + y) run along every
edge. It is found with nine-node elements, which are exact for a thin wall, on a grid that is finest at the corners.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.structure.cross_sections.plates import Cells

# The first element from a corner is this share of the thinnest wall, and each is so many times the last.
FIRST, GROWTH = 1 / 8, 3.0
# For the three quadratic shapes N on a unit length: the integrals of N N, of N' N', of N, of N' and of s N.
MASS = np.array([[4, 2, -1], [2, 16, 2], [-1, 2, 4]]) / 30
STIFFNESS = np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / 3
MEAN, RISE, LEVER = np.array([1, 4, 1]) / 6, np.array([-1.0, 0, 1]), np.array([0, 2, 1]) / 6
SLOPE = np.array([-3.0, 4, -1])  # N' at the low end


class Torsion(NamedTuple):
    constant: float  # J
    shear_centre: tuple[float, float] | None  # y and z; None if the section is in pieces
    stress: float  # under a unit torque: the greatest at the middle of any side, and so away from the corners


def _divided(edges: Floats, first: float) -> tuple[Floats, Ints]:
    """Return finer edges, and the cell that each of their intervals lies in."""
    points = [edges[:1]]
    for low, high in pairwise(edges):
        half = (high - low) / 2
        steps = np.append(
            0, half / GROWTH ** np.arange(max(1, np.ceil(np.log(half / first) / np.log(GROWTH)) + 1))[::-1]
        )
        points += [low + steps[1:], high - steps[-2::-1]]
    finer = np.concatenate(points)
    return finer, np.searchsorted(edges, (finer[1:] + finer[:-1]) / 2) - 1


def _thinnest(cells: Cells, piece: Flags) -> float:
    runs = []
    for edges, rows in ((cells.z, piece), (cells.y, piece.T)):
        steps = np.diff(np.pad(rows, ((0, 0), (1, 1))).astype(int), axis=1)
        runs.append((edges[np.nonzero(steps < 0)[1]] - edges[np.nonzero(steps > 0)[1]]).min())
    return float(min(runs))


def of_cells(cells: Cells) -> Torsion:
    """Pieces that do not touch twist each by itself."""
    each = [_of_piece(cells, piece) for piece in cells.pieces()]
    whole = sum(piece.constant for piece in each)
    stress = max(piece.stress * piece.constant for piece in each) / whole
    return Torsion(whole, each[0].shear_centre if len(each) == 1 else None, stress)


def _of_piece(cells: Cells, piece: Flags) -> Torsion:
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import spsolve

    first = FIRST * _thinnest(cells, piece)
    (ys, row_cell), (zs, column_cell) = _divided(cells.y, first), _divided(cells.z, first)
    is_filled = piece[np.ix_(row_cell, column_cell)]
    row, column = np.nonzero(is_filled)
    depth, width = np.diff(ys)[row, None], np.diff(zs)[column, None]
    centroid = [
        np.average(at[:, None] + size / 2, weights=depth * width)
        for at, size in ((ys[row], depth), (zs[column], width))
    ]
    y, z = ys[row, None] - centroid[0], zs[column, None] - centroid[1]
    places = (2 * row[:, None] + np.arange(3))[:, :, None] * 2 * len(zs) + (2 * column[:, None] + np.arange(3))[:, None]
    nodes = np.unique(places, return_inverse=True)[1].reshape(-1, 9)

    def assembled(along_y: Floats, along_z: Floats) -> Floats:
        terms = np.broadcast_to(along_y[..., :, None] * along_z[..., None, :], (len(row), 3, 3))
        return np.bincount(nodes.ravel(), terms.ravel())

    y_moment, z_moment = depth * (y * MEAN + depth * LEVER), width * (z * MEAN + width * LEVER)
    load = assembled(RISE, z_moment) - assembled(y_moment, RISE)
    blocks = (width / depth)[:, :, None] * np.kron(STIFFNESS, MASS) + (depth / width)[:, :, None] * np.kron(
        MASS, STIFFNESS
    )
    matrix = coo_array((blocks.ravel(), (nodes.repeat(9, axis=1).ravel(), np.tile(nodes, 9).ravel()))).tocsc()
    warping = np.append(0.0, spsolve(matrix[1:, 1:], load[1:]))

    area, y_middle, z_middle = depth * width, y + depth / 2, z + width / 2
    iz, iy = (float((area * (at**2 + size**2 / 12)).sum()) for at, size in ((y_middle, depth), (z_middle, width)))
    iyz, constant = float((area * y_middle * z_middle).sum()), iz + iy - float(load @ warping)
    # Twisting about the shear centre warps the section with no part that is a bending (Trefftz).
    bending = [assembled(y_moment, width * MEAN) @ warping, assembled(depth * MEAN, z_moment) @ warping]
    tilt_y, tilt_z = np.linalg.solve([[iz, iyz], [iyz, iy]], bending)

    # The middle of each cell's side is the low end of one element along it.
    own, around, stresses = warping[nodes].reshape(-1, 3, 3), np.pad(is_filled, 1), [np.zeros(1)]
    is_mid_y = np.isclose(ys[row], (cells.y[row_cell[row]] + cells.y[row_cell[row] + 1]) / 2, rtol=0, atol=first / 1e3)
    is_mid_z = np.isclose(
        zs[column], (cells.z[column_cell[column]] + cells.z[column_cell[column] + 1]) / 2, rtol=0, atol=first / 1e3
    )
    for side in (0, 1):
        along_y = own[:, :, 2 * side] @ SLOPE / depth[:, 0] - (z + side * width)[:, 0]
        along_z = own[:, 2 * side, :] @ SLOPE / width[:, 0] + (y + side * depth)[:, 0]
        stresses.append(along_y[is_mid_y & ~around[row + 1, column + 2 * side]])
        stresses.append(along_z[is_mid_z & ~around[row + 2 * side, column + 1]])
    centre = float(centroid[0] - tilt_z), float(centroid[1] + tilt_y)
    return Torsion(constant, centre, float(np.abs(np.concatenate(stresses)).max()) / constant)
