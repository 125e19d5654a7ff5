"""The inner loops of the self-initialising quadratic sieve. They use no long integers.

A family of polynomials has a = q_1 ... q_s and b = a c, with the centre c = sum(+-g_j / q_j). Its values are
v(x) = ((2 a x + b)^2 - D) / a = a (2 x + c)^2 - D / a. That formula is evaluated three ways: modulo each prime, for
the roots; in floating point, for the size; and modulo 2^64, where division by an odd prime is a multiplication.
Once the size says that a cofactor fits in a word, the word is the cofactor.

The interval is short enough to stay in the nearest cache. A root of p is sure to hit it width // p times. Its one
further hit, which is all that a large prime can have, is gathered into a list as the roots move to the next polynomial.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy import float64, int64, uint8, uint32, uint64

from polyff._runtime.jit import kernel
from polyff._runtime.llvm import trailing_zeros
from qring.factoring._squares.siqs_vectors import HALF, MATCHED, gather, matching

Array = np.ndarray[Any, Any]

# Nothing here allocates, and counting references to the arrays would cost more than some of the loops.
_loop = kernel(error_model="numpy", _nrt=False)

SCAN_WORDS = 32  # the interval is a multiple of this many 8-byte words
BIT = 256  # the unit of the logarithms of the primes that are not sieved with
_MAX_COLUMNS = 1024  # of one record
_TOP_BITS = uint64(0x8080808080808080)
_EXACT = 2.0**62

# The rows of the table of primes. TAIL is the offset from a root to its last possible hit.
PRIME, INVERSE, LIMIT, TAIL, TABLE_ROWS = range(5)
# The fields of a record. COUNT is that of its columns.
NUMBER, POSITION, COFACTOR, COUNT, RECORD = range(5)


class Base(NamedTuple):
    """The odd primes of the factor base."""

    table: Array
    inverses: Array  # modulo 2^64
    logs: Array  # scaled; 0 for the factors of a
    bits: Array  # of the primes before the first sieved
    runs: Array  # the first index and the logarithm of each run of primes, and then the end
    first_sieved: int
    ends: tuple[int, ...]  # of the primes that are sure to hit at least 4, 3, 2 times and once
    repeating: int  # from here on, a root hits the interval once at most
    single_runs: int  # how many runs those primes make


class Thresholds(NamedTuple):
    blank: int  # a cell starts here, and is a candidate from 128 on
    scale: float  # what a cell gains for each bit explained
    promising: float  # the most bits that may be unexplained in a value worth dividing
    large_bound: int  # on a prime cofactor
    surely_prime: int  # a cofactor below this is
    double_bound: int  # on a cofactor that may be two primes


class Work(NamedTuple):
    roots: Array
    cells: Array
    hits: Array
    run_ends: Array  # among the hits, after a 0
    marks: Array
    packings: Array
    records: Array
    columns: Array
    filled: Array  # how many records, and how many columns


class Polynomials(NamedTuple):
    """A family. The words are the same numbers modulo 2^64."""

    indices: Array  # of the q_j in the base
    steps: Array  # row j: g_j / q_j modulo each prime; then a row of zeros
    terms: Array  # g_j / q_j
    term_words: Array
    a: float
    quotient: float  # D / a
    a_word: Any
    quotient_word: Any


@_loop
def _strike(table: Array, logs: Array, roots: Array, start: int, stop: int, cells: Array) -> None:
    """Add each prime's logarithm at its sure hits.

    Their count does not depend on the roots, and changes slowly with the prime, so the processor predicts it.
    """
    for i in range(uint64(start), uint64(stop)):
        prime, log, offset, end = uint64(table[PRIME, i]), logs[i], uint64(0), uint64(table[TAIL, i])
        first, second = cells[uint64(roots[0, i]) :], cells[uint64(roots[1, i]) :]
        while offset < end:
            first[offset] += log
            second[offset] += log
            offset += prime


@kernel(inline="always")
def _strike_few(primes: Array, logs: Array, roots: Array, start: int, stop: int, count: int, cells: Array) -> None:
    for i in range(uint64(start), uint64(stop)):
        prime, log, first, second = uint64(primes[i]), logs[i], uint64(roots[0, i]), uint64(roots[1, i])
        for _ in range(count):
            cells[first] += log
            cells[second] += log
            first, second = first + prime, second + prime


@_loop
def _fill(base: Base, work: Work, steps: Array, forwards: bool, blank: int) -> None:
    """Move to the next polynomial, and sieve. The large primes stream through the cache before the cells enter."""
    table, logs, runs, ends = base.table, base.logs, base.runs, base.ends
    roots, cells, hits, run_ends = work.roots, work.cells, work.hits, work.run_ends
    primes, filled = table[PRIME], 0
    for run in range(len(runs) - 1, 0, -1):
        start, stop = runs[run - 1, 0], runs[run, 0]
        filled = gather(
            primes, steps, table[TAIL], roots[0], roots[1], work.packings, hits,
            start, stop, cells.size, filled, forwards, start < base.repeating,
        )  # fmt: skip
        run_ends[len(runs) - run] = filled
    for i in range(cells.size):
        cells[i] = blank
    _strike(table, logs, roots, base.first_sieved, ends[0], cells)
    _strike_few(primes, logs, roots, ends[0], ends[1], 3, cells)
    _strike_few(primes, logs, roots, ends[1], ends[2], 2, cells)
    _strike_few(primes, logs, roots, ends[2], ends[3], 1, cells)
    pairs, log = hits.view(uint64), uint8(0)
    for run in range(1, len(runs)):  # four hits at a time; the last few of a run take the next one's logarithm
        log = uint8(runs[len(runs) - 1 - run, 1])
        for i in range(uint64(run_ends[run - 1] >> 2), uint64(run_ends[run] >> 2)):
            first, second = pairs[i + i], pairs[i + i + uint64(1)]
            cells[np.uint16(first)] += log
            cells[np.uint16(first >> uint64(32))] += log
            cells[np.uint16(second)] += log
            cells[np.uint16(second >> uint64(32))] += log
    for i in range(filled & -4, filled):
        cells[np.uint16(hits[i])] += log


@kernel(inline="always")
def _is_root(table: Array, roots: Array, i: int, position: int) -> bool:
    """p divides d when d / p modulo 2^32 is at most 2^32 / p."""
    here, inverse = uint32(position + table[PRIME, i]), table[INVERSE, i]
    first, second = uint32(uint32(here - roots[0, i]) * inverse), uint32(uint32(here - roots[1, i]) * inverse)
    return min(first, second) <= table[LIMIT, i]  # type: ignore[no-any-return]


@_loop
def _unsieved_bits(table: Array, bits: Array, roots: Array, position: int) -> float:
    """Of the odd primes that divide the value and were too small to sieve with."""
    total = uint32(0)
    for i in range(bits.size):
        size = bits[i]
        total = uint32(total + (size if _is_root(table, roots, i, position) else uint32(0)))
    return total / BIT  # type: ignore[return-value]


@_loop
def _find_divisors(base: Base, work: Work, position: int, out: Array) -> int:
    """Write the index of each prime with a root at this position. Returns how many there are."""
    table, logs, roots, marks, hits, count = base.table, base.logs, work.roots, work.marks, work.hits, 0
    for i in range(marks.size):
        marks[i] = _is_root(table, roots, i, position)
    mark_words = marks.view(uint64)
    for group in range(mark_words.size):
        word = mark_words[group]
        while word:
            out[count] = 8 * group + (trailing_zeros(word) >> 3)
            count += logs[out[count]] != 0  # the factors of a have no logarithm, and their roots mean nothing
            word &= word - uint64(1)
    end = work.run_ends[base.single_runs]
    for start in range(0, end, MATCHED):
        mask = matching(hits, start, position)
        mask &= (1 << min(end - start, MATCHED)) - 1
        while mask:
            for i in range(hits[start + trailing_zeros(mask)] >> HALF, logs.size, 1 << HALF):
                is_new = i >= base.repeating and logs[i] != 0 and (roots[0, i] == position or roots[1, i] == position)
                for j in range(count):  # a prime of the discriminant has one root twice
                    is_new = is_new and out[j] != i
                out[count] = i
                count += is_new
            mask &= mask - 1
    return count


@_loop
def _divide(base: Base, indices: Array, count: int, size: float, word: Any, out: Array) -> tuple[int, int]:
    """Turn the ``count`` divisors in ``out`` into the columns of |v|: ``size`` roughly, and ``word`` modulo 2^64.

    Column 0 is -1, column 1 is 2, and prime i has column i + 2. Returns (count, cofactor); a count of 0 rejects it.
    """
    primes, inverses, product = base.table[PRIME], base.inverses, 1.0
    for j in range(count):
        product *= primes[out[j]]
        word *= inverses[out[j]]
        out[j] += 2
    size /= product
    if size > _EXACT or word == 0 or abs(float64(word) - size) > 0.25 * size:
        return 0, 0
    for j in range(indices.size):
        out[count] = indices[j] + 2
        count += 1
    for j in range(count):
        i = out[j] - 2
        while float64(uint64(word * inverses[i])) * primes[i] < 2 * _EXACT:  # the quotient is exact
            word *= inverses[i]
            out[count] = i + 2
            count += 1
    while word & uint64(1) == 0:
        word >>= uint64(1)
        out[count] = 1
        count += 1
    return count, int64(word)  # type: ignore[return-value]


@_loop
def _next_candidate(cells: Array, position: int, width: int) -> int:
    """The first cell from ``position`` on with its top bit set, or the width."""
    words = cells.view(uint64)
    while position < width:
        if position % (8 * SCAN_WORDS) == 0:
            union = uint64(0)
            for offset in range(SCAN_WORDS):
                union |= words[uint64((position >> 3) + offset)]
            if union & _TOP_BITS == 0:
                position += 8 * SCAN_WORDS
                continue
        if position % 8 == 0 and words[uint64(position >> 3)] & _TOP_BITS == 0:
            position += 8
        elif cells[uint64(position)] & uint8(128):
            break
        else:
            position += 1
    return position


@_loop
def sieve_polynomials(first: int, stop: int, base: Base, limits: Thresholds, family: Polynomials, work: Work) -> int:
    """Sieve polynomials ``first`` to ``stop`` of a family, while there is room for records. Returns the next to do.

    Bit j of the number's Gray code is set when g_j / q_j is subtracted.
    """
    indices, terms, term_words = family.indices, family.terms, family.term_words
    cells, records, filled, width = work.cells, work.records, work.filled, work.cells.size
    for number in range(first, stop):
        if 2 * filled[0] > len(records) or 2 * filled[1] > work.columns.size:
            return number
        signs = number ^ (number >> 1)
        centre, centre_word = 0.0, uint64(0)
        for j in range(indices.size):
            subtracted = signs >> j & 1 == 1
            centre += -terms[j] if subtracted else terms[j]
            centre_word += uint64(0) - term_words[j] if subtracted else term_words[j]
        changed = trailing_zeros(number) if number else indices.size
        _fill(base, work, family.steps[changed], signs >> changed & 1 == 1, limits.blank)
        position = -1
        while filled[0] < len(records) and filled[1] + _MAX_COLUMNS <= work.columns.size:
            position = _next_candidate(cells, position + 1, width)
            if position >= width:
                break
            value = family.a * (2 * position - width + centre) ** 2 - family.quotient
            shifted = uint64(2 * position - width) + centre_word
            word = family.a_word * shifted * shifted - family.quotient_word
            explained = _unsieved_bits(base.table, base.bits, work.roots, position) + trailing_zeros(word)
            if math.log2(abs(value)) - explained - (cells[position] - limits.blank) / limits.scale > limits.promising:
                continue
            out = work.columns[filled[1] :]
            count = _find_divisors(base, work, position, out)
            count, cofactor = _divide(base, indices, count, abs(value), uint64(0) - word if value < 0 else word, out)
            if count and (cofactor <= limits.large_bound or limits.surely_prime < cofactor <= limits.double_bound):
                out[count] = 0
                count += value < 0
                record = records[filled[0]]
                record[NUMBER], record[POSITION], record[COFACTOR], record[COUNT] = number, position, cofactor, count
                filled[0] += 1
                filled[1] += count
    return stop
