"""Frames lie in the XY plane and are loaded in it. Their members stretch and bend."""

from statics.mechanics.structure.family import AXIAL, BENDING, Family, anticlockwise

FRAME = Family("frame", "XY", ("Fx", "Fy", "Mz"), (AXIAL, BENDING), anticlockwise)
