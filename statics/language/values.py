"""Numbers and arithmetic. The grammar is small and closed, so a value can never run code."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NoReturn, Protocol

import numpy as np

from statics import limits
from statics.errors import StaticsError, shortened, size
from statics.language.lines import comma_parts
from statics.language.units import LENGTH, MASS, Dimension, Unit, Units, noun_of, unit_at_start, unknown_unit
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.tolerances import SAME


class Scope(Protocol):
    """What the names and units in a value mean."""

    @property
    def units(self) -> Units | None: ...

    def lookup(self, name: str, place: tuple[float, float] | None) -> Floats:
        """Give a matrix by name, or the one term at a row and column that count from 1."""

    def has(self, name: str) -> bool:
        """Tell whether there is a matrix of this name."""

    def array_name(self, name: str) -> str:
        """Return the matrix that is meant where a name has subscripts, if a variable has the name itself."""

    def adopt_units(self, units: Units, value: str) -> Units:
        """Take these units, since a value has a unit and none are set."""

    def answer(self, function: str, arguments: list[str]) -> float:
        """Give one of ANSWERS."""


_UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[EeDd][+-]?[0-9]+)?"
NUMBER = re.compile(f"[+-]?{_UNSIGNED}")
_TOKEN = re.compile(rf"{_UNSIGNED}|[^\W\d]\w*|\*\*|.", re.DOTALL)
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "SQRT": math.sqrt,
    "ABS": abs,
    "SIN": math.sin,
    "COS": math.cos,
    "TAN": math.tan,
}
SUMMARIES: dict[str, Callable[[Floats], float]] = {
    "SUM": np.sum,
    "MAX": np.max,
    "MIN": np.min,
    "MAXABS": lambda terms: np.abs(terms).max(),
}
ANSWERS = ("REACTION", "DISP", "MOMENT", "SHEAR", "AXIAL", "TORQUE", "DEFLECTION")
_ANSWER = re.compile(rf"\b(?:{'|'.join(ANSWERS)})\((?:[^()]|\([^()]*\))*\)")
NOT_NUMBERS = frozenset({"NAN", "INF", "INFINITY"})


def number(text: str) -> float:
    """Read text that matches NUMBER."""
    value = float(text.replace("D", "E").replace("d", "E"))
    if math.isinf(value):
        raise StaticsError(f"{shortened(text)} is too large a number.", "Numbers must be smaller than 1E308.")
    return value


@lru_cache(maxsize=256)
def _plain_number(text: str) -> float | None:
    return number(text) if NUMBER.fullmatch(text) else None


def evaluate(text: str, scope: Scope, kind: Dimension | None = None, what: str = "") -> float:
    """Work out a value. If it is plainly of another `kind` than `what` must be, refuse it."""
    if len(text) <= limits.VALUE_LENGTH and (known := _plain_number(text)) is not None:
        return known
    if kind is not None:
        require_kind(text, kind, what)
    if len(text) > limits.VALUE_LENGTH:
        raise StaticsError(
            f"A value is longer than the limit of {limits.VALUE_LENGTH:,} characters.", "Build it up with SET."
        )
    if len(kinds := kinds_in(text)) > 1:
        raise StaticsError(f'"{shortened(text)}" adds {" to ".join(sorted(map(noun_of, kinds)))}.', "Check its units.")
    return _Parser(text, scope).whole()


def names_in(text: str) -> list[str]:
    """Return the matrices that a sound value uses, but for any in the arguments of ANSWERS."""
    tokens = _tokens(_ANSWER.sub("0", text.upper()))[::-1]
    names = []
    for index, token in enumerate(tokens):
        is_name = (token[:1].isalpha() or token[:1] == "_") and token != "PI"
        if is_name and not (token in FUNCTIONS.keys() | SUMMARIES.keys() and tokens[index + 1] == "("):
            names.append(token)
    return names


@lru_cache(maxsize=256)
def _tokens(text: str) -> tuple[str, ...]:
    """Return a value's tokens, the last first. A deck that is swept has the same values at every point."""
    tokens, position, text = [], 0, text.upper()
    while found := _TOKEN.match(text, position):
        position = found.end()
        if NUMBER.fullmatch(found[0]) and text[position : position + 1].isalpha():
            unit = unit_at_start(text[position:])
            position += unit[1] if unit else len(re.split(r"\W", text[position:])[0])
        tokens.append(text[found.start() : position])
    return ("", *reversed(tokens))


def _quantity(token: str) -> tuple[float, Unit] | None:
    """Read a number that carries a unit."""
    digits = NUMBER.match(token)
    if not digits or digits.end() == len(token):
        return None
    if not (unit := unit_at_start(token[digits.end() :])):
        raise unknown_unit(token[digits.end() :])
    return number(digits[0]), unit[0]


@lru_cache(maxsize=256)
def kinds_in(text: str) -> frozenset[Dimension]:
    """Return the dimensions of a sum of numbers with units. A product with a plain number could be of any."""
    terms = [token for token in _tokens(text) if token not in ("", "+", "-")] if len(text) < limits.VALUE_LENGTH else []
    quantities = [_quantity(term) for term in terms]
    return frozenset(each[1].dimension for each in quantities if each and all(quantities))


_MASSES = {
    MASS: "Give it in kg or t, or as a weight over g, as in 2kip/32.2ft/s2.",
    MASS.times(LENGTH, -1): "Give it in kg/m, or as a density times an area, as in 7850kg/m3*50cm2.",
}


def require_kind(text: str, kind: Dimension, what: str) -> None:
    if not NUMBER.fullmatch(text) and (others := kinds_in(text) - {kind}):
        labels = dict.fromkeys(each.label(kind) for each in (Units("kN", "m"), Units("kip", "in")))
        example = f", such as {' or '.join(labels)}" if any(kind) else ""
        advice = _MASSES.get(kind) or f"Give it a unit of that kind{example}, or none."
        raise StaticsError(
            f"{shortened(text)} is {noun_of(next(iter(others)))}, but {what} is {noun_of(kind)}.", advice
        )


class _Parser:
    def __init__(self, text: str, scope: Scope) -> None:
        self.text, self.scope, self.lookup = shortened(text), scope, scope.lookup
        self.tokens = list(_tokens(text))
        self.depth = 0

    def whole(self) -> float:
        try:
            value = self.sum()
        except ZeroDivisionError:
            raise StaticsError(f'"{self.text}" divides by zero.', "Check the values in it.") from None
        except OverflowError:
            raise StaticsError(f'"{self.text}" is too large.', "Numbers must be smaller than 1E308.") from None
        except ValueError:
            raise StaticsError(f'"{self.text}" has no real value.', "Look for the root of a negative number.") from None
        if self.tokens[-1]:
            self.refuse(f'"{self.tokens[-1]}" is out of place')
        return value

    def refuse(self, why: str) -> NoReturn:
        raise StaticsError(
            f'"{self.text}" is not a value: {why}.',
            "Write a number such as 2.5E3, or arithmetic with no spaces, such as 2*PI/3 or M(3,1).",
        )

    def refuse_word(self, word: str) -> None:
        """A scope that knows better says why in its own words."""
        try:
            self.lookup(word, None)
        except StaticsError as error:
            if error.cause.startswith("Nothing is called"):
                error.cause = f"{shortened(word)} stands where a number should, and no variable has that name."
                near = error.advice.partition("LIST")[0]
                error.advice = f"{near}Write a number, or first give it one, as in SET {shortened(word)}=5."
            raise

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def close(self) -> None:
        if not self.take(")"):
            self.refuse("a closing bracket is missing")

    def sum(self) -> float:
        value = self.product()
        while sign := self.take("+", "-"):
            value = _finite(value + self.product() * (1 if sign == "+" else -1))
        return value

    def product(self) -> float:
        value = self.power()
        while sign := self.take("*", "/"):
            value = _finite(value * self.power() if sign == "*" else value / self.power())
        return value

    def power(self) -> float:
        self.depth += 1
        if self.depth > limits.BRACKET_DEPTH + 1:
            self.refuse(f"brackets and powers nest deeper than the limit of {limits.BRACKET_DEPTH}")
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        value = self.atom()
        if self.take("^", "**"):
            value = math.pow(value, self.power())
        self.depth -= 1
        return -value if negative else value

    def atom(self) -> float:
        if not self.tokens[-1]:
            self.refuse("it ends too soon" if self.text else "it is empty")
        token = self.tokens.pop()
        if token == "(":
            value = self.sum()
            self.close()
            return value
        if (known := _plain_number(token)) is not None:
            return known
        if token[0] in "0123456789." and (quantity := _quantity(token)):
            units = self.scope.units or self.scope.adopt_units(Units.suiting(NUMBER.sub("", token, count=1)), token)
            return _finite(units.converted(*quantity))
        if not (token[0].isalpha() or token[0] == "_"):
            self.refuse(f'"{token}" is out of place')
        if self.take("("):
            return self.call(token)
        if token in NOT_NUMBERS:
            self.refuse(f"{token} is not a finite number")
        if token == "PI":
            return math.pi
        if not self.scope.has(token) and token.isalpha() and len(token) > 2:
            self.refuse_word(token)
        terms = self.lookup(token, None)
        if terms.shape != (1, 1):
            raise StaticsError(f"{token} is {size(terms.shape)}, not one number.", f"Pick a term, as in {token}(1,1).")
        return self.defined(terms[0, 0])

    def call(self, name: str) -> float:
        if name in ANSWERS and not self.is_term(name):
            return _finite(self.scope.answer(name, self.arguments()))
        if name in SUMMARIES and self.tokens[-1][:1].isalpha() and self.tokens[-2] in (",", ")"):
            return self.summary(name)
        first = self.sum()
        if self.take(","):
            terms = self.lookup(self.scope.array_name(name), (first, self.sum()))
            self.close()
            return self.defined(terms[0, 0])
        self.close()
        if name not in FUNCTIONS:
            self.refuse(f"{name} is not one of {', '.join(FUNCTIONS)}, and a matrix needs both a row and a column")
        return FUNCTIONS[name](first)

    def arguments(self) -> list[str]:
        """Take the words up to the closing bracket, just as they stand."""
        text, depth = "", 0
        while self.tokens[-1] and (depth or self.tokens[-1] != ")"):
            text += (token := self.tokens.pop())
            depth += (token == "(") - (token == ")")
        self.close()
        if not all(parts := comma_parts(text)):
            self.refuse("an argument is missing")
        return parts

    def is_term(self, name: str) -> bool:
        """A student's own matrix may be called MOMENT, and MOMENT(2,1) is then its term if it has one."""
        if not self.scope.has(name):
            return False
        tokens = self.tokens.copy()
        try:
            self.lookup(name, (self.sum(), self.sum() if self.take(",") else 0))
            return True
        except StaticsError:
            return False
        finally:
            self.tokens = tokens

    def summary(self, name: str) -> float:
        """SUM(X) and its like, of a matrix or, as SUM(X,2), of one column."""
        matrix = self.scope.array_name(self.tokens.pop())
        terms = self.lookup(matrix, None)
        if self.take(","):
            column = self.sum()
            if column != int(column) or not 1 <= column <= terms.shape[1]:
                self.refuse(f"{matrix} has no column {column:g}")
            terms = terms[:, int(column) - 1]
        self.close()
        known = terms[~np.isnan(terms)]
        return self.defined(SUMMARIES[name](known) if known.size else math.nan)

    def defined(self, value: float) -> float:
        if math.isnan(value):
            self.refuse("that term is undefined")
        return _finite(float(value))


def _finite(value: float) -> float:
    if math.isinf(value):
        raise OverflowError
    return value


def whole(value: float, what: str) -> int:
    """Return a value as an integer. Arithmetic such as 0.1*30 may miss by a little."""
    if abs(value - round(value)) > SAME or abs(value) > 2**53:
        raise StaticsError(f"{what} must be a whole number of ordinary size, not {value:g}.", "Correct the value.")
    return round(value)
