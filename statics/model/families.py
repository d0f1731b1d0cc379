"""What each family calls the steps of the one method."""

from __future__ import annotations

from typing import NamedTuple

from statics.mechanics.structure.families import FAMILIES
from statics.mechanics.structure.family import Family
from statics.mechanics.structure.structure import Structure

_BY_NOUN = {each.noun: [other for other in FAMILIES.values() if other.noun == each.noun] for each in FAMILIES.values()}


class FamilyCommands(NamedTuple):
    noun: str
    example: str
    equilibrium: str
    loads: str
    members: str
    stiffness: str
    forces: str
    plot: str
    results: tuple[str, ...]
    sample: tuple[str, str, str]  # for the examples in HELP: the generator's keys, a row of E and a row of IN

    @property
    def word(self) -> str:
        """What NEW calls it."""
        return self.noun.split()[0].upper()

    @property
    def families(self) -> list[Family]:
        return _BY_NOUN[self.noun]

    @property
    def family(self) -> Family:
        return self.families[0]

    @property
    def by_step(self) -> dict[str, str]:
        """This family's command for each step of the method."""
        return {
            "example": self.example,
            "equilibrium": self.equilibrium,
            "loads": self.loads,
            "member stiffness": self.members,
            "structure stiffness": self.stiffness,
            "forces": self.forces,
            "pictures": self.plot,
        }

    @property
    def load_names(self) -> str:
        return "B E F" if self.family.bends else "B E"

    def script(self, steps: int = 6) -> str:
        """Return the first steps of a whole analysis."""
        keys, load, properties = self.sample
        lines = (
            f"{self.example} {keys}",
            f"{self.equilibrium} A B C",
            f"LOADR E R=1 C=3\n{load}\n{self.loads} B E",
            f"LOADR IN R=1 C={len(properties.split())}\n{properties}\n{self.members} B IN MS",
            f"{self.stiffness} EQ MS K",
            f"{self.forces} {' '.join(self.results)}",
        )
        return "\n".join(lines[:steps])


def _commands(noun: str, commands: str, results: str, *sample: str) -> FamilyCommands:
    example, equilibrium, loads, members, stiffness, forces, plot = commands.split()
    keys, load, properties = sample
    return FamilyCommands(
        noun, example, equilibrium, loads, members, stiffness, forces, plot, tuple(results), (keys, load, properties)
    )


FAMILY_COMMANDS = {
    commands.noun: commands
    for commands in (
        _commands(
            "grid", "GRIDEX GRIDEQ GRIDLD GRMSTF GRGSTF GRDFRC PLTGRD", "MVST", "E=5 D=2,8", "5 3 100", "20 10 200"
        ),
        _commands(
            "beam", "BEAMEX BEAMEQ BEAMLD BMMSTF BMGSTF BEMFRC PLTBEM", "MVS", "E=3 D=8,2", "2 1 -40", "2E-4 2E8"
        ),
        _commands(
            "truss", "TRUSEX TRUSEQ TRUSLD TRMSTF TRGSTF TRSFRC PLTTRS", "NS", "E=5 D=4,3,4", "3 2 -60", "2E-3 2E8"
        ),
        _commands(
            "frame", "FRAMEX FRAMEQ FRAMLD FRMSTF FRGSTF FRMFRC PLTFRM", "MVSN", "E=1 D=6,4", "2 1 20", "0.01 2E-4 2E8"
        ),
        _commands(
            "space frame",
            "SPACEX SPACEQ SPACLD SPMSTF SPGSTF SPCFRC PLTSPC",
            "MVSNT",
            "E=2 D=6,4,3.5",
            "5 1 20",
            "0.01 1E-4 1E-4 2E-4 8E7 2E8",
        ),
    )
}
BY_WORD = {commands.word: commands for commands in FAMILY_COMMANDS.values()}
SOLVED_BEAM, SOLVED_FRAME = FAMILY_COMMANDS["beam"].script(), FAMILY_COMMANDS["frame"].script()


STEP_OF = {command: step for commands in FAMILY_COMMANDS.values() for step, command in commands.by_step.items()}


def commands_for(structure: Structure) -> FamilyCommands:
    return FAMILY_COMMANDS[structure.family.noun]


def directions(family: Family) -> str:
    return ", ".join(f"{number} = {name}" for number, name in enumerate(family.dofs, 1))


def load_directions(family: Family) -> tuple[int, str]:
    """Return how many directions a load on a member may have, and what they are."""
    if family.is_spatial:
        return 9, f"{directions(family)} in the member's axes; 7, 8, 9 = global X, Y, Z per length"
    if family.axes != "XY":
        return len(family.dofs), directions(family) + (" in the member's axes" if len(family.axes) > 1 else "")
    beyond = "4, 5 = global X, Y per length; 6, 7 = the same per projected length"
    return 7, f"{directions(family)} in the member's axes; {beyond}"


def is_global(family: Family, direction: str) -> bool:
    """Tell whether a direction is the same in every member's axes: both of a beam's, Y in a grid and Z in a frame."""
    return direction in {"X": ("Fy", "Mz"), "XZ": ("Fy",), "XY": ("Mz",)}.get(family.axes, ())


def property_keys(family: Family) -> str:
    """Return the keys of PROPERTY that give the real stiffness, such as "I= E="."""
    return " ".join(f"{name.upper()}=" for name in family.properties)


def strain_names(family: Family) -> dict[int, str]:
    """Return the columns of a table of initial strains, by the action that each belongs to."""
    names = {"N": "strain", "M": "curvature", "My": "curvature-z"}
    return {index: names[action.quantity] for index, action in enumerate(family.actions) if action.quantity in names}
