"""PLTMOD."""

from __future__ import annotations

from typing import TYPE_CHECKING

from statics.commands.framework.call import PICTURE_KINDS, Call
from statics.commands.framework.declaration import SECOND_COURSE
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PORTAL
from statics.commands.shared.pictures import PICTURE_KEYS, VIEW, style_of
from statics.commands.shared.reading.inputs import one_of
from statics.database import contents
from statics.display.plots.startup import load_matplotlib
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.mechanics.methods.collapse_mechanism import InteractingMechanism
from statics.mechanics.results.solution import Modes

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture


@command(
    "PLTMOD X",
    SECOND_COURSE,
    "Draw a mode of buckling or of vibration, or the mechanism of plastic collapse.",
    keys={
        "N": Key("whole", "which mode", default=1),
        "CURVE": Key("flag", "1 draws where a collapse's hinges lie on their curves of interaction", default=False),
        "A": VIEW,
        **PICTURE_KEYS,
    },
    details="It moves in a window, or in a file that ends in .gif. The title gives the load factor, or the frequency "
    "and the period. PLOT X does the same.",
    terms={
        "PLTMOD LAM N=2 draws a mode of buckling or of vibration.": "buckled shape, buckling mode, "
        "plot a mode shape, buckling mode shape, animation, animate a mode, GIF",
    },
    example=f"{PORTAL}\nANALYSE\nBUCKLE LAM N=2\nPLTMOD LAM N=2",
)
def plot_mode(call: Call) -> None:
    name = call.names[0]
    matrix = call.look(name)
    if matrix.role == "modes":
        raise StaticsError(f"{name} holds mechanisms.", f"PLTMEC {name} draws them.")
    if matrix.role == "magnitudes":
        raise StaticsError(f"{name} holds magnitudes from SPECTR, which are no shape.", "Name the matrix from MODES.")
    is_shape = isinstance(matrix.link, Modes) or matrix.role == "collapse"
    if matrix.edited or not is_shape:
        raise StaticsError(
            f"{name} does not hold modes{', since it has been edited' if is_shape else ''}.",
            "Name the matrix that BUCKLE, MODES or COLLAPSE made, as in BUCKLE LAM and then PLTMOD LAM.",
        )
    count = 1 if matrix.role == "collapse" else len(matrix.link.shapes)
    index, style = one_of(call.keys["N"], count, "N", "mode"), style_of(call)

    if call.keys["CURVE"] and not isinstance(matrix.link, InteractingMechanism):
        raise StaticsError(
            f"{name} is no collapse in which moments and axial forces interact.",
            "Run COLLAPSE with INTERACT=, or leave out CURVE=1.",
        )

    def curves() -> Picture:
        load_matplotlib()
        from statics.display.plots.interaction import hinges_on_curves

        return hinges_on_curves(matrix.link, style)

    if call.keys["CURVE"]:
        return call.draw(curves)

    def picture() -> Picture:
        from statics.display.plots.collapse import collapsing
        from statics.display.plots.modes import swinging

        if matrix.role == "collapse":
            return collapsing(matrix.link, float(contents.dense(matrix.content)[0, 0]), style)
        return swinging(matrix.link, index, matrix.role, style)

    call.draw(picture, (*PICTURE_KINDS, ".gif"))
