"""Hard numbers: a stable structure is never refused, a mechanism always is, and a doubtful answer is flagged."""

from fractions import Fraction

import numpy as np
import pytest
from helpers import Student, close
from random_models import loadr

from statics import StaticsError


def chain(name, count):
    return loadr(name, [[n, n, n + 1] for n in range(1, count + 1)])


@pytest.mark.parametrize("count", [2000, 30_000])
def test_a_long_cantilever(student, count):
    x = np.linspace(0, 10, count + 1)
    student.run(
        f"{loadr('A', np.column_stack([0.6 * x, 0.8 * x]))}|{chain('B', count)}|LOADI C R=3 C=2|1 1|1 2|1 3|GRIDEQ"
    )
    student.run(f"LOADR E R=1 C=3|{count + 1} 3 -6|GRIDLD B E|LOADR IN R=1 C=3|2 1 500|GRMSTF|GRGSTF|GRDFRC")
    close(student["M"][:, 0], -6 * (10 - x[:-1]))
    close(student["R0"][-1, 2], -6 * 10**3 / (3 * 500))
    assert student.warnings == []


@pytest.mark.parametrize("count", [100, 2000, 30_000])
def test_a_long_propped_cantilever(student, count, solver_path):
    student.run(f"BEAMEX E=3 D=8,{count}|BEAMEQ|ZERO F R=1 C={count} T=-3|BEAMLD B E F C=0")
    student.run("LOADR IN R=1 C=2|1 100|BMMSTF|BMGSTF|BEMFRC")
    close(student["S"], [15, 24, 9], 1e-8)
    close(student["R0"][count // 2, 0], -0.64, 1e-8)
    assert student.warnings == []


@pytest.mark.parametrize("short", range(3))
def test_millimetres_beside_kilometres(student, short, solver_path):
    lengths = [1000.0, 1000.0, 1000.0]
    lengths[short] = 0.001
    x = np.cumsum([0, *lengths])
    student.run(f"{loadr('A', np.column_stack([x, 0 * x]))}|{chain('B', 3)}|LOADI C R=4 C=2|1 1|1 2|1 3|4 3|GRIDEQ")
    student.run("ZERO F R=1 C=3 T=-2|GRIDLD B E F C=0|LOADR IN R=1 C=3|1 1 2E8|GRMSTF|GRGSTF|GRDFRC")
    close(student["S"][2:], [5 / 4 * x[-1], 3 / 4 * x[-1]])
    assert student.warnings == []


@pytest.mark.parametrize("panels", [200, 3000])
def test_a_slender_truss_is_stable_until_one_diagonal_goes(student, panels):
    student.run(f"TRUSEX E=1 D=1,1,{panels}|TRUSEQ|LOADR E R=1 C=3|{panels // 2 + 1} 2 -4|TRUSLD B E|TRSFRC")
    close(student["N"].min(), -panels)
    # The last diagonal now doubles the first member, so the count is still right.
    student.run(f"MODIFY B R={4 * panels - 3} C=2 V=1|MODIFY B R={4 * panels - 3} C=3 V=2")
    student.refused("TRUSEQ", "unstable")
    assert "1 mechanism." in student.run("MECHAN X")
    assert student.warnings == []


def test_a_mechanism_hidden_in_a_large_frame_is_named(student):
    """The two columns under a corner of the roof, and the beam that joins them, are pinned."""
    n = 40
    student.run(f"FRAMEX E=4 D=6,3.5,{n},{n}")
    corner, column, beam = (n + 1) ** 2, n * (n + 1), n * (2 * n + 1)
    nodes, members = student["A"].copy(), student["B"]
    nodes = np.vstack([nodes, nodes[-1] + [3, 0]])
    student.run(f"{loadr('A', nodes)}|{loadr('B', np.vstack([members, [beam + 1, corner, corner + 1]]))}")
    student.run(f"LOADI H R=2 C=2|{column} 1|{beam} 1|FRAMEQ H=H|LOADI H R=2 C=2|{column} 1|{beam + 1} 1")
    message = student.refused("FRAMEQ H=H", "unstable", f"node {corner + 1} can move freely along Y")
    assert f"{corner}" not in message


@pytest.mark.parametrize("offset", [0, 1e3, 1e6])
def test_three_hinges_in_a_sloping_line(student, offset):
    student.run(
        f"{loadr('A', np.outer([0, 0.1, 0.3], [3, 7]) + offset)}|{chain('B', 2)}|LOADI C R=4 C=2|1 1|1 2|3 1|3 2"
    )
    student.refused("TRUSEQ", "unstable", "node 2")


def test_three_hinges_nearly_in_line_give_a_warning(student):
    student.run(f"LOADR A R=3 C=2|0 0|1 0.333333|3 1|{chain('B', 2)}|LOADI C R=4 C=2|1 1|1 2|3 1|3 2|TRUSEQ")
    assert "near to a mechanism" in student.warnings[0]


def exact_forces(nodes, ends, sections, springs, loads):
    """Solve a frame of level and upright members by direct stiffness in exact fractions. Return Mi, Mj and N."""
    size = 3 * len(nodes)
    matrix, members = np.zeros((size, size + 1), dtype=object), []
    for (i, j), (area, inertia) in zip(ends, sections):
        dx, dy = (Fraction(float(b)) - Fraction(float(a)) for a, b in zip(nodes[i], nodes[j]))
        length = abs(dx) + abs(dy)
        c, s, at = dx / length, dy / length, [*range(3 * i, 3 * i + 3), *range(3 * j, 3 * j + 3)]
        chord = np.array([s, -c, 0, -s, c, 0]) / length
        strain = np.array([[-c, -s, 0, c, s, 0], [0, 0, 1, 0, 0, 0] - chord, [0, 0, 0, 0, 0, 1] - chord])
        ea, ei = Fraction(float(area)) / length, Fraction(float(inertia)) / length
        force = np.array([[ea, 0, 0], [0, 4 * ei, 2 * ei], [0, 2 * ei, 4 * ei]]) @ strain
        matrix[np.ix_(at, at)] += strain.T @ force
        members.append((force, at))
    for row, stiffness in springs.items():
        matrix[row, row] += Fraction(float(stiffness))
    matrix[:, -1] = [Fraction(float(load)) for load in loads]
    for row in range(size):
        matrix[row] = matrix[row] / matrix[row, row]
        for other in np.flatnonzero(matrix[:, row] != 0):
            if other != row:
                matrix[other] = matrix[other] - matrix[other, row] * matrix[row]
    forces = np.array([force @ matrix[at, -1] for force, at in members], dtype=float)
    return np.column_stack([-forces[:, 1], forces[:, 2], forces[:, 0]]), matrix[:, -1].astype(float)


@pytest.mark.parametrize("decades", [3, 6, 10, 16])
@pytest.mark.parametrize("seed", range(8))
def test_wild_stiffnesses_are_right_or_reported(seed, decades, solver_path):
    rng = np.random.default_rng([seed, decades])
    nodes = [(x, y) for y in (0, 3, 7) for x in (0, 5)]
    ends = [(0, 2), (1, 3), (2, 4), (3, 5), (2, 3), (4, 5), (0, 1)]
    sections, loads = 10 ** rng.uniform(0, decades, (7, 2)), rng.uniform(-1, 1, 18)
    springs = dict(zip([0, 1, 3, 4], 10 ** rng.uniform(0, decades, 4)))
    student, supports = Student(), np.column_stack(np.divmod(list(springs), 3)) + 1
    student.run(f"{loadr('A', nodes)}|{loadr('B', [[m + 1, i + 1, j + 1] for m, (i, j) in enumerate(ends)])}")
    student.run(f"{loadr('C', supports)}|{loadr('KX', np.column_stack([supports, list(springs.values())]))}|FRAMEQ")
    student.run(f"{loadr('E', [[row // 3 + 1, row % 3 + 1, load] for row, load in enumerate(loads)])}|FRAMLD B E")
    try:
        student.run(f"{loadr('IN', np.column_stack([sections, np.ones(7)]))}|FRMSTF K=KX|FRGSTF|FRMFRC")
    except StaticsError as error:
        assert decades > 10 and "round-off" in str(error)
        return
    forces, displacements = exact_forces(nodes, ends, sections, springs, loads)
    assert decades > 6 or not student.warnings
    share = 0.1 if student.warnings else 1e-5 if decades > 6 else 1e-8
    close(np.hstack([student["M"], student["N"][:, :1]]), forces, share)
    close(student["R0"].ravel(), displacements, share)


def test_a_stiff_ring_on_soft_springs_is_reported(student):
    student.run("LOADR A R=3 C=2|0 0|5 1|2 4|LOADI B R=3 C=3|1 1 2|2 2 3|3 3 1|LOADI C R=3 C=2|1 1|1 2|2 2|FRAMEQ")
    student.run("LOADR E R=1 C=3|3 1 1|FRAMLD B E|LOADR KX R=3 C=3|1 1 1|1 2 1|2 2 1|LOADR IN R=1 C=3|1 1 1E13")
    student.run("FRMSTF K=KX|FRGSTF|FRMFRC")
    assert "Precision was lost" in student.warnings[0]


@pytest.mark.parametrize("line", ["PRINT KA", "MULT KA LO X", "DUPSM KA X R=9 C=1 L=1,7", "UNITLD X NODE=3 DIR=1"])
def test_whatever_solves_the_stiff_ring_warns(student, line):
    test_a_stiff_ring_on_soft_springs_is_reported(student)
    student.warnings.clear()
    student.run(line)
    assert sum("Precision was lost" in warning for warning in student.warnings) == 1
    student.warnings.clear()
    student.run("PRINT A")
    assert not student.warnings


def test_a_rigid_beam_on_prestressed_columns(student):
    """Two equal columns share a load, so the beam passes on a half."""
    student.run("LOADR A R=4 C=2|0 0|0 4|6 4|6 0|LOADI B R=3 C=3|1 1 2|2 2 3|3 4 3|LOADR PRE R=2 C=2|1 -10|3 -10")
    student.run(f"{loadr('C', [(node, way) for node in (1, 4) for way in (1, 2, 3)])}|FRAMEQ A B C PRE=PRE")
    sections = "LOADR IN R=3 C=3|0.01 1E-4 2E8|0.01 1E-4 {}|0.01 1E-4 2E8|FRMSTF"
    for modulus in ("2E14", "2E20"):
        student.run(f"{sections.format(modulus)}|FRGSTF|PRINT KA")
        assert bool(student.warnings) == (modulus == "2E20")
        close(student["KA"][3, 3], -0.5, 0.1 if student.warnings else 1e-7)
    student.run(sections.format("2E30"))
    student.refused("FRGSTF", "round-off")


def test_free_expansion_raises_no_force_and_no_alarm(student, solver_path):
    student.run("FRAMEX E=4 D=6,3,2,2|LOADI C R=3 C=2|1 1|1 2|3 2|FRAMEQ|ZERO HEAT R=10 C=3|MODIFY HEAT C=2 V=1E-3")
    said = student.run(
        "SERIES EACH FROM=1 TO=10 N=10|STOSM HEAT EACH|LOADI C R=3 C=2|1 1|1 2|3 2|FRAMLD B T=HEAT|LOADR IN R=1 "
        "C=3|0.01 1E-4 2E8"
        "|FRMSTF|FRGSTF|FRMFRC|PRINT M N"
    )
    close(student["R0"][:, :2], 1e-3 * student["A"])
    assert "e-" not in said and student.warnings == []


@pytest.mark.parametrize("count", [300, 3000])
def test_a_finely_divided_cantilever_buckles_and_vibrates_as_one_member_does(student, count):
    along = np.linspace(0, 10, count + 1)[:, None] * [0.6, 0.8]
    student.run(
        f"{loadr('A', along)}|{loadr('B', np.arange(1, count + 1)[:, None] + [0, 0, 1])}|LOADR C R=3 C=2|1 1|1 2|1 3|"
        f"LOADR IN R=1 C=3|0.01 1E-4 2E8|LOADR E R=2 C=3|{count + 1} 1 -60|{count + 1} 2 -80|FRAMEQ|FRAMLD B E|FRMSTF|"
        "LOADR RHO R=1 C=2|0 1|BUCKLE LAM|MODES W N=1 RHO=RHO"
    )
    close(student["LAM"], [np.pi**2 * 2e4 / 20**2 / 100], 1e-8)
    close(student["W"][0, 0], 1.875104068712**2 * 2e4**0.5 / 100, 1e-8)
    assert not student.warnings


@pytest.mark.parametrize("keys", ["|FRMSTF", "|FRMSTF AXIAL=0", " PRE=PR|FRMSTF"])
@pytest.mark.parametrize("decades", [8, 10, 12, 14, 16])
def test_a_portal_with_a_nearly_rigid_beam_buckles_and_vibrates_rightly_or_says_so(student, keys, decades):
    """Each column is then fixed at both ends, and sways."""
    student.run(
        "LOADR A R=4 C=2|0 0|0 4|6.3 4|6.3 0|LOADR B R=3 C=3|1 1 2|2 2 3|3 4 3|LOADR C R=6 C=2|1 1|1 2|1 3|4 1|4 2|4 3|"
        f"LOADR IN R=3 C=3|1E5 1E-4 2E8|1E{decades - 3} 1E{decades - 4} 2E8|1E5 1E-4 2E8|LOADR PR R=1 C=2|2 1E-9|"
        f"LOADR E R=2 C=3|2 2 -1000|3 2 -1000|LOADR MA R=1 C=2|2 2|FRAMEQ A B C{keys}|FRAMLD B E"
    )
    for line, wanted in (
        ("BUCKLE X", np.pi**2 * 2e4 / 4**2 / 1000),
        ("MODES X N=1 MASS=MA", (24 * 2e4 / 4**3 / 2) ** 0.5),
    ):
        student.warnings.clear()
        try:
            student.run(line)
        except StaticsError:
            assert keys != "|FRMSTF" and decades >= 14
        else:
            is_warned = any("Precision was lost" in each for each in student.warnings)
            assert not is_warned or keys != "|FRMSTF"
            close(student["X"][0, 0], wanted, 1e-2 if is_warned else 1e-6)
