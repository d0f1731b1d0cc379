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
    """A structure as a student would type it: nodes, members and degrees of freedom count from 1."""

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


def restraints(nodes: ArrayLike, dofs: Iterable[int]) -> Ints:
    """Return rows of node and degree of freedom that restrain each of these at each node."""
    nodes, wanted = np.ravel(nodes), list(dofs)
    return np.column_stack([nodes.repeat(len(wanted)), np.tile(wanted, len(nodes))])


def chain(nodes: ArrayLike) -> Ints:
    """Return members that join each node to the next."""
    nodes = np.ravel(nodes)
    return np.column_stack([nodes[:-1], nodes[1:]])


def joining(first: ArrayLike, second: ArrayLike) -> Ints:
    """Return members from each of the first nodes to the matching second one, (members, 2)."""
    return np.column_stack([np.ravel(first), np.ravel(second)])


def parts_of(counts: ArrayLike) -> Ints:
    """Return the first and the last member of parts that have these numbers of members, (parts, 2)."""
    last = np.cumsum(counts)
    return np.column_stack([np.append(1, last[:-1] + 1), last])


def stations(*lengths: float) -> Floats:
    """Return the distances to the ends of lengths that are laid end to end, from 0."""
    return np.cumsum([0.0, *lengths])


def require(holds: bool, cause: str) -> None:
    if not holds:
        raise StaticsError(cause, "Change the values of D=.")


def check_members(count: float) -> None:
    require(count <= limits.MEMBERS, f"That would be about {count:.3g} members, and the limit is {limits.MEMBERS:,}.")
