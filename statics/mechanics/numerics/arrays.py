"""Array types, and the few whole-array idioms that stand in for loops over members."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]
Ints = NDArray[Any]
Flags = NDArray[Any]

EPSILON = float(np.finfo(float).eps)
# A likely error above this share of the largest result is one that the student is told of.
WARN_ERROR = 1e-6


def largest(values: Floats) -> float:
    """Return the greatest magnitude, passing over undefined terms; 0 if there is none."""
    return float(np.fmax.reduce(np.abs(values), axis=None, initial=0.0))


def first_true(flags: Flags | np.bool_) -> int | None:
    """Return the index of the first flag that is set, if any is."""
    return int(np.argmax(flags)) if flags.any() else None


def first_of(values: NDArray[Any]) -> Any:
    """Return the first item, or None if there is none."""
    return values[0] if len(values) else None


def summed(index: Ints, values: Floats, count: int) -> Floats:
    """Add each row of `values`, (rows,) or (rows, columns), into row `index` of an array of `count` rows."""
    if values.ndim == 1:
        return np.bincount(index, values, count).astype(float, copy=False)
    columns = values.shape[1]
    if columns > 6:
        flat = index[:, None] * np.intp(columns) + np.arange(columns)
        return summed(flat.ravel(), values.ravel(), count * columns).reshape(count, columns)
    total = np.empty((count, columns))
    for column in range(columns):
        total[:, column] = np.bincount(index, values[:, column], count)
    return total


def times(blocks: Floats, right: Floats) -> Floats:
    """Return `blocks @ right` for stacks of small matrices, (count, rows, inner) and (count, inner, columns)."""
    if right.shape[2] == 1:
        # With one column, this is quicker than a product of matrices.
        return np.einsum("mij,mj->mi", blocks, right[:, :, 0])[:, :, None]
    return blocks @ right


def ratio(top: Floats | float, bottom: Floats) -> Floats:
    """Divide, giving 0 where the divisor is 0."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom != 0)


def evaluated(terms: Floats, at: Floats) -> Floats:
    """Return polynomials' values, (points,), by Horner's rule. `terms` is (degree + 1, points), the highest power
    first.
    """
    values = np.zeros(at.shape)
    for term in terms:
        values = values * at + term
    return values


def places(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of these sizes, return each item's group and its place within the group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def pairs(wanted: Ints, owners: Ints, count: int) -> tuple[Ints, Ints]:
    """Return every (i, j) with wanted[i] == owners[j]. The owners are sorted, and below `count`."""
    sizes = np.bincount(owners, minlength=count)
    first, place = places(sizes[wanted])
    return first, (np.cumsum(sizes) - sizes)[wanted[first]] + place


def running_sums(values: Floats, group: Ints) -> Floats:
    """Return cumulative sums that begin afresh in each group, so that no group suffers another's round-off."""
    sums, reach = values.copy(), 1
    while reach < len(sums) and (same := group[reach:] == group[:-reach]).any():
        sums[reach:] += np.where(same, sums[:-reach], 0.0)
        reach *= 2
    return sums


def last_passed(members: Ints, places: Floats, member: Ints, x: Floats) -> Ints:
    """Among places in order of member and distance, return the last that is not beyond each point."""
    # Complex numbers sort by their real part first, so one search finds the member and then the distance.
    return np.searchsorted(members + 1j * places, member + 1j * x, side="right") - 1


def distinct(indices: Ints, count: int) -> Ints:
    """Return the sorted set of these indices, all below `count`."""
    return np.flatnonzero(np.bincount(indices, minlength=count))


def median(values: Floats) -> float:
    """Return a median: of an even number of values, the upper of the middle two."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def scattered(rows: int, columns: int = 1) -> Floats:
    """Return numbers between -1 and 1 with no pattern, the same in every run."""
    return np.modf(np.sin(np.arange(1.0, rows * columns + 1) * 12.9898) * 43758.5453)[0].reshape(rows, columns)


def cos_sin(degrees: Floats) -> tuple[Floats, Floats]:
    """Return cosines and sines that are exactly 0 at right angles."""
    angle = np.radians(degrees % 360)
    return np.where(degrees % 180 == 90, 0.0, np.cos(angle)), np.where(degrees % 180 == 0, 0.0, np.sin(angle))


def components(count: int, first: Ints, second: Ints) -> Ints:
    """Number, from 0, the connected parts of a graph of `count` points with these links."""
    root = np.arange(count)
    while len(first):
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(root, above := root[root]):
            root = above
        first, second = root[first], root[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return (np.cumsum(root == np.arange(count)) - 1)[root]
