"""SECPROP and PLTSEC."""

from __future__ import annotations

import math

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.pictures import OWN_PICTURE_KEYS, PICTURE_KEYS, VIEW, draw_of_section
from statics.commands.shared.reading import member_geometry
from statics.commands.shared.reading.member_geometry import ShapedSection
from statics.commands.shared.reading.places import Places
from statics.database.labels import named
from statics.display import section_working
from statics.errors import StaticsError
from statics.language.signature import Key, number_list
from statics.language.units import LENGTH
from statics.mechanics.numerics.tolerances import TYPED_LENGTH
from statics.model.model import Model, family_in

TEE = "SECTION SHAPE=T D=200,200,20,20"


@command(
    "SECPROP <PROPS>",
    CROSS_SECTIONS,
    "Work out a section's properties, part by part, and draw it.",
    keys={
        "MEMBER": Key("member", "the member whose section it is (default: the last section given)"),
        "AT": Key("number", "in a haunch, the distance along that member", default=0.0, least=0, measures=LENGTH),
        **OWN_PICTURE_KEYS,
    },
    details="It needs no structure. y is up and z is across. The result holds the Area; the centroid from the bottom, "
    "and from the left; Iz and Iy; the principal I1 and I2; the elastic moduli for the top and the bottom; the plastic "
    "modulus; and J.",
    terms={
        "SECPROP sets out the parallel-axis table of the last section.": "section properties, centroid, neutral axis, "
        "neutral surface, centre of area, parallel axis theorem, product of inertia, principal axes, section modulus, "
        "elastic section modulus, radius of gyration, plastic section modulus, plastic modulus, plastic neutral axis, "
        "shape factor, shear centre",
    },
    example=f"{TEE}\nSECPROP\nPRINT PROPS",
)
def section_properties(call: Call) -> None:
    section = _section(call)
    geometry, iz, iy = section.geometry, section.value("I"), section.value("Iy")
    swing = math.hypot((iz - iy) / 2, geometry.inertias[2])
    values = [
        section.value("Area"),
        section.value("bottom"),
        geometry.centroid[1],
        iz,
        iy,
        (iz + iy) / 2 + swing,
        (iz + iy) / 2 - swing,
    ]
    values += [
        iz / abs(section.value("top")) if section.value("top") else np.nan,
        iz / section.value("bottom"),
        section.value("Zp"),
        section.value("J"),
    ]
    meaning, rows = f"properties of {section_working.name_of(geometry)}", named(*section_working.PROPERTIES)
    working = section_working.properties(geometry, values, call.units)
    note = " ".join(working)
    made = call.store(
        call.names[0], np.array(values)[:, None], meaning, rows=rows, role="section", link=geometry, note=note
    )
    call.table(section_working.parallel_axes(geometry, call.units))
    for line in working:
        call.say(line)
    draw_of_section(call, made)


def _section(call: Call) -> ShapedSection:
    text, x = call.keys["MEMBER"], call.keys["AT"]
    if not text:
        if "AT" in call.typed_keys:
            raise call.command.signature.refusal("AT= is a distance along MEMBER=.")
        section = member_geometry.last_given(call)
        if sum(each.what == "SECTION" for each in call.database.model.assignments) > 1:
            call.say("This is the last section that was given. MEMBER= names a member's.")
        return section
    if not family_in(call.database):
        return member_geometry.of_member(call, number_list(text, call, "A member's number")[0], x)
    model = Model(call.database)
    member = (places := Places(call, model)).one("member", text)
    if x > (length := float(model.lengths([member])[0])) * (1 + TYPED_LENGTH):
        raise StaticsError(f"AT={x:g} is beyond the end of member {text}.", f"Give a distance from 0 to {length:.8g}.")
    return member_geometry.of_member(call, member, length - x if places.reversed else x)


@command(
    "PLTSEC X",
    CROSS_SECTIONS,
    "Draw again a result of SECPROP, STRESSAT, MOHR or UTIL. PLOT X does the same.",
    keys={"A": VIEW, **PICTURE_KEYS},
    terms={"": "draw a section, plot a section"},
    example=f"{TEE}\nSECPROP X PLOT=0\nPLTSEC X F=tee.svg",
)
def plot_section(call: Call) -> None:
    matrix = call.look(name := call.names[0])
    if matrix.role not in section_working.ROLES or matrix.edited:
        raise StaticsError(f"{name} is not as SECPROP, STRESSAT, MOHR or UTIL made it.", "Run one of those first.")
    draw_of_section(call, matrix)
