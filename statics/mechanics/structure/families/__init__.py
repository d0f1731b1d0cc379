"""The families of structures, by name."""

from statics.mechanics.structure.families.beam import BEAM
from statics.mechanics.structure.families.frame import FRAME
from statics.mechanics.structure.families.grid import GRID
from statics.mechanics.structure.families.space import SPACE_FRAME
from statics.mechanics.structure.families.truss import SPACE_TRUSS, TRUSS

FAMILIES = {family.name: family for family in (GRID, BEAM, TRUSS, SPACE_TRUSS, FRAME, SPACE_FRAME)}

__all__ = ["BEAM", "FAMILIES", "FRAME", "GRID", "SPACE_FRAME", "SPACE_TRUSS", "TRUSS"]
