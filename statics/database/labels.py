"""What each row or column of a matrix stands for. The words are made only when they are shown."""

from __future__ import annotations

from dataclasses import dataclass, replace

from statics.mechanics.numerics.arrays import Ints
from statics.mechanics.structure.structure import Structure


@dataclass(frozen=True, eq=False, repr=False)
class Labels:
    """Of the kinds, "names" lists them, and "counted" numbers one noun. "called" has a noun, and then a name for each
    node or member. The rest follow a structure's [A].
    """

    kind: str  # names, counted, called, equations, displacements, forces or reactions
    names: tuple[str, ...] = ()
    structure: Structure | None = None
    picks: Ints | None = None

    def part(self, indices: Ints) -> Labels:
        return replace(self, picks=indices if self.picks is None else self.picks[indices])

    @property
    def is_called(self) -> bool:
        return self.kind == "called"

    def called(self, noun: str) -> tuple[str, ...]:
        """Return the name of each node or member, or none if these are not their labels."""
        names = self.names[1:] if self.is_called and self.names[0] == noun else ()
        return names if self.picks is None or not names else tuple(names[index] for index in self.picks)

    def words(self, indices: Ints) -> list[str]:
        indices = indices if self.picks is None else self.picks[indices]
        if self.kind == "names":
            return [self.names[index] for index in indices]
        if self.kind == "counted":
            return [f"{self.names[0]} {index + 1}" for index in indices]
        if self.is_called:
            return [f"{self.names[0]} {self.names[index + 1]}" for index in indices]
        structure = self.structure
        assert structure
        family = structure.family
        if self.kind == "reactions":
            return [_reaction(structure, index) for index in indices]
        if self.kind == "forces":
            member, force = structure.owners
            return [
                f"member {structure.member_name(member[index])} {structure.force_names[force[index]]}"
                if index < len(member)
                else f"support {_reaction(structure, index - len(member)).removeprefix('node ')}"
                for index in indices
            ]
        names = family.dofs if self.kind == "equations" else family.movements
        return [f"node {structure.node_name(index // len(names))} {names[index % len(names)]}" for index in indices]


def _reaction(structure: Structure, index: int) -> str:
    node, direction = structure.supports[index]
    name = structure.family.dofs[direction]
    turned = f"@{structure.angles[index]:g}" if structure.angles[index] and name[0] == "F" else ""
    return f"node {structure.node_name(node)} {name}{turned}"


def named(*names: str) -> Labels:
    return Labels("names", names)


def called(noun: str, names: tuple[str, ...]) -> Labels:
    """Return the labels of nodes or members that have these names or, with none, their numbers."""
    return Labels("called", (noun, *names)) if names else NODES if noun == "node" else MEMBERS


def for_each(noun: str, structure: Structure) -> Labels:
    """Return the labels of a row for each node, or for each member."""
    return called(noun, structure.naming.names(noun))


def along(kind: str, structure: Structure) -> Labels:
    return Labels(kind, structure=structure)


def conjugate(labels: Labels | None) -> Labels | None:
    """Return the labels of what does work with these: displacements for joint loads, and the reverse."""
    other = {"equations": "displacements", "displacements": "equations"}
    return replace(labels, kind=other.get(labels.kind, labels.kind)) if labels else None


NODES, MEMBERS = Labels("counted", ("node",)), Labels("counted", ("member",))


MODES = Labels("counted", ("mode",))
