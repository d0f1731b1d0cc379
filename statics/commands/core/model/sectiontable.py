"""The table that SECTION makes, as the load, stiffness and stress commands read it."""

from __future__ import annotations

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.inputs import Rows
from statics.errors import StaticsError, numbered
from statics.mechanics.model.sections import Stations, Steps
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Floats, first_true
from statics.mechanics.numerics.tolerances import SAME

# Member 0 stands for every member with no row of its own. A varying member has a row for each station.
COLUMNS = ("Area", "I", "J", "top", "bottom", "E", "weight", "member", "x")
# With a shear modulus, the table goes on with what a space frame and shear strain need. Its I is then Iz.
WIDE = (*COLUMNS, "Iy", "side", "Asy", "Asz", "G", "round")
WIDTHS = (len(COLUMNS), len(WIDE))


class SectionTable:
    def __init__(self, call: Call, name: str, structure: Structure) -> None:
        self.name, self.structure = name, structure
        rows = Rows(call, name, "sections", " ".join(COLUMNS), " ".join(WIDE), advice="SECTION makes it.")
        rows.refuse((np.delete(rows.values, [3, 4], axis=1) < 0).any(axis=1), "a property is negative")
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
        columns = [WIDE.index("I" if name == "Iz" else name) for name in names]
        if max(columns) >= self.values.shape[1]:
            raise StaticsError(
                f"{self.name} has one axis of bending, and no shear modulus or shear areas.",
                "Make it again with Poisson's ratio on every SECTION line, as in NU=0.3.",
            )
        return Stations(self.member, self.values[:, 8], self.values[:, columns])

    def shear_give(self, call: Call) -> Floats:
        """Return each member's 1/(G As) in each plane of bending. A haunch has its mean."""
        values = self.stations("G", *("Asy", "Asz")[: len(self.structure.family.bendings)]).values
        rigidity = values[:, :1] * values[:, 1:]
        if (row := first_true((rigidity == 0).any(axis=1))) is not None:
            raise StaticsError(
                f"In {self.name}, member {self.member[row] + 1} has no shear modulus or no shear area.",
                "Give SECTION the modulus E= and Poisson's ratio NU=.",
            )
        give, x = 1 / rigidity[self.last], self.values[:, 8]
        for member in (haunches := np.unique(self.member[self.varies])):
            own = self.member == member
            each = 1 / rigidity[own]
            give[member] = np.diff(x[own]) @ (each[1:] + each[:-1]) / (2 * np.ptp(x[own]))
        if len(haunches):
            call.warn(
                f"The shear area varies along {numbered('member', haunches)}, but shear strain takes one mean value a "
                "member. Where the shear varies too, divide the haunch into more members."
            )
        return give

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
        sideways = ("Iy", "side", "round") * self.structure.family.is_spatial
        fibres = self.stations("Area", "I", "top", "bottom", *sideways)
        fibres.values[:, 1::3] = np.cbrt(fibres.values[:, 1::3])
        return fibres
