"""The method itself, as docs/theory.md gives it. All else in this folder guards it against round-off, or speeds it up.

[A] is the equilibrium matrix, (equations, forces), and [k] the member stiffness, (forces, forces). Loads {R} stand
side by side as columns, one for each case. No inverse is ever written out: to factorise a matrix is to be ready to
multiply by its inverse.
"""

from __future__ import annotations

from collections.abc import Callable

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats
from statics.mechanics.numerics.factors import Solve
from statics.mechanics.numerics.sparse import Operand

# From the loads {R} to the forces {S} and the displacements {r}.
Transformation = Callable[[Floats], tuple[Floats, Floats]]


def determinate_transformation(a: Operand) -> tuple[Solve, Solve]:
    """Return [b] = [A]^-1, which gives {S} = [b]{R}, and [b]^T, which by virtual work gives {r} = [b]^T{v}."""
    return factors.general(a)


def structure_stiffness(a: Operand, k: Operand) -> Operand:
    """Return [K] = [A][k][A]^T."""
    return a @ k @ a.T


def force_transformation(a: Operand, k: Operand, inverse: Solve) -> Transformation:
    """Return [b] = [k][A]^T[K]^-1, as a function that multiplies by it. `inverse` multiplies by [K]^-1."""
    compatibility = a.T

    def times(loads: Floats) -> tuple[Floats, Floats]:
        displacements = inverse(loads)  # {r} = [K]^-1{R}
        deformations = compatibility @ displacements  # {v} = [A]^T{r}
        return k @ deformations, displacements  # {S} = [k]{v}

    return times


def fixed_end_forces(k: Operand, initial_deformations: Floats) -> Floats:
    """Return -[k]{v0}: the forces with every node held, in members that would deform freely by {v0}."""
    return -(k @ initial_deformations)


def with_nodes_released(a: Operand, b: Transformation, loads: Floats, held: Floats) -> tuple[Floats, Floats]:
    """Return {S} and {r} for members that have the forces `held` while the nodes cannot move."""
    forces, displacements = b(loads - a @ held)
    return forces + held, displacements
