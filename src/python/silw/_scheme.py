"""A user's own weights. They reach the library as the text of a scheme file, so that fractions stay
exact and rounded numbers meet the one rule that the manual describes."""
import math
import os
import re
import sys
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from ._arguments import Number, Whole, as_typed, fraction, is_list, items, whole, words
from ._errors import FileError, InputError
from ._library import call, lib

Path = str | os.PathLike[str]
Weights = Any  # a list, a NumPy array or a SymPy matrix, of numbers or of quotients in `ca`


class Butcher(Protocol):
    @property
    def A(self) -> Weights: ...

    @property
    def b(self) -> Weights: ...


class Multistep(Protocol):
    @property
    def alpha(self) -> Weights: ...

    @property
    def beta(self) -> Weights: ...


Time = str | Butcher | Multistep | tuple[Weights, Weights]

FROM_ARRAYS = "<arrays>"  # stands for the path in messages
FORMULA = re.compile(r"[\w.+\-*/^() ]+", re.ASCII)
ROOT_DIGITS = 40  # of a SymPy number that a scheme file has no way to write


def path_bytes(name: str, path: object) -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"{name} must be a path, not {type(path).__name__}")
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise InputError(f"{name} holds a NUL character")
    return encoded


def _float_text(key: str, value: Any) -> str:
    if not math.isfinite(value):
        raise InputError(f"{key} holds {value}; every weight must be finite")
    digits = str(value)
    if len(digits) > sys.float_info.dig or float(value).is_integer():
        exact = str(fraction(float(value)))
        if len(exact) < len(digits):
            return exact  # 1/6 in doubles is 1/6, while 0.16666667 stays a rounded decimal
    return digits


def _entry(key: str, value: Any) -> str:
    if isinstance(value, (float, np.floating)):
        return _float_text(key, value)
    written = as_typed(key, value)
    if written is None:
        is_symbolic = hasattr(value, "free_symbols")
        if not is_symbolic and (isinstance(value, (bool, np.generic)) or is_list(value)
                                or not hasattr(value, "__float__")):
            raise TypeError(f"{key} must hold real numbers, not {type(value).__name__}")
        written = str(value)
        if is_symbolic and value.is_number and re.search(r"[a-zA-Z]|\*\*",
                                                         written.replace("sqrt", "")):
            written = str(value.evalf(ROOT_DIGITS))
    if not FORMULA.fullmatch(written) or re.search(r"[\w.)] +[\w.(]|//|/\*", written):
        raise InputError(f"{key}: {written!r:.60} is not one number")
    written = written.replace(" ", "")
    return f"({written})" if re.search(r"[^eE][+-]", written) else written


def _items(key: str, value: Any) -> list[Any]:
    if not isinstance(value, (np.ndarray, np.generic)) and hasattr(value, "tolist"):
        value = value.tolist()
    if not is_list(value):
        raise TypeError(f"{key} must be a list or an array, not {type(value).__name__}")
    return items(key, value)


def _list(key: str, value: Any) -> list[str]:
    if value is None:
        return []
    entries = _items(key, value)
    if len(entries) == 1 and is_list(entries[0]):
        entries = _items(key, entries[0])
    elif all(is_list(each) and len(each) == 1 for each in entries):
        entries = [_items(key, each)[0] for each in entries]
    if any(map(is_list, entries)):
        raise InputError(f"{key} must be one list of numbers, not a matrix")
    return [f"{key} = " + ", ".join(_entry(key, each) for each in entries)]


def _rows(name: str, key: str, first: int, value: Any) -> list[str]:
    rows = [] if value is None else _items(name, value)
    if not all(map(is_list, rows)):
        raise InputError(f"{name} must be a list of rows, or a matrix")
    return [line for index, row in enumerate(rows, first) for line in _list(f"{key}{index}", row)]


def _time_lines(time: Any) -> list[str]:
    if isinstance(time, str):
        if not re.fullmatch(r"[\w (),-]+", time):
            raise InputError(f"time: {time!r:.60} is no name")
        return [f"method = {time}"]
    if hasattr(time, "A") and hasattr(time, "b"):
        if hasattr(time, "Ahat"):
            raise InputError("time: A and b are not the whole of a method that has Ahat too")
        time = (time.A, time.b)
    if isinstance(time, (tuple, list)) and len(time) == 2:
        rows, weights = _rows("A", "a", 1, time[0]), _list("b", time[1])
        stages = sum(line.count(",") + 1 for line in weights)
        if len(rows) != stages:
            raise InputError(f"time: A has {len(rows)} rows, and b has {stages} entries")
        lines = rows + weights
    elif hasattr(time, "alpha") and hasattr(time, "beta"):
        lines = _list("rho", time.alpha) + _list("sigma", time.beta)
    else:
        lines = []
    if not lines:
        raise TypeError("time must be a name, a pair (A, b), or an object with A and b or with "
                        f"alpha and beta, not {type(time).__name__}")
    return lines


@dataclass(frozen=True, init=False, repr=False)
class Scheme:
    """Weights of your own, for the argument `scheme`. What is left out comes from the other
    arguments, as with a scheme file, whose keys these follow.

    Interior: `derivative` from the offset `first` on, with `left` if it is compact; `update` for a
    one-step scheme; `second` for u_xx. Time: `time`, or the `polynomial` z(mu). Boundary: `ghosts`;
    or `rows` with `rows_left` and `penalty`; `outflow_ghosts`, `outflow_rows` and `outflow_left`
    for the far end; `ca`. A system: `matrix` and `conditions`. `digits`: how many digits of the
    decimals to believe, in every part.
    """

    data: bytes
    name: str

    def __init__(self, *, first: Whole | None = None, derivative: Weights = None,
                 left: Weights = None, update: Weights = None, second: Weights = None,
                 time: Time | None = None, polynomial: Weights = None, ghosts: Weights = None,
                 rows: Weights = None, rows_left: Weights = None, penalty: Weights = None,
                 ca: Number | None = None, outflow_ghosts: Weights = None,
                 outflow_rows: Weights = None, outflow_left: Weights = None,
                 matrix: Weights = None, conditions: Weights = None,
                 digits: Whole | None = None) -> None:
        reach = lib.SILW_MAX_REACH
        start = [] if first is None else [f"first = {whole('first', first, -reach, reach)}"]
        sections = {
            "equation": (_rows("matrix", "matrix", 1, matrix)
                         + _rows("conditions", "condition", 1, conditions)),
            "interior": (start + _list("derivative", derivative) + _list("left", left)
                         + _list("update", update) + _list("second", second)),
            "time": ([] if time is None else _time_lines(time)) + _list("polynomial", polynomial),
            "boundary": ([] if ca is None else [f"ca = {_entry('ca', ca)}"])
            + _rows("ghosts", "ghost", 1, ghosts) + _rows("rows", "row", 0, rows)
            + _rows("rows_left", "left", 0, rows_left) + _list("penalty", penalty),
            "outflow": (_rows("outflow_ghosts", "ghost", 1, outflow_ghosts)
                        + _rows("outflow_rows", "row", 0, outflow_rows)
                        + _rows("outflow_left", "left", 0, outflow_left))}
        for name, lines in sections.items():
            if digits is not None and lines and name != "equation":
                lines.append(f"digits = {whole('digits', digits, 0)}")
        content = "".join(f"{line}\n" for name, lines in sections.items() if lines
                          for line in (f"[{name}]", *lines))
        self._hold(content.encode(), FROM_ARRAYS)

    def _hold(self, data: bytes, name: str) -> "Scheme":
        object.__setattr__(self, "data", data)
        object.__setattr__(self, "name", name)
        return self

    @classmethod
    def parse(cls, text: str, name: str = "<text>") -> "Scheme":
        """From the text of a scheme file. `name` stands for its path in messages."""
        return cls.__new__(cls)._hold(words("text", text), words("name", name).decode())

    @classmethod
    def read(cls, path: Path) -> "Scheme":
        """From a scheme file, as it is now."""
        encoded = path_bytes("scheme", path)
        name = encoded.decode(errors="replace")
        try:
            with open(encoded, "rb") as file:
                return cls.__new__(cls)._hold(file.read(lib.SILW_MAX_FILE_SIZE + 1), name)
        except OSError as cause:
            raise FileError(f"{name}: it cannot be read: {cause.strerror}") from cause

    @property
    def text(self) -> str:
        """The scheme file."""
        return self.data.decode(errors="replace")

    def save(self, path: Path) -> None:
        """Writes the scheme file, whole or not at all. The program takes it with --scheme."""
        call(lib.silw_file_write, path_bytes("path", path), self.data, len(self.data))

    def __repr__(self) -> str:
        return f"Scheme.parse({self.text!r})"


def scheme_of(value: object) -> Scheme | None:
    if value is None or isinstance(value, Scheme):
        return value
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"scheme must be a path or a silw.Scheme, not {type(value).__name__}")
    return Scheme.read(value)


def with_key(scheme: Scheme | None, message: str) -> str:
    """A message about generated text names the list, since its line number would mean nothing."""
    found = re.match(re.escape(FROM_ARRAYS) + r"(?::(\d+))?: ", message)
    if not scheme or scheme.name != FROM_ARRAYS or not found:
        return message
    lines = [*scheme.text.splitlines(), "scheme"]
    key = lines[int(found[1]) - 1].partition(" = ")[0] if found[1] else "scheme"
    return f"{key}: {message[found.end():]}"
