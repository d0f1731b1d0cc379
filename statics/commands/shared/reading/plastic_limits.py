"""The members' plastic limits: those that were given as numbers, and those that follow from the sections."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.editing import limits_and_masses
from statics.commands.shared.reading.inputs import Rows
from statics.commands.shared.reading.section_table import member_sections
from statics.database import record
from statics.display.table_units import unit_text
from statics.display.tables import figure
from statics.errors import StaticsError
from statics.language.units import FORCE
from statics.mechanics.methods import interaction
from statics.mechanics.methods.collapse import Collapse
from statics.mechanics.methods.plastic_problem import SLACK, PlasticLimits, PlasticProblem
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.structure.structure import Structure
from statics.model import state
from statics.model.naming import naming_in
from statics.model.sections import MemberSections

# An I section keeps its whole Mp up to this share of Np.
HARMLESS = 0.15


def _yielding(call: Call, structure: Structure) -> MemberSections | None:
    """Return the model's sections, if any has a yield stress."""
    call.follow(state.stamped(call.database, [record.SECTIONS]))
    return (
        member_sections(call, structure) if any(each.what == "FY" for each in call.database.model.assignments) else None
    )


def plastic_limits(call: Call, structure: Structure) -> PlasticLimits:
    """The sections' own limits count only if the line names none."""
    family, found = structure.family, np.full((3, structure.members), np.inf)
    sections = None if call.keys["MP"] or call.keys["NP"] else _yielding(call, structure)
    for key, own, is_carried in (("MP", slice(0, 1), family.bends), ("NP", slice(1, 3), "N" in family.forces)):
        name = limits_and_masses.table_for(call, key)
        if name and not is_carried:
            raise StaticsError(
                f"The members of a {family.noun} carry no {'moment' if key == 'MP' else 'axial force'}, so {key}= has "
                "no meaning.",
                "Leave it out.",
            )
        if name:
            found[own] = _typed(call, name, key, structure)
        if sections and is_carried:
            derived = sections.plastic_limit(key)[1:]
            is_derived = np.isfinite(derived) & ~(sections.is_typed(key)[1:] & np.isfinite(found[own][0]))
            found[own] = np.where(is_derived, derived, found[own])
    if sections:
        _require_limits(call, sections, found[0 if family.bends else 1], "MP" if family.bends else "NP")
    if np.isinf(found).all():
        raise StaticsError(
            "Nothing has a limit, so the structure never collapses.",
            "Give MP= for plastic moments, or NP= for axial forces, here or on PROPERTY. Or give the sections FY=.",
        )
    return PlasticLimits(found[0], found[1], found[2], _rules(call, structure, found, sections))


def _rules(call: Call, structure: Structure, limits: Floats, sections: MemberSections | None) -> Ints:
    """Return each member's rule of interaction: that of INTERACT=, or else that of the shape that gave its Mp."""
    family, given, has_both = structure.family, call.keys["INTERACT"], np.isfinite(limits).all(axis=0)
    rules = np.zeros(structure.members, dtype=int)
    if given and given != "NONE":
        if not (family.bends and "N" in family.forces):
            raise StaticsError(
                f"The members of a {family.noun} do not carry both a moment and an axial force, so INTERACT= has no "
                "meaning.",
                "Leave it out, or use a frame.",
            )
        if not has_both.any():
            raise StaticsError(
                f"INTERACT={given} needs both Mp and Np, and no member has both.",
                "Give PROPERTY MP= NP=, or a section with FY=.",
            )
        if len(lacking := np.flatnonzero(np.isfinite(limits[0]) & ~has_both)):
            call.warn(f"There is no NP= for {structure.named('member', lacking)}, whose hinges keep their whole Mp.")
        rules[:] = interaction.RULES.index(given)
    elif sections and not given:
        for member in np.flatnonzero(has_both & ~sections.is_typed("MP")[1:]).tolist():
            section = sections.cross_section(member + 1)
            rules[member] = interaction.OF_SHAPES.get(section.shape if section else "", interaction.LINEAR)
    return rules * has_both


def _typed(call: Call, name: str, key: str, structure: Structure) -> Floats:
    rows = Rows.of(call, name, key, structure.family)
    rows.refuse_repeats(rows["member"], "member {0}")
    rows.refuse(
        (rows.values[:, 1:] < 0).any(axis=1),
        "member {0} has a negative limit",
        "Give each limit's size: that for compression too is positive.",
    )
    rows.refuse(
        (rows.values[:, 1:] == 0).all(axis=1),
        "member {0} has a limit of 0",
        "For no moment, use hinges. For no limit, leave the member out.",
    )
    member, found = rows.spread(structure.members), np.full((len(rows.columns) - 1, structure.members), np.inf)
    found[:, member] = np.maximum(rows.values[:, 1:], SLACK * rows.values[:, 1:].max(axis=1, keepdims=True)).T
    return found


def _require_limits(call: Call, sections: MemberSections, limits: Floats, key: str) -> None:
    """A member with a yield stress is meant to yield, so it must not be left without a limit."""
    has_stress = np.isfinite(sections.given("FY")[1:])
    if len(lacking := np.flatnonzero(has_stress & np.isinf(limits))):
        raise StaticsError(
            f"No {key.title()} follows from FY= for {naming_in(call.database).listed('member', lacking)}: that takes a "
            "shape of one size, with no slab.",
            f"Give it with PROPERTY {key}= MEMBER={naming_in(call.database).member(lacking[0])}, or give that member "
            "such a SECTION.",
        )
    if len(unlimited := np.flatnonzero(np.isinf(limits))):
        call.warn(
            f"There is no FY= or {key}= for {naming_in(call.database).listed('member', unlimited)}, which will not "
            "yield."
        )


def tell_of_rules(call: Call, plastic: PlasticProblem) -> None:
    structure, limits = plastic.structure, plastic.limits
    for rule in np.unique(limits.rules[limits.rules > 0]).tolist():
        members = np.flatnonzero(limits.rules == rule)
        which = "every member" if len(members) == structure.members else structure.named("member", members)
        call.say(f"In {which}, m = M/Mp and n = N/Np interact: {interaction.EQUATIONS[rule]}.")


def tell_of_axial_force(call: Call, plastic: PlasticProblem, found: Collapse) -> None:
    """With no rule of interaction, a hinge carries its whole Mp whatever its axial force. That is not safe."""
    structure, mechanism, limits = plastic.structure, found.mechanism, plastic.limits
    if "N" not in structure.family.forces or np.isinf(limits.moment).all():
        return
    tell_of_rules(call, plastic)
    member, x = mechanism.member, mechanism.x
    if found.is_unique:
        checks = plastic.grid(4).joined(plastic.peaks(found.stage))
        member, x = np.append(member, checks.member), np.append(x, checks.x)
    member, x = member[limits.rules[member] == 0], x[limits.rules[member] == 0]
    if not len(member):
        return
    forces = found.stage.internal(member, x, x < structure.lengths[member])
    squash = limits.squash(member, forces["N"])
    if np.isinf(squash).any() and (sections := _yielding(call, structure)):
        squash = np.where(np.isinf(squash), np.nan_to_num(sections.plastic_limit("NP")[member + 1], nan=np.inf), squash)
    bending, axial = np.abs(forces["M"]) / limits.moment[member], np.abs(forces["N"]) / squash
    residual = np.where(axial > HARMLESS, bending - interaction.REDUCED * (1 - axial), 0.0)
    worst = int(np.argmax(residual))
    if residual[worst] > found.stage.noise / np.abs(forces["N"]).max(initial=1.0) + 1e-6:
        left = max(0.0, interaction.REDUCED * (1 - axial[worst]))
        call.warn(
            f"The axial force in member {structure.member_name(member[worst])} is {axial[worst]:.0%} of its limit Np. "
            f"COLLAPSE leaves that out of its hinges, though an I section would keep only about {left:.0%} of its Mp "
            "there, so the true factor may be well below this one. To allow for it, give NP= and INTERACT=I."
        )
        return
    is_unknown = np.isinf(squash) & (bending > 1 - 1e-6) & (np.abs(forces["N"]) > 100 * found.stage.noise)
    if is_unknown.any():
        most = int(np.argmax(np.where(is_unknown, np.abs(forces["N"]), 0.0)))
        call.say(
            f"Axial force is left out of the hinges. That in member {structure.member_name(member[most])} is "
            f"{figure(forces['N'][most], 4)}"
            f"{unit_text(call.units, FORCE)}: beyond {HARMLESS:.0%} of its squash load it would lower Mp. NP= or FY= "
            "checks that."
        )
