"""COLLAPSE."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import SECOND_COURSE
from statics.commands.framework.registry import command
from statics.commands.framework.samples import PLASTIC_PORTAL
from statics.commands.shared.reading.plastic_limits import tell_of_axial_force
from statics.commands.shared.solving import current, solutions
from statics.commands.shared.solving.plastic_loads import PLASTIC_KEYS, place_of, plastic_problem
from statics.commands.shared.solving.results import store_result
from statics.commands.shared.solving.slenderness import tell_of_stability
from statics.database.labels import named
from statics.database.matrix import Matrix
from statics.display.hand_tables import presented
from statics.display.table_units import unit_text, with_unit
from statics.display.tables import figure, without_noise
from statics.errors import counted
from statics.language.signature import Key
from statics.language.units import LENGTH, MOMENT
from statics.mechanics.methods.collapse import Collapse, collapse
from statics.mechanics.methods.collapse_mechanism import InteractingMechanism
from statics.mechanics.methods.plastic_problem import SLACK, PlasticProblem
from statics.mechanics.numerics.arrays import WARN_ERROR
from statics.mechanics.results.solution import Solution
from statics.model.families import commands_for

MOST_SHOWN = 40


@command(
    "COLLAPSE <LAM> X?",
    SECOND_COURSE,
    "Find the factor on the current loads at plastic collapse, with the mechanism and its work equation.",
    keys={
        **PLASTIC_KEYS,
        "WORK": Key("matrix", "a name for the table of the mechanism's hinges and their work", usual="WORK"),
        "STEPS": Key(
            "matrix",
            "a name for the table of hinges in the order that they form; this needs the stiffness",
            usual="STEPS",
        ),
    },
    details="Without MP= or NP=, it takes the limits that PROPERTY gave, or those of the sections at their FY=. "
    "What has no limit does not yield, and no stiffness is needed. X (default: MC, or NC for a truss) keeps "
    "the forces at collapse as a load case, whose other results RECALL gives. A hinge may form anywhere along a "
    "member. "
    "With m = M/Mp and n = N/Np, LINEAR is m + n = 1, RECT is m + n^2 = 1, and I is m = 1.18 (1 - n) but at most 1. "
    "Torsion never yields. Buckling is left out, but a frame with a stiffness gets the Merchant-Rankine estimate.",
    terms={
        "COLLAPSE LAM finds the load factor at plastic collapse, with its mechanism "
        "and work equation.": "plastic collapse, plastic hinge, plastic analysis, limit analysis, collapse load, "
        "collapse mechanism, collapse load factor, upper bound theorem, lower bound theorem, mechanism method, "
        "ultimate load, limit load, beam mechanism, sway mechanism, combined mechanism, kinematic theorem, "
        "static theorem, uniqueness theorem, safe theorem, unsafe theorem, independent mechanisms, partial collapse, "
        "joint mechanism, gable mechanism, static method, failure load, work equation, rigid-plastic, virtual work "
        "for collapse, plasticity, "
        "plastic theory, "
        "kinematic method, plastic design",
        "COLLAPSE with INTERACT=I lets axial force lessen the plastic moment.": (
            "interaction diagram, moment-axial interaction, reduced plastic moment, Merchant-Rankine"
        ),
        "COLLAPSE LAM STEPS=ST follows the plastic hinges as they form, one by one.": "hinge-by-hinge analysis, "
        "elastic-plastic analysis, elastoplastic, sequence of hinges, first hinge, first yield, moment redistribution, "
        "incremental analysis, event-to-event, order of hinge formation",
    },
    example=f"{PLASTIC_PORTAL}\nLOADR MP R=1 C=2\n0 100\nCOLLAPSE LAM MP=MP STEPS=ST",
)
def collapse_load(call: Call) -> None:
    plastic, name = plastic_problem(call), call.names[0]
    structure, found = plastic.structure, collapse(plastic)
    role = commands_for(structure).results[0]
    forces = call.names[1] or f"{role}C"
    mechanism = replace(found.mechanism, loading=plastic.live)
    call.store(name, np.array([[found.factor]]), "load factor at collapse", role="collapse", link=mechanism)
    store_result(call, forces, Solution((replace(found.stage, nonlinear_keys="COLLAPSE"),)), role, ": at collapse")
    call.say(
        f"It collapses at {figure(found.factor)} times {solutions.loads_named(call)}"
        + (f", with those of {call.keys['DEAD']} held" if call.keys["DEAD"] else "")
        + "."
    )
    _work_equation(call, found)
    call.say(
        f"Lower bound: {forces} balances those loads, and is nowhere past a limit. PLTMOD {name} draws the mechanism."
    )
    if not found.is_unique:
        call.say(
            f"The collapse is partial: what stays rigid is still indeterminate, so there {forces} is only one of many "
            "sets of forces."
        )
    if plastic.dead.initial_strains.any() or plastic.dead.movements.any():
        call.say("Temperature changes and support movements are held, and do not change the collapse load.")
    if found.is_tied:
        call.say("Several mechanisms tie at that factor, and this is one of them.")
    tell_of_axial_force(call, plastic, found)
    if isinstance(mechanism, InteractingMechanism):
        call.say(f"PLTMOD {name} CURVE=1 shows where each hinge lies on its curve.")
    tell_of_stability(call, plastic, found.factor)
    if call.keys["STEPS"]:
        _steps(call, plastic, found)


def _work_equation(call: Call, found: Collapse) -> None:
    mechanism, structure = found.mechanism, found.mechanism.structure
    works = mechanism.limits * np.abs(mechanism.deformations)
    upper = (works.sum() - found.dead_work) / found.live_work
    held = f" + {figure(found.dead_work)}".replace("+ -", "- ") if call.keys["DEAD"] else ""
    note = (
        f"Upper bound, with a largest movement of 1: {figure(found.live_work)} x factor{held} = "
        f"{figure(works.sum())}, so the factor is {figure(upper)}."
    )
    labels = [
        place_of(structure, *each)
        for each in zip(mechanism.member.tolist(), mechanism.x.tolist(), mechanism.is_hinge.tolist())
    ]
    what = "rotation" if mechanism.is_hinge.all() else "rotation or stretch" if mechanism.is_hinge.any() else "stretch"
    values = np.column_stack(
        [
            mechanism.member + 1,
            mechanism.x,
            mechanism.limits * np.sign(mechanism.deformations) + 0.0,
            mechanism.deformations,
            works,
        ]
    )
    more: tuple[str, ...] = ()
    if isinstance(mechanism, InteractingMechanism) and mechanism.stretches[mechanism.is_hinge].any():
        moments, axial = without_noise(mechanism.forces, [found.stage.noise * structure.extent, found.stage.noise]).T
        values[:, 2] = np.where(mechanism.is_hinge, moments, values[:, 2])
        values, more = np.column_stack([values, axial, mechanism.stretches]), ("N", "stretch")
        note = f"A hinge's work is M x rotation + N x stretch. {note}"
    fields: dict[str, Any] = {
        "rows": named(*labels),
        "columns": named("member", "x", "force", what, "work", *more),
        "role": "virtual work",
        "note": note,
    }
    table = (
        call.store(call.keys["WORK"], values, "the mechanism's work", **fields)
        if call.keys["WORK"]
        else Matrix(values, "the mechanism's work", **fields)
    )
    if len(values) <= MOST_SHOWN:
        shown = presented(call.keys["WORK"] or "", table, 5)
        limit = with_unit("moment", call.units, MOMENT) if what == "rotation" else "force"
        columns = [limit, *shown.columns[3:]]
        call.table(shown._replace(title="The mechanism", columns=columns, cells=[row[2:] for row in shown.cells]))
    else:
        call.say(f"The mechanism yields in {len(values):,} places; WORK= lists them. {note}")
    if abs(upper / found.factor - 1) > WARN_ERROR:
        call.warn(f"The two bounds, {figure(found.factor)} and {figure(upper)}, do not meet, so precision was lost.")


def _locked_in(call: Call) -> Solution | None:
    """Return the dead load's own solution, if it is a sum of stages, which no one solution gives."""
    name = call.keys["DEAD"]
    found = current.solution_of(call.database.get(name)) if name and not solutions.is_case_name(call, name) else None
    return found if found and len(found.stages) > 1 else None


def _steps(call: Call, plastic: PlasticProblem, found: Collapse) -> None:
    from statics.mechanics.methods.hinge_by_hinge import control_point, hinge_by_hinge

    structure, name = plastic.structure, call.keys["STEPS"]
    events = hinge_by_hinge(current.true_system(call), plastic, found, _locked_in(call))
    (member,), (x,), _ = control_point(plastic, found)
    labels = [
        ("collapse" if each.factor else "start")
        if each.member < 0
        else place_of(structure, each.member, each.x, each.is_hinge) + (" unloads" if each.unloads else "")
        for each in events
    ]
    values = np.array(
        [[each.deflection, each.factor, each.member + 1 or np.nan, each.x, each.force] for each in events]
    )
    # A tie's limit of next to nothing is reached at next to no load.
    noises = [*np.abs(values[:, :2]).max(axis=0) * 100 * SLACK, 0, 0, found.stage.noise]
    values[np.abs(values) < noises] = 0
    point = place_of(structure, int(member), float(x), True).replace(
        f"member {structure.member_name(member)} at node", "node"
    )
    note = f"The deflection{f' (in{unit_text(call.units, LENGTH)})' if call.units else ''} is that of {point}, " + (
        "along the load there, since mechanisms tie." if found.is_tied else "in the way that the mechanism moves it."
    )
    table = call.store(
        name,
        values + 0.0,
        "the way to collapse",
        rows=named(*labels),
        columns=named("deflection", "load factor", "member", "x", "force"),
        role="hand",
        note=note,
    )
    if len(events) <= MOST_SHOWN:
        shown = presented(name, table, 5)
        call.table(
            shown._replace(columns=[*shown.columns[:2], "force"], cells=[[*row[:2], row[4]] for row in shown.cells])
        )
    call.say(
        f"{name} holds {counted(len(events) - 1, 'event')}. PLTXY {name} Y=2 draws the load against the deflection."
    )
