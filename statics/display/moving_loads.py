"""Moving loads in words, for messages and pictures alike."""

from __future__ import annotations

from collections.abc import Callable

from statics.errors import listed
from statics.mechanics.methods.trains import Crossing, Worst

DIRECTIONS = {1: "the way of the path", -1: "back along the path"}
# More loaded lengths than this are only counted.
MOST_LENGTHS = 12


def loads_of(crossing: Crossing) -> str:
    loads = ["the train" + (" in both directions" if crossing.both else "")] if len(crossing.axles) else []
    return " and ".join(loads + ([f"a lane load of {crossing.lane:g}"] if crossing.lane else []))


def running(crossing: Crossing, found: Worst) -> str:
    return (
        f", running {DIRECTIONS[found.direction]}{' (the other way does as much)' if found.is_either else ''}"
        if crossing.both
        else ""
    )


def covered(found: Worst, written: Callable[[float], str]) -> str:
    lengths = [f"from {written(start)} to {written(end)}" for start, end in found.cover.lengths]
    return f"the lane load {listed(lengths, MOST_LENGTHS)}"
