"""Saving for RESUME. Each run has a file of its own, so no run can harm another's."""

from __future__ import annotations

import os
import sqlite3
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from statics import files, limits
from statics.database.saving import archive
from statics.database.store import State


def folder() -> Path:
    """Return where the runs of the working folder are saved."""
    here = os.path.normcase(os.path.realpath(".")).encode(errors="replace")
    return files.home() / "runs" / f"{zlib.crc32(here):08x}{zlib.adler32(here):08x}"


def _newest_first(paths: list[Path]) -> list[tuple[int, Path]]:
    dated = []
    for path in paths:
        with suppress(OSError):
            dated.append((path.stat().st_mtime_ns, path))
    return sorted(dated, reverse=True)


def earlier_runs(own: Path | None = None) -> list[Path]:
    """Return the saves of other runs in this folder, the latest first."""
    try:
        return [path for _, path in _newest_first(list(folder().glob("*.db"))) if path != own and files.is_file(path)]
    except OSError:
        return []


class Autosave:
    def __init__(self, warn: Callable[[str], None]) -> None:
        self.warn = warn
        self.path: Path | None = None
        self.writer: archive.ArchiveWriter | None = None
        self.unchanged: object = None  # matrices that an earlier run's file already holds
        self.has_warned = False
        self.retry_at = 0.0

    def save(self, state: State) -> None:
        if self.path is None and (not state.matrices or state.matrices is self.unchanged):
            return
        if time.monotonic() < self.retry_at:
            return
        started = time.monotonic()
        try:
            if self.writer and self.path and self.path.exists():
                self.writer.save(state)
                # The save is in the write-ahead log, and the latest run is told by the time of the file itself.
                os.utime(self.path)
            else:
                self._begin(state)
        except (OSError, sqlite3.Error, MemoryError) as error:
            self.close()
            # Try again later in case room is made, but never spend much of the run on it.
            self.retry_at = time.monotonic() + 10 * (time.monotonic() - started)
            if not self.has_warned:
                self.has_warned = True
                self.warn(
                    f"Your work cannot be saved for RESUME in {files.home()}: {files.reason(error)}. You can go on; "
                    "keep it with SAVE, or set STATICS_HOME to a folder that can be written."
                )

    def _begin(self, state: State) -> None:
        """Write the first state under another name, so that RESUME never finds a file with nothing in it."""
        self.close()
        path = self.path or folder() / f"{time.time_ns()}-{os.getpid()}.db"
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        scratch = path.with_suffix(".new")
        try:
            writer = archive.ArchiveWriter(scratch)
            try:
                writer.save(state)
                writer.use_log()
            finally:
                writer.close()
            files.flush(scratch)
            _remove_logs(path)
            os.replace(scratch, path)
        finally:
            with suppress(OSError):
                _remove_logs(scratch)
                scratch.unlink()
        writer.carry_on(path)
        self.path, self.writer = path, writer
        with suppress(OSError):
            _prune(path.parent)

    def close(self) -> None:
        if self.writer:
            self.writer.close()
            self.writer = None


def _remove_logs(path: Path) -> None:
    for ending in ("-journal", "-wal", "-shm"):
        path.with_name(path.name + ending).unlink(missing_ok=True)


def _prune(own: Path) -> None:
    """Remove old saves. Whatever cannot be removed, or is not ours, is passed over."""
    oldest = time.time_ns() - limits.SAVE_DAYS * 86_400 * 10**9
    for changed, other in _newest_first(list(own.parent.iterdir())):
        if not other.is_dir() or (other != own and changed > oldest):
            continue
        saves = _newest_first([path for path in other.glob("*.db") if files.is_file(path)])
        spare = [path for place, (at, path) in enumerate(saves) if place >= limits.SAVES_PER_FOLDER or at < oldest]
        for path in [*spare, *other.glob("*.new")]:
            with suppress(OSError):
                if not _is_running(path):
                    path.unlink()
                    _remove_logs(path)
        with suppress(OSError):
            other.rmdir()


def _is_running(path: Path) -> bool:
    if os.name == "nt":
        # There a signal would end the process. A file that is still open cannot be deleted anyway.
        return False
    try:
        os.kill(int(path.stem.rpartition("-")[2]), 0)
    except (OSError, ValueError, OverflowError):
        return False
    return True
