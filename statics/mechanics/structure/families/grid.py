"""Grids lie in the XZ plane and are loaded across it. Their members bend and twist."""

from statics.mechanics.structure.family import BENDING, TORSION, Family, upright

GRID = Family("grid", "XZ", ("Mx", "Mz", "Fy"), (TORSION, BENDING), upright)
