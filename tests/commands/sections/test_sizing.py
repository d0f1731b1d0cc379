"""UTIL and SIZE."""

from pathlib import Path

import numpy as np
import pytest
from helpers import Student, close

from statics.mechanics.methods import sizing
from statics.mechanics.structure.steel import matching

BAR = "PROPERTY SHAPE=RECT D=0.1,0.2 E=1E7"
W, RIGIDITY = 0.1 * 0.2**2 / 6, 1e7 * 0.1 * 0.2**3 / 12
COLUMN = f"NEW FRAME|NODE A 0 0|NODE B 0 5|MEMBER AB|{BAR}|FORCE NODE=B FY=-10"
PORTAL = "UNITS kN m|NEW FRAME PORTAL SPAN=8 HEIGHT=4 NAMES=A|PROPERTY SECTION=IPE400|FORCE BC WY=-14|FORCE SELF=1"


def ratios(deck, keys=""):
    return Student(f"{deck}|UTIL X STRESS=1E4 {keys}")["X"]


def test_a_cantilevers_deflection_is_from_its_root_and_a_spans_from_its_chord():
    found = ratios(f"NEW BEAM SPANS=4,1|SUPPORT 3 FREE|{BAR}|FORCE NODE=3 FY=-3", "LIMIT=200")
    close(found[:, 0], [3 / W / 1e4] * 2)
    close(found[:, 1], [3 * 16 / (9 * 3**0.5 * RIGIDITY) / 0.02, 3 * 5 / (3 * RIGIDITY) / 0.005])


def test_the_worst_pattern_and_combination_govern():
    student = Student(
        f"NEW BEAM SPANS=4,4|{BAR}|CASE L PATTERN=1|FORCE WY=-1|CASE P|FORCE AT=2 FY=-0.1|COMBO U 2L|COMBO V P"
    )
    said = student.run("UTIL X STRESS=1E4 LIMIT=100 SERVICE=L BRACED=1")
    # With one span loaded, the deflection is w L^4/(109.3 E I).
    close(student["X"][0, :2], [4 / W / 1e4, 0.0091506 * 256 / RIGIDITY / 0.04], 1e-4)
    assert "under U" in said and "Adequate" in said and said.count("no design code") == 1


@pytest.mark.parametrize(
    ("supports", "keys", "length", "share"),
    [
        ("SUPPORT A FIXED", "BRACED=1", 10, 1),
        ("SUPPORT A FIXED", "", 10, 1 / 4),
        ("SUPPORT A PIN|SUPPORT B FX", "BRACED=1", 5, 1),
        ("SUPPORT A FIXED|SUPPORT B FX MZ", "", 2.5, 1 / 4),
    ],
)
def test_a_column_buckles_in_its_plane_or_about_its_weak_axis(supports, keys, length, share):
    close(ratios(f"{COLUMN}|{supports}", keys)[0, 2], 10 * length**2 / (np.pi**2 * RIGIDITY * share), 1e-5)


def test_a_truss_and_a_round_bar_in_space():
    truss = (
        "NEW TRUSS|NODE A 0 0|NODE B 4 0|NODE C 4 3|MEMBER AB BC CA|SUPPORT A PIN|SUPPORT B ROLLER|FORCE NODE=C FX=4"
    )
    close(ratios(f"{truss}|{BAR}")[:, ::2], [[0, 0], [3 / 200, 27 / (np.pi**2 * RIGIDITY / 4)], [5 / 200, 0]])
    space = "NEW SPACE|NODE A 0 0 0|NODE B 2 0 0|MEMBER AB|SUPPORT A FIXED|PROPERTY SHAPE=CIRCLE D=0.2 E=1E7 NU=0.3"
    close(ratios(f"{space}|FORCE NODE=B FY=-3 FZ=4 FX=1")[0, 0], (1 / (0.01 * np.pi) + 10 / (0.001 * np.pi / 4)) / 1e4)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        ("NEW BEAM SPANS=6|PROPERTY SECTION=IPE300|FORCE WY=-15|UTIL STRESS=165MPa", "Lateral-torsional"),
        ("NEW BEAM SPANS=6|PROPERTY SECTION=IPE300|FORCE WY=-1|UTIL STRESS=165", "does not suit E"),
        ("NEW BEAM SPANS=6|PROPERTY SECTION=IPE300|CASE D|FORCE WY=-1|CASE L|FORCE WY=-1|UTIL STRESS=2E5", "no COMBO"),
        (
            "NEW BEAM SPANS=3,3|SUPPORT 2 FREE|PROPERTY SECTION=HEB160|FORCE WY=-8|UTIL STRESS=2E5 LIMIT=360",
            "ratio is 1.55",
        ),
        (
            "NEW BEAM SPANS=3,3|PROPERTY I=1E-4 E=2E8|PROPERTY SECTION=HEB160 MEMBER=1|FORCE WY=-8|UTIL STRESS=2E5",
            "member 2",
        ),
    ],
)
def test_what_a_check_leaves_out_is_warned_of(deck, words):
    (warning,) = Student(f"UNITS kN m|{deck}").warnings
    assert words in warning


@pytest.mark.parametrize("series", ["IPE", "UB", "W", "RHS"])
def test_size_finds_the_lightest_of_a_series_with_its_own_weight(series):
    def passes(each):
        metres, weight = (0.0254, each.mass * 0.0145939) if each.is_american else (0.01, each.mass * 9.80665e-3)
        inertia, depth = each.strong * metres**4, each.depth * (0.0254 if each.is_american else 0.001)
        load, modulus = 12 + weight, 29000 * 6894.757 if each.is_american else 2.1e8
        return load * 8 * depth / 2 / inertia <= 165e3 and 5 * load * 8**4 / (384 * modulus * inertia) <= 8 / 300

    student = Student("UNITS kN m|NEW BEAM SPANS=8|FORCE WY=-12|FORCE SELF=1")
    said = student.run(f"SIZE SERIES={series} STRESS=165MPa LIMIT=300 BRACED=1")
    lightest = min(filter(passes, matching(series)), key=lambda each: (each.mass, -each.strong))
    assert f": {lightest.name}." in said and "The next lighter" in said


def test_in_an_indeterminate_frame_no_lighter_column_passes():
    student = Student(f"{PORTAL}|SIZE SERIES=HEA MEMBER=COLUMNS STRESS=200MPa BRACED=1")
    chosen, names = student.database.get("SIZES").rows.names[0].split()[1], [each.name for each in matching("HEA")]
    for name in names[: names.index(chosen) + 1]:
        worst = Student(f"{PORTAL}|PROPERTY SECTION={name} MEMBER=COLUMNS|UTIL X STRESS=200MPa BRACED=1")["X"][0]
        assert (np.nanmax(worst) <= 1) == (name == chosen)


def test_size_is_one_step_follows_its_load_and_replays():
    student = Student("UNITS kN m|SET Q=10|NEW BEAM SPANS=6,6|FORCE WY=-Q|SIZE SERIES=IPE STRESS=165MPa BRACED=1")
    # 45 and 90 kNm need 273 and 545 cm3: IPE240 and IPE300.
    close(student["SIZES"][0, 0], 12 * 30.7 * 9.80665e-3)
    student.run("SET Q=20|REDO|RECORD F=again.dat|REPORT F=r.html SHOW=SIZES")
    close(student["SIZES"][0, 0], 12 * 42.2 * 9.80665e-3)
    close(Student("SUBMIT F=again.dat")["SIZES"][0, :2], student["SIZES"][0, :2])
    assert "IPE300" in Path("r.html").read_text(encoding="utf-8") and student.warnings == []
    student.run("UNDO|SECPROP X MEMBER=1")
    close(student["X"][3], 3892e-8)


def test_size_says_if_none_will_do_and_changes_nothing():
    student = Student(PORTAL)
    before = student.database.state()
    student.refused("SIZE SERIES=IPE STRESS=5MPa", "The nearest is IPE600")
    assert not student.database.differs_from(before)


def test_each_bar_of_a_truss_and_second_order():
    student = Student("UNITS kN m|NEW TRUSS PRATT SPAN=12 HEIGHT=3 PANELS=4|FORCE NODE=2:4 FY=-40")
    student.run("SIZE SERIES=CHS EACH=1 STRESS=165MPa")
    assert len(student["SIZES"]) == 13 and 0.8 < np.nanmax(student["SIZES"][:, 1:]) <= 1
    student = Student(f"{PORTAL}|FORCE NODE=B,C FY=-900|ANALYSE ORDER=2|SIZE SERIES=HEB STRESS=200MPa BRACED=1")
    assert 0.6 < student["SIZES"][0, 1] <= 1


def test_a_search_that_goes_round_ends_and_says_so():
    def solve(choice):
        # The first needs the heavier only if the second has it, and the second only if the first has not.
        fails = [choice == (0, 1), choice == (0, 0)]
        return sizing.Trial(np.array(fails) + 0.5, [np.zeros(2)] * 2)

    outcome = sizing.search(solve, (0, 0), tries_all=False)
    assert len(outcome.cycle) > 1 and (solve(outcome.choice).ratios <= 1).all()
