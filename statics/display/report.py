"""One analysis as a self-contained web page."""

from __future__ import annotations

import base64
from typing import NamedTuple

import numpy as np

from statics.database.matrix import Matrix
from statics.display import checks
from statics.display.between import MOST_MEMBERS
from statics.display.markup import escape, html_table
from statics.display.plots import load_matplotlib
from statics.display.plots.style import STACKED, Style
from statics.display.tables import Table, figure, of_matrix, of_values, without_noise
from statics.errors import counted, size
from statics.mechanics.numerics.arrays import WARN_ERROR
from statics.mechanics.results import balance
from statics.mechanics.results.peaks import extremes, largest_of
from statics.mechanics.results.solution import Solution
from statics.mechanics.solving.system import System
from statics.version import __version__

ROWS, ORDER, COLUMNS, LINES = 200, 36, 8, 600
STYLE = """
body { font: 11pt/1.45 Georgia, serif; color: #1a1a1a; max-width: 46rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, table, .by { font-family: "Helvetica Neue", Arial, sans-serif; }
h1 { margin-bottom: .2rem; } .by, .note { color: #555; font-size: 9.5pt; }
h2 { font-size: 13pt; border-bottom: 1px solid #999; margin-top: 1.8rem; break-after: avoid; }
table { border-collapse: collapse; font-size: 8.5pt; font-variant-numeric: tabular-nums; border-bottom: 1px solid; }
caption { text-align: left; font-weight: bold; padding-bottom: .2rem; min-width: 11rem; }
thead { border-top: 1px solid; border-bottom: 1px solid; } tbody th { font-weight: normal; color: #555; }
td, th { padding: .08rem .4rem; text-align: right; } td { white-space: nowrap; }
tr, img, .table { break-inside: avoid; } .table.long { break-inside: auto; }
.table { display: inline-block; vertical-align: top; margin: .4rem 1.4rem .6rem 0; max-width: 100%; overflow-x: auto; }
img { display: block; max-width: 100%; max-height: 22cm; margin: 1rem auto; }
pre { font-size: 8.5pt; background: #f4f4f4; padding: .7rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.caution { border: 2px solid #b3202c; padding: .4rem .7rem; font-weight: bold; }
.equation { text-align: center; font-style: italic; break-after: avoid; }
@page { margin: 18mm; } @media print { body { margin: 0; max-width: none; }
  .table { overflow: visible; } table { font-size: 8pt; } img { max-height: 11.2cm; } }
"""
OPENING = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<h1>{title}</h1>"""


def _text(words: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(words)}</p>' if kind else f"<p>{escape(words)}</p>"


def _table(table: Table, total: int = 0) -> str:
    """Return a table in slices that fit a printed page."""
    notes = table.notes + (f"The first {ROWS} of {total:,} rows.",) * (total > ROWS)
    slices = []
    for first in range(0, len(table.columns), COLUMNS):
        part = slice(first, first + COLUMNS)
        title = table.title + (", continued" if first else "")
        shown = table._replace(
            title=title, columns=table.columns[part], cells=[row[part] for row in table.cells], notes=notes
        )
        slices.append(f'<div class="table{" long" * (len(table.rows) > 45)}">{html_table(shown)}</div>')
    return "\n".join(slices)


def _rows(title: str, noun: str, columns: list[str], values: np.ndarray, numbers: np.ndarray | None = None) -> str:
    if not len(values):
        return ""
    numbers = np.arange(len(values)) if numbers is None else numbers
    return _table(
        of_values(title, [f"{noun} {number + 1}" for number in numbers[:ROWS]], columns, values[:ROWS]), len(values)
    )


class Report(NamedTuple):
    solution: Solution
    results: dict[str, Matrix]
    working: dict[str, tuple[str, Matrix]]  # by role
    has_pictures: bool
    cautions: list[str]
    style: Style

    def html(self, title: str, author: str, log: list[str]) -> str:
        lines = "\n".join(log).split("\n")
        if len(lines) > LINES:
            lines = [
                *lines[: LINES // 2],
                f"C ... {len(lines) - LINES:,} lines left out; RECORD writes them all ...",
                *lines[-LINES // 2 :],
            ]
        parts = {
            "The structure": [self._picture(""), *self._input()],
            "Determinacy": [self._count()],
            "Equations": self._equations(),
            "Results": self._results(),
            "Diagrams": self._diagrams(),
            "Equilibrium check": self._check(),
            "Commands": [f"<pre>{escape(chr(10).join(line[:2000] for line in lines))}</pre>"],
        }
        body = [
            f"<h2>{number}. {name}</h2>\n" + "\n".join(content)
            for number, (name, content) in enumerate(parts.items(), 1)
        ]
        by = _text(" | ".join(filter(None, (author, f"statics {__version__}"))), "by")
        top = OPENING.format(title=escape(title), style=STYLE)
        return "\n".join(
            [top, by, *(_text(caution, "caution") for caution in self.cautions), *body, "</body>\n</html>\n"]
        )

    def _picture(self, role: str) -> str:
        if not self.has_pictures:
            return ""
        load_matplotlib()
        from statics.display.plots.pictures import picture_of

        picture = picture_of(self.solution, role, self.style)
        ending, kind = ("svg", "svg+xml") if self.solution.structure.members <= 1000 else ("png", "png")
        data = base64.b64encode(picture.rendered(ending)).decode()
        return f'<img alt="Picture of the {picture.kind}" src="data:image/{kind};base64,{data}">'

    def _input(self) -> list[str]:
        structure, stage = self.solution.structure, self.solution.stages[-1]
        family, loading, sections = structure.family, self.solution.total.loading, stage.sections
        columns, members = ["I", "J", "length"], [structure.ends + 1, structure.lengths]
        if sections:
            columns += [
                {"J": "torsional rigidity"}.get(action.section, f"E {action.section}") for action in family.actions
            ]
            members.append(sections.rigidity)
        supports = [
            [
                family.directions[direction],
                "rigid" if np.isinf(spring) else figure(spring),
                figure(angle),
                figure(moved),
            ]
            for (_, direction), spring, angle, moved in zip(
                structure.supports[:ROWS], stage.springs, structure.angles, loading.movements
            )
        ]
        held = [f"node {node + 1}" for node in structure.supports[:ROWS, 0]]
        spans, hinges = loading.spans, np.argwhere(structure.hinges)
        loaded, strained = np.flatnonzero(loading.joints.any(axis=1)), np.flatnonzero(loading.strains.any(axis=1))
        along = [*(f"{name} share" for name in family.directions), "w1 or P", "w2", "a", "b"]
        is_point = np.where(spans.end > spans.start, 1.0, np.nan)
        span_rows = np.column_stack(
            [spans.vector, spans.first, spans.last * is_point, spans.start, spans.end * is_point]
        )
        notes = ["Where a section varies, the table gives its largest rigidity."] * bool(sections and sections.taper)
        notes += ["Members keep their length (AXIAL=0)."] * bool(sections and sections.keeps_lengths)
        return [
            _rows("Nodes", "node", list(family.axes), structure.coordinates),
            _rows("Members", "member", columns, np.column_stack(members)),
            _table(
                Table("Supports", held, ["direction", "stiffness", "slope", "movement"], supports),
                len(structure.supports),
            ),
            _rows("Hinges", "member", ["end (1 = I, 2 = J)"], hinges[:, 1:] + 1.0, hinges[:, 0]),
            _rows("Joint loads", "node", list(family.directions), loading.joints[loaded], loaded),
            _rows("Member loads, in the member's axes", "member", along, span_rows, spans.member),
            _rows(
                "Free strain or curvature",
                "member",
                [action.name for action in family.actions],
                loading.strains[strained],
                strained,
            ),
            *map(_text, notes),
        ]

    def _count(self) -> str:
        structure = self.solution.structure
        system, family = System(structure), structure.family
        loose, hinges = len(system.loose.node), int(structure.hinges.sum())
        equations = (
            f"{structure.width} at each of {counted(structure.nodes, 'node')}"
            + f", less {counted(loose, 'free rotation')}" * bool(loose)
        )
        unknowns = (
            f"{', '.join(family.forces)} in each of {counted(structure.members, 'member')}"
            + f", less {counted(hinges, 'hinge')}" * bool(hinges)
        )
        verdict = (
            f"indeterminate to degree NC \u2212 NR = {system.degree:,}" if system.degree else "statically determinate"
        )
        return _text(
            f"There are NR = {system.equations:,} equations of joint equilibrium ({equations}) and NC = "
            f"{structure.unknowns:,} "
            f"unknown forces ({unknowns}, and {counted(len(structure.supports), 'reaction')}). The {family.noun} has "
            f"no mechanism, and is {verdict}."
        )

    def _matrix(self, role: str) -> str:
        if role not in self.working:
            return ""
        name, matrix = self.working[role]
        if max(matrix.shape) > ORDER:
            return _text(f"{name} is {size(matrix.shape)}: too large to print here.", "note")
        return _table(of_matrix(name, matrix, digits=4))

    def _equations(self) -> list[str]:
        parts = [_text("Every joint is in equilibrium under the basic forces and reactions {S} and the loads {R}:")]
        parts += [_text("[A]{S} = {R}", "equation"), self._matrix("AE"), self._matrix("LO")]
        if System(self.solution.structure).degree:
            parts += [_text("Equilibrium alone is not enough. The member stiffness [k] adds compatibility:")]
            parts += [_text("[K] = [A][k][A]\u1d40,  [b] = [k][A]\u1d40[K]\u207b\u00b9,  {S} = [b]{R}", "equation")]
            parts += [self._matrix(role) for role in ("MS", "K", "KA")]
            parts += [
                _text(
                    "1e+20 stands for a rigid term, which is solved exactly. Fixed-end forces are added to [b]{R}.",
                    "note",
                )
            ]
        else:
            parts += [_text("[A] is square, so equilibrium alone gives the forces:")]
            parts += [_text("[b] = [A]\u207b\u00b9,  {S} = [b]{R}", "equation"), self._matrix("EQ")]
        return parts

    def _results(self) -> list[str]:
        solution = self.solution
        parts = [
            _table(of_matrix(name, m, np.arange(min(m.shape[0], ROWS))), m.shape[0]) for name, m in self.results.items()
        ]
        if solution.structure.family.bends and solution.structure.members <= MOST_MEMBERS:
            quantities = {"M": "moment", **({"y": "deflection"} if solution.has_displacements else {})}
            peaks = [without_noise(largest_of(extremes(solution, q)), [solution.noise(q), 0.0]) for q in quantities]
            columns = [word for name in quantities.values() for word in (name, "at x")]
            parts.append(_rows("The largest values along each member", "member", columns, np.hstack(peaks)))
        return parts

    def _diagrams(self) -> list[str]:
        if not self.has_pictures:
            return [_text("Drawing was switched off.", "note")]
        is_beam = self.solution.structure.kind == "beam"
        return [self._picture(role) for role in ([STACKED] if is_beam else self.results) if role != "S"]

    def _check(self) -> list[str]:
        worst = balance.imbalance(self.solution)
        verdict = (
            "Every sum is zero, to round-off."
            if worst < WARN_ERROR
            else f"A node is out of balance by {worst:.1g} of the largest force."
        )
        return [*map(_table, checks.balances(self.solution, 40)), _text(verdict)]
