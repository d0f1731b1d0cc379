"""Beams lie along X, and their members only bend."""

from statics.mechanics.structure.family import BENDING, Family, upright

BEAM = Family("beam", "X", ("Fy", "Mz"), (BENDING,), upright)
