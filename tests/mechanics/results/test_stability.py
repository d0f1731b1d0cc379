"""Buckling, second order, prestress, tension-only members and exact geometry, against closed forms."""

import re
from itertools import pairwise

import numpy as np
import pytest
from helpers import Student, close
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import jv

from statics.mechanics.results import nonlinear
from statics.mechanics.solving.condensation import Indefinite
from statics.mechanics.structure.sections import Stations

COLUMN = "NEW FRAME|NODE 1 0 0|NODE 2 0 5|MEMBER 1 1 2|PROPERTY AREA=0.01 I=1E-4 E=2E8"
EI, L = 2e4, 5.0
EULER = np.pi**2 * EI / L**2
PROPPED = brentq(lambda u: np.tan(u) - u, 4, 4.6) ** 2 / np.pi**2
ARCH = "NEW TRUSS|NODE 1 0 0|NODE 2 10 0.5|NODE 3 20 0|MEMBER 1 1 2 REPEAT=2|SUPPORT 1,3 PIN|PROPERTY AREA=1 E=1E5"


@pytest.mark.parametrize(
    ("supports", "shares"),
    [
        ("SUPPORT 1 FIXED", [1 / 4, 9 / 4, 25 / 4]),
        ("SUPPORT 1 PIN|SUPPORT 2 FX", np.arange(1, 13) ** 2),
        ("SUPPORT 1 FIXED|SUPPORT 2 FX", [PROPPED]),
        ("SUPPORT 1 FIXED|SUPPORT 2 FX MZ", [4, 4 * PROPPED]),
        ("SUPPORT 1 FIXED|SUPPORT 2 FX MZ|HINGE 1 I J", [1, 4]),
        ("SUPPORT 1 FIXED|SUPPORT 2 FX MZ|HINGE 1 J FREE=FY", [1, 4]),
    ],
)
def test_eulers_columns(student, supports, shares, solver_path):
    student.run(f"{COLUMN}|{supports}|FORCE NODE=2 FY=-1|ANALYSE|BUCKLE X N={len(shares)} LENGTHS=LE")
    close(student["X"][:, 0] / shares, np.full(len(shares), EULER), 1e-7)
    close(student["LE"][0, 2], shares[0] ** -0.5, 1e-7)


def test_a_column_under_its_own_weight(student):
    student.run(f"{COLUMN}|SUPPORT 1 FIXED|FORCE MEMBER=1 WY=-1|ANALYSE|BUCKLE X")
    close(student["X"], [9 / 4 * brentq(lambda z: jv(-1 / 3, z), 1, 2.5) ** 2 * EI / L**3], 1e-7)


def test_shear_strain_gives_engessers_load(student):
    student.run(f"{COLUMN}|SUPPORT 1 PIN|SUPPORT 2 FX|PROPERTY GA=2E4|FORCE NODE=2 FY=-1|ANALYSE|BUCKLE X N=2")
    close(student["X"], [1 / (1 / (n * n * EULER) + 1 / 2e4) for n in (1, 2)], 1e-7)


def test_a_column_on_a_foundation(student):
    student.run(f"{COLUMN}|SUPPORT 1 PIN|SUPPORT 2 FX|PROPERTY BED=4E5|FORCE NODE=2 FY=-1|ANALYSE|BUCKLE X N=3")
    n = np.arange(1, 9)
    close(student["X"], np.sort(EULER * n**2 + 4e5 * (L / np.pi / n) ** 2)[:3], 1e-7)


def test_a_spring_in_the_foot_and_a_rigid_top(student):
    student.run(f"{COLUMN}|SUPPORT 1 FIXED|HINGE 1 I K=8000|FORCE NODE=2 FY=-1|ANALYSE|BUCKLE X")
    close(student["X"], [brentq(lambda u: u * np.tan(u) - 8000 * L / EI, 0.1, 1.5) ** 2 * EI / L**2], 1e-7)
    student.run(f"{COLUMN}|SUPPORT 1 FIXED|PROPERTY RIGID=0,2|FORCE NODE=2 FY=-1|ANALYSE|BUCKLE X")
    close(student["X"], [brentq(lambda k: 2 * k * np.tan(3 * k) - 1, 0.01, 0.5) ** 2 * EI], 1e-7)


def test_a_space_column_buckles_about_each_axis(student):
    student.run("NEW SPACE|NODE 1 0 0 0|NODE 2 3 4 0|MEMBER 1 1 2 ROLL=25|SUPPORT 1 FIXED|FORCE NODE=2 FX=-0.6 FY=-0.8")
    student.run("PROPERTY AREA=0.01 J=1E-4 IY=1E-4 IZ=3E-4 E=2E8|ANALYSE|BUCKLE X N=3")
    close(student["X"], EULER / 4 * np.array([1, 3, 9]), 1e-7)


def test_many_alike_columns_give_every_repeated_factor(student):
    student.run(
        "NEW FRAME|NODE 1 0 0 REPEAT=70 DX=1|NODE 71 0 5 REPEAT=70 DX=1|MEMBER 1 1 71 REPEAT=70|SUPPORT 1:70 FIXED"
    )
    student.run(
        "PROPERTY AREA=0.01 I=1E-4 E=2E8|FORCE NODE=71:76 FY=-2|FORCE NODE=77:140 FY=-1|FRAMEQ A B C CHECK=0|"
        "ANALYSE|BUCKLE X N=9"
    )
    close(student["X"], [EULER / 8] * 6 + [EULER / 4] * 3, 1e-7)


def test_by_hand_one_cubic_gives_twelve(student):
    student.run(
        f"{COLUMN}|SUPPORT 1 PIN|SUPPORT 2 FX|FORCE NODE=2 FY=-1|ANALYSE|FRGSTF|BUCKLE X KG=KG|SCALE KG -1|"
        "EIGEN K Y B=KG"
    )
    close(student["Y"][:2], np.array([12, 60]) * EI / L**2)


@pytest.mark.parametrize("force", [-0.99 * EULER, -0.3 * EULER, 4 * EULER, 4e4 * EULER, 1e5 * EULER])
def test_a_beam_column(student, force):
    student.run(
        f"{COLUMN}|PROPERTY AREA=1E4|SUPPORT 1 PIN|SUPPORT 2 FX|FORCE NODE=2 FY={force}|FORCE MEMBER=1 WX=0.1|ANALYSE"
    )
    student.run("FRMFRC ORDER=2|DIAGRM X N=1 P=41|CHECK")
    k, x = np.sqrt(-force / EI + 0j), np.linspace(-L / 2, L / 2, 41)
    close(student["X"][:, 3], (0.1 / k**2 * (np.cos(k * x) / np.cos(k * L / 2) - 1)).real, 1e-5)
    assert student.warnings == []


def test_a_bow_and_a_lean_grow(student):
    student.run(f"{COLUMN}|SUPPORT 1 PIN|SUPPORT 2 FX|FORCE NODE=2 FY={-EULER / 3}|ANALYSE|LOADR BW R=1 C=2|0 0.01")
    student.run("FRMFRC ORDER=2 BOW=BW|DIAGRM X N=1 P=3")
    close(student["X"][1, [3, 5]] / [-EULER / 3, 1], [0.015, 0.005], 1e-6)
    student.run("SUPPORT 1 FIXED|SUPPORT 2 FREE|REMOVE LOADS|FORCE NODE=2 FY=-1000|ANALYSE|FRMFRC ORDER=2 SWAY=1/200")
    k = (1000 / EI) ** 0.5
    close(student["S"], [0, 1000, 1000 / 200 * np.tan(k * L) / k], 1e-7)


def test_members_that_keep_their_length(student):
    """A portal with pinned feet sways when u tan u = 6 (h/L)(I beam/I column)."""
    student.run("FRAMEX E=1 D=6,4|SUPPORT 1,4 PIN|PROPERTY I=1E-4 E=2E8|FORCE NODE=2,3 FY=-1|ANALYSE|BUCKLE X")
    close(student["X"], [brentq(lambda u: u * np.tan(u) - 4, 0.1, 1.5) ** 2 * EI / 16], 1e-6)
    student.run("FORCE NODE=2 FX=1|ANALYSE|FRMFRC ORDER=2 FACTOR=100")
    assert np.abs(student["R0"][:, 1]).max() < 1e-9 * student["R0"][1, 0]


def test_the_load_factor_at_buckling_is_told(student):
    student.run(f"{COLUMN}|SUPPORT 1 FIXED|FORCE NODE=2 FY={-EULER / 2} FX=1|ANALYSE")
    student.refused("FRMFRC ORDER=2", "buckles at a load factor of 0.5,")
    assert "buckle at 2 times" in student.run("FRMFRC ORDER=2 FACTOR=0.25")
    student.refused("FRMFRC ORDER=2 FACTOR=2", "load factor of 0.25 on the factored loads (that is, at FACTOR=0.5),")


@pytest.mark.parametrize("factor", [0.01, 1])
def test_a_light_brace_whose_force_grows_with_sway_is_named(student, factor):
    """At its Euler load the brace holds a shear of 190, with a sway of 0.0174. That is 1.1 (100 + 4000 sway)."""
    student.run("NEW FRAME|NODE 1 0 0 REPEAT=2 DY=4|NODE 3 6 4 REPEAT=2 DY=-4|MEMBER 1 1 2 REPEAT=3|MEMBER 4 4 2")
    student.run("SUPPORT 1,4 PIN|HINGE 2 I|HINGE 2 J|HINGE 4 I|HINGE 4 J|PROPERTY AREA=0.05 I=1E-3 E=2E8")
    student.run("PROPERTY AREA=5E-4 I=6E-6 MEMBER=4|FORCE NODE=2,3 FY=-8000|FORCE NODE=2 FX=100")
    assert "If its axial forces kept" in student.run(f"ANALYSE ORDER=2 FACTOR={factor}")
    assert "member 4 grows" in student.warnings.pop()
    student.refused("ANALYSE FACTOR=1.5", "at FACTOR=1.1")


def test_round_off_in_a_divided_column_is_not_called_buckling(student, monkeypatch):
    """Euler's load is 1974. Only with some 9,000 members does second order fail by itself, and that takes long."""
    student.run("NEW FRAME|NODE 1 0 0 REPEAT=4001 DY=5/4000|MEMBER 1 1 2 REPEAT=4000|SUPPORT 1 FIXED")
    student.run("PROPERTY AREA=0.01 I=1E-4 E=2E8|FORCE NODE=4001 FY=-1000|ANALYSE")

    def fail(*_):
        raise Indefinite

    monkeypatch.setattr(nonlinear, "second_order", fail)
    student.refused("FRMFRC ORDER=2", "round-off")


def test_the_limit_point_of_a_shallow_arch(student):
    student.run(f"{ARCH}|FORCE NODE=2 FY=-10|ANALYSE")
    length = np.hypot(10, 0.5)
    least = (100 * length) ** (1 / 3)
    limit = 2e5 * np.sqrt(least**2 - 100) * (1 / least - 1 / length)
    student.refused("TRSFRC ORDER=3", "limit point", f"{limit / 10:.4g}", "node 2 dy")
    said = student.refused("TRSFRC ORDER=3 FACTOR=1E4", "limit point")
    close(float(re.findall(r"factor of ([\d.e-]+)", said)[0]), limit / 1e5, 1e-3)
    student.run(f"TRSFRC ORDER=3 FACTOR={0.0999 * limit} CURVE=X|CHECK")
    rise = 0.5 + student["X"][:, 0]
    close(0.999 * limit * student["X"][:, 1], 2e5 * rise * (1 / np.hypot(10, rise) - 1 / length), 1e-8)


def test_a_moved_support_follows_an_arch_through_its_snap(student):
    student.run(f"{ARCH}|SUPPORT 2 ROLLER|SETTLE 2 DY=-0.8|ANALYSE|TRSFRC ORDER=3")
    close(student["S"][-1], [2e5 * 0.3 * (1 / np.hypot(10, 0.3) - 1 / np.hypot(10, 0.5))], 1e-8)


def test_a_beam_that_rocks_from_one_bearing_to_another(student):
    """Dropping every support that pulls would leave a mechanism."""
    student.run("NEW BEAM SPANS=4,4,4|FORCE FY=-10 AT=1|FORCE NODE=4 FY=-0.1|ANALYSE|LOADI UP R=4 C=2|1 1|2 1|3 1|4 1")
    assert "Lifted: node 3 Fy" in student.run("BEMFRC LIFT=UP")
    assert student["S"].min() == 0 and np.isclose(student["S"].sum(), 10.1)
    student.run("FORCE NODE=1 MZ=30|ANALYSE PLAIN=1")
    student.refused("BEMFRC LIFT=UP", "unstable", "lifted", "factor of 0")


def test_the_strength_of_soil_is_told(student):
    student.run(
        "NEW BEAM SPANS=4,4|FORCE NODE=2 FY=-100|PROPERTY I=1E-4 E=2E8|ANALYSE|LOADR SOIL R=3 C=4|"
        "1 1 0.01 20|2 1 0.01 20|3 1 0.01 20"
    )
    said = student.refused("BEMFRC PY=SOIL", "strength")
    close(float(re.findall(r"factor of ([\d.]+)", said)[0]), 0.6, 1e-3)
    assert "Yielded, beyond the curve's last point: node 2 Fy" in student.run("BEMFRC PY=SOIL FACTOR=0.5")
    close(student["S"], [15, 20, 15], 1e-8)


def test_braces_that_are_both_slack_are_warned_of(student):
    student.run(
        "NEW TRUSS|NODE 1 0 0|NODE 2 0 3|NODE 3 4 3|NODE 4 4 0|MEMBER 1 1 2 REPEAT=3|MEMBER 4 1 3 REPEAT=2|"
        "SUPPORT 1,4 PIN"
    )
    student.run("PROPERTY AREA=1 E=1E4|FORCE NODE=2,3 FY=-10|ANALYSE|TRSFRC TENSION=4,5")
    close(student["N"], [-10, 0, -10, 0, 0], 1e-7)
    assert "no one value" in student.warnings.pop()
    student.run("FORCE NODE=2 FX=4|ANALYSE|TRSFRC TENSION=4,5")
    close(student["N"], [-10, -4, -13, 5, 0], 1e-7)


def test_such_results_do_not_add(student):
    student.run(
        f"{COLUMN}|SUPPORT 1 FIXED|FORCE NODE=2 FY=-500|ANALYSE|DUP M DEAD|REMOVE LOADS|FORCE NODE=2 FX=2|"
        "ANALYSE|DUP M WIND"
    )
    student.run("FRMFRC ORDER=2 CASES=DEAD,WIND FACTOR=1.2,1.5|LOADI PATH R=1 C=2|1 2")
    k = (600 / EI) ** 0.5
    close(student["S"][2], [3 * np.tan(k * L) / k], 1e-8)
    for line in (
        "COMBINE X M DEAD",
        "STAGES X DEAD M",
        "ADD DEAD M",
        "INFLU X PATH Q=S I=1",
        "UNITLD X NODE=2 DIR=1",
        "MOMDIS X",
    ):
        student.refused(line, "ORDER=2", "superposition")


def test_a_prestressed_beam_has_linear_influence_lines():
    model = (
        "NEW FRAME|NODE 1 0 0 REPEAT=3 DX=5|MEMBER 1 1 2 REPEAT=2|SUPPORT 1 FIXED|SUPPORT 3 PIN|"
        "PROPERTY AREA=0.01 I=1E-4 E=2E8"
    )
    student = Student(
        f"{model}|LOADR PR R=2 C=2|1 -2000|2 3000|FORCE MEMBER=1 FY=-1 AT=4|FRAMEQ A B C PRE=PR|ANALYSE|"
        "DIAGRM X N=1 P=6"
    )
    student.run(
        "LOADI PATH R=1 C=2|1 3|INFLU IM PATH Q=M I=1 X=2 P=5|INFLU IV PATH Q=V I=1 X=2 P=5|INFLU IS PATH Q=S I=3 P=5"
    )
    close([student[name][4, 1] for name in ("IM", "IV", "IS")], [*student["X"][2, [3, 2]], student["S"][2, 0]], 1e-6)
    student.run(
        "REMOVE LOADS|FORCE NODE=2 FY=1|ANALYSE|LOADI D R=1 C=2|2 2|FLEX FX D|MULT KA LO SS|DUP LO RR|SOLVE K RR"
    )
    close([student["FX"][0, 0], student["RR"][4, 0]], [student["R0"][1, 1]] * 2, 1e-8)
    close(student["SS"][[1, 2, 4, 5, 7, 8], 0], [*student["M"].ravel(), *student["S"][1:3, 0]], 1e-8)


def test_a_cable_that_turns_to_compression_is_warned_of(student):
    student.run(
        "NEW TRUSS|NODE 1 0 0 REPEAT=3 DX=5|MEMBER 1 1 2 REPEAT=2|SUPPORT 1,3 PIN|PROPERTY AREA=1 E=1E5|"
        "FORCE NODE=2 FX=30"
    )
    student.run("LOADR PR R=1 C=2|0 10|TRUSEQ A B C PRE=PR|ANALYSE")
    assert "member 2 has turned to compression" in student.warnings.pop()
    for order in (1, 2, 3):
        student.run(f"TRSFRC TENSION=1,2 ORDER={order}")
        close(student["N"], [20, -10], 1e-8)
    assert student.warnings == []


@pytest.mark.parametrize("keys", ["FACTOR=1E9", "COMPRESSION=1,2"])
def test_a_limit_point_is_neither_jumped_nor_misnamed(student, keys):
    student.run(f"{ARCH}|FORCE NODE=2 FY=-10|ANALYSE")
    student.refused(f"TRSFRC ORDER=3 {keys}", "limit point", "4799" if "," in keys else "4.799e-10", "from before")


@pytest.mark.parametrize("load", [7, 300, 5000])
def test_a_soft_hanger_does_not_hide_a_snap(student, load):
    student.run(f"{ARCH}|NODE 4 10 -50|MEMBER 3 2 4|SUPPORT 4 FX|PROPERTY AREA=0.01 MEMBER=3|FORCE NODE=4 FY={-load}")
    student.run("ANALYSE")
    said = student.refused("TRSFRC ORDER=3", "limit point")
    close(float(re.findall(r"factor of ([\d.e-]+)", said)[0]) * load, 4.799, 1e-3)


def test_compression_that_grows_brings_instability_sooner(student):
    """In second-order theory the arch's load is w (k - c w), whose peak is a quarter of BUCKLE's."""
    student.run(f"{ARCH}|FORCE NODE=2 FY=-10|ANALYSE|TRSFRC ORDER=2 FACTOR=0.6")
    assert "well before" in student.warnings.pop()
    said = student.refused("TRSFRC ORDER=2 FACTOR=10", "buckles")
    close(float(re.findall(r"factor of ([\d.]+)", said)[0]), 2e5 * 0.125 / np.hypot(10, 0.5) / 100 / 400, 2e-3)


def test_a_load_far_past_buckling_is_told_as_that(student):
    student.run(f"{COLUMN}|SUPPORT 1 FIXED|FORCE NODE=2 FY={-EULER * 1e6} FX=1|ANALYSE")
    student.refused("FRMFRC ORDER=2", "buckles at a load factor of 2.5e-07")


def test_buckle_says_that_it_leaves_out_slackness(student):
    student.run("SUBMIT XBRACE|BUCKLE X")
    assert "TENSION=" in student.warnings.pop()
    student.run("TRSFRC ORDER=2|BUCKLE X")
    assert student.warnings == []


def test_the_force_transformation_of_a_taut_string_can_be_taken_by_rows(student, solver_path):
    """Two equal bars share a load along them, and take none of a load across them."""
    student.run(
        "NEW TRUSS|NODE 1 0 0 REPEAT=3 DX=2|MEMBER 1 1 2 REPEAT=2|SUPPORT 1,3 PIN|PROPERTY AREA=1 E=100 PRE=5|"
        "FORCE NODE=2 FY=-0.01|ANALYSE|DUPSM KA ROW R=1 C=2 L=1,3|ZERO V0 R=6 C=1|MODIFY V0 R=1 V=1|TMULT KA V0 X"
    )
    close(student["ROW"], [[0.5, 0]])
    close(student["X"][2:4], [0.5, 0])


@pytest.mark.parametrize("order", [1, 2])
def test_a_haunched_cantilever_buckles_and_sways_as_its_equation_says(student, order):
    """SciPy integrates EI y'' = P (tip - y) + H (L - x) between the same 65 stations."""
    student.run(f"{COLUMN}|SUPPORT 1 FIXED|FORCE NODE=2 FY=-1000 FX=1|FRAMEQ")
    student.run(f"SECTION IN SHAPE=RECT D=0.3,0.6 TO=0.3,0.2 M=1 E=3E7 ORDER={order}|ANALYSE ORDER=2|BUCKLE X")
    stations = np.linspace(0, L, 65)

    def tip(force):
        """Return u = y - tip - H (L - x)/P at the top, from u = 1 and from u' = 1 at the foot."""

        def slopes(x, u):
            depth = np.interp(x, stations, 0.2 + 0.4 * (1 - stations / L) ** order)
            return [*u[2:], *(-force * u[:2] / (3e7 * 0.3 * depth**3 / 12))]

        u = np.array([1.0, 0, 0, 1])
        for span in pairwise(stations):
            u = solve_ivp(slopes, span, u, "DOP853", rtol=1e-11, atol=1e-13).y[:, -1]
        return u[:2]

    close(student["X"], [brentq(lambda force: tip(force)[0], 1000, 8000) / 1000], 1e-8)
    shifted, turned = tip(1000)
    close(student["R0"][1, 0], (turned / shifted - L) / 1000, 1e-7)


def test_a_sampled_haunch_takes_few_hidden_pieces_but_keeps_its_steps():
    x = np.sort(np.append(np.linspace(0, 1, 65), 21 / 64))
    roots = 1 + x**2 + 0.5 * (np.arange(66) > 21) + np.maximum(x - 45 / 64, 0)
    kept = np.flatnonzero(Stations(np.zeros(66, dtype=int), x, roots[:, None]).are_corners(np.ones(1)))
    assert {0, 21, 22, 46, 65} <= set(kept) and len(kept) < 16


def test_no_factor_is_foretold_where_a_tie_may_yet_go_slack(student):
    """It does so at a factor of 2, and leaves a bare cantilever."""
    student.run(f"{COLUMN}|NODE 3 3 {L}|MEMBER 2 2 3|HINGE 2 I|HINGE 2 J|SUPPORT 1 FIXED|SUPPORT 3 PIN")
    student.run("PROPERTY AREA=0.01 I=1E-4 E=2E8 ONLY=TENSION PRE=10 MEMBER=2|FORCE NODE=2 FX=5 FY=-500")
    said = student.run("ANALYSE ORDER=2")
    assert "raise FACTOR=" in said and "would buckle" not in said
    student.refused("ANALYSE FACTOR=5", f"at FACTOR={EULER / 4 / 500:.2f}"[:-1])


def test_a_rafter_that_is_nearly_straight_is_told_to_have_an_area(student):
    student.run("NEW FRAME|NODE 1 0 0|NODE 2 3.333 1.111|NODE 3 6.667 2.222|NODE 4 10 3.333|MEMBER 1 1 2 REPEAT=3")
    student.run("SUPPORT 1,4 PIN|PROPERTY I=1E-4 E=2E8|FORCE NODE=2,3 FY=-1")
    student.refused("ANALYSE ORDER=2", "nearly in a straight line", "real area")
    assert "every joint balances" in student.run("PROPERTY AREA=0.01|ANALYSE ORDER=2")
