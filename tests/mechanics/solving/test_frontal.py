"""The multifrontal factorisation, beside LAPACK on the full matrix."""

import numpy as np
import pytest
from helpers import Student, close
from random_models import loadr

from statics.mechanics.numerics import dissection, multifrontal, stacks
from statics.mechanics.numerics.block_matrix import BlockMatrix
from statics.mechanics.numerics.sparse import Sparse


def lattice(*sizes):
    numbers = np.arange(np.prod(sizes)).reshape(sizes)
    links = [np.column_stack([np.delete(numbers, end, axis).ravel() for end in (-1, 0)]) for axis in range(len(sizes))]
    return np.argwhere(numbers >= 0) * 1.5, np.vstack(links)


def shape(kind, rng):
    points, ends = lattice(*{"line": (150,), "cube": (5, 6, 5)}.get(kind, (13, 11)))
    count = len(points)
    if kind == "scattered":
        points = points + rng.normal(size=points.shape)
        ends = ends[rng.random(len(ends)) < 0.6]
    elif kind == "doubled":
        ends = np.vstack([ends, ends[::3, ::-1], ends[::5]])
    elif kind == "hub":
        ends = np.vstack([ends, np.column_stack([np.zeros(count - 1, dtype=int), np.arange(1, count)])])
    elif kind == "coincident":
        points = points // 9
    elif kind == "graded":
        points = 3.0**points
    return points, ends


@pytest.mark.parametrize("width", [1, 3, 6])
@pytest.mark.parametrize("kind", ["line", "plane", "cube", "scattered", "doubled", "hub", "coincident", "graded"])
@pytest.mark.parametrize("shift", [0, 9])
def test_solutions_and_negative_eigenvalues_are_those_of_the_full_matrix(kind, width, shift, monkeypatch):
    for name, small in (("BATCH", 20_000), ("FEW", 2_000)):
        monkeypatch.setattr(dissection, name, small)
    monkeypatch.setattr(multifrontal, "AT_ONCE", 500)
    monkeypatch.setattr(stacks, "SLIGHT", 0)
    monkeypatch.setattr(stacks, "MANY", 3)
    monkeypatch.setattr(multifrontal, "_last", [])
    rng = np.random.default_rng(width)
    points, ends = shape(kind, rng)
    roots, count = rng.normal(size=(len(ends), 2 * width, 2 * width)), len(points)
    members, nodes = roots @ roots.transpose(0, 2, 1), np.tile((1 - shift * width**0.5) * np.eye(width), (count, 1, 1))
    whole = np.kron(np.eye(count), nodes[0])
    for own, block in zip((ends[:, :, None] * width + np.arange(width)).reshape(len(ends), -1), members):
        whole[np.ix_(own, own)] += block
    # Every seventh node is turned, and held in its first direction.
    axes = np.eye(count * width)
    for node in range(0, count, 7):
        axes[node * width :, node * width :][:width, :width] = np.linalg.qr(rng.normal(size=(width, width)))[0]
    free = np.delete(axes, np.arange(0, count, 7) * width, axis=1)
    matrix, reduced, right = (
        BlockMatrix(ends, members, nodes),
        free.T @ whole @ free,
        rng.normal(size=(free.shape[1], 3)),
    )
    solve, negatives = multifrontal.factorised(multifrontal.fronts_of(points, ends, width), matrix, Sparse.of(free))
    close(solve(right), np.linalg.solve(reduced, right), 1e-6 if shift else 1e-11)
    assert negatives == (np.linalg.eigvalsh(reduced) < 0).sum() and bool(negatives) == bool(shift)
    close((2 * matrix - matrix) @ free, whole @ free, 1e-13)
    close(matrix.listed().dense(), whole, 1e-13)


def test_the_factors_of_a_square_frame_grow_as_theory_says():
    """Nested dissection of an n by n lattice leaves 31/4 n^2 log2 n terms (George, 1973). Diagonal cuts do better."""
    batches = dissection.dissected(*lattice(64, 64), 3)
    assert sorted(node for batch in batches for node in batch.own.ravel() if node < 64**2) == list(range(64**2))
    assert sum(batch.own.size * batch.nodes for batch in batches) < 31 / 4 * 64**2 * 6


def test_a_tangle_is_left_to_the_general_solver():
    """Cantilevers whose roots are chained together at random: a moment M still turns a tip by M L/EI."""
    rng, count = np.random.default_rng(0), 4000
    points, ends = rng.uniform(0, 100, (2 * count, 2)), np.arange(2 * count).reshape(-1, 2)
    tangled = np.vstack([ends, np.column_stack([ends[:-1, 0], ends[1:, 0]])])
    assert multifrontal.fronts_of(points, tangled, 3) is None
    held = [(node + 1, direction) for node in ends[:, 0] for direction in (1, 2, 3)]
    student = Student(
        f"{loadr('A', points)}|{loadr('B', np.column_stack([np.arange(len(tangled)), tangled]) + 1)}|"
        f"{loadr('C', held)}|LOADR IN R=1 C=3|1 1 1E6|LOADR E R=1 C=3|2 3 5|"
        "FRAMEQ A B C CHECK=0|FRAMLD B E|FRMSTF|FRGSTF|FRMFRC"
    )
    close(student["R0"][1, 2], 5 * np.linalg.norm(points[1] - points[0]) / 1e6)
