"""Load cases: COMBINE, STAGES, ENVELOPE and RECALL."""

from __future__ import annotations

from functools import reduce

import numpy as np

from statics.commands import current
from statics.commands.call import Call
from statics.commands.families import SOLVED_BEAM, words_for
from statics.commands.registry import RESULTS, STUDIES, command
from statics.commands.results import MEANINGS, bookmark, store_all, store_result, view
from statics.database.labels import named
from statics.errors import StaticsError, counted, listed
from statics.language.signature import MANY, Key
from statics.mechanics.solution import Envelope, Solution
from statics.mechanics.stages import carried_over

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


def _store_sum(call: Call, solutions: list[Solution], role: str, formula: str) -> None:
    total, name = reduce(Solution.plus, solutions), call.names[0]
    store_result(call, name, total, role, f": {formula}")
    bookmark(call, total, follows_inputs=False)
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
    formula = " + ".join(f"{factor:g} {name}".removeprefix("1 ") for factor, name in zip(factors, call.names[1:]))
    _store_sum(
        call,
        [solution.scaled(factor) for solution, factor in zip(solutions, factors)],
        role,
        formula.replace("+ -", "- "),
    )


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


@command(
    "ENVELOPE X Y...",
    RESULTS,
    "Take the greatest and least of a result over several load cases.",
    details="X has the greatest of each column, and then the least. Its picture is the envelope all along the members.",
    example=f"{TWO_CASES}\nENVELOPE ME M M2\nPRINT ME\nPLTBEM A B ME",
)
def envelope(call: Call) -> None:
    solutions, role = _cases(call)
    views = [view(solution, role) for solution in solutions]
    stack, fields = np.array([values for values, _ in views]), views[0][1]
    columns = named(*(f"{name} {bound}" for bound in ("max", "min") for name in fields["columns"].names))
    noise = np.max([np.broadcast_to(each["noise"], stack.shape[2]) for _, each in views], axis=0)
    call.store(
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
    call.sources.clear()
    call.say(
        f"The case in hand is {call.names[0]}'s: "
        f"{listed(store_all(call, [*names, *defaults[len(names) :]], solution))}."
    )
