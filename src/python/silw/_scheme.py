"""A user's own weights. They reach the library as the text of a scheme file, so that fractions stay
exact and rounded numbers meet the one rule that the manual describes."""
import inspect
import math
import os
import pickle
import re
import sys
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np

from ._arguments import (Path, Whole, as_typed, fraction, from_digits, is_list, items, path_bytes,
                         whole, words)
from ._errors import FileError, InputError
from ._library import DECLARATIONS, CData, call, ffi, lib, pickled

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


Time = str | Butcher | Multistep | tuple[Weights, Weights] | dict[str, Weights]

FROM_ARRAYS = "<arrays>"  # stands for the path in messages
FORMULA = re.compile(r"[\w.+\-*/^() ]+", re.ASCII)
ROOT_DIGITS = 40  # of a SymPy number that a scheme file has no way to write

# The keywords of Scheme are the keys of a scheme file, with these exceptions.
RENAMED = {"ghost": "ghosts", "row": "rows", "boundary left": "rows_left",
           "condition": "conditions"}
NO_KEYWORDS = {"name", "splitting", "family", "order", "bias", "closure", "kd", "alpha", "cfl",
               "digits", "data", "differences"}


class Key(NamedTuple):
    place: int  # in the library's list
    section: str
    name: str
    form: str  # single, list or rows
    first: int  # the number of its first row


def _keywords() -> dict[str, list[Key]]:
    """One keyword may have two keys, a list and numbered rows. That of a key of [time] is its own
    name after "time.". Single numbers come first."""
    found: dict[str, list[Key]] = {}
    for place, (section, spellings, form, first) in enumerate(DECLARATIONS["scheme_keys"]):
        name = spellings.partition("|")[0]
        keyword = RENAMED.get(f"{section} {name}", RENAMED.get(name, name))
        if section == "time" and name != "polynomial":
            keyword = "time." + name
        elif name in NO_KEYWORDS or (name, form) == ("condition", "single"):
            continue
        found.setdefault("outflow_" * (section == "outflow") + keyword, []).append(
            Key(place, section, name, form, first))
    return dict(sorted(found.items(), key=lambda item: item[1][0].form != "single"))


KEYS = _keywords()
PARTS = [keyword for keyword in KEYS if "." not in keyword]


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


def _lines(keyword: str, value: Any) -> list[str]:
    if not (keys := KEYS.get(keyword)):
        raise TypeError(f"a scheme file has no key {keyword!r:.60}")
    key = keys[-1] if len(keys) == 1 or is_list(_items(keyword, value)[0]) else keys[0]
    if key.form == "single":
        return [f"{key.name} = {(whole if keyword == 'first' else _entry)(keyword, value)}"]
    if key.form == "list":
        return _list(key.name, value)
    return _rows(keyword, key.name, key.first, value)


def _time_lines(time: Any) -> list[str]:
    if isinstance(time, dict):
        return [line for name, value in time.items() for line in _lines(f"time.{name}", value)]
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


def lend(scheme: "Scheme", name: str) -> tuple[CData, object]:
    """An silw_scheme_text, and what it points to."""
    fields = ffi.new("char[]", name.encode()), ffi.new("char[]", scheme.data), len(scheme.data)
    return ffi.new("silw_scheme_text *", fields), fields


def _typed_rows(scheme: "Scheme", key: Key) -> list[Any]:
    """As the library's reader finds them: for each row None, or its entries."""
    out, lent = ffi.new("silw_result **"), lend(scheme, scheme.name)
    try:
        call(lib.silwpy_scheme_part, out, lent[0], key.place)
        rows = pickle.loads(pickled(lib, out[0]))[0]["rows"]
    finally:
        lib.silw_result_destroy(out[0])
    return [row and tuple(each if "ca" in each or key.name == "method" else from_digits(each)
                          for each in row) for row in rows]


def _part(keyword: str, scheme: "Scheme") -> Any:
    for key in KEYS[keyword] if scheme.data else ():
        rows: tuple[Any, ...] = tuple(filter(None, _typed_rows(scheme, key)))
        if rows and key.form == "single":
            return int(rows[0][0]) if keyword == "first" else rows[0][0]
        if rows:
            return rows if key.form == "rows" else rows[0]
    return None


@dataclass(frozen=True, init=False, repr=False)
class Scheme:
    """Weights of your own, for the argument `scheme`. What is left out comes from the other
    arguments, as with a scheme file, whose keys these follow.

    Interior: `derivative` from the offset `first` on, with `left` if it is compact; `update` for a
    one-step scheme; `second` for u_xx. Time: `time`, or the `polynomial` z(mu). Boundary: `ghosts`;
    or `rows` with `rows_left`, `nodes`, and `penalty` or `norm` and `tau`; `outflow_ghosts`,
    `outflow_rows` and `outflow_left` for the far end; `ca`. A system: `matrix` and `conditions`.
    `digits`: how many digits of the decimals to believe, in every part. A parameter of an
    equation or a condition, such as `peclet`, has the name of its option.

    Each part but `digits` is an attribute too, as typed and in Fractions, or None. What `save`
    writes, `load` reads as an equal Scheme.

    >>> mine = silw.Scheme(first=-1, derivative=[-1, 1], ghosts=[["1/2"]])
    >>> silw.Scheme.parse(mine.text) == mine, mine.ghosts
    (True, ((Fraction(1, 2),),))
    """

    data: bytes
    name: str = field(compare=False)

    if TYPE_CHECKING:
        def __getattr__(self, part: str) -> Any: ...

    @property
    def time(self) -> Any:
        """A name, a pair (A, b), a multistep method with `alpha` and `beta`, or None. The
        2N-storage and the Shu-Osher form are a dict of their keys."""
        found = {keyword[len("time."):]: value for keyword in KEYS
                 if "." in keyword and (value := _part(keyword, self))}
        if "rho" in found:
            return SimpleNamespace(alpha=found["rho"], beta=found.get("sigma", ()))
        if "b" not in found or "A" in found:
            return found.get("method", found or None)
        b = found["b"]
        rows = [row or () for row in _typed_rows(self, KEYS["time.a"][0])[:len(b)]]
        return tuple(row + (Fraction(0),) * (len(b) - len(row)) for row in rows), b

    def __init__(self, *, time: Time | None = None, digits: Whole | None = None,
                 **parts: Weights) -> None:
        for keyword in parts.keys() - PARTS:
            raise TypeError(f"Scheme has no part {keyword!r}; it takes time, {', '.join(PARTS)}")
        sections: dict[str, list[str]] = {
            "equation": [], "interior": [], "time": [] if time is None else _time_lines(time),
            "boundary": [], "outflow": []}
        for keyword in PARTS:
            if parts.get(keyword) is not None:
                sections[KEYS[keyword][0].section] += _lines(keyword, parts[keyword])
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


for _keyword in PARTS:
    setattr(Scheme, _keyword, property(partial(_part, _keyword)))
setattr(Scheme, "__signature__", inspect.Signature(
    [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
     for name in (*PARTS, "time", "digits")]))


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
