"""Sharing the points of a sweep among the processor's cores, by copies of this process."""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, NoReturn, TypeVar

from statics.progress import BACKGROUND

Result = TypeVar("Result")

MOST = 8
# All the copies together may need this many bytes, if each needs as much as this process has so far.
MEMORY = 2_000_000_000


def count() -> int:
    """Return how many processes should share the work. Only on Linux is it both possible and safe to copy one."""
    if sys.platform != "linux":
        return 1
    import resource

    # A copy has none of the other threads, and would wait for ever for a library's.
    with suppress(OSError):
        if len(os.listdir("/proc/self/task")) > threading.active_count():
            return 1
    if any(thread.name == BACKGROUND for thread in threading.enumerate()):
        return 1
    return max(1, min(MOST, len(os.sched_getaffinity(0)), MEMORY // (1024 * resource.getrusage(0).ru_maxrss)))


@contextmanager
def _copying() -> Iterator[None]:
    """Hold back Ctrl-C. A copy never lets it in again, and is ended by the process that made it."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        with warnings.catch_warnings():
            # Python warns of other threads. `count` has made sure that they hold nothing which a copy needs.
            warnings.simplefilter("ignore", DeprecationWarning)
            yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def shared(work: Callable[[int], Result], items: range, processes: int) -> Iterator[Iterator[Result | None]]:
    """Give each item's result in turn, or None where it is left to this process: its share, and all that went wrong."""
    copies: dict[int, tuple[int, BinaryIO]] = {}

    def result(place: int) -> Result | None:
        with suppress(KeyError, EOFError, pickle.UnpicklingError):
            return pickle.load(copies[place % processes][1])
        return None

    try:
        with suppress(OSError), _copying():
            for share in range(1, min(processes, len(items))):
                reading, writing = os.pipe()
                with open(writing, "wb") as sender:
                    receiver: BinaryIO = open(reading, "rb")  # noqa: SIM115
                    if not (process := os.fork()):
                        receiver.close()
                        _serve(work, items[share::processes], sender)
                copies[share] = process, receiver
        yield map(result, range(len(items)))
    finally:
        for process, receiver in copies.values():
            receiver.close()
            with suppress(OSError):
                os.kill(process, signal.SIGKILL)
                os.waitpid(process, 0)


def _serve(work: Callable[[int], object], items: range, sender: BinaryIO) -> NoReturn:
    """Be a copy. It must leave the terminal, the windows and the saved file alone, so it never tidies up."""
    try:
        gc.freeze()
        for item in items:
            pickle.dump(work(item), sender)
            sender.flush()
    finally:
        os._exit(0)
