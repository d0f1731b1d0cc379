"""Pictures, reports and words for plastic collapse, vibration and spectra."""

from pathlib import Path

import numpy as np
from helpers import Student, close

from statics.display.plots.collapse import corners
from statics.display.plots.magnitudes import trace_of

PROPPED = "NEW BEAM SPANS=6|SUPPORT 1 FIXED|FORCE MEMBER=1 WY=-10|PROPERTY I=1E-4 E=2E8 MP=100|ANALYSE|COLLAPSE LAM"
SHAKEN = (
    "UNITS KN M|NEW BEAM SPANS=6|PROPERTY I=1E-4 E=2E8 RHO=2|ANALYSE|MODES W N=1|LOADR SP R=2 C=2|0 3|9 3|"
    "SPECTR W SP DIR=Y PARTS=PT"
)


def test_a_propped_beam_kinks_at_its_inner_hinge():
    student = Student(PROPPED + "|PLOT LAM", draws=True)
    close(student["LAM"], [[(6 + 4 * 2**0.5) * 100 / 360]], 1e-6)
    close(np.unique(corners(student.database.get("LAM").link)[1]), [0, 6 * (2 - 2**0.5), 6], 1e-4)
    assert [picture.kind for picture in student.pictures] == ["mechanism"]
    student.refused("PLOT MC N=3", "no deflections")
    student.run("REPORT F=r.html OF=MC PLOT=LAM OMIT=DECK,DIAGRAMS,STRUCTURE,LOADS")
    page = Path("r.html").read_text(encoding="utf-8")
    assert "lower-bound" in page and "Picture of the mechanism" in page and "iteration" not in page


def test_magnitudes_are_exact_between_the_nodes_and_never_a_shape():
    student = Student(SHAKEN + "|PLOT MOMENT", draws=True)
    _, x, values = trace_of(student.database.get("M").link, "M", np.array([0]))
    close(values, 4 / np.pi**3 * 2 * 3 * 6**2 * np.sin(np.pi * x / 6), 1e-4)
    assert [picture.kind for picture in student.pictures] == ["magnitudes"]
    assert "kNm" in student.run("PRINT M")
    student.refused("PLOT DEFLECTION", "magnitudes")
    student.refused("REPORT F=r.html", "SHOW=")
    student.run("REPORT F=r.html SHOW=W,S,PT PLOT=MOMENT OMIT=DECK,STRUCTURE")
    page = Path("r.html").read_text(encoding="utf-8")
    assert "Picture of the magnitudes" in page and "Equilibrium check" not in page
    student.run("NEW BEAM SPANS=4")
    student.refused("PLOT MOMENT", "no loads")


def test_limits_and_masses_follow_a_renumbering():
    student = Student("NEW BEAM SPANS=4,4,4|PROPERTY MP=100|PROPERTY MP=70 RHO=2 MEMBER=3|PROPERTY MASS=5 NODE=1,3")
    student.run("REMOVE NODE 1")
    close(student["MPS"], [[0, 100], [2, 70]])
    close(student["MASSES"], [[2, 5]])
    student.run("NODE 4 10|MERGE")
    close(student["MPS"], [[0, 100], [2, 70], [3, 70]])
    close(student["RHOS"], [[2, 2], [3, 2]])
    assert "node 2: a mass of 5" in student.run("MODEL")
    student.run("REMOVE MP 1")
    close(student["MPS"], [[2, 70], [3, 70]])
    student.refused("PROPERTY MASS=5", "NODE=")


def test_analyse_does_not_take_a_table_of_masses_for_loads():
    assert not Student("NEW BEAM SPANS=4,4|FORCE MEMBER=1 WY=-1|LOADR MASS R=1 C=2|2 5|ANALYSE").warnings


def test_redo_does_not_take_magnitudes_for_the_case_in_hand():
    student = Student(SHAKEN + "|FORCE MEMBER=1 WY=-1|ANALYSE|PROPERTY RHO=4|REDO")
    assert student.database.get("M").role == "magnitudes"
    student.refused("CHECK", "magnitudes")
    assert "a mass per length of 4" in student.run("MODEL")
