"""Load cases and their combinations. A combination is a recipe: the factors, and the names of the cases."""

from __future__ import annotations

import re
from collections.abc import Callable

from statics.database.record import MAIN, Combination, LoadCase, ModelRecord
from statics.errors import StaticsError, did_you_mean, listed, shortened
from statics.language.lines import NAME

LONGEST_NAME = 24
FULLY_LOADED = ", fully loaded"
_NUMBER = re.compile(r"\d+\.?\d*|\.\d+")
_FORM = "Write factors and cases, as in 1.35D+1.5L or 0.9*D-W."


def loaded_cases(record: ModelRecord) -> list[LoadCase]:
    """Return the load cases. The first counts only if it has loads, or is the only one."""
    return [case for case in record.cases if case.name != MAIN or case.has_loads or len(record.cases) == 1]


def names_in(record: ModelRecord) -> list[str]:
    return [*(case.name for case in loaded_cases(record)), *(each.name for each in record.combinations)]


def checked_name(text: str) -> str:
    name = text.upper()
    if not NAME.fullmatch(name) or len(name) > LONGEST_NAME:
        raise StaticsError(
            f'"{shortened(text)}" cannot be the name of a load case.',
            f"A name begins with a letter, and has up to {LONGEST_NAME} letters, digits and underscores: D, L or U1.",
        )
    return name


def require(record: ModelRecord, text: str) -> str:
    """Return the name of a case or a combination that there is."""
    name, known = text.upper(), names_in(record)
    if name not in known:
        has = (
            f"There are {listed(known, 20)}." if record.has_named_cases else "CASE begins one, and COMBO adds them up."
        )
        raise StaticsError(f"There is no load case or combination {shortened(name)}.", did_you_mean(name, known) + has)
    return name


def terms_of(record: ModelRecord, name: str) -> list[tuple[float, LoadCase]]:
    """Return the factor on each load case that acts in a case or a combination."""
    combination = record.combination(name)
    if combination is None:
        return [(1.0, record.case(name) or LoadCase(name))]
    factors: dict[LoadCase, float] = {}
    for factor, part in combination.terms:
        for own, case in terms_of(record, part):
            factors[case] = factors.get(case, 0.0) + factor * own
    return [(factor, case) for case, factor in factors.items()]


def parts_of(record: ModelRecord, name: str) -> list[str]:
    """Return a name, and those of all the cases and combinations that it is made of."""
    combination = record.combination(name)
    inner = [each for _, part in combination.terms for each in parts_of(record, part)] if combination else []
    return list(dict.fromkeys([name, *inner]))


def is_patterned(record: ModelRecord, name: str) -> bool:
    return any(case.is_pattern and factor for factor, case in terms_of(record, name))


def formula(combination: Combination) -> str:
    terms = (
        f"{factor:g} {name}" if abs(factor) != 1 else f"{'-' if factor < 0 else ''}{name}"
        for factor, name in combination.terms
    )
    return " + ".join(terms).replace("+ -", "- ")


def title(record: ModelRecord, name: str) -> str:
    """Return "case D" or "combination U = 1.35 D + 1.5 L", or nothing where no case has been named."""
    if not record.has_named_cases:
        return ""
    combination = record.combination(name)
    said = f"combination {name} = {formula(combination)}" if combination else f"case {name}"
    return f"{said}{FULLY_LOADED}" if is_patterned(record, name) else said


def parsed(text: str, record: ModelRecord, value_of: Callable[[str], float]) -> tuple[tuple[float, str], ...]:
    """Read a sum of factors and cases, such as 1.2D+1.6(L+0.5S). A factor has no exponent, so 1.0E is case E.

    A name before a * that is no case's is a variable, whose value `value_of` gives.
    """
    tokens = re.findall(rf"{_NUMBER.pattern}|{NAME.pattern}|\S", text.upper().replace("\u00d7", "*"))
    known = [*(case.name for case in record.cases if case.name != MAIN or case.has_loads)]
    known += [each.name for each in record.combinations]
    reader = _FormulaParser(tokens, known, value_of)
    terms = reader.sum()
    if reader.tokens:
        raise reader.unexpected()
    if any(not name for _, name in terms):
        raise StaticsError(f'"{shortened(text)}" has a factor with no load case after it.', _FORM)
    return tuple(terms)


class _FormulaParser:
    """Each term is a factor and a case. A bare number has no case."""

    def __init__(self, tokens: list[str], cases: list[str], value_of: Callable[[str], float]) -> None:
        if tokens.count("(") > 20:
            raise StaticsError("That combination has too many brackets.", _FORM)
        self.tokens, self.cases, self.value_of = tokens, cases, value_of

    def _next(self) -> str:
        return self.tokens[0] if self.tokens else ""

    def unexpected(self) -> StaticsError:
        if self._next() == ",":
            return StaticsError("A combination has no commas.", f"A factor takes a decimal point. {_FORM}")
        what = f'did not expect "{shortened(self._next())}"' if self.tokens else "ends too soon"
        return StaticsError(f"The combination {what}.", _FORM)

    def sum(self) -> list[tuple[float, str]]:
        terms: list[tuple[float, str]] = []
        while not terms or self._next() in ("+", "-"):
            sign = 1.0
            while self._next() in ("+", "-"):
                sign *= -1.0 if self.tokens.pop(0) == "-" else 1.0
            terms += [(sign * factor, name) for factor, name in self._product()]
        return terms

    def _product(self) -> list[tuple[float, str]]:
        terms = self._part(may_be_case=True)
        while True:
            is_factor = not any(name for _, name in terms)
            if self._next() in ("*", "/"):
                operator = self.tokens.pop(0)
            elif is_factor and (self._next() == "(" or NAME.fullmatch(self._next())):
                operator = "*"
            else:
                return terms
            other = self._part(may_be_case=is_factor and operator == "*")
            if is_factor and operator == "*":
                terms, other = other, terms
            factor = sum(value for value, _ in other)
            if any(name for _, name in other) or (operator == "/" and not factor):
                raise StaticsError("A load case can only be multiplied by a number.", _FORM)
            terms = [(value * factor if operator == "*" else value / factor, name) for value, name in terms]

    def _part(self, may_be_case: bool) -> list[tuple[float, str]]:
        token = self._next()
        if token == "(":
            self.tokens.pop(0)
            terms = self.sum()
            if self._next() != ")":
                raise self.unexpected()
        elif _NUMBER.fullmatch(token):
            terms = [(float(token), "")]
        elif token in self.cases:
            terms = [(1.0, token)]
        elif NAME.fullmatch(token) and (not may_be_case or self.tokens[1:2] in (["*"], ["("])):
            terms = [(self.value_of(token), "")]
        elif NAME.fullmatch(token):
            has = f"The cases are {listed(self.cases, 20)}." if self.cases else f"CASE {token} begins it."
            raise StaticsError(f"There is no load case {shortened(token)}.", did_you_mean(token, self.cases) + has)
        else:
            raise self.unexpected()
        self.tokens.pop(0)
        return terms
