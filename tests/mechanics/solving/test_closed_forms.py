"""Results that any table of beam formulae gives."""

import numpy as np
import pytest
from helpers import Student, close
from random_models import loadr

FIXED = "BEAMEX E=4 D=6,1|BEAMEQ|LOADR IN R=1 C=2|2 50|BMMSTF|BMGSTF"


@pytest.mark.parametrize(
    ("key", "row", "moments"),
    [
        ("W", "1 1 -5 -5", [-15, -15]),  # w L^2/12
        ("W", "1 1 0 -10", [-12, -18]),  # w L^2/30 and w L^2/20
        ("W", "1 1 -8 -8 0 3", [-16.5, -7.5]),  # 11 and 5 times w L^2/192
        ("P", "1 1 -9 2", [-8, -4]),  # P a b^2/L^2 and P a^2 b/L^2
        ("P", "1 2 12 3", [-3, 3]),  # M/4
        ("T", "1 0.01", [-1, -1]),  # E I times the curvature
        ("U", "2 1 -0.06", [-1, 1]),  # 6 E I d/L^2
        ("U", "1 2 0.03", [-2, 1]),  # 4 and 2 times E I/L
    ],
)
def test_fixed_end_moments(student, key, row, moments):
    student.run(f"{FIXED}|LOADR X R=1|{row}|BEAMLD B {key}=X|BEMFRC")
    close(student["M"], moments)


def test_the_load_vector_has_fixed_end_moments_only_if_indeterminate(student):
    student.run(f"{FIXED}|LOADR F R=1 C=1|-5|BEAMLD B E F C=0")
    close(student["LO"], [-15, -15, -15, 15])
    student.run("BEAMEX E=1 D=6,1|BEAMEQ|BEAMLD B E F C=0")
    close(student["LO"], [-15, 0, -15, 0])
    close(student["EQ"] @ student["AE"], np.eye(4))


def test_the_textbook_matrices_of_a_grid_member(student):
    student.run("LOADR A R=2 C=2|0 0|3 4|LOADI B R=1 C=3|1 1 2|LOADI C R=4 C=2|1 1|1 2|1 3|2 3|GRIDEQ")
    student.run("LOADR IN R=1 C=3|3 2 10|GRMSTF|GRGSTF")
    c, s = 0.6, 0.8
    close(student["AE"][:, :3], [[-c, s, 0], [-s, -c, 0], [0, -0.2, 0.2], [c, 0, -s], [s, 0, c], [0, 0.2, -0.2]])
    close(student["AE"][:, 3:], -np.eye(6)[:, [0, 1, 2, 5]])
    close(student["MS"][:3, :3], [[6, 0, 0], [0, 16, -8], [0, -8, 16]])
    assert student["MS"].diagonal()[3:].tolist() == [1e20] * 4
    np.testing.assert_allclose(student["K"], student["AE"] @ student["MS"] @ student["AE"].T, atol=1e-12)


def test_peaks_of_a_propped_cantilever(student):
    student.run(
        "BEAMEX E=3 D=8,1|BEAMEQ|LOADR F R=1 C=1|-3|BEAMLD B E F C=0|LOADR IN R=1 C=2|1 "
        "100|BMMSTF|BMGSTF|BEMFRC|PEAKS X"
    )
    sag = -3 * 8**4 / 100 * (39 + 55 * 33**0.5) / 65536
    close(student["X"], [-24, 0, sag, 8 * (15 - 33**0.5) / 16, 13.5, 5, -24, 0], 1e-11)


def test_a_peak_under_a_point_load_and_beside_a_couple(student):
    student.run("BEAMEX E=1 D=10,1|BEAMEQ|LOADR PL R=1 C=4|1 1 -10 3|BEAMLD B P=PL|BEMFRC|PEAKS X")
    close(student["X"][0, :2], [21, 3])
    assert np.isnan(student["X"][0, 2])
    student.run("LOADR PL R=1 C=4|1 2 10 3|BEAMLD B P=PL|BEMFRC|PEAKS X")
    close(student["X"][0, 4:], [3, 3, -7, 3])


def test_each_side_of_a_hinge_has_its_own_slope(student):
    """A span of 6 hangs from the tip of a cantilever of 4."""
    student.run(
        "LOADR A R=3 C=1|0 4 10|LOADI B R=2 C=3|1 1 2|2 2 3|LOADI C R=3 C=2|1 1|1 2|3 1|LOADI H R=1 C=2|2 1|BEAMEQ H=H"
    )
    student.run("LOADR F R=1 C=2|0 -2|BEAMLD B E F C=0|LOADR IN R=1 C=2|1 100|BMMSTF|BEMFRC|DIAGRM X N=1|DIAGRM Y N=2")
    close(student["X"][-1, 5:], [-6 * 4**3 / 300, -6 * 4**2 / 200])
    close(student["Y"][0, 5:], [-1.28, 1.28 / 6 - 2 * 6**3 / 2400])


def test_a_settling_spring(student):
    """The prop's force is the gap over the sum of the flexibilities."""
    student.run(
        "BEAMEX E=3 D=3,1|BEAMEQ|LOADR U R=1 C=3|2 1 -0.19|BEAMLD B U=U|LOADR IN R=1 C=2|1 100|LOADR KX R=1 C=3|2 1 10"
    )
    student.run("BMMSTF K=KX|BMGSTF|BEMFRC")
    close(student["S"][2], [-1])
    close(student["R0"][1, 0], -0.09)


def test_a_sloping_roller_moves_along_its_slope(student):
    student.run(
        "LOADR A R=2 C=2|0 0|8 0|LOADI B R=1 C=3|1 1 2|LOADI C R=3 C=2|1 1|1 2|2 2|LOADR SL R=1 C=2|2 45|FRAMEQ ANG=SL"
    )
    student.run("LOADR F R=1 C=1|-3|FRAMLD B E F C=0|LOADR IN R=1 C=3|1 1 96|FRMSTF|FRMFRC")
    close(student["N"], [-12, -12])
    close(student["R0"][1, :2], [-1, -1])


def test_axially_rigid_members_share_a_load_by_their_areas(student, solver_path):
    student.run("LOADR A R=3 C=2|0 0|2 0|6 0|LOADI B R=2 C=3|1 1 2|2 2 3|LOADI C R=4 C=2|1 1|1 2|3 1|3 2|FRAMEQ")
    student.run("LOADR E R=1 C=3|2 1 10|FRAMLD B E|LOADR IN R=2 C=3|2 1 1|1 1 1|FRMSTF AXIAL=0|FRGSTF|FRMFRC")
    close(student["N"][:, 0], [8, -2])
    assert not student["R0"].any()
    student.run("LOADR HEAT R=1 C=3|1 1E-3 0|FRAMLD B T=HEAT")
    student.refused("FRMFRC", "AXIAL=0", "members 1 and 2", "infinite")


def test_an_axially_rigid_beam_still_expands_with_heat(student):
    student.run("FRAMEX E=1 D=6,4|LOADI C R=4 C=2|1 1|1 2|4 1|4 2|FRAMEQ|LOADR HEAT R=1 C=3|2 0.01 0|FRAMLD B T=HEAT")
    student.run("LOADR IN R=1 C=3|0 1 100|FRMSTF AXIAL=0|FRGSTF|FRMFRC")
    close(student["S"][0], [0.06 * 100 / (2 * 4**3 / 3 + 4**2 * 6)])


def test_a_frame_of_bars_is_a_truss(student):
    student.run(
        "TRUSEX E=5|TRUSEQ|LOADR E R=1 C=3|3 2 -60|TRUSLD B E|LOADR IN R=1 C=2|2 100|TRMSTF|TRGSTF|TRSFRC NT|DUP R0 RT"
    )
    student.run("FRAMEQ|FRAMLD B E|LOADR IN R=1 C=3|2 0 100|FRMSTF|FRGSTF|FRMFRC")
    close(student["N"][:, :1], student["NT"])
    close(student["R0"][:, :2], student["RT"])
    assert np.isnan(student["R0"][:, 2]).all()
    student.run("LOADR E R=1 C=3|3 3 5|FRAMLD B E")
    student.refused("FRMFRC", "node 3", "moment")


def test_torsionless_skew_beams_share_a_load_by_their_stiffness(student):
    """Neither beam's twist is gripped, and their directions are not those of the axes."""
    student.run(
        "LOADR A R=5 C=2|-3 -4|3 4|-8 6|8 -6|0 0|LOADI B R=4 C=3|1 1 5|2 5 2|3 3 5|4 5 4|LOADI C R=4 C=2|1 3|2 3|3 "
        "3|4 3"
    )
    student.run("GRIDEQ|LOADR E R=1 C=2|5 -18|GRIDLD B E|LOADR IN R=1 C=3|0 1 1|GRMSTF|GRGSTF|GRDFRC")
    close(student["S"], [8, 8, 1, 1])
    assert np.isnan(student["R0"][:4, :2]).all() and not np.isnan(student["R0"][4]).any()


def test_a_half_circle_bow_girder(student):
    student.run(
        "GRIDEX E=8 D=4,180,400|GRIDEQ|ZERO F R=1 C=400 T=-10|GRIDLD B E F C=0|LOADR IN R=1 C=3|2 1 "
        "1|GRMSTF|GRGSTF|GRDFRC"
    )
    close(student["M"][199, 1], 160 * (4 / np.pi - 1), 1e-4)


@pytest.mark.parametrize("family", ["beam", "frame"])
def test_a_tapered_member_agrees_with_many_short_ones(family):
    count, is_frame = 400, family == "frame"
    eq, ld, ms, gs, forces = (
        "FRAMEQ FRAMLD FRMSTF FRGSTF FRMFRC" if is_frame else "BEAMEQ BEAMLD BMMSTF BMGSTF BEMFRC"
    ).split()

    def solved(members, sections, keys):
        x = np.linspace(0, 10, members + 1)[:, None]
        held = [[node, d] for node in (1, members + 1) for d in range(1, 3 + is_frame)]
        b = [[m + 1, m + 1, m + 2] for m in range(members)]
        w = [[m + 1, 5 if is_frame else 1, -3, -3] for m in range(members)]
        return Student(
            f"{loadr('A', x * [0.8, 0.6] if is_frame else x)}|{loadr('B', b)}"
            f"|{loadr('C', held)}|{eq}|{loadr('W', w)}|{ld} B W=W"
            f"|{sections}|{ms} {keys}|{gs}|{forces}|ENERGY U"
        )

    depth = np.interp((np.arange(count) + 0.5) / count, [0, 1], [3, 0.5])
    steps = np.column_stack([depth, depth**3, 0 * depth + 100])[:, 1 - is_frame :]
    stations = np.delete([[1, 0, 3, 27], [1, 10, 0.5, 0.125]], [] if is_frame else [2], axis=1)
    one, many = (
        solved(1, f"{loadr('IN', steps[0])}|{loadr('V1', stations)}", "V=V1"),
        solved(count, loadr("IN", steps), ""),
    )
    close(one["S"], many["S"], 1e-4)
    close(one["U"][0], many["U"].sum(axis=0), 1e-4)
    one.run("DIAGRM X N=1 P=5")
    close(one["X"][:, 6], many["R0"][::100, -1], 1e-4)


def test_a_steep_taper_is_exact(student):
    """With a depth ratio r, a unit cantilever deflects (ln r - 3/2 + 2/r - 1/(2 r^2))/(r - 1)^3."""
    student.run(
        "BEAMEX E=2 D=1,1|BEAMEQ|LOADR E R=1 C=2|2 1|BEAMLD B E|LOADR IN R=1 C=2|1 1|LOADR VX R=2 C=3|1 0 1E6|1 1 1"
    )
    student.run("BMMSTF V=VX|BEMFRC")
    close(student["R0"][1, 0], (np.log(100) - 1.5 + 0.02 - 0.00005) / 99**3, 1e-12)


def test_a_section_beyond_its_stations_is_the_members_own(student):
    student.run(
        "BEAMEX E=2 D=2,1|BEAMEQ|LOADR E R=1 C=2|2 3|BEAMLD B E|LOADR IN R=1 C=2|1 1|LOADR VX R=2 C=3|1 0 7|1 1 7"
    )
    student.run("BMMSTF V=VX|BEMFRC")
    close(student["R0"][1, 0], 1 + 7 / 7)
    assert "the section steps" in student.warnings[0]


def test_energy_from_the_end_moments(student):
    student.run(f"{FIXED}|LOADR F R=1 C=1|-5|BEAMLD B E F C=0|BEMFRC|ENERGY U|ENERGY UE ENDS=1")
    close(student["U"], [25 * 6**5 / (1440 * 100), 0, 0])
    close(student["UE"], [6 * 2 * 15**2 / 400, 0, 0])


@pytest.mark.parametrize(
    ("shape", "wanted", "share"),
    [
        ("RECT D=1,2", [2, 2 / 3, 0.229 * 2, 1, 1], 1e-3),  # J from Timoshenko and Goodier's table
        ("RECT D=1,1", [1, 1 / 12, 0.1406, 0.5, 0.5], 1e-4),
        ("TUBE D=4,1", [3 * np.pi, 15 * np.pi / 4, 15 * np.pi / 2, 2, 2], 1e-12),
        ("I D=6,10,1,0.5", [16, (6000 - 5.5 * 512) / 12, 13 / 3, 5, 5], 1e-12),
        ("BOX D=6,10,1,0.5", [20, (6000 - 5 * 512) / 12, 4 * 49.5**2 / 47, 5, 5], 1e-12),
        ("RECT D=1,2 SLAB=10,1,10", [3, 27 / 12, 0.229 * 2 + 1 / 3, 0.5, 1.5], 1e-3),
    ],
)
def test_section_properties(student, shape, wanted, share):
    student.run(f"SECTION X SHAPE={shape}")
    close(student["X"][0, :5], wanted, share)


def test_self_weight_and_stresses(student):
    student.run("BEAMEX E=1 D=8,1|BEAMEQ|SECTION SEC SHAPE=RECT D=0.5,1 G=24|BEAMLD B SELF=SEC|BEMFRC|STRESS X SEC")
    close(student["X"], [0, 0, 0, 0, 96 * 12, -96 * 12])
    # A wedge's weight acts at a third of its length.
    student.run("SECTION SEC SHAPE=RECT D=1,3 TO=1,1E-9 G=1|BEAMLD B SELF=SEC|BEMFRC")
    close(student["S"], [8, 4])
    student.run("TRUSEX E=2 D=6,4,1|TRUSEQ|SECTION SEC SHAPE=RECT D=1,1 G=1|TRUSLD B SELF=SEC|TRSFRC|STRESS X SEC")
    close(student["S"], [0, 8, 8])
    close(student["X"][:, 0], [2.5 * 0.75, -2.5 * 1.25, -2.5 * 1.25])


def test_a_column_with_an_eccentric_load(student):
    student.run(
        "LOADR A R=2 C=2|0 0|0 3|LOADI B R=1 C=3|1 1 2|LOADI C R=3 C=2|1 1|1 2|1 3|FRAMEQ|LOADR E R=2 C=3|2 2 -12|2 3 2"
    )
    student.run("FRAMLD B E|SECTION SEC SHAPE=RECT D=1,1 E=1|FRMSTF B SEC|FRMFRC|STRESS X")
    close(student["X"], [-24, -24, 0, 0, 0, -24])


def test_a_beam_that_later_acts_with_its_slab(student):
    student.run(
        "BEAMEX E=1 D=4,2|BEAMEQ|LOADR E R=1 C=2|2 -6|BEAMLD B E|SECTION ONE SHAPE=RECT D=1,2 E=3|BMMSTF B "
        "ONE|BEMFRC M1"
    )
    student.run(
        "SECTION TWO SHAPE=RECT D=1,2 E=3 SLAB=10,1,10|BMMSTF B TWO|BEMFRC M2|STAGES MT M1 M2|STRESS X|DIAGRM D N=1 "
        "P=3|ENERGY U"
    )
    first, second = 6 * 64 / (48 * 2), 6 * 64 / (48 * 6.75)
    close(student["X"][0, [1, 3]], [-6 * 1.5 - 6 * 0.5 / 2.25, 6 * 1.5 + 6 * 1.5 / 2.25])
    close(student["D"][:, 5], np.array([0, 11 / 16, 1]) * -(first + second))
    close(student["U"].sum(), 3 * first + 9 * second)


def test_cantilevers_that_are_joined_and_a_prop_that_is_struck(student):
    student.run("LOADR A R=4 C=1|0 4 6 10|LOADI B R=2 C=3|1 1 2|2 3 4|LOADI C R=4 C=2|1 1|1 2|4 1|4 2|BEAMEQ")
    student.run("LOADR F R=1 C=2|-1 -1|BEAMLD B E F C=0|BEMFRC M1|LOADI B R=3 C=3|1 1 2|2 2 3|3 3 4|BEAMEQ")
    student.run("ZERO F R=1 C=3 T=-12|BEAMLD B E F C=0|LOADR IN R=1 C=2|1 1|BMMSTF|BMGSTF|BEMFRC M2|STAGES MT M1 M2")
    close(student["MT"], [[-108, 44], [44, 44], [44, -108]])
    student.refused("COMBINE X M1 M2", "different structures", "STAGES")
    student.refused("STAGES X M2 M1", "member 2", "last stage")

    student.run("BEAMEX E=5 D=4,4|BEAMEQ|ZERO F R=1 C=2 T=-2|BEAMLD B E F C=0|BMMSTF|BMGSTF|BEMFRC M1 V1 S1")
    student.run(
        "BEAMEX E=1 D=8,2|BEAMEQ|LOADR E R=1 C=2|2 -S1(2,1)|BEAMLD B E|BMMSTF|BEMFRC M2|STAGES MT M1 M2|RECALL MT"
    )
    close(student["M"], [[0, 16], [16, 0]])
    close(student["R0"][1, 0], -5 * 2 * 8**4 / 384)
    assert "are in balance" in student.run("CHECK")
