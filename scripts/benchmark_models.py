"""The benchmark's models, in plain Python so that no peer pays for an import. Run, it writes one as a deck."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Sequence

BAY, STOREY, MODULUS, UNIFORM, WIND = 6.0, 3.5, 2e8, -20.0, 10.0
COLUMN, BEAM = (0.02, 4e-4), (0.01, 3e-4)  # Area and I
GRID_BAY, GRID_SECTION = 3.0, (2e-4, 3e-4)  # J and I
TORSION, SHEAR_MODULUS = 1e-4, 8e7
LIGHT = -2.0  # the beam load for second order: under the usual one, the tall frames would buckle
MASS, MODES, POINTS = 12.0, 10, 100
STEP, RAYLEIGH = 0.01, (0.1, 0.005)
AXLES = ((0, 35), (4.3, 145), (8.6, 145))


def lattice(n: int, across: float, up: float) -> Iterator[tuple[float, float]]:
    return ((across * i, up * j) for j in range(n + 1) for i in range(n + 1))


def columns(n: int) -> Iterator[tuple[int, int]]:
    return ((node, node + n + 1) for node in range(1, n * (n + 1) + 1))


def beams(n: int, first_floor: int = 1) -> Iterator[tuple[int, int]]:
    return ((j * (n + 1) + i, j * (n + 1) + i + 1) for j in range(first_floor, n + 1) for i in range(1, n + 1))


def left_nodes(n: int) -> range:
    """The left node of each floor; the last is the one whose sway is compared."""
    return range(n + 2, (n + 1) ** 2, n + 1)


def edge_nodes(n: int) -> list[int]:
    return [j * (n + 1) + i + 1 for j in range(n + 1) for i in range(n + 1) if {i, j} & {0, n}]


def middle_node(n: int) -> int:
    return n // 2 * (n + 2) + 1


def _loadr(name: str, rows: Sequence[Sequence[float]]) -> str:
    return "\n".join(
        [f"LOADR {name} R={len(rows)} C={len(rows[0])}", *(" ".join(f"{v:.12g}" for v in row) for row in rows)]
    )


def _answer(*values: str) -> str:
    return f"LOADR ANSWER R={len(values)} C=1\n{' '.join(values)}\nEXPORT ANSWER F=answer.json\n"


def frame_tables(n: int, uniform: float = UNIFORM) -> str:
    posts, girders = list(columns(n)), list(beams(n))
    parts = [
        _loadr("A", list(lattice(n, BAY, STOREY))),
        _loadr("B", [(number, *ends) for number, ends in enumerate(posts + girders, 1)]),
        _loadr("C", [(node, direction) for node in range(1, n + 2) for direction in (1, 2, 3)]),
        _loadr("IN", [(*COLUMN, MODULUS)] * len(posts) + [(*BEAM, MODULUS)] * len(girders)),
        _loadr("F", [(0,)] * len(posts) + [(uniform,)] * len(girders)),
        _loadr("E", [(node, 1, WIND) for node in left_nodes(n)]),
    ]
    return "\n".join([*parts, ""])


STIFFNESS, FORCES = "FRAMEQ A B C\nFRMSTF B IN MS\nFRGSTF EQ MS K\n", "FRAMLD B E F\nFRMFRC M V S N"


def _sway_and_moment(n: int) -> str:
    return _answer(f"R0({left_nodes(n)[-1]},1)", "M(1,1)")


def frame_deck(n: int, further_cases: int = 0) -> str:
    others = (_loadr("E", [(node, 1, WIND + case) for node in left_nodes(n)]) for case in range(1, further_cases + 1))
    cases = "".join(f"{loads}\n{FORCES}\n" for loads in others)
    return f"{frame_tables(n)}{STIFFNESS}{FORCES}\n{cases}{_sway_and_moment(n)}"


def combinations_deck(n: int, envelopes: int = 0) -> str:
    """Ten load cases and fifty combinations. The last of those is the plain frame's own loading."""
    first, last = n * (n + 1) + 1, n * (2 * n + 1)
    lines = ["DELETE E F", "NEW FRAME KEEP=1", "CASE D", f"FORCE MEMBER={first}:{last} WY={UNIFORM}"]
    lines += ["CASE W", f"FORCE NODE={','.join(map(str, left_nodes(n)))} FX={WIND}"]
    for case in range(8):
        floors = f"{first + n * (case * n // 8)}:{first + n * ((case + 1) * n // 8) - 1}"
        lines += [f"CASE L{case}", f"FORCE MEMBER={floors} WY=-5"]
    lines += [f"COMBO U{k} 1.2*D+1.6*L{k % 8}+0.5*L{(k + 3) % 8}+{k / 50:g}*W" for k in range(1, 50)]
    lines += ["COMBO U50 D+W", "ANALYSE", *["ENVELOPE ME"] * envelopes]
    return frame_tables(n) + "\n".join([*lines, _sway_and_moment(n)])


def size_deck(n: int, is_sized: int) -> str:
    lines = ["UNITS kN m", f"NEW FRAME BUILDING SPAN=6 HEIGHT=3.5 BAYS={n} STOREYS={n}", "PROPERTY SECTION=HEB300"]
    lines += [f"FORCE MEMBER=BEAMS WY={UNIFORM}", f"FORCE NODE={','.join(map(str, left_nodes(n)))} FX={WIND}"]
    sizing = "SIZE GROUPS=BEAMS,COLUMNS SERIES=IPE,HEB STRESS=165MPa LIMIT=360 BRACED=1"
    return "\n".join([*lines, "FORCE SELF=1", sizing if is_sized else "ANALYSE", ""])


def pattern_deck(spans: int, is_pattern: int) -> str:
    return (
        f"NEW BEAM SPANS={','.join(['6'] * spans)}\nCASE D\nFORCE WY=-10\nCASE L PATTERN={is_pattern}\nFORCE WY=-8\n"
        "COMBO U 1.35D+1.5L\nANALYSE\nENVELOPE ME\n"
    )


def pictures_deck(n: int) -> str:
    return f"{frame_deck(n)}PLTFRM A B C F=one.png\nPLTFRM A B M F=two.png\nPLTFRM A B R0 F=three.png\n"


def svg_deck(n: int) -> str:
    return pictures_deck(n).replace(".png", ".svg")


def second_deck(n: int, uniform: float = LIGHT) -> str:
    return f"{frame_tables(n, uniform)}{STIFFNESS}{FORCES} ORDER=2\n{_sway_and_moment(n)}"


def modes_deck(n: int) -> str:
    masses = _loadr("MASSES", [(node, MASS) for node in range(n + 2, (n + 1) ** 2 + 1)])
    return f"{frame_tables(n)}{STIFFNESS}{masses}\nMODES W N={MODES} MASS=MASSES\n" + _answer(
        *(f"W({mode + 1},1)" for mode in range(MODES))
    )


def record(steps: int) -> list[float]:
    """A made-up ground acceleration: twelve waves from 0.1 to 12 Hz, which swell and fade every 20 seconds."""
    waves = [(2 * math.pi * 0.1 * 1.545**k, k * k) for k in range(12)]
    times = [STEP * step for step in range(steps + 1)]
    return [math.sin(math.pi * t / 20) ** 2 * sum(math.sin(w * t + phase) for w, phase in waves) / 2 for t in times]


def history_deck(n: int, steps: int = 2000) -> str:
    masses = _loadr("MASSES", [(node, MASS) for node in range(n + 2, (n + 1) ** 2 + 1)])
    ground = _loadr("AG", [(STEP * step, value) for step, value in enumerate(record(steps))])
    keys = f"GROUND=X MASS=MASSES RAYLEIGH={RAYLEIGH[0]},{RAYLEIGH[1]} DT={STEP} UNTIL={STEP * steps:g}"
    lines = [masses, ground, f"TIMEHIST X AG {keys} GET=DISP({left_nodes(n)[-1]},DX)", "DUPSM X Y L=1,2"]
    return frame_tables(n) + STIFFNESS + "\n".join([*lines, _answer("MAXABS(Y)")])


def train_deck(n: int) -> str:
    path = _loadr("PATH", [(left_nodes(n)[-1], (n + 1) ** 2)])
    line = f"INFLU IL PATH Q=M I={n * (2 * n + 1)} X=3"
    return f"{frame_deck(n)}{path}\n{_loadr('AXLES', AXLES)}\n{line}\nTRAIN X IL AXLES ENV=EM\n"


def buckle_deck(n: int) -> str:
    return f"{frame_deck(n)}BUCKLE LAM\n"


def net_deck(n: int) -> str:
    """A flat square net of prestressed cables, which sags under a load at each node."""
    members = [*columns(n), *beams(n, 0)]
    parts = [
        _loadr("A", [(x, 0, z) for x, z in lattice(n, 1.0, 1.0)]),
        _loadr("B", [(number, *ends) for number, ends in enumerate(members, 1)]),
        _loadr("C", [(node, direction) for node in edge_nodes(n) for direction in (1, 2, 3)]),
        _loadr("E", [(node + 1, 2, -20 / n) for node in range((n + 1) ** 2)]),
        _loadr("IN", [(1e-3, MODULUS)]),
        _loadr("PRE", [(0, 50)]),
        "TRUSEQ A B C PRE=PRE\nTRUSLD B E\nTRMSTF B IN MS\nTRGSTF EQ MS K\nTRSFRC N S ORDER=3\n",
    ]
    return "\n".join(parts)


def collapse_deck(n: int) -> str:
    return f"{frame_deck(n)}{_loadr('MP', [(0, 300)])}\nCOLLAPSE LAM MP=MP\n"


def peaks_deck(n: int) -> str:
    return f"{frame_deck(n)}PEAKS PK\n"


def report_deck(n: int) -> str:
    return f"{frame_deck(n)}REPORT F=report.html\n"


def space_points(n: int) -> Iterator[tuple[float, float, float]]:
    return ((x, STOREY * floor, z) for floor in range(n + 1) for x, z in lattice(n, BAY, BAY))


def space_members(n: int) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """Return the columns and the beams."""
    each, plan = (n + 1) ** 2, [*beams(n, 0), *columns(n)]
    posts = [(node, node + each) for node in range(1, n * each + 1)]
    return posts, [(i + floor * each, j + floor * each) for floor in range(1, n + 1) for i, j in plan]


def space_winds(n: int) -> Iterator[int]:
    """The nodes above the ground on the face at X = 0."""
    return (node for node, (x, y, _) in enumerate(space_points(n), 1) if y and not x)


def space_corner(n: int) -> int:
    return n * (n + 1) ** 2 + 1


def space_deck(n: int) -> str:
    posts, girders = space_members(n)
    post, girder = ((area, TORSION, inertia, inertia, SHEAR_MODULUS, MODULUS) for area, inertia in (COLUMN, BEAM))
    parts = [
        _loadr("A", list(space_points(n))),
        _loadr("B", [(number, *ends) for number, ends in enumerate(posts + girders, 1)]),
        _loadr("C", [(node + 1, direction + 1) for node in range((n + 1) ** 2) for direction in range(6)]),
        _loadr("IN", [post] * len(posts) + [girder] * len(girders)),
        _loadr("F", [(0,)] * len(posts) + [(UNIFORM,)] * len(girders)),
        _loadr("E", [(node, 1, WIND) for node in space_winds(n)]),
        "SPACEQ A B C\nSPMSTF B IN MS\nSPGSTF EQ MS K\nSPACLD B E F\nSPCFRC",
    ]
    return "\n".join([*parts, _answer(f"R0({space_corner(n)},1)")])


def grid_deck(n: int) -> str:
    members = [*columns(n), *beams(n, 0)]
    parts = [
        _loadr("A", list(lattice(n, GRID_BAY, GRID_BAY))),
        _loadr("B", [(number, *ends) for number, ends in enumerate(members, 1)]),
        _loadr("C", [(node, 3) for node in edge_nodes(n)]),
        _loadr("IN", [(*GRID_SECTION, MODULUS)] * len(members)),
        _loadr("F", [(UNIFORM,)] * len(members)),
        "GRIDEQ A B C\nGRIDLD B E F C=0\nGRMSTF B IN MS\nGRGSTF EQ MS K\nGRDFRC M V S T",
    ]
    return "\n".join([*parts, f"SET ANSWER=R0({middle_node(n)},3)\nEXPORT ANSWER F=answer.json\n"])


def sweep_deck() -> str:
    return (
        "SET ORDER=1.6 RMID=200/3.5 RPIER=200/9\n"
        f"SWEEP ANSWER XIEMODEL VAR=SHARE FROM=0.2 TO=0.8 N={POINTS} GET=BENDING\nEXPORT ANSWER F=answer.json\n"
    )


def _box(width: float, depth: float, top: float, web: float, bottom: float, deck: float) -> tuple[float, float]:
    clear = depth - top - bottom
    layers = ((width, bottom, bottom / 2), (2 * web, clear, bottom + clear / 2), (deck, top, depth - top / 2))
    area = sum(b * h for b, h, _ in layers)
    centre = sum(b * h * y for b, h, y in layers) / area
    return area, sum(b * h * (h * h / 12 + (y - centre) ** 2) for b, h, y in layers)


def bridge_girder(share: float) -> Iterator[tuple[float, float, float, float, float]]:
    """Yield the length, Area, I, E and downward load of each girder member, as deck XIEMODEL has them."""
    count = round(100 * (1 - share))

    def haunch(members: int, length: float) -> list[tuple[float, float, float, float, float]]:
        rows = []
        for index in range(members):
            t = ((index + 0.5) / members) ** 1.6
            area, inertia = _box(7, 3.5 + 5.5 * t, 0.3, 0.5 + 0.3 * t, 0.32 + 0.78 * t, 12.5)
            rows.append((length / members, area, inertia, 34.5e6, 26 * area + 50))
        return rows

    side, main, steel = haunch(84, 84), haunch(count, 100 * (1 - share)), _box(7, 3.5, 0.028, 0.018, 0.026, 12.5)
    yield from side + main[::-1]
    yield from [(100 * share / (100 - count), *steel, 206e6, 78.5 * steel[0] + 50)] * (200 - 2 * count)
    yield from main + side[::-1]


PIER = _box(7, 5, 0.8, 0.8, 0.8, 7)

if __name__ == "__main__":
    with open(sys.argv[2], "w") as file:
        file.write(globals()[sys.argv[1]](*map(int, sys.argv[3:])))
