"""Telling a correction from a new case.

When an input is corrected, what was made from it goes out of date. But names are also used again: for the next load
case, or as scratch space. What was made from the earlier contents is then kept, by taking that name off its sources.
Its lines go too, since running them again would now make something else.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from statics.database.matrix import Matrix
from statics.database.staleness import Matrices, ancestors, change, changed_sources
from statics.language.lines import first_word, words
from statics.mechanics.results.solution import Solution

Sources = tuple[tuple[str, str], ...]

# A matrix that has been edited more often than this, or typed at greater length, is not worth making again by replay.
MOST_LINES, MOST_LETTERS = 50, 20_000


class Run(NamedTuple):
    """What one command did."""

    origin: str
    read: dict[str, str]  # the name and stamp of each input
    made: Collection[str]


def carried_on(old: Matrix, line: str, read: dict[str, str], name: str) -> tuple[tuple[str, ...], Sources]:
    """Return the lines and sources of a matrix that a line has changed in place."""
    if any(read.get(source, stamp) != stamp for source, stamp in old.sources if source != name):
        # It now holds something of two states of one input, as a table does that is filled in a case at a time.
        return (), ()
    if not 0 < len(old.lines) < MOST_LINES:
        return (), old.sources
    return (*old.lines, line), tuple(item for item in (read | dict(old.sources)).items() if item[0] != name)


def kept(before: Matrices, after: dict[str, Matrix], run: Run) -> dict[str, Matrix]:
    """Return the matrices after a command, with those let go of that it shows to be finished with."""
    released: dict[str, Matrix] = {}
    replaced = [before[name] for name in run.made if name in before]
    redone = {item for matrix in replaced if matrix.origin == run.origin for item in matrix.sources}
    for name, matrix in after.items():
        if name not in run.made and (changed := changed_sources(after, matrix)):
            # A line that is run again corrects its result. Those made from the same contents need correcting too.
            stamps = dict(matrix.sources)
            corrected = [each for each in changed if (each, stamps[each]) in redone and after[each].role != "LO"]
            changed = [each for each in changed if each not in corrected]
            if _is_earlier_case(matrix, changed, after, run):
                released |= _case_released(matrix, changed, after, run, bool(corrected))
            elif gone := [each for each in changed if _has_moved_on(matrix, each, before, after, run)]:
                released.setdefault(name, without(matrix, gone))
    after = after | released if released else after
    for name in run.made:
        if name in before and name in after:
            # An input that is worked out from its own results, as in an iteration, cannot also follow them.
            circular = [source for source, _ in after[name].sources if name in ancestors(after, [source])]
            after = after | {name: without(after[name], circular)} if circular else after
    return after


def without(matrix: Matrix, names: Collection[str]) -> Matrix:
    return replace(matrix, sources=tuple(item for item in matrix.sources if item[0] not in names), lines=())


def _is_case(matrix: Matrix) -> bool:
    return isinstance(matrix.link, Solution)


def _is_earlier_case(matrix: Matrix, changed: list[str], after: Matrices, run: Run) -> bool:
    """Tell whether another load case has just been made from what has changed, under names of its own."""
    makes_case = any(_is_case(after[name]) for name in run.made if name in after)
    is_same_command = first_word(matrix.origin) == first_word(run.origin)
    is_taken_up = any(name in run.read and (is_same_command or after[name].role == "LO") for name in changed)
    return _is_case(matrix) and makes_case and is_taken_up


def _case_released(case: Matrix, gone: list[str], after: Matrices, run: Run, is_correction: bool) -> dict[str, Matrix]:
    """Keep a load case, and whatever was read off the same inputs, such as its peaks."""
    unused = [name for name, _ in case.sources if name in after and name not in run.read and not is_correction]
    gone = [*gone, *(name for name in unused if change(after, after[name]))]
    return {
        name: without(matrix, gone)
        for name, matrix in after.items()
        if name not in run.made and set(case.sources) <= set(matrix.sources)
    }


def _has_moved_on(matrix: Matrix, source: str, before: Matrices, after: Matrices, run: Run) -> bool:
    if source in run.made:
        return source in before and _is_name_reused(matrix, before[source], after[source], source, run)
    if source not in run.read or not any(name in after for name in run.made):
        return False
    is_same_command = first_word(matrix.origin) == first_word(run.origin)
    if is_same_command and _has_same_keys(matrix.origin, run) and dict(matrix.sources).keys() <= run.read.keys():
        return True
    # Scratch space, or a variable, that has been filled afresh and put to a new use.
    is_scratch = not (after[source].link or after[source].edited)
    return is_scratch and (is_same_command or not matrix.link)


def _has_same_keys(origin: str, run: Run) -> bool:
    """Compare two lines' keys, but for those that name a result."""
    old, new = ({word.key: word.text.upper() for word in words(line) if word.key} for line in (origin, run.origin))
    return old.keys() == new.keys() and all(old[key] == text or text in run.made for key, text in new.items())


def _is_name_reused(matrix: Matrix, old: Matrix, new: Matrix, name: str, run: Run) -> bool:
    """Tell whether a source of a matrix has just been replaced by something that is no correction of it."""
    if new.role == "solved" or (old.role == "variable") != (new.role == "variable"):
        return True
    if name in run.read or new.edited:
        return False
    if _is_case(old):
        return first_word(old.origin) != first_word(new.origin)
    is_computed = any(source != name for source in run.read) and new.role != "variable"
    return is_computed and old.origin != new.origin and not (old.link or old.role or matrix.link)
