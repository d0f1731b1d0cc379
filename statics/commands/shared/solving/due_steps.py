"""Running the textbook's commands that are due, so that a command works on the model as it stands.

ANALYSE runs them all. Any other command that needs a step has it run first, unless it is one of the textbook's own:
those do just what they are told.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from statics.analysis.current import Analysis, Made, analysis_in
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.shared.editing import journal, section_assignment
from statics.database.redo import lines_for
from statics.errors import StaticsError, listed, plural, runs
from statics.mechanics.numerics.arrays import Ints
from statics.mechanics.solving.stability import UnstableError, best_support
from statics.mechanics.structure.structure import Structure
from statics.model import steps
from statics.model.families import property_keys
from statics.model.model import Model, family_in
from statics.model.tables import EQUILIBRIUM, LOADS, MEMBERS


def may_solve(call: Call) -> bool:
    """Tell whether a command is to have the steps that it needs run for it."""
    is_told = call.command.family and not call.keys.get("CASE")
    return call.database.model.is_declared and not is_told and family_in(call.database) is not None


def _is_first_time(call: Call, step: str) -> bool:
    is_first = step not in call.steps_due
    call.steps_due.add(step)
    return is_first


def renew_tables(call: Call) -> None:
    """Bring the model's tables up to date with their variables. That may change which tables there are."""
    database = call.database
    tables = list(map(database.get, Model(database).every_table()))
    typed = database.change(*(table for table in tables if table not in journal.covered(database)))
    if typed and typed.can_be_redone:
        nested.run(call, lines_for(database.matrices, typed))
    # Variables that follow other variables come first.
    if change := database.change(*journal.variables(database)):
        nested.run(call, [line for matrix in change.stale for line in matrix.lines])
    if journal.is_due(database):
        journal.rebuild(call)
    model = Model(database)
    if change := database.change(*map(database.get, model.every_table())):
        raise StaticsError(
            f"{change.changed} has changed since the structure was given, and its lines cannot be run again.",
            f"Begin with NEW and give them afresh, or put {change.changed} back as it was.",
        )
    section_assignment.refit_haunches(model)


def _current(call: Call) -> Analysis:
    steps_made = analysis_in(call.database)
    assert steps_made
    return steps_made


def _bring(call: Call, made: Made | None, line: str) -> None:
    """Run a step, unless what it made is up to date. Its edits are made again too."""
    database = call.database
    change = database.change(made.matrix) if made else None
    is_own = made and made.matrix.lines[:1] == (line,)
    # What a student has typed by hand stands for as long as it is not out of date.
    if made and not change and not call.keys.get("DETAIL") and (is_own or not database.model.is_modelled):
        return
    if made and change:
        note_renewal(call, made.name, change.changed)
    nested.run_steps(call, list(made.matrix.lines) if made and is_own else [line])
    call.steps_run.add(line)


def note_renewal(call: Call, name: str, cause: str) -> None:
    """A student who is typing the steps by hand does not expect them to be run."""
    if not (call.database.model.is_modelled or call.steps_run):
        call.warn(
            f"{name} is out of date: {cause} has changed since it was made. {call.command.name} works on the model as "
            "it stands, so the steps that are due are run again. UNDO takes them back, and OF= names an earlier result."
        )


def set_up(call: Call) -> None:
    """Bring the equilibrium matrix up to date."""
    if not _is_first_time(call, EQUILIBRIUM):
        return
    renew_tables(call)
    model, steps_made = Model(call.database), analysis_in(call.database)
    _require_whole(model)
    try:
        _bring(
            call,
            steps_made.equilibrium if steps_made and steps_made.commands is model.commands else None,
            steps.line_of(model, EQUILIBRIUM),
        )
    except UnstableError as error:
        node, direction = best_support(error.structure, error.modes[:, 0])
        held = {direction, *error.structure.supports[error.structure.supports[:, 0] == node, 1].tolist()}
        family = error.structure.family
        words = " ".join(family.dofs[each].upper() for each in sorted(held))
        if len(held) > 1 and sorted(held) == np.flatnonzero(~family.turns).tolist():
            words = "PIN"
        error.advice = error.advice.replace(
            f'the row "{node + 1} {direction + 1}"', f"with SUPPORT {error.structure.node_name(node)} {words}"
        )
        if line := _as_cable(error.structure):
            error.cause += " It is a chain of bars, like a cable, which takes the shape that its loads give it."
            error.advice = f"For a cable, write {line}, and then FORCE FY= AT= for each load. For a truss, add members."
        raise


def _as_cable(structure: Structure) -> str:
    """Return the line of NEW CABLE for a chain that hangs between its only two supports, or nothing for any other."""
    order, is_pinned = (
        np.argsort(structure.points[:, 0]),
        structure.kind == "truss" or structure.hinges.sum() >= structure.members - 1,
    )
    links = np.sort(np.argsort(order)[structure.ends])
    is_chain = structure.members == structure.nodes - 1 > 1 and (links[:, 1] - links[:, 0] == 1).all()
    if not (
        is_chain and is_pinned and structure.family.axes == "XY" and {*structure.supports[:, 0]} == {*order[[0, -1]]}
    ):
        return ""
    x, y = (structure.points[order] - structure.points[order[0]]).T[:2]
    lowest = int(np.argmax(y[-1] * x / x[-1] - y))
    level = f" LEVEL={y[-1]:g}" if y[-1] else ""
    return (
        f"NEW CABLE SPAN={x[-1]:g}{level} DIP={-y[lowest] + 0.0:g} AT={x[lowest]:g}" if 0 < lowest < len(x) - 1 else ""
    )


def _require_whole(model: Model) -> None:
    for noun, numbers, form in (
        ("node", model.nodes, " ".join(model.family.axes.lower())),
        ("member", model.members, "i j"),
    ):
        if not len(numbers):
            raise StaticsError(
                f"The {model.commands.noun} has no {noun}s yet.", f"Add them with {noun.upper()} 1 {form}."
            )
        last = len(model.rows("A")) if noun == "node" else numbers[-1]
        if last != len(numbers) and len(gaps := np.setdiff1d(np.arange(1, last + 1), numbers)):
            raise StaticsError(
                f"There is a gap in the numbering: {noun}{plural(len(gaps))} {runs(gaps)} "
                f"{'are' if len(gaps) > 1 else 'is'} missing, though {noun} {last} is there.",
                f"Add it with {noun.upper()} {gaps[0]} {form}, or close the gap with REMOVE {noun.upper()} "
                f"{_as_list(gaps)}.",
            )
    if not model.is_supported:
        raise StaticsError(
            f"The {model.commands.noun} has no supports, so it is unstable.",
            f"Add them, as in SUPPORT {model.name('node', 1)} PIN.",
        )


def _as_list(numbers: Ints) -> str:
    """Return rising numbers as they are typed: 2,5:9."""
    groups = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)[:20]
    return ",".join(f"{each[0]}:{each[-1]}" if len(each) > 1 else str(each[0]) for each in groups)


def load(call: Call) -> bool:
    """Bring LO up to date with the loads of a model that has one load case. Tell whether there are any."""
    set_up(call)
    model, made = Model(call.database), _current(call).loads
    if model.record.cases[0].has_loads:
        if _is_first_time(call, LOADS):
            _bring(call, made, steps.line_of(model, LOADS))
        return True
    # LO may have been typed as plain numbers.
    return bool(made and not (made.matrix.link and (model.record.is_modelled or call.database.change(made.matrix))))


def way_to_loads(call: Call) -> str:
    """Return the advice for a model that has no loads."""
    if left_out := steps.modelled_tables(call.database, LOADS):
        line = steps.line_of(Model(call.database), LOADS, left_out)
        return f"The last load command left out {listed(left_out.values())}. To use those loads, run {line}."
    return "FORCE adds them."


def stiffen(call: Call, needs: list[str] | None = None, assembles: bool = False) -> None:
    """Bring the member stiffness up to date if there is any, or if it is needed, and with it any [b].

    `needs` names what needs the stiffness, even in a determinate structure. With `assembles`, an indeterminate one
    gets its [K] and [b].
    """
    set_up(call)
    database, steps_made = call.database, _current(call)
    model, degree = Model(database), steps_made.statics.degree
    is_typed = steps_made.members and not (
        model.record.is_modelled and steps_made.members.name in steps.results_of(model, MEMBERS)
    )
    if not (model.has_stiffness or is_typed):
        if needs is None or not (needs or degree):
            _drop_stiffness(call, steps_made)
            return
        _assume_uniform(call, model, needs, degree)
    elif not (model.record.is_modelled or steps_made.members or needs or (degree and needs is not None) or assembles):
        return
    if _is_first_time(call, MEMBERS):
        _bring(call, steps_made.members, steps.line_of(model, MEMBERS))
    steps_made = _current(call)
    assert steps_made.members
    is_from_these = steps_made.assembled and steps_made.members.name in dict(steps_made.assembled.matrix.sources)
    if steps_made.assembled and is_from_these:
        _bring(call, steps_made.assembled, steps_made.assembled.matrix.origin)
    elif degree and assembles:
        _bring(
            call, None, f"{model.commands.stiffness} {database.own('EQ')} {steps_made.members.name} {database.own('K')}"
        )


def _drop_stiffness(call: Call, steps_made: Analysis) -> None:
    """The model has no properties now, so those that were once given or assumed no longer count."""
    if steps_made.members:
        call.database.hold(stiffness="")
        call.database.drop(call.database.own("KA"))
        call.steps_run.add("")
        for name, matrix in call.database.matrices.items():
            if matrix.sources and dict(matrix.sources).keys() & {steps_made.members.name, call.database.own("KA")}:
                call.database.put(name, replace(matrix, sources=(*matrix.sources, ("a section", "")), lines=()))


def _assume_uniform(call: Call, model: Model, needs: list[str], degree: int) -> None:
    """A beam or an arch with no properties is taken as uniform. Any other structure is refused."""
    commands, needs = model.commands, needs + (["a prestress"] if "PRE" in model.names else [])
    # For tension-only members and supports the ratios are enough, as the next refusal says.
    if needs and commands.noun != "beam" and not (degree and set(needs) <= {"TENSION=", "COMPRESSION=", "LIFT="}):
        raise StaticsError(
            f"With {listed(needs)}, the {commands.noun} cannot be solved without its members' stiffness.",
            f"Give PROPERTY {property_keys(model.family)}.",
        )
    if commands.noun != "beam" and len(model.rows("ARC")) < len(model.members):
        names = [name.upper() for name in model.family.properties]
        least = " ".join(f"{name}=1" for name in names if name not in ("G", "E", "AREA" if model.family.bends else ""))
        raise StaticsError(
            f"The {commands.noun} is indeterminate to degree {degree}, so its forces depend on its members' stiffness.",
            f"Give PROPERTY {' '.join(f'{name}=' for name in names)}. If all members are alike and you want only the "
            f"forces, PROPERTY {least} will do.",
            remedy=f"PROPERTY {least}",
        )
    if not len(model.rows("IN")):
        model.write(None, "IN", np.full((1, len(model.family.properties)), np.nan))
