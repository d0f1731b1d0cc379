"""Garbled decks: never a traceback, and never a half-changed database."""

import re
from pathlib import Path

from helpers import Student
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from statics import StaticsError
from statics.commands.framework.call import EndOfDeck, Stop
from statics.commands.framework.registry import declared
from statics.language import decks
from statics.language.sources import Source

DECKS = [entry.example for entry in declared() if entry.name not in ("OPTIMISE", "SUBMIT", "STEP")]
DECKS += [
    "\n".join(decks.body(decks.find(label, [], Path(label)))) for label in ("B2", "B3", "T3", "F6", "W4", "W5", "S4")
]
# No slash or tilde, so that a garbled file name stays in the test's own folder.
JUNK = st.one_of(
    st.sampled_from(
        """0 -1 1 2 3 7 99 0.5 1E-300 1E300 1E20 -1E160 1E-160 NaN = , ( ) ^ \\ " ; # A B C E F M S IN MS EQ LO KA
        R0 X K H=C H=E K=E U=E T=F W=E P=IN V=IN ANG=C AXIAL=0 OF=M N=2 N=3 N=5 R=1 C=1 D=0 SELF=IN
        UNDO START END""".split()
    ),
    st.text(st.characters(exclude_characters="/~", exclude_categories=["Cs"]), max_size=4),
)
PROFILE = {"derandomize": True, "database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}


@st.composite
def garbled(draw):
    lines = draw(st.sampled_from(DECKS)).split("\n")
    lines += draw(st.sampled_from(DECKS)).split("\n")[-draw(st.integers(1, 4)) :]
    for _ in range(draw(st.integers(1, 4))):
        at, other = (draw(st.integers(0, len(lines) - 1)) for _ in range(2))
        words = re.split(r"([ =,])", lines[at])
        change = draw(st.sampled_from(["word", "word", "word", "append", "drop", "swap", "scale"]))
        if change == "word":
            words[draw(st.integers(0, len(words) - 1)) // 2 * 2] = draw(JUNK)
            lines[at] = "".join(words)
        elif change == "append":
            lines[at] += " " + draw(JUNK)
        elif change == "scale":
            lines[at] += f"\nMODIFY {draw(JUNK)} {draw(st.sampled_from(['BY', 'R=1 V', 'R=2 C=2 V']))}={draw(JUNK)}"
        else:
            lines[at], lines[other] = ("", lines[other]) if change == "drop" else (lines[other], lines[at])
    return "\n".join(lines)


def survive(text, draws=False):
    """Run every line, carrying on after errors as the prompt does."""
    student, source = Student(draws=draws), Source("deck", text.split("\n"))
    student.interpreter.running.append(source)
    while line := source.next():
        before = student.database.matrices, list(student.database.log)
        try:
            if line.text:
                student.interpreter.execute(line, source)
        except StaticsError as error:
            assert error.cause and error.place
            if not line.text.upper().startswith(("SUBMIT", "STEP")):
                assert student.database.matrices is before[0] and student.database.log == before[1]
        except (EndOfDeck, Stop):
            break
    student.run("LIST" + "".join(f"\nPRINT {name}" for name in student.database.names))
    student.run("SAVE garbled.db\nRESUME garbled.db")


@settings(max_examples=700, **PROFILE)
@given(garbled())
def test_garbled_decks(text):
    survive(text)


@settings(max_examples=60, **PROFILE)
@given(garbled())
def test_garbled_decks_with_pictures(text):
    survive(text, draws=True)


@settings(max_examples=500, **PROFILE)
@given(st.one_of(st.binary(max_size=60), st.text('0123456789.,;\t "e-x\n#', max_size=40).map(str.encode)))
def test_garbled_tables(data):
    Path("t.csv").write_bytes(data)
    student = Student()
    try:
        student.run("LOADR X F=t.csv")
    except StaticsError:
        assert "X" not in student
    else:
        assert student["X"].size
