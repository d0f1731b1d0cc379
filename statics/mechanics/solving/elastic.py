"""An indeterminate structure, solved by `method` where that can be trusted and by `mixed` where it cannot."""

from __future__ import annotations

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import WARN_ERROR, Floats, Ints, largest, scattered
from statics.mechanics.numerics.factors import SingularError, Solve, definite
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import HAIR
from statics.mechanics.solving import assembly, method
from statics.mechanics.solving.free_dofs import FreeEquations
from statics.mechanics.solving.mixed import mixed_step
from statics.mechanics.solving.refinement import TRUSTED, Refinement
from statics.mechanics.solving.response import Response, lost_precision
from statics.mechanics.structure.restraints import Restraints
from statics.mechanics.structure.structure import Structure

# The mixed equations cost ten to a hundred times as much, so a structure with more equations tries [K] first.
MIXED_AT_ONCE = 2_000
# An answer that may be wrong by more than this share is refused.
REFUSED_ERROR = 0.01
# This many cases share each pass through the factors. More would no longer fit in the cache.
AT_ONCE = 24


class Elastic:
    """A factorised structure of flexible columns, held exactly by restraints."""

    def __init__(self, structure: Structure, stiffness: Sparse, held: Restraints) -> None:
        self.equations = FreeEquations(structure, stiffness, held)
        try:
            is_hard = self.equations.is_contrasted and structure.equations < MIXED_AT_ONCE
            self.solver = self._mixed() if is_hard else self._by_stiffness()
        except SingularError:
            self.solver = self._mixed()

    def _inverse(self) -> Solve:
        equations, structure = self.equations, self.equations.structure
        if structure.is_small and len(equations.arms):
            return definite(method.structure_stiffness(equations.a, equations.k))
        stiffness = assembly.stiffness_of(structure, equations.stiffness)
        inverse, negatives = assembly.factorised(structure, stiffness, equations.free)
        if negatives:
            # The structure is stable, so round-off has swamped a pivot.
            raise SingularError
        return inverse

    def _by_stiffness(self) -> Refinement:
        a, k = self.equations.a, self.equations.k
        self.inverse = self._inverse()
        b = method.force_transformation(a, k, self.inverse)

        def step(loads: Floats, held: Floats | None) -> tuple[Floats, Floats]:
            return b(loads) if held is None else method.with_nodes_released(a, b, loads, held)

        return Refinement(self.equations, step, is_mixed=False)

    def _mixed(self) -> Refinement:
        return Refinement(self.equations, mixed_step(self.equations), is_mixed=True)

    def partly(self, cases: Ints, columns: Ints, rows: Ints) -> tuple[Floats, Floats] | None:
        """Return some forces and displacements under a unit {v0} in each of the `cases`, with no correction.

        A mixture of them all is then solved in full. Return None unless that shows that none was needed.
        """
        equations, structure = self.equations, self.equations.structure
        if not len(cases):
            return None
        every, (a, k) = np.arange(structure.unknowns), (Sparse.of(equations.a), equations.stiffness)
        pushed, free = a.times(k.part(every, cases)), np.arange(a.shape[0])
        to_forces, to_moves = a.times(k.part(every, columns)).T, equations.free.part(rows, free)
        parts = []
        for some in np.array_split(np.arange(len(cases)), -(-len(cases) // AT_ONCE)):
            progress.tell(f"case {some[0] + 1} of {len(cases)}")
            displacements = self.inverse(pushed.part(free, some).dense())
            parts.append(
                np.vstack([to_forces @ displacements - k.part(columns, cases[some]).dense(), to_moves @ displacements])
            )
        found, mixture, gaps = np.hstack(parts), scattered(len(cases)), np.zeros((structure.unknowns, 1))
        gaps[cases] = mixture / structure.own_arms[cases, None]
        exact = self.solve(np.zeros((structure.equations, 1)), gaps, np.zeros((equations.moved.shape[1], 1)))
        units = np.append(1 / structure.own_arms[columns], structure.row_arms[rows])[:, None]
        wanted = np.vstack([exact.forces[columns], exact.displacements[rows]]) * units
        pairs = zip(*(np.split(each, [len(columns)]) for each in (found @ gaps[cases] * units, wanted)))
        if exact.error > TRUSTED or any(largest(own - true) > HAIR * largest(true) for own, true in pairs):
            return None
        return found[: len(columns)], found[len(columns) :]

    def solve(self, loads: Floats, deformations: Floats, movements: Floats) -> Response:
        """Take {R}, {v0} and the restraints' movements, a case to a column."""
        equations = self.equations
        imposed = equations.moved @ movements
        gaps = deformations - equations.full.T @ imposed if movements.any() else deformations
        free_loads = equations.free_basis.T @ loads
        while True:
            forces, free, error = self.solver.balanced(free_loads, gaps)
            displacements = equations.free_basis @ free + imposed
            scale = self.solver.force_scale(forces, free_loads, gaps)
            hidden = self.solver.hidden_error(forces, displacements, gaps, scale) if error < 1 else 1.0
            if (error < TRUSTED and hidden < 1) or self.solver.is_mixed:
                break
            self.solver = self._mixed()
        error = max(error, hidden)
        if not error < REFUSED_ERROR:
            raise lost_precision()
        holding = equations.moved.T @ (equations.full @ forces - loads)
        return Response(forces, displacements, holding, error, float(scale.max()) * min(error, WARN_ERROR))
