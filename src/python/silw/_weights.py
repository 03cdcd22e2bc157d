"""The results that hand over weights: design, ghosts and matrix."""
from collections.abc import Sequence
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._errors import InputError
from ._figure import GUIDE, begin
from ._library import Floats
from ._result import Arrays, Axes, Json, Rows, SchemeResult, rows_of, rows_to_json
from ._scheme import Scheme
from ._waves import Weno


class Design(SchemeResult, question="design"):
    """`file` is the text of a scheme file. If `stopped`, it is the best until the time limit. When
    none is `found`, one may still exist."""

    _headline = ("found", "stopped", "kd", "nodes", "pieces", "error_constant", "transient_growth",
                 "wave_error", "weno")

    found: bool
    stopped: bool
    kd: int | None
    nodes: int
    pieces: int | None
    error_constant: float | None
    transient_growth: float | None
    file: str | None
    wave_error: float | None = None
    weno: Weno | None = None

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        """Drops the program's heading, which the attributes and the settings hold."""
        values["file"] = values["file"] and values["file"].partition("\n\n")[2]

    @property
    def scheme(self) -> Scheme:
        """For the argument `scheme` of any command, or to save."""
        if self.file is None:
            raise InputError("the search found no closure")
        return Scheme.parse(self.file, "<design>")


class Ghosts(SchemeResult, question="ghosts"):
    """u[-p] is the sum of `interior[p - 1][j]` u[j] and `boundary[p - 1][k]` b[k], and `data` says
    what b[k] is. `ca` and `alpha` are the fractions at which the weights hold."""

    interior: list[list[Fraction]]
    boundary: list[list[Fraction]]
    data: str | None
    ca: Fraction | None
    alpha: Fraction | None

    def _rows(self) -> tuple[Sequence[str], Sequence[Any]]:
        names = ["ghost", *(f"u[{j}]" for j in range(len(self.interior[0]))),
                 *(f"b[{k}]" for k in range(len(self.boundary[0])))]
        return names, [SimpleNamespace(**dict(zip(names, [f"u[{-p}]", *nodes, *data])))
                       for p, (nodes, data) in enumerate(zip(self.interior, self.boundary), 1)]

    def plot(self, ax: Axes = None) -> Axes:
        """Each ghost's weights on the interior nodes."""
        ax = begin(self, ax, "node j", "weight on $u_j$")
        ax.axhline(0, color=GUIDE, lw=0.8)
        for p, row in enumerate(self.interior, 1):
            ax.plot([float(each) for each in row], "o-", label=f"$u_{{-{p}}}$")
        ax.set_xticks(range(len(self.interior[0])))
        ax.legend()
        return ax


class Matrix(SchemeResult, question="matrix"):
    """`q` is the matrix of dU/dt = Q U / dx. If `mirrored`, row 0 is the node next to the outflow.
    If `injected`, a value that a boundary condition gives has no row or column."""

    _headline = ("size", "mirrored", "injected")

    q: Floats
    size: int
    mirrored: bool
    injected: bool

    @property
    def entries(self) -> Rows:
        """Those that are not 0, with row and column from 1."""
        row, column = np.nonzero(self.q)
        return rows_of(row=row + 1, column=column + 1, value=self.q[row, column])

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        values["q"] = arrays["q"].reshape(values["size"], -1)

    def to_dict(self) -> Json:
        return super().to_dict() | {"entries": rows_to_json(self.entries)}

    def plot(self, ax: Axes = None) -> Axes:
        """The entries, as colours."""
        ax, largest = begin(self, ax, "column", "row", height=5.4), np.abs(self.q).max()
        ax.figure.colorbar(ax.imshow(self.q, cmap="RdBu_r", vmin=-largest, vmax=largest), ax=ax,
                           label="entry of Q")
        return ax
