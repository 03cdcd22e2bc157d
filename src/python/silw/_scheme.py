"""A user's own weights. They reach the library as the text of a scheme file, so that fractions stay
exact and rounded numbers meet the one rule that the manual describes."""
import math
import os
import re
import sys
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from types import SimpleNamespace
from typing import Any, Protocol

import numpy as np

from ._arguments import (Number, Path, Whole, as_typed, fraction, is_list, items, path_bytes, whole,
                         words)
from ._errors import FileError, InputError
from ._library import call, lib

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
PLAIN_NUMBER = re.compile(r"[-+]?(\d+/[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?)")
PLAIN_KEYS = {"equation": r"name|condition\d*|matrix\d+|splitting",
              "interior": "first|derivative|left|update|second|family|order|bias|digits",
              "time": r"method|polynomial|a\d+|b|c|rho|sigma|digits",
              "boundary": r"(ghost|row|left)\d+|penalty|ca|closure|order|kd|alpha|cfl|digits",
              "outflow": r"(ghost|row|left)\d+|closure|order|digits"}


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


def _section(scheme: "Scheme", wanted: str) -> dict[str, str]:
    """The keys of a section, in the plain form that `Scheme` writes, with or without comments and
    continued lines. The other notations of a scheme file are refused rather than misread."""
    keys: dict[str, str] = {}
    section = key = ""
    for line in filter(None, (re.split("[;#]", each)[0].strip() for each in
                              scheme.text.splitlines())):
        name, equals, value = map(str.strip, line.partition("="))
        if heading := re.fullmatch(r"\[(equation|interior|time|boundary|outflow)\]", line):
            section, key = heading[1], ""
        elif section and line[0] != "[" and section != wanted:
            continue
        elif section and equals and re.fullmatch(PLAIN_KEYS[section], name):
            keys[key := name] = value
        elif key and not equals and line[0] != "[":
            keys[key] += " " + line
        else:
            raise InputError(f"{line!r:.60} is not in the plain form whose parts can be read back")
    return keys


def _unbracketed(formula: str) -> str:
    """Without the brackets that `_entry` puts round a sum."""
    depths = list(accumulate((each == "(") - (each == ")") for each in formula))
    return formula[1:-1] if formula[0] == "(" and all(depths[:-1]) else formula


def _values(line: str) -> tuple[Fraction | str, ...]:
    """An entry that is no fraction or decimal, such as a polynomial in ca, stays text."""
    entries = re.split(",? +", line) if line else []
    if not all(FORMULA.fullmatch(each) and each.count("(") == each.count(")")
               and re.fullmatch(r"[^*/^].*(?<![-+*/^])|\w", each) for each in entries):
        raise InputError(f"{line!r:.60} is not in the plain form whose parts can be read back")
    return tuple(Fraction(each) if PLAIN_NUMBER.fullmatch(each) else _unbracketed(each)
                 for each in entries)


class _Part:
    """One key of a Scheme as an attribute: a tuple of numbers, one int or Fraction, or with `list`
    the numbered rows."""

    def __init__(self, section: str, key: str, kind: type = tuple) -> None:
        self.section, self.key, self.kind = section, key, kind

    def __get__(self, scheme: "Scheme | None", owner: type) -> Any:
        if scheme is None:
            return self
        keys = _section(scheme, self.section)
        if self.kind is list:
            rows = {int(key[len(self.key):]): _values(line) for key, line in keys.items()
                    if re.fullmatch(self.key + r"\d+", key)}
            return tuple(rows[number] for number in sorted(rows)) or None
        values = _values(keys.get(self.key, ""))
        return None if not values else values if self.kind is tuple else self.kind(values[0])


@dataclass(frozen=True, init=False, repr=False)
class Scheme:
    """Weights of your own, for the argument `scheme`. What is left out comes from the other
    arguments, as with a scheme file, whose keys these follow.

    Interior: `derivative` from the offset `first` on, with `left` if it is compact; `update` for a
    one-step scheme; `second` for u_xx. Time: `time`, or the `polynomial` z(mu). Boundary: `ghosts`;
    or `rows` with `rows_left` and `penalty`; `outflow_ghosts`, `outflow_rows` and `outflow_left`
    for the far end; `ca`. A system: `matrix` and `conditions`. `digits`: how many digits of the
    decimals to believe, in every part.

    Each part but `digits` is an attribute too, as typed and in Fractions, or None. What `save`
    writes, `load` reads as an equal Scheme.

    >>> mine = silw.Scheme(first=-1, derivative=[-1, 1], ghosts=[["1/2"]])
    >>> silw.Scheme.parse(mine.text) == mine, mine.ghosts
    (True, ((Fraction(1, 2),),))
    """

    data: bytes
    name: str = field(compare=False)

    first = _Part("interior", "first", int)
    derivative = _Part("interior", "derivative")
    left = _Part("interior", "left")
    update = _Part("interior", "update")
    second = _Part("interior", "second")
    polynomial = _Part("time", "polynomial")
    ca = _Part("boundary", "ca", Fraction)
    ghosts = _Part("boundary", "ghost", list)
    rows = _Part("boundary", "row", list)
    rows_left = _Part("boundary", "left", list)
    penalty = _Part("boundary", "penalty")
    outflow_ghosts = _Part("outflow", "ghost", list)
    outflow_rows = _Part("outflow", "row", list)
    outflow_left = _Part("outflow", "left", list)
    matrix = _Part("equation", "matrix", list)
    conditions = _Part("equation", "condition", list)

    @property
    def time(self) -> Any:
        """A name, a pair (A, b), or a multistep method with `alpha` and `beta`; or None."""
        keys = _section(self, "time")
        if "rho" in keys:
            return SimpleNamespace(alpha=_values(keys["rho"]), beta=_values(keys.get("sigma", "")))
        if "b" in keys:
            b = _values(keys["b"])
            rows = [_values(keys.get(f"a{i + 1}", "")) for i in range(len(b))]
            return tuple(row + (Fraction(0),) * (len(b) - len(row)) for row in rows), b
        return keys.get("method")

    def __init__(self, *, first: Whole | None = None, derivative: Weights = None,
                 left: Weights = None, update: Weights = None, second: Weights = None,
                 time: Time | None = None, polynomial: Weights = None, ghosts: Weights = None,
                 rows: Weights = None, rows_left: Weights = None, penalty: Weights = None,
                 ca: Number | None = None, outflow_ghosts: Weights = None,
                 outflow_rows: Weights = None, outflow_left: Weights = None,
                 matrix: Weights = None, conditions: Weights = None,
                 digits: Whole | None = None) -> None:
        start = [] if first is None else [f"first = {whole('first', first)}"]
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
                lines.append(f"digits = {whole('digits', digits)}")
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

    load = read

    @property
    def text(self) -> str:
        """The scheme file."""
        return self.data.decode(errors="replace")

    def save(self, path: Path) -> None:
        """Writes the scheme file, whole or not at all. The program takes it with --scheme."""
        call(lib.silw_file_write, path_bytes("path", path), self.data, len(self.data))

    def __repr__(self) -> str:
        return f"Scheme.parse({self.text!r})"


def scheme_of(value: object) -> Scheme:
    if isinstance(value, Scheme):
        return value
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"scheme must be a path or a silw.Scheme, not {type(value).__name__}")
    return Scheme.read(value)


def with_key(scheme: Scheme, message: str, name: str = FROM_ARRAYS) -> str:
    """A message about generated text names the list, since its line number would mean nothing."""
    found = re.match(re.escape(name) + r"(?::(\d+))?: ", message)
    if scheme.name != FROM_ARRAYS or not found:
        return message
    lines = [*scheme.text.splitlines(), "scheme"]
    key = lines[int(found[1]) - 1].partition(" = ")[0] if found[1] else "scheme"
    return f"{key}: {message[found.end():]}"
