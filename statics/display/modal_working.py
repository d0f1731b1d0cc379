"""The working of MODES: [M], the shapes, their orthogonality, and each mode as a single mass."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from statics.database.labels import along
from statics.display.tables import Table, of_values, without_noise
from statics.mechanics.numerics.arrays import Floats, largest
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.masses import Masses
from statics.mechanics.results.solution import Modes

MOST_SHOWN = 12
NOISE = 1e-7


def working(modes: Modes, modal_masses: Floats, mass_matrix: Sparse, masses: Masses) -> Iterator[Table]:
    assert modes.parts is not None and modes.shares is not None
    structure, count = modes.structure, min(len(modes.values), MOST_SHOWN)
    names = [f"mode {number + 1}" for number in range(count)]
    shapes = np.array([np.nan_to_num(shape.total.displacements).ravel() for shape in modes.shapes[:count]]).T
    is_held = np.isin(np.arange(structure.equations), structure.supports @ [structure.dofs_per_node, 1])
    dofs = np.flatnonzero((mass_matrix.diagonal() > 0) & ~(is_held & (np.abs(shapes).max(axis=1) <= NOISE)))
    notes: tuple[str, ...] = (
        (f"These are the first {MOST_SHOWN} of {len(dofs):,}. MM= keeps all of [M].",) if len(dofs) > MOST_SHOWN else ()
    )
    if len(masses.members.member):
        notes += ("The members also move between their nodes. The modes count that; these rows alone do not.",)
    if len(dofs := dofs[:MOST_SHOWN]):
        labels, block = list(along("displacements", structure).words(dofs)), mass_matrix.part(dofs, dofs).operand(True)
        yield of_values(
            "[M], where a mass can move", labels, labels, without_noise(block, 1e-12 * largest(block)), 5
        )._replace(notes=notes)
        yield of_values(
            "The shapes [phi], each with a greatest movement of 1", labels, names, without_noise(shapes[dofs], NOISE), 5
        )
    own = modal_masses.diagonal()[:count]
    products = without_noise(modal_masses[:count, :count], NOISE * np.sqrt(np.outer(own, own)))
    yield of_values("[phi]^T[M][phi]", names, names, products, 5)._replace(
        notes=("It is 0 off the diagonal: the modes are orthogonal.",)
    )
    columns = {"modal mass": own, "modal stiffness": own * modes.values[:count] ** 2}
    axes = [dof[1].upper() for dof in structure.family.dofs if dof[0] == "F"]
    for axis, parts, shares in zip(axes, modes.parts[:count].T, modes.shares[:count].T):
        if (parts := np.where(shares > NOISE**2, parts, 0.0)).any():
            columns |= {
                f"L {axis}": parts * own,
                f"participation {axis}": parts,
                f"effective mass {axis}": parts**2 * own,
            }
    note = "L = {phi}^T[M]{1}. The participation factor is L/modal mass, and the effective mass L^2/modal mass."
    yield of_values(
        "Each mode as a single mass", names, list(columns), np.column_stack(list(columns.values())), 5
    )._replace(notes=(note,))
