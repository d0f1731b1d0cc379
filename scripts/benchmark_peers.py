"""Solve one of the benchmark's models with another program, recovering every member's forces.

usage: python scripts/benchmark_peers.py OpenSees|PyNite|anaStruct MODEL N [OPENSEES_SYSTEM]

Each function here that is named after a program and a model is one choice.
"""

from __future__ import annotations

import json
import sys
from itertools import chain
from types import ModuleType

import benchmark_models as m

SYSTEM = sys.argv[4] if len(sys.argv) > 4 else "SparseSYM"


def _numbered(ops: ModuleType) -> None:
    ops.system(SYSTEM)
    ops.numberer("Plain" if SYSTEM == "SparseSYM" else "RCM")
    ops.constraints("Plain")


def _solve(ops: ModuleType, members: int, algorithm: str = "Linear") -> list[list[float]]:
    _numbered(ops)
    ops.integrator("LoadControl", 1.0)
    ops.test("NormDispIncr", 1e-8, 20)
    ops.algorithm(algorithm)
    ops.analysis("Static")
    if ops.analyze(1):
        sys.exit("OpenSees does not converge")
    return [ops.eleResponse(member, "localForce") for member in range(1, members + 1)]


def _begin(dimensions: int, transformation: str = "Linear") -> ModuleType:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", dimensions)
    ops.geomTransf(transformation, 1, *(0, 1, 0) * (dimensions == 3))
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    return ops


def _frame(ops: ModuleType, n: int, uniform: float) -> int:
    for node, point in enumerate(m.lattice(n, m.BAY, m.STOREY), 1):
        ops.node(node, *point)
    for node in range(1, n + 2):
        ops.fix(node, 1, 1, 1)
    posts = n * (n + 1)
    for member, ends in enumerate(chain(m.columns(n), m.beams(n)), 1):
        area, inertia = m.COLUMN if member <= posts else m.BEAM
        ops.element("elasticBeamColumn", member, *ends, area, m.MODULUS, inertia, 1)
    ops.eleLoad("-range", posts + 1, member, "-type", "-beamUniform", uniform)
    for node in m.left_nodes(n):
        ops.load(node, m.WIND, 0, 0)
    return member


def opensees_frame(n: int) -> list[float]:
    ops = _begin(2)
    forces = _solve(ops, _frame(ops, n, m.UNIFORM))
    return [ops.nodeDisp(m.left_nodes(n)[-1], 1), -forces[0][2]]


def opensees_second(n: int) -> list[float]:
    """PDelta leaves out what an axial force does between a member's ends, so it agrees only roughly."""
    ops = _begin(2, "PDelta")
    forces = _solve(ops, _frame(ops, n, m.LIGHT), "Newton")
    return [ops.nodeDisp(m.left_nodes(n)[-1], 1), -forces[0][2]]


def opensees_modes(n: int) -> list[float]:
    ops = _begin(2)
    _frame(ops, n, m.UNIFORM)
    for node in range(n + 2, (n + 1) ** 2 + 1):
        ops.mass(node, m.MASS, m.MASS, 0.0)
    _numbered(ops)
    return [square**0.5 for square in ops.eigen(m.MODES)]


def opensees_history(n: int) -> list[float]:
    """Newmark's average acceleration, with one factorisation. It reads one displacement at each step."""
    ops, record = _begin(2), m.record(2000)
    _frame(ops, n, 0.0)
    ops.remove("loadPattern", 1)
    for node in range(n + 2, (n + 1) ** 2 + 1):
        ops.mass(node, m.MASS, m.MASS, 0.0)
    ops.timeSeries("Path", 2, "-dt", m.STEP, "-values", *record)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.rayleigh(m.RAYLEIGH[0], m.RAYLEIGH[1], 0.0, 0.0)
    _numbered(ops)
    ops.integrator("Newmark", 0.5, 0.25)
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Transient")
    top, peak = m.left_nodes(n)[-1], 0.0
    for _ in record[1:]:
        ops.analyze(1, m.STEP)
        peak = max(peak, abs(ops.nodeDisp(top, 1)))
    return [peak]


def opensees_space(n: int) -> list[float]:
    ops, (posts, girders) = _begin(3), m.space_members(n)
    ops.geomTransf("Linear", 2, 1, 0, 0)
    for node, point in enumerate(m.space_points(n), 1):
        ops.node(node, *point)
    for node in range(1, (n + 1) ** 2 + 1):
        ops.fix(node, *[1] * 6)
    for member, ends in enumerate(posts + girders, 1):
        (area, inertia), axes = (m.COLUMN, 2) if member <= len(posts) else (m.BEAM, 1)
        ops.element(
            "elasticBeamColumn", member, *ends, area, m.MODULUS, m.SHEAR_MODULUS, m.TORSION, inertia, inertia, axes
        )
    ops.eleLoad("-range", len(posts) + 1, member, "-type", "-beamUniform", 0, m.UNIFORM)
    for node in m.space_winds(n):
        ops.load(node, m.WIND, *[0] * 5)
    _solve(ops, member)
    return [ops.nodeDisp(m.space_corner(n), 1)]


def opensees_grid(n: int) -> list[float]:
    """OpenSees has no grid element, so this is a space frame held in plan at its edge: it has twice our equations."""
    ops, edge, (torsion, inertia) = _begin(3), set(m.edge_nodes(n)), m.GRID_SECTION
    for node, (x, z) in enumerate(m.lattice(n, m.GRID_BAY, m.GRID_BAY), 1):
        ops.node(node, x, 0, z)
    for node in edge:
        ops.fix(node, 1, 1, 1, 0, 0, 0)
    for member, ends in enumerate(chain(m.columns(n), m.beams(n, 0)), 1):
        ops.element("elasticBeamColumn", member, *ends, 0.01, m.MODULUS, m.MODULUS, torsion, inertia, inertia, 1)
    ops.eleLoad("-range", 1, member, "-type", "-beamUniform", 0, m.UNIFORM)
    _solve(ops, member)
    return [ops.nodeDisp(m.middle_node(n), 2)]


def opensees_bridge(points: int) -> list[float]:
    energies = []
    for point in range(points):
        ops, x, members = _begin(2), 0.0, list(m.bridge_girder(0.2 + 0.6 * point / (points - 1)))
        ops.node(1, 0.0, 0.0)
        for member, (length, area, inertia, modulus, load) in enumerate(members, 1):
            x += length
            ops.node(member + 1, x, 0.0)
            ops.element("elasticBeamColumn", member, member, member + 1, area, modulus, inertia, 1)
            ops.eleLoad("-ele", member, "-type", "-beamUniform", -load)
        for top, x, foot in ((85, 84.0, 370), (285, 284.0, 418)):
            for step in range(48):
                ops.node(foot + step, x, step - 48.0)
            for step in range(48):
                members.append((1.0, *m.PIER, 34.5e6, 0.0))
                ends = (foot + step, foot + step + 1 if step < 47 else top)
                ops.element("elasticBeamColumn", len(members), *ends, m.PIER[0], 34.5e6, m.PIER[1], 1)
            ops.fix(foot, 1, 1, 1)
        ops.eleLoad("-range", 369, 464, "-type", "-beamUniform", 0, -26 * m.PIER[0])
        ops.fix(1, 0, 1, 0)
        ops.fix(369, 0, 1, 0)
        energy = 0.0
        for forces, (length, _, inertia, modulus, load) in zip(_solve(ops, 464), members):
            i, j, sag = -forces[2], forces[5], load * length**2 / 8
            energy += length * (i * i + i * j + j * j + 2 * sag * (i + j) + 1.6 * sag**2) / (6 * modulus * inertia)
        energies.append(energy)
    return energies


def pynite_frame(n: int) -> list[float]:
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("steel", m.MODULUS, m.MODULUS, 0.3, 0)
    for node, point in enumerate(m.lattice(n, m.BAY, m.STOREY), 1):
        model.add_node(str(node), *point, 0)
        model.def_support(str(node), *(node <= n + 1 or held for held in (False, False, True, True, True, False)))
    for name, (area, inertia), members in (("column", m.COLUMN, m.columns(n)), ("beam", m.BEAM, m.beams(n))):
        model.add_section(name, area, inertia, inertia, inertia)
        for i, j in members:
            model.add_member(f"{i}-{j}", str(i), str(j), "steel", name)
            if name == "beam":
                model.add_member_dist_load(f"{i}-{j}", "FY", m.UNIFORM, m.UNIFORM)
    for node in m.left_nodes(n):
        model.add_node_load(str(node), "FX", m.WIND)
    model.analyze_linear(check_stability=False)
    forces = [member.F() for member in model.members.values()]
    return [model.nodes[str(m.left_nodes(n)[-1])].DX["Combo 1"], -forces[0][5, 0]]


def anastruct_frame(n: int, draws: bool = False) -> list[float]:
    from anastruct import SystemElements

    model, points = SystemElements(), list(m.lattice(n, m.BAY, m.STOREY))
    for (area, inertia), members, load in ((m.COLUMN, m.columns(n), 0), (m.BEAM, m.beams(n), m.UNIFORM)):
        for i, j in members:
            member = model.add_element([points[i - 1], points[j - 1]], EA=m.MODULUS * area, EI=m.MODULUS * inertia)
            if load:
                model.q_load(load, member, "y")
    model.add_support_fixed([model.find_node_id(point) for point in points[: n + 1]])
    for node in m.left_nodes(n):
        model.point_load(model.find_node_id(points[node - 1]), Fx=m.WIND)
    model.solve()
    for show in (model.show_structure, model.show_bending_moment, model.show_displacement) * draws:
        show(show=False).savefig(f"{show.__name__}.png")
    top = model.get_node_displacements(model.find_node_id(points[m.left_nodes(n)[-1] - 1]))
    return [top["ux"], -model.get_element_results(1, verbose=True)["M"][0]]


def anastruct_pictures(n: int) -> list[float]:
    return anastruct_frame(n, draws=True)


if __name__ == "__main__":
    answer = globals()[f"{sys.argv[1].lower()}_{sys.argv[2]}"](int(sys.argv[3]))
    with open("answer.json", "w") as file:
        json.dump({"ANSWER": [[float(value)] for value in answer]}, file)
