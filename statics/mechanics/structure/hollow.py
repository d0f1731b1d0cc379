"""European hot-finished hollow sections, worked out from their dimensions in mm with the corners of EN 10210-2."""

from __future__ import annotations

import math
from collections.abc import Iterator

SERIES = ("SHS", "RHS", "CHS")
# A corner's outer radius, in walls. Its inner radius is one wall.
OUTER_RADIUS = 1.5
DENSITY = 7850  # kg/m3
WALLS = (2.6, 3.2, 4, 5, 6.3, 8, 10, 12.5, 16)
# The usual sizes, each with its thinnest and thickest wall. Any other size may be named too.
_USUAL = {
    "SHS": "40:2.6-5 50:2.6-6.3 60:2.6-8 70:3.2-8 80:3.2-8 90:4-8 100:4-10 120:5-12.5 140:5-12.5 150:5-16 160:5-16 "
    "180:5-16 200:5-16 220:6.3-16 250:6.3-16 260:6.3-16 300:6.3-16 350:8-16 400:10-16",
    "RHS": "50x30:2.6-5 60x40:2.6-6.3 80x40:3.2-8 90x50:3.2-8 100x50:3.2-8 100x60:3.2-8 120x60:4-10 120x80:4-10 "
    "140x80:4-10 150x100:4-12.5 160x80:4-12.5 180x100:4-12.5 200x100:4-16 200x120:6.3-12.5 250x150:6.3-16 "
    "260x180:6.3-16 300x200:6.3-16 350x250:6.3-16 400x200:8-16 450x250:8-16 500x300:10-16",
    "CHS": "21.3:2.6-3.2 26.9:2.6-3.2 33.7:2.6-4 42.4:2.6-4 48.3:2.6-5 60.3:2.6-5 76.1:2.6-5 88.9:3.2-6.3 101.6:3.2-10 "
    "114.3:3.2-10 139.7:4-12.5 168.3:4-12.5 193.7:5-16 219.1:5-16 244.5:5-16 273:5-16 323.9:5-16 355.6:6.3-16 "
    "406.4:6.3-16 457:6.3-16 508:6.3-16",
}
Sizes = tuple[float, float, float]  # depth, width and wall


def standard_sizes() -> Iterator[tuple[str, Sizes]]:
    for series, entries in _USUAL.items():
        for outside, _, walls in (entry.partition(":") for entry in entries.split()):
            sides, (least, most) = [float(side) for side in outside.split("x")], map(float, walls.split("-"))
            yield from ((series, (sides[0], sides[-1], float(wall))) for wall in WALLS if least <= wall <= most)


def named_sizes(series: str, numbers: tuple[float, ...]) -> Sizes | None:
    """Return what the numbers of a name stand for, if they make such a section. SHS100x5 is SHS100x100x5."""
    if len(numbers) not in {"SHS": (2, 3), "RHS": (3,), "CHS": (2,)}[series]:
        return None
    depth, width, wall = numbers[0], numbers[-2], numbers[-1]
    is_sound = 0 < (2 if series == "CHS" else 4) * wall < width and (
        depth > width if series == "RHS" else depth == width
    )
    return (depth, width, wall) if is_sound else None


def _solid(depth: float, width: float, radius: float) -> tuple[float, float]:
    """Return the area and I of a rectangle with round corners."""
    corner, inset = (1 - math.pi / 4) * radius**2, radius * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    own = (1 - 5 * math.pi / 16) * radius**4 - corner * inset**2
    return width * depth - 4 * corner, width * depth**3 / 12 - 4 * (own + corner * (depth / 2 - inset) ** 2)


def row(series: str, sizes: Sizes) -> tuple[str, float, float, float, float, float, float, float, float, float]:
    """Return a row of the steel table. J is Bredt's, with the walls' own twisting added."""
    depth, width, wall = sizes
    outer, inner = (depth / 2, depth / 2 - wall) if series == "CHS" else (OUTER_RADIUS * wall, wall)
    (area, strong), (_, weak) = (
        [whole - hole for whole, hole in zip(_solid(a, b, outer), _solid(a - 2 * wall, b - 2 * wall, inner))]
        for a, b in ((depth, width), (width, depth))
    )
    radius = (outer + inner) / 2
    perimeter = 2 * (depth + width - 2 * wall) - 2 * radius * (4 - math.pi)
    enclosed = _solid(depth - wall, width - wall, radius)[0]
    torsion = 2 * strong if series == "CHS" else perimeter * wall**3 / 3 + 4 * enclosed**2 * wall / perimeter
    name = series + "x".join(f"{size:g}" for size in (sizes[1:] if series == "CHS" else sizes))
    return name, depth, width, wall, wall, area * DENSITY / 1e6, area / 1e2, strong / 1e4, weak / 1e4, torsion / 1e4
