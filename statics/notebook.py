"""The %%statics cell magic, which shows tables and pictures in a notebook."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from IPython.display import display

from statics.display.markup import html_table
from statics.display.tables import Table
from statics.display.terminal import Terminal
from statics.errors import StaticsError
from statics.session import Session

if TYPE_CHECKING:
    from statics.display.plots.picture import Picture


class Notebook(Terminal):
    def table(self, table: Table) -> None:
        display({"text/html": html_table(table), "text/plain": "\n".join(table.lines(100))}, raw=True)

    def picture(self, picture: Picture, stem: str, is_fresh: bool) -> None:
        svg = picture.rendered("svg").decode()
        display({"image/svg+xml": svg[svg.index("<svg") :], "text/plain": f"<picture: {picture.kind}>"}, raw=True)

    def live(self, picture: Picture) -> None:
        self.picture(picture, "", is_fresh=False)


def register(ipython: Any) -> None:
    shared = Session()

    def statics(line: str, cell: str) -> None:
        """Run the cell as a deck. `%%statics name` uses the Session in that variable, and makes it if need be."""
        session = ipython.user_ns.setdefault(line.strip(), Session()) if line.strip() else shared
        if not isinstance(session, Session):
            raise TypeError(f"{line.strip()} is not a statics.Session")
        interpreter = session._interpreter
        outside, interpreter.console = interpreter.console, Notebook(echoes=False, draws=interpreter.console.draws)
        try:
            session.run(cell)
        except StaticsError as error:
            sys.stdout.flush()
            # IPython shows these lines in place of a traceback, and still stops "Run all".
            error._render_traceback_ = str(error).splitlines  # type: ignore[attr-defined]
            raise
        finally:
            interpreter.console = outside

    ipython.register_magic_function(statics, "cell")
