"""Pictures. Only `style` may be imported before `load_matplotlib` has been called: the rest bring it in."""

import os
import sys
from contextlib import suppress


def load_matplotlib() -> None:
    """Import Matplotlib, which refuses to load if MPLBACKEND names a backend that it lacks, as Jupyter's may."""
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", "")):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


def warm_up() -> None:
    load_matplotlib()
