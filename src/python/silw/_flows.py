"""The results of the commands on flows."""
from dataclasses import dataclass

from . import _flow_plots
from ._errors import InputError
from ._library import Complexes, Floats
from ._result import Arrays, Axes, Json, Result, Rows


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Solution(Result):
    """The arrays from `x` on have a value for each interior node, and are None where the flow has
    no such quantity. `error` is in the density or in u, against the exact solution or the
    reference, as `l1` (its mean) and `linf` are."""

    command = "solve"
    _headline = ("finished", "time", "steps", "cells", "h", "l1", "linf", "mass_change",
                 "min_density", "min_pressure", "linearly_stable", "probe")

    cells: int
    ghosts: int
    h: float
    steps: int
    time: float
    finished: bool
    seconds: float
    ns_per_cell_stage: float | None
    linearly_stable: bool | None
    mass: float
    mass_change: float | None
    probe: dict[str, float] | None
    l1: float | None = None
    linf: float | None = None
    min_u: float | None = None
    max_u: float | None = None
    min_density: float | None = None
    max_density: float | None = None
    min_pressure: float | None = None
    max_pressure: float | None = None
    x: Floats
    y: Floats | None
    u: Floats | None = None
    density: Floats | None = None
    velocity_x: Floats | None = None
    velocity_y: Floats | None = None
    pressure: Floats | None = None
    mach: Floats | None = None
    error: Floats | None = None

    def plot(self, ax: Axes = None, field: str | None = None) -> Axes:
        """One of the arrays, by name: the density, or u."""
        names = [name for name in ("u", "density", "velocity_x", "velocity_y", "pressure", "mach",
                                   "error") if getattr(self, name) is not None]
        if field is not None and field not in names:
            raise InputError(f"field: there is no {field!r:.60}; choose from {', '.join(names)}")
        return _flow_plots.solution(self, field or names[0], ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Convergence(Result):
    """`rows` has n, h, cells, steps, l1, order_l1, linf, order_linf, l1_integral, mass_change."""

    command = "converge"
    _headline = ("linearly_stable",)
    _table = ("rows", "n", "l1", "order_l1", "linf", "order_linf")

    rows: Rows
    linearly_stable: bool | None

    def plot(self, ax: Axes = None) -> Axes:
        """The errors against n."""
        return _flow_plots.convergence(self, ax)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Finding:
    """`max_gain` is for a step, and `rate` for unit time. `x`, `y` and `depth` place the mode."""
    n: int
    h: float
    verdict: str
    stable: bool | None
    max_gain: float | None
    rate: float | None
    resolution: float | None
    sure_resolution: float | None
    converged: bool
    dt: float
    drift: float
    x: float
    y: float
    depth: float
    arg: float
    noise_gain: float | None
    confirmed: bool
    noise_steps: int
    unknowns: int
    steps: int
    method: str


@dataclass(frozen=True, kw_only=True)
class GrowthRow(Finding):
    """The finding on one grid."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Growth(Result, Finding):
    """The finding on the worst grid, with the eigenvalues `gains` that have Im z >= 0, and the size
    of the leading `mode` at the `nodes`, whose columns are x and y."""

    command = "growth"
    _headline = ("verdict", "max_gain", "rate", "trend", "confirmed")
    _table = ("rows", "n", "verdict", "max_gain", "rate", "noise_gain", "resolution", "steps")

    rows: tuple[GrowthRow, ...]
    gains: Complexes
    trend: str | None
    mode: Floats
    nodes: Floats

    def __bool__(self) -> bool:
        raise TypeError("a result is neither true nor false; ask for its .stable")

    @staticmethod
    def _complete(values: Json, arrays: Arrays) -> None:
        values["nodes"] = arrays["nodes"].reshape(-1, 2)

    def plot(self, ax: Axes = None) -> Axes:
        """Where the leading mode lives."""
        return _flow_plots.mode(self, ax)
