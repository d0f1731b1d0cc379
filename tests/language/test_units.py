"""Units, against SciPy's constants."""

import pytest
from helpers import Student, close, program
from scipy import constants as si

KIP = 1000 * si.lbf


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("210GPa", 210e9),
        ("210gpa", 210e9),
        ("2mn", 2e6),
        ("3MM", 3e-3),
        ("8356cm4", 8356e-8),
        ("999in^4", 999 * si.inch**4),
        ("0.2kip/ft", 0.2 * KIP / si.foot),
        ("28ft+6in", 28.5 * si.foot),
        ("28ft-6in", 27.5 * si.foot),
        ("12kNm", 12e3),
        ("5kip-ft", 5 * KIP * si.foot),
        ("5ft-kip", 5 * KIP * si.foot),
        ("29000ksi", 29e6 * si.psi),
        ("150pcf", 150 * si.lbf / si.foot**3),
        ("25kN/m3", 25e3),
        ("205kN/mm2", 205e9),
        ("2tf", 2000 * si.kgf),
        ("2E5N/mm2", 2e11),
        ("6m/2", 3),
        ("3kN*2m", 6e3),
    ],
)
def test_a_number_is_converted_as_it_is_read(student, text, wanted):
    student.run(f"UNITS N m|SET X={text}")
    close(student["X"], [wanted], 1e-14)


def test_rows_carry_units_into_us_units(student):
    student.run("UNITS ft kips|LOADR X R=1 C=3|1m 1kNm 1MPa")
    close(student["X"], [1 / si.foot, 1e3 / KIP / si.foot, 1e6 / KIP * si.foot**2], 1e-14)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("SET X=3kN+2m", ["force", "length"]),
        ("SET X=3kNN", ["no unit"]),
        ("SET X=3tons", ["ambiguous"]),
        ("UNITS kN", ["one force and one length"]),
        ("UNITS kN kg", ["one force and one length"]),
    ],
)
def test_refusal(student, line, words):
    student.run("UNITS kN m")
    student.refused(line, *words)


def test_a_unit_of_the_wrong_kind_in_a_table_is_refused_where_the_table_is_used(student):
    student.run("UNITS kN m|BEAMEX E=3|BEAMEQ A B C|LOADR IN R=1 C=2|5cm2 200GPa")
    student.refused("BMMSTF B IN MS", "an area", "second moment")


def test_results_show_their_units():
    student = Student("UNITS kip ft|NEW BEAM SPANS=20|FORCE WY=-1|ANALYSE|PLOT", draws=True)
    assert "kip-ft" in student.run("PRINT M") and b"kip-ft" in student.pictures[0].rendered("svg")


def test_other_units_do_not_pass_old_numbers_off_in_silence(student):
    student.run("UNITS kN m|NEW BEAM SPANS=6|UNITS N mm")
    assert "not converted" in student.warnings[0]


def test_units_are_saved(student):
    student.run("UNITS kip in|SET X=1|SAVE mine.db")
    assert "12" in program(text="RESUME mine.db\nSET Y=1ft\nPRINT Y\n").stdout


def test_an_example_is_not_shown_in_the_students_units(student):
    assert "kip" not in student.run("UNITS kip in|SUBMIT B1").partition("UNITS OFF")[2]
    student.run("UNDO")
    assert "kip and in" in student.run("UNITS")
