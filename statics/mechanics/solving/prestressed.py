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
from statics.mechanics.solving.subdivision import bending_elements
from statics.mechanics.structure.axial_forces import AxialForces, prestress_of, prestressed_stiffness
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
        self.matrices = [prestressed_stiffness(elements) for elements in self.mesh.groups]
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
        """Return [KG], (equations, equations): what the prestress adds to [K]."""
        plain = self.mesh.condensed([elements.elastic_stiffness() for elements in self.mesh.groups])
        return Sparse.of(self.condensed.matrix - plain.matrix)

    def solve(self, loads: Floats, deformations: Floats, movements: Floats) -> Response:
        """Solve ([K] + [KG]){r} = {R} for loads (equations, cases). There may be no initial deformations."""
        assert not deformations.any()
        nodal, structure = self.nodal, self.nodal.structure
        displacements, of_springs = self._displacements(loads)
        holding = self.condensed.matrix @ displacements + nodal.columns @ of_springs - loads
        forces = self._bending_forces(displacements)
        forces[self.springs.columns] = of_springs
        forces[structure.first_reaction + nodal.solid] = nodal.moved.T @ holding
        unbalanced = np.abs(nodal.free_basis @ (nodal.free_basis.T @ holding)) / structure.row_arms[:, None]
        scale = np.abs(np.vstack([forces / structure.column_arms[:, None], loads / structure.row_arms[:, None]]))
        return Response(forces, displacements, movements, float(ratio(unbalanced.max(axis=0), scale.max(axis=0)).max()))

    def _displacements(self, loads: Floats) -> tuple[Floats, Floats]:
        """Return {r}, and the springs' forces."""
        nodal, stiffness, displacements = self.nodal, self.springs.stiffness[:, None], np.zeros(loads.shape)
        pull = np.zeros((len(self.springs.columns), loads.shape[1]))
        for _ in range(ROUNDS):
            elastic = stiffness * (nodal.columns.T @ displacements)
            pull = np.where(self.springs.is_rigid[:, None], elastic + pull, 0.0)
            residual = loads - self.condensed.matrix @ displacements - nodal.columns @ (elastic + pull)
            displacements = displacements + nodal.free_basis @ self.inverse(nodal.free_basis.T @ residual)
        return displacements, stiffness * (nodal.columns.T @ displacements) + pull

    def _bending_forces(self, displacements: Floats) -> Floats:
        """Return {S}, (unknowns, cases), with only the end moments, and the end shears on a foundation."""
        structure = self.nodal.structure
        # A released force has column -1, which is a spare row.
        forces = np.zeros((structure.unknowns + 1, displacements.shape[1]))
        unloaded = [np.zeros((*elements.loads.shape, 1)) for elements in self.mesh.groups]
        unknowns = self.mesh.unknowns(self.condensed, displacements, unloaded)
        for elements, matrix, own in zip(self.mesh.groups, self.matrices, unknowns):
            if elements.action:
                ends, basic = (matrix @ own)[:, :4], structure.family.basic(elements.action)
                forces[structure.column[elements.members, basic]] = ends[:, 1::2] * [[-1], [1]]
                if elements.foundation_modulus is not None:
                    shears = structure.shear_column[np.searchsorted(structure.on_foundation, elements.members)]
                    forces[shears] = ends[:, ::2] * [[1], [-1]]
        return forces[:-1]
