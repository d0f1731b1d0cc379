"""Space frames: their members stretch, twist, and bend in two planes."""

import numpy as np

from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.structure.family import AXIAL, TORSION, Action, Family

# The first plane is that of the plane families, so its quantities keep their short names.
ABOUT_Z = Action("bending", ("Mzi", "Mzj"), "Iz", "M", "Fy", "V", "Mz")
ABOUT_Y = Action("bending", ("Myi", "Myj"), "Iy", "My", "Fz", "Vz", "My", -1.0)


def _upward(local_x: Floats) -> Floats:
    """Local z is x cross Y or, for a vertical member, Z."""
    z = np.cross(local_x, [0.0, 1.0, 0.0])
    z[np.linalg.norm(z, axis=1) < SAME] = [0.0, 0.0, 1.0]
    y = np.cross(z, local_x)
    return y / np.linalg.norm(y, axis=1, keepdims=True)


SPACE_FRAME = Family(
    "space frame",
    "XYZ",
    ("Fx", "Fy", "Fz", "Mx", "My", "Mz"),
    (AXIAL, TORSION, ABOUT_Z, ABOUT_Y),
    _upward,
    ("Area", "J", "Iy", "Iz", "G", "E"),
)
