"""A structure's equations with the insides of its members, which are eliminated member by member before factorising."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, times
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.numerics.stacks import inverse_root, signed, squared, turned
from statics.mechanics.solving import assembly
from statics.mechanics.solving.nonlinear_springs import Laws
from statics.mechanics.structure.p_elements import Part
from statics.mechanics.structure.restraints import Restraints, free_and_held
from statics.mechanics.structure.stiffness import Stiffness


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


class Inner(NamedTuple):
    """A part's inner unknowns. Their flexibility is [root]^T[signs][root], and in a taut member it is safer so."""

    root: Floats
    signs: Floats | None
    follow: Floats  # their values under unit outer ones

    def under(self, outer: Floats, loads: Floats) -> Floats:
        return times(self.follow, outer) + times(turned(self.root), signed(self.signs, times(self.root, loads)))


class Condensed(NamedTuple):
    """Matrices of the parts, with each member's inner unknowns eliminated."""

    matrix: Operand  # NR x NR
    inner: list[Inner]

    @property
    def negatives(self) -> int:
        """The number of negative eigenvalues among the inner unknowns."""
        return sum(int((each.signs < 0).sum()) for each in self.inner if each.signs is not None)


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
            members[part.members] += turned(part.turning) @ (blocks @ part.turning)
        return assembly.assembled(structure, members)

    def condensed(self, matrices: list[Floats]) -> Condensed:
        outers, inner = [], []
        for part, matrix in zip(self.parts, matrices):
            count = part.outer
            try:
                root, signs = inverse_root(matrix[:, count:, count:])
            except np.linalg.LinAlgError:
                raise Indefinite from None
            coupling = root @ matrix[:, count:, :count]
            inner.append(Inner(root, signs, -(turned(root) @ signed(signs, coupling))))
            outers.append(matrix[:, :count, :count] - squared(coupling, signs))
        return Condensed(self.assembled(outers), inner)

    def at_nodes(self, condensed: Condensed, loads: list[Floats]) -> Floats:
        """Return the joint loads (NR, cases) that stand for loads on the parts' unknowns."""
        total = np.zeros((self.nodal.structure.equations, loads[0].shape[2] if loads else 1))
        for part, gather, inner, own in zip(self.parts, self.gather, condensed.inner, loads):
            outer = own[:, : part.outer] + turned(inner.follow) @ own[:, part.outer :]
            total += gather.T @ outer.reshape(-1, own.shape[2])
        return total

    def unknowns(self, condensed: Condensed, moves: Floats, loads: list[Floats]) -> list[Floats]:
        """Return each part's unknowns, given the nodes' displacements (NR, cases) and the loads on the parts."""
        found = []
        for part, gather, inner, own in zip(self.parts, self.gather, condensed.inner, loads):
            outer = (gather @ moves).reshape(len(part.members), part.outer, -1)
            found.append(np.concatenate([outer, inner.under(outer, own[:, part.outer :])], axis=1))
        return found

    def static(self, elastic: Condensed, matrices: list[Floats]) -> Operand:
        """Return the NR x NR matrix that other matrices make when each member has only its shape under end forces."""
        shapes = [
            np.concatenate([np.tile(np.eye(part.outer), (len(part.members), 1, 1)), inner.follow], axis=1)
            for part, inner in zip(self.parts, elastic.inner)
        ]
        return self.assembled([turned(shape) @ matrix @ shape for shape, matrix in zip(shapes, matrices)])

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
        if inverse and all(own is part.stiffness and not part.has_slips for part, own in zip(self.parts, matrices)):
            # Each inner shape then has a stiffness of 1, and nothing to do with any other unknown.
            count = self.nodal.spread.shape[1]
            return lambda right: np.vstack([inverse(right[:count]), right[count:]]), 0
        condensed = self.condensed(matrices)
        solve, negatives = (inverse, 0) if inverse else self.nodal.factorised(condensed.matrix + at_nodes)
        spread = self.nodal.spread

        def solved(right: Floats) -> Floats:
            free, *loads = np.split(right, np.cumsum([spread.shape[1], *self.inner])[:-1])
            cases = right.shape[1]
            loads = [own.reshape(len(part.members), -1, cases) for part, own in zip(self.parts, loads)]
            pushed = np.zeros((spread.shape[0], cases))
            for gather, inner, own in zip(self.gather, condensed.inner, loads):
                pushed += gather.T @ times(turned(inner.follow), own).reshape(-1, cases)
            found = [solve(free + spread.T @ pushed)]
            moves = spread @ found[0]
            for gather, inner, own in zip(self.gather, condensed.inner, loads):
                found.append(inner.under((gather @ moves).reshape(len(own), -1, cases), own).reshape(-1, cases))
            return np.vstack(found)

        return (solved if self.parts else solve), negatives + condensed.negatives
