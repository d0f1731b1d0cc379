"""What must not change in members with releases, joint springs, shear deformation, rigid ends and foundations."""

from copy import deepcopy

import numpy as np
import pytest
import transfer_matrix
from helpers import Student, close, each_built
from random_models import DIRECTIONS, RESULTS, Model, built_model, loadr, split


def solved(model):
    student = Student(model.deck())
    assert student.warnings == []
    return student


def along(student, member, stations=8):
    student.run(f"DIAGRM X N={member} P={stations}")
    return student["X"]


def same_columns(got, wanted, share=1e-8):
    assert got.shape == wanted.shape
    for own, other in zip(got.T, wanted.T):
        close(own, other, share, floor=1e-3)


def rolled_to(model, axes):
    """Give a space frame's members these local axes."""
    model.rows["ROLL"] = []
    turns = [model.local_axes(member)[1:] @ own[1] for member, own in enumerate(axes)]
    model.rows["ROLL"] = [[member, np.degrees(np.arctan2(z, y))] for member, (y, z) in enumerate(turns, 1)]


@each_built(every=True)
def test_the_differential_equations_give_the_same(family, seed, features):
    model, member = built_model(family, seed, features)
    student, (moved, reactions, starts) = solved(model), transfer_matrix.solve(model)
    close(student["R0"], moved, 1e-8)
    close(student["S"], reactions, 1e-8)
    same_columns(along(student, member), transfer_matrix.diagram(model, member - 1, starts[member - 1], 8))


@each_built()
def test_a_load_at_the_very_end_of_a_member_is_on_the_member(family, seed, features):
    model, member = built_model(family, seed, features)
    ends = (0.0, model.lengths[member - 1])
    model.rows["P"] += [[member, d + 1, 7 + x - d, x] for d in range(len(model.slots)) for x in ends]
    student, (moved, _, starts) = solved(model), transfer_matrix.solve(model)
    close(student["R0"], moved, 1e-8)
    wanted = transfer_matrix.diagram(model, member - 1, starts[member - 1], 8)
    same_columns(along(student, member)[:, :6], wanted[:, :6])


@each_built()
def test_balance_and_reciprocity(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    student = solved(model)
    assert "are in balance" in student.run("CHECK")
    for body in (f"MEMBER={member}", *(f"NODE={node}" for node in model.ends[member - 1])):
        student.run(f"FREEBD X {body} PLOT=0")
        sums = student["X"][:-1].sum(axis=0)
        width = len(model.slots)
        wanted = [i for i in range(len(sums)) if "NODE" in body or i >= width or model.slots[i] < 4]
        close(sums[wanted], np.zeros(len(wanted)), floor=100)
    places = np.argwhere(np.ones(student["R0"].shape)) + 1
    student.run(f"{loadr('D', places)}|FLEX X D")
    close(student["X"], student["X"].T)
    close(student["AE"] @ student["KA"], np.eye(len(places)))


@each_built()
def test_reversing_members_changes_only_signs(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    other, lengths, width = deepcopy(model), model.lengths, len(model.slots)
    other.ends, rows = model.ends[:, ::-1], other.rows
    rows["ROLL"] = [[m, -degrees] for m, degrees in rows.get("ROLL", [])]
    flips = [np.rint(np.sum(model.local_axes(m) * other.local_axes(m), axis=1)) for m in range(len(lengths))]

    def sign(m, direction):
        return flips[m - 1][model.slots[direction - 1] % 3] if direction <= width and family != "beam" else 1

    rows["W"] = [
        [m, d, sign(m, d) * w2, sign(m, d) * w1, lengths[m - 1] - b, lengths[m - 1] - a]
        for m, d, w1, w2, a, b in rows["W"]
    ]
    rows["P"] = [[m, d, sign(m, d) * value, lengths[m - 1] - x] for m, d, value, x in rows["P"]]
    rows["V"] = [[m, lengths[m - 1] - x, *rest] for m, x, *rest in rows.get("V", [])[::-1]]
    rows["RIGID"] = [[m, b, a] for m, a, b in rows.get("RIGID", [])]
    for key in ("H", "JOINT"):
        rows[key] = [[m, 3 - end, *rest] for m, end, *rest in rows.get(key, [])]
    for row in rows["T"] if "frame" in family else ():
        row[2:] = np.multiply(row[2:], flips[row[0] - 1][1 : len(row) - 1])
    first, second = solved(model), solved(other)
    close(second["S"], first["S"], 1e-8)
    close(second["R0"], first["R0"], 1e-8)
    (_, y, z), one, two = flips[member - 1], along(first, member), along(second, member)[::-1]
    signs = [1, -y, y, 1, y, -y] + [-z, z, z, -z] * (width == 6) + [y] * ("BED" in features)
    same_columns(two[:, 1:] * signs, one[:, 1:])


@each_built("grid", "frame", "space frame")
def test_rotating_changes_no_member_force(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    slots, width, last = model.slots, len(model.slots), len(model.nodes)
    model.supports = [[node, direction + 1] for node in (1, last) for direction in range(width)]
    model.rows |= {"K": [], "U": [], "ANG": []}
    model.rows |= {key: [row for row in model.rows[key] if row[1] <= width] for key in "WP"}
    axis = np.random.default_rng(seed).normal(size=3) * {"grid": [0, 1, 0], "frame": [0, 0, 1]}.get(family, 1)
    turn = transfer_matrix.expm(np.cross(np.eye(3), axis))
    other, both = deepcopy(model), np.kron(np.eye(2), turn)[np.ix_(slots, slots)]
    other.nodes = (model.points @ turn.T + 7)[:, {"grid": [0, 2], "frame": [0, 1]}.get(family, slice(3))]
    other.rows["E"] = [[n, i + 1, value * both[i, d - 1]] for n, d, value in model.rows["E"] for i in range(width)]
    if width == 6:
        rolled_to(other, [model.local_axes(m) @ turn.T for m in range(len(model.ends))])
    first, second = solved(model), solved(other)
    for name in RESULTS[family].replace("S", ""):
        close(second[name], first[name], 1e-8)
    close(second["R0"] @ both, first["R0"], 1e-8)
    same_columns(along(second, member), along(first, member))


@each_built()
def test_units_change_nothing(family, seed, features):
    model, _ = built_model(family, seed, features, varying=True)
    other, (length, force) = deepcopy(model), [(1e3, 1e3), (1e-3, 1e-6), (1e6, 1)][seed % 3]
    arms = [length if name[0] == "M" else 1 for name in DIRECTIONS[family]] + [1] * 4
    powers = {"grid": [4, 4], "beam": [4], "frame": [2, 4]}.get(family, [2, 4, 4, 4])
    sections, stress = [length**power for power in powers], force / length**2
    other.nodes *= length
    other.properties *= sections + [stress] * (model.properties.shape[1] - len(powers))
    for key, rows in other.rows.items():
        for row in rows:
            arm = arms[row[1 + (key == "JOINT")] - 1] if key in (*"EWPUK", "JOINT") else 1
            factors = {
                "E": [force * arm],
                "P": [force * arm, length],
                "W": [force * arm / length] * 2 + [length] * 2,
                "U": [length / arm],
                "K": [force * arm**2 / length],
                "JOINT": [force * arm**2 / length],
                "V": [length, *sections],
                "T": [1 / length] * (1 + (len(row) == 4)),
                "GA": [force] * (len(row) - 1),
                "RIGID": [length] * 2,
                "BED": [stress],
            }.get(key, [1])
            row[-len(factors) :] = np.array(row[-len(factors) :]) * factors
    first, second = solved(model), solved(other)
    for name in RESULTS[family].replace("S", ""):
        close(second[name] / force / (length if name in "MT" else 1), first[name], 1e-8)
    close(second["R0"] / length * arms[: first["R0"].shape[1]], first["R0"], 1e-8)


@each_built()
def test_splitting_a_member_changes_nothing(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    other, new = split(model, member), len(model.ends) + 1
    first, second = solved(model), solved(other)
    close(second["S"], first["S"], 1e-8)
    close(second["R0"][:-1], first["R0"], 1e-8)
    parts = np.vstack([along(second, member, 12)[:-1], along(second, new, 10)])
    # At a step in the section, round-off chooses the side.
    same_columns(parts[:, 1:], along(first, member, 21)[:, 1:])


@each_built("grid", "frame")
def test_a_plane_structure_entered_as_a_space_frame_gives_its_own_answers(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    model.rows |= {"ANG": [], "W": [row for row in model.rows["W"] if row[1] < 6]}
    slots, rows, members = model.slots, deepcopy(model.rows), range(len(model.ends))
    number = [0, *(slot + 1 for slot in slots), 7, 8]
    for key, column in (*((key, 1) for key in "EWPUK"), ("H", 2), ("JOINT", 2)):
        for row in rows.get(key, []):
            row[column] = number[row[column]]
    rows["T"] = [[m, *[0] * (family == "grid"), *rest, 0] for m, *rest in rows["T"]]
    rows["V"] = [[m, x, area, i, i, i] for m, x, area, i in rows.get("V", [])]
    supports = [[node, number[direction]] for node, direction in model.supports] + [
        [1, d] for d in range(1, 7) if d not in number[:4]
    ]
    space = Model(
        "space frame", model.points, model.ends, supports, np.array([model.section(m) for m in members]), rows
    )
    rolled_to(space, [model.local_axes(m) for m in members])
    first, second = solved(model), solved(space)
    close(second["R0"][:, slots], first["R0"], 1e-8)
    close(second["S"][:-3], first["S"], 1e-8)
    close(second["M"], np.pad(first["M"], ((0, 0), (0, 2))), 1e-8)
    same_columns(np.delete(along(second, member), range(7, 11), axis=1), along(first, member))


@each_built("frame", "space frame")
def test_axially_rigid_is_the_limit_of_large_areas(family, seed, features):
    model, member = built_model(family, seed, features, varying=True)
    model.rows |= {"U": [], "T": [[row[0], 0, *row[2:]] for row in model.rows["T"]]}
    stout = deepcopy(model)
    stout.properties[:, 0] *= 1e11
    for row in stout.rows["V"]:
        row[2] *= 1e11
    model.stiffness_keys = "AXIAL=0"
    first, second = solved(model), Student(stout.deck())
    for name in [*RESULTS[family], "R0"]:
        close(first[name], second[name], 1e-5)
    same_columns(along(first, member), along(second, member), 1e-4)
    path, moment = loadr("PATH", model.ends[member - 1]), "M" if family == "frame" else "MY"
    for student in (first, second):
        student.run(
            f"{path}|INFLU ONE PATH Q=N I={member} X=1|INFLU TWO PATH Q={moment} I={member} X=1|STACK X ONE TWO"
        )
    close(first["X"][:, 1], second["X"][:, 1], 1e-5, floor=1)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("family", ["truss", "space"])
def test_a_bar_with_springs_and_rigid_ends_is_a_bar_of_the_same_flexibility(family, seed):
    model, _ = built_model(family, seed)
    plain = deepcopy(model)
    plain.rows |= {"JOINT": [], "RIGID": []}
    for member, a, b in model.rows["RIGID"]:
        length, (area, modulus) = model.lengths[member - 1], model.properties[member - 1]
        give = (length - a - b) / area / modulus + sum(1 / row[-1] for row in model.own("JOINT", member - 1))
        plain.properties[member - 1, 0] = length / give / modulus
        for row in (row for row in plain.rows["T"] if row[0] == member):
            row[1] *= 1 - (a + b) / length
    first, second = solved(model), solved(plain)
    for student in (first, second):
        student.run(f"UNITLD X D NODE=5 DIR=1|ENERGY U|{loadr('PATH', model.ends[0])}|INFLU IL PATH Q=N I=1")
    for name in ("N", "S", "R0", "D", "IL"):
        close(first[name], second[name])
    close(first["U"].sum(axis=1), second["U"].sum(axis=1))


@each_built("space frame")
def test_every_way_of_factorising_agrees(family, seed, features, solver_path):
    model, _ = built_model(family, seed, features)
    close(solved(model)["R0"], transfer_matrix.solve(model)[0], 1e-8)
