"""The results of the commands on stability. Their fields are filled from the JSON by their types,
and `_complete` supplies those that the JSON has in another form."""
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from types import SimpleNamespace
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._errors import InputError
from ._library import OUTCOMES, Complexes, Floats
from ._result import (Arrays, Axes, Interval, Json, Move, Rows, SchemeResult, read_only, rows_from,
                      rows_of, rows_to_json)
from ._scheme import Scheme


@dataclass(frozen=True)
class GrowthLimit:
    """No Fourier mode grows by more than `growth` a step, up to this CFL number."""
    growth: float
    cfl: float


@dataclass(frozen=True)
class End:
    """An end of a stable interval, with the offset and the mode that decide it."""
    end: str
    grid: float
    edge: float
    cause: str
    ca: float | None
    s_real: float | None
    s_imag: float | None
    decay: float | None


@dataclass(frozen=True)
class SmallerCfl:
    """Whether what is stable stays so at every smaller CFL number; `holds` is None if undecided.
    `stable_alpha` is the widest part that does, and `alpha`, `ca` and `cfl` are a place that fails.
    """
    verdict: str
    holds: bool | None
    stable_alpha: Interval | None
    alpha: float | None
    ca: float | None
    cfl: float | None
    reason: str | None


@dataclass(frozen=True)
class Figure:
    """Where a figure of merit is largest. The last three each belong to one figure."""
    ca: float | None
    bounded: bool
    converged: bool
    nodes: int
    degree: int | None
    time: float | None
    z: complex | None


@dataclass(frozen=True)
class Merit:
    error_constant: Figure
    transient_growth: Figure
    kreiss_constant: Figure


@dataclass(frozen=True)
class Attempt:
    kd: int
    alpha: Interval | None
    result: str


@dataclass(frozen=True)
class TableRow:
    """`confirmed`: the other method agrees at every end. `certain`: no verdict was undecided."""
    d: int
    cfl: float
    cfl_max: float
    kd_min: int | None
    alpha: list[Interval]
    confirmed: bool | None
    certain: bool
    interior_stable: bool
    smaller_cfl: tuple[SmallerCfl, ...]
    proved: str | None = None
    proofs: tuple[Attempt, ...] | None = None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Table(SchemeResult):
    command = "table"

    rows: tuple[TableRow, ...]
    own_zero: str | None

    def _rows(self) -> tuple[Sequence[str], Sequence[Any]]:
        names = ["d", "cfl", "kd_min", "alpha", "confirmed"]
        names += [name for name in ("certain", "interior_stable")
                  if not all(getattr(row, name) for row in self.rows)]
        return names + ["proved"] * any(row.proofs is not None for row in self.rows), self.rows

    def plot(self, ax: Axes = None) -> Axes:
        """The stable alpha of each order."""
        return _plots.table(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Scan(SchemeResult):
    """`alpha` holds the ends on the grid, and `edges` the same, refined. The `undecided` values
    count as not stable."""

    command = "scan"
    _headline = ("alpha", "interior_stable", "recommended", "undecided")
    _table = ("ends", "end", "grid", "edge", "cause", "ca", "s_real", "s_imag")

    alpha: list[Interval]
    edges: list[Interval]
    ends: tuple[End, ...]
    smaller_cfl: tuple[SmallerCfl, ...]
    interior_stable: bool
    undecided: int
    error_ratio: float
    bits: int
    own_zero: str | None
    recommended: float | None
    recommended_from: Interval | None
    merit: Rows | None

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        if values.get("merit") == []:
            names = ("alpha", "error_constant", "transient_growth", "kreiss_constant")
            in_full = values["_request"].texts.get("merit") == b"true"
            values["merit"] = rows_from([], names if in_full else names[:2])

    def plot(self, ax: Axes = None) -> Axes:
        """The stable intervals, with the figures of merit along them."""
        return _plots.scan(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Cfl(SchemeResult):
    """With no closure, the attributes from `stable_cfl` on are None or empty. `continuum`: what
    lies between grid points is covered. `smaller_cfl` speaks of what lies below the first."""

    command = "cfl"
    _headline = ("cfl_max", "cfl_cut", "advice", "stable_cfl", "undecided")
    _table = ("ends", "end", "grid", "edge", "cause", "ca")

    cfl_max: float
    cfl_cut: float
    growth_limits: tuple[GrowthLimit, ...]
    stable_cfl: list[Interval] | None = None
    stable_cfl_grid: list[Interval] | None = None
    continuum: bool | None = None
    smaller_cfl: tuple[SmallerCfl, ...] = ()
    ends: tuple[End, ...] = ()
    undecided: int | None = None
    error_ratio: float | None = None
    bits: int | None = None
    advice: str | None = None

    def plot(self, ax: Axes = None) -> Axes:
        """The stable CFL numbers, without the boundary and with it."""
        return _plots.cfl(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Map(SchemeResult):
    """`stable[j, i]` and `verdict[j, i]` are at `x[i]` and `y[j]`. `rows` lists the same."""

    command = "map"

    x: Floats
    y: Floats
    stable: NDArray[np.bool_]
    verdict: NDArray[np.str_]
    rows: Rows

    def _facts(self) -> list[tuple[str, str]]:
        names, counts = np.unique(self.verdict, return_counts=True)
        return [(str(name), f"{count} of {self.verdict.size} samples")
                for name, count in zip(names, counts)] + super()._facts()

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        x, y, settings = arrays["x"], arrays["y"], values["settings"]
        for key in (settings["x"] + "_range", settings["y"] + "_range"):
            settings[key] = settings[key][0] or 0, settings[key][1]  # released as the int 0
        names = read_only(np.array(OUTCOMES)[arrays["outcome"].astype(int)])
        axes = {settings["x"]: np.tile(x, len(y)), settings["y"]: np.repeat(y, len(x))}
        values.update(
            verdict=names.reshape(len(y), -1),
            stable=read_only((names == "stable").reshape(len(y), -1)),
            rows=rows_of(**axes, verdict=names,
                         unstable_modes=arrays["unstable_modes"].astype(int)))

    def to_dict(self) -> Json:
        return super().to_dict() | {"rows": rows_to_json(self.rows)}

    def plot(self, ax: Axes = None) -> Axes:
        """The verdicts over the plane."""
        return _plots.plane(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Verdict(SchemeResult):
    """`verdict` is stable, unstable, interior unstable, marginal or undecided. It is for one
    boundary, and `stable` is true for the first alone."""

    command = "verdict"
    _headline: ClassVar[Sequence[str]] = ("verdict", "reason", "worst_ca", "unstable_modes")

    stable: bool
    verdict: str
    reason: str | None
    worst_ca: float | None
    unstable_modes: int
    error_ratio: float | None
    bits: int

    def __bool__(self) -> bool:
        raise TypeError("a result is neither true nor false; ask for its .stable")


@dataclass(frozen=True)
class Accuracy:
    interior: int
    closure: int
    time: int | None
    time_nonlinear: int | None
    summary: str = field(default="", repr=False)  # a sentence on the closure


@dataclass(frozen=True)
class Semidiscrete:
    verdict: str
    ca: float | None
    s_real: float | None
    s_imag: float | None
    damping: float | None


@dataclass(frozen=True)
class BothEnds:
    n: int
    max_real: float | None
    max_gain: float | None
    error: float | None
    ca: float | None
    verdict: str


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Check(Verdict):
    """With `both_ends`, `stable` and `verdict` cover those intervals too."""

    command = "check"
    _headline = (*Verdict._headline, "advice", "max_gain", "worst_peclet", "needs_damping",
                 "halfline_verdict", "accuracy", "error_constant", "transient_growth",
                 "kreiss_constant")
    _table = ("modes", "s_real", "s_imag", "gain", "decay")

    max_gain: float | None
    modes: Rows
    accuracy: Accuracy
    cfl_max: float
    interior_gain: float
    interior_growth: float
    growth_limits: tuple[GrowthLimit, ...] | None
    can_grow_on_interval: bool  # the scheme does not damp, or the boundary reflects
    own_zero: str | None
    speeds: tuple[float, ...] | None
    worst_peclet: float | None = None
    needs_damping: bool | None = None
    semidiscrete: Semidiscrete | None = None
    both_ends: tuple[BothEnds, ...] | None = None
    halfline_verdict: str | None = None
    error_constant: float | None = None
    transient_growth: float | None = None
    kreiss_constant: float | None = None
    merit: Merit | None = None
    determinant: Rows | None = None
    shape: Complexes | None = None
    powers: Rows | None = None
    advice: str | None = None  # on an unstable interior
    _offset: float = math.nan  # of the determinant

    def _facts(self) -> list[tuple[str, str]]:
        facts = super()._facts()
        if self.accuracy.summary:
            facts.append(("closure", self.accuracy.summary))
        if self.both_ends:
            facts += [(f"both ends, n = {each.n}", f"{each.verdict}, max_gain {each.max_gain}")
                      for each in self.both_ends]
        elif self.stable and self.can_grow_on_interval:
            facts.append(("covers", "one boundary; both_ends=True looks for growth on an interval"))
        return facts

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        values["modes"] = rows_from(values["modes"], ("s_real", "s_imag", "gain", "decay", "error"))
        if values.get("worst_peclet") == "infinity":
            values["worst_peclet"] = math.inf
        if "shape" in values:
            values["shape"] = [(u["real"], u["imag"]) for u in values["shape"]]
        if "determinant" in values:
            curve = rows_from(values["determinant"], ("s_real", "s_imag", "real", "imag"))
            value = np.column_stack([curve["real"], curve["imag"]]).view(np.complex128).ravel()
            values["determinant"] = rows_of(s_real=curve.s_real, s_imag=curve.s_imag, value=value,
                                            starts=arrays["starts"].astype(bool))
            values["_offset"] = float(arrays["offset"][0])

    def plot(self, ax: Axes = None) -> Axes:
        """What `show` asked for; otherwise the determinant along the edge |z| = 1."""
        if self.powers is not None:
            return _plots.powers(self, ax)
        if self.shape is not None:
            return _plots.shape(self, ax)
        shown = self
        if self.determinant is None:
            shown = self._again(show="determinant", merit=None, both_ends=None, n=None)[0]
        assert shown.determinant is not None
        return _plots.determinant(self, shown.determinant, shown._offset, ax)


@dataclass(frozen=True)
class Peak:
    """It is sought on its own, since the samples can straddle a thin unstable band."""
    alpha: float | None
    ca: float | None
    max_gain: float | None
    verdict: str


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Gain(SchemeResult):
    """`rows` has alpha, ca, max_gain, nondecaying_gain and verdict, curve after curve."""

    command = "gain"
    _table = ("peaks", "alpha", "verdict", "max_gain", "ca")

    rows: Rows
    peaks: tuple[Peak, ...]

    def plot(self, ax: Axes = None) -> Axes:
        """One curve for each alpha."""
        return _plots.gain(self, ax)


@dataclass(frozen=True, eq=False)
class Pseudospectra:
    """`epsilon[j, i]` is sigma_min(mu - cfl Q) at mu = mu_real[i] + 1j mu_imag[j]."""
    mu_real: Floats
    mu_imag: Floats
    epsilon: Floats


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Spectrum(SchemeResult):
    """`rows` has n, s_real, s_imag, gain and fixed, for every eigenvalue s of Q at every size.
    `fixed` and `fixed_nondecaying` are values of s too. `plot` and `pseudospectra` are in
    mu = cfl s."""

    command = "spectrum"
    _headline = ("verdict", "fixed", "fixed_nondecaying")

    verdict: str
    fixed: Complexes
    fixed_nondecaying: Complexes
    rows: Rows
    pseudospectra: Pseudospectra | None

    def _facts(self) -> list[tuple[str, str]]:
        return super()._facts() + [("values", "eigenvalues s of Q; plot() shows mu = cfl s")]

    def plot(self, ax: Axes = None) -> Axes:
        """mu = cfl s over the stability region."""
        arrays = self._again(n=",".join(map(str, self.settings["n"])), pseudospectra=None)[1]
        grid, symbol = (arrays[name].view(np.complex128) for name in ("grid", "symbol"))
        across = int(np.argmax(grid.imag > 0))
        return _plots.spectrum(self, self.settings["cfl"], grid.reshape(-1, across),
                               arrays["gains"].reshape(-1, across), symbol, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Verify(SchemeResult):
    """`stable` is true when the prediction and the measurement both say so. The errors are those
    of the sine problem, and infinite if it blew up."""

    command = "verify"
    _headline = ("stable", "predicted", "measured", "gain_predicted", "gain_measured", "ca",
                 "error_linf", "order")

    stable: bool
    predicted: str
    measured: str
    ca: float
    gain_predicted: float | None
    gain_measured: float
    gain_uncertainty: float
    error_linf: float
    error_l1: float
    steps: int
    history: Rows
    order: float | None
    convergence: Rows | None

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        t, error = arrays["history"].reshape(-1, 2).T
        values["history"] = rows_of(t=t, error_linf=error)

    def plot(self, ax: Axes = None) -> Axes:
        """The error against time."""
        return _plots.history(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Contours(SchemeResult):
    """`error_linf[j, i]` is at `alpha[i]` and `ca[j]`. `rows` lists the same."""

    command = "verify"
    _table = ("rows", "alpha", "ca", "error_linf")

    alpha: Floats
    ca: Floats
    error_linf: Floats
    rows: Rows

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        values["error_linf"] = arrays["error_linf"].reshape(len(arrays["ca"]), -1)

    def plot(self, ax: Axes = None) -> Axes:
        """The error over the plane."""
        return _plots.contours(self, ax)


@dataclass(frozen=True)
class Claim:
    """The closed intervals on which stability is claimed, for the weights as adjusted. A CFL
    number of 0 is an open end."""
    cfl: Fraction
    cfl_range: tuple[Fraction, Fraction]
    alpha: tuple[Fraction, Fraction] | None
    ca: tuple[Fraction, Fraction] | None
    adjusted: tuple[Move, ...] = field(repr=False)


@dataclass(frozen=True)
class Witness:
    """An eigenvalue lies within `radius` of `s`, and |z| >= 1 + excess on all of that disc."""
    cfl: Fraction
    ca: Fraction | None
    alpha: Fraction | None
    s: complex
    radius: float
    excess: float


@dataclass(frozen=True)
class Obstacle:
    """About where an undecided proof stopped."""
    ca: float | None
    alpha: float | None
    s: complex | None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Proof(SchemeResult):
    """`result` is stable, unstable or undecided."""

    command = "prove"
    _headline = ("result", "claim", "witness", "reason", "stopped")

    result: str
    claim: Claim
    witness: Witness | None
    reason: str | None
    stopped: Obstacle | None
    arcs: int
    boxes: int
    bits: int

    def __bool__(self) -> bool:
        raise TypeError("a proof is neither true nor false; ask for its .result")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Design(SchemeResult):
    """`file` is the text of a scheme file. If `stopped`, it is the best until the time limit. When
    none is `found`, one may still exist."""

    command = "design"
    _headline = ("found", "stopped", "kd", "nodes", "pieces", "error_constant", "transient_growth")

    found: bool
    stopped: bool
    kd: int | None
    nodes: int
    pieces: int | None
    error_constant: float | None
    transient_growth: float | None
    file: str | None

    @property
    def scheme(self) -> Scheme:
        """For the argument `scheme` of any command, or to save."""
        if self.file is None:
            raise InputError("the search found no closure")
        return Scheme.parse(self.file, "<design>")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Ghosts(SchemeResult):
    """u[-p] is the sum of `interior[p - 1][j]` u[j] and `boundary[p - 1][k]` b[k], and `data` says
    what b[k] is. `ca` and `alpha` are the fractions at which the weights hold."""

    command = "ghosts"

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
        return _plots.weights(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Matrix(SchemeResult):
    """`q` is the matrix of dU/dt = Q U / dx. If `mirrored`, row 0 is the node next to the outflow.
    If `injected`, a value that a boundary condition gives has no row or column."""

    command = "matrix"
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
        return _plots.matrix(self, ax)
