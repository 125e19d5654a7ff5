"""Quadratic integer rings for SymPy, and the integer algorithms under them."""

from polyff._lazy import lazy_exports as _lazy_exports
from qring.primality import Status, Verdict

__version__ = "0.1.0"
__all__ = ["Status", "Verdict"]

__getattr__, __dir__ = _lazy_exports(
    __name__, {name: name for name in ("factoring", "longint", "modular", "parsing", "proofs")}
)
