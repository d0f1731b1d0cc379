"""What the commands that draw share: their keys, and the style that those give."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.database.matrix import Matrix
from statics.database.store import Database
from statics.display.plots.picture import Picture
from statics.display.plots.style import Style
from statics.errors import StaticsError
from statics.language.signature import Key

VIEW = Key(
    "number",
    "the horizontal and vertical angles of a perspective view, and the zoom (default 40,30,1)",
    takes=(1, 3),
)
SIZE = Key(
    "number", "the size of the text, from 0.5 to 3 times the usual (default: as STYLE has it)", least=0.5, most=3
)
SAGGING = Key(
    "choice", "the side of the axis for sagging moments (default: as STYLE has it)", choices=("ABOVE", "BELOW")
)
DIMENSIONS = Key("flag", "1 draws dimensions and 0 leaves them out (default: only with the structure)")
PICTURE_KEYS = {
    "F": Key("file", "a file to write, ending in .png, .svg or .pdf"),
    "TITLE": Key("text", "the picture's title"),
    "SIZE": SIZE,
}


# For a command that draws its result unasked.
OWN_PICTURE_KEYS = {"PLOT": Key("flag", "0 leaves out the picture", default=True), **PICTURE_KEYS}


def draw_of_section(call: Call, matrix: Matrix) -> None:
    """Draw a result of SECPROP, STRESSAT, MOHR or UTIL."""
    style = style_of(call)

    def picture() -> Picture:
        from statics.display.plots.section_results import picture_of

        return picture_of(matrix, style)

    if call.keys.get("PLOT", True):
        call.draw(picture)


def default_style(database: Database) -> Style:
    """Return the style of a picture for which no keys are given: the units, and what STYLE has set."""
    settings = database.settings
    return Style(units=settings.units, text_size=settings.text_size, sagging_above=settings.sagging_above)


def style_of(call: Call) -> Style:
    framing = call.workspace.console.framing
    given: tuple[float, ...] = call.keys.get("A") or (framing.angles if framing else ())
    across, up, zoom = (*given, *(40.0, 30.0, 1.0)[len(given) :])
    if not 0.05 <= zoom <= 1000 or abs(up) > 90:
        raise StaticsError(
            "A= needs a vertical angle from -90 to 90, and a zoom from 0.05 to 1000.", "The default is A=40,30,1."
        )
    keys, usual = call.keys, default_style(call.database)
    return usual._replace(
        framing=framing,
        across=across,
        up=up,
        zoom=zoom,
        title=keys.get("TITLE") or "",
        labels=keys.get("LABELS"),
        dimensions=keys.get("DIMENSIONS"),
        axes=keys.get("AXES"),
        plane=keys.get("PLANE") or "",
        text_size=float(keys.get("SIZE") or usual.text_size),
        sagging_above=keys["SAGGING"] == "ABOVE" if keys.get("SAGGING") else usual.sagging_above,
    )


def magnitudes_in(database: Database) -> list[str]:
    """Return SPECTR's results that still stand under its own names, which are their roles."""
    return [
        name
        for name, matrix in database.matrices.items()
        if matrix.role == "magnitudes" and not matrix.edited and matrix.link.quantity == name
    ]


def require_drawable(name: str, magnitudes: Matrix, role: str) -> None:
    """Of a spectrum's results, only the members' forces have a picture."""
    if magnitudes.edited:
        raise StaticsError(f"{name} held magnitudes from SPECTR, but has been edited.", "Run SPECTR again to draw it.")
    if role == "R0":
        raise StaticsError(
            "SPECTR's displacements are magnitudes, which have no signs and so make no deflected shape.",
            "PRINT R0 gives them. PLTMOD draws a mode, and SPECTR with MODE= gives one mode's deflections.",
        )
    if role not in ("M", "V", "N", "T"):
        raise StaticsError(
            f"{name} holds magnitudes from SPECTR, and of those only the members' forces have a picture.",
            "PRINT S gives the reactions. SPECTR with MODE= gives one mode's response as a load case.",
        )
