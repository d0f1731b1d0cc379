"""Named load cases, combinations, patterns and self weight, against closed forms and against every pattern in turn."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from helpers import Student, close, figures

from statics.mechanics.solving.system import System

TWO_SPANS = "NEW BEAM SPANS=8,8|CASE D|FORCE WY=-10|CASE L|FORCE MEMBER=1 WY=-4"
# Over the middle support: w L^2/8 with both spans loaded, and w L^2/16 with one.
DEAD, LIVE = -80, -16
COLUMN = "NEW FRAME|NODE 1 0 0|NODE 2 0 5|MEMBER 1 1 2|SUPPORT 1 FIXED|PROPERTY AREA=10 I=1E-4 E=2E8"


@pytest.mark.parametrize(
    ("formula", "dead", "live"),
    [
        ("1.35D+1.5L", 1.35, 1.5),
        ("0.9*D - L", 0.9, -1),
        ("-D", -1, 0),
        ("1.2D+1.6(L+0.5D)", 2, 1.6),
        ("PSI*L+d", 1, 0.7),
    ],
)
def test_a_combination_is_the_factored_sum(formula, dead, live):
    student = Student(f"SET PSI=0.7|{TWO_SPANS}|COMBO U {formula}|ANALYSE")
    close(student["M"][0, 1], dead * DEAD + live * LIVE)


def test_d_and_e_are_cases_and_not_exponents(student):
    student.run(f"{TWO_SPANS}|FORCE MEMBER=2 WY=-1 CASE=E|COMBO U 1.2D+1.0E+0.5L|RECALL CASE=U")
    close(student["M"][0, 1], 1.2 * DEAD - 4 + 0.5 * LIVE)


def test_a_combination_follows_its_cases_the_structure_and_its_variables(student):
    student.run(f"SET G=1.2|{TWO_SPANS}|COMBO U G*D+L|ANALYSE|FORCE MEMBER=2 WY=-4|SET G=2|NODE 2 6|NODE 3 12|REDO")
    close(student["M"][0, 1], -(2 * 10 + 4) * 36 / 8)
    assert student.warnings == []


def test_all_cases_share_one_solution_of_the_equations(student, monkeypatch):
    student.run(f"{TWO_SPANS}|PROPERTY I=1 E=1|BEAMEQ|BMMSTF|BMGSTF")
    solve, calls = System.solve, []
    monkeypatch.setattr(System, "solve", lambda *arguments, **keys: calls.append(1) or solve(*arguments, **keys))
    student.run("COMBO U1 D+L|COMBO U2 2D-L|ANALYSE|RECALL CASE=U1|PEAKS X CASE=D|COMBO U3 3L|ENVELOPE ME")
    assert len(calls) == 1


def test_each_combination_is_solved_by_itself_to_second_order(student):
    student.run(f"{COLUMN}|CASE G|FORCE NODE=2 FY=-600|CASE W|FORCE NODE=2 FX=2|COMBO U 1.5G+3W|ANALYSE ORDER=2")
    k = (900 / 2e4) ** 0.5
    close(student["S"][2], 6 * np.tan(5 * k) / k, 1e-5)


def test_buckling_and_collapse_take_a_case(student):
    student.run(f"{COLUMN}|PROPERTY MP=50|CASE G|FORCE NODE=2 FY=-600|CASE W|FORCE NODE=2 FX=2|COMBO U 2G+4W")
    student.run("BUCKLE X CASE=G|BUCKLE Y CASE=U|COLLAPSE Z CASE=W")
    euler = np.pi**2 * 2e4 / 100
    close([student[name][0, 0] for name in "XYZ"], [euler / 600, euler / 1200, 5], 1e-6)


def test_a_pattern_envelope_is_the_worst_of_every_pattern():
    beam = "NEW BEAM SPANS=5,7,4,6|SUPPORT 5 FREE|PROPERTY I=2 E=3|CASE D|FORCE WY=-3"
    loads = ["MEMBER=1 WY=-8", "MEMBER=2 FY=-30 AT=2", "MEMBER=3 WY=0,-9", "MEMBER=4 WY=-2", "NODE=5 FY=-4"]
    student = Student(f"{beam}|CASE L PATTERN=1|FORCE {'|FORCE '.join(loads)}|COMBO U 1.2D+1.6L")
    student.run("ENVELOPE ME|ENVELOPE VE Q=V|ENVELOPE SE Q=S|PEAKS PK OF=ME")
    each = []
    for flags in product((False, True), repeat=len(loads)):
        on = "".join(f"|FORCE {load}" for load, flag in zip(loads, flags) if flag)
        each.append(Student(f"{beam}|CASE L{on}|COMBO U 1.2D+1.6L|ANALYSE|ENVELOPE ME|PEAKS PK OF=ME"))
    for name in "MVS":
        values = np.array([one[name] for one in each])
        close(student[f"{name}E"], np.hstack([values.max(axis=0), values.min(axis=0)]))
    peaks = np.array([one["PK"] for one in each])
    close(student["PK"][:, 4], peaks[:, :, 4].max(axis=0), 1e-7)
    close(student["PK"][:, 6], peaks[:, :, 6].min(axis=0), 1e-7)


def test_self_weight_follows_the_section(student):
    student.run("NEW BEAM SPANS=6|SECTION SEC SHAPE=RECT D=0.2,0.5 E=3E7 WEIGHT=25|CASE D|FORCE SELF=1|ANALYSE")
    close(student["S"], [7.5, 7.5])
    student.run("SECTION SEC SHAPE=RECT D=0.2,0.8 E=3E7 WEIGHT=25|ANALYSE")
    close(student["S"], [12, 12])
    assert student.warnings == []


def test_a_settlement_belongs_to_its_case(student):
    student.run("NEW BEAM SPANS=4|SUPPORT 1,2 FIXED|PROPERTY I=1 E=800|CASE D|FORCE WY=-3|SETTLE 2 DY=-0.01 CASE=T")
    student.run("RECALL CASE=T")
    close(student["M"], [-3, 3])
    student.run("RECALL CASE=D")
    close(student["M"], [-4, -4])


def test_what_is_shown_says_which_case_it_is_of():
    deck = f"{TWO_SPANS}|COMBO U1 1.35D+1.5L|COMBO U2 0.9D|ANALYSE"
    student = Student(deck)
    assert "U2" in student.run("PRINT S") and "case L" in student.run("PRINT M CASE=L")
    assert all(words in student.run("MODEL") for words in ("Case D", "Case L", "U1 = 1.35 D + 1.5 L"))
    assert "U1" in student.run("ENVELOPE ME")
    student.run("REPORT F=r.html")
    page = Path("r.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Case D", "Case L", "1.35 D + 1.5 L", "0.9 D"))
    for figure, words in zip(figures(f"{deck}|PLOT MOMENT CASE=L|ENVELOPE ME|PLOT ME"), ("case L", "U1"), strict=True):
        assert words in " ".join(text.get_text() for text in figure.findobj(lambda each: hasattr(each, "get_text")))


def test_cases_survive_saving_and_undo(student):
    student.run(f"{TWO_SPANS}|COMBO U D+L|ANALYSE|SAVE a.db|REMOVE COMBO U|UNDO|RECALL CASE=U")
    again = Student("RESUME a.db|FORCE MEMBER=2 WY=-4|ANALYSE")
    close([student["M"][0, 1], again["M"][0, 1]], [DEAD + LIVE, DEAD + 2 * LIVE])


def test_the_model_as_plain_data(student):
    student.run(f"{TWO_SPANS}|COMBO U 1.35D+1.5L|MODEL F=model.json")
    text = json.dumps(json.loads(Path("model.json").read_text()))
    assert all(words in text for words in ('"beam"', '"D"', '"L"', "1.35"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("COMBO U 1.2D+1.6Q", ["Q"]),
        ("COMBO D 1.2L", ["load case already"]),
        ("COMBO V 1.2D+", ["1.2D+"]),
        ("RECALL CASE=WIND", ["WIND"]),
        ("REMOVE CASE D", ["part of U"]),
        ("CASE U", ["combination"]),
        ("PEAKS X CASE=D,L", ["one load case", "ENVELOPE"]),
        ("ENVELOPE U D L", ["CASE=U,D,L"]),
        ("ENVELOPE X Q=N", ["Q="]),
    ],
)
def test_refusals(student, line, words):
    student.run(f"{TWO_SPANS}|COMBO U D+L")
    student.refused(line, *words)


SPAN = "NEW BEAM SPANS=6|CASE D|FORCE WY=-10|CASE L|FORCE WY=-1"


@pytest.mark.parametrize("dead", ["RECALL CASE=D|COMBINE MT M EM", "ENVELOPE MD CASE=D|COMBINE MT MD EM"])
def test_a_sum_stays_with_the_case_that_it_was_made_of(student, dead):
    student.run(f"{SPAN}|LOADI PATH R=1 C=2|1 2|INFLU IL PATH Q=M I=1 X=3|LOADR AX R=1 C=2|0 100|TRAIN X IL AX ENV=EM")
    assert "Nothing is out of date" in student.run(f"{dead}|RECALL CASE=L|REDO")
    student.run("FORCE WY=-10 CASE=D|REDO")
    close([student["MT"][:, 1].max(), student["S"][0, 0]], [20 * 36 / 8 + 150, 3])
    assert student.warnings == []


def test_a_copy_of_a_case_is_marked_when_its_loads_change(student):
    student.run(f"{SPAN}|RECALL CASE=D|DUP M MD|FORCE WY=-1 CASE=L|PEAKS P OF=MD")
    assert student.warnings == []
    student.run("FORCE WY=-1 CASE=D|PEAKS P OF=MD")
    assert "earlier model" in student.warnings[0]


def test_a_case_that_is_both_held_and_growing(student):
    student.run(f"{SPAN}|PROPERTY MP=90|COMBO U D+L|COLLAPSE X CASE=L DEAD=D")
    close(student["X"], 10)
    student.run("COLLAPSE X CASE=U DEAD=D")
    assert ["counts twice" in each for each in student.warnings] == [True]


def test_a_sweep_that_begins_at_the_present_value(student):
    student.run("SET W=10|NEW BEAM SPANS=6,6|CASE D|FORCE WY=-W|ANALYSE")
    student.run("SWEEP T GO VAR=W V=10,20 GET=S(2,1)|RETURN|GO|ANALYSE|RETURN")
    close(student["T"][:, 1], [75, 150])
    assert student.warnings == []


def test_the_textbooks_steps_after_an_edit_of_the_stiffness(student):
    student.run(f"{TWO_SPANS}|PROPERTY I=1 E=1|ANALYSE|MODIFY MS R=3,4 C=3,4 BY=3|BMGSTF|BEMFRC")
    close(student["M"][0, 1], -32 * 3 / 4)
    assert student.warnings == [] and "out of date" not in student.run("PRINT S")


def test_merge_tells_what_it_does_to_a_pattern(student):
    student.run("NEW BEAM SPANS=6,6|CASE L PATTERN=1|FORCE WY=-10|NODE 4 3|MERGE")
    assert "on or off" in student.warnings[0]


def test_a_case_is_not_mistaken_for_one_whose_name_begins_with_its_own(student):
    student.run("NEW BEAM SPANS=6|CASE D2|FORCE WY=-1|RECALL CASE=D2|DUP M KEEP|CASE D|FORCE WY=-10|ANALYSE")
    student.run("RECALL KEEP|ANALYSE")
    close(student["S"].ravel(), [10 * 6 / 2] * 2)
