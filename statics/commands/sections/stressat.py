"""STRESSAT."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import CROSS_SECTIONS
from statics.commands.framework.registry import command
from statics.commands.shared.pictures import OWN_PICTURE_KEYS, draw_of_section
from statics.commands.shared.reading import member_geometry, unsymmetric_sections
from statics.commands.shared.reading.member_geometry import ShapedSection
from statics.commands.shared.solving import answer_values, load_cases, solutions, utilisation
from statics.database.labels import named
from statics.display import readings, section_working
from statics.display.table_units import unit_text
from statics.display.tables import figure, without_noise
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.language.units import LENGTH
from statics.language.values import evaluate
from statics.mechanics.numerics.tolerances import DERIVED, TYPED_LENGTH
from statics.mechanics.results.section_stresses import StressedSection, material_at
from statics.mechanics.results.solution import Solution

BEAM = "NEW BEAM SPANS=4\nPROPERTY SHAPE=RECT D=0.2,0.4 E=1E7\nFORCE WY=-30"


@command(
    "STRESSAT <SIGMA>",
    CROSS_SECTIONS,
    "Find the stresses at one point of a section, with their working, and draw them through its depth.",
    keys={
        "MEMBER": Key("member", "the member"),
        "AT": Key("number", "the distance along it; on a beam or an arch, it may be X alone", measures=LENGTH),
        "Y": Key("text", "the height above the centroid, or TOP or BOTTOM", default="0"),
        "Z": Key("number", "in a space frame, the distance across (default: in the nearest wall)", measures=LENGTH),
        "CASE": load_cases.CASE,
        **OWN_PICTURE_KEYS,
    },
    details="The result holds sigma, tension positive; the size of tau, from V Q/(I t); the two principal stresses; "
    "and "
    "von Mises's. Where the width steps, t is the smaller. A torque's stress at the surface is added to tau. At a "
    "point load, the side with the greater stress is taken. MOHR OF= draws its circle.",
    terms={
        "STRESSAT MEMBER=1 AT=1 Y=0.1 gives the stresses at a "
        "point.": "shear stress, shear flow, first moment of area, "
        "torsional stress, Jourawski, Bredt, stress at a point, von Mises, von Mises stress, unsymmetric bending, "
        "asymmetric bending, shear stress distribution",
    },
    example=f"{BEAM}\nSTRESSAT MEMBER=1 AT=1 Y=0.1",
)
def stress_at(call: Call) -> None:
    solution = solutions.solution(call)
    utilisation.require_one_stage(call, solution)
    structure, typed = solution.structure, call.key_texts
    member = call.keys["MEMBER"] or (
        structure.member_name(0) if structure.members == 1 and not structure.runs_along_x else ""
    )
    at = typed.get("AT", "" if structure.family.bends else "0")
    if not (at and (member or structure.runs_along_x)):
        raise call.command.signature.refusal("STRESSAT needs a section: its MEMBER=, and the distance AT= along that.")
    places = zip(*answer_values.section(call, solution, "STRESSAT", [member, at] if member else [at]))
    sides = [_stressed(call, solution, *place) for place in places]
    worst = max(sides, key=lambda each: each.at_point.von_mises)
    point = worst.at_point
    values = np.array([[point.x, abs(point.xy), *point.principal, point.von_mises]])
    lines = section_working.stresses(worst, structure.family, call.units)
    if len({figure(each.at_point.von_mises) for each in sides}) > 1:
        lines.insert(1, "The forces jump here. These are on the side where the stress is the greater.")
    made = call.store(
        call.names[0],
        without_noise(values, DERIVED * point.von_mises),
        "stresses at a point",
        columns=named("sigma", "tau", "sigma 1", "sigma 2", "von Mises"),
        role="point stress",
        link=worst,
        note="\n".join(lines),
    )
    for line in lines:
        call.say(line)
    if not call.steps_run:
        unsymmetric_sections.warn_if_skew(call, structure)
    draw_of_section(call, made)


def _stressed(call: Call, solution: Solution, member: int, x: float, after: bool) -> StressedSection:
    structure, section = solution.structure, member_geometry.of_member(call, member + 1, x)
    internal = solution.total.internal(np.array([member]), np.array([x]), after)
    forces = np.array(
        [
            without_noise(internal.get(each, np.zeros(1)), solution.noise(each))[0]
            for each in ("N", "M", "My", "V", "Vz", "T")
        ]
    )
    if is_free := structure.family.is_spatial:
        forces[1:5] = (forces[1:5].reshape(2, 2) @ section.geometry.to_principal).ravel()
    title = f"member {structure.member_name(member)}"
    title += (
        f", {figure(x)}{unit_text(call.units, LENGTH)} from node {structure.node_name(structure.ends[member, 0])}"
        * structure.family.bends
    )
    title += f", {solution.title}" * bool(solution.title)
    properties = tuple(map(section.value, ("Area", "I", "Iy", "J")))
    return StressedSection(
        section.geometry, properties, tuple(forces.tolist()), _point(call, section, is_free), is_free, title
    )


def _point(call: Call, section: ShapedSection, is_free: bool) -> tuple[float, float]:
    geometry, word, z = section.geometry, call.keys["Y"].upper(), call.keys["Z"]
    bottom, top = (geometry.levels()[[0, -1]] - geometry.centroid[0]).tolist()
    is_word = word in ("TOP", "BOTTOM") and not call.database.is_variable(word)
    y = {"TOP": top, "BOTTOM": bottom}[word] if is_word else evaluate(call.keys["Y"], call, LENGTH, "Y=")
    spare = TYPED_LENGTH * (top - bottom)

    def size(value: float) -> str:
        return readings.SECTION_SIZE.amount(value, call.units)

    if not bottom - spare <= y <= top + spare:
        raise StaticsError(
            f"Y={size(y)} is outside the section, which runs from {size(bottom)} to {size(top)}.",
            "Y= is from the centroid. It also takes TOP and BOTTOM" + ", and a unit such as mm."
            if call.units
            else "Y= is from the centroid, or is TOP or BOTTOM.",
        )
    y = min(max(y, bottom), top)
    if not len(walls := material_at(geometry, y)):
        raise StaticsError(f"The section has no material at Y={size(y)}.", "SECPROP draws it.")
    if z is not None and not is_free:
        raise call.command.signature.refusal(
            "Z= is for a space frame. In any other, the stress is the same across the width."
        )
    if z is None:
        is_across = ((walls[:, 0] <= 0) & (walls[:, 1] >= 0)).any()
        return y, 0.0 if is_across else float(min(walls.mean(axis=1)[::-1], key=lambda each: round(abs(each) / spare)))
    if not ((walls[:, 0] - spare <= z) & (z <= walls[:, 1] + spare)).any():
        stretches = listed(f"from {size(left)} to {size(right)}" for left, right in walls)
        raise StaticsError(f"At that height, Z={size(z)} is outside the section.", f"Its material runs {stretches}.")
    return y, z
