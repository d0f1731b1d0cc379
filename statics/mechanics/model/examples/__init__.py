"""Generators of example structures, for each family in order of their numbers."""

from statics.mechanics.model.examples.beams import BEAMS
from statics.mechanics.model.examples.frames import FRAMES
from statics.mechanics.model.examples.grids import GRIDS
from statics.mechanics.model.examples.spaces import SPACES
from statics.mechanics.model.examples.trusses import TRUSSES

EXAMPLES = {"grid": GRIDS, "beam": BEAMS, "truss": TRUSSES, "frame": FRAMES, "space frame": SPACES}
