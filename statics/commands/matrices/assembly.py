"""The direct stiffness method by hand: FRAME, TRUSS, ADDK and MEMFRC."""

from __future__ import annotations

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MATRICES
from statics.commands.framework.registry import command
from statics.commands.shared.reading.inputs import indices, one_of
from statics.commands.shared.reading.operands import mismatch, square, store
from statics.database.labels import named
from statics.errors import StaticsError
from statics.language.signature import Key
from statics.language.units import AREA, INERTIA, LENGTH, STRESS
from statics.mechanics.methods.elements import frame_member, truss_member
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.structure.families import FRAME, TRUSS
from statics.mechanics.structure.family import Family

BAR_KEYS = {
    "A": Key("number", "the area", required=True, least=0, measures=AREA),
    "E": Key("number", "Young's modulus", required=True, least=0, measures=STRESS),
    "X": Key("number", "the X of ends I and J", takes=(2, 2), required=True, measures=LENGTH),
    "Y": Key("number", "the Y of ends I and J", takes=(2, 2), required=True, measures=LENGTH),
}
MEMBER = {"N": Key("whole", "the column of ID that is this member's", default=1)}
CANTILEVER = "FRAME KE T I=2 A=3 E=100 X=0,4 Y=0,0\nLOADI ID R=6 C=1\n0 0 0 1 2 3\nZERO K R=3 C=3\nADDK K KE ID N=1"


def _points(call: Call) -> Floats:
    points = np.column_stack([call.keys["X"], call.keys["Y"]])
    if np.array_equal(*points):
        raise StaticsError(
            "The member has no length: its two ends are at the same point.", "Check X=xi,xj and Y=yi,yj."
        )
    return points


def _store_member(call: Call, family: Family, matrices: tuple[Floats, Floats], forces: list[str]) -> None:
    rows, columns = (
        named(*(f"{end} {name}" for end in "IJ" for name in names)) for names in (family.dofs, family.movements)
    )
    store(call, call.names[0], matrices[0] + 0.0, "a member's global stiffness", rows=rows, columns=columns)
    store(
        call,
        call.names[1],
        matrices[1],
        "its forces under unit end displacements",
        rows=named(*forces),
        columns=columns,
    )


@command(
    "FRAME K T",
    MATRICES,
    "Make a frame member's 6 x 6 global stiffness K, and the 4 x 6 matrix T that gives its forces.",
    keys={"I": Key("number", "the second moment of area", required=True, least=0, measures=INERTIA), **BAR_KEYS},
    details="T gives the anticlockwise end moments at I and J, the tension, and the local y force at I.",
    terms={
        "": "frame element, frame element stiffness matrix, beam element, transformation matrix, rotation matrix, "
        "orthogonal matrix, "
        "element stiffness in global coordinates",
    },
    example="FRAME KE T I=2 A=3 E=100 X=0,4 Y=0,3\nPRINT KE T",
)
def frame(call: Call) -> None:
    matrices = frame_member(_points(call), call.keys["A"], call.keys["I"], call.keys["E"])
    _store_member(call, FRAME, matrices, ["moment at I", "moment at J", "tension", "shear at I"])


@command(
    "TRUSS K T",
    MATRICES,
    "Make a truss member's 4 x 4 global stiffness K, and the 4 x 4 matrix T that gives its local end forces.",
    keys=BAR_KEYS,
    terms={"": "truss element, bar element, truss element stiffness matrix, direction cosines, rod element"},
    example="TRUSS KE T A=3 E=100 X=0,4 Y=0,3\nPRINT KE T",
)
def truss(call: Call) -> None:
    matrices = truss_member(_points(call), call.keys["A"], call.keys["E"])
    _store_member(call, TRUSS, matrices, [f"{end} local {axis}" for end in "IJ" for axis in "xy"])


def _destinations(call: Call, member: str, table: str, count: int) -> tuple[Ints, Ints]:
    """Return the member's directions that are free, and the structure's equation for each."""
    numbers = call.array(table)
    if len(numbers) != call.database.get(member).shape[1]:
        raise mismatch(call, member, table, f"{table} must have a row for each column of {member}")
    column = one_of(call.keys["N"], numbers.shape[1], "N", f"{table} column")
    equations = indices(numbers[:, column], count, table, "equation", least=0)
    return np.flatnonzero(equations >= 0), equations[equations >= 0]


@command(
    "ADDK K KE ID",
    MATRICES,
    "Add a member's stiffness KE into the structure's K.",
    keys=MEMBER,
    details="A column of ID gives the equation of K for each of the member's degrees of freedom, with 0 for one that "
    "is restrained.",
    terms={
        "": "direct stiffness method, assembly, assemble, code numbers, location matrix, destination vector, "
        "equation numbers, assembly of the stiffness matrix, DSM, direct stiffness, location vector, ID array",
    },
    example=f"{CANTILEVER}\nPRINT K",
)
def addk(call: Call) -> None:
    k, ke, table = call.names
    square(call, ke)
    own, equations = _destinations(call, ke, table, square(call, k).shape[0])
    values, terms = call.array(k).copy(), call.array(ke)[np.ix_(own, own)]
    np.add.at(values.reshape(-1), (equations[:, None] * len(values) + equations).ravel(), terms.ravel())
    call.edit(k, values, noise=())
    call.say(f"{ke} is added to {k}, in equations {' '.join(str(number + 1) for number in equations) or '(none)'}.")


@command(
    "MEMFRC T U ID P",
    MATRICES,
    "Find a member's forces P from the structure's displacements U.",
    keys=MEMBER,
    terms={"": "force recovery, recover member forces, back-substitution, post-processing"},
    example=f"{CANTILEVER}\nLOADR U R=3 C=1\n0 -1.5 0\nSOLVE K U\nMEMFRC T U ID P N=1\nPRINT P",
)
def memfrc(call: Call) -> None:
    t, u, table, p = call.names
    movements = call.array(u)
    own, equations = _destinations(call, t, table, len(movements))
    forces = call.array(t)[:, own] @ movements[equations]
    store(call, p, forces, f"forces in member {call.keys['N']}", rows=call.database.get(t).rows)
