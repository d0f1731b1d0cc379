"""What the matrix commands share: reading operands, and saying what came out."""

from __future__ import annotations

from typing import Any

from statics import limits
from statics.commands.call import Call
from statics.database import contents
from statics.database.matrix import Matrix
from statics.errors import StaticsError, size
from statics.mechanics.numerics.sparse import Operand


def square(call: Call, name: str) -> Matrix:
    matrix = call.read(name)
    if matrix.shape[0] != matrix.shape[1]:
        raise StaticsError(
            f"{name} is {size(matrix.shape)}, but {call.command.name} needs a square matrix.", "PRINT it to check."
        )
    return matrix


def mismatch(call: Call, first: str, second: str, rule: str) -> StaticsError:
    sizes = [size(call.database.get(name).shape) for name in (first, second)]
    return StaticsError(
        f"{first} is {sizes[0]} and {second} is {sizes[1]}, but {rule}.",
        f"Check the order: {call.command.signature.usage}",
    )


def product(left: Operand, right: Operand, name: str) -> Operand:
    if hasattr(left, "flat") or hasattr(right, "flat"):
        limits.check_dense(left.shape[0], right.shape[1], name)
    return left @ right


def store(call: Call, name: str, result: Operand, meaning: str, **fields: Any) -> None:
    matrix = call.store(name, contents.stored(result), meaning, **{"noise": ()} | fields)
    call.say(f"{name} = {meaning}, {size(matrix.shape)}.")
