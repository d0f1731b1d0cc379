"""Single members' global stiffness matrices, for the direct stiffness method."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.sections import prismatic_stiffness
from statics.mechanics.structure.structure import Structure


def _member(kind: str, points: Floats, rigidity: list[float]) -> tuple[Floats, Floats, float]:
    """Return [A][k][A]^T, the basic forces under unit end displacements [k][A]^T, and the length."""
    structure = Structure.bare(kind, points, np.array([[0, 1]]))
    a = structure.equilibrium.dense()
    forces = prismatic_stiffness(structure, np.array([rigidity]))[0] @ a.T
    return a @ forces, forces, float(structure.lengths[0])


def frame_member(points: Floats, area: float, inertia: float, modulus: float) -> tuple[Floats, Floats]:
    """Return [A][k][A]^T, (6, 6), and the end forces under unit displacements, (4, 6). `points` is (2, 2).

    The end forces are the anticlockwise moments at I and J, the tension, and the shear at I.
    """
    stiffness, (tension, at_i, at_j), length = _member("frame", points, [modulus * area, modulus * inertia])
    return stiffness, np.array([-at_i, at_j, tension, (at_j - at_i) / length]) + 0.0


def truss_member(points: Floats, area: float, modulus: float) -> tuple[Floats, Floats]:
    """Return [A][k][A]^T with [k] = EA/L, (4, 4), and the end forces under unit displacements, (4, 4).

    The end forces are along local x and y, at I and then at J. `points` is (2, 2).
    """
    stiffness, forces, _ = _member("truss", points, [modulus * area])
    return stiffness, np.outer([-1, 0, 1, 0], forces[0]) + 0.0
