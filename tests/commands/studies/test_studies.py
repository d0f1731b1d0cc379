"""LOOP, SWEEP and OPTIMISE."""

import numpy as np
import pytest
from helpers import Student, close

from statics.commands.framework.samples import OVERHANG

SQUARE = "RETURN|SQ|SET Y=X^2 Z=1/(X-3)"


def test_a_sweep_collects_results_and_leaves_nothing_else(student):
    said = student.run(f"SWEEP T OVERHANG VAR=X FROM=1 TO=2 N=3 GET=M(1,2),S(1,1) COV=CV|{OVERHANG}")
    close(student["T"], [[1, -0.5, 5], [1.5, -1.125, 5], [2, -2, 5]])
    close(student["CV"], [1 / 3, np.std([0.5, 1.125, 2], ddof=1) / (3.625 / 3), 0])
    assert student.database.names == ["T", "CV"] and "M(1,2)" in said and "CoV" in said


def test_a_failed_point_loses_no_others(student):
    student.run(f"LOADR XS R=1 C=3|2 3 4|SWEEP T SQ VAR=X V=XS GET=Y|{SQUARE}")
    close(student["T"], [[2, 4], [3, np.nan], [4, 16]])
    assert "X = 3 failed" in student.warnings[0] and "divides by zero" in student.warnings[0]
    with pytest.raises(Exception, match="Every point failed"):
        student.run(f"SWEEP T SQ VAR=X V=1,2 GET=W|{SQUARE}")


def test_when_every_point_fails_the_commonest_cause_is_given(student):
    with pytest.raises(Exception, match=r"X = 4 failed. There is no matrix W"):
        student.run(f"SWEEP T SQ VAR=X V=3,4,5 GET=W|{SQUARE}")


def test_a_deck_may_not_overwrite_the_swept_variable(student):
    with pytest.raises(Exception, match="itself changes X"):
        student.run("SWEEP T SQ VAR=X V=1,2 GET=X|RETURN|SQ|SET X=5")


def test_ctrl_c_keeps_the_rows_so_far(student, monkeypatch):
    def interrupt(done, total, text=""):
        if done == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(student.console, "progress", interrupt)
    with pytest.raises(KeyboardInterrupt):
        student.run(f"SWEEP T SQ VAR=X V=4,5,6,7 GET=Y|{SQUARE}")
    student.run("RECORD F=again.dat")
    close(Student("SUBMIT again.dat")["T"], [[4, 16], [5, 25]])
    with pytest.raises(KeyboardInterrupt):
        student.run(f"OPTIMISE T SQ VAR=X FROM=4 TO=12 MIN=-Y|{SQUARE}")
    close(student["T"], [[5, -25], [4, -16]])


def test_a_variable_that_the_deck_never_reads(student):
    student.run(f"SET X=1|SWEEP T SQ VAR=XX V=1,2 GET=Y|{SQUARE}")
    assert "Does the deck use XX?" in student.warnings[0]


def test_a_recorded_sweep_brings_its_deck(student):
    student.run(f"SWEEP T SQ VAR=X V=1,2 GET=Y|{SQUARE}")
    student.run("SCALE T 2|RECORD F=again.dat")
    close(Student("SUBMIT again.dat")["T"], [[2, 2], [4, 8]])


def test_the_best_overhang(student):
    student.run(f"OPTIMISE T OVERHANG VAR=X FROM=0.5 TO=4 MIN=MAXABS(PK,1)|{OVERHANG}")
    close(student["X"], 5 * (2**0.5 - 1), 1e-6)
    close(student["M"][0, 1], -student["T"][0, 1], 1e-6)


@pytest.mark.parametrize(
    ("function", "best"),
    [
        ("(X-1)^2+10*(Y-X^2/2)^2", [1, 0.5]),
        ("(X-9)^2+(Y-1)^2", [3, 1]),
        ("ABS(X-1)+2*ABS(Y+X)", [1, -1]),
        ("(X-1)^2+(Y-1)^2+0*SQRT(X+Y-1)", [1, 1]),
    ],
)
def test_several_bounded_variables(student, function, best):
    student.run(f"OPTIMISE T FN VAR=X,Y FROM=-2,-2 TO=3,3 MIN=Z|RETURN|FN|SET Z={function}")
    close(student["T"][0, :2], best, 5e-3)
    assert (np.abs(student["T"][:, :2] - 0.5) <= 2.5).all()


def test_a_loop_carries_on_and_is_one_step_to_undo(student):
    student.run("SET N=0|LOOP ADDUP N=4 VAR=I|RETURN|ADDUP|SET N=N+I")
    assert student["N"] == 10
    student.run("UNDO")
    assert student["N"] == 0
    student.refused("LOOP BAD N=4 VAR=I|RETURN|BAD|SET N=1/(I-3)", "zero")
    student.refused("LOOP AGAIN N=1000|RETURN|AGAIN|LOOP AGAIN N=1000", "limit")


def test_a_sweep_goes_on_past_points_that_fail(student):
    """Two equal spans have -w L^2/8 over the middle support."""
    deck = "ONE|SET Y=1/(X-4)/(X-7)|NEW BEAM SPANS=X,X|FORCE WY=-8|ANALYSE|RETURN"
    student.run(f"SWEEP T ONE VAR=X FROM=1 TO=8 N=8 GET=M(1,2)|RETURN|{deck}")
    spans = np.arange(1.0, 9)
    close(student["T"][:, 1], np.where(np.isin(spans, [4, 7]), np.nan, -(spans**2)))
    assert len(student.warnings) == 2


def test_a_haunch_in_words_takes_a_run_of_members(student):
    student.run("NEW FRAME|NODE 1 0 0 REPEAT=4 DX=2|MEMBER 1 1 2 REPEAT=3|SUPPORT 1,4 FIXED")
    line = "SECTION {} SHAPE=RECT D=0.3,0.6 TO=0.3,0.3 E=3E7 M={}"
    student.run(f"{line.format('X', '1:3')}|{line.format('Y', '1,3')}|MODIFY A R=2:3 C=2 V=1")
    assert np.array_equal(student["X"], student["Y"]) and student["A"][:, 1].tolist() == [0, 1, 1, 0]
