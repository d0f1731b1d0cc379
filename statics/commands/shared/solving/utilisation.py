"""The members' ratios of stress, deflection and buckling, for UTIL and SIZE."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.analysis import compatibility
from statics.commands.framework.call import Call
from statics.commands.shared.reading import unsymmetric_sections
from statics.commands.shared.reading.member_geometry import HOW
from statics.commands.shared.reading.section_table import SectionTable, member_sections
from statics.commands.shared.solving import current, due_steps, instants, load_cases, solutions
from statics.display.tables import figure
from statics.display.utilisation import Check
from statics.errors import StaticsError, listed
from statics.language.signature import MANY, Key
from statics.language.units import STRESS
from statics.mechanics.numerics.arrays import Flags, Floats, ratio
from statics.mechanics.results import utilisation
from statics.mechanics.results.envelope import Envelope
from statics.mechanics.results.solution import Solution
from statics.mechanics.results.utilisation import Spans
from statics.mechanics.structure.cross_sections.cross_section import ROLLED
from statics.model import cases
from statics.model.sections import MemberSections

KEYS = {
    "STRESS": Key("number", "the allowed stress", required=True, above=0, measures=STRESS),
    "LIMIT": Key("number", "the length over the allowed deflection, such as 360", least=10),
    "CASE": Key("text", "the cases and combinations (default: all the combinations, or else each case)", (1, MANY)),
    "SERVICE": Key("text", "other ones for the deflection", (1, MANY)),
    "BRACED": Key("flag", "1 says that the members are held sideways all along", default=False),
}
DISCLAIMER = (
    "These are checks by mechanics of materials, and no design code: they leave out shear, lateral-torsional and local "
    "buckling, and any factor of safety on buckling."
)
# A span is warned of if its moment is more than this share of that which would buckle it sideways, were it straight.
SLENDER = 0.4
# A stress below this share of E is most likely in another unit.
LEAST_STRESS, MOST_STRESS = 1e-5, 0.1


class Assessment(NamedTuple):
    loads: Envelope
    service: Envelope
    sections: MemberSections
    has_shape: Flags
    checks: tuple[Check, Check, Check]  # of stress, deflection and buckling
    own_buckling: Floats  # the part of the last ratio that no other member can help

    @property
    def ratios(self) -> Floats:
        return np.column_stack([check.ratios for check in self.checks])


def require_one_stage(call: Call, solution: Solution) -> None:
    if len(solution.stages) > 1:
        raise StaticsError(
            f"{call.command.name} takes one set of sections, and this case is a sum of stages that have several.",
            "STRESS adds up the stages' stresses.",
        )


def _envelope(call: Call, names: tuple[str, ...] | None) -> Envelope:
    record = call.database.model
    if not names and (instants.is_current(call) or not (record.has_named_cases and due_steps.may_solve(call))):
        listed_cases, call.keys["CASE"] = call.keys["CASE"], None
        found = Envelope("", (solutions.solution(call),))
        call.keys["CASE"] = listed_cases
        require_one_stage(call, found.solutions[0])
        return found
    usual = [each.name for each in record.combinations] or [each.name for each in record.cases if each.has_loads]
    if not usual:
        raise StaticsError(f"{call.command.name} needs loads, and there are none yet.", "FORCE adds them.")
    if not (names or record.combinations) and len(usual) > 1:
        call.warn(f"There is no COMBO, so cases {listed(usual)} are taken each by itself, and never together.")
    found = load_cases.envelope(call, [cases.require(record, name) for name in names or usual], "")
    compatibility.check(call.command.name, compatibility.of_solution(found.solutions[0]))
    return found


def assess(call: Call) -> Assessment:
    keys, loads = call.keys, _envelope(call, call.keys["CASE"])
    service = _envelope(call, keys["SERVICE"]) if keys["SERVICE"] else loads
    structure, table = loads.structure, SectionTable.of_model(call, loads.structure)
    sections = member_sections(call, structure)
    is_known = ~np.isnan(
        sections.by_member("top") + (sections.by_member("side") if structure.family.is_spatial else 0)
    )[1:]
    if not is_known.any():
        raise StaticsError(
            f"{call.command.name} needs the members' shapes, which plain properties do not give.", f"Give them, {HOW}."
        )
    table.values[~is_known[table.member]] = 1.0
    fibres = table.fibres()
    assert fibres
    stress = utilisation.stress(loads, fibres)
    unknown = np.full(structure.members, np.nan)
    by_stress = Check(
        "stress",
        stress._replace(value=np.where(is_known, stress.value, np.nan)),
        np.full(structure.members, keys["STRESS"]),
        loads.names,
    )
    by_deflection = Check("deflection", stress._replace(value=unknown), unknown, service.names)
    if keys["LIMIT"] and not structure.family.bends:
        raise call.command.signature.refusal(
            "A truss's bars do not bend, so it takes no LIMIT=.", "PRINT DEFLECTIONS gives its nodes'. "
        )
    if keys["LIMIT"]:
        if not service.solutions[0].has_displacements:
            raise current.needs_real_stiffness(structure.family, "a load on a deflection")
        worst = utilisation.deflection(service, Spans.of(structure, joins=False))
        by_deflection = Check("deflection", worst, structure.lengths / keys["LIMIT"], service.names)
    elif keys["SERVICE"]:
        raise call.command.signature.refusal("SERVICE= is for the deflection, which needs LIMIT=.")
    by_buckling, own = _buckling(call, loads, sections)
    return Assessment(loads, service, sections, is_known, (by_stress, by_deflection, by_buckling), own)


def _least_rigidities(sections: MemberSections) -> tuple[Floats, Floats]:
    """Return each member's least E I in its plane, and about any axis."""
    iz, weakest = sections["I"], np.fmin(sections["I"], sections["Iy"])
    for member, section in sections.unsymmetric().items():
        weakest[sections.last[member]] = min(weakest[sections.last[member]], section.principal_inertias.min())
    starts = np.append(0, sections.last[:-1] + 1)
    in_plane, any_way = (np.minimum.reduceat(each * sections["E"], starts)[1:] for each in (iz, weakest))
    return in_plane, any_way


def _buckling(call: Call, loads: Envelope, sections: MemberSections) -> tuple[Check, Floats]:
    """A member's buckling load is the less of its own as a strut, and its compression when the whole frame buckles."""
    structure, family = loads.structure, loads.structure.family
    if "N" not in family.quantities:
        none = np.zeros(structure.members)
        return Check("buckling", utilisation.Worst(none, none, none.astype(int)), none + np.inf, loads.names), none
    compression, (in_plane, weakest) = utilisation.greatest(loads, "N", (-1,)), _least_rigidities(sections)
    lengths = (
        utilisation.strut_lengths(structure, Spans.of(structure, joins=True)) if family.bends else structure.lengths
    )
    is_one_way = bool(set(compatibility.of_solution(loads.solutions[0])) & set(compatibility.ONE_WAY))
    has_whole = family.bends and not is_one_way and loads.solutions[0].has_displacements
    if has_whole and (family.is_spatial or call.keys["BRACED"]):
        # The frame's own buckling has both planes that matter. No member can do better than with its ends fixed.
        lengths = structure.lengths / 2
    with np.errstate(invalid="ignore"):
        capacity = utilisation.euler_load(
            in_plane if call.keys["BRACED"] and not family.is_spatial else weakest, lengths
        )
    capacity = np.where(compression.value > 0, capacity, np.inf)
    if family.bends and is_one_way and compression.value.any():
        call.warn(
            "With one-way members or supports, buckling is checked only member by member, and not in sway. ANALYSE "
            "ORDER=2 tells of that."
        )
    capacity[capacity <= 0] = np.nan
    own, (demand, x, case) = np.nan_to_num(compression.value / capacity), compression
    for place, solution in enumerate(loads.solutions) if has_whole and demand.any() else ():
        from statics.mechanics.results import buckling, nonlinear

        axial = nonlinear.axial_of(solution.total)
        if (forces := axial.bounds(structure)[0]).any():
            for factor in buckling.buckling_modes(current.true_system(call), axial, 1).factors[:1]:
                is_worse = (forces > 0) & ~(demand / capacity >= 1 / factor)
                demand, capacity = np.where(is_worse, forces, demand), np.where(is_worse, factor * forces, capacity)
                case = np.where(is_worse, place, case)
    return Check("buckling", utilisation.Worst(demand, x, case), capacity, loads.names), own


def warn_of_what_is_left_out(call: Call, found: Assessment, members: Flags) -> None:
    structure, sections, keys = found.loads.structure, found.sections, call.keys
    if not call.steps_run:
        unsymmetric_sections.warn_if_skew(call, structure)
    if len(bare := np.flatnonzero(~found.has_shape)):
        call.warn(f"No stress is checked in {structure.named('member', bare)}, for want of a shape.")
    if len(bare := np.flatnonzero(np.isnan(found.checks[2].ratios))):
        call.warn(
            f"Buckling is not checked in {structure.named('member', bare)}, which is in compression: give E and a "
            "shape."
        )
    modulus = float(np.nan_to_num(sections.by_member("E")).max())
    if modulus > 1 and not LEAST_STRESS < keys["STRESS"] / modulus < MOST_STRESS:
        unit = (
            f" A plain number is in {call.units.label(STRESS)}; or write a unit, as in STRESS=165MPa."
            if call.units
            else ""
        )
        call.warn(
            f"STRESS={keys['STRESS']:g} does not suit E = {modulus:g}: an allowed stress is about a thousandth of "
            f"E.{unit}"
        )
    if not structure.family.bends:
        return
    spans = Spans.of(structure, joins=True)
    if keys["LIMIT"] and (is_divided := members & (spans.lengths > structure.lengths * 1.001)).any():
        whole = utilisation.deflection(found.service, spans).value * keys["LIMIT"] / spans.lengths * is_divided
        if whole.max() > 1.001 * found.checks[1].ratios[is_divided].max():
            ends = structure.named("node", sorted(spans.nodes[whole.argmax()]))
            (call.warn if whole.max() > 1 else call.say)(
                f"Each member's deflection is from its own chord. Over the whole span between {ends}, the ratio is "
                f"{figure(whole.max(), 3)}. To check that, make the span one member: FORCE AT= loads it between its "
                "ends."
            )
    if not keys["BRACED"]:
        _warn_if_slender(call, found, spans, members)


def _warn_if_slender(call: Call, found: Assessment, spans: Spans, members: Flags) -> None:
    structure, sections = found.loads.structure, found.sections
    iz, iy, torsion, modulus, top, bottom = (
        sections.by_member(name)[1:] for name in ("I", "Iy", "J", "E", "top", "bottom")
    )
    is_deep = members & (iz > 2 * iy) & (modulus > 0)
    if not is_deep.any():
        return
    given = map(sections.assignment, range(1, structure.members + 1))
    has_flanges = np.array(
        [bool(each and each.cross_section and each.cross_section.shape in ("I", "CHANNEL", ROLLED)) for each in given]
    )
    shear = np.where(np.isnan(own := sections.by_member("G")[1:]), modulus / 2.6, own)
    critical = utilisation.lateral_torsional_moment(
        modulus * iy, shear * torsion, 0.95 * (top + bottom) * has_flanges, spans.lengths
    )
    shares = np.where(is_deep, ratio(utilisation.greatest(found.loads, "M").value, np.nan_to_num(critical)), 0.0)
    if len(slender := np.flatnonzero(shares > SLENDER)):
        call.warn(
            f"Lateral-torsional buckling may govern {structure.named('member', slender)}: unbraced, the moment in "
            f"member {structure.member_name(shares.argmax())} is {figure(shares.max(), 2)} of a uniform one that would "
            "buckle it. If a floor or bracing holds them sideways, add BRACED=1."
        )
