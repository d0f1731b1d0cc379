"""Moment distribution, slope-deflection, unit loads and formulas: closed forms, and the matrix answer."""

from pathlib import Path

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from numpy.polynomial.polynomial import polyval
from random_models import DIRECTIONS, random_model

PORTAL = "NEW FRAME|NODE 1 0 0|NODE 2 0 4|NODE 3 6 4|NODE 4 6 0|MEMBER 1 1 2 REPEAT=3|SUPPORT 1,4 FIXED"
TRUSS = "NEW TRUSS|NODE 1 0 0|NODE 2 8 0|NODE 3 4 3|MEMBER 1 1 2 REPEAT=2|MEMBER 3 3 1|SUPPORT 1 PIN|SUPPORT 2 ROLLER"


def clockwise(student, model):
    backwards = np.sign(model.chords[:, :1]) if model.family == "beam" else 1
    return student["M"] * [1, -1] * backwards


@pytest.mark.parametrize("family", ["beam", "frame"])
@pytest.mark.parametrize("seed", range(12))
def test_both_methods_end_at_the_matrix_answer(family, seed):
    model = random_model(family, seed, varying=seed % 2)
    model.stiffness_keys = "AXIAL=0" * (family == "frame")
    if seed % 3 == 0:
        # An overhang of two members, the second running backwards.
        count, step = len(model.nodes), np.array([1.5, 0.8][: model.nodes.shape[1]])
        model.nodes = np.vstack([model.nodes, model.nodes[-1] + step, model.nodes[-1] + step[::-1] + step])
        model.ends = np.vstack([model.ends, [count, count + 1], [count + 2, count + 1]])
        model.properties = np.vstack([model.properties, model.properties[:2]])
        model.rows["E"] += [[count + 2, direction + 1, 4.0] for direction in range(len(DIRECTIONS[family]))]
        model.rows["W"] += [[len(model.ends), 1, -2.0, -5.0, 0.1, 0.9]]
    student = Student(model.deck())
    student.run(f"MOMDIS X FINAL PINNED={seed // 6}|SLOPEDEF Y")
    close(student["FINAL"], clockwise(student, model).ravel(), 1e-8)
    close(student["Y"][:, -1], student["FINAL"][0], 1e-8)
    assert student.warnings == []


def test_a_pinned_end_is_released_once(student):
    student.run("NEW BEAM SPANS=6,4|SUPPORT 1 FIXED|FORCE MEMBER=2 WY=-12|ANALYSE|MOMDIS X PINNED=1")
    share = (4 / 6) / (4 / 6 + 3 / 4)
    close(
        student["X"][:4],
        [[0, share, 1 - share, 1], [0, 0, -16, 16], [0, 16 * share, 16 - 16 * share, -16], [8 * share, 0, -8, 0]],
    )
    close(student["X"][-1], [12 * share, 24 * share, -24 * share, 0])
    assert len(student["X"]) == 7


def test_settlement_gives_fixed_end_moments(student):
    student.run("NEW BEAM SPANS=5,4|SUPPORT 1,3 FIXED|SETTLE 2 DY=-0.01|PROPERTY I=1 E=1000|ANALYSE|MOMDIS X")
    close(student["X"][1], [-60 / 25, -60 / 25, 60 / 16, 60 / 16])


def test_a_haunch_has_its_own_factors(student):
    """By the column analogy, for I over half of the length and 2 I over the rest."""
    student.run("NEW BEAM SPANS=1|SUPPORT 1 FIXED|FORCE NODE=2 MZ=-1|PROPERTY I=1 E=1|ANALYSE")
    student.run("LOADR V R=4 C=3|1 0 2|1 0.5 2|1 0.5 1|1 1 1|BMMSTF B IN MS V=V|ANALYSE|MOMDIS X CYCLES=1")
    close(student["X"][3, 0], (1 / 8) / (7 / 48 + 1 / 24))


def test_a_sway_table_for_each_storey(student):
    said = student.run(
        f"{PORTAL}|NODE 5 0 7|NODE 6 6 7|MEMBER 4 2 5|MEMBER 5 5 6|MEMBER 6 6 3|PROPERTY I=1|FORCE NODE=5 "
        "FX=10|ANALYSE|MOMDIS X F1"
    )
    assert "Sway 1 moves node 2 dx" in said and "Sway 2 moves node 5 dx" in said and "sway 3" not in said
    close(student["F1"][0, [0, 1, 4, 5]].sum(), -10 * 4)


def test_axial_strain_that_matters_is_warned_of(student):
    student.run(f"{PORTAL}|PROPERTY AREA=1 I=1 E=1|FORCE MEMBER=2 WY=-10|ANALYSE|MOMDIS X F1")
    close(student["F1"][0, 1], 360 / (6 * (4 / 6 + 2)))
    assert "Axial strain" in student.warnings[0]


@pytest.mark.parametrize(
    "lines",
    [
        "NEW BEAM SPANS=3|SUPPORT 1 FIXED|SUPPORT 2 FREE",
        "NEW BEAM SPANS=3,2|SUPPORT 1 FIXED|SUPPORT 2 FREE|HINGE 1 J|HINGE 2 I",
        "NEW BEAM SPANS=3,2|SPRING 1:3 FY=5|SPRING 1 MZ=3|PROPERTY I=1 E=10",
        "NEW BEAM SPANS=3|SUPPORT 1,2 FIXED",
        "NEW BEAM SPANS=3|SUPPORT 1 FIXED|SUPPORT 2 MZ",
    ],
)
def test_odd_beams(student, lines):
    student.run(f"{lines}|FORCE WY=-2|ANALYSE|MOMDIS X F1 PINNED=1|SLOPEDEF Y")
    for found in (student["F1"], student["Y"][:, -1]):
        close(found, (student["M"] * [1, -1]).ravel())


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(5))
def test_the_unit_load_table_adds_up_to_the_displacement(family, seed):
    model, rng = random_model(family, seed, varying=seed % 2), np.random.default_rng(seed)
    student = Student(model.deck())
    moves, case = student["R0"], student.database.current.case
    node, direction = rng.choice(np.argwhere(np.abs(np.nan_to_num(moves)) > 0))
    student.run(f"UNITLD X D NODE={node + 1} DIR={direction + 1}")
    close([student["X"][:, -1].sum(), student["D"][0, 0]], [moves[node, direction]] * 2, floor=np.nanmax(np.abs(moves)))
    assert student.database.current.case is case


def test_the_unit_load_table_of_a_triangle(student):
    student.run(
        f"{TRUSS}|FORCE NODE=3 FY=-12|FORCE MEMBER=1 STRAIN=0.5|PROPERTY AREA=2 E=1|ANALYSE|UNITLD X NODE=3 DIR=Y"
    )
    rafter = [5, 2, -10, 5 / 6, -125 / 6, 0, -125 / 6]
    close(student["X"], [[8, 2, 8, -2 / 3, -64 / 3, -8 / 3, -24], rafter, rafter])


@pytest.mark.parametrize("family", ["beam", "grid", "frame"])
@pytest.mark.parametrize("seed", range(4))
def test_formulas_agree_with_the_diagram(family, seed):
    model = random_model(family, seed)
    student, member = Student(model.deck()), int(model.rows["W"][0][0])
    student.run(f"FORMULA X MEMBER={member}|DIAGRM D N={member} P=9")
    stations, rigidity = student["D"][:-1], model.properties[member - 1, -2:].prod()
    for name, (start, end, *terms) in zip(student.database.get("X").rows.names, student["X"]):
        column = ["", "N", "V", "M", "T", "EI y", "EI slope"].index(name)
        wanted = stations[:, column] * (rigidity if "EI" in name else 1)
        inside = (stations[:, 0] >= start) & (stations[:, 0] < end)
        close(np.where(inside, polyval(stations[:, 0], terms), wanted), wanted, 1e-8, floor=1)
    assert student.warnings == []


def test_the_simple_span_in_fractions(student):
    said = student.run("NEW BEAM SPANS=1|FORCE WY=-1|PROPERTY I=1 E=1|ANALYSE|FORMULA FRAC=1|PEAKS PK|PRINT PK FRAC=1")
    assert "EI y = -1/24 x + 1/12 x^3 - 1/24 x^4" in said and "-5/384" in said


def test_what_is_no_simple_fraction_stays_decimal(student):
    said = student.run("LOADR X R=1 C=5|PI SQRT(2) 0.333333 2E8 -7/3|PRINT X FRAC=1")
    assert said.split()[-5:] == ["3.14159", "1.41421", "0.333333", "2e+08", "-7/3"]


def test_the_tables_go_into_the_report_and_latex(student):
    student.run(
        "NEW BEAM SPANS=6,4|FORCE WY=-10|PROPERTY I=1 E=1|ANALYSE|MOMDIS X|SLOPEDEF Y|UNITLD U NODE=1 DIR=MZ|FORMULA Z"
    )
    student.run("REPORT F=r.html SHOW=X,Y,U,Z|EXPORT X Y U Z F=h.tex FRAC=1|SAVE hand.db")
    for text in map(Path.read_text, (Path("r.html"), Path("h.tex"))):
        assert all(
            words in text for words in ("carry-over factor", "Node 2: M2,1 + M2,3 = 0", "So rz of node 1", "EI y = ")
        )
    assert "$-{40}/{3}$" in text and student.warnings == []
    Student("RESUME hand.db|EXPORT X Y U Z F=again.tex FRAC=1")
    assert Path("again.tex").read_text() == text


def test_a_table_follows_its_case(student):
    student.run("NEW BEAM SPANS=8,8|FORCE WY=-10|ANALYSE|MOMDIS X F1|FORCE WY=-10|REDO")
    close(student["F1"], [0, 160, -160, 0])


@pytest.mark.parametrize(
    ("before", "line", "words"),
    [
        (f"{TRUSS}|FORCE NODE=3 FY=-1|ANALYSE", "MOMDIS X", ["no moments", "JOINTS"]),
        (f"{TRUSS}|FORCE NODE=3 FY=-1|ANALYSE", "FORMULA", ["truss", "PRINT N"]),
        (f"{TRUSS}|FORCE NODE=3 FY=-1|ANALYSE", "UNITLD X NODE=3 DIR=Y", ["stiffness", "PROPERTY"]),
        (
            f"{TRUSS}|FORCE NODE=3 FY=-1|PROPERTY AREA=1 E=1|ANALYSE",
            "UNITLD X NODE=3 DIR=MZ",
            ["no direction", "2 = Fy"],
        ),
        ("SUBMIT G4", "SLOPEDEF X", ["grid", "REDUND"]),
        (
            "NEW BEAM SPANS=3,3|HINGE 1 J|HINGE 2 I|FORCE WY=-1|PROPERTY I=1 E=1|ANALYSE",
            "UNITLD X NODE=2 DIR=2",
            ["grips"],
        ),
        (
            f"{PORTAL}|MEMBER 4 1 4|PROPERTY AREA=1 I=1 E=1|FORCE MEMBER=4 STRAIN=0.1|ANALYSE",
            "MOMDIS X",
            ["must stretch"],
        ),
        ("NEW BEAM SPANS=3,3", "MOMDIS X", ["no loads"]),
    ],
)
def test_refusal(student, before, line, words):
    student.run(before)
    student.refused(line, *words)
