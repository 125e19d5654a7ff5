"""Integer factoring. ``factor`` gives the primes; each named method gives a proper divisor, or None.

The methods load on first use, so that factoring a small number needs neither NumPy nor numba.
"""

from typing import TYPE_CHECKING

from polyff._lazy import lazy_exports as _lazy_exports
from qring.factoring._errors import (
    FactorizationInterrupted,
    FactorizationTimeout,
    FactorizationTooLarge,
    FactorizationUndecided,
    IncompleteFactorization,
)
from qring.factoring._factor import METHODS, factor

if TYPE_CHECKING:
    from qring.factoring._cfrac import cfrac
    from qring.factoring._dixon import dixon
    from qring.factoring._ecm import ecm
    from qring.factoring._fermat import fermat
    from qring.factoring._lehman import lehman
    from qring.factoring._pm1 import pollard_pm1
    from qring.factoring._pp1 import williams_pp1
    from qring.factoring._quadratic_sieve import quadratic_sieve
    from qring.factoring._rho import pollard_rho
    from qring.factoring._show_work import show_work
    from qring.factoring._siqs import siqs
    from qring.factoring._squares import Relation, SquaresWork
    from qring.factoring._squfof import squfof
    from qring.factoring._trial_division import trial_division

__all__ = [
    "METHODS",
    "FactorizationInterrupted",
    "FactorizationTimeout",
    "FactorizationTooLarge",
    "FactorizationUndecided",
    "IncompleteFactorization",
    "Relation",
    "SquaresWork",
    "cfrac",
    "dixon",
    "ecm",
    "factor",
    "fermat",
    "lehman",
    "pollard_pm1",
    "pollard_rho",
    "quadratic_sieve",
    "show_work",
    "siqs",
    "squfof",
    "trial_division",
    "williams_pp1",
]

__getattr__, __dir__ = _lazy_exports(
    __name__,
    {
        "Relation": "_squares",
        "SquaresWork": "_squares",
        "cfrac": "_cfrac",
        "dixon": "_dixon",
        "ecm": "_ecm",
        "fermat": "_fermat",
        "lehman": "_lehman",
        "pollard_pm1": "_pm1",
        "pollard_rho": "_rho",
        "quadratic_sieve": "_quadratic_sieve",
        "show_work": "_show_work",
        "siqs": "_siqs",
        "squfof": "_squfof",
        "trial_division": "_trial_division",
        "williams_pp1": "_pp1",
    },
)
