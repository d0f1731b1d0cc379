"""A random model with joint springs, releases, shear strain and rigid ends, solved by OpenSees."""

from __future__ import annotations

import numpy as np
import openseespy.opensees as ops
from numpy.typing import NDArray
from random_models import Model


def suited(model: Model) -> Model:
    """Change a model into one that OpenSees can say exactly.

    Its zero-length element has no rigid directions, so an end with any spring or release gets springs in the rest. Its
    member loads are uniform forces between the rigid ends.
    """
    rows, loads = model.rows, []
    for member, length in enumerate(model.lengths):
        freed = model.released(member)[:, model.slots]
        sprung = [tuple(row[:2]) for row in model.own("JOINT", member)]
        for end, direction in np.argwhere(~freed).tolist():
            if (freed[end].any() or end + 1 in dict(sprung)) and (end + 1, direction + 1) not in sprung:
                rows["JOINT"].append([member + 1, end + 1, direction + 1, 4e5])
        ((a, b),) = model.own("RIGID", member) or [(0, 0)]
        loads += [[member + 1, direction, w, w, a, length - b] for direction, w, *_ in model.own("W", member)]
    rows |= {"W": loads, "P": []}
    return model


def results(model: Model) -> dict[str, NDArray[np.float64]]:
    slots, rows, tags = model.slots, model.rows, iter(range(1000, 10**6))
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)

    def node_at(node: int, tag: int, directions: list[int] = slots) -> int:
        ops.node(tag, *model.points[node - 1])
        if len(directions) < 6:
            ops.fix(tag, *(int(slot not in directions) for slot in range(6)))
        return tag

    def spring(one: int, two: int, stiffness: dict[int, float], axes: NDArray[np.float64]) -> None:
        materials = [next(tags) for _ in stiffness]
        for material, value in zip(materials, stiffness.values()):
            ops.uniaxialMaterial("Elastic", material, value)
        directions = [slot + 1 for slot in stiffness]
        ops.element(
            "zeroLength", next(tags), one, two, "-mat", *materials, "-dir", *directions, "-orient", *axes[:2].flat
        )

    for node in range(1, len(model.nodes) + 1):
        node_at(node, node)
    grounds = []
    for node, direction in model.supports:
        stiffness, slot = [k for *place, k in rows["K"] if place == [node, direction]], slots[direction - 1]
        grounds.append((node_at(node, next(tags), []) if stiffness else node, slot + 1))
        if stiffness:
            spring(grounds[-1][0], node, {slot: stiffness[0]}, np.eye(3))
        else:
            ops.sp(node, slot + 1, float(sum(value for *place, value in rows["U"] if place == [node, direction])))
    for member, nodes in enumerate(model.ends.tolist()):
        axes, tag, ends = model.local_axes(member), member + 1, list(nodes)
        for end, node in enumerate(nodes):
            springs = {slots[d - 1]: k for which, d, k in model.own("JOINT", member) if which == end + 1}
            if springs or model.released(member)[end].any():
                ends[end] = node_at(node, next(tags))
            if springs:
                spring(node, ends[end], springs, axes)
        area, torsion, iy, iz, shear, modulus = model.section(member)
        factors = [value / shear / area for row in model.own("GA", member) for value in (row[0], row[-1])]
        ((a, b),) = model.own("RIGID", member) or [(0, 0)]
        ops.section("Elastic", tag, modulus, area, iz, iy, shear, torsion, *factors)
        ops.beamIntegration("Legendre", tag, tag, 3)
        ops.geomTransf("Linear", tag, *axes[2], "-jntOffset", *(a * axes[0]), *(-b * axes[0]))
        ops.element("forceBeamColumn", tag, *ends, tag, tag)
        for direction, value, *_ in model.own("W", member):
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", *value * model.load_vector(member, direction)[[1, 2, 0]])
    for node, direction, value in rows["E"]:
        ops.load(node, *value * np.eye(6)[slots[direction - 1]])
    ops.constraints("Lagrange")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    # The force-based element takes up its member loads only as it iterates.
    ops.test("FixedNumIter", 4)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1)
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
    moved = np.array([ops.nodeDisp(node) for node in range(1, len(model.nodes) + 1)])
    return {"R0": moved[:, slots], "S": np.array([[ops.nodeReaction(*ground)] for ground in grounds])}
