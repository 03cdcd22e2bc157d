"""Stability over two of alpha, C_a, the CFL number and the Peclet number."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._arguments import METHODS, Number, Range, Whole, Wholes, choice, sides, span
from ._errors import InputError
from ._intervals import AXES, samples
from ._library import OUTCOMES, Floats, call, ffi, lib, records
from ._result import Axes, Rows, SchemeResult, read_only, rows_of
from ._running import Job, command
from ._subject import ALPHA_BOUNDS, CFL_BOUNDS, SchemeOptions, Subject, subject

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_SAMPLES = 250000
AXIS_ENDS = {"alpha": ALPHA_BOUNDS[1], "ca": 1, "cfl": CFL_BOUNDS[1], "peclet": math.inf}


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

    def plot(self, ax: Axes = None) -> Axes:
        """The verdicts over the plane."""
        return _plots.plane(self, ax)


def _axes(about: Subject, x: str | None, y: str | None, fixed: dict[str, Any]) -> list[str]:
    chosen = ffi.new("int[2]", [-1 if name is None else choice(key, name, AXES)
                                for key, name in (("x", x), ("y", y))])
    freedom = ffi.new("silw_map_freedom *", [about.closure.kind, fixed["alpha"] is not None,
                                             fixed["ca"] is not None, about.all_peclets])
    lib.silw_default_axes(chosen, chosen + 1, freedom)
    axes = [AXES[each] for each in chosen]
    for axis in axes:
        if fixed[axis] is not None:
            raise InputError(f"{axis} is an axis of the map: give {axis}_range, not {axis}")
    if "alpha" not in axes and not about.made.has_alpha:
        raise InputError("alpha is needed when it is not an axis")
    return axes


def _values(about: Subject, axis: str, limits: Range | None, count: int) -> list[float]:
    hi = lib.silw_default_axis_end(AXES.index(axis), about.parts.cfl_limit)
    lo = 1 / hi if axis == "peclet" else 0
    if limits is not None:
        lo, hi = span(f"{axis}_range", limits, 0, AXIS_ENDS[axis])
    if axis == "peclet" and lo == 0:
        raise InputError("peclet_range is spaced by ratios, so it must start above 0")
    about.settings.pop(axis, None)
    about.settings[f"{axis}_range"] = lo, hi
    return samples(AXES.index(axis), lo, hi, count)


@command(SchemeOptions)
def map(job: Job, *, d: Whole | None = None, kd: Whole | None = None, alpha: Number | None = None,
        ca: Number | None = None, cfl: Number | None = None, x: str | None = None,
        y: str | None = None, alpha_range: Range | None = None, ca_range: Range | None = None,
        cfl_range: Range | None = None, peclet_range: Range | None = None,
        points: Wholes | None = None, method: str = "halfline",
        **options: Unpack[SchemeOptions]) -> Map:
    """One verdict for each of `points` (200 by 101) samples of a plane. `x` and `y` are two of
    "alpha", "ca", "cfl" and "peclet". With no ca, stable means stable at every offset
    (with the dense method, at sampled ones)."""
    about = subject(job, options, d, kd, alpha, ca, cfl, varies=("alpha", "peclet"))
    axes = _axes(about, x, y, {"alpha": alpha, "ca": ca, "cfl": cfl,
                               "peclet": options.get("peclet")})
    usual = ffi.new("int[2]")
    lib.silw_default_map_size(usual, *(AXES.index(axis) for axis in axes))
    nx, ny = usual if points is None else sides(points)
    if nx * ny > MAX_SAMPLES:
        raise InputError(f"a map has up to {MAX_SAMPLES} samples, not {nx * ny}")
    limits = dict(zip(AXES, (alpha_range, ca_range, cfl_range, peclet_range)))
    values = [ffi.new("double[]", _values(about, axis, limits[axis], count))
              for axis, count in zip(axes, (nx, ny))]
    plane = ffi.new("silw_map_side[]", [[AXES.index(axis), len(each), each]
                                        for axis, each in zip(axes, values)])
    which, found = choice("method", method, METHODS), ffi.new("silw_verdict[]", nx * ny)
    call(lib.silw_scan_map, found, about.scheme, about.offset, plane, plane + 1, which,
         job.execution)
    xs, ys = (read_only(np.array(list(each))) for each in values)
    names = read_only(np.array(OUTCOMES)[records(found, nx * ny, "outcome")])
    rows = rows_of(**{axes[0]: np.tile(xs, ny), axes[1]: np.repeat(ys, nx)}, verdict=names,
                   unstable_modes=records(found, nx * ny, "unstable_modes"))
    return Map(**about.common(job, x=axes[0], y=axes[1], points=(nx, ny), method=METHODS[which]),
               x=xs, y=ys, verdict=names.reshape(ny, nx), rows=rows,
               stable=read_only((names == "stable").reshape(ny, nx)))
