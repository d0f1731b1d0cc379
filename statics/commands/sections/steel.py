"""STEEL."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.reading.steel import CREDIT
from statics.display.tables import Table, figure
from statics.mechanics.structure import hollow
from statics.mechanics.structure.steel import SERIES, Profile, matching

HEADINGS = ("depth", "width", "mass", "Area", "I strong", "I weak", "J")
METRIC, AMERICAN = "mm mm kg/m cm2 cm4 cm4 cm4".split(), "in in lb/ft in2 in4 in4 in4".split()
# The elastic and plastic moduli, and the radii of gyration.
MORE = [f"{name} {axis}" for name in ("Wel", "Wpl", "radius") for axis in ("strong", "weak")]


def _moduli(profile: Profile) -> list[float]:
    """These are in cm or inches."""
    scale, inertias = 1.0 if profile.is_american else 0.1, (profile.strong, profile.weak)
    elastic = [2 * inertia / (size * scale) for inertia, size in zip(inertias, (profile.depth, profile.width))]
    plastic = [profile.cross_section(weak, scale).plastic_modulus for weak in (False, True)]
    return [*elastic, *plastic, *((inertia / profile.area) ** 0.5 for inertia in inertias)]


@command(
    "STEEL name?...",
    CROSS_SECTIONS,
    "List the standard steel sections: IPE, HEA, HEB, HEM, UB, UC, SHS, RHS, CHS, W and HSS.",
    details="Give a series, the start of a name or a whole one. The table is in the units of the handbooks; SECTION "
    "X NAME=IPE300 converts a section to yours. The weight of an HSS is for its nominal wall, and its other "
    "properties for the design wall, which is 0.93 of that. Wel and Wpl are the elastic and plastic moduli, and the "
    f"radius is that of gyration. An SHS, RHS or CHS may have any size, as in RHS200x100x7.\n{CREDIT}",
    terms={
        "STEEL IPE lists a series, and PROPERTY SECTION=IPE300 gives members one of its sections.": "steel section, "
        "section tables, universal beam, universal column, wide flange, W shape, rolled section, standard section, "
        "AISC shapes, section library, steel profile, catalogue, steel tables, UB, UC, IPE, HEA, HEB, HSS, CHS, RHS, "
        "SHS",
    },
    example="STEEL IPE\nSTEEL W14\nSTEEL HSS6x6x1/4",
)
def steel(call: Call) -> None:
    if not call.given:
        for series in SERIES:
            found = matching(series)
            call.show(f"  {series:<4}{len(found):>4} sections, from {found[0].name} to {found[-1].name}")
        call.say(f"STEEL IPE lists a series, and STEEL W14 a part of one. {CREDIT}")
        return
    found = matching(" ".join(call.names))
    for is_american, units in ((False, METRIC), (True, AMERICAN)):
        if part := [each for each in found if each.is_american == is_american]:
            rows = [(p.depth, p.width, p.mass, p.area, p.strong, p.weak, p.torsion) for p in part]
            length = "in" if is_american else "cm"
            call.table(
                Table(
                    f"Steel sections, with E = {'29000 ksi' if is_american else '210 GPa'}",
                    [each.name for each in part],
                    [
                        f"{heading} ({unit})"
                        for heading, unit in zip([*HEADINGS, *MORE], [*units, *[f"{length}3"] * 4, length, length])
                    ],
                    [
                        [
                            *(figure(value, 4 if each.name.startswith(hollow.SERIES) else 7) for value in row),
                            *(figure(value, 4) for value in _moduli(each)),
                        ]
                        for each, row in zip(part, rows)
                    ],
                )
            )
