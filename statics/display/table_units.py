"""The units to show with a table's rows or columns. They follow from what the matrix is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from statics.database.matrix import Matrix
from statics.display.tables import Table, of_values
from statics.errors import StaticsError
from statics.language import units as kinds
from statics.language.units import Dimension, Units, dimension_of, noun_of, unit_at_start
from statics.mechanics.numerics.arrays import Floats
from statics.model.tables import TABLES, Directed

_COLUMNS = {
    **dict.fromkeys(
        ("at x", "distance", "at distance", "first axle at", "deflection", "a", "b", "length"), kinds.LENGTH
    ),
    **dict.fromkeys(("Mz about I", "largest M", "greatest M", "least M"), kinds.MOMENT),
    **dict.fromkeys(("greatest V", "least V", "greatest N", "least N"), kinds.FORCE),
    **dict.fromkeys(("greatest T", "least T"), kinds.MOMENT),
    **{f"{word} M{axis}": kinds.MOMENT for word in ("largest", "greatest", "least") for axis in "yz"},
    **{f"{word} V{axis}": kinds.FORCE for word in ("greatest", "least") for axis in "yz"},
    **{"curvature-z": kinds.CURVATURE},
    **{"My about I": kinds.MOMENT, "pressure": kinds.PER_LENGTH, "slope y": kinds.ANGLE, "slope z": kinds.ANGLE},
    **{"slope": kinds.ANGLE, "curvature": kinds.CURVATURE},
}
_WHOLE = {"strain energy": kinds.MOMENT}
_BY_COLUMN = ("peaks along each member", "values along member", "Free body of")
_BY_ROW = ("reactions", "joint loads {R}", "fixed-end forces", "equivalent joint loads", "cut forces and fixed")


def unit_text(units: Units | None, dimension: Dimension | None) -> str:
    """Return a unit to write after a value, with a space before it, or nothing if it is not known."""
    if units is None or dimension is None:
        return ""
    return " " + (units.label(dimension) or "rad")


def with_unit(name: str, units: Units | None, dimension: Dimension | None) -> str:
    return f"{name} ({text.strip()})" if (text := unit_text(units, dimension)) else name


def by_column(table: Table, units: Units | None, dimensions: Sequence[Dimension | None] | None = None) -> Table:
    """Add units to columns. Without `dimensions`, the columns have the program's own names, such as Fy or "at x"."""
    dimensions = dimensions or [_COLUMNS.get(name) or dimension_of(name) for name in table.columns]
    return table._replace(columns=[with_unit(name, units, each) for name, each in zip(table.columns, dimensions)])


def influence_dimension(quantity: str, title: str) -> Dimension:
    return dimension_of(title.split()[-1] if quantity in "RS" else quantity) or kinds.FORCE


def _of_table(table: Table, declared: Mapping[str, Dimension | Directed], units: Units) -> Table:
    """Add units to one of the model's tables. Where they depend on each row's direction, only the title has them."""
    if any(isinstance(each, Directed) for each in declared.values()):
        return table._replace(title=f"{table.title}, in {units}")
    plain = {name: each for name, each in declared.items() if isinstance(each, Dimension)}
    if "" in plain:
        return table._replace(title=f"{table.title}, in{unit_text(units, plain[''])}")
    return by_column(table, units, [plain.get(name) for name in table.columns])


def of_matrix(table: Table, matrix: Matrix, units: Units | None) -> Table:
    """Add units to a matrix's table, where they are known. An edited result may have been put into other units."""
    meaning, link, role = matrix.meaning, matrix.link, matrix.role
    if role == "magnitudes" and link:
        role = link.quantity
    if (
        units is None
        or (matrix.edited and link)
        or (role in ("M", "V", "N", "T", "S", "R0", "envelope") and matrix.is_scaled)
    ):
        return table
    if matrix.table and TABLES[matrix.table].units:
        return _of_table(table, TABLES[matrix.table].units, units)
    if role == "Mohr":
        return by_column(table, units, [None if name == "degrees" else kinds.STRESS for name in table.columns])
    if role in ("M", "V", "N", "T", "stress", "point stress") or meaning in _WHOLE:
        whole = kinds.STRESS if role.endswith("stress") else _WHOLE.get(meaning) or dimension_of(role)
        return table._replace(title=f"{table.title}, in{unit_text(units, whole)}")
    if role == "envelope" and link.quantity not in ("S", "R0"):
        return table._replace(title=f"{table.title}, in{unit_text(units, dimension_of(link.quantity))}")
    if role == "S" or meaning.startswith(_BY_ROW) or (role == "envelope" and link.quantity == "S"):
        return table._replace(rows=[with_unit(row, units, dimension_of(row.split()[-1])) for row in table.rows])
    if role == "vibration":
        return table._replace(columns=[name + (" (s)" if name == "period" else "") for name in table.columns])
    if meaning.startswith("each mode's part") and not matrix.edited:
        own = {"period": Dimension(time=1), "acceleration": Dimension(0, 1, -2), "base shear": kinds.FORCE}
        return by_column(table, units, [own.get(name) for name in table.columns])
    if role in ("R0", "envelope"):
        return by_column(table, units, [dimension_of(name.split()[0]) for name in table.columns])
    if role in ("line", "surface", "train", "train envelope"):
        found = link if role == "surface" else link.influence if role == "line" else link.route.influence
        value = influence_dimension(found.quantity, found.title)
        # An influence value is the effect of a unit force.
        value = value if role.startswith("train") else value.times(kinds.FORCE, -1)
        known = [_COLUMNS.get(name) or dimension_of(name) or (value if any(value) else None) for name in table.columns]
        return by_column(table, units, [None if name == "direction" else k for name, k in zip(table.columns, known)])
    if meaning.startswith(_BY_COLUMN) and not (matrix.edited and matrix.sources):
        return by_column(table, units)
    return table


def converted(table: Table, values: Floats, unit: str, units: Units | None, digits: int) -> Table:
    """Return a table that `of_matrix` has given its units, with all that is of the same kind in this unit instead."""
    wanted = unit_at_start(unit)
    if units is None or wanted is None:
        raise StaticsError(
            f"No units are set, so nothing can be shown in {unit}.", "Give UNITS kN m, or your own, first."
        )
    own, size = units.label(wanted[0].dimension) or "rad", units.converted(1, wanted[0])
    columns, rows = (np.array([name.endswith(f" ({own})") for name in names]) for names in (table.columns, table.rows))
    is_scaled = rows[:, None] | columns | table.title.endswith(f", in {own}")
    if not is_scaled.any():
        raise StaticsError(
            f"Nothing in {table.title.split()[0]} is known to be {noun_of(wanted[0].dimension)}, as {unit} is.",
            "Leave the unit out.",
        )

    def renamed(names: list[str]) -> list[str]:
        return [name.replace(f" ({own})", f" ({unit})") for name in names]

    cells = of_values("", [], [], np.where(is_scaled[: len(values)], values / size, values), digits).cells
    title = table.title.removesuffix(own) + unit if table.title.endswith(f", in {own}") else table.title
    return table._replace(title=title, rows=renamed(table.rows), columns=renamed(table.columns), cells=cells)
