"""A picture's way through Matplotlib, to a file or a window."""

from __future__ import annotations

import io
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.legend import Legend
from matplotlib.text import Text
from PIL import Image

from statics.display.plots.picture import Mover, Picture
from statics.language.text import printable

# The tightest of zlib's quick levels.
PNG_LEVEL = 3
LIVE, LIVE_INCHES = "statics: live", (8.0, 6.0)

# The groups of Matplotlib's settings that a style may change. Those of its windows and toolkit are left to the user.
_LOOKS = ("axes", "figure", "font", "grid", "hatch", "image", "legend", "lines", "markers", "patch", "path", "savefig")
_DEFAULTS: Any = {
    name: matplotlib.rcParamsDefault[name]
    for name in matplotlib.rcParamsDefault
    if name.partition(".")[0] in (*_LOOKS, "text", "xtick", "ytick")
    and name not in ("figure.max_open_warning", "figure.raise_window", "savefig.directory")
}
_SETTINGS: Any = {
    # Whatever a user wrote is text, never mathematics or LaTeX.
    "text.parse_math": False,
    "text.usetex": False,
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "agg.path.chunksize": 10_000,
    "svg.hashsalt": "statics",
    "savefig.bbox": None,
}


@contextmanager
def _drawing() -> Iterator[None]:
    """Draw in our own style, whatever the user's matplotlibrc or notebook has set."""
    with matplotlib.rc_context(_DEFAULTS | _SETTINGS), warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def _font_file(weight: str = "normal") -> str:
    # A bare name would be taken for a fontconfig pattern, whose parser is slow to build.
    return findfont(FontProperties(family=[_SETTINGS["font.family"]], weight=weight))


def fetch_fonts() -> None:
    """Bring the fonts in from the disk. Only the thread that draws can open them."""
    for weight in ("normal", "bold"):
        Path(_font_file(weight)).read_bytes()


def _lacking(words: str) -> set[str]:
    font = get_font(_font_file())
    return {letter for letter in words if letter != "\n" and not font.get_char_index(ord(letter))}


def _texts(part: Axes | Legend) -> list[Text]:
    return [*part.texts, part.title, part.xaxis.label, part.yaxis.label] if isinstance(part, Axes) else list(part.texts)


def draw(picture: Picture, figure: Figure) -> Mover | None:
    mover = picture.paint(figure)
    parts: list[Axes | Legend] = [*figure.axes, *figure.legends]
    for text in [*figure.texts, *(text for part in parts for text in _texts(part))]:
        if not (words := text.get_text()).isascii() or not words.isprintable():
            text.set_text(words := "\n".join(map(printable, words.split("\n"))))
            picture.missing.update(_lacking(words))
    return mover


def rendered(picture: Picture, ending: str, dpi: int) -> bytes:
    buffer = io.BytesIO()
    with _drawing():
        figure = Figure(picture.inches, dpi if ending == "png" else None, facecolor="white")
        mover = draw(picture, figure)
        if ending == "png":
            _image(FigureCanvasAgg(figure)).save(buffer, "PNG", dpi=(dpi, dpi), compress_level=PNG_LEVEL)
        elif ending == "gif" and mover:
            _write_gif(figure, mover, picture.frames, buffer)
        else:
            figure.savefig(buffer, format=ending, dpi=dpi, metadata={"Date": None} if ending == "svg" else None)
    return buffer.getvalue()


def _image(canvas: FigureCanvasAgg) -> Image.Image:
    """Draw a figure. It is opaque, so three colours are enough."""
    canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _write_gif(figure: Figure, mover: Mover, count: int, buffer: io.BytesIO) -> None:
    canvas, frames = FigureCanvasAgg(figure), []
    for frame in range(count):
        mover(frame / count)
        frames.append(_image(canvas))
    frames[0].save(buffer, "GIF", save_all=True, append_images=frames[1:], duration=70, loop=0)


class Windows:
    """Pictures on the desktop. They answer the mouse while `attend` runs, which the prompt does between keys."""

    def __init__(self, pyplot: Any) -> None:
        self.pyplot = pyplot
        self.movers: dict[int, Mover] = {}
        self.count = 0
        self.live_figure: Any = None
        self.live_inches, self.live_scale = LIVE_INCHES, 1.0

    def show(self, picture: Picture) -> None:
        self.count += 1
        with _drawing():
            figure = self.pyplot.figure(
                f"statics {self.count}: {picture.kind}",
                picture.inches,
                dpi=min(100, 680 / picture.inches[1]),
                facecolor="white",
            )
            if mover := picture.draw(figure):
                self.movers[figure.number] = mover
            figure.show()
            figure.canvas.flush_events()

    def show_live(self, picture: Picture) -> None:
        """Redraw the one live window, which keeps its place and size. If it was closed, open another."""
        with _drawing():
            figure = self.live_figure
            if figure is None or LIVE not in self.pyplot.get_figlabels():
                figure = self.live_figure = self.pyplot.figure(LIVE, LIVE_INCHES, dpi=100, facecolor="white")
                figure.canvas.mpl_connect("resize_event", lambda _: self._fit_live())
                figure.show()
            figure.clear()
            picture.draw(figure)
            self.live_inches, self.live_scale = picture.inches, 1.0
            self._fit_live()
            figure.canvas.flush_events()

    def _fit_live(self) -> None:
        """Scale the lettering with the drawing, so that labels stay apart in a window of any size."""
        figure = self.live_figure
        scale = float(np.clip((figure.get_size_inches() / self.live_inches).min(), 0.25, 2.0))
        for text in figure.findobj(Text):
            text.set_fontsize(text.get_fontsize() * scale / self.live_scale)
        self.live_scale = scale
        figure.canvas.draw_idle()

    def are_open(self) -> bool:
        return bool(self.pyplot.get_fignums())

    def attend(self, is_wanted_elsewhere: Callable[[], bool]) -> None:
        with _drawing():
            while (numbers := self.pyplot.get_fignums()) and not is_wanted_elsewhere():
                self.movers = {number: mover for number, mover in self.movers.items() if number in numbers}
                for number, mover in self.movers.items():
                    mover(time.monotonic() / 2 % 1)
                    self.pyplot.figure(number).canvas.draw_idle()
                # One toolkit serves all the windows, so any of them will do.
                self.pyplot.figure(numbers[-1]).canvas.flush_events()
                time.sleep(0.01)


def open_windows() -> Windows | None:
    """Return the desktop, or None if there is no display or no toolkit for it."""
    if sys.platform.startswith("linux") and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return None
    try:
        from matplotlib import pyplot

        # The student is typing, so a new window should not take the keyboard.
        matplotlib.rcParams.update({"figure.max_open_warning": 0, "figure.raise_window": False})
        trial = pyplot.figure()
        is_interactive = trial.canvas.required_interactive_framework is not None
        pyplot.close(trial)
    except Exception:  # Each toolkit has its own way to fail, and a file serves in every case.
        return None
    return Windows(pyplot) if is_interactive else None
