"""Tables of class numbers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from polyff._arith.words import factor_word
from polyff._runtime.arguments import as_integer, brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.forms import _shapes
from qring.forms._counted import single
from qring.forms._discriminants import conductor_of, is_discriminant
from qring.forms._orders import numbers_of, order_of

if TYPE_CHECKING:
    from numpy.typing import NDArray

_KERNELS = Kernels("tables of class numbers", "qring.forms._counted.window_kernel", 2.0)
_MEMORY = Limit("a table of class numbers in memory", 2048, "{} MiB")
_DISCRIMINANTS = Limit("the discriminants of a table of class numbers", 52, "{} bits")
_WORDS = Limit("the discriminants that a table of class numbers can hold", 62, "{} bits", lifts=False)
_STREAM = "the command 'qring classes FROM TO' prints a table of any length in constant memory"

_FIELDS = [("discriminant", "i8"), ("class_number", "i8"), ("regulator", "f8"), ("unit_norm", "i1")]
_TUPLE_BYTES = 100  # for a row's invariants
_FUNDAMENTAL_SHARE = 0.304  # of the integers, just above 3 / pi^2
_NARROWEST, _WIDEST = 1 << 16, 1 << 21  # of the windows that a range is cut into
_WINDOW_SECONDS = 2e-4, 1e-9  # to start one, and for each unit of |D|; rather too long than too short
_ROW_SECONDS = 4e-6, 1e-8  # for one discriminant by itself, and for each unit of sqrt |D|
_PYTHON_FACTOR = 20  # by which that is slower until its own kernels are loaded


def class_table(
    start: SupportsIndex,
    stop: SupportsIndex,
    fundamental: bool = True,
    invariants: bool = False,
    *,
    timeout: float | None = None,
    force: bool = False,
) -> NDArray[Any]:
    """The class numbers and regulators of all the discriminants in ``range(start, stop)``, with no hypothesis.

    The reduced forms of a whole window are counted at once, which is far quicker than one discriminant at a time.

    Args:
        start: The least discriminant. Either end may have either sign.
        stop: One past the greatest.
        fundamental: Whether to keep to the discriminants of fields. Otherwise every order has a row.
        invariants: Whether to add the orders of the cyclic factors. They take much longer than all the rest.
        force: It lifts the limits of 52 bits for a discriminant, and 2 GiB for the table.

    Returns:
        A NumPy structured array, by rising discriminant, which ``pandas.DataFrame`` takes as it is. Its fields are
        "discriminant", "class_number", "regulator" and "unit_norm", and on request "invariants", which holds tuples.
        They mean what the attributes of an ordinary ``ClassGroup`` do.

    Raises:
        LimitError: The table or its discriminants are too large.
        MemoryError: The machine has no room for it.

    >>> T = class_table(-200, 0)
    >>> T["discriminant"][T["class_number"] == 1].tolist()
    [-163, -67, -43, -19, -11, -8, -7, -4, -3]
    >>> class_table(-85, -83, invariants=True).tolist()
    [(-84, 4, 1.0, 1, (2, 2))]
    """
    start, stop = as_integer(start, "start"), as_integer(stop, "stop")
    if stop < start:
        raise ValueError(f"the range ends before it starts: start is {brief(start)}, and stop is {brief(stop)}")
    bits = max(abs(start), abs(stop - 1)).bit_length() if start < stop else 0
    _WORDS.check(bits)
    _DISCRIMINANTS.check(bits, force)
    table, filled = _empty(stop - start, fundamental, invariants, force), 0
    with within(timeout, "the table of class numbers"), Progress("class numbers", stop - start, "") as progress:
        for window in _windows(start, stop):
            columns = _columns(window, fundamental, stop - start)
            end = filled + len(columns[0])
            if end > len(table):
                table.resize(end, refcheck=False)
            for (name, _), column in zip(_FIELDS, columns, strict=True):
                table[name][filled:end] = column
            if invariants:
                _fill_invariants(table[filled:end])
            filled = end
            progress.update(len(window))
    return table[:filled]  # to shrink it could take a copy


def _empty(length: int, fundamental: bool, invariants: bool, force: bool) -> NDArray[Any]:
    """Room for about as many rows as there will be."""
    numpy = load("numpy")
    kind = numpy.dtype(_FIELDS + [("invariants", "O")] * bool(invariants))
    rows = math.ceil(length * (_FUNDAMENTAL_SHARE if fundamental else 0.5))
    size = rows * (kind.itemsize + _TUPLE_BYTES * bool(invariants)) >> 20
    _MEMORY.check(size, force, _STREAM)
    try:
        table: NDArray[Any] = numpy.empty(rows, kind)
    except (MemoryError, ValueError):
        raise MemoryError(f"a table of {size} MiB does not fit in this machine's memory; {_STREAM}") from None
    return table


def _windows(start: int, stop: int) -> Iterator[range]:
    """Each is of one sign, and wide enough to share out the loop over a and b, whose length goes as |D|."""
    for first, last in (start, min(stop, 0)), (max(start, 2), stop):
        while first < last:
            width = min(max(128 * math.isqrt(abs(first)), _NARROWEST), _WIDEST)
            yield range(first, min(first + width, last))
            first += width


def _columns(window: range, fundamental: bool, whole: int) -> Sequence[Any]:
    """By whichever way is quicker. The window is one of a range of length ``whole``."""
    size = max(abs(window[0]), abs(window[-1]))
    at_once = _WINDOW_SECONDS[0] + _WINDOW_SECONDS[1] * size
    one_by_one = _FUNDAMENTAL_SHARE * len(window) * (_ROW_SECONDS[0] + _ROW_SECONDS[1] * math.sqrt(size))
    if at_once < one_by_one and _KERNELS.repays(_PYTHON_FACTOR * one_by_one * whole / len(window)):
        columns: Sequence[Any] = load("qring.forms._counted.windows").columns(window, fundamental)
        return columns
    return list(zip(*_rows(window, fundamental), strict=True)) or [()] * len(_FIELDS)


def _rows(window: range, fundamental: bool) -> Iterator[tuple[int, int, float, int]]:
    for discriminant in filter(is_discriminant, window):
        checkpoint()
        if fundamental and (discriminant % 16 in (0, 4) or conductor_of(discriminant, factor_word(abs(discriminant)))):
            continue
        yield discriminant, *(single.at_once(discriminant) or numbers_of(order_of(discriminant)))


def _fill_invariants(rows: NDArray[Any]) -> None:
    column = rows["invariants"]
    for place, (discriminant, number, regulator, norm, _) in enumerate(rows.tolist()):
        checkpoint()
        column[place] = _shapes.invariants(discriminant, False, (number, regulator, norm))
