"""PRINT."""

from __future__ import annotations

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DATABASE
from statics.commands.framework.registry import command
from statics.commands.shared.reading.inputs import DIGITS_KEY, FRAC, span
from statics.database.matrix import Matrix
from statics.display import member_peaks, table_units
from statics.display.tables import Table, of_matrix
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.mechanics.numerics.arrays import Ints
from statics.mechanics.results.solution import Solution
from statics.model.families import SOLVED_BEAM

ROWS, COLUMNS, TERMS = 80, 40, 2_000_000


@command(
    "PRINT X...",
    DATABASE,
    "Show matrices, with what their rows and columns mean.",
    aliases=("P",),
    keys={
        "R": Key("whole", "one row, or the first and last", takes=(1, 2), is_span=True),
        "C": Key("whole", "one column, or the first and last", takes=(1, 2), is_span=True),
        "CASE": Key("text", "a load case or combination, whose results M, V, N, T, S or R0 are named"),
        "DIGITS": DIGITS_KEY,
        "FRAC": FRAC,
        "ALL": Key("flag", "1 prints a long matrix whole", default=False),
    },
    details=f"Round-off in computed matrices is shown as 0. More than {ROWS} rows or {COLUMNS} columns are cut short.",
    terms={
        "": "show a matrix, display, output, print results, table of results",
        "PRINT M DIGITS=3 sets the significant figures, and FRAC=1 shows simple fractions.": "significant figures, "
        "fractions, decimal places, precision, rounding, significant digits",
    },
    example=f"{SOLVED_BEAM}\nPRINT M S\nPRINT EQ R=1,4 DIGITS=3",
)
def print_matrices(call: Call) -> None:
    for name, matrix in _matrices(call):
        rows, columns = (span(call.keys[key], count, key, name) for key, count in zip("RC", matrix.shape))
        cuts = []
        if not (call.keys["ALL"] or call.keys["R"]) and len(rows) > ROWS:
            rows = rows[: ROWS // 2]
            cuts.append(f"rows 1 to {len(rows)} of {matrix.shape[0]:,}")
        if not (call.keys["ALL"] or call.keys["C"]) and len(columns) > COLUMNS:
            columns = columns[: COLUMNS // 2]
            cuts.append(f"columns 1 to {len(columns)} of {matrix.shape[1]:,}")
        if len(rows) * len(columns) > TERMS:
            raise StaticsError(
                f"That is more of {name} than the limit of {TERMS:,} printed terms.",
                "Pick a part with R= and C=, or EXPORT it.",
            )
        plain = of_matrix(name, matrix, rows, columns, call.keys["DIGITS"], call.keys["FRAC"])
        table = table_units.of_matrix(plain, matrix, call.units)
        notes = list(table.notes)
        if cuts:
            notes.append(f"Shown: {listed(cuts)}. R=a,b and C=a,b pick a part; ALL=1 prints it whole.")
        along = _along(call, name, matrix, rows)
        peak = "" if along or call.keys["C"] else member_peaks.peak_note(matrix, rows)
        notes += filter(None, [peak, _which_case(call, name, matrix), call.age_of(name, matrix)])
        call.table(table._replace(notes=tuple(notes)))
        if along:
            call.table(along)


def _matrices(call: Call) -> list[tuple[str, Matrix]]:
    if not call.keys["CASE"]:
        return [(call.database.resolve(name), call.database.get(name)) for name in call.names]
    from statics.commands.shared.solving.solutions import results_of_case

    return list(results_of_case(call).items())


def _along(call: Call, name: str, matrix: Matrix, rows: Ints) -> Table | None:
    """Return what an envelope's end values leave out."""
    if matrix.role != "envelope":
        return None
    from statics.commands.shared.solving.envelopes import governing

    if named := governing(name, matrix, rows, call.keys["DIGITS"], call.units):
        return named
    peaks = member_peaks.peak_table(name, matrix, rows, call.keys["DIGITS"])
    return table_units.by_column(peaks, call.units) if peaks else None


def _which_case(call: Call, name: str, matrix: Matrix) -> str:
    """Say which load case a matrix is of, if the model has several, or if it is not the current one."""
    is_current = call.database.current.case
    said = [f"This is for {matrix.case}."] if matrix.case else []
    is_usual = name == matrix.role and isinstance(matrix.link, Solution) and not (matrix.edited or call.keys["CASE"])
    if is_usual and is_current and is_current.link is not matrix.link:
        said.append(
            f"{name} is from {matrix.origin}, not from {is_current.origin}. RECALL gives all of a case's results."
        )
    return " ".join(said)
