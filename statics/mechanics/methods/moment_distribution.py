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
    """Each is (members, 2)."""

    structure: Structure
    stiffness: Floats
    carry_over: Floats  # from this end to the other


class Distribution(NamedTuple):
    factors: DistributionFactors
    tables: list[Floats]  # with every sway held, and then for each sway: (rows, members, 2), ending with the total
    sways: Floats  # the size of each trial sway
    holding: Floats  # (props, tables)
    shares: Floats  # of each sway's table, in the final moments
    final: Floats


def _factors(frame: EndMoments, frees_pins: bool) -> DistributionFactors:
    near, far = np.einsum("mii->mi", frame.stiffness), frame.stiffness[:, 0, 1:]
    carry_over = ratio(far, near)
    if frees_pins:
        is_pin = frame.is_free & (frame.at_joints(np.where(near > 0, 1.0, 0.0)) == 1) & (frame.springs == 0)
        faces_pin = is_pin[frame.structure.ends][:, ::-1]
        near, carry_over = (
            near - np.where(faces_pin, far, 0.0) * carry_over[:, ::-1],
            np.where(~faces_pin, carry_over, 0.0),
        )
    return DistributionFactors(frame.structure, near, carry_over)


def _table(
    frame: EndMoments, factors: DistributionFactors, fixed: Floats, couples: Floats, cycles: int | None
) -> Floats:
    ends = frame.structure.ends
    shares = np.where(
        frame.is_free[ends], ratio(factors.stiffness, (frame.at_joints(factors.stiffness) + frame.springs)[ends]), 0.0
    )
    rows, residual = [shares, fixed], frame.at_joints(fixed) - couples
    scale = max(largest(fixed), largest(couples))
    for _ in range(MOST_CYCLES if cycles is None else cycles):
        if cycles is None and largest(np.where(frame.is_free, residual, 0.0)) <= DERIVED * scale:
            break
        balance = -shares * residual[ends]
        rows += [balance, (balance * factors.carry_over)[:, ::-1]]
        residual = frame.at_joints(rows[-1])
    return np.array([*rows, np.sum(rows[1:], axis=0)]) + 0.0


def distribute(frame: EndMoments, cycles: int | None, frees_pins: bool) -> Distribution:
    factors, count = _factors(frame, frees_pins), len(frame.props)
    sways = np.array([TRIAL / (largest(frame.of_sway(sway)) or TRIAL) for sway in range(count)])
    tables = [_table(frame, factors, frame.fixed, frame.couples, cycles)]
    holding = [frame.holding(tables[0][-1], np.zeros(count), True)]
    for sway, size in enumerate(sways):
        tables.append(_table(frame, factors, frame.of_sway(sway) * size, 0 * frame.couples, cycles))
        holding.append(frame.holding(tables[-1][-1], np.eye(count)[sway] * size, False))
    forces = np.column_stack(holding)
    shares = np.linalg.solve(forces[:, 1:], -forces[:, 0])
    final = np.tensordot(np.append(1.0, shares), [table[-1] for table in tables], 1)
    return Distribution(factors, tables, sways, forces, shares, final)
