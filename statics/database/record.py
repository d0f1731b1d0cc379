"""What the database keeps of the model: which matrix plays which part, and all that no matrix holds.

These are plain records, never changed once made. `statics.model` reads and revises them. Members count from 1.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from statics.database.matrix import digest
from statics.mechanics.structure.cross_sections.cross_section import UNSYMMETRIC, CrossSection

# The load case of the loads that were given before any CASE.
MAIN = "MAIN"
# The parts of the record that a result can follow, named as messages name them. So is each load case: see `case_part`.
STRUCTURE, SECTIONS, METHOD = "the structure", "a section", "the kind of analysis"
CURRENT_CASE, CASE_NAMES = "the current load case", "the list of load cases"
LIMITS_AND_MASSES = "a plastic limit or a mass"
PRINCIPAL_AXES = "the turn of a section's principal axes"


def case_part(name: str) -> str:
    return f"load case {name}"


def is_part(source: str) -> bool:
    """Tell a part of the record from a matrix, whose name has no space."""
    return " " in source


@dataclass(frozen=True, eq=False)
class LoadCase:
    name: str
    tables: Mapping[str, str] = field(default_factory=dict)  # the matrix that holds each table of loads, by its id
    self_weight: bool | None = None  # None until the student has said whether it acts
    is_pattern: bool = False  # the loads of each member, and of each node, may be on or off

    @property
    def has_loads(self) -> bool:
        return bool(self.tables or self.self_weight)


@dataclass(frozen=True, eq=False)
class Combination:
    name: str
    terms: tuple[tuple[float, str], ...]  # a factor and a load case


@dataclass(frozen=True, eq=False)
class Haunch:
    """A shape whose dimensions run from one set to another along some members, whatever their lengths."""

    shape: str
    start: tuple[float, ...]
    end: tuple[float, ...]
    order: float
    is_stepped: bool
    modulus: float
    unit_weight: float
    slab: tuple[float, ...] | None
    shear_modulus: float | None
    members: tuple[int, ...]
    lengths: tuple[float, ...]  # those for which its table was last filled


@dataclass(frozen=True, eq=False)
class Assignment:
    """One thing that SECTION or PROPERTY has said of some members. Where two say the same thing, the later stands."""

    what: str  # see `statics.model.sections`
    members: tuple[int, ...] | None  # None for all, later ones too
    value: float = 0.0
    table: str = ""  # for a section: the table that SECTION put it in, if any
    shape: tuple[float | None, ...] = ()  # for a prismatic section: all that is known of it
    haunch: Haunch | None = None
    cross_section: CrossSection | None = None  # for a prismatic section: its geometry

    @cached_property
    def stamp(self) -> str:
        """A haunch's dimensions are left out, since its table has a stamp of its own."""
        geometry = (self.cross_section.shape, self.cross_section.dimensions) if self.cross_section else ()
        return digest(self.what, self.members, self.value, self.table, self.shape, *geometry)

    @property
    def is_skew(self) -> bool:
        """Whether it gives a section whose principal axes are not level and upright, as an angle's are not."""
        section = self.cross_section
        return bool(section and section.shape in UNSYMMETRIC and section.turn)


@dataclass(frozen=True, eq=False)
class Cable:
    """What makes the model a cable. Its tables are those of the simple beam that would carry its loads."""

    level: float  # the height of its right support above its left
    given: str  # the key of NEW that fixes its shape, such as SAG
    value: float
    at: float | None


# A line; the name and value of each variable in it, and whether it follows that; and whether it was typed, not looped.
JournalEntry = tuple[str, tuple[tuple[str, float, bool], ...], bool]


@dataclass(frozen=True, eq=False, repr=False)
class Journal:
    """The lines that have built the model, so that it can be built again when a variable changes."""

    entries: tuple[JournalEntry, ...] = ()
    names: tuple[str, ...] = ()  # the matrices that they have written
    is_whole: bool = True  # they would make those matrices again

    @cached_property
    def variables(self) -> dict[str, float]:
        """The variables that the model follows, with the values that it was built with."""
        return {name: value for _, used, _ in self.entries for name, value, follows in used if follows}


@dataclass(frozen=True, eq=False, repr=False)
class ModelRecord:
    family: str = ""
    is_declared: bool = (
        False  # it was begun by NEW or an example, or worked on with the modelling commands: commands may solve it
    )
    is_modelled: bool = False  # it was last worked on with the modelling commands, and not by the textbook's commands
    tables: Mapping[str, str] = field(default_factory=dict)  # the matrix that holds each table but the loads, by id
    options: Mapping[str, str] = field(default_factory=dict)  # the steps' other keys, such as AXIAL and ORDER, as typed
    result_names: tuple[str, ...] = ()  # what the force command called its results
    # By step: the model's own line, and the student's spelling of that same line.
    spellings: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    cases: tuple[LoadCase, ...] = (LoadCase(MAIN),)
    combinations: tuple[Combination, ...] = ()
    open_case: str = MAIN  # where new loads go
    current_case: str = MAIN  # the case or combination that results are of
    assignments: tuple[Assignment, ...] = ()
    # By table: the row for members to come, where the table itself has no row for all.
    defaults: Mapping[str, tuple[float | None, ...]] = field(default_factory=dict)
    journal: Journal | None = None
    cable: Cable | None = None

    @property
    def has_named_cases(self) -> bool:
        return len(self.cases) > 1 or bool(self.combinations) or self.cases[0].is_pattern

    def case(self, name: str) -> LoadCase | None:
        return next((case for case in self.cases if case.name == name), None)

    def combination(self, name: str) -> Combination | None:
        return next((each for each in self.combinations if each.name == name), None)

    @cached_property
    def stamps(self) -> dict[str, str]:
        """A stamp for each part, which stands among a result's sources just as a matrix's does."""
        later = {key: name for key, name in self.tables.items() if key in _READ_AFTER_THE_STEPS}
        own = sorted(key for key in self.tables if key not in later)
        stiffness = sorted(item for item in self.options.items() if item[0] in _OF_THE_STRUCTURE)
        sections = [each.stamp for each in self.assignments if each.what not in _NOT_STIFFNESS]
        shapes = [each.stamp for each in self.assignments if each.what == "SECTION"]
        cable = (self.cable.level, self.cable.given, self.cable.value, self.cable.at) if self.cable else ()
        stamps = {
            STRUCTURE: digest(self.family, own, stiffness, sections, *cable),
            SECTIONS: digest([each.stamp for each in self.assignments]),
            PRINCIPAL_AXES: digest(shapes if any(each.is_skew for each in self.assignments) else []),
            METHOD: digest(sorted(self.options.items())),
            LIMITS_AND_MASSES: digest(sorted(later.items())),
            CURRENT_CASE: digest(self.current_case),
            CASE_NAMES: digest([each.name for each in self.combinations or self.cases]),
        }
        # Stamps are saved, so they are made of plain values, and never of a class's or a field's name.
        for case in self.cases:
            stamps[case_part(case.name)] = digest(sorted(case.tables.items()), case.self_weight, case.is_pattern)
        return stamps | {case_part(each.name): digest(each.terms) for each in self.combinations}


_READ_AFTER_THE_STEPS = ("MP", "NP", "RHO", "MASS", "SECTION_MP", "SECTION_NP")
_OF_THE_STRUCTURE = ("AXIAL", "G", "NU", "TENSION", "COMPRESSION")
_NOT_STIFFNESS = ("FY", "MP", "NP", "RHO", "WEIGHT", "DENSITY")
