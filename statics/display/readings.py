"""The units in which people read a deflection, a stress, a section or a mass. Stored matrices keep the database's."""

from __future__ import annotations

from typing import NamedTuple

from statics.display.table_units import unit_text
from statics.display.tables import DIGITS, figure
from statics.language import units as kinds
from statics.language.units import Dimension, Units, unit_at_start
from statics.mechanics.results.solution import Solution

# With E=1, rigidities up to this are ratios, as in I=2. Larger ones are real, as in I=20000 for EI.
LARGEST_RATIO = 100


class _InTermsOfStiffness(Units):
    """Units in which nothing is converted for reading."""


def is_in_terms_of_stiffness(solution: Solution) -> bool:
    """Tell whether the members have E=1 and sections such as I=2, so that displacements are multiples of 1/EI."""
    sections = solution.stages[-1].sections
    is_token = bool(sections and not (sections.allowed_movement or sections.is_relative))
    return bool(is_token and sections and sections.rigidity.max() <= LARGEST_RATIO)


def units_for(solution: Solution, units: Units | None) -> Units | None:
    """A textbook's 810/EI must not be read as 810000 mm."""
    return _InTermsOfStiffness(units.force, units.length) if units and is_in_terms_of_stiffness(solution) else units


class Reading(NamedTuple):
    dimension: Dimension
    metric: str
    american: str

    def label(self, units: Units | None) -> str:
        """Return the unit, or nothing if none are set. Someone who works in millimetres keeps them for sections."""
        if units is None:
            return ""
        own = "" if isinstance(units, _InTermsOfStiffness) else self.american if units.is_american else self.metric
        return units.label(self.dimension) if not own or (units.length == "mm" and own.startswith("cm")) else own

    def factor(self, units: Units | None) -> float:
        """Return what a stored value is multiplied by."""
        unit = unit_at_start(self.label(units))
        return (
            1.0
            if not (units and unit) or self.label(units) == units.label(self.dimension)
            else 1 / units.converted(1, unit[0])
        )

    def heading(self, name: str, units: Units | None) -> str:
        return f"{name} ({self.label(units)})" if units else name

    def amount(self, value: float, units: Units | None, digits: int = DIGITS) -> str:
        return f"{figure(value * self.factor(units), digits)} {self.label(units)}".strip()


DEFLECTION = SECTION_SIZE = Reading(kinds.LENGTH, "mm", "in")
STRESS, MODULUS = Reading(kinds.STRESS, "MPa", "ksi"), Reading(kinds.STRESS, "GPa", "ksi")
AREA, INERTIA = Reading(kinds.AREA, "cm2", "in2"), Reading(kinds.INERTIA, "cm4", "in4")
SECTION_MODULUS = Reading(Dimension(0, 3), "cm3", "in3")
UNIT_WEIGHT = Reading(kinds.UNIT_WEIGHT, "kN/m3", "pcf")
MASS, MASS_PER_LENGTH = Reading(kinds.MASS, "t", ""), Reading(kinds.MASS.times(kinds.LENGTH, -1), "t/m", "")
ROTARY_INERTIA = Reading(kinds.MASS.times(kinds.LENGTH, 2), "t.m2", "")
# By the columns of IN and of a table of sections.
OF_PROPERTIES = {
    **dict.fromkeys(("Area", "Asy", "Asz"), AREA),
    **dict.fromkeys(("I", "Iy", "Iz", "J"), INERTIA),
    **{"E": MODULUS, "G": MODULUS, "fy": STRESS},
}


def movement(name: str, value: float, units: Units | None) -> str:
    """Return a displacement such as dy, or a rotation such as rz, with its unit."""
    return figure(value) + unit_text(units, kinds.ANGLE) if name[0] == "r" else DEFLECTION.amount(value, units)
