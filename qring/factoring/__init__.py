"""Integer factoring. ``factor`` gives the primes; each named method gives a proper divisor, or None.

The methods load on first use, so that factoring a small number needs neither NumPy nor numba.
"""

from typing import TYPE_CHECKING

from polyff._runtime.lazy import lazy_exports as _lazy_exports
from qring.factoring._errors import (
    FactorizationInterrupted,
    FactorizationTimeout,
    FactorizationTooLarge,
    FactorizationUndecided,
    IncompleteFactorization,
)
from qring.factoring._factor import METHODS, factor
from qring.factoring._methods import HOMES as _HOMES

if TYPE_CHECKING:
    from qring.factoring._elementary.fermat import fermat as fermat
    from qring.factoring._elementary.lehman import lehman as lehman
    from qring.factoring._elementary.rho import pollard_rho as pollard_rho
    from qring.factoring._elementary.squfof import squfof as squfof
    from qring.factoring._elementary.trial_division import trial_division as trial_division
    from qring.factoring._groups.ecm import ecm as ecm
    from qring.factoring._groups.pm1 import pollard_pm1 as pollard_pm1
    from qring.factoring._groups.pp1 import williams_pp1 as williams_pp1
    from qring.factoring._squares.cfrac import cfrac as cfrac
    from qring.factoring._squares.dixon import dixon as dixon
    from qring.factoring._squares.quadratic_sieve import quadratic_sieve as quadratic_sieve
    from qring.factoring._squares.search import Relation, SquaresWork
    from qring.factoring._squares.show_work import show_work
    from qring.factoring._squares.siqs import siqs as siqs

__all__ = [
    "METHODS",
    "FactorizationInterrupted",
    "FactorizationTimeout",
    "FactorizationTooLarge",
    "FactorizationUndecided",
    "IncompleteFactorization",
    "Relation",
    "SquaresWork",
    "factor",
    "show_work",
    *_HOMES,
]

if not TYPE_CHECKING:  # a type checker would let any misspelt name through
    __getattr__, __dir__ = _lazy_exports(
        __name__, _HOMES | {"Relation": "_squares", "SquaresWork": "_squares", "show_work": "_squares.show_work"}
    )
