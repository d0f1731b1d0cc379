"""PLTHIS."""

from __future__ import annotations

from typing import TYPE_CHECKING

from statics.commands.framework.call import PICTURE_KINDS, Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PULSE
from statics.commands.shared.pictures import PICTURE_KEYS, VIEW, style_of
from statics.commands.shared.solving import instants
from statics.display.plots.startup import load_matplotlib
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.language.units import TIME

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture


@command(
    "PLTHIS X",
    DYNAMICS,
    "Draw a result of TIMEHIST against time, or the structure in motion; or HARMONIC's resonance curve.",
    keys={
        "MOTION": Key(
            "flag", "1 draws the structure at an instant; in the workbench, a slider picks which", default=False
        ),
        "TIME": Key("number", "that instant (default: that of the first value's peak)", least=0, measures=TIME),
        "A": VIEW,
        **PICTURE_KEYS,
    },
    details="In a file that ends in .gif the structure moves, through up to ten of its longest periods around that "
    "instant. PLOT X does the same.",
    terms={"": "plot a time history, response against time, animate a time history"},
    example=f"{PULSE}\nPLTHIS X\nPLTHIS X TIME=0.2",
)
def plot_history(call: Call) -> None:
    name, keys = call.names[0], call.keys
    matrix, style = call.look(name), style_of(call)
    if matrix.role not in ("time history", "resonance") or matrix.edited:
        raise StaticsError(
            f"{name} is not as TIMEHIST or HARMONIC made it.", f"PLTXY {name} draws the columns of any table."
        )
    moves = (keys["F"] or "").lower().endswith(".gif")
    if not (moves or keys["MOTION"] or keys["TIME"] is not None):

        def chart() -> Picture:
            load_matplotlib()
            from statics.display.plots.histories import chart_of

            return chart_of(matrix.link, style)

        return call.draw(chart)
    if matrix.role == "resonance":
        raise StaticsError(
            f"{name} holds amplitudes, which are no motion.", "PLTMOD draws a mode, and TIMEHIST gives a motion."
        )
    time = instants.time_in(matrix.link, name, keys["TIME"])

    def structure() -> Picture:
        from statics.display.plots.in_motion import in_motion

        return in_motion(matrix.link, time, moves, style)

    call.draw(structure, (*PICTURE_KINDS, ".gif"))
