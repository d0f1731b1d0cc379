"""The workbench in Chromium, worked by mouse, finger and keyboard."""

from pathlib import Path

import pytest
from helpers import ROOT, Student, close, program

driver = pytest.importorskip("workbench_driver")
pytestmark = pytest.mark.skipif(not driver.CHROMIUM, reason="needs Chromium")
AXE = ROOT / ".ci/node_modules/axe-core/axe.min.js"


@pytest.fixture
def bench():
    with driver.browser() as browser, driver.served() as (process, address):
        context = browser.new_context(viewport=driver.SCREEN, has_touch=True)
        bench = driver.Bench(context.new_page(), address)
        bench.process = process
        yield bench
        assert [fault for fault in bench.faults if "WebSocket" not in fault] == []


def knee(span, height, load=10):
    """A uniform portal with pinned feet."""
    return -load * span**2 / (4 * (2 * height / span + 3))


def test_a_portal_is_drawn_dragged_undone_reloaded_and_replayed(bench):
    page = bench.page
    bench.press("Frame")
    bench.click((1, 0), (1, 4), (7, 4), (7, 0))
    bench.press("Support")
    bench.click((1, 0))
    assert page.locator("#drawing animate").count() and "unstable" in bench.text("notices")
    bench.click((7, 0))
    bench.press("Load")
    page.get_by_label("Kind of load").select_option("spread")
    bench.click((3, 4))
    bench.press("Select", "M", "PROPERTY I=1")
    assert bench.commands()[:4] == ["NEW FRAME", "NODE A 1 0", "NODE B 1 4", "MEMBER AB"]
    drawn = [f"{knee(6, 4):.4g}", f"{45 + knee(6, 4):.4g}"]
    assert set(drawn) <= set(bench.labels())
    bench.point_at(3, 4)
    assert f"M = {40 + knee(6, 4):.6g}" in bench.text("reading")

    count = len(bench.commands())
    bench.drag((7, 4), (7, 3), lets_go=False)
    assert drawn[0] not in bench.labels() and len(bench.commands()) == count
    page.mouse.up()
    bench.settle()
    assert bench.commands()[count:] == ["NODE C 7 3"]
    bench.press("Undo")
    assert set(drawn) <= set(bench.labels())
    bench.drag((1, 4), (1, 3))
    bench.drag((7, 4), (7, 3))

    page.fill("#line", "PRINT")
    page.reload()
    bench.await_start()
    assert f"{knee(6, 3):.4g}" in bench.labels() and "UNDO" in bench.commands() and page.input_value("#line") == "PRINT"
    bench.type("RECORD F=drawn.dat")
    replayed = program("drawn.dat", "-q", "-i", text="PRINT MOMENT(BC,0)")
    assert f"= {knee(6, 3):.6g}" in replayed.stdout and not replayed.stderr


def test_sliders_and_the_matrices_are_linked_to_the_picture(bench):
    page = bench.page
    bench.type("SET W=10", "NEW BEAM SPANS=8,8 NAMES=A", "FORCE WY=-W")
    bench.press("M", "[A]")
    assert "M" not in page.locator("#matrix-choice option").all_text_contents()
    bench.point_at(11, 0)
    assert page.locator("thead .lit").all_text_contents() == ["member\nBC Mi", "member\nBC Mj"]
    bench.press("[k]")
    bench.point_at(3, 0)
    assert page.locator("td.lit").all_text_contents() == ["0.5", "-0.25", "-0.25", "0.5"]
    bench.press("[A]")
    bench.button("node B Fy").hover()
    assert page.locator("#marks .node").count() == page.locator("#marks .direction").count() == 1
    bench.press("node B Fy")
    assert bench.text("title") == "Free body of node B" and "forces along Y at node B" in bench.text("log")

    box, count = page.get_by_role("slider", name="W").bounding_box(), len(bench.commands())
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 5, box["y"], steps=25)
    bench.settle()
    assert "-160" in bench.labels() and len(bench.commands()) == count
    page.mouse.up()
    bench.settle()
    assert bench.commands()[count:] == ["SET W=20"]

    page.select_option("#matrix-choice", "A")
    cell = page.get_by_label("node C, X")
    cell.fill("12")
    cell.press("Enter")
    bench.settle()
    assert bench.commands()[count + 1 :] == ["MODIFY A R=3 C=1 V=12"] and "-120" in bench.labels()
    bench.type("NEW FRAME BUILDING SPAN=6 HEIGHT=3 BAYS=12 STOREYS=12", "FRAMEQ", "PLOT STRUCTURE")
    bench.press("[A]")
    page.locator("#scroller").evaluate("element => element.scrollTo(0, 1e6)")
    bench.settle()
    assert page.locator("tbody th").last.text_content() == "node 169 Mz" and page.locator("td").count() < 100


def test_the_prompt_completes_remembers_takes_rows_asks_and_stops(bench):
    page = bench.page
    page.keyboard.type("LOAD")
    page.keyboard.press("Tab")
    page.get_by_role("option", name="LOADI").click()
    page.keyboard.type(" X R=2 C=1")
    bench.settle()
    assert bench.text("advice").startswith("LOADI")
    page.keyboard.press("Enter")
    bench.type("3", "x y", "4")
    assert "X is 2 x 1" in bench.text("log")
    page.keyboard.press("ArrowUp")
    assert page.input_value("#line") == "LOADI X R=2 C=1"

    Path("one.dat").write_text(
        "ONE\nEXERCISE ONE\nNEW BEAM SPANS=8\nFORCE WY=-10\nANALYSE\nASK RA V=S(1,1) TEXT=Reaction\nRETURN\n"
        "SLOW\nNEW FRAME BUILDING SPAN=6 HEIGHT=3 BAYS=9 STOREYS=9\nFRAMEQ\nRETURN\n"
    )
    bench.type("SUBMIT ONE F=one.dat", "40")
    assert "Right: RA = 40" in bench.text("log")

    page.fill("#line", "LOOP SLOW F=one.dat N=50000")
    page.keyboard.press("Enter")
    page.locator("#advice").get_by_text("is working").wait_for()
    bench.press("Stop")
    bench.type("PRINT X(2,1)*2")
    assert "= 8" in bench.text("log")


def test_a_deck_is_edited_stepped_and_saved_and_its_words_stay_text(bench):
    page, markup = bench.page, "<img src=x id=made>"
    bench.press("Deck")
    page.fill("#deck-text", f'C {markup}\nNEW BEAM SPANS=6\nFORCE WY=-2\nANALYSE\nPLOT MOMENT TITLE="{markup}"')
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    bench.await_start()
    bench.press("Deck", "Step", "Next")
    assert bench.text("message") == "[FORCE WY=-2] step> " and page.locator("#deck-line").is_visible()
    bench.type("GO", f'LABEL A R="{markup}",B TITLE="{markup}"', "PLOT M TITLE=" + f'"{markup}"')
    bench.press("Save")
    close(Student("SUBMIT F=mine.dat")["S"], [6, 6])
    assert bench.text("title") == markup and "9" in bench.labels()
    bench.press("Matrices")
    page.select_option("#matrix-choice", "A")
    bench.settle()
    assert markup in bench.text("matrix") and markup in bench.text("log") and not page.locator("#made").count()


def test_a_second_tab_follows_and_a_stopped_program_loses_nothing(bench):
    bench.press("A continuous beam")
    other = driver.Bench(bench.page.context.new_page(), bench.address)
    other.type("SET RIGHT=6")
    bench.page.bring_to_front()
    bench.settle()
    assert "-45" in bench.labels() and "2 tabs" in bench.text("status")
    bench.process.kill()
    bench.page.get_by_role("alert").get_by_text("RESUME").wait_for()
    bench.page.fill("#line", "SET UDL=3")
    bench.page.press("#line", "Enter")
    bench.page.get_by_text("that was not done").wait_for()
    assert bench.page.input_value("#line") == "SET UDL=3" and "-45" in bench.labels()
    assert "= -45" in program("-q", text="RESUME\nPRINT MOMENT(AB,6)").stdout


def test_touch_zoom_orbit_and_a_dragged_lorry(bench):
    page = bench.page
    bench.press("Grid")
    for point in ((0, 0, 0), (4, 0, 0), (4, 0, 3)):
        page.touchscreen.tap(*bench.spot(*point))
        bench.settle()
    assert bench.commands()[-2:] == ["NODE C 4 3", "MEMBER BC"]
    bench.press("Select")
    before = bench.spot(4, 0, 3)
    page.locator("#stage").press("Shift+ArrowLeft")
    bench.settle()
    assert abs(bench.spot(4, 0, 3)[0] - before[0]) > 5
    bench.point_at(4, 0, 0)
    still, far = bench.spot(4, 0, 0), bench.spot(0, 0, 0)
    page.mouse.wheel(0, -120)
    bench.settle()
    assert bench.spot(4, 0, 0) == pytest.approx(still, abs=1)
    assert bench.spot(0, 0, 0)[0] - still[0] == pytest.approx(1.3 * (far[0] - still[0]), abs=1)

    bench.type("NEW BEAM SPANS=10", "INFLUENCE REACTION 2")
    page.mouse.move(250, 300)
    page.mouse.down()
    page.mouse.move(450, 300, steps=5)
    page.mouse.up()
    bench.settle()
    position = float(page.input_value("#track-position"))
    assert 4 < position < 9 and bench.text("track-text").endswith(f"is {position / 10:.4g}.")


@pytest.mark.skipif(not AXE.exists(), reason="needs axe-core, which .ci/run installs")
def test_axe_finds_nothing_serious_in_light_or_dark(bench):
    def findings():
        found = bench.page.evaluate("async () => (await axe.run()).violations")
        return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]

    bench.page.evaluate(AXE.read_text(encoding="utf-8"))
    assert findings() == []
    bench.press("A portal frame in the wind")
    bench.type("HINGE B,C", "SUPPORT A,D PIN", "NOSUCH")
    for theme in ("light", "dark"):
        bench.press("Load")
        bench.point_at(3, 4)
        assert findings() == [], theme
        bench.press("Deck", "Select")
        bench.page.fill("#line", "PL")
        bench.page.press("#line", "Tab")
        bench.settle()
        assert findings() == [], theme
        bench.page.press("#line", "Escape")
        bench.press("Matrices", "Dark")
        bench.page.select_option("#matrix-choice", "A")
