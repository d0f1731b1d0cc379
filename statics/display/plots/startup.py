"""Loading Matplotlib, when a picture is wanted or ahead of time."""

from __future__ import annotations

import os
import sys
import threading
from contextlib import suppress
from importlib import import_module

from statics import importing

_BACKEND = "matplotlib.backends.backend_agg"
# Matplotlib's modules import one another in circles, so two threads that began at different ones could each be
# handed a module that is half made.
_importing = threading.RLock()


def _import_package() -> None:
    """Matplotlib refuses to load if MPLBACKEND names a backend that it lacks, as Jupyter's may."""
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", "")):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


def load_matplotlib() -> None:
    """Import what every picture needs, or wait for `warm_up` to finish doing so."""
    with _importing:
        if _BACKEND not in sys.modules:
            with importing.uncollected():
                _import_package()
                import_module("matplotlib.figure")
                import_module(_BACKEND)


def warm_up() -> None:
    """Load all that the first picture would wait for. Any thread may call this, while another draws.

    It draws nothing, since the settings for drawing are shared by all threads. Whatever fails here is left for a
    real picture to report.
    """
    with _importing, suppress(Exception):
        import logging
        import pkgutil

        # With no handler at all, Matplotlib's remarks on its font cache and settings would go to standard error.
        log, silence = logging.getLogger("matplotlib"), logging.NullHandler()
        log.addHandler(silence)
        try:
            with importing.uncollected():
                load_matplotlib()
                for module in pkgutil.iter_modules([os.path.dirname(__file__)], f"{__package__}."):
                    import_module(module.name)
                import_module(f"{__package__}.output").fetch_fonts()
        finally:
            log.removeHandler(silence)
