"""The model's named load cases and combinations: their loads, their solutions and their envelopes.

Where superposition holds, one factorisation serves all the cases, and a combination is their factored sum. Where it
does not, each is solved by itself under its factored loads.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from statics import limits, progress
from statics.analysis import compatibility
from statics.analysis.current import is_case_current
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.shared.reading.loads import read_loading
from statics.commands.shared.solving import current, due_steps, forces, solve_options
from statics.database.record import LoadCase
from statics.errors import StaticsError, counted
from statics.language.signature import MANY, Key
from statics.language.values import evaluate
from statics.mechanics.results import free_bodies
from statics.mechanics.results.envelope import Envelope, Pattern
from statics.mechanics.results.solution import Solution, analyse_all
from statics.mechanics.solving.response import note_error_estimate
from statics.mechanics.solving.system import System
from statics.mechanics.structure.loading import Loading
from statics.model import cases, state, steps
from statics.model.model import Model

CASE = Key("text", "the load case or combination (default: the current one)")
CASES = Key("text", "the load cases and combinations", takes=(1, MANY))


def named(call: Call) -> str:
    """Return the case that a command works on: that of CASE=, or else the current one of a model that has several."""
    record = call.database.model
    if (name := call.keys.get("CASE")) and call.keys.get("OF"):
        raise call.command.signature.refusal("CASE= and OF= both say which load case to use, so give only one of them.")
    if name and "," in name:
        raise StaticsError(
            f"{call.command.name} takes one load case at a time.", f"ENVELOPE X CASE={name} takes several."
        )
    if name:
        return cases.require(record, name)
    return record.current_case if record.has_named_cases and due_steps.may_solve(call) else ""


def announce(call: Call, name: str) -> None:
    """Note that all that a command makes is of this case, whichever is current when its line is run again."""
    call.case = cases.title(call.database.model, name)
    if not call.keys.get("CASE"):
        call.text += f" CASE={name}"


def loading(call: Call, name: str) -> Loading:
    """Return the loads of a case, or the factored loads of a combination."""
    system = current.statics(call)
    call.follow(state.of_loads(call.database, name))
    parts = [
        _case_loading(call, system, case).scaled(factor) for factor, case in cases.terms_of(call.database.model, name)
    ]
    return reduce(Loading.plus, parts)


def _case_loading(call: Call, system: System, case: LoadCase) -> Loading:
    try:
        return read_loading(call, system.structure, case.tables, bool(case.self_weight))[0]
    except StaticsError as error:
        if call.database.model.has_named_cases:
            error.cause = f"In case {case.name}: {error.cause}"
        raise


def factor_in_force(call: Call) -> float:
    """Return FACTOR=, which multiplies every case."""
    options = call.database.model.options
    if "CASES" in options or "," in options.get("FACTOR", ""):
        raise StaticsError(
            "CASES= is in force, which adds up earlier results in place of the model's load cases.",
            "ANALYSE PLAIN=1 drops it. COMBO adds up load cases, as in COMBO U 1.2D+1.6L.",
        )
    return evaluate(options.get("FACTOR", "1"), call)


def is_linear(call: Call) -> bool:
    return not solve_options.nonlinear_keys(call, steps.force_keys(Model(call.database)))


def solutions(call: Call, names: Sequence[str]) -> list[Solution]:
    """Return the solutions of some cases and combinations, for the model as it stands."""
    database, known = call.database, call.workspace.solved
    due_steps.set_up(call)
    due_steps.stiffen(call, solve_options.nonlinear_keys(call, steps.force_keys(Model(database))), assembles=True)
    system, record = current.system(call), database.model
    states = {name: state.of_solution(database, name) for name in names}
    for each in states.values():
        call.follow(each)
    call.basis |= dict.fromkeys(state.of_structure(database))
    if record.has_named_cases:
        call.basis |= dict.fromkeys(each for name in names for each in state.of_loads(database, name))
    missing = [name for name in states if not known.find(system, name, states[name])]
    if missing and is_linear(call):
        parts = _solve_cases(call, system, [case for name in missing for _, case in cases.terms_of(record, name)])
        for name in (name for name in missing if record.combination(name)):
            terms = (parts[case.name].scaled(factor) for factor, case in cases.terms_of(record, name))
            known.keep(system, name, states[name], _titled(call, reduce(Solution.plus, terms), name))
    else:
        for name in missing:
            known.keep(system, name, states[name], _solve_alone(call, system, name))
    return [solution for name in names if (solution := known.find(system, name, states[name]))]


def _titled(call: Call, solution: Solution, name: str) -> Solution:
    title, factor = cases.title(call.database.model, name), factor_in_force(call)
    return replace(solution, title=f"{title}, times {factor:g}" if title and factor != 1 else title)


def _solve_cases(call: Call, system: System, wanted: list[LoadCase]) -> dict[str, Solution]:
    """Return the linear solutions of these load cases, solving together those that are not known yet."""
    known, states = call.workspace.solved, {case: state.of_solution(call.database, case.name) for case in set(wanted)}
    missing = [case for case in dict.fromkeys(wanted) if not known.find(system, case.name, states[case])]
    factor = factor_in_force(call)
    loadings = [_case_loading(call, system, case) for case in missing]
    loadings = loadings if factor == 1 else [each.scaled(factor) for each in loadings]
    for case, solution in zip(missing, _linear(call, system, loadings)):
        solution = _titled(call, solution, case.name)
        note_error_estimate(free_bodies.imbalance(solution))
        forces.check(call, solution)
        known.keep(system, case.name, states[case], solution)
    return {case.name: found for case in states if (found := known.find(system, case.name, states[case]))}


def _linear(call: Call, system: System, loadings: list[Loading]) -> list[Solution]:
    for each in loadings:
        current.require_real(system, each)
    if system.structure.prestress is None:
        found, error = analyse_all(system, loadings)
    else:
        from statics.mechanics.results.nonlinear import solve_linear

        system = current.true_system(call)
        solved = [solve_linear(system, each) for each in loadings]
        found, error = [solution for solution, _ in solved], max((own for _, own in solved), default=0.0)
    note_error_estimate(error)
    return found


def _solve_alone(call: Call, system: System, name: str) -> Solution:
    model = Model(call.database)
    keys = {key: text for key, text in steps.force_keys(model).items() if key != "CURVE"}
    title = cases.title(model.record, name) or "the loads"
    progress.tell(title)
    own = nested.as_call(call, steps.force_line(model, keys))
    own.names = []
    try:
        solution, error, remarks = forces.solve(own, system, loading(call, name).scaled(factor_in_force(call)))
    except StaticsError as fault:
        fault.cause = f"Under {title}: {fault.cause}"
        raise
    solution = _titled(call, solution, name)
    note_error_estimate(max(error, free_bodies.imbalance(solution)))
    call.say(
        " ".join(
            [f"{title[0].upper()}{title[1:]} is solved by itself, with {solution.total.nonlinear_keys}.", *remarks]
        )
    )
    call.output += own.output
    forces.check(call, solution)
    return solution


def envelope(call: Call, names: Sequence[str], quantity: str) -> Envelope:
    """Return the envelope of some cases and combinations, each under its worst pattern."""
    found, record = solutions(call, names), call.database.model
    patterns = []
    for name, solution in zip(names, found):
        terms = [(factor, case) for factor, case in cases.terms_of(record, name) if case.is_pattern and factor]
        if terms:
            compatibility.check("PATTERN=1", compatibility.of_solution(solution))
        patterns.append(tuple((factor, each) for factor, case in terms if (each := _pattern(call, case)).parts))
    return Envelope(quantity, tuple(found), tuple(names), tuple(patterns) if any(patterns) else ())


def _pattern(call: Call, case: LoadCase) -> Pattern:
    (whole,), known = solutions(call, [case.name]), call.workspace.solved.patterns
    if whole not in known:
        loads = whole.total.loading
        members, nodes = loads.loaded_places()
        if (count := len(members) + len(nodes)) * loads.structure.members > limits.PATTERN_TERMS:
            raise StaticsError(
                f"Case {case.name} has {counted(count, 'load')} that may be on or off, and for "
                f"{counted(loads.structure.members, 'member')} the limit is "
                f"{limits.PATTERN_TERMS // loads.structure.members:,}.",
                "Put the loads near the members that matter in the patterned case, and the rest in another.",
            )
        none = np.zeros(0, dtype=int)
        parts = [loads.only_on(np.array([member]), none) for member in members]
        parts += [loads.only_on(none, np.array([node])) for node in nodes]
        known[whole] = Pattern(tuple(_linear(call, current.system(call), parts)))
    return known[whole]


def is_current(call: Call, name: str) -> bool:
    """Tell whether the usual results are those of a case, as it stands."""
    case, title = call.database.current.case, cases.title(call.database.model, name)
    if not case or case.command != "RECALL":
        return False
    title_without_factor = case.case.partition(", times ")[0]
    return title_without_factor == title and is_case_current(call.database)
