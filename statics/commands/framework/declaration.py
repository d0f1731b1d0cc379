"""What is declared of a command: all that parsing, HELP, completion and the reference need."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from statics.language.signature import Signature

DATABASE, DECKS, ANALYSIS, RESULTS = "The database", "Decks and help", "Analysis", "Results and load cases"
MATRICES, WORKING, STUDIES = "Matrix commands", "Showing the working", "Studies"
MODELLING, BY_HAND, EXERCISES = "Modelling", "Hand methods", "Exercises"
SECOND_COURSE, CROSS_SECTIONS, DYNAMICS = "A second course", "Sections and stresses", "Dynamics"
GROUPS = (
    MODELLING,
    DATABASE,
    DECKS,
    ANALYSIS,
    RESULTS,
    MATRICES,
    WORKING,
    BY_HAND,
    CROSS_SECTIONS,
    SECOND_COURSE,
    DYNAMICS,
    STUDIES,
    EXERCISES,
)


class Command(NamedTuple):
    signature: Signature
    group: str
    summary: str
    details: str
    example: str
    aliases: tuple[str, ...]
    family: str  # for the commands that each family has its own name for
    nests: bool  # it runs other commands, whose work stands even if a later one fails
    reads_rows: bool
    is_undoable: bool
    offers: Mapping[str, tuple[str, ...]]  # the words that each place on its line may hold, for completion
    # How to do a thing, and the textbooks' terms for it, parted by commas with the usual one first. "" is the summary.
    terms: Mapping[str, str]

    @property
    def name(self) -> str:
        return self.signature.name
