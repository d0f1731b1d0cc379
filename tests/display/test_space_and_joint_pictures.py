"""Pictures of space frames, joints and foundations, against closed forms."""

import numpy as np
import pytest
from helpers import Student, close, figures

from statics.display.plots.style import BLUE, GREEN, ORANGE, RED, written

FIXED = "|".join(f"1 {direction}" for direction in range(1, 7))
ALONG_X = "LOADR A R=2 C=3|0 0 0|4 0 0|LOADI B R=1 C=3|1 1 2"
CANTILEVER = f"{ALONG_X}|LOADI C R=6 C=2|{FIXED}|SPACEQ|LOADR E R=4 C=3|2 1 7|2 2 -10|2 3 3|2 4 5|SPACLD B E|SPCFRC"
# With k = 5000 and EI = 20000, Hetenyi's beta is 0.5.
ON_SOIL = (
    "LOADR A R=3 C=1|0|40|80|LOADI B R=2 C=3|1 1 2|2 2 3|LOADR BD R=1 C=2|0 5000|BEAMEQ A B BED=BD"
    "|LOADR E R=1 C=3|2 1 -100|BEAMLD B E|LOADR IN R=1 C=2|1E-4 2E8|BMMSTF|BMGSTF|BEMFRC"
)


def texts(figure, colour=None, axes=0):
    return {text.get_text() for text in figure.axes[axes].texts if colour in (None, text.get_color())}


def points(figure, colour, width):
    lines = [line for line in figure.axes[0].lines if (line.get_color(), line.get_linewidth()) == (colour, width)]
    return np.vstack([line.get_xydata() for line in lines])


def test_each_plane_has_its_colour_and_can_be_drawn_alone():
    both, alone, shear, axial, torque = figures(
        f"{CANTILEVER}|PLOT MOMENT|PLOT MOMENT PLANE=XZ|PLOT SHEAR|PLOT AXIAL|PLOT TORQUE"
    )
    assert (texts(both, BLUE), texts(both, ORANGE)) == ({written(-40)}, {"12"})
    assert (texts(alone, BLUE), texts(alone, ORANGE)) == (set(), {"12"})
    assert (texts(shear, BLUE), texts(shear, ORANGE)) == ({"10"}, {written(-3)})
    assert (texts(axial, BLUE), texts(torque, BLUE)) == ({"7"}, {"5"})


def test_moments_lie_on_the_tension_side_of_their_own_planes():
    # Seen from above, -Z is up the page. Seen from the front, +Y is. The loads stretch those two faces.
    above, front = figures(f"{CANTILEVER}|PLTSPC M A=0,90|PLTSPC M A=0,0")
    for figure, standing, flat in ((above, ORANGE, BLUE), (front, BLUE, ORANGE)):
        assert np.nanmax(points(figure, standing, 1.1)[:, 1]) > 10
        close(np.nanmax(np.abs(points(figure, flat, 1.1)[:, 1])), 0)


def test_an_envelope_and_a_typed_matrix_have_both_planes():

    (typed,) = figures(f"{CANTILEVER}|LOADR X R=1 C=4|1 2 3 4|PLTSPC A B X N=2")
    assert (texts(typed, BLUE), texts(typed, ORANGE)) == ({"1", "2"}, {"3", "4"})
    (both,) = figures(f"{CANTILEVER}|LOADR E R=1 C=3|2 3 -2|SPACLD B E|SPCFRC M2|ENVELOPE EM M M2|PLOT EM")
    assert texts(both, ORANGE) == {"12", written(-8)}


def test_the_greatest_movement_in_space_is_found_between_the_peaks_of_the_planes():
    # End moments of 6 bend a simple span in each plane, from opposite ends. EI is 1 for one and 2 for the other.
    (figure,) = figures(
        f"{ALONG_X}|LOADI C R=6 C=2|1 1|1 2|1 3|1 4|2 2|2 3|SPACEQ|LOADR E R=2 C=3|2 6 6|1 5 6|SPACLD B E"
        "|LOADR IN R=1 C=6|1 1 2 1 1 1|SPMSTF|SPGSTF|SPCFRC|PLOT DEFLECTION"
    )
    x = np.linspace(0, 4, 400_001)
    y, z = -x * (16 - x**2) / 4, -(4 - x) * (16 - (4 - x) ** 2) / 8
    peak = np.argmax(np.hypot(y, z))
    assert f"dy {written(y[peak])}, dz {written(z[peak])}" in texts(figure, BLUE)


def test_local_axes_come_on_request():
    usual, asked = figures(f"{CANTILEVER}|PLOT STRUCTURE|PLOT STRUCTURE AXES=1")
    assert texts(asked) - texts(usual) == {"x", "y", "z"}


def test_a_beam_on_soil_has_hetenyis_peaks_and_no_others():
    bare, pressure, moment, body = figures(f"{ON_SOIL}|PLTBEM A B C N=1|PLOT PRESSURE|PLOT MOMENT|FREEBD MEMBER=1")
    assert texts(bare, axes=1) == {"elastic foundation"}
    waves = [written(25 * (-np.exp(-np.pi)) ** wave) for wave in range(3)]
    assert texts(pressure, BLUE) | texts(pressure, ORANGE) == set(waves)
    assert texts(moment, ORANGE) == {written(-50 * np.exp(-np.pi / 2))}
    assert {f"X = {written(40 + np.pi / 2)}", f"X = {written(40 + np.pi)}"} <= texts(moment)
    assert "25" in texts(body, GREEN)


def test_a_spring_shows_its_slip_and_every_symbol_is_in_the_key():
    structure, shape = figures(
        "LOADR A R=2 C=2|0 0|4 0|LOADI B R=1 C=3|1 1 2|LOADI C R=3 C=2|1 1|1 2|1 3|FRAMEQ|LOADR E R=1 C=3|2 2 -10"
        "|FRAMLD B E|LOADR IN R=1 C=3|1 1 1000|LOADR JT R=2 C=4|1 1 2 80|1 1 3 900|LOADR GA R=1 C=2|1 500"
        "|LOADR RG R=1 C=3|1 0 1|FRMSTF B IN MS JOINT=JT GA=GA RIGID=RG|FRGSTF|FRMFRC|PLTFRM A B C N=1|PLOT DEFLECTION"
    )
    key = {"shear spring", "rotational spring", "rigid end", "shear deformation (GA)"}
    assert texts(structure, axes=1) == texts(shape, axes=1) == key and {"k = 80", "k = 900"} <= texts(structure)
    assert texts(shape, ORANGE) == {"slip 0.125"}
    assert texts(shape, BLUE) == {f"dy {written(-10 * (1 / 80 + 16 / 900 + 3 / 500 + (64 - 1) / 3000))}"}


def test_a_mechanism_parts_at_its_sliding_joint():
    (figure,) = figures(
        "LOADR A R=3 C=1|0|4|8|LOADI B R=2 C=3|1 1 2|2 2 3|LOADI C R=2 C=2|1 1|3 1|LOADI H R=1 C=3|1 2 1"
        "|MECHAN X A B C H=H TYPE=BEAM|PLTMEC X"
    )
    # The two halves turn alike about their supports, so at the joint one rises as far as the other falls.
    rise = points(figure, RED, 2.2)[:, 1]
    assert np.nanmax(rise) > 10
    close(np.nanmax(rise), -np.nanmin(rise))


@pytest.mark.parametrize(
    ("deck", "line", "word"),
    [
        (CANTILEVER, "PLOT PRESSURE", "foundation"),
        (CANTILEVER, "PLTSPC M N=5 PLANE=XY", "moments and shears"),
        (ON_SOIL, "PLOT MOMENT PLANE=XZ", "space frame"),
        (f"{ON_SOIL}|LOADR X R=2 C=2|1 2|3 4", "PLTBEM A B X N=7", "load case"),
    ],
)
def test_a_picture_that_has_no_meaning_is_refused(deck, line, word):
    Student(deck).refused(line, word)
