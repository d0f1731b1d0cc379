"""SECPROP, STRESSAT and MOHR, against closed forms and sectionproperties 3.10."""

from pathlib import Path

import numpy as np
import pytest
from helpers import Student, close

ANGLE = "SHAPE=ANGLE D=100,150,12,12"
CANTILEVER = "NEW SPACE|NODE A 0 0 0|NODE B 2000 0 0|MEMBER AB|SUPPORT A FIXED"
# The angle's Iz, Iy and Iyz, and its centroid from the bottom and the left.
IZ, IY, IYZ, UP, ACROSS = 6556337.546218, 2366937.546218, -2296134.453782, 49.48739495798, 24.48739495798


def plates(*rows):
    return f"LOADR PL R={len(rows)} C=4|{'|'.join(rows)}|SECTION PARTS=PL"


@pytest.mark.parametrize(
    ("section", "torsion"),
    [
        (plates("100 15 7.5 50", "10 170 100 5", "100 15 192.5 50"), 266277),
        (plates("60 50 25 0", "100 30 65 0"), 3.84491e06),
        (plates("300 100 50 150", "-130 80 50 75", "-130 60 50 220", "500 12 106 150"), 6.46916e07),
        (plates("50 6 3 25", "6 88 50 47", "50 6 97 69"), 13461.5),
    ],
)
def test_j_of_open_and_closed_sections(section, torsion):
    close(Student(f"{section}|SECPROP X")["X"][10], torsion, 2e-3)


def test_a_circle_and_a_thin_channels_shear_centre():
    found = Student("SECTION SHAPE=CIRCLE D=2|SECPROP X")["X"]
    close(found, [np.pi, 1, 1, *[np.pi / 4] * 6, 8 / 6, np.pi / 2])
    # It is 3 b^2/(6 b + h) behind the web's middle line.
    assert "36.1" in Student().run("SECTION SHAPE=CHANNEL D=100,200,2,2|SECPROP").partition("shear centre")[2]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["100 10 95 0", "10 100 50 0"], "rows 1 and 2 overlap"),
        (["100 100 0 0", "-50 50 40 0"], "hole in row 2"),
        (["10 10 0 0", "10 10 10 10"], "corner to corner"),
        (["10 0 0 0"], "depth"),
    ],
)
def test_plates_that_make_no_section_are_named(student, rows, words):
    *entered, last = plates(*rows).split("|")
    student.run("|".join(entered))
    student.refused(last, words)


def test_plates_that_do_not_touch_or_are_edited_later_are_warned_of():
    student = Student(plates("100 10 100 0", "100 10 0 0") + "|SECPROP X|MODIFY PL R=1 C=3 V=50")
    assert "row 1; and of row 2 do not touch" in student.warnings[0] and "held before" in student.warnings[1]
    close(student["X"][3], 2 * (100 * 10**3 / 12 + 1000 * 50**2))


@pytest.mark.parametrize(
    ("name", "area", "inertia", "plastic", "torsion"),
    [("SHS100x5", 18.7, 279, 66.4, 439), ("RHS200x100x8", 44.8, 2230, 282, 1800), ("CHS168.3x5", 25.7, 856, 133, 1710)],
)
def test_hollow_sections_are_as_the_handbooks_print_them(name, area, inertia, plastic, torsion):
    found = Student(f"UNITS kN cm|SECTION NAME={name}|SECPROP X")["X"][[0, 3, 9, 10], 0]
    close(found / [area, inertia, plastic, torsion], [1] * 4, 3e-3)


def test_steel_shows_moduli_and_radii():
    assert {"557.1", "628.3", "12.46", "3.35"} <= set(Student().run("STEEL IPE300").split())


def test_a_material_gives_stiffness_weight_and_yield():
    student = Student("UNITS kN m|NEW BEAM SPANS=4|PROPERTY SHAPE=RECT D=0.2,0.5 MATERIAL=C30/37|FORCE SELF=1")
    student.run("SET D=DEFLECTION(1,2)|PROPERTY MATERIAL=S355|ANALYSE|COLLAPSE LAM")
    close(student["D"], -5 * 2.5 * 4**4 / (384 * 33e6 * 0.2 * 0.5**3 / 12))
    close(student["LAM"], 8 * 355e3 * 0.2 * 0.5**2 / 4 / (0.785 * 9.80665 * 4**2))
    student.refused("PROPERTY MATERIAL=C30", "C30/37")
    student.refused("PROPERTY SECTION=IPE300 MATERIAL=TIMBER", "cannot be of timber")


@pytest.mark.parametrize(
    ("shape", "y", "tau"),
    [
        ("CIRCLE D=2", 0, 4 / 3 / np.pi),
        ("CIRCLE D=2", 0.6, 4 / 3 / np.pi * 0.64),
        ("TUBE D=2,0.5", 0, 2 / 3 * (1 - 0.125) / (np.pi / 4 * (1 - 1 / 16))),
        ("I D=4,6,1,0.5", 2, 4 * 2.5 / ((4 * 216 - 3.5 * 64) / 12 * 0.5)),
        ("BOX D=4,6,1,0.5", 0, 12 / ((4 * 216 - 3 * 64) / 12)),
        ("RECT D=1,2", "TOP", 0),
    ],
)
def test_shear_stress(shape, y, tau):
    close(Student(f"NEW BEAM SPANS=40|PROPERTY SHAPE={shape}|FORCE AT=20 FY=-2|STRESSAT X AT=4 Y={y}")["X"][0, 1], tau)


@pytest.mark.parametrize(
    ("shape", "y", "per_torque", "share"),
    [
        ("CIRCLE D=2", "TOP", 2 / np.pi, 1e-9),
        ("RECT D=2,1", "TOP", 1 / (0.246 * 2), 2e-3),
        ("BOX D=2,3,0.1,0.2", "TOP", 1 / (2 * 1.8 * 2.9 * 0.1), 1e-9),
    ],
)
def test_torsion(shape, y, per_torque, share):
    student = Student(f"NEW GRID|NODE A 0 0|NODE B 40 0|MEMBER AB|SUPPORT A FIXED|PROPERTY SHAPE={shape}")
    student.run(f"FORCE NODE=B MX=5|STRESSAT X MEMBER=AB AT=1 Y={y}")
    close(student["X"], np.array([0, 1, 1, -1, 3**0.5]) * 5 * per_torque, share)


def test_a_haunch_a_slab_and_a_case():
    student = Student("NEW BEAM SPANS=10|SECTION SHAPE=RECT D=1,2 TO=1,1 M=1 E=1E6|CASE D|FORCE WY=-1|COMBO U 2D")
    student.run(
        "STRESSAT X AT=5 Y=BOTTOM CASE=U|SECTION SHAPE=RECT D=1,1 SLAB=2,1,2 E=1E6|STRESSAT Y AT=5 Y=TOP CASE=D"
    )
    close([student["X"][0, 0], student["Y"][0, 0]], [25 * 6 / 1.5**2, -12.5 * 6 / 4 / 2])
    student.refused("STRESSAT AT=5 Y=100", "outside the section")
    student.run("PROPERTY I=3")
    student.refused("STRESSAT AT=5", "another I")


@pytest.mark.parametrize("given", [f"PROPERTY {ANGLE} E=210000 NU=0.3", f"SECTION {ANGLE} E=210000 NU=0.3"])
def test_an_angle_bends_about_its_principal_axes_in_a_space_frame(given):
    student = Student(f"{CANTILEVER}|PROPERTY SHAPE=RECT D=100,100 E=1E5 NU=0.3|FORCE NODE=B FY=-3000|ANALYSE|{given}")
    student.run(f"STRESSAT X MEMBER=AB AT=0 Y=TOP Z={12 - ACROSS}|STRESS SG|UTIL U STRESS=200 BRACED=1")
    whole = IZ * IY - IYZ**2
    close(student["R0"][1, 1:3], -3000 * 2000**3 / (3 * 210000 * whole) * np.array([IY, -IYZ]), 1e-8)
    greatest = 6e6 * (IY * (150 - UP) - IYZ * (12 - ACROSS)) / whole
    close([student["X"][0, 0], student["SG"][0, 4], 200 * student["U"][0, 0]], [greatest] * 3, 1e-8)
    student.run("PROPERTY SHAPE=RECT D=100,100 E=1E5 NU=0.3|ANALYSE")
    close(student["R0"][1, 1:3], [-3000 * 2000**3 / (3e5 * 1e8 / 12), 0])
    assert student.warnings == []


def test_by_hand_the_equilibrium_matrix_must_follow_the_angle_and_a_plane_beam_warns():
    student = Student(f"{CANTILEVER}|SPACEQ|SECTION SEC {ANGLE} E=210000 NU=0.3")
    student.refused("SPMSTF B SEC", "Run SPACEQ again")
    student = Student(f"NEW BEAM SPANS=3000|PROPERTY {ANGLE} E=210000|FORCE WY=-1|ANALYSE")
    assert f"{IZ * IY / (IZ * IY - IYZ**2):.3g} times as much" in student.warnings[0]


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [("TXY=-5", [5, -5, 5, -45]), ("SX=-10 SY=30", [30, -10, 20, 90]), ("SX=7 SY=7", [7, 7, 0, 0]), ("SX=0", [0] * 4)],
)
def test_mohr(keys, wanted):
    student = Student(f"MOHR X {keys}", draws=True)
    close(student["X"], wanted)
    assert b"nan" not in student.pictures[0].rendered("svg")


def test_mohr_of_a_beams_web_has_tension_rising_towards_the_support():
    student = Student("NEW BEAM SPANS=4|PROPERTY SHAPE=RECT D=1,1|FORCE WY=-1|STRESSAT AT=0|MOHR X OF=SIGMA")
    close(student["X"], [3, -3, 3, -45])
    assert "sx' = 100" in student.run("MOHR SX=80 SY=20 TXY=40 ANGLE=26.565051")


def test_the_example_decks_and_their_report():
    student = Student("SUBMIT PURLIN")
    close(student["SHARE"], -IYZ / IY)
    student = Student(
        "SUBMIT TEE|UTIL STRESS=165MPa BRACED=1|REPORT F=r.html PLOT=PROPS,SIGMA,CIRCLE,RATIOS", draws=True
    )
    page = Path("r.html").read_text(encoding="utf-8")
    assert "142.63" in page and "Picture of the mohr" in page and student.warnings == []
