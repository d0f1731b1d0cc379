"""Tables as HTML, Markdown and LaTeX. Whatever a user wrote stays text in each."""

from __future__ import annotations

import re
from html import escape

from statics.display.tables import Table

_LATEX = {
    **{letter: "\\" + letter for letter in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"},
}


def html_table(table: Table) -> str:
    def row(label: str, cells: list[str], tag: str, is_ruled: bool) -> str:
        parts = [f'<th style="text-align:left;white-space:nowrap">{escape(label)}</th>']
        for index, cell in enumerate(cells):
            rule = ' style="border-left:1px solid"' if 0 < index == table.rule_before else ""
            parts.append(f"<{tag}{rule}>{escape(cell)}</{tag}>")
        return ('<tr style="border-top:1px solid">' if is_ruled else "<tr>") + "".join(parts) + "</tr>"

    body = [
        row(label, cells, "td", 0 < i == table.rule_above)
        for i, (label, cells) in enumerate(zip(table.rows, table.cells))
    ]
    head = f"<table><caption>{escape(table.title)}</caption><thead>{row('', table.columns, 'th', False)}</thead>"
    notes = [f'<p class="note">{escape(note)}</p>' for note in table.notes]
    return "\n".join([head, "<tbody>", *body, "</tbody></table>", *notes])


def markdown_table(table: Table) -> str:
    def text(words: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&$~!#])", r"\\\1", words)

    rows = [["", *map(text, table.columns)], [":--", *["--:"] * len(table.columns)]]
    rows += [[text(label), *cells] for label, cells in zip(table.rows, table.cells)]
    return "\n".join([f"**{text(table.title)}**", "", *(f"| {' | '.join(row)} |" for row in rows), ""])


def latex_table(table: Table) -> str:
    def text(words: str) -> str:
        return "".join(_LATEX.get(letter, letter) for letter in words)

    def number(cell: str) -> str:
        return "$" + re.sub(r"e\+?(-?)0*([0-9]+)", r"\\times10^{\1\2}", cell) + "$"

    count = len(table.columns)
    rows = [" & ".join([text(label), *map(number, cells)]) + r" \\" for label, cells in zip(table.rows, table.cells)]
    return "\n".join(
        [
            rf"\begin{{tabular}}{{l{'r' * count}}}",
            rf"\multicolumn{{{count + 1}}}{{l}}{{{text(table.title)}}} \\ \hline",
            " & ".join(["", *map(text, table.columns)]) + r" \\ \hline",
            *rows,
            r"\hline",
            r"\end{tabular}",
            "",
        ]
    )
