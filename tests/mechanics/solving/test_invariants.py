"""What must hold for any structure: seeded random ones of every family, with every feature at once."""

from copy import deepcopy

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from random_models import COMMANDS, DIRECTIONS, RESULTS, loadr, random_model, split

each_model = pytest.mark.parametrize(("family", "seed"), [(family, seed) for family in FAMILIES for seed in range(8)])


def solved(model):
    student = Student(model.deck())
    assert student.warnings == []
    return student


def in_space(family, values):
    """Return forces and moments, each (..., 3)."""
    full = np.zeros((*np.shape(values)[:-1], 6))
    full[..., [["Fx", "Fy", "Fz", "Mx", "My", "Mz"].index(name) for name in DIRECTIONS[family]]] = values
    return full[..., :3], full[..., 3:]


def applied(model, reactions):
    """Yield the place, force and moment of every load and reaction, worked out here from the rows."""
    unit = np.eye(len(DIRECTIONS[model.family]))
    for node, direction, value in model.rows["E"]:
        yield model.points[node - 1], *in_space(model.family, unit[direction - 1] * value)
    for (node, direction), value in zip(model.supports, reactions):
        force, moment = in_space(model.family, unit[direction - 1] * value)
        turn = np.radians(dict(model.rows.get("ANG", [])).get(node, 0))
        force[:2] = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]]) @ force[:2]
        yield model.points[node - 1], force, moment
    spots = list(model.rows.get("P", []))
    for member, direction, w1, w2, a, b in model.rows.get("W", []):
        simpson = [(w1, a), (2 * (w1 + w2), (a + b) / 2), (w2, b)]
        spots += [[member, direction, weight * (b - a) / 6, x] for weight, x in simpson]
    for member, direction, value, x in spots:
        axes = model.local_axes(member - 1)
        if direction > len(unit):
            projected, axis = divmod(direction - 4, 2)
            force, moment = np.eye(3)[axis] * value * (abs(axes[0, 1 - axis]) if projected else 1), np.zeros(3)
        else:
            own = np.eye(3) if model.family == "beam" else axes
            force, moment = (part @ own for part in in_space(model.family, unit[direction - 1] * value))
        yield model.points[model.ends[member - 1, 0] - 1] + axes[0] * x, force, moment


@each_model
def test_loads_and_reactions_balance(family, seed):
    model = random_model(family, seed, varying=seed % 2)
    student = solved(model)
    parts = [np.append(force, moment + np.cross(at, force)) for at, force, moment in applied(model, student["S"][:, 0])]
    close(np.sum(parts, axis=0), np.zeros(6), floor=np.abs(parts).max())
    assert "are in balance" in student.run("CHECK")


@each_model
def test_a_times_b_is_the_identity(family, seed):
    student = solved(random_model(family, seed))
    close(student["AE"] @ student["KA"], np.eye(len(student["AE"])))


@each_model
def test_reciprocity(family, seed):
    model = random_model(family, seed, varying=True)
    places = [[node + 1, direction + 1] for node, direction in np.ndindex(len(model.nodes), len(DIRECTIONS[family]))]
    student = solved(model)
    student.run(f"{loadr('D', places)}|FLEX X D")
    close(student["X"], student["X"].T)
    assert np.linalg.eigvalsh(student["X"]).min() > -1e-12 * student["X"].max()


@each_model
def test_renumbering_changes_nothing(family, seed):
    model, rng = random_model(family, seed, varying=True), np.random.default_rng(seed)
    node, member = rng.permutation(len(model.nodes)), rng.permutation(len(model.ends))
    other = deepcopy(model)
    other.nodes[node], other.ends[member] = model.nodes, node[model.ends - 1] + 1
    other.properties[member] = model.properties
    for key, rows in [("C", other.supports), *other.rows.items()]:
        for row in rows:
            row[0] = (member if key in ("H", "W", "P", "T", "V") else node)[row[0] - 1] + 1
    other.supports.reverse()
    first, second = solved(model), solved(other)
    close(second["R0"][node], first["R0"])
    for name in RESULTS[family]:
        close(second[name][::-1] if name == "S" else second[name][member], first[name])


@each_model
def test_reversing_members_changes_only_signs(family, seed):
    model = random_model(family, seed, varying=True)
    other, lengths = deepcopy(model), model.lengths
    other.ends = model.ends[:, ::-1]
    # Local x turns round, and with it local y in a frame and local z in a grid.
    flips = {"frame": (1, 2), "grid": (1, 2)}.get(family, ())
    for row in other.rows.get("W", []):
        sign, length = -1 if row[1] in flips else 1, lengths[row[0] - 1]
        row[2:] = sign * row[3], sign * row[2], length - row[5], length - row[4]
    for row in other.rows.get("P", []):
        row[2:] = (-1 if row[1] in flips else 1) * row[2], lengths[row[0] - 1] - row[3]
    other.rows["H"] = [[member, 3 - end] for member, end in model.rows.get("H", [])]
    other.rows["V"] = [[member, lengths[member - 1] - x, *rest] for member, x, *rest in model.rows.get("V", [])[::-1]]
    for row in other.rows["T"] if family == "frame" else ():
        row[2] = -row[2]
    first, second = solved(model), solved(other)
    close(second["S"], first["S"])
    close(second["R0"], first["R0"])
    signs = {"M": -1, "V": 1, "N": 1} if family == "frame" else {"M": 1, "V": -1, "N": 1}
    for name in set(RESULTS[family]) & set(signs):
        close(second[name][:, ::-1] * signs[name], first[name])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", ["grid", "truss", "frame", "space"])
def test_rotating_changes_no_member_force(family, seed):
    model = random_model(family, seed)
    degrees = np.random.default_rng(seed).uniform(0, 360)
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, -sin], [sin, cos]])
    for key in ("W", "P") if family == "frame" else ():
        model.rows[key] = [row for row in model.rows[key] if row[1] <= 3]
    if family in ("grid", "space"):
        # These have no sloping supports, so directions 1 and 2 must be held alike.
        model.supports = [row for row in model.supports if row[1] == 3 or [row[0], 3 - row[1]] in model.supports]
        model.rows |= {"K": [[1, 3, 9e3]], "U": [[1, 3, 0.002]]}
    other = deepcopy(model)
    other.nodes[:, :2] = model.nodes[:, :2] @ turn.T + [40, -7]
    other.rows["E"] = [row for row in model.rows["E"] if row[1] == 3]
    for node, direction, value in (row for row in model.rows["E"] if row[1] < 3):
        other.rows["E"] += [[node, axis + 1, value * turn[axis, direction - 1]] for axis in (0, 1)]
    if "ANG" in model.rows:
        other.rows["ANG"] = [[node, dict(model.rows["ANG"]).get(node, 0) + degrees] for node in dict(model.supports)]
    first, second = solved(model), solved(other)
    for name in RESULTS[family].replace("S", "S" * ("ANG" in model.rows)):
        close(second[name], first[name])
    close(second["R0"][:, :2] @ turn, first["R0"][:, :2])


@each_model
@pytest.mark.parametrize(("length", "force"), [(1e3, 1e3), (1e-3, 1e-6), (1e9, 1)])
def test_units_change_nothing(family, seed, length, force):
    model = random_model(family, seed, varying=seed % 2)
    other = deepcopy(model)
    arms = [length if name[0] == "M" else 1 for name in DIRECTIONS[family]] + [1] * 4
    sections = {"grid": [4, 4], "beam": [4], "frame": [2, 4]}.get(family, [2])
    other.nodes *= length
    other.properties *= [*(length**power for power in sections), force / length**2]
    for key, rows in other.rows.items():
        for row in rows:
            load = force * arms[row[1] - 1] if key in "EWPUK" else None
            factors = {
                "E": lambda load=load: [load],
                "P": lambda load=load: [load, length],
                "W": lambda load=load: [load / length] * 2 + [length] * 2,
                "U": lambda load=load: [length * force / load],
                "K": lambda load=load: [load**2 / force / length],
                "V": lambda: [length, *(length**power for power in sections)],
                "T": lambda: [1 / length if model.bends else 1],
            }.get(key, lambda: [1])()
            row[-len(factors) :] = np.array(row[-len(factors) :]) * factors
    first, second = solved(model), solved(other)
    for name in RESULTS[family].replace("S", ""):
        close(second[name] / force / (length if name in "MT" else 1), first[name])
    close(second["R0"] / length * arms[: first["R0"].shape[1]], first["R0"])


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("family", ["grid", "beam", "frame"])
def test_splitting_a_member_changes_nothing(family, seed):
    model = random_model(family, seed, varying=seed % 2)
    member = model.rows["H"][0][0]
    model.rows["T"][0][0] = member
    other, new = split(model, member), len(model.ends) + 1
    first, second = solved(model), solved(other)
    close(second["S"], first["S"])
    close(second["R0"][:-1], first["R0"])
    # The new node's values are those that were between the nodes before.
    first.run(f"DIAGRM X N={member} P=21")
    second.run(f"DIAGRM X N={member} P=12|DIAGRM Y N={new} P=10")
    for column in range(1, 7):
        close(np.append(second["X"][:-1, column], second["Y"][:, column]), first["X"][:, column], floor=1e-3)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("family", ["truss", "space"])
def test_splitting_a_bar_lengthwise_changes_nothing(family, seed):
    """A node in the middle of a bar would be a mechanism, so a bar is split into two side by side."""
    model = random_model(family, seed)
    member, other = model.rows["T"][0][0], deepcopy(model)
    other.ends = np.vstack([model.ends, model.ends[member - 1]])
    other.properties = np.vstack([model.properties, model.properties[member - 1] * [0.3, 1]])
    other.properties[member - 1, 0] *= 0.7
    other.rows["T"].append([len(other.ends), model.rows["T"][0][1]])
    first, second = solved(model), Student(other.deck().replace("TRUSEQ A B C", "TRUSEQ A B C CHECK=0"))
    assert second.warnings == []
    close(second["R0"], first["R0"])
    close(second["N"][member - 1] + second["N"][-1], first["N"][member - 1], floor=1)


@each_model
def test_the_order_of_loads_and_stiffness_never_matters(family, seed):
    model = random_model(family, seed, varying=True)
    *data, loads, members, stiffness, forces = model.deck().split("\n")
    first, second = solved(model), Student("\n".join([*data, members, stiffness, loads, forces]))
    for name in [*RESULTS[family], "R0", "LO"]:
        close(second[name], first[name], 1e-12)


@each_model
def test_every_way_of_factorising_agrees(family, seed, solver_path):
    model = random_model(family, seed)
    model.rows = {key: rows for key, rows in model.rows.items() if key in ("E", "H", "K")}
    student = solved(model)
    a, k = student["AE"], student["MS"].copy()
    # The textbook's own route, with 1E20 for the supports.
    stiffness = a @ k @ a.T
    scale = stiffness.diagonal()[:, None] ** -0.5
    close(student["R0"].ravel(), (scale * np.linalg.solve(scale * stiffness * scale.T, scale * student["LO"])).ravel())


@each_model
def test_strain_energy_is_the_work_of_the_loads(family, seed):
    model = random_model(family, seed, varying=True)
    model.rows |= {"T": [], "U": [], "W": [], "P": []}
    across = DIRECTIONS[family].index("Fy") + 1
    if model.bends:
        model.rows["P"] = [[2, across, -17, 0.4 * model.lengths[1]]]
        model.rows["W"] = [[1, across, 3, -8, 0, model.lengths[0]]]
    student = solved(model)
    student.run("ENERGY U|DIAGRM X N=2 P=6|DIAGRM Y N=1 P=4001")
    work = sum(value * student["R0"][node - 1, direction - 1] for node, direction, value in model.rows["E"])
    if model.bends:
        products = np.linspace(3, -8, 4001) * student["Y"][:, 5]
        simpson = products[0] + products[-1] + 4 * products[1::2].sum() + 2 * products[2:-1:2].sum()
        work += -17 * student["X"][2, 5] + simpson * model.lengths[0] / 12000
    (*spring, stiffness) = model.rows["K"][0]
    close(student["U"].sum() + student["S"][model.supports.index(spring), 0] ** 2 / (2 * stiffness), work / 2)


@pytest.mark.parametrize("seed", range(10))
def test_axially_rigid_is_the_limit_of_large_areas(seed, solver_path):
    model = random_model("frame", seed, varying=seed % 2)
    model.rows |= {"U": [], "T": [[row[0], 0, row[2]] for row in model.rows["T"]]}
    # Two diagonals make the axial forces redundant among themselves.
    across = model.supports[3][0]
    model.ends = np.vstack([model.ends, [1, across + 2], [2, across + 1]])
    model.properties = np.vstack([model.properties, model.properties[:2]])
    stout = deepcopy(model)
    stout.properties[:, 0] *= 1e8
    for row in stout.rows.get("V", []):
        row[2] *= 1e8
    model.stiffness_keys = "AXIAL=0"
    first, second = solved(model), Student(stout.deck())
    for name in "MVSN":
        close(first[name], second[name], 1e-6)
    for student in (first, second):
        student.run("LOADI PATH R=1 C=3|1 2 3|INFLU ONE PATH Q=N I=1|INFLU TWO PATH Q=S I=1|STACK X ONE TWO")
    close(first["X"][:, 1], second["X"][:, 1], 1e-6)
    ends = first["R0"][model.ends - 1, :2]
    stretch = np.sum((ends[:, 1] - ends[:, 0]) * model.chords[:, :2], axis=1)
    close(stretch, 0 * stretch, 1e-9, floor=np.abs(first["R0"]).max())


@each_model
def test_a_combination_is_the_solution_for_the_combined_loads(family, seed):
    model = random_model(family, seed, varying=True)
    student, first = solved(model), RESULTS[family][0]
    _, loads, _, _, forces = COMMANDS[family]
    student.run(f"DUP LO ALL|DUP {first} ONE|{loads} B EX|{forces} TWO|COMBINE MIX ONE TWO F=1.5,-2|DIAGRM X N=1")
    student.run(f"SCALE LO -2|SCALE ALL 1.5|ADD LO ALL|{forces}|DIAGRM Y N=1")
    close(student["MIX"], student[first])
    close(student["X"], student["Y"])
    assert student.warnings == []
