"""Every line that a search tells a student to type does run."""

import re

import pytest
from helpers import Student

from statics.commands.framework.registry import COMMANDS, declared
from statics.errors import StaticsError
from statics.help.lacking import LACKING
from statics.help.topic_terms import TOPIC_TERMS
from statics.help.topics import FIRST_MODELS

HOWS = [how for terms in [*(entry.terms for entry in declared()), *TOPIC_TERMS.values()] for how in terms]
HOWS += [lack.how for lack in LACKING]
# A line runs from the command that begins a sentence to the first small letter. "SECTION with SLAB=" is no line.
LINES = {match[1] for how in HOWS if (match := re.match(r"([A-Z]+(?: [A-Z0-9][^ ]*)+) [a-z]", how))}
MODELS = [model.removesuffix("\nPLOT") for model in FIRST_MODELS.values()]
MODELS += ["NEW FRAME PORTAL NAMES=A\nPROPERTY AREA=1 I=1 E=1E6\nFORCE NODE=B FX=1"]
MODELS += ["NEW BEAM SPANS=6\nPROPERTY I=1E-4 E=2E8 BED=2E4\nFORCE AT=3 FY=-10\nANALYSE"]
MODELS += [FIRST_MODELS["truss"].replace("ANALYSE\nPLOT", "PROPERTY AREA=1E-3 E=2E8")]
MODELS += [FIRST_MODELS["frame"].replace("ANALYSE\nPLOT", "PROPERTY MP=100 RHO=0.05"), COMMANDS["COMBO"].example]


@pytest.mark.parametrize("line", sorted(line for line in LINES if line.split()[0] in COMMANDS))
def test_the_line_runs_after_its_commands_example_or_on_a_first_model(line):
    refusals = []
    for before in [COMMANDS[line.split()[0]].example, *MODELS]:
        student = Student(before)
        try:
            student.run(line)
            return
        except StaticsError as error:
            refusals.append(str(error))
    pytest.fail("\n".join(refusals))


def test_every_key_that_is_named_exists():
    keys = {name for entry in declared() for name in entry.signature.keys}
    assert {name for how in HOWS for name in re.findall(r"\b([A-Z]+)=", how)} <= keys
