"""The solutions of f(x, y) = n.

A coprime solution is the first vector of a basis in which f becomes (n, b, c). Its orbit under the proper automorphisms
of f fixes b modulo 2n, so the orbits are the roots b of b^2 = D modulo 4n whose forms are equivalent to f.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping
from typing import TypeAlias

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from qring._arith.cycles import basis_after, distance
from qring._arith.forms import Form, Matrix, reduction, root_of, then, undone
from qring.factoring import factor
from qring.forms._cycles import around
from qring.forms._discriminants import forms_beginning
from qring.modular._roots import check_root_count

Vector: TypeAlias = tuple[int, int]
Candidate: TypeAlias = tuple[int, int, int, int, int]  # a reduced form, and a vector at which it has the value

KERNELS = Kernels("solutions of forms", "qring.forms._solution_kernel", 5.0, in_loops=True)

_WORD = 1 << 60  # the kernel takes n, D and the coefficients below this in size
_SHARED = 1 << 10  # and gcd(n, D) below this, so that the solutions are too few to need a limit or a bar
_SOLUTION_SECONDS = 3e-5
_KEPT = 1024  # the most bases that a form keeps, and the longest cycle for which it does
_SINGLE_WALKS = 32  # for more forms than this, one walk first tells which are on the cycle


class Solver:
    """What the equations of one primitive form share. It must not be negative definite."""

    def __init__(self, form: Form) -> None:
        a, b, c = self._form = form
        self._discriminant = b * b - 4 * a * c
        self._root = root_of(self._discriminant)
        self._word = _WORD if abs(a) | abs(b) | abs(c) | abs(self._discriminant) < _WORD else 0
        self._start, self._basis = reduction(form)
        self._bases: dict[Form, Matrix | None] = {self._start: self._basis}  # in which the form is each of these
        self._length = 0  # of the cycle, once it is known
        self._automorphism: Matrix | None = None

    def _cycle_length(self, force: bool) -> int:
        if not self._length:
            self._length = distance(self._start, self._start, force) or 0
        return self._length

    def automorphism(self, force: bool) -> Matrix:
        """With its negative, it generates the changes of basis of determinant 1 that leave the form as it is."""
        if self._automorphism is None:
            if self._root:
                p, q, _, s = basis_after(self._start, self._cycle_length(force))
                t, u = abs(p + s), abs(q // self._start[0])
            else:
                t, u = {-3: (1, 1), -4: (0, 1)}.get(self._discriminant, (-2, 0))
            a, b, c = self._form
            self._automorphism = (t - b * u) // 2, a * u, -c * u, (t + b * u) // 2  # t^2 - D u^2 = 4
        return self._automorphism

    def solve(self, n: int, primitive: bool, known: tuple[int, ...], force: bool) -> list[Vector]:
        """The least solution of each orbit, rising, for n other than 0. ``known`` has divisors of n."""
        discriminant, root = self._discriminant, self._root
        if n < 0 and not root:
            return []
        is_compiled = abs(n) < self._word and math.gcd(n, discriminant) < _SHARED and KERNELS.repays(_SOLUTION_SECONDS)
        if is_compiled and not root:
            a, b, c = self._form
            keys = KERNELS.compiled.definite_keys(a, b, c, discriminant, n, primitive)
        elif is_compiled:
            keys = self._keys(KERNELS.compiled.candidates(discriminant, root, n, primitive), force)
        else:
            if root and abs(n) >= _WORD:  # a refusal comes before the factoring
                self._cycle_length(force)
            factors = factor(abs(n), factors=known, force=force)
            keys = self._keys(candidates(discriminant, n, factors, primitive, force), force)
        return [(int(x), int(-minus_y)) for _, x, minus_y in sorted(keys)] if keys else []

    def _keys(self, found: list[Candidate], force: bool) -> list[tuple[int, int, int]]:
        """The least ``_key`` in the orbit of each candidate that is equivalent to our form."""
        bases = self._bases_of({each[:3] for each in found}, force) if found and self._root else self._bases
        keys = []
        for a, b, c, x, y in found:
            if basis := bases.get((a, b, c)):
                p, q, r, s = basis
                keys.append(_least(x * p + y * r, x * q + y * s, self.automorphism(force)))
        return keys

    def _bases_of(self, forms: set[Form], force: bool) -> dict[Form, Matrix | None]:
        """For each of these reduced indefinite forms that is equivalent to ours, a basis in which ours becomes it."""
        length, new = self._cycle_length(force), forms.difference(self._bases)
        if not new:
            return self._bases
        bases = self._bases if max(length, len(self._bases)) <= _KEPT else dict(self._bases)
        if len(new) > _SINGLE_WALKS:
            new.intersection_update(around(self._start, length))
        with Progress("solutions", len(new), "form") as progress:
            for form in new:
                count = distance(self._start, form, force=True)  # no more than the length
                bases[form] = None if count is None else then(self._basis, basis_after(self._start, count))
                progress.update()
        return bases


def candidates(discriminant: int, n: int, factors: Mapping[int, int], primitive: bool, force: bool) -> list[Candidate]:
    """One for each g whose square divides n, or for g = 1 alone, and each form that begins with n / g^2."""
    choices = [range(1 if primitive else exponent // 2 + 1) for exponent in factors.values()]
    check_root_count(math.prod(map(len, choices)), force)
    found = []
    with Progress("representations", unit="form") as progress:
        for halves in itertools.product(*choices):
            rest = {p: exponent - 2 * half for (p, exponent), half in zip(factors.items(), halves, strict=True)}
            scale = math.prod(map(pow, factors, halves))
            for form in forms_beginning(discriminant, 1 if n > 0 else -1, rest, force):
                (a, b, c), (_, q, _, s) = reduction(form)
                found.append((a, b, c, scale * s, -scale * q))
                progress.update()
            progress.update(0)
    return found


def _key(x: int, y: int) -> tuple[int, int, int]:
    """(|y|, x, -y) for whichever of (x, y) and (-x, -y) is the greater. Solutions are ordered by it."""
    return (abs(y), x, -y) if (x or y) > 0 else (abs(y), -x, y)


def _least(x: int, y: int, automorphism: Matrix) -> tuple[int, int, int]:
    """The least ``_key`` in the orbit of a vector. Along an orbit it falls and then rises."""
    checkpoint()
    best = _key(x, y)
    for e, f, g, h in automorphism, undone(automorphism):
        while (key := _key(u := x * e + y * g, v := x * f + y * h)) < best:
            best, x, y = key, u, v
    return best
