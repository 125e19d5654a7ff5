"""Proofs of primality, and certificates that anyone can check.

``METHODS`` names the functions that decide any integer, and ``CERTIFYING_METHODS`` those that give a certificate.
``CERTIFICATE_FORMATS`` maps each of those to the formats that can hold its certificates.
"""

from typing import TYPE_CHECKING

from polyff._runtime.lazy import lazy_exports as _lazy_exports
from qring.proofs._methods import PROVERS as _PROVERS

if TYPE_CHECKING:
    from qring.proofs._aks.parameters import AKSParameters, aks_parameters
    from qring.proofs._aks.prover import agrawal as agrawal
    from qring.proofs._aks.prover import aks as aks
    from qring.proofs._aprcl import aprcl as aprcl
    from qring.proofs._certificates.certificate import Certificate
    from qring.proofs._certificates.checker import CheckFailure
    from qring.proofs._ecpp.prover import ecpp as ecpp
    from qring.proofs._kummer import kummer as kummer
    from qring.proofs._kummer import kummer_seconds
    from qring.proofs._mersenne.lucas_lehmer import MersenneVerdict, lucas_lehmer, mersenne_factor
    from qring.proofs._morrison import morrison as morrison
    from qring.proofs._pocklington import pocklington as pocklington
    from qring.proofs._prove import prove as prove

METHODS = tuple(_PROVERS)
CERTIFICATE_FORMATS = {name: method.formats for name, method in _PROVERS.items() if method.formats}
CERTIFYING_METHODS = tuple(CERTIFICATE_FORMATS)

__all__ = [
    "CERTIFICATE_FORMATS",
    "CERTIFYING_METHODS",
    "METHODS",
    "AKSParameters",
    "Certificate",
    "CheckFailure",
    "MersenneVerdict",
    "aks_parameters",
    "kummer_seconds",
    "lucas_lehmer",
    "mersenne_factor",
    *_PROVERS,
]

if not TYPE_CHECKING:  # a type checker would let any misspelt name through
    __getattr__, __dir__ = _lazy_exports(
        __name__,
        {name: method.home for name, method in _PROVERS.items()}
        | dict.fromkeys(["AKSParameters", "aks_parameters"], "_aks.parameters")
        | dict.fromkeys(["MersenneVerdict", "lucas_lehmer", "mersenne_factor"], "_mersenne.lucas_lehmer")
        | {
            "Certificate": "_certificates.certificate",
            "CheckFailure": "_certificates.checker",
            "kummer_seconds": "_kummer",
        },
    )
