"""What HELP searches: every term, name, key and choice, each with the page that it leads to."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from statics.commands.framework.declaration import GROUPS, Command
from statics.commands.framework.registry import declared
from statics.help.lacking import LACKING
from statics.help.topic_terms import TOPIC_TERMS
from statics.help.topics import TOPICS
from statics.help.wording import spelt, stem, stems
from statics.language import decks
from statics.language.sources import Source
from statics.model.families import STEP_OF


class Origin(Enum):
    """Where an entry comes from. Its value is how much a match counts."""

    TERM = 1.0
    LACK = 0.99
    NAME = 0.9
    EXAMPLE = 0.76  # a structure that a command makes, which is more often the setting of a question than its subject
    KEY = 0.75
    CHOICE = 0.7
    TEXT = 0.5
    DECK = 0.45


class Entry(NamedTuple):
    origin: Origin
    page: str  # a command, a topic, or a deck's label
    how: str
    terms: tuple[tuple[str, ...], ...]  # the stems of each
    context: frozenset[str]  # the other stems that go with them
    family: str = ""
    lack: str = ""  # what statics does not have, where the page is only the nearest thing to it

    @property
    def line(self) -> str:
        """What to type for the page."""
        return f"{'SUBMIT' if self.origin is Origin.DECK else 'HELP'} {self.page}"

    @property
    def subject(self) -> str:
        """The families' commands for one step of the method are one subject."""
        return STEP_OF[self.page] if self.family else self.line


class Index(NamedTuple):
    entries: list[Entry]
    rarity: dict[str, float]  # of each stem
    pairs: frozenset[tuple[str, str]]  # the stems that stand side by side in a term
    spellings: frozenset[str]  # the words that a misspelt one may stand for


def _entry(origin: Origin, page: str, how: str, terms: Iterable[str], context: str = "", family: str = "") -> Entry:
    stemmed = tuple(map(stems, terms))
    return Entry(
        origin, page, how, stemmed, frozenset(stems(f"{page} {how} {context} {family}")).union(*stemmed), family
    )


def _page(names: tuple[str, ...], summary: str, terms: Mapping[str, str], text: str, family: str) -> Iterator[Entry]:
    origin = Origin.EXAMPLE if STEP_OF.get(names[0]) == "example" else Origin.TERM
    for how, words in terms.items():
        yield _entry(origin, names[0], how or summary, words.split(", "), family=family)
    yield _entry(Origin.NAME, names[0], summary, names, family=family)
    yield _entry(Origin.TEXT, names[0], summary, (), text, family)


def _command(entry: Command) -> Iterator[Entry]:
    yield from _page(
        (entry.name, *filter(str.isalpha, entry.aliases)), entry.summary, entry.terms, entry.details, entry.family
    )
    for name, key in entry.signature.keys.items():
        yield _entry(Origin.KEY, entry.name, f"{entry.name} {name}=: {key.help}.", [name], family=entry.family)
        for choice in key.choices:
            how = f"{entry.name} {name}={choice}: {key.help}."
            yield _entry(Origin.CHOICE, entry.name, how, [choice, f"{name} {choice}"], family=entry.family)
    for choice in (choice for choices in entry.offers.values() for choice in choices):
        yield _entry(Origin.CHOICE, entry.name, f"{entry.name} takes the word {choice}.", [f"{entry.name} {choice}"])


def _decks() -> Iterator[Entry]:
    for file in decks.shipped():
        for label, at in decks.labels(file.lines).items():
            lines = decks.body(Source(file.name, file.lines, file.path, at + 1))
            comments = " ".join(line[2:] for line in lines if line[:2] == "C ")
            if not (title := decks.title(file, at)).startswith("("):
                yield _entry(Origin.DECK, label, title, [label, title], comments)


@cache
def index() -> Index:
    # Of entries that match equally the earlier wins, so the modelling commands come first.
    commands = sorted(declared(), key=lambda entry: (GROUPS.index(entry.group), entry.family))
    entries = [each for entry in commands for each in _command(entry)]
    for name, text in TOPICS.items():
        entries += _page((name,), re.split(r"(?<=[.:])\s", text)[0].rstrip(".:") + ".", TOPIC_TERMS[name], text, "")
    for lack in LACKING:
        terms = tuple(map(stems, lack.terms.split(", ")))
        entries.append(Entry(Origin.LACK, lack.nearest, lack.how, terms, frozenset().union(*terms), lack=lack.what))
    entries += _decks()

    subjects = Counter(word for word, _ in {(word, entry.subject) for entry in entries for word in entry.context})
    rarity = {word: math.log(1 + len(commands) / count) for word, count in subjects.items()}
    texts = [
        *(" ".join([entry.name, entry.summary, *entry.terms.values()]) for entry in commands),
        *(" ".join([name, *terms.values()]) for name, terms in TOPIC_TERMS.items()),
        *(lack.terms for lack in LACKING),
    ]
    pairs = frozenset(pair for entry in entries for term in entry.terms for pair in pairwise(term))
    return Index(entries, rarity, pairs, frozenset(word for word in spelt(" ".join(texts)) if stem(word) in rarity))
