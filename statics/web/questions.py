"""What the page may ask that changes nothing in the database. Each answer is one of the shapes in page/types.js."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any

from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from prompt_toolkit.history import History

from statics.commands.decks.submit import recorded
from statics.commands.framework.registry import COMMANDS
from statics.display.plots import svg
from statics.display.plots.style import Framing, Viewpoint
from statics.errors import StaticsError
from statics.interpreter import Interpreter
from statics.language import decks
from statics.language.lines import first_word
from statics.language.sources import Source
from statics.shell.completion import LineCompleter
from statics.web import deck_editor, gallery, gestures, matrices, pointing, sheets, views
from statics.web.as_it_stands import AsItStands, Scratch
from statics.web.log import PageLog
from statics.web.messages import Message, Request, Tab, notice

MOST_OFFERS, MOST_REMEMBERED = 200, 300


class Questions:
    def __init__(self, interpreter: Interpreter, log: PageLog, history: History) -> None:
        self.interpreter, self.log, self.typed = interpreter, log, history
        self.first_deck: Source | None = None  # the one that the program was started with
        self._current = AsItStands(interpreter.database.state(), 1)
        self._previewed: tuple[object, AsItStands] | None = None
        self._answerers: dict[str, Callable[..., Any]] = {
            **{"picture": self._picture, "drawn": self._drawn, "track": self._track, "read": self._read},
            **{"matrix": self._matrix, "complete": self._complete, "history": self._history, "record": self._record},
            "examples": lambda tab: gallery.listing(),
            "thumbnail": lambda tab, label: gallery.thumbnail(label),
            "decks": lambda tab: deck_editor.listing() | {"first": self._first_file()},
            "open": lambda tab, name: deck_editor.opened(name),
            "example": lambda tab, label: deck_editor.example(label),
            "save": lambda tab, **fields: deck_editor.save(**fields),
        }

    def answer(self, request: Request) -> object:
        if request.ask not in self._answerers:
            raise StaticsError("The page and the program do not understand each other.", "Reload the page.")
        return self._answerers[request.ask](request.tab, **request.fields)

    def as_it_stands(self, preview: Message | None = None) -> AsItStands:
        """With a `preview`, return the model as it would be after that gesture, which is still under way."""
        database = self.interpreter.database
        if database.differs_from(self._current.state):
            self._current, self._previewed = AsItStands(database.state(), self._current.version + 1), None
        if preview is None:
            return self._current
        if not (self._previewed and self._previewed[0] == preview):
            scratch = Scratch(database.state())
            for line in gestures.read(self.interpreter, preview).lines:
                scratch.run(line)
            self._previewed = preview, AsItStands(scratch.database.state())
        return self._previewed[1]

    def _picture(
        self,
        tab: Tab,
        view: str,
        framing: Message,
        case: str,
        mode: int,
        angles: Sequence[float],
        preview: Message | None,
    ) -> Message:
        held, visible = framing["viewpoint"], framing["visible"]
        viewpoint = Viewpoint(tuple(held["centre"]), held["distance"], held["scale"]) if held else None
        # The page's y runs downwards.
        corners = (visible[0], -visible[3], visible[2], -visible[1]) if visible else None
        wanted = views.Wanted(
            view, Framing(tuple(framing["room"]), viewpoint, corners, (angles[0], angles[1])), case, mode
        )
        tab.picture = None
        tab.picture, sheet = views.shown(self.as_it_stands(preview), wanted)
        return sheet

    def _drawn(self, tab: Tab, number: int) -> Message:
        if number not in self.log.pictures:
            raise StaticsError("That picture is no longer kept.", "Run its command again.")
        tab.picture, state = self.log.pictures[number]
        changed = self.interpreter.database.first_changed(state)
        return sheets.of(tab.picture, [notice(f"This picture was drawn before {changed} changed.")] * bool(changed))

    def _track(self, tab: Tab, position: float) -> Message | None:
        if not (tab.picture and tab.picture.track):
            return None
        drawing, text = tab.picture.track.at(position)
        return {"drawing": svg.group(drawing), "text": text}

    def _read(self, tab: Tab, noun: str, index: int, share: float, reach: float) -> Message | None:
        # The picture may have been replaced while the question was on its way.
        if not (tab.picture and (view := tab.picture.view) and index < getattr(view.structure, f"{noun}s")):
            return None
        if noun == "node":
            return pointing.at_node(tab.picture, index, view.style.units)
        return pointing.at_section(tab.picture, index, share, reach, view.style.units)

    def _matrix(self, tab: Tab, preview: Message | None, **fields: Any) -> Message:
        return matrices.window(self.as_it_stands(preview), **fields)

    def _complete(self, tab: Tab, text: str) -> Message:
        completions = LineCompleter(self.interpreter.database).get_completions(Document(text), CompleteEvent())
        offers = [
            {"text": each.text, "back": -each.start_position, "meaning": each.display_meta_text}
            for each in islice(completions, MOST_OFFERS)
        ]
        entry = COMMANDS.get(first_word(text.rpartition("\n")[2]))
        return {"offers": offers, "usage": entry.signature.usage if entry else ""}

    def _history(self, tab: Tab) -> list[str]:
        return list(islice(self.typed.load_history_strings(), MOST_REMEMBERED))[::-1]

    def _record(self, tab: Tab) -> Message:
        return {"name": "recorded.dat", "text": "\n".join([*recorded(self.interpreter.database), ""]), "stamp": ""}

    def _first_file(self) -> str:
        deck = self.first_deck
        return deck.name if deck and deck.path and deck.path not in (file.path for file in decks.shipped()) else ""
