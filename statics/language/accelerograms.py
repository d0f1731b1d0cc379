"""Records of ground acceleration as they are handed out: PEER's AT2, two columns, or values alone."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError, shortened
from statics.language.values import NUMBER, number
from statics.mechanics.numerics.arrays import Floats

# PEER's fourth line is "NPTS= 2000, DT= .0100 SEC", or in older files "2000 .0100 NPTS, DT".
_PEER = (
    re.compile(rf"NPTS\s*=\s*(\d+)\s*,?\s*DT\s*=\s*({NUMBER.pattern})", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)\s+({NUMBER.pattern})\s+NPTS\s*,\s*DT", re.IGNORECASE),
)
_UNITS = r"g|gal|(?:mm|cm|m|in|ft)/s(?:ec)?(?:\^?2|\u00b2|/s(?:ec)?)"
_UNIT = re.compile(rf"(?:\bunits? (?:of|are|is) |\bin |\(|\[|: ?)\s*({_UNITS})(?![\w/])", re.IGNORECASE)
# In fixed columns, a minus sign may be all that parts two numbers.
_RUN_TOGETHER = re.compile(r"(?<=[\d.])-")


class Accelerogram(NamedTuple):
    times: Floats
    values: Floats
    unit: str  # as the heading has it, or nothing


def read_record(name: str, lines: list[str], step: float | None) -> Accelerogram:
    lines = [line if line.isascii() else unicodedata.normalize("NFKC", line).replace("\u2212", "-") for line in lines]
    first = next((row for row, line in enumerate(lines) if _numbers(line)), len(lines))
    if 0 < first < len(lines) and _is_spoilt_row(lines[first - 1], len(_numbers(lines[first]))):
        first -= 1
    peer_row, peer = next(
        ((row, found) for row, line in enumerate(lines[:20]) for each in _PEER if (found := each.search(line))),
        (0, None),
    )
    first = peer_row + 1 if peer else first
    heading = " ".join(lines[:first])
    if re.search(r"\b(VELOCITY|DISPLACEMENT) TIME", heading, re.IGNORECASE):
        raise StaticsError(
            f"{name} is a record of velocity or displacement.", "Use the one of acceleration, which ends in .AT2."
        )
    rows = _rows(name, lines, first)
    unit = found[1].upper() if (found := _UNIT.search(heading)) else ""
    unit = "CM/S2" if unit == "GAL" else re.sub(r"/S.*", "/S2", unit)
    values, widths = np.array([value for row in rows for value in row]), {len(row) for row in rows}
    if peer:
        if len(values) != int(peer[1]):
            raise StaticsError(
                f"{name} says that it has {peer[1]} values, but has {len(values)}.",
                "Fetch it again: it may have been cut short.",
            )
        if step and abs(step / number(peer[2]) - 1) > 1e-6:
            raise StaticsError(f"{name} says that its step is {peer[2]}, and not {step:g}.", "Leave out DT=.")
        step = number(peer[2])
    elif widths == {2} and not step:
        return Accelerogram(values[::2], values[1::2], unit)
    elif not step:
        raise StaticsError(
            f'{name} does not have two columns, "time value", and does not give its step.',
            "If it has only values, give the time between them, as in DT=0.02. If it has decimal commas or more "
            "columns, use LOADR with F=.",
        )
    elif widths == {2} and all(re.fullmatch(r"-?\d+,\d+", line.strip()) for line in lines[first:] if line.strip()):
        raise StaticsError(f"The commas in {name} may mark decimals.", "If they do, write them as points.")
    elif len(widths) == 1 and (width := max(widths)) > 1 and len(rows) > 2 and (np.diff(values[::width]) > 0).all():
        raise StaticsError(
            f"The first column of {name} rises, as times do.",
            "Leave out DT=. If there are more than two columns, use LOADR with F=.",
        )
    if step <= 0:
        raise StaticsError(f"{name} gives a step of {step:g}.", "Correct its heading.")
    return Accelerogram(step * np.arange(len(values)), values, unit)


def _cells(line: str) -> list[str]:
    return re.split(r'[\s,;"]+', _RUN_TOGETHER.sub(" -", line).strip(' \t,;"'))


def _numbers(line: str) -> list[float]:
    """Return a line's numbers, or none if it has anything else."""
    cells = _cells(line)
    return [number(cell) for cell in cells] if all(map(NUMBER.fullmatch, cells)) else []


def _is_spoilt_row(line: str, width: int) -> bool:
    """Tell a first row with one bad cell from the last line of a heading."""
    cells = _cells(line)
    words = [cell for cell in cells if not NUMBER.fullmatch(cell)]
    return len(words) == 1 and len(cells) >= max(width, 2) and not line.lstrip().startswith(("# ", "%", "*"))


def _rows(name: str, lines: list[str], first: int) -> list[list[float]]:
    rows = []
    for place, line in enumerate(lines[first:], first + 1):
        if ";" in line and "," in line:
            line = line.replace(",", ".")
        if numbers := _numbers(line):
            rows.append(numbers)
        elif line.strip(' \t,;"') and not line.lstrip().startswith(("# ", "%", "*")):
            raise StaticsError(
                f'Line {place} of {name} is not numbers: "{shortened(line.strip())}".',
                "Correct it, or pass over a heading with SKIP=.",
            )
    if sum(map(len, rows)) < 3:
        raise StaticsError(f"{name} holds no record.", 'It should have rows of "time value", or values alone.')
    return rows
