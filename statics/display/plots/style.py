"""What a picture is of, and how it should look."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.display.nonlinear import NonlinearState, state_of
from statics.display.table_units import unit_text
from statics.language.units import Dimension, Units
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Structure

STACKED, PRESSURE = "all", "p"
# The local planes in which a space frame's members bend, in the order of the family's `bendings`.
PLANES = ("XY", "XZ")
# A value within this share of a half is that half, so that round-off cannot write 303.75 in two ways.
TIE = 1e-8

# Blue and orange stay apart for colour-blind readers, and in grey print their lightness differs.
INK, GREY, FAINT = "#1a1a1a", "#6b6b6b", "#c4c4c4"
BLUE, ORANGE, RED, GREEN = "#1460aa", "#c8590a", "#b3202c", "#1b7837"
PURPLE = "#9c1fa8"  # for slips alone
BROWN = "#8a6a3b"  # for foundations


class Viewpoint(NamedTuple):
    """The point that a view looks at, the distance of the eye, and the points on the page for a unit of length."""

    centre: tuple[float, float, float]
    distance: float
    scale: float


class Framing(NamedTuple):
    """How a structure is to lie on a screen, where it must keep still while it is edited."""

    room: tuple[float, float]  # the width and height to fit it to, in points
    viewpoint: Viewpoint | None = None  # or else this
    visible: tuple[float, float, float, float] | None = None  # with the low and high corners of what can be seen
    angles: tuple[float, float] = (40.0, 30.0)  # across and up


class Style(NamedTuple):
    across: float = 40.0
    up: float = 30.0
    zoom: float = 1.0
    title: str = ""
    labels: bool | None = None  # None writes those that can be read
    centre: int | None = None  # the node to zoom in on
    marks_faults: bool = True
    units: Units | None = None
    text_size: float = 1.0  # as a multiple of the usual
    sagging_above: bool = False
    dimensions: bool | None = None  # None draws them in the picture of the structure, if they can be read
    axes: bool | None = None  # None shows the local axes where a diagram's sign depends on them
    plane: str = ""  # one of PLANES, to draw it alone
    framing: Framing | None = None

    def titled(self, default: str) -> Style:
        return self._replace(title=self.title or default)

    @property
    def moment_side(self) -> str:
        return "compression" if self.sagging_above else "tension"

    def unit(self, dimension: Dimension | None) -> str:
        """Return a unit with a space before it, or nothing if no units are set."""
        return unit_text(self.units, dimension)

    def amount(self, value: float, dimension: Dimension | None) -> str:
        return written(value) + self.unit(dimension)


class Scene(NamedTuple):
    structure: Structure
    springs: Floats | None = None
    loading: Loading | None = None
    reactions: Floats | None = None
    is_unfinished: bool = False  # it is still being typed
    sections: Sections | None = None  # for joint springs, rigid ends and shear deformation
    state: NonlinearState = NonlinearState()
    title: str = ""  # which load case it shows, where there are several

    @staticmethod
    def of(solution: Solution) -> Scene:
        total, structure = solution.total, solution.structure
        is_real = np.abs(total.reactions) > total.noise * structure.column_arms[structure.first_reaction :]
        sections = solution.stages[-1].sections
        return Scene(
            structure,
            total.springs,
            total.loading,
            np.where(is_real, total.reactions, 0.0),
            sections=sections,
            state=state_of(solution),
            title=solution.title,
        )


class EndValues(NamedTuple):
    """A force that is known only at the members' ends, (members, 2) for each plane of bending."""

    structure: Structure
    values: Floats


Subject = Scene | Solution | Envelope | EndValues


def distance(value: float) -> str:
    """Return a length as it was typed, if it has no more than six figures, or else to four."""
    is_round = abs(float(f"{value:.6g}") - value) <= 1e-11 * abs(value)
    return written(value, 6 if is_round else 4)


def written(value: float, figures: int = 4) -> str:
    """Return a value to four figures, with a proper minus sign. A half goes away from 0, as it does by hand."""
    value = float(value) * (1 + TIE)
    text = f"{float(f'{value:.{figures}g}'):.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.{figures}g}"
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "\u2212")


def basis(style: Style, is_solid: bool) -> Floats:
    """Return as rows the directions to the right of the page, up it, and towards the eye."""
    across, up = np.radians([style.across, style.up]) if is_solid else (0.0, 0.0)
    right = np.array([np.cos(across), 0, -np.sin(across)])
    eye = np.array([np.sin(across) * np.cos(up), np.sin(up), np.cos(across) * np.cos(up)])
    return np.array([right, np.cross(eye, right), eye])
