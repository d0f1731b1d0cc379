"""Steel sections by name, against the handbooks' figures and against their own dimensions."""

import math

import pytest
from helpers import Student, close

from statics.mechanics.structure.steel import profile_named, profiles


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("IPE300", (53.8, 8356, 604, 20.1, 15, 42.2)),
        ("HEA200", (53.8, 3692, 1336, 21.0, 9.5, 42.3)),
        ("HEB300", (149.1, 25170, 8563, 185, 15, 117)),
        ("HEM200", (131.3, 10640, 3651, 259.4, 11, 103)),
        ("UB305x165x40", (51.3, 8503, 764, 14.7, 15.17, 40.3)),
        ("UC254x254x73", (93.1, 11410, 3908, 57.6, 12.7, 73.1)),
        ("W14x90", (26.5, 999, 362, 4.06, 7, 90)),
        ("HSS8x4x1/4", (5.24, 42.5, 14.4, 35.3, 4, 19.02)),
        ("HSS6.625x0.280", (5.20, 26.4, 26.4, 52.7, 3.3125, 18.99)),
    ],
)
def test_handbook_figures(name, figures):
    is_american = name.startswith(("W", "HSS"))
    units, length, modulus = ("lb in", 12, 29e6) if is_american else ("kgf cm", 100, 210e5 / 9.80665)
    student = Student(f"UNITS {units}|SECTION S NAME={name}|SECTION W NAME={name} AXIS=WEAK")
    area, inertia, torsion, top, bottom, e, weight, *_ = student["S"][0]
    assert (area, inertia, student["W"][0, 1], torsion, top, weight * length) == pytest.approx(figures, rel=2.5e-3)
    assert top == bottom and e == pytest.approx(modulus)


def rounded_box(depth, width, radius):
    """Return the area and I of a solid rectangle with round corners."""
    corner, centre = (1 - math.pi / 4) * radius**2, depth / 2 - 0.2234 * radius
    return depth * width - 4 * corner, width * depth**3 / 12 - 4 * (corner * centre**2 + 0.00755 * radius**4)


def test_every_row_agrees_with_its_dimensions():
    for row in profiles():
        name, h, b, tw, tf = row[:5]
        if name.startswith(("SHS", "RHS", "CHS")):  # these are worked out from their dimensions
            continue
        scale, density = (1, 490 / 144) if row.is_american else (10, 0.785)
        h, b, tw, tf = h / scale, b / scale, tw / scale, tf / scale
        if name.startswith("HSS"):
            outer = h / 2 if name.count("x") == 1 else 2 * tw
            (area, strong), (_, weak) = (
                [p - q for p, q in zip(rounded_box(d, w, outer), rounded_box(d - 2 * tw, w - 2 * tw, outer - tw))]
                for d, w in ((h, b), (b, h))
            )
            middle = rounded_box(h - tw, b - tw, outer - tw / 2)[0]
            assert row[6:] == pytest.approx((area, strong, weak, 4 * middle**2 * tw**2 / area), rel=0.015), name
            assert row.mass == pytest.approx(density * area / 0.93, rel=0.03), name
            continue
        # Plates alone, to which the fillets add a little.
        web = h - 2 * tf
        assert 0.99 < row.area / (2 * b * tf + web * tw) < 1.07, name
        assert 0.985 < row.strong / ((b * h**3 - (b - tw) * web**3) / 12) < 1.07, name
        assert row.weak == pytest.approx((2 * tf * b**3 + web * tw**3) / 12, rel=0.02), name
        assert 0.9 < row.torsion / ((2 * b * tf**3 + web * tw**3) / 3) < 1.6, name
        assert row.mass == pytest.approx(density * row.area, rel=0.02), name
        if "x" in name:
            assert row.mass == pytest.approx(float(name.split("x")[-1]), rel=0.005, abs=0.8), name


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("IPE300", ["ipe300", '"IPE 300"', "IPE-300"]),
        ("HEA200", ["HE200A", '"HE 200 A"', '"HE-A 200"']),
        ("W14x90", ["W14X90", '"W 14 x 90"', "W14\u00d790", '"W14 \u00d7 90"']),
        ("W6x8.5", ["w6x8.5"]),
        ("HSS6x6x5/16", ["HSS6X6X5/16", "HSS6x6x.3125", "HSS6x6x0.313"]),
        ("HSS3-1/2x3-1/2x1/4", ["HSS3.5x3.5x.25", '"HSS 3 1/2 x 3 1/2 x 1/4"', "HSS3-1/2X3-1/2X1/4"]),
        ("HSS6.000x0.250", ["HSS6x.25", "HSS6x1/4"]),
        ("UB305x165x40", ["305x165x40UB", '"305 x 165 x 40 UB"', "UKB305x165x40", '"305x165 UB 40"']),
    ],
)
def test_spellings(name, spellings):
    student = Student("UNITS kN m")
    for spelling in spellings:
        assert student.run(f"SECTION S NAME={spelling}").startswith(f"{name} about")


def test_no_name_hides_another():
    hollow = [row for row in profiles() if row.name.startswith("HSS")]
    assert len({row.name for row in profiles()}) == len(profiles())
    assert all(profile_named(row.name) is row for row in hollow[::5])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("NAME=IPE310", ["IPE300", "STEEL IPE"]),
        ("NAME=IEP300", ["IPE300"]),
        ("NAME=HE200", ["HEA200, HEB200 or HEM200"]),
        ("NAME=W14x91", ["W14x90"]),
        ("NAME=W360x134", ["inches"]),
        ("NAME=305x165x40", ["UB305x165x40"]),
        ("NAME=HSS6x6x1/0", ["no steel section"]),
        ("NAME=W0x0", ["no steel section"]),
        ('NAME=""', ["no steel section"]),
        ("NAME=IPE 300", ['NAME="IPE 300"']),
        ("NAME=IPE300 WEIGHT=78 TO=1,2", ["WEIGHT= and TO= cannot"]),
        ("NAME=IPE300 SHAPE=I", ["SHAPE= cannot"]),
        ("SHAPE=RECT D=1,2 AXIS=WEAK", ["AXIS= goes only"]),
        ("SHAPE=RECT", ["needs SHAPE= and its dimensions"]),
    ],
)
def test_refusals(keys, words):
    Student("UNITS kN m").refused(f"SECTION S {keys}", *words)


def test_it_needs_units(student):
    student.refused("SECTION S NAME=W14x90", "UNITS kip in")


def test_a_beam_under_its_own_weight():
    student = Student(
        "UNITS kN m|LOADR A R=3 C=1|0 3 6|LOADR B R=2 C=3|1 1 2|2 2 3|LOADR C R=2 C=2|1 1|3 1|BEAMEQ A B C|"
        "SECTION SEC NAME=IPE300 AXIS=WEAK|BEAMLD B SELF=SEC|BMMSTF B SEC|BMGSTF|BEMFRC|STRESS SIG"
    )
    w, inertia = 42.2 * 9.80665e-3, 603.8e-8
    close(student["R0"][1, 0], -5 * w * 6**4 / (384 * 210e6 * inertia))
    close(student["SIG"].max(), w * 6**2 / 8 * 0.075 / inertia)


def test_members_modulus_and_slab():
    student = Student("UNITS N cm|SECTION S NAME=IPE300|SECTION S NAME=IPE300 M=2 E=200GPa SLAB=100,10,10")
    assert student["S"][:, 5].tolist() == [21e6, 20e6] and student["S"][:, 7].tolist() == [0, 2]
    close(student["S"][1, 1], 8356 + 100 * 10**2 / 12 + 53.81 * 100 / 153.81 * 20**2)


def test_listing(student):
    assert "AISC" in student.run("STEEL") and "AISC" in student.run("HELP STEEL")
    said = student.run("STEEL w 14")
    assert "W14x90" in said and "999" in said and "in4" in said and "W12" not in said
    assert student.run("STEEL HE200").count("200 ") >= 3
    student.refused("STEEL UPN", "series are")
