"""The members' ratios as a table, and the verdict in words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from statics.display import readings
from statics.display.table_units import unit_text, with_unit
from statics.display.tables import Table, figure
from statics.language.units import FORCE, LENGTH, Units
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.results.utilisation import Worst
from statics.mechanics.structure.structure import Structure

# Of more members than this, the table has only the worst.
MOST_ROWS = 30


class Check(NamedTuple):
    name: str
    demand: Worst
    allowed: Floats  # (members,)
    cases: tuple[str, ...]

    @property
    def ratios(self) -> Floats:
        return self.demand.value / self.allowed

    def case_of(self, member: int) -> str:
        return self.cases[self.demand.case[member]] if self.cases else ""


def shown(ratio: float) -> str:
    """Return a ratio to three figures, or to as many as show that it is over 1."""
    return (
        next((text for digits in (3, 4, 6) if (text := figure(ratio, digits)) != "1"), "1")
        if ratio > 1
        else figure(ratio, 3)
    )


def governing(checks: Sequence[Check], member: int) -> Check:
    return max(checks, key=lambda check: np.nan_to_num(check.ratios[member], nan=-1.0))


def greatest(checks: Sequence[Check]) -> Floats:
    return np.nan_to_num([check.ratios for check in checks]).max(axis=0)


def table(structure: Structure, checks: Sequence[Check], units: Units | None) -> Table:
    members, cells = np.sort(np.argsort(-greatest(checks), kind="stable")[:MOST_ROWS]).tolist(), []
    used = [check for check in checks if np.nan_to_num(check.ratios).any()] or checks[:1]
    for member in members:
        own = governing(checks, member)
        place = [
            figure(round(own.demand.x[member] / structure.lengths[member], 6) * structure.lengths[member], 4)
            if own.name != "buckling"
            else ""
        ]
        cells.append(
            [
                *(shown(check.ratios[member]) for check in used),
                own.name,
                *place * structure.family.bends,
                *[own.case_of(member)] * bool(own.cases),
            ]
        )
    columns = [*(check.name for check in used), "governs", *[with_unit("at x", units, LENGTH)] * structure.family.bends]
    title = "Utilisation: each ratio should be 1 or less" + (
        f". These are the worst {MOST_ROWS}" * (structure.members > MOST_ROWS)
    )
    return Table(
        title,
        [f"member {structure.member_name(member)}" for member in members],
        columns + ["under"] * bool(checks[0].cases),
        cells,
    )


def working(check: Check, member: int, units: Units | None) -> str:
    """Return one ratio with the two values that make it."""
    values = float(check.demand.value[member]), float(check.allowed[member])
    if check.name == "buckling":
        demand, allowed = (figure(each, 4) + unit_text(units, FORCE) for each in values)
        words = f"compression {demand} over its buckling load {allowed}"
    else:
        reading = readings.STRESS if check.name == "stress" else readings.DEFLECTION
        words = (
            f"{check.name} {reading.amount(values[0], units, 4)} over the allowed {reading.amount(values[1], units, 4)}"
        )
    return f"{words} is {shown(check.ratios[member])}" + (f", under {case}" if (case := check.case_of(member)) else "")


def verdict(structure: Structure, checks: Sequence[Check], units: Units | None) -> str:
    ratios = greatest(checks)
    worst, failing = int(ratios.argmax()), np.flatnonzero(ratios > 1)
    named = structure.named("member", failing)
    said = (
        f"Not adequate: {named} {'is' if len(failing) == 1 else 'are'} over 1."
        if len(failing)
        else "Adequate: no ratio is over 1."
    )
    return (
        f"{said} The worst is member {structure.member_name(worst)}, whose "
        f"{working(governing(checks, worst), worst, units)}."
    )
