"""Plastic collapse: closed forms, and the meeting of the two bounds and of the path hinge by hinge."""

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from random_models import random_model

MP = "ANALYSE|LOADR MP R=1 C=2|0 100"
PROPPED = f"NEW BEAM SPANS=10|SUPPORT 1 FIXED|FORCE WY=-1|PROPERTY I=1 E=1E4|{MP}"
PORTAL = "FRAMEX E=1 D=6,4|PROPERTY I=1 E=1E4"


def test_a_hinge_forms_at_its_exact_place(student):
    student.run(f"{PROPPED}|COLLAPSE X MP=MP WORK=WK STEPS=ST")
    close(student["X"], [6 + 4 * 2**0.5])
    close(student["WK"][np.argsort(student["WK"][:, 1]), 1], [0, 10 * (2 - 2**0.5)], 1e-5)
    close(student["ST"][:, 1], [0, 8, 6 + 4 * 2**0.5], 1e-6)


def test_a_fixed_beam_hinge_by_hinge(student):
    student.run(f"{PROPPED}|SUPPORT 2 FIXED|ANALYSE|COLLAPSE X MP=MP STEPS=ST")
    close(student["ST"][:, 1], [0, 12, 12, 16], 1e-7)
    close(student["ST"][:, 0], np.array([0, 1 / 32, 1 / 32, 1 / 12]), 1e-6)


@pytest.mark.parametrize(("push", "factor", "is_partial"), [(1, 800 / 240, True), (30, 2.5, False), (200, 0.5, False)])
def test_the_three_mechanisms_of_a_portal(student, push, factor, is_partial):
    said = student.run(f"{PORTAL}|FORCE NODE=2 FX={push}|FORCE MEMBER=2 FY=-40 AT=3|{MP}|COLLAPSE X MP=MP")
    close(student["X"], [factor])
    assert ("partial" in said) == is_partial


def test_a_dead_load_is_held(student):
    student.run(f"{PORTAL}|FORCE MEMBER=2 FY=-100 AT=3|{MP}|DUP M DL|REMOVE LOADS|FORCE NODE=2 FX=1|ANALYSE")
    student.run("COLLAPSE X MP=MP DEAD=DL STEPS=ST")
    close([student["X"][0, 0], student["ST"][-1, 1]], [(600 - 300) / 4] * 2, 1e-7)
    student.run("SCALE DL 2")
    student.refused("COLLAPSE X MP=MP DEAD=DL", "dead load alone")


def test_a_hinge_that_travels_still_ends_at_collapse(student):
    """A soft prop makes the sagging hinge form first, nearer to midspan than where it ends."""
    student.run(f"{PROPPED}|SPRING 1 MZ=300|ANALYSE|COLLAPSE X MP=MP STEPS=ST")
    fixed = 100 / 8 / (1 + 3e4 / 3000)
    reaction = 5 - fixed / 10
    close(student["ST"][1, [1, 3]], [200 / reaction**2, 10 - reaction], 1e-3)
    close(student["ST"][:, 1], [0, 200 / reaction**2, 6 + 4 * 2**0.5], 1e-5)


def test_a_bar_that_yields_and_then_unloads(student):
    """Four bars hold one node. The other solver takes small steps of load, and clips each bar's force at its limit."""
    ends, limits = np.array([[-2, 2], [0, 4], [1, 4], [4, 2]]), np.array([60, 80, 90, 30])
    bars = "|".join(f"NODE {n} {x} {y}|MEMBER {n - 1} 1 {n}|SUPPORT {n} PIN" for n, (x, y) in enumerate(ends, 2))
    rows = "|".join(f"{n} {limit} {limit}" for n, limit in enumerate(limits, 1))
    student.run(f"NEW TRUSS|NODE 1 0 0|{bars}|FORCE NODE=1 FY=-10|PROPERTY A=1 E=1E5|ANALYSE|LOADR NP R=4 C=3|{rows}")
    assert "member 4, axially unloads" in student.run("COLLAPSE X NP=NP STEPS=ST")
    events = student["ST"]
    close(events[1:, 2], [4, 1, 4, 2, 3])

    lengths = np.hypot(*ends.T)
    along, stiffness = -ends / lengths[:, None], 1e5 / lengths
    # Bar 4 is rigid in the mechanism, so the node moves square to it.
    way = np.array([1, -2]) / 5**0.5
    factors = np.linspace(0, 22, 2201)
    forces, deflections, is_elastic = np.zeros(4), [0.0], np.ones(4, bool)
    for factor in factors[1:]:
        move, trial = np.zeros(2), forces
        for _ in range(50):
            unbalanced = np.array([0, -10 * factor]) - along.T @ np.clip(trial, -limits, limits)
            if np.abs(unbalanced).max() < 1e-9:
                break
            move += np.linalg.solve(along.T * (stiffness * np.where(is_elastic, 1, 0.05)) @ along, unbalanced)
            trial = forces + stiffness * (along @ move)
            is_elastic = np.abs(trial) < limits
        forces = np.clip(trial, -limits, limits)
        deflections.append(deflections[-1] + move @ way)
    assert forces[3] < 0.9 * limits[3]
    close(events[:, 0], np.interp(events[:, 1], factors, deflections), 3e-3)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(5))
def test_the_bounds_meet_and_the_hinges_end_there(family, seed):
    model, rng = random_model(family, seed), np.random.default_rng(seed)
    model.rows["T"] = model.rows["U"] = []
    key, row = ("MP", "0 100|2 60") if model.bends else ("NP", "0 100 70|2 60 30")
    student = Student(f"{model.deck()}|LOADR LIM R=2 C={len(row.split('|')[0].split())}|{row}")
    student.run(f"COLLAPSE X FC {key}=LIM WORK=WK STEPS=ST")
    factor, mechanism, case = student["X"][0, 0], student.database.get("X").link, student.database.get("FC").link
    assert student.warnings == [] and "every member and the whole structure are in balance" in student.run(
        "CHECK OF=FC"
    )
    member, x = rng.integers(len(model.ends), size=3000), rng.random(3000)
    forces = case.value("M" if model.bends else "N", member, x * model.lengths[member])
    assert (np.abs(forces) <= np.where(member == 1, 60, 100) * (1 + 1e-7)).all()
    # The mechanism is a real one: its hinges account for all that its nodes' movements do to the members.
    structure = mechanism.structure
    strains, share = np.zeros(structure.present.shape), mechanism.x / model.lengths[mechanism.member]
    for each, at, amount in zip(mechanism.member, share, mechanism.deformations):
        strains[each, -2 if model.bends else 0 :] += amount * (np.array([1 - at, at]) if model.bends else 1)
    close(structure.equilibrium.T @ mechanism.displacements.ravel(), structure.by_column(strains), 1e-7, floor=0.01)
    close(student["ST"][-1, 1], factor, 1e-5)
    assert (np.diff(student["ST"][:, 1]) >= 0).all()


@pytest.mark.parametrize("family", ["beam", "grid", "frame"])
def test_splitting_a_member_changes_no_factor(family):
    model, factors = random_model(family, 1), []
    model.rows = {"E": model.rows["E"], "W": [[2, 2 + (family == "grid") - (family == "beam"), -40, -40]]}
    for _ in range(2):
        factors.append(Student(f"{model.deck(2)}|LOADR MP R=1 C=2|0 100|COLLAPSE X MP=MP")["X"])
        (i, j), new = model.ends[1], len(model.nodes) + 1
        model.nodes = np.vstack([model.nodes, 0.3 * model.nodes[i - 1] + 0.7 * model.nodes[j - 1]])
        model.ends = np.vstack([model.ends, [new, j]])
        model.ends[1, 1] = new
        model.rows["W"].append([len(model.ends), *model.rows["W"][0][1:]])
    close(*factors, 1e-8)


@pytest.mark.parametrize(
    ("keys", "modulus"),
    [
        ("SHAPE=RECT D=2,6", 18),
        ("SHAPE=TUBE D=4,2", 64 / 6),
        ("SHAPE=I D=6,10,1,0.5", 54 + 8),
        ("SHAPE=BOX D=4,10,1,1,1,12", 12 * 2.5 + 4 * 1 + 12 * 3 + 4 * 6.5),
        ("NAME=W14x90", 157),
        ("NAME=W14x90 AXIS=WEAK", 75.6),
        ("NAME=HSS8x4x1/4", 13.3),
        ("NAME=IPE300", 628.4 / 2.54**3),
    ],
)
def test_plastic_moduli_are_those_of_the_handbooks(student, keys, modulus):
    student.run(f"UNITS kip in|SECTION X {keys} FY=50")
    close(student["MP"], [[0, 50 * modulus]], 5e-3 if "NAME" in keys else 1e-12)


@pytest.mark.parametrize(
    ("before", "line", "words"),
    [
        ("", "COLLAPSE X", ["never collapses", "MP="]),
        ("MODIFY MP C=2 V=-1", "COLLAPSE X MP=MP", ["negative"]),
        (
            "NEW BEAM SPANS=5,5|SUPPORT 1 FIXED|FORCE MEMBER=1 WY=-1|ANALYSE|LOADR MP R=1 C=2|2 9",
            "COLLAPSE X MP=MP",
            ["never collapses"],
        ),
        ("", "COLLAPSE X NP=MP", ["no axial force"]),
        ("PROPERTY BED=10|ANALYSE", "COLLAPSE X MP=MP", ["foundation"]),
        ("COLLAPSE X MP=MP", "COMBINE Y MC M", ["COLLAPSE"]),
    ],
)
def test_refusal(student, before, line, words):
    student.run(f"{PROPPED}|{before}")
    student.refused(line, *words)


BRACED = (
    "NEW TRUSS|NODE 1 0 0|NODE 2 0 3|NODE 3 4 3|NODE 4 4 0|MEMBER 1 1 2 REPEAT=3|MEMBER 4 1 3 REPEAT=2|SUPPORT 1,4 PIN|"
    "PROPERTY AREA=0.001 E=2E8|PROPERTY ONLY=TENSION MEMBER=4,5|FORCE NODE=2 FX=10|ANALYSE|LOADR NP R=1 C=3|0 100 100"
)


@pytest.mark.parametrize("line", ["COLLAPSE X NP=NP", "MODES W RHO=RHO", "BUCKLE X", "FLEX X C"])
@pytest.mark.parametrize(
    "more", ["", "REMOVE TENSION|SUPPORT 3 ROLLER LIFT=1", "REMOVE TENSION|SPRING 3 DIR=FX PY=0.01,5"]
)
def test_what_works_one_way_is_never_taken_as_working_both(student, more, line):
    student.run(f"{BRACED}|{more}|ANALYSE|LOADR RHO R=1 C=2|0 1")
    student.refused(line, "cannot take", "REMOVE")


def test_a_tie_has_a_limit_of_0_in_compression(student):
    student.run(f"{BRACED}|REMOVE TENSION|ANALYSE|LOADR NP R=3 C=3|0 100 100|4 100 0|5 100 0|COLLAPSE X NP=NP")
    close(student["X"], [100 / 12.5], 1e-7)


def test_loads_other_than_the_case_in_hand_are_warned_of(student):
    student.run(f"{PROPPED}|ANALYSE FACTOR=2|COLLAPSE X MP=MP")
    assert "not those of the current case" in student.warnings[0]


def test_a_settlement_is_held_while_the_load_grows(student):
    student.run(f"{PROPPED}|SETTLE 2 DY=-0.1|ANALYSE|COLLAPSE X MP=MP STEPS=ST")
    close(student["ST"][:, 1], [0, (100 - 30) / 12.5, 6 + 4 * 2**0.5], 1e-6)


def test_a_slack_tie_has_no_force_and_leaves_the_rest_determinate():
    student = Student(
        "NEW TRUSS|NODE 1 0 0 REPEAT=2 DY=3|NODE 3 4 3 REPEAT=2 DY=-3|MEMBER 1 1 2 REPEAT=3|MEMBER 4 1 3|MEMBER 5 2 4|"
        "SUPPORT 1,4 PIN|PROPERTY AREA=0.001 E=2E8|FORCE NODE=2 FX=20|ANALYSE|PROPERTY NP=100|"
        "PROPERTY NP=100,0 MEMBER=4,5"
    )
    said = student.run("COLLAPSE L STEPS=ST|PRINT NC")
    close(student["L"], [100 * 4 / 5 / 20], 1e-7)
    assert "partial" not in said and "e-0" not in said and student["ST"][1, [0, 1, 4]].tolist() == [0, 0, 0]
