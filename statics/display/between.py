"""What a table of end values hides: the peaks between the nodes."""

from __future__ import annotations

import numpy as np

from statics.database.matrix import Matrix
from statics.display.tables import Table, figure, of_values, without_noise
from statics.mechanics.numerics.arrays import Floats, Ints, largest
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.results.peaks import over_cases
from statics.mechanics.results.solution import Envelope, Solution

# Printing a few rows of a larger structure should not wait for all its peaks.
MOST_MEMBERS = 20_000


def _hidden(matrix: Matrix, rows: Ints) -> tuple[str, Floats, Floats] | None:
    """Return the quantity, its extremes in these members, and by how much each passes the end values, if any does."""
    link = matrix.link
    if matrix.edited or not isinstance(link, Solution | Envelope):
        return None
    quantity, solutions = (link.quantity, link.solutions) if isinstance(link, Envelope) else (matrix.role, (link,))
    is_loaded = any(len(solution.total.loading.spans.member) for solution in solutions)
    if quantity not in ("M", "V", "N", "T") or not is_loaded or link.structure.members > MOST_MEMBERS:
        return None
    noise = max(solution.noise(quantity) for solution in solutions)
    found = without_noise(over_cases(solutions, quantity)[rows], [noise, 0.0, noise, 0.0])
    ends = np.asarray(matrix.content)[rows]
    excess = np.column_stack([found[:, 0] - ends.max(axis=1), ends.min(axis=1) - found[:, 2]])
    excess = without_noise(excess, 10 * noise + SAME * largest(found[:, ::2]))
    return (quantity, found, excess) if (excess > 0).any() else None


def peak_note(matrix: Matrix, rows: Ints) -> str:
    """Say where the greatest value that the table leaves out is."""
    if not (hidden := _hidden(matrix, rows)):
        return ""
    quantity, found, excess = hidden
    sizes = np.where(excess > 0, np.abs(found[:, ::2]), -1.0)
    row, side = divmod(int(np.argmax(sizes >= sizes.max() * (1 - SAME))), 2)
    return (
        f"These are end values. Between the nodes, {quantity} reaches {figure(found[row, 2 * side])} in member "
        f"{rows[row] + 1} at x = {figure(found[row, 2 * side + 1])}."
    )


def peak_table(name: str, matrix: Matrix, rows: Ints, digits: int) -> Table | None:
    """Return an envelope's greatest and least all along each member, if they are not all at the ends."""
    if not (isinstance(matrix.link, Envelope) and (hidden := _hidden(matrix, rows))):
        return None
    quantity, found, _ = hidden
    columns = [f"greatest {quantity}", "at x", f"least {quantity}", "at x"]
    return of_values(f"{name} all along each member", [f"member {row + 1}" for row in rows], columns, found, digits)
