"""A student's number, and the values that it draws.

Sheets that were handed out must be marked by later releases, so nothing here may ever change what it gives.
"""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from statics.errors import StaticsError, shortened
from statics.language.text import plain

# The student of anyone who has not given a number.
ANYONE = "0"
# A bound that was worked out is cut to this many figures, so that no machine's round-off reaches the draw.
FIGURES = 12


def identity(text: str) -> str:
    """Return the one spelling of a student's number. Spreadsheets drop leading zeros and add .0, so neither counts."""
    word = unicodedata.normalize("NFKC", plain(text)).strip()
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._/@-]{0,47}", word):
        is_rounded = re.fullmatch(r"(?i)\d[.,]?\d*E\+\d+", word)
        raise StaticsError(
            f'"{shortened(word)}" is no student number.' if word else "There is no student number.",
            "A spreadsheet has rounded it. Format the column as text, and enter the numbers again."
            if is_rounded
            else "Write up to 48 digits and letters A to Z, with no spaces; . _ / @ and - may follow the first.",
        )
    digits = re.fullmatch(r"([0-9]+)(\.0)?", word)
    return str(int(digits[1])) if digits else word.upper()


def pick(student: str, exercise: str, name: str, count: int) -> int:
    """Return which of `count` values a student has, from 0."""
    import hashlib

    key = f"{identity(student)}\n{exercise}\n{name}"
    return int.from_bytes(hashlib.sha256(key.encode()).digest(), "big") % count


def stepped(student: str, exercise: str, name: str, first: float, last: float, step: float) -> float:
    """Draw one of first, first + step, ... last. The sum is exact, so three steps of 0.1 are just 0.3."""
    low, high, stride = (Fraction(f"{value:.{FIGURES}g}") for value in (first, last, step))
    return float(low + stride * pick(student, exercise, name, (high - low) // stride + 1))
