"""Section properties from dimensions. Each function takes arrays, so that a haunch is one call."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Flags, Floats
from statics.mechanics.structure.cross_sections.cross_section import CrossSection


class Properties(NamedTuple):
    """Area, I about the level axis through the centroid, and J. Each is (sections,)."""

    area: Floats
    inertia: Floats
    torsion: Floats
    top: Floats  # from the centroid up to the top fibre
    bottom: Floats  # and down to the bottom fibre


def _require(holds: Flags, what: str) -> None:
    if not holds.all():
        raise StaticsError(f"These dimensions make no section: {what}.", "HELP SECTION gives their order.")


def _layers(torsion: Floats, *layers: tuple[Floats, Floats]) -> Properties:
    """Stack rectangles of (width, height) from the bottom up. I = sum of A (h^2/12 + d^2), by parallel axes."""
    widths, heights = (np.array(part) for part in zip(*layers))
    areas, centres = widths * heights, heights.cumsum(axis=0) - heights / 2
    bottom = (areas * centres).sum(axis=0) / areas.sum(axis=0)
    inertia = (areas * (heights**2 / 12 + (centres - bottom) ** 2)).sum(axis=0)
    return Properties(areas.sum(axis=0), inertia, torsion, heights.sum(axis=0) - bottom, bottom)


def rectangle(width: Floats, depth: Floats) -> Properties:
    """I = b d^3/12. With sides a >= t, J is Saint-Venant's series:

    J = (a t^3/3) (1 - 192 t/(pi^5 a) x sum over odd n of tanh(n pi a/2t)/n^5)
    """
    long, short = np.maximum(width, depth), np.minimum(width, depth)
    odd = np.arange(1.0, 200, 2)[:, None]
    series = (np.tanh(odd * np.pi * long / (2 * short)) / odd**5).sum(axis=0)
    return _layers(long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series), (width, depth))


def tube(diameter: Floats, wall: Floats) -> Properties:
    """With a bore d, Area = pi (D^2 - d^2)/4, I = pi (D^4 - d^4)/64, and J = 2I."""
    _require(2 * wall <= diameter, "the wall is thicker than the radius")
    bore = diameter - 2 * wall
    inertia = np.pi * (diameter**4 - bore**4) / 64
    return Properties(np.pi * (diameter**2 - bore**2) / 4, inertia, 2 * inertia, diameter / 2, diameter / 2)


def i_section(width: Floats, depth: Floats, flange: Floats, web: Floats) -> Properties:
    """J = sum of b t^3/3, as for thin open plates."""
    _require((2 * flange < depth) & (web <= width), "the flanges fill the depth, or the web is wider than they are")
    clear = depth - 2 * flange
    return _layers((2 * width * flange**3 + clear * web**3) / 3, (width, flange), (web, clear), (width, flange))


def box(
    width: Floats, depth: Floats, top: Floats, web: Floats, bottom: Floats | None = None, deck: Floats | None = None
) -> Properties:
    """The top flange may overhang to a width `deck`. J = 4 A^2/(sum of s/t) is Bredt's, for the thin-walled cell."""
    bottom = top if bottom is None else bottom
    deck = width if deck is None else deck
    _require((top + bottom < depth) & (2 * web < width), "the walls fill the box")
    _require(deck >= width, "the deck is narrower than the box")
    across, down = width - web, depth - (top + bottom) / 2
    torsion = 4 * (across * down) ** 2 / (across / top + across / bottom + 2 * down / web)
    return _layers(torsion, (width, bottom), (2 * web, depth - top - bottom), (deck, top))


def thick_wall_share(torsion: Floats, width: Floats, depth: Floats, top: Floats, web: Floats, *rest: Floats) -> Floats:
    """Return the share of a box's J that comes from each wall's own twisting, which Bredt's formula leaves out."""
    bottom = rest[0] if rest else top
    own = ((width - web) * (top**3 + bottom**3) + (2 * depth - top - bottom) * web**3) / 3
    return own / (own + torsion)


def with_slab(section: Properties, width: float, thickness: float, modular_ratio: float) -> Properties:
    """Add a slab on top, by the transformed section: its width counts as width / modular ratio.

    The fibres stay those of the section itself, so that stages add up.
    """
    slab, lever = width * thickness / modular_ratio, section.top + thickness / 2
    area = section.area + slab
    rise = slab * lever / area
    inertia = section.inertia + section.area * rise**2 + slab * (thickness**2 / 12 + (lever - rise) ** 2)
    return Properties(
        area, inertia, section.torsion + slab * thickness**2 / 3, section.top - rise, section.bottom + rise
    )


class Sideways(NamedTuple):
    """What bending about the upright axis needs, and shear."""

    inertia: Floats
    side: Floats  # from the centroid to the furthest fibre at either side
    shear_y: Floats  # the shear area along the depth
    shear_z: Floats  # and along the width


def rectangle_sideways(width: Floats, depth: Floats) -> Sideways:
    """I = d b^3/12, and each shear area is 5/6 of the area."""
    return Sideways(depth * width**3 / 12, width / 2, 5 / 6 * width * depth, 5 / 6 * width * depth)


def tube_sideways(diameter: Floats, wall: Floats) -> Sideways:
    """The shear area is Cowper's with no Poisson effect: from half of a thin tube's area to 6/7 of a solid bar's.

    With m = bore / diameter, it is Area x 6 (1 + m^2)^2 / (7 (1 + m^2)^2 + 20 m^2).
    """
    own, bore = tube(diameter, wall), (1 - 2 * wall / diameter) ** 2
    shear = own.area * 6 * (1 + bore) ** 2 / (7 * (1 + bore) ** 2 + 20 * bore)
    return Sideways(own.inertia, diameter / 2, shear, shear)


def i_sideways(width: Floats, depth: Floats, flange: Floats, web: Floats) -> Sideways:
    """The web takes the shear along the depth, and the flanges, as rectangles, that along the width."""
    inertia = (2 * flange * width**3 + (depth - 2 * flange) * web**3) / 12
    return Sideways(inertia, width / 2, depth * web, 5 / 3 * width * flange)


def box_sideways(
    width: Floats, depth: Floats, top: Floats, web: Floats, bottom: Floats | None = None, deck: Floats | None = None
) -> Sideways:
    """Each shear is taken by the two walls that lie along it."""
    bottom = top if bottom is None else bottom
    deck = width if deck is None else deck
    webs = (depth - top - bottom) * (width**3 - (width - 2 * web) ** 3)
    return Sideways((top * deck**3 + bottom * width**3 + webs) / 12, deck / 2, 2 * web * depth, width * (top + bottom))


def circle(diameter: Floats) -> Properties:
    return tube(diameter, diameter / 2)


def circle_sideways(diameter: Floats) -> Sideways:
    return tube_sideways(diameter, diameter / 2)


def of_cross_section(section: CrossSection) -> tuple[Properties, Sideways]:
    """Return the properties of a section without its slab: by its formulas, or else from its plates."""
    if section.shape in SHAPES:
        shape, dimensions = SHAPES[section.shape], np.array(section.dimensions)[:, None]
        return shape.properties(*dimensions), shape.sideways(*dimensions)
    if section.shape != "PLATES":
        width, depth, flange, web = section.dimensions
        is_roomy = (2 if section.shape == "CHANNEL" else 1) * flange < depth and web < width
        _require(np.array(is_roomy), "the flange fills the depth, or the web fills the width")
    bare = CrossSection(section.shape, section.dimensions)
    (depth, width), (y, z), (iz, iy, _) = bare.size, bare.centroid, bare.inertias
    properties = np.array([bare.area, iz, bare.warping.constant, depth - y, y])
    sideways = np.array([iy, max(z, width - z), bare.shear_area(0), bare.shear_area(1)])
    return Properties(*properties[:, None]), Sideways(*sideways[:, None])


class Shape(NamedTuple):
    properties: Callable[..., Properties]
    sideways: Callable[..., Sideways]
    dimensions: tuple[str, ...]
    required: int  # how many of those must be given


SHAPES = {
    "RECT": Shape(rectangle, rectangle_sideways, ("width", "depth"), 2),
    "TUBE": Shape(tube, tube_sideways, ("diameter", "wall"), 2),
    "CIRCLE": Shape(circle, circle_sideways, ("diameter",), 1),
    "I": Shape(i_section, i_sideways, ("width", "depth", "flange", "web"), 4),
    "BOX": Shape(box, box_sideways, ("width", "depth", "top flange", "web", "bottom flange", "deck width"), 4),
}
# What D= gives for each shape, and how many of those it must give. Only those of SHAPES can vary along a member.
DIMENSIONS = {name: (shape.dimensions, shape.required) for name, shape in SHAPES.items()}
DIMENSIONS |= dict.fromkeys(("T", "CHANNEL", "ANGLE"), DIMENSIONS["I"])
