"""What a student reads by pointing at a node or a section: the values of PRINT NODE and PRINT MEMBER."""

from __future__ import annotations

import numpy as np

from statics.display import answer_tables, readings
from statics.display.plots.picture import Picture
from statics.display.plots.style import Subject
from statics.display.table_units import unit_text
from statics.display.tables import DIGITS, Table, figure, without_noise
from statics.language.units import LENGTH, Units, dimension_of
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution
from statics.mechanics.structure.structure import Structure
from statics.web.messages import Message


def at_node(picture: Picture, node: int, units: Units | None) -> Message:
    assert picture.view
    structure, subject, own = picture.view.structure, picture.subject, np.array([node])
    values = []
    if isinstance(subject, Solution):
        units = readings.units_for(subject, units)
        if subject.has_displacements:
            values += _columns(answer_tables.deflections(subject, own, units, DIGITS))
        if node in structure.supports[:, 0]:
            reactions = _columns(answer_tables.reactions(subject, own, units, DIGITS))
            values += [[f"reaction {name}", value] for name, value in reactions]
    place = ", ".join(map(figure, structure.coordinates[node]))
    return {
        "title": f"Node {structure.node_name(node)}, at ({place})",
        "values": values,
        "point": structure.points[node].tolist(),
    }


def at_section(picture: Picture, member: int, share: float, reach: float, units: Units | None) -> Message:
    """`reach` is how far the section may move to lie at a round distance, or at a load."""
    assert picture.view
    structure, subject = picture.view.structure, picture.subject
    x = _snapped(structure, subject, member, share, reach)
    length = float(structure.lengths[member])
    at = np.full(2, member), np.full(2, x), np.array([x <= 0, x < length])
    values, point = [], structure.position(at[0], at[1])[0]
    if isinstance(subject, Solution):
        table = answer_tables.sections(subject, "", ["", ""], at, readings.units_for(subject, units), DIGITS)
        values = _columns(table)[structure.family.bends :]
    elif isinstance(subject, Envelope):
        for quantity in structure.family.quantities:
            greatest, least = subject.bounds(lambda each, own=quantity: each.value(own, *at))  # type: ignore[misc]
            low, high = without_noise(np.array([least.min(), greatest.max()]), subject.noise(quantity))
            unit = unit_text(units, dimension_of(quantity))
            values.append(
                [structure.family.label(quantity), " to ".join(dict.fromkeys(map(figure, (low, high)))) + unit]
            )
    unit, name = unit_text(units, LENGTH), structure.member_name(member)
    where = f"{figure(x)}{unit} from node {structure.node_name(structure.ends[member, 0])}"
    if member in structure.curved:
        where = f"at X = {figure(point[0])}{unit}"
    title = f"Member {name}, {where}" if structure.family.bends else f"Member {name}, {figure(length)}{unit} long"
    return {"title": title, "values": values, "point": point.tolist(), "x": x}


def _snapped(structure: Structure, subject: Subject | None, member: int, share: float, reach: float) -> float:
    length = float(structure.lengths[member])
    x, marks = length * min(max(share, 0.0), 1.0), [0.0, length / 2, length]
    if isinstance(subject, Solution):
        at, breaks = subject.total.loading.member_loads.breaks
        marks += breaks[at == member].tolist()
    nearest = min(marks, key=lambda mark: abs(mark - x))
    if abs(nearest - x) <= reach:
        return nearest
    step = 10.0 ** np.floor(np.log10(4 * reach))
    if member in structure.curved:
        start, run = structure.points[structure.ends[member, 0], 0], structure.local_axes[member, 0, 0]
        return float(np.clip((np.round((start + x * run) / step) * step - start) / run, 0, length))
    return float(np.clip(np.round(x / step) * step, 0, length))


def _columns(table: Table) -> list[list[str]]:
    """Return each column's name and value. Where two rows differ, as at a point load, both values are given."""
    found = []
    for heading, cells in zip(table.columns, zip(*table.cells)):
        name, _, unit = heading.partition(" (")
        found.append([name, f"{', then '.join(dict.fromkeys(cells))} {unit.rstrip(')')}".strip()])
    return found
