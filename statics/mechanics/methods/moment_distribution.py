"""Moment distribution, after Cross (1930), with all joints balanced at once and sway by correction."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from statics.mechanics.methods.end_moments import EndMoments
from statics.mechanics.numerics.arrays import Floats, largest, ratio
from statics.mechanics.numerics.tolerances import DERIVED
from statics.mechanics.structure.structure import Structure

# Prismatic members at least halve the error in each cycle. Deep haunches take longer.
MOST_CYCLES = 500
# The largest fixed-end moment of a trial sway.
TRIAL = 100.0


@dataclass(frozen=True, eq=False, repr=False)
class DistributionFactors:
    """The stiffness and the carry-over factor of each member end: 4EI/L and 1/2, if it is prismatic."""

    structure: Structure
    stiffness: Floats  # (members, 2)
    carry_over: Floats  # (members, 2): from this end to the other


class Distribution(NamedTuple):
    factors: DistributionFactors
    tables: list[Floats]  # with every sway held, and then for each sway: (rows, members, 2), ending with the total
    sways: Floats  # (sways,): the size of each trial sway
    holding: Floats  # (props, tables)
    shares: Floats  # (sways,): of each sway's table, in the final moments
    final: Floats  # (members, 2)


def _factors(frame: EndMoments, frees_pins: bool) -> DistributionFactors:
    """With `frees_pins`, an end that faces a pin has the modified stiffness, 3EI/L if prismatic, and no carry-over."""
    near, far = np.einsum("mii->mi", frame.stiffness), frame.stiffness[:, 0, 1:]
    carry_over = ratio(far, near)
    if frees_pins:
        stiff_ends = np.bincount(frame.structure.ends[near > 0], minlength=frame.structure.nodes)
        is_pin = frame.is_free & (stiff_ends == 1) & (frame.springs == 0)
        faces_pin = is_pin[frame.structure.ends][:, ::-1]
        near = np.where(faces_pin, near - far * carry_over[:, ::-1], near)
        carry_over = np.where(faces_pin, 0.0, carry_over)
    return DistributionFactors(frame.structure, near, carry_over)


def _table(
    frame: EndMoments, factors: DistributionFactors, fixed: Floats, couples: Floats, cycles: int | None
) -> Floats:
    """Return the distribution factors, the fixed-end moments, each balance and carry-over, and the total."""
    ends = frame.structure.ends
    joint_stiffness = frame.at_joints(factors.stiffness) + frame.springs
    distribution = np.where(frame.is_free[ends], ratio(factors.stiffness, joint_stiffness[ends]), 0.0)
    rows = [distribution, fixed]
    unbalanced = frame.at_joints(fixed) - couples
    scale = max(largest(fixed), largest(couples))
    for _ in range(MOST_CYCLES if cycles is None else cycles):
        if cycles is None and largest(unbalanced[frame.is_free]) <= DERIVED * scale:
            break
        balance = -distribution * unbalanced[ends]
        carried = (balance * factors.carry_over)[:, ::-1]
        rows += [balance, carried]
        unbalanced = frame.at_joints(carried)
    return np.array([*rows, np.sum(rows[1:], axis=0)]) + 0.0


def distribute(frame: EndMoments, cycles: int | None, frees_pins: bool) -> Distribution:
    """Distribute with every sway held, then for each trial sway, and add them so that no prop has any force.

    With no `cycles`, each table goes on until it has converged.
    """
    factors, count = _factors(frame, frees_pins), len(frame.props)
    sways = np.array([TRIAL / (largest(frame.of_sway(sway)) or TRIAL) for sway in range(count)])
    tables = [_table(frame, factors, frame.fixed, frame.couples, cycles)]
    holding = [frame.holding(tables[0][-1], np.zeros(count), is_loaded=True)]
    for sway, size in enumerate(sways):
        tables.append(_table(frame, factors, frame.of_sway(sway) * size, np.zeros(frame.couples.shape), cycles))
        holding.append(frame.holding(tables[-1][-1], np.eye(count)[sway] * size, is_loaded=False))
    forces = np.column_stack(holding)
    shares = np.linalg.solve(forces[:, 1:], -forces[:, 0])
    final = np.tensordot(np.append(1.0, shares), [table[-1] for table in tables], 1)
    return Distribution(factors, tables, sways, forces, shares, final)
