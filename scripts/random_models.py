"""Random structures with every kind of load and support, for the property tests and the comparison with PyNite."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Rows = list[list[float]]

COMMANDS = {
    "grid": ("GRIDEQ", "GRIDLD", "GRMSTF", "GRGSTF", "GRDFRC"),
    "beam": ("BEAMEQ", "BEAMLD", "BMMSTF", "BMGSTF", "BEMFRC"),
    "truss": ("TRUSEQ", "TRUSLD", "TRMSTF", "TRGSTF", "TRSFRC"),
    "space": ("TRUSEQ", "TRUSLD", "TRMSTF", "TRGSTF", "TRSFRC"),
    "frame": ("FRAMEQ", "FRAMLD", "FRMSTF", "FRGSTF", "FRMFRC"),
    "space frame": ("SPACEQ", "SPACLD", "SPMSTF", "SPGSTF", "SPCFRC"),
}
DIRECTIONS = {
    "grid": ("Mx", "Mz", "Fy"),
    "beam": ("Fy", "Mz"),
    "truss": ("Fx", "Fy"),
    "space": ("Fx", "Fy", "Fz"),
    "frame": ("Fx", "Fy", "Mz"),
    "space frame": ("Fx", "Fy", "Fz", "Mx", "My", "Mz"),
}
AXES = {"grid": [0, 2], "beam": [0], "truss": [0, 1], "space": [0, 1, 2], "frame": [0, 1], "space frame": [0, 1, 2]}
RESULTS = {"grid": "MVST", "beam": "MVS", "truss": "NS", "space": "NS", "frame": "MVSN", "space frame": "MVSNT"}
FEATURES = ("H", "JOINT", "GA", "RIGID", "BED")
OF_MEMBERS = ("H", "JOINT", "GA", "RIGID", "BED", "ROLL", "V", "W", "P", "T")


@dataclass
class Model:
    """Rows as a student would type them, under the keys that take them."""

    family: str
    nodes: NDArray[np.float64]
    ends: NDArray[np.int64]
    supports: Rows
    properties: NDArray[np.float64]
    rows: dict[str, Rows] = field(default_factory=dict)  # E, and keys such as H, W and K
    stiffness_keys: str = ""

    @property
    def bends(self) -> bool:
        return "M" in RESULTS[self.family]

    @property
    def points(self) -> NDArray[np.float64]:
        points = np.zeros((len(self.nodes), 3))
        points[:, AXES[self.family]] = self.nodes
        return points

    @property
    def chords(self) -> NDArray[np.float64]:
        return self.points[self.ends[:, 1] - 1] - self.points[self.ends[:, 0] - 1]

    @property
    def lengths(self) -> NDArray[np.float64]:
        return np.linalg.norm(self.chords, axis=1)

    def local_axes(self, member: int) -> NDArray[np.float64]:
        """Return local x, y and z as rows, for a member counted from 0."""
        x = self.chords[member] / self.lengths[member]
        y = np.array([-x[1], x[0], 0]) if self.family == "frame" else np.array([0.0, 1, 0])
        if self.family == "space frame":
            z = np.cross(x, y) if np.hypot(x[0], x[2]) > 1e-9 else np.array([0.0, 0, 1])
            z, roll = z / np.linalg.norm(z), np.radians(dict(self.rows.get("ROLL", [])).get(member + 1, 0))
            y = np.cross(z, x) * np.cos(roll) + z * np.sin(roll)
        return np.array([x, y, np.cross(x, y)])

    @property
    def slots(self) -> list[int]:
        """Where each direction stands among the six of space."""
        return [DIRECTIONS["space frame"].index(name) for name in DIRECTIONS[self.family]]

    def own(self, key: str, member: int) -> Rows:
        """Return the rest of each row that a key has for a member counted from 0."""
        return [row[1:] for row in self.rows.get(key, []) if row[0] == member + 1]

    def released(self, member: int) -> NDArray[np.bool_]:
        """Return which of the six end forces are released at each end."""
        freed = np.zeros((2, 6), dtype=bool)
        for end, direction, *_ in ([*row, 0] for row in self.own("H", member)):
            freed[int(end) - 1, self.slots[int(direction) - 1] if direction else [4, 5]] = True
        return freed

    def load_vector(self, member: int, direction: int) -> NDArray[np.float64]:
        """Return the six local components of a unit member load."""
        axes, width = self.local_axes(member), len(self.slots)
        if direction > width:
            projected, axis = divmod(direction - width - 1, len(AXES[self.family]))
            return np.append(axes[:, axis] * (abs(axes[0, 1 - axis]) if projected else 1), np.zeros(3))
        vector = np.eye(6)[self.slots[direction - 1]]
        return np.kron(np.eye(2), axes) @ vector if self.family == "beam" else vector

    def section(self, member: int) -> list[float]:
        """Return Area, J, Iy, Iz, G and E. In a grid G = E gives the textbook's torsion term."""
        *section, modulus = self.properties[member]
        if self.family == "space frame":
            return [*section, modulus]
        return [section[0], section[0], section[-1], section[-1], modulus, modulus]

    def deck(self, steps: int = 5) -> str:
        members = np.column_stack([np.arange(1, len(self.ends) + 1), self.ends])
        named = {"A": self.nodes, "B": members, "C": self.supports, "IN": self.properties}
        named |= {f"{key}X": rows for key, rows in self.rows.items() if rows}

        def keys(*names: str) -> str:
            return " ".join(f"{name}={name}X" for name in names if f"{name}X" in named)

        equilibrium, loads, members_command, stiffness, forces = COMMANDS[self.family]
        commands = [
            f"{equilibrium} A B C {keys('H', 'ANG', 'BED', 'ROLL')}",
            f"{loads} B EX C={int('EX' in named)} {keys('W', 'P', 'T', 'U')}",
            f"{members_command} B IN MS {keys('K', 'V', 'JOINT', 'GA', 'RIGID')} {self.stiffness_keys}",
            stiffness,
            forces,
        ]
        return "\n".join([*(loadr(name, rows) for name, rows in named.items()), *commands[:steps]])


def loadr(name: str, rows: object) -> str:
    values = np.array(rows, dtype=float, ndmin=2)
    lines = [" ".join(map(repr, row)) for row in values.tolist()]
    return "\n".join([f"LOADR {name} R={values.shape[0]} C={values.shape[1]}", *lines])


def _geometry(family: str, rng: np.random.Generator) -> tuple[NDArray[np.float64], list[tuple[int, int]], Rows]:
    """Return a stable structure, with at least one redundant."""
    if family == "beam":
        count = int(rng.integers(4, 8))
        inner = rng.choice(np.arange(2, count), int(rng.integers(1, count - 2)), replace=False)
        supports: Rows = [[1, 1], [1, 2], [count, 1], *([int(node), 1] for node in inner)]
        return np.cumsum(rng.uniform(2, 6, count))[:, None], [(n, n + 1) for n in range(1, count)], supports
    if family == "space":
        count = int(rng.integers(6, 9))
        turn = 2.1 * np.arange(count)
        nodes = np.column_stack([3 * np.cos(turn), 1.2 * np.arange(count), 3 * np.sin(turn)]) + rng.uniform(
            -0.4, 0.4, (count, 3)
        )
        ends = [(node - back, node) for node in range(4, count + 1) for back in (1, 2, 3, 4) if node > back]
        return nodes, ends, [[node, direction] for node in (1, 2, 3) for direction in (1, 2, 3)]
    if family == "space frame":
        # A braced box, which stays in one piece without any two members. Two of its columns are exactly vertical.
        nodes = np.array([(x, y, z) for y in (0, 3.0) for x, z in ((0, 0), (4, 0), (4, 5), (0, 5))])
        nodes += rng.uniform(-0.7, 0.7, nodes.shape)
        nodes[4:6, ::2] = nodes[:2, ::2]
        ends = [(n + up, n % 4 + 1 + up) for up in (0, 4) for n in range(1, 5)] + [(n, n + 4) for n in range(1, 5)]
        held = [[node, d] for node in (2, 3, 4) for d in range(1, 7) if d == 2 or rng.random() < 0.4]
        return nodes, [*ends, (2, 7)], [[1, d] for d in range(1, 7)] + held
    across, up = int(rng.integers(3, 5)), int(rng.integers(2, 4))
    number = np.arange(1, across * up + 1).reshape(up, across)
    nodes = np.array([(4.0 * i, 3.0 * j) for j in range(up) for i in range(across)]) + rng.uniform(
        -0.7, 0.7, (across * up, 2)
    )
    pairs = [(number[:, :-1], number[:, 1:]), (number[:-1], number[1:])]
    pairs += [(number[:-1, :-1], number[1:, 1:])] * (family == "truss")
    ends = [(int(i), int(j)) for first, second in pairs for i, j in zip(first.flat, second.flat)]
    if family == "grid":
        return nodes, ends, [[1, 1], [1, 2], [1, 3], [across, 3], [across * up, 3], [across * up, 1]]
    return nodes, ends, [[1, 1], [1, 2], *[[1, 3]] * (family == "frame"), [across, 1], [across, 2], [2, 2]]


def random_model(family: str, seed: int, exotic: bool = True, varying: bool = False) -> Model:
    """Make a model. The exotic features (heat, sloping supports, distributed moments) are those that PyNite lacks."""
    rng = np.random.default_rng([seed, list(COMMANDS).index(family)])
    nodes, pairs, supports = _geometry(family, rng)
    ends = np.array([pair[:: rng.choice([1, -1])] for pair in pairs])
    count, width = len(ends), len(DIRECTIONS[family])
    sizes = {"grid": [2e-4, 2e-4], "beam": [2e-4], "frame": [1e-2, 2e-4]}.get(family, [2e-3])
    sizes = [1e-2, 1e-4, 1e-4, 2e-4, 4e7] if family == "space frame" else sizes
    properties = rng.uniform(0.5, 2, (count, len(sizes) + 1)) * [*sizes, 2e8]
    model = Model(family, nodes, ends, supports, properties)
    rows, lengths = model.rows, model.lengths

    def some(total: int, wanted: int) -> list[int]:
        return (rng.choice(total, min(wanted, total), replace=False) + 1).tolist()

    rows["E"] = [[node, int(rng.integers(1, width + 1)), rng.uniform(-30, 30)] for node in some(len(nodes), 4)]
    spring, other = (supports[index - 1] for index in some(len(supports), 2))
    rows["K"] = [[*spring, rng.uniform(2e3, 5e4)]]
    rows["U"] = [[*other, rng.uniform(-3e-3, 3e-3)]]
    if exotic:
        rows["U"].append([*spring, rng.uniform(-3e-3, 3e-3)])
        strains = {"frame": [3e-4, 5e-4], "grid": [5e-4], "beam": [5e-4], "space frame": [3e-4, 5e-4, 5e-4]}.get(
            family, [3e-4]
        )
        rows["T"] = [[member, *(rng.uniform(-1, 1, len(strains)) * strains)] for member in some(count, 2)]
        if family in ("truss", "frame"):
            rows["ANG"] = [[2, rng.uniform(-35, 35)], [1, rng.uniform(-35, 35)]]
    if not model.bends:
        return model
    # One hinge in a beam, or two members apart in a lattice, leaves these structures stable.
    hinged = [int(rng.integers(1, count))] if family == "beam" else some(count, 2)
    rows["H"] = [[member, int(rng.integers(1, 3))] for member in hinged]
    if (len(hinged) == 2 and set(ends[hinged[0] - 1]) & set(ends[hinged[1] - 1])) or family == "beam":
        rows["H"] = rows["H"][:1]
    directions = {"frame": range(1, 8), "space frame": range(1, 10)}.get(family, range(1, width + 1))
    spread = [d for d in directions if exotic or d > width or DIRECTIONS[family][d - 1][0] == "F"]
    rows["W"], rows["P"] = [], []
    for member in [hinged[0], *some(count, 4)]:
        length = lengths[member - 1]
        start, end = (0.0, length) if rng.random() < 0.3 else np.sort(rng.uniform(0.05, 0.95, 2)) * length
        rows["W"].append([member, int(rng.choice(spread)), *rng.uniform(-9, 9, 2), start, end])
    for member in [hinged[0], *some(count, 3)]:
        direction = int(rng.choice([d for d in directions if d < 6 or width == 6]))
        rows["P"].append([member, direction, rng.uniform(-25, 25), rng.uniform(0.05, 0.95) * lengths[member - 1]])
    if family == "space frame":
        rows["ROLL"] = [[member, rng.uniform(-180, 180)] for member in dict.fromkeys([hinged[0], *some(count, 5)])]
        sizes = sizes[:4]
    if varying and family != "grid":
        rows["V"] = [
            [
                member,
                share * lengths[member - 1],
                *(properties[member - 1, : len(sizes)] * rng.uniform(0.3, 4, len(sizes))),
            ]
            for member in dict.fromkeys([hinged[0], *some(count, 2)])
            for share in (0, 0.3, 0.3, 0.8, 1)
        ]
    return model


def _releases(model: Model, member: int, is_on_foundation: bool, rng: np.random.Generator) -> Rows:
    """Return releases of one member that do not leave it loose. A beam can spare only one."""
    names, picked = DIRECTIONS[model.family], []
    for along, about in (("Fx", ""), ("Mx", ""), ("Fy", "Mz"), ("Fz", "My")):
        places = [(end, name) for end in (1, 2) for name in (along, about) if name in names]
        chosen = [places[index] for index in rng.permutation(len(places))[: rng.integers(0, 3 if about else 2)]]
        if is_on_foundation and along == "Fy":
            chosen = [place for place in places if rng.random() < 0.5]
        elif [name for _, name in chosen] == [along] * 2:
            chosen = chosen[:1]
        picked += chosen
    picked = picked or [(int(rng.integers(1, 3)), "Fy")]
    return [[member, end, names.index(name) + 1] for end, name in picked[: 1 if model.family == "beam" else None]]


def built_model(
    family: str, seed: int, features: tuple[str, ...] = FEATURES, exotic: bool = True, varying: bool = False
) -> tuple[Model, int]:
    """Make a model with these features, and return the number of the loaded member that has them all together."""
    model, rng = random_model(family, seed, exotic, varying), np.random.default_rng([seed, 99])
    rows, width, count = model.rows, len(model.slots), len(model.ends)
    focus = int(rows["H"][0][0]) if model.bends else int(rng.integers(1, count + 1))
    members = list(dict.fromkeys([focus, *(rng.choice(count, 2) + 1).tolist()]))
    if exotic:
        rows["T"] = [[focus, *rows["T"][0][1:]], *(row for row in rows["T"][1:] if row[0] != focus)]
    if model.bends:
        others = [[*row, 0] for row in rows["H"][1:] if family == "space frame"]
        rows["H"] = _releases(model, focus, "BED" in features, rng) + others if "H" in features else []
        for direction in range(1, width + 1):
            start, end = np.sort(rng.uniform(0, 1, 2)) * model.lengths[focus - 1]
            if exotic or DIRECTIONS[family][direction - 1][0] == "F":
                rows["W"].append([focus, direction, *rng.uniform(-9, 9, 2), start, end])
    if "JOINT" in features:
        rows["JOINT"] = [
            [member, end + 1, direction + 1, rng.uniform(5e3, 9e4)]
            for member in members
            for end, direction in np.ndindex(2, width if model.bends else 1)
            if rng.random() < 0.6 and not model.released(member - 1)[end, model.slots[direction]]
        ]
    if "RIGID" in features:
        rows["RIGID"] = [[member, *rng.uniform(0, 0.25, 2) * model.lengths[member - 1]] for member in members]
    if "GA" in features and model.bends:
        rows["GA"] = [[member, *rng.uniform(2e4, 4e5, 1 + (width == 6))] for member in members]
    if "BED" in features and model.bends:
        rows["BED"] = [[member, 10 ** rng.uniform(2.5, 4.7)] for member in members[:2]]
    return model, focus


def split(model: Model, member: int) -> Model:
    """Return the same structure with a new last node at 0.55 of a member, whose second part is the last member."""
    (i, j), new, at = model.ends[member - 1], len(model.ends) + 1, 0.55 * model.lengths[member - 1]
    other = deepcopy(model)
    other.nodes = np.vstack([model.nodes, 0.45 * model.nodes[i - 1] + 0.55 * model.nodes[j - 1]])
    other.ends = np.vstack([model.ends, [len(other.nodes), j]])
    other.ends[member - 1, 1] = len(other.nodes)
    other.properties = np.vstack([model.properties, model.properties[member - 1]])
    rows = other.rows
    for key in OF_MEMBERS:
        own = model.own(key, member - 1)
        rows[key] = [row for row in rows.get(key, []) if row[0] != member]
        if key in ("H", "JOINT"):
            rows[key] += [[member if row[0] == 1 else new, *row] for row in own]
        elif key == "RIGID":
            rows[key] += [row for a, b in own for row in ([member, a, 0], [new, 0, b])]
        elif key == "P":
            rows[key] += [[new, d, value, x - at] if x > at else [member, d, value, x] for d, value, x in own]
        elif key == "W":
            for d, w1, w2, a, b in own:
                for owner, start, end, shift in ((member, a, min(b, at), 0), (new, max(a, at), b, at)):
                    values = np.interp([start, end], [a, b], [w1, w2])
                    rows[key] += [[owner, d, *values, start - shift, end - shift]] * int(start < end)
        elif key == "V" and own:
            powers = np.array({"beam": [3], "frame": [1, 3]}.get(model.family, [1, 1, 3, 3]))
            cut = np.mean(np.array(own)[2:4, 1:] ** (1 / powers), axis=0) ** powers
            rows[key] += [[member, *row] for row in own[:3]] + [[member, at, *cut], [new, 0, *cut]]
            rows[key] += [[new, x - at, *rest] for x, *rest in own[3:]]
        else:
            rows[key] += [[owner, *row] for row in own for owner in (member, new)]
    return other
