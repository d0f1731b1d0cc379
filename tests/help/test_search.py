"""HELP finds a textbook's terms, and says what to type."""

import re
from pathlib import Path

import pytest
from helpers import Student

from statics.commands.framework.registry import COMMANDS, declared
from statics.help.lacking import LACKING
from statics.help.search import search
from statics.help.topic_terms import TOPIC_TERMS
from statics.help.topics import TOPICS


def syllabus():
    for row in Path(__file__).with_name("syllabus.txt").read_text(encoding="utf-8").splitlines():
        if row and not row.startswith("#"):
            wanted, terms = row.split(" | ")
            yield from (pytest.param(term, wanted, id=term) for term in terms.split("; "))


@pytest.fixture(scope="module")
def ask():
    student = Student()
    return lambda words: " ".join(student.run(f"HELP {words}").split())


@pytest.mark.parametrize(("term", "wanted"), list(syllabus()))
def test_a_term_leads_first_to_its_page(ask, term, wanted):
    page, _, text = wanted.removeprefix("no ").partition(" ")
    said = ask(term)
    assert ("statics has no" in said) == wanted.startswith("no "), said
    if said != ask(page):
        first = re.split(r" (?=HELP [A-Z]+ |SUBMIT [A-Z])", said)[1]
        assert first.startswith(f"HELP {page} ") and text in first, said


def test_every_key_is_found(ask):
    names = {name for entry in declared() for name in entry.signature.keys} - {"ALL"}
    assert [name for name in sorted(names) if not re.search(rf"\b{name}=", ask(name))] == []


def test_every_key_is_found_with_its_command(ask):
    pairs = [(entry.name, name) for entry in declared() for name in entry.signature.keys]
    assert [pair for pair in pairs if f"{pair[1]}=" not in ask(" ".join(pair))] == []


def test_every_choice_is_found(ask):
    choices = {choice for entry in declared() for key in entry.signature.keys.values() for choice in key.choices}
    choices |= {word for entry in declared() for words in entry.offers.values() for word in words}
    said = {choice: ask(choice) for choice in choices - {"ALL"}}
    assert [choice for choice, text in said.items() if choice not in text.removeprefix(f"For {choice}:")] == []


def test_every_declared_term_leads_to_its_own_page():
    owners = [(entry.name, entry.terms) for entry in declared() if not entry.family] + list(TOPIC_TERMS.items())
    owners += [(lack.nearest, {lack.how: lack.terms}) for lack in LACKING]
    terms = [(page, term) for page, sets in owners for each in sets.values() for term in each.split(", ")]
    assert [(page, term) for page, term in terms if search(term).entries[0].page != page] == []


def test_topics_have_terms_and_what_is_lacking_has_a_page():
    assert TOPIC_TERMS.keys() == TOPICS.keys()
    assert all(lack.nearest in COMMANDS or lack.nearest in TOPICS for lack in LACKING)


@pytest.mark.parametrize("words", ["bow", "portal frame", "cantilever", "pile", "Euler", "skew bridge", "haunch"])
def test_a_command_comes_before_a_deck(words):
    lines = [entry.line.split()[0] for entry in search(words).entries]
    assert lines[0] == "HELP" and lines == sorted(lines)


def test_a_deck_is_found_by_its_label_or_by_what_only_it_says(ask):
    assert ask("G4").startswith("For G4: SUBMIT G4") and "SUBMIT B1" in ask("Campbell")


def test_the_families_share_one_row(ask):
    said = ask("global stiffness matrix")
    assert len(re.findall(r"HELP ..GSTF", said)) == 1 and "FRGSTF" in said


def test_it_says_what_it_corrected_and_what_it_passed_over(ask):
    assert ask("bukling").startswith('Taking "bukling" as "buckling".')
    assert "HELP SIGNS" in ask("SINGS")
    assert ask("buckling spreadsheet").startswith("No page speaks of all of that.")
    assert ask("zebra buckling").startswith("No page speaks of zebra.")


def test_a_page_points_to_the_other_meanings_of_its_name(ask):
    assert "HELP FORCE" in ask("LOAD") and "HELP FRAMES" in ask("FRAME") and "HELP DEFLECTIONS" in ask("SLOPE")


@pytest.mark.parametrize("words", ["xyzzy", "???", "梁", "9" * 300, "q" * 3000], ids=lambda words: words[:5])
def test_nonsense_is_refused(words):
    Student().refused(f"HELP {words}", "no page speaks of it")


@pytest.mark.parametrize(
    ("line", "pointer"),
    [
        ("UDL", "FORCE MEMBER=1 WY="),
        ("BMD", "PLOT MOMENT"),
        ("TRUCK 3", "INFLUENCE"),
        ("FBD", "FREEBD"),
        ("INVERSE K", "INVERT"),
    ],
)
def test_a_term_typed_as_a_command_gets_a_pointer(line, pointer):
    Student().refused(line, "no command", pointer)
