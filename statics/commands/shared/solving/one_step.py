"""The five steps of the method, from [A] to the forces, for a student who takes them one at a time."""

from __future__ import annotations

from statics.analysis.current import Made, analysis_in, case_in, is_case_current
from statics.commands.framework.call import Call
from statics.commands.shared.solving import current, due_steps, load_cases
from statics.commands.shared.solving.results import store_loads
from statics.database.store import Database
from statics.errors import StaticsError

# The symbol of what each step makes, and its name.
STEPS = (
    ("[A]", "equilibrium matrix"),
    ("{R}", "joint loads"),
    ("[k]", "member stiffness"),
    ("[b]", "force transformation"),
    ("{S}", "forces"),
)
CHOICES = ", ".join(f"{number} {symbol}" for number, (symbol, _) in enumerate(STEPS, 1))


def made_by_steps(database: Database) -> list[Made | None]:
    """Return what each step has made, where that is up to date."""
    steps_made = analysis_in(database)
    if steps_made is None:
        return [None] * len(STEPS)
    case = case_in(database) if is_case_current(database) else None
    made = [steps_made.equilibrium, steps_made.loads, steps_made.members, steps_made.assembled, case]
    return [each if each and each.name and not database.change(each.matrix) else None for each in made]


def up_to(call: Call, last: int) -> None:
    """Run those that are due of the steps before the forces."""
    system, record = current.statics(call), call.database.model
    if last >= 2 and record.has_named_cases:
        load_cases.announce(call, record.current_case)
        # No load command takes a named case, so this is the line that would make LO again.
        call.text = f"RECALL CASE={record.current_case}"
        if not made_by_steps(call.database)[1]:
            store_loads(call, system, load_cases.loading(call, record.current_case))
    elif last >= 2 and not due_steps.load(call):
        raise StaticsError("There are no loads yet, and so no {R}.", due_steps.way_to_loads(call))
    if last >= 3:
        due_steps.stiffen(call, [], assembles=last >= 4)
    (symbol, name), made = STEPS[last - 1], made_by_steps(call.database)[last - 1]
    then = f"ANALYSE UPTO={last + 1} takes the next step."
    if made:
        call.say(f"Step {last} of {len(STEPS)}: {made.name} holds the {name} {symbol}. {then}")
    else:
        call.say(f"The structure is determinate: [A]{{S}} = {{R}} gives its forces with no {name} {symbol}. {then}")
