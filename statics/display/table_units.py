"""The units to show with a table's rows or columns. They follow from what the matrix is."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from statics.database.matrix import Matrix
from statics.display.tables import Table
from statics.language import units as kinds
from statics.language.units import Dimension, Units, dimension_of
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
    if role in ("M", "V", "N", "T", "stress") or meaning in _WHOLE:
        whole = kinds.STRESS if role == "stress" else _WHOLE.get(meaning) or dimension_of(role)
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
