"""Joints, deep members, foundations and space frames against closed forms, and their bad input."""

import re

import numpy as np
import pytest
from helpers import Student, close
from random_models import loadr

FIXED_ENDS = [[1, 1], [1, 2], [2, 1], [2, 2]]


def beam(length, supports, loads, on_eq="", on_ms="", ei=1000.0, **tables):
    named = {"A": [[0], [length]], "B": [1, 1, 2], "IN": [1, ei], **({"C": supports} if supports else {}), **tables}
    lines = [loadr(name, rows) for name, rows in named.items()]
    return "|".join([*lines, f"BEAMEQ A B {on_eq}|BEAMLD B {loads}|BMMSTF B IN MS {on_ms}|BMGSTF|BEMFRC"])


@pytest.mark.parametrize("turns", [0.3, 1, 3, 12])
def test_hetenyis_finite_beam_under_a_central_load(turns):
    length, load, rate = 8.0, 50.0, turns / 8
    bed = 4000 * rate**4
    student = Student(beam(length, [], "P=PL", "BED=K1", K1=[1, bed], PL=[1, 1, -load, 4]) + "|DIAGRM X N=1 P=3")
    below, sag = np.sinh(turns) + np.sin(turns), load * rate / bed
    close(student["X"][1, 5], -sag / 2 * (np.cosh(turns) + np.cos(turns) + 2) / below)
    close(student["X"][0, 5], -sag * 2 * np.cosh(turns / 2) * np.cos(turns / 2) / below, floor=sag)
    close(student["X"][1, 3], load / 4 / rate * (np.cosh(turns) - np.cos(turns)) / below)
    close(student["X"][:, 7], -bed * student["X"][:, 5], 1e-8)
    assert student.warnings == []


def test_a_very_long_beam_is_the_infinite_one():
    student = Student(beam(100, [], "P=PL", "BED=K1", K1=[1, 4000], PL=[1, 1, -8, 50]) + "|DIAGRM X N=1 P=201")
    x = np.abs(student["X"][:, 0] - 50)
    close(student["X"][:, 3], 2 * np.exp(-x) * (np.cos(x) - np.sin(x)), 1e-7)
    close(student["X"][:, 5], -1e-3 * np.exp(-x) * (np.cos(x) + np.sin(x)), 1e-6)
    close(student["X"][:, 7], 4 * np.exp(-x) * (np.cos(x) + np.sin(x)), 1e-5)


@pytest.mark.parametrize("ei", [1e11, 1e13, 1e15])
def test_a_nearly_rigid_footing_has_a_straight_line_of_pressure(ei):
    student = Student(beam(4, [], "P=PL", "BED=K1", ei=ei, K1=[1, 500], PL=[1, 1, -80, 2.5]) + "|DIAGRM X N=1 P=3")
    pressure = 20 * (1 + 6 * 0.5 / 4 * np.array([-1, 0, 1]))
    close(student["X"][:, 7], pressure, 1e-7)
    # The settlement loses figures as the footing stiffens, and a warning says how many are left.
    figures = int(re.findall(r"only (\d+) figures", student.warnings[0])[0]) if student.warnings else 6
    close(student["X"][:, 5], -pressure / 500, 10.0**-figures)
    assert bool(student.warnings) == (ei > 1e11)


def test_a_footing_too_stiff_to_solve_is_refused():
    deck = beam(4, [], "P=PL", "BED=K1", ei=1e17, K1=[1, 500], PL=[1, 1, -80, 2.5])
    Student(deck.removesuffix("BEMFRC")).refused("BEMFRC", "member 1", "stiffer than its foundation")


@pytest.mark.parametrize("bed", [1e-6, 1e-12])
def test_a_very_soft_foundation_does_nothing(bed):
    student = Student(beam(6, FIXED_ENDS[:3], "W=WL", "BED=K1", K1=[1, bed], WL=[1, 1, -4, -4]))
    close(student["S"], [15, 18, 9], 1e-7)


def test_timoshenkos_propped_cantilever():
    student = Student(beam(2, FIXED_ENDS[:3], "W=WL", on_ms="GA=G", G=[1, 900], WL=[1, 1, -4, -4]))
    close(student["S"][2], (4 * 16 / 8000 + 4 * 4 / 1800) / (8 / 3000 + 2 / 900))


@pytest.mark.parametrize("spring", [1e-6, 300, 1e12])
def test_semi_rigid_ends(spring):
    springs = [[1, 1, 2, spring], [1, 2, 2, spring]]
    student = Student(beam(6, FIXED_ENDS, "W=WL", on_ms="JOINT=J", J=springs, WL=[1, 1, -4, -4]) + "|DIAGRM X N=1 P=3")
    moment = 12 / (1 + 2000 / (6 * spring))
    close(student["X"][:, 3], [-moment, 18 - moment, -moment])
    close(student["X"][1, 5], -(5 * 4 * 6**4 / 384 - moment * 36 / 8) / 1000)


def test_a_determinate_sliding_joint_needs_no_stiffness():
    """A beam that is guided at end I and propped at end J is half of a simple span."""
    deck = beam(5, FIXED_ENDS[:3], "W=WL", "H=H", H=[1, 1, 1], WL=[1, 1, -4, -4]).replace("BMMSTF B IN MS |BMGSTF|", "")
    student = Student(deck + "|LOADI PATH R=1 C=2|1 2|INFLU IL PATH Q=M I=1 X=2 P=5|INFLU IS PATH Q=S I=3 P=5")
    close(student["M"], [[50, 0]])
    close(student["IL"][1:, 1], [3, 3, 2, 1, 0])
    close(student["IS"][:, 1], [0, 1, 1, 1, 1, 1])
    student.run("INFLU IS PATH Q=S I=3 P=1 JUMP=1")
    close(student["IS"], [[0, 0], [0, 1], [5, 1]])
    student.run("BMMSTF|BMGSTF|BEMFRC|DIAGRM X N=1 P=3")
    close(student["X"][0, 5], -5 * 4 * 10**4 / 384e3)


PORTAL = "FRAMEX E=1 D=6,4|LOADR IN R=1 C=3|0.01 1E-4 2E8"
BRACKET = "SPACEX E=2|LOADR IN R=1 C=6|0.01 1E-4 1E-4 2E-4 8E7 2E8"


@pytest.mark.parametrize(
    ("start", "rows", "word"),
    [
        (PORTAL, [[2, 1, 1], [2, 2, 1]], "slide"),
        (PORTAL, [[2, 1, 2], [2, 2, 2]], "slide"),
        (PORTAL, [[2, 1, 2], [2, 1, 3], [2, 2, 3]], "swing"),
        (BRACKET, [[2, 1, 3], [2, 2, 3]], "slide"),
        (BRACKET, [[2, 1, 0], [2, 2, 0], [2, 2, 3]], "swing"),
    ],
)
def test_releases_that_leave_a_member_loose(start, rows, word):
    command = "FRAMEQ" if start == PORTAL else "SPACEQ"
    Student(f"{start}|{loadr('H', rows)}").refused(f"{command} A B C H=H", "member 2", "loose", word)


def test_other_bad_input_names_the_member():
    student = Student(f"{PORTAL}|{loadr('H', [2, 1])}|FRAMEQ A B C H=H")
    for key, row, word in (
        ("RIGID", [2, 3, 3], "length"),
        ("RIGID", [2, 7, 0], "length"),
        ("RIGID", [2, -1, 0], "negative"),
        ("JOINT", [2, 1, 3, 500], "released"),
        ("JOINT", [2, 2, 3, 0], "more than 0"),
        ("GA", [2, 0], "more than 0"),
    ):
        student.run(loadr("X", row))
        student.refused(f"FRMSTF B IN MS {key}=X", "member 2", word)
    student.run(f"{loadr('X', [2, 1e13])}|FRAMEQ A B C BED=X")
    student.refused("FRMSTF B IN MS", "member 2", "too long")


def test_a_member_that_is_free_to_spin_takes_all_but_a_torque():
    student = Student(f"{BRACKET}|{loadr('H', [[5, 1, 4], [5, 2, 4]])}|SPACEQ A B C H=H|SPMSTF|SPGSTF")
    student.run(f"{loadr('PL', [5, 8, -10, 2])}|SPACLD B P=PL|SPCFRC|DIAGRM X N=5")
    assert not student["T"][4].any() and np.isfinite(student["X"]).all() and student.warnings == []
    student.run(loadr("PL", [5, 4, 10, 2]))
    student.refused("SPACLD B P=PL", "member 5", "spin")


def test_a_joint_that_nothing_grips_leaves_the_curves_defined():
    """Members 1 and 2 are hinged at node 2, and member 2 slides along itself there."""
    student = Student(f"{PORTAL}|{loadr('H', [[1, 2, 3], [2, 1, 3], [2, 1, 1]])}|FRAMEQ A B C H=H|FRMSTF|FRGSTF")
    student.run(f"{loadr('E', [2, 1, 3])}|FRAMLD B E|FRMFRC|DIAGRM X N=1 P=2|DIAGRM Y N=2|UNITLD U D NODE=2 DIR=1")
    close([-student["X"][1, 5], student["D"][0, 0]], [3 * 64 / 6e4] * 2)
    close(student["Y"][:, 1:], np.zeros((11, 6)), floor=1)


def test_mechanisms_count_foundations_and_releases():
    student = Student(f"{PORTAL}|{loadr('C', [1, 1])}|{loadr('K1', [2, 500])}|FRAMEQ A B C BED=K1")
    student.run(f"{loadr('C', [1, 2])}|MECHAN X A B C TYPE=FRAME BED=K1")
    close(student["X"], np.tile([[1], [0], [0]], (4, 1)))
    student.run(f"FRAMEX E=1|{loadr('H', [[1, 1, 2], [3, 1, 2]])}|MECHAN X A B C TYPE=FRAME H=H")
    close(student["X"][:, 0], [0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0])
    student.run(f"SPACEX E=1|{loadr('H', [1, 1, 4])}|MECHAN X A B C TYPE=SPACE H=H")
    turned = np.cross([0, 1, 0], student["A"][3])
    close(student["X"][18:21, 0] / student["X"][22, 0], turned)


def test_a_plain_member_is_read_back_from_ms_beside_one_with_springs():
    start = f"{PORTAL}|{loadr('J', [2, 1, 3, 900])}|FRAMEQ|{loadr('F', [5, -9, 0])}|FRAMLD B F=F"
    edited = Student(f"{start}|FRMSTF B IN MS JOINT=J|MODIFY MS R=1,3 C=1,3 BY=3|FRGSTF|FRMFRC")
    rows = loadr("IN", [[0.03, 3e-4, 2e8], [0.01, 1e-4, 2e8], [0.01, 1e-4, 2e8]])
    close(edited["M"], Student(f"{start}|{rows}|FRMSTF B IN MS JOINT=J|FRGSTF|FRMFRC")["M"])
    assert edited.warnings == []
