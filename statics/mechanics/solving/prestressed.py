"""A prestressed structure under joint loads: [K] is [A][k][A]^T, and the geometric stiffness of the prestress."""

from __future__ import annotations

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.solving.condensation import Indefinite, NodalDofs, PElementMesh
from statics.mechanics.solving.nonlinear_springs import Nonlinearities, nonlinear_springs_of
from statics.mechanics.solving.response import Response, lost_precision
from statics.mechanics.solving.subdivision import (
    AxialForces,
    bending_elements,
    elastic_stiffness,
    prestress_of,
    prestressed_stiffness,
)
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.restraints import Restraints
from statics.mechanics.structure.stiffness import Stiffness

# Each round corrects the round-off, and all but closes the gaps in axially rigid members.
ROUNDS = 3


def _unstable(stiffness: Stiffness) -> StaticsError:
    structure, diagonal = stiffness.structure, stiffness.terms.diagonal()
    if (prestress_of(structure) >= 0).all():
        return lost_precision()
    comparable, advice = (
        (diagonal / structure.own_arms**2)[diagonal > 0],
        "Check the signs in PRE=, where tension is positive, or stiffen it.",
    )
    if ROUND_OFF * comparable.max() > comparable.min():
        return StaticsError(
            f"The {structure.family.noun} is unstable: either the compression in its prestress is enough to buckle "
            "it, or round-off has swamped its softer members.",
            f"{lost_precision().advice} {advice}",
        )
    return StaticsError(
        f"The {structure.family.noun} is unstable: the compression in its prestress is enough to buckle it.", advice
    )


class Prestressed:
    def __init__(self, stiffness: Stiffness, loose: Restraints) -> None:
        structure, self.springs = stiffness.structure, nonlinear_springs_of(stiffness, Nonlinearities())
        axial, self.nodal = AxialForces(prestress_of(structure)), NodalDofs(stiffness, loose, self.springs)
        self.mesh = PElementMesh(
            self.nodal, list(bending_elements(Loading.none(structure), stiffness.sections, [axial]))
        )
        self.matrices = [prestressed_stiffness(elements, axial) for elements in self.mesh.groups]
        try:
            self.condensed = self.mesh.condensed(self.matrices)
            self.inverse, negatives = self.nodal.factorised(
                self.condensed.matrix + self.nodal.of_springs(self.springs.stiffness)
            )
            if negatives or self.condensed.negatives:
                raise Indefinite
        except Indefinite:
            raise _unstable(stiffness) from None

    def geometric_stiffness(self) -> Sparse:
        plain = self.mesh.condensed([elastic_stiffness(elements) for elements in self.mesh.groups])
        return Sparse.of(self.condensed.matrix - plain.matrix)

    def solve(self, loads: Floats, deformations: Floats, movements: Floats) -> Response:
        assert not deformations.any()
        nodal, structure, displacements = self.nodal, self.nodal.structure, np.zeros(loads.shape)
        slopes, pull = self.springs.stiffness[:, None], np.zeros((len(self.springs.columns), loads.shape[1]))
        for _ in range(ROUNDS):
            own = slopes * (nodal.columns.T @ displacements) + pull
            pull = np.where(self.springs.is_rigid[:, None], own, 0.0)
            residual = (
                loads
                - self.condensed.matrix @ displacements
                - nodal.columns @ (slopes * (nodal.columns.T @ displacements) + pull)
            )
            displacements = displacements + nodal.free_basis @ self.inverse(nodal.free_basis.T @ residual)
        forces = np.zeros((structure.unknowns + 1, loads.shape[1]))
        forces[self.springs.columns] = own = slopes * (nodal.columns.T @ displacements) + pull
        holding = self.condensed.matrix @ displacements + nodal.columns @ own - loads
        forces[structure.first_reaction + nodal.solid] = nodal.moved.T @ holding
        unloaded = [np.zeros((*elements.loads.shape, 1)) for elements in self.mesh.groups]
        for elements, matrix, unknowns in zip(
            self.mesh.groups, self.matrices, self.mesh.unknowns(self.condensed, displacements, unloaded)
        ):
            # A released force has column -1, which is the spare row.
            if elements.action:
                ends, basic = (matrix @ unknowns)[:, :4], structure.family.basic(elements.action)
                forces[structure.column[elements.members, basic]] = ends[:, 1::2] * [[-1], [1]]
                if elements.foundation_modulus is not None:
                    shears = structure.shear_column[np.searchsorted(structure.on_foundation, elements.members)]
                    forces[shears] = ends[:, ::2] * [[1], [-1]]
        unbalanced = np.abs(nodal.free_basis @ (nodal.free_basis.T @ holding)) / structure.row_arms[:, None]
        scale = np.abs(np.vstack([forces[:-1] / structure.column_arms[:, None], loads / structure.row_arms[:, None]]))
        return Response(
            forces[:-1], displacements, movements, float(ratio(unbalanced.max(axis=0), scale.max(axis=0)).max())
        )
