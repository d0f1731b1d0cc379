"""Long work: saying how far it has come, and letting Ctrl-C stop it."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")

# What the current command is doing. The terminal shows it, if that takes long enough to be read.
activity = ""


def tell(text: str) -> None:
    global activity
    activity = text


def interruptibly(work: Callable[[], Result], afterwards: Callable[[], None] = lambda: None) -> Result:
    """Wait for compiled code that never looks for Ctrl-C. If that is pressed, the work is left to end unseen.

    The same thread then runs `afterwards`, which is not waited for.
    """
    results: list[Result] = []
    faults: list[Exception] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(work())
        except Exception as fault:
            faults.append(fault)
        finally:
            done.set()
        afterwards()

    try:
        threading.Thread(target=run, daemon=True).start()
    except RuntimeError:
        return work()
    # On Windows, only a wait with a time limit can be interrupted.
    while not done.wait(0.2):
        pass
    if faults:
        raise faults[0]
    return results[0]
