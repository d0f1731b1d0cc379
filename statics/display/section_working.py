"""The working for a section's properties and for the stresses in it, as a textbook sets it out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from statics.display.readings import AREA, INERTIA, SECTION_MODULUS, SECTION_SIZE, STRESS
from statics.display.table_units import unit_text
from statics.display.tables import Table, figure, of_values, without_noise
from statics.language.units import FORCE, MOMENT, Units
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.results.plane_stress import PlaneStress
from statics.mechanics.results.section_stresses import StressedSection
from statics.mechanics.structure.cross_sections.cross_section import HOLLOW, ROLLED, UNSYMMETRIC, CrossSection
from statics.mechanics.structure.cross_sections.parts import about_centroid
from statics.mechanics.structure.family import Family

# The roles of the results that PLTSEC draws.
ROLES = ("section", "point stress", "Mohr", "utilisation")
PROPERTIES = "Area,centroid y,centroid z,Iz,Iy,I1,I2,W top,W bottom,plastic modulus,J".split(",")
_NAMES = {"RECT": "a rectangle", "I": "an I-section", "T": "a T-section", "ANGLE": "an angle", "BOX": "a box"}


def name_of(section: CrossSection) -> str:
    if section.shape == "PLATES":
        own = f"the plates of {section.name}"
    else:
        own = section.name or _NAMES.get(section.shape, f"a {section.shape.lower()}")
    return own + " on its side" * section.is_on_its_side + " with a slab" * bool(section.slab)


def parallel_axes(section: CrossSection, units: Units | None) -> Table:
    area, y, z, own_z, own_y, _ = np.array([about_centroid(part.integrals()) for part in section.parts]).T
    dy, dz = (without_noise(at - centre, DERIVED * max(section.size)) for at, centre in zip((y, z), section.centroid))
    columns = [
        ("A", AREA, area),
        ("y", SECTION_SIZE, y),
        ("A y", SECTION_MODULUS, area * y),
        ("own Iz", INERTIA, own_z),
    ]
    columns += [("dy", SECTION_SIZE, dy), ("A dy^2", INERTIA, area * dy**2)]
    columns += [("z", SECTION_SIZE, z)] * bool(dz.any()) + [("own Iy", INERTIA, own_y)]
    columns += [("dz", SECTION_SIZE, dz), ("A dz^2", INERTIA, area * dz**2)] * bool(dz.any())
    columns += [("A dy dz", INERTIA, area * dy * dz)] * bool(section.inertias[2])
    values = np.column_stack([own * reading.factor(units) for _, reading, own in columns])
    table = of_values(
        f"The parts of {name_of(section)}",
        [*(part.name for part in section.parts), "sum"],
        [reading.heading(name, units) for name, reading, _ in columns],
        np.vstack([values, values.sum(axis=0)]),
        5,
    )
    table.cells[-1] = [
        "" if reading is SECTION_SIZE else cell for cell, (_, reading, _) in zip(table.cells[-1], columns)
    ]
    note = "y is from the bottom and z from the left, to each part's centroid. dy and dz are from that of the whole."
    return table._replace(notes=(note,), rule_above=len(section.parts))


def properties(section: CrossSection, values: Sequence[float], units: Units | None) -> list[str]:
    """`values` are those of PROPERTIES."""
    area, y, z, iz, iy, first, second, top, bottom, plastic, torsion = values
    size, inertia, modulus = (
        partial(each.amount, units=units, digits=5) for each in (SECTION_SIZE, INERTIA, SECTION_MODULUS)
    )
    lines = ["The properties below are the steel table's, and may differ a little from those sums."] * (
        section.shape in (ROLLED, HOLLOW)
    )
    lines += [
        f"Area = {AREA.amount(area, units, 5)}. The centroid is (sum of A y)/Area = {size(y)} from the bottom, and "
        f"{size(z)} from the left.",
        f"Iz = sum of (own Iz + A dy^2) = {inertia(iz)}, and likewise Iy = {inertia(iy)}. The radii of gyration are "
        f"{size(math.sqrt(iz / area))} and {size(math.sqrt(iy / area))}.",
    ]
    if product := section.inertias[2]:
        slope = math.degrees(math.atan2(-2 * product, iz - iy)) / 2
        lines.append(
            f"Iyz = sum of A dy dz = {inertia(product)}, so the principal axes are turned: I1 = {inertia(first)}, "
            f"about an axis {figure(abs(slope), 4)} degrees {'anticlockwise' if slope > 0 else 'clockwise'} from z, "
            f"and I2 = {inertia(second)}."
        )
    lines.append(
        f"The elastic moduli, Iz over the distance to the fibre, are {modulus(top)} for the top and {modulus(bottom)} "
        "for the bottom."
    )
    if not math.isnan(plastic):
        lines.append(
            f"The plastic neutral axis halves the area, {size(section.plastic_axis)} from the bottom. The plastic "
            f"modulus is {modulus(plastic)}, and the shape factor {figure(plastic / min(top, bottom), 4)}."
        )
    lines.append(f"J = {inertia(torsion)}" + (", by finite elements." if section.shape in UNSYMMETRIC else "."))
    if (centre := section.shear_centre) is not None and (centre != section.centroid).any():
        lines[-1] += (
            f" The shear centre is {size(centre[0])} from the bottom and {size(abs(centre[1]))} "
            f"{'from' if centre[1] >= 0 else 'beyond'} the left. A load that misses it twists the member, and the "
            "analysis takes every load to pass through it."
        )
    return lines


def stresses(stressed: StressedSection, family: Family, units: Units | None) -> list[str]:
    def stress(value: float) -> str:
        return STRESS.amount(float(without_noise(np.array(value), DERIVED * point.von_mises)), units)

    point, (y, z), (area, iz, iy, _) = stressed.at_point, stressed.point, stressed.properties
    size = SECTION_SIZE.amount
    forces = [
        f"{family.label(name)} = {figure(value)}{unit_text(units, MOMENT if name[0] in 'MT' else FORCE)}"
        for name, value in zip(("N", "M", "My", "V", "Vz", "T"), stressed.forces)
        if name in family.quantities
    ]
    is_skew = stressed.is_free and stressed.section.turn
    terms = ["N/Area"] * ("N" in family.quantities) + (
        ["- Mz y/Iz - My z/Iy"] if stressed.is_free else ["- M y/I"] * family.bends
    )
    formula = "N/Area - ((Mz Iy - My Iyz) y + (My Iz - Mz Iyz) z)/(Iz Iy - Iyz^2)" if is_skew else " ".join(terms)
    given = [f"Area = {AREA.amount(area, units)}"] * ("N" in family.quantities)
    given += [f"I{'z' * stressed.is_free} = {INERTIA.amount(iz, units)}", f"y = {size(y, units)}"] * family.bends
    given += [f"Iy = {INERTIA.amount(iy, units)}", f"z = {size(z, units)}"] * stressed.is_free
    sense = " (tension)" if point.x > 0 else " (compression)" if point.x < 0 else ""
    lines = [
        f"In {stressed.title}: {', '.join(forces)}" + (", about the section's own y and z." if is_skew else "."),
        f"sigma = {formula} = {stress(point.x)}{sense}, with {', '.join(given)}.",
    ]
    if stressed.section.slab and y + stressed.section.centroid[0] > stressed.section.size[0]:
        lines.append("In the slab, the transformed section's stresses are divided by the modular ratio.")
    level, upright, twisting = stressed.shears
    for axis, value, name in ((0, level, "V Q/(I t)"), (1, upright, "Vz Q/(Iy t)"))[: family.bends + bool(upright)]:
        moment, width = (float(each[0]) for each in stressed.cut(np.array([stressed.point[axis]]), axis))
        lines.append(
            f"{'Across an upright cut, ' * axis}tau = {name}{', with Iyz,' if is_skew else ''} = {stress(abs(value))}, "
            f"with Q = {SECTION_MODULUS.amount(moment, units)} for the part {'to the right' if axis else 'above'}, and "
            f"t = {size(width, units)}."
        )
    if twisting:
        lines.append(f"The torque adds {stress(twisting)} at the surface ({stressed.torsional()[1]}).")
    if twisting or upright:
        lines[-1] += f" Together, tau = {stress(abs(point.xy))}."
    first, second = point.principal
    return [
        *lines,
        f"The principal stresses are sigma/2 +/- sqrt(sigma^2/4 + tau^2) = {stress(first)} and {stress(second)}. Von "
        f"Mises's is sqrt(sigma^2 + 3 tau^2) = {stress(point.von_mises)}.",
    ]


def principal_stresses(plane: PlaneStress, angle: float | None, units: Units | None) -> list[str]:
    def stress(value: float) -> str:
        return STRESS.amount(float(without_noise(np.array(value), DERIVED * plane.von_mises)), units)

    first, second = plane.principal
    lines = [
        f"The circle's centre is (sx + sy)/2 = {stress(plane.centre)}, and its radius sqrt((sx - sy)^2/4 + txy^2) = "
        f"{stress(plane.radius)}.",
        f"The principal stresses are the centre plus and minus the radius: {stress(first)} and {stress(second)}.",
        f"From tan 2 theta = 2 txy/(sx - sy), the first acts at {figure(abs(plane.angle))} degrees "
        f"{'clockwise' if plane.angle < 0 else 'anticlockwise'} from x. The greatest shear in the plane is the radius, "
        "at 45 degrees to that.",
        f"On any plane, the greatest shear is {stress(plane.greatest_shear)}. Von Mises's stress is "
        f"{stress(plane.von_mises)}.",
    ]
    if angle is not None:
        turned = plane.turned(angle)
        lines.append(
            f"Turned by {angle:g} degrees: sx' = {stress(turned.x)}, sy' = {stress(turned.y)} and txy' = "
            f"{stress(turned.xy)}."
        )
    return lines
