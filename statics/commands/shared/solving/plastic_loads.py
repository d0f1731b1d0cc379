"""What COLLAPSE and PUSHOVER share: the loads that grow, those that are held, and the members' limits."""

from __future__ import annotations

from dataclasses import replace

from statics import limits
from statics.commands.framework.call import Call
from statics.commands.shared.reading.plastic_limits import plastic_limits
from statics.commands.shared.solving import current, due_steps, load_cases, solutions
from statics.display.tables import figure
from statics.errors import StaticsError, listed
from statics.language.signature import Key
from statics.mechanics.methods import interaction
from statics.mechanics.methods.plastic_problem import PlasticProblem
from statics.mechanics.structure.loading import Loading
from statics.mechanics.structure.structure import Structure
from statics.model import cases

PLASTIC_KEYS = {
    "MP": Key("matrix", 'plastic moments, in rows of "member Mp"; member 0 stands for all others'),
    "NP": Key("matrix", 'axial limits, in rows of "member tension compression", both positive'),
    "INTERACT": Key(
        "choice",
        "how N lessens a hinge's M (default: by the shape of a section with FY=, or else NONE)",
        choices=interaction.RULES,
    ),
    "CASE": load_cases.CASE,
    "DEAD": Key(
        "matrix", "a load case, or a result of one or a copy of LO, whose loads are held while the others grow"
    ),
}


def plastic_problem(call: Call) -> PlasticProblem:
    current.require_suited(call)
    structure, model = current.statics(call).structure, call.database.model
    if structure.members > limits.PLASTIC_MEMBERS:
        raise StaticsError(
            f"{call.command.name} cannot take {structure.members:,} members, as the limit is "
            f"{limits.PLASTIC_MEMBERS:,}.",
            "Use fewer. None needs dividing, since a hinge may form anywhere along it.",
        )
    if call.keys.get("STEPS") and structure.members > limits.HINGED_MEMBERS:
        raise StaticsError(
            f"COLLAPSE cannot take STEPS= here: that follows up to {limits.HINGED_MEMBERS} members.",
            "Leave it out: the collapse load needs none.",
        )
    if due_steps.may_solve(call):
        # Only the stiffness tells of rigid ends, and of members that carry nothing.
        due_steps.stiffen(call, ["rigid ends"] if "RIGID" in model.tables else None)
    steps_made, live, dead = current.analysis(call), solutions.loading(call), Loading.none(structure)
    solutions.warn_of_other_loads(call, live)
    if name := call.keys["DEAD"]:
        dead = solutions.loads_of(call, name, structure)
        _warn_of_double_counting(call, name)
    # Temperature changes and settlement are there before the loads grow.
    dead = replace(
        dead, initial_strains=dead.initial_strains + live.initial_strains, movements=dead.movements + live.movements
    )
    live = replace(live, initial_strains=0 * live.initial_strains, movements=0 * live.movements)
    if not live.magnitude:
        raise StaticsError(
            f"There are no forces among {solutions.loads_named(call)}, so the structure never collapses.",
            "Temperature changes and support movements alone cannot collapse it. Add loads.",
        )
    stiffness = current.stiffness(call, steps_made.members.name, structure) if steps_made.members else None
    for each in (live, dead):
        each.require_gripped(steps_made.statics.loose)
    active = stiffness.active if stiffness else steps_made.statics.active
    return PlasticProblem(
        live, dead, plastic_limits(call, structure), active, stiffness.sections if stiffness else None
    )


def place_of(structure: Structure, member: int, x: float, is_hinge: bool) -> str:
    if not is_hinge:
        return f"member {structure.member_name(member)}, axially"
    end = {0.0: 0, structure.lengths[member]: 1}.get(x)
    return f"member {structure.member_name(member)} at " + (
        f"x = {figure(x, 5)}" if end is None else f"node {structure.node_name(structure.ends[member, end])}"
    )


def _warn_of_double_counting(call: Call, dead: str) -> None:
    record = call.database.model
    if not (solutions.is_case_name(call, dead) and (growing := load_cases.named(call))):
        return
    held, grown = ({case.name for _, case in cases.terms_of(record, name)} for name in (dead, growing))
    if both := sorted(held & grown):
        call.warn(
            f"Case {listed(both)} counts twice: DEAD={dead} holds it, and it grows with {growing} as well. Give "
            "CASE= only the loads that grow."
        )
