"""Python values as the text that the library reads. It checks their bounds."""
import numbers
import operator
import os
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._library import ffi, lib, text

Number = SupportsFloat | str  # also a Fraction, a SymPy number, or text such as "1/3"
Whole = SupportsIndex
Numbers = Number | Sequence[Number] | NDArray[Any]
Wholes = Whole | Sequence[Whole] | NDArray[Any]
Range = Sequence[Number] | NDArray[Any]
Path = str | os.PathLike[str]
Paths = Path | Sequence[Path]

MAX_LIST = 4096  # as in the library
MAX_BITS = 4000  # of an integer; Python does not print much longer ones


def _wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def words(name: str, value: object) -> bytes:
    if not isinstance(value, str):
        raise _wrong_type(name, "a str", value)
    if "\0" in value:
        raise InputError(f"{name} holds a NUL character")
    return value.encode(errors="backslashreplace")


def path_bytes(name: str, path: object) -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"{name} must be a path, not {type(path).__name__}")
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"{name} holds a NUL character")
    return encoded


def whole(name: str, value: Any) -> str:
    if type(value) is int and value.bit_length() < MAX_BITS:
        return str(value)
    if isinstance(value, (bool, np.bool_)) or not hasattr(value, "__index__"):
        raise _wrong_type(name, "a whole number", value)
    return str(as_typed(name, operator.index(value)))


def as_typed(name: str, value: object) -> str | None:
    """The text of a number that a double may not hold: a str or a fraction. Else None."""
    if isinstance(value, str):
        return value
    if not isinstance(value, numbers.Rational) or isinstance(value, bool):
        return None
    exact = Fraction(int(value.numerator), int(value.denominator))
    if max(exact.numerator.bit_length(), exact.denominator.bit_length()) > MAX_BITS:
        raise InputError(f"{name} has too many digits")
    return str(exact)


def number(name: str, value: Any, exactly: bool) -> str:
    """A float that its decimal digits would not give back goes in hexadecimal. So does the double
    nearest to a number with no exact text, marked by ~."""
    if isinstance(value, float):
        return float.__repr__(value) if 1e-280 < abs(value) < 1e280 and not exactly else value.hex()
    if type(value) is int:
        return whole(name, value)
    is_decimal = isinstance(value, Decimal) and abs(value.adjusted()) < 200
    typed = str(value) if is_decimal and exactly else as_typed(name, value)
    if typed is not None:
        return typed
    if isinstance(value, np.floating):
        return number(name, float(str(value)), exactly)  # the digits that a float32 prints
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return number(name, value[()], exactly)
    if isinstance(value, (bool, np.generic, np.ndarray)) or not hasattr(value, "__float__"):
        raise _wrong_type(name, "a real number", value)
    return float(value).hex() + "~"


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, (str, bytes, bytearray))


def items(name: str, value: Any) -> list[Any]:
    """The items of a list, or a single value as a list of one."""
    if not is_list(value):
        return [value]
    count = len(value[:MAX_LIST + 1])
    if not 1 <= count <= MAX_LIST:
        raise InputError(f"{name} takes 1 to {MAX_LIST} values, not {'more' if count else 'none'}")
    return list(np.asarray(value) if isinstance(value, np.ndarray) else value)


def fraction(value: float) -> Fraction:
    """The fraction that a finite double stands for."""
    out = ffi.new("char[]", lib.SILW_FRACTION_SIZE)
    lib.silw_number_fraction(out, value)
    return Fraction(text(out))


def from_digits(digits: str) -> Fraction:
    """Such as -3/32, through Decimal, which has no limit on the digits of an integer."""
    above, _, below = digits.partition("/")
    return Fraction(int(Decimal(above)), int(Decimal(below or 1)))


def option_text(name: str, kind: str, value: object, exactly: bool) -> bytes:
    """`kind` is that of the option's declaration."""
    if kind == "number":
        value = number(name, value, exactly)
    elif kind == "whole":
        return whole(name, value).encode()
    elif kind == "flag":
        value = "true" if value else "false"
    elif kind == "wholes":
        value = ",".join(whole(name, each) for each in items(name, value))
    elif kind == "numbers":
        value = ",".join(number(name, each, exactly) for each in items(name, value))
    elif kind == "paths":
        return b",".join(path_bytes(name, each) for each in items(name, value))
    elif kind == "range":
        ends = [number(name, each, exactly) for each in items(name, value)]
        if len(ends) != 2:
            raise InputError(f"{name} must be a pair (lo, hi)")
        value = ":".join(ends)
    return path_bytes(name, value) if kind == "path" else words(name, value)
