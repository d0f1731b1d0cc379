"""What the decks on collapse and vibration say in their comments."""

import numpy as np
from helpers import Student, close


def test_the_three_mechanisms(student):
    assert student.run("SUBMIT PLASTIC").count("is partial") == 1
    close([student[name][0, 0] for name in ("BEAM", "BOTH", "SWAY")], [10 / 3, 2.5, 1])


def test_the_end_span():
    student = Student("SUBMIT SPANS")
    close(student["LAM"], [(6 + 4 * 2**0.5) * 275e3 * (0.15 * 0.01 * 0.29 + 0.007 * 0.28**2 / 4) / 640])
    close(student["WK"][0, :2], [1, 8 * (2**0.5 - 1)], 1e-5)


def test_the_shear_building():
    student = Student("SUBMIT STOREYS")
    close(student["W"][:, 0], 2 * (24 * 2e4 / 27 / 20) ** 0.5 * np.sin(np.array([1, 3, 5]) * np.pi / 14), 1e-5)


def test_the_floor():
    alone = np.pi / 2 * (2.1e8 * 8356e-8 * 9.80665 / 6) ** 0.5 / np.array([64, 36])
    assert alone.round(2).tolist() == [4.16, 7.39] and alone[0] < Student("SUBMIT FLOOR")["W"][0, 1] < alone[1]


def test_the_earthquake():
    student = Student("SUBMIT QUAKE")
    assert student["PT"][-1, 4] > 0.9 and student["S"].min() >= 0
    close(student["PT"][:, -1], student["PT"][:, 1] * student["PT"][:, 3] * 8 * 6 * 30 / 9.80665, 1e-7)
