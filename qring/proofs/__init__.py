"""Proofs of primality, and certificates that anyone can check."""

from qring.proofs._certificate import Certificate
from qring.proofs._checker import CheckFailure
from qring.proofs._ecpp import ecpp, prove

__all__ = ["Certificate", "CheckFailure", "ecpp", "prove"]
