"""What every result has, how it is made from the library's JSON, and how it is shown in a terminal
and in a notebook."""
import functools
import html
import json
import math
import pickle
from collections.abc import Callable, Sequence
from dataclasses import MISSING, dataclass, fields, is_dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast, get_args, get_origin

import numpy as np
from numpy.typing import NDArray

from ._arguments import from_digits
from ._errors import Error
from ._library import EQUATION_KEYS, VERSION, Complexes, Floats
from ._running import Answer, Request, ask

Axes = Any  # of Matplotlib, which silw does not need
Rows = np.recarray[Any, Any]  # rows.ca is a column, and rows[0].ca one value
Interval = tuple[float, float]
Json = dict[str, Any]
Arrays = dict[str, Floats]
Converter = Callable[[Any], Any]
R = TypeVar("R", bound="Result")

CLASSES: dict[str, type["Result"]] = {}  # by question

MAX_SHOWN_ROWS = 14
MAX_SHOWN_WIDTH = 60  # characters of a cell


def rows_of(**columns: object) -> Rows:
    arrays = [np.asarray(column) for column in columns.values()]
    rows = np.empty(len(arrays[0]), [(name, each.dtype) for name, each in zip(columns, arrays)])
    for name, array in zip(columns, arrays):
        rows[name] = array
    return read_only(rows).view(np.recarray)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def rows_from(rows: list[Json], names: Sequence[str] = ()) -> Rows:
    """From a list of JSON objects. `names` are the columns, if the list may be empty."""
    return rows_of(**{name: [math.nan if row[name] is None else row[name] for row in rows]
                      for name in names or rows[0]})


def rows_to_json(rows: Rows) -> list[Json]:
    return [dict(zip(rows.dtype.names, row)) for row in rows.tolist()]


def _complex(pair: Sequence[float | None]) -> complex:
    return complex(*(math.nan if part is None else part for part in pair))


def _converter(kind: Any) -> Converter:
    """The function that turns a JSON value, other than null, into this type."""
    parts = get_args(kind)
    if type(None) in parts:
        return _converter(parts[0])
    if kind == Rows:
        return rows_from
    if kind == Floats:
        return lambda values: read_only(np.array(values, float))
    if kind == Complexes:
        return lambda pairs: read_only(np.array([*map(_complex, pairs)], np.complex128))
    if get_origin(kind) in (list, tuple):
        container, item = list if get_origin(kind) is list else tuple, _converter(parts[0])
        return lambda values: container(map(item, values))
    if is_dataclass(kind):
        return _builder(kind)
    simple: dict[Any, Converter] = {complex: _complex, Fraction: from_digits}
    return simple.get(kind, _unchanged)


def _unchanged(value: Any) -> Any:
    return value


@functools.cache
def _builder(kind: Any) -> Converter:
    """Every key becomes an attribute, and a field gives it a type. A field that is null or absent
    gets its default, or else None; a plain float gets NaN. An array is taken as it is."""
    empty = {each.name: (each.default if each.default is not MISSING
                         else math.nan if each.type is float else None) for each in fields(kind)}
    special = [(each.name, convert) for each in fields(kind)
               if (convert := _converter(each.type)) is not _unchanged
               or empty[each.name] is not None]

    def build(values: Json) -> Any:
        made, filled = object.__new__(kind), empty | values
        for name, convert in special:
            if (value := values.get(name)) is None:
                filled[name] = empty[name]
            elif not isinstance(value, np.ndarray):
                filled[name] = convert(value)
        object.__setattr__(made, "__dict__", filled)
        return made

    return build


def _cell(value: object) -> str:
    if value is None or (isinstance(value, float) and value != value):
        return "-"
    if isinstance(value, float):
        short = f"{value:.7g}"
        return repr(float(value)) if short == "1" and value != 1 else short  # a gain next to 1
    if isinstance(value, complex):
        return f"{value.real:.7g}{value.imag:+.7g}j"
    if isinstance(value, tuple):
        return f"({', '.join(map(_cell, value))})"
    if isinstance(value, (list, np.ndarray)):
        return f"[{', '.join(map(_cell, value))}]"
    if is_dataclass(value):
        return ", ".join(f"{each.name} {_cell(getattr(value, each.name))}"
                         for each in fields(value) if each.repr)
    return str(value)


def _table_cell(value: object) -> str:
    shown = _cell(value)
    return shown if len(shown) <= MAX_SHOWN_WIDTH else shown[:MAX_SHOWN_WIDTH - 3] + "..."


def neither_true_nor_false(result: object) -> bool:
    raise TypeError("a result is neither true nor false; ask for its "
                    + (".stable" if hasattr(result, "stable") else ".result"))


class Record:
    """An object inside a result. A subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)


class Move(Record):
    """Rounded coefficients that were moved to meet their order conditions."""
    section: str
    key: str
    line: int
    size: float
    summary: str
    typed: tuple[Fraction, ...]
    used: tuple[Fraction, ...]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result:
    """The attributes of a result are the keys of the command's JSON. A value that does not exist
    is None, or NaN in an array. A question needs no subclass. One that names the question gives
    types to its keys, and a picture; it is a frozen dataclass too."""

    command: ClassVar[str]
    version: ClassVar[str] = VERSION
    _headline: ClassVar[Sequence[str]] = ()  # the attributes that are shown, unless they are None
    _table: ClassVar[Sequence[str]] = ()  # the attribute with the rows to show, and its columns

    settings: dict[str, Any]
    warnings: tuple[str, ...]
    _caveats: str = ""  # lines on what was only sampled, or is not covered
    _pickled: bytes = b""
    _request: Request | None = None

    def __init_subclass__(cls, question: str = "") -> None:
        dataclass(frozen=True, kw_only=True, repr=False, eq=False)(cls)
        if question:
            CLASSES[question], cls.command = cls, vars(cls).get("command", question)

    if TYPE_CHECKING:
        def __getattr__(self, key: str) -> Any: ...

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        """Changes the values whose form is not that of the JSON, nor that of a flat array."""

    @classmethod
    def _of(cls: type[R], answer: Answer, request: Request) -> R:
        values = answer.values
        for name, array in answer.arrays.items():
            if cls is Result or name in cls.__dataclass_fields__:
                values[name] = array
        settings = values["settings"]
        for key, value in settings.items():
            if type(value) is list and key.endswith(("_range", "points", "shift")):
                settings[key] = tuple(value)
        values.update(warnings=answer.warnings, _caveats=answer.caveats, _pickled=answer.pickled,
                      _request=request)
        cls._complete(values, answer.arrays)
        made: R = _builder(cast(Any, cls))(values)
        return made

    def _again(self: R, **changes: str | None) -> tuple[R, Arrays]:
        """The same question with other options, and with the arrays that a picture needs."""
        request = self._request or vars(self)["_recipe"].request(self.command)
        texts = request.texts | {key: text and text.encode() for key, text in changes.items()}
        request = Request(request.question, {key: text for key, text in texts.items() if text},
                          request.scheme, request.time, request.matrices)
        answer = ask(request, [], draws=True)
        return self._of(answer, request), answer.arrays

    def to_dict(self) -> Json:
        """What the program gives with --format json."""
        if not self._pickled:
            raise Error("this result was pickled by silw 0.2.0, which kept no JSON")
        text = json.dumps(pickle.loads(self._pickled)[0])
        values: Json = json.loads(text, parse_constant=lambda infinity: None)
        return values

    def _title(self) -> str:
        """The settings, as one line."""
        unset = dict.fromkeys(EQUATION_KEYS, "sampled")
        unset["ca"] = "sampled" if self.settings.get("method") == "dense" else "all"
        settings = {key: unset.get(key) if value is None else value
                    for key, value in self.settings.items()}
        return ", ".join(f"{key} {_cell(value)}" for key, value in settings.items()
                         if value is not None and value is not False and key != "problem")

    def _facts(self) -> list[tuple[str, str]]:
        plain = [name for name, value in vars(self).items() if isinstance(value, (str, int, float))
                 and name not in ("command", "version", "_caveats") and type(self) is Result]
        values = ((name, getattr(self, name)) for name in self._headline or plain)
        return ([(name, _cell(value)) for name, value in values if value is not None]
                + [("caveat", line) for line in self._caveats.splitlines()]
                + [("warning", line) for line in self.warnings])

    def _rows(self) -> tuple[Sequence[str], Sequence[Any]]:
        """The headings, and rows that have them as attributes."""
        return (self._table[1:], getattr(self, self._table[0])) if self._table else ((), ())

    def _cells(self) -> list[list[str]]:
        names, rows = self._rows()
        count, half = len(rows), MAX_SHOWN_ROWS // 2
        shown = [*range(half), -1, *range(count - half, count)] if count > MAX_SHOWN_ROWS + 1 \
            else range(count)
        cells = [["..." if i < 0 else _table_cell(getattr(rows[i], name)) for name in names]
                 for i in shown]
        return [list(names), *cells] if count else []

    def __repr__(self) -> str:
        facts, cells = self._facts(), self._cells()
        lines = [f"silw.{self.command}: {self._title()}"]
        width = max((len(name) for name, _ in facts), default=0)
        lines += [f"  {name:<{width}}  {value}" for name, value in facts]
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines += [""] * bool(facts and cells)
        lines += ["".join(f"  {cell:>{size}}" for cell, size in zip(row, widths)) for row in cells]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        def row(tags: Sequence[str], cells: Sequence[str]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>"
                                    for tag, cell in zip(tags, cells)) + "</tr>"

        facts = [row(("th", "td"), fact) for fact in self._facts()]
        rows = [row(["td" if i else "th"] * len(cells), cells)
                for i, cells in enumerate(self._cells())]
        return (f"<div><p><b>silw.{self.command}</b>: {html.escape(self._title())}</p>"
                + "".join(f"<table>{''.join(each)}</table>" for each in (facts, rows) if each)
                + "</div>")


class SchemeResult(Result):
    adjusted: tuple[Move, ...]

    def _facts(self) -> list[tuple[str, str]]:
        return super()._facts() + [("adjusted", f"{move.key}: {move.summary}")
                                   for move in self.adjusted]
