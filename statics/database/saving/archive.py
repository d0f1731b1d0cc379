"""A database in a file: SQLite, holding JSON and raw arrays. `records` says what those may be."""

from __future__ import annotations

import json
import os
import re
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import numpy as np

from statics import files
from statics.database.matrix import Matrix
from statics.database.saving.migration import VERSION, upgrade
from statics.database.saving.records import BY_HOME, BY_NAME, DTYPES
from statics.database.store import Current, State
from statics.errors import StaticsError

APPLICATION = int.from_bytes(b"STAT", "big")
# How many seconds to wait for another program that has a file locked.
PATIENCE = 5.0


class _Written(NamedTuple):
    thing: object  # kept alive, so that its id() stays its own
    record: int
    parts: list[int]  # the id() of each thing that it refers to


def _connected(path: Path) -> sqlite3.Connection:
    # The terminal and the workbench save from different threads, though never at once.
    return sqlite3.connect(path, timeout=PATIENCE, check_same_thread=False)


class ArchiveWriter:
    """Keeps a file equal to a database, writing only what is new. Each save is one transaction."""

    def __init__(self, path: Path) -> None:
        self.written: dict[int, _Written] = {}
        self.records = 0
        self.log: list[str] = []
        self.logged = 0
        self.connect(path)
        self.connection.executescript(
            f"PRAGMA page_size=16384; PRAGMA application_id={APPLICATION}; PRAGMA user_version={VERSION};"
            "CREATE TABLE records (id INTEGER PRIMARY KEY, head TEXT, crc INTEGER, body BLOB);"
        )

    def connect(self, path: Path) -> None:
        """Open a new file. It is moved into place only when complete, so it needs no journal."""
        self.connection = _connected(path)
        self.connection.executescript("PRAGMA journal_mode=MEMORY; PRAGMA synchronous=OFF; PRAGMA secure_delete=OFF;")

    def carry_on(self, path: Path) -> None:
        """Open the file in its place, for further saves.

        With a write-ahead log, a kill or a power cut leaves each save whole or absent, though none waits for the disk.
        Where the file system allows no such log, each save does wait.
        """
        self.connection = _connected(path)
        waits = "NORMAL" if self.use_log() else "FULL"
        self.connection.executescript(f"PRAGMA synchronous={waits}; PRAGMA secure_delete=OFF;")

    def use_log(self) -> bool:
        """The choice stays with the file. Made while that is still new, it need not wait for the disk."""
        try:
            self.connection.execute("PRAGMA journal_mode=WAL").fetchall()
            return self.connection.execute("PRAGMA journal_mode").fetchone() == ("wal",)
        except sqlite3.OperationalError:
            return False

    def close(self) -> None:
        self.connection.close()

    def save(self, state: State) -> None:
        written = dict(self.written)
        with self.connection:
            reached: list[int] = []
            names = {name: self._encode(matrix, written, reached) for name, matrix in state.matrices.items()}
            current = self._encode(state.current, written, reached)
            self._put(0, {"matrices": names, "hand": current, "log": state.logged})
            kept = min(self.logged, state.logged)
            if state.log is not self.log:
                kept = next((index for index in range(kept) if state.log[index] is not self.log[index]), kept)
            self.connection.execute("DELETE FROM records WHERE id < ?", (-kept,))
            for index in range(kept, state.logged):
                self._put(-1 - index, "line", state.log[index].encode(errors="replace"))
            live: dict[int, _Written] = {}
            while reached:
                if (key := reached.pop()) not in live:
                    live[key] = written[key]
                    reached += written[key].parts
            dead = [(entry.record,) for key, entry in written.items() if key not in live]
            self.connection.executemany("DELETE FROM records WHERE id = ?", dead)
            # An interruption just after the commit must not leave these believed to be there.
            self.written = {key: entry for key, entry in self.written.items() if key in live}
            self.logged = kept
        self.written, self.log, self.logged = live, state.log, state.logged

    def _put(self, record: int, head: object, body: bytes | memoryview = b"") -> None:
        text = json.dumps(head)
        row = (record, text, zlib.crc32(body, zlib.crc32(text.encode())), body)
        self.connection.execute("INSERT OR REPLACE INTO records VALUES (?, ?, ?, ?)", row)

    def _encode(self, thing: Any, written: dict[int, _Written], parts: list[int]) -> object:
        if isinstance(thing, np.generic):
            return thing.item()
        if thing is None or isinstance(thing, str | int | float):
            return thing
        if isinstance(thing, tuple):
            return [self._encode(item, written, parts) for item in thing]
        if isinstance(thing, dict):
            return {"map": {key: self._encode(item, written, parts) for key, item in thing.items()}}
        if id(thing) not in written:
            own: list[int] = []
            head: dict[str, object]
            body: bytes | memoryview = b""
            if isinstance(thing, np.ndarray):
                array = np.ascontiguousarray(thing, thing.dtype.newbyteorder("<"))
                head, body = {"array": array.dtype.str, "shape": array.shape}, array.reshape(-1).view(np.uint8).data
            else:
                kind = BY_HOME[f"{type(thing).__module__}.{type(thing).__name__}"]
                values = {
                    field: self._encode(getattr(thing, name), written, own) for field, name in kind.fields.items()
                }
                head = {"kind": kind.name, "fields": values}
            self.records += 1
            self._put(self.records, head, body)
            written[id(thing)] = _Written(thing, self.records, own)
        parts.append(id(thing))
        return {"record": written[id(thing)].record}


def save(state: State, path: Path) -> None:
    with files.replacing(path) as scratch:
        try:
            with closing(ArchiveWriter(scratch)) as writer:
                writer.save(state)
            files.flush(scratch)
        except sqlite3.Error as error:
            raise OSError(str(error)) from None


class UnreadableError(StaticsError):
    """A file cannot be read just now, though nothing may be wrong with it."""


def _unreadable(path: Path, why: str) -> UnreadableError:
    return UnreadableError(
        f"{path} cannot be read just now: {why}. It is left untouched.",
        "Close any other program that has it open, check its permissions, and try again.",
    )


def address(path: PurePath, mode: str) -> str:
    """Return SQLite's URI for an absolute path. It allows no host, so a Windows network path keeps both its slashes."""
    from urllib.parse import quote

    name = path.as_posix()
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?mode={mode}"


def version_of(path: Path) -> int | None:
    """Return a saved file's format version, or None for any other file."""
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except OSError as error:
        raise _unreadable(path, files.reason(error)) from None
    is_ours = header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72], "big") == APPLICATION
    return int.from_bytes(header[60:64], "big") if is_ours else None


def load(path: Path, recover: bool = False) -> State:
    """Read a saved database. With `recover`, a save that a kill cut short is rolled back first."""
    files.require_file(path)
    version = version_of(path)
    if version is None:
        raise StaticsError(
            f"{path} is not a database saved by statics, or is damaged. It is left untouched.",
            "RESUME reads what SAVE writes. Run a deck with SUBMIT, and read a table with LOADR F=.",
        )
    if version > VERSION:
        raise StaticsError(
            f"{path} was saved by a newer statics (format {version}; this one reads up to {VERSION}). It is left "
            "untouched.",
            "Upgrade statics to open it.",
        )
    try:
        uri = address(path.absolute(), "rw" if recover else "ro")
        with closing(sqlite3.connect(uri, uri=True, timeout=PATIENCE)) as connection:
            if connection.execute("SELECT type FROM sqlite_master WHERE name = 'records'").fetchall() != [("table",)]:
                raise ValueError("no records")
            records = {row[0]: row[1:] for row in connection.execute("SELECT id, head, crc, body FROM records")}
        return _decode(records, version)
    except (sqlite3.Error, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        if isinstance(error, sqlite3.OperationalError) and re.search(
            "lock|busy|unable to open|I/O|readonly", str(error)
        ):
            raise _unreadable(path, files.reason(error)) from None
        raise StaticsError(
            f"{path} is damaged and cannot be read. It is left untouched.", "Use another copy, or run its deck again."
        ) from None


def _decode(records: dict[int, tuple[str, int, bytes]], version: int) -> State:
    if any(zlib.crc32(body, zlib.crc32(head.encode())) != crc for head, crc, body in records.values()):
        raise ValueError("wrong checksum")
    heads = {record: json.loads(head) for record, (head, _, _) in records.items()}
    upgrade(heads, version)
    made: dict[int, object] = {}

    def thing(value: Any) -> Any:
        if isinstance(value, list):
            return tuple(map(thing, value))
        if not isinstance(value, dict):
            return value
        if "map" in value:
            return {key: thing(item) for key, item in value["map"].items()}
        if (record := value["record"]) not in made:
            head = heads[record]
            if "array" in head:
                terms = np.frombuffer(records[record][2], DTYPES[DTYPES.index(head["array"])])
                made[record] = terms.reshape(head["shape"])
            else:
                kind = BY_NAME[head["kind"]]
                made[record] = kind.build(**{name: thing(head["fields"][field]) for field, name in kind.fields.items()})
        return made[record]

    matrices, current = {name: thing(value) for name, value in heads[0]["matrices"].items()}, thing(heads[0]["hand"])
    is_whole = all(name and isinstance(matrix, Matrix) and matrix.shape for name, matrix in matrices.items())
    if not (is_whole and isinstance(current, Current)):
        raise ValueError("not a database")
    log = [records[-1 - index][2].decode() for index in range(heads[0]["log"])]
    return State(matrices, current, log, len(log))
