"""The Python interface."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike, NDArray

from statics import limits
from statics.commands.framework.call import Stop
from statics.database import contents
from statics.database.matrix import Matrix, stamp_of
from statics.display.terminal import Terminal
from statics.errors import StaticsError
from statics.interpreter import Interpreter
from statics.language.rows import as_rows
from statics.language.signature import matrix_name
from statics.language.sources import Source
from statics.language.text import split_lines


class Session:
    """A database of matrices, and the commands that work on it.

    >>> session = Session(quiet=True)
    >>> session["X"] = [[2, 0], [0, 4]]
    >>> session.run("INVERT X")
    >>> session["X"].tolist()
    [[0.5, 0.0], [0.0, 0.25]]

    With `quiet`, nothing is printed but warnings. Without `plots`, nothing is drawn.
    """

    def __init__(self, *, quiet: bool = False, plots: bool = True) -> None:
        self._interpreter = Interpreter(Terminal(echoes=False, speaks=not quiet, draws=plots))

    def run(self, text: str) -> None:
        """Run commands as a deck. The first error raises StaticsError; the commands before it stand."""
        with suppress(Stop):
            self._interpreter.run(Source("<text>", split_lines(text)))

    def names(self) -> list[str]:
        """Return the names of the matrices."""
        return self._interpreter.database.names

    def __contains__(self, name: str) -> bool:
        return self._interpreter.database.find(name.upper()) is not None

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        """Return a two-dimensional copy of a matrix, with NaN for what is undefined. A missing one raises KeyError."""
        if name not in self:
            raise KeyError(name)
        return np.array(contents.dense(self._interpreter.database.get(name.upper()).content, name), dtype=float)

    def __setitem__(self, name: str, values: ArrayLike) -> None:
        """Store a copy of a number, a one-dimensional array (as a row) or a two-dimensional array."""
        name = matrix_name(name)
        try:
            array = np.array(values, ndmin=2).astype(float, casting="same_kind")
        except (TypeError, ValueError):
            raise StaticsError(f"{name} must be an array of real numbers, with rows of equal length.") from None
        if array.ndim != 2 or not array.size or not np.isfinite(array).all():
            raise StaticsError(f"{name} must have one or two dimensions, at least one term, and no NaN or infinity.")
        limits.check_dense(array.shape[0], array.shape[1], name)
        database = self._interpreter.database
        before, role = database.state(), "variable" if array.size == 1 else ""
        database.put(name, Matrix(array, role=role, origin="set from Python", stamp=stamp_of(array)))
        database.log.append(as_rows(name, array))
        database.remember(before, f"setting {name} from Python")
