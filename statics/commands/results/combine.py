"""Load cases: COMBINE, STAGES, ENVELOPE and RECALL."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce

import numpy as np

from statics.commands.core import current
from statics.commands.core.call import Call
from statics.commands.core.declaration import RESULTS, STUDIES
from statics.commands.core.families import SOLVED_BEAM, words_for
from statics.commands.core.registry import command
from statics.commands.core.results import MEANINGS, store_all, store_result, view
from statics.database.labels import named
from statics.database.matrix import Matrix
from statics.display.between import peak_note
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed
from statics.language.signature import MANY, Key
from statics.mechanics.results.solution import Envelope, Solution
from statics.mechanics.results.stages import abandoned, carried_over
from statics.mechanics.solving.system import System

TWO_CASES = f"{SOLVED_BEAM}\nLOADR F R=1 C=2\n-5 -5\nBEAMLD B E F C=0\nBEMFRC M2 V2 S2"


def _cases(call: Call, of_one_structure: bool = True) -> tuple[list[Solution], str]:
    """Return the solutions that the names after the first belong to, and the kind of result that those are."""
    names = call.names[1:]
    solutions = [current.named_solution(call, name) for name in names]
    roles = [call.database.get(name).role for name in names]
    for name, role, solution in zip(names, roles, solutions):
        if role != roles[0]:
            kinds = [MEANINGS[each].partition(",")[0] for each in (roles[0], role)]
            raise StaticsError(
                f"{names[0]} holds {kinds[0]}, but {name} holds {kinds[1]}.", "Name one kind of result from each case."
            )
        if of_one_structure and not solution.structure.same_as(solutions[0].structure):
            raise StaticsError(
                f"{names[0]} and {name} are results of different structures.",
                "To add the stages of construction, use STAGES.",
            )
    return solutions, roles[0]


def _leave_behind(call: Call, name: str, old: Matrix) -> None:
    """A sum has taken the name of one result of a case, so the others no longer go with it."""
    matrices = call.database.matrices
    others = {other: m for other, m in matrices.items() if m.link is old.link and m.origin == old.origin}
    names = {matrix.role: other for other, matrix in others.items()} | {old.role: name}
    if any(other in call.sources for other in others):
        return
    recall = " ".join(["RECALL", name, *(names.get(role, role) for role in words_for(old.link.structure).results)])
    for other, matrix in others.items():
        call.database.put(other, replace(matrix, sources=((name, old.stamp),), lines=(recall,), loads=None))
        call.edited.add(other)


def _store_sum(call: Call, solutions: list[Solution], role: str, formula: str) -> None:
    total, name = reduce(Solution.plus, solutions), call.names[0]
    old = call.database.matrices.get(name)
    store_result(call, name, total, role, f": {formula}")
    if old and isinstance(old.link, Solution):
        _leave_behind(call, name, old)
    call.database.hold(case=call.database.get(name))
    call.say(f"{name} = {formula}. It is now the case in hand; RECALL {name} gives its other results.")


@command(
    "COMBINE X Y...",
    RESULTS,
    "Add load cases, each times a factor.",
    keys={"F": Key("number", "a factor for each case (default: 1)", takes=(1, MANY))},
    details="Name the same kind of result from each case. X is that kind too, and carries the whole combined case, "
    "so it plots with the right curves. ADD, SUB and SCALE keep a result's case in the same way.",
    example=f"{TWO_CASES}\nCOMBINE MU M M2 F=1.6,1.2\nPLTBEM A B MU",
)
def combine(call: Call) -> None:
    solutions, role = _cases(call)
    factors = call.keys["F"] or (1.0,) * len(solutions)
    if len(factors) != len(solutions):
        raise StaticsError(
            f"F= has {counted(len(factors), 'factor')} for {counted(len(solutions), 'case')}.", "Give one for each."
        )
    _check_one_stiffness(call, solutions)
    formula = " + ".join(f"{factor:g} {name}".removeprefix("1 ") for factor, name in zip(factors, call.names[1:]))
    _store_sum(
        call,
        [solution.scaled(factor) for solution, factor in zip(solutions, factors)],
        role,
        formula.replace("+ -", "- "),
    )


def _check_one_stiffness(call: Call, solutions: list[Solution]) -> None:
    """A case that was kept before the sections were corrected has the wrong forces for the structure as it is."""
    first = solutions[0].stages[-1]
    for name, solution in zip(call.names[2:], solutions[1:]):
        is_plain = len(solution.stages) == len(solutions[0].stages) == 1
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
    example="BEAMEX E=2 D=8,2\nBEAMEQ\nLOADR F R=1 C=2\n-5 -5\nBEAMLD B E F C=0\nBEMFRC M1\n"
    f"{SOLVED_BEAM}\nSTAGES MT M1 M\nPRINT MT",
)
def stages(call: Call) -> None:
    solutions, role = _cases(call, of_one_structure=False)
    final = solutions[-1].structure
    _store_sum(call, [carried_over(solution, final) for solution in solutions], role, " + ".join(call.names[1:]))
    for stage, node, member, direction, force in abandoned(solutions)[:5]:
        name = call.names[1 + stage]
        if member < 0:
            call.warn(
                f"The support at node {node + 1} carried {final.family.directions[direction]} = {figure(force)}, and "
                f"has gone in the stage of {name}. The sum still counts that force. To take the support away, that "
                f"stage's joint loads must include {final.family.directions[direction]} = {figure(-force)} at the node."
            )
        else:
            call.warn(
                f"Member {member + 1} carried a moment of {figure(force)} at node {node + 1}, and is hinged there in "
                f"the stage of {name}. The sum still counts that moment. To release it, load that stage with it "
                "reversed, on the member's end (P=) and on the node."
            )


@command(
    "ENVELOPE X Y...",
    RESULTS,
    "Take the greatest and least of a result over several load cases.",
    details="X has the greatest of each column, and then the least: these are end values. PRINT, PEAKS OF= and its "
    "picture give the envelope all along the members.",
    example=f"{TWO_CASES}\nENVELOPE ME M M2\nPRINT ME\nPLTBEM A B ME",
)
def envelope(call: Call) -> None:
    solutions, role = _cases(call)
    views = [view(solution, role) for solution in solutions]
    stack, fields = np.array([values for values, _ in views]), views[0][1]
    columns = named(*(f"{name} {bound}" for bound in ("max", "min") for name in fields["columns"].names))
    noise = np.max([np.broadcast_to(each["noise"], stack.shape[2]) for _, each in views], axis=0)
    matrix = call.store(
        call.names[0],
        np.hstack([stack.max(axis=0), stack.min(axis=0)]),
        f"envelope of {listed(call.names[1:])}",
        rows=fields["rows"],
        columns=columns,
        role="envelope",
        link=Envelope(role, tuple(solutions)),
        noise=tuple(noise.tolist()) * 2,
    )
    call.say(
        f"{call.names[0]} holds the greatest and the least {MEANINGS[role].partition(',')[0]} of "
        f"{counted(len(solutions), 'case')}."
    )
    if note := peak_note(matrix, np.arange(matrix.shape[0])):
        call.say(f"{note} PEAKS PK OF={call.names[0]} keeps every member's." if role == "M" else note)


@command(
    "RECALL X Y?...",
    RESULTS,
    "Bring back every result of the load case that X belongs to, and make it the case in hand.",
    details="The names after X are those that the family's force command takes, with the same defaults.",
    example=f"{TWO_CASES}\nCOMBINE MU M M2 F=1.6,1.2\nRECALL MU MU VU SU\nPRINT SU R0",
)
def recall(call: Call) -> None:
    solution = current.named_solution(call, call.names[0])
    names, defaults = call.names[1:], words_for(solution.structure).results
    if len(names) > len(defaults):
        raise call.command.signature.refusal(f"This case has only the results {' '.join(defaults)} to name.")
    call.say(
        f"The case in hand is {call.names[0]}'s: "
        f"{listed(store_all(call, [*names, *defaults[len(names) :]], solution))}."
    )
