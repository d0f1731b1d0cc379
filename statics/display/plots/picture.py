"""A finished picture, which can become a file of any kind. Matplotlib is loaded only for those that need it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from statics import files
from statics.display.plots.startup import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from statics.display.plots.page_layout import Drawing, PageLayout
    from statics.display.plots.style import Subject
    from statics.display.plots.view import View

# Redraws a moving picture at a phase from 0 to 1.
Mover = Callable[[float], None]
# With more points than this, Matplotlib writes the SVG, as it can put pixels in it.
MOST_POINTS = 200_000


class Track(NamedTuple):
    """Something that can be dragged across a picture, such as a load along its influence line."""

    name: str
    least: float
    greatest: float
    across: tuple[float, float]  # where those two lie across the page
    start: float
    at: Callable[[float], tuple[Drawing, str]]  # what to draw over the picture, and to say, for a position


@dataclass(frozen=True)
class Picture:
    kind: str  # a word for its file's name
    inches: tuple[float, float]
    paint: Callable[[Figure], Mover | None]
    layout: PageLayout | None = None  # if it was drawn on a canvas
    view: View | None = None  # if it shows a whole structure: where its points lie
    subject: Subject | None = None  # and the results, which can be read by pointing
    track: Track | None = None
    frames: int = 24  # in a GIF
    missing: set[str] = field(default_factory=set)  # the letters that Matplotlib's font lacks, once it has drawn them

    def draw(self, figure: Figure) -> Mover | None:
        load_matplotlib()
        from statics.display.plots import output

        return output.draw(self, figure)

    def rendered(self, ending: str, dpi: int = 150) -> bytes:
        if ending == "svg" and self.layout and self.layout.drawing.points <= MOST_POINTS:
            from statics.display.plots import svg

            return svg.written(self.layout).encode()
        load_matplotlib()
        from statics.display.plots import output

        return output.rendered(self, ending, dpi)

    def write(self, path: Path) -> None:
        files.write_bytes(path, self.rendered(path.suffix[1:].lower()))
