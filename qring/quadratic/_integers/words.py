"""The way to the kernels for one word, which loads numba only when they are chosen."""

from __future__ import annotations

import functools
from typing import Any

from polyff._runtime.lazy import load
from polyff._runtime.policy import Kernels

KERNELS = Kernels("quadratic rings", "qring.quadratic._integers.kernel", 2.0)


@functools.cache
def compiled() -> Any:
    """The module of the kernels, once ``KERNELS.repays``."""
    return load(KERNELS.module)
