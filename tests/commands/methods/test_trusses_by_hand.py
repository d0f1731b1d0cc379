"""JOINTS, CUT and EQUATION, against closed forms and a plain solution of the joints' equations."""

import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from helpers import Student, close

from statics.errors import StaticsError
from statics.model.families import FAMILY_COMMANDS


def truss(points, bars, rest, solve="|ANALYSE"):
    bars = [tuple(bar) for bar in bars.split()] if isinstance(bars, str) else bars
    nodes = [f"NODE {n} {' '.join(map(str, point))}" for n, point in enumerate(points, 1)]
    members = [f"MEMBER {n} {i} {j}" for n, (i, j) in enumerate(bars, 1)]
    return Student("|".join(["NEW TRUSS", *nodes, *members, rest]) + solve)


def pratt(rest="FORCE NODE=2:4 FY=-30", more="", solve="|ANALYSE"):
    points = [(0, 0), (4, 0), (8, 0), (12, 0), (16, 0), (4, 3), (8, 3), (12, 3)]
    return truss(
        points, f"12 23 34 45 67 78 26 37 48 16 63 38 85 {more}", f"SUPPORT 1 PIN|SUPPORT 5 ROLLER|{rest}", solve
    )


def test_a_pratt_truss_by_joints():
    student = pratt()
    said = student.run("JOINTS X")
    close(student["X"][:, 0], [60, 60, 60, 60, -80, -80, 30, 0, 30, -75, 25, 25, -75, 0, 45, 45])
    assert said.index("Reactions, from") < said.index("N5 and N6 lie in one line") < said.index("Joint 1, for")
    assert "0.6 N10 + R1y = 0\n    0.6 N10 + 45 = 0\n    N10 = -75 (compression)" in said
    assert said.count("as a check") >= 3 and "16 forces found by hand agree" in said
    assert "0.6 N10 + 45 = 0" in student.run("PRINT X")
    student.run("REPORT F=r.html SHOW=X")
    assert "0.6 N10 + 45 = 0" in Path("r.html").read_text(encoding="utf-8")


def test_a_pratt_truss_by_sections():
    student = pratt()
    student.console.draws = True
    said = student.run("CUT X MEMBER=2,11,5 F=cut.png")
    close(student["X"][:, 0], [60, -80, 25])
    assert "about node 6, to leave out N5 and N11" in said and "along Y, to leave out N2 and N5" in said
    student.run("CUT Y MEMBER=11 PLOT=0")
    close(student["Y"], student["X"])
    assert Path("cut.png").stat().st_size > 5000


def test_a_sloping_roller_and_another_case():
    student = pratt("FORCE NODE=2:4 FY=-30|ANALYSE|DUP N LEVEL|SUPPORT 5 ROLLER ANGLE=30")
    assert "R5y' acts along (-0.5, 0.866025)" in student.run("JOINTS X")
    close(student["X"][[0, 13, 15], 0], [60 - 15 * 3**0.5, 15 * 3**0.5, 30 * 3**0.5])
    student.run("JOINTS X OF=LEVEL")
    close(student["X"][0, 0], 60)


def test_a_cantilever_needs_no_reactions():
    student = truss(
        [(0, 0), (0, 3), (4, 0), (4, 3), (8, 0)], "13 24 23 34 35 45", "SUPPORT 1,2 PIN|FORCE NODE=5 FY=-30"
    )
    assert "Reactions, from" not in student.run("JOINTS")
    for members in ("1,2,3", "1"):
        assert "Reactions on it: none" in student.run(f"CUT X MEMBER={members}")
        close(student["X"][0, 0], -80)


def test_chords_that_meet_off_the_truss():
    points = [(0, 0), (4, 0), (8, 0), (0, 2), (4, 3), (8, 4)]
    student = truss(points, "12 23 45 56 14 25 36 15 26", "SUPPORT 1 PIN|SUPPORT 3 ROLLER|FORCE NODE=2 FY=-12")
    assert "about the point (-8, 0)" in student.run("CUT X MEMBER=1,3,8")
    close(student["X"][:, 0], [8, 0, -10])


@pytest.mark.parametrize("rise", [0, 1])
def test_a_three_hinged_truss(rise):
    points = [(0, 0), (0, 4), (2, 3), (4, 5), (6, 3), (8, 4), (8, rise)]
    student = truss(points, "12 13 23 24 34 45 46 56 57 67", "SUPPORT 1,7 PIN|FORCE NODE=2 FY=-7|FORCE NODE=4,6 FY=-9")
    assert "a hinge" in student.run("FORCE NODE=3,5 FY=-2|ANALYSE|JOINTS X")
    # The thrust is the simple span's moment at the crown, over the crown's height above the supports' chord.
    close(student["X"][10, 0], (9 * 8 / 4 + 2 * 2) / (5 - rise / 2))
    close(student["X"][:, 0], student["X"][:, 1])


@pytest.mark.parametrize("is_compound", [True, False])
def test_compound_and_complex_trusses(is_compound):
    points = [(0, 0), (12, 0), (5, 10), (4, 2), (8, 3), (6, 6)]
    bars = "12 23 31 45 56 64 14 25 36" if is_compound else "14 15 16 24 25 26 34 35 36"
    student = truss(points, bars, "SUPPORT 1 PIN|SUPPORT 2 ROLLER|FORCE NODE=6 FY=-10")
    said = student.run("JOINTS X")
    close(student["X"][9:, 0], [0, 5, 5])
    if is_compound:
        assert "compound" in said and not student.warnings
        close(student["X"][:, 0], student["X"][:, 1])
    else:
        assert "complex" in said and np.isnan(student["X"][:9, 0]).all() and student.warnings
        student.refused("CUT MEMBER=1", "too many unknown", "ANALYSE")


def test_a_k_truss_gives_its_chords_from_a_cut_of_four():
    points = [(0, 0), (0, 3), (0, 6), (4, 0), (4, 3), (4, 6), (8, 0), (8, 6)]
    student = truss(points, "12 23 14 36 24 26 45 56 47 68 57 58 78", "SUPPORT 1 PIN|SUPPORT 3 FX|FORCE NODE=7 FY=-30")
    assert "does not give N1 and N2" in student.run("CUT X MEMBER=1:4")
    close(student["X"][:, 0], [np.nan, np.nan, -40, 40])
    student.refused("CUT MEMBER=3:6", "4 unknown forces", "only 3 equations")


@pytest.mark.parametrize("seed", range(12))
def test_random_simple_trusses(seed):
    random, width = np.random.default_rng(seed), 2 + seed % 2
    points = np.round(random.uniform(0, 10, (8, width)), 2)
    bars = list(combinations(range(width), 2))
    bars += [(int(old), new) for new in range(width, 8) for old in random.choice(new, width, replace=False)]
    held = [(node, axis) for node in range(width) for axis in range(node, width)]
    held = [(7 - node, axis) for node, axis in held] if seed % 4 > 1 else held
    loads = random.integers(-9, 10, (8, width)) * (random.random((8, 1)) < 0.6)
    loads[4] = 5
    a = np.zeros((8, width, 8 * width))
    for column, (i, j) in enumerate(bars):
        a[i, :, column] = (points[j] - points[i]) / np.linalg.norm(points[j] - points[i])
        a[j, :, column] = -a[i, :, column]
    for column, (node, axis) in enumerate(held, len(bars)):
        a[node, axis, column] = 1
    wanted = np.linalg.solve(a.reshape(8 * width, -1), -loads.ravel())
    lines = [f"SUPPORT {n + 1} " + " ".join(f"F{'XYZ'[k]}" for m, k in held if m == n) for n in dict(held)]
    lines += [f"FORCE NODE={n + 1} F{'XYZ'[k]}={loads[n, k]}" for n, k in np.argwhere(loads)]
    student = truss(points, [(i + 1, j + 1) for i, j in bars], "|".join(lines))
    said = student.run("JOINTS X")
    close(student["X"][:, 0], wanted, 1e-8)
    # Each line that is all numbers must add up as it is printed.
    sums = re.findall(r"^    ([-\d][-+\d.e() ]+(?:\n      [-+\d.e() ]*)*)= 0$", said, re.MULTILINE)
    for text in sums:
        terms = re.findall(r"([-+]?) ?([\d.]+(?:e[-+]\d+)?)?(?:\(([^)]+)\))?", text)
        values = [float(sign + (size or "1")) * float(times or 1) for sign, size, times in terms if size or times]
        assert abs(sum(values)) <= 1e-4 * max(map(abs, values))
    assert sums
    for bar in (len(bars), len(bars) - 3):
        try:
            cut = [
                int(number) - 1 for number in re.findall(r"^member (\d+) N", student.run(f"CUT Y MEMBER={bar}"), re.M)
            ]
        except StaticsError:
            assert bar < len(bars)
            continue
        close(student["Y"][cut.index(bar - 1), 0], wanted[bar - 1], 1e-8, floor=10)


def test_what_does_not_suit_is_refused():
    student = pratt()
    student.refused("CUT MEMBER=2,5", "does not part", "still joined")
    student.refused("CUT MEMBER=2,5,11,13", "member 13")
    student.refused("CUT MEMBER=14", "1 to 13")
    student.refused("EQUATION NODE=1 DIR=MZ", "no direction MZ")
    student.refused("EQUATION ROW=17", "1 to 16")
    student.refused("EQUATION ROW=1 DIR=1", "either")
    pratt("FORCE MEMBER=2 STRAIN=1E-3|PROPERTY AREA=1 E=1").refused("JOINTS", "temperature", "UNITLD")
    pratt("FORCE NODE=2 FY=-1|PROPERTY AREA=1 E=1E6", "27").refused("CUT MEMBER=1", "degree 1", "REDUND")
    Student(FAMILY_COMMANDS["frame"].script()).refused("JOINTS", "frame", "MOMDIS")


@pytest.mark.parametrize("noun", FAMILY_COMMANDS)
def test_equations_are_the_rows_of_a(noun):
    student = Student(FAMILY_COMMANDS[noun].script())
    for row, terms in enumerate(student["AE"][:9], 1):
        assert "joint balances" in student.run(f"EQUATION X ROW={row}")
        close(student["X"][:, 0], [*terms[np.abs(terms) > 1e-12], -1])
        close(student["X"][:-1, 2].sum(), student["LO"][row - 1], floor=100)


def test_an_equation_tells_fixed_end_moments_from_loads():
    student = Student("NEW BEAM SPANS=6|SUPPORT 1 FIXED|FORCE WY=-10|ANALYSE")
    said = student.run("EQUATION X NODE=1 DIR=MZ")
    assert "-M1i - MR1z = -30" in said and "-M1i - MR1z = 0" in said and "-(-45) - 45 = 0" in said
    student = Student("BEAMEX E=1 D=6,2|BEAMEQ|LOADR E R=1 C=3|2 1 -3|BEAMLD B E|BEMFRC")
    assert "other loads" in student.run("MODIFY LO R=3 C=1 V=5|EQUATION X NODE=1 DIR=2")
    assert np.isnan(student["X"][0, 1])
    assert "R(2)" in Student("BEAMEX E=3 D=8,2|BEAMEQ").run("EQUATION ROW=2")
