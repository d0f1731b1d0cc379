"""What the page is told, and the lines that its gestures stand for."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import ROOT, Student, close

from statics.errors import StaticsError
from statics.language import decks
from statics.web import deck_editor, gallery, gestures, summary
from statics.web.log import PageLog
from statics.web.messages import Request, Tab
from statics.web.questions import Questions

BEAM = "NEW BEAM SPANS=8 NAMES=A|FORCE WY=-10"
PORTAL = "NEW FRAME PORTAL SPAN=6 HEIGHT=4 NAMES=A|PROPERTY I=1|FORCE BC WY=-10"
FITTED = {"room": [300, 200], "viewpoint": None, "visible": None}


class Visitor(Student):
    def __init__(self, text):
        super().__init__(text)
        self.log, self.tab = PageLog(self.database, lambda news: None, True), Tab()
        self.questions = Questions(self.interpreter, self.log, None)

    def ask(self, question, **fields):
        return json.loads(json.dumps(self.questions.answer(Request(self.tab, 1, question, fields)), allow_nan=False))

    def state(self):
        return summary.of(self.questions.as_it_stands(), self.log)

    def picture(self, view, case="", preview=None, framing=FITTED):
        sheet = self.ask("picture", view=view, framing=framing, case=case, mode=1, angles=[40, 30], preview=preview)
        texts = ElementTree.fromstring(sheet["drawing"] or "<g/>").iter("text")
        said = " ".join(each["text"] for each in sheet["notices"])
        return sheet | {"labels": [each.text.replace("\N{MINUS SIGN}", "-") for each in texts], "said": said}

    def read(self, noun, index, share=0.0):
        return dict(self.ask("read", noun=noun, index=index, share=share, reach=0.03)["values"])

    def matrix(self, name, first=(0, 0), seek=""):
        return self.ask("matrix", name=name, first=first, count=[5, 4], seek=seek, preview=None)

    def lines(self, kind, **fields):
        return gestures.read(self.interpreter, {"kind": kind, **fields}).lines


def test_looking_solves_the_model_and_changes_nothing():
    visitor = Visitor(f"SET W=10|{BEAM.replace('-10', '-W')}")
    before, log = visitor.database.state(), list(visitor.database.log)
    assert "80" in visitor.picture("MOMENT")["labels"]
    assert "160" in visitor.picture("MOMENT", preview={"kind": "set", "name": "W", "value": "20"})["labels"]
    assert "125" in visitor.picture("MOMENT", preview={"kind": "move", "node": "B", "point": [10, 0, 0]})["labels"]
    assert not visitor.database.differs_from(before) and visitor.database.log == log


def test_a_reading_is_exact_and_gives_both_sides_of_a_load():
    visitor = Visitor("UNITS kN m|NEW BEAM SPANS=8 NAMES=A|PROPERTY I=1E-4 E=2E8|FORCE AT=2.37 FY=-80")
    visitor.picture("SHEAR")
    at_load = visitor.read("member", 0, 2.39 / 8)
    assert at_load["V"] == "56.3, then -23.7 kN" and at_load["M"] == "133.431 kNm"
    close(float(at_load["deflection"].removesuffix(" mm")), -80 * 2.37**2 * 5.63**2 / (3 * 2e4 * 8) * 1000, 1e-5)
    assert visitor.read("member", 0, 6.01 / 8)["M"] == "47.4 kNm"
    assert visitor.read("node", 1)["reaction Fy"] == "23.7 kN"


def test_each_case_has_its_own_picture_and_an_envelope_reads_as_a_range():
    visitor = Visitor("NEW BEAM SPANS=8|CASE D|FORCE WY=-10|CASE L|FORCE AT=4 FY=-20|COMBO U 2D+L|ENVELOPE EM CASE=D,U")
    assert visitor.state()["cases"] == ["D", "L", "U"]
    for case, peak in (("D", "80"), ("L", "40"), ("U", "200")):
        sheet = visitor.picture("MOMENT", case)
        assert peak in sheet["labels"] and case in sheet["title"]
    assert "10" in visitor.picture("STRUCTURE", "L")["labels"] and "90" in visitor.picture("STRUCTURE", "U")["labels"]
    visitor.picture("EM")
    assert visitor.read("member", 0, 0.5)["M"] == "80 to 200"


def test_an_unstable_structure_shows_its_mechanism_in_every_view():
    visitor = Visitor(f"{PORTAL}|SUPPORT A,D PIN|HINGE B,C")
    for view in ("STRUCTURE", "MOMENT"):
        sheet = visitor.picture(view)
        assert "<animate" in sheet["drawing"] and "is unstable" in sheet["said"]


def test_what_is_missing_or_doubtful_is_said_beside_the_picture():
    visitor = Visitor(PORTAL.replace("|PROPERTY I=1", ""))
    (notice,) = visitor.picture("MOMENT")["notices"]
    visitor.run(notice["remedy"])
    sheet = visitor.picture("MOMENT")
    assert "-22.5" in sheet["labels"] and "axially rigid" in sheet["caption"]
    assert "real stiffness" in visitor.picture("DEFLECTION")["said"]
    visitor.run("PROPERTY AREA=0.01 I=1E-4 E=200")
    assert [each["kind"] for each in visitor.picture("MOMENT")["notices"]][:1] == ["warning"]


def test_results_follow_a_variable():
    visitor = Visitor("SET L=4|NEW FRAME|NODE A 0 0|NODE B 0 L|MEMBER AB|SUPPORT A FIXED|PROPERTY AREA=1 I=1 E=1E6")
    visitor.run("FORCE NODE=B FY=-1000|BUCKLE|SET L=5")
    assert "load factor 98.7" in visitor.picture("LAM")["title"]
    assert "stored LAM does not" in visitor.matrix("LAM")["notices"][0]["text"]


def test_an_influence_line_follows_its_place_and_its_supports_and_goes_with_its_structure():
    visitor = Visitor("SET P=2|NEW BEAM SPANS=10 NAMES=A|INFLUENCE MOMENT AT=P|SET P=5")
    assert "2.5" in visitor.picture("IL")["labels"]
    visitor.run("SUPPORT A,B FIXED")
    assert "1.25" in visitor.picture("IL")["labels"]
    visitor.run("NEW FRAME")
    assert "IL" not in [view["word"] for view in visitor.state()["views"]]


def test_a_picture_that_a_later_line_has_outdated_does_not_pass_for_the_model():
    visitor = Visitor("")
    visitor.interpreter.console = visitor.log
    visitor.run(f"{BEAM}|PLOT MOMENT|FORCE AT=4 FY=-20")
    assert visitor.state()["drawn"] == {"number": 1, "view": "MOMENT"}
    assert "drawn before" in visitor.ask("drawn", number=1)["notices"][0]["text"]


def test_a_variable_that_makes_no_structure_is_explained():
    visitor = Visitor("SUBMIT V2|SET HEIGHT=0")
    assert "as it was last built" in visitor.picture("STRUCTURE")["said"]


def test_a_dragged_load_gives_the_ordinates_of_the_closed_form():
    visitor = Visitor("NEW BEAM SPANS=10|INFLUENCE SHEAR AT=4|INFLU IM Q=M I=1 X=4|TRAIN X IM AXLES=10,20 SPACING=2")
    visitor.picture("IL")
    assert visitor.ask("track", position=7)["text"].endswith("is 0.3.")
    assert "\N{MINUS SIGN}0.4 just before, and 0.6 just after" in visitor.ask("track", position=4)["text"]
    visitor.picture("X")
    assert visitor.ask("track", position=5)["text"].endswith("10 \u00d7 2 + 20 \u00d7 1.8 = 56.")


def test_a_large_matrix_is_sent_a_window_at_a_time():
    visitor = Visitor("NEW FRAME BUILDING SPAN=6 HEIGHT=3 BAYS=20 STOREYS=20|FRAMEQ")
    part = visitor.matrix("AE", (10**6, 30))
    assert part["first"] == [21 * 21 * 3 - 5, 30] and len(part["cells"]) == 5 and len(part["cells"][0]) == 4
    assert part["rows"][-1] == {"text": "node 441 Mz", "owner": "node 441", "dof": "MZ"} and part["exact"] is None
    assert [each["owner"] for each in visitor.matrix("AE", seek="member 500")["columns"][:3]] == ["member 500"] * 3


def test_only_inputs_may_be_edited_and_from_their_whole_value():
    visitor = Visitor("NEW BEAM SPANS=10/3 NAMES=A|FORCE AT=1 FY=-1|ANALYSE")
    assert visitor.matrix("A")["exact"][1] == ["3.33333333333333"] and visitor.matrix("M")["exact"] is None
    assert [each["owner"] for each in visitor.matrix("C")["rows"]] == ["node A", "node B"]


@pytest.mark.parametrize(
    ("kind", "fields", "lines"),
    [
        ("member", {"start": "C", "place": {"point": [9, 4, 0]}}, ["NODE E 9 4", "MEMBER CE"]),
        ("member", {"start": "A", "place": {"point": [6, 4, 0]}}, ["MEMBER AC"]),
        ("member", {"start": "A", "place": {"member": "BC", "point": [3, 4, 0]}}, ["NODE E 3 4", "MEMBER AE", "MERGE"]),
        ("hinge", {"place": {"member": "BC", "end": {"index": 1, "node": "C"}}}, ["HINGE BC C"]),
        (
            "hinge",
            {"place": {"member": "BC", "isInSpan": True, "point": [3, 4, 0]}},
            ["NODE E 3 4", "MERGE", "HINGE E"],
        ),
        ("erase", {"place": {"member": "BC"}, "part": "LOADS"}, ["REMOVE LOADS MEMBER=BC"]),
        ("erase", {"place": {"node": "D"}, "part": "SUPPORT"}, ["REMOVE SUPPORT D"]),
        ("erase", {"place": {"member": "CD"}, "part": ""}, ["REMOVE MEMBER CD"]),
        ("section", {"place": {"member": "BC"}, "properties": {"I": "2", "E": ""}}, ["PROPERTY I=2 MEMBER=BC"]),
        ("modify", {"name": "A", "row": 1, "column": 1, "value": "2 * 2.5"}, ["MODIFY A R=2 C=2 V=2*2.5"]),
    ],
)
def test_a_gesture_stands_for_lines_that_run(kind, fields, lines):
    visitor = Visitor(PORTAL)
    assert visitor.lines(kind, **fields) == lines
    visitor.run("|".join(lines))


@pytest.mark.parametrize(("size", "total"), [("10", 10), ("4+6", 10), ("1E+1", 10), ("2000 N", 2)])
def test_a_load_acts_the_way_that_was_chosen(size, total):
    visitor = Visitor("UNITS kN m|NEW BEAM SPANS=8 NAMES=A")
    load = {"place": {"member": "AB", "x": 2}, "direction": "-FY", "isDistributed": False}
    visitor.run("|".join([*visitor.lines("load", size=size, **load), "ANALYSE"]))
    close(visitor["S"], [0.75 * total, 0.25 * total])
    for wrong, words in (("-10", "no sign"), ("1 2", "not one value"), ("1\nSTART", "not one value")):
        with pytest.raises(StaticsError, match=words):
            visitor.lines("load", size=wrong, **load)


def test_numbered_nodes_get_numbers_and_a_member_is_not_doubled():
    visitor = Visitor("NEW TRUSS|NODE 10 0 0|NODE 20 4 0|MEMBER 1 10 20")
    assert visitor.lines("member", start="20", place={"point": [2, 2, 0]}) == ["NODE 21 2 2", "MEMBER 2 20 21"]
    with pytest.raises(StaticsError, match="already"):
        visitor.lines("member", start="20", place={"node": "10"})


@pytest.mark.parametrize("label", "H2 G4 B4 T5 F6 J3 J5 XBRACE PLASTIC QUAKE W4 W7 W8 S1 S3 V4".split())
def test_every_view_and_matrix_of_an_example(label):
    visitor = Visitor(f"SUBMIT {label}")
    state = visitor.state()
    for view in state["views"]:
        sheet = visitor.picture(view["word"], state["currentCase"])
        assert len(sheet["drawing"] or sheet["image"]) > 500
        if geometry := sheet["geometry"]:
            assert visitor.ask("read", noun="member", index=0, share=0.3, reach=0.01)["title"].startswith("Member")
            # Zoomed in on a corner, most of it is left out.
            viewpoint = geometry["viewpoint"] | {"scale": 20 * geometry["viewpoint"]["scale"]}
            x, y, w = np.array(geometry["projection"]) @ [*geometry["points"][0], 1]
            x, y = 20 * x / w, 20 * y / w
            far = FITTED | {"viewpoint": viewpoint, "visible": [x - 200, y - 150, x + 200, y + 150]}
            visitor.picture(view["word"], state["currentCase"], framing=far)
    for each in state["matrices"]:
        assert visitor.matrix(each["name"])["title"].startswith(each["name"])


def test_a_cable_and_an_empty_structure_have_pictures():
    assert not Visitor("NEW CABLE SPAN=20 SAG=2|FORCE WY=-1").picture("STRUCTURE")["isEditable"]
    for family in ("BEAM", "TRUSS", "GRID", "SPACE"):
        assert Visitor(f"NEW {family}").picture("STRUCTURE")["geometry"]["nodes"] == []


def test_a_deck_is_not_saved_over_what_the_editor_has_not_seen():
    stamp = deck_editor.save("mine.dat", "SET X=1", "")["stamp"]
    Path("mine.dat").write_text("SET X=2\n")
    assert not deck_editor.save("mine.dat", "SET X=3", stamp)["isSaved"] and "X=2" in Path("mine.dat").read_text()
    assert deck_editor.save("mine.dat", "SET X=3", deck_editor.opened("mine.dat")["stamp"])["isSaved"]
    with pytest.raises(StaticsError, match="no name for a deck"):
        deck_editor.save("mine.py", "", "")


def test_the_editor_runs_the_deck_that_holds_the_cursor():
    text = "ONE\nSET X=1\nRETURN\nTWO\nSET X=2\nRETURN"
    assert [decks.body(deck_editor.as_source("a.dat", text, line))[-1] for line in (1, 4)] == ["SET X=1", "SET X=2"]


def test_each_example_in_the_gallery_has_a_picture_and_sliders():
    for each in gallery.listing():
        assert (
            "<path" in gallery.thumbnail(each["label"])["drawing"]
            and Visitor(f"SUBMIT {each['label']}").state()["variables"]
        )


def test_every_colour_of_a_picture_follows_the_theme():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "statics/display/plots").glob("*.py"))
    sheet = (ROOT / "statics/web/page/colours.css").read_text()
    assert [colour for colour in re.findall(r'"#[0-9a-f]{6}"', source) if f"[stroke={colour}]" not in sheet] == []


@pytest.mark.parametrize("loads", ["FORCE WY=-10", "CASE D|FORCE WY=-10"])
def test_the_five_steps_one_at_a_time(loads):
    visitor = Visitor(f"NEW BEAM SPANS=8,8|{loads}")
    for step in range(1, 6):
        visitor.run(f"ANALYSE UPTO={step}")
        assert [each["matrix"] for each in visitor.state()["steps"] if each["matrix"]] == ["EQ", "LO", "MS", "KA", "M"][
            :step
        ]
    close(visitor["S"], [30, 100, 30])
    assert "determinate" in Student(BEAM).run("ANALYSE UPTO=4")
