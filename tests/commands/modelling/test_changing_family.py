"""A structure in words, and then a textbook deck of any family in the same run."""

import pytest
from helpers import Student, close
from random_models import random_model

IN_WORDS = {
    "beam": "NEW BEAM SPANS=6,4|FORCE WY=-10|ANALYSE",
    "frame": "NEW FRAME|NODE 1 0 0 REPEAT=2 DY=3|MEMBER 1 1 2|SUPPORT 1 FIXED|FORCE NODE=2 FX=5|ANALYSE",
    "space": "NEW SPACE|NODE 1 0 0 0 REPEAT=2 DY=3|MEMBER 1 1 2|SUPPORT 1 FIXED|FORCE NODE=2 FX=5|ANALYSE",
}


@pytest.mark.parametrize("family", ["beam", "grid", "truss", "space", "frame", "space frame"])
@pytest.mark.parametrize("first", IN_WORDS)
def test_the_deck_gives_what_it_gives_alone(first, family):
    deck = random_model(family, 1).deck()
    alone, after = Student(deck), Student(f"{IN_WORDS[first]}|{deck}")
    close(after["S"], alone["S"])
    # The earlier problem's loads are still there, and no hint may simply tell the student to use them.
    assert all("If this is a new problem, DELETE" in each for each in after.warnings if each not in alone.warnings)
