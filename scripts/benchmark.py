"""Time statics beside OpenSeesPy, PyNiteFEA and anaStruct on the same models, and check that the answers agree.

usage: python scripts/benchmark.py [--quick] [WORK ...]

Needs Linux or macOS, and: pip install ".[test]" openseespy PyNiteFEA anastruct
(on Debian, OpenSeesPy also needs libblas3 and liblapack3). Every figure is for a whole process, from its start
to its exit, and is the least of several runs taken in turn. --quick runs each once and leaves out the largest.
"""

from __future__ import annotations

import argparse
import compileall
import json
import os
import platform
import pty
import re
import select
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import NamedTuple

import benchmark_models as models

import statics

STATICS = [str(Path(sys.executable).with_name("statics")), "--quiet", "--no-plots"]
PEERS = [sys.executable, str(Path(__file__).with_name("benchmark_peers.py"))]
# The program with its multifrontal solver switched off.
WITH_SUPERLU = [
    sys.executable,
    "-c",
    "import os; os.environ['OPENBLAS_NUM_THREADS'] = '1'; from statics import cli; "
    "from statics.mechanics.numerics import multifrontal; multifrontal.fronts_of = lambda *_: None; cli.program()",
    *STATICS[1:],
]
SYSTEMS = ("SparseSYM", "Mumps")  # the quickest that OpenSees has for these frames
GROWTH = (
    ("frame", models.frame_deck, 100, 316),
    ("space frame", models.space_deck, 15, 33),
    ("ten modes", models.modes_deck, 100, 316),
    ("`ORDER=2`", models.second_deck, 100, 316),
    ("`BUCKLE`", models.buckle_deck, 100, 316),
    ("`TRAIN ENV=`", models.train_deck, 100, 316),
    ("`COLLAPSE`", models.collapse_deck, 20, 63),
    ("`ORDER=3`, cable net", models.net_deck, 30, 95),
)
PAUSE = 3.0  # seconds that a student takes to type a first line
PUBLISHED_SWAY = {3: 0.00209440391, 100: 0.0887951901, 300: 0.276534689}


class Run(NamedTuple):
    seconds: float
    megabytes: float
    answer: list[float]


Job = list[str]  # a command line


def run(job: Job) -> Run:
    Path("answer.json").unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as home, open("output.txt", "w") as output:
        environment = os.environ | {"STATICS_HOME": home}
        started = time.perf_counter()
        process = subprocess.Popen(job, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, status
    # The large grids have no columns, and are rightly warned that they sag beyond all reason.
    if status or re.search(r"Warning: (?!Node \d+ moves by)", Path("output.txt").read_text()):
        sys.exit(f"{job} failed:\n{Path('output.txt').read_text()[-2000:]}")
    answer = json.loads(Path("answer.json").read_text())["ANSWER"] if Path("answer.json").exists() else []
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), [row[-1] for row in answer])


def best(repeats: int, *jobs: Job) -> list[Run]:
    """Run the jobs in turn, so that a busy spell slows all of them alike."""
    rounds = [[run(job) for job in jobs] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds)]


def deck(name: str, write: Callable[..., str], *arguments: int) -> list[str]:
    """Write a deck from another process: a child's peak memory is never less than this one's."""
    subprocess.run([sys.executable, models.__file__, write.__name__, name, *map(str, arguments)], check=True)
    return [*STATICS, name]


def row(work: str, peer: str, ours: Run, theirs: Run, tolerance: float = 1e-7) -> str:
    # anaStruct departs from the other three programs in the sixth figure.
    tolerance = 1e-4 if peer == "anaStruct" else tolerance
    for mine, other in zip(ours.answer, theirs.answer, strict=True):
        if abs(mine - other) > tolerance * abs(other):
            sys.exit(f"{work}: statics gives {mine}, but {peer} gives {other}")
    memory = f"{ours.megabytes:.0f} MB | {ours.megabytes / theirs.megabytes:.2f}" if ours.megabytes else " | "
    return (
        f"| {work} | {peer} | {ours.seconds:.{2 if ours.seconds >= 0.1 else 3}f} s | "
        f"**{ours.seconds / theirs.seconds:.2f}** | {memory} |"
    )


def frame(n: int, repeats: int, *others: Job) -> list[Run]:
    command = deck("frame.dat", models.frame_deck, n)
    runs = best(repeats, command, *others)
    if n in PUBLISHED_SWAY and abs(runs[0].answer[0] / PUBLISHED_SWAY[n] - 1) > 1e-8:
        sys.exit(f"n={n} sways {runs[0].answer[0]}, not {PUBLISHED_SWAY[n]}")
    return runs


def small(quick: bool) -> Iterator[str]:
    peers = ("PyNite", "anaStruct", "OpenSees")
    ours, *theirs = frame(3, 1 if quick else 15, *([*PEERS, peer, "frame", "3"] for peer in peers))
    for peer, other in zip(peers, theirs):
        yield row("frame, n=3", peer, ours, other)
    ours, *theirs = frame(20, 1 if quick else 3, *([*PEERS, peer, "frame", "20"] for peer in peers))
    for peer, other in zip(peers, theirs):
        yield row("frame, n=20", peer, ours, other)


class Prompt:
    """statics at its prompt, on a terminal of its own."""

    def __enter__(self) -> Prompt:
        self.ours, self.theirs = pty.openpty()
        # Nothing here answers the question of where the cursor is.
        environment = os.environ | {"STATICS_HOME": "home", "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        environment = {name: value for name, value in environment.items() if not name.endswith("DISPLAY")}
        started, terminal = time.perf_counter(), dict.fromkeys(("stdin", "stdout", "stderr"), self.theirs)
        self.process = subprocess.Popen(STATICS[:1], env=environment, **terminal)
        self._await(b"statics>")
        self.start = time.perf_counter() - started
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.ours)
        os.close(self.theirs)

    def _await(self, pattern: bytes) -> None:
        seen = b""
        while not re.search(pattern, seen, re.DOTALL):
            if not select.select([self.ours], [], [], 30)[0]:
                sys.exit(f"The prompt never showed {pattern!r}:\n{seen[-2000:]!r}")
            seen += os.read(self.ours, 65536)

    def enter(self, line: str, answer: str) -> float:
        """Type a line, and return the time from Enter until the prompt follows this answer."""
        os.write(self.ours, line.encode())
        time.sleep(0.2)
        started = time.perf_counter()
        os.write(self.ours, b"\r")
        self._await(answer.encode() + b".*statics>")
        return time.perf_counter() - started


def drawing(command: Job) -> Job:
    return [word for word in command if word != "--no-plots"]


def timed(seconds: float) -> Run:
    return Run(seconds, 0, [])


def importing(module: str) -> float:
    return run([sys.executable, "-c", f"import {module}"]).seconds


def start(quick: bool) -> Iterator[str]:
    def to_prompt() -> float:
        with Prompt() as prompt:
            return prompt.start

    ours, theirs = map(min, zip(*((to_prompt(), importing("numpy")) for _ in range(1 if quick else 15))))
    yield row("start to the first prompt", "`import numpy`", timed(ours), timed(theirs))


def prompt(quick: bool) -> Iterator[str]:
    def after_a_pause(*steps: tuple[str, str]) -> list[float]:
        with Prompt() as prompt:
            time.sleep(PAUSE)
            return [prompt.enter(*step) for step in steps]

    deck("portal.dat", models.frame_deck, 1)
    deck("tables.dat", models.frame_tables, 20)
    picture = ("SUBMIT F=portal.dat", "ANSWER written"), ("PLTFRM A B M", "Picture:")
    lines = (*models.STIFFNESS.splitlines(), *models.FORCES.splitlines())
    steps = ("SUBMIT F=tables.dat", "LOADR E"), *zip(lines, ("degree", "MS holds", "K holds", "LO holds", "balances"))
    rounds = [
        (after_a_pause(*picture)[1], max(after_a_pause(*steps)[1:]), importing("matplotlib.figure"))
        for _ in range(1 if quick else 5)
    ]
    *ours, theirs = map(timed, map(min, zip(*rounds)))
    for work, own in zip(("first picture of a portal", "slowest step of the n=20 frame"), ours):
        yield row(f"at the prompt: {work}", "`import matplotlib.figure`", own, theirs)


def pictures(quick: bool) -> Iterator[str]:
    command = drawing(deck("portal.dat", models.pictures_deck, 1))
    as_svg = drawing(deck("portal-svg.dat", models.svg_deck, 1))
    png, svg, peer = best(1 if quick else 9, command, as_svg, [*PEERS, "anaStruct", "pictures", "1"])
    yield row("a portal with three pictures", "anaStruct", png, peer)
    yield row("the same as SVG", "anaStruct", svg, peer)


def workbench(quick: bool) -> Iterator[str]:
    """From a node's move to the new moments on the screen, beside REDO and PLOT to PNG."""
    import workbench_driver as driver

    os.environ["STATICS_HOME"] = "home"
    for work, n in (("a portal", 1), ("a 10 by 10 frame", 10)):
        lines = ["UNITS kN m", f"NEW FRAME BUILDING SPAN=6 HEIGHT=3.5 BAYS={n} STOREYS={n}", "PROPERTY SECTION=IPE400"]
        lines += ["FORCE MEMBER=BEAMS WY=-20", f"FORCE NODE={(node := (n + 1) ** 2)} FX=10", "ANALYSE"]
        session, pairs = statics.Session(quiet=True), []
        session.run("\n".join(lines))
        with driver.browser() as browser, driver.served() as (_, address):
            bench = driver.Bench(browser.new_page(viewport=driver.SCREEN), address)
            bench.type(*lines, "PLOT MOMENT")
            for step in range(1, 6 if quick else 32):
                x, y = 6.0 * n + step / 50, 3.5 * n
                ours = bench.page.evaluate(driver.TIMED_MOVE, {"kind": "move", "node": str(node), "point": [x, y, 0]})
                bench.settle()
                session.run(f"NODE {node} {x} {y}")
                started = time.perf_counter()
                session.run("REDO\nPLOT MOMENT F=moments.png")
                pairs.append((ours, time.perf_counter() - started))
        yield row(
            f"in the workbench: an edit of {work}",
            "`REDO`, and `PLOT` to PNG",
            *(timed(median(each)) for each in zip(*pairs)),
        )


def large(quick: bool) -> Iterator[str]:
    for n, repeats in ((100, 9), (300, 3))[: 1 if quick else 2]:
        peers = ([*PEERS, "OpenSees", "frame", str(n), system] for system in SYSTEMS)
        ours, *theirs = frame(n, 1 if quick else repeats, *peers, [*WITH_SUPERLU, "frame.dat"])
        for peer, other in zip((*(f"OpenSees {system}" for system in SYSTEMS), "statics with SuperLU"), theirs):
            yield row(f"frame, n={n}", peer, ours, other)


def space(quick: bool) -> Iterator[str]:
    jobs = deck("space.dat", models.space_deck, 15), [*PEERS, "OpenSees", "space", "15", "Mumps"]
    yield row("space frame, n=15", "OpenSees Mumps", *best(1 if quick else 3, *jobs))


def modes(quick: bool) -> Iterator[str]:
    jobs = deck("modes.dat", models.modes_deck, 100), [*PEERS, "OpenSees", "modes", "100", "Mumps"]
    yield row("ten modes, n=100", "OpenSees Mumps", *best(1 if quick else 5, *jobs))


def second(quick: bool) -> Iterator[str]:
    peers = ([*PEERS, "OpenSees", "second", "100", system] for system in SYSTEMS)
    ours, *theirs = best(1 if quick else 5, deck("second.dat", models.second_deck, 100), *peers)
    for system, other in zip(SYSTEMS, theirs):
        yield row("`ORDER=2`, n=100", f"OpenSees PDelta, {system}", ours, other, tolerance=5e-3)


def train(quick: bool) -> Iterator[str]:
    jobs = deck("train.dat", models.train_deck, 100), deck("frame.dat", models.frame_deck, 100)
    yield row("`TRAIN ENV=` along the roof, n=100", "the plain run", *best(1 if quick else 3, *jobs))


def grid(quick: bool) -> Iterator[str]:
    for n in (100,) if quick else (100, 300):
        jobs = deck("grid.dat", models.grid_deck, n), [*PEERS, "OpenSees", "grid", str(n)]
        # A large grid is ill-conditioned, and OpenSees does not refine its answer.
        yield row(f"grid, n={n}", "OpenSees", *best(1 if quick else 2, *jobs), tolerance=1e-6)


def cases(quick: bool) -> Iterator[str]:
    jobs = deck("one.dat", models.frame_deck, 100), deck("many.dat", models.frame_deck, 100, 20)
    one, many = best(1 if quick else 5, *jobs)
    each = (many.seconds - one.seconds) / 20
    yield row("each further load case, n=100", "the first", timed(each), timed(one.seconds))


def combinations(quick: bool) -> Iterator[str]:
    jobs = [deck(f"{count}.dat", models.combinations_deck, 100, count) for count in (0, 1)]
    solved, enveloped, plain = best(1 if quick else 7, *jobs, deck("one.dat", models.frame_deck, 100))
    yield row("10 cases and 50 combinations, n=100", "the plain run", solved, plain)
    yield row("the same with their `ENVELOPE`", "the plain run", enveloped, plain)
    jobs = [deck(f"{flag}.dat", models.pattern_deck, 40, flag) for flag in (1, 0)]
    yield row("the envelope of 40 patterned spans", "all spans loaded", *best(1 if quick else 7, *jobs))


def history(quick: bool) -> Iterator[str]:
    plain, long = (deck(f"{steps}.dat", models.history_deck, 30, steps) for steps in (2000, 20000))
    systems = ("SparseSYM", "BandSPD")
    peers = ([*PEERS, "OpenSees", "history", "30", system] for system in systems)
    ours, longer, *theirs = best(1 if quick else 3, plain, long, *peers)
    for system, other in zip(systems, theirs):
        yield row("`TIMEHIST`, 2,000 steps, n=30", f"OpenSees {system}", ours, other, tolerance=2e-3)
    yield row("the same with 20,000 steps", "2,000 steps", longer._replace(answer=[]), ours._replace(answer=[]))


def size(quick: bool) -> Iterator[str]:
    jobs = [deck(f"{flag}.dat", models.size_deck, 5, flag) for flag in (1, 0)]
    yield row("`SIZE` of the beams and columns, n=5", "the plain run", *best(1 if quick else 7, *jobs))


def sweep(quick: bool) -> Iterator[str]:
    # For a model this slender, a band solver is OpenSees's quickest.
    jobs = deck("sweep.dat", models.sweep_deck), [*PEERS, "OpenSees", "bridge", str(models.POINTS), "BandSPD"]
    yield row("100-point sweep of the bridge", "OpenSees BandSPD", *best(1 if quick else 7, *jobs), tolerance=1e-6)


def growth(quick: bool) -> Iterator[str]:
    """Each analysis at ten times its size, beside itself."""
    for work, write, low, high in GROWTH[: 1 if quick else None]:
        runs = best(1 if quick else 2, deck("high.dat", write, high), deck("low.dat", write, low))
        yield row(f"ten times the size: {work}, n={high}", f"n={low}", *(each._replace(answer=[]) for each in runs))


def memory(quick: bool) -> Iterator[str]:
    n = 100 if quick else 300
    for work, write in (("PEAKS", models.peaks_deck), ("REPORT", models.report_deck)):
        command = drawing(deck("more.dat", write, n))
        ours, plain = best(1, command, deck("frame.dat", models.frame_deck, n))
        yield row(f"`{work}`, n={n}", "the plain run", ours, plain)


WORK = {
    work.__name__: work
    for work in (
        *(small, start, prompt, pictures, workbench, large, space, modes, history, second, train, grid),
        *(cases, combinations, size, sweep, growth, memory),
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("work", nargs="*", help=f"any of: {' '.join(WORK)} (default: all)")
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    packages = ", ".join(
        f"{name} {version(name)}" for name in "numpy scipy matplotlib openseespy PyNiteFEA anastruct".split()
    )
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores; Python {platform.python_version()}, "
        f"{packages}\n"
    )
    print("| work | beside | time | ratio | memory | ratio |")
    print("|---|---|--:|--:|--:|--:|")
    # An installed package is compiled already, as the peers are. One run from a checkout may not be.
    compileall.compile_dir(str(Path(statics.__file__).parent), quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in options.work or WORK:
            for line in WORK[name](options.quick):
                print(line, flush=True)


if __name__ == "__main__":
    main()
