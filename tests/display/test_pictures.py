"""What the pictures show, read back from the figures."""

from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from helpers import FAMILIES, Student, close
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D
from PIL import Image
from random_models import RESULTS, random_model

from statics.display.plots.style import BLUE

PLOT = {"grid": "PLTGRD", "beam": "PLTBEM", "truss": "PLTTRS", "space": "PLTTRS", "frame": "PLTFRM"}
SPAN = (
    "LOADR A R=2 C=2|0 0|8 0|LOADI B R=1 C=3|1 {}|LOADI C R=3 C=2|1 1|1 2|2 2|FRAMEQ"
    "|LOADR W R=1 C=4|1 5 -3 -3|FRAMLD B W=W"
)


def drawn(picture):
    figure = Figure(picture.inches)
    FigureCanvasAgg(figure)
    picture.draw(figure)
    figure.canvas.draw()
    return figure.axes[0]


def texts(picture):
    return [text.get_text() for text in drawn(picture).texts]


def outline(text):
    """The box round a text's letters, turned as the text is."""
    angle = text.get_rotation()
    text.set_rotation(0)
    box = text.get_window_extent()
    turn = Affine2D().scale(0.97 * box.width, 0.75 * box.height).rotate_deg(angle)
    square = Outline.unit_rectangle().transformed(Affine2D().translate(-0.5, -0.5))
    text.set_rotation(angle)
    return square.transformed(turn.translate(*box.get_points().mean(axis=0)))


def assert_legible(picture):
    axes = drawn(picture)
    boxes = {text: outline(text) for text in axes.texts}
    assert not [(a, b) for a, b in combinations(boxes, 2) if boxes[a].intersects_path(boxes[b])]
    assert all(axes.figure.bbox.contains(*corner) for box in boxes.values() for corner in box.vertices)


def curve(axes, colour):
    points = np.vstack(
        [line.get_xydata() for line in axes.lines if line.get_color() == colour and line.get_linewidth() > 1]
    )
    return points[~np.isnan(points).any(axis=1)]


@pytest.mark.parametrize("family", FAMILIES)
def test_no_labels_collide_in_any_picture_of_a_busy_structure(family):
    student = Student(random_model(family, 3, varying=True).deck(), draws=True)
    for name in ["C", "R0 N=3", *RESULTS[family].replace("S", "")]:
        student.run(f"{PLOT[family]} A B {name}")
    student.run("FREEBD NODE=1|FREEBD NODE=4|FREEBD MEMBER=2|INFSUR X Q=S I=1|PLTINF X")
    for picture in student.pictures:
        assert_legible(picture)


@pytest.mark.parametrize("label", ["G3", "G4", "G5", "T2", "F7"])
def test_no_labels_collide_in_the_exercises(label):
    for picture in Student(f"SUBMIT {label}", draws=True).pictures:
        assert_legible(picture)


@pytest.mark.parametrize(("ends", "peak"), [("1 2", "24"), ("2 1", "\u221224")])
def test_the_moment_is_a_parabola_on_the_tension_side(ends, peak):
    (picture,) = Student(f"{SPAN.format(ends)}|FRMFRC|PLTFRM A B M N=2", draws=True).pictures
    axes = drawn(picture)
    x, y = np.vstack(
        [curve(axes, colour) for colour in {text.get_color() for text in axes.texts if text.get_text() == peak}]
    ).T
    share = (x - x.min()) / np.ptp(x)
    assert len(x) > 20 and y.min() < -20
    close(y, y.min() * 4 * share * (1 - share), 1e-9)


def test_the_deflected_shape_is_the_true_quartic():
    (picture,) = Student(
        f"{SPAN.format('1 2')}|LOADR IN R=1 C=3|1 1 100|FRMSTF|FRMFRC|PLTFRM A B R N=3", draws=True
    ).pictures
    x, y = curve(drawn(picture), BLUE).T
    share = (x - x.min()) / np.ptp(x)
    close(y, y.min() * 3.2 * (share - 2 * share**3 + share**4), 1e-9)
    assert "dy \u22121.6" in texts(picture)


def test_a_combination_has_its_own_peak_between_the_nodes():
    student = Student("BEAMEX E=1 D=10,1|BEAMEQ|LOADR F R=1 C=1|-2|BEAMLD B E F C=0|BEMFRC M1", draws=True)
    student.run(
        "LOADR PL R=1 C=4|1 1 -5 2|BEAMLD B P=PL|BEMFRC M2|COMBINE MU M1 M2 F=1,2|PLTBEM A B MU N=2|PLTBEM A B M1 N=2"
    )
    assert "36" in texts(student.pictures[0]) and "25" in texts(student.pictures[1])


def test_a_truss_marks_tension_compression_and_no_force():
    student = Student("TRUSEX E=1 D=4,3,2|TRUSEQ|LOADR E R=1 C=3|4 2 -60|TRUSLD B E|TRSFRC|PLTTRS A B N", draws=True)
    assert {"40 T", "50 C", "0", "60", "30"} <= set(texts(student.pictures[0]))


def test_a_structure_can_be_drawn_before_it_is_set_up_and_when_unstable():
    student = Student("GRIDEX E=1|LOADI C R=1 C=2|1 3|PLTGRD A B C N=1", draws=True)
    assert {"1", "2", "3", "4"} <= set(texts(student.pictures[0]))


def test_edited_numbers_are_drawn_with_a_warning():
    student = Student(
        f"{SPAN.format('1 2')}|FRMFRC|MODIFY M R=1 C=2 V=7|PLTFRM A B M N=2|ZERO R R=2 C=3 T=1|PLTFRM A B R N=3",
        draws=True,
    )
    assert "7" in texts(student.pictures[0]) and len(student.warnings) == 2


def test_a_large_structure_drops_its_numbers_until_zoomed():
    student = Student("FRAMEX E=4 D=6,3.5,40,40|PLTFRM A B C|PLTFRM A B C A=0,0,12", draws=True)
    assert len(texts(student.pictures[0])) < 5 < 30 < len(texts(student.pictures[1]))


def test_a_very_large_structure_is_coloured_and_its_peak_named():
    student = Student("FRAMEX E=4 D=6,3.5,80,80|FRAMEQ|LOADR E R=1 C=3|6481 3 100|FRAMLD B E", draws=True)
    student.run("LOADR IN R=1 C=3|1 1 1|FRMSTF|FRGSTF|FRMFRC|PLTFRM A B M|PLTFRM A B C A=0,0,20 NODE=6481")
    member = np.abs(student["M"]).max(axis=1).argmax() + 1
    assert any(text.endswith(f"in member {member}") for text in texts(student.pictures[0]))
    assert "6481" in texts(student.pictures[1])


def test_files_of_each_kind():
    Student(
        "BEAMEX E=1|LOADI H R=1 C=2|1 2|MECHAN X TYPE=BEAM H=H|PLTMEC X F=m.gif|PLTBEM F=a.svg|PLTBEM F=a.pdf|PLTBEM "
        "F=a.PNG",
        draws=True,
    )
    assert b"<svg" in Path("a.svg").read_bytes() and Path("a.pdf").read_bytes().startswith(b"%PDF")
    with Image.open("m.gif") as moving, Image.open("a.PNG") as still:
        assert moving.n_frames > 10 and still.width > 600
