"""Importing many modules quickly."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """Imports make many objects and little garbage. If the program has frozen its own, these join them."""
    collects = gc.isenabled()
    try:
        if collects:
            gc.disable()
        yield
        if gc.get_freeze_count():
            gc.freeze()
    finally:
        if collects:
            gc.enable()
