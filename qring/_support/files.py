"""Writing a file so that a full disk or Ctrl-C does not destroy what it held, and long work is not lost."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path


def check_writable(path: Path, what: str) -> None:
    """For a file that is written after long work. It is tried, since permissions do not tell the whole story."""
    try:
        if path.is_dir():
            raise ValueError(f"{what} cannot be written to {path}: it is a folder")
        if not path.exists():
            path.resolve().touch(exist_ok=False)
            path.resolve().unlink()
        elif path.is_file():
            path.open("ab").close()
        elif not os.access(path, os.W_OK):  # opening a pipe would wait for its reader
            raise ValueError(f"{what} cannot be written to {path}")
    except OSError as error:
        raise ValueError(f"{what} cannot be written to {path}: {error.strerror}") from None


def is_same_file(one: Path, other: Path) -> bool:
    """Whether they are one file, or will be."""
    return one.samefile(other) if one.exists() and other.exists() else one.resolve() == other.resolve()


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to. When the block has ended well, ``path`` gets its content, and keeps its mode and owner."""
    if path.exists() and not path.is_file():  # a pipe or a device
        yield path
        return
    target, draft = path.resolve(), None
    try:
        draft = _new_draft(target)
        yield draft
        if not _takes_its_place(draft, target):
            shutil.copyfile(draft, target)
    except OSError as error:
        if draft is None or error.filename in (None, str(draft), str(target)):
            error.filename = str(path)
        raise
    finally:
        if draft is not None:
            draft.unlink(missing_ok=True)


def _new_draft(target: Path) -> Path:
    """An empty file beside the target, or else in the temporary folder: a read-only folder may hold a writable file."""
    draft = target.with_name(f".qring-{os.urandom(8).hex()}")
    try:
        draft.touch(0o600 if target.exists() else 0o666, exist_ok=False)
    except OSError:
        if not target.exists():
            raise
        return _temporary("")
    return draft


def _takes_its_place(draft: Path, target: Path) -> bool:
    """Rename the draft, which leaves no moment without a whole file, unless that would change more than the content."""
    try:
        if target.exists():
            old, new = target.stat(), draft.stat()
            if old.st_nlink > 1 or (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
                return False
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError:  # the folder is read-only, or on Windows another program has the file open
        draft.chmod(0o600)  # Windows deletes no read-only file
        return False
    return True


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(lines)


def rescued(content: bytes, suffix: str) -> Path | None:
    """A new file in the temporary folder, for finished work that its own file did not take. None if that fails too."""
    spare = None
    try:
        spare = _temporary(suffix)
        spare.write_bytes(content)
    except OSError:
        if spare is not None:
            spare.unlink(missing_ok=True)
        return None
    return spare


def _temporary(suffix: str) -> Path:
    descriptor, name = tempfile.mkstemp(suffix, "qring-")
    os.close(descriptor)
    return Path(name)
