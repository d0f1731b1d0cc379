"""HELP's search of the commands, the topics and the example decks."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from statics.commands.framework.registry import declared
from statics.help.topics import TOPICS
from statics.language import decks
from statics.language.sources import Source

MOST_FOUND = 8
_IDLE = frozenset("A AN AND DO FOR HOW I IN IS OF ON THE TO WHAT WITH".split())
# The words of other books, and ours for them.
_ALSO = {
    **{"DISPLACEMENT": "DEFLECTION", "UDL": "UNIFORM", "RELEASE": "HINGE", "THERMAL": "HEAT", "TEMPERATURE": "HEAT"},
    **{"BMD": "MOMENT", "SFD": "SHEAR", "EXCEL": "XLSX", "SPREADSHEET": "XLSX", "JOINT": "NODE", "EDIT": "MODIFY"},
    **{"TRIANGULAR": "LINEARLY", "TRAPEZOIDAL": "LINEARLY", "INCLINED": "SLOPING", "ELEMENT": "MEMBER"},
    **{"WINKLER": "FOUNDATION", "SOIL": "FOUNDATION", "TIMOSHENKO": "SHEAR", "OFFSET": "RIGID"},
    **{"SEISMIC": "EARTHQUAKE", "DYNAMIC": "VIBRATION", "DYNAMICS": "VIBRATION"},
    **{"PDELTA": "DELTA", "UPLIFT": "LIFT", "PRETENSION": "PRESTRESS", "IMPERFECTION": "BOW"},
}


class HelpPage(NamedTuple):
    line: str  # what to type for it
    summary: str
    text: str


def _stems(text: str) -> list[str]:
    found = (word for word in re.findall(r"[A-Z][A-Z0-9]*", text.upper()) if word not in _IDLE)
    return [re.sub(r"(?<=...)(E?MENTS?|IONS?|ING|E[DS]?|(?<!S)S)$", "", word) for word in found]


def _pages() -> Iterator[HelpPage]:
    for name, text in TOPICS.items():
        yield HelpPage(f"HELP {name}", re.split(r"(?<=[.:])\s", text)[0], text)
    for entry in declared():
        keys = " ".join(key.help for key in entry.signature.keys.values())
        yield HelpPage(f"HELP {entry.name}", entry.summary, f"{entry.details} {keys}")
    for file in decks.shipped():
        for label, at in decks.labels(file.lines).items():
            lines = decks.body(Source(file.name, file.lines, file.path, at + 1))
            yield HelpPage(
                f"SUBMIT {label}", decks.title(file, at), " ".join(line for line in lines if line[:2] == "C ")
            )


def _score(page: HelpPage, wanted: list[set[str]]) -> float:
    """Every word must be there. It counts for most in the name, and then in the summary."""
    parts = _stems(page.line)[1:], _stems(page.summary), _stems(page.text)
    counts = [[sum(stem in forms for stem in part) for part in parts] for forms in wanted]
    if not all(map(any, counts)):
        return 0.0
    score = sum(8 * name + (3 if summary else 0) + math.log1p(text) for name, summary, text in counts)
    return score / (2 if page.line.startswith("SUBMIT") else 1)


def search(words: str) -> list[HelpPage]:
    also = {_stems(word)[0]: _stems(ours)[0] for word, ours in _ALSO.items()}
    wanted = [{stem, also.get(stem, stem)} for stem in _stems(words)]
    scored = sorted(((_score(page, wanted), page) for page in _pages()), key=lambda pair: -pair[0])
    return [page for score, page in scored if score][:MOST_FOUND]
