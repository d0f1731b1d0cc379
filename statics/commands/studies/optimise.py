"""OPTIMISE."""

from __future__ import annotations

import numpy as np

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import STUDIES
from statics.commands.framework.registry import command
from statics.commands.framework.samples import OVERHANG
from statics.commands.shared.reading.deck_files import DECK_FILE
from statics.commands.shared.trials import Trials
from statics.display.tables import figure
from statics.errors import StaticsError, counted, listed
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.tolerances import AS_PRINTED

VARIABLES = (1, 20)


@command(
    "OPTIMISE T label",
    STUDIES,
    "Find the values of bounded variables that make a result of a deck least.",
    aliases=("OPTIMIZE",),
    keys={
        "VAR": Key("matrix", "the variables", takes=VARIABLES, required=True),
        "FROM": Key("number", "the lower bound of each", takes=VARIABLES, required=True),
        "TO": Key("number", "the upper bound of each", takes=VARIABLES, required=True),
        "MIN": Key("text", "the value to make least; put a minus sign before it for the greatest", required=True),
        "N": Key("whole", "the most runs (default: 150 for each variable)", least=10, most=limits.REPEATS),
        "F": DECK_FILE,
    },
    details="A coarse scan picks the start, and SciPy's bounded methods refine it, so the least found may be only a "
    "local one. T lists every run, the best first. The database is left as the deck makes it at the best point. "
    "Failed runs and Ctrl-C are treated as in SWEEP.",
    terms={"": "optimisation, minimum weight, minimise, maximise, optimum, optimal design, goal seek"},
    example=f"OPTIMISE T OVERHANG VAR=X FROM=0.5 TO=4 MIN=MAXABS(PK,1)\n{OVERHANG}",
)
def optimise(call: Call) -> None:
    from statics.mechanics.numerics.search import minimise

    (name, label), keys = call.names, call.keys
    variables, objective = keys["VAR"], keys["MIN"]
    if not len(variables) == len(keys["FROM"]) == len(keys["TO"]):
        raise StaticsError(
            f"FROM= and TO= must each give {counted(len(variables), 'bound')}.", "Give one for each variable in VAR=."
        )
    low, high = np.minimum(keys["FROM"], keys["TO"]), np.maximum(keys["FROM"], keys["TO"])
    most = keys["N"] or 150 * len(variables)
    trials = Trials(call, label, variables, most)

    def measured(shares: Floats) -> float:
        return trials.measure((low * (1 - shares) + high * shares).tolist(), [objective])[0]

    has_settled = False
    with trials.running():
        has_settled = minimise(measured, len(variables), most)
    trials.rows.sort(key=lambda row: (np.isnan(row[-1]), np.nan_to_num(row[-1])))
    if len(trials.failures) < len(trials.rows):
        trials.run(trials.rows[0][:-1])
    call.stored.discard(name)
    trials.store(name, [objective], f"runs that minimise {objective.upper()}, the best first", "")
    *best, least = trials.rows[0]
    bounded = [
        each
        for each, value, a, b in zip(variables, best, low, high)
        if min(value - a, b - value) <= AS_PRINTED * (b - a)
    ]
    at_bounds = f" At a bound: {listed(bounded)}." if bounded else ""
    call.say(
        f"The least {objective.upper()} in {counted(len(trials.rows), 'run')} is {figure(least)}, at "
        f"{trials.described(best)}.{at_bounds}"
    )
    if not (has_settled or call.is_interrupted):
        call.warn(f"The search had not settled after {most} runs. Raise N=, or narrow the bounds.")
