"""Second order, buckling and exact geometry of random structures, by OpenSees with finely divided members."""

from __future__ import annotations

import numpy as np
import openseespy.opensees as ops
from numpy.typing import NDArray
from random_models import Model, random_model

from statics import Session

Array = NDArray[np.float64]
# The P-Delta element's error falls as the square of its length, so two divisions are extrapolated.
PIECES = (16, 32)


def _plain(family: str, seed: int) -> Model:
    model = random_model(family, seed, exotic=False)
    model.rows = {"E": [[node, d, load] for node in range(1, len(model.nodes) + 1) for d, load in ((1, 2), (2, -9))]}
    model.rows["E"] += random_model(family, seed, exotic=False).rows["E"]
    return model


def _solve(model: Model, factor: float, pieces: int = 1, steps: int = 1, is_linear: bool = False) -> Array:
    width, count = len(model.slots), len(model.nodes)
    ops.wipe()
    ops.model("basic", "-ndm", model.nodes.shape[1], "-ndf", width)
    for node, point in enumerate(model.nodes, 1):
        ops.node(node, *point)
        if any(held := [int([node, d + 1] in model.supports) for d in range(width)]):
            ops.fix(node, *held)
    if model.bends:
        ops.geomTransf("PDelta", 1)
    for member, (i, j) in enumerate(model.ends.tolist(), 1):
        area, _, _, inertia, _, modulus = model.section(member - 1)
        if not model.bends:
            ops.uniaxialMaterial("Elastic", member, modulus)
            ops.element("corotTruss", member, i, j, area, member)
            continue
        chain = [i, *range(100 * member + 1, 100 * member + pieces), j]
        for node, point in zip(chain[1:-1], np.linspace(model.nodes[i - 1], model.nodes[j - 1], pieces + 1)[1:]):
            ops.node(node, *point)
        for piece in range(pieces):
            ops.element("elasticBeamColumn", 100 * member + piece, *chain[piece : piece + 2], area, modulus, inertia, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node, direction, value in model.rows["E"]:
        ops.load(node, *factor * value * np.eye(width)[direction - 1])
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-10, 200)
    ops.algorithm("Linear" if is_linear else "Newton")
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    if ops.analyze(steps):
        raise RuntimeError("OpenSees does not converge.")
    return np.array([ops.nodeDisp(node) for node in range(1, count + 1)])


def _buckling(model: Model, pieces: int) -> float:
    """Return the least factor, from the tangent stiffness with and without the first-order axial forces."""
    from scipy.sparse import csc_matrix
    from scipy.sparse.linalg import eigsh

    tangents = []
    for factor in (0, 100):
        _solve(model, factor, pieces, is_linear=True)
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.algorithm("Linear")
        ops.integrator("GimmeMCK", 0.0, 0.0, 1.0)
        ops.analysis("Transient")
        ops.analyze(1, 0.0)
        tangents.append(csc_matrix(np.reshape(ops.printA("-ret"), (ops.systemSize(), -1))))
    return float(100 / eigsh(tangents[0] - tangents[1], 1, tangents[0], which="LA")[0][0])


def differences(family: str, seed: int) -> dict[str, float]:
    """Return each analysis's largest difference, as a share of the largest term."""
    model, session = _plain(family, seed), Session(quiet=True, plots=False)
    session.run(f"{model.deck()}\nBUCKLE X")
    least, found = float(session["X"][0, 0]), {}
    if model.bends:
        coarse, fine = (_buckling(model, pieces // 2) for pieces in PIECES)
        found["BUCKLE"] = abs((4 * fine - coarse) / 3 / least - 1)
        session.run(f"FRMFRC ORDER=2 FACTOR={0.15 * least}")
        rough, close = (_solve(model, 0.15 * least, pieces) for pieces in PIECES)
        name, theirs = "ORDER=2", (4 * close - rough) / 3
    else:
        session.run(f"TRSFRC ORDER=3 FACTOR={0.03 * least}")
        name, theirs = "ORDER=3", _solve(model, 0.03 * least, steps=20)
    return found | {name: float(np.abs(session["R0"] - theirs).max() / np.abs(theirs).max())}


def compare(count: int) -> bool:
    """Print a table, and tell whether every difference is within what the division leaves."""
    print("| analysis | family | structures | largest difference |\n|---|---|--:|--:|")
    agrees = True
    for family, name, tolerance in (("frame", "frame", 1e-3), ("truss", "truss", 1e-8), ("space", "space truss", 1e-8)):
        found = [differences(family, seed) for seed in range(count)]
        for analysis in found[0]:
            worst = np.max([each[analysis] for each in found])
            agrees &= bool(worst < tolerance)
            print(f"| {analysis} | {name} | {count} | {worst:.0e} |", flush=True)
    return agrees
