"""Solve random structures with statics and with other solvers, and report the largest differences.

usage: python scripts/compare_pynite.py [MODELS_PER_FAMILY]      (needs: pip install PyNiteFEA openseespy)
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib.metadata import version

import numpy as np
import opensees_model
import opensees_second
import transfer_matrix
from numpy.typing import NDArray
from Pynite import FEModel3D
from random_models import COMMANDS, DIRECTIONS, Model, built_model, random_model

from statics import Session

TOLERANCE = 1e-8
ALL = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
FREEDOMS = ("DX", "DY", "DZ", "RX", "RY", "RZ")
Array = NDArray[np.float64]


def built(model: Model) -> FEModel3D:
    peer, rows = FEModel3D(), model.rows
    slots = [ALL.index(name) for name in DIRECTIONS[model.family]]
    springs = {(node, direction): stiffness for node, direction, stiffness in rows["K"]}
    for node, point in enumerate(model.points, 1):
        peer.add_node(f"N{node}", *point)
        held = [slots[int(d) - 1] for n, d in model.supports if n == node and (n, d) not in springs]
        peer.def_support(f"N{node}", *(slot in held or slot not in slots for slot in range(6)))
    for (node, direction), stiffness in springs.items():
        peer.def_support_spring(f"N{node}", FREEDOMS[slots[int(direction) - 1]], stiffness)
    for member, (i, j) in enumerate(model.ends, 1):
        area, torsion, iy, iz, shear, modulus = model.section(member - 1)
        peer.add_material(f"E{member}", modulus, shear, 0.3, 0)
        peer.add_section(f"S{member}", area, iy, iz, torsion)
        peer.add_member(f"M{member}", f"N{i}", f"N{j}", f"E{member}", f"S{member}")
        # PyNite has its own rule for a member's axes, so turn them to ours.
        y, z = peer.members[f"M{member}"].T()[1:3, :3] @ model.local_axes(member - 1)[1]
        peer.members[f"M{member}"].rotation = np.degrees(np.arctan2(z, y))
        freed = model.released(member - 1)
        freed[:, 4:] |= not model.bends
        freed[:, 4] &= not model.bends or 4 in slots
        peer.def_releases(f"M{member}", *freed.ravel().tolist())
    for node, direction, value in rows["E"]:
        peer.add_node_load(f"N{node}", ALL[slots[int(direction) - 1]].upper(), value)
    for node, direction, value in rows["U"]:
        peer.def_node_disp(f"N{node}", FREEDOMS[slots[int(direction) - 1]], value)
    for member, direction, *load in rows.get("W", []) + rows.get("P", []):
        local = model.load_vector(int(member) - 1, int(direction)).reshape(2, 3)
        kind, vector = "FM"[int(local[1].any())], local.sum(axis=0) @ model.local_axes(int(member) - 1)
        for axis, share in zip("XYZ", vector):
            if share and len(load) == 2:
                peer.add_member_pt_load(f"M{member}", kind + axis, load[0] * share, load[1])
            elif share:
                peer.add_member_dist_load(f"M{member}", kind + axis, load[0] * share, load[1] * share, *load[2:])
    peer.analyze_linear(check_stability=False, sparse=False)
    return peer


def their_results(model: Model) -> dict[str, Array]:
    peer, slots = built(model), [ALL.index(name) for name in DIRECTIONS[model.family]]
    nodes = list(peer.nodes.values())
    results = {"R0": np.array([[getattr(node, FREEDOMS[slot])["Combo 1"] for slot in slots] for node in nodes])}
    reactions = [
        getattr(nodes[int(n) - 1], "Rxn" + ALL[slots[int(d) - 1]].upper())["Combo 1"] for n, d in model.supports
    ]
    results["S"] = np.array(reactions)[:, None]
    # Global end forces, turned into our local axes: (members, ends, force or moment, axis).
    ends = np.array(
        [m.F().reshape(2, 2, 3) @ model.local_axes(index).T for index, m in enumerate(peer.members.values())]
    )
    axial, torque = ends[:, :, 0, 0] * [-1, 1], ends[:, :1, 1, 0] * -1
    if not model.bends:
        return results | {"N": axial[:, :1]}
    results |= {"M": ends[:, :, 1, 2] * [-1, 1], "V": ends[:, :, 0, 1] * [1, -1]}
    if model.family == "space frame":
        results["M"] = np.hstack([results["M"], ends[:, :, 1, 1] * [1, -1]])
        results["V"] = np.hstack([results["V"], ends[:, :, 0, 2] * [1, -1]])
        return results | {"N": axial, "T": ends[:, :, 1, 0] * [-1, 1]}
    return results | {"frame": {"N": axial}, "grid": {"T": torque}}.get(model.family, {})


def by_transfer(model: Model) -> dict[str, Array]:
    """Return the nodes' results, and each column of DIAGRM along the first member that is on a foundation."""
    moved, reactions, starts = transfer_matrix.solve(model)
    member = int(model.rows["BED"][0][0]) - 1
    return {"R0": moved, "S": reactions[:, None], "X": transfer_matrix.diagram(model, member, starts[member], 8)}


def difference(model: Model, solver: Callable[[Model], dict[str, Array]]) -> float:
    """Return the largest difference in any result, as a share of that result's largest term."""
    session, theirs = Session(quiet=True, plots=False), solver(model)
    session.run(model.deck())
    if "X" in theirs:
        session.run(f"DIAGRM X N={model.rows['BED'][0][0]} P=8")
    shares = []
    for name, values in theirs.items():
        # A column of DIAGRM may be 0 throughout.
        scale = np.maximum(np.abs(values).max(axis=0), 1e-3) if name == "X" else np.abs(values).max()
        shares.append((np.abs(session[name] - values) / scale).max())
    return float(np.max(shares))


def main() -> int:
    count, bending = int(sys.argv[1]) if len(sys.argv) > 1 else 80, ("grid", "beam", "frame", "space frame")
    joints = ("H", "JOINT", "GA", "RIGID")
    comparisons = (
        ("PyNite", "hinges", COMMANDS, their_results, lambda *which: random_model(*which, exotic=False)),
        ("PyNite", "releases", bending, their_results, lambda *which: built_model(*which, ("H",), exotic=False)[0]),
        (
            "OpenSees",
            "releases, JOINT, GA, RIGID",
            bending,
            opensees_model.results,
            lambda *which: opensees_model.suited(built_model(*which, joints, exotic=False)[0]),
        ),
        (
            "transfer matrix",
            "those, BED, heat, tapers",
            bending,
            by_transfer,
            lambda family, seed: built_model(family, seed, varying=seed % 8 == 0)[0],
        ),
    )
    print(f"PyNiteFEA {version('PyNiteFEA')}, openseespy {version('openseespy')}\n")
    print("| against | with | family | structures | largest difference |\n|---|---|---|--:|--:|")
    found = []
    for peer, features, families, solver, make in comparisons:
        for family in families:
            seeds = count * (3 if (family, features) == ("space frame", "hinges") else 1)
            found.append(np.max([difference(make(family, seed), solver) for seed in range(seeds)]))
            name = "space truss" if family == "space" else family
            print(f"| {peer} | {features} | {name} | {seeds} | {found[-1]:.0e} |", flush=True)
    print()
    return int(not (opensees_second.compare(max(1, count // 4)) and np.max(found) < TOLERANCE))


if __name__ == "__main__":
    sys.exit(main())
