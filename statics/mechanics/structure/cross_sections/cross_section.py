"""A cross-section's geometry, and the properties that follow from it. Its origin is at its lowest, leftmost corner."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.structure.cross_sections import torsion
from statics.mechanics.structure.cross_sections.parts import Part, Rectangle, about_centroid, fillets, plate, rounded
from statics.mechanics.structure.cross_sections.plates import Cells

ROUND = ("CIRCLE", "TUBE")
# The shapes of the steel tables. ROLLED has an I's dimensions and a root radius. HOLLOW has a width, a depth, a wall,
# and the outer and inner radii of its corners.
ROLLED, HOLLOW = "ROLLED", "HOLLOW"
# Those whose properties have no closed form here, and whose extreme fibres are not at the corners of a rectangle.
UNSYMMETRIC = ("T", "CHANNEL", "ANGLE", "PLATES")


def _parts(shape: str, sizes: tuple[float, ...]) -> list[Part]:
    if shape == "PLATES":
        return [
            plate(
                f"{'plate' if b > 0 else 'hole'} {row}",
                y - d / 2,
                y + d / 2,
                z - abs(b) / 2,
                z + abs(b) / 2,
                np.sign(b),
            )
            for row, (b, d, y, z) in enumerate(_from_corner(np.reshape(sizes, (-1, 4))).tolist(), 1)
        ]
    if shape in ROUND:
        diameter, wall = sizes[0], sizes[-1] if shape == "TUBE" else sizes[0] / 2
        bore = [rounded("bore", diameter, diameter, wall, diameter / 2 - wall, -1.0)] if 2 * wall < diameter else []
        return [rounded("disc", diameter, diameter, 0.0, diameter / 2), *bore]
    width, depth, *rest = sizes
    if shape == "RECT":
        return [plate("rectangle", 0, depth, 0, width)]
    if shape == HOLLOW:
        return [rounded("outside", depth, width, 0.0, rest[1]), rounded("inside", depth, width, rest[0], rest[2], -1.0)]
    flange, web = rest[:2]
    if shape == "BOX":
        bottom, deck = rest[2] if len(rest) > 2 else flange, rest[3] if len(rest) > 3 else width
        left, right = (deck - width) / 2, (deck + width) / 2
        return [
            plate("top flange", depth - flange, depth, 0, deck),
            plate("left web", bottom, depth - flange, left, left + web),
            plate("right web", bottom, depth - flange, right - web, right),
            plate("bottom flange", 0, bottom, left, right),
        ]
    has_top, has_bottom, left = (
        shape != "ANGLE",
        shape != "T",
        0 if shape in ("CHANNEL", "ANGLE") else (width - web) / 2,
    )
    return [
        *[plate("top flange", depth - flange, depth, 0, width)] * has_top,
        plate("web", flange * has_bottom, depth - flange * has_top, left, left + web),
        *[plate("bottom flange", 0, flange, 0, width)] * has_bottom,
        *([fillets(*sizes)] if shape == ROLLED and rest[2] else []),
    ]


def cells_of(rows: Floats) -> Cells:
    """Return the cells of some rows of width, depth, y and z."""
    plates = (
        Rectangle(y - d / 2, y + d / 2, z - abs(b) / 2, z + abs(b) / 2, np.sign(b)) for b, d, y, z in rows.tolist()
    )
    return Cells.of(list(plates))


def _from_corner(rows: Floats) -> Floats:
    """A hole may have cut away a whole side."""
    cells = cells_of(rows)
    row, column = np.argwhere(cells.is_filled).min(axis=0)
    return rows - [0, 0, cells.y[row], cells.z[column]]


@dataclass(frozen=True)
class CrossSection:
    shape: str
    dimensions: tuple[float, ...]  # as D= gives them; for PLATES, the rows of PARTS= one after another
    slab: tuple[float, ...] | None = None  # the width, thickness and modular ratio of a slab on top
    name: str = ""  # a steel section's, or that of the matrix of plates
    is_on_its_side: bool = False  # it bends about its weak axis

    @cached_property
    def bare_parts(self) -> list[Part]:
        parts = _parts(self.shape, self.dimensions)
        return [part.swapped() for part in parts] if self.is_on_its_side else parts

    @cached_property
    def parts(self) -> list[Part]:
        if not self.slab:
            return self.bare_parts
        (depth, _), (width, thickness, modular_ratio) = self.size, self.slab
        middle = about_centroid(np.sum([part.integrals() for part in self.bare_parts], axis=0))[2]
        slab = plate(
            "slab, over n", depth, depth + thickness, middle - width / 2, middle + width / 2, 1 / modular_ratio
        )
        return [slab, *self.bare_parts]

    @cached_property
    def cells(self) -> Cells | None:
        """Those of the section without its slab, if it is all of rectangles."""
        figures = [figure for part in self.bare_parts for figure in part.figures]
        plates = [figure for figure in figures if isinstance(figure, Rectangle)]
        return Cells.of(plates) if len(plates) == len(figures) else None

    @cached_property
    def corners(self) -> Floats:
        """Points (y, z) among which are the extreme fibres in every direction, if it is not round."""
        if (cells := self.cells) is None:
            return np.vstack([outline for part in self.bare_parts for outline in part.outlines])
        rows = np.flatnonzero(cells.is_filled.any(axis=1))
        left, right = (
            cells.is_filled[rows].argmax(axis=1),
            len(cells.z) - 1 - cells.is_filled[rows, ::-1].argmax(axis=1),
        )
        return np.unique(
            [(cells.y[row + up], cells.z[z]) for up in (0, 1) for side in (left, right) for row, z in zip(rows, side)],
            axis=0,
        )

    @cached_property
    def size(self) -> tuple[float, float]:
        """Its depth and width, without any slab."""
        return float(self.corners[:, 0].max()), float(self.corners[:, 1].max())

    @cached_property
    def _whole(self) -> Floats:
        return about_centroid(np.sum([part.integrals() for part in self.parts], axis=0))

    @property
    def area(self) -> float:
        return float(self._whole[0])

    @property
    def centroid(self) -> Floats:
        return self._whole[1:3]

    @property
    def inertias(self) -> tuple[float, float, float]:
        """Iz, Iy and Iyz: the integrals of y^2, z^2 and yz, from the centroid."""
        iz, iy, iyz = self._whole[3:].tolist()
        return iz, iy, iyz if abs(iyz) > 100 * DERIVED * (iz + iy) else 0.0

    @property
    def turn(self) -> float:
        """The radians, 45 degrees at most, by which y turns towards z to become a principal axis."""
        iz, iy, iyz = self.inertias
        if abs(iz - iy) <= DERIVED * (iz + iy):
            return math.copysign(math.pi / 4, iyz) if iyz else 0.0
        return math.atan(2 * iyz / (iz - iy)) / 2

    @property
    def to_principal(self) -> Floats:
        """The matrix that turns (y, z) into the principal axes. So it does (Mz, My), and (Vy, Vz)."""
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        return np.array([[cos, sin], [-sin, cos]])

    @property
    def principal_inertias(self) -> Floats:
        """Iz and Iy in the principal axes."""
        iz, iy, iyz = self.inertias
        return np.diag(self.to_principal @ [[iz, iyz], [iyz, iy]] @ self.to_principal.T)

    def cut(self, at: Floats, axis: int = 0) -> Floats:
        """Return, for level cuts: the width t, the area above, and its first moment Q about the centroid.

        The heights are from the origin. With `axis` 1 the cuts are upright, and "above" is to the right.
        """
        figures = [figure.swapped() if axis else figure for part in self.parts for figure in part.figures]
        width, area, moment = np.sum([figure.cut(at) for figure in figures], axis=0)
        return np.array([width, area, moment - area * self.centroid[axis]])

    def levels(self, axis: int = 0) -> Floats:
        """Return the heights at which the width steps or kinks."""
        figures = [figure.swapped() if axis else figure for part in self.parts for figure in part.figures]
        ends = [
            each[:2] if isinstance(each, Rectangle) else (each.y, each.y + each.up * each.radius) for each in figures
        ]
        every = np.sort(np.ravel(ends))
        return every[np.append(True, np.diff(every) > DERIVED * np.ptp(every))]

    @cached_property
    def plastic_axis(self) -> float:
        """The height of the line that halves the area. Any curved section is symmetric."""
        if self.cells is None:
            return float(self.centroid[0])
        levels = self.levels()
        return float(np.interp(-self.area / 2, -self.cut(levels)[1], levels))

    @property
    def plastic_modulus(self) -> float:
        """Z = the integral of |y| dA from the plastic neutral axis, which is twice the Q of the half above it."""
        return math.nan if self.slab else 2 * float(self.cut(np.array([self.plastic_axis]))[2, 0])

    def shear_area(self, axis: int) -> float:
        """Return I^2 over the integral of Q^2/t, which stores the right energy of shear: 5/6 of a rectangle's area."""
        levels, (nodes, weights) = self.levels(axis), np.polynomial.legendre.leggauss(3)
        half = np.diff(levels)[:, None] / 2
        width, _, moment = self.cut((levels[:-1, None] + half * (1 + nodes)).ravel(), axis)
        width[width < DERIVED * width.max()] = 0
        return self.inertias[axis] ** 2 / float((half * weights).ravel() @ ratio(moment**2, width))

    @property
    def warping(self) -> torsion.Torsion:
        """Torsion by finite elements, for a section of rectangles."""
        return _warping(CrossSection(self.shape, self.dimensions))

    @property
    def shear_centre(self) -> Floats | None:
        """None if it is not known: with a slab, or for plates that do not touch."""
        if self.slab:
            return None
        if self.shape not in UNSYMMETRIC and not (self.shape == "BOX" and len(self.dimensions) > 4):
            return self.centroid
        centre = self.warping.shear_centre
        return (
            None
            if centre is None
            else np.where(np.abs(centre - self.centroid) < 1e-6 * max(self.size), self.centroid, centre)
        )


@lru_cache(maxsize=32)
def _warping(section: CrossSection) -> torsion.Torsion:
    assert section.cells
    return torsion.of_cells(section.cells)
