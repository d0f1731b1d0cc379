"""PRINT."""

from __future__ import annotations

from statics.commands.core.call import Call
from statics.commands.core.declaration import DATABASE
from statics.commands.core.families import SOLVED_BEAM
from statics.commands.core.inputs import DIGITS_KEY, FRAC, span
from statics.commands.core.registry import command
from statics.database.matrix import Matrix
from statics.display import between, dimensions
from statics.display.tables import of_matrix
from statics.errors import StaticsError, listed
from statics.language.signature import Key

ROWS, COLUMNS, TERMS = 80, 40, 2_000_000


@command(
    "PRINT X...",
    DATABASE,
    "Show matrices, with what their rows and columns mean.",
    aliases=("P",),
    keys={
        "R": Key("whole", "one row, or the first and last", takes=(1, 2), is_span=True),
        "C": Key("whole", "one column, or the first and last", takes=(1, 2), is_span=True),
        "DIGITS": DIGITS_KEY,
        "FRAC": FRAC,
        "ALL": Key("flag", "1 prints a long matrix whole", default=False),
    },
    details=f"Round-off in computed matrices is shown as 0. More than {ROWS} rows or {COLUMNS} columns are cut short.",
    example=f"{SOLVED_BEAM}\nPRINT M S\nPRINT EQ R=1,4 DIGITS=3",
)
def print_matrices(call: Call) -> None:
    for name in call.names:
        matrix = call.database.get(name)
        name = call.database.resolve(name)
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
        table = dimensions.of_matrix(plain, matrix, call.units)
        notes = list(table.notes)
        if cuts:
            notes.append(f"Shown: {listed(cuts)}. R=a,b and C=a,b pick a part; ALL=1 prints it whole.")
        along = between.peak_table(name, matrix, rows, call.keys["DIGITS"])
        peak = "" if along or call.keys["C"] else between.peak_note(matrix, rows)
        notes += filter(None, [peak, _other_case(call, name, matrix), call.age_of(name, matrix)])
        call.table(table._replace(notes=tuple(notes)))
        if along:
            call.table(dimensions.by_column(along, call.units))


def _other_case(call: Call, name: str, matrix: Matrix) -> str:
    """R0 has one name for every case, and a sum of cases does not replace it."""
    in_hand = call.database.hand.case
    if name != "R0" or matrix.role != "R0" or matrix.edited or not in_hand or in_hand.link is matrix.link:
        return ""
    return f"R0 is from {matrix.origin}, not from {in_hand.origin}. RECALL gives a case's displacements."
