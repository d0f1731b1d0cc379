"""What tells one family of structures from another. The rest of the engine is written against this."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Flags, Floats, Ints


class Action(NamedTuple):
    """One way in which a member deforms, with the basic forces that go with it."""

    name: str
    forces: tuple[str, ...]
    section: str  # the property that resists it
    quantity: str  # its internal force
    along: str  # the local direction of its axial force, torque or shear
    shear: str = ""  # for bending, the name of the shear
    about: str = ""  # and the local direction of the moment
    sign: float = 1.0  # -1 if x, `along` and `about` make a left-handed set


AXIAL = Action("axial", ("N",), "Area", "N", "Fx")
TORSION = Action("torsion", ("T",), "J", "T", "Mx")
BENDING = Action("bending", ("Mi", "Mj"), "I", "M", "Fy", "V", "Mz")


class Family(NamedTuple):
    name: str
    axes: str  # the global axis of each coordinate
    dofs: tuple[str, ...]
    actions: tuple[Action, ...]
    local_y: Callable[[Floats], Floats]  # from each member's local x, both (members, 3)
    columns: tuple[str, ...] = ()  # those of IN, if they are more than each action's section and E

    @property
    def noun(self) -> str:
        """Plane and space trusses share their commands."""
        return self.name if self.bends else self.name.split()[-1]

    @property
    def forces(self) -> tuple[str, ...]:
        """The basic forces of a member, such as N, Mi and Mj."""
        return tuple(force for action in self.actions for force in action.forces)

    @property
    def properties(self) -> tuple[str, ...]:
        """The columns of IN."""
        return self.columns or (*(action.section for action in self.actions), "E")

    @property
    def quantities(self) -> tuple[str, ...]:
        """The internal forces that its members carry."""
        return tuple(action.quantity for action in self.actions) + tuple(action.shear for action in self.bendings)

    @property
    def bends(self) -> bool:
        return bool(self.actions[-1].about)

    @property
    def bendings(self) -> tuple[Action, ...]:
        """The planes of bending. The first is that of local x and y."""
        return tuple(action for action in self.actions if action.about)

    @property
    def is_spatial(self) -> bool:
        """Whether its members bend in two planes."""
        return len(self.bendings) > 1

    def label(self, quantity: str) -> str:
        """Return what the student calls an internal force."""
        return {"M": "Mz", "V": "Vy"}.get(quantity, quantity) if self.is_spatial else quantity

    def action_of(self, quantity: str) -> Action:
        """Return the way of deforming that an internal force, such as V, belongs to."""
        return next(action for action in self.actions if quantity in (action.quantity, action.shear))

    @property
    def turns(self) -> Flags:
        """Which degrees of freedom are rotations."""
        return np.array([dof[0] == "M" for dof in self.dofs])

    @property
    def slots(self) -> Ints:
        """Where each degree of freedom stands among Fx, Fy, Fz, Mx, My, Mz."""
        return np.array([(3 if kind == "M" else 0) + "xyz".index(axis) for kind, axis in map(tuple, self.dofs)])

    @property
    def movements(self) -> tuple[str, ...]:
        """The name of the displacement in each direction."""
        return tuple(("d" if name[0] == "F" else "r") + name[1] for name in self.dofs)

    def basic(self, action: Action) -> slice:
        """Where an action's forces stand among the basic forces."""
        first = self.forces.index(action.forces[0])
        return slice(first, first + len(action.forces))

    def in_space(self, values: Floats) -> Floats:
        """Spread values (..., dofs) over the six directions of space."""
        full = np.zeros((*values.shape[:-1], 6))
        full[..., self.slots] = values
        return full

    def rigid_motion(self, offsets: Floats) -> Floats:
        """Return how points at these offsets (points, 3) follow the origin: (points, dofs, dofs).

        Its transpose carries forces from the points to the origin.
        """
        slots = self.slots
        motion = np.tile(np.eye(len(slots)), (len(offsets), 1, 1))
        for row, moves in enumerate(slots):
            for column, about in enumerate(slots - 3):
                if moves < 3 and about >= 0 and about != moves:
                    motion[:, row, column] = offsets[:, 3 - moves - about] * (1 if (about - moves) % 3 == 1 else -1)
        return motion


def upright(local_x: Floats) -> Floats:
    """Local y is global Y."""
    return np.broadcast_to([0.0, 1.0, 0.0], local_x.shape)


def anticlockwise(local_x: Floats) -> Floats:
    """Local y is local x turned 90 degrees anticlockwise in the XY plane."""
    return local_x[:, [1, 0, 2]] * [-1.0, 1.0, 0.0]
