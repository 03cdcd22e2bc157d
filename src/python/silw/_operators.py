"""A user's operator as the bytes of a .npy file: an array, a sparse matrix, or a linear function,
which is probed. SciPy is never imported: its objects are known by their methods."""
import io
import operator
import os
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Path, Whole, path_bytes
from ._errors import InputError

Vector = NDArray[Any]
Function = Callable[[Vector], ArrayLike]
Entries = tuple[Vector, Vector, Vector]  # rows, columns and values


class Shaped(Protocol):
    """A SciPy sparse matrix, or a LinearOperator."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Operator = Path | ArrayLike | Shaped | tuple[Function, Whole]

MAX_ROWS = 20_000_000  # as in the library
MAX_DENSE = 5000  # columns that are probed one by one
STRIDES = (17, 37, 79, 163, 331, 673)  # primes, so that fields a fixed distance apart fall apart

# Misfits, in roundings of the function's output. That of the probed matrix is far below the least
# tolerance. A linear function may lose many more digits to cancellation.
PROBED_ROUNDINGS = 1e4
LINEAR_ROUNDINGS = 1e7
MOST_MISFIT = 1e-3


class _Probe:
    """Calls the function on copies, since it may write to its argument."""

    def __init__(self, name: str, function: Function, size: int) -> None:
        self.name, self.function, self.size = name, function, size
        self.random = np.random.default_rng(0)

    def __call__(self, vector: Vector) -> Vector:
        value = np.array(self.function(vector.copy()))
        if value.size != self.size or value.dtype.kind not in "iufc":
            raise InputError(f"{self.name}: the function must return {self.size} numbers, not "
                             f"{value.size} of type {value.dtype}")
        if not np.isfinite(value).all():
            raise InputError(f"{self.name}: the function returns values that are not finite")
        return value.ravel() if value.dtype.kind in "fc" else value.ravel().astype(float)

    def noise(self) -> Vector:
        return self.random.standard_normal(self.size)

    @staticmethod
    def is_near(value: Vector, other: Vector, scale: Vector, roundings: float) -> bool:
        epsilon = float(np.finfo(value.dtype).eps)
        allowed = min(roundings * epsilon, MOST_MISFIT) * scale + 100 * epsilon * scale.max()
        return bool((np.abs(value - other) <= allowed).all())

    def require_linear(self) -> None:
        if self(np.zeros(self.size)).any():
            raise InputError(f"{self.name}: the function is not linear: it does not map 0 to 0. "
                             "Set its boundary data and its sources to zero")
        vectors, weights = [self.noise() for _ in range(4)], np.array([-1.7, 0.6, 2.3, -0.4])
        values = np.array([self(each) for each in vectors])
        if not self.is_near(self(weights @ vectors), weights @ values, np.abs(values).sum(axis=0),
                            LINEAR_ROUNDINGS):
            raise InputError(f"{self.name}: the function is not linear: f(a u + b v) is not "
                             "a f(u) + b f(v). Linearise it, with any limiter frozen")

    def fits(self, entries: Entries, roundings: float) -> bool:
        """Whether these entries give what the function does, on a random vector."""
        rows, columns, values = entries
        vector = self.noise()
        terms = values * vector[columns]
        product = (np.bincount(rows, terms.real, self.size)
                   + 1j * np.bincount(rows, terms.imag, self.size))
        scale = np.bincount(rows, np.abs(values), self.size)
        return self.is_near(self(vector), product, scale, roundings)

    def by_stride(self, stride: int) -> Entries:
        """Each probe has every stride-th column. If a row meets one of these alone, a second probe
        with the weights 1, 2, 3, ... tells which."""
        parts = []
        for first in range(min(stride, self.size)):
            vector = np.zeros(self.size)
            vector[first::stride] = 1
            values, count = self(vector), len(vector[first::stride])
            rows = np.flatnonzero(values)
            which = np.ones(len(rows))
            if count > 1:
                vector[first::stride] = np.arange(1, count + 1)
                which = np.rint((self(vector)[rows] / values[rows]).real)
            is_sound = (which >= 1) & (which <= count)
            rows, columns = rows[is_sound], first + stride * (which[is_sound].astype(int) - 1)
            parts.append((rows, columns, values[rows]))
        joined: list[Vector] = [np.concatenate(each) for each in zip(*parts)]
        return joined[0], joined[1], joined[2]

    def entries(self) -> Entries:
        self.require_linear()
        for stride in STRIDES:
            if 4 * stride < self.size and self.fits(found := self.by_stride(stride),
                                                    PROBED_ROUNDINGS):
                return found
        if self.size > MAX_DENSE:
            raise InputError(f"{self.name}: the function is not banded, and has more than "
                             f"{MAX_DENSE} unknowns")
        if not self.fits(found := self.by_stride(self.size), LINEAR_ROUNDINGS):
            raise InputError(f"{self.name}: the function is not linear, or changes between calls")
        return found


def _numbers(name: str, values: Any) -> Vector:
    """In a type that the library reads. Fewer bits are kept, since they tell of the rounding."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O" and array.ndim:
            array = array.astype(complex)
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name} must be a square array of numbers: {cause}") from None
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must be a path, an array, a sparse matrix, or a linear function "
                        f"with its size, not {type(values).__name__}")
    if array.dtype.char in "?eg":
        return array.astype(float)
    return array.astype(complex) if array.dtype.char == "G" else array


def _saved(*arrays: Vector) -> bytes:
    file = io.BytesIO()
    for array in arrays:
        np.save(file, array, allow_pickle=False)
    return file.getvalue()


def _probed(name: str, function: Function, shape: tuple[Any, ...]) -> bytes:
    size = operator.index(shape[0])
    if len(shape) != 2 or shape[1] != size or not 1 <= size <= MAX_ROWS:
        raise InputError(f"{name} must be square, with 1 to {MAX_ROWS} rows, not {shape}")
    rows, columns, values = _Probe(name, function, size).entries()
    return _saved(np.array(shape, np.int64), rows, columns, _numbers(name, values))


def operator_bytes(name: str, value: Any) -> tuple[bytes, bytes]:
    """Its path, or what stands for one in messages; and its bytes, unless it is a file."""
    if isinstance(value, (str, os.PathLike)):
        return path_bytes(name, value), b""
    if hasattr(value, "tocoo"):
        sparse = value.tocoo()
        data = _saved(np.array(sparse.shape, np.int64), sparse.row, sparse.col,
                      _numbers(name, sparse.data))
    elif hasattr(value, "matvec"):
        data = _probed(name, value.matvec, value.shape)
    elif isinstance(value, tuple) and len(value) == 2 and callable(value[0]):
        data = _probed(name, value[0], (value[1], value[1]))
    elif callable(value):
        raise InputError(f"{name}: a function needs its size, as in {name}=(f, 200)")
    else:
        array = _numbers(name, value)
        if array.ndim != 2:
            raise InputError(f"{name} must have two dimensions, not {array.ndim}")
        data = _saved(array)
    return f"<{name}>".encode(), data


def with_size(given: dict[str, Any]) -> dict[str, Any]:
    """The size of a function may also be the keyword `n` or `size`."""
    bare = [key for key in ("matrix", "mass")
            if callable(given.get(key)) and not hasattr(given[key], "matvec")]
    name = next((key for key in ("n", "size") if given.get(key) is not None), None)
    if not bare or not name:
        return given
    return {key: (value, given[name]) if key in bare else value
            for key, value in given.items() if key != name}
