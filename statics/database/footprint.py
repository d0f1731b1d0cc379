"""How much memory an earlier state of the database keeps alive."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import is_dataclass

import numpy as np

from statics.database.matrix import Matrix


def bytes_only_in(earlier: Mapping[str, Matrix], later: Mapping[str, Matrix]) -> int:
    replaced = [matrix for name, matrix in earlier.items() if later.get(name) is not matrix]
    if not replaced:
        return 0
    seen: set[int] = set()
    _bytes(later.values(), seen)
    return _bytes(replaced, seen)


def _bytes(things: Iterable[object], seen: set[int]) -> int:
    """Add up the arrays that these things lead to, and that have not been seen yet."""
    waiting, total = list(things), 0
    while waiting:
        if id(thing := waiting.pop()) in seen:
            continue
        seen.add(id(thing))
        if isinstance(thing, np.ndarray):
            if isinstance(thing.base, np.ndarray):
                waiting.append(thing.base)
            else:
                total += thing.nbytes
        elif isinstance(thing, Matrix):
            waiting += (thing.content, thing.link, thing.rows, thing.columns)
        elif isinstance(thing, tuple | dict):
            waiting += thing.values() if isinstance(thing, dict) else thing
        elif is_dataclass(thing):
            waiting += vars(thing).values()
    return total
