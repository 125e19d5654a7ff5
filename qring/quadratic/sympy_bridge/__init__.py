"""Every change that qring makes to SymPy's own classes and functions, and the algorithms that those need.

SymPy chooses by a closed list of domains, and is silently wrong for one that it does not know. Each hook says what
it mends, and carries a few known answers that SymPy 1.14 gets wrong without it. ``_hooks`` puts them in place.

The hooks import the rings, and a ring imports ``_matrices``. So nothing is loaded here until ``install``.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from polyff._runtime.lazy import load

if TYPE_CHECKING:
    from qring.quadratic.sympy_bridge._hooks import Hook

__all__: list[str] = []

_MODULES = ("_domains", "_expressions", "_algorithms", "_functions", "_output", "_ntheory", "_residue_fields")

HOOKS: list[Hook] = []


def install() -> None:
    HOOKS[:] = [hook for module in _MODULES for hook in load(f"{__name__}.{module}").hooks]
    load(f"{__name__}._hooks").install_all(HOOKS)
