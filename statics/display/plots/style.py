"""What a picture is of, and how it should look."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.language.units import Units
from statics.mechanics.model.loading import Loading
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.results.solution import Envelope, Solution

STACKED = "all"

# Blue and orange stay apart for colour-blind readers, and in grey print their lightness differs.
INK, GREY, FAINT = "#1a1a1a", "#6b6b6b", "#c4c4c4"
BLUE, ORANGE, RED, GREEN = "#1460aa", "#c8590a", "#b3202c", "#1b7837"
PURPLE = "#9c1fa8"  # for slips alone


class Style(NamedTuple):
    across: float = 40.0
    up: float = 30.0
    zoom: float = 1.0
    title: str = ""
    labels: bool | None = None  # None writes those that can be read
    centre: int | None = None  # the node to zoom in on
    marks_slips: bool = True
    units: Units | None = None
    text_size: float = 1.0  # as a multiple of the usual
    sagging_above: bool = False
    dimensions: bool | None = None  # None draws them in the picture of the structure, if they can be read

    def titled(self, default: str) -> Style:
        return self._replace(title=self.title or default)


class Scene(NamedTuple):
    structure: Structure
    springs: Floats | None = None
    loading: Loading | None = None
    reactions: Floats | None = None
    # While a structure is being typed its numbering may have gaps. These are what the student calls each, from 1.
    node_numbers: Ints | None = None
    member_numbers: Ints | None = None

    def node_name(self, node: int) -> str:
        return str(node + 1 if self.node_numbers is None else self.node_numbers[node])

    def member_name(self, member: int) -> str:
        return str(member + 1 if self.member_numbers is None else self.member_numbers[member])

    @staticmethod
    def of(solution: Solution) -> Scene:
        total, structure = solution.total, solution.structure
        is_real = np.abs(total.reactions) > total.noise * structure.column_arms[structure.first_reaction :]
        return Scene(structure, total.springs, total.loading, total.reactions * is_real)


class EndValues(NamedTuple):
    """A force that is known only at the members' ends, (members, 2)."""

    structure: Structure
    values: Floats


Subject = Scene | Solution | Envelope | EndValues


def written(value: float) -> str:
    """Return a value to four figures, with a proper minus sign."""
    text = f"{float(f'{value:.4g}'):.0f}" if 1e4 <= abs(value) < 1e7 else f"{value + 0.0:.4g}"
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "\u2212")
