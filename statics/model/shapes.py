"""A shape's dimensions, as rows of all that is known of a section. `sections.COLUMNS` names the columns."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from statics.database.record import Haunch
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.structure.cross_sections.cross_section import ROUND, CrossSection
from statics.mechanics.structure.shapes import SHAPES, Properties, Sideways, of_cross_section, with_slab
from statics.model.sections import COLUMN, COLUMNS

# A haunch is sampled at this many stations, or more.
STATIONS = 64


def rows_of(
    bare: Properties,
    sideways: Sideways,
    *,
    modulus: float,
    weight: Floats | float,
    is_round: bool,
    slab: Sequence[float] | None = None,
    shear_modulus: float | None = None,
    plastic_modulus: float = np.nan,
) -> Floats:
    """Return a row for each size of a shape, with 0 for the member and for x."""
    width, thickness, ratio = slab or (0.0, 0.0, 1.0)
    columns = [
        *(with_slab(bare, *slab) if slab else bare),
        *(modulus, weight, 0.0, 0.0),
        *(sideways.inertia + thickness * width**3 / (12 * ratio), *sideways[1:]),
        *(np.nan if shear_modulus is None else shear_modulus, is_round, np.nan if slab else plastic_modulus),
    ]
    rows = np.empty((np.size(bare.area), len(COLUMNS)))
    for place, values in enumerate(columns):
        rows[:, place] = values
    return rows


def row_of(section: CrossSection, modulus: float, unit_weight: float, shear_modulus: float | None = None) -> Floats:
    """Return the one row of a shape."""
    bare, sideways = of_cross_section(section)
    return rows_of(
        bare,
        sideways,
        modulus=modulus,
        weight=unit_weight * bare.area,
        is_round=section.shape in ROUND,
        slab=section.slab,
        shear_modulus=shear_modulus,
        plastic_modulus=section.plastic_modulus,
    )


def haunch_at(haunch: Haunch, member: int, x: float) -> CrossSection:
    members, places, dimensions = haunch_stations(haunch)
    own = members == member
    return CrossSection(
        haunch.shape, tuple(float(np.interp(x, places[own], each[own])) for each in dimensions), haunch.slab
    )


def haunch_stations(haunch: Haunch) -> tuple[Floats, Floats, Floats]:
    """Return the member, the distance and the dimensions of each station."""
    lengths = np.array(haunch.lengths)
    fractions = np.array([0.5]) if haunch.is_stepped else np.linspace(0, 1, -(-STATIONS // len(lengths)) + 1)
    x = np.outer(lengths, fractions)
    along = np.clip((x + (lengths.cumsum() - lengths)[:, None]).ravel() / lengths.sum(), 0, 1)
    start, end = np.array(haunch.start)[:, None], np.array(haunch.end)[:, None]
    depth = 0 if haunch.shape in ROUND else 1
    share = along**haunch.order if start[depth] <= end[depth] else 1 - (1 - along) ** haunch.order
    members = np.array(haunch.members, dtype=float).repeat(len(fractions))
    return members, np.zeros(x.size) if haunch.is_stepped else x.ravel(), start + (end - start) * share


def haunch_rows(haunch: Haunch) -> Floats:
    members, x, dimensions = haunch_stations(haunch)
    shape = SHAPES[haunch.shape]
    bare = shape.properties(*dimensions)
    rows = rows_of(
        bare,
        shape.sideways(*dimensions),
        modulus=haunch.modulus,
        weight=haunch.unit_weight * bare.area,
        is_round=haunch.shape in ROUND,
        slab=haunch.slab,
        shear_modulus=haunch.shear_modulus,
    )
    rows[:, COLUMN["member"]], rows[:, COLUMN["x"]] = members, x
    return rows


def as_recorded(row: Floats) -> tuple[float | None, ...]:
    return tuple(None if np.isnan(value) else value for value in row.tolist())
