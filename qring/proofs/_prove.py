"""The dispatcher: the shortest road to a certificate."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import SupportsIndex

from gmpy2 import mpz

from polyff._arith.words import WORD
from polyff._runtime.arguments import Divisors, as_choice, as_divisors, as_integer, brief
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within
from qring.errors import CertificateError
from qring.primality import Status, Verdict, is_prime
from qring.proofs._certificates.certificate import Certificate
from qring.proofs._ecpp.prover import ECPP_SIZE, by_curves, ecpp
from qring.proofs._methods import FORMATS, PROVERS
from qring.proofs._morrison import PLUS_ONE
from qring.proofs._neighbours import NEIGHBOUR_SIZE, Side, evident_primes
from qring.proofs._pocklington import MINUS_ONE
from qring.proofs._screen import certified, rejection, screen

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

    Args:
        n: The number to decide.
        method: One of ``METHODS``, to get that function's verdict, which may have no certificate. "auto" and "prove"
            both mean the choice below.
        format: "pari", "primo", "mpu" or "json", to choose at the start among the proofs that this format holds.
        factors: Known divisors of n - 1 for "pocklington", or of n + 1 for "morrison". The others need none.
        timeout: It bounds the whole proof. Without it, those two methods give up after a minute of factoring.
        force: Lifts the limits: 2^18 bits for the short proofs, and 12000 bits for ``ecpp``.

    Trial division and BPSW turn composites away and settle n below 2^64. Above 2^256, if trial division shows a third
    of n - 1 or of n + 1, the proof is that of ``pocklington`` or ``morrison``. So factorial, primorial, Proth and
    Riesel primes take a few powers. All other primes go to ``ecpp``.

    The certificate can be written in every format. Where a format cannot hold the short proof, ``to_pari``,
    ``to_primo`` or ``to_mpu`` runs ``ecpp`` and writes that chain instead, with a warning first if that will be slow.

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
    if type(n) is int and n < WORD and method == "auto" and format is factors is timeout is None:
        return _small_proof(n)
    n, method, known = as_integer(n, "n"), as_choice(method, "method", ("auto", *PROVERS)), as_divisors(factors)
    format = None if format is None else as_choice(format, "format", FORMATS)
    with within(timeout, "the proof"):
        if method not in ("auto", "prove"):
            return _by_name(n, method, format, known, timeout, force)
        return _small_proof(n) if n < WORD else _large_proof(n, format, force)


def _small_proof(n: int) -> Verdict:
    verdict = is_prime(n)
    return Verdict(Status.PRIME, verdict.method, certificate=Certificate(n)) if verdict else verdict


def _large_proof(n: int, format: str | None, force: bool) -> Verdict:
    """Past the limit of ECPP, the road is chosen before any long test, so that a refusal comes at once."""
    fits_ecpp = n.bit_length() <= ECPP_SIZE.most
    if fits_ecpp and (verdict := rejection(n, "ecpp")) is not None:
        return verdict
    road = _short_road(n, format, force)
    if not fits_ecpp and (verdict := screen(n, "ecpp", NEIGHBOUR_SIZE if road else ECPP_SIZE, force)) is not None:
        return verdict
    if road is None:
        return by_curves(n)
    side, chosen = road
    steps = (side.step(mpz(n), chosen),)
    verdict = certified(n, steps, side.method)
    return replace(verdict, certificate=ShortCertificate(n, steps)) if format is None else verdict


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


def _short_road(n: int, format: str | None, force: bool) -> tuple[Side, list[int]] | None:
    """The side and its primes, if trial division shows enough of them and the format holds that proof."""
    if n.bit_length() <= _ALWAYS_ECPP_BITS or (n.bit_length() > NEIGHBOUR_SIZE.most and not force):
        return None
    barred = False
    for side in (MINUS_ONE, PLUS_ONE):
        if (chosen := evident_primes(n, side)) is None:
            continue
        if format is None or format in PROVERS[side.method].formats:
            return side, chosen
        barred = True
    if barred and format is not None:
        _announce_detour(n, format, stacklevel=5)
    return None


def _announce_detour(n: int, format: str, stacklevel: int) -> None:
    problem = f"{FORMATS[format]} cannot hold the short proof of {brief(n)}, as JSON can"
    if n.bit_length() > _SLOW_ECPP_BITS:
        warnings.warn(f"{problem}; it needs ECPP, which takes far longer", stacklevel=stacklevel)


class ShortCertificate(Certificate):
    """A proof by n - 1 or n + 1 from ``prove``, whose certificates can be written in every format."""

    __slots__ = ()

    def _written(self, format: str) -> str:
        try:
            return super()._written(format)
        except CertificateError:
            if self.n >= 1 << ECPP_SIZE.most or not self.verify():
                raise
        _announce_detour(self.n, format, stacklevel=4)
        chain = ecpp(self.n).certificate
        assert chain is not None  # n has just been proved prime
        return chain._written(format)

    def __eq__(self, other: object) -> bool:
        return (self.n, self.steps) == (other.n, other.steps) if isinstance(other, Certificate) else NotImplemented

    __hash__ = Certificate.__hash__
