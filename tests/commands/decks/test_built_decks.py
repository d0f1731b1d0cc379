"""What the comments in BUILT.DAT claim, against the runs."""

import numpy as np
from helpers import Student, close


def test_the_semi_rigid_portal():
    student = Student("SUBMIT J1")
    for name, end in (("PINNED", 0), ("BOLTED", -22.5), ("WELDED", -45)):
        close(student[name][:, 3], [end, 90 + end, end])
    close(student["PINNED"][2, 6], 0.009)


def test_the_deep_beam():
    student = Student("SUBMIT J2")
    bent, sheared = 1000 * 64 / 48 / 6e6, 1000 / 6.25e6
    close([student["BENT"][1, 0], student["R0"][1, 0], student["SAG"][0, 0]], [-bent, *[-bent - sheared] * 2])
    close(student["R0"][:, 1], student["BENT"][:, 1])
    assert [round(bent * 1e6), round(sheared * 1e6), round(100 * sheared / bent)] == [222, 160, 72]


def test_the_footing_even_after_a_deck_with_supports():
    student = Student("SUBMIT J2|SUBMIT J3")
    close(-student["HALF"][0, 5], student["SAG"][0, 0])
    close(student["HALF"][0, 3], student["MOMENT"][0, 0])
    assert np.round(student["HALF"][0, [3, 5, 7]] * [1, 1e5, 1]).tolist() == [316, -405, 162]
    assert student["HALF"][-1, 7] < 0 and student["BETA"][0, 0] == 0.5 and student.warnings == []


def test_the_pole():
    student = Student("SUBMIT J4")
    close([*student["M"][0, ::2], student["N"][0, 0], student["T"][0, 0]], [1.5, 8.5, -1, 1.5])
    close(student["R0"][5, 2], Student("SUBMIT G2")["R0"][5, 2])


def test_the_building():
    student = Student("SUBMIT J5")
    close(student["V1"][:4, ::2], [[25, 0]] * 4)
    close(student["T1"], np.zeros((8, 2)), floor=1)
    (along, across), torque = student["V"][:4, ::2].T, student["T"][:4, 0]
    close(np.round([along, across, torque], 1), [[44.5, 44.5, 5.5, 5.5], [4.1, -4.1] * 2, [-4.0] * 4])
    close(3 * (along @ [1, 1, -1, -1] + across @ [1, -1, 1, -1]) - torque.sum(), 300)
    # Two sides of a square that keeps its shape would turn alike.
    moved = student["R0"]
    assert moved[4, 0] - moved[6, 0] > 2 * (moved[5, 2] - moved[4, 2]) > 0


def test_the_manuals_local_axes():
    student = Student("SPACEX E=1|SPACEQ")
    axes = student.database.get("AE").link.structure.local_axes[:, 1:]
    close(axes, [[[-1, 0, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 1]], [[0, 1, 0], [-1, 0, 0]]])
