"""SDOF and STOREYS: the first two models of a course in dynamics, each in one line."""

from __future__ import annotations

import numpy as np

from statics import limits
from statics.commands.framework import nested
from statics.commands.framework.call import Call
from statics.commands.framework.declaration import DYNAMICS
from statics.commands.framework.registry import command
from statics.display.console import Listener
from statics.display.tables import figure
from statics.errors import StaticsError, counted
from statics.language.lines import comma_parts
from statics.language.signature import Key
from statics.language.units import LENGTH, MASS, PER_LENGTH

EACH = (1, limits.MODES)


@command(
    "SDOF",
    DYNAMICS,
    "Begin a single mass on a spring.",
    keys={
        "MASS": Key("number", "the mass", required=True, above=0, measures=MASS),
        "K": Key("number", "the spring's stiffness", required=True, above=0, measures=PER_LENGTH),
    },
    details=(
        "It is a frame of one storey, as from STOREYS. The mass is at node M and moves along X; the ground is node G."
    ),
    terms={
        "SDOF MASS=2 K=800 makes a mass on a spring; then TIMEHIST U0=0.01.": "single degree of freedom, mass on a "
        "spring, spring-mass system, oscillator, mass-spring-damper",
    },
    example="SDOF MASS=2 K=800\nTIMEHIST U0=0.01\nPLOT",
)
def single_mass(call: Call) -> None:
    _build(call, ["M"], [call.key_texts["MASS"]], [call.key_texts["K"]], ["1"])
    omega = np.sqrt(call.keys["K"] / call.keys["MASS"])
    call.say(
        "A mass at node M, which moves along X, on a spring from the ground at G. omega = sqrt(k/m) = "
        f"{figure(omega, 5)}, so its frequency is {figure(omega / (2 * np.pi), 5)} and its period "
        f"{figure(2 * np.pi / omega, 5)}.\nTIMEHIST U0=0.01 lets it go. Or load it with FORCE NODE=M FX=10, for "
        "TIMEHIST or HARMONIC."
    )


@command(
    "STOREYS",
    DYNAMICS,
    "Begin a shear building, from its floors' masses and its storeys' stiffnesses.",
    keys={
        "MASS": Key("number", "each floor's mass, from the lowest up", EACH, required=True, above=0, measures=MASS),
        "K": Key(
            "number",
            "each storey's stiffness: its shear for a unit drift",
            EACH,
            required=True,
            above=0,
            measures=PER_LENGTH,
        ),
        "HEIGHT": Key(
            "number", "each storey's height, which changes no frequency (default 3)", EACH, above=0, measures=LENGTH
        ),
        "N": Key("whole", "the number of storeys, if all are alike", least=1, most=limits.MODES),
    },
    details="One value stands for all. It is a frame with one column, whose floors F1, F2, ... are held from turning; "
    "the ground is node G. The storeys are the members S1, S2, ..., each with 12EI/h^3 = K, so SHEAR(S1,0) is the base "
    "shear.",
    terms={
        "STOREYS MASS=2,2,1 K=900,600,300 makes a shear building; then "
        "MODES.": "shear building, shear frame, storey stiffness, rigid floor beams"
    },
    example="STOREYS MASS=2,1.5,1 K=1800,1200,600\nMODES DETAIL=1",
)
def storeys(call: Call) -> None:
    texts = [comma_parts(call.key_texts.get(key, "3")) for key in ("MASS", "K", "HEIGHT")]
    count = call.keys["N"] or max(map(len, texts))
    for key, each in zip(("MASS", "K", "HEIGHT"), texts):
        if len(each) not in (1, count):
            raise StaticsError(
                f"{key}= has {len(each)} values for {counted(count, 'storey')}.",
                "Give one for each, from the lowest up, or one for all.",
            )
    _build(call, [f"F{floor + 1}" for floor in range(count)], *(each * (count // len(each)) for each in texts))
    call.say(
        f"A shear building of {counted(count, 'storey')}, which sways along X. The ground is node G and the top floor "
        f"F{count}; the storeys are members S1 up. MODES finds its modes, and MODES DETAIL=1 shows the working."
    )


def _build(call: Call, floors: list[str], masses: list[str], stiffnesses: list[str], heights: list[str]) -> None:
    """The values go into the lines as they were typed, so that the model follows any variables in them."""
    modulus = "200GPa" if call.units else "1"
    lines = ["NEW FRAME", "NODE G 0 0", "SUPPORT G FIXED"]
    for level, (below, floor) in enumerate(zip(["G", *floors], floors)):
        y = "+".join(f"{heights[: level + 1].count(each)}*({each})" for each in dict.fromkeys(heights[: level + 1]))
        lines += [f"NODE {floor} 0 {y}", f"MEMBER S{level + 1} {below} {floor}", f"MASS {floor} {masses[level]} DIR=X"]
        lines.append(
            f"PROPERTY MEMBER=S{level + 1} E={modulus} I=({stiffnesses[level]})*({heights[level]})^3/(12*{modulus})"
        )
    nested.run(call, [*lines, f"SUPPORT {','.join(floors)} MZ"], Listener())
