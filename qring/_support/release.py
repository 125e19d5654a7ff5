"""Making sure that a worker runs the same qring as the process that sends it work."""

from __future__ import annotations

import functools
import hashlib
import pickle
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

from polyff._runtime.lazy import load


@functools.cache
def release() -> str:
    """The version, and a hash of the sources that does not depend on where they lie, or on their line ends."""
    digest = hashlib.sha256()
    for package in ("polyff", "qring"):
        root = Path(load(package).__path__[0])
        for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
            if all(part.isidentifier() for part in name.removesuffix(".py").split("/")):  # not an editor's copy
                digest.update(f"{name}\0".encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return f"qring {load('qring').__version__} (sources {digest.hexdigest()[:12]})"


def _call_if_same(expected: str, call: Any) -> Any:
    """This also runs where qring is older or missing, so it uses no name of this module."""
    import importlib
    import pickle
    import platform

    found = "no qring"
    try:
        found = f"qring {importlib.import_module('qring').__version__}"
        found = importlib.import_module("qring._support.release").release()
    except ImportError:
        pass
    if found != expected:
        raise RuntimeError(
            f"the worker on {platform.node()} has {found}, and the client has {expected}; "
            "install the same release on both, and restart the worker"
        )
    return (pickle.loads(call) if isinstance(call, bytes) else call)()  # pickled by ``guarded_by_value``


def guarded(function: Callable[..., Any], *arguments: Any) -> tuple[Callable[..., Any], str, Any]:
    """A call that makes this one only on a worker with our release."""
    call = functools.partial(function, *arguments)  # an older Dask would run a tuple as a task
    return _call_if_same, release(), call


def guarded_by_value(function: Callable[..., Any], *arguments: Any) -> tuple[Callable[..., Any], str, Any]:
    """As ``guarded``, for Dask, which sends the code of a function that it cannot import.

    The call stays pickled until the check is made, so any worker can say what it has, and the scheduler needs no qring.
    """
    by_value = types.FunctionType(_call_if_same.__code__, {"__name__": "__main__"})
    return by_value, release(), pickle.dumps(functools.partial(function, *arguments))
