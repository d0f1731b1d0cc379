"""Checks on the matrices that a student types. Each message names the matrix, the row and the way out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from statics.commands.framework.call import Call
from statics.database import contents
from statics.database.labels import MEMBERS, named
from statics.display.tables import DIGITS
from statics.errors import StaticsError, counted, listed, shortened, size
from statics.language.lines import NAME, comma_parts
from statics.language.signature import Key
from statics.language.units import FORCE, LENGTH, Dimension
from statics.language.values import evaluate, require_kind
from statics.mechanics.numerics.arrays import Flags, Floats, Ints, first_of, first_true
from statics.mechanics.numerics.tolerances import DERIVED, SAME, TYPED_LENGTH
from statics.mechanics.structure.family import Family
from statics.mechanics.structure.structure import Structure
from statics.model.families import STEP_OF, directions
from statics.model.naming import naming_in
from statics.model.tables import EQUILIBRIUM, TABLES, Directed, Spans, TableKind

_GROUNDED = (
    " That ties the node to the ground. For a spring between a member and its node, as in a semi-rigid joint, use "
    'JOINT= in place of K=, with rows of "member end direction stiffness".'
)
ENDS = ["member", "I", "J"]
_MEASURES = {"offset": LENGTH, "weight": FORCE}


def require_all(call: Call, name: str, kind: Dimension, what: str) -> None:
    for _, _, text in call.database.get(name).typed_units:
        require_kind(text, kind, f"{what} in {name}")


class Rows:
    """An input whose rows follow one of some layouts, such as "node direction value"."""

    def __init__(
        self,
        call: Call,
        name: str,
        kind: TableKind | str,
        *layouts: str,
        advice: str = "",
        by_member: bool = False,
        has_blanks: bool = False,
    ) -> None:
        self.name, meaning = name, kind if isinstance(kind, str) else kind.caption
        advice = advice or f'It should hold the {meaning}, in rows of "{layouts[0]}": LOADR it first.'
        self.values = contents.dense(call.read(name, advice).content, name) if has_blanks else call.array(name, advice)
        is_geometry = STEP_OF.get(call.command.name) == EQUILIBRIUM
        self.naming = naming_in(call.database, *(call.names[:2] if is_geometry else ()))
        self.typed_units = call.database.get(name).typed_units
        fitting = [layout.split() for layout in layouts if len(layout.split()) == self.values.shape[1]]
        if not fitting:
            wanted = listed([f"{counted(len(layout.split()), 'column')} ({layout})" for layout in layouts], last="or")
            raise StaticsError(
                f"{name} is {size(self.values.shape)}, but as the {meaning} it needs {wanted}.",
                f"LOADR it again, and check the order of the names: {call.command.signature.usage}",
            )
        self.columns = fitting[0]
        self.given = np.arange(len(self.values))  # the row that each was typed as
        call.describe(name, kind, named(*self.columns), MEMBERS if by_member and len(self.values) > 1 else None)
        if isinstance(kind, str):
            for column in _MEASURES.keys() & set(self.columns):
                self.require_kinds(column, [_MEASURES[column]] * len(self))

    @staticmethod
    def of(call: Call, name: str, key: str, family: Family, advice: str = "", has_blanks: bool = False) -> Rows:
        """Read one of the model's tables, by its declared columns and units."""
        table = TABLES[key]
        is_by_member = table.spans is Spans.OWN_ROW
        rows = Rows(
            call, name, table, *table.layouts(family), advice=advice, by_member=is_by_member, has_blanks=has_blanks
        )
        for column in (column for column in rows.columns if rows.typed_units and column in table.units):
            unit = table.units[column]
            if isinstance(unit, Directed):
                is_turning = np.isin(
                    rows["direction"] - 1 if "direction" in rows.columns else [-1] * len(rows),
                    np.flatnonzero(family.turns),
                )
                rows.require_kinds(column, [unit.about if turns else unit.along for turns in is_turning])
            else:
                rows.require_kinds(column, [unit] * len(rows))
        return rows

    def require_kinds(self, column: str, kinds: Sequence[Dimension]) -> None:
        """Refuse a term that was typed with a unit of another kind than its row needs."""
        for row, place, text in self.typed_units:
            try:
                if self.columns[place] == column:
                    require_kind(text, kinds[row], column)
            except StaticsError as error:
                raise self.fault(
                    row, error.cause.rstrip("."), f"Each row is {' '.join(self.columns)}. {error.advice}"
                ) from None

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, column: str) -> Floats:
        return self.values[:, self.columns.index(column)]

    def words(self, row: int | np.integer[Any]) -> list[str]:
        """Return a row's values, with nodes and members by their names."""
        nouns = {"node": "node", "member": "member"} | (dict.fromkeys("IJ", "node") if self.columns == ENDS else {})
        return [
            self.naming.name(nouns[column], value - 1)
            if column in nouns and value >= 1 and value % 1 == 0
            else f"{value:g}"
            for column, value in zip(self.columns, self.values[row].tolist())
        ]

    def fault(self, row: int | np.integer[Any], cause: str, advice: str = "") -> StaticsError:
        shown = " ".join(f"{value:g}" for value in self.values[row])
        return StaticsError(
            f'Row {self.given[row] + 1} of {self.name} ("{shown}"): {cause}.',
            advice or f"Correct it with MODIFY {self.name}, or LOADR it again.",
        )

    def index(self, column: str, count: int, known: str = "", noun: str = "") -> Ints:
        """Return a column of numbers from 1 to `count`, as indices from 0."""
        values, noun = self[column], noun or column
        if (row := first_true((values != np.rint(values)) | (values < 1) | (values > count))) is not None:
            owner = (
                f"member {self['member'][row]:g} names"
                if "member" in self.columns and column != "member"
                else "it names"
            )
            known = known or f"the {noun}s are numbered 1 to {count}"
            raise self.fault(row, f"{owner} {noun} {values[row]:g}, which does not exist: {known}")
        return values.astype(np.intp) - 1

    def spread(self, count: int) -> Ints:
        """Return each row's member, after repeating the rows of member 0 for all members that are not listed."""
        is_general, values = self["member"] == 0, self.values
        self.values = np.where(is_general[:, None] & (np.arange(values.shape[1]) == 0), 1, values)
        others = np.setdiff1d(np.arange(count), self.index("member", count)[~is_general])
        self.given = np.append(np.flatnonzero(~is_general), np.flatnonzero(is_general).repeat(len(others)))
        self.values = values[self.given]
        self.values[np.sum(~is_general) :, 0] = np.tile(others + 1, is_general.sum())
        return self["member"].astype(np.intp) - 1

    def directions(self, family: Family) -> Ints:
        return self.index("direction", len(family.dofs), f"a {family.name}'s directions are {directions(family)}")

    def equations(self, structure: Structure) -> Ints:
        """Return the row of [A] for each "node direction"."""
        return self.index("node", structure.nodes) * structure.dofs_per_node + self.directions(structure.family)

    def reactions(self, structure: Structure, what: str) -> Ints:
        """Return the reaction at each "node direction"."""
        reaction = np.full(structure.equations, -1)
        reaction[structure.supports[:, 0] * structure.dofs_per_node + structure.supports[:, 1]] = np.arange(
            len(structure.supports)
        )
        found = reaction[self.equations(structure)]
        if (row := first_true(found < 0)) is not None:
            node, direction = self["node"][row], self["direction"][row]
            raise self.fault(
                row,
                f"node {structure.node_name(node - 1)} has no reaction in direction {direction:g}, so it can have no "
                f"{what} there",
                f'Add the row "{node:g} {direction:g}" to the supports C, and run the equilibrium command again.'
                + (_GROUNDED if what == "spring" else ""),
            )
        return found

    def distances(self, column: str, structure: Structure, member: Ints) -> Floats:
        """Return distances along members. One typed to a few figures may pass the end by a hair."""
        values, lengths = self[column], structure.lengths[member]
        if (row := first_true((values < -SAME * lengths) | (values > lengths * (1 + TYPED_LENGTH)))) is not None:
            raise self.fault(
                row,
                f"{column} = {values[row]:g} is beyond the end of member {structure.member_name(member[row])}, whose "
                f"length is {lengths[row]:.8g}",
                "Distances run along the member from its end I.",
            )
        return np.where(values > lengths * (1 - DERIVED), lengths, np.maximum(values, 0.0))

    def refuse_repeats(self, keys: Ints, what: str) -> None:
        order = np.argsort(keys, kind="stable")
        if (place := first_true(np.diff(keys[order]) == 0)) is not None:
            row = order[place + 1]
            subject = what.format(*self.words(row))
            raise self.fault(row, f"{subject} is repeated: row {order[place] + 1} has it already", "Give it once only.")

    def refuse(self, wrong: Flags | np.bool_, cause: str, advice: str = "") -> None:
        """Refuse the first wrong row. The cause may name its values as {0}, {1} and so on."""
        if (row := first_true(wrong)) is not None:
            raise self.fault(row, cause.format(*self.words(row)), advice)


def vector(call: Call, name: str, meaning: str, advice: str = "") -> Floats:
    values = call.array(name, advice)
    if min(values.shape) != 1:
        raise StaticsError(
            f"{name} is {size(values.shape)}, but as {meaning} it must be one row or one column.", "LOADR it again."
        )
    return values.ravel()


def indices(values: Floats, count: int, name: str, noun: str, least: int = 1) -> Ints:
    if (value := first_of(values[(values != np.rint(values)) | (values < least) | (values > count)])) is not None:
        raise StaticsError(
            f"{name} names {noun} {value:g}, which does not exist.", f"The {noun}s are numbered 1 to {count}."
        )
    return values.astype(np.intp) - 1


def one_of(number: int, count: int, key: str, noun: str) -> int:
    return int(indices(np.array([float(number)]), count, f"{key}=", noun)[0])


def span(bounds: tuple[int, ...] | None, count: int, key: str, name: str) -> Ints:
    """Return the rows (R=) or columns (C=) from a key's first value to its last; all, if it was left out."""
    if bounds is None:
        return np.arange(count)
    first, last = bounds[0], bounds[-1]
    if not 1 <= first <= last <= count:
        noun = "row" if key == "R" else "column"
        raise StaticsError(
            f"{key}={','.join(map(str, bounds))} is outside {name}, which has {counted(count, noun)}.",
            f"Give one {noun}, or a first and a last, from 1 to {count}.",
        )
    return np.arange(first - 1, last)


FRAC = Key("flag", "1 shows a simple fraction as one, such as -5/384", default=False)
DIGITS_KEY = Key("whole", "significant figures", default=DIGITS, least=1, most=17)

OVER = Key("flag", "1 allows an existing file to be replaced", default=False)


SENSES = {
    **{"UP": ("FY", 1), "DOWN": ("FY", -1), "RIGHT": ("FX", 1), "LEFT": ("FX", -1)},
    **{"VERTICAL": ("FY", 1), "HORIZONTAL": ("FX", 1), "ROTATION": ("MZ", 1), "SLOPE": ("MZ", 1)},
    **dict.fromkeys(("ANTICLOCKWISE", "COUNTERCLOCKWISE", "CCW"), ("MZ", 1)),
    **dict.fromkeys(("CLOCKWISE", "CW"), ("MZ", -1)),
}


def direction_in(call: Call, family: Family, text: str) -> tuple[int, int]:
    """Return the direction, from 0, that a word gives by its number or by a name such as FY, DY, Y or DOWN; and its
    sign.
    """
    word, sign = text.upper().removesuffix("S").removesuffix("WARD"), 1
    if word in SENSES and not call.database.is_variable(text.upper()):
        word, sign = SENSES[word]
    elif re.fullmatch("[+-][FMDR]?[XYZ]", word) and not call.database.is_variable(word[1:]):
        word, sign = word[1:], -1 if word[0] == "-" else 1
    for place, (force, movement) in enumerate(zip(family.dofs, family.movements)):
        if word in (force.upper(), movement.upper(), force.upper().removeprefix("F")):
            return place, sign
    if len(comma_parts(text)) > 1:
        raise StaticsError(f"That takes one direction, not {shortened(text)}.", "Give each a line of its own.")
    is_name = NAME.fullmatch(text) and not ((own := call.database.find(text.upper())) and own.shape == (1, 1))
    if is_name or word != text.upper() or (number := evaluate(text, call)) not in range(1, len(family.dofs) + 1):
        raise StaticsError(
            f"A {family.name} has no direction {shortened(text.upper())}.", f"Its directions are {directions(family)}."
        )
    return int(number) - 1, 1


def direction_named(call: Call, family: Family, key: str = "DIR") -> int:
    """Return the direction, from 0, that a key gives, for a command that does not mind its sign."""
    return direction_in(call, family, call.keys[key])[0]


def numbers_or_matrix(call: Call, key: str, meaning: str, kind: Dimension | None) -> Floats:
    """Return the values that a key lists, or those of the row or column that it names."""
    texts = call.keys[key]
    if len(texts) == 1 and NAME.fullmatch(texts[0]) and call.database.find(texts[0].upper()):
        return vector(call, texts[0].upper(), meaning)
    return np.array([evaluate(text, call, kind, f"{key}=") for text in texts])


def non_negative_numbers(call: Call, key: str, most: int, kind: Dimension) -> Floats:
    """Return the same for values that cannot be negative, such as periods."""
    values = numbers_or_matrix(call, key, f"values of {key}=", kind)
    if len(values) > most or values.min() < 0 or values.max() > 1e12:
        raise call.command.signature.refusal(f"{key}= takes up to {most:,} values, from 0 to 1E12.")
    return values


def ground_direction(call: Call, family: Family, key: str) -> tuple[int, int]:
    """Return the direction, from 0, in which a key says that the ground moves; and its sign."""
    direction, sign = direction_in(call, family, call.keys[key])
    if family.turns[direction]:
        raise StaticsError(
            f"{family.dofs[direction]} is a rotation, and the ground moves along an axis.",
            f"Name a translation, such as {key}=Y.",
        )
    return direction, sign
