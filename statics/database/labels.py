"""What each row or column of a matrix stands for. The words are made only when they are shown."""

from __future__ import annotations

from dataclasses import dataclass, replace

from statics.mechanics.numerics.arrays import Ints
from statics.mechanics.structure.structure import Structure


@dataclass(frozen=True, eq=False, repr=False)
class Labels:
    """Of the kinds, "names" lists them, "counted" numbers one noun, and the rest follow a structure's [A]."""

    kind: str  # names, counted, equations, displacements, forces or reactions
    names: tuple[str, ...] = ()
    structure: Structure | None = None
    picks: Ints | None = None

    def part(self, indices: Ints) -> Labels:
        return replace(self, picks=indices if self.picks is None else self.picks[indices])

    def words(self, indices: Ints) -> list[str]:
        indices = indices if self.picks is None else self.picks[indices]
        if self.kind == "names":
            return [self.names[index] for index in indices]
        if self.kind == "counted":
            return [f"{self.names[0]} {index + 1}" for index in indices]
        structure = self.structure
        assert structure
        family = structure.family
        if self.kind == "reactions":
            return [_reaction(structure, index) for index in indices]
        if self.kind == "forces":
            member, force = structure.owners
            return [
                f"member {member[index] + 1} {structure.force_names[force[index]]}"
                if index < len(member)
                else f"support {_reaction(structure, index - len(member)).removeprefix('node ')}"
                for index in indices
            ]
        names = family.dofs if self.kind == "equations" else family.movements
        return [f"node {index // len(names) + 1} {names[index % len(names)]}" for index in indices]


def _reaction(structure: Structure, index: int) -> str:
    node, direction = structure.supports[index]
    name = structure.family.dofs[direction]
    turned = f"@{structure.angles[index]:g}" if structure.angles[index] and name[0] == "F" else ""
    return f"node {node + 1} {name}{turned}"


def named(*names: str) -> Labels:
    return Labels("names", names)


def along(kind: str, structure: Structure) -> Labels:
    return Labels(kind, structure=structure)


def conjugate(labels: Labels | None) -> Labels | None:
    """Return the labels of what does work with these: displacements for joint loads, and the reverse."""
    other = {"equations": "displacements", "displacements": "equations"}
    return replace(labels, kind=other.get(labels.kind, labels.kind)) if labels else None


NODES, MEMBERS = Labels("counted", ("node",)), Labels("counted", ("member",))
