"""What must hold of buckling, second order, prestress and tension-only members, in any structure."""

import os
from itertools import product

import numpy as np
import pytest
from helpers import Student, close
from random_models import COMMANDS, FEATURES, built_model, loadr, random_model, split

from statics.mechanics.results import second_order
from statics.mechanics.solving import eigen

SEEDS = range(int(os.environ.get("STATICS_SEEDS", "1")))
FRAMES = [(family, seed) for family in ("frame", "space frame") for seed in SEEDS]


def built(family, seed):
    features = tuple(name for bit, name in enumerate(FEATURES) if not seed >> bit & 1)
    return built_model(family, seed, features, varying=seed % 2 == 0)


def prestressed(model, forces):
    name = COMMANDS[model.family][0]
    rows = loadr("PR", list(enumerate(forces, 1)))
    return Student(model.deck().replace(f"{name} A B C", f"{rows}\n{name} A B C PRE=PR"))


@pytest.mark.parametrize(("family", "seed"), FRAMES)
def test_splitting_a_built_member_changes_nothing(family, seed):
    model, member = built(family, seed)
    other, force = split(model, member), COMMANDS[family][4]
    whole, parted = (Student(f"{each.deck()}|BUCKLE X N=2") for each in (model, other))
    close(parted["X"], whole["X"], 1e-5)
    for student in (whole, parted):
        student.run(f"{force} ORDER=2 FACTOR={0.3 * whole['X'][0, 0]}|CHECK|FREEBD MEMBER={member}")
        assert not [text for text in student.warnings if "balance" in text]
    forces = np.random.default_rng(seed).uniform(-20, 200, len(model.ends))
    for one, two in ((whole, parted), (prestressed(model, forces), prestressed(other, [*forces, forces[member - 1]]))):
        close(two["S"], one["S"], 1e-5)
        close(two["R0"][:-1], one["R0"], 1e-5)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("family", "order"), [("frame", 2), ("space frame", 2), ("truss", 2), ("space", 3)])
def test_small_loads_give_the_linear_answer_as_built(family, order, seed):
    model = built(family, seed)[0]
    student, names = Student(model.deck()), ["S", "N", "R0", *"MV" * model.bends]
    linear = [student[name] for name in names]
    student.run(f"{COMMANDS[family][4]} ORDER={order} FACTOR=1E-7")
    for name, values in zip(names, linear):
        close(1e7 * student[name], values, 1e-5)


@pytest.mark.parametrize("seed", range(6 * len(SEEDS)))
def test_one_way_answers_are_the_state_found_by_trying_every_subset(seed):
    model, rng = random_model("truss", seed, exotic=False), np.random.default_rng(seed)
    del model.rows["U"], model.rows["K"]
    student, count, along = Student(model.deck()), len(model.ends), model.chords[:, :2] / model.lengths[:, None]
    a, loads = np.zeros((len(model.nodes), 2, count)), np.zeros((len(model.nodes), 2))
    for member, (i, j) in enumerate(model.ends - 1):
        a[i, :, member], a[j, :, member] = -along[member], along[member]
    for node, direction, value in model.rows["E"]:
        loads[node - 1, direction - 1] += value
    is_free = np.ones(loads.shape, dtype=bool)
    is_free[tuple(np.array(model.supports).T - 1)] = False
    a, loads, chosen = a[is_free], loads[is_free], rng.choice(count, 6, replace=False)
    signs, valid = np.where(student["N"][chosen, 0] < 0, -1, 1) * [-1, -1, 1, 1, 1, 1], []
    for acts in product([1, 0], repeat=6):
        k = model.properties.prod(axis=1) / model.lengths
        k[chosen] *= acts
        moves = np.linalg.lstsq(a * k @ a.T, loads, rcond=1e-11)[0]
        strains = a.T @ moves
        if (
            np.allclose(a @ (k * strains), loads)
            and (signs * strains[chosen] * (2 * np.array(acts) - 1) > -1e-13).all()
        ):
            valid.append(k * strains)
    line = "TRSFRC " + " ".join(
        f"{key}={','.join(map(str, chosen[signs == sign] + 1))}"
        for key, sign in (("TENSION", 1), ("COMPRESSION", -1))
        if sign in signs
    )
    if not valid:
        student.refused(line, "unstable", "load factor of 0", "slack")
        return
    student.run(line)
    close(student["N"][:, 0], valid[0], 1e-7)
    for order in (2, 3) * (not student.warnings):
        student.run(f"{line} ORDER={order} FACTOR=1E-4")
        close(1e4 * student["N"][:, 0], valid[0], 1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_arpack_agrees_with_the_dense_solution_as_built(seed, solver_path, monkeypatch):
    student = Student(f"{built('frame', seed)[0].deck()}|FRMFRC ORDER=2 FACTOR=0.1|CHECK")
    for name, direct in (("X", 10**6), ("Y", 0)):
        monkeypatch.setattr(eigen, "DIRECT", direct)
        student.run(f"BUCKLE {name} N=3")
    close(student["Y"], student["X"], 1e-7)


@pytest.mark.parametrize("seed", sorted({*SEEDS, 2}))  # with seed 2, round-off stalls the iteration
def test_members_that_keep_their_length_are_the_limit_of_large_areas(seed):
    model = random_model("frame", seed, exotic=False)
    del model.rows["U"]
    model.stiffness_keys = "AXIAL=0"
    rigid = Student(f"{model.deck()}|BUCKLE X")
    model.stiffness_keys, model.properties = "", model.properties * [1e5, 1, 1]
    stiff = Student(f"{model.deck()}|BUCKLE X")
    for student in (rigid, stiff):
        student.run(f"FRMFRC ORDER=2 FACTOR={0.05 * stiff['X'][0, 0]}")
    for name in "XM":
        close(rigid[name], stiff[name], 1e-3)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("family", "order"), [("frame", 1), ("frame", 2), ("truss", 2), ("truss", 3)])
def test_the_keys_together_obey_their_laws_and_are_saved(family, order, seed):
    model = random_model(family, seed, exotic=False)
    model.rows["K"], model.rows["U"] = [], []
    student, soil = prestressed(model, np.full(len(model.ends), 2.0)), model.supports[-3]
    student.run(loadr("SOIL", [[*soil, 1e-4, 2], [*soil, 1e-3, 5]]) + "|LOADI UP R=1 C=2|2 2")
    student.run(f"{COMMANDS[family][4]} ORDER={order} TENSION=1 LIFT=UP PY=SOIL FACTOR=0.3|CHECK")
    reactions, moves = student["S"][:, 0], student["R0"]
    slide = moves[soil[0] - 1, 0]
    close(reactions[-3], -np.sign(slide) * np.interp(abs(slide), [0, 1e-4, 1e-3], [0, 2, 5]), 1e-6, 1e-6)
    assert reactions[-1] >= 0 and moves[1, 1] > -1e-9 and abs(reactions[-1] * moves[1, 1]) < 1e-8
    assert family == "frame" or student["N"][0, 0] >= -2
    student.run("SAVE kept.db")
    later = Student("RESUME kept.db|CHECK")
    later.refused("COMBINE X S S", "superposition")
    assert not [text for text in student.warnings + later.warnings if "balance" in text]


@pytest.mark.parametrize(("family", "seed"), FRAMES)
def test_influence_lines_and_flexibility_under_prestress_are_those_of_real_unit_loads(family, seed):
    model, member = built(family, seed)
    (i, j), length, width = model.ends[member - 1], model.lengths[member - 1], len(model.slots)
    forces = np.random.default_rng(seed).uniform(-20, 200, len(model.ends))
    model.rows |= {"E": [[j, 1, 1]], "W": [], "P": [], "T": [], "U": [], "ANG": []}
    student = prestressed(model, forces)
    student.run(f"LOADI D R=1 C=2|{j} 1|FLEX FX D|LOADI PATH R=1 C=2|{i} {j}")
    close(student["FX"], [student["R0"][j - 1, 0]], 1e-6)
    for name, quantity in zip("NVM", ("N", "VY", "MZ") if width == 6 else "NVM"):
        student.run(f"INFLU I{name} PATH Q={quantity} I={member} X={0.4 * length} P=5")
    model.rows |= {"E": [], "P": [[member, width + 2, -1, 0.6 * length]]}
    real = prestressed(model, forces)
    real.run(f"DIAGRM X N={member} P=6")
    close([student[f"I{q}"][3, 1] for q in "NVM"], real["X"][2, 1:4], 1e-5)


@pytest.mark.parametrize("seed", range(8 * len(SEEDS)))
def test_lifting_supports_are_the_set_found_by_trying_every_subset(seed):
    """Dropping the supports that pull, round by round, may leave too few, or drop one that must bear again."""
    rng = np.random.default_rng(seed)
    spans, loads = rng.uniform(1, 6, 5), rng.uniform(-10, 5, 7)
    k = np.zeros((12, 12))
    for index, a in enumerate(spans):
        turns = np.array([[1 / a, 1, -1 / a, 0], [1 / a, 0, -1 / a, 1]])
        k[2 * index : 2 * index + 4, 2 * index : 2 * index + 4] += turns.T @ np.array([[4, 2], [2, 4]]) @ turns / a
    joints, valid = np.column_stack([loads[:6], rng.uniform(-30, 30, 6)]).ravel(), []
    for bears in (bears for bears in product([False, True], repeat=6) if sum(bears) > 1):
        free, moves = ~np.column_stack([bears, [False] * 6]).ravel(), np.zeros(12)
        moves[free] = np.linalg.solve(k[free][:, free], joints[free])
        if min(moves[::2].min(), (reactions := (k @ moves - joints)[::2]).min()) > -1e-9:
            valid.append(reactions)
    forces = "|".join(f"FORCE NODE={n} FY={f} MZ={m}" for n, (f, m) in enumerate(joints.reshape(6, 2), 1))
    student = Student(f"NEW BEAM SPANS={','.join(map(str, spans))}|{forces}|ANALYSE")
    student.run(loadr("UP", [[node, 1] for node in range(1, 7)]))
    if valid:
        student.run("BEMFRC LIFT=UP")
        close(student["S"], valid[0], 1e-6)
    else:
        student.refused("BEMFRC LIFT=UP", "unstable", "load factor of 0", "lifted")


def test_slender_ties_do_not_hide_the_least_factors(monkeypatch):
    student = Student(
        "NEW FRAME|NODE 1 0 0 REPEAT=8 DX=1|NODE 9 0 5 REPEAT=8 DX=1|MEMBER 1 1 9 REPEAT=8|SUPPORT 1:8 FIXED|"
        "PROPERTY AREA=0.01 I=1E-4 E=2E8|PROPERTY I=1E-8 MEMBER=4:8|FORCE NODE=9:11 FY=-1|FORCE NODE=12:16 FY=1|"
        "FRAMEQ A B C CHECK=0|ANALYSE"
    )
    monkeypatch.setattr(eigen, "DIRECT", 0)
    student.run("BUCKLE X N=4")
    close(student["X"], np.pi**2 * 200 * np.array([1, 1, 1, 9]), 1e-6)


def test_an_iteration_that_does_not_converge_says_so(monkeypatch):
    student = Student(random_model("frame", 0).deck())
    monkeypatch.setattr(second_order, "MOST_ROUNDS", 1)
    student.refused("FRMFRC ORDER=2", "does not converge", "load factor", "Nothing is stored")
