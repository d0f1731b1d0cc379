"""The page's pictures, each held in the page itself."""

from __future__ import annotations

import base64
from typing import TYPE_CHECKING

import numpy as np

from statics.database import contents
from statics.database.matrix import Matrix
from statics.display import section_working
from statics.display.markup import escape, html_table
from statics.display.plots import load_matplotlib
from statics.display.plots.style import Style, Subject
from statics.display.report.subject import Item, structure_of
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Modes, Solution

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture

# With more members than this, a picture takes less room as pixels than as lines.
MOST_AS_LINES = 1000
# With more members than this, a picture needs the page's whole width to be read.
MOST_BESIDE = 24


def has_picture(matrix: Matrix) -> bool:
    if matrix.edited:
        return False
    if isinstance(matrix.link, Envelope):
        return matrix.link.quantity not in ("S", "R0")
    if matrix.role == "magnitudes":
        return matrix.link.quantity not in ("S", "R0")
    is_result = isinstance(matrix.link, Solution | Modes)
    return (
        is_result
        or matrix.role in (*section_working.ROLES, "pushover")
        or matrix.role
        in ("line", "surface", "train", "train envelope", "stress", "modes", "collapse", "time history", "resonance")
    )


def _image(picture: Picture, members: int) -> str:
    ending, kind = ("svg", "svg+xml") if members <= MOST_AS_LINES else ("png", "png")
    data, wide = base64.b64encode(picture.rendered(ending)).decode(), members > MOST_BESIDE
    opening = '<img class="wide"' if wide else "<img"
    return f'{opening} alt="Picture of the {escape(picture.kind)}" src="data:image/{kind};base64,{data}">'


def of_subject(subject: Subject, role: str, style: Style, caption: str = "") -> str:
    """Draw one result, or with no role the structure."""
    from statics.display.plots.pictures import picture_of

    return _image(picture_of(subject, role, style, caption), subject.structure.members)


def of_item(item: Item, style: Style) -> list[str]:
    """Draw a matrix for which `has_picture` is true."""
    from statics.display.plots import collapse, magnitudes, mechanism, modes, moving_loads, section_results

    matrix, link, role = item.matrix, item.matrix.link, item.matrix.role
    if isinstance(link, Solution | Envelope):
        role = link.quantity if isinstance(link, Envelope) else "" if role == "S" else role
        return [of_subject(link, role, style, f" ({item.name})")]
    if role in section_working.ROLES:
        working = [html_table(section_working.parallel_axes(link, style.units))] if role == "section" else []
        picture = section_results.picture_of(matrix, style._replace(text_size=1.0))
        return [_image(picture, MOST_BESIDE + 1), *working]
    if role in ("time history", "resonance"):
        load_matplotlib()
        from statics.display.plots import histories

        return [_image(histories.chart_of(link, style), MOST_BESIDE + 1)]
    if role == "pushover":
        load_matplotlib()
        from statics.display.plots.pushover import capacity_curves

        return [_image(capacity_curves(link, style), MOST_BESIDE + 1)]
    structure, values = structure_of(matrix), contents.dense(matrix.content)
    assert structure
    if isinstance(link, Modes):
        pictures = [modes.swinging(link, index, role, style) for index in range(len(link.shapes))]
    elif role == "collapse":
        pictures = [collapse.collapsing(link, float(values[0, 0]), style)]
    elif role == "magnitudes":
        pictures = [magnitudes.picture_of_peaks(link, link.quantity, style)]
    elif role == "modes":
        titles = (f"Mechanism {index + 1} of {values.shape[1]}" for index in range(values.shape[1]))
        pictures = [mechanism.moving(link, mode, style.titled(title)) for mode, title in zip(values.T, titles)]
    elif role == "stress":
        load_matplotlib()
        from statics.display.plots import charts

        pictures = [charts.fibre_stresses(link, np.arange(structure.members), style)]
    elif role == "train envelope":
        pictures = [moving_loads.envelope(link, values, style, matrix.meaning)]
    else:
        draw = {"line": moving_loads.line, "surface": moving_loads.surface, "train": moving_loads.train}[role]
        pictures = [draw(link, style)]  # type: ignore[operator]
    return [_image(picture, structure.members) for picture in pictures]
