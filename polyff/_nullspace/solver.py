"""Null spaces of matrices over GF(2)."""

from __future__ import annotations

import itertools
import random
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from polyff._nullspace.gauss import Array, Span, dependencies, pack, unpack
from polyff._runtime.advice import Argument, Message
from polyff._runtime.arguments import Rng, as_choice, as_integer, as_rng, brief
from polyff._runtime.limits import Limit
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from polyff.errors import UndecidedError

# The size is checked by ``python -m benchmarks.tuning null_space``.
_LANCZOS_MIN_SIZE = 2000
_LANCZOS_MAX_DENSITY = 0.05
# A basis is taken as complete once this many random null vectors have fallen inside its span.
_SPARE_SAMPLES = 80
_POOR_RUN_SAMPLES = 8
_MAX_POOR_RUNS = 8
_SPARE_STEPS = 25
_GAUSS_SECONDS = 1e-11  # times the cube of the size

_GAUSS_BYTES = Limit("the memory of Gaussian elimination", 1 << 32, lambda size: f"{size / 2**30:.3g} GiB")
_SIDE = Limit("the rows or columns of a matrix", (1 << 32) - 1, lifts=False)
_COLUMNS = Argument("columns")

_LANCZOS = Kernels("block Lanczos", "polyff._nullspace.lanczos", 2.5)
_WIEDEMANN = Kernels("Wiedemann", "polyff._nullspace.wiedemann", 1.5)


class _Sampler(NamedTuple):
    """A method that draws up to 64 random null vectors in a run."""

    name: str
    kernels: Kernels
    function: str
    steps: float  # of a run, for each row or column, whichever are fewer


_SAMPLERS = {
    "lanczos": _Sampler("block Lanczos", _LANCZOS, "sample", 1 / 63),
    "wiedemann": _Sampler("Wiedemann's method", _WIEDEMANN, "sample", 3),
    "block-wiedemann": _Sampler("block Wiedemann", _WIEDEMANN, "block_sample", 5 / 64),
}
_METHODS = ("auto", "gauss", *_SAMPLERS)


class SparseMatrix(NamedTuple):
    """Column j has its ones in ``rows[starts[j]:starts[j + 1]]``. An entry given twice cancels."""

    starts: Array  # int64
    rows: Array  # uint32
    height: int

    @property
    def width(self) -> int:
        return self.starts.size - 1


def null_space(
    matrix: Any,
    *,
    columns: SupportsIndex | None = None,
    method: str = "auto",
    count: SupportsIndex | None = None,
    rng: Rng = None,
    timeout: float | None = None,
    force: bool = False,
) -> Array:
    """A basis of the vectors x with ``matrix @ x = 0`` over GF(2): the rows of a ``uint8`` array in reduced form.

    All methods but elimination draw random null vectors until 80 more than their rank have been drawn. So the vectors
    are always null and independent, and the chance that one is missed is below 2^-64.

    Args:
        matrix: Integers, taken modulo 2: nested lists, a NumPy or galois array, or a SciPy sparse matrix.
        columns: The number of columns. If it is given, each row is the list of the columns that hold a one.
        method: "gauss", "lanczos", "wiedemann", "block-wiedemann", or "auto", which takes block Lanczos for large
            sparse matrices.
        count: Asks for no more than so many vectors.
        force: Lifts the limit of 4 GiB on elimination.

    Raises:
        UndecidedError: The method that was named keeps breaking down on this matrix.

    >>> null_space([[1, 1, 0], [0, 1, 1]])
    array([[1, 1, 1]], dtype=uint8)
    >>> null_space([[0, 1], [1, 2]], columns=4, method="lanczos").tolist()
    [[1, 1, 1, 0], [0, 0, 0, 1]]
    >>> null_space([[0, 1], [1, 2]], columns=4, method="block-wiedemann").tolist()
    [[1, 1, 1, 0], [0, 0, 0, 1]]
    """
    method = as_choice(method, "method", _METHODS)
    wanted = None if count is None else as_integer(count, "count", minimum=0)
    width = None if columns is None else as_integer(columns, "columns", minimum=0)
    with within(timeout, "the search for the null space"):
        sparse = _from_array(matrix) if width is None else _from_lists(matrix, width)
        vectors = null_vectors(sparse, method, wanted, as_rng(rng), force=force)
    basis = np.empty((len(vectors), sparse.width), np.uint8)
    for row, vector in zip(basis, vectors, strict=True):
        row[:] = unpack(vector, sparse.width)
    return basis


def null_vectors(
    matrix: SparseMatrix, method: str, count: int | None, rng: random.Random, *, force: bool = False
) -> list[int]:
    """``null_space`` on checked arguments, with each vector packed into an integer."""
    count = matrix.width if count is None else min(count, matrix.width)
    if method in _SAMPLERS or (method == "auto" and _suits_lanczos(matrix, count)):
        sampler = _SAMPLERS["lanczos" if method == "auto" else method]
        if (vectors := _by_sampling(matrix, sampler, count, rng)) is not None:
            return vectors
        if method != "auto":
            advice = Argument("method", "gauss")
            raise UndecidedError(Message(f"{sampler.name} keeps breaking down on this matrix: use ", advice))
    _GAUSS_BYTES.check(_gauss_bytes(matrix), force, Message("use ", Argument("method", "lanczos"), " with a count"))
    with Progress("elimination", total=matrix.width, unit="column") as bar:
        return list(itertools.islice(dependencies(_packed_columns(matrix, bar), bar.update), count))[::-1]


def _suits_lanczos(matrix: SparseMatrix, count: int) -> bool:
    size = min(matrix.height, matrix.width)
    runs = 1 + min(count, matrix.width - size + _SPARE_SAMPLES) // 60
    if size < _LANCZOS_MIN_SIZE * runs or matrix.rows.size > _LANCZOS_MAX_DENSITY * matrix.height * matrix.width:
        return False
    return _LANCZOS.repays(_GAUSS_SECONDS * size**3) or _gauss_bytes(matrix) > _GAUSS_BYTES.most


def _gauss_bytes(matrix: SparseMatrix) -> int:
    return matrix.width * (2 * matrix.height + matrix.width) // 8


def support(vector: int) -> list[int]:
    """The coordinates in which a packed vector has a one."""
    return np.flatnonzero(unpack(vector, vector.bit_length())).tolist()


def _by_sampling(matrix: SparseMatrix, sampler: _Sampler, count: int, rng: random.Random) -> list[int] | None:
    sample = getattr(sampler.kernels.compiled, sampler.function)
    steps = int(sampler.steps * min(matrix.height, matrix.width)) + _SPARE_STEPS
    span, samples, poor_runs = Span(), 0, 0
    while len(span) < count and samples < len(span) + _SPARE_SAMPLES:
        with Progress(f"{sampler.name}, {len(span)} vectors so far", steps, "step") as bar:
            vectors, uniform = sample(*matrix, rng.getrandbits(128), bar.update)
        span.extend(vectors)
        samples += uniform
        poor_runs = poor_runs + 1 if uniform < _POOR_RUN_SAMPLES else 0
        if poor_runs == _MAX_POOR_RUNS:
            return None
    return span.basis()[:count]


def _packed_columns(matrix: SparseMatrix, bar: Progress) -> list[int]:
    """The columns as integers, with the lightest rows in the top bits, where elimination fills in least."""
    place = np.empty(matrix.height, np.intp)
    place[np.argsort(-np.bincount(matrix.rows, minlength=matrix.height), kind="stable")] = np.arange(matrix.height)
    packed = []
    for start, stop in itertools.pairwise(matrix.starts.tolist()):
        bar.update(0)
        packed.append(pack(np.bincount(place[matrix.rows[start:stop]]).astype(np.uint8) & 1))
    return packed


def _from_entries(rows: Array, columns: Array, height: int, width: int) -> SparseMatrix:
    _SIDE.check(max(height, width))
    starts = np.zeros(width + 1, np.int64)
    np.cumsum(np.bincount(columns, minlength=width), out=starts[1:])
    return SparseMatrix(starts, rows[np.argsort(columns, kind="stable")].astype(np.uint32), height)


def _odd(entries: Array) -> Array:
    if entries.dtype == object:
        return np.array([as_integer(entry, "each entry") % 2 for entry in entries.flat], bool).reshape(entries.shape)
    if entries.size and entries.dtype.kind not in "biu":
        raise TypeError(f"matrix must hold integers, not {entries.dtype} values")
    return entries.astype(np.uint8) & 1 != 0


def _from_array(matrix: Any) -> SparseMatrix:
    if getattr(type(matrix), "order", 2) != 2:  # a galois array: its integers are not residues modulo 2
        raise ValueError(f"matrix must be over GF(2), not over {type(matrix).name}")
    if hasattr(matrix, "tocoo") and matrix.ndim == 2:
        entries = matrix.tocoo()
        odd = _odd(entries.data)
        return _from_entries(entries.row[odd], entries.col[odd], *entries.shape)
    try:
        array = np.asarray(matrix)
    except ValueError:
        message = Message("the rows of matrix differ in length; if they list column numbers, pass ", _COLUMNS)
        raise ValueError(message) from None
    if array.ndim != 2:
        raise ValueError(f"matrix must have two dimensions, not {array.ndim}")
    if array.dtype.kind == "f" and not isinstance(matrix, np.ndarray):  # NumPy rounds a mix of -1 and 2^63
        array = np.array(matrix, dtype=object)
    columns, rows = np.nonzero(_odd(array).T)
    return _from_entries(rows, columns, *array.shape)


def _from_lists(matrix: Any, width: int) -> SparseMatrix:
    try:
        lists = [list(row) for row in matrix]
    except TypeError:
        raise TypeError(Message("with ", _COLUMNS, ", matrix must be a list of lists of column numbers")) from None
    columns = [as_integer(column, "each column number", minimum=0) for row in lists for column in row]
    if columns and max(columns) >= width:
        raise ValueError(f"each column number must be below columns, {brief(width)}, not {brief(max(columns))}")
    rows = np.repeat(np.arange(len(lists)), np.array([len(row) for row in lists], np.intp))
    return _from_entries(rows, np.array(columns, np.intp), len(lists), width)
