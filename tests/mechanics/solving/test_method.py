"""The plain method alone, with none of its guards, on matrices written by hand."""

import numpy as np
from helpers import close

from statics.mechanics.numerics import factors
from statics.mechanics.solving import method

# Two bars in line between walls, of stiffness 2 and 6, and the one free node between them.
A, K = np.array([[1.0, -1.0]]), np.diag([2.0, 6.0])


def test_a_load_is_shared_by_stiffness():
    forces, moves = method.force_transformation(A, K, factors.definite(method.structure_stiffness(A, K)))(
        np.array([[8.0]])
    )
    close(forces, [[2], [-6]])
    close(moves, [[1]])


def test_a_bar_that_is_too_long_strains_both():
    b, held = (
        method.force_transformation(A, K, factors.definite(method.structure_stiffness(A, K))),
        method.fixed_end_forces(K, np.array([[1.0], [0.0]])),
    )
    close(method.with_nodes_released(A, b, np.zeros((1, 1)), held)[0], [[-1.5], [-1.5]])
