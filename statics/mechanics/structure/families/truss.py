"""Trusses are pin-jointed, in a plane or in space. Their members only stretch."""

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.family import AXIAL, Family, anticlockwise


def _any_normal(local_x: Floats) -> Floats:
    """A bar has no shear, so any local y that is square to it will do."""
    normal = np.cross(np.eye(3)[np.argmin(np.abs(local_x), axis=1)], local_x)
    return normal / np.linalg.norm(normal, axis=1, keepdims=True)


TRUSS = Family("truss", "XY", ("Fx", "Fy"), (AXIAL,), anticlockwise)
SPACE_TRUSS = Family("space truss", "XYZ", ("Fx", "Fy", "Fz"), (AXIAL,), _any_normal)
