"""The plane figures that a cross-section is made of. Each counts with a weight: 1, -1 for a hole, or 1/n for a slab."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats

# The corners of a rectangle, as up and right, in order round it.
CORNERS = ((1, 1), (1, -1), (-1, -1), (-1, 1))


class Rectangle(NamedTuple):
    bottom: float
    top: float
    left: float
    right: float
    weight: float = 1.0

    def integrals(self) -> Floats:
        """Return the integrals over it of 1, y, z, y^2, z^2 and yz."""
        depth, width = self.top - self.bottom, self.right - self.left
        y, z = (self.top + self.bottom) / 2, (self.right + self.left) / 2
        return self.weight * depth * width * np.array([1, y, z, y * y + depth**2 / 12, z * z + width**2 / 12, y * z])

    def cut(self, y: Floats) -> Floats:
        """Return its width at some heights, and the area and the first moment of what lies above: (3, heights)."""
        low = np.clip(y, self.bottom, self.top)
        found = [(y > self.bottom) & (y < self.top), self.top - low, (self.top**2 - low**2) / 2]
        return self.weight * (self.right - self.left) * np.array(found)

    def swapped(self) -> Rectangle:
        return Rectangle(self.left, self.right, self.bottom, self.top, self.weight)

    @property
    def thickness(self) -> float:
        return min(self.top - self.bottom, self.right - self.left)


class Quadrant(NamedTuple):
    """A quarter of a disc, which lies up or down, and right or left, from its centre."""

    y: float
    z: float
    radius: float
    up: int
    right: int
    weight: float = 1.0

    def integrals(self) -> Floats:
        y, z, r = self[:3]
        area, own = np.pi * r**2 / 4, np.pi * r**4 / 16
        rise, run = self.up * r**3 / 3, self.right * r**3 / 3
        second = (own + 2 * y * rise + y * y * area, own + 2 * z * run + z * z * area)
        product = self.up * self.right * r**4 / 8 + y * run + z * rise + y * z * area
        return self.weight * np.array([area, y * area + rise, z * area + run, *second, product])

    def cut(self, y: Floats) -> Floats:
        r, reach = self.radius, (y - self.y) * self.up
        u = np.clip(reach, 0, r)
        width = np.sqrt(r * r - u * u)
        area, moment = (r * r * np.arctan2(width, u) - u * width) / 2, width**3 / 3
        if self.up < 0:
            area, moment = np.pi * r * r / 4 - area, moment - r**3 / 3
        return self.weight * np.array([width * (reach > 0), area, moment + self.y * area])

    def swapped(self) -> Quadrant:
        return Quadrant(self.z, self.y, self.radius, self.right, self.up, self.weight)


class Part(NamedTuple):
    """What takes one row of the parallel-axis table."""

    name: str
    figures: tuple[Rectangle | Quadrant, ...]
    outlines: tuple[Floats, ...]  # to draw: each is (points, 2), of y and z

    def integrals(self) -> Floats:
        return np.sum([figure.integrals() for figure in self.figures], axis=0)

    def swapped(self) -> Part:
        figures = tuple(figure.swapped() for figure in self.figures)
        return Part(self.name, figures, tuple(outline[:, ::-1] for outline in self.outlines))


def about_centroid(integrals: Floats) -> Floats:
    """From the integrals of a figure, return its area, its centroid's y and z, and Iz, Iy and Iyz about that."""
    area, (y, z) = integrals[0], integrals[1:3] / integrals[0]
    return np.array([area, y, z, *(integrals[3:] - area * np.array([y * y, z * z, y * z]))])


def plate(name: str, bottom: float, top: float, left: float, right: float, weight: float = 1.0) -> Part:
    outline = np.array([[top, right], [top, left], [bottom, left], [bottom, right]], dtype=float)
    return Part(name, (Rectangle(bottom, top, left, right, weight),), (outline,))


def _arc(quadrant: Quadrant) -> Floats:
    """Return its rim, anticlockwise."""
    turn = np.linspace(0, np.pi / 2, 19) + CORNERS.index((quadrant.up, quadrant.right)) * np.pi / 2
    return np.array(quadrant[:2]) + quadrant.radius * np.column_stack([np.sin(turn), np.cos(turn)])


def rounded(name: str, depth: float, width: float, inset: float, radius: float, weight: float = 1.0) -> Part:
    """Return a rectangle with round corners, which lies so far inside this depth and width. It may be a whole disc."""
    edge = inset + radius
    quadrants = [
        Quadrant(depth - edge if up > 0 else edge, width - edge if right > 0 else edge, radius, up, right, weight)
        for up, right in CORNERS
    ]
    rectangles = (
        Rectangle(edge, depth - edge, inset, width - inset, weight),
        Rectangle(inset, edge, edge, width - edge, weight),
        Rectangle(depth - edge, depth - inset, edge, width - edge, weight),
    )
    return Part(name, (*quadrants, *rectangles), (np.vstack([_arc(each) for each in quadrants]),))


def fillets(width: float, depth: float, flange: float, web: float, radius: float) -> Part:
    """Return the four that join a rolled I-section's web to its flanges. Each is a square less a quadrant."""
    figures: list[Rectangle | Quadrant] = []
    outlines = []
    for up, right in product((1, -1), repeat=2):
        y, z = depth / 2 + up * (depth / 2 - flange), (width + right * web) / 2
        hollow = Quadrant(y - up * radius, z + right * radius, radius, up, -right, -1.0)
        figures += [Rectangle(min(y, hollow.y), max(y, hollow.y), min(z, hollow.z), max(z, hollow.z)), hollow]
        outlines.append(np.vstack([_arc(hollow), [y, z]]))
    return Part("four fillets", tuple(figures), tuple(outlines))
