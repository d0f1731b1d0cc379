"""The real program, in a real terminal."""

import os
import re
import time
from pathlib import Path

import pytest
from helpers import PROGRAM, program

pexpect = pytest.importorskip("pexpect")
pyte = pytest.importorskip("pyte")
pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
UP, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x03", "\x04", "\x12"


class Terminal:
    def __init__(self, *arguments):
        self.child = pexpect.spawn(
            PROGRAM[0], [*PROGRAM[1:], *arguments], dimensions=(70, 110), env={**os.environ, "TERM": "xterm"}
        )
        self.child.delaybeforesend = None
        self.screen, self.raw = pyte.Screen(110, 70), b""
        self.screen.write_process_input = self.child.send
        self.stream = pyte.ByteStream(self.screen)
        self.see(r"statics>\s+Next")

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    def see(self, pattern):
        deadline = time.monotonic() + 40
        while not re.search(pattern, self.text, re.DOTALL):
            assert time.monotonic() < deadline, f"no {pattern!r} in:\n{self.text.rstrip()}"
            try:
                data = self.child.read_nonblocking(65536, 0.2)
            except pexpect.TIMEOUT:
                continue
            self.raw += data
            self.stream.feed(data)
        assert "Traceback" not in self.text

    def type(self, keys, pattern):
        self.child.send(keys)
        self.see(pattern)

    def enter(self, line, pattern):
        """Type a line, see its answer, and wait for the next prompt."""
        self.type(line + "\r", pattern + r".*\nstatics>\s+Next")

    def paste(self, text):
        self.child.send(f"\x1b[200~{text}\x1b[201~\r")

    def leave(self):
        self.child.send(CTRL_D)
        self.child.expect(pexpect.EOF, timeout=30)
        self.child.close()
        assert self.child.exitstatus == 0


@pytest.fixture
def terminal():
    terminal = Terminal()
    yield terminal
    terminal.child.close(force=True)


def test_an_exercise_asks_hints_and_shows_its_working_only_on_request(terminal):
    Path("one.dat").write_text(
        'EXERCISE ONE\nUNITS kN m\nASK R TEXT="Reaction?" V=6*7 UNIT=kN\nASK D TEXT="Sag?" V=0.0123 UNIT=mm\n'
        "WORKING\nC Take moments.\n"
    )
    terminal.type("submit one.dat\r", r"R \(kN\)>")
    terminal.type("-42\r", r"the sign is not.*R \(kN\)>")
    terminal.type("oops\r", r"OOPS is not a number.*R \(kN\)>")
    terminal.type("42000 N\r", r"Right: R = 42 kN.*D \(mm\)>")
    terminal.type(CTRL_C, r"1 of 2 answers right.*statics>\s+Next")
    terminal.type("answer\r", r"statics> answer.*D \(mm\)>")
    assert "12.3" not in terminal.text and "Take moments" not in terminal.text
    terminal.enter("working", r"Take moments.*D = 12.3 mm")
    terminal.leave()


def test_an_analysis_with_its_hints(terminal):
    terminal.enter("gridex e=1", "Cranked cantilever")
    terminal.see(r"Next: GRIDEQ A B C$")
    terminal.type("grideq ", r"GRIDEQ A B C \[H=\] \[BED=\] \[CHECK=\]$")
    terminal.enter("", "determinate")
    terminal.type("loadr e r=2 c=3\r", r"row 1 of 2>\s+node direction value +\(1 = Mx, 2 = Mz, 3 = Fy\)")
    terminal.type("3 3 10\r", r"row 2 of 2>\s+node")
    terminal.type("4 3\r", r"has 2 values.*row 2 of 2>\s+node")
    terminal.enter("undo\r3\t3\t20\r4 3 5", "E is 2 x 3")
    terminal.enter("gridld b e", "LO holds")
    terminal.enter("grdfcr", "Did you mean GRDFRC")
    terminal.enter("grdfrc", "total reaction Fy = -25")
    terminal.enter("pltgrd a b m n=2", "Picture: statics-1-moments.png")
    assert Path("statics-1-moments.png").exists()
    terminal.leave()


def test_a_single_row_may_be_finished_or_typed_again_at_leisure(terminal):
    terminal.type("loadr x r=1 c=3\r20 10\r", r"value 3 of 3>\s+Part")
    time.sleep(1.2)
    terminal.enter("20 15 200", "X is 1 x 3")
    terminal.enter("print x", "1 +20 +15 +200")
    assert b"working" not in terminal.raw


def test_ctrl_c_cancels_only_the_command(terminal):
    terminal.enter("set x=7", "X = 7")
    terminal.type("loadr x r=2 c=1\r1\r", r"row 2 of 2>\s+Part")
    terminal.type(CTRL_C, r"Cancelled.*statics>\s+Next")
    terminal.enter("half a line" + CTRL_C + "print x", r"X \(1 x 1\)\s+1\s+1 +7")


def test_completion_knows_its_place(terminal):
    Path("my deck.dat").write_text("SET Q=12345\n")
    terminal.type("beame\t", r"BEAMEX .*BEAMEQ ")
    terminal.enter(CTRL_C + "beamex e=1", "Simple span")
    terminal.type("print \t", r"A +3 x 1 +node coordinates.*B +2 x 3")
    terminal.type(CTRL_C + "print a dig\t", r"print a DIGITS=")
    terminal.type(CTRL_C + "submit xies\t", r"submit XIESTUDY")
    terminal.type(CTRL_C + "submit my\t", r'submit "my deck.dat"')
    terminal.enter("", "Q=12345")


def test_completion_offers_the_load_cases(terminal):
    terminal.enter("new beam spans=4", "1 span")
    terminal.enter("case snow", "case SNOW")
    terminal.type("recall case=s\t", r"recall case=SNOW")


def test_completion_offers_the_names_of_nodes_and_members(terminal):
    terminal.enter("new beam spans=4 names=west,east", "1 span")
    terminal.type("force node=ea\t", r"force node=EAST")
    terminal.type(CTRL_C + "force member=w\t", r"force member=WEST")


def test_history_outlives_the_run(terminal):
    terminal.enter("set first=111", "FIRST = 111")
    terminal.enter("set second=222", "SECOND = 222")
    terminal.leave()
    again = Terminal()
    again.see("RESUME brings back")
    again.type("set f", "set first=111")
    again.type(CTRL_C, r"\nstatics>\s+Next")
    again.type(UP, r"\nstatics> set second=222")
    again.type(CTRL_C + CTRL_R + "111", r"111.*set first=111")
    again.child.close(force=True)


def test_a_pasted_deck(terminal):
    terminal.paste(
        "C my homework\nHW\nLOADR X R=2 C=2\n1 2\n\n3 4\nSUBMIT PART\nPRINT X\nRETURN\nPART\nSCALE X 10\nRETURN\n"
    )
    terminal.see(r"2 +30 +40.*statics>\s+Next")
    terminal.type("loadr y r=3 c=2\r", r"row 1 of 3>\s+Part")
    terminal.paste("1 2\n3 oops\n5 6")
    terminal.see(r"OOPS stands where.*row 2 of 3>\s+Part")
    terminal.enter("3 4", "Y is 3 x 2")
    terminal.enter("print y", r"1 +1 +2\s+2 +3 +4\s+3 +5 +6")
    terminal.paste("SET A=1\nWRONG LINE\nSET A=2\n")
    terminal.see(r"pasted line 2: WRONG LINE.*1 line\) was not run")


def test_stepping_through_a_deck(terminal):
    Path("hw.dat").write_text("SET X=1/4\nSET Y=X*8\nSET Z=Y*8\nSET W=Z*8\n")
    terminal.type("step hw.dat\r", r"\[SET X=1/4\] step>\s+Enter runs")
    terminal.type("\r", r"X = 0.25.*\[SET Y=X\*8\] step>\s+Enter runs")
    assert "Y = " not in terminal.text
    terminal.type("set x=1\r", r"X = 1\n.*step>\s+Enter runs")
    terminal.type("delete x\r\r", r"no matrix X.*Put it right.*\[SET Y=X\*8\] step>\s+Enter runs")
    terminal.enter("set x=2\rgo", "W = 1024")


def test_a_sweep_shows_progress_and_stops_on_ctrl_c(terminal):
    terminal.type("sweep t s2beam var=x from=1 to=3 n=50000 get=m(1,2)\r", r"\[[#.]+\] \d\d+ of 50000")
    terminal.type(CTRL_C, r"T keeps the [\d,]+ rows.*statics>\s+Next")
    terminal.enter("print t r=1", r"1 +1 +-0.5")


def test_a_kill_at_the_prompt_loses_nothing(terminal):
    terminal.enter("set x=41+1", "X = 42")
    terminal.type("loadr x r=2 c=1\r1\r", "row 2 of 2")
    terminal.child.kill(9)
    assert "1  42" in program(text="RESUME\nPRINT X\n").stdout


def test_staying_after_a_deck_that_fails():
    Path("hw.dat").write_text("SET X=5\nPRINT Y\n")
    terminal = Terminal("hw.dat", "-i")
    terminal.enter("print x", r"hw.dat:2: PRINT Y.*1 +5")
    terminal.leave()


@pytest.mark.parametrize("is_plain", [False, True])
def test_colour_follows_no_color(monkeypatch, is_plain):
    if is_plain:
        monkeypatch.setenv("NO_COLOR", "1")
    terminal = Terminal()
    terminal.enter("print nothing r=1", "called NOTHING")
    assert bool(re.search(rb"\x1b\[(\d+;)*(3[1-8]|9[0-7])[;m]", terminal.raw)) != is_plain
    terminal.leave()


def test_view_shares_the_database_with_the_page(terminal):
    driver = pytest.importorskip("workbench_driver")
    if not driver.CHROMIUM:
        pytest.skip("needs Chromium")
    terminal.enter("NEW BEAM SPANS=8 NAMES=A", "beam")
    terminal.enter("VIEW", "VIEW OFF closes it")
    terminal.see("No browser could be opened")
    with driver.browser() as browser:
        bench = driver.Bench(browser.new_page(viewport=driver.SCREEN), re.search(r"http://\S+", terminal.text)[0])
        bench.press("M")
        terminal.enter("FORCE WY=-10", "downward")
        bench.page.locator("#drawing").get_by_text("80", exact=True).wait_for()
        bench.type("FORCE AT=4 FY=-20")
        terminal.see("In the workbench: FORCE AT=4 FY=-20")
        terminal.enter("PRINT MOMENT(AB,4)", "= 120")
        terminal.type("LOADR X R=1 C=1\r", "row 1 of 1")
        bench.type("UNDO")
        assert "unfinished in the terminal" in bench.text("log") and "120" in bench.labels()
        terminal.enter("7", "X is 1 x 1")
        terminal.enter("VIEW OFF", "is closed")
        bench.page.get_by_text("The workbench was closed").wait_for()
    terminal.leave()
