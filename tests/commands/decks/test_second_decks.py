"""What the comments in SECOND.DAT claim, against the runs."""

import numpy as np
import pytest
from helpers import Student, close
from scipy.optimize import brentq


def test_eulers_columns():
    student, euler = Student("SUBMIT EULER"), np.pi**2 * 800
    found = np.vstack([student[name] for name in ("PINNED", "PROPPED", "CLAMPED", "FLAGPOLE")])
    assert np.round(found[:, 0] / euler, 3).tolist() == [1, 4, 9, 2.046, 4, 0.25] and round(euler) == 7896


def test_the_leaning_column():
    student, u = Student("SUBMIT LEANING"), brentq(lambda u: np.tan(u) - 2 * u, 1, 1.5)
    close([student["LAM"][0, 0], student["LE"][0, 2]], [1.6 * u * u, np.pi / u], 1e-6)
    close([1.6 * u * u, np.pi / u], [2.17, 2.70], 2e-3)
    k = (500 / 2e4) ** 0.5
    give = (np.tan(5 * k) - 5 * k) / (500 * k)
    close([student["S"][2, 0]] * 2, [50 + 1000 * 10 * give / (1 - 100 * give), 88.5], 1e-3)


@pytest.mark.parametrize(
    ("deck", "loads", "moments", "moves"),
    [
        ("AISC1", (0, 150, 300, 450), (235, 270, 316, 380), (0.202, 0.230, 0.269, 0.322)),
        ("AISC2", (0, 100, 150, 200), (336, 470, 601, 856), (0.907, 1.34, 1.77, 2.60)),
    ],
)
def test_the_published_benchmarks(deck, loads, moments, moves):
    student = Student(f"SUBMIT {deck}")
    found = [np.abs(student[f"P{load}"][:, [3, 5]]).max(axis=0) for load in loads]
    close(found / np.transpose([moments, moves]), np.ones((4, 2)), 5e-3)
    assert student.warnings == []


def test_the_bracing_and_the_pile():
    student = Student("SUBMIT XBRACE")
    close(student["N"], [0, -40, -30, 50, 0], 1e-7)
    assert student["BOTH"][4, 0] < 0
    student.run("SUBMIT PILE")
    close([student["S"][0, 0], abs(student["M"][0, 1])], [-30, 140], 1e-7)
    assert student.warnings == []


def test_the_arch():
    student, length = Student("SUBMIT SNAP"), np.hypot(10, 0.5)
    close(student["LAM"], [2e5 * (0.5 / length) ** 3 / (10 / length) ** 2 / 4.79], 1e-6)
    close(student["S"][-1], [2e5 * 0.3 * (1 / np.hypot(10, 0.3) - 1 / length)], 1e-7)
    assert [round(student["LAM"][0, 0], 1), round(student["S"][-1, 0], 2)] == [5.2, 4.79]
    student.run("REMOVE LOADS|SUPPORT 2 FREE|FORCE NODE=2 FY=-10|ANALYSE PLAIN=1")
    student.refused("TRSFRC ORDER=3", "limit point", "0.4799")


def test_the_net():
    student = Student("SUBMIT NET")
    close(student["LINEAR"][:4, 1], [-0.2] * 4, 1e-7)
    slide, sag, _ = -student["R0"][0]
    length = np.linalg.norm([4 - slide, sag, slide])
    gain = 8000 * (length - 4)
    close([2 * (100 + gain) * sag / length, student["N"][0, 0]], [10, gain], 1e-7)
    assert round(sag, 3) == 0.168 and (student["N"].round() == 19).all() and student.warnings == []
