"""A determinate structure, solved from [A] alone. Rows and columns are scaled, and each answer is corrected once."""

from __future__ import annotations

import numpy as np

from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Flags, Floats
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.solving import method
from statics.mechanics.solving.response import Response
from statics.mechanics.structure.restraints import Restraints
from statics.mechanics.structure.stiffness import Stiffness
from statics.mechanics.structure.structure import Structure


class Determinate:
    """A determinate structure: [b] = [A]^-1, and by virtual work {r} = [b]^T{v}."""

    def __init__(self, structure: Structure, stiffness: Stiffness | None, active: Flags, held: Restraints) -> None:
        self.used = np.flatnonzero(active)
        count, size, dense = len(self.used), structure.equations, structure.is_small
        a, loose = structure.equilibrium.part(np.arange(size), self.used), held.matrix(size)
        square = Sparse((size, size), a.rows, a.columns, a.terms)
        square += Sparse((size, size), loose.rows, loose.columns + count, -loose.terms)
        self.columns = np.concatenate([structure.own_arms[self.used], np.ones(size - count)])
        self.rows = square.scaled(np.ones(size), self.columns).row_scales()
        self.square = square.scaled(self.rows, self.columns).operand(dense)
        self.forward, self.backward = method.determinate_transformation(self.square)
        self.flexible = np.flatnonzero(active & ~stiffness.rigid if stiffness else [])
        if stiffness and len(self.flexible):
            self.stretch = factors.definite(stiffness.terms.part(self.flexible, self.flexible).operand(dense))

    def solve(self, loads: Floats, deformations: Floats, movements: Floats) -> Response:
        """Return {S} = [b]{R} and {r} = [b]^T([k]^-1{S} + {v0}), with a column for each case."""
        rows, columns = self.rows[:, None], self.columns[:, None]
        answer = self.forward(rows * loads)
        answer = columns * (answer + self.forward(rows * loads - self.square @ answer))
        forces = np.zeros(deformations.shape)
        forces[self.used] = answer[: len(self.used)]
        total = deformations.copy()
        if len(self.flexible):
            total[self.flexible] += self.stretch(forces[self.flexible])
        right = columns * np.vstack([total[self.used], -movements])
        displacements = self.backward(right)
        displacements = rows * (displacements + self.backward(right - self.square.T @ displacements))
        if not (np.isfinite(forces).all() and np.isfinite(displacements).all()):
            raise FloatingPointError
        return Response(forces, displacements, answer[len(self.used) :])
