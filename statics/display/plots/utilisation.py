"""A structure coloured by its members' greatest ratios."""

from __future__ import annotations

import numpy as np

from statics.display.plots.canvas import Canvas, normal, unit
from statics.display.plots.page_layout import MEMBER, Pen
from statics.display.plots.picture import Picture
from statics.display.plots.structure import draw_joints, draw_numbers
from statics.display.plots.style import BLUE, GREY, INK, ORANGE, RED, Scene, Style
from statics.display.plots.supports import draw_supports
from statics.display.plots.view import View
from statics.display.utilisation import shown
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.structure import Structure

# The upper edge of each band, its words, its colour and its width. The width tells them apart in grey print too.
BANDS = (
    (0.5, "to 0.5", "#8db4dc", 2.2),
    (0.8, "to 0.8", BLUE, 3.2),
    (1.0, "to 1", ORANGE, 4.2),
    (np.inf, "over 1", RED, 6.0),
)
LETTERS = "sdb"


def coloured(structure: Structure, ratios: Floats, style: Style) -> Picture:
    view = View(structure, style)
    canvas: Canvas = view.canvas()
    known, members = np.nan_to_num(ratios), view.members
    worst, ends, is_unchecked = known.max(axis=1), view.outlines(members), np.isnan(ratios[members, 0])
    band = np.searchsorted([each[0] for each in BANDS], worst[members])
    is_grey = is_unchecked & (worst[members] <= 1)
    for place, (_, words, colour, width) in enumerate(BANDS):
        canvas.line(ends[(band == place) & ~is_grey], view.member_pen(colour, width, MEMBER))
        canvas.keys.append((words, [Pen(colour, width)]))
    canvas.line(ends[is_grey], view.member_pen(GREY, 1.0, MEMBER)._replace(dashes=(4, 3)))
    draw_supports(canvas, view, Scene(structure))
    draw_joints(canvas, view)
    order = np.argsort(-worst[members])
    for place in order[~is_grey[order]][: None if view.is_legible else 1]:
        member, (start, end) = members[place], ends[place][[0, -1]]
        along, text = (
            unit(end - start),
            f"{shown(round(worst[member], 2) if worst[member] < 0.995 else worst[member])} "
            f"{LETTERS[known[member].argmax()]}",
        )
        side, colour = normal(along) * (1 if normal(along) @ [-0.1, 1] > 0 else -1), RED if worst[member] > 1 else INK
        canvas.label(
            text, (start + end) / 2, side, colour, gap=4, slide=(end - start) / 4, bold=place == order[0], along=along
        )
    draw_numbers(canvas, view, members=False)
    canvas.note("Each member's greatest ratio is of stress (s), deflection (d) or buckling (b).")
    if is_grey.any():
        canvas.note("A dashed member has no shape, and its stress is not checked.")
    return canvas.picture("utilisation", style.title or "Utilisation")
