"""The search for composites that pass a probable-prime test."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

import gmpy2

import qring
from polyff._runtime.arguments import as_choice, as_integer, brief, decimal
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.lazy import loading
from qring._arith.moduli import IntegerModulus, Modulus
from qring._support.database import FilePath
from qring.primality._rounds import ROUNDS, as_base_list
from qring.sweeps._engine.runner import run
from qring.sweeps._engine.search import Audit, Record, Search, checked_span
from qring.sweeps._fermat_filter import BITS, fermat_pseudoprimes

if TYPE_CHECKING:
    from qring.quadratic import QuadraticRing

_NORMS_PER_CHUNK = 4000
_INTEGERS_PER_CHUNK = 4_000_000
_SIEVED_BASE_BITS = 62


@functools.cache
def _moduli() -> Any:
    """A search among the integers does not load the rings, and with them SymPy."""
    with loading():
        from qring.quadratic._quotients import moduli

    return moduli


class PseudoprimeSearch(Search):
    """A record is [n] for an integer, and [|norm|, a, b] for the canonical a + b*w, with a and b as decimal text."""

    kind = "pseudoprimes"
    position = "norm"
    is_sparse = True

    def __init__(self, max_norm: SupportsIndex, ring: Any, bases: Iterable[Any], method: str) -> None:
        self.span = checked_span(0, as_integer(max_norm, "max_norm", minimum=0) + 1, BITS)
        self._method = as_choice(method, "method", ROUNDS)
        self._ring: Any = ring if ring is None or isinstance(ring, qring.QuadraticRing) else qring.QuadraticRing(ring)
        read: Any = self._ring or (lambda base: as_integer(base, "a base"))
        self._bases = sorted(set(map(read, as_base_list(bases))))
        if not all(self._bases):
            raise ValueError("a base must not be 0, which tests nothing")
        if self._ring is not None and self._ring.d > 0:
            self._ring.fundamental_unit()  # canonical associates need it, and it may be past its limit

    def parameters(self) -> dict[str, Any]:
        conductor = 1 if self._ring is None else self._ring.conductor
        return {
            "max_norm": self.span.stop - 1,
            "ring": None if self._ring is None else decimal(self._ring.d),
            "bases": [_coordinates(z) if self._ring else [decimal(z)] for z in self._bases],
            "method": self._method,
        } | ({"conductor": decimal(conductor)} if conductor > 1 else {})

    @classmethod
    def from_parameters(cls, parameters: dict[str, Any]) -> Search:
        d, conductor = parameters["ring"], gmpy2.mpz(parameters.get("conductor", 1))
        ring: Any = d and qring.QuadraticRing(gmpy2.mpz(d), conductor=conductor)
        bases = [(ring or int)(*map(gmpy2.mpz, base)) for base in parameters["bases"]]
        return cls(parameters["max_norm"], ring, bases, parameters["method"])

    def chunk_length(self, start: int) -> int:
        return _NORMS_PER_CHUNK if self._ring else _INTEGERS_PER_CHUNK

    def run(self, chunk: range) -> list[Record]:
        if self._ring is None:
            return [[n] for n in self._integer_candidates(chunk) if self._is_sought(n)]
        passing = (ideal for norm in chunk for ideal in self._composite_ideals(norm) if self._passes_modulo(ideal))
        elements = [z for ideal in passing if (z := ideal._generator()) is not None]
        return [[abs(z.norm()), *_coordinates(z)] for z in sorted(elements, key=lambda z: (abs(z.norm()), z))]

    def _integer_candidates(self, chunk: range) -> Iterable[int]:
        """Whatever passes one of the tests is a Fermat pseudoprime to each base, and so to the square of any."""
        base = max(self._bases, key=abs)
        base = base if base > 0 else base * base
        return chunk if base.bit_length() > _SIEVED_BASE_BITS else [n for n, _ in fermat_pseudoprimes(chunk, [base])]

    def _composite_ideals(self, norm: int) -> Iterator[Any]:
        if (norm % 2 or self._method == "fermat") and not gmpy2.is_bpsw_prp(norm):
            yield from _moduli().composite_ideals(self._ring, norm)

    def _passes_modulo(self, ideal: Any) -> bool:
        return self._passes(_moduli().modulus_of(ideal))

    def _passes(self, modulus: Modulus) -> bool:
        checkpoint()
        if modulus.size % 2 == 0 and self._method != "fermat":
            return False
        return all(ROUNDS[self._method](modulus, modulus.reduce(base)) for base in self._bases)

    def _is_sought(self, z: Any) -> bool:
        if self._ring is None:
            return self._passes(IntegerModulus(z)) and not gmpy2.is_bpsw_prp(z)
        return self._passes_modulo(self._ring.ideal(z)) and not z.is_prime()

    def is_well_formed(self, record: Record) -> bool:
        texts = [isinstance(item, str) and re.fullmatch("-?[0-9]+", item) for item in record[1:]]
        return len(record) == (3 if self._ring else 1) and all(texts)

    def is_found(self, record: Record) -> bool:
        return True

    def finding(self, record: Record) -> Any:
        return self._ring(*map(gmpy2.mpz, record[1:])) if self._ring else record[0]

    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        audit = Audit()
        for record in records:
            z = self.finding(record)
            right = (self._ring is None or abs(z.norm()) == record[0]) and self._is_sought(z)
            audit.check("pseudoprimes", right, f"norm = {record[0]}: {brief(z)} is no pseudoprime of that norm")
        return self.audit_absences(audit, "norms with no pseudoprime", chunk, records, recompute)


def _coordinates(z: Any) -> list[str]:
    return [decimal(z.a), decimal(z.b)]


def pseudoprimes(
    max_norm: SupportsIndex,
    *,
    ring: QuadraticRing | SupportsIndex | None = None,
    bases: Iterable[Any] = (2,),
    method: str = "miller-rabin",
    journal: FilePath | None = None,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    timeout: float | None = None,
) -> list[Any]:
    """The composites up to a norm that pass a probable-prime test to all the bases.

    Args:
        max_norm: The largest integer, or absolute norm.
        ring: A ``QuadraticRing`` or its d. None means the integers.
        bases: Integers, or elements of the ring. A number that divides a base is left out.
        method: "fermat", "solovay-strassen" or "miller-rabin".

    Returns:
        The canonical associates, by rising norm.

    >>> pseudoprimes(5000)
    [2047, 3277, 4033, 4681]
    >>> pseudoprimes(100, ring=-1, method="fermat")
    [5, 6 + 3*I, 3 + 6*I]
    """
    return run(PseudoprimeSearch(max_norm, ring, bases, method), journal, executor, workers, timeout).found
