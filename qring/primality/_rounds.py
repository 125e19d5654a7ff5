"""The Fermat, Solovay-Strassen and Miller-Rabin tests, for any ``Modulus``."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, SupportsIndex

import gmpy2

from polyff._runtime.arguments import Rng, as_integer, as_rng, brief
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from qring._arith.moduli import Modulus
from qring.primality._verdict import Status, Verdict

TEST_SIZE = Limit("a probable-prime test", 1 << 20, "{} bits")  # one round takes hours


def passes_fermat(modulus: Modulus, base: Any) -> bool:
    return bool(modulus.power(base, modulus.size - 1) == modulus.one)


def passes_solovay_strassen(modulus: Modulus, base: Any) -> bool:
    symbol = modulus.symbol(base)
    return symbol != 0 and modulus.power(base, modulus.size >> 1) == (modulus.one if symbol > 0 else modulus.minus_one)


def passes_miller_rabin(modulus: Modulus, base: Any) -> bool:
    twos = gmpy2.bit_scan1(modulus.size - 1)
    value = modulus.power(base, (modulus.size - 1) >> twos)
    minus_one = modulus.minus_one
    if value in (modulus.one, minus_one):
        return True
    for _ in range(twos - 1):
        value = modulus.multiply(value, value)
        if value == minus_one:
            return True
    return False


ROUNDS: dict[str, Callable[[Modulus, Any], bool]] = {
    "fermat": passes_fermat,
    "solovay-strassen": passes_solovay_strassen,
    "miller-rabin": passes_miller_rabin,
}


def run_test(
    method: str, modulus: Modulus | None, rounds: SupportsIndex, bases: Iterable[Any] | None, rng: Rng, force: bool
) -> Verdict:
    """Run the named test. A modulus of None stands for a number that is neither prime nor composite."""
    count = as_integer(rounds, "rounds", minimum=1)
    source = as_rng(rng)
    chosen = None if bases is None else as_base_list(bases)
    if modulus is None:
        return Verdict(Status.NEITHER, method)
    if chosen is None:
        size = int(modulus.size)
        residues: Iterable[Any] = (modulus.residue(source.randrange(1, size)) for _ in range(count))
    else:
        residues = [residue for residue in map(modulus.reduce, chosen) if residue != modulus.zero]
        count = len(residues)
    # Fermat's test is defined for an even modulus, and has even pseudoprimes. The other two are not.
    if modulus.size % 2 == 0 and (method != "fermat" or modulus.size == 2):
        return even_verdict(method, modulus)
    if count == 0:
        return Verdict(Status.PROBABLE_PRIME, method, reason="nothing was tested: every base is 0 modulo the number")
    TEST_SIZE.check(modulus.size.bit_length(), force)
    witness = first_witness(method, modulus, residues, count)
    if witness is not None:
        return Verdict(Status.COMPOSITE, method, witness=witness)
    if chosen is not None or method == "fermat":
        return Verdict(Status.PROBABLE_PRIME, method)
    share = modulus.strong_liar_share if method == "miller-rabin" else Fraction(1, 2)
    return Verdict(Status.PROBABLE_PRIME, method, error_bound=share**count)


def first_witness(method: str, modulus: Modulus, residues: Iterable[Any], count: int | None = None) -> Any:
    """The first of the residues that fails its round, lifted; None if all pass."""
    passes = ROUNDS[method]
    with Progress(method, count, "base") as progress:
        for residue in residues:
            if not passes(modulus, residue):
                return modulus.lift(residue)
            progress.update()
    return None


def count_liars(modulus: Modulus) -> tuple[int, dict[str, int]]:
    """For a small odd modulus: the number of units, and how many of them pass each test."""
    units = [base for base in map(modulus.residue, range(modulus.size)) if modulus.symbol(base)]
    return len(units), {method: sum(passes(modulus, base) for base in units) for method, passes in ROUNDS.items()}


def even_verdict(method: str, modulus: Modulus) -> Verdict:
    zero_divisor = modulus.even_zero_divisor()
    if zero_divisor is None:
        return Verdict(Status.PRIME, method)
    return Verdict(Status.COMPOSITE, method, witness=modulus.lift(zero_divisor), reason="even")


def as_base_list(bases: Iterable[Any]) -> list[Any]:
    if isinstance(bases, str | bytes) or not isinstance(bases, Iterable):
        raise TypeError(f"bases must be a list of bases, not {brief(bases)}")
    chosen = list(bases)
    if not chosen:
        raise ValueError("bases must hold at least one base; leave it out for random ones")
    return chosen
