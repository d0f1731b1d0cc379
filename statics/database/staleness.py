"""What is out of date.

There is one rule. A matrix is out of date when one of its sources has changed since it was made, or is out of date
itself. A source is a matrix, or a part of the model's record. A result that the student has moved on from is let go of
by its sources (see `keeping`), and so stays good.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from statics.database.matrix import Matrix, Sources
from statics.database.record import ModelRecord, is_part

Matrices = Mapping[str, Matrix]

# A longer chain of results, each made from the last, is followed only this far, which keeps within Python's stack.
DEPTH = 200


class Change(NamedTuple):
    """Why some matrices are out of date, and the way to put that right."""

    changed: str  # the first input that has changed
    stale: tuple[Matrix, ...]  # all that must be made again, each after those that it is made from

    @property
    def can_be_redone(self) -> bool:
        return all(matrix.lines for matrix in self.stale)


def changed(matrices: Matrices, model: ModelRecord, sources: Sources) -> list[str]:
    """Return the names of the sources that no longer hold what they did. Deleting a matrix is no change.

    A source with no stamp is one that has since joined or left the line that makes a matrix.
    """
    return [
        name
        for name, stamp in sources
        if not stamp
        or (matrices[name].stamp != stamp if name in matrices else is_part(name) and model.stamps.get(name) != stamp)
    ]


def has_changes(matrices: Matrices, model: ModelRecord, among: Iterable[Matrix]) -> bool:
    return any(changed(matrices, model, each.sources) for each in among if each.sources)


def change(matrices: Matrices, model: ModelRecord, *wanted: Matrix) -> Change | None:
    """Tell whether any of these matrices is out of date."""
    causes: dict[int, str] = {}
    stale: list[Matrix] = []

    def cause(matrix: Matrix, depth: int) -> str:
        if id(matrix) not in causes and depth < DEPTH:
            causes[id(matrix)] = ""
            earlier = [cause(matrices[name], depth + 1) for name, _ in matrix.sources if name in matrices]
            causes[id(matrix)] = next(filter(None, [*earlier, *changed(matrices, model, matrix.sources)]), "")
            if causes[id(matrix)]:
                stale.append(matrix)
        return causes.get(id(matrix), "")

    found = [cause(matrix, 0) for matrix in wanted]
    return Change(next(filter(None, found)), tuple(stale)) if stale else None


def ancestors(matrices: Matrices, names: Iterable[str]) -> set[str]:
    """Return these names, and those of all that they were made from."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) not in found and name in matrices:
            found.add(name)
            waiting += [source for source, _ in matrices[name].sources]
    return found
