"""The source of the word kernels, run by Python. A mutant then needs no compiler, and an overflow shows."""

import gmpy2
import numpy as np

from polyff._runtime import word_kernel
from qring._arith import prime_kernel

INTRINSICS = {
    "bit_length": int.bit_length,
    "trailing_zeros": gmpy2.bit_scan1,
    "high_product": lambda a, b: (a % 2**64) * (b % 2**64) >> 64,
    "product_difference": lambda a, b, c, d: (a * b - c * d + 2**63) % 2**64 - 2**63,
}


def on_words(function):
    def checked(*arguments):
        assert all(-(2**63) <= argument < 2**63 for argument in arguments)
        return function(*arguments)

    return checked


def interpret(monkeypatch, *more):
    for module in (word_kernel, prime_kernel, *more):
        for name, value in list(vars(module).items()):
            if name in INTRINSICS:
                monkeypatch.setattr(module, name, INTRINSICS[name])
            elif hasattr(value, "py_func"):
                monkeypatch.setattr(module, name, on_words(value.py_func))
            elif isinstance(value, np.ndarray):
                monkeypatch.setattr(module, name, value.tolist())
