"""Is an integer, or an element of a quadratic ring, prime?"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import qring
from polyff._runtime.arguments import as_integer, brief, decimal
from polyff._runtime.lazy import loading
from qring import primality
from qring.crosscheck._question import Method, Question, Reply, Settlement, from_bool, from_verdict, load_pari

# Our methods, and the most bits at which each is asked: past that it would only be cut off.
_TESTS = dict.fromkeys(("is_prime", "fermat", "solovay_strassen", "miller_rabin"), 1 << 16)
_INTEGER_TESTS = _TESTS | {"bpsw": 1 << 16, "miller": 512}
_PROOFS = {"agrawal": 1 << 13, "aks": 80, "aprcl": 2048, "pocklington": 128, "ecpp": 2048}
_SAMPLE = 1_000_003


def _ours(module: str, name: str, n: int) -> Reply:
    return from_verdict(getattr(getattr(qring, module), name)(n))


def _lucas_lehmer(n: int) -> Reply:
    return from_verdict(qring.proofs.lucas_lehmer(n.bit_length()))


def _sympy(n: int) -> Reply:
    with loading():
        import sympy

    return from_bool(sympy.isprime(n), "probable prime" if n >> 64 else "prime", "not prime")


def _galois(n: int) -> Reply:
    with loading():
        import galois

    return from_bool(galois.is_prime(n), "probable prime", "not prime")


def _flint(name: str, yes: str, n: int) -> Reply:
    with loading():
        import flint

    return from_bool(getattr(flint.fmpz(n), name)(), yes, "not prime")


def _pari(name: str, yes: str, n: int) -> Reply:
    return from_bool(getattr(load_pari()(n), name)(), yes, "not prime")


_PEERS = [
    Method("SymPy", "isprime", _sympy),
    Method("galois", "is_prime", _galois),
    Method("FLINT", "is_probable_prime", partial(_flint, "is_probable_prime", "probable prime")),
    Method("FLINT", "is_prime", partial(_flint, "is_prime", "prime")),
    Method("PARI", "ispseudoprime", partial(_pari, "ispseudoprime", "probable prime")),
    Method("PARI", "isprime", partial(_pari, "isprime", "prime")),
]


def about_integer(n: int) -> Question:
    methods = [
        Method("qring", name, partial(_ours, module, name))
        for module, limits in (("primality", _INTEGER_TESTS), ("proofs", _PROOFS))
        for name, bits in limits.items()
        if n.bit_length() <= bits
    ]
    if n > 0 and n & (n + 1) == 0:
        methods.append(Method("qring", "lucas_lehmer", _lucas_lehmer))
    return Question(decimal(n), "prime", n, _SAMPLE, methods + _PEERS, settle_integer)


def settle_integer(n: int) -> Settlement:
    """A witness is rechecked with Python's own arithmetic, and a certificate by its checker."""
    verdict = primality.is_prime(n)
    if n < 2:
        return Settlement(False, "By definition no number below 2 is prime.")
    if verdict:
        return _by_certificate(qring.proofs.prove(n))
    witness = as_integer(verdict.witness, "the witness")
    if 1 < witness < n and n % witness == 0:
        return Settlement(False, f"It is composite: {witness} divides it.")
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    first = pow(witness, (n - 1) >> twos, n)
    if witness % n and first != 1 and all(pow(first, 1 << step, n) != n - 1 for step in range(twos)):
        return Settlement(False, f"It is composite: it fails the strong test to base {witness}.")
    return Settlement(None, f"The witness {witness} does not hold, so nothing is settled.")


def _by_certificate(verdict: primality.Verdict) -> Settlement:
    certificate = verdict.certificate
    if certificate is None or not certificate.verify():
        return Settlement(None, f"The prover says {verdict}, with no valid certificate.")
    return Settlement(True, f"It is prime: the certificate for {brief(certificate.n)} verifies.", certificate)


def _element_method(name: str, z: Any) -> Reply:
    return from_verdict(getattr(z, name)())


def _through_norm(ask: Callable[[int], Reply], z: Any) -> Reply:
    """For a system that knows only integers: the norm is prime, or is the square of a prime that stays prime."""
    norm, discriminant = abs(z.norm()), z.ring.discriminant
    root = math.isqrt(norm)
    if root < 2 or root * root != norm:
        return ask(norm)
    inert = discriminant % 8 == 5 if root == 2 else pow(discriminant, root // 2, root) == root - 1
    return ask(root) if inert else ("not prime", False)


def _pari_ideal(z: Any) -> Reply:
    pari, ring = load_pari(), z.parent()
    w = pari.Mod(pari.Pol([1, 0]), pari.Pol([1, -ring.omega.trace(), ring.omega.norm()]))
    field = w.mod().nfinit()
    ideal = field.idealhnf(z.a + z.b * w)
    if field[3].gcd(z.norm()) > 1:  # the conductor: no prime ideal of the order that contains it is principal
        return "not prime", False
    # PARI 2.15 raises an error on the unit ideal.
    maximal = field.idealnorm(ideal) > 1 and pari("idealismaximal")(field, ideal)
    return from_bool(maximal, "probable prime", "not prime")


def about_element(z: Any) -> Question:
    bits, ring = z.norm().bit_length(), z.parent()
    limits = _TESTS | {"prove_prime": _PROOFS["ecpp"]}
    methods = [Method("qring", name, partial(_element_method, name)) for name in limits if bits <= limits[name]]
    methods += [
        Method(system, f"{name} on the norm", partial(_through_norm, ask))
        for system, name, ask in _PEERS
        if name in ("isprime", "is_prime")
    ]
    methods.append(Method("PARI", "idealismaximal", _pari_ideal))
    return Question(f"{z} in {ring}", "prime", z, ring(3, 2), methods, settle_element)


def settle_element(z: Any) -> Settlement:
    verdict = z.prove_prime()
    if verdict:
        return _by_certificate(verdict)
    if abs(z.norm()) < 2:
        return Settlement(False, "By definition neither zero nor a unit is prime.")
    witness = verdict.witness
    if not z.divides(witness) and z.parent().ideal(z, witness).norm() > 1:
        return Settlement(False, f"It is composite: {brief(witness)} is a zero divisor modulo it.")
    if not z.miller_rabin(bases=[witness]):
        return Settlement(False, f"It is composite: it fails the strong test to base {brief(witness)}.")
    return Settlement(None, f"The witness {brief(witness)} does not hold, so nothing is settled.")
