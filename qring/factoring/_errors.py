"""The errors of a factorization that stopped early. Each carries what had been found."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qring.errors import LimitError, TimeLimitError, UndecidedError


class IncompleteFactorization(BaseException):
    """``factor`` stopped early. Each of its three attributes maps numbers to exponents, and their product is the input.

    Attributes:
        factors: Primes.
        composites: Numbers that are known to be composite.
        untested: Numbers that were not tested in time, which may be either.

    This class is no ``Exception``, so that ``except Exception`` never swallows Ctrl-C. Its other subclasses are.

    >>> from qring.factoring import factor
    >>> try:
    ...     factor(12 * (2**21701 - 1), timeout=0.1)
    ... except IncompleteFactorization as stop:
    ...     print(stop.factors, stop.composites, stop.untested == {2**21701 - 1: 1})
    {2: 2, 3: 1} {} True
    """

    def __init__(
        self,
        message: str,
        factors: Mapping[int, int],
        composites: Mapping[int, int],
        untested: Mapping[int, int] | None = None,
    ) -> None:
        self.args = (message,)
        self.factors = dict(factors)
        self.composites = dict(composites)
        self.untested = dict(untested or {})

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.factors, self.composites), self.__dict__


class FactorizationTimeout(IncompleteFactorization, TimeLimitError):
    """The time ran out. It is also a ``TimeLimitError``."""


class FactorizationInterrupted(IncompleteFactorization, KeyboardInterrupt):
    """The user pressed Ctrl-C."""


class FactorizationUndecided(IncompleteFactorization, UndecidedError):
    """The named method reached its last bound without a divisor."""


class FactorizationTooLarge(IncompleteFactorization, LimitError):
    """A composite is past the size limit of the method. ``force=True`` lifts the limit."""
