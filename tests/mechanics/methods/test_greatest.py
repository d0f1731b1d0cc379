"""A value that is called the greatest is the greatest anywhere, not only at nodes or stations."""

import numpy as np
import pytest
from helpers import Student, close
from matplotlib.figure import Figure
from random_models import loadr, random_model

SPAN = "BEAMEX E=1 D=10,1|BEAMEQ|LOADI PATH R=1 C=2|1 2"


def test_a_surface_and_a_line_between_their_points(student):
    assert "greatest, 2.5 in member 1 at x = 5" in student.run(f"{SPAN}|INFSUR X Q=M I=1 X=5")
    assert "greatest, 2.1, at distance 3," in student.run("INFLU X PATH Q=M I=1 X=3 P=2")
    # The fixed end of a propped cantilever: -L/(3 sqrt 3), with the load L/sqrt 3 from the prop.
    said = student.run("BEAMEX E=3 D=10,1|BEAMEQ|LOADR IN R=1 C=2|1 1|BMMSTF|BMGSTF|INFSUR X Q=M I=1")
    assert f"least, {-10 / 27**0.5:.6g} in member 1 at x = {10 - 10 / 3**0.5:.6g}" in said


@pytest.mark.parametrize("path", ["1 2", "2 1"])
def test_the_absolute_maximum_moment(path):
    """Midspan lies halfway between the heavier axle and the resultant: R (L - e)^2/(4 L)."""
    student = Student(
        f"{SPAN}|LOADI PATH R=1 C=2|{path}|INFLU IL PATH Q=M I=1 X=5|LOADR AX C=2|0 50|3 100|END", draws=True
    )
    assert "greatest, 303.75, at distance 4.5 (first axle at 7.5)" in student.run("TRAIN X IL AX ENV=EM")
    assert "303.75" in student.run("PEAKS PK OF=EM|PLTINF EM|PRINT EM R=1") and student["EM"].shape == (11, 5)
    close(student["PK"][0, :3], [303.75, 4.5, 7.5])
    student.pictures[0].draw(figure := Figure())
    assert "303.8" in [text.get_text() for text in figure.axes[0].texts]


@pytest.mark.parametrize(
    ("family", "quantity"), [("beam", "M"), ("beam", "V"), ("frame", "M"), ("frame", "N"), ("frame", "V")]
)
@pytest.mark.parametrize("seed", range(3))
def test_the_peaks_of_an_envelope_are_reached_and_never_passed(family, quantity, seed):
    student = Student(random_model(family, seed, varying=seed == 2).deck(4))
    axles = loadr("AX", [[0, 30], [1.3, -50 if seed else 80], [2.1, 60]])
    student.run(
        f"LOADI PATH R=1 C=3|1 2 3|INFLU IL PATH Q={quantity} I=1|{axles}|TRAIN X IL AX ENV=EM P=1|PEAKS PK OF=EM"
    )
    student.run("TRAIN X IL AX ENV=FINE P=50")
    fine, peaks = student["FINE"].reshape(2, 51, 5), student["PK"]
    scale = np.abs(peaks[:, [0, 3]]).max()
    for gap in (peaks[:, 0] - fine[:, :, 1].max(axis=1), fine[:, :, 3].min(axis=1) - peaks[:, 3]):
        assert (gap > -1e-9 * scale).all() and (gap < 0.03 * scale).all()


def test_an_envelope_shows_its_sagging(student):
    student.run("BEAMEX E=5 D=8,8|BEAMEQ|LOADR IN R=1 C=2|1 1|BMMSTF|BMGSTF|LOADR F R=1 C=2|-4 -4|BEAMLD B E F C=0")
    student.run("BEMFRC M1|MODIFY F C=2 V=0|BEAMLD B E F C=0|BEMFRC M2")
    # One span loaded: 49 w L^2/512 at 7 L/16. Both: 9 w L^2/128, and -w L^2/8 over the support.
    assert "M reaches 24.5 in member 1 at x = 3.5" in student.run("ENVELOPE ME M1 M2")
    assert ["member", "1", "24.5", "3.5", "-32", "8"] in [row.split() for row in student.run("PRINT ME").split("\n")]
    student.run("PEAKS PK OF=ME")
    close(student["PK"][:, 4:], [[24.5, 3.5, -32, 8], [18, 5, -32, 0]])
    assert "M reaches 18 in member 1 at x = 3" in student.run("PRINT M1") and "reaches" not in student.run("PRINT V")
