"""What every result has, and how one is shown in a terminal and in a notebook."""
import html
from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from ._library import VERSION

Axes = Any  # of Matplotlib, which silw does not need
Rows = np.recarray[Any, Any]  # rows.ca is a column, and rows[0].ca one value
Interval = tuple[float, float]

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


@dataclass(frozen=True)
class Move:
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
    is None, or NaN in an array."""

    command: ClassVar[str]
    version: ClassVar[str] = VERSION
    _headline: ClassVar[Sequence[str]] = ()  # the attributes that are shown, unless they are None
    _table: ClassVar[Sequence[str]] = ()  # the attribute with the rows to show, and its columns

    settings: dict[str, Any]
    warnings: tuple[str, ...]

    def _title(self) -> str:
        """The settings, as one line."""
        unset = {"ca": "sampled" if self.settings.get("method") == "dense" else "all",
                 "peclet": "sampled"}
        settings = {key: unset.get(key) if value is None else value
                    for key, value in self.settings.items()}
        return ", ".join(f"{key} {_cell(value)}" for key, value in settings.items()
                         if value is not None and value is not False and key != "problem")

    def _facts(self) -> list[tuple[str, str]]:
        values = ((name, getattr(self, name)) for name in self._headline)
        return ([(name, _cell(value)) for name, value in values if value is not None]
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


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SchemeResult(Result):
    adjusted: tuple[Move, ...]

    def _facts(self) -> list[tuple[str, str]]:
        return super()._facts() + [("adjusted", f"{move.key}: {move.summary}")
                                   for move in self.adjusted]
