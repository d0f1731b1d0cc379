"""What an example generator is, and the pieces that generators share."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from statics import limits
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats, Ints


class ExampleLayout(NamedTuple):
    """A structure as a student would type it: nodes, members and directions count from 1."""

    nodes: ArrayLike
    members: ArrayLike  # rows of I and J
    supports: ArrayLike
    hinges: ArrayLike | None = None
    springs: ArrayLike | None = None
    parts: ArrayLike | None = None  # rows of the first and last member of each part
    prestress: ArrayLike | None = None  # rows of member and N0


class Example(NamedTuple):
    title: str
    build: Callable[..., ExampleLayout]
    dimensions: str  # their names: n... and i... are counts, and degrees may be of either sign
    defaults: tuple[float, ...]
    description: str
    repeats: bool = False  # any number of values may be given


def restraints(nodes: ArrayLike, directions: Iterable[int]) -> Ints:
    """Return support rows that hold each node in each direction."""
    nodes, wanted = np.ravel(nodes), list(directions)
    return np.column_stack([nodes.repeat(len(wanted)), np.tile(wanted, len(nodes))])


def chain(nodes: ArrayLike) -> Ints:
    """Return members that join each node to the next."""
    nodes = np.ravel(nodes)
    return np.column_stack([nodes[:-1], nodes[1:]])


def joining(first: ArrayLike, second: ArrayLike) -> Ints:
    return np.column_stack([np.ravel(first), np.ravel(second)])


def stations(*lengths: float) -> Floats:
    return np.cumsum([0.0, *lengths])


def require(holds: bool, cause: str) -> None:
    if not holds:
        raise StaticsError(cause, "Change the values of D=.")


def check_members(count: float) -> None:
    require(count <= limits.MEMBERS, f"That would be about {count:.3g} members, and the limit is {limits.MEMBERS:,}.")
