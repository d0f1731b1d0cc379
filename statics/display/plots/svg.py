"""The back end that writes a page as SVG. Its words stay text, which can be searched and read aloud."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np

from statics.display.plots.labels import Label, Placed
from statics.display.plots.page_layout import (
    CAPTION_LINE,
    CAPTION_TEXT,
    KEY_TEXT,
    TITLE_TEXT,
    Drawing,
    Moving,
    PageLayout,
    Pen,
)
from statics.display.plots.style import GREY, INK
from statics.language.text import printable
from statics.mechanics.numerics.arrays import Floats

# Labels are laid out for DejaVu Sans. Verdana, which Windows and macOS have, is very nearly as wide.
FONTS = "'DejaVu Sans', Verdana, sans-serif"
LOOK = f'font-family="{FONTS}" text-anchor="middle" stroke-linejoin="round"'
# There and back in two seconds, each way very nearly as a cosine.
SWING = 'dur="2s" repeatCount="indefinite" calcMode="spline" keyTimes="0;0.5;1" keySplines=".37 0 .63 1;.37 0 .63 1"'
# In font sizes: from one line to the next, and from the middle of a figure down to its base.
LEADING, DROP = 1.2, 0.36
# In the key, in points: a sample of line, the gap after it, and that between entries.
SAMPLE, GAP, BETWEEN, KEYS_ACROSS = 25.0, 7.0, 16.0, 4
KEY_LINE = 13.0


def written(page: PageLayout) -> str:
    width, height, depth = page.width, page.height, float(page.high[1] - page.low[1])
    title_middle = 8 + TITLE_TEXT * LEADING * len(page.title) / 2
    caption_middle = height - 5 - CAPTION_TEXT * LEADING * len(page.caption) / 2
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.2f} {height:.2f}" '
        f'width="{width * page.size:.1f}pt" height="{height * page.size:.1f}pt" '
        f"{LOOK}>",
        f"<title>{_words(' '.join(page.title))}</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        # An inner svg cuts off what a zoom leaves outside.
        f'<svg y="{page.above:g}" width="{width:.2f}" height="{depth:.2f}">',
        *_drawn(page.drawing, np.array([page.low[0], page.high[1]])),
        *_moving(page.motion, np.array([page.low[0], page.high[1]]), moves=False),
        "</svg>",
        *_drawn(page.symbols, np.array([0.0, page.above + depth])),
        _text(page.title, width / 2, title_middle, TITLE_TEXT, INK, is_bold=True),
        _text(page.caption, width / 2, caption_middle, CAPTION_TEXT, GREY),
        *_key(page.keys, width, height - 15 - CAPTION_LINE * len(page.caption)),
        "</svg>\n",
    ]
    return "\n".join(filter(None, parts))


def group(drawing: Drawing, motion: Sequence[Moving] = (), moves: bool = True) -> str:
    """Return a drawing by itself, in its own coordinates but with y downwards."""
    parts = [*_drawn(drawing, np.zeros(2)), *_moving(motion, np.zeros(2), moves)]
    return f"<g {LOOK}>{''.join(parts)}</g>"


def key_of(page: PageLayout) -> tuple[str, float]:
    """Return the symbols and the lines of a page's key, across its width; and their height."""
    height = page.symbols_depth + KEY_LINE * math.ceil(len(page.keys) / KEYS_ACROSS)
    parts = [*_drawn(page.symbols, np.zeros(2)), *_key(page.keys, page.width, height - KEY_LINE / 2)]
    return f"<g {LOOK}>{''.join(parts)}</g>", height


def _moving(motion: Sequence[Moving], corner: Floats, moves: bool) -> Iterator[str]:
    for part in motion:
        start, back = ((part.points(phase) - corner) * [1, -1] for phase in (0.0, 0.5))
        pens = [part.pen]
        if part.dot:
            # A dot is a line of almost no length, with round ends.
            start, back = (
                (each[:, None] + [[0, 0], [0.01, 0], [np.nan, np.nan]]).reshape(-1, 2) for each in (start, back)
            )
            pens = [Pen(part.pen.colour, part.dot + 1), Pen(part.fill, part.dot - 1)]
        swing = f'<animate attributeName="d" values="{_steps(start)};{_steps(back)};{_steps(start)}" {SWING}/>'
        yield from (_stroke(start, pen, swing if moves else "") for pen in pens if len(start))


def _words(text: str) -> str:
    return escape(printable(text), quote=False)


def _text(lines: Sequence[str], x: float, y: float, size: float, colour: str, is_bold: bool = False) -> str:
    """Centre some lines on a point."""
    first, weight = y + size * (DROP - LEADING * (len(lines) - 1) / 2), ' font-weight="bold"' if is_bold else ""
    return "".join(
        f'<text x="{x:.1f}" y="{first + size * LEADING * row:.1f}" font-size="{size:g}" fill="{colour}"{weight}>'
        f"{_words(line)}</text>"
        for row, line in enumerate(lines)
    )


def _steps(points: Floats) -> str:
    """Return a path's data. The pen is lifted at each point that is not finite."""
    is_finite = np.isfinite(points[:, 0]) & np.isfinite(points[:, 1])
    is_first = (is_finite & ~np.append(False, is_finite[:-1]))[is_finite]
    form = "".join(["M%.2f %.2f" if each else " %.2f %.2f" for each in is_first.tolist()])
    return form % tuple(points[is_finite].ravel().tolist())


def _stroke(points: Floats, pen: Pen, inside: str = "") -> str:
    dashes = " ".join(f"{each * pen.width:.3g}" for each in pen.dashes)
    ends = f'stroke-dasharray="{dashes}"' if dashes else 'stroke-linecap="round"'
    look = f'fill="none" stroke="{pen.colour}" stroke-width="{pen.width:.3g}" {ends}'
    return f'<path d="{_steps(points)}" {look}>{inside}</path>'


def _outlines(polygons: list[Floats]) -> Floats:
    """Join polygons into one path. They all go round the same way, so that none cuts a hole where two overlap."""
    counts = np.array([len(each) for each in polygons])
    points, starts = np.vstack(polygons), np.cumsum(counts) - counts
    owner = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(points)) - starts[owner]
    following = points[starts[owner] + (place + 1) % counts[owner]]
    areas = np.bincount(owner, points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0], len(counts))
    order = starts[owner] + np.where(areas[owner] < 0, counts[owner] - 1 - place, place)
    return np.insert(points[order], starts[1:], np.nan, axis=0)


def _drawn(drawing: Drawing, corner: Floats) -> Iterator[str]:
    """`corner` is the point of the drawing that lies at the top left."""

    def on_page(points: Floats) -> Floats:
        return (points - corner) * [1, -1]

    layers = [
        (layer, f'<path d="{_steps(on_page(_outlines(polygons)))}" fill="{colour}" fill-opacity="{opacity:g}"/>')
        for (colour, opacity, layer), polygons in drawing.fills.items()
        if polygons
    ]
    layers += [(pen.layer, _stroke(on_page(np.vstack(paths)), pen)) for pen, paths in drawing.paths.items()]
    for spot in drawing.labels:
        if spot.leader is not None:
            pen = Pen(spot.label.colour, 0.4)
            layers.append((pen.layer, _stroke(on_page(spot.leader), pen)))
    yield from (element for _, element in sorted(layers, key=lambda each: each[0]))
    yield from (_label(spot, *on_page(spot.centre).tolist()) for spot in drawing.labels)


def _label(spot: Placed, x: float, y: float) -> str:
    label = spot.label
    half_width, half_height = (label.half_size - (0.5 if label.frame else 1.0)).tolist()
    look = f'fill="white" stroke="{label.colour}" stroke-width="0.6"' if label.frame else 'fill="white"'
    look += "" if label.frame or label.solid else ' fill-opacity="0.7"'
    if label.frame == "circle":
        ground = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{half_width:.1f}" {look}/>'
    else:
        ground = (
            f'<rect x="{x - half_width:.1f}" y="{y - half_height:.1f}" width="{2 * half_width:.1f}" '
            f'height="{2 * half_height:.1f}" {look}/>'
        )
    whole = ground + _text(label.text.split("\n"), x, y, label.size, label.colour, label.bold)
    return (
        f'<g transform="rotate({-math.degrees(spot.angle):.1f} {x:.1f} {y:.1f})">{whole}</g>' if spot.angle else whole
    )


def _key(keys: list[tuple[str, Sequence[Pen]]], width: float, y: float) -> Iterator[str]:
    """Its rows are centred, and the last lies at `y`."""
    rows = [keys[first : first + KEYS_ACROSS] for first in range(0, len(keys), KEYS_ACROSS)]
    for rise, row in enumerate(reversed(rows)):
        widths = [2 * Label(text, np.zeros(2), np.zeros(2), INK, KEY_TEXT).half_size[0] for text, _ in row]
        x, level = (width - sum(widths) - (SAMPLE + GAP + BETWEEN) * len(row) + BETWEEN) / 2, y - KEY_LINE * rise
        for (text, pens), own in zip(row, widths):
            yield from (_stroke(np.array([[x, level], [x + SAMPLE, level]]), pen) for pen in pens)
            yield _text([text], x + SAMPLE + GAP + own / 2, level, KEY_TEXT, INK)
            x += SAMPLE + GAP + own + BETWEEN
