"""Modes and spectra: closed forms, and what must hold for any structure."""

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from random_models import loadr, random_model
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

EI, L = 2e4, 5.0
BEAM = "NEW BEAM SPANS=5|PROPERTY I=1E-4 E=2E8"
RHO = "ANALYSE|LOADR RHO R=1 C=2|0 0.5"
MAST = (
    "NEW FRAME|NODE 1 0 0 REPEAT=3 DY=3|MEMBER 1 1 2 REPEAT=2|SUPPORT 1 FIXED|PROPERTY AREA=0.01 I=1E-4 E=2E8|ANALYSE"
)
QUAKE = f"{MAST}|LOADR MA R=2 C=2|2 5|3 3|MODES W N=2 MASS=MA|LOADR SP R=2 C=2|0 4|9 4"


def test_twenty_modes_of_one_member(student):
    student.run(f"{BEAM}|{RHO}|MODES W N=20 RHO=RHO")
    n = np.arange(1, 21)
    close(student["W"][:, 0] / n**2, np.full(20, (np.pi / L) ** 2 * (EI / 0.5) ** 0.5), 1e-7)
    close(student["W"][:, 3], 8 / (np.pi * n) ** 2 * (n % 2), 1e-6)


def test_a_cantilever_bends_and_stretches(student):
    student.run(
        f"NEW FRAME|NODE 1 0 0|NODE 2 3 4|MEMBER 1 1 2|SUPPORT 1 FIXED|PROPERTY AREA=0.01 I=1E-4 E=2E8|{RHO}|MODES W "
        "N=6 RHO=RHO"
    )
    roots = [brentq(lambda u: np.cos(u) + 1 / np.cosh(u), k * np.pi, (k + 1) * np.pi) for k in range(6)]
    wanted = [*((np.array(roots) / L) ** 2 * (EI / 0.5) ** 0.5), *(np.array([1, 3, 5]) * np.pi / 2 / L * 2000)]
    close(student["W"][:, 0] / np.sort(wanted)[:6], np.ones(6), 1e-7)


def test_prestress_and_a_foundation_change_the_frequencies(student):
    student.run("NEW FRAME|NODE 1 0 0|NODE 2 5 0|MEMBER 1 1 2|SUPPORT 1,2 PIN|PROPERTY AREA=9 I=1E-4 E=2E8 BED=300")
    student.run(f"LOADR PR R=1 C=2|1 -5000|FRAMEQ A B C BED=BEDS PRE=PR|{RHO}|MODES W RHO=RHO")
    k = np.arange(1, 4) * np.pi / L
    close(student["W"][:, 0], np.sqrt((EI * k**4 - 5000 * k**2 + 300) / 0.5), 1e-7)


def test_weights_become_masses(student):
    student.run(f"UNITS kN m|{BEAM}|FORCE FY=-20 AT=2|ANALYSE|MODES W WEIGHTS=LO")
    close(student["W"][:, 0], [(3 * EI * L / 36 / (20 / 9.80665)) ** 0.5], 1e-6)
    student.run(
        "SECTION SEC SHAPE=RECT D=0.3,0.5 E=3E7 WEIGHT=25|BMMSTF B SEC MS|BMGSTF|MODES W N=1 SELF=SEC GRAVITY=10"
    )
    close(student["W"][:, 0], [(np.pi / L) ** 2 * (3e7 * 0.3 * 0.125 / 12 / 0.375) ** 0.5], 1e-7)


def test_the_mass_matrix_is_the_consistent_one(student):
    student.run(f"{BEAM}|{RHO}|BMGSTF|MODES W RHO=RHO MM=MM|EIGEN K X B=MM")
    close(student["MM"][0], 2.5 / 420 * np.array([156, 22 * L, 54, -13 * L]), 1e-7)
    close(student["X"], np.array([120, 2520]) * EI / 0.5 / L**4, 1e-7)


def test_repeated_frequencies_are_all_found_and_follow_the_axes(student):
    student.run("SPACEX E=3 D=5,5,3,4,4,4|PROPERTY AREA=0.01 J=1E-4 IY=1E-4 IZ=1E-4 E=2E8|ANALYSE")
    student.run(loadr("MA", [[node, 2] for node in range(1, 126)]) + "|MODES W N=5 MASS=MA")
    first, second = student["W"][:2]
    close(second[[0, 3, 4, 5]], first[[0, 5, 4, 3]], 1e-7)
    assert first[3] > 0.7 and first[5] == 0


def with_masses(model, count):
    return Student(f"{model.deck()}|LOADR RHO R=1 C=2|0 0.3|LOADR MA R=1 C=2|3 2|MODES W N={count} RHO=RHO MASS=MA")


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(3))
def test_modes_are_orthogonal_and_obey_rayleigh(family, seed):
    student = with_masses(random_model(family, seed, varying=seed == 2), 5)
    modes = student.database.get("W").link
    structure = modes.structure
    member, x, weight, *_ = modes.shapes[0].pieces().whole(structure.members, 10)
    moves = np.array([shape.movement(member, x)[0] for shape in modes.shapes])
    at_node = np.array([shape.total.displacements[2, ~structure.family.turns] for shape in modes.shapes])
    products = 0.3 * np.einsum("apk,bpk,p->ab", moves, moves, weight) + 2 * at_node @ at_node.T
    sizes = np.sqrt(products.diagonal())
    # A bar's stretch is drawn as even, though its own mass makes it vary a little.
    close(products / sizes / sizes[:, None], np.eye(5), 1e-6 if structure.family.bends else 0.1)
    assert student["W"][:, 3:].sum(axis=0).max() < 1


@pytest.mark.parametrize("family", ["beam", "grid", "frame"])
@pytest.mark.parametrize("seed", range(3))
def test_splitting_a_member_changes_no_frequency(family, seed):
    model = random_model(family, seed)
    model.rows = {key: rows for key, rows in model.rows.items() if key in ("E", "K", "ANG")}
    whole = with_masses(model, 8)["W"]
    i, j = model.ends[1]
    model.nodes = np.vstack([model.nodes, 0.3 * model.nodes[i - 1] + 0.7 * model.nodes[j - 1]])
    model.ends[1, 1] = len(model.nodes)
    model.ends, model.properties = (
        np.vstack([model.ends, [len(model.nodes), j]]),
        np.vstack([model.properties, model.properties[1]]),
    )
    close(with_masses(model, 8)["W"] / (whole + 1e-3), whole / (whole + 1e-3), 1e-6)


def test_a_flat_spectrum_on_a_mast(student):
    student.run(f"{QUAKE}|SPECTR W SP DIR=X PARTS=PT")
    inverse, shapes = np.linalg.eig(np.array([[9, 22.5], [22.5, 72]]) / EI @ np.diag([5.0, 3]))
    shears = 4 * ([5, 3] @ shapes) ** 2 / ([5, 3] @ shapes**2)
    r = (inverse.min() / inverse.max()) ** 0.5
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r * r) ** 2 + 0.01 * r * (1 + r) ** 2)
    close(student["S"][0], [(shears @ shears + 2 * rho * shears.prod()) ** 0.5])
    close(np.sort(student["PT"][:, -1]), np.sort(shears))
    for line in ("CHECK", "COMBINE X M M", "FREEBD NODE=2"):
        student.refused(line, "magnitudes")
    student.run("SPECTR W SP DIR=1 MODE=1|CHECK")
    close(student["S"][0], [-shears.max()])
    assert student.warnings == []


def test_too_few_modes_are_warned_of(student):
    student.run(f"{QUAKE}|MODES W N=1 MASS=MA|SPECTR W SP DIR=X")
    assert "less than 90%" in student.warnings[0]


@pytest.mark.parametrize(
    ("before", "line", "words"),
    [
        ("", "MODES W", ["no mass"]),
        ("MODIFY MA R=1 C=2 V=-1", "MODES W MASS=MA", ["node 2", "negative mass"]),
        ("", "MODES W N=5 MASS=MA", ["only 4 modes"]),
        ("LOADR MA R=1 C=2|1 5", "MODES W MASS=MA", ["held by the supports"]),
        ("FORCE NODE=2 FY=-1|ANALYSE", "MODES W WEIGHTS=LO", ["GRAVITY="]),
        ("FORCE NODE=2 FY=1|ANALYSE", "MODES W WEIGHTS=LO GRAVITY=10", ["negative mass"]),
        ("UNITS kN m|LOADR MA R=1 C=2|2 5kN", "MODES W MASS=MA", ["a force", "a mass"]),
        ("LOADR SP R=2 C=2|9 4|0 4", "SPECTR W SP DIR=1", ["out of order"]),
        ("LOADR SP R=2 C=2|0 4|0.2 4", "SPECTR W SP DIR=1", ["too short", "mode 1"]),
        ("", "SPECTR W SP DIR=3", ["rotation"]),
    ],
)
def test_refusal(student, before, line, words):
    student.run(f"{QUAKE}|{before}")
    student.refused(line, *words)


def test_gravity_in_other_units_is_warned_of(student):
    student.run(
        "UNITS N mm|NEW BEAM SPANS=5000|PROPERTY I=1E8 E=2E5|FORCE WY=-1|ANALYSE|MODES W WEIGHTS=LO GRAVITY=9.81"
    )
    assert "gravity is 9807" in student.warnings[0]


def test_modes_after_second_order_say_that_they_leave_out_its_axial_forces(student):
    student.run(f"{MAST}|FORCE NODE=3 FY=-100|ANALYSE ORDER=2|LOADR MA R=1 C=2|3 3|MODES W N=1 MASS=MA")
    assert len(student.warnings) == 1 and "leaves out the axial forces" in student.warnings[0]


def test_the_ground_moves_in_one_direction_at_a_time(student):
    student.run(QUAKE)
    student.refused("SPECTR W SP DIR=X,Y", "takes one direction")


@pytest.mark.parametrize("count", [5, 100])
def test_a_divided_cantilever_with_no_area_keeps_its_figures(student, count):
    student.run(f"NEW FRAME|NODE 1 0 0 REPEAT={count + 1} DX=3/{count} DY=4/{count}|MEMBER 1 1 2 REPEAT={count}")
    student.run(f"SUPPORT 1 FIXED|PROPERTY I=1E-4 E=2E8 RHO=0.5|FORCE NODE={count + 1} FX=-0.6 FY=-0.8|ANALYSE")
    student.run("MODES W N=1|BUCKLE X")
    close(student["W"][0, 0], (brentq(lambda u: np.cos(u) + 1 / np.cosh(u), 1, 3) / L) ** 2 * (EI / 0.5) ** 0.5, 3e-7)
    close(student["X"], [np.pi**2 * EI / (2 * L) ** 2], 3e-7)
    assert not student.warnings


@pytest.mark.parametrize("rise", [0.5, 1e-3])
def test_rafters_that_keep_their_length_hold_their_apex(student, rise):
    """So each is a simple span, however flat, and a mass at the apex cannot move."""
    student.run(f"NEW FRAME|NODE 1 0 0|NODE 2 5 {rise}|NODE 3 10 0|MEMBER 1 1 2 REPEAT=2|SUPPORT 1,3 PIN")
    student.run("PROPERTY I=1E-4 E=2E8|ANALYSE|LOADR RHO R=1 C=2|0 0.5|MODES W N=1 RHO=RHO|LOADR MA R=1 C=2|2 3")
    close(student["W"][0, 0], np.pi**2 / (25 + rise**2) * (EI / 0.5) ** 0.5, 3e-7)
    student.refused("MODES W MASS=MA", "No mass can move", "axially rigid")


def test_a_wedge_vibrates_under_its_own_mass_as_its_equation_says(student):
    """SciPy integrates (EI y'')'' = w^2 m y from the fixed end, and the free end has no moment or shear."""
    student.run("NEW BEAM SPANS=5|SUPPORT 1 FIXED|SUPPORT 2 FREE|BEAMEQ")
    student.run("SECTION IN SHAPE=RECT D=0.3,0.6 TO=0.3,0.2 M=1 E=3E7 WEIGHT=25|BMMSTF|MODES W N=1 SELF=IN GRAVITY=10")

    def left_at_tip(frequency):
        def slopes(x, u):
            depth, (y, turn, moment, shear) = 0.6 - 0.08 * x, u.reshape(4, 2)
            return np.ravel([turn, moment / (3e7 * 0.025 * depth**3), shear, frequency**2 * 0.75 * depth * y])

        ends = solve_ivp(slopes, (0, L), [0, 0, 0, 0, 1, 0, 0, 1], "DOP853", rtol=1e-12, atol=1e-18).y[4:, -1]
        return np.linalg.det(ends.reshape(2, 2))

    close(student["W"][0, 0], brentq(left_at_tip, 50, 150), 1e-8)
