"""After each command: keep the model's record true to its matrices, and the steps' results true to the record."""

from __future__ import annotations

from dataclasses import replace

from statics.commands.framework.call import Call
from statics.commands.framework.declaration import MODELLING
from statics.database.record import MAIN
from statics.database.store import State
from statics.model import cases, sections, state, steps
from statics.model.families import STEP_OF
from statics.model.model import GEOMETRY, Model, family_in
from statics.model.tables import FORCES, LOADS

_WHOLESALE = ("UNDO", "RESUME", "START")


def follow(call: Call, before: State) -> None:
    database, step = call.database, STEP_OF.get(call.command.name)
    if call.command.nests or call.command.name in _WHOLESALE or not database.differs_from(before):
        return
    if database.model.assignments:
        sections.forget_tables(database, lambda name: not sections.is_table(database, name))
        _warn_of_changed_plates(call, before)
    if step not in (None, "example"):
        return
    if not (step or call.workspace.in_trial):
        _note_retyped(call)
    if not ((database.model.is_modelled or step) and family_in(database)):
        return
    model, gone = Model(database), before.matrices.keys() - database.matrices.keys()
    for each in model.in_each_case() if gone else ():
        each.name_tables({key: "" for key, name in each.names.items() if name in gone and key not in GEOMETRY})
    if database.model.has_named_cases and not before.current.model.has_named_cases:
        _name_the_first_case(model)
    if database.model is not before.current.model:
        steps.reline(model, sorted(call.edited | call.stored | gone))


def _note_retyped(call: Call) -> None:
    """A table that is typed afresh stands in place of what the modelling commands said of it."""
    database, tables = call.database, call.database.model.tables
    if database.model.is_declared and tables.get("A") in call.stored:
        database.revise(is_declared=False)
    if call.command.name == "SECTION":
        return
    if tables.get("IN", "IN") in call.stored:
        sections.forget_tables(database, lambda name: name not in call.stored)
    changed = set() if call.command.group == MODELLING or call.command.name == "MERGE" else call.stored | call.edited
    if own := [key for key in ("SECTION_MP", "SECTION_NP") if tables.get(key) in changed]:
        database.revise(tables={key: name for key, name in tables.items() if key not in own})
    if tables.get("IN") in changed and (given := [each.table for each in database.model.assignments if each.table]):
        call.warn(
            f"The members that SECTION gave a section take it from {given[0]}, and not from {tables['IN']}. To change "
            "those, use PROPERTY or SECTION."
        )


def _name_the_first_case(model: Model) -> None:
    """What was solved before any case was named is of the first case, and from now on follows that."""
    database = model.database
    is_kept = MAIN in cases.names_in(database.model)
    recall = " ".join(["RECALL", *model.record.result_names, f"CASE={MAIN}"])
    for name in (*steps.results_of(model, LOADS), *steps.results_of(model, FORCES)):
        made = database.matrices[name]
        sources = dict(state.of_solution(database, MAIN)) | dict(made.sources)
        lines = (recall,) if is_kept else ()
        database.put(name, replace(made, sources=tuple(sources.items()), lines=lines, case=f"case {MAIN}", loads=None))


def _warn_of_changed_plates(call: Call, before: State) -> None:
    names = {
        each.cross_section.name
        for each in call.database.model.assignments
        if each.cross_section and each.cross_section.shape == "PLATES"
    }
    for name in names & (call.edited | call.stored) & before.matrices.keys():
        if before.matrices[name].stamp != call.database.get(name).stamp:
            call.warn(
                f"A section has the plates that {name} held before. For these, give its line with PARTS={name} again."
            )
