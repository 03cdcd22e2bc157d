"""One verdict: alone, and with its reason."""
from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from . import _plots
from ._arguments import METHODS, Number, Whole, Wholes, choice, items, whole
from ._cauchy import GrowthLimit, advice, growth_limits
from ._curves import determinant_of
from ._errors import InputError
from ._library import (NUMBERS, OUTCOMES, CData, Complexes, call, ffi, fill, lib, optional,
                       optional_text, pointer, records, text)
from ._merit import Merit, merit_of
from ._result import Axes, Rows, SchemeResult, read_only, rows_of
from ._running import Job, command
from ._subject import Recipe, SchemeOptions, Subject, subject

if TYPE_CHECKING:
    from typing_extensions import Unpack

VIEWS = ("modes", "determinant", "shape", "growth")
SHAPE_NODES = 60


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
    _recipe: Recipe
    _offset: float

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

    def plot(self, ax: Axes = None) -> Axes:
        """What `show` asked for; otherwise the determinant along the edge |z| = 1."""
        if self.powers is not None:
            return _plots.powers(self, ax)
        if self.shape is not None:
            return _plots.shape(self, ax)
        curve = self.determinant
        if curve is None:
            curve = determinant_of(Subject(self._recipe), self._offset)
        return _plots.determinant(self, curve, self._offset, ax)


def _verdict_fields(about: Subject, found: CData, has_mode: bool) -> dict[str, Any]:
    name = OUTCOMES[found.outcome]
    has_worst = about.has_offset or has_mode or name in ("unstable", "marginal")
    return {"stable": name == "stable", "verdict": name, "reason": optional_text(found.reason),
            "worst_ca": found.offset if has_worst else None,
            "unstable_modes": found.unstable_modes, "bits": found.precision,
            "error_ratio": found.error_ratio if name in ("stable", "unstable") else None}


@command(SchemeOptions, is_quick=lambda keywords: "method" not in keywords)
def verdict(job: Job, *, d: Whole | None = None, kd: Whole | None = None,
            alpha: Number | None = None, ca: Number | None = None, cfl: Number | None = None,
            method: str = "halfline", **options: Unpack[SchemeOptions]) -> Verdict:
    """The verdict of `check` and nothing else, for loops: it counts the unstable modes, and does
    not locate them. `worst_ca` is an offset that is not stable, and need not be the worst."""
    about = subject(job, options, d, kd, alpha, ca, cfl, varies=("peclet",))
    which = choice("method", method, METHODS)
    found = fill("silw_verdict", lib.silw_stability_decide, about.scheme, about.offset, which,
                 job.execution)
    return Verdict(**about.common(job, method=METHODS[which]),
                   **_verdict_fields(about, found, False))


def _accuracy(about: Subject) -> Accuracy:
    offset = about.offset if about.has_offset else NUMBERS["SILW_INFER_OFFSET"]
    found = fill("silw_accuracy", lib.silw_accuracy_measure, about.scheme, offset)
    return Accuracy(found.interior, found.closure,
                    None if lib.silw_integrator_is_exact(about.integrator) else found.time,
                    found.time_nonlinear or None, text(found.summary))


def _damping(about: Subject, execution: CData) -> dict[str, Any]:
    found = fill("silw_damping", lib.silw_modes_damping, about.scheme, about.offset, execution)
    name, per_step = OUTCOMES[found.semidiscrete.outcome], optional(found.per_step)
    zero = Semidiscrete(name, None if per_step is None else found.semidiscrete.offset,
                        optional(found.s.re), optional(found.s.im), per_step)
    return {"needs_damping": None if name == "undecided" else found.is_needed,
            "semidiscrete": None if lib.silw_stencil_is_one_step(about.stencil) else zero}


def _cells(about: Subject, both_ends: bool, n: Wholes | None) -> list[int]:
    if not both_ends:
        if n is not None:
            raise InputError("n has no use without both_ends")
        return []
    if about.scheme.side == lib.SILW_SIDE_OUTFLOW:
        raise InputError("both_ends has an inflow and an outflow; leave out side")
    if about.all_peclets:
        raise InputError("both_ends needs peclet")
    return [whole("n", each, 1, lib.SILW_MAX_MATRIX)
            for each in items("n", (40, 80) if n is None else n)]


def _both_ends(about: Subject, cells: list[int], halfline: int, execution: CData) -> dict[str, Any]:
    found = ffi.new("silw_both_ends[]", [{"n": n} for n in cells])
    call(lib.silw_both_ends_examine, found, len(cells), about.scheme, about.offset, execution)
    names_offset = not about.has_offset and about.varies_with_offset
    name = OUTCOMES[lib.silw_both_ends_outcome(halfline, found, len(cells))]
    return {"halfline_verdict": OUTCOMES[halfline], "verdict": name, "stable": name == "stable",
            "both_ends": tuple(BothEnds(each.n, optional(each.max_real), optional(each.max_gain),
                                        optional(each.error), each.offset if names_offset else None,
                                        OUTCOMES[each.outcome]) for each in found)}


def _shape(about: Subject, found: CData) -> Complexes:
    shape = np.empty(SHAPE_NODES if found.count else 0, np.complex128)
    if found.count:
        call(lib.silw_modes_shape, pointer("silw_complex", shape), SHAPE_NODES, about.scheme,
             found.verdict.offset, found.modes[0].s)
    return read_only(shape)


def _modes(found: CData) -> Rows:
    s = [found.modes[i].s for i in range(found.count)]
    return rows_of(s_real=[each.re for each in s], s_imag=[each.im for each in s],
                   **{key: records(found.modes, found.count, key)
                      for key in ("gain", "decay", "error")})


def _is_quick(keywords: dict[str, Any]) -> bool:
    return keywords.get("ca") is not None and keywords.keys().isdisjoint(
        ("method", "merit", "both_ends", "show", "equation"))


@command(SchemeOptions, is_quick=_is_quick)
def check(job: Job, *, d: Whole | None = None, kd: Whole | None = None,
          alpha: Number | None = None, ca: Number | None = None, cfl: Number | None = None,
          method: str = "halfline", merit: bool = False, both_ends: bool = False,
          n: Wholes | None = None, show: str = "modes", **options: Unpack[SchemeOptions]) -> Check:
    """Decides stability at the offset `ca`, or at all, and lists the boundary modes at the worst.

    `merit` adds the error constant, the transient growth and the Kreiss constant. `both_ends` adds
    the intervals of `n` cells (40 and 80). `show` adds the "determinant", the "shape" of the
    leading mode, or for "growth" the `powers` of a step.
    """
    about = subject(job, options, d, kd, alpha, ca, cfl, varies=("peclet",))
    which, view = choice("method", method, METHODS), VIEWS[choice("show", show, VIEWS)]
    cells = _cells(about, both_ends, n)
    if about.all_peclets and view != "modes":
        raise InputError("a determinant or a shape needs peclet")
    has_merit = merit or view == "growth"
    total = 8 if has_merit else 4
    found = fill("silw_modes", lib.silw_modes_find, about.scheme, about.offset, which,
                 job.part(0, 2, total))
    outcome, offset = found.verdict.outcome, found.verdict.offset
    fields = _verdict_fields(about, found.verdict, found.count > 0)
    if about.all_peclets:
        fields["worst_peclet"] = optional(
            fill("double", lib.silw_stability_weakest_peclet, about.scheme, about.offset, which,
                 job.part(2, 1, total))[0])
    elif outcome == lib.SILW_STABLE:
        fields |= _damping(about, job.part(2, 1, total))
    if cells:
        fields |= _both_ends(about, cells, outcome, job.part(3, 1, total))
        about.settings["n"] = cells
    if has_merit:
        fields |= merit_of(job, about, view == "growth")
    if view == "shape":
        fields["shape"] = _shape(about, found)
    if view == "determinant" and outcome != lib.SILW_INTERIOR_UNSTABLE:
        fields["determinant"] = determinant_of(about, offset)
    speeds = ffi.new("double[]", lib.SILW_MAX_FIELDS)
    interior = about.stencil, about.integrator, about.scheme.cfl
    return Check(
        **about.common(job, method=METHODS[which]), **fields, modes=_modes(found),
        max_gain=found.modes[0].gain if found.count else None, accuracy=_accuracy(about),
        cfl_max=about.parts.cfl_limit, interior_gain=lib.silw_cauchy_gain(*interior),
        interior_growth=lib.silw_cauchy_growth(*interior),
        growth_limits=growth_limits(about) if outcome == lib.SILW_INTERIOR_UNSTABLE else None,
        advice=advice(about) if outcome == lib.SILW_INTERIOR_UNSTABLE else None,
        can_grow_on_interval=lib.silw_both_ends_can_grow(about.scheme), own_zero=about.own_zero(),
        speeds=tuple(ffi.unpack(speeds, lib.silw_model_speeds(speeds, about.parts.model))) or None,
        _recipe=about.recipe, _offset=offset)
