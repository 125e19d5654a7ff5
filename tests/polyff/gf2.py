"""GF(2) polynomials as integers, and PARI's answers for them."""

import functools

from tests.oracle import pari


def to_pari(f):
    return pari.Pol([int(bit) for bit in f"{int(f):b}"]) * pari("Mod(1, 2)")


def from_pari(f):
    return int("".join(map(str, f.lift().Vec())) or "0", 2)


def pari_factors(f):
    return sorted((from_pari(factor), int(exponent)) for factor, exponent in zip(*to_pari(f).factor(), strict=True))


@functools.cache
def pari_trinomials(r):
    """The irreducible s <= r/2, and the primitive ones."""
    irreducible = [s for s in range(1, r // 2 + 1) if pari(f"polisirreducible(Mod(1, 2) * (x^{r} + x^{s} + 1))")]
    if r > 130:  # PARI would factor 2^r - 1 anew
        return irreducible, None
    return irreducible, [s for s in irreducible if pari_order(1 << r | 1 << s | 1) == 2**r - 1]


def pari_order(f):
    return int(to_pari(f).ffgen().fforder())


def order_by_stepping(f):
    power, steps = 1, 0
    while steps == 0 or power != 1:
        power, steps = min(power << 1, power << 1 ^ f), steps + 1
    return steps
