"""Generators of example structures, for each family in order of their numbers."""

from statics.mechanics.examples.beams import BEAMS
from statics.mechanics.examples.frames import FRAMES
from statics.mechanics.examples.grids import GRIDS
from statics.mechanics.examples.trusses import TRUSSES

EXAMPLES = {"grid": GRIDS, "beam": BEAMS, "truss": TRUSSES, "frame": FRAMES}
