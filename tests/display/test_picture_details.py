"""Dimensions, places, reactions, units and styles in pictures, against closed forms."""

import numpy as np
import pytest
from helpers import Student, close, figures

from statics.display.plots.curves import smoothed, traces
from statics.display.plots.style import BLUE, GREEN, INK, written


def beam(held, loads, length=8):
    rows = "|".join(held)
    return f"LOADR A R=2 C=1|0|{length}|LOADI B R=1 C=3|1 1 2|LOADI C R={len(held)} C=2|{rows}|BEAMEQ|{loads}"


SIMPLE, PROPPED = ("1 1", "2 1"), ("1 1", "1 2", "2 1")
STIFF = "LOADR IN R=1 C=2|1 100|BMMSTF|BMGSTF"
UNIFORM = "LOADR W R=1 C=4|1 1 -3 -3|BEAMLD B W=W"
POINT = "LOADR PL R=1 C=4|1 1 -40 2.75|BEAMLD B P=PL"
# A propped cantilever of length 10, on a slope, whose roller lets it stretch.
SLOPING = (
    "LOADR A R=2 C=2|0 0|8 6|LOADI B R=1 C=3|1 1 2|LOADI C R=5 C=2|1 1|1 2|1 3|2 1|2 2|FRAMEQ"
    "|LOADR W R=1 C=4|1 2 -3 -3|FRAMLD B W=W|LOADR IN R=1 C=3|1 1 100|FRMSTF|FRGSTF|FRMFRC"
)
TRAIN = "LOADI PATH R=1 C=2|1 2|INFLU IL PATH Q={} I=1 X=2|LOADR AX R=2 C=2|0 10|3 30|TRAIN X IL AX ENV=EV"


def texts(figure, colour=None):
    return [text.get_text() for text in figure.axes[0].texts if colour in (None, text.get_color())]


def caption(figure):
    return " ".join(" ".join(text.get_text() for text in figure.texts).split())


def points(figure, colour, width):
    lines = [line for line in figure.axes[0].lines if (line.get_color(), line.get_linewidth()) == (colour, width)]
    every = np.vstack([line.get_xydata() for line in lines])
    return every[np.isfinite(every).all(axis=1)]


@pytest.mark.parametrize(("value", "text"), [(303.75, "303.8"), (131.25, "131.3"), (-0.012345, "\u22120.01235")])
def test_round_off_cannot_change_how_a_half_is_written(value, text):
    assert {written(value * (1 + error)) for error in (-1e-11, 0, 1e-11)} == {text}


def test_dimensions_place_a_point_load_and_can_be_left_out():
    shown, hidden = figures(f"UNITS kN m|{beam(SIMPLE, POINT)}|PLTBEM A B C N=1|PLTBEM A B C N=1 DIMENSIONS=0")
    assert set(texts(shown)) - set(texts(hidden)) == {"2.75 m", "5.25 m"} and "40 kN" in texts(hidden)


def test_a_propped_cantilever_peaks_at_five_eighths_and_turns_at_a_quarter():
    (flat,) = figures(f"{beam(PROPPED, UNIFORM)}|{STIFF}|BEMFRC|PLTBEM A B M N=2")
    assert {text for text in texts(flat) if "=" in text} == {"X = 5", "X = 2"}
    (sloping,) = figures(f"UNITS kip ft|{SLOPING}|PLTFRM A B M")
    assert {"x = 6.25 ft", "x = 2.5 ft", "x", "y"} <= set(texts(sloping)) and "(kip-ft)" in caption(sloping)
    assert sorted(texts(sloping, GREEN)) == ["11.25 kip", "15 kip", "37.5 kip-ft", "6.75 kip", "9 kip"]


def test_a_jump_across_zero_is_not_contraflexure():
    (figure,) = figures(f"{beam(SIMPLE, 'LOADR PL R=1 C=4|1 2 16 3|BEAMLD B P=PL')}|BEMFRC|PLTBEM A B M N=2")
    assert "contraflexure" not in caption(figure) and texts(figure).count("X = 3") == 1


def test_sagging_goes_above_by_key_or_by_style_until_undone():
    deck = f"{beam(SIMPLE, UNIFORM)}|BEMFRC|PLTBEM M N=2 SAGGING=ABOVE|PLTBEM M N=2|STYLE SAGGING=above|STYLE SIZE=1"
    found = figures(f"{deck}|PLTBEM M N=2|PLTBEM M N=2 SAGGING=BELOW")
    for figure, is_above in zip(found, (True, False, True, False), strict=True):
        rise = points(figure, BLUE, 1.2)[:, 1]
        assert (rise.mean() > rise[0]) == is_above == ("compression side" in caption(figure))
        assert "24" in texts(figure)
    assert "below" in Student("STYLE SAGGING=ABOVE|UNDO").run("STYLE")


def test_text_grows_and_the_structure_does_not():
    usual, large, keyed = figures(f"{SLOPING}|PLTFRM M|STYLE SIZE=2|PLTFRM M|PLTFRM M SIZE=1.5")
    sizes = [max(text.get_size() for text in figure.axes[0].texts) for figure in (usual, large, keyed)]
    close(sizes, sizes[0] * np.array([1, 2, 1.5]))
    assert large.get_figwidth() < 1.5 * usual.get_figwidth()
    Student().refused("STYLE SIZE=12", "SIZE", "3")


def test_a_support_goes_with_its_node():
    deck = "LOADR A R=2 C=2|0 0|5 0|LOADI B R=1 C=3|1 1 2|LOADI C R=3 C=2|1 1|1 2|2 2|TRUSEQ|LOADR E R=1 C=3|2 1 9"
    (figure,) = figures(f"{deck}|TRUSLD B E|LOADR IN R=1 C=2|1 100|TRMSTF|TRSFRC|PLTTRS A B R N=3")
    tip = points(figure, BLUE, 1.8)[-1]
    assert np.abs(points(figure, INK, 0.9) - tip).max(axis=1).min() < 1e-9


def test_a_grid_has_all_its_reactions_and_they_balance_the_load():
    structure, moments, *_ = figures("SUBMIT G5")
    assert len(texts(structure, GREEN)) == 8
    values = [float(text.split()[1].replace("\u2212", "-")) for text in texts(moments, GREEN)]
    close(sum(values), -100, 1e-3)


def test_forces_stand_clear_of_the_bars_of_a_truss():
    (figure,) = figures("TRUSEX E=1 D=4,3,2|TRUSEQ|LOADR E R=1 C=3|4 2 -60|TRUSLD B E|TRSFRC|PLTTRS A B N")
    bars = [line.get_xydata() for line in figure.axes[0].lines if line.get_color() == "white"]
    ends = np.vstack([bar[np.isfinite(bar).all(axis=1)] for bar in bars]).reshape(-1, 2, 2)
    on_bars = np.vstack([np.linspace(start, end, 200) for start, end in ends])
    spots = [text.get_position() for text in figure.axes[0].texts if text.get_text() == "50 C"]
    assert len(spots) == 2 and all(6 < np.linalg.norm(on_bars - spot, axis=1).min() < 12 for spot in spots)


@pytest.mark.parametrize(("quantity", "ordinates"), [("M", {"1.5", "0.75"}), ("V", {"0.75", "0.375", "\u22120.25"})])
def test_each_axle_has_its_ordinate_on_the_governing_side_of_a_jump(quantity, ordinates):
    (figure,) = figures(f"{beam(SIMPLE, TRAIN.format(quantity))}|PLTINF X")
    assert ordinates <= set(texts(figure, INK))


def test_one_axle_has_a_parabola_for_its_envelope():
    deck = beam(SIMPLE, TRAIN.format("M").replace("R=2 C=2|0 10|3 30", "R=1 C=2|0 10"))
    (figure,) = figures(f"{deck} P=3|PLTINF EV")
    x, y = points(figure, BLUE, 1.2).T
    share, depth = (x - x.min()) / np.ptp(x), y.max() - y
    assert len(x) > 30 and {"20", "at 4"} <= set(texts(figure))
    close(depth, depth.max() * 4 * share * (1 - share), 1e-6)


def test_a_smoothed_curve_never_passes_its_points():
    random = np.random.default_rng(1)
    x, y = random.uniform(0.01, 1, 200).cumsum(), random.normal(size=200).cumsum()
    between = smoothed(x, y, 8)[1][:-1].reshape(-1, 8).T
    assert ((between - y[:-1]) * (between - y[1:]) <= 1e-12).all()


def test_an_envelope_has_its_corner_where_two_cases_cross():
    cases = "LOADR P1 R=1 C=4|1 1 -8 1|BEAMLD B P=P1|BEMFRC M1|LOADR P2 R=1 C=4|1 1 -10 7|BEAMLD B P=P2|BEMFRC M2"
    student = Student(f"{beam(SIMPLE, cases)}|ENVELOPE ME M1 M2")
    upper, _ = traces(student.database.get("ME").link, "M", np.array([0]))
    # 8 - x meets 1.25 x at 32/9.
    close(upper.values[(upper.x > 1) & (upper.x < 7)].min(), 40 / 9)
