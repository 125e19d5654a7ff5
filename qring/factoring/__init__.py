"""Integer factoring: one dispatcher, and each method by name."""

from qring.factoring._errors import (
    FactorizationInterrupted,
    FactorizationTimeout,
    FactorizationTooLarge,
    FactorizationUndecided,
    IncompleteFactorization,
)
from qring.factoring._factor import METHODS, factor

__all__ = [
    "METHODS",
    "FactorizationInterrupted",
    "FactorizationTimeout",
    "FactorizationTooLarge",
    "FactorizationUndecided",
    "IncompleteFactorization",
    "factor",
]
