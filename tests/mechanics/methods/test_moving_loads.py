"""Lane loads, both directions of travel, and sums of envelopes."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import Student, close
from matplotlib.figure import Figure
from random_models import loadr, random_model

from statics.mechanics.methods import member_influence, trains

PAIR = loadr("AX", [[0, 50], [3, 100]])


def beam(spans, quantity="Q=M I=1 X=5", draws=False):
    """A uniform beam under a dead load of 2, with a line over all its spans."""
    last = spans.count(",") + 2
    path = f"LOADI PATH R=1 C=2|1 {last}|INFLU IL PATH {quantity}"
    return Student(f"NEW BEAM SPANS={spans}|FORCE WY=-2|ANALYSE|{path}|{PAIR}", draws=draws)


def test_a_lane_on_a_simple_span():
    student = beam("10", "Q=V I=1 X=4")
    assert "with the lane load from 4 to 10" in student.run("TRAIN X IL LANE=3 ENV=VE P=5")
    close(student["X"], [3 * 6**2 / 20, -3 * 4**2 / 20])
    x = np.linspace(0, 10, 6)
    close(student["VE"], np.column_stack([x, 3 * (10 - x) ** 2 / 20, -3 * x**2 / 20]))
    assert "least is 0, with no load" in student.run("INFLU IL PATH Q=M I=1 X=4|TRAIN X IL LANE=3")
    student.run("PROPERTY I=1 E=1|ANALYSE|INFLU IL PATH Q=R I=1 D=2|TRAIN X IL LANE=3")
    close(student["X"], [0, -3 * 10**3 / 24])


def test_a_lane_on_two_equal_spans():
    student = beam("10,10", "Q=M I=1 X=9")
    # At 0.9 L the line is a (9 a^2 - 5) L/40, so it crosses zero inside the span, at a = sqrt(5)/3.
    assert f"from {10 * 5**0.5 / 3:.6g} to 10." in student.run("TRAIN X IL LANE=1 ENV=ME P=3|PEAKS PK OF=ME")
    close(student["X"], [11 / 18, -6.75 - 11 / 18])
    close(student["PK"], [[4900 / 512, 70 / 16, -12.5, 10], [4900 / 512, 20 - 70 / 16, -12.5, 10]], 1e-7)
    student.run("INFLU IL PATH Q=S I=1|TRAIN X IL LANE=1")
    close(student["X"], [70 / 16, -10 / 16])


@pytest.mark.parametrize(("span", "shear", "moment"), [(70, 84.8, 707), (100, 97.28, 1250), (120, 104.8, 1692)])
def test_published_highway_loads(span, shear, moment):
    """From "Bridge and Highway Structure Rehabilitation and Repair", pages 167 and 251, in kips and feet.

    The shear is for the HS-20 truck with the lane load, as in HL-93. The moment is for the lane load with 18 kips.
    """
    student = beam(str(span), "Q=S I=2")
    student.run(f"{loadr('AX', [[0, 8], [14, 32], [28, 32]])}|TRAIN X IL AX LANE=0.64 BOTH=1")
    close(student["X"][0], [shear, span - 28, -1, shear - 0.32 * span, 0.32 * span])
    student.run(f"{loadr('AX', [[0, 18]])}|INFLU IL PATH Q=M I=1|TRAIN X IL AX LANE=0.64 ENV=ME P=1|PEAKS PK OF=ME")
    close(student["PK"][0, :3], [moment, span / 2, span / 2], 1e-7)


def test_a_trusss_diagonal_is_loaded_to_its_neutral_point():
    student = Student(
        "NEW TRUSS|NODE 1 0 0 REPEAT=5 DX=4|NODE 6 2 3 REPEAT=4 DX=4|MEMBER 1 1 2 REPEAT=4|MEMBER 5 6 7 REPEAT=3|"
        "MEMBER 8 1 6 REPEAT=4|MEMBER 12 6 2 REPEAT=4|SUPPORT 1 PIN|SUPPORT 5 ROLLER|FORCE NODE=2:4 FY=-10|ANALYSE"
    )
    said = student.run("LOADI PATH R=1 C=2|1 5|INFLU IL PATH Q=N I=13|TRAIN X IL LANE=3 ENV=NE P=1")
    assert "from 5.33333 to 16" in said
    close(student["X"], np.array([32 / 3 / 2, -16 / 3 / 4]) / 2 * 3 * 13**0.5 / 3)
    # A chord's force is the moment at the node over it, where the deck makes that straight between panel points.
    student.run("COMBINE NU N NE F=1,2")
    dead, live = np.array([30, 70, 70, 30]).repeat(2) / 3, np.array([36, 84, 84, 36]).repeat(2) / 3
    close(student["NU"][:, 1:], np.column_stack([dead + 2 * live, dead]))


def test_the_direction_that_governs():
    student = beam("10", "Q=M I=1 X=3")
    assert "first axle at 6, running the way of the path." in student.run("TRAIN X IL AX BOTH=1")
    assert "first axle at 4, running back" in student.run("INFLU IL PATH Q=M I=1 X=7|TRAIN X IL AX BOTH=1 ENV=ME")
    close(student["X"][0], [100 * 2.1 + 50 * 1.2, 4, -1])
    close(student["ME"][:, 1], student["ME"][::-1, 1])
    assert "the other way does as much" in student.run("INFLU IL PATH Q=M I=1 X=5|TRAIN X IL AX BOTH=1")


def test_the_peak_of_a_sum_lies_between_its_sections():
    """Under the heavy axle, M = 150 x (9 - x)/10, and a uniform load adds w x (10 - x)/2."""
    student = beam("10")
    student.run("TRAIN X IL AX LANE=4 ENV=ME P=1|COMBINE MU M ME F=1.25,1.75|PEAKS PK OF=ME|PEAKS PU OF=MU")
    for name, axles, w in (("PK", 15, 4), ("PU", 15 * 1.75, 4 * 1.75 + 2 * 1.25)):
        a, b = axles + w / 2, 9 * axles + 5 * w
        close(student[name][0, 0], b * b / (4 * a), 1e-12)
        close(student[name][0, 1], b / (2 * a), 1e-6)
    assert "from a search" in student.run("PRINT PU")


def test_a_peak_with_an_axle_on_the_very_end_of_the_path():
    """The path runs from 7 to 17 on a span of 20. The light axle stands on its start, and the heavy one at 11.1."""
    student = Student("NEW BEAM SPANS=7,10,3|SUPPORT 2:3 FREE|FORCE WY=-1|ANALYSE|LOADI PATH R=1 C=2|2 3")
    student.run(f"INFLU IL PATH Q=M I=2|{loadr('AX', [[0, 100], [4.1, 30]])}|TRAIN X IL AX LANE=1 ENV=ME P=1")
    student.run("PEAKS PK OF=ME")
    lane = 10 * 8 / 20 * 11.1 - 4.1**2 / 2
    close(student["PK"][0, :3], [(100 * 11.1 + 30 * 7) * 8.9 / 20 + lane, 4.1, 4.1])


def _effect(student, model, loads, quantity, member, station):
    """Solve for loads that are given by distance along the path through nodes 1, 2 and 3."""
    lines, start = ["REMOVE LOADS"], 0.0
    for leg in (0, 1):
        length, is_forward = float(model.lengths[leg]), model.ends[leg, 0] == leg + 1
        for first, last, size in loads:
            ends = np.clip([first - start, last - start], 0, length)
            a, b = sorted((ends if is_forward else length - ends).tolist())
            if first < last and b > a:
                lines.append(f"FORCE MEMBER={leg + 1} WY={-size} FROM={a!r} TO={b!r}")
            elif first == last and -1e-9 < first - start <= length + (1e-9 if leg else -1e-9):
                lines.append(f"FORCE MEMBER={leg + 1} FY={-size} AT={a!r}")
        start += length
    student.run("|".join([*lines, f"ANALYSE|DIAGRM D N={member} P=4"]))
    return student["D"][station, " NVMT".index(quantity)]


@pytest.mark.parametrize(
    ("family", "quantity", "seed"),
    [("beam", "M", 0), ("beam", "M", 2), ("frame", "M", 1), ("frame", "N", 2), ("grid", "V", 0), ("grid", "T", 1)],
)
def test_loads_put_on_by_hand_reach_the_worst_and_never_pass_it(family, quantity, seed):
    model, rng = random_model(family, seed, varying=seed == 2), np.random.default_rng(seed)
    student, axles, total = Student(model.deck()), [[0, 30], [1.3, 80], [2.1, 60]], model.lengths[:2].sum()
    student.run(f"LOADI PATH R=1 C=3|1 2 3|INFLU IL PATH Q={quantity} I=2 X={float(model.lengths[1]) / 3!r}")
    student.run(f"{loadr('AX', axles)}|TRAIN X IL AX LANE=9 BOTH=1 ENV=EV P=3|COMBINE SUM EV|PEAKS PK OF=EV")
    link, found, table = student.database.get("X").link, student["X"], student["EV"]
    close(table[5 if model.ends[1, 0] == 2 else 6, [1, 4]], found[:, 0])
    close(student["SUM"], table[:, [0, 1, 4]], 1e-8)
    student.run("TRAIN Y IL AX LANE=9 BOTH=1 ENV=FINE P=11")
    fine, peaks, scale = student["FINE"].reshape(2, 12, 7), student["PK"], np.abs(table[:, [1, 4]]).max()
    for gap in (peaks[:, 0] - fine[:, :, 1].max(axis=1), fine[:, :, 4].min(axis=1) - peaks[:, 4]):
        assert (gap > -1e-9 * scale).all() and (gap < 0.05 * scale).all()

    def effect(loads):
        return _effect(student, model, loads, quantity, 2, 1)

    def train(front, direction):
        return [(front - direction * offset,) * 2 + (weight,) for offset, weight in axles]

    for (_, front, direction, from_axles, from_lane), worst in zip(found, trains.governing_effects(link, link.route)):
        if from_lane:
            close(effect([(*ends, 9) for ends in worst.loaded.lengths]), from_lane, 1e-7)
        if from_axles:
            sides = [effect(train(front + step, direction)) for step in (-1e-7, 1e-7)]
            assert min(abs(side - from_axles) for side in sides) < 1e-5 * scale
    # The two sets of lengths make up the whole path.
    close(effect([(0, total, 9)]), found[:, 4].sum(), 1e-7, scale)
    for _ in range(3):
        loads = [(*np.sort(rng.uniform(0, total, 2)), 9), *train(rng.uniform(0, total), rng.choice([1, -1]))]
        assert found[1, 0] <= effect(loads) <= found[0, 0]


def test_an_envelope_solves_twice_for_each_member(monkeypatch):
    student, solved, influence = beam("10,7"), [], member_influence.influence
    monkeypatch.setattr(member_influence, "influence", lambda *given: solved.append(given) or influence(*given))
    student.run("TRAIN X IL AX ENV=ME P=9")
    assert len(solved) == 4


def test_sums_along_a_path():
    student = beam("10", "Q=V I=1 X=4")
    student.run("TRAIN X IL LANE=3 ENV=VL P=2|LOADI BACK R=1 C=2|2 1|INFLU IB BACK Q=V I=1")
    student.run("TRAIN X IB LANE=1 ENV=VB P=5|FORCE MEMBER=1 FY=-10 AT=4|ANALYSE|COMBINE VU V VL VB F=1.5,-2,4")
    x = np.linspace(0, 10, 6)
    high, low, dead = (10 - x) ** 2 / 20, -(x**2) / 20, 16 - 2 * x
    sides = 1.5 * (dead - 10 * (x > 4)) - 6 * low + 4 * high, 1.5 * (dead - 10 * (x >= 4)) - 6 * high + 4 * low
    close(student["VU"], np.column_stack([x, *sides]))
    student.run("ENVELOPE VE VB V|COMBINE VE VE F=-1")
    close(student["VE"][::-1, 1], -np.minimum(low, dead - 10 * (x >= 4)))


PATTERNS = (
    "NEW BEAM SPANS=8,8|FORCE WY=-2|ANALYSE|DUP M MD|REMOVE LOADS|FORCE MEMBER=1 WY=-4|ANALYSE|DUP M M1|REMOVE LOADS|"
    "FORCE MEMBER=2 WY=-4|ANALYSE|COMBINE M12 M1 M|ENVELOPE ME M1 M M12"
)


def test_sums_of_envelopes_of_load_cases():
    student = Student(f"{PATTERNS}|COMBINE MU MD ME F=1.5,2|PEAKS PK OF=MU|COMBINE MN MD ME F=1,-1", draws=True)
    # With 11 on one span and 3 on the other, the end reaction is 44 - 7.
    close(student["PK"][0, 4:], [37**2 / 22, 37 / 11, -88, 8])
    close(student["MN"][0], [0, -16 + 32, 0, -16 + 16])
    student.run("DUP ME MX|SCALE MX 2|ADD MX ME|PEAKS PK OF=MX|PLOT MU|REPORT F=r.html OF=MU OMIT=DIAGRAMS,LOADS")
    close(student["PK"][0, 4], 3 * 49 * 4 * 64 / 512)
    assert "envelope of 1.5 MD + 2 ME" in Path("r.html").read_text(encoding="utf-8") and not student.warnings
    for line, words in (("SCALE ME -1", "COMBINE TOTAL ME F=-1"), ("SUB ME MU", "F=1,-1")):
        student.run(f"{line}|UNDO")
        assert words in student.warnings.pop()
    student.refused("ADD MD ME", "both the greatest and the least", "COMBINE")
    student.refused("COMBINE X ME V", "moments", "shears")
    student.refused("COMBINE X ME ME ME ME ME ME", "729 ways")


def test_a_sum_is_drawn_reported_saved_and_redone():
    student = beam("10", draws=True)
    student.run("SET W=4|TRAIN X IL LANE=W ENV=ML P=2|COMBINE MU M ML F=1.25,1.75|PLTINF X|PLOT MU")
    for picture, text in zip(student.pictures, ("4 x area 12.5 = 50", "118.8")):
        picture.draw(figure := Figure())
        assert text in " ".join(each.get_text() for each in [*figure.texts, *figure.axes[0].texts])
    student.run("REPORT F=r.html PLOT=MU SHOW=X,MU OMIT=DIAGRAMS,STRUCTURE,LOADS|SAVE a.db")
    assert "118.75" in Path("r.html").read_text(encoding="utf-8") and not student.warnings
    student = Student("RESUME a.db|COMBINE TWICE MU MU|SET W=8")
    close(student["TWICE"][1], [5, 237.5, 62.5])
    assert "out of date" in student.run("PRINT MU")
    student.run("REDO")
    close(student["TWICE"][1], [5, 412.5, 62.5])


def test_what_is_refused():
    student = beam("10,10")
    student.refused("TRAIN X IL", "AXLES", "LANE=")
    student.refused("TRAIN X IL LANE=-1", "LANE")
    student.refused("TRAIN X IL LANE=1 BOTH=1", "no direction")
    student.run("TRAIN X IL AX ENV=ME P=1|LOADI HALF R=1 C=2|1 2|INFLU IH HALF Q=M I=1|TRAIN Y IH AX ENV=MH P=1")
    student.refused("COMBINE Z ME MH", "different paths", "member 2")
    student.refused("COMBINE Z ME V", "moments", "shears")
    student.refused("COMBINE Z M X", "one place", "ENV=")
    student.refused("COMBINE Z M ME F=1", "1 factor")
    student.refused("REPORT F=r.html OF=ME", "PLOT=")
    for line in ("SCALE ME 2", "ADD ME ME"):
        student.run(f"{line}|UNDO")
        assert "distances" in student.warnings.pop()
    student.run("DUP ME OLD|NODE 3 21|ANALYSE")
    student.refused("COMBINE Z M OLD", "different structures")


def test_an_envelope_that_was_saved_with_its_table_alone_must_be_made_again():
    student = beam("10", draws=True)
    student.run("TRAIN X IL AX ENV=ME P=2")
    matrix = student.database.get("ME")
    student.database.put("ME", replace(matrix, link=trains.MovingLoad(matrix.link.route, matrix.link.axles)))
    student.run("PLTINF ME")
    student.refused("COMBINE Z ME F=2", "older release", "Run TRAIN X IL AX ENV=ME P=2 again")


def test_of_two_peaks_that_mirror_each_other_the_first_is_given():
    """The middle of the symmetric bridge in this deck is at 26."""
    assert 25 < Student("SUBMIT W7")["PK"][1, 1] < 26
