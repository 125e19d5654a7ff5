"""The registers of the machine that ``lane_layout`` describes, seen from Python."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import gmpy2
import numpy as np

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.llvm import aligned
from qring.factoring._groups import lane_kernel
from qring.factoring._groups.lane_layout import BIAS, LANES, MODULUS, ZERO, layout_for

Script: TypeAlias = np.ndarray[Any, np.dtype[np.uint16]]
Row: TypeAlias = tuple[int, int, int, int]

_WORK_PER_CALL = 1 << 20  # rows of a script, times the square of the limbs: some tens of milliseconds


class Program(NamedTuple):
    starts: np.ndarray[Any, Any]
    code: np.ndarray[Any, Any]


def program_of(routines: Sequence[Sequence[Row]]) -> Program:
    starts = [0, *itertools.accumulate(map(len, routines))]
    return Program(np.array(starts, np.uint32), np.array([*itertools.chain(*routines)], np.uint32))


def script_of(rows: Sequence[Row]) -> Script:
    return np.array(rows, np.uint16).reshape(-1, 4)


class Lanes:
    """So many registers, for an odd n that has a layout."""

    def __init__(self, n: int, count: int, program: Program) -> None:
        layout = layout_for(n)
        assert layout is not None
        self.n, self._program = gmpy2.mpz(n), program
        self._bits, limbs = layout
        self._shifts = range(0, limbs * self._bits, self._bits)
        self.radix = gmpy2.mpz(1) << limbs * self._bits
        self._inverse = pow(-int(n), -1, 1 << self._bits)
        self._rows_per_call = _WORK_PER_CALL // limbs**2 + 1
        self.registers = aligned((count, limbs, LANES), np.uint64)
        # The bias takes the largest limbs of a product, and adds the little that makes them a multiple of n.
        largest = 2 * self.n | (1 << self._shifts[-1]) - 1
        self.registers[ZERO] = 0
        self.put(MODULUS, [self.n])
        self.put(BIAS, [largest])
        self.registers[BIAS] += self._limbs([-largest % self.n])

    def _limbs(self, values: Sequence[int]) -> np.ndarray[Any, Any]:
        mask = (1 << self._bits) - 1
        return np.array([[value >> shift & mask for shift in self._shifts] for value in map(int, values)], np.uint64).T

    def put(self, register: int, values: Sequence[int]) -> None:
        """A value below 2n for each lane, or one for all, taken as it is: no factor R is added."""
        self.registers[register] = self._limbs(values)

    def get(self, register: int) -> list[int]:
        """The values of a register that holds a product, with their factor R."""
        return [gmpy2.pack(limbs, self._bits) for limbs in self.registers[register].T.tolist()]

    def run(self, script: Script) -> None:
        for start in range(0, len(script), self._rows_per_call):
            rows = script[start : start + self._rows_per_call]
            lane_kernel.run(rows, *self._program, self.registers, self._bits, self._inverse)
            checkpoint()
