"""Importing many modules quickly."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Set by the program, whose process it is: what has been imported is then never searched for garbage again.
freezes = False


@contextmanager
def uncollected() -> Iterator[None]:
    """Imports make many objects and little garbage, so collecting meanwhile is time lost."""
    collects = gc.isenabled()
    try:
        if collects:
            gc.disable()
        yield
        if freezes:
            gc.freeze()
    finally:
        if collects:
            gc.enable()
