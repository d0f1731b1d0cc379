"""A shape that swings to and fro over a picture."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from statics.display.plots.page_layout import JOINT, Moving, Pen
from statics.display.plots.view import View
from statics.mechanics.numerics.arrays import Floats

# Points on the page, at a share of the full swing from -1 to 1.
Shape = Callable[[float], Floats]
# The diameter of a pin, in points.
PIN = 5.0


def swing(phase: float) -> float:
    return float(np.cos(2 * np.pi * phase))


def to_and_fro(view: View, pen: Pen, lines: Shape, nodes: Shape) -> list[Moving]:
    structure = view.structure
    pinned = np.unique(structure.ends[structure.hinges] if structure.family.bends else structure.ends)
    pinned = pinned if view.is_legible else pinned[:0]
    return [
        Moving(pen, lambda phase: lines(swing(phase))),
        Moving(Pen(pen.colour, 1.0, JOINT + 2), lambda phase: nodes(swing(phase))[pinned], PIN),
    ]
