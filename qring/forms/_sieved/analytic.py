"""The two things that GRH is needed for: a small set of generators, and bounds on the product hR.

These sums are in floats. Each is compared with a margin many times its rounding error.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Mapping

import gmpy2

from polyff._arith.orders import expand
from polyff._arith.primes import primes

_MARGIN = 1e-6
_ERROR = 0.3  # in log hR. Under log(2) / 2, it tells hR from its multiples.
_EULER, _CATALAN = 0.5772156649015329, 0.915965594177219


def generation_bound(discriminant: int) -> int:
    """A T such that the prime forms below T generate the ordinary group of a field.

    This is the criterion of Belabas, Diaz y Diaz and Friedman. If a character of the group were 1 on those forms, the
    explicit formula of its L-function would have a sum of squares on one side and a negative number on the other.
    """
    real_places, log_size = 2 * (discriminant > 0), math.log(abs(discriminant))
    constant = log_size - 2 * (_EULER + math.log(8 * math.pi)) - real_places * math.pi / 2
    slope = math.pi**2 + real_places * 4 * _CATALAN
    pending: list[tuple[int, int, int]] = []  # a power of the norm of a prime ideal, that norm, and how many there are
    total = moment = 0.0
    for p in primes(2):
        while pending and pending[0][0] < p:
            power, norm, count = pending[0]
            heapq.heapreplace(pending, (power * norm, norm, count))
            weight = count * math.log(norm) / math.sqrt(power)
            total, moment = total + weight, moment + weight * math.log(power)
        if 2 * total > constant + (slope + 2 * moment) / math.log(p) + _MARGIN:
            break
        symbol = gmpy2.kronecker(discriminant, p)
        heapq.heappush(pending, (p * p, p * p, 1) if symbol < 0 else (p, p, 1 + symbol))
    return p


def log_volume_bounds(discriminant: int, conductor: Mapping[int, int]) -> tuple[float, float]:
    """Bounds on log h if D < -4, and if D > 0 on log 2hR, which is the narrow group's own log hR.

    By Dirichlet's formula these are sqrt(|D|) L(1) / pi and sqrt(D) L(1). The value L(1) of the field is estimated by
    the weighted Euler product of Belabas and Friedman, with the error bound of their theorem.
    """
    fundamental = discriminant // expand(conductor) ** 2
    length = 1000
    while (error := _error(math.log(abs(fundamental)), length)) > _ERROR:
        length += length // 8
    difference = _weighted_sum(fundamental, length) - _weighted_sum(fundamental, length / 9)
    estimate = 3 * difference / (2 * math.sqrt(length) * math.log(3 * length))
    estimate += sum(math.log(1 - gmpy2.kronecker(fundamental, p) / p) for p in conductor)
    estimate += math.log(abs(discriminant)) / 2 - (math.log(math.pi) if discriminant < 0 else 0)
    return estimate - error - _MARGIN, estimate + error + _MARGIN


def _error(log_size: float, length: int) -> float:
    root = math.sqrt(length)
    factor = (1 + 3.88 / math.log(length / 9)) * (1 + 2 / math.sqrt(log_size)) ** 2 + 4.26 / (root * log_size)
    return 2.324 * log_size / (root * math.log(3 * length)) * factor


def _weighted_sum(fundamental: int, length: float) -> float:
    scale, total, number = math.sqrt(length) * math.log(length), 0.0, gmpy2.mpz(fundamental)
    for p in primes(2, math.ceil(length)):
        symbol, power, exponent = gmpy2.kronecker(number, p), p, 1
        while power < length:
            total += symbol**exponent * (scale / (exponent * power) - math.log(p) / math.sqrt(power))
            power, exponent = power * p, exponent + 1
    return total
