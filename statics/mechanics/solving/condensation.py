"""A structure of p-elements, whose interior unknowns are eliminated member by member: static condensation.

With e for a member's end unknowns and i for its interior ones,

    [k*] = [kee] - [kei][kii]^-1[kie]        {ui} = [kii]^-1({fi} - [kie]{ue})
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from statics.errors import StaticsError
from statics.mechanics.numerics import factors
from statics.mechanics.numerics.arrays import Floats, times
from statics.mechanics.numerics.sparse import Operand, Sparse
from statics.mechanics.numerics.stacks import inverse_root, signed, squared, transposed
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
    """The nodes' displacements, as `free_basis` @ free + `moved` @ imposed, and the springs' `columns` of [A]."""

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
        """Return [As][k][As]^T, (equations, equations), for springs with these stiffnesses."""
        if self.dense:
            return self.columns * slopes @ self.columns.T
        return assembly.stiffness_of(
            self.structure, Sparse((self.structure.unknowns,) * 2, self.springs, self.springs, slopes)
        )

    def factorised(self, matrix: Operand) -> tuple[factors.Solve, int]:
        """Return the solver of a stiffness in the free dofs, and how many eigenvalues are not positive."""
        try:
            return assembly.factorised(self.structure, matrix, self.free)
        except factors.SingularError:
            return np.copy, 1


class InteriorDofs(NamedTuple):
    """Some members' [kii]^-1, kept as [root]^T[signs][root], which loses fewer figures in a taut member."""

    root: Floats
    signs: Floats | None
    follow: Floats  # (members, interior, end unknowns): -[kii]^-1[kie]

    def under(self, ends: Floats, loads: Floats) -> Floats:
        """Return {ui}, (members, interior, cases), from {ue} and {fi}."""
        return times(self.follow, ends) + times(transposed(self.root), signed(self.signs, times(self.root, loads)))


class Condensed(NamedTuple):
    """The assembled [k*], and what recovers the interiors."""

    matrix: Operand  # (equations, equations)
    interior: list[InteriorDofs]

    @property
    def negatives(self) -> int:
        """The number of negative eigenvalues among the interior unknowns."""
        return sum(int((each.signs < 0).sum()) for each in self.interior if each.signs is not None)


class PElementMesh:
    """Its vectors hold the free displacements of the nodes, and then the interior unknowns of each group of elements.

    A list of matrices has one for each group, (members, unknowns, unknowns).
    """

    def __init__(self, nodal: NodalDofs, groups: list[PElements]) -> None:
        self.nodal, self.groups, self.gather = nodal, groups, []
        for elements in groups:
            structure, count = nodal.structure, len(elements.members)
            rows = np.arange(count * elements.end_unknowns).reshape(count, -1, 1)
            columns = structure.ends[elements.members, :, None] * structure.dofs_per_node + np.arange(
                structure.dofs_per_node
            )
            terms = Sparse.nonzero(
                (rows.size, structure.equations), rows, columns.reshape(count, 1, -1), elements.transformation
            )
            self.gather.append(terms.multiplier(nodal.dense))
        self.interior = [
            len(elements.members) * (elements.loads.shape[1] - elements.end_unknowns) for elements in groups
        ]
        self.size = nodal.free_basis.shape[1] + sum(self.interior)

    def assembled(self, matrices: list[Floats]) -> Operand:
        """Return the sum of [T]^T[k][T], (equations, equations), over matrices of the end unknowns."""
        structure = self.nodal.structure
        if not self.groups:
            return assembly.assembled(structure, None)
        members = np.zeros((structure.members, 2 * structure.dofs_per_node, 2 * structure.dofs_per_node))
        for elements, blocks in zip(self.groups, matrices):
            members[elements.members] += transposed(elements.transformation) @ (blocks @ elements.transformation)
        return assembly.assembled(structure, members)

    def condensed(self, matrices: list[Floats]) -> Condensed:
        """Eliminate the interior unknowns, and assemble what is left."""
        at_ends, interior = [], []
        for elements, matrix in zip(self.groups, matrices):
            count = elements.end_unknowns
            try:
                root, signs = inverse_root(matrix[:, count:, count:])
            except np.linalg.LinAlgError:
                raise Indefinite from None
            coupling = root @ matrix[:, count:, :count]
            interior.append(InteriorDofs(root, signs, -(transposed(root) @ signed(signs, coupling))))
            at_ends.append(matrix[:, :count, :count] - squared(coupling, signs))
        return Condensed(self.assembled(at_ends), interior)

    def at_nodes(self, condensed: Condensed, loads: list[Floats]) -> Floats:
        """Return the joint loads, (equations, cases), for loads on the elements: {fe} - [kei][kii]^-1{fi}."""
        total = np.zeros((self.nodal.structure.equations, loads[0].shape[2] if loads else 1))
        for elements, gather, interior, own in zip(self.groups, self.gather, condensed.interior, loads):
            ends = own[:, : elements.end_unknowns] + transposed(interior.follow) @ own[:, elements.end_unknowns :]
            total += gather.T @ ends.reshape(-1, own.shape[2])
        return total

    def unknowns(self, condensed: Condensed, displacements: Floats, loads: list[Floats]) -> list[Floats]:
        """Return each group's unknowns, (members, unknowns, cases), from the nodes' displacements and its loads."""
        found = []
        for elements, gather, interior, own in zip(self.groups, self.gather, condensed.interior, loads):
            ends = (gather @ displacements).reshape(len(elements.members), elements.end_unknowns, -1)
            found.append(np.concatenate([ends, interior.under(ends, own[:, elements.end_unknowns :])], axis=1))
        return found

    def guyan_reduced(self, elastic: Condensed, matrices: list[Floats]) -> Operand:
        """Reduce other matrices to (equations, equations), with members in their static shapes (Guyan, 1965)."""
        shapes = [
            np.concatenate(
                [np.tile(np.eye(elements.end_unknowns), (len(elements.members), 1, 1)), interior.follow], axis=1
            )
            for elements, interior in zip(self.groups, elastic.interior)
        ]
        return self.assembled([transposed(shape) @ matrix @ shape for shape, matrix in zip(shapes, matrices)])

    def split(self, vectors: Floats) -> tuple[Floats, list[Floats]]:
        """Part the mesh's vectors into the nodes' displacements, (equations, cases), and each group's unknowns."""
        free, *interior = np.split(vectors, np.cumsum([self.nodal.free_basis.shape[1], *self.interior])[:-1])
        displacements, cases = self.nodal.free_basis @ free, vectors.shape[1]
        return displacements, [
            np.concatenate(
                [
                    (gather @ displacements).reshape(len(elements.members), -1, cases),
                    own.reshape(len(elements.members), -1, cases),
                ],
                axis=1,
            )
            for elements, gather, own in zip(self.groups, self.gather, interior)
        ]

    def times(self, matrices: list[Floats], at_nodes: Operand | None, vectors: Floats) -> Floats:
        """Multiply the mesh's vectors, (size, cases), by the elements' matrices and one at the nodes."""
        displacements, unknowns = self.split(vectors)
        total = 0 * displacements if at_nodes is None else at_nodes @ displacements
        return self.joined(total, [times(matrix, own) for matrix, own in zip(matrices, unknowns)])

    def joined(self, at_nodes: Floats, on_elements: list[Floats]) -> Floats:
        """Return the mesh's vectors for forces at the nodes, (equations, cases), and on each group's unknowns."""
        interior, cases = [], at_nodes.shape[1]
        for elements, gather, forces in zip(self.groups, self.gather, on_elements):
            at_nodes = at_nodes + gather.T @ forces[:, : elements.end_unknowns].reshape(-1, cases)
            interior.append(forces[:, elements.end_unknowns :].reshape(-1, cases))
        return np.vstack([self.nodal.free_basis.T @ at_nodes, *interior])

    def solver(
        self, matrices: list[Floats], at_nodes: Operand, inverse: factors.Solve | None = None
    ) -> tuple[factors.Solve, int]:
        """Return what undoes `times`, and the number of negative eigenvalues. `inverse` saves factorising again."""
        if inverse and all(
            own is elements.stiffness and not elements.has_slips for elements, own in zip(self.groups, matrices)
        ):
            # Each interior shape then has a stiffness of 1, and nothing to do with any other unknown.
            count = self.nodal.free_basis.shape[1]
            return lambda right: np.vstack([inverse(right[:count]), right[count:]]), 0
        condensed = self.condensed(matrices)
        solve, negatives = (inverse, 0) if inverse else self.nodal.factorised(condensed.matrix + at_nodes)
        free_basis = self.nodal.free_basis

        def solved(right: Floats) -> Floats:
            free, *loads = np.split(right, np.cumsum([free_basis.shape[1], *self.interior])[:-1])
            cases = right.shape[1]
            loads = [own.reshape(len(elements.members), -1, cases) for elements, own in zip(self.groups, loads)]
            pushed = np.zeros((free_basis.shape[0], cases))
            for gather, interior, own in zip(self.gather, condensed.interior, loads):
                pushed += gather.T @ times(transposed(interior.follow), own).reshape(-1, cases)
            found = [solve(free + free_basis.T @ pushed)]
            displacements = free_basis @ found[0]
            for gather, interior, own in zip(self.gather, condensed.interior, loads):
                found.append(
                    interior.under((gather @ displacements).reshape(len(own), -1, cases), own).reshape(-1, cases)
                )
            return np.vstack(found)

        return (solved if self.groups else solve), negatives + condensed.negatives
