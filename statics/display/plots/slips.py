"""Rings round the places where the geometry may hold a slip."""

from __future__ import annotations

import numpy as np

from statics.display.plots.canvas import JOINT, UP, Canvas, Pen
from statics.display.plots.style import PURPLE
from statics.display.plots.view import View
from statics.mechanics.model import slips
from statics.mechanics.numerics.arrays import Floats

MOST_MARKS = 20


def draw_slips(canvas: Canvas, view: View, rigidity: Floats | None = None) -> None:
    structure, found = view.structure, slips.find(view.structure)
    doubles = found.doubles if rigidity is None else slips.stiff_doubles(structure, rigidity)
    marks = [
        (view.nodes[one], f"nodes {one + 1} and {other + 1} are not joined") for one, other in found.twins[:MOST_MARKS]
    ]
    marks += [
        (view.nodes[node], f"node {node + 1} is not joined to member {member + 1}")
        for node, member in found.riders[:MOST_MARKS]
    ]
    if not marks:
        marks += [(view.nodes[node], "a separate part") for node in found.parts[1 : 1 + MOST_MARKS]]
    marks += [
        (view.nodes[structure.ends[one]].mean(axis=0), f"members {one + 1} and {other + 1} coincide")
        for one, other in doubles[:MOST_MARKS]
    ]
    turn = np.linspace(0, 2 * np.pi, 41)
    for at, text in marks[:MOST_MARKS]:
        canvas.line(at + 9 * np.column_stack([np.cos(turn), np.sin(turn)]), Pen(PURPLE, 1.8, JOINT + 2))
        canvas.label(text, at, UP, PURPLE, size=8, gap=11, bold=True, solid=True)
