"""Relations among prime forms, for a group whose order is known. They need no hypothesis.

Relations among the first few prime forms give a group that maps onto a subgroup of the class group. The map is one to
one if it takes no element of prime order to the principal class, and each of those is tried. More primes are taken
until that subgroup has the order of the whole.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterator

from flint import nmod_mat

from polyff._arith.words import WORD, factor_word
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from qring._arith.forms import Form, compose, principal_form, steps
from qring.forms._presentation import Presentation, Rows, determinant, hermite_form, shortened
from qring.forms._prime_forms import SIGN, Base, prime_form, primes_with_forms, product

_SPARE_RELATIONS = 6
_LANDMARK_GAP = 64  # steps between two forms of the principal cycle that are remembered


def presentation(discriminant: int, narrow_order: int, rng: random.Random) -> Presentation:
    is_principal = _principal_test(discriminant)
    count = _first_count(discriminant)
    while True:
        columns = [SIGN] * (discriminant > 0) + list(itertools.islice(primes_with_forms(discriminant), count))
        forms = [prime_form(discriminant, p) for p in columns]
        lattice = _relations(discriminant, columns, rng)
        while missing := next(_missing_relations(discriminant, lattice, forms, is_principal), None):
            lattice = hermite_form([*lattice, missing])
        if determinant(lattice) == narrow_order:
            relations, vectors = shortened(lattice)
            return Presentation(relations, dict(zip(columns, vectors, strict=True)))
        count *= 2


def _first_count(discriminant: int) -> int:
    """Enough primes to make smooth values common."""
    return discriminant.bit_length() // 2


def _principal_test(discriminant: int) -> Callable[[Form], bool]:
    """Whether a reduced form is properly equivalent to the principal one."""
    principal = principal_form(discriminant)
    if discriminant < 0:
        return principal.__eq__
    landmarks, walk = set(), steps(*principal)
    with Progress("cycle of forms", unit="form") as progress:
        a = 0
        while abs(a) != 1:
            for _, a, b, _ in itertools.islice(walk, _LANDMARK_GAP):  # noqa: B007
                if abs(a) == 1:
                    break
            landmarks.add((a, b))
            progress.update(_LANDMARK_GAP)
    if a < 0:  # the cycle goes on through the same forms with the other sign
        landmarks |= {(-a, b) for a, b in landmarks}
    return lambda form: any((a, b) in landmarks for _, a, b, _ in itertools.islice(steps(*form), _LANDMARK_GAP))


def _relations(discriminant: int, columns: list[int], rng: random.Random) -> Rows:
    """The Hermite form of enough relations to leave a finite group, not much larger than the class group."""
    found = Base(discriminant, columns, rng).expressions(principal_form(discriminant))
    lattice = [[2 * (p == SIGN) for p in columns]]
    while len(lattice) < len(columns) or not 0 < determinant(lattice) < min(4 * abs(discriminant), WORD):
        rows: set[tuple[int, ...]] = set()
        while len(rows) < len(columns) + _SPARE_RELATIONS:
            exponents = next(found)
            rows.add(tuple(exponents.get(p, 0) for p in columns))
        lattice = hermite_form([*lattice, *map(list, rows)])
    return lattice


def _missing_relations(
    discriminant: int, lattice: Rows, forms: list[Form], is_principal: Callable[[Form], bool]
) -> Iterator[list[int]]:
    """The vectors of prime order modulo the lattice whose forms are principal: one for each such subgroup."""
    for prime in factor_word(determinant(lattice)):
        kernel, nullity = nmod_mat(lattice, prime).transpose().nullspace()
        span = [(principal_form(discriminant), [0] * len(forms))]
        for left, weights in zip(range(nullity - 1, -1, -1), kernel.transpose().tolist(), strict=False):
            vector = [
                sum(int(w) * x for w, x in zip(weights, xs, strict=True)) // prime for xs in zip(*lattice, strict=True)
            ]
            form, coset = product(discriminant, zip(forms, vector, strict=True)), span
            for multiple in range(1, prime if left else 2):
                checkpoint()
                coset = [(compose(f, form), list(map(int.__add__, v, vector))) for f, v in coset]
                if multiple == 1:
                    yield from (v for f, v in coset if is_principal(f))
                span = span + coset
