"""STEEL."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import STUDIES
from statics.commands.framework.registry import command
from statics.commands.shared.reading.steel import CREDIT
from statics.display.tables import Table, figure
from statics.mechanics.structure.steel import SERIES, matching

HEADINGS = ("depth", "width", "mass", "Area", "I strong", "I weak", "J")
METRIC, AMERICAN = "mm mm kg/m cm2 cm4 cm4 cm4".split(), "in in lb/ft in2 in4 in4 in4".split()


@command(
    "STEEL name?...",
    STUDIES,
    "List the standard steel sections: W, HSS, IPE, HEA, HEB, HEM, UB and UC.",
    details="Give a series, the start of a name or a whole one. The table is in the units of the handbooks; SECTION "
    "X NAME=IPE300 converts a section to yours. The weight of an HSS is for its nominal wall, and its other "
    f"properties for the design wall, which is 0.93 of that.\n{CREDIT}",
    terms={
        "STEEL IPE lists a series, and PROPERTY SECTION=IPE300 gives members one of its sections.": "steel section, "
        "section tables, universal beam, universal column, wide flange, W shape, rolled section, standard section, "
        "AISC shapes, section library, steel profile, catalogue, steel tables, UB, UC, IPE, HEA, HEB, HSS",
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
            call.table(
                Table(
                    f"Steel sections, with E = {'29000 ksi' if is_american else '210 GPa'}",
                    [each.name for each in part],
                    [f"{heading} ({unit})" for heading, unit in zip(HEADINGS, units)],
                    [[figure(value, 7) for value in row] for row in rows],
                )
            )
