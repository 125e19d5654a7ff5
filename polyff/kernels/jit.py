"""The one way that this project compiles a function."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numba


def kernel(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """``numba.njit`` that releases the GIL and caches the machine code, where some cache folder can be written."""
    if function is None:
        return lambda function: kernel(function, **options)
    try:
        return numba.njit(function, cache=True, nogil=True, **options)
    except RuntimeError:  # numba found no writable folder
        return numba.njit(function, nogil=True, **options)
