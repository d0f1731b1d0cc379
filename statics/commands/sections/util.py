"""UTIL."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.pictures import OWN_PICTURE_KEYS, VIEW, draw_of_section
from statics.commands.shared.solving import utilisation
from statics.database.labels import for_each, named
from statics.display import utilisation as shown


@command(
    "UTIL <RATIOS>",
    CROSS_SECTIONS,
    "Tell whether each member is strong and stiff enough, by its ratios of stress, deflection and buckling.",
    keys={**utilisation.KEYS, "A": VIEW, **OWN_PICTURE_KEYS},
    details="The result has a row a member, with the worst of each ratio. The stress is the greatest size of N/Area + "
    "M/W. The deflection is from the member's chord, or a cantilever's from its root. A truss's bar buckles between "
    "its pins, about its weakest axis. A frame's member buckles with the frame, as BUCKLE finds, or else sideways "
    f"between its joints unless it is BRACED. {utilisation.DISCLAIMER}",
    terms={
        "UTIL STRESS=165E3 LIMIT=360 checks the members against an allowed stress and deflection.": "utilisation, "
        "utilization, unity check, factor of safety, safety factor, allowable stress, permissible stress, deflection "
        "limit, strength check, is it strong enough, serviceability check",
    },
    example=(
        "UNITS kN m\nNEW BEAM SPANS=6\nPROPERTY SECTION=IPE300\nFORCE WY=-15\nUTIL STRESS=165MPa LIMIT=360 BRACED=1"
    ),
)
def util(call: Call) -> None:
    found = utilisation.assess(call)
    structure, call.case = found.loads.structure, ""
    verdict = shown.verdict(structure, found.checks, call.units)
    unchecked = " No deflection is checked without LIMIT=." * (structure.family.bends and not call.keys["LIMIT"])
    made = call.store(
        call.names[0],
        found.ratios,
        "utilisation ratios",
        rows=for_each("member", structure),
        columns=named(*(check.name for check in found.checks)),
        role="utilisation",
        link=structure,
        note=f"{verdict}{unchecked}\n{utilisation.DISCLAIMER}",
    )
    call.table(shown.table(structure, found.checks, call.units))
    call.say(made.note)
    utilisation.warn_of_what_is_left_out(call, found, np.ones(structure.members, dtype=bool))
    draw_of_section(call, made)
