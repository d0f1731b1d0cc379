"""HARMONIC, RESPEC, LOADREC, and what MODES takes into account."""

import numpy as np
import pytest
from helpers import Student, close

BAR = "NEW FRAME|NODE 1 0 0|NODE 2 0 8|MEMBER 1 1 2|PROPERTY AREA=0.01 I=1E-4 E=2E8 RHO=0.5"
AT2 = "PEER NGA\nMade up\nACCELERATION TIME SERIES IN UNITS OF G\n{}\n  .1000000E+00 -.2000000E+00-.3000000E-01\n .05\n"


def test_a_beam_driven_between_its_natural_frequencies():
    student = Student("NEW BEAM SPANS=8|PROPERTY I=1E-4 E=2E8 RHO=0.5|FORCE MEMBER=1 FY=-10 AT=4")
    student.run("HARMONIC X HZ=2,20,70,300 DAMP=0 GET=DEFLECTION(1,4),MOMENT(1,4)")
    wave = np.sqrt(2 * np.pi * student["X"][:, 0] / 200)
    close(student["X"][:, 1] * 8e3 * wave**3, np.abs(np.tan(4 * wave) - np.tanh(4 * wave)), 1e-5)
    close(student["X"][:, 2] * wave / 2.5, np.abs(np.tan(4 * wave) + np.tanh(4 * wave)), 1e-4)


def test_phase_and_undamped_resonance():
    student = Student(
        "SDOF MASS=2 K=800|FORCE NODE=M FX=8|HARMONIC X HZ=5/PI,10/PI,20/PI DAMP=0.1 PHASE=LAG", draws=True
    )
    close(student["X"][:, 1], 0.01 / np.hypot([0.75, 0, 3], [0.1, 0.2, 0.4]))
    close(student["LAG"][:, 1], np.degrees(np.arctan2([0.1, 0.2, 0.4], [0.75, 0, -3])))
    student.run("HARMONIC X HZ=1,3.183 DAMP=0|PLOT X")
    assert np.isnan(student["X"][1, 1]) and "no steady amplitude" in student.warnings[0]
    assert student.pictures[0].rendered("png")


def test_the_spectrum_of_a_rectangular_pulse():
    student = Student("LOADR AG R=2 C=2|0 3|0.2 3|RESPEC SP AG PERIODS=0,0.013,0.3,1,50 DAMP=0")
    close(student["SP"][:, 1], [3, 6, 6, 6 * np.sin(0.2 * np.pi), 6 * np.sin(0.004 * np.pi)], 1e-8)


def test_for_one_mass_the_spectrum_gives_the_true_peak():
    student = Student(
        "SDOF MASS=2 K=80|LOADR AG R=4 C=2|0 0|0.1 2|0.25 -3|0.3 0|MODES W|RESPEC SP AG PERIODS=0,W(1,3),9"
    )
    student.run("TIMEHIST X AG GROUND=X|RECALL X|SET U=ABS(DISP(M,DX))|SPECTR W SP DIR=X")
    close(student["R0"][1, 0], student["U"][0, 0], 1e-8)


@pytest.mark.parametrize(
    ("text", "keys", "factor"),
    [
        (AT2.format("NPTS=   4, DT=   .0100 SEC"), "", 9806.65),
        (AT2.format("   4    .0100    NPTS, DT").replace("\n", "\r\n"), "", 9806.65),
        ("Time (s),Acceleration (g)\n0,0.1\n0.01,-0.2\n0.02,-0.03\n0.03,0.05\n", "", 9806.65),
        ("t;a [m/s2]\n0;0,1\n0,01;-0,2\n0,02;-0,03\n0,03;0,05\n", "", 1000),
        ("0.1\n-0.2\n-0.03\n0.05\n", "DT=0.01 UNIT=cm/s2", 10),
        ("0.1 -0.2 -0.03\n0.05\n", "DT=0.01 UNIT=MODEL", 1),
    ],
)
def test_records_as_they_are_handed_out(tmp_path, text, keys, factor):
    (tmp_path / "r.txt").write_bytes(text.encode())
    close(
        Student(f"UNITS N mm|LOADREC AG F={tmp_path}/r.txt {keys}")["AG"] / [1, factor],
        [[0, 0.1], [0.01, -0.2], [0.02, -0.03], [0.03, 0.05]],
    )


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (AT2.format("NPTS= 5, DT= .01 SEC"), "", "5 values, but has 4"),
        (AT2.format("NPTS= 4, DT= .01 SEC"), "", "GRAVITY="),
        (AT2.format("NPTS= 4, DT= .01 SEC").replace("ACCELERATION", "VELOCITY"), "", "velocity"),
        ("0 1\n1 2\n2 3\n", "", "UNIT="),
        ("0 1\n1 2\n2 3\n", "DT=1 UNIT=MODEL", "rises"),
        ("1\n2\n3\n", "UNIT=MODEL", "DT="),
        ("0,1\n0,2\n0,3\n", "DT=0.01 UNIT=MODEL", "commas"),
        ("0 1\n2 2\n1 3\n", "UNIT=MODEL", "does not rise"),
        ("t,a\n#REF!,0\n1,2\n2,3\n", "UNIT=MODEL", "Line 2"),
        ("0 1\noops\n1 3\n", "UNIT=MODEL", "Line 2"),
    ],
)
def test_a_doubtful_record_is_refused(student, tmp_path, text, keys, words):
    (tmp_path / "r.txt").write_text(text)
    student.refused(f"LOADREC AG F={tmp_path}/r.txt {keys}", words)


def test_a_free_bar_and_a_free_triangle(student):
    student.run(f"{BAR}|MODES W N=5")
    close(student["W"][:, 0], np.array([0, 0, 0, 4.730040745, 7.853204624]) ** 2 * 200 / 64, 1e-7)
    assert "out of date" not in student.run("PRINT W")
    assert "out of date" in student.run("SUPPORT 1 FIXED|PRINT W")
    student.run("NEW TRUSS|NODE 1 0 0|NODE 2 2 0|NODE 3 1 SQRT(3)|MEMBER 1 1 2|MEMBER 2 2 3|MEMBER 3 3 1")
    student.run("PROPERTY AREA=1 E=200|MASS 1:3 1|MODES W|LOADR SP R=2 C=2|0 1|9 1")
    close(student["W"][:, 0] ** 2, [0, 0, 0, 150, 150, 300], 1e-8)
    student.refused("SPECTR W SP DIR=X", "no supports")


def test_a_column_under_its_own_weight_comes_to_rest_at_greenhills_load():
    critical = 7.837347 * 2e4 / 8**3
    student = Student(f"{BAR}|SUPPORT 1 FIXED|FORCE MEMBER=1 WY={-0.999 * critical}|MODES W N=1 LOADED=1|MODES W0 N=1")
    # Near buckling, omega^2 falls almost in a straight line.
    assert (student["W"][0, 0] / student["W0"][0, 0]) ** 2 == pytest.approx(0.001, rel=0.01)
    student.run(f"FORCE MEMBER=1 WY={-0.1 * critical}")
    student.refused("MODES W LOADED=1", "buckle")


def test_lumped_masses_and_the_working_of_a_shear_building(student):
    student.run(f"{BAR}|SUPPORT 1 FIXED|MODES W N=1 LUMPED=1")
    close(student["W"][0, 0], np.sqrt(3 * 2e4 / 8**3 / 2))
    said = student.run("UNITS kN m|STOREYS MASS=2t K=800kN/m N=5|MODES W N=5 DETAIL=1")
    close(student["W"][:, 0], 40 * np.sin(np.arange(1, 10, 2) * np.pi / 22), 1e-7)
    shape = np.sin(np.arange(1, 6) * np.pi / 11) / np.sin(5 * np.pi / 11)
    assert f"{2 * shape @ shape:.5g}" in said and f"{shape.sum() / (shape @ shape):.5g}" in said
    assert student.warnings == []
