"""What passes between the server and the desk. `page/types.js` gives the shape of each message."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from statics.display.plots.picture import Picture

Message = dict[str, Any]


@dataclass(eq=False)
class Tab:
    """One open copy of the page."""

    picture: Picture | None = None  # the one that it shows, at which the student may point


class Request(NamedTuple):
    tab: Tab
    id: int
    ask: str
    fields: Message


def notice(text: str, remedy: str = "", kind: str = "problem") -> Message:
    """Return something to say beside a picture or a matrix: a "problem", a "warning" or a "note"."""
    return {"text": text.strip(), "remedy": remedy, "kind": kind}
