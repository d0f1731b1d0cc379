"""STYLE: lasting choices for pictures."""

from __future__ import annotations

from dataclasses import replace

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import ANALYSIS
from statics.commands.framework.registry import command
from statics.commands.shared.pictures import SAGGING, SIZE, style_of


@command(
    "STYLE",
    ANALYSIS,
    "Choose the size of the text in pictures, and the side on which moments are drawn.",
    keys={
        "SIZE": SIZE._replace(help="the size of the text, from 0.5 to 3 times the usual; 1.5 suits a projector"),
        "SAGGING": SAGGING._replace(help="the side for sagging moments, of which the lower is the tension side"),
    },
    details="The choices last, even through START, and no sign or value changes. The same keys on a picture's own "
    "command serve for that picture alone. STYLE alone tells what is chosen: at first, SIZE=1 SAGGING=BELOW.",
    terms={
        "STYLE SAGGING=ABOVE draws moments on the compression side, and BELOW on the tension side.": "tension side, "
        "compression side, flip the moment diagram, diagram upside down",
        "STYLE SIZE=1.5 makes the text of pictures larger.": "font size, text size",
    },
    example="STYLE SIZE=1.5 SAGGING=ABOVE",
)
def style(call: Call) -> None:
    chosen, database = style_of(call), call.database
    if call.keys["SIZE"] or call.keys["SAGGING"]:
        database.hold(
            settings=replace(database.settings, text_size=chosen.text_size, sagging_above=chosen.sagging_above)
        )
    call.say(
        f"Pictures have text of SIZE={chosen.text_size:g}, and sagging moments "
        f"{'above' if chosen.sagging_above else 'below'} the axis, on the {chosen.moment_side} side."
    )
