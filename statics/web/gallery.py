"""The examples that an empty page offers, each by its picture."""

from __future__ import annotations

from functools import lru_cache

from statics.display.plots import svg
from statics.display.plots.style import Framing
from statics.language import decks
from statics.web.as_it_stands import Scratch
from statics.web.messages import Message

# The view that shows each to best effect.
EXAMPLES = {
    **{"V1": "MOMENT", "V2": "MOMENT", "V3": "AXIAL", "V4": "MOMENT", "V5": "MOMENT", "V6": "DEFLECTION"},
    **{"V7": "X", "V8": "LAM"},
}
ROOM = (230.0, 120.0)


def listing() -> list[Message]:
    file = next(file for file in decks.shipped() if EXAMPLES.keys() <= decks.labels(file.lines).keys())
    places = decks.labels(file.lines)
    return [
        {"label": label, "title": decks.title(file, places[label]), "view": view} for label, view in EXAMPLES.items()
    ]


@lru_cache(maxsize=len(EXAMPLES))
def thumbnail(label: str) -> Message:
    scratch = Scratch()
    scratch.console.draws = False
    scratch.interpreter.run(next(filter(None, (decks.at_label(file, label) for file in decks.shipped()))))
    scratch.console.draws = True
    page = scratch.picture(f"PLOT {EXAMPLES[label]}", Framing(ROOM)).layout
    assert page
    drawing = page.drawing._replace(labels=[])
    low, high = drawing.bounds
    box = [float(low[0]) - 6, -float(high[1]) - 6, *(high - low + 12).tolist()]
    return {"drawing": svg.group(drawing, page.motion, moves=False), "box": box}
