"""MOHR."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.pictures import OWN_PICTURE_KEYS, draw_of_section
from statics.database.labels import named
from statics.display import section_working
from statics.display.tables import without_noise
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.language.units import STRESS
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.plane_stress import PlaneStress


@command(
    "MOHR <CIRCLE>",
    CROSS_SECTIONS,
    "Find the principal stresses of a plane stress, and draw Mohr's circle with the turned element.",
    keys={
        "SX": Key("number", "the normal stress along x, tension positive", default=0.0, measures=STRESS),
        "SY": Key("number", "and that along y", default=0.0, measures=STRESS),
        "TXY": Key(
            "number", "the shear stress, positive along +y on the face towards +x", default=0.0, measures=STRESS
        ),
        "OF": Key("matrix", "or a result of STRESSAT, with x along the member"),
        "ANGLE": Key("number", "also give the stresses in axes that are turned anticlockwise by these degrees"),
        **OWN_PICTURE_KEYS,
    },
    details="The result holds the principal stresses, the greater first; the greatest shear stress in the plane; and "
    "the degrees from x to the first, anticlockwise.",
    terms={
        "MOHR SX=80 SY=20 TXY=40 draws Mohr's circle.": "Mohr's circle, principal stress, stress transformation, "
        "Tresca, "
        "maximum shear stress, principal plane, stress on an inclined plane",
    },
    example="MOHR SX=80 SY=20 TXY=40",
)
def mohr(call: Call) -> None:
    keys = call.keys
    if bool(keys["OF"]) == bool(call.typed_keys & {"SX", "SY", "TXY"}):
        raise call.command.signature.refusal("MOHR needs either SX=, SY= and TXY=, or OF=.")
    stress = PlaneStress(keys["SX"], keys["SY"], keys["TXY"])
    if keys["OF"]:
        if (point := call.read(keys["OF"])).role != "point stress" or point.edited:
            raise StaticsError(f"{keys['OF']} is not as STRESSAT made it.", f"Run STRESSAT {keys['OF']} first.")
        stress, call.case = point.link.at_point, point.case
    sizes = without_noise(np.array([*stress.principal, stress.radius]), DERIVED * stress.von_mises)
    lines = section_working.principal_stresses(stress, keys["ANGLE"], call.units)
    made = call.store(
        call.names[0],
        np.append(sizes, stress.angle)[None] + 0.0,
        "principal stresses",
        columns=named("sigma 1", "sigma 2", "greatest tau", "degrees"),
        role="Mohr",
        link=stress,
        note="\n".join(lines),
    )
    for line in lines:
        call.say(line)
    draw_of_section(call, made)
