"""The keys by which SECTION and PROPERTY take a shape and a material."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.reading.steel import in_units
from statics.display import readings
from statics.errors import StaticsError, counted
from statics.language.signature import Key
from statics.language.units import LENGTH
from statics.mechanics.structure.cross_sections.cross_section import CrossSection, cells_of
from statics.mechanics.structure.materials import material_named
from statics.mechanics.structure.shapes import DIMENSIONS

MOST_PLATES = 60
KEYS = {
    "SHAPE": Key("choice", "the shape", choices=(*DIMENSIONS, "PLATES")),
    "D": Key("number", "its dimensions", takes=(1, 6), above=0, measures=LENGTH),
    "PARTS": Key(
        "matrix", 'for PLATES: rows of "width depth y z", with y and z at the centre; a negative width is a hole'
    ),
    "MATERIAL": Key(
        "text", "a material such as S275, C30/37 or TIMBER, for all that is not given; MATERIAL lists them"
    ),
}
LISTING = "\n".join(
    f"  {name:<7}  D={', '.join(names[:required])}" + "".join(f" [, {extra}]" for extra in names[required:])
    for name, (names, required) in DIMENSIONS.items()
)


def check_dimensions(call: Call) -> None:
    keys, refusal = call.keys, call.command.signature.refusal
    if keys["PARTS"] and not keys["SHAPE"]:
        keys["SHAPE"] = "PLATES"
    if (keys["SHAPE"] == "PLATES") != bool(keys["PARTS"]) or (keys["PARTS"] and keys["D"]):
        raise refusal("SHAPE=PLATES takes its plates from PARTS=, and any other shape takes D=.")
    if keys["PARTS"]:
        return
    if not (keys["SHAPE"] and keys["D"]):
        steel = "NAME" if "NAME" in keys else "SECTION"
        raise refusal(f"{call.command.name} needs SHAPE= and its dimensions D=, or the {steel}= of a steel section.")
    names, required = DIMENSIONS[keys["SHAPE"]]
    for key in ("D", "TO"):
        if keys.get(key) and not (required <= len(keys[key]) <= len(names) and len(keys[key]) == len(keys["D"])):
            raise StaticsError(
                f"{key}= has {counted(len(keys[key]), 'value')}, which does not suit SHAPE={keys['SHAPE']}.",
                f"Give {', '.join(names[: max(required, len(keys['D']))])}.",
            )


def cross_section(call: Call) -> CrossSection:
    slab, name = call.keys.get("SLAB"), call.keys["PARTS"]
    if not name:
        return CrossSection(call.keys["SHAPE"], tuple(call.keys["D"]), slab)
    sources, rows = dict(call.sources), Rows(call, name, "plates", "width depth y z")
    # The section keeps the plates as they are now, and an edit of their matrix is warned of.
    call.sources = sources
    rows.refuse((rows["width"] == 0) | (rows["depth"] <= 0), "a plate needs a width, and a depth of more than 0")
    if len(rows) > MOST_PLATES:
        raise StaticsError(
            f"{name} has {len(rows)} plates, and the limit is {MOST_PLATES}.", "Join those that are in line."
        )
    cells = cells_of(rows.values)
    try:
        cells.check()
    except StaticsError as error:
        error.cause = f"In {name}: {error.cause}"
        raise
    if gaps := cells.gaps():
        call.warn(
            f"In {name}: {gaps}. It is taken to bend as one piece, as it does only if laced together. Check y and z."
        )
    if follows := [source for source, _ in call.database.get(name).sources]:
        call.warn(f"The section takes {name} as it is now. If {follows[0]} changes, give both lines again.")
    return CrossSection("PLATES", tuple(np.ravel(rows.values).tolist()), slab, name)


def take_material(call: Call, needs_shear: bool, shear_key: str, is_steel: bool) -> None:
    """Fill in the keys that MATERIAL= stands for, as if they had been typed. Any that were typed stand."""
    if not call.keys["MATERIAL"]:
        return
    (name, material), units, typed = material_named(call.keys["MATERIAL"]), call.units, call.typed_keys
    if units is None:
        raise StaticsError(
            f"{name} has values in real units, and no UNITS are set.", "Give them first, as in UNITS kN m."
        )
    if is_steel and material.kind != "steel":
        raise StaticsError(f"A steel section cannot be of {material.kind}.", "Give its shape with SHAPE= and D=.")
    values, said = {}, []
    is_plastic = not (call.keys.get("TO") or call.keys.get("SLAB"))
    for key, quantity, reading, words in (
        ("E", material.modulus, readings.MODULUS, "E"),
        (shear_key, material.shear_modulus if needs_shear and "NU" not in typed else None, readings.MODULUS, "G"),
        ("WEIGHT", None if is_steel else material.unit_weight, readings.UNIT_WEIGHT, "unit weight"),
        ("FY", material.yield_stress if is_plastic else None, readings.STRESS, "yield stress"),
    ):
        if quantity and key not in typed:
            values[key] = in_units(units, *quantity)
            said.append(f"{words} = {reading.amount(values[key], units, 5)}")
    if needs_shear and material.poisson is not None and not typed & {"NU", shear_key}:
        values["NU"] = material.poisson
        said.append(f"Poisson's ratio = {material.poisson:g}")
    call.keys |= values
    call.typed_keys = (typed - {"MATERIAL"}) | frozenset(values)
    call.say(f"{name} is {material.kind} ({material.source}): {', '.join(said)}.")
    if "FY" not in call.typed_keys and any(each.what == "FY" for each in call.database.model.assignments):
        call.warn(
            f"{name} brings no yield stress here, so any that these members were given earlier stays. FY= changes it."
        )
