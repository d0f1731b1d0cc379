"""Solve random structures with statics and with PyNiteFEA, and report the largest difference.

usage: python scripts/compare_pynite.py [MODELS_PER_FAMILY]      (needs: pip install PyNiteFEA)
"""

from __future__ import annotations

import sys
from importlib.metadata import version

import numpy as np
from numpy.typing import NDArray
from Pynite import FEModel3D
from random_models import COMMANDS, DIRECTIONS, Model, random_model

from statics import Session

TOLERANCE = 1e-8
ALL = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
FREEDOMS = ("DX", "DY", "DZ", "RX", "RY", "RZ")
Array = NDArray[np.float64]


def load_vector(model: Model, member: int, direction: int) -> tuple[str, Array]:
    """Return whether a member load is a force or a moment, and its global components."""
    names, axes = DIRECTIONS[model.family], model.local_axes(member)
    if direction > len(names):
        projected, axis = divmod(direction - 4, 2)
        return "F", np.eye(3)[axis] * (abs(axes[0, 1 - axis]) if projected else 1)
    kind, axis_name = names[direction - 1]
    return kind, (np.eye(3) if model.family == "beam" else axes)["xyz".index(axis_name)]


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
    for member, ((i, j), (*section, modulus)) in enumerate(zip(model.ends, model.properties), 1):
        first, inertia = section[0], section[-1]
        # G = E gives the textbook's torsion term.
        peer.add_material(f"E{member}", modulus, modulus, 0.3, 0)
        peer.add_section(f"S{member}", first, inertia, inertia, first)
        peer.add_member(f"M{member}", f"N{i}", f"N{j}", f"E{member}", f"S{member}")
        hinged = [[member, end] in rows.get("H", []) or not model.bends for end in (1, 2)]
        pinned = not model.bends
        peer.def_releases(f"M{member}", Rzi=hinged[0], Rzj=hinged[1], Ryi=pinned, Ryj=pinned)
    for node, direction, value in rows["E"]:
        peer.add_node_load(f"N{node}", ALL[slots[int(direction) - 1]].upper(), value)
    for node, direction, value in rows["U"]:
        peer.def_node_disp(f"N{node}", FREEDOMS[slots[int(direction) - 1]], value)
    for member, direction, *load in rows.get("W", []) + rows.get("P", []):
        kind, vector = load_vector(model, int(member) - 1, int(direction))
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
    return results | {"frame": {"N": axial}, "grid": {"T": torque}}.get(model.family, {})


def difference(model: Model) -> float:
    """Return the largest difference in any result, as a share of that result's largest term."""
    session = Session(quiet=True, plots=False)
    session.run(model.deck())
    theirs = their_results(model)
    return max(float(np.abs(session[name] - values).max() / np.abs(values).max()) for name, values in theirs.items())


def main() -> int:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 80
    print(f"PyNiteFEA {version('PyNiteFEA')}\n\n| family | structures | largest difference |\n|---|--:|--:|")
    worst = 0.0
    for family in COMMANDS:
        found = max(difference(random_model(family, seed, exotic=False)) for seed in range(count))
        print(f"| {family.replace('space', 'space truss')} | {count} | {found:.0e} |")
        worst = max(worst, found)
    return int(not worst < TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
