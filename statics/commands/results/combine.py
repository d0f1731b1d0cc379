"""Load cases: COMBINE, STAGES, ENVELOPE and RECALL."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from statics.analysis.current import make_current
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import RESULTS, STUDIES
from statics.commands.framework.registry import command
from statics.commands.shared.solving import current, envelopes, instants, load_cases, solutions
from statics.commands.shared.solving.results import MEANINGS, store_all, store_loads, store_result
from statics.database.matrix import Matrix
from statics.database.record import CASE_NAMES
from statics.database.store import DISPLACEMENT_NAMES
from statics.display.member_peaks import peak_note
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed, shortened
from statics.language.signature import MANY, Key
from statics.language.units import TIME
from statics.mechanics.methods.envelope_combinations import EnvelopeCombination, Part, cases_in, tabulated
from statics.mechanics.methods.trains import MovingLoad
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.results.envelope import Envelope, as_envelope
from statics.mechanics.results.solution import Solution
from statics.mechanics.results.staged_construction import abandoned, carried_over
from statics.mechanics.solving.system import System
from statics.model import cases, state
from statics.model.families import SOLVED_BEAM, commands_for
from statics.model.model import Model

MOST_SHOWN = 20
TWO_CASES = f"{SOLVED_BEAM}\nLOADR F R=1 C=2\n-5 -5\nBEAMLD B E F C=0\nBEMFRC M2 V2 S2"


def _cases(call: Call, of_one_structure: bool = True) -> tuple[list[Solution], str]:
    """Return the solutions that the names after the first belong to, and the kind of result that those are."""
    names = call.names[1:]
    solved = [current.named_solution(call, name) for name in names]
    roles = [call.database.get(name).role for name in names]
    for name, role, solution in zip(names, roles, solved):
        if role != roles[0]:
            kinds = [MEANINGS[each].partition(",")[0] for each in (roles[0], role)]
            raise StaticsError(
                f"{names[0]} holds {kinds[0]}, but {name} holds {kinds[1]}.", "Name one kind of result from each case."
            )
        if of_one_structure and not solution.structure.same_as(solved[0].structure):
            raise StaticsError(
                f"{names[0]} and {name} are results of different structures.",
                "To add the stages of construction, use STAGES.",
            )
    return solved, roles[0]


def _leave_behind(call: Call, name: str, old: Matrix) -> None:
    """A sum has taken the name of one result of a case, so the others no longer go with it."""
    matrices = call.database.matrices
    others = {other: m for other, m in matrices.items() if m.link is old.link and m.origin == old.origin}
    names = {matrix.role: other for other, matrix in others.items()} | {old.role: name}
    if any(other in call.sources for other in others):
        return
    recall = " ".join(["RECALL", name, *(names.get(role, role) for role in commands_for(old.link.structure).results)])
    for other, matrix in others.items():
        call.database.put(other, replace(matrix, sources=((name, old.stamp),), lines=(recall,), loads=None))
        call.edited.add(other)


def _store_sum(call: Call, solved: list[Solution], role: str, formula: str) -> None:
    total, name = reduce(Solution.plus, solved), call.names[0]
    old = call.database.matrices.get(name)
    store_result(call, name, total, role, f": {formula}")
    if old and isinstance(old.link, Solution):
        _leave_behind(call, name, old)
    make_current(call.database, call.database.get(name))
    call.say(f"{name} = {formula}. It is now the current case; RECALL {name} gives its other results.")


@command(
    "COMBINE X Y...",
    RESULTS,
    "Add load cases or envelopes, each times a factor.",
    keys={"F": Key("number", "a factor for each case or envelope (default: 1)", takes=(1, MANY))},
    details="Name the same kind of result from each case. X is that kind too, and carries the whole combined case, "
    "so it plots with the right curves. ADD, SUB and SCALE keep a result's case in the same way. If any is an "
    "envelope, from ENVELOPE or from TRAIN, then X is an envelope: each is taken at its worst for each section, and a "
    "negative factor swaps its greatest and least. With a train's, X has rows of distance, greatest and least.",
    terms={"": "superposition, principle of superposition, superpose, add results, linear combination"},
    example=f"{TWO_CASES}\nCOMBINE MU M M2 F=1.6,1.2\nPLTBEM A B MU\nENVELOPE ME M M2\nCOMBINE MT M2 ME F=1.2,1.6",
)
def combine(call: Call) -> None:
    names = call.names[1:]
    _refuse_case_names(
        call,
        "COMBO U 1.2D+1.6L adds up the model's load cases. To add one to a train's envelope, first give it a matrix, "
        "as with ENVELOPE MD CASE=D.",
    )
    parts, role = envelopes.parts_of(call, names) if _has_envelope(call) else _cases(call)
    envelopes.require_linear(parts)
    _tell_of_overwriting(call)
    factors = call.keys["F"] or (1.0,) * len(parts)
    if len(factors) != len(parts):
        raise StaticsError(
            f"F= has {counted(len(factors), 'factor')} for {counted(len(parts), 'case')}.", "Give one for each."
        )
    _check_one_stiffness(call, [_typical(part) for part in parts])
    formula = " + ".join(f"{factor:g} {name}".removeprefix("1 ") for factor, name in zip(factors, names))
    formula, solved = formula.replace("+ -", "- "), [part for part in parts if isinstance(part, Solution)]
    if len(solved) == len(parts):
        _store_sum(call, [solution.scaled(factor) for solution, factor in zip(solved, factors)], role, formula)
    elif _has_train(parts):
        _store_envelope_combination(call, parts, np.array(factors, dtype=float), formula)
    else:
        each = [part.scaled(factor) for part, factor in zip(_as_envelopes(parts, role), factors)]
        _store_envelope(call, envelopes.sum_of(each), formula)


def _as_envelopes(parts: Sequence[Part], role: str) -> list[Envelope]:
    return [as_envelope(part, role) for part in parts if isinstance(part, Solution | Envelope)]


def _refuse_case_names(call: Call, advice: str) -> None:
    if own := [name for name in call.names[1:] if solutions.is_case_name(call, name) and not call.database.find(name)]:
        raise StaticsError(f"{own[0]} is one of the model's load cases, and not a matrix.", advice)


def _tell_of_overwriting(call: Call) -> None:
    """The first name is the result's, and is easily taken for that of one more case."""
    name, *others = call.names
    old = call.database.matrices.get(name)
    if others and not old and solutions.is_case_name(call, name):
        call.warn(f"{name} is the name of the result here, and the model's case {name} is no part of it.")
    if name in others or not (old and isinstance(old.link, Solution)) or old.command == call.command.name:
        return
    line = " ".join([call.command.name, "X", *call.names])
    call.warn(
        f"{name} held a load case, and now holds the result. If it was to be one of the cases, UNDO, and give {line}."
    )


def _has_envelope(call: Call) -> bool:
    return any(envelopes.is_envelope(call.database.get(name)) for name in call.names[1:])


def _has_train(parts: Sequence[Part]) -> bool:
    return any(isinstance(part, MovingLoad | EnvelopeCombination) for part in parts)


def _typical(part: Part) -> Solution:
    """Return a solution that has the sections and springs that a part was found with."""
    return (
        Solution((part.route.influence.shape,))
        if isinstance(part, MovingLoad | EnvelopeCombination)
        else next(cases_in(part))
    )


def _store_envelope_combination(call: Call, parts: Sequence[Part], factors: Floats | None, formula: str) -> None:
    """The sum follows the path of the first train, with the sections of the train that has most."""
    name, *names = call.names
    trains = [
        (each, part.route) for each, part in zip(names, parts) if isinstance(part, MovingLoad | EnvelopeCombination)
    ]
    steps = max(call.database.get(each).shape[0] // len(route.members) - 1 for each, route in trains)
    route = trains[0][1]
    values, combination = tabulated(EnvelopeCombination(route, tuple(parts), factors), steps)
    meaning = f"envelope of {route.influence.quantity}: {formula}"
    note = envelopes.store_along_path(call, name, values, meaning, combination)
    call.say(f"{name} = {formula}, at {len(values)} sections of the path of {trains[0][0]}. {note}")


def _store_envelope(call: Call, envelope: Envelope, formula: str) -> None:
    name, role, (values, fields) = call.names[0], envelope.quantity, envelopes.of_cases(envelope)
    matrix = call.store(name, values, f"envelope of {formula}", **fields)
    call.say(
        f"{name} holds the greatest and the least {MEANINGS[role].partition(',')[0]} of "
        + (f"{formula}, which makes " if call.command.name == "COMBINE" else "")
        + (
            listed(dict.fromkeys(envelope.names))
            if envelope.names and call.command.name != "COMBINE"
            else counted(len(envelope.solutions), "case")
        )
        + (", under the worst pattern at each place." if envelope.is_patterned else ".")
    )
    if shown := envelopes.governing(name, matrix, np.arange(min(matrix.shape[0], MOST_SHOWN)), 5, call.units):
        more = (f"PRINT {name} gives all {matrix.shape[0]:,} rows.",) if matrix.shape[0] > MOST_SHOWN else ()
        call.table(shown._replace(notes=more))
    elif note := peak_note(matrix, np.arange(matrix.shape[0])):
        call.say(f"{note} PEAKS PK OF={name} keeps every member's." if role == "M" else note)


def _check_one_stiffness(call: Call, solved: list[Solution]) -> None:
    """A case that was kept before the sections were corrected has the wrong forces for the structure as it is."""
    first = solved[0].stages[-1]
    for name, solution in zip(call.names[2:], solved[1:]):
        is_plain = len(solution.stages) == len(solved[0].stages) == 1
        if is_plain and not first.shares_alike(solution.stages[0]) and System(solution.structure).degree:
            call.warn(
                f"{call.names[1]} and {name} were solved with different sections or springs. Solve the older case "
                "again or, if the structure did change between them, use STAGES."
            )
            return


@command(
    "STAGES X Y...",
    STUDIES,
    "Add the results of the successive structures in a staged construction.",
    details="Name a result of each stage in order, each solved for only the loads added in that stage. Later stages "
    "may add nodes, members and supports, close hinges and change sections. Nodes and members are matched by "
    "position. To take a prop away, load the next stage with its reaction reversed. A node that is "
    "added starts in its drawn "
    "position, so its R0 counts from then on, and new members run straight to it.",
    terms={
        "": "staged construction, construction sequence, construction stages, erection, phased construction, "
        "propped construction, unpropped construction, shoring, balanced cantilever",
    },
    example="BEAMEX E=2 D=8,2\nBEAMEQ\nLOADR F R=1 C=2\n-5 -5\nBEAMLD B E F C=0\nBEMFRC M1\n"
    f"{SOLVED_BEAM}\nSTAGES MT M1 M\nPRINT MT",
)
def stages(call: Call) -> None:
    solved, role = _cases(call, of_one_structure=False)
    # Each stage but the last is meant to be of an earlier structure.
    call.outlived, call.basis = {}, dict.fromkeys(call.database.get(call.names[-1]).basis)
    final = solved[-1].structure
    _store_sum(call, [carried_over(solution, final) for solution in solved], role, " + ".join(call.names[1:]))
    for stage, node, member, direction, force in abandoned(solved)[:5]:
        name = call.names[1 + stage]
        if member < 0:
            call.warn(
                f"The support at node {final.node_name(node)} carried {final.family.dofs[direction]} = "
                f"{figure(force)}, and has gone in the stage of {name}. The sum still counts that force. To take the "
                f"support away, that stage's joint loads must include {final.family.dofs[direction]} = "
                f"{figure(-force)} at the node."
            )
        else:
            what, how = ("moment", "hinged") if final.family.turns[direction] else ("force", "released")
            call.warn(
                f"Member {final.member_name(member)} carried a {what} of {figure(force)} at node "
                f"{final.node_name(node)}, and is {how} there in the stage of {name}. The sum still counts that "
                f"{what}. To release it, load that stage with it reversed, on the member's end (P=) and on the node."
            )


@command(
    "ENVELOPE <X> Y?...",
    RESULTS,
    "Take the greatest and least of a result over several load cases.",
    keys={
        "CASE": load_cases.CASES._replace(
            help="the model's cases or combinations, in place of Y (default: all the combinations)"
        ),
        "Q": Key(
            "text",
            "with those, or with a time history, which result: M, V, N, T, S or R0 (default: M, or for a truss N)",
        ),
    },
    details="With the model's own cases, it says which governs where, and takes the worst pattern of any that has "
    "PATTERN=1. X has the greatest of each column, and then the least: these are end values. PRINT, PEAKS OF= and its "
    "picture give the envelope all along the members. It takes other envelopes too. With that of a train, X has rows "
    "of distance, greatest and least along the path.",
    terms={
        "ENVELOPE ME takes the greatest and least moments of the combinations, and Q=V the "
        "shears; then PLOT ME.": "moment envelope, shear envelope, bending moment envelope, worst case, "
        "governing case, governing combination, shear force envelope",
    },
    example=f"{TWO_CASES}\nENVELOPE ME M M2\nPRINT ME\nPLTBEM A B ME",
)
def envelope(call: Call) -> None:
    names = call.names[1:]
    if call.keys["CASE"] or not names:
        return _of_the_models_cases(call)
    if len(names) == 1 and instants.is_history(call, names[0]):
        role = _quantity(call, commands_for(call.database.get(names[0]).link.structure).results)
        _tell_of_overwriting(call)
        over_time = instants.envelope(call, names[0], role)
        return _store_envelope(call, over_time, f"the times of {names[0]}") if over_time else None
    _refuse_case_names(
        call, f"Write ENVELOPE X CASE={','.join(name for name in call.names if solutions.is_case_name(call, name))}."
    )
    if call.keys["Q"]:
        raise call.command.signature.refusal("Q= goes with CASE=. A matrix that is named tells which result it is.")
    parts, role = envelopes.parts_of(call, names) if _has_envelope(call) else _cases(call)
    _tell_of_overwriting(call)
    if _has_train(parts):
        _store_envelope_combination(call, parts, None, f"the worst of {listed(names)}")
    else:
        _store_envelope(call, Envelope.over(_as_envelopes(parts, role)), listed(names))


def _quantity(call: Call, results: Sequence[str]) -> str:
    role = (call.keys["Q"] or results[0]).upper()
    role = DISPLACEMENT_NAMES.get(role, role)
    if role not in (*results, "R0"):
        raise call.command.signature.refusal(
            f"Q= must be {listed([*results, 'R0'], last='or')} for this structure, not {shortened(role)}."
        )
    return role


def _of_the_models_cases(call: Call) -> None:
    record, refusal = call.database.model, call.command.signature.refusal
    if call.names[1:]:
        raise refusal("CASE= and the names after X both say which cases to take, so give only one of them.")
    if not (call.keys["CASE"] or record.has_named_cases):
        raise refusal(
            "ENVELOPE needs some load cases.", "Name their results after X, or give the model some with CASE. "
        )
    every = [each.name for each in record.combinations] or cases.names_in(record)
    names = list(dict.fromkeys(cases.require(record, name) for name in call.keys["CASE"] or every))
    role = _quantity(call, Model(call.database).commands.results)
    found = load_cases.envelope(call, names, role)
    if role == "R0":
        current.require_displacements(call, found.solutions[0])
    if not call.keys["CASE"]:
        call.follow(state.stamped(call.database, [CASE_NAMES]))
    _tell_of_overwriting(call)
    _store_envelope(call, found, listed(names))


@command(
    "RECALL X?...",
    RESULTS,
    "Make a load case the current one, and put its results in M, V, N, T, S and R0.",
    keys={
        "CASE": load_cases.CASE._replace(help="one of the model's load cases or combinations"),
        "TIME": Key(
            "number",
            "for a result of TIMEHIST, the instant (default: that of its first value's peak)",
            least=0,
            measures=TIME,
        ),
    },
    details="Give CASE=, or else first a result X of an earlier case. Any other names are those that the family's "
    "force command takes, with the same defaults.",
    terms={"": "current load case, switch load case, select a load case, active case"},
    example=f"{TWO_CASES}\nCOMBINE MU M M2 F=1.6,1.2\nRECALL MU MU VU SU\nPRINT SU R0",
)
def recall(call: Call) -> None:
    names, name = list(call.names), call.keys["CASE"]
    if not (name or names):
        raise call.command.signature.refusal("RECALL needs a load case: its name in CASE=, or one of its results.")
    if not name and solutions.is_case_name(call, names[0]):
        name = names.pop(0)
        call.text = " ".join(["RECALL", *names])
    is_instant = not name and instants.is_history(call, names[0])
    if call.keys["TIME"] is not None and not is_instant:
        raise call.command.signature.refusal("TIME= goes with a result of TIMEHIST, as in RECALL X TIME=0.4.")
    of_result = instants.instant if is_instant else current.named_solution
    solution = _recall_case(call, name) if name else of_result(call, names.pop(0))
    defaults = tuple(map(call.database.own, commands_for(solution.structure).results))
    if len(names) > len(defaults):
        raise call.command.signature.refusal(f"This case has only the results {' '.join(defaults)} to name.")
    call.case = solution.title if name or is_instant else call.database.get(call.names[0]).case
    stored = listed(store_all(call, [*names, *defaults[len(names) :]], solution))
    if is_instant:
        return call.say(
            f"The current case is {solution.title}, whose loads hold its inertia and damping forces: {stored}."
        )
    if not name:
        return call.say(f"The current case is {call.names[0]}'s: {stored}.")
    worst = " ENVELOPE takes the worst pattern." if cases.is_patterned(call.database.model, name.upper()) else ""
    call.say(f"The results are now those of {solution.title or 'the one load case'}: {stored}.{worst}")


def _recall_case(call: Call, text: str) -> Solution:
    """Return the solution of one of the model's cases, whose loads go into LO."""
    name = cases.require(call.database.model, text)
    (solution,) = load_cases.solutions(call, [name])
    load_cases.announce(call, name)
    if call.database.model.current_case != name:
        call.database.revise(current_case=name)
    factor = load_cases.factor_in_force(call)
    loading = solution.total.loading if factor == 1 else load_cases.loading(call, name)
    # The loads do not rest on the stiffness, as the results do.
    of_results, call.sources = call.sources, dict(state.of_loads(call.database, name))
    store_loads(call, current.statics(call), loading)
    call.sources |= of_results
    return solution
