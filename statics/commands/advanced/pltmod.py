"""PLTMOD."""

from __future__ import annotations

from typing import TYPE_CHECKING

from statics.commands.core.call import PICTURE_KINDS, Call
from statics.commands.core.declaration import SECOND_COURSE
from statics.commands.core.inputs import one_of
from statics.commands.core.pictures import PICTURE_KEYS, VIEW, style_of
from statics.commands.core.registry import command
from statics.commands.core.samples import PORTAL
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.mechanics.results.solution import Modes

if TYPE_CHECKING:
    from statics.display.plots.output import Picture


@command(
    "PLTMOD X",
    SECOND_COURSE,
    "Draw a mode of buckling or of vibration, with its exact shape between the nodes.",
    keys={"N": Key("whole", "which mode", default=1), "A": VIEW, **PICTURE_KEYS},
    details="It moves in a window, or in a file that ends in .gif. The title gives the load factor, or the frequency "
    "and the period. PLOT X does the same.",
    example=f"{PORTAL}\nANALYSE\nBUCKLE LAM N=2\nPLTMOD LAM N=2",
)
def plot_mode(call: Call) -> None:
    name = call.names[0]
    matrix = call.look(name)
    if matrix.role == "modes":
        raise StaticsError(f"{name} holds mechanisms.", f"PLTMEC {name} draws them.")
    if matrix.edited or not isinstance(matrix.link, Modes):
        raise StaticsError(
            f"{name} does not hold modes{', since it has been edited' * isinstance(matrix.link, Modes)}.",
            "Name the matrix that BUCKLE made, as in BUCKLE LAM and then PLTMOD LAM.",
        )
    index, style = one_of(call.keys["N"], len(matrix.link.shapes), "N", "mode"), style_of(call)

    def picture() -> Picture:
        from statics.display.plots.modes import swinging

        return swinging(matrix.link, index, matrix.role, style)

    call.draw(picture, (*PICTURE_KINDS, ".gif"))
