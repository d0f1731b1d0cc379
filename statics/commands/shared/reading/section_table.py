"""The members' sections, as the load, stiffness and stress commands read them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.reading.inputs import Rows
from statics.database import record
from statics.errors import StaticsError, listed
from statics.mechanics.numerics.arrays import Floats, Ints, first_true
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.structure.cross_sections.cross_section import CrossSection
from statics.mechanics.structure.sections import Stations, Steps
from statics.mechanics.structure.structure import Structure
from statics.model import state
from statics.model.families import commands_for
from statics.model.model import Model
from statics.model.sections import COLUMN, MemberSections, has_unsymmetric


class SectionTable:
    """Each member's section, with a row for each station of a haunch. Members count from 0."""

    def __init__(self, name: str, structure: Structure, member: Ints, values: Floats) -> None:
        self.name, self.structure, self.member, self.values = name, structure, member, values
        self.unsymmetric: dict[int, CrossSection] = {}  # in a space frame, by member
        counts = np.bincount(member)
        self.last = counts.cumsum() - 1
        self.varies = (counts > 1)[member]
        reach = values[self.last, COLUMN["x"]] / structure.lengths
        if (odd := first_true((counts > 1) & (np.abs(reach - 1) > SAME))) is not None:
            raise StaticsError(
                f"In {name}, the stations of member {structure.member_name(odd)} were made for another length.",
                "Run SECTION again.",
            )

    @staticmethod
    def read(call: Call, name: str, structure: Structure) -> SectionTable:
        """Return the sections in one table from SECTION."""
        values = _checked(call, name, structure)
        # Rows for members that are not built yet wait for a later stage.
        values = values[values[:, COLUMN["member"]] <= structure.members]
        number = values[:, COLUMN["member"]].astype(np.intp)
        bare = np.flatnonzero(np.bincount(number, minlength=structure.members + 1)[1:] == 0)
        if len(bare) and not (number == 0).any():
            raise StaticsError(
                f"{name} has no section for {structure.named('member', bare)}.", f"Add it with SECTION {name} M=."
            )
        member = np.concatenate([number[number > 0] - 1, bare])
        values = np.vstack([values[number > 0], values[number == 0][-1:].repeat(len(bare), axis=0)])
        order = np.lexsort((values[:, COLUMN["x"]], member))
        return SectionTable(name, structure, member[order], values[order]).in_principal_axes(call)

    @staticmethod
    def of_model(call: Call, structure: Structure) -> SectionTable:
        """Return the sections that the members have been given, by whichever line. What is not known is undefined."""
        found = member_sections(call, structure)
        name, is_built = listed(Model(call.database).section_tables) or "the model", found.member > 0
        return SectionTable(name, structure, found.member[is_built] - 1, found.values[is_built]).in_principal_axes(call)

    def in_principal_axes(self, call: Call) -> SectionTable:
        """A space frame's local axes are its sections' principal axes, so an angle's Iz and Iy are about those."""
        is_wide = self.values.shape[1] > COLUMN["Iy"]
        if not (self.structure.family.is_spatial and is_wide and has_unsymmetric(call.database)):
            return self
        columns = [COLUMN["I"], COLUMN["Iy"]]
        for number, section in MemberSections(call.database, self.structure.members).unsymmetric().items():
            row = self.last[number - 1]
            if np.allclose(self.values[row, columns], section.inertias[:2], rtol=SAME, atol=0):
                self.values[row, columns], self.unsymmetric[number - 1] = section.principal_inertias, section
            elif section.turn:
                raise StaticsError(
                    f"Member {self.structure.member_name(number - 1)} bends about its section's principal axes, but "
                    "its Iz or Iy is no longer that section's.",
                    "Give it its shape again, or a symmetric one whose properties you can then change.",
                )
        return self

    def stations(self, *names: str) -> Stations:
        columns = [COLUMN[name] for name in names]
        if max(columns) >= self.values.shape[1]:
            raise StaticsError(
                f"{self.name} has one axis of bending, and no shear modulus or shear areas.",
                "Make it again with Poisson's ratio on every SECTION line, as in NU=0.3.",
            )
        return Stations(self.member, self.values[:, COLUMN["x"]], self.values[:, columns])

    def shear_flexibility(self, call: Call) -> Floats:
        """Return each member's 1/(G As) in each plane of bending. A haunch has its mean."""
        values = self.stations("G", *("Asy", "Asz")[: len(self.structure.family.bendings)]).values
        rigidity = values[:, :1] * values[:, 1:]
        if (row := first_true((rigidity == 0).any(axis=1))) is not None:
            raise StaticsError(
                f"In {self.name}, member {self.structure.member_name(self.member[row])} has no shear modulus or no "
                "shear area.",
                "Give SECTION the modulus E= and Poisson's ratio NU=.",
            )
        flexibility, x = 1 / rigidity[self.last], self.values[:, COLUMN["x"]]
        for member in (haunches := np.unique(self.member[self.varies])):
            own = self.member == member
            each = 1 / rigidity[own]
            flexibility[member] = np.diff(x[own]) @ (each[1:] + each[:-1]) / (2 * np.ptp(x[own]))
        if len(haunches):
            call.warn(
                f"The shear area varies along {self.structure.named('member', haunches)}, but shear deformation takes "
                "one mean value a member. Where the shear varies too, divide the haunch into more members."
            )
        return flexibility

    def weights(self, call: Call) -> Stations:
        weights = self.stations("weight")
        weights.values[np.isnan(weights.values)] = 0
        if not weights.values.any():
            raise StaticsError(
                f"The sections in {self.name} have no weight.",
                "Give SECTION the unit weight, as in WEIGHT=25, or name a steel section, as in PROPERTY "
                "SECTION=IPE300.",
            )
        if len(light := np.flatnonzero(np.bincount(self.member, weights.values[:, 0]) == 0)):
            call.warn(
                f"In {self.name}, {self.structure.named('member', light)} {'has' if len(light) == 1 else 'have'} no "
                "weight, so the self-weight is only that of the others. Give every SECTION line its WEIGHT=."
            )
        return weights

    def fibres(self) -> Stations | None:
        """Return what STRESS needs, if every member has a shape."""
        sideways = ("Iy", "side", "round") if self.structure.family.is_spatial else ()
        fibres = self.stations("Area", "I", "top", "bottom", *sideways)
        fibres.values[:, 1::3] = np.cbrt(fibres.values[:, 1::3])
        if self.unsymmetric:
            fibres = replace(fibres, values=np.hstack([fibres.values, self._corners()]))
        return None if np.isnan(fibres.values).any() else fibres

    def _corners(self) -> Floats:
        """Return the y and z of each station's corners in turn. Those with fewer than the most repeat theirs."""
        own = {each: (each.corners - each.centroid) @ each.to_principal.T for each in set(self.unsymmetric.values())}
        top, bottom, side = self.stations("top", "bottom", "side").values.T
        count = max(map(len, own.values()))
        corners = np.array([(top, side), (top, -side), (-bottom, side), (-bottom, -side)])[np.arange(count) % 4]
        for member, section in self.unsymmetric.items():
            corners[:, :, self.last[member]] = own[section][np.arange(count) % len(own[section])]
        return corners.reshape(2 * count, -1).T


def member_sections(call: Call, structure: Structure) -> MemberSections:
    """Return the model's sections, and note them as inputs of whatever the command stores."""
    model = Model(call.database, commands=commands_for(structure))
    for name in model.section_tables:
        _checked(call, name, structure)
    if model.names.get("IN") in call.database.matrices:
        call.read(model.names["IN"])
    call.follow(state.stamped(call.database, [record.SECTIONS]))
    return MemberSections.of(model, structure.members)


def _checked(call: Call, name: str, structure: Structure) -> Floats:
    rows = Rows.of(call, name, "SEC", structure.family, "SECTION makes it.")
    sizes = np.delete(rows.values, [COLUMN["top"], COLUMN["bottom"]], axis=1)
    rows.refuse((sizes < 0).any(axis=1), "a property is negative")
    rows.refuse(rows["member"] != np.rint(rows["member"]), "the member is not a whole number")
    steps = call.database.get(name).link
    if isinstance(steps, Steps) and len(moved := steps.misfits(structure)) and name not in call.warned:
        call.warned.add(name)
        call.warn(
            f"The steps of the haunch in {name} were made for another division into members: "
            f"{structure.named('member', moved)} had another length then. Run its SECTION line again."
        )
    return rows.values
