"""PUSHOVER, against closed forms and against the bound theorems."""

import numpy as np
import pytest
from helpers import Student, close
from scipy.optimize import brentq

POST = "NEW FRAME|NODE 1 0 0|NODE 2 0 3|MEMBER 1 1 2|SUPPORT 1 FIXED|PROPERTY AREA=0.01 I=1E-4 E=2E8 MP=100"


def frame(seed):
    span, height, load, wind = np.random.default_rng(seed).uniform([4, 3, 5, 20], [8, 4, 20, 40])
    area = " AREA=0.01" * bool(seed % 4)
    return (
        f"NEW FRAME SPANS={span},5 HEIGHT={height},3|PROPERTY I=2E-4 E=2E8 MP=120 NP=1500{area}|"
        f"CASE G|FORCE MEMBER=7:10 WY=-{load}|FORCE NODE=8 FY=-150|CASE H|FORCE NODE=4,7 FX={wind}"
    )


@pytest.mark.parametrize(("seed", "rule"), list(enumerate(["NONE", "NONE", "I", "LINEAR", "NONE", "RECT"])))
def test_first_order_ends_at_the_collapse_load_and_second_order_below_it(seed, rule):
    keys = f"DEAD=G INTERACT={rule}"
    student = Student(
        f"{frame(seed)}|PUSHOVER X NODE=7 DIR=DX V=0.001,5 {keys}|PUSHOVER Y NODE=7 DIR=DX V=0.3,0.6 {keys} ORDER=2"
    )
    assert not any("cannot go on" in each for each in student.warnings)
    student.run(f"COLLAPSE LAM {keys}")
    close(student["X"][1, 1], student["LAM"][0, 0], 3e-4)
    assert student["Y"][1, 1] < student["Y"][0, 1] < student["LAM"][0, 0]


def test_a_hinge_that_travels_is_followed_there_and_back():
    student = Student("NEW FRAME SPANS=7 HEIGHT=3.5|PROPERTY AREA=0.01 I=2E-4 E=2E8 MP=230|PROPERTY MEMBER=3 MP=150")
    student.run(
        "CASE G|FORCE MEMBER=3 WY=-16|CASE H|FORCE NODE=3 FX=10|PUSHOVER X NODE=3 DIR=DX V=0.5,0 DEAD=G ORDER=2"
    )
    # With no sway there is no P-delta, so the frame is at its collapse load, but for its axial forces' small effect.
    student.run("COLLAPSE LAM DEAD=G")
    close(-student["X"][1, 1], student["LAM"][0, 0], 0.02)


def test_a_fixed_beam_is_pushed_and_brought_back():
    student = Student("NEW BEAM SPANS=3,3|SUPPORT 1,3 FIXED|SUPPORT 2 FREE|PROPERTY I=1E-4 E=2E8 MP=90|FORCE WY=-1")
    said = student.run("PUSHOVER X NODE=2 DIR=DOWN V=0.005,0.009,0.03,0.028 EVENTS=EV")
    # The ends yield at w = 12 Mp/L^2, and the middle at 16 Mp/L^2.
    elastic = 6**4 / (384 * 2e4)
    close(
        student["X"][:, 1],
        [0.005 / elastic, 30 + (0.009 - 30 * elastic) / (5 * elastic), 40, 40 - 0.002 / elastic],
        1e-6,
    )
    assert "unloads" in said and student.warnings == []


def test_a_post_whose_thrust_grows_with_its_sway():
    student = Student(
        f"{POST}|FORCE NODE=2 FX=1 FY=-400|PUSHOVER X NODE=2 DIR=DX V=0.002,0.01,0.05 ORDER=2 COMPARE=1|PLOT X",
        draws=True,
    )

    def sway(factor):
        phase = 3 * np.sqrt(400 * factor / 2e4)
        return (np.tan(phase) / phase - 1) * 3 / 400

    close(
        student["X"][:, 1],
        [*(brentq(lambda f, u=u: sway(f) - u, 0.01, 13.7) for u in (0.002, 0.01)), 100 / (3 + 400 * 0.05)],
        1e-6,
    )
    found = student.database.get("X").link
    assert len(found.curves) == 4 and student.pictures[0].rendered("png")
    close(list(found.levels.values()), [100 / 3, np.pi**2 * 2e4 / 36 / 400], 1e-6)


def test_a_hinge_forms_inside_a_beam_column():
    """Under a uniform load, M = w/k^2 (sec(kL/2) - 1) at the middle. Afterwards, w L^2/8 + P y = Mp."""
    student = Student(
        "NEW FRAME|NODE 1 0 0|NODE 2 6 0|MEMBER 1 1 2|SUPPORT 1 PIN|SUPPORT 2 ROLLER|PROPERTY AREA=0.01 I=1E-4 E=2E8 "
        "MP=100"
    )
    student.run(
        "CASE G|FORCE NODE=2 FX=-2000|CASE H|FORCE MEMBER=1 WY=-1|PUSHOVER X NODE=2 DIR=RZ V=0.015 DEAD=G ORDER=2 "
        "EVENTS=EV"
    )
    k = np.sqrt(2000 / 2e4)
    close(student["EV"][0, [1, 3]], [100 * k**2 / (1 / np.cos(3 * k) - 1), 3], 1e-6)
    # Each half has Mp at one end: M = (w/k^2)(cos kx - 1) + B sin kx, and the end's slope is (B k - w L/2)/P.
    close(
        student["X"][0, 1], (100 - 30 * np.sin(3 * k) / k) / ((np.cos(3 * k) - 1) / k**2 + 3 * np.sin(3 * k) / k), 1e-5
    )


def test_it_stops_at_a_mechanism_elsewhere_and_keeps_the_curve():
    student = Student(
        "NEW BEAM SPANS=4,4|SUPPORT 2 FIXED|PROPERTY I=1E-4 E=2E8 MP=100|FORCE MEMBER=1 WY=-1|FORCE MEMBER=2 WY=-10"
    )
    assert "2: member 2 at x = 2.3" in student.run("PUSHOVER X NODE=1 DIR=RZ V=-1E-4,-0.01")
    close(student["X"][:, 1], [1e-4 * 48 * 2e4 / 4**3, np.nan])
    assert "does not move that node" in student.warnings[0] and "factor of 7.28" in student.warnings[0]


@pytest.mark.parametrize(
    ("loads", "keys", "words"),
    [
        ("FORCE NODE=2 FX=1", "NODE=1 DIR=DX V=1", "is held"),
        ("FORCE NODE=2 FX=1", "NODE=2 DIR=DX V=0", "not all 0"),
        ("CASE G|FORCE NODE=2 FX=50|CASE H|FORCE NODE=2 FX=1", "NODE=2 DIR=DX V=1 DEAD=G", "66.7% of the dead load"),
        (
            "CASE G|FORCE NODE=2 FY=-6000|CASE H|FORCE NODE=2 FX=1",
            "NODE=2 DIR=DX V=1 DEAD=G ORDER=2",
            "91.4% of the dead load: then it buckles",
        ),
    ],
)
def test_refusals(loads, keys, words):
    Student(f"{POST}|{loads}").refused(f"PUSHOVER X {keys}", words)


def test_the_peak_is_not_the_negative_factor_at_the_end():
    student = Student(f"{POST}|CASE G|FORCE NODE=2 FY=-1000|CASE H|FORCE NODE=2 FX=1")
    phase = 3 * np.sqrt(1000 / 2e4)
    assert f"peaks at {100 / 3 * phase / np.tan(phase):.5g}" in student.run(
        "PUSHOVER X NODE=2 DIR=DX V=0.3 DEAD=G ORDER=2"
    )
    close(student["X"][0, 1], (100 - 300) / 3, 1e-6)
    student.run("ANALYSE ORDER=2 SWAY=1/200|PUSHOVER X NODE=2 DIR=DX V=0.01 ORDER=2")
    assert "leaves out the imperfection" in student.warnings[-1]
