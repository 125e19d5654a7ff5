"""Polynomials over finite rings. Names load on first use, because galois and numba are slow to import."""

from polyff._lazy import lazy_exports as _lazy_exports
from polyff.errors import LimitError, UndecidedError

__all__ = ["LimitError", "UndecidedError"]

__getattr__, __dir__ = _lazy_exports(__name__, {})
