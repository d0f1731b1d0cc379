"""What the commands that draw share: their keys, and the style that those give."""

from __future__ import annotations

from typing import TYPE_CHECKING

from statics.commands.core.call import Call
from statics.display.plots.style import Style
from statics.errors import StaticsError
from statics.language.signature import Key

if TYPE_CHECKING:
    pass

VIEW = Key(
    "number",
    "the horizontal and vertical angles of a perspective view, and the zoom (default 40,30,1)",
    takes=(1, 3),
)
PICTURE_KEYS = {
    "F": Key("file", "a file to write, ending in .png, .svg or .pdf"),
    "TITLE": Key("text", "the picture's title"),
}


def style_of(call: Call) -> Style:
    given: tuple[float, ...] = call.keys.get("A") or ()
    across, up, zoom = (*given, *(40.0, 30.0, 1.0)[len(given) :])
    if not 0.05 <= zoom <= 1000 or abs(up) > 90:
        raise StaticsError(
            "A= needs a vertical angle from -90 to 90, and a zoom from 0.05 to 1000.", "The default is A=40,30,1."
        )
    return Style(across, up, zoom, call.keys["TITLE"] or "", call.keys.get("LABELS"), units=call.units)
