"""Probable-prime tests on integers. Ring elements offer the same tests as methods."""

from qring.primality._bpsw import bpsw, is_prime, random_prime
from qring.primality._integer_tests import fermat, miller, miller_rabin, solovay_strassen
from qring.primality._verdict import Status, Verdict

__all__ = [
    "Status",
    "Verdict",
    "bpsw",
    "fermat",
    "is_prime",
    "miller",
    "miller_rabin",
    "random_prime",
    "solovay_strassen",
]
