"""After each command: keep the results that it has moved on from, and warn if it used one that is out of date."""

from __future__ import annotations

from statics.commands.core.call import Call, way_out
from statics.database import keeping, staleness
from statics.database.matrix import Matrix
from statics.database.store import State
from statics.errors import listed


def settle(call: Call, before: State) -> None:
    database, made = call.database, call.stored | call.edited
    if made:
        run = keeping.Run(call.command.name, call.origin, call.sources, made, database.model)
        database.matrices = keeping.kept(before.matrices, database.matrices, run)
    by_cause: dict[str, dict[str, Matrix]] = {}
    for name, matrix in call.stale.items():
        change = staleness.change(before.matrices, before.hand.model, matrix)
        if change and not _was_meant(call, name, matrix, before, name in made):
            by_cause.setdefault(change.changed, {})[name] = matrix
    said, call.output = call.output, []
    for cause, matrices in by_cause.items():
        name, change = next(iter(matrices)), staleness.change(before.matrices, before.hand.model, *matrices.values())
        assert change
        call.warn(f"{name} is out of date: {cause} has changed since it was made. {way_out(database, change)}")
    if call.outlived:
        call.warn(outlived_warning(call.outlived))
    call.output += said


def outlived_warning(changes: dict[str, str]) -> str:
    """`changes` holds what has changed since each of some copies was made."""
    return (
        f"{listed(changes)} {'is' if len(changes) == 1 else 'are'} of an earlier model: {next(iter(changes.values()))} "
        "has changed since, and a copy does not follow. For results that do, name the loads with CASE and add them "
        "with COMBO."
    )


def _was_meant(call: Call, name: str, matrix: Matrix, before: State, is_overwritten: bool) -> bool:
    """Tell whether this very command shows that an earlier result was used on purpose."""
    if is_overwritten:
        changed = staleness.changed(before.matrices, before.hand.model, matrix.sources)
        return any(source in call.sources for source in changed)
    now = call.database.matrices.get(name)
    return now is not None and now.sources != matrix.sources and not call.database.change(now)
