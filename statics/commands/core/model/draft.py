"""The structure that is being put into words: a view of the textbook's own tables, to read and to write."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.families import Words, strain_names
from statics.commands.core.hand import family_in
from statics.commands.core.model import steplines
from statics.commands.core.model.connections import shear_layouts
from statics.commands.core.model.modeltables import spread
from statics.commands.core.model.steplines import IN_WORDS, MEANINGS, STEP_OF_TABLE, TABLES
from statics.database import contents
from statics.database.labels import MEMBERS, NODES, named
from statics.database.matrix import Matrix, stamp_of
from statics.database.store import Database
from statics.errors import StaticsError, listed, size
from statics.language import decks
from statics.mechanics.model.family import Family
from statics.mechanics.numerics.arrays import Floats, Ints

LAYOUTS = {
    **{"B": ["member I J"], "C": ["node direction"], "ANG": ["node degrees"]},
    **{"E": ["node direction value", "node Fy"], "P": ["member direction value a"], "U": ["node direction value"]},
    **{"W": ["member direction w1 w2", "member direction w1 w2 a b"], "K": ["node direction stiffness"]},
    **{"H": ["member end", "member end direction"], "JOINT": ["member end direction stiffness"]},
    **{"BED": ["member k"], "ROLL": ["member degrees"], "RIGID": ["member a b"]},
    **{"PRE": ["member N0"], "LIFT": ["node direction"], "PY": ["node direction displacement force"]},
    **{"TENSION": ["member"], "COMPRESSION": ["member"]},
}


class Draft:
    """Numbers here count from 1, as in the tables. An undefined row of A or IN is one that is still to be given."""

    def __init__(self, database: Database) -> None:
        words = family_in(database)
        if words is None:
            has_nodes = "A" in database.matrices
            raise StaticsError(
                "It is not known which kind of structure A holds." if has_nodes else "No structure has been begun.",
                "Say which with NEW FRAME KEEP=1, or TRUSS, GRID or SPACE in place of FRAME."
                if has_nodes
                else "Begin one with NEW BEAM, NEW TRUSS, NEW FRAME, NEW GRID or NEW SPACE.",
            )
        self.database = database
        self.words: Words = words
        self.names = {key: name for step in TABLES for key, name in steplines.tables_of(database, words, step).items()}

    @property
    def family(self) -> Family:
        nodes = self.database.find(self.names["A"])
        return next(
            (each for each in self.words.families if nodes and len(each.axes) == nodes.shape[1]), self.words.family
        )

    def layouts(self, key: str) -> list[str]:
        family = self.family
        strains = ["member", *strain_names(family).values()]
        return LAYOUTS.get(key) or {
            "A": [" ".join(each.axes) for each in self.words.families],
            "IN": [" ".join(family.properties)],
            "T": [" ".join(strains[:count]) for count in ((4, 3, 2) if family.is_spatial else (3,))],
            "BOW": ["member y z", "member y"][not family.is_spatial :],
            "GA": shear_layouts(family),
        }.get(key, [])

    def has_sections(self, key: str = "IN") -> bool:
        """Tell whether a table from SECTION stands in for IN, or for another table."""
        table = self.database.find(self.names.get(key, ""))
        return bool(table and table.meaning == "sections")

    def rows(self, key: str) -> Floats:
        """Return a copy of a table, which may have no rows. F is a column, and E has three columns."""
        name, widths = self.names.get(key, ""), [len(layout.split()) for layout in self.layouts(key)] or [1]
        matrix = self.database.matrices.get(name)
        if matrix is None:
            return np.zeros((0, widths[0]))
        values = np.array(contents.dense(matrix.content, name))
        values = values.reshape(-1, 1) if key in steplines.LISTS and len(values) == 1 else values
        if matrix.role == "variable" or (min(values.shape) > 1 if key == "F" else values.shape[1] not in widths):
            what = "a variable of yours" if matrix.role == "variable" else size(values.shape)
            raise StaticsError(
                f"{name} is {what}, but a {self.words.noun} keeps its {MEANINGS[key]} there.",
                f"Give it another name, as with DUP {name} {name}1, and DELETE {name}.",
            )
        if key == "E" and values.shape[1] == 2:
            return np.insert(values, 1, self.family.directions.index("Fy") + 1, axis=1)
        if key in ("T", "GA"):
            # A space frame's may be short: with no curvature, or with one shear rigidity for both planes.
            return np.pad(values, ((0, 0), (0, widths[0] - values.shape[1])), "edge" if key == "GA" else "constant")
        return values.reshape(-1, 1) if key == "F" else values

    def each(self, key: str) -> Floats:
        """Return a table of members with the rows of member 0 written out for those that they stand for."""
        return spread(self.rows(key), self.members)

    @property
    def nodes(self) -> Ints:
        return np.flatnonzero(~np.isnan(self.rows("A")).any(axis=1)) + 1

    @property
    def members(self) -> Ints:
        return np.sort(self.rows("B")[:, 0]).astype(int)

    def require(self, noun: str, numbers: Sequence[int]) -> None:
        known = self.nodes if noun == "node" else self.members
        if missing := [number for number in numbers if number not in known]:
            has = f"The {noun}s so far are {runs(known)}." if len(known) else f"There are no {noun}s yet."
            raise StaticsError(f"There is no {noun} {missing[0]}.", f"{has} {noun.upper()} {missing[0]} adds it.")

    def ends_of(self, member: int) -> Floats:
        """Return the coordinates of a member's ends I and J."""
        members = self.rows("B")
        ends = members[members[:, 0] == member][0, 1:].astype(int)
        self.require("node", ends.tolist())
        return self.rows("A")[ends - 1]

    def write(self, call: Call, key: str, values: Floats) -> str:
        """Store a table, and return its name. One with no rows goes."""
        database, step = self.database, STEP_OF_TABLE[key]
        name = self.names.get(key) or self._free_name(key)
        old, tables = database.matrices.get(name), steplines.tables_of(database, self.words, step)
        database.hold(family=self.words.noun, is_in_words=True)
        call.edited.add(name)
        if len(values):
            database.put(name, self._matrix(call, key, name, values, old))
            self.names[key] = tables[key] = name
        else:
            database.drop(name)
            if key not in ("A", "B", "C"):
                self.names.pop(key, None), tables.pop(key, None)
        steplines.amend(database, self.words, step, tables, name)
        return name

    def _free_name(self, key: str) -> str:
        usual = TABLES[STEP_OF_TABLE[key]][key]
        return next(name for n in count(1) if (name := usual + str(n) * (n > 1)) not in self.database.matrices)

    def _matrix(self, call: Call, key: str, name: str, values: Floats, old: Matrix | None) -> Matrix:
        values = (values.T if key == "F" and not (old and old.shape[0] > 1) else values) + 0.0
        layout = next((each for each in self.layouts(key) if len(each.split()) == values.shape[1]), "")
        is_by_member = key == "IN" and len(values) > 1
        start = old or Matrix(values, role=self.words.noun if key == "A" else IN_WORDS)
        return replace(
            start,
            content=values,
            meaning=start.meaning or MEANINGS[key],
            rows=NODES if key == "A" else MEMBERS if is_by_member else None,
            columns=named(*layout.split()) if layout else MEMBERS if len(values) == 1 else None,
            noise=None,
            origin=start.origin or call.origin,
            edited=bool(old) and start.role != IN_WORDS,
            stamp=stamp_of(values),
            typed_units=(),
        )


def runs(numbers: Ints | Sequence[int]) -> str:
    """Return "1 to 4 and 7" for numbers in rising order."""
    groups = np.split(np.asarray(numbers), np.flatnonzero(np.diff(numbers) != 1) + 1)
    return listed(word for each in groups for word in ([f"{each[0]} to {each[-1]}"] if len(each) > 2 else each))


def wrote(name: str, rows: Ints | Sequence[int]) -> str:
    """Say where something went, for rows that count from 0."""
    return f"Row{'s' * (len(rows) > 1)} {runs(np.sort(rows) + 1)} of {name}"


def warn_of_left_out(call: Call, words: Words, step: str) -> None:
    """A line that does not name a table that was given in words would drop its loads or hinges in silence."""
    database, tables = call.database, None
    for key in TABLES[step]:
        for name, matrix in database.matrices.items():
            if matrix.role == IN_WORDS and matrix.meaning == MEANINGS[key] and key not in ("B", "C", "IN"):
                tables = tables or steplines.tables_of(database, words, step)
                if name not in tables.values() and call.source.path not in [file.path for file in decks.shipped()]:
                    use = f"run {steplines.line_of(database, words, step, tables | {key: name})}"
                    advice = f"To use it, {use}. If it is not wanted, DELETE {name}."
                    if not database.hand.journal:
                        advice = f"The structure has been typed afresh since. If this is a new problem, DELETE {name}."
                        advice += f" Only if it is the same one, {use}." * (words.family.bends or key != "F")
                    call.warn(
                        f"{name} holds {MEANINGS[key]} that were given in words, but is left out: "
                        f"{words.commands[step]} did not name it. {advice}"
                    )
