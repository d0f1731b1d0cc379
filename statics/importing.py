"""Importing many modules quickly."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# Set by the program, which shares its libraries with no one. What it has imported is never searched for garbage again.
owns_process = False


@contextmanager
def uncollected() -> Iterator[None]:
    """Imports make many objects and little garbage, so collecting meanwhile is time lost."""
    collects = gc.isenabled()
    try:
        if collects:
            gc.disable()
        yield
        if owns_process:
            gc.freeze()
    finally:
        if collects:
            gc.enable()
