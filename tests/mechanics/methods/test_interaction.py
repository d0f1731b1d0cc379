"""Plastic hinges whose moment is lessened by axial force."""

import numpy as np
import pytest
from helpers import Student, close
from scipy.optimize import brentq

LEFT = {"LINEAR": lambda n: 1 - n, "RECT": lambda n: 1 - n**2, "I": lambda n: np.minimum(1, 1.18 * (1 - n))}
POST = "NEW FRAME|NODE 1 0 0|NODE 2 0 3|MEMBER 1 1 2|SUPPORT 1 FIXED"


@pytest.mark.parametrize("rule", LEFT)
def test_a_sloping_beam_whose_axial_force_varies_along_it(rule):
    """It is determinate, so the factor is that at which the worst section reaches the curve."""
    student = Student(
        "NEW FRAME|NODE 1 0 0|NODE 2 4 3|MEMBER 1 1 2|SUPPORT 1 PIN|SUPPORT 2 FX|PROPERTY MP=100 NP=400,200"
    )
    said = student.run(f"FORCE MEMBER=1 WY=-1|COLLAPSE LAM INTERACT={rule} WORK=WK")
    x = np.linspace(0, 5, 200_001)
    moment, thrust = 0.8 * x * (5 - x) / 2, 10 / 3 * 0.8 + 0.6 * (5 - x)
    close(student["LAM"], brentq(lambda f: np.max(f * moment / 100 - LEFT[rule](f * thrust / 200)), 1, 35), 1e-7)
    _, _, force, rotation, work, axial, stretch = student["WK"][0]
    assert said.partition("sum")[2].split()[0] == f"{work:.5g}"
    close([work, force / 100], [force * rotation + axial * stretch, LEFT[rule](-axial / 200)], 1e-4)
    assert student.warnings == []


@pytest.mark.parametrize("rule", LEFT)
@pytest.mark.parametrize("seed", range(3))
def test_both_bounds_meet_on_a_random_frame_and_the_hinges_get_there_one_by_one(rule, seed):
    random = np.random.default_rng(seed)
    span, height, load, wind = random.uniform([4, 3, 10, 10], [8, 4, 30, 40])
    student = Student(
        f"NEW FRAME SPANS={span},5 HEIGHT={height},3|PROPERTY I=1E-2 E=2E8 MP=120 NP=800" + " AREA=0.01" * bool(seed)
    )
    student.run(f"FORCE MEMBER=7:10 WY=-{load}|FORCE NODE=4,7 FX={wind}|FORCE NODE=8 FY=-150")
    student.run(f"COLLAPSE LAM INTERACT={rule} STEPS=ST")
    solution = student.database.get("MC").link
    member = np.arange(10).repeat(201)
    x = solution.structure.lengths[member] * np.tile(np.linspace(0, 1, 201), 10)
    m, n = np.abs(solution.value("M", member, x)) / 120, np.abs(solution.value("N", member, x)) / 800
    assert np.max(m - LEFT[rule](n)) < 1e-6
    close(student["ST"][-1, 1], student["LAM"][0, 0], 1e-5)
    assert student.warnings == []
    student.run("COLLAPSE PLAIN")
    assert student["LAM"] < student["PLAIN"]


def test_a_section_brings_its_own_rule_and_a_slender_post_is_warned_of():
    student = Student(f"{POST}|PROPERTY SHAPE=RECT D=0.1,0.2 E=2E8 FY=250E3|FORCE NODE=2 FX=10 FY=-500", draws=True)
    student.run("COLLAPSE LAM|PLTMOD LAM CURVE=1|PLTMOD LAM")
    factor, buckling = (
        brentq(lambda f: 30 * f / 250 + (500 * f / 5000) ** 2 - 1, 0, 20),
        np.pi**2 * 2e8 * 0.1 * 0.2**3 / 12 / 36 / 500,
    )
    close(student["LAM"], factor, 1e-7)
    assert f"fails at about {1 / (1 / factor + 1 / buckling):.4g}" in student.warnings[0]
    assert all(picture.rendered("svg") for picture in student.pictures)
    student.run("COLLAPSE LAM INTERACT=NONE")
    close(student["LAM"], 250 / 30)


def test_a_post_that_is_only_squashed_has_no_hinge():
    student = Student(f"{POST}|PROPERTY MP=100 NP=1000|FORCE NODE=2 FY=-200")
    assert "member 1, axially" in student.run("COLLAPSE LAM INTERACT=RECT")
    close(student["LAM"], 5)


def test_refusals():
    Student(f"{POST}|PROPERTY MP=100|FORCE NODE=2 FX=1").refused("COLLAPSE INTERACT=I", "both Mp and Np")
    Student("NEW BEAM SPANS=4|PROPERTY MP=100|FORCE WY=-1").refused("COLLAPSE INTERACT=I", "use a frame")
    Student(f"{POST}|PROPERTY MP=100|FORCE NODE=2 FX=1|COLLAPSE").refused("PLTMOD LAM CURVE=1", "INTERACT=")


def test_a_rolled_section_has_the_rule_of_an_i():
    student = Student(f"UNITS kN m|{POST}|PROPERTY SECTION=IPE300 FY=275MPa|FORCE NODE=2 FX=10 FY=-100|COLLAPSE LAM")
    # The tables give an IPE 300 a plastic modulus of 628.4 cm3 and an area of 53.81 cm2.
    close(student["LAM"], 1.18 / (30 / (628.4 * 0.275) + 118 / (53.81 * 27.5)), 1e-3)
