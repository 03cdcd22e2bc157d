"""The Cauchy limit, and the CFL numbers at which a closure is stable."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _plots
from ._arguments import Number, Range, Whole
from ._cauchy import GrowthLimit, advice, growth_limits
from ._errors import InputError
from ._intervals import End, SmallerCfl, end_fields, on_grid, refined, search_of, smaller_cfl
from ._library import ffi, fill, lib
from ._result import Axes, Interval, SchemeResult
from ._running import Job, command
from ._subject import SchemeOptions, subject

if TYPE_CHECKING:
    from typing_extensions import Unpack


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


@command(SchemeOptions)
def cfl(job: Job, *, d: Whole | None = None, kd: Whole | None = None, alpha: Number | None = None,
        ca: Number | None = None, cfl_range: Range | None = None, cfl_step: Number | None = None,
        method: str = "halfline", **options: Unpack[SchemeOptions]) -> Cfl:
    """The largest CFL number with no boundary. Given a closure, also the stable CFL numbers."""
    about = subject(job, options, d, kd, alpha, ca, varies=("kd", "alpha", "cfl", "peclet"))
    made, limit = about.made, about.parts.cfl_limit
    if made.names_closure and not (made.has_kd and made.has_alpha):
        raise InputError(f"{'alpha' if made.has_kd else 'kd'} is needed for this closure; with no "
                         "closure, cfl gives the Cauchy limit alone")
    fields: dict[str, Any] = {}
    if not made.names_closure:
        del about.settings["closure"], about.settings["closure_order"]
    elif lib.silw_stencil_fixed_cfl(about.stencil) == 0:
        search = search_of(about, lib.silw_default_cfl_search(about.stencil, limit, about.offset),
                           cfl_range, cfl_step, method)
        continuum = ffi.new("bool *")
        found = fill("silw_scan", lib.silw_scan_continuum, continuum, about.scheme, search,
                     job.execution)
        fields = {"stable_cfl": refined(found), "stable_cfl_grid": on_grid(found, search.step),
                  "continuum": continuum[0], **end_fields(about, search, found, job.part(1, 0, 1))}
        if search.lo == 0 and found.count and found.intervals[0].lo.is_open:
            lowest = ffi.new("silw_scheme *", about.scheme[0])
            lowest.cfl = found.intervals[0].lo.at
            fields["smaller_cfl"] = smaller_cfl(lowest, search, None, job.execution)
    return Cfl(**about.common(job), **fields, cfl_max=limit, cfl_cut=lib.silw_cauchy_cut(limit),
               growth_limits=growth_limits(about), advice=advice(about))
