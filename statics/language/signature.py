"""How a command is declared, and the check of a typed line against its declaration."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from statics import limits
from statics.errors import StaticsError, counted, did_you_mean, listed, shortened
from statics.language.commas import comma_hint, refuse_grouped
from statics.language.lines import NAME, Word, comma_parts
from statics.language.units import Dimension
from statics.language.values import NUMBER, Scope, evaluate, whole

MANY = 1_000_000


class Key(NamedTuple):
    # number, whole, flag, matrix, file, choice or text; or node or member, whose words the handler looks up
    kind: str
    help: str
    takes: tuple[int, int] = (1, 1)  # the fewest and most values; a key that may take several gives a tuple
    default: Any = None
    required: bool = False
    least: float | None = None
    above: float | None = None
    most: float | None = None
    choices: tuple[str, ...] = ()
    measures: Dimension | None = None  # for a number, the kind of unit that it may carry
    is_span: bool = False  # a first and a last, which may also be written as the run 2:6
    usual: str = ""  # for the name of a further result: what it is called if the key says only YES


class Slot(NamedTuple):
    """A word after the command. In a usage line X is required, [X] defaults to X, X? may be left out, and X... repeats.

    <X> is a result, which is called X if it is left out.
    A capital name is a matrix. A small one, such as file or label, is passed on as it was typed.
    """

    name: str
    default: str
    required: bool
    repeats: bool
    is_result: bool = False

    @staticmethod
    def parse(word: str) -> Slot:
        name, has_default = word.strip("[]<>.?"), word[0] in "[<"
        return Slot(name, name * has_default, not has_default and "?" not in word, "..." in word, word[0] == "<")

    @property
    def is_matrix(self) -> bool:
        return self.name.isupper()

    def __str__(self) -> str:
        shown = self.name + (" ..." if self.repeats else "")
        return shown if self.required or (self.default and not self.is_result) else f"[{shown}]"


class Arguments(NamedTuple):
    names: list[str]  # with the defaults filled in, and "" for what may be left out
    given: int  # how many of them were typed
    keys: dict[str, Any]
    typed_keys: frozenset[str]


class Signature(NamedTuple):
    name: str
    slots: tuple[Slot, ...]
    keys: Mapping[str, Key]
    spare: int = 0  # names beyond the slots, which the textbook's other spellings have
    any_key: bool = False

    @property
    def usage(self) -> str:
        keys = [f"{name}=" if key.required else f"[{name}=]" for name, key in self.keys.items()]
        return " ".join([self.name, *map(str, self.slots), *keys, *(["NAME=value ..."] if self.any_key else [])])

    def slot_at(self, place: int) -> Slot | None:
        """Return the slot that takes the word at this place after the command, if any does."""
        is_taken = self.slots and (place < len(self.slots) + self.spare or self.slots[-1].repeats)
        return self.slots[min(place, len(self.slots) - 1)] if is_taken else None

    def refusal(self, cause: str, advice: str = "") -> StaticsError:
        return StaticsError(cause, f"{advice}Usage: {self.usage}. HELP {self.name} tells more.")

    def bind(self, words: list[Word], scope: Scope) -> Arguments:
        self._check_quotes(words)
        names = self._names([word for word in words if not word.key])
        given = len(names)
        for slot in self.slots[given:]:
            if slot.required:
                what = (
                    f"a matrix name for {slot.name}"
                    if slot.is_matrix
                    else f"a {slot.name}"
                    if len(slot.name) > 1 and slot.name[0] not in "aeiou"
                    else f"its {slot.name}"
                )
                raise self.refusal(f"{self.name} needs {what}.")
            if not slot.repeats:
                names.append(slot.default)
        keys: dict[str, Any] = {}
        for word in filter(lambda word: word.key, words):
            if word.key in keys:
                raise self.refusal(f"{word.key}= is given twice.")
            if self.any_key:
                keys[matrix_name(word.key)] = word.parts
            elif word.key in self.keys:
                keys[word.key] = self._value(word, self.keys[word.key], scope)
            else:
                has = f"Its keys are {listed([f'{name}=' for name in self.keys], 12)}. " if self.keys else ""
                raise self.refusal(f"{self.name} has no key {word.key}=.", did_you_mean(word.key, self.keys) or has)
        typed = frozenset(keys)
        for name, key in self.keys.items():
            if key.required and name not in keys:
                raise self.refusal(f"{self.name} needs {name}=: {key.help}.")
            keys.setdefault(name, key.default)
        return Arguments(names, given, keys, typed)

    def _check_quotes(self, words: list[Word]) -> None:
        """A name straight after a title or a file name is most likely the rest of it."""
        for word, following in pairwise(words):
            kind = self.keys[word.key].kind if word.key in self.keys else ""
            if not following.key and (kind == "text" or (kind == "file" and not words[0].key)):
                whole_text = shortened(f"{word.text} {following.text}")
                advice = f'If it belongs to {word.key}=, quote the whole, as in {word.key}="{whole_text}". '
                raise self.refusal(f'{self.name} did not expect "{shortened(following.text)}".', advice)

    def _names(self, words: list[Word]) -> list[str]:
        names: list[str] = []
        for word in words:
            slot = self.slots[min(len(names), len(self.slots) - 1)] if self.slots else None
            is_matrix = bool(slot and slot.is_matrix)
            for text in filter(None, word.parts) if is_matrix else [word.text]:
                is_extra = not slot or (len(names) >= len(self.slots) + self.spare and not slot.repeats)
                if is_extra or (is_matrix and NUMBER.fullmatch(text)):
                    hint = (
                        ""
                        if NAME.fullmatch(text)
                        else "Part a key's values with commas, and write arithmetic with no spaces. "
                    )
                    raise self.refusal(f'{self.name} did not expect "{shortened(text)}".', hint)
                names.append(matrix_name(text) if is_matrix else text)
        return names

    def _value(self, word: Word, key: Key, scope: Scope) -> Any:
        if key.kind in ("node", "member"):
            return word.text
        if key.kind == "matrix" and all(map(NUMBER.fullmatch, word.parts)):
            raise self.refusal(
                f"{word.key}= takes the name of a matrix: {key.help}.",
                f"For every member, type PROPERTY {word.key}={word.text} first, and leave the key out. "
                if word.key in ("MP", "NP", "RHO") and len(word.parts) == 1
                else f"LOADR the rows first: LOADR X R=1 C={len(word.parts)}, then {' '.join(word.parts)}, and then "
                f"write {word.key}=X. ",
            )
        least, most = key.takes
        parts = (word.text,) if key.kind in ("file", "text") and most == 1 else word.parts
        if key.is_span and len(parts) == 1 and parts[0].count(":") == 1:
            parts = tuple(parts[0].split(":"))
        if not least <= len(parts) <= most:
            wanted = counted(least, "value") if least == most else f"{least} to {most} values"
            raise self.refusal(f"{word.key}= takes {wanted}, not {len(parts)}: {key.help}.", comma_hint(word.text))
        if key.kind in ("number", "whole"):
            refuse_grouped(word.text)
        values = tuple(self._one(word.key, part, key, scope) for part in parts)
        return values if most > 1 else values[0]

    def _one(self, name: str, text: str, key: Key, scope: Scope) -> Any:
        if key.kind in ("file", "text"):
            return text
        if key.kind == "matrix":
            if not NAME.fullmatch(text):
                raise self.refusal(f"{name}= takes the name of a matrix: {key.help}.", "LOADR the rows first. ")
            return matrix_name(text)
        if key.kind == "choice":
            if text.upper() not in key.choices:
                raise self.refusal(f"{name}= must be {listed(key.choices, last='or')}, not {shortened(text)}.")
            return text.upper()
        value = evaluate(text, scope, key.measures if key.kind == "number" else Dimension(), f"{name}=")
        if key.kind == "flag":
            if value not in (0, 1):
                raise self.refusal(f"{name}= must be 0 or 1, not {value:g}: {key.help}.")
            return bool(value)
        if key.least is not None and value < key.least:
            raise self.refusal(f"{name}= must be at least {key.least:g}, not {value:g}: {key.help}.")
        if key.above is not None and value <= key.above:
            raise self.refusal(f"{name}= must be more than {key.above:g}, not {value:g}: {key.help}.")
        if key.most is not None and value > key.most:
            raise self.refusal(f"{name}={value:g} is too large: the limit is {key.most:,g}.")
        return whole(value, f"{name}=") if key.kind == "whole" else value


def matrix_name(text: str) -> str:
    name = text.upper()
    if not NAME.fullmatch(name) or len(name) > 64:
        raise StaticsError(
            f'"{shortened(text)}" cannot be the name of a matrix.',
            ("A file is named with F=. " if "." in text else "R= and C= pick a part. " if "(" in text else "")
            + "A name is up to 64 letters, digits and underscores, and begins with a letter.",
        )
    return name


def number_list(text: str, scope: Scope, what: str) -> list[int]:
    """Read numbers of nodes or members, such as 3, or 1,4, or the run 2:6, or 2:10:2 for every other one."""
    numbers: list[int] = []
    for part in comma_parts(text):
        first, *rest = (whole(evaluate(each, scope, Dimension(), what), what) for each in part.split(":"))
        last, step = (*rest, 1)[:2] if rest else (first, 1)
        if len(rest) > 2 or not 1 <= first <= last <= limits.MEMBERS or step < 1:
            raise StaticsError(
                f'{what} cannot be "{shortened(part)}".',
                f"Numbers run from 1 to {limits.MEMBERS:,}. Write one, or a list such as 1,4, or a run such as 2:6.",
            )
        numbers += range(first, last + 1, step)
    return list(dict.fromkeys(numbers))
