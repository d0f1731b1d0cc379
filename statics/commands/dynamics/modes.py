"""MODES."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from statics import limits
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.commands.framework.samples import MAST
from statics.commands.shared.reading.masses import MASS_KEYS, gravity, masses_of
from statics.commands.shared.solving import current, due_steps, load_cases, solutions
from statics.database import contents
from statics.database.labels import MODES, along, named
from statics.display import readings
from statics.display.console import Listener
from statics.display.table_units import unit_text
from statics.display.tables import figure, of_matrix, without_noise
from statics.errors import StaticsError, counted
from statics.language.signature import Key
from statics.language.units import FORCE
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.solving.response import note_error_estimate
from statics.mechanics.solving.stability import UnstableError, best_support
from statics.mechanics.solving.system import System
from statics.model import state
from statics.model.model import Model

if TYPE_CHECKING:
    from statics.mechanics.results.masses import Masses
    from statics.mechanics.results.vibration import VibrationModes
    from statics.mechanics.structure.axial_forces import AxialForces

# A structure with no supports may move freely in no more ways than this.
MOST_RIGID = 30


@command(
    "MODES <W>",
    DYNAMICS,
    "Find the natural frequencies and mode shapes.",
    keys={
        "N": Key("whole", "how many (default: 3, or as many as there are)", least=1, most=limits.MODES),
        **MASS_KEYS,
        "LOADED": Key("flag", "1 counts the axial forces of the current case", default=False),
        "CASE": load_cases.CASE._replace(help="with LOADED=1, another of the model's cases"),
        "DETAIL": Key(
            "flag", "1 shows the working: [M], the shapes, the modal masses and orthogonality", default=False
        ),
        "MM": Key("matrix", "a name for the mass matrix [M], for EIGEN K L B=MM", usual="MM"),
    },
    details="Without these keys, it takes the weight of the members' sections, and the RHO= and MASS= that PROPERTY "
    "gave. W has a row for each mode: its circular frequency, frequency and period, and the share of the mass that "
    "it moves in each translation. A mass is a weight over gravity: with kN and m it is in tonnes. One member is "
    "enough, and a prestress counts. Sections have no rotary inertia, and the bars of a truss stay straight. With no "
    "supports, the rigid-body modes come first, at a frequency of 0.",
    terms={
        "MODES W finds the natural frequencies and periods, and PLTMOD W draws "
        "the mode shapes.": "natural frequency, mode shape, natural period, modal analysis, free vibration, flexural "
        "vibration, "
        "fundamental frequency, fundamental period, frequency, period, eigenfrequency, eigenmode, eigenperiod, "
        "fundamental mode, orthogonality of modes, undamped vibration, harmonic motion, normal mode, "
        "circular frequency, angular frequency, vibration mode, MDOF, "
        "multi degree of freedom, free-free, hertz, time period",
        "MODES W gives the share of the mass that each mode moves.": "effective modal mass, mass participation, "
        "modal mass",
        "MODES W MM=MM keeps the mass matrix.": "mass matrix, lumped mass matrix, consistent mass matrix",
    },
    example=f"{MAST}\nPLTMOD W N=2",
)
def modes(call: Call) -> None:
    from statics.mechanics.results import vibration
    from statics.mechanics.results.dynamics import unsupported

    name, count, loaded, free = call.names[0], call.keys["N"], None, None
    if call.keys["CASE"] and not call.keys["LOADED"]:
        raise call.command.signature.refusal("CASE= goes with LOADED=1. WEIGHTS= takes a case's loads as masses.")
    if due_steps.may_solve(call) and not Model(call.database).is_supported:
        system, masses = _held_for_now(call)
        free = unsupported.let_go(system)
        found = unsupported.free_modes(system, masses, count or len(system.structure.supports) + 3)
    else:
        current.require_suited(call, dealt_with=("ORDER=2", "ORDER=3") if call.keys["LOADED"] else ())
        system = current.true_system(call)
        masses, loaded = masses_of(call, system.structure), _axial_forces(call, system)
        found = vibration.vibration_modes(system, masses, count or 3, loaded)
    _require_enough(system, found, count)
    note_error_estimate(found.error)
    structure, family = system.structure, system.structure.family
    result, modal_masses = vibration.modes_of(system, found, masses, loaded, free)
    if free:
        result = replace(result, shapes=tuple(map(unsupported.without_supports, result.shapes)))
    assert result.shares is not None
    periods = 2 * np.pi / np.where(result.values > 0, result.values, np.nan)
    values = np.column_stack([result.values, result.values / (2 * np.pi), periods, without_noise(result.shares, HAIR)])
    columns = named("rad/s", "Hz", "period", *(f"share {each[1].upper()}" for each in family.dofs if each[0] == "F"))
    table = call.store(name, values, "modes of vibration", rows=MODES, columns=columns, role="vibration", link=result)
    if call.keys["DETAIL"]:
        from statics.display.modal_working import working

        for each in working(result, modal_masses, vibration.mass_matrix(found), masses):
            call.table(each)
    call.table(of_matrix(name, table, np.arange(min(len(values), 20))))
    total = masses.nodes[:, ~family.turns].max(axis=1).sum() + masses.by_member(structure).sum()
    weight = f", which weighs {figure(total * gravity(call))}{unit_text(call.units, FORCE)}" if call.units else ""
    further = "" if free else ", and SPECTR gives the response to an earthquake"
    call.say(
        f"The whole mass is {readings.MASS.amount(total, call.units)}{weight}. PLTMOD {name} draws a mode{further}."
    )
    if free:
        call.say(
            f"With no supports it has {counted(len(structure.supports), 'mode')} in which nothing is strained, at a "
            "frequency of 0."
        )
    if call.keys["MM"]:
        content = contents.stored(vibration.mass_matrix(found).operand(structure.is_small))
        call.store(
            call.keys["MM"],
            content,
            "mass matrix [M]",
            rows=along("equations", structure),
            columns=along("displacements", structure),
            noise=(),
        )


def _require_enough(system: System, found: VibrationModes, count: int | None) -> None:
    if not len(found.squares):
        is_stiffened = system.is_axially_rigid
        raise StaticsError(
            f"No mass can move: it is all held by the supports{' or axially rigid members' if is_stiffened else ''}.",
            "Put mass on free nodes, or along members with RHO=."
            + (" Or give the members an area." if is_stiffened else ""),
        )
    if count and len(found.squares) < count:
        raise StaticsError(
            f"There {'is' if len(found.squares) == 1 else 'are'} only {counted(len(found.squares), 'mode')}, not "
            f"{count}: one for each way in which the masses can move.",
            f"Use N={len(found.squares)}, or give the members mass with RHO=.",
        )


def _axial_forces(call: Call, system: System) -> AxialForces | None:
    """Return the first-order axial forces that LOADED=1 asks for."""
    from statics.mechanics.results import nonlinear

    if not call.keys["LOADED"]:
        return None
    if "N" not in system.structure.family.forces:
        raise StaticsError(
            f"The members of a {system.structure.family.noun} carry no axial force, so its loads do not change its "
            "frequencies.",
            "Leave out LOADED=1, or use a frame. WEIGHTS= takes a case's loads as masses.",
        )
    loading = solutions.factored_loading(call)
    call.say(f"The axial forces of {solutions.loads_named(call)} are counted.")
    return nonlinear.axial_of(nonlinear.solve_linear(system, loading)[0].total)


def _held_for_now(call: Call) -> tuple[System, Masses]:
    """Return a structure that has no supports with just enough to hold it, and its masses. The model is not changed."""
    if call.keys["LOADED"]:
        raise StaticsError("With no supports, the structure has no axial forces to count.", "Leave out LOADED=1.")
    database, before, listener = call.database, call.database.state(), Listener()
    model = Model(database)
    if not len(model.members):
        due_steps.set_up(call)
    node = model.name("node", int(model.nodes[0]))
    held = {node: ["FY"]}
    try:
        for _ in range(MOST_RIGID):
            nested.run(call, [f"SUPPORT {node} {' '.join(held[node])}"], listener)
            with call.workspace.trial(listener):
                own = nested.as_call(call, call.origin)
                try:
                    current.require_suited(own)
                    system = current.true_system(own)
                except UnstableError as error:
                    place, direction = best_support(error.structure, error.modes[:, 0])
                    node = error.structure.node_name(place)
                    held.setdefault(node, []).append(model.family.dofs[direction].upper())
                    continue
                own.output.clear()
                masses = masses_of(own, system.structure)
            call.output += own.output
            break
        else:
            raise StaticsError(
                f"With no supports, the structure can move freely in more than {MOST_RIGID} ways.",
                "Add members or supports.",
            )
    finally:
        database.restore(before)
    # The table of supports is not there yet. When it is, these modes are out of date.
    call.follow(((model.names["C"], "no supports"), *state.of_structure(database)))
    call.follow(state.stamped(database, [*own.sources, *database.model.tables.values()]))
    return system, masses
