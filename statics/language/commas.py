"""Commas between digits: they may part values, mark decimals or group thousands."""

from __future__ import annotations

import re

from statics.errors import StaticsError, shortened

DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[EeDd][+-]?[0-9]+)?")
THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
# Nobody writes a value of its own as 000 or 050.
_PADDED = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}(?:,[0-9]{3}){0,4},0[0-9]{2}(?![0-9])(?:,[0-9]{3}){0,4}")
_BETWEEN_DIGITS = re.compile(r"(?<![\w.(])[0-9]+,[0-9]+(?![\w.)])")


def ambiguous(cell: str) -> StaticsError:
    also = ", a number with its thousands grouped" if THOUSANDS.fullmatch(cell) else ""
    return StaticsError(
        f'"{shortened(cell)}" is ambiguous: it could be two values{also} or a number with a decimal comma.',
        "Write decimals with a point and thousands with no separator (1.5, 1000), and put a space after a comma "
        "that parts values.",
    )


def refuse_grouped(text: str) -> None:
    if "," in text and (match := _PADDED.search(text)):
        raise ambiguous(match[0])


def comma_hint(text: str) -> str:
    """Return a sentence on the commas that may explain a wrong count of values, or nothing."""
    if match := _BETWEEN_DIGITS.search(text):
        return f'A comma parts values, so "{match[0]}" is two: write no decimal comma or thousands separator. '
    return ""
