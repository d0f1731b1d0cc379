"""Everything that we ship for a student to run: HELP's examples and the decks."""

import re
import sys

import numpy as np
import pytest
from helpers import ROOT, Student, close

from statics.commands.framework.registry import declared
from statics.commands.shared.hints.next_step import next_step
from statics.database.store import Database
from statics.help import pages
from statics.help.topics import TOPICS
from statics.language import decks

LABELS = [
    label
    for file in decks.shipped()
    for label, at in decks.labels(file.lines).items()
    if decks.title(file, at)[0] != "("
]


@pytest.mark.parametrize("entry", declared(), ids=lambda entry: entry.name)
def test_help_has_a_page_whose_example_runs(entry):
    student = Student(draws=entry.name.startswith("PLT"))
    page = student.run(f"HELP {entry.name}")
    assert entry.name in page and all(f"{key}=" in page for key in entry.signature.keys)
    assert re.search(rf"^{entry.name}\b", entry.example, re.MULTILINE)
    student.run(entry.example)
    assert student.warnings == []


@pytest.mark.parametrize("topic", TOPICS)
def test_topics(student, topic):
    assert TOPICS[topic].split()[-1] in student.run(f"HELP {topic}") and topic in student.run("HELP COMMANDS")


def test_the_first_page_of_help_fits_a_screen_and_its_beam_runs(student):
    lines = student.run("HELP").split("\n")
    assert len(lines) <= 22 and max(map(len, lines)) < 80
    student.run("\n".join(lines[1:5]))
    close(student["S"].sum(), 100)


def test_the_first_hint_fits_the_bottom_line():
    assert len(f" Next: {next_step(Database())}") <= 80


@pytest.mark.parametrize("label", LABELS)
def test_a_shipped_deck_runs_cleanly_and_draws(label):
    student = Student(f"SUBMIT {label}", draws=True)
    assert student.warnings == [] and label in student.run("DECKS")
    for picture in student.pictures:
        assert picture.rendered("png", dpi=20).startswith(b"\x89PNG")


def test_the_course_examples_give_the_printed_answers():
    for label, name, printed, share in (
        ("B1", "S", [-4, -5], 1e-3),
        ("B5", "S", [137.0, 140.8, 135.0, 114.7, 82.6], 2e-3),
        ("T1", "N", [-0.5, 0.71, 3.54], 2e-3),
        ("F4", "S", [-637.2, -1500, -1362.8, 4500], 2e-4),
        ("F5", "S", [-637.2, -1500, -1362.8, 4500], 2e-4),
    ):
        close(Student(f"SUBMIT {label}")[name], printed, share)


def test_the_three_methods_agree(student):
    student.run("SUBMIT W5")
    close(student["X1"], student["S"][3:])
    close(student["X2"], [student["R0"][1, 2], student["R0"][2, 2], student["R0"][1, 0]])
    close(student["X3"], [student["X1"][2, 0], student["X2"][0, 0], student["X2"][2, 0]])


def test_the_suspension_bridges_deck_moment_is_that_of_the_deck_under_its_hanger_forces(student):
    student.run("SUBMIT BORGES")
    loads = [f"{node:g} {force!r}" for node, force in zip(student["AT"][:, 0], student["X"][:, 29].tolist())]
    student.run(f"LOADR E R=19 C=2|{'|'.join(loads)}|30 -1|BEAMLD B E|BEMFRC")
    close(student["M"][21, 0], student["LINES"][29, 2])
    close(-student["R0"][student["AT"][:, 0].astype(int) - 1, 0], student["FC"] @ student["X"][:, 29], 1e-8)


def test_a_copied_deck_brings_the_decks_that_it_runs(student):
    student.run("SHOW S2 F=mine.dat")
    with open("mine.dat") as file:
        assert list(decks.labels(file.read().splitlines())) == ["S2", "S2BEAM"]
    student.run("SUBMIT mine.dat")
    assert np.isclose(student["X"], 5 * (2**0.5 - 1))


def test_the_reference_is_up_to_date():
    assert (ROOT / "docs" / "reference.md").read_text(encoding="utf-8") == pages.reference(), (
        f"run {sys.executable} scripts/reference.py"
    )
