"""GRIDEQ, BEAMEQ, TRUSEQ and FRAMEQ: the equilibrium matrix."""

from __future__ import annotations

import numpy as np

from statics.commands import current, slipnotes, suggest
from statics.commands.call import Call
from statics.commands.families import WORDS, Words, directions
from statics.commands.inputs import Rows
from statics.commands.meanings import next_step
from statics.commands.registry import ANALYSIS, command
from statics.commands.suggest import is_companion
from statics.database.contents import Implied
from statics.database.labels import NODES, along, named
from statics.errors import StaticsError, counted, numbered, size
from statics.language.signature import Key
from statics.mechanics.model import slips
from statics.mechanics.model.family import Family
from statics.mechanics.model.structure import Structure
from statics.mechanics.numerics.arrays import Floats, Ints, largest
from statics.mechanics.solving.stability import UnstableError, best_support, require_stable
from statics.mechanics.solving.system import System

HINGES = Key("matrix", 'hinges, in rows of "member end" (1 = I, 2 = J)')
ANGLES = Key("matrix", 'sloping supports, in rows of "node degrees", anticlockwise')
CHECK = Key("flag", "0 says that nodes at one point, doubled members and separate parts are meant", default=True)


def equilibrium(call: Call) -> None:
    words = WORDS[call.command.family]
    structure = read_structure(call, words, call.names, call.keys.get("H"), call.keys.get("ANG"))
    system = current.statics_of(call.database)
    if not (system and system.structure.same_as(structure)):
        system = System(structure)
        call.database.drop(current.SOLUTION)
    structure = system.structure
    found = slips.find(structure)
    _require_stable(call, system, found)
    call.interpreter.refused = None

    equations, forces = along("equations", structure), along("forces", structure)
    a = Implied("A", system)
    if system.degree:
        call.store("EQ", a, "equilibrium matrix [A]", rows=equations, columns=forces, role="EQ", link=system)
    else:
        b = Implied("b", system)
        call.store(
            "EQ",
            b,
            "force transformation [b] = [A]^-1",
            rows=forces,
            columns=equations,
            role="EQ",
            link=system,
            noise=(),
        )
    call.store("AE", a, "equilibrium matrix [A]", rows=equations, columns=forces, role="AE", link=system)

    verdict = f"indeterminate to degree {system.degree:,}" if system.degree else "determinate, so EQ holds [b] = [A]^-1"
    steps = f"{words.members} for the stiffness, and {words.loads} for the loads" if system.degree else words.loads
    if suggest.made_by(call.database, words.loads, "LO") or suggest.earlier_members(call.database, words):
        steps = next_step(call.database)
    call.say(
        f"{counted(system.equations, 'equation')}, {counted(structure.unknowns, 'unknown')}: {verdict}. Next: {steps}"
    )
    if len(loose := system.loose.node):
        call.say(
            f"No member grips a rotation of {numbered('node', dict.fromkeys(loose))}, so it is left out of the count."
        )
    if call.keys["CHECK"]:
        _warn_of_slips(call, structure, found)
    made_for = call.database.get(call.names[0]).role
    if made_for in WORDS and made_for != words.noun:
        call.warn(
            f"{call.names[0]} was made as a {made_for}, and is now read as a {words.noun} "
            f"({directions(structure.family)})."
        )
    if is_companion(call.database, "HINGES", call.names[0]) and not call.keys.get("H"):
        call.warn("This example has hinges, which are left out unless you add H=HINGES.")


def _warn_of_slips(call: Call, structure: Structure, found: slips.Slips) -> None:
    if unjoined := slipnotes.unjoined(structure, found):
        call.warn(
            f"{unjoined} No force passes there. {slipnotes.merge_line(call.names, call.keys)} joins them; if they are "
            "meant to be apart, add CHECK=0."
        )
    elif apart := slipnotes.apart(structure, found):
        call.warn(f"{apart} Look for a member that is missing from {call.names[1]}; if that is meant, add CHECK=0.")
    # The member stiffness command warns of these, since a spare member that has no stiffness does no harm.
    if doubled := slipnotes.doubled(structure, found.doubles):
        call.say(doubled)
    if not found.is_complete:
        call.say("The nodes are too crowded for each to be tried against every member that it may lie on.")


def _blame_slips(call: Call, error: UnstableError, found: slips.Slips) -> None:
    """A slip that may have made the mechanism comes first: another support would only hide it."""
    structure, members = error.structure, call.names[1]
    unjoined, doubled = slipnotes.unjoined(structure, found), slipnotes.doubled(structure, found.doubles)
    if unjoined:
        cause, advice = unjoined, f"{slipnotes.merge_line(call.names, call.keys)} joins them."
    elif doubled:
        cause, advice = doubled, f"Correct the nodes of one of them in {members}."
    elif apart := slipnotes.apart(structure, found):
        cause, advice = apart, f"Add the member that is missing to {members}."
    else:
        return
    error.cause = f"{cause} {error.cause}"
    error.advice = f"{advice} If the geometry is as you meant it: {error.advice[0].lower()}{error.advice[1:]}"


def _require_stable(call: Call, system: System, found: slips.Slips) -> None:
    structure = system.structure
    try:
        freedom = require_stable(structure, system.active, system.loose)
    except UnstableError as error:
        node, direction = best_support(structure, error.modes[:, 0])
        error.cause += " It can move in other ways too." * (error.modes.shape[1] > 1)
        others = ", take out a hinge" if structure.hinges.any() else ""
        error.advice = (
            f'Add a reaction to {call.names[2]}, for example the row "{node + 1} {direction + 1}"{others}, or add a '
            "member. MECHAN X finds the mechanisms, and PLTMEC X draws them."
        )
        if (
            np.array_equal(structure.coordinates[:, 0], np.arange(1, structure.nodes + 1))
            and structure.kind == "space truss"
        ):
            error.cause += f" With three columns, {call.names[0]} makes a space truss: leave out the node numbers."
        if call.keys["CHECK"]:
            _blame_slips(call, error, found)
        raise
    if freedom.is_marginal:
        call.warn(
            f"The {structure.family.noun} is very near to a mechanism, so small loads may give huge forces that "
            "depend on the last figures of the coordinates. Look for hinges, bars or supports that are almost in line."
        )


def read_structure(call: Call, words: Words, names: list[str], hinges: str | None, angles: str | None) -> Structure:
    """Check the nodes, members and supports, and return them as a structure that may or may not be stable."""
    a, b, c = names
    family, coordinates = _read_nodes(call, words, a)
    ends = read_members(call, b, coordinates)
    _require_reached(call, Structure.bare(family.name, coordinates, ends), names)

    supports = np.zeros((0, 2), dtype=np.intp)
    if c:
        rows = Rows(call, c, "supports", "node direction")
        supports = np.column_stack([rows.index("node", len(coordinates)), rows.directions(family)])
        rows.refuse_repeats(
            supports[:, 0] * len(family.directions) + supports[:, 1], "the reaction at node {0} in direction {1}"
        )
    hinged = np.zeros(ends.shape, dtype=bool)
    if hinges:
        rows = Rows(call, hinges, "hinges", "member end")
        hinged[rows.index("member", len(ends)), rows.index("end", 2, "1 is end I and 2 is end J")] = True
    turned = np.zeros(len(coordinates))
    if angles:
        if family.axes != "XY":
            raise StaticsError(
                f"ANG= is for plane trusses and frames, not a {family.name}.", "Use a short bar as the sloping support."
            )
        rows = Rows(call, angles, "slopes of supports", "node degrees")
        nodes = rows.index("node", len(coordinates))
        rows.refuse_repeats(nodes, "node {0}")
        rows.refuse(
            np.bincount(supports[:, 0], minlength=len(turned))[nodes] == 0, f"node {{0}} has no support in {c} to turn"
        )
        turned[nodes] = rows["degrees"]
    return Structure(family.name, coordinates, ends, supports, hinged, turned[supports[:, 0]])


def _require_reached(call: Call, structure: Structure, names: list[str]) -> None:
    is_reached = np.bincount(structure.ends.ravel(), minlength=structure.nodes) > 0
    if is_reached.all():
        return
    node, found = int(np.argmin(is_reached)), slips.find(structure)
    own = found._replace(
        twins=found.twins[(found.twins == node).any(axis=1)], riders=found.riders[found.riders[:, 0] == node]
    )
    if unjoined := slipnotes.unjoined(structure, own):
        merge = slipnotes.merge_line([*names[:2], names[2] or "C"], call.keys)
        raise StaticsError(f"No member reaches node {node + 1}. {unjoined}", f"{merge} joins them.")
    raise StaticsError(
        f"No member reaches node {node + 1}.", f"Add a member to {names[1]}, or take the node out of {names[0]}."
    )


def _read_nodes(call: Call, words: Words, name: str) -> tuple[Family, Floats]:
    coordinates = call.array(name, f"It should hold the nodes: LOADR it, or take an example with {words.example}.")
    for family in words.families:
        if coordinates.shape[1] == len(family.axes):
            call.describe(name, "node coordinates", named(*family.axes), NODES)
            return family, coordinates
    wanted = " or ".join(" ".join(family.axes) for family in words.families)
    raise StaticsError(
        f"{name} is {size(coordinates.shape)}, but a {words.noun}'s nodes need one row each, holding {wanted}.",
        "LOADR it again, with no column of node numbers, or use another family's command.",
    )


def read_members(call: Call, name: str, coordinates: Floats) -> Ints:
    rows = Rows(call, name, "members", "member I J")
    number = rows.index(
        "member", len(rows), f"{name} has {counted(len(rows), 'row')}, so its members are 1 to {len(rows)}"
    )
    rows.refuse_repeats(number, "member {0}")
    ends = np.column_stack([rows.index(end, len(coordinates), noun="node") for end in "IJ"])
    reach = np.abs(coordinates[ends[:, 0]] - coordinates[ends[:, 1]]).max(axis=1)
    rows.refuse(
        reach <= 1e-13 * largest(coordinates),
        "member {0} has no length, because nodes {1} and {2} are at the same point",
        "Correct the member's nodes or their coordinates. For a pin between members, use a hinge (H=).",
    )
    in_order = np.empty_like(ends)
    in_order[number] = ends
    return in_order


for _words in WORDS.values():
    _family = _words.family
    command(
        f"{_words.equilibrium} [A] [B] [C]",
        ANALYSIS,
        f"Set up a {_words.noun}'s joint equilibrium [A]{{S}} = {{R}}, and check that it is stable.",
        keys={
            **({"H": HINGES} if _family.bends else {}),
            **({"ANG": ANGLES} if _family.axes == "XY" else {}),
            "CHECK": CHECK,
        },
        details=f"  A  one row a node: {' or '.join(' '.join(each.axes) for each in _words.families)}\n"
        "  B  one row a member: member I J\n"
        f"  C  one row a reaction: node direction ({directions(_words.families[-1])})\n"
        "AE becomes [A]: a row for each direction of each node, and a column for each member's "
        f"{', '.join(_family.forces)} "
        f"and each reaction. EQ becomes [A] too or, if the {_words.noun} is determinate, [b] = [A]^-1.",
        example=f"{_words.script(2)}\nPRINT EQ R=1,6 C=1,6",
        family=_words.noun,
    )(equilibrium)
