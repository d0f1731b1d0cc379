"""The matrix commands."""

import numpy as np
import pytest
from helpers import close
from random_models import loadr

from statics.model.families import FAMILY_COMMANDS

X, Y = np.array([[4.0, 1, 0], [2, 5, 1], [0, 3, 6]]), np.array([[1.0, 2], [3, 4], [5, 6]])


@pytest.mark.parametrize(
    ("line", "name", "wanted"),
    [
        ("ZERO Z R=2 C=3 T=1 D=5", "Z", [[5, 1, 1], [1, 5, 1]]),
        ("DUP Y Z|SCALE Y 0", "Z", Y),
        ("TRAN Y Z", "Z", Y.T),
        ("ADD X X", "X", 2 * X),
        ("TRAN X Z|SUB X Z", "X", X - X.T),
        ("SET S=3|SCALE X S|SCALE X -1/2", "X", -1.5 * X),
        ("MULT X Y Y", "Y", X @ Y),
        ("TMULT Y X Z", "Z", Y.T @ X),
        ("TTMULT Y X Z", "Z", Y.T @ X @ Y),
        ("INVERT X", "X", np.array([[27, -6, 1], [-12, 24, -4], [6, -12, 18]]) / 96),
        ("MULT X Y Z|SOLVE X Z", "Z", Y),
        ("DUPSM X Z R=2 C=1 L=2,3", "Z", [[1], [6]]),
        ("STOSM X Y L=1,2", "X", np.hstack([X[:, :1], Y])),
        ("DUPDG X Z", "Z", [[4, 5, 6]]),
        ("LOADR Z R=3 C=1|7 8 9|STODG X Z", "X", X + 3 * np.eye(3)),
        ("MODIFY X R=2,3 C=1 V=9|MODIFY X R=1 BY=2", "X", [[8, 2, 0], [9, 5, 1], [9, 3, 6]]),
        ("LOADI W R=1 C=3|3 1 3|PICK Y Z R=W", "Z", Y[[2, 0, 2]]),
        ("STACK Z X Y ACROSS=1", "Z", np.hstack([X, Y])),
        ("MULT X Y Z|STACK Z X Z ACROSS=1|RANK Z N", "N", [[3]]),
        ("LOADR Z R=2 C=2|2 1|1 2|EIGEN Z L V", "L", [[1], [3]]),
        ("LOADR Z R=2 C=2|0 -2|2 0|EIGEN Z L", "L", [[0, -2], [0, 2]]),
        ("LOADR Z R=2 C=2|2 1|1 2|COND Z N", "N", [[3]]),
        ("TRUSS K T A=5 E=5 X=0,3 Y=0,4", "K", np.outer([-3, -4, 3, 4], [-3, -4, 3, 4]) / 5),
        ("TRUSS K T A=5 E=5 X=0,3 Y=0,4", "T", [[3, 4, -3, -4], [0] * 4, [-3, -4, 3, 4], [0] * 4]),
        (
            "FRAME K T I=1 A=3 E=8 X=0,2 Y=0,0",
            "T",
            [[0, 12, 16, 0, -12, 8], [0, 12, 8, 0, -12, 16], [-12, 0, 0, 12, 0, 0], [0, 12, 12, 0, -12, 12]],
        ),
    ],
)
def test_result(student, line, name, wanted, solver_path):
    student.run(f"{loadr('X', X)}|{loadr('Y', Y)}|{line}")
    close(student[name], wanted, 1e-13)


def test_psolve(student):
    moves = np.array([1.0, -2, 3])
    student.run(
        f"{loadr('K', X)}|LOADR D R=3 C=1|99 99 3|{loadr('P', (X @ moves * [1, 1, 0])[:, None])}|PSOLVE K D P PS=2"
    )
    close(student["D"], moves)
    close(student["P"], X @ moves)


def test_a_small_term_beside_a_huge_one_is_not_shown_as_0(student):
    student.run("LOADR K R=2 C=2|2E14 0|0 1|ZERO U R=2 C=1 T=1|MULT K U Z|EIGEN K L")
    assert student.run("PRINT Z R=2").endswith(" 1") and student.run("PRINT L R=1").endswith(" 1")


def test_a_nearly_singular_matrix_warns(student):
    student.run(f"{loadr('X', 1 / (np.arange(9)[:, None] + np.arange(1, 10)))}|INVERT X")
    assert "nearly singular" in student.warnings[0]


def test_the_1e20_of_supports_does_not_swamp_the_rest(student):
    student.run("BEAMEX E=2 D=1,1|BEAMEQ|LOADR IN R=1 C=2|1 1|BMMSTF|BMGSTF|RANK K N|EIGEN K L|COND K CN")
    assert student["N"] == 4
    close(student["L"][:2], [8 - 52**0.5, 8 + 52**0.5])
    close(student["CN"], 1e20 / (8 - 52**0.5))


def test_labels_follow_the_algebra(student):
    student.run(
        f"{FAMILY_COMMANDS['beam'].script()}|TRAN AE AT|TTMULT AT MS KK|DUP LO RR|SOLVE KK RR|MULT AT RR VV|MULT MS VV "
        "SS"
    )
    assert "node 2 dy" in student.run("PRINT RR") and "member 2 Mi" in student.run("PRINT SS")
    assert student.run("DUPSM SS S1 L=7,1|PRINT S1").split()[-4:] == ["support", "3", "Fy", "12.5"]
    assert student.warnings == []
    student.run("MODIFY IN C=1 BY=2|BMMSTF|MULT KK RR Z")
    assert "KK is out of date: MS has changed" in student.warnings[0]


def test_a_large_structures_matrices_stay_sparse_and_usable(student):
    student.run(
        "FRAMEX E=4 D=6,3.5,45,45|FRAMEQ|LOADR E R=1 C=3|2071 1 10|FRAMLD B E|LOADR IN R=1 C=3|0.02 4E-4 2E8|FRMSTF"
    )
    student.run(
        "MODIFY MS R=1,3 C=1,3 BY=2|FRGSTF|FRMFRC|TRAN AE AT|TTMULT AT MS KK|DUP LO RR|SOLVE KK RR|MULT KA LO SS"
    )
    close(student["RR"], student["R0"].ravel(), 1e-8)
    close(student["SS"][-138:], student["S"])
    student.run("DUPSM KA ROW R=1 L=12286,1|MULT ROW LO ONE")
    close(student["ONE"], student["S"][0])
    assert "Shown: rows 1 to 40 of 12,423" in student.run("PRINT KA K MS EQ|LIST")
    student.refused("EXPORT K F=k.json", "too large", ".npz")
    student.run("EXPORT K F=k.npz")
    assert np.load("k.npz")["K_shape"].tolist() == [6348, 6348]
