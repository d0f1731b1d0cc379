"""Natural vibration: [K]{r} = omega^2 [M]{r}.

A mode's inertia forces, omega^2 [M]{r}, are an ordinary load case whose displacements are the mode.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics import progress
from statics.mechanics.numerics.arrays import Floats, largest, ratio, summed
from statics.mechanics.numerics.sparse import Sparse
from statics.mechanics.results.buckling import MARGIN, largest_movement
from statics.mechanics.results.free_bodies import total_load
from statics.mechanics.results.masses import Masses
from statics.mechanics.results.nonlinear import solve_linear
from statics.mechanics.results.solution import Modes, Solution
from statics.mechanics.solving.assembly import assembled, stiffness_of
from statics.mechanics.solving.condensation import NodalDofs, PElementMesh
from statics.mechanics.solving.eigen import Eigenproblem, lowest_modes
from statics.mechanics.solving.nonlinear_springs import Nonlinearities, nonlinear_springs_of, penalty_factor
from statics.mechanics.solving.subdivision import BESIDE, PHASE, bases, bending_elements, sub_elements
from statics.mechanics.solving.system import System
from statics.mechanics.structure.axial_forces import AxialForces, prestress_of, prestressed_stiffness
from statics.mechanics.structure.family import AXIAL
from statics.mechanics.structure.legendre_basis import DISPLACEMENT, SLOPE
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.member_loads import MemberLoads
from statics.mechanics.structure.p_elements import PElements
from statics.mechanics.structure.quadrature import Places
from statics.mechanics.structure.structure import Structure

# Frequencies this near are taken for one that is repeated.
REPEATED = 1e-7
# The finest division that a response in time asks for: omega^2, beside that at which a member needs dividing at all.
FINEST = 40.0**4


class VibrationModes(NamedTuple):
    squares: Floats  # of the circular frequencies
    problem: Eigenproblem
    vectors: Floats
    error: float
    is_group_cut: bool = False  # the next mode has the same frequency as the last


def _elements(
    system: System, masses: Masses, square: float, loaded: AxialForces | None, more: Places | None
) -> list[PElements]:
    """Return the members in bending and in stretching, divided finely enough for this omega^2."""
    assert system.stiffness
    structure, sections, points = system.structure, system.stiffness.sections, masses.points
    unloaded, densest = Loading.none(structure), np.zeros(structure.members)
    np.maximum.at(densest, masses.distributed.member, np.maximum(masses.distributed.first, masses.distributed.last))
    densest += summed(points.member, points.first, structure.members) / structure.lengths
    breaks = [masses.members.corners(sections.breaks), _beside(structure, points), *([more] if more else [])]
    axial = [] if structure.prestress is None else [AxialForces(structure.prestress)]
    axial += [loaded.scaled(1.0, prestress_of(structure))] if loaded else []
    groups = list(bending_elements(unloaded, sections, axial, inertia=square * densest, breaks=breaks))
    if AXIAL in structure.family.actions:
        rigidity = sections.rigidity.copy()
        rigidity[np.full(structure.members, sections.inextensible), 0] *= max(penalty_factor(system.stiffness), 1e6)
        stiffened = replace(sections, rigidity=rigidity, inextensible=False)
        waves = np.sqrt(ratio(square * densest, stiffened.least_rigidity[:, 0]))
        cut = sub_elements(stiffened, breaks, waves, np.zeros(structure.members))
        groups += [
            PElements(unloaded, stiffened, basis, "Fx", AXIAL, (DISPLACEMENT,)) for basis in bases(cut, stiffened)
        ]
    return groups


def _beside(structure: Structure, points: MemberLoads) -> Places:
    """Return the places that give each point mass a short sub-element to itself."""
    lengths = structure.lengths[points.member]
    past = np.minimum(points.start + BESIDE * lengths, lengths)
    return Places(points.member, np.where(points.start == lengths, lengths - BESIDE * lengths, past))


def eigenproblem(
    system: System, masses: Masses, square: float, loaded: AxialForces | None = None, breaks: Places | None = None
) -> Eigenproblem:
    """Return [K] and [M], good up to this omega^2. `loaded` has axial forces that act beside any prestress."""
    assert system.stiffness
    structure, stiffness = system.structure, system.stiffness
    is_lumped = not len(masses.members.member) and structure.prestress is None and not loaded
    springs = nonlinear_springs_of(stiffness, Nonlinearities(), ("N", "T") if is_lumped else ("T",))
    nodal = NodalDofs(stiffness, system.loose, springs)
    mesh = PElementMesh(nodal, [] if is_lumped else _elements(system, masses, square, loaded, breaks))
    at_nodes = nodal.of_springs(springs.stiffness)
    if is_lumped:
        # With no mass between the nodes, [k] is exact as it stands.
        bending = np.where(np.isin(np.arange(structure.unknowns), springs.columns), 0.0, 1.0)
        at_nodes = stiffness_of(structure, stiffness.terms.scaled(bending, bending)) + at_nodes
    lumped = assembled(structure, None, masses.nodes[:, :, None] * np.eye(structure.dofs_per_node))
    return Eigenproblem(
        mesh,
        [
            prestressed_stiffness(each) + loaded.geometric_stiffness(each)
            if loaded and SLOPE in each.rows
            else prestressed_stiffness(each)
            for each in mesh.groups
        ],
        at_nodes,
        [masses.consistent(elements) for elements in mesh.groups],
        lumped,
        system if structure.prestress is None and not loaded else None,
    )


def softest_member(system: System, masses: Masses) -> float:
    """Return 1/omega^2 for about the frequency at which some member holds one piece's worth of a wave."""
    assert system.stiffness
    structure = system.structure
    powers = np.array([4 if action.about else 2 if action == AXIAL else 0 for action in structure.family.actions])
    weights = np.where(powers > 0, (masses.by_member(structure) / structure.lengths)[:, None], 0.0)
    return largest(
        ratio(weights * (structure.lengths[:, None] / PHASE) ** powers, system.stiffness.sections.least_rigidity)
    )


def vibration_modes(
    system: System, masses: Masses, count: int, loaded: AxialForces | None = None, shift: float = 0.0
) -> VibrationModes:
    """Return the lowest `count` modes, or as many as there are. Members are divided again until they can show them.

    A `shift` of omega^2 lets a structure that is not stable have modes.
    """
    softest, cut_for = softest_member(system, masses), 0.0
    has_distributed = len(masses.distributed.member) > 0
    while True:
        problem = eigenproblem(system, masses, cut_for, loaded)
        searched = (
            Eigenproblem(problem.mesh, *problem.shifted(-shift), problem.b, problem.b_at_nodes) if shift else problem
        )
        squares, vectors, error, _, is_group_cut = lowest_modes(searched, count)
        squares = squares - shift
        if len(squares) < count and not (has_distributed and softest and cut_for * softest < (2 * count) ** 4):
            return VibrationModes(squares, problem, vectors, error)
        # The highest of a coarse model's modes may be far too high, so the pieces are cut finer by stages.
        needed = squares[-1] if len(squares) == count else np.inf
        if needed * softest <= 1 or needed <= MARGIN * cut_for:
            return VibrationModes(squares, problem, vectors, error, is_group_cut)
        cut_for = min(needed, 81 * max(cut_for, 1 / softest))


def normalised(found: VibrationModes) -> Floats:
    """Return the vectors with a generalised mass of 1."""
    problem = found.problem
    if not len(found.squares):
        return found.vectors
    return found.vectors / np.sqrt(
        np.sum(found.vectors * problem.mesh.times(problem.b, problem.b_at_nodes, found.vectors), axis=0)
    )


def _aligned(found: VibrationModes, masses: Masses) -> Floats:
    """Return the normalised vectors. Those of one frequency are turned to follow the axes."""
    vectors, slots = normalised(found), found.problem.mesh.nodal.structure.family.slots
    for group in np.split(
        np.arange(len(found.squares)), np.flatnonzero(np.diff(found.squares) > REPEATED * found.squares[1:]) + 1
    ):
        if len(group) > 1:
            totals = np.array(
                [total_load(masses.inertia(found.problem.mesh, vectors[:, mode]))[slots[slots < 3]] for mode in group]
            )
            is_moved = np.linalg.norm(totals, axis=0) > REPEATED * largest(totals)
            vectors[:, group] = (
                vectors[:, group] @ np.linalg.qr(totals[:, is_moved], mode="complete")[0]
                if is_moved.any()
                else vectors[:, group]
            )
    return vectors


def _of_axial_forces(mesh: PElementMesh, loaded: AxialForces, vector: Floats) -> Loading:
    """Return -[KG]{r}: the couples that axial forces exert on a deflected shape."""
    structure, groups = mesh.nodal.structure, []
    on_bars = np.zeros(structure.is_released.shape)
    for elements, own in zip(mesh.groups, mesh.split(vector[:, None])[1]):
        if SLOPE in elements.rows:
            couples = loaded.couples(elements, elements.expansion(SLOPE, own[:, :, 0], is_loaded=False))
            if elements.action:
                groups.append(elements.member_loads(SLOPE, couples))
            else:
                on_bars[elements.members, :, elements.dofs[0]] = elements.equivalent_loads(SLOPE, couples)
    member_loads = MemberLoads.gathered(groups, structure.dofs_per_node)
    return replace(Loading.none(structure), joints=structure.to_joints(on_bars), member_loads=member_loads)


class ScaledModes(NamedTuple):
    modes: Modes
    masses: Floats  # [phi]^T[M][phi], for the shapes as they are scaled


def modes_of(
    system: System, found: VibrationModes, masses: Masses, loaded: AxialForces | None = None, free: System | None = None
) -> ScaledModes:
    """Return each mode as a load case, with its participation factors {r}^T[M]{1} and its effective modal masses.

    `free` is the structure whose modes they are, if that is not held by the supports of `system`.
    """
    structure, problem, vectors = system.structure, found.problem, _aligned(found, masses)
    slots, shapes, parts, sizes = structure.family.slots, list[Solution](), [], []
    for square, vector in zip(found.squares, vectors.T):
        progress.tell(f"the forces of mode {len(shapes) + 1} of {len(found.squares)}")
        inertia = masses.inertia(problem.mesh, vector)
        loading = inertia.scaled(square)
        if loaded:
            loading = loading.plus(_of_axial_forces(problem.mesh, loaded, vector))
        if free:
            moved = problem.mesh.split(vector[:, None])[0].reshape(structure.nodes, -1)
            loading = replace(loading, movements=moved[structure.supports[:, 0], structure.supports[:, 1]])
        shape = solve_linear(system, loading)[0]
        sizes.append(largest_movement(shape) or 1.0)
        shapes.append(shape.scaled(1 / sizes[-1]))
        parts.append(total_load(inertia)[slots[slots < 3]])
    totals, scaled = np.array(parts), vectors / sizes
    shares = ratio(totals**2, masses.movable(free or system))
    modes = Modes(np.sqrt(found.squares), tuple(shapes), totals * np.array(sizes)[:, None], shares, found.is_group_cut)
    return ScaledModes(modes, scaled.T @ problem.mesh.times(problem.b, problem.b_at_nodes, scaled))


def mass_matrix(found: VibrationModes) -> Sparse:
    """Return the consistent [M], (equations, equations), with each member in the shape that end forces give it."""
    problem = found.problem
    return Sparse.of(
        problem.mesh.guyan_reduced(problem.mesh.condensed(problem.stiffness), problem.b) + problem.b_at_nodes
    )
