"""A structure's equations with the insides of its members, which are eliminated member by member before factorising."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.model.inside import Part
from statics.mechanics.model.restraints import Restraints, free_and_held
from statics.mechanics.model.stiffness import Stiffness
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, times
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.solving import assembly
from statics.mechanics.solving.laws import Laws


class Indefinite(StaticsError):
    """The stiffness is gone in some shape: the structure is at or past buckling."""

    def __init__(self) -> None:
        super().__init__("The structure is unstable: its axial forces have made it buckle.", "Lessen them.")


class Nodal:
    """The nodes' displacements, as `spread` @ free + `moved` @ imposed, and the columns that follow `laws`."""

    def __init__(self, stiffness: Stiffness, loose: Restraints, laws: Laws) -> None:
        structure, is_solid = stiffness.structure, stiffness.rigid.copy()
        is_solid[laws.columns] = False
        solid = np.flatnonzero(is_solid[structure.first_reaction :])
        self.structure, self.solid, self.dense = structure, solid, structure.is_small
        held = Restraints(structure.supports[solid, 0], structure.reaction_vectors[solid]).joined(loose)
        free, moved, _ = free_and_held(structure, held)
        self.free, self.spread, self.laws = free, free.multiplier(self.dense), laws.columns
        self.moved = moved.part(np.arange(structure.equations), np.arange(len(solid))).multiplier(self.dense)
        self.columns = structure.equilibrium.part(np.arange(structure.equations), self.laws).multiplier(self.dense)

    def of_laws(self, slopes: Floats) -> Operand:
        if self.dense:
            return self.columns * slopes @ self.columns.T
        return assembly.stiffness_of(
            self.structure, Sparse((self.structure.unknowns,) * 2, self.laws, self.laws, slopes)
        )

    def factorised(self, matrix: Operand) -> tuple[factors.Solve, int]:
        """Return the solver of a stiffness in the free directions, and its eigenvalues that are not positive."""
        try:
            return assembly.factorised(self.structure, matrix, self.free)
        except factors.SingularError:
            return np.copy, 1


class Condensed(NamedTuple):
    """Matrices of the parts, with each member's inner unknowns eliminated."""

    matrix: Operand  # NR x NR
    follow: list[Floats]  # the inner unknowns under unit outer ones
    inverse: list[Floats]  # and under unit inner loads
    negatives: int  # the number of negative eigenvalues among the inner unknowns


def _inverted(blocks: Floats) -> Floats:
    try:
        return np.linalg.inv(blocks)
    except np.linalg.LinAlgError:
        raise Indefinite from None


def _negatives(blocks: Floats) -> int:
    # Most blocks are near the unit matrix, and then they are surely definite.
    apart = blocks - np.eye(blocks.shape[1])
    doubtful = blocks[np.einsum("mij,mij->m", apart, apart) > 0.9]
    try:
        np.linalg.cholesky(doubtful)
    except np.linalg.LinAlgError:
        return max(1, int((np.linalg.eigvalsh(doubtful) <= 0).sum()))
    return 0


class Refined:
    def __init__(self, nodal: Nodal, parts: list[Part]) -> None:
        self.nodal, self.parts, self.gather = nodal, parts, []
        for part in parts:
            rows = nodal.structure.ends[part.members, :, None] * nodal.structure.width + np.arange(
                nodal.structure.width
            )
            own = np.arange(len(rows) * part.outer).reshape(len(rows), -1, 1)
            terms = Sparse.nonzero(
                (own.size, nodal.structure.equations), own, rows.reshape(len(rows), 1, -1), part.turning
            )
            self.gather.append(terms.multiplier(nodal.dense))
        self.inner = [len(part.members) * (part.loads.shape[1] - part.outer) for part in parts]
        self.size = nodal.spread.shape[1] + sum(self.inner)

    def assembled(self, matrices: list[Floats]) -> Operand:
        """Add up matrices of the parts' outer unknowns."""
        structure = self.nodal.structure
        if not self.parts:
            return assembly.assembled(structure, None)
        members = np.zeros((structure.members, 2 * structure.width, 2 * structure.width))
        for part, blocks in zip(self.parts, matrices):
            members[part.members] += part.turning.transpose(0, 2, 1) @ (blocks @ part.turning)
        return assembly.assembled(structure, members)

    def condensed(self, matrices: list[Floats]) -> Condensed:
        outers, follow, inverse, negatives = [], [], [], 0
        for part, matrix in zip(self.parts, matrices):
            count = part.outer
            inner = matrix[:, count:, count:]
            if (inner == np.eye(inner.shape[1])).all():
                # So it is for the elastic stiffness of members with no slips.
                inverse.append(inner)
            else:
                inverse.append(_inverted(inner))
                negatives += _negatives(inner)
            follow.append(-(inverse[-1] @ matrix[:, count:, :count]))
            outers.append(matrix[:, :count, :count] + matrix[:, :count, count:] @ follow[-1])
        return Condensed(self.assembled(outers), follow, inverse, negatives)

    def at_nodes(self, condensed: Condensed, loads: list[Floats]) -> Floats:
        """Return the joint loads (NR, cases) that stand for loads on the parts' unknowns."""
        total = np.zeros((self.nodal.structure.equations, loads[0].shape[2] if loads else 1))
        for part, gather, follow, own in zip(self.parts, self.gather, condensed.follow, loads):
            outer = own[:, : part.outer] + follow.transpose(0, 2, 1) @ own[:, part.outer :]
            total += gather.T @ outer.reshape(-1, own.shape[2])
        return total

    def unknowns(self, condensed: Condensed, moves: Floats, loads: list[Floats]) -> list[Floats]:
        """Return each part's unknowns, given the nodes' displacements (NR, cases) and the loads on the parts."""
        found = []
        for part, gather, follow, inverse, own in zip(
            self.parts, self.gather, condensed.follow, condensed.inverse, loads
        ):
            outer = (gather @ moves).reshape(len(part.members), part.outer, -1)
            found.append(np.concatenate([outer, follow @ outer + inverse @ own[:, part.outer :]], axis=1))
        return found

    def static(self, elastic: Condensed, matrices: list[Floats]) -> Operand:
        """Return the NR x NR matrix that other matrices make when each member has only its shape under end forces."""
        shapes = [
            np.concatenate([np.broadcast_to(np.eye(part.outer), (len(follow), part.outer, part.outer)), follow], axis=1)
            for part, follow in zip(self.parts, elastic.follow)
        ]
        return self.assembled([shape.transpose(0, 2, 1) @ matrix @ shape for shape, matrix in zip(shapes, matrices)])

    def split(self, vectors: Floats) -> tuple[Floats, list[Floats]]:
        """Take columns of the free displacements and then all inner unknowns. Return the nodes', and each part's."""
        free, *inner = np.split(vectors, np.cumsum([self.nodal.spread.shape[1], *self.inner])[:-1])
        moves, cases = self.nodal.spread @ free, vectors.shape[1]
        return moves, [
            np.concatenate(
                [(gather @ moves).reshape(len(part.members), -1, cases), own.reshape(len(part.members), -1, cases)],
                axis=1,
            )
            for part, gather, own in zip(self.parts, self.gather, inner)
        ]

    def times(self, matrices: list[Floats], at_nodes: Operand | None, vectors: Floats) -> Floats:
        moves, unknowns = self.split(vectors)
        total, inner = 0 * moves if at_nodes is None else at_nodes @ moves, []
        for part, gather, matrix, own in zip(self.parts, self.gather, matrices, unknowns):
            forces = times(matrix, own)
            total = total + gather.T @ forces[:, : part.outer].reshape(-1, vectors.shape[1])
            inner.append(forces[:, part.outer :].reshape(-1, vectors.shape[1]))
        return np.vstack([self.nodal.spread.T @ total, *inner])

    def solver(
        self, matrices: list[Floats], at_nodes: Operand, inverse: factors.Solve | None = None
    ) -> tuple[factors.Solve, int]:
        """Return what undoes `times`, and the number of negative eigenvalues. `inverse` saves factorising again."""
        condensed = self.condensed(matrices)
        solve, negatives = (inverse, 0) if inverse else self.nodal.factorised(condensed.matrix + at_nodes)
        spread = self.nodal.spread

        def solved(right: Floats) -> Floats:
            free, *inner = np.split(right, np.cumsum([spread.shape[1], *self.inner])[:-1])
            inner = [own.reshape(len(part.members), -1, right.shape[1]) for part, own in zip(self.parts, inner)]
            for gather, follow, own in zip(self.gather, condensed.follow, inner):
                free = free + spread.T @ (gather.T @ times(follow.transpose(0, 2, 1), own).reshape(-1, own.shape[2]))
            found = [solve(free)]
            for gather, follow, inverse, own in zip(self.gather, condensed.follow, condensed.inverse, inner):
                outer = (gather @ (spread @ found[0])).reshape(len(own), -1, own.shape[2])
                found.append((times(follow, outer) + times(inverse, own)).reshape(-1, own.shape[2]))
            return np.vstack(found)

        return (solved if self.parts else solve), negatives + condensed.negatives
