"""The tables that name nodes and members: how to tell them in the database, and how they follow a renumbering."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from statics.commands.core.call import Call
from statics.commands.core.families import STEP_OF, WORDS
from statics.commands.core.model.sectiontable import COLUMNS, WIDE, WIDTHS
from statics.commands.core.model.steplines import AS_BUILT, LISTS, MEANINGS, NONLINEAR, names_of
from statics.database import contents
from statics.database.store import Database
from statics.language.lines import first_word, keys_of
from statics.mechanics.model import remesh
from statics.mechanics.model.remesh import Mesh
from statics.mechanics.model.sections import Stations
from statics.mechanics.numerics.arrays import Floats, Ints, summed
from statics.mechanics.results.solution import Solution


class Kind(NamedTuple):
    meaning: str  # as the command that reads it describes it
    widths: tuple[int, ...]  # the numbers of columns that it may have; none for a list
    noun: str  # what its first column numbers: "node", "member", or nothing if it has a row for each member


# By the name or key that each has on the analysis commands.
KINDS = {
    "C": Kind("supports", (2,), "node"),
    "E": Kind("joint loads", (2, 3), "node"),
    "F": Kind("uniform load on each member", (), ""),
    "IN": Kind("member properties", (2, 3, 6), ""),
    "SEC": Kind("sections", WIDTHS, ""),
    "H": Kind("hinges", (2, 3), "member"),
    "BED": Kind("foundations", (2,), "member"),
    "ROLL": Kind("rolls", (2,), "member"),
    "JOINT": Kind("joint springs", (4,), "member"),
    "GA": Kind("shear rigidities", (2, 3), "member"),
    "RIGID": Kind("rigid ends", (3,), "member"),
    "ANG": Kind("slopes of supports", (2,), "node"),
    "W": Kind("distributed loads", (4, 6), "member"),
    "P": Kind("point loads", (4,), "member"),
    "T": Kind("free strains", (2, 3, 4), "member"),
    "U": Kind("support movements", (3,), "node"),
    "K": Kind("springs", (3,), "node"),
    "V": Kind("varying sections", (3, 4, 6), "member"),
    "PRE": Kind("prestress", (2,), "member"),
    "BOW": Kind("initial bows", (2, 3), "member"),
    "LIFT": Kind("supports that can lift", (2,), "node"),
    "PY": Kind("soil curves", (4,), "node"),
    **{key: Kind(MEANINGS[key], (), "member") for key in LISTS},
    "MP": Kind("plastic moments", (2,), "member"),
    "NP": Kind("axial limits", (3,), "member"),
    "RHO": Kind("masses per length", (2,), "member"),
    "MASS": Kind("masses at nodes", (2,), "node"),
    "LIST": Kind("a list of members", (), "member"),
    "FIX": Kind("fixations", (2,), "node"),
    "D": Kind("places of unit loads", (2,), "node"),
    "PATH": Kind("the nodes of a path", (), "node"),
}
# The tables of COLLAPSE and MODES, which no step of the analysis reads.
LIMITS_AND_MASSES = ("MP", "NP", "RHO", "MASS")
_ON_LINES = ("H", "ANG", "W", "P", "T", "U", "K", "V", *AS_BUILT, *NONLINEAR)
# These hold all along a member, so each of its pieces takes its row.
_LISTS = (*LISTS, "LIST")
_ALL_ALONG = ("BED", "ROLL", "GA", "PRE", "MP", "NP", "RHO", *_LISTS)


def recognised(database: Database) -> dict[str, str]:
    """Return the kind of each table that has a customary name, or that a command has read."""
    found: dict[str, str] = {name: name for name in ("E", "F", "IN") if name in database.matrices}
    by_meaning = {kind.meaning: key for key, kind in KINDS.items()}
    for name, matrix in database.matrices.items():
        if matrix.meaning in by_meaning and matrix.role != "variable":
            found[name] = by_meaning[matrix.meaning]
        elif name in LIMITS_AND_MASSES and not (matrix.meaning or matrix.link) and matrix.role != "variable":
            found[name] = name
        if first_word(matrix.origin) in ("COLLAPSE", "MODES"):
            for key, own in keys_of(matrix.origin).items():
                if key in LIMITS_AND_MASSES and (table := database.matrices.get(own)) and not table.meaning:
                    found[own] = key
    # A table that has been typed again since it was read is known by the line that read it.
    for matrix in database.matrices.values():
        command, sources = first_word(matrix.origin), dict(matrix.sources)
        for words in WORDS.values() if matrix.role in ("AE", "LO", "MS", "S") else ():
            steps = {
                words.equilibrium: "A B C",
                words.loads: words.load_names,
                words.members: "B IN",
                words.forces: "-",
            }
            slots = steps.get(command, "")
            named = [*zip(slots.split(), names_of(matrix.origin, slots)), *keys_of(matrix.origin).items()] * bool(slots)
            for key, name in named:
                is_table = key in (*slots.split(), *_ON_LINES) and key in KINDS and name in sources
                if (
                    is_table
                    and (table := database.matrices.get(name))
                    and not table.meaning
                    and table.role != "variable"
                ):
                    found[name] = key
    return found


def fits(kind: str, values: Floats, nodes: int, members: int) -> bool:
    """Tell whether a table can be of this kind, for a structure of this size."""
    widths, noun = KINDS[kind].widths, KINDS[kind].noun
    if (kind != "IN" and np.isnan(values[:, :4]).any()) or (
        values.shape[1] not in widths if widths else min(values.shape) > 1
    ):
        return False
    if not noun:
        return kind == "SEC" or (values.size if kind == "F" else len(values)) in (members, int(kind == "IN"))
    numbers = values[:, 0] if widths else values.ravel()
    count = nodes if noun == "node" else members
    least = int(kind not in ("H", "PRE", "BOW", *AS_BUILT, *_ALL_ALONG))
    return bool(((numbers == np.rint(numbers)) & (numbers >= least) & (numbers <= count)).all())


def spread(values: Floats, members: Ints) -> Floats:
    """Return a table with the rows of member 0 repeated for each of these members that it does not list."""
    is_general = values[:, 0] == 0
    others = np.setdiff1d(members, values[:, 0])
    repeated = np.tile(values[is_general], (len(others), 1))
    repeated[:, 0] = others.repeat(is_general.sum())
    return np.vstack([values[~is_general], repeated])


def with_moduli(values: Floats) -> Floats:
    """Return IN with row 1's modulus wherever a 0 stands for it. A space frame has two moduli."""
    values = values.copy()
    for column in (-2, -1) if values.shape[1] == len(WORDS["space frame"].family.properties) else (-1,):
        values[values[:, column] == 0, column] = values[:1, column]
    return values


class Carried(NamedTuple):
    values: Floats
    has_lost: bool = False  # a member that was taken out had a load or a hinge in it


def carried(kind: str, values: Floats, mesh: Mesh, lengths: Floats) -> Carried:
    """Return a table as it is for a new mesh. `lengths` are those of the old members."""
    if kind == "PATH":
        return Carried(mesh.node[values.astype(int) - 1] + 1.0)
    if kind in _LISTS and values.shape[1] > 1:
        return Carried(carried(kind, values.T, mesh, lengths).values.T)
    if KINDS[kind].noun == "node":
        values = np.column_stack([mesh.node[values[:, 0].astype(int) - 1] + 1.0, values[:, 1:]])
        return Carried(values[np.sort(np.unique(values, axis=0, return_index=True)[1])] if kind == "C" else values)
    if kind == "F":
        loads = values.ravel()[mesh.parent]
        loaded = np.flatnonzero(loads)
        loads = summed(_inherited(mesh, loaded), loads[loaded], len(loads))
        shape = (1, -1) if len(values) == 1 else (-1, 1)
        return Carried(loads[mesh.is_kept].reshape(shape), bool(loads[~mesh.is_kept].any()))
    if kind == "IN":
        # A modulus of 0 stands for row 1's, so that must stay in row 1.
        kept = values[mesh.parent[mesh.is_kept]] if len(values) > 1 else values
        kept[0] = with_moduli(values)[mesh.parent[mesh.is_kept][0] if len(values) > 1 else 0]
        return Carried(kept)
    if kind == "SEC":
        return Carried(_sections(values, mesh, len(lengths)))
    general = values[(values[:, 0] == 0) & (kind in _ALL_ALONG)]
    values = values[values[:, 0] > 0] if kind in _ALL_ALONG else spread(values, np.arange(1, len(lengths) + 1))
    piece, rows = _by_piece(kind, values, mesh, lengths)
    piece = _inherited(mesh, piece) if kind in ("W", "P") else piece
    rows[:, 0] = mesh.number[piece] + 1
    return Carried(
        np.vstack([general, rows[mesh.is_kept[piece]]]),
        kind not in ("V", "ROLL", "GA", "RIGID", "BOW", "MP", "NP") and not mesh.is_kept[piece].all(),
    )


def without(kind: str, values: Floats, nodes: list[int], members: list[int]) -> Floats:
    """Return a table with these nodes and members taken out, and the later ones moved up."""
    if kind in ("A", "F", "IN"):
        values = with_moduli(values) if kind == "IN" else values
        axis = int(kind == "F" and len(values) == 1)
        is_for_all = kind == "IN" and len(values) == 1
        return (
            values
            if is_for_all
            else np.delete(values, np.array(nodes if kind == "A" else members, dtype=int) - 1, axis)
        )
    shape = values.shape
    is_list = kind in ("PATH", *_LISTS)
    values = values.reshape(-1, 1).copy() if is_list else values.copy()
    own = {"B": (members, nodes, nodes), "SEC": (*[[]] * COLUMNS.index("member"), members)}
    columns = own.get(kind) or (nodes if KINDS[kind].noun == "node" else members,)
    values = values[~np.any([np.isin(values[:, place], gone) for place, gone in enumerate(columns)], axis=0)]
    for place, gone in enumerate(columns):
        values[:, place] -= np.searchsorted(gone, values[:, place])
    return values.T if is_list and shape[0] == 1 else values


def unknown(database: Database, known: set[str]) -> list[str]:
    """Return the typed matrices, other than those `known`, that might be tables of the structure."""
    return [
        name
        for name, matrix in database.matrices.items()
        if name not in known
        and matrix.shape != (1, 1)
        and not matrix.link
        and all(database.get(source).role == "variable" for source, _ in matrix.sources if database.find(source))
    ]


def rewrite(call: Call, name: str, values: Floats) -> None:
    """Store a table that has been renumbered. It still follows its variables, but its old lines would not make it."""
    old = call.database.get(name)
    if not values.size:
        call.database.drop(name)
        call.warn(f"{name} has no rows left, and is deleted. Leave it off the line that named it.")
    elif not np.array_equal(values, contents.dense(old.content), equal_nan=True):
        rows, columns = (each if each and each.kind == "counted" else None for each in (old.rows, old.columns))
        columns = old.columns if values.shape[1] == old.shape[1] else columns
        call.edit(name, values, rows=rows, columns=columns, link=None, sources=old.sources, lines=())


def _inherited(mesh: Mesh, loaded: Ints) -> Ints:
    """Hand the loads of a piece that is taken out to the one that it doubles, unless that has loads of its own."""
    return np.where(np.isin(mesh.heir[loaded], loaded), loaded, mesh.heir[loaded])


def forget_numbered_lines(database: Database) -> None:
    """After a renumbering, a line that names a node, a member or a reaction by number would make something else."""
    for name, matrix in database.matrices.items():
        is_step = first_word(matrix.origin) in STEP_OF and len(matrix.lines) == 1
        if not is_step and matrix.sources and any(re.search(r"=[^ ]*[0-9]|[(]", line) for line in matrix.lines):
            is_case = isinstance(matrix.link, Solution) and len(matrix.lines) == 1
            database.put(name, matrix if is_case else replace(matrix, lines=()))


def _by_piece(kind: str, values: Floats, mesh: Mesh, lengths: Floats) -> tuple[Ints, Floats]:
    member = values[:, 0].astype(int) - 1
    if kind == "P":
        row, piece, x = remesh.point_loads(mesh, member, np.maximum(values[:, 3], 0))
        return piece, np.column_stack([values[row, :3], x])
    if kind == "W":
        reach = values[:, 4:] if values.shape[1] == 6 else np.outer(lengths[member], [0, 1])
        is_blank = np.isnan(reach)
        reach = np.where(is_blank, np.outer(lengths[member], [0, 1]), reach)
        row, piece, cut, reach = remesh.spread_loads(mesh, member, values[:, 2:4], reach)
        reach[is_blank[row]] = np.nan
        return piece, np.column_stack([values[row, :2], cut, reach])[:, : values.shape[1]]
    if kind == "V":
        order = np.lexsort((values[:, 1], member))
        powers = np.array({3: [3.0], 4: [1.0, 3.0], 6: [1.0, 1.0, 3.0, 3.0]}[values.shape[1]])
        cut_up = remesh.stations(mesh, Stations(member[order], values[order, 1], values[order, 2:]), powers)
        return cut_up.member, np.column_stack([cut_up.member, cut_up.x, cut_up.values])
    row, piece = mesh.pieces_of(member)
    if kind == "RIGID":
        # A rigid end that reaches past a cut runs on into the next piece.
        start, stop = mesh.start[piece], mesh.stop[piece]
        reach = values[row, 1:] - np.column_stack([start, lengths[member[row]] - stop])
        reach = np.clip(reach, 0, (stop - start)[:, None])
        return piece, np.column_stack([values[row, 0], reach])
    if kind in ("H", "JOINT"):
        is_own = np.where(values[row, 1] == 1, mesh.start[piece] == 0, mesh.is_last[piece])
        row, piece = row[is_own], piece[is_own]
    return piece, values[row]


def _sections(values: Floats, mesh: Mesh, members: int) -> Floats:
    place = COLUMNS.index("member")
    number, x = values[:, place], values[:, place + 1]
    # The row for all the rest stays, and rows for members that are not built yet stay ahead of the last.
    others = values[(number == 0) | (number > members)]
    others[:, place] += (others[:, place] > 0) * (mesh.is_kept.sum() - members)
    own = np.flatnonzero((number > 0) & (number <= members))
    if not len(own):
        return others
    own = own[np.lexsort((x[own], number[own]))]
    rest = np.delete(np.arange(values.shape[1]), [place, place + 1])
    powers = np.array([3.0 if WIDE[column] in ("I", "Iy") else 1.0 for column in rest])
    cut_up = remesh.stations(mesh, Stations(number[own].astype(int) - 1, x[own], values[own][:, rest]), powers)
    before, after = np.hsplit(cut_up.values, [place])
    rows = np.column_stack([before, mesh.number[cut_up.member] + 1, cut_up.x, after])
    return np.vstack([others, rows[mesh.is_kept[cut_up.member]]])
