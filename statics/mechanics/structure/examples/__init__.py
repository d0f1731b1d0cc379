"""Generators of example structures, for each family in order of their numbers."""

from statics.mechanics.structure.examples.beams import BEAMS
from statics.mechanics.structure.examples.frames import FRAMES
from statics.mechanics.structure.examples.grids import GRIDS
from statics.mechanics.structure.examples.spaces import SPACES
from statics.mechanics.structure.examples.trusses import TRUSSES

EXAMPLES = {"grid": GRIDS, "beam": BEAMS, "truss": TRUSSES, "frame": FRAMES, "space frame": SPACES}
