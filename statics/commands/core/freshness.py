"""After each command: keep the results that it has moved on from, and warn if it used one that is out of date."""

from __future__ import annotations

from statics.commands.core.call import Call, way_out
from statics.database import keeping, staleness
from statics.database.matrix import Matrix


def settle(call: Call, before: dict[str, Matrix]) -> None:
    database, made = call.database, call.stored | call.edited
    if made:
        database.matrices = keeping.kept(before, database.matrices, keeping.Run(call.origin, call.sources, made))
    by_cause: dict[str, dict[str, Matrix]] = {}
    for name, matrix in call.stale.items():
        change = staleness.change(before, matrix)
        if change and not _was_meant(call, name, matrix, before, name in made):
            by_cause.setdefault(change.changed, {})[name] = matrix
    said, call.output = call.output, []
    for cause, matrices in by_cause.items():
        name, change = next(iter(matrices)), staleness.change(before, *matrices.values())
        assert change
        call.warn(f"{name} is out of date: {cause} has changed since it was made. {way_out(database, change)}")
    call.output += said


def _was_meant(call: Call, name: str, matrix: Matrix, before: dict[str, Matrix], is_overwritten: bool) -> bool:
    """Tell whether this very command shows that an earlier result was used on purpose."""
    if is_overwritten:
        return any(source in call.sources for source in staleness.changed_sources(before, matrix))
    now = call.database.matrices.get(name)
    return now is not None and now.sources != matrix.sources and not call.database.change(now)
