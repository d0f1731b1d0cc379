"""BUCKLE."""

from __future__ import annotations

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import SECOND_COURSE
from statics.commands.framework.registry import command
from statics.commands.shared.solving import current, load_cases, solutions
from statics.database import contents
from statics.database.labels import MODES, along, for_each, named
from statics.display.table_units import unit_text
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.language.units import FORCE
from statics.mechanics.solving.response import note_error_estimate
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.structure import Structure

COLUMN = (
    "NEW FRAME\nNODE 1 0 0\nNODE 2 0 5\nMEMBER 1 1 2\nSUPPORT 1 FIXED\nPROPERTY AREA=0.01 I=1E-4 E=2E8\n"
    "FORCE NODE=2 FY=-100\nANALYSE"
)


@command(
    "BUCKLE <LAM>",
    SECOND_COURSE,
    "Find the least factors on the current loads at which a truss, a frame or a space frame buckles.",
    keys={
        "N": Key("whole", "how many", default=1, least=1, most=limits.MODES),
        "CASE": load_cases.CASE,
        "LENGTHS": Key(
            "matrix", "a name for each member's compression and effective length in the first mode", usual="LE"
        ),
        "KG": Key(
            "matrix",
            "a name for the geometric stiffness [KG] of these loads, so that [K] + factor [KG] is singular",
            usual="KG",
        ),
    },
    details="The axial forces are the first-order ones, and any prestress stays as it is. One member is enough for a "
    "column. Lateral-torsional and torsional buckling are left out, and so is the buckling of a truss's bar between "
    "its joints. [KG] has only the nodes' degrees of freedom, so by hand it gives the factor of cubic members, which "
    "is higher.",
    terms={
        "BUCKLE LAM finds the factor on the loads at which the structure buckles.": "buckling, Euler load, "
        "critical load, elastic critical load, Euler buckling, column buckling, buckling load, stability, "
        "bifurcation, eigenvalue buckling, linear buckling analysis, critical load factor, buckling factor, Pcr, "
        "Ncr, alpha cr, elastic stability, flexural buckling, frame stability, sway buckling, crippling load, "
        "pin-ended strut, Euler strut, Euler column, critical stress, long column, slender column, neutral "
        "equilibrium, leaning column, Euler, "
        "elastic instability, strut buckling",
        "BUCKLE LAM LENGTHS=LE gives each member's effective length.": "effective length, buckling length, K factor, "
        "effective length factor, slenderness, slenderness ratio",
        "BUCKLE LAM KG=KG keeps the geometric stiffness matrix.": "geometric stiffness, geometric stiffness matrix, "
        "initial stress matrix, stability matrix",
    },
    example=f"{COLUMN}\nBUCKLE LAM N=2 LENGTHS=LE\nPRINT LAM LE",
)
def buckle(call: Call) -> None:
    from statics.mechanics.results import buckling, nonlinear

    structure, name, count = current.statics(call).structure, call.names[0], call.keys["N"]
    current.require_suited(call)
    family, system, loading = structure.family, current.true_system(call), solutions.loading(call)
    solutions.warn_of_other_loads(call, loading)
    linear, error = nonlinear.solve_linear(system, loading)
    axial = nonlinear.axial_of(linear.total)
    if not axial.bounds(structure)[0].any():
        raise StaticsError(
            "These loads put no member in compression, so no load factor buckles the structure.",
            _why_no_compression(structure, loading),
        )
    found = buckling.buckling_modes(system, axial, count)
    own = "A bar can still buckle between its joints, which is left out: for that, use a frame with hinges."
    if not len(found.factors):
        raise StaticsError(
            "No load factor buckles the structure: what is in compression is held, or steadied by tension.",
            "Check the supports." if family.bends and system.active.all() else own,
        )
    note_error_estimate(max(error, found.error))
    modes, rows = buckling.shapes_of(found, axial), MODES
    call.store(
        name,
        found.factors[:, None],
        "buckling factors",
        rows=rows,
        columns=named("factor"),
        role="buckling",
        link=modes,
    )
    call.say(
        f"It buckles at {listed(map(figure, found.factors))} times {solutions.loads_named(call)}. "
        f"PLTMOD {name} draws the first mode."
    )
    if len(found.factors) < count:
        call.warn(
            f"There {'is' if len(found.factors) == 1 else 'are'} only {counted(len(found.factors), 'mode')} of "
            f"buckling, not {count}."
        )
    table = buckling.effective_lengths(system, axial, float(found.factors[0]))
    if family.bends and np.isfinite(table[:, 1:]).any():
        ratios = table[:, 1:] / structure.lengths[:, None]
        member, plane = np.argwhere(ratios <= np.nanmin(ratios) * (1 + 1e-9))[0]
        about = f" about its {'zy'[plane]}" if family.is_spatial else ""
        call.say(
            f"Member {structure.member_name(member)} is nearest its own Euler load: its effective length{about} is "
            f"{figure(ratios[member, plane], 4)} times its length, and its compression is then "
            f"{figure(table[member, 0])}{unit_text(call.units, FORCE)}."
        )
        table = np.column_stack([table, ratios])
    call.say(own if not family.bends else "Lateral-torsional buckling is left out.")
    if call.keys["LENGTHS"]:
        planes = [(f" {action.about}" if family.is_spatial else "") for action in family.bendings]
        columns = ["compression", *(f"{word}{plane}" for word in ("effective length", "K") for plane in planes)]
        meaning = "effective lengths at buckling"
        call.store(
            call.keys["LENGTHS"],
            table,
            meaning,
            rows=for_each("member", structure),
            columns=named(*columns[: table.shape[1]]),
        )
    if call.keys["KG"]:
        content = contents.stored(buckling.geometric_stiffness(found).operand(structure.is_small))
        rows, columns_of = along("equations", structure), along("displacements", structure)
        call.store(call.keys["KG"], content, "geometric stiffness [KG]", rows=rows, columns=columns_of, noise=())


def _why_no_compression(structure: Structure, loading: Loading) -> str:
    nodes, directions = structure.supports[:, 0], structure.supports[:, 1]
    if not len(held := np.flatnonzero(loading.joints[nodes, directions])):
        return "Check their signs: a downward load is negative."
    name, force = structure.node_name(nodes[held[0]]), structure.family.dofs[directions[held[0]]]
    advice = f"The load {force} at node {name} goes straight into the support there, which holds {force}."
    return advice + (f" To hold a column's top only sideways, write SUPPORT {name} FX." if force == "Fy" else "")
