"""The stresses over one cross-section, by the engineer's theory of bending."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.numerics.tolerances import DERIVED, SAME
from statics.mechanics.results.plane_stress import PlaneStress
from statics.mechanics.structure.cross_sections.cross_section import HOLLOW, ROUND, CrossSection
from statics.mechanics.structure.cross_sections.parts import Rectangle


@dataclass(frozen=True, eq=False)
class StressedSection:
    """Places are from the centroid. They and the forces are in the section's own y and z, even if it is an angle."""

    section: CrossSection
    properties: tuple[float, ...]  # Area, Iz, Iy and J, as the analysis has them
    forces: tuple[float, ...]  # N, Mz, My, Vy, Vz and T
    point: tuple[float, ...]  # y and z
    is_free: bool  # it may bend sideways, as in a space frame
    title: str = ""

    def _gradient(self, about_z: float, about_y: float) -> Floats:
        """Return M/I along y and along z. A product of inertia couples the two."""
        _, iz, iy, _ = self.properties
        if not self.is_free:
            return np.array([about_z / iz, 0.0])
        iyz = self.section.inertias[2]
        return np.linalg.solve([[iz, iyz], [iyz, iy]], [about_z, about_y])

    def _share(self, y: Floats) -> Floats:
        """A slab has 1/n of the transformed section's stress."""
        section = self.section
        is_in_slab = y + section.centroid[0] > section.size[0] * (1 + SAME)
        return np.where(is_in_slab, 1 / section.slab[2] if section.slab else 1.0, 1.0)

    def normal(self, y: Floats) -> Floats:
        """Return N/Area - Mz y/Iz - My z/Iy at some heights, above and below the point."""
        per_y, per_z = self._gradient(*self.forces[1:3])
        return (self.forces[0] / self.properties[0] - per_y * y - per_z * self.point[1]) * self._share(y)

    def cut(self, at: Floats, axis: int = 0) -> tuple[Floats, Floats]:
        """Return Q and t for level cuts or, with `axis` 1, upright ones. Where the width steps, t is the less."""
        section = self.section
        hair, at = DERIVED * max(section.size) / 100, at + section.centroid[axis]
        widths = np.array([section.cut(at + side * hair, axis)[0] for side in (-1, 1)])
        width = np.where(widths > 1e3 * hair, widths, np.inf).min(axis=0)
        moment = section.cut(at, axis)[2]
        return np.where(np.abs(moment) > DERIVED * section.area * max(section.size), moment, 0.0), np.nan_to_num(
            width, posinf=0.0
        )

    def shear(self, at: Floats, axis: int = 0) -> Floats:
        """Return V Q/(I t), the mean shear stress across some cuts, with the sign of V."""
        (moment, width), rates = self.cut(at, axis), self._gradient(*self.forces[3:5])
        flow = rates[axis] * moment
        if self.is_free and self.section.turn:
            flow = flow + rates[1 - axis] * self._other_moment(at, axis)
        return ratio(flow, width) * (1.0 if axis else self._share(at))

    def _other_moment(self, at: Floats, axis: int) -> Floats:
        """Return the first moment about the other axis of what lies beyond some cuts, for a section of rectangles."""
        centroid, total = self.section.centroid, np.zeros(len(at))
        for figure in (each.swapped() if axis else each for part in self.section.parts for each in part.figures):
            assert isinstance(figure, Rectangle)
            total += figure.cut(at + centroid[axis])[1] * ((figure.left + figure.right) / 2 - centroid[1 - axis])
        return total

    def torsional(self) -> tuple[float, str]:
        """Return the size of the shear stress that the torque causes at the surface, and its formula."""
        section, torque, constant = self.section, abs(self.forces[5]), self.properties[3]
        sizes, height = section.dimensions, self.point[0] + section.centroid[0]
        if section.shape in ROUND:
            return torque * sizes[0] / 2 / constant, "T r/J"
        if section.shape == HOLLOW:
            enclosed = (sizes[0] - sizes[2]) * (sizes[1] - sizes[2]) - (4 - math.pi) * ((sizes[3] + sizes[4]) / 2) ** 2
            return torque / (2 * enclosed * sizes[2]), "T/(2 A t)"
        if section.shape == "RECT":
            short, long = sorted(sizes)
            share = 1 - 8 / math.pi**2 * sum(
                1 / (n * n * math.cosh(min(n * math.pi * long / (2 * short), 50))) for n in range(1, 20, 2)
            )
            return torque * share * short / constant, "Saint-Venant's greatest, at the middle of a long side"
        if section.shape == "PLATES":
            return torque * section.warping.stress, "the greatest away from corners, by finite elements"
        hair = SAME * section.size[0]
        plates = [part.figures[0] for part in section.bare_parts if len(part.figures) == 1]
        height = min(height, section.size[0])
        walls = [
            each.thickness
            for each in plates
            if isinstance(each, Rectangle) and each.bottom - hair <= height <= each.top + hair
        ]
        if section.shape == "BOX":
            bottom = sizes[4] if len(sizes) > 4 else sizes[2]
            return torque / (2 * (sizes[0] - sizes[3]) * (sizes[1] - (sizes[2] + bottom) / 2) * min(walls)), "T/(2 A t)"
        return torque * max(walls) / constant, "T t/J"

    @property
    def shears(self) -> tuple[float, float, float]:
        """The shear stresses at the point: across a level cut, across an upright one, and from the torque."""
        y, z = (np.array([each]) for each in self.point)
        across = float(self.shear(z, 1)[0]) if self.is_free and (self.forces[4] or self.section.turn) else 0.0
        return float(self.shear(y)[0]), across, self.torsional()[0] if self.forces[5] else 0.0

    @property
    def at_point(self) -> PlaneStress:
        """With x along the member. The torque's stress is taken on the side where it adds to the shear's."""
        level, upright, twisting = self.shears
        size = math.hypot(level, upright) + twisting
        return PlaneStress(float(self.normal(np.array([self.point[0]]))[0]) + 0.0, 0.0, -size if level > 0 else size)


def material_at(section: CrossSection, y: float) -> Floats:
    """Return the left and right edge of each stretch of material at a height: (stretches, 2), from the centroid."""
    height, hair = y + section.centroid[0], SAME * max(section.size)
    found = []
    for level in (height - hair, height + hair):
        steps = []
        for figure in (figure for part in section.parts for figure in part.figures):
            if width := abs(float(figure.cut(np.array([level]))[0, 0] / figure.weight)):
                left = figure.left if isinstance(figure, Rectangle) else figure.z - width * (figure.right < 0)
                steps += [(left, figure.weight), (left + width, -figure.weight)]
        edges, counts = np.array(sorted(steps) or [(0.0, 0.0)]).T
        is_filled = (np.cumsum(counts)[:-1] > DERIVED) & (np.diff(edges) > hair / 1e3)
        starts, ends = edges[:-1][is_filled], edges[1:][is_filled]
        is_first = np.append(True, starts[1:] - ends[:-1] > hair)[: len(starts)]
        found.append(np.column_stack([starts[is_first], ends[np.roll(is_first, -1)]]))
    return max(found, key=lambda each: np.diff(each).sum()) - section.centroid[1]
