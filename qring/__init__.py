"""Quadratic integer rings for SymPy, and the integer algorithms under them."""

from typing import TYPE_CHECKING

from polyff._runtime.lazy import lazy_exports as _lazy_exports
from qring import errors, primality
from qring.primality import Status, Verdict

if TYPE_CHECKING:
    from qring import factoring, forms, longint, modular, parsing, plots, proofs, sweeps
    from qring import quadratic as quadratic
    from qring._compile import compile_kernels
    from qring._support.callable_packages import crosscheck, reproduce
    from qring.quadratic import Factorization, Ideal, QuadraticField, QuadraticInteger, QuadraticRational, QuadraticRing

__version__ = "0.3.0"
__all__ = [
    "Factorization",
    "Ideal",
    "QuadraticField",
    "QuadraticInteger",
    "QuadraticRational",
    "QuadraticRing",
    "Status",
    "Verdict",
    "compile_kernels",
    "crosscheck",
    "errors",
    "factoring",
    "forms",
    "longint",
    "modular",
    "parsing",
    "plots",
    "primality",
    "proofs",
    "reproduce",
    "sweeps",
]

_RINGS = ("Factorization", "Ideal", "QuadraticField", "QuadraticInteger", "QuadraticRational", "QuadraticRing")

# Loaded on first use, so that work on integers does not wait for SymPy. A type checker that saw __getattr__ would
# accept any name.
if not TYPE_CHECKING:
    __getattr__, __dir__ = _lazy_exports(
        __name__,
        dict.fromkeys(_RINGS, "quadratic")
        | {name: name for name in ("factoring", "longint", "modular", "parsing", "proofs", "quadratic")}
        | {name: name for name in ("crosscheck", "forms", "plots", "reproduce", "sweeps")}
        | {"compile_kernels": "_compile"},
    )
