"""A matrix as a table of words, and that table laid out to a terminal's width."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from statics.database import contents
from statics.database.labels import Labels
from statics.database.matrix import Matrix
from statics.errors import size
from statics.mechanics.numerics.arrays import Floats, Ints, ratio
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.structure.stiffness import NEARLY_RIGID

DIGITS = 6
UNDEFINED = "-"
# A simple fraction p/q has limits on q and on p q. Fewer than 1 number in 10,000 comes this near to one by chance.
MOST_DENOMINATOR, MOST_PRODUCT, NEAR_FRACTION = 100_000, 10_000_000, 1e-11


class Table(NamedTuple):
    title: str
    rows: list[str]
    columns: list[str]
    cells: list[list[str]]
    notes: tuple[str, ...] = ()
    rule_above: int = 0  # the row, and the column, at which a second block begins
    rule_before: int = 0

    def lines(self, width: int) -> list[str]:
        return [self.title, *self.grid(width), *self.notes]

    def grid(self, width: int) -> Iterator[str]:
        """Lay the columns out in as many groups as the width needs."""
        margin = max(map(len, self.rows), default=0)
        is_tight = margin + sum(len(name) + 2 for name in self.columns) >= width or len(self.columns) > 6
        heads = [_stacked(name) if is_tight else ("", name) for name in self.columns]
        bodies = [_aligned([row[index] for row in self.cells]) for index in range(len(self.columns))]
        widths = [max(*map(len, head), len(body[0]) if body else 0) + 2 for head, body in zip(heads, bodies)]
        groups: list[list[int]] = []
        room = 0
        for index, wide in enumerate(widths):
            wide += 2 if 0 < index == self.rule_before else 0
            if wide > room:
                groups.append([])
                room = width - 1 - margin
            groups[-1].append(index)
            room -= wide
        for group in groups:

            def line(label: str, words: Sequence[str], group: list[int] = group) -> str:
                parts = (
                    (" |" if 0 < i == self.rule_before else "") + word.rjust(widths[i]) for i, word in zip(group, words)
                )
                return (label.ljust(margin) + "".join(parts)).rstrip()

            if group[0]:
                yield ""
            yield from filter(None, (line("", [heads[index][level] for index in group]) for level in (0, 1)))
            for row, label in enumerate(self.rows):
                if 0 < row == self.rule_above:
                    yield line("-" * margin, ["-" * widths[index] for index in group]).replace(" |", "-+")
                yield line(label, [bodies[index][row] for index in group])


def _stacked(name: str) -> tuple[str, str]:
    """Break a heading in two, as evenly as its spaces allow, keeping a number with its noun."""
    spaces = [index for index, letter in enumerate(name) if letter == " " and not name[index + 1 :][:1].isdigit()]
    if not spaces or len(name) < 9:
        return "", name
    at = min(spaces, key=lambda index: abs(2 * index - len(name)))
    return name[:at], name[at + 1 :]


def _aligned(words: list[str]) -> list[str]:
    """Pad numbers to one width with their decimal points in line."""
    points = [
        word.find(".") if "." in word else word.find("e") if word[-1:].isdigit() and "e" in word else len(word)
        for word in words
    ]
    before, after = max(points, default=0), max((len(word) - at for word, at in zip(words, points)), default=0)
    return [(" " * (before - at) + word).ljust(before + after) for word, at in zip(words, points)]


def _fraction(value: float) -> str:
    from fractions import Fraction

    near = Fraction(value).limit_denominator(MOST_DENOMINATOR)
    is_simple = near.denominator > 1 and abs(near.numerator) * near.denominator <= MOST_PRODUCT
    return str(near) if is_simple and abs(near - value) <= NEAR_FRACTION * abs(value) else ""


def figure(value: float, digits: int = DIGITS, fractions: bool = False) -> str:
    if math.isnan(value):
        return UNDEFINED
    if fractions and math.isfinite(value) and (text := _fraction(value)):
        return text
    text = f"{value + 0.0:.{digits}g}"
    if abs(value) >= 1e7 or "e+" not in text:
        return text
    return f"{value if digits >= DIGITS else float(text):.0f}"


def without_noise(values: Floats, noise: Floats | Sequence[float] | float) -> Floats:
    return np.where(np.abs(values) <= noise, 0.0, values)


def cleaned(matrix: Matrix, values: Floats, columns: Ints) -> Floats:
    """Return some of a matrix's terms with round-off made 0. What a student typed is never round-off."""
    if matrix.noise is None:
        return values
    if matrix.noise:
        return without_noise(values, np.broadcast_to(matrix.noise, matrix.shape[1])[columns])
    sizes = np.nan_to_num(np.abs(values))
    sizes[sizes > NEARLY_RIGID] = 0
    if min(matrix.shape) == 1:
        return without_noise(values, ROUND_OFF * sizes.max())
    # A term counts as round-off only beside both its row and its column, whose units may differ.
    return without_noise(values, ROUND_OFF * np.minimum(sizes.max(axis=0), sizes.max(axis=1, keepdims=True)))


def label_words(labels: Labels | None, indices: Ints) -> list[str]:
    return labels.words(indices) if labels else [str(index + 1) for index in indices]


def variation(values: Floats) -> Floats:
    """Return each column's coefficient of variation: the sample standard deviation over the size of the mean."""
    known = ~np.isnan(values)
    count = known.sum(axis=0)
    mean = ratio(np.nansum(values, axis=0), count)
    spread = np.sqrt(ratio(np.nansum((values - mean) ** 2, axis=0), np.maximum(count - 1, 0)))
    has_mean = np.abs(mean) > ROUND_OFF * spread
    return np.where((count > 1) & has_mean, ratio(spread, np.where(has_mean, np.abs(mean), 0.0)), np.nan)


def of_values(
    title: str,
    rows: Sequence[str],
    columns: Sequence[str],
    values: Floats,
    digits: int = DIGITS,
    fractions: bool = False,
) -> Table:
    cells = [[figure(value, digits, fractions) for value in row] for row in values.tolist()]
    return Table(title, list(rows), list(columns), cells)


def notes_of(matrix: Matrix) -> tuple[str, ...]:
    return tuple(matrix.note.split("\n")) if matrix.note else ()


def of_matrix(
    name: str,
    matrix: Matrix,
    rows: Ints | None = None,
    columns: Ints | None = None,
    digits: int = DIGITS,
    fractions: bool = False,
) -> Table:
    rows = np.arange(matrix.shape[0]) if rows is None else rows
    columns = np.arange(matrix.shape[1]) if columns is None else columns
    values = cleaned(matrix, contents.part(matrix.content, rows, columns), columns)
    title = f"{name} ({size(matrix.shape)})" + (f": {matrix.meaning}" if matrix.meaning else "")
    labels = label_words(matrix.rows, rows)
    above, before = (int(np.sum(part < matrix.split)) for part in (rows, columns))
    if matrix.role == "sweep":
        above = len(rows)
        values = np.vstack([values, variation(contents.dense(matrix.content))[columns]])
        labels.append("CoV")
    notes = notes_of(matrix)
    if np.isnan(values).any():
        notes += (f"{UNDEFINED} stands for a value that is undefined.",)
    table = of_values(title, labels, label_words(matrix.columns, columns), values, digits, fractions)
    return table._replace(notes=notes, rule_above=above, rule_before=before)
