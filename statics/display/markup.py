"""Tables as HTML, Markdown and LaTeX. Whatever a user wrote stays text in each."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Callable

from statics.display.tables import Table
from statics.language.text import printable

_LATEX = {
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
}
_SIGNS = {
    **{"\u00b0": r"$^\circ$", "\u00b1": r"$\pm$", "\u00b7": r"$\cdot$", "\u00d7": r"$\times$", "\u2212": "$-$"},
    **{"\u2264": r"$\le$", "\u2265": r"$\ge$", "\u221a": r"$\surd$", "\u221e": r"$\infty$", "\u2206": r"$\Delta$"},
    **{"\u00df": r"\ss{}", "\u00e6": r"\ae{}", "\u00c6": r"\AE{}", "\u00f8": r"\o{}", "\u00d8": r"\O{}"},
    **{"\u0142": r"\l{}", "\u0141": r"\L{}", "\u0153": r"\oe{}", "\u03c2": r"$\varsigma$", "\u03bf": "o"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))
# LaTeX has no names for the Greek capitals that look like Latin ones.
_AS_LATIN = dict(zip("Alpha Beta Epsilon Zeta Eta Iota Kappa Mu Nu Omicron Rho Tau Chi".split(), "ABEZHIKMNOPTX"))


def escape(text: str) -> str:
    return html.escape("\n".join(map(printable, text.split("\n"))))


def _latex_letter(letter: str) -> str | None:
    if letter.isascii() or letter in _SIGNS:
        return _SIGNS.get(letter) or _LATEX.get(letter, letter)
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        name = (greek[2].lower() if greek[1] == "SMALL" else greek[2].title()).replace("amda", "ambda")
        return _AS_LATIN.get(name, f"$\\{name}$") if ord(letter) <= 0x3C9 and ord(letter) >= 0x391 else None
    base, *marks = list(unicodedata.normalize("NFKD", letter))
    if base == letter or (plain := _latex_letter(base)) is None or not set(marks) <= _ACCENTS.keys():
        return None
    if (kind := unicodedata.decomposition(letter)[:5]) in ("<supe", "<sub>"):
        return f"${'^' if kind == '<supe' else '_'}{{{plain.strip('$')}}}$"
    for mark in marks:
        plain = f"\\{_ACCENTS[mark]}{{{plain}}}"
    return plain


def html_table(table: Table, mark: Callable[[str], str] | None = None) -> str:
    """`mark` gives a row or a column a class, from its name. Its cells have that, and its head can be tabbed to."""
    rows, columns = ([mark(name) if mark else "" for name in names] for names in (table.rows, table.columns))

    def cell(tag: str, words: str, classes: str, style: str) -> str:
        marks = (f' class="{escape(classes)}"' + (' tabindex="0"' if tag == "th" else "")) if classes else ""
        styles = f' style="{style}"' if style else ""
        return f"<{tag}{marks}{styles}>{escape(words)}</{tag}>"

    def row(label: str, own: str, cells: list[str], tag: str, is_ruled: bool) -> str:
        parts = [cell("th", label, own, "text-align:left;white-space:nowrap")]
        for index, (words, other) in enumerate(zip(cells, columns)):
            rule = "border-left:1px solid" if 0 < index == table.rule_before else ""
            parts.append(cell(tag, words, f"{own} {other}".strip(), rule))
        return ('<tr style="border-top:1px solid">' if is_ruled else "<tr>") + "".join(parts) + "</tr>"

    body = [
        row(label, own, cells, "td", 0 < i == table.rule_above)
        for i, (label, own, cells) in enumerate(zip(table.rows, rows, table.cells))
    ]
    head = f"<table><caption>{escape(table.title)}</caption><thead>{row('', '', table.columns, 'th', False)}</thead>"
    notes = [f'<p class="note">{escape(note)}</p>' for note in table.notes]
    return "\n".join([head, "<tbody>", *body, "</tbody></table>", *notes])


def markdown_table(table: Table) -> str:
    def text(words: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&$~!#])", r"\\\1", printable(words))

    rows = [["", *map(text, table.columns)], [":--", *["--:"] * len(table.columns)]]
    rows += [[text(label), *cells] for label, cells in zip(table.rows, table.cells)]
    return "\n".join(
        [
            f"**{text(table.title)}**",
            "",
            *(f"| {' | '.join(row)} |" for row in rows),
            "",
            *(f"{text(note.strip())}\n" for note in table.notes),
        ]
    )


def latex_table(table: Table, lost: set[str]) -> str:
    """Return a tabular that needs no package. Letters that it cannot show are added to `lost`."""

    def text(words: str) -> str:
        letters = unicodedata.normalize("NFC", printable(words))
        lost.update(letter for letter in letters if _latex_letter(letter) is None)
        plain = "".join(_latex_letter(letter) or "?" for letter in letters)
        return re.sub(r"(?<=\bx)\\textasciicircum\{\}([0-9])", r"$^\1$", plain)

    def number(cell: str) -> str:
        cell = re.sub(r"([0-9]+)/([0-9]+)", r"{\1}/{\2}", cell)
        return cell and "$" + re.sub(r"e\+?(-?)0*([0-9]+)", r"\\times10^{\1\2}", cell) + "$"

    count, indent = len(table.columns), r"\quad "
    rows = [" & ".join([text(label), *map(number, cells)]) + r" \\" for label, cells in zip(table.rows, table.cells)]
    return "\n".join(
        [
            rf"\begin{{tabular}}{{l{'r' * count}}}",
            rf"\multicolumn{{{count + 1}}}{{l}}{{{text(table.title)}}} \\ \hline",
            " & ".join(["", *map(text, table.columns)]) + r" \\ \hline",
            *rows,
            r"\hline",
            r"\end{tabular}",
            *(
                f"\n\\noindent {indent if note.startswith(' ') else ''}{text(note.strip())}"
                for note in table.notes
                if note
            ),
            *(["\n\\medskip\n"] if table.notes else []),
            "",
        ]
    )
