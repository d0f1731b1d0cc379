"""A structure's members as `Part`s, cut finely enough for their axial forces, foundations and masses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from statics import limits
from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats, Ints, ratio
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.p_elements import SLOPE, TERMS, VALUE, PElements, alike_groups, sampled, subdivided
from statics.mechanics.structure.quadrature import Pieces, Places, pieces
from statics.mechanics.structure.sections import Sections
from statics.mechanics.structure.structure import Discontinuity, Structure


class AxialForces(NamedTuple):
    """Axial forces: a constant one in each member, and what some loads add along it."""

    basic: Floats
    loading: Loading | None = None

    def at(self, member: Ints, x: Floats) -> Floats:
        return self.basic[member] + (self.varying.simple_span(member, x).get("N", 0.0) if self.varying else 0.0)

    @property
    def varying(self) -> Loading | None:
        """The loads, if any acts along a member."""
        return self.loading if self.loading and self.loading.member_loads.vector[:, 0].any() else None

    def scaled(self, factor: float) -> AxialForces:
        return AxialForces(self.basic * factor, self.loading and self.loading.scaled(factor))

    def bounds(self, structure: Structure) -> tuple[Floats, Floats]:
        """Return about the greatest compression and the greatest tension in each member."""
        breaks = [self.loading.member_loads.breaks] if self.loading else []
        member, x = pieces(structure.lengths, np.arange(structure.members), *breaks).at(np.array([1e-6, 0.5, 1 - 1e-6]))
        starts, values = np.searchsorted(member, np.arange(structure.members)), self.at(member, x)
        return np.maximum(-np.minimum.reduceat(values, starts), 0), np.maximum(np.maximum.reduceat(values, starts), 0)


def prestress_of(structure: Structure) -> Floats:
    return np.zeros(structure.members) if structure.prestress is None else structure.prestress


def least_rigidity(sections: Sections) -> Floats:
    """Return about the least rigidity of each member, (members, actions)."""
    least = sections.rigidity.copy()
    if len(sections.tapered):
        member, x = pieces(sections.structure.lengths, sections.tapered, sections.breaks).at(np.array([0.01, 0.99]))
        np.minimum.at(least, member, sections.rigidity[member] * sections.factor(member, x))
    return least


def sub_elements(sections: Sections, breaks: list[Places], waves: Floats, decays: Floats) -> Pieces:
    structure = sections.structure
    member = int(np.argmax(waves * structure.lengths))
    if waves[member] * structure.lengths[member] > limits.WAVES * np.pi:
        raise StaticsError(
            f"Member {member + 1} would bend in more than {limits.WAVES} half waves, which is the limit.",
            "Ask for fewer modes or divide it; if it is a cable or a bar, give it I = 0.",
        )
    cut = subdivided(pieces(structure.lengths, np.arange(structure.members), sections.corners, *breaks), waves, decays)
    counts, finer = (np.bincount(each.member) for each in (cut, sampled(cut, sections)))
    # The samples of a piece that has no polynomials of its own weigh about as much as two terms for each measure.
    terms = (TERMS * counts + 4) ** 2 + 2 * TERMS * counts * (finer - counts)
    limits.check_insides(int(terms.sum()) * len(structure.family.bendings))
    return cut


def bending_elements(
    loading: Loading,
    sections: Sections,
    axial: list[AxialForces],
    discontinuity: Discontinuity | None = None,
    inertia: Floats | None = None,
    breaks: Sequence[Places] = (),
) -> Iterator[PElements]:
    """Yield the members as they move across their length, cut finely enough for each of these axial forces.

    `inertia` is each member's mass per length times the square of the highest frequency.
    """
    structure, family = loading.structure, loading.structure.family
    compression, tension = np.max(
        [np.array(each.bounds(structure)) for each in axial] or [np.zeros((2, structure.members))], axis=0
    )
    kinds = ((SLOPE,) if axial else ()) + ((VALUE,) if inertia is not None else ())
    cases = [loading, *(each.loading for each in axial if each.loading)]
    breaks = [*breaks, *(case.member_loads.corners(sections.breaks) for case in cases)]
    if discontinuity:
        # Short pieces beside the section keep its influence line right wherever the load stands.
        beside = discontinuity.x + structure.lengths[discontinuity.member] * np.array([-0.02, 0.0, 0.02])
        breaks.append(Places(np.full(3, discontinuity.member), beside))
    if not family.bends:
        whole = pieces(structure.lengths, np.arange(structure.members))
        yield from (PElements(loading, sections, whole, along, None, kinds) for along in family.dofs[1:])
    for action in family.bendings:
        index = family.actions.index(action)
        rigidity = least_rigidity(sections)[:, index]
        compliance = 0 * rigidity if sections.shear_flexibility is None else sections.shear_flexibility[:, index]
        foundation_modulus = (
            structure.foundation_moduli
            if structure.foundation_moduli is not None and action.along == "Fy"
            else np.zeros(structure.members)
        )
        spring = np.maximum(foundation_modulus, 0.0 if inertia is None else inertia)
        waves = np.sqrt(
            ratio(compression, rigidity) / np.maximum(1 - compression * compliance, 0.01)
            + spring * compliance
            + np.sqrt(ratio(spring, rigidity))
        )
        cut = sub_elements(sections, breaks, np.where(rigidity > 0, waves, 0.0), np.sqrt(ratio(tension, rigidity)))
        for is_on_foundation in (False, True):
            own = Pieces(*(elements[(foundation_modulus[cut.member] > 0) == is_on_foundation] for elements in cut))
            for group in alike_groups(own, sections):
                elements = PElements(
                    loading,
                    sections,
                    group,
                    action.along,
                    action,
                    tuple(dict.fromkeys(kinds + ((VALUE,) if is_on_foundation else ()))),
                    discontinuity,
                )
                elements.foundation_modulus = foundation_modulus[elements.members] if is_on_foundation else None
                yield elements


def elastic_stiffness(elements: PElements) -> Floats:
    """Return a part's stiffness with its foundation."""
    if elements.foundation_modulus is None:
        return elements.stiffness
    measures = elements.measures[:, elements.rows[VALUE]]
    return elements.stiffness + elements.foundation_modulus[:, None, None] * measures.transpose(0, 2, 1) @ measures


def axial_work(elements: PElements, axial: AxialForces) -> Floats:
    """Return what the axial forces do with each pair of measures of the slope."""
    if axial.varying:
        return elements.weighed(axial.at(*elements.at))
    return axial.basic[elements.members, None, None] * np.eye(elements.polynomials.shape[1])


def prestressed_stiffness(elements: PElements, prestress: AxialForces) -> Floats:
    """Return a part's stiffness with its foundation and its prestress."""
    if SLOPE not in elements.rows or not prestress.basic.any():
        return elastic_stiffness(elements)
    return elastic_stiffness(elements) + elements.matrix(SLOPE, axial_work(elements, prestress))
