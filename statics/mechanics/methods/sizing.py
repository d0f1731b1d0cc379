"""The search for the lightest sections. Each group in turn takes the lightest that passes, until none changes.

Only a solution of the whole structure passes a section. An estimate from the last solution saves most of those: it
takes the forces to stay as they are, and so passes over only the sections that seem to fail by some margin.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from statics.mechanics.numerics.arrays import Floats

# A section is tried if its ratio is estimated at less than this.
MARGIN = 1.15
MOST_ROUNDS = 25
# The place in its series of each group's section.
Choice = tuple[int, ...]


class Trial(NamedTuple):
    ratios: Floats  # (groups,): the greatest ratio of each, or infinity if the structure could not be solved
    estimates: Sequence[Floats]  # for each group: that ratio with each section of its series


class Outcome(NamedTuple):
    choice: Choice
    cycle: list[Choice]  # the choices that came round again, if the search did not settle


def with_section(choice: Choice, group: int, section: int) -> Choice:
    return (*choice[:group], section, *choice[group + 1 :])


def search(solve: Callable[[Choice], Trial], start: Choice, tries_all: bool) -> Outcome:
    """Each series is in order of weight. With `tries_all`, no section is passed over."""
    seen = [start]
    while len(seen) <= MOST_ROUNDS:
        choice = seen[-1]
        for group in range(len(start)):
            choice = with_section(choice, group, _lightest(solve, choice, group, tries_all))
        if choice == seen[-1]:
            return Outcome(choice, [])
        if choice in seen:
            seen = seen[seen.index(choice) :]
            break
        seen.append(choice)
    cycle = seen[-6:]
    heaviest = tuple(map(max, zip(*cycle)))
    return Outcome(next((each for each in sorted(cycle, key=sum) if (solve(each).ratios <= 1).all()), heaviest), cycle)


def _lightest(solve: Callable[[Choice], Trial], choice: Choice, group: int, tries_all: bool) -> int:
    """If none passes, return the one that comes nearest."""
    own, trial = choice[group], solve(choice)
    estimates, tried = trial.estimates[group], {own: trial.ratios[group]}
    for section in range(len(estimates)):
        is_next_lighter = section == own - 1 and tried[own] <= 1
        if tries_all or section == own or is_next_lighter or estimates[section] <= MARGIN:
            trial = solve(with_section(choice, group, section))
            tried[section] = trial.ratios[group]
            if tried[section] <= 1:
                return section
            if np.isfinite(tried[section]) and not is_next_lighter:
                estimates = trial.estimates[group]
    strongest = len(estimates) - 1 - int(np.argmin(estimates[::-1]))
    tried[strongest] = solve(with_section(choice, group, strongest)).ratios[group]
    return min(tried, key=lambda section: (tried[section], -section))
