"""GET= for a response that varies: sums of answers, such as 1000*DISP(3,DX)-1000*DISP(2,DX)."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.solving import answer_values
from statics.errors import StaticsError, shortened
from statics.language.lines import comma_parts
from statics.language.signature import Key
from statics.language.values import ANSWERS, evaluate
from statics.mechanics.numerics.arrays import Floats, scattered
from statics.mechanics.results.solution import Solution

RATES = {"VELOCITY": 1, "ACCELERATION": 2}
TABLE = "TABLE"
GET = Key(
    "text",
    "the values: answers such as DISP(B,DX), MOMENT(AB,0) or VELOCITY(B,DX), times numbers and added (default: the "
    "displacement that is greatest)",
    takes=(1, 100),
)
_CALL = re.compile(rf"\b({'|'.join((*ANSWERS, *RATES, TABLE))})\(((?:[^()]|\([^()]*\))*)\)")


class VaryingValues(NamedTuple):
    names: tuple[str, ...]
    answers: list[tuple[str, str]]  # each one's function and arguments
    coefficients: Floats  # (values, answers)
    constants: Floats

    def read(self, call: Call, solution: Solution) -> Floats:
        """Return each answer in a load case. A velocity or an acceleration is read as a displacement."""
        found = []
        for function, arguments in self.answers:
            said, own = len(call.output), "DISP" if function in RATES else function
            try:
                found.append(
                    0.0 if own == TABLE else answer_values.of_solution(call, solution, own, comma_parts(arguments))
                )
            except StaticsError as error:
                error.cause, error.advice = (
                    text.replace(f"{own}(", f"{function}(") for text in (error.cause, error.advice)
                )
                raise
            if len(call.output) > said:
                del call.output[said:]
                if (typed := f"{function}({arguments})") not in call.warned:
                    call.warned.add(typed)
                    call.warn(f"{typed} jumps there. The value just past that place is taken.")
        return np.array(found)

    def weights(self, influence: Floats) -> Floats:
        """Return (values, derivatives, coordinates), the last of which is the table's value.

        `influence` has a row for each answer. Any further rows become values of their own.
        """
        functions = [function for function, _ in self.answers]
        orders = np.array([RATES.get(function, 0) for function in functions])
        influence = np.pad(influence, ((0, 0), (0, 1)))
        influence[: len(functions), -1] = [function == TABLE for function in functions]
        own, more = np.split(influence, [len(functions)])
        by_order = [
            np.vstack([self.coefficients * (orders == order) @ own, more * (order == 0)])
            for order in range(orders.max() + 1)
        ]
        return np.stack(by_order, axis=1)


def varying_values(call: Call, texts: tuple[str, ...]) -> VaryingValues:
    names = tuple(text.upper() for text in texts)
    answers = list(dict.fromkeys(found for name in names for found in _CALL.findall(name)))

    def filled(name: str, given: Floats) -> str:
        return _CALL.sub(lambda found: f"({float(given[answers.index((found[1], found[2]))])!r})", name)

    def value(name: str, given: Floats) -> float:
        return evaluate(filled(name, given), call)

    rows = []
    for name in names:
        if not _CALL.search(name):
            raise StaticsError(
                f"{shortened(name)} does not vary: GET= takes answers, and not the terms of a matrix.",
                "Write DISP(2,DX), REACTION(1,MZ), MOMENT(1,0), SHEAR(1,0) or AXIAL(1), for example.",
            )
        trial = 1.5 + scattered(len(answers))[:, 0]
        try:
            value(name, trial)
        except StaticsError as error:
            error.cause = error.cause.replace(shortened(filled(name, trial)), shortened(name))
            error.advice += " In GET=, TABLE() is the table's own value."
            raise
        try:
            constant = value(name, 0 * trial)
            terms = np.array([value(name, unit) - constant for unit in np.eye(len(answers))])
            size = 1e-9 * (np.abs(terms).sum() + abs(constant))
            is_linear = all(
                abs(value(name, each) - terms @ each - constant) <= size * np.abs(each).max()
                for each in (trial, -trial, 1e6 * trial)
            )
        except StaticsError:
            is_linear = False
        if not is_linear:
            raise StaticsError(
                f"{shortened(name)} is not in proportion to its answers, so it is no sum of modes.",
                "In GET=, answers may only be added, and multiplied by numbers. The peaks of both signs are given.",
            )
        rows.append([*terms, constant])
    return VaryingValues(names, answers, np.array(rows)[:, :-1], np.array(rows)[:, -1])
