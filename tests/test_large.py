"""Large structures: the quick ways give the right answers, and long work is limited, shown and stoppable."""

import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import benchmark_models as models
import numpy as np
import pytest
from helpers import Student, close
from random_models import built_model, loadr
from scipy.sparse import diags_array

from statics import limits, progress
from statics.mechanics.methods import member_influence
from statics.mechanics.numerics import arpack, factors, multifrontal, sparse
from statics.mechanics.results import buckling, nonlinear, tangent
from statics.mechanics.solving.elastic import Elastic


def test_the_space_frame_of_the_benchmark():
    """OpenSees gives the same."""
    close(Student(models.space_deck(15))["ANSWER"], [0.0119476426], 1e-8)


def test_ten_modes_of_the_frame_of_the_benchmark():
    """From OpenSees. The last four are close together."""
    close(
        Student(models.modes_deck(100))["ANSWER"][[0, 6, 7, 8, 9]],
        [0.367650577, 4.82341628, 4.83145997, 4.86971144, 4.88281546],
        2e-9,
    )


def test_a_large_frame_needs_no_scipy():
    Path("deck.dat").write_text(models.frame_deck(20))
    code = "import sys; from statics.cli import main; sys.exit(main(['deck.dat']) or 'scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_no_command_at_the_prompt_is_left_with_a_library_to_import():
    Path("deck.dat").write_text(models.collapse_deck(20) + "PRINT K R=1,2 C=1,2\nBUCKLE B1\nPLTFRM A B M\nPLTMOD B1\n")
    code = (
        "import sys; from statics.cli import main; from statics.shell.preloading import Preloader;"
        "from statics.shell.turns import Turns;"
        "Preloader(Turns(), True, False).run(); before = set(sys.modules); status = main(['deck.dat']);"
        "print(*set(sys.modules) - before, file=sys.stderr); sys.exit(status)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (
        run.returncode == 0
        and [name for name in run.stderr.split() if name.startswith(("scipy", "matplotlib", "numpy"))] == []
    )


def braced(shape, seed, share):
    """A crooked lattice on pins, with this share of its bars and their diagonals."""
    rng, grid = np.random.default_rng(seed), np.array(list(np.ndindex(*shape)))
    steps = grid[None] - grid[:, None]
    ends = np.argwhere((steps.min(axis=2) >= 0) & (steps.max(axis=2) == 1))
    ends = ends[rng.random(len(ends)) < share] + 1
    held = [(node + 1, way + 1) for node in np.flatnonzero(grid[:, 1] == 0) for way in range(len(shape))]
    points = grid + seed % 2 * rng.uniform(-0.2, 0.2, grid.shape)
    return Student(f"{loadr('A', points)}|{loadr('B', [(m + 1, *e) for m, e in enumerate(ends)])}|{loadr('C', held)}")


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("shape", "share"), [((16, 15), 0.9), ((2, 150), 0.998), ((6, 5, 6), 0.8), ((3, 30, 3), 0.85)])
def test_a_large_truss_is_stable_if_its_bars_have_full_rank(shape, share, seed):
    student, width = braced(shape, seed, share), len(shape)
    points, ends = student["A"], student["B"][:, 1:].astype(int) - 1
    stretch, chords = np.zeros((len(ends), *points.shape)), points[ends[:, 1]] - points[ends[:, 0]]
    stretch[np.arange(len(ends)), ends[:, 0]], stretch[np.arange(len(ends)), ends[:, 1]] = -chords, chords
    free = np.delete(stretch, student["C"][::width, 0].astype(int) - 1, axis=1).reshape(len(ends), -1)
    if np.linalg.matrix_rank(free) == free.shape[1]:
        assert "indeterminate" in student.run("TRUSEQ CHECK=0")
    else:
        student.refused("TRUSEQ CHECK=0", "unstable")


def test_one_rigid_member_leaves_a_large_frame_to_the_quick_solver(monkeypatch):
    """Stiffer still, it makes no difference that six figures can show."""
    monkeypatch.setattr(factors, "general", None)
    deck = models.frame_deck(30)
    last = deck.rindex(" 200000000")
    stiff, rigid = (Student(f"{deck[:last]} {modulus}{deck[last + 10 :]}") for modulus in ("2E15", "2E20"))
    close(rigid["M"], stiff["M"], 1e-6)
    assert not rigid.warnings


def test_superlu_works_in_a_thread_that_ends_with_its_factors():
    before, size = set(threading.enumerate()), factors.QUICK
    matrix = diags_array([np.full(size, 2.0), np.ones(size - 1)], offsets=[0, 1], format="csr")
    solve, backward = factors.general(matrix)
    (thread,) = set(threading.enumerate()) - before
    right = np.random.default_rng(0).normal(size=(size, 2))
    close(matrix @ solve(right), right)
    close(matrix.T @ backward(right), right)
    assert thread.is_alive()
    del solve, backward
    thread.join(30)
    assert not thread.is_alive()
    with pytest.raises(factors.SingularError):
        factors.general(0 * matrix)


@pytest.mark.parametrize("count", [1, 5, 40])
@pytest.mark.parametrize("rank", [3, 60, 300])
def test_arpack_finds_what_lapack_does(count, rank):
    rng = np.random.default_rng(rank)
    root, few = rng.normal(size=(300, 400)), rng.normal(size=(300, rank))
    stiffness, other = root @ root.T, few * np.resize([1, 1, -1], rank) @ few.T
    found = arpack.greatest(other.__matmul__, np.linalg.inv(stiffness).__matmul__, 300, count, 1e-10, 50, 1e-11)
    wanted = np.sort(np.linalg.eigvals(np.linalg.solve(stiffness, other)).real)[::-1][:count]
    real = int((wanted > 1e-9).sum())
    close(found.values[:real], wanted[:real], 1e-10)
    close(other @ found.vectors[:, :real], stiffness @ found.vectors[:, :real] * wanted[:real], 1e-8)


def test_equal_masts_each_give_their_frequency():
    """200 separate cantilevers of two heights. A tip mass m has a frequency of sqrt(3 EI/m L^3)."""
    heights = np.where(np.arange(200) < 3, 5.0, 4.0)
    points = [(3 * mast, height * top) for mast, height in enumerate(heights) for top in (0, 1)]
    student = Student(
        f"{loadr('A', points)}|{loadr('B', [(mast + 1, 2 * mast + 1, 2 * mast + 2) for mast in range(200)])}|"
        f"{loadr('C', [(2 * mast + 1, way) for mast in range(200) for way in (1, 2, 3)])}|"
        f"{loadr('MA', [(2 * mast + 2, 2) for mast in range(200)])}|LOADR IN R=1 C=3|1 1E-4 2E8|"
        "FRAMEQ A B C CHECK=0|FRMSTF|MODES W N=9 MASS=MA"
    )
    close(student["W"][:, 0], np.sqrt(3 * 2e4 / 2 / heights[:9] ** 3))


@pytest.mark.parametrize("share", [-400, -0.5, 0.02, 0.3, 0.999])
def test_many_masts_sway_as_a_beam_column_does(share):
    """Under this share of Euler's load, or a tension, and a force of 1 across the tip."""
    force, masts = share * np.pi**2 * 2e4 / 64, range(100)
    student = Student(
        f"{loadr('A', [(3 * mast, top) for mast in masts for top in (0, 4)])}|"
        f"{loadr('B', [(mast + 1, 2 * mast + 1, 2 * mast + 2) for mast in masts])}|"
        f"{loadr('C', [(2 * mast + 1, way) for mast in masts for way in (1, 2, 3)])}|"
        f"{loadr('E', [(2 * mast + 2, *load) for mast in masts for load in ((1, 1), (2, -force))])}|"
        "LOADR IN R=1 C=3|10 1E-4 2E8|FRAMEQ A B C CHECK=0|FRMSTF|FRAMLD B E|FRMFRC ORDER=2"
    )
    k = np.sqrt(force / 2e4 + 0j)
    close(student["R0"][1::2, 0], [((np.tan(4 * k) - 4 * k) / (force * k)).real] * 100, 1e-6)


@pytest.mark.parametrize("rough_from", [0, 10**6])
def test_a_mast_that_the_search_hardly_stirs_is_not_missed(rough_from, monkeypatch):
    """Beside a frame that buckles at 211 times its loads, a stiff bar on a spring tips at k L/P = 200."""
    monkeypatch.setattr(buckling, "ROUGH_FROM", rough_from)
    monkeypatch.setattr(buckling, "ROUGHLY", 0.1)
    student = Student(models.second_deck(12))
    student.run("NODE 170 -9 0|NODE 171 -9 2|MEMBER 301 170 171|SUPPORT 170 PIN|HINGE 301 I|HINGE 301 J")
    student.run("PROPERTY AREA=1E4 I=1E4 E=2E8 MEMBER=301|SPRING 171 FX=1E10|FORCE NODE=171 FY=-1E8")
    assert re.search("buckle at (about )?200 times", student.run("ANALYSE ORDER=2"))


@pytest.mark.parametrize("factor", [-300, 1, 30, 150])
def test_reusing_factors_in_second_order_changes_no_answer(factor, monkeypatch):
    counted, factorised = [], multifrontal.factorised
    student = Student(models.second_deck(12))
    monkeypatch.setattr(multifrontal, "factorised", lambda *given: counted.append(1) or factorised(*given))
    monkeypatch.setattr(nonlinear, "buckling_margin", lambda *_: buckling.BucklingMargin())
    student.run(f"FRMFRC ORDER=2 FACTOR={factor}")
    assert (len(counted) == 1) == (factor == 1)
    monkeypatch.setattr(tangent, "CLOSE", -1.0)
    monkeypatch.setattr(tangent.TangentSolver, "foreseen", lambda *_: None)
    student.run(f"FRMFRC M2 V2 S2 N2 ORDER=2 FACTOR={factor}")
    for name in "MVSN":
        close(student[name], student[f"{name}2"], 2e-8)


@pytest.mark.parametrize("keys", ["", "BOTH=1", "LANE=4 BOTH=1"])
@pytest.mark.parametrize("quantity", ["M", "V", "N"])
def test_an_envelope_along_a_large_frame_is_that_of_each_section_alone(quantity, keys, monkeypatch):
    monkeypatch.setattr(member_influence, "FEW_EDGES", 0)
    quick, partly = [], Elastic.partly
    monkeypatch.setattr(Elastic, "partly", lambda *given: quick.append(partly(*given)) or quick[-1])
    student = Student(models.frame_deck(12) + "LOADI PATH R=1 C=2|169 157|LOADR AX R=3 C=2|0 35|4.3 145|11 90")
    student.run(f"INFLU IL PATH Q={quantity} I=300|TRAIN X IL AX ENV=EM P=3 {keys}")
    assert len(quick) == 1 and quick[0] is not None
    terms = 2 + ("BOTH" in keys)
    for row in (0, 1, 6, 19, 22, 47):
        student.run(f"INFLU IL PATH Q={quantity} I={300 - row // 4} X={6 - 2 * (row % 4)}|TRAIN X IL AX {keys}")
        close(student["EM"][row, 1:], student["X"][:, :terms].ravel(), 1e-8)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("family", "quantity"), [("frame", "M"), ("frame", "V"), ("frame", "N"), ("grid", "T"), ("space frame", "MY")]
)
def test_the_quick_envelope_takes_every_kind_of_member(family, quantity, seed, monkeypatch):
    model, _ = built_model(family, seed, ("H", "JOINT", "GA", "RIGID"))
    lines = f"{model.deck()}|LOADR AX R=2 C=2|0 35|1.3 90|"

    def envelopes():
        student, found = Student(lines), []
        for member, i, j in student["B"]:
            student.run(
                f"LOADI PATH R=1 C=2|{i:g} {j:g}|INFLU IL PATH Q={quantity} I={member:g}|TRAIN X IL AX ENV=EM P=3"
            )
            found.append(student["EM"][:, [1, 3]])
        return found

    wanted = envelopes()
    monkeypatch.setattr(sparse, "SMALL", 0)
    close(envelopes(), wanted, 1e-8, 1.0)


LONG = {
    "FRMSTF B IN MS|FRGSTF": "factorising",
    "FRMFRC ORDER=2": "round 2",
    "BUCKLE LAM": "search for modes",
    "LOADR RHO R=1 C=2|0 1|MODES W RHO=RHO": "mode 3 of 3",
    "LOADR MP R=1 C=2|0 300|COLLAPSE LAM MP=MP": "at most",
    "LOADI PATH R=1 C=2|421 441|INFLU IL PATH Q=M I=820|TRAIN X IL LANE=1 ENV=EM P=2": "member 2 of 20",
}


@pytest.mark.parametrize(("lines", "stage"), LONG.items())
def test_long_work_tells_how_far_it_is_and_stops_with_nothing_changed(lines, stage, monkeypatch):
    *before, line = lines.split("|")
    student = Student(models.frame_deck(20) + "|".join(before))
    matrices = student.database.matrices

    def tell(text):
        if stage in text:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(progress, "tell", tell)
        student.run(line)
    assert student.database.matrices is matrices
    student.run("FRGSTF|FRMFRC")
    close(student["M"][0, 0], -7.59627359, 1e-8)  # OpenSees's


@pytest.mark.skipif(os.name == "nt", reason="sends a signal")
def test_ctrl_c_does_not_wait_for_compiled_code():
    held = threading.Event()

    def work():
        os.kill(os.getpid(), signal.SIGINT)
        held.wait(60)
        finished.append(True)

    finished = []
    with pytest.raises(KeyboardInterrupt):
        progress.interruptibly(work)
    assert not finished
    held.set()
    with pytest.raises(ZeroDivisionError):
        progress.interruptibly(lambda: 1 / 0)


@pytest.mark.parametrize(
    ("limit", "lines", "words"),
    [
        ("FACTOR_TERMS", "FRMSTF B IN MS|FRGSTF", "factors of [K]"),
        ("INSIDE_TERMS", "FRMFRC ORDER=2", "between their nodes"),
        ("INSIDE_TERMS", "BUCKLE LAM", "between their nodes"),
        ("INSIDE_TERMS", "LOADR RHO R=1 C=2|0 1|MODES W RHO=RHO", "between their nodes"),
        ("MODE_TERMS", "LOADR MA R=1 C=2|441 3|MODES W N=2 MASS=MA", "search for 2 modes"),
        ("PLASTIC_MEMBERS", "LOADR MP R=1 C=2|0 300|COLLAPSE LAM MP=MP", "820 members"),
    ],
)
def test_past_a_limit_is_refused(limit, lines, words, monkeypatch):
    *before, line = lines.split("|")
    student = Student(models.frame_deck(20) + "|".join(before))
    assert f"{getattr(limits, limit):,}" in student.run("HELP LIMITS")
    monkeypatch.setattr(limits, limit, 800)
    monkeypatch.setattr(multifrontal, "_last", [])
    student.refused(line, words, "800")
