"""Common materials by name, with the values of the standards that are named beside them."""

from __future__ import annotations

from typing import NamedTuple

from statics.errors import StaticsError, did_you_mean, shortened


class Material(NamedTuple):
    """Each quantity is a number and its unit."""

    kind: str
    modulus: tuple[float, str]
    poisson: float | None
    shear_modulus: tuple[float, str] | None  # where it does not follow from Poisson's ratio
    unit_weight: tuple[float, str]
    yield_stress: tuple[float, str] | None
    source: str


def _weight(density: float) -> tuple[float, str]:
    return density * 9.80665e-3, "kN/m3"


MATERIALS = {
    **{
        f"S{grade}": Material(
            "steel", (210, "GPa"), 0.3, None, _weight(7850), (grade, "MPa"), "EN 1993-1-1, up to 40 mm thick"
        )
        for grade in (235, 275, 355, 460)
    },
    **{
        name: Material("steel", (29000, "ksi"), 0.3, None, (490, "pcf"), (grade, "ksi"), "ASTM, and AISC 360")
        for name, grade in (("A36", 36), ("A992", 50))
    },
    **{
        name: Material(
            "concrete", (modulus, "GPa"), 0.2, None, (25, "kN/m3"), None, "EN 1992-1-1, uncracked; EN 1991-1-1"
        )
        for name, modulus in (("C20/25", 30), ("C25/30", 31), ("C30/37", 33), ("C40/50", 35), ("C50/60", 37))
    },
    **{
        name: Material(
            "timber", (modulus, "GPa"), None, (shear, "GPa"), _weight(density), None, f"{source}, mean values"
        )
        for name, modulus, shear, density, source in (
            ("C16", 8, 0.5, 370, "EN 338"),
            ("C24", 11, 0.69, 420, "EN 338"),
            ("GL24H", 11.5, 0.65, 420, "EN 14080"),
        )
    },
    **{
        name: Material(
            "aluminium", (70, "GPa"), 0.3, None, _weight(2700), (proof, "MPa"), "EN 1999-1-1, thin extrusions"
        )
        for name, proof in (("6061-T6", 240), ("6063-T6", 170), ("6082-T6", 250))
    },
}
# The grade that a plain word stands for.
USUAL = {
    "STEEL": "S235",
    "CONCRETE": "C30/37",
    "TIMBER": "C24",
    "WOOD": "C24",
    "ALUMINIUM": "6061-T6",
    "ALUMINUM": "6061-T6",
}


def material_named(text: str) -> tuple[str, Material]:
    name = USUAL.get(text.upper(), text.upper())
    if name not in MATERIALS:
        near = [each for each in MATERIALS if each.startswith(name)]
        guess = f"Did you mean {near[0]}? " if near else did_you_mean(name, [*MATERIALS, *USUAL])
        raise StaticsError(f'There is no material "{shortened(text)}".', f"{guess}MATERIAL lists them.")
    return name, MATERIALS[name]
