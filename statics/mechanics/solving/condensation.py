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
from statics.mechanics.solving.nonlinear_springs import NonlinearSprings
from statics.mechanics.structure.p_elements import PElements
from statics.mechanics.structure.restraints import Restraints, free_and_held
from statics.mechanics.structure.stiffness import Stiffness


class Indefinite(StaticsError):
    """The stiffness is gone in some shape: the structure is at or past buckling."""

    def __init__(self) -> None:
        super().__init__("The structure is unstable: its axial forces have made it buckle.", "Lessen them.")


class NodalDofs:
    """The nodes' displacements, as `spread` @ free + `moved` @ imposed, and the columns that follow `laws`."""

    def __init__(self, stiffness: Stiffness, loose: Restraints, springs: NonlinearSprings) -> None:
        structure, is_solid = stiffness.structure, stiffness.rigid.copy()
        is_solid[springs.columns] = False
        solid = np.flatnonzero(is_solid[structure.first_reaction :])
        self.structure, self.solid, self.dense = structure, solid, structure.is_small
        held = Restraints(structure.supports[solid, 0], structure.reaction_vectors[solid]).joined(loose)
        free, moved, _ = free_and_held(structure, held)
        self.free, self.free_basis, self.springs = free, free.multiplier(self.dense), springs.columns
        self.moved = moved.part(np.arange(structure.equations), np.arange(len(solid))).multiplier(self.dense)
        self.columns = structure.equilibrium.part(np.arange(structure.equations), self.springs).multiplier(self.dense)

    def of_springs(self, slopes: Floats) -> Operand:
        if self.dense:
            return self.columns * slopes @ self.columns.T
        return assembly.stiffness_of(
            self.structure, Sparse((self.structure.unknowns,) * 2, self.springs, self.springs, slopes)
        )

    def factorised(self, matrix: Operand) -> tuple[factors.Solve, int]:
        """Return the solver of a stiffness in the free directions, and its eigenvalues that are not positive."""
        try:
            return assembly.factorised(self.structure, matrix, self.free)
        except factors.SingularError:
            return np.copy, 1


class InteriorDofs(NamedTuple):
    """A part's inner unknowns. Their flexibility is [root]^T[signs][root], and in a taut member it is safer so."""

    root: Floats
    signs: Floats | None
    follow: Floats  # their values under unit outer ones

    def under(self, outer: Floats, loads: Floats) -> Floats:
        return times(self.follow, outer) + times(turned(self.root), signed(self.signs, times(self.root, loads)))


class Condensed(NamedTuple):
    """Matrices of the parts, with each member's inner unknowns eliminated."""

    matrix: Operand  # NR x NR
    inner: list[InteriorDofs]

    @property
    def negatives(self) -> int:
        """The number of negative eigenvalues among the inner unknowns."""
        return sum(int((each.signs < 0).sum()) for each in self.inner if each.signs is not None)


class PElementMesh:
    def __init__(self, nodal: NodalDofs, groups: list[PElements]) -> None:
        self.nodal, self.groups, self.gather = nodal, groups, []
        for elements in groups:
            rows = nodal.structure.ends[elements.members, :, None] * nodal.structure.dofs_per_node + np.arange(
                nodal.structure.dofs_per_node
            )
            own = np.arange(len(rows) * elements.outer).reshape(len(rows), -1, 1)
            terms = Sparse.nonzero(
                (own.size, nodal.structure.equations), own, rows.reshape(len(rows), 1, -1), elements.turning
            )
            self.gather.append(terms.multiplier(nodal.dense))
        self.inner = [len(elements.members) * (elements.loads.shape[1] - elements.outer) for elements in groups]
        self.size = nodal.free_basis.shape[1] + sum(self.inner)

    def assembled(self, matrices: list[Floats]) -> Operand:
        """Add up matrices of the parts' outer unknowns."""
        structure = self.nodal.structure
        if not self.groups:
            return assembly.assembled(structure, None)
        members = np.zeros((structure.members, 2 * structure.dofs_per_node, 2 * structure.dofs_per_node))
        for elements, blocks in zip(self.groups, matrices):
            members[elements.members] += turned(elements.turning) @ (blocks @ elements.turning)
        return assembly.assembled(structure, members)

    def condensed(self, matrices: list[Floats]) -> Condensed:
        outers, inner = [], []
        for elements, matrix in zip(self.groups, matrices):
            count = elements.outer
            try:
                root, signs = inverse_root(matrix[:, count:, count:])
            except np.linalg.LinAlgError:
                raise Indefinite from None
            coupling = root @ matrix[:, count:, :count]
            inner.append(InteriorDofs(root, signs, -(turned(root) @ signed(signs, coupling))))
            outers.append(matrix[:, :count, :count] - squared(coupling, signs))
        return Condensed(self.assembled(outers), inner)

    def at_nodes(self, condensed: Condensed, loads: list[Floats]) -> Floats:
        """Return the joint loads (NR, cases) that stand for loads on the parts' unknowns."""
        total = np.zeros((self.nodal.structure.equations, loads[0].shape[2] if loads else 1))
        for elements, gather, inner, own in zip(self.groups, self.gather, condensed.inner, loads):
            outer = own[:, : elements.outer] + turned(inner.follow) @ own[:, elements.outer :]
            total += gather.T @ outer.reshape(-1, own.shape[2])
        return total

    def unknowns(self, condensed: Condensed, displacements: Floats, loads: list[Floats]) -> list[Floats]:
        """Return each part's unknowns, given the nodes' displacements (NR, cases) and the loads on the parts."""
        found = []
        for elements, gather, inner, own in zip(self.groups, self.gather, condensed.inner, loads):
            outer = (gather @ displacements).reshape(len(elements.members), elements.outer, -1)
            found.append(np.concatenate([outer, inner.under(outer, own[:, elements.outer :])], axis=1))
        return found

    def static(self, elastic: Condensed, matrices: list[Floats]) -> Operand:
        """Return the NR x NR matrix that other matrices make when each member has only its shape under end forces."""
        shapes = [
            np.concatenate([np.tile(np.eye(elements.outer), (len(elements.members), 1, 1)), inner.follow], axis=1)
            for elements, inner in zip(self.groups, elastic.inner)
        ]
        return self.assembled([turned(shape) @ matrix @ shape for shape, matrix in zip(shapes, matrices)])

    def split(self, vectors: Floats) -> tuple[Floats, list[Floats]]:
        """Take columns of the free displacements and then all inner unknowns. Return the nodes', and each part's."""
        free, *inner = np.split(vectors, np.cumsum([self.nodal.free_basis.shape[1], *self.inner])[:-1])
        displacements, cases = self.nodal.free_basis @ free, vectors.shape[1]
        return displacements, [
            np.concatenate(
                [
                    (gather @ displacements).reshape(len(elements.members), -1, cases),
                    own.reshape(len(elements.members), -1, cases),
                ],
                axis=1,
            )
            for elements, gather, own in zip(self.groups, self.gather, inner)
        ]

    def times(self, matrices: list[Floats], at_nodes: Operand | None, vectors: Floats) -> Floats:
        displacements, unknowns = self.split(vectors)
        total, inner = 0 * displacements if at_nodes is None else at_nodes @ displacements, []
        for elements, gather, matrix, own in zip(self.groups, self.gather, matrices, unknowns):
            forces = times(matrix, own)
            total = total + gather.T @ forces[:, : elements.outer].reshape(-1, vectors.shape[1])
            inner.append(forces[:, elements.outer :].reshape(-1, vectors.shape[1]))
        return np.vstack([self.nodal.free_basis.T @ total, *inner])

    def solver(
        self, matrices: list[Floats], at_nodes: Operand, inverse: factors.Solve | None = None
    ) -> tuple[factors.Solve, int]:
        """Return what undoes `times`, and the number of negative eigenvalues. `inverse` saves factorising again."""
        if inverse and all(
            own is elements.stiffness and not elements.has_slips for elements, own in zip(self.groups, matrices)
        ):
            # Each inner shape then has a stiffness of 1, and nothing to do with any other unknown.
            count = self.nodal.free_basis.shape[1]
            return lambda right: np.vstack([inverse(right[:count]), right[count:]]), 0
        condensed = self.condensed(matrices)
        solve, negatives = (inverse, 0) if inverse else self.nodal.factorised(condensed.matrix + at_nodes)
        free_basis = self.nodal.free_basis

        def solved(right: Floats) -> Floats:
            free, *loads = np.split(right, np.cumsum([free_basis.shape[1], *self.inner])[:-1])
            cases = right.shape[1]
            loads = [own.reshape(len(elements.members), -1, cases) for elements, own in zip(self.groups, loads)]
            pushed = np.zeros((free_basis.shape[0], cases))
            for gather, inner, own in zip(self.gather, condensed.inner, loads):
                pushed += gather.T @ times(turned(inner.follow), own).reshape(-1, cases)
            found = [solve(free + free_basis.T @ pushed)]
            displacements = free_basis @ found[0]
            for gather, inner, own in zip(self.gather, condensed.inner, loads):
                found.append(inner.under((gather @ displacements).reshape(len(own), -1, cases), own).reshape(-1, cases))
            return np.vstack(found)

        return (solved if self.groups else solve), negatives + condensed.negatives
