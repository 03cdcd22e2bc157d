"""The eigenvalues of Q for several N, with the fixed ones marked."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from . import _plots
from ._arguments import METHODS, Number, Whole, Wholes, choice, items
from ._curves import curve_of
from ._library import OUTCOMES, CData, Complexes, Floats, call, fill, lib, pointer
from ._matrix import checked_size, matrix_of
from ._result import Axes, Rows, SchemeResult, read_only, rows_of
from ._running import Job, command
from ._subject import Recipe, SchemeOptions, Subject, subject

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_SIZES = 6
PSEUDO_GRID = 61, 81  # points up and across the upper half of the picture
REGION_GRID = 100, 160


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
    _recipe: Recipe

    def _facts(self) -> list[tuple[str, str]]:
        return super()._facts() + [("values", "eigenvalues s of Q; plot() shows mu = cfl s")]

    def plot(self, ax: Axes = None) -> Axes:
        """mu = cfl s over the stability region."""
        about = Subject(self._recipe)
        grid = _picture(about, self.rows, REGION_GRID)
        return _plots.spectrum(self, about.scheme.cfl, grid, _gains(about, grid),
                               curve_of(about, lib.SILW_CURVE_SYMBOL), ax)


def _gains(about: Subject, s: Complexes) -> Floats:
    gains = [lib.silw_spectrum_gain(about.scheme, each) for each in pointer("silw_complex", s)]
    return np.reshape(gains, s.shape)


def _picture(about: Subject, rows: Rows, shape: tuple[int, int]) -> Complexes:
    s = np.asarray(rows.s_real + 1j * rows.s_imag)
    window = fill("silw_window", lib.silw_spectrum_window, about.scheme,
                  pointer("silw_complex", s), len(s))
    grid = np.empty(shape, np.complex128)
    lib.silw_window_points(pointer("silw_complex", grid), window, shape[1], shape[0])
    return grid


def _pseudospectra(about: Subject, rows: Rows, n: int, execution: CData) -> Pseudospectra:
    grid, q, cfl = _picture(about, rows, PSEUDO_GRID), matrix_of(about, n), about.scheme.cfl
    values = np.empty(PSEUDO_GRID)
    call(lib.silw_pseudospectrum_values, pointer("double", values), pointer("double", q), len(q),
         pointer("silw_complex", grid), grid.size, execution)
    return Pseudospectra(*(read_only(cfl * each)
                           for each in (grid[0].real, grid[:, 0].imag, values)))


def _eigenvalues(about: Subject, n: int, modes: CData) -> Rows:
    size = lib.silw_spectrum_size(about.scheme, n)
    s, fixed = np.empty(size, np.complex128), np.empty(size, bool)
    call(lib.silw_spectrum_eigenvalues, pointer("silw_complex", s), n, about.scheme,
         about.one_offset())
    lib.silw_spectrum_mark_fixed(pointer("bool", fixed), pointer("silw_complex", s), size, modes)
    return rows_of(n=np.full(size, n), s_real=s.real, s_imag=s.imag, gain=_gains(about, s),
                   fixed=fixed)


def _listed(modes: CData) -> Complexes:
    return read_only(np.array([complex(modes.modes[i].s.re, modes.modes[i].s.im)
                               for i in range(modes.count)], np.complex128))


@command(SchemeOptions)
def spectrum(job: Job, *, d: Whole | None = None, kd: Whole | None = None,
             alpha: Number | None = None, ca: Number | None = None, cfl: Number | None = None,
             n: Wholes | None = None, pseudospectra: bool = False, method: str = "halfline",
             **options: Unpack[SchemeOptions]) -> Spectrum:
    """The eigenvalues s of Q on the nodes 0 ... n, for each `n` (40, 80, 160), and those that stay
    fixed as n grows. `pseudospectra` adds those of the first n, in mu = cfl s as the plot is."""
    about = subject(job, options, d, kd, alpha, ca, cfl)
    offset, which = about.one_offset(), choice("method", method, METHODS)
    usual = (40,) if pseudospectra else (40, 80, 160)
    sizes = [checked_size(about, each) for each in items("n", usual if n is None else n, MAX_SIZES)]
    total = len(sizes) + 2
    modes = fill("silw_modes", lib.silw_modes_find, about.scheme, offset, which,
                 job.part(0, 1, total))
    others = fill("silw_modes", lib.silw_modes_nondecaying, about.scheme, offset)
    parts = []
    for index, size in enumerate(sizes, 1):
        job.part(index, 1, total)
        parts.append(_eigenvalues(about, size, modes))
    rows = rows_of(**{name: np.concatenate([each[name] for each in parts])
                      for name in parts[0].dtype.names})
    return Spectrum(
        **about.common(job, n=sizes, method=METHODS[which]), rows=rows, fixed=_listed(modes),
        verdict=OUTCOMES[modes.verdict.outcome], fixed_nondecaying=_listed(others),
        pseudospectra=(_pseudospectra(about, rows, sizes[0], job.part(total - 1, 1, total))
                       if pseudospectra else None), _recipe=about.recipe)
