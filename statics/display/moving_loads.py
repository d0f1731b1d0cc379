"""Moving loads in words, for messages and pictures alike."""

from __future__ import annotations

from collections.abc import Callable

from statics.errors import listed
from statics.mechanics.methods.trains import GoverningEffect, MovingLoad

DIRECTIONS = {1: "the way of the path", -1: "back along the path"}
# More loaded lengths than this are only counted.
MOST_LENGTHS = 12


def loads_of(moving_load: MovingLoad) -> str:
    loads = ["the train" + (" in both directions" if moving_load.both else "")] if len(moving_load.axles) else []
    return " and ".join(loads + ([f"a lane load of {moving_load.lane:g}"] if moving_load.lane else []))


def running(moving_load: MovingLoad, found: GoverningEffect) -> str:
    return (
        f", running {DIRECTIONS[found.direction]}{' (the other way does as much)' if found.is_either else ''}"
        if moving_load.both
        else ""
    )


def covered(found: GoverningEffect, written: Callable[[float], str]) -> str:
    lengths = [f"from {written(start)} to {written(end)}" for start, end in found.loaded.lengths]
    return f"the lane load {listed(lengths, MOST_LENGTHS)}"
