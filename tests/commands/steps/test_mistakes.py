"""Slips in a model: each is named, marked and can be mended. A sound model gets no warning."""

from copy import deepcopy

import numpy as np
import pytest
from helpers import Student, close
from random_models import COMMANDS, RESULTS, random_model

from statics.mechanics.numerics import nearby

FRAME = "FRAMEQ|FRAMLD B E F C=0|LOADR IN R=1 C=3|0.01 1E-4 2E8|FRMSTF|FRGSTF|FRMFRC"
PROP = "LOADR A C=2|0 3|8 3|4 3|4 0|END|LOADI B C=3|1 1 2|2 4 3|END|LOADI C C=2|1 1|1 2|2 2|4 1|4 2|4 3|END"
TWINS = "LOADR A C=2|0 0|0 4|6 4|6.001 4|6 0|END|LOADI B C=3|1 1 2|2 2 3|3 4 5|END"


def labels(student):
    from matplotlib.figure import Figure

    figure = Figure()
    student.pictures[-1].draw(figure)
    return [text.get_text() for text in figure.axes[0].texts]


def test_a_prop_that_is_not_joined():
    student = Student(f"{PROP}|LOADR F R=1 C=2|-10 0|{FRAME}|PLTFRM A B M", draws=True)
    (warning,) = student.warnings
    assert "Node 3 lies on member 1" in warning and "MERGE" in warning
    assert "node 3 is not joined to member 1" in labels(student)
    assert "Member 1 is split at node 3, into members 1 and 3" in student.run(f"MERGE|{FRAME}|PLTFRM A B M")
    # The prop's share of a uniform load, with its own shortening: (5 w L^4/384 EI)/(L^3/48 EI + h/EA).
    close(student["S"][4], (5 * 10 * 8**4 / 384 / 2e4) / (8**3 / 48 / 2e4 + 3 / 2e6))
    assert len(student.warnings) == 1 and not any("joined" in text for text in labels(student))


def test_a_slip_that_makes_a_mechanism_comes_first():
    student = Student(f"{TWINS}|LOADI C C=2|1 1|1 2|5 1|5 2|END|LOADI HX R=1 C=2|2 1", draws=True)
    message = student.refused("FRAMEQ H=HX", "unstable", "MERGE H=HX").split("\n")
    assert message[1].startswith("Nodes 3 and 4 are at the same point") and message[2].startswith("MERGE")
    student.run("MECHAN X|PLTMEC X|DELETE X")
    assert "nodes 3 and 4 are not joined" in labels(student)
    assert ": determinate" in student.run("MERGE H=HX|FRAMEQ H=HX") and student.warnings == []


def test_a_node_that_was_put_on_a_member_for_a_load(student):
    student.run("LOADR A R=3 C=1|0 8 2|LOADI B R=1 C=3|1 1 2|LOADI C C=2|1 1|2 1|END|LOADR E R=1 C=2|3 -4")
    student.refused("BEAMEQ", "Node 3 lies on member 1", "MERGE")
    student.run("MERGE|BEAMEQ|BEAMLD B E|BEMFRC")
    close(student["M"], [[0, 6], [6, 0]])


def test_a_member_typed_twice():
    student = Student(
        "BEAMEX E=2 D=4,1|LOADI B C=3|1 1 2|2 2 1|END|BEAMEQ|LOADR IN R=1 C=2|1 1|BMMSTF|PLTBEM", draws=True
    )
    (warning,) = student.warnings
    assert "Members 1 and 2 both join nodes 1 and 2" in warning and "members 1 and 2 coincide" in labels(student)
    student.run("LOADR F R=1 C=2|-3 -3|MERGE|BEAMEQ|BMMSTF|BEAMLD B E F C=0|BEMFRC")
    close(student["R0"][1, 0], -3 * 4**4 / 8)
    assert "What F held" in student.warnings[1]


def test_a_bar_typed_twice_in_place_of_another(student):
    student.run("LOADR A C=2|0 0|4 0|2 3|END|LOADI B C=3|1 1 2|2 2 3|3 3 2|END|LOADI C C=2|1 1|1 2|2 2|END")
    assert "\nMembers 2 and 3 both join" in student.refused("TRUSEQ", "unstable")


def test_parts_that_are_not_connected():
    student = Student("BEAMEX E=4 D=9,3|LOADI B C=3|1 1 2|2 3 4|END|BEAMEQ|PLTBEM A B C", draws=True)
    (warning,) = student.warnings
    assert "2 parts" in warning and "node 3" in warning and "a separate part" in labels(student)
    student.run("BEAMEQ CHECK=0|PLTBEM A B C")
    assert len(student.warnings) == 1 and "a separate part" not in labels(student)


def test_crossing_braces_and_a_tiny_member_are_no_slips(student):
    student.run("TRUSEX E=5|TRUSEQ|SUBMIT F4|FRAMEX E=5|FRAMEQ")
    assert student.warnings == [] and "Nothing is changed" in student.run("TRUSEX E=5|MERGE")


@pytest.mark.parametrize("axes", [1, 2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_the_grid_search_finds_what_trying_every_pair_finds(axes, seed, monkeypatch):
    rng = np.random.default_rng(seed)
    points = rng.normal(size=(150, axes)) * 10.0 ** rng.integers(-2, 3, (150, 1)) + 1000
    ends = np.array([rng.choice(150, 2, replace=False) for _ in range(120)])
    share = rng.choice([0, 0.3, 1], (40, 1))
    points = np.vstack([points, points[ends[:40, 0]] * share + points[ends[:40, 1]] * (1 - share)])
    quick = nearby.near_segments(points, ends, 1e-3)
    monkeypatch.setattr(nearby, "FEW_PAIRS", 10**9)
    every = nearby.near_segments(points, ends, 1e-3)
    assert set(zip(quick.point, quick.segment)) == set(zip(every.point, every.segment)) and len(every.point) >= 40


@pytest.mark.parametrize("family", ["grid", "beam", "frame"])
@pytest.mark.parametrize("seed", range(8))
def test_merging_carries_every_table_along(family, seed):
    """Part a node in two and drop spare nodes on loaded members. MERGE must give the first structure's answer."""
    model = random_model(family, seed, varying=True)
    slipped, count = deepcopy(model), len(model.nodes)
    members = [int(model.rows[key][0][0]) - 1 for key in ("W", "T", "P", "H")] + [int(model.rows["W"][2][0]) - 1]
    spare = [
        model.nodes[model.ends[m] - 1].T @ [1 - share, share] for m, share in zip(members, (0.3, 0.45, 0.6, 0.9, 0.7))
    ]
    slipped.nodes = np.vstack([model.nodes, model.nodes[model.ends[1, 0] - 1], *spare])
    slipped.ends[1, 0] = count + 1
    keys = " ".join(f"{key}={key}X" for key, rows in model.rows.items() if rows)
    tables, _, analysis = slipped.deck().partition(COMMANDS[family][0])
    first, second = Student(model.deck()), Student(f"{tables}MERGE {keys}\n{COMMANDS[family][0]}{analysis}")
    assert second.warnings == [] and len(second["A"]) == count + 5
    close(second["S"], first["S"], 1e-8)
    close(second["R0"][:count], first["R0"], 1e-8)
    close(second[RESULTS[family][0]][: len(model.ends), 0], first["M"][:, 0], 1e-8)


def test_merging_a_haunch_a_path_and_what_it_does_not_know(student):
    student.run("BEAMEX E=3 D=10,1|BEAMEQ|SECTION SEC SHAPE=RECT D=0.4,1.2 TO=0.4,0.6 M=1 E=3E7 WEIGHT=25")
    solve = "BEAMEQ|BEAMLD B SELF=SEC|BMMSTF B SEC|BMGSTF|BEMFRC"
    student.run(f"{solve}|LOADI PATH R=1 C=2|1 2|INFLU IL PATH Q=S I=3|LOADR NEW R=1 C=4|1 1 -5 8")
    before = student["S"]
    student.run(f"LOADR A R=3 C=1|0 10 3.7|MERGE|{solve}")
    close(student["S"], before)
    (warning,) = student.warnings
    assert "does not know what NEW is" in warning


def test_merging_is_refused_where_two_supports_differ(student):
    student.run(f"{TWINS}|LOADI C C=2|3 2|4 2|END|LOADR KX R=1 C=3|3 2 100")
    student.refused("MERGE K=KX", "nodes 3 and 4", "KX")
    student.refused("MERGE P=KX", "KX does not hold point loads")
    student.run("MERGE|UNDO")
    assert len(student["A"]) == 5


PORTAL = "FRAMEX E=1|FRAMEQ|LOADR E R=1 C=3|2 1 20|FRAMLD B E|LOADR IN R=1 C=3|{}|FRMSTF|FRGSTF|FRMFRC"
BEAM = "BEAMEX E={} D=6,1|BEAMEQ|ZERO F R=1 C=1 T=-10|BEAMLD B E F C=0|LOADR IN R=1 C=2|{}|BMMSTF|BMGSTF|BEMFRC"
TRUSS = "TRUSEX E=1|TRUSEQ|LOADR E R=1 C=3|3 2 -60|TRUSLD B E|LOADR IN R=1 C=2|{}|TRMSTF|TRSFRC"


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (PORTAL.format("53.8 8356 210E6"), "radius of gyration of member 1 is 12.5"),
        (PORTAL.format("53.8E-4 8356 210E6"), "radius of gyration"),
        (PORTAL.format("53.8E-4 8356E-8 210"), "Node 2 moves"),
        (PORTAL.format("53.8E-4 8356E-8 210E3"), "Node 2 moves"),
        (PORTAL.replace("E=1", "E=1 D=20,12").format("10 200 29000"), "radius of gyration"),
        (PORTAL.replace("R=1 C=3|{}", "R=3 C=3|5E-3 8E-5 2E8|{}|5E-3 8E-5 2E8").format("53.8 8356 2E8"), "member 2"),
        (BEAM.format(1, "869 210E6"), "fourth root of I"),
        (BEAM.format(1, "0.0054 30000"), "Member 1 moves"),
        (BEAM.format(1, "8356 210E6"), "fourth root of I"),
        (BEAM.format(1, "8356E-8 210"), "Member 1 moves"),
        (BEAM.format(4, "8356E-8 210"), "Member 1 moves"),
        (TRUSS.format("20 210E6"), "square root of the area"),
        (TRUSS.format("20E-4 210"), "moves"),
    ],
)
def test_mixed_units(student, lines, words):
    student.run(lines)
    (warning,) = student.warnings
    assert words in warning and "unit" in warning


@pytest.mark.parametrize(
    "lines",
    [
        *map(PORTAL.format, ["53.8E-4 8356E-8 210E6", "1 1 1", "1E6 1 1", "1E9 2 3", "0.01 1E-4 1E4", "1 2 100"]),
        *(BEAM.format(1, row) for row in ["1 1", "17500 1", "1 17500", "2 0.5", "1 200"]),
        TRUSS.format("1 1"),
        *(
            PORTAL.replace("R=1 C=3|{}", "R=3 C=3|5E-3 8E-5 2E8|{}|5E-3 8E-5 2E8").format(row)
            for row in ["0.01 1E6 2E8", "1E6 1E6 2E8", "1.2 3.6 3E7"]
        ),
        "BEAMEX E=3 D=2,1|BEAMEQ|LOADR X R=1 C=3|2 1 1|BEAMLD B U=X|LOADR IN R=1 C=2|1E-4 2E8|BMMSTF|BMGSTF|BEMFRC",
    ],
)
def test_sound_and_token_sections_get_no_warning(student, lines):
    student.run(lines)
    assert student.warnings == []


def test_weight_and_its_other_spelling(student):
    student.run("SECTION ONE SHAPE=RECT D=0.4,1 E=3E7 WEIGHT=25|SECTION TWO SHAPE=RECT D=400,1000 E=3E4 G=25E-6")
    close([student["ONE"][0, 6], student["TWO"][0, 6]], [10, 10])
    assert student.warnings == []
    student.refused("SECTION X SHAPE=RECT D=1,1 G=1 WEIGHT=1", "only one")
    student.run(
        "SECTION X SHAPE=RECT D=1,1 E=2E8 G=8E7|SECTION X SHAPE=RECT D=1,1 G=8E7|GRIDEX E=1|GRIDEQ|GRMSTF B ONE G=25"
    )
    assert ["shear modulus" in warning for warning in student.warnings] == [True] * 3


def test_a_stepped_haunch_on_another_mesh(student):
    student.run("BEAMEX E=3 D=12,4|BEAMEQ|SECTION SEC SHAPE=RECT D=0.4,0.6 E=3E7")
    student.run("SECTION SEC SHAPE=RECT D=0.4,1.2 TO=0.4,0.6 M=1,2 STEPS=1 E=3E7|BEAMEX E=4 D=12,4|BEAMEQ|BMMSTF B SEC")
    assert student.warnings == []
    student.run("SAVE work.db|RESUME work.db|BEAMEX E=3 D=12,8|BEAMEQ|BMMSTF B SEC")
    (warning,) = student.warnings
    assert "members 1 and 2 had another length" in warning


def prandtl_box(outer, wall, cells=120):
    """J of a square box, from Prandtl's stress function by finite differences: the hole's points share one value."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    step = outer / cells
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(cells - 1,) * 2)
    in_hole = np.abs(np.arange(1, cells) * step - outer / 2) <= outer / 2 - wall + 1e-9
    hole = np.outer(in_hole, in_hole).ravel()
    shared = sparse.csr_array((np.ones(len(hole)), (np.arange(len(hole)), np.where(hole, 0, np.cumsum(~hole)))))
    load = shared.T @ np.full(len(hole), 2 * step**2)
    return load @ spsolve((shared.T @ sparse.kronsum(line, line) @ shared).tocsc(), load)


@pytest.mark.parametrize(("wall", "share"), [(0.2, 25), (0.12, 8), (0.02, 0)])
def test_a_thick_box(student, wall, share):
    student.run(f"SECTION SEC SHAPE=BOX D=0.6,0.6,{wall},{wall}")
    missing = 100 * (1 - student["SEC"][0, 2] / prandtl_box(0.6, wall))
    assert [f"by {share}% or more" in warning for warning in student.warnings] == [True] * bool(share)
    assert share <= missing < share + 6


STAGE_1 = (
    "BEAMEX E=5 D=8,8|BEAMEQ|ZERO F R=1 C=2 T=-10|BEAMLD B E F C=0|LOADR IN R=1 C=2|1 1|BMMSTF|BMGSTF|BEMFRC M1 V1 S1"
)


def test_a_prop_that_goes_between_stages(student):
    student.run(f"{STAGE_1}|LOADI C C=2|1 1|3 1|END|BEAMEQ|BMMSTF|BEAMLD B E F C=0|BEMFRC M2|STAGES MT M1 M2")
    (warning,) = student.warnings
    assert "node 2 carried Fy = 100" in warning and "include Fy = -100" in warning
    student.run("LOADR E R=1 C=3|2 1 -S1(2,1)|BEAMLD B E F|BEMFRC M2|STAGES MT M1 M2")
    close(student["MT"][0, 1], 20 * 16**2 / 8)
    assert len(student.warnings) == 1


def test_a_prop_that_goes_and_comes_back_and_a_hinge_that_opens(student):
    student.run(f"{STAGE_1}|LOADI H R=1 C=2|1 2|BEAMEQ H=H|BMMSTF|BEAMLD B E F C=0|BEMFRC M2|STAGES MT M1 M2")
    assert "Member 1 carried a moment of -80 at node 2" in student.warnings[0]
    student.run("LOADI C C=2|1 1|3 1|END|BEAMEQ|BMMSTF|BEAMLD B E F C=0|BEMFRC M3|STAGES MT M1 M3 M1")
    assert "stage of M3" in student.warnings[1] and len(student.warnings) == 2


def test_a_crowd_of_nodes_is_not_searched_for_ever(student, monkeypatch):
    monkeypatch.setattr(nearby, "MOST_PAIRS", 10)
    assert "too crowded" in student.run("FRAMEX E=4 D=6,3,8,8|FRAMEQ")


def test_a_release_in_parts_or_beside_another_load_is_no_slip(student):
    student.run(f"{STAGE_1}|LOADI C C=2|1 1|3 1|END|BEAMEQ|BMMSTF|LOADR E R=1 C=3|2 1 -120|BEAMLD B E|BEMFRC M2")
    student.run("STAGES MT M1 M2|LOADR PL R=1 C=4|1 1 -50 8|BEAMLD B P=PL|BEMFRC M3|STAGES MT M1 M3 M3")
    close(student["MT"][0, 1], 10 * 16**2 / 8)
    assert student.warnings == []


def test_merging_hands_on_loads_and_takes_out_a_member_of_no_length(student):
    student.run("SET Q=-3|LOADR A R=4 C=1|0 6 12 12|LOADI B C=3|1 1 2|2 2 3|3 1 3|4 3 4|END|LOADI C C=2|1 1|4 1|END")
    student.run("LOADR F R=1 C=4|0 0 Q 0|MERGE|BEAMEQ|BEAMLD B E F C=0|BEMFRC")
    close(student["M"], [[0, 54], [54, 0]])
    assert student.warnings == [] and "before Q changed" in student.run("SET Q=-6|PRINT M")


def test_after_merging_no_advice_repeats_an_old_number(student):
    student.run("LOADR A R=4 C=1|0 6 6 12|LOADI B C=3|1 1 2|2 3 4|END|LOADI C C=2|1 1|2 1|3 1|4 1|END|BEAMEQ")
    said = student.run("LOADI PATH R=1 C=2|3 4|INFLU IL PATH Q=S I=3|MERGE|BEAMEQ|PRINT IL")
    assert "make it afresh" in said and student["PATH"].tolist() == [[2, 3]]
