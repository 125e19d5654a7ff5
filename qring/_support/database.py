"""The SQLite file under a journal: opened by one user at a time, and only if it is ours and its structure is sound."""

from __future__ import annotations

import contextlib
import json
import os
import sqlite3
import threading
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from polyff._runtime.arguments import brief
from qring.errors import JournalError

SQLITE_MAGIC = b"SQLite format 3\0"

FilePath: TypeAlias = str | os.PathLike[str]

_LOCK_SECONDS = 0.5

# POSIX drops a process's locks on a file when any descriptor of it closes. So a journal that is open in this
# process must be refused before its header is read.
_open_files: set[tuple[int, int]] = set()
_open_files_lock = threading.Lock()


class Format(NamedTuple):
    """A kind of journal."""

    name: str  # as in "this is not a qring journal of searches"
    mark: bytes  # four bytes: SQLite's application_id
    schemas: Mapping[int, Sequence[str]]  # the CREATE statements of each version, to the letter


class Database:
    """An open, locked file. Its ``version`` is None while it is empty."""

    def __init__(self, path: Path, form: Format, connection: sqlite3.Connection) -> None:
        self.path, self._format, self._connection = path, form, connection
        self.execute = connection.execute
        self.version = self._checked_version()

    def _checked_version(self) -> int | None:
        schema = {sql for (sql,) in self.execute("SELECT sql FROM sqlite_master") if sql is not None}
        ((version,),) = self.execute("PRAGMA user_version")
        if not schema and not version:
            return None
        if schema != set(self._format.schemas.get(version, [None])):
            raise self.damaged(f"its tables are not those of format {version}")
        ((verdict,),) = self.execute("PRAGMA quick_check(1)")
        if verdict != "ok":
            raise self.damaged(verdict.splitlines()[-1])
        return int(version)

    def damaged(self, cause: str) -> JournalError:
        return JournalError(f"{self.path} is damaged: {cause}")

    def create_tables(self) -> None:
        """Those of the latest version that are missing. The file then has that version."""
        latest = max(self._format.schemas)
        present = {sql for (sql,) in self.execute("SELECT sql FROM sqlite_master")}
        for statement in self._format.schemas[latest]:
            if statement not in present:
                self.execute(statement)
        self.execute(f"PRAGMA application_id = {int.from_bytes(self._format.mark, 'big')}")
        self.execute(f"PRAGMA user_version = {latest}")
        self.version = latest

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        """All of the block's changes or none. They are on the disk when it ends."""
        with self._connection:
            if not self._connection.in_transaction:
                self.execute("BEGIN")
            yield


def checksum(*parts: int | str | bytes) -> int:
    """The CRC-32 of the parts, written with a space between them."""
    return zlib.crc32(b" ".join(part if isinstance(part, bytes) else str(part).encode() for part in parts))


def decoded(text: bytes) -> Any:
    """The value of a JSON text, or None if it has none."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def as_path(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"journal must be the path of a file, not the {type(path).__name__} {brief(path)}")
    return Path(os.path.expanduser(path))


def mark_of(start: bytes) -> bytes | None:
    """What tells the kind of a database that begins so. None if it is no database."""
    return start[68:72] if start.startswith(SQLITE_MAGIC) else None


def start_of(path: Path, size: int) -> bytes:
    """The first bytes of a regular file that may be a journal. Anything else has none."""
    if not path.is_file():
        return b""
    with _claimed(path, write=False), path.open("rb") as file:
        return file.read(size)


@contextlib.contextmanager
def opened(file: FilePath, form: Format, write: bool) -> Iterator[Database]:
    """The file, within a transaction. For writing it is made if it is missing, and nobody else can open it meanwhile.

    Opening it rolls back a write that a crash cut short. Each error of SQLite in the block becomes a ``JournalError``.
    """
    path = as_path(file)
    with _claimed(path, write):
        _check_header(path, form, write)
        try:
            # An absolute path is never taken for a URI, or for ":memory:". SQLite reads where it may not write.
            with contextlib.closing(
                sqlite3.connect(path.resolve(), timeout=_LOCK_SECONDS, isolation_level=None)
            ) as connection:
                connection.text_factory = lambda text: text.decode(errors="replace")
                connection.execute("PRAGMA trusted_schema = OFF")
                connection.execute("PRAGMA synchronous = FULL")
                connection.execute("BEGIN EXCLUSIVE" if write else "BEGIN")
                if write:  # keep the lock between transactions
                    connection.execute("PRAGMA locking_mode = EXCLUSIVE")
                yield Database(path, form, connection)
        except (sqlite3.Error, UnicodeDecodeError) as error:  # SQLite's message may quote the damaged bytes
            raise _explained(path, error) from None


@contextlib.contextmanager
def _claimed(path: Path, write: bool) -> Iterator[None]:
    with _open_files_lock:
        if write and not path.exists():
            path.touch()
        status = path.stat()
        key = status.st_dev, status.st_ino
        if key in _open_files:
            raise _in_use(path)
        _open_files.add(key)
    try:
        yield
    finally:
        _open_files.discard(key)


def _check_header(path: Path, form: Format, write: bool) -> None:
    """Before SQLite sees the file, since it may repair or convert a database that belongs to something else."""
    if not path.is_file():
        raise JournalError(f"{path} is not a journal: it is not a regular file")
    with path.open("rb") as file:
        header = file.read(100)
    if write and not header:
        return
    if mark_of(header) != form.mark:
        raise JournalError(f"{path} is not a qring journal of {form.name}; it was left as it is")
    if (version := int.from_bytes(header[60:64], "big")) > (latest := max(form.schemas)):
        raise JournalError(f"{path} has journal format {version}, and this release reads up to {latest}; upgrade qring")


def _in_use(path: Path) -> JournalError:
    return JournalError(f"{path} is in use by another search or check; wait for that to end, or stop it")


def _explained(path: Path, error: Exception) -> JournalError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return _in_use(path)
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
        return JournalError(
            f"{path} cannot be written: {error}. The work in it is safe; "
            "make room or allow writing in its folder, and run the search again"
        )
    return JournalError(f"{path} is damaged: {error}")
