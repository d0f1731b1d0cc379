"""Importing the large libraries while the student types, so that no command waits for one."""

from __future__ import annotations

import threading
import time
from contextlib import suppress
from importlib import import_module

from statics.commands.framework.registry import COMMANDS
from statics.display import plots
from statics.shell.turns import Turns

# The first prompt is drawn in this many seconds.
HEAD_START = 0.1
# In small steps, since a command that comes meanwhile waits for the one under way.
LIBRARIES = (
    "numpy.ma numpy.random numpy.polynomial scipy scipy.sparse scipy.linalg scipy.sparse.linalg "
    "statics.mechanics.numerics.multifrontal statics.mechanics.results.nonlinear scipy.special scipy.spatial "
    "scipy.optimize"
)


class Preloader(threading.Thread):
    """Two threads that import one library may each get half of it, so this takes turns with the commands."""

    def __init__(self, turns: Turns, draws: bool, has_windows: bool) -> None:
        super().__init__(daemon=True)
        self.draws, self.has_windows, self.turns = draws, has_windows, turns

    def run(self) -> None:
        time.sleep(HEAD_START)
        # Whatever fails here fails again in the command that needs it, and is explained there.
        with suppress(Exception):
            with self.turns.held():
                len(COMMANDS)
            if self.draws:
                # Only a picture waits for this: on a new machine Matplotlib takes seconds to list the fonts.
                plots.warm_up()
            for name in (["matplotlib.pyplot"] if self.draws and self.has_windows else []) + LIBRARIES.split():
                with self.turns.held():
                    import_module(name)
                time.sleep(0.001)
