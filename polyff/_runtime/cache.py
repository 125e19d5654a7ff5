"""The files of the kernel cache. One that cannot be read is a miss, and one that cannot be written is skipped.

Each entry is a file of its own, named by all that it depends on, so writers never share an index. Nothing here imports
numba.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
from pathlib import Path

from polyff._runtime import sources

_OWN_FOLDER = Path(__file__).with_name("__pycache__") / "kernels"
_CHECKSUM_BYTES = 32

failed_writes = 0
is_usable = True  # until numba turns out to have changed


def folders() -> list[Path]:
    """All are read, so that an image's read-only kernels serve every user. The first that can be is written."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "qring")]
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    return [_OWN_FOLDER, Path(home, "qring")] if os.path.isabs(home) else [_OWN_FOLDER]


def _name(module: str, key: object) -> str:
    return f"{module}-{sources.digest(module)}-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}"


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def read(module: str, key: object) -> bytes | None:
    """What was stored under this key for the present sources of the module."""
    if not is_usable or sources.digest(module) is None:
        return None
    name = _name(module, key)
    for folder in folders():
        with contextlib.suppress(OSError):
            stored = (folder / name).read_bytes()
            if stored[:_CHECKSUM_BYTES] == _checksum(name, stored[_CHECKSUM_BYTES:]):
                return stored[_CHECKSUM_BYTES:]
    return None


def write(module: str, key: object, content: bytes) -> bool:
    """Whether it could be stored."""
    global failed_writes
    name = _name(module, key)
    for folder in folders() if is_usable and sources.is_current(module) else ():
        draft = folder / f".{os.urandom(8).hex()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_checksum(name, content) + content)
            draft.replace(folder / name)
        except OSError:
            continue
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()
        if folder == _OWN_FOLDER:  # another folder may also serve other installations
            _remove_outdated(folder, module)
        return True
    failed_writes += 1
    return False


def _remove_outdated(folder: Path, module: str) -> None:
    with contextlib.suppress(OSError):
        for path in folder.glob(f"{module}-*"):
            if not path.name.startswith(f"{module}-{sources.digest(module)}-"):
                path.unlink()
