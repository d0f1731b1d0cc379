"""How large things may be. Each limit is well above real use; `HELP LIMITS` lists them."""

from statics.errors import StaticsError, counted

DENSE_TERMS = 25_000_000
DENSE_ORDER = 4_000
# Unit cases are solved this many terms at a time, which keeps their working arrays to some tens of megabytes.
BATCH_TERMS = 2_000_000
MEMBERS = 1_000_000
LINE_LENGTH = 10_000_000
VALUE_LENGTH = 2_000
FILE_BYTES = 500_000_000
# A workbook is packed, and is read at some tens of thousands of cells a second.
WORKBOOK_BYTES = 200_000_000
SHEET_CELLS = 1_000_000
DECK_DEPTH = 20
BRACKET_DEPTH = 50
STATIONS = 100_000
MODES = 200
# In a response to loads that vary: the rows of a table or of a result, those rows times the modes, and the modes times
# the structure's unknown forces.
TIME_STEPS = 1_000_000
STEP_TERMS = 25_000_000
RESPONSE_TERMS = 20_000_000
# The modes, and 15 more, times the unknowns at the nodes and inside the members. Each takes 32 bytes in the search.
MODE_TERMS = 80_000_000
# In the factors of [K]: 3.2 GB, and nearly as much again while they are made. A space frame of 37 bays each way fits.
FACTOR_TERMS = 400_000_000
# In the matrices of the members' insides. A member of one piece has 144 for each way that it bends, and needs 16 kB.
INSIDE_TERMS = 45_000_000
PLASTIC_MEMBERS = 25_000
HINGED_MEMBERS = 500
# The loads of a patterned case that may be on or off, times the members. Each load's whole solution is kept.
PATTERN_TERMS = 500_000
# Half waves in one member, in a mode or a deflected shape.
WAVES = 250
REPEATS = 100_000
UNDO_STEPS = 50
UNDO_BYTES = 400_000_000
SAVES_PER_FOLDER = 10
SAVE_DAYS = 90
# In the workbench: a message from the page, the entries that its log keeps, and the members that it solves unasked.
REQUEST_BYTES = 2_000_000
LOG_ENTRIES = 3_000
FOLLOWED_MEMBERS = 5_000


def check_dense(rows: int, columns: int, what: str, advice: str = "") -> None:
    """Refuse a full matrix that would not fit in a laptop's memory."""
    if rows * columns > DENSE_TERMS:
        raise StaticsError(
            f"{what} would be {rows:,} x {columns:,}: too large, as the limit is {DENSE_TERMS:,} terms.",
            advice or "Use a smaller size, or work on a part of it.",
        )


def check_order(order: int, what: str) -> None:
    """Refuse work whose time grows as the cube of the size."""
    if order > DENSE_ORDER:
        raise StaticsError(
            f"{what} needs a full matrix of order {order:,}, and the limit is {DENSE_ORDER:,}.",
            "Try it on a smaller structure or matrix.",
        )


def check_modes(count: int, unknowns: int) -> None:
    if (count + 15) * unknowns > MODE_TERMS:
        most = MODE_TERMS // unknowns - 15
        raise StaticsError(
            f"The structure has {unknowns:,} unknowns, with those inside its members. The search for "
            f"{counted(count, 'mode')} would pass the limit of {MODE_TERMS:,} terms.",
            f"Use N={most} or less." if most > 0 else "Use fewer members: none needs dividing.",
        )


def check_factors(terms: int) -> None:
    if terms > FACTOR_TERMS:
        raise StaticsError(
            f"The factors of [K] would have {terms:,} terms: too many, as the limit is {FACTOR_TERMS:,}.",
            "Use fewer nodes, or take half of the structure by symmetry.",
        )


def check_insides(terms: int) -> None:
    if terms > INSIDE_TERMS:
        raise StaticsError(
            f"Following the members between their nodes would take {terms:,} terms, and the limit is {INSIDE_TERMS:,}.",
            "Use fewer members, since none needs dividing; or ask for fewer modes.",
        )
