"""Barash's table of primitive trinomials. Each row says how much of it is shown."""

from __future__ import annotations

from collections.abc import Iterator

from polyff import BinaryPoly
from polyff._trinomials.sieve import small_factors, table_depth
from qring import sweeps
from qring.reproduce._claim import BARASH, OURS, SQUARING, TRINOMIAL_SEARCH, Claim, claim, holds, near
from qring.reproduce._published import LATER_TRINOMIALS, PRIMITIVE_TRINOMIALS

# The largest r for which every s is tried, and the largest whose listed s are proved primitive.
_REACH, _FULL_REACH = (44497, 132049), (132049, 859433)
_SIEVE_DEPTH = 17  # x^1398269 + x^2 + 1 has no smaller factor


def claims(full: bool) -> Iterator[Claim]:
    yield _sieved_share(3021377)
    for r, published in sorted((PRIMITIVE_TRINOMIALS | LATER_TRINOMIALS).items()):
        yield _row(r, published, *(_FULL_REACH if full else _REACH))


def _sieved_share(r: int) -> Claim:
    depth = table_depth(r)
    factors = small_factors(r, 1, r // 2 + 1, depth)
    statement = f"the share of trinomials of degree {r} that the sieve removes; here with factors up to degree {depth}"
    return near(SQUARING, statement, "about 93%", f"{1 - factors.count(0) / len(factors):.1%}", tolerance=2)


def _has_a_small_factor(r: int, s: int) -> bool:
    return small_factors(r, s, s + 1, _SIEVE_DEPTH) != [0]


def _row(r: int, published: list[int], searched: int, confirmed: int) -> Claim:
    source, table = (TRINOMIAL_SEARCH, 'A "?" of Barash\'s Table 1') if r in LATER_TRINOMIALS else (BARASH, "Table 1")
    row = f"{table}: the s with x^{r} + x^s + 1 primitive"
    if r <= searched:
        return claim(source, f"{row}, of every s up to r/2", published, sweeps.trinomials(r))
    if r % 8 in (3, 5):
        ours = [] if _has_a_small_factor(r, 2) else "perhaps 2"
        return claim(source, f"{row}; Swan's theorem leaves s = 2, whose factors are sought", published, ours)
    if r <= confirmed:
        primitive = [s for s in published if BinaryPoly.trinomial(r, s).is_primitive()]
        return claim(source, f"{row}, of the listed s only", published, primitive)
    return holds(
        OURS,
        f"{row} are {'left to the full run' if r <= _FULL_REACH[1] else 'too large to prove here'}; "
        f"shown only is that the listed {', '.join(map(str, published))} give no factor up to degree {_SIEVE_DEPTH}",
        (not _has_a_small_factor(r, s) for s in published),
    )
