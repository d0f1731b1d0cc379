"""What SECTION and PROPERTY share: telling the model what members have been given, and keeping tables in step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from statics.commands.framework.call import Call
from statics.commands.shared.editing import member_tables, phrases
from statics.database import contents
from statics.database.matrix import stamp_of
from statics.database.record import Assignment
from statics.errors import StaticsError, listed
from statics.mechanics.numerics.arrays import Floats, Ints
from statics.mechanics.numerics.tolerances import SAME
from statics.mechanics.structure.sections import Steps
from statics.model import sections, shapes, steps
from statics.model.model import Model, family_in, with_default_rows
from statics.model.sections import COLUMN, SECTION, MemberSections
from statics.model.tables import MEMBERS, TABLES

STEEL_POISSON = 0.3


def give(call: Call, members: Sequence[int] | None, *given: Assignment) -> None:
    """Give some members, or all, what these assignments say. What follows from a section then follows the new one."""
    database, whom = call.database, tuple(members) if members else None
    had_shapes = sections.has_shapes(database)
    # With no shape, the tables' own numbers stand anyway.
    is_needed = had_shapes or any(each.what == SECTION for each in given)
    given = tuple(
        replace(each, members=whom) for each in given if is_needed or each.what in ("FY", "NU", "G", "DENSITY")
    )
    if not given:
        return
    if not (database.model.is_modelled or database.model.tables.keys() & {"SECTION_MP", "SECTION_NP"}):
        # There is no table to keep in step.
        return sections.assign(database, *given)
    before = _members_sections(call, whom) if had_shapes else None
    sections.assign(database, *given)
    now = _members_sections(call, whom)
    affected = np.arange(now.count + 1) if whom is None else np.array(whom)
    kinds = {each.what for each in given}
    if family_in(database) and database.model.is_modelled:
        model = Model(database)
        if "SHEAR" not in kinds:
            _follow_shear(call, model, now, affected)
        if kinds & {SECTION, "FY"}:
            _drop_superseded(call, model, now, affected)
        if before and SECTION in kinds:
            _warn_of_typed(call, model, before, now, affected)
            _warn_of_lost(call, model, before, now, affected)
        if kinds & {"G", "NU"}:
            _drop_torsion_options(call, model)
    # By hand, a second table of sections is most often for another stage, and leaves the first one's limits alone.
    tables = {each.table for each in database.model.assignments if each.table}
    if database.model.is_modelled or (before and tables == {each.table for each in before.assignments if each.table}):
        for key in ("MP", "NP"):
            _follow_limits(call, key, now, affected)


def _members_sections(call: Call, members: Sequence[int] | None) -> MemberSections:
    database = call.database
    named = max((max(each.members or [0]) for each in database.model.assignments), default=0)
    count = max(named, *(members or [0]))
    if family_in(database) and database.model.is_modelled:
        model = Model(database)
        return MemberSections.of(model, max(count, int(model.members.max(initial=0))))
    return MemberSections(database, count)


def _follow_shear(call: Call, model: Model, now: MemberSections, affected: Ints) -> None:
    """Members that take their shear deformation from their section take it from the new one."""
    members = affected[(now.given("SHEAR")[affected] == 1) & np.isin(affected, [0, *model.members])]
    if not len(members):
        return
    areas = np.column_stack([now.by_member(name) for name in ("Asy", "Asz")[: len(model.family.bendings)]])
    rigidities = (now.by_member("G")[:, None] * areas)[members]
    is_unknown = np.isnan(rigidities).any(axis=1) | (np.bincount(now.member)[members] > 1)
    if len(unknown := members[is_unknown & (members > 0)]):
        raise StaticsError(
            f"The shear deformation of {phrases.whom(model, unknown.tolist())} follows the section (SHEAR=1), and this "
            "one has no one shear area and modulus.",
            "Give it E=, or REMOVE GA first. For a haunch, then give it NU= and use ANALYSE GA=.",
        )
    rows = np.column_stack([members, rigidities])
    if not np.array_equal(_rows_of(model.rows("GA"), members), rows):
        call.say(f"The shear rigidities in {model.write_members(call, 'GA', rows)} follow the section.")


def _rows_of(table: Floats, members: Ints) -> Floats:
    every = np.vstack([table[table[:, 0] == 0], with_default_rows(table, members[members > 0])])
    every = every[np.isin(every[:, 0], members)]
    return every[np.argsort(every[:, 0], kind="stable")]


def _follow_limits(call: Call, key: str, now: MemberSections, affected: Ints) -> None:
    """Keep the table that SECTION wrote for COLLAPSE's MP= or NP= in step."""
    database = call.database
    name = database.model.tables.get(f"SECTION_{key}", "")
    if name not in database.matrices or name in call.stored:
        return
    old, limits = database.get(name), now.plastic_limit(key)
    table = contents.dense(old.content)
    if len(lost := affected[np.isnan(limits[affected]) & np.isin(affected, _rows_of(table, affected)[:, 0])]):
        call.warn(
            f"{name} still holds the {TABLES[key].caption} of the last section, since none follow from this one. "
            f"Correct it with MODIFY {name}."
        )
    members = np.setdiff1d(affected[np.isfinite(limits[affected])], lost)
    members = members[(members == 0) | (limits[members] != limits[0])] if 0 in members else members
    rows = np.column_stack([members, *[limits[members]] * (table.shape[1] - 1)])
    table = np.vstack([table[~np.isin(table[:, 0], np.setdiff1d(affected, lost))], rows])
    if len(rows) and not np.array_equal(table, contents.dense(old.content)):
        call.edited.add(name)
        database.put(name, replace(old, content=table, stamp=stamp_of(table)))
        call.say(f"The {TABLES[key].caption} in {name} follow the section and its yield stress.")


def _drop_superseded(call: Call, model: Model, now: MemberSections, affected: Ints) -> None:
    """A limit or a mass that was given as a number gives way to one that follows from a later section."""
    for key in (key for key in ("MP", "NP", "RHO") if key in model.names):
        lost = affected[~now.is_typed(key)[affected]]
        members = lost[np.isin(lost, model.each(key)[:, 0])].tolist()
        is_everywhere = 0 in lost and np.isin(model.members, lost).all()
        if members and member_tables.take_out(call, model, key, [] if is_everywhere else members):
            call.warn(
                f"The {TABLES[key].caption} of {phrases.whom(model, members)} now follow from the section, in place of "
                f"what {key}= gave. To keep that, give {key}= again."
            )


def _warn_of_lost(call: Call, model: Model, before: MemberSections, now: MemberSections, affected: Ints) -> None:
    """SECTION describes a section afresh, so a line that only resizes one loses its material."""
    affected = affected[np.isin(affected, model.members)]
    had = {"E=": before.has_own_modulus, "WEIGHT=": before.has_unit_weight}
    has = {"E=": now.by_member("E") > 0, "WEIGHT=": now.by_member("weight") > 0}
    if lost := [key for key in had if (had[key][affected] & ~has[key][affected]).any()]:
        call.warn(
            f"This section has no {listed(lost, last='or')}, which the last one had. Give the line again with that."
        )


def _warn_of_typed(call: Call, model: Model, before: MemberSections, now: MemberSections, affected: Ints) -> None:
    """A limit or a mass that was given as a number was most likely worked out for the last section."""
    affected = affected[before.has_shape[affected] & np.isin(affected, model.members)]
    for key in ("MP", "NP", "RHO"):
        stays = affected[now.is_typed(key)[affected] & np.isin(affected, model.each(key)[:, 0])]
        if len(stays) and key not in call.typed_keys:
            way = "WEIGHT=" if key == "RHO" else "FY="
            call.warn(
                f"The {TABLES[key].caption} of {phrases.whom(model, stays.tolist())} were given as "
                f"numbers, and stay as they were for the last section. Give {key}= again, or {way} so that they follow."
            )


def _drop_torsion_options(call: Call, model: Model) -> None:
    options = steps.options_of(model, MEMBERS)
    if dropped := [f"{key}={options.pop(key)}" for key in ("G", "NU") if key in options]:
        steps.set_options(model, MEMBERS, options)
        call.say(f"No longer in force: {listed(dropped)}.")


def refit_haunches(model: Model) -> None:
    """Fill in the stations of any haunch whose members have changed their lengths."""
    database = model.database
    for place, each in enumerate(database.model.assignments):
        haunch = each.haunch
        if haunch is None or not np.isin(haunch.members, model.members).all():
            continue
        lengths = model.lengths(haunch.members)
        if np.allclose(lengths, haunch.lengths, rtol=SAME, atol=0) or not lengths.all():
            continue
        haunch, old = replace(haunch, lengths=tuple(lengths.tolist())), database.get(each.table)
        table, rows = contents.dense(old.content), shapes.haunch_rows(haunch)
        # A later line may have given some of its members another section in the same table.
        later = [other for other in database.model.assignments[place + 1 :] if other.table == each.table]
        members = np.setdiff1d(haunch.members, [member for other in later for member in other.members or ()])
        is_own = np.isin(table[:, COLUMN["member"]], members)
        table = np.vstack([table[~is_own], rows[np.isin(rows[:, COLUMN["member"]], members), : table.shape[1]]])
        link = old.link
        if isinstance(link, Steps):
            link = Steps(
                link.member,
                np.where(np.isin(link.member + 1, members), model.lengths((link.member + 1).tolist()), link.length),
            )
        database.put(each.table, replace(old, content=table, stamp=stamp_of(table), link=link))
        assignments = database.model.assignments
        database.revise(assignments=(*assignments[:place], replace(each, haunch=haunch), *assignments[place + 1 :]))
