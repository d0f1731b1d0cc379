"""The table that SECTION makes, as the load, stiffness and stress commands read it."""

from __future__ import annotations

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.inputs import Rows
from statics.errors import StaticsError, numbered
from statics.mechanics.model.sections import Stations, Steps
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import first_true
from statics.mechanics.numerics.tolerances import SAME

# Member 0 stands for every member with no row of its own. A varying member has a row for each station.
COLUMNS = ("Area", "I", "J", "top", "bottom", "E", "weight", "member", "x")


class SectionTable:
    def __init__(self, call: Call, name: str, structure: Structure) -> None:
        self.name = name
        rows = Rows(call, name, "sections", " ".join(COLUMNS), advice="SECTION makes it.")
        rows.refuse((rows.values[:, [0, 1, 2, 5, 6, 7, 8]] < 0).any(axis=1), "a property is negative")
        rows.refuse(rows["member"] != np.rint(rows["member"]), "the member is not a whole number")
        # Rows for members that are not built yet wait for a later stage.
        values = rows.values[rows["member"] <= structure.members]
        number = values[:, 7].astype(np.intp)
        bare = np.flatnonzero(np.bincount(number, minlength=structure.members + 1)[1:] == 0)
        if len(bare) and not (number == 0).any():
            raise StaticsError(
                f"{name} has no section for {numbered('member', bare)}.", f"Add it with SECTION {name} M=."
            )
        member = np.concatenate([number[number > 0] - 1, bare])
        values = np.vstack([values[number > 0], values[number == 0][-1:].repeat(len(bare), axis=0)])
        order = np.lexsort((values[:, 8], member))
        self.member, self.values = member[order], values[order]
        counts = np.bincount(self.member)
        self.last = counts.cumsum() - 1
        self.varies = (counts > 1)[self.member]
        reach = self.values[self.last, 8] / structure.lengths
        if (odd := first_true((counts > 1) & (np.abs(reach - 1) > SAME))) is not None:
            raise StaticsError(
                f"In {name}, the stations of member {odd + 1} were made for another length.", "Run SECTION again."
            )
        steps = call.database.get(name).link
        if isinstance(steps, Steps) and len(moved := steps.misfits(structure)):
            call.warn(
                f"The steps of the haunch in {name} were made for another division into members: "
                f"{numbered('member', moved)} had another length then. Run its SECTION line again."
            )

    def stations(self, *names: str) -> Stations:
        return Stations(self.member, self.values[:, 8], self.values[:, [COLUMNS.index(name) for name in names]])

    def weights(self, call: Call) -> Stations:
        weights = self.stations("weight")
        if not weights.values.any():
            raise StaticsError(
                f"The sections in {self.name} have no weight.", "Give SECTION the unit weight, as in WEIGHT=25."
            )
        if len(light := np.flatnonzero(np.bincount(self.member, weights.values[:, 0]) == 0)):
            call.warn(
                f"In {self.name}, {numbered('member', light)} {'has' if len(light) == 1 else 'have'} no weight, so the "
                "self-weight is only that of the others. Give every SECTION line its WEIGHT=."
            )
        return weights

    def fibres(self) -> Stations:
        fibres = self.stations("Area", "I", "top", "bottom")
        fibres.values[:, 1] = np.cbrt(fibres.values[:, 1])
        return fibres
