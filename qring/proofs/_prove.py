"""The dispatcher: the shortest road to a certificate."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import SupportsIndex

from gmpy2 import mpz

from polyff._runtime.arguments import Divisors, as_divisors, as_integer, brief
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within
from qring.errors import CertificateError
from qring.primality import Verdict, is_prime
from qring.proofs._certificates.certificate import Certificate
from qring.proofs._certificates.steps import SMALL_BITS
from qring.proofs._ecpp.prover import MAX_ECPP_BITS, by_curves, ecpp
from qring.proofs._methods import FORMATS, PROVERS
from qring.proofs._morrison import PLUS_ONE
from qring.proofs._neighbours import MAX_NEIGHBOUR_BITS, evident_primes
from qring.proofs._pocklington import MINUS_ONE
from qring.proofs._screen import certified, late_rejection, quick_rejection

_ALWAYS_ECPP_BITS = 256  # it takes hundredths of a second up to here, and every format holds its chain
_SLOW_ECPP_BITS = 1500  # from here it takes seconds, so that a forced detour is worth a warning


def prove(
    n: SupportsIndex,
    *,
    method: str = "auto",
    format: str | None = None,
    factors: Divisors = None,
    timeout: float | None = None,
    force: bool = False,
) -> Verdict:
    """Decide whether n is prime. Every prime gets a certificate, and the verdict's ``method`` says which proof it is.

    Trial division and BPSW turn composites away and settle n below 2^64. Above 2^256, if trial division shows a third
    of n - 1 or of n + 1, the proof is that of ``pocklington`` or ``morrison``. So factorial, primorial, Proth and
    Riesel primes take a few powers. All other primes go to ``ecpp``.

    The certificate can be written in every format. Where a format cannot hold the short proof, ``to_pari``,
    ``to_primo`` or ``to_mpu`` runs ``ecpp`` and writes that chain instead, with a warning first if that will be slow.

    Args:
        n: The number to decide.
        method: One of ``METHODS``, to get that function's verdict, which may have no certificate. "auto" and "prove"
            both mean the choice above.
        format: "pari", "primo", "mpu" or "json", to choose at the start among the proofs that this format holds.
        factors: Known divisors of n - 1 for "pocklington", or of n + 1 for "morrison". The others need none.
        timeout: It bounds the whole proof. Without it, those two methods give up after a minute of factoring.
        force: Lifts the limits: 2^18 bits for the short proofs, and 12000 bits for ``ecpp``.

    >>> verdict = prove(10**30 + 57)
    >>> verdict.status, verdict.certificate.verify()
    (Status.PRIME, True)
    >>> print(prove(561))
    composite (trial division; factor 3)
    >>> prove(2**521 - 1).method, prove(2**521 - 1, format="pari").method
    ('morrison', 'ecpp')
    >>> prove(74903, method="aks").method
    'aks-bernstein'
    """
    n = as_integer(n, "n")
    if format is not None and (not isinstance(format, str) or format not in FORMATS):
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {brief(format)}")
    if not isinstance(method, str) or method not in ("auto", *PROVERS):
        raise ValueError(f"method must be one of auto, {', '.join(PROVERS)}, not {brief(method)}")
    known = as_divisors(factors)
    with within(timeout, "the proof"):
        if method not in ("auto", "prove"):
            return _by_name(n, method, format, known, timeout, force)
        if n.bit_length() <= SMALL_BITS or n < 0:
            verdict = is_prime(n)
            return replace(verdict, certificate=Certificate(n)) if verdict else verdict
        if (rejection := quick_rejection(n, "ecpp")) is not None:
            return rejection
        if (short := _short_proof(n, format, force)) is not None:
            return short
        rejection = late_rejection(n, "ecpp", MAX_ECPP_BITS, force)
        return by_curves(n) if rejection is None else rejection


def _by_name(
    n: int, method: str, format: str | None, known: tuple[int, ...], timeout: float | None, force: bool
) -> Verdict:
    home, formats, takes_factors = PROVERS[method]
    if format is not None and format not in formats:
        raise ValueError(f"{method} gives no certificate in {FORMATS[format]}")
    options: dict[str, object] = {"force": force}
    if takes_factors:
        options["factors"] = known
    if timeout is not None:
        options["timeout"] = timeout
    prover: Callable[..., Verdict] = getattr(load(f"qring.proofs.{home}"), method)
    return prover(n, **options)


def _short_proof(n: int, format: str | None, force: bool) -> Verdict | None:
    if n.bit_length() <= _ALWAYS_ECPP_BITS or (n.bit_length() > MAX_NEIGHBOUR_BITS and not force):
        return None
    barred = False
    for side in (MINUS_ONE, PLUS_ONE):
        if (chosen := evident_primes(n, side)) is None:
            continue
        if format is not None and format not in PROVERS[side.method].formats:
            barred = True
            continue
        if (rejection := late_rejection(n, side.method, MAX_NEIGHBOUR_BITS, force)) is not None:
            return rejection
        steps = (side.step(mpz(n), chosen),)
        verdict = certified(n, steps, side.method)
        return replace(verdict, certificate=ShortCertificate(n, steps)) if format is None else verdict
    if barred and format is not None:
        _announce_detour(n, format)
    return None


def _announce_detour(n: int, format: str) -> None:
    problem = f"{FORMATS[format]} cannot hold the short proof of {brief(n)}, as JSON can"
    if n.bit_length() > _SLOW_ECPP_BITS:
        warnings.warn(f"{problem}; it needs ECPP, which takes far longer", stacklevel=4)


class ShortCertificate(Certificate):
    """A proof by n - 1 or n + 1 from ``prove``, whose certificates can be written in every format."""

    __slots__ = ()

    def to_pari(self) -> str:
        return self._written("pari")

    def to_primo(self) -> str:
        return self._written("primo")

    def to_mpu(self) -> str:
        return self._written("mpu")

    def _written(self, format: str) -> str:
        write = getattr(Certificate, f"to_{format}")
        try:
            return str(write(self))
        except CertificateError:
            if self.n.bit_length() > MAX_ECPP_BITS or not self.verify():
                raise
        _announce_detour(self.n, format)
        return str(write(ecpp(self.n).certificate))

    def __eq__(self, other: object) -> bool:
        return (self.n, self.steps) == (other.n, other.steps) if isinstance(other, Certificate) else NotImplemented

    __hash__ = Certificate.__hash__
