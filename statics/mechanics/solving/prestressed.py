"""A prestressed structure under joint loads: [K] is [A][k][A]^T, and the geometric stiffness of the prestress."""

from __future__ import annotations

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats, ratio
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.numerics.tolerances import ROUND_OFF
from statics.mechanics.solving.condensation import Indefinite, Nodal, Refined
from statics.mechanics.solving.nonlinear_springs import OneWay, laws_of
from statics.mechanics.solving.response import Response, lost_precision
from statics.mechanics.solving.subdivision import Axial, bending_parts, elastic, prestress_of, stressed
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.restraints import Restraints
from statics.mechanics.structure.stiffness import Stiffness

# Each round corrects the round-off, and all but closes the gaps in members that keep their length.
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
        structure, self.laws = stiffness.structure, laws_of(stiffness, OneWay())
        axial, self.nodal = Axial(prestress_of(structure)), Nodal(stiffness, loose, self.laws)
        self.refined = Refined(self.nodal, list(bending_parts(Loading.none(structure), stiffness.sections, [axial])))
        self.matrices = [stressed(part, axial) for part in self.refined.parts]
        try:
            self.condensed = self.refined.condensed(self.matrices)
            self.inverse, negatives = self.nodal.factorised(
                self.condensed.matrix + self.nodal.of_laws(self.laws.stiffness)
            )
            if negatives or self.condensed.negatives:
                raise Indefinite
        except Indefinite:
            raise _unstable(stiffness) from None

    def geometric_stiffness(self) -> Sparse:
        plain = self.refined.condensed([elastic(part) for part in self.refined.parts])
        return Sparse.of(self.condensed.matrix - plain.matrix)

    def solve(self, loads: Floats, deformations: Floats, movements: Floats) -> Response:
        assert not deformations.any()
        nodal, structure, moves = self.nodal, self.nodal.structure, np.zeros(loads.shape)
        slopes, pull = self.laws.stiffness[:, None], np.zeros((len(self.laws.columns), loads.shape[1]))
        for _ in range(ROUNDS):
            own = slopes * (nodal.columns.T @ moves) + pull
            pull = own * self.laws.is_rigid[:, None]
            excess = loads - self.condensed.matrix @ moves - nodal.columns @ (slopes * (nodal.columns.T @ moves) + pull)
            moves = moves + nodal.spread @ self.inverse(nodal.spread.T @ excess)
        forces = np.zeros((structure.unknowns + 1, loads.shape[1]))
        forces[self.laws.columns] = own = slopes * (nodal.columns.T @ moves) + pull
        holding = self.condensed.matrix @ moves + nodal.columns @ own - loads
        forces[structure.first_reaction + nodal.solid] = nodal.moved.T @ holding
        unloaded = [np.zeros((*part.loads.shape, 1)) for part in self.refined.parts]
        for part, matrix, unknowns in zip(
            self.refined.parts, self.matrices, self.refined.unknowns(self.condensed, moves, unloaded)
        ):
            # A released force has column -1, which is the spare row.
            if part.action:
                ends, basic = (matrix @ unknowns)[:, :4], structure.family.basic(part.action)
                forces[structure.column[part.members, basic]] = ends[:, 1::2] * [[-1], [1]]
                if part.bed is not None:
                    shears = structure.shear_column[np.searchsorted(structure.bedded, part.members)]
                    forces[shears] = ends[:, ::2] * [[1], [-1]]
        unbalanced = np.abs(nodal.spread @ (nodal.spread.T @ holding)) / structure.row_arms[:, None]
        scale = np.abs(np.vstack([forces[:-1] / structure.column_arms[:, None], loads / structure.row_arms[:, None]]))
        return Response(forces[:-1], moves, movements, float(ratio(unbalanced.max(axis=0), scale.max(axis=0)).max()))
