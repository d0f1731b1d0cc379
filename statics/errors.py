"""The one error that users see, and the small helpers that word it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import index
from typing import SupportsIndex


class StaticsError(Exception):
    """Something that the user can put right: the cause, the way out and, once known, the place."""

    def __init__(self, cause: str, advice: str = "", remedy: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.advice = advice
        self.remedy = remedy  # a line that the advice offers, ready to run
        self.place = ""
        self.line = ""

    def at(self, place: str, line: str = "") -> StaticsError:
        """Record where this happened. The innermost place, which is recorded first, stays."""
        if not self.place and not self.line:
            self.place, self.line = place, shortened(line.strip(), 100)
        return self

    def __str__(self) -> str:
        heading = f"{self.place}: {self.line}".strip() if self.place else ""
        return "\n".join(part for part in (heading, self.cause, self.advice) if part)


def shortened(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def plural(count: float) -> str:
    """Return the ending of a noun for so many."""
    return "s" if count > 1 else ""


def counted(number: SupportsIndex, noun: str, many: str = "") -> str:
    """Return "1 node" or "3 nodes"."""
    return f"{number:,} {noun if index(number) == 1 else many or noun + 's'}"


def listed(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    """Return "1, 2 and 3", cutting a long list short."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[: most - 1])} {last} {len(words) - most + 1:,} more"
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), "".join(words[-1:]))))


def numbered(noun: str, indices: Iterable[int]) -> str:
    """Return "node 1" or "nodes 1 and 2" for indices that count from 0."""
    numbers = [int(each) + 1 for each in indices]
    return f"{noun}{plural(len(numbers))} {listed(numbers)}"


def runs(numbers: Iterable[SupportsIndex]) -> str:
    """Return "1 to 4 and 7" for numbers in rising order."""
    groups: list[list[int]] = []
    for number in map(index, numbers):
        if groups and number == groups[-1][-1] + 1:
            groups[-1].append(number)
        else:
            groups.append([number])
    return listed(word for each in groups for word in ([f"{each[0]} to {each[-1]}"] if len(each) > 2 else each))


def size(shape: Sequence[int]) -> str:
    return f"{shape[0]} x {shape[1]}"


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Return a question that names the nearest known words, with a space after it, or nothing."""
    from difflib import SequenceMatcher

    word = word.upper()[:40]
    scores = {name: SequenceMatcher(None, word, name.upper()).ratio() for name in known}
    # Two letters the wrong way round are the likeliest slip.
    scores = {name: score + (0.1 if sorted(word) == sorted(name.upper()) else 0.0) for name, score in scores.items()}
    best = max(scores.values(), default=0)
    near = [name for name, score in scores.items() if score >= max(0.6, best - 0.02)]
    return f"Did you mean {listed(near[:3], last='or')}? " if near else ""
