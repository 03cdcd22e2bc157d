"""The stable alpha for one order and k_d."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _plots
from ._arguments import Number, Range, Whole
from ._intervals import End, SmallerCfl, end_fields, on_grid, refined, search_of, smaller_cfl
from ._library import fill, lib, optional
from ._merit import merit_along
from ._result import Axes, Interval, Rows, SchemeResult
from ._running import Job, command
from ._subject import SchemeOptions, subject

if TYPE_CHECKING:
    from typing_extensions import Unpack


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

    def plot(self, ax: Axes = None) -> Axes:
        """The stable intervals, with the figures of merit along them."""
        return _plots.scan(self, ax)


@command(SchemeOptions)
def scan(job: Job, *, d: Whole | None = None, kd: Whole | None = None, ca: Number | None = None,
         cfl: Number | None = None, alpha_range: Range | None = None,
         alpha_step: Number | None = None, method: str = "halfline", merit: bool = False,
         **options: Unpack[SchemeOptions]) -> Scan:
    """The stable intervals of alpha in `alpha_range` (0 to 10), and an alpha to use. alpha is
    sampled, and between the ends of an interval so is C_a. `merit` adds the transient growth and
    the Kreiss constant to the error constants along the intervals."""
    about = subject(job, options, d, kd, None, ca, cfl, varies=("alpha", "peclet"))
    about.settings.pop("alpha", None)
    search = search_of(about, lib.silw_default_alpha_search(about.offset), alpha_range, alpha_step,
                       method)
    found = fill("silw_scan", lib.silw_scan_intervals, about.scheme, search, job.part(0, 1, 2))
    ends = end_fields(about, search, found, job.part(1, 0, 2))
    recommended, margin, figures = lib.silw_scan_recommend(found), None, None
    if merit or not about.parts.model:
        best = fill("silw_recommendation", lib.silw_merit_recommend, about.scheme, about.offset,
                    found, job.part(1, 0, 2))
        recommended, margin = best.alpha, (best.lo, best.hi) if found.count else None
        figures = merit_along(job, about, found, search.step, merit)
    return Scan(**about.common(job), **ends, alpha=on_grid(found, search.step),
                edges=refined(found), own_zero=about.own_zero(), recommended=optional(recommended),
                recommended_from=margin, merit=figures,
                smaller_cfl=smaller_cfl(about.scheme, search, found, job.execution),
                interior_stable=lib.silw_cauchy_stable(about.stencil, about.integrator,
                                                       about.scheme.cfl))
