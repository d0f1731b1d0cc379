"""What every solver returns, and what it says when it cannot."""

from __future__ import annotations

from contextvars import ContextVar
from typing import NamedTuple

from statics.errors import StaticsError
from statics.mechanics.numerics.arrays import Floats


class Response(NamedTuple):
    """The answer to load cases that stand side by side as columns."""

    forces: Floats  # (unknowns, cases)
    displacements: Floats  # (equations, cases)
    holding: Floats  # (restraints, cases): the force that each restraint applies
    error: float = 0.0  # the likely error from round-off, as a share of the largest result
    noise: float = 0.0  # forces below this size are round-off


_error_estimate = ContextVar("error estimate", default=0.0)


def note_error_estimate(error: float) -> None:
    """Note a likely error. Whatever asked for a solution, the command then warns of the worst."""
    _error_estimate.set(max(_error_estimate.get(), error))


def take_error_estimate() -> float:
    """Return the greatest error that was noted, and forget it."""
    worst = _error_estimate.get()
    _error_estimate.set(0.0)
    return worst


def lost_precision() -> StaticsError:
    return StaticsError(
        "The structure is unstable, or so nearly unstable that round-off would swamp its forces.",
        "Look for stiffnesses or lengths that differ by many powers of ten, or a member cut into thousands. Use a "
        "hinge (H=) in place of a very weak member, and AXIAL=0 or a support in place of a very stiff one.",
    )


def not_axially_rigid() -> StaticsError:
    return StaticsError(
        "This analysis cannot keep the members' lengths exactly, as AXIAL=0 or the lack of an area asks. Some are very "
        "short, or meet nearly in a straight line.",
        "Give the members their real area, with no AXIAL=0. None of them needs dividing.",
    )
