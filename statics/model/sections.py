"""The members' sections, as SECTION and PROPERTY have assigned them.

Nothing is copied from a section: its weight, fibres, shear areas and plastic limits are worked out from it when they
are wanted. The model keeps the assignments in order, and the later one stands.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from statics.database import contents
from statics.database.record import Assignment
from statics.database.store import Database
from statics.mechanics.numerics.arrays import Flags, Floats, Ints
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.structure.cross_sections.cross_section import UNSYMMETRIC, CrossSection
from statics.model.model import Model, with_moduli
from statics.model.tables import SECTION_WIDTHS, WIDE_SECTION_COLUMNS

# All that can be known of a section: the columns of SECTION's table, and the plastic modulus.
COLUMNS = (*WIDE_SECTION_COLUMNS, "Zp")
COLUMN = {name: place for place, name in enumerate(COLUMNS)} | {"Iz": COLUMNS.index("I")}
# What an assignment may give. SECTION is a shape. FY, NU and G are its material's, and SHEAR turns shear deformation on
# or off. WEIGHT notes that the student gave a unit weight with a shape, and DENSITY is one that was given by itself.
# Any other is the name of a column of IN, or MP, NP or RHO:
# the number in that table then stands in place of the one that follows from the shape.
SECTION = "SECTION"
_FROM_THE_SHAPE = ("Area", "I", "Iy", "J", "E", "IN.G", "WEIGHT")


def column_key(name: str) -> str:
    """Return what an assignment of one of IN's columns is called."""
    return {"Iz": "I", "G": "IN.G"}.get(name, name)


def assign(database: Database, *new: Assignment) -> None:
    """Add assignments, and forget those that they wholly replace."""
    assignments = list(database.model.assignments)
    for each in new:
        replaced = {SECTION: (SECTION, *_FROM_THE_SHAPE), "G": ("G", "NU"), "NU": ("G", "NU")}.get(
            each.what, (each.what,)
        )
        assignments = [old for old in assignments if not (old.what in replaced and _covers(each, old))]
        assignments.append(each)
    database.revise(assignments=tuple(assignments))


def _covers(new: Assignment, old: Assignment) -> bool:
    return new.members is None or (old.members is not None and set(old.members) <= set(new.members))


def is_table(database: Database, name: str) -> bool:
    """Tell whether a matrix is a table from SECTION, which several keys take in place of their own."""
    matrix = database.matrices.get(name)
    return bool(matrix and matrix.table in ("SEC", "") and matrix.shape[1] in SECTION_WIDTHS and name != "F")


def has_shapes(database: Database) -> bool:
    return any(each.what == SECTION for each in database.model.assignments)


def has_unsymmetric(database: Database) -> bool:
    return any(each.cross_section and each.cross_section.shape in UNSYMMETRIC for each in database.model.assignments)


def principal_turns(database: Database, members: int) -> Floats:
    """Return the degrees by which each member's local axes must turn, to be its section's principal axes."""
    turns = np.zeros(members)
    for member, section in MemberSections(database, members).unsymmetric().items() if has_unsymmetric(database) else ():
        turns[member - 1] = np.degrees(section.turn)
    return turns


def forget_tables(database: Database, is_gone: Callable[[str], bool]) -> None:
    """Forget the sections that some tables gave."""
    old = database.model.assignments
    if len(kept := tuple(each for each in old if not (each.table and is_gone(each.table)))) < len(old):
        database.revise(assignments=kept)


def read_from(database: Database, table: str) -> None:
    """Note that the stiffness was made from this table of sections alone, or with no name from IN alone."""
    old = database.model.assignments
    if table:
        kept = [each for each in old if each.table == table or each.what not in (SECTION, *_FROM_THE_SHAPE[:-1])]
        is_whole = any(each.table == table for each in kept) and len(kept) == len(old)
        kept = kept if is_whole else [Assignment(SECTION, None, table=table), *kept]
    else:
        kept = [each for each in old if not each.table]
    if tuple(kept) != old:
        database.revise(assignments=tuple(kept))


def renumber(database: Database, follow: Callable[[Sequence[int]], list[int]]) -> None:
    """Carry the assignments over to new numbers. A haunch that gains or loses a member is left to its table."""
    assignments = []
    for each in database.model.assignments:
        members = None if each.members is None else tuple(follow(each.members))
        haunch = each.haunch
        if haunch:
            along = tuple(follow(haunch.members))
            haunch = replace(haunch, members=along) if len(along) == len(haunch.members) else None
        if members != ():
            assignments.append(replace(each, members=members, haunch=haunch))
    database.revise(assignments=tuple(assignments))


def stiffness_arguments(model: Model, plain: str) -> tuple[str, dict[str, str]]:
    """Return the table of properties for the member stiffness command, and the keys that the sections call for.

    `plain` names IN, if there is one. The line is the textbook's own wherever that says all.
    """
    assignments, tables = model.record.assignments, model.section_tables
    keys: dict[str, str] = {}
    if model.commands.noun == "grid" and not model.record.options.keys() & {"G", "NU"}:
        for each in (each for each in assignments if each.what in ("G", "NU")):
            keys = {each.what: f"{each.value:.15g}"} if each.members is None else {"SECTIONS": "1"}
    if not tables:
        return plain or "IN", keys
    shapes = [each for each in assignments if each.what in (SECTION, *_FROM_THE_SHAPE[:-1])]
    if all(each.table == tables[0] for each in shapes) and not _needs_plain(model.database, plain, shapes[0]):
        return tables[0], keys
    return plain or tables[0], {"SECTIONS": "1"}


def _needs_plain(database: Database, plain: str, first: Assignment) -> bool:
    """Tell whether the one table of sections may leave something to IN: a modulus, or some of the members."""
    if not contents.dense(database.get(first.table).content)[:, COLUMN["E"]].all():
        return True
    is_blank = plain not in database.matrices or np.isnan(contents.dense(database.matrices[plain].content)).all()
    return first.members is not None and not is_blank


class MemberSections:
    """Each member's section as it stands. Arrays by member have one term more, in front, for members to come.

    `values` has a row of COLUMNS for each station, in order of member, with undefined terms for what is not known.
    """

    def __init__(self, database: Database, count: int, plain: dict[str, Floats] | None = None) -> None:
        """`plain` holds the columns of IN, by member."""
        self.database, self.count, self.assignments = database, count, database.model.assignments
        self._shape_at = self._last(SECTION)
        parts = [self._stations(place) for place in np.unique(self._shape_at).tolist()]
        values = np.vstack(parts)
        self.values = values[np.lexsort((values[:, COLUMN["x"]], values[:, COLUMN["member"]]))]
        self.member: Ints = self["member"].astype(np.intp)
        self.last: Ints = np.bincount(self.member).cumsum() - 1
        self["E"][self["E"] == 0] = np.nan
        for name, column in (plain or {}).items():
            self._take_plain(name, column[self.member])
        is_later = (self._last("DENSITY") > self._shape_at)[self.member] | ~(self["weight"] > 0)
        weights = self.given("DENSITY")[self.member] * self["Area"]
        self["weight"][:] = np.where(is_later & ~np.isnan(weights), weights, self["weight"])
        if "G" not in (plain or {}):
            shear = self.shear_moduli()[self.member]
            self["G"][:] = np.where(np.isnan(shear), self["G"], shear)

    @staticmethod
    def of(model: Model, count: int | None = None) -> MemberSections:
        count = int(model.members.max(initial=0)) if count is None else count
        names, table = model.family.properties, model.rows("IN")
        plain = np.full((count + 1, len(names)), np.nan)
        if len(table) == 1 and "IN" not in model.record.defaults:
            plain[:] = table
        elif len(table):
            plain[0] = np.array(model.record.defaults.get("IN", np.nan), dtype=float)
            plain[1 : len(table) + 1] = with_moduli(table)[:count]
        return MemberSections(model.database, count, dict(zip(names, plain.T)))

    def __getitem__(self, name: str) -> Floats:
        return self.values[:, COLUMN[name]]

    def by_member(self, name: str) -> Floats:
        """Return a column by member. A haunch gives that of its last station."""
        return self[name][self.last]

    def assignment(self, member: int) -> Assignment | None:
        """Return the one from which a member takes its shape."""
        return self.assignments[self._shape_at[member]] if self.has_shape[member] else None

    def cross_section(self, member: int, x: float = 0.0) -> CrossSection | None:
        """Return a member's geometry, unless it has none, or has been given another I since."""
        from statics.model.shapes import haunch_at

        each, row = self.assignment(member), self.values[self.last[member]]
        if each is None or np.isnan(row[COLUMN["top"]]):
            return None
        if each.haunch:
            return haunch_at(each.haunch, member, x) if member in each.haunch.members else None
        is_same = each.shape and np.isclose(row[COLUMN["I"]], each.shape[COLUMN["I"]] or 0.0, rtol=SAME, atol=0)
        return each.cross_section if is_same else None

    def unsymmetric(self) -> dict[int, CrossSection]:
        """Return, by member, the sections that were given as a T, a channel, an angle or plates."""
        found: dict[int, CrossSection] = {}
        for place, each in enumerate(self.assignments):
            if each.cross_section and each.cross_section.shape in UNSYMMETRIC:
                found |= dict.fromkeys((np.flatnonzero(self._shape_at[1:] == place) + 1).tolist(), each.cross_section)
        return found

    def _last(self, *kinds: str) -> Ints:
        """Return, by member, the place of the last assignment of one of these kinds, or -1."""
        found = np.full(self.count + 1, -1)
        for place, each in enumerate(self.assignments):
            if each.what in kinds:
                members = np.arange(self.count + 1) if each.members is None else np.array(each.members, dtype=int)
                found[members[members <= self.count]] = place
        return found

    def given(self, kind: str) -> Floats:
        """Return, by member, the value that was last given, which is undefined if none was."""
        return np.array([*(each.value for each in self.assignments), np.nan])[self._last(kind)]

    def _stations(self, place: int) -> Floats:
        """Return the rows of the members that take their section from one assignment."""
        members = np.flatnonzero(self._shape_at == place)
        each = self.assignments[place] if place >= 0 else Assignment(SECTION, None)
        shape = np.array(each.shape or [None] * len(COLUMNS), dtype=float)
        shape[COLUMN["x"]] = 0
        own, general = np.zeros((0, len(COLUMNS))), shape
        if each.table:
            table = contents.dense(self.database.get(each.table).content, each.table)
            rows = np.tile(shape, (len(table), 1))
            # What lies beyond the table's own columns holds only while the table has that shape's size.
            sizes = [COLUMN["Area"], COLUMN["I"]]
            rows[~np.isclose(table[:, sizes], shape[sizes], rtol=SAME, atol=0).all(axis=1)] = np.nan
            rows[:, : table.shape[1]] = table
            number = rows[:, COLUMN["member"]]
            own = rows[np.isin(number, members) & (number > 0)]
            general = rows[number == 0][-1] if (number == 0).any() else np.where(np.array(COLUMNS) == "x", 0, np.nan)
        others = np.setdiff1d(members, own[:, COLUMN["member"]])
        filled = np.tile(general, (len(others), 1))
        filled[:, COLUMN["member"]] = others
        return np.vstack([own, filled])

    def _take_plain(self, name: str, column: Floats) -> None:
        """Let a column of IN stand wherever it was given later than the shape, or no table gives that property."""
        has_table = np.array([*(bool(each.table) for each in self.assignments), False])[self._shape_at]
        is_later = (self._last(column_key(name)) > self._shape_at) | ~has_table
        own = self[name]
        is_taken = (is_later[self.member] | np.isnan(own)) & ~np.isnan(column)
        is_changed = is_taken & ~np.isclose(own, column, rtol=SAME, atol=0)
        if name == "Area":
            with np.errstate(all="ignore"):
                for follower in ("weight", "Asy", "Asz"):
                    self[follower][is_changed] *= (column / own)[is_changed]
        if name in ("I", "Iz", "Iy"):
            # With another I it is no longer that shape, though it may be as heavy.
            for lost in ("side",) if name == "Iy" else ("top", "bottom", "Zp"):
                self[lost][is_changed] = np.nan
        own[is_taken] = column[is_taken]

    def shear_moduli(self, modulus: float = np.nan) -> Floats:
        """Return G by member, from G= or from NU= and E as it stands. `modulus` stands for an E that is not known."""
        return np.where(
            self.has_poissons_ratio,
            np.nan_to_num(self.by_member("E"), nan=modulus) / (2 * (1 + self.given("NU"))),
            self.given("G"),
        )

    @property
    def has_poissons_ratio(self) -> Flags:
        """Which members take their G from E and NU=."""
        return self._last("NU") > self._last("G")

    @property
    def has_shape(self) -> Flags:
        return self._shape_at >= 0

    @property
    def has_own_modulus(self) -> Flags:
        """Which members were given an E along with their shape."""
        moduli = [
            each.haunch.modulus if each.haunch else each.shape[COLUMN["E"]] if each.shape else 0
            for each in self.assignments
        ]
        return np.array([*map(bool, moduli), False])[self._shape_at]

    @property
    def has_unit_weight(self) -> Flags:
        """Which members were given a unit weight along with their shape."""
        return (self._last("WEIGHT") > self._shape_at) & self.has_shape

    def is_typed(self, key: str) -> Flags:
        """Tell, by member, whether a row of MP, NP or RHO stands in place of what follows from the section."""
        if key == "RHO":
            return (self._last(key) > self._shape_at) | ~(self.by_member("weight") > 0)
        return (self._last(key) > self._last(SECTION, "FY")) | np.isnan(self.plastic_limit(key))

    def plastic_limit(self, key: str) -> Floats:
        """Return Mp = Zp fy, or Np = Area fy, by member. A haunch has no one value."""
        is_prismatic = np.bincount(self.member) == 1
        return np.where(is_prismatic, self.by_member("Zp" if key == "MP" else "Area") * self.given("FY"), np.nan)
