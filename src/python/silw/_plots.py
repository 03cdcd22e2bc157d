"""The pictures of the stability commands."""
from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ._figure import GUIDE, LABELS, STABLE, UNSTABLE, begin, legend_beside, matplotlib, remark
from ._library import Complexes, Floats
from ._result import Axes, Interval, Rows

if TYPE_CHECKING:
    from . import Cfl, Check, Contours, Gain, Ghosts, Map, Matrix, Scan, Spectrum, Table, Verify

SHADES = {"stable": STABLE, "marginal": "#F0E442", "undecided": "#000000", "unstable": UNSTABLE,
          "interior unstable": "#8C8C8C"}
LINEAR_UP_TO = 20  # a larger gain gets a logarithmic axis


def _bars(ax: Axes, rows: dict[str, list[Interval]]) -> None:
    for y, intervals in enumerate(rows.values()):
        ax.broken_barh([(lo, hi - lo) for lo, hi in intervals], (y - 0.3, 0.6), facecolor=STABLE,
                       edgecolor="C0")
    ax.set_yticks(range(len(rows)), list(rows))
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_xlim(left=0)
    ax.set_axisbelow(True)
    ax.grid(axis="x", alpha=0.4)


def table(result: Table, ax: Axes) -> Axes:
    if result.settings["closure"] != "new":
        ax = begin(result, ax, "order d", "smallest stable $k_d$")
        found = [row for row in result.rows if row.kd_min is not None]
        ax.plot([row.d for row in found], [row.kd_min for row in found], "o")
        ax.set(xticks=[row.d for row in result.rows],
               yticks=range(max((row.kd_min or 0 for row in found), default=0) + 2))
        return ax
    ax = begin(result, ax, "stable α", "")
    _bars(ax, {f"d = {row.d}, " + ("none" if row.kd_min is None else f"$k_d$ = {row.kd_min}"):
               row.alpha for row in result.rows})
    return ax


def cfl(result: Cfl, ax: Axes) -> Axes:
    ax = begin(result, ax, "stable CFL numbers", "", height=2.4)
    rows = {"interior": [(0.0, result.cfl_max)]}
    if result.stable_cfl is not None:
        rows["with the boundary"] = result.stable_cfl
    _bars(ax, rows)
    return ax


def scan(result: Scan, ax: Axes) -> Axes:
    ax = begin(result, ax, "α", "")
    for index, (lo, hi) in enumerate(result.edges):
        ax.axvspan(lo, hi, color=STABLE, alpha=0.4, lw=0, label=None if index else "stable")
        if result.merit is not None:
            rows = result.merit[(lo <= result.merit.alpha) & (result.merit.alpha <= hi)]
            for k, name in enumerate(result.merit.dtype.names[1:]):
                ax.semilogy(rows["alpha"], rows[name], f"{'os^'[k]}-", color=f"C{k}", ms=4,
                            label=None if index else name.replace("_", " ").replace("kr", "Kr"))
    if result.merit is None or not result.edges:
        ax.set(yticks=[], xlim=result.settings["alpha_range"])
    if result.recommended is None:
        remark(ax, "No stable α was found")
    else:
        ax.axvline(result.recommended, color=GUIDE, ls="--", lw=1,
                   label=f"recommended: {result.recommended:g}")
        ax.legend()
    return ax


def gain(result: Gain, ax: Axes) -> Axes:
    ax = begin(result, ax, LABELS["ca"], "max |z|")
    ax.axhline(1, color=GUIDE, ls="--", lw=1)
    for k, (peak, rows) in enumerate(zip(result.peaks, np.split(result.rows, len(result.peaks)))):
        label = peak.verdict if peak.alpha is None else f"α = {peak.alpha:g}: {peak.verdict}"
        ax.plot(rows["ca"], rows["max_gain"], ".-", ms=2, color=f"C{k}", label=label)
        hidden = rows["max_gain"] >= rows["nondecaying_gain"]
        ax.plot(rows["ca"], np.where(hidden, np.nan, rows["nondecaying_gain"]), ".", ms=2,
                color=f"C{k}", alpha=0.4)
        if peak.max_gain is not None:
            ax.plot(peak.ca, peak.max_gain, "o", mfc="none", color=f"C{k}", clip_on=False)
    if result.peaks[0].verdict == "interior unstable":
        remark(ax, "The interior is unstable, so no boundary mode was sought")
    elif np.isfinite(result.rows.nondecaying_gain).any():
        ax.plot([], [], ":", color=GUIDE, label="not decaying")
    elif not np.isfinite(result.rows.max_gain).any():
        remark(ax, "No boundary mode was found")
    if max(peak.max_gain or 0 for peak in result.peaks) > LINEAR_UP_TO:
        ax.set_yscale("log")
    ax.set_xlim(0, 1)
    ax.legend()
    return ax


def determinant(result: Check, curve: Rows, offset: float, ax: Axes) -> Axes:
    """The radius is logarithmic, which keeps the winding and shows every scale."""
    ax = begin(result, ax, f"Δ(s) along |z| = 1 at $C_a$ = {offset:.5g}; circles mark |Δ|.\n"
               "Each turn round the centre is one unstable mode.", "", height=6)
    values = curve.value[np.isfinite(curve.value) & (curve.value != 0)]
    decades = np.log10(np.abs(values))
    spacing = int(np.ceil((np.ptp(decades) + 0.5) / 5))
    centre = spacing * int(np.floor(decades.min() / spacing - 0.3))
    for decade in range(centre + spacing, int(decades.max() + spacing) + 1, spacing):
        ring = (decade - centre) * np.exp(2j * np.pi * np.linspace(0, 1, 201))
        ax.plot(ring.real, ring.imag, color="#CCCCCC", lw=0.8)
        ax.text(ring[70].real, ring[70].imag, f"$10^{{{decade}}}$", color=GUIDE, ha="center")
    with np.errstate(all="ignore"):
        size = np.abs(curve.value)
        points = np.insert(curve.value / size * (np.log10(size) - centre),
                           np.flatnonzero(curve.starts), np.nan)
    marker = "o" if np.ptp(decades) == 0 else ""
    ax.plot(points.real, points.imag, marker + "-", label="Im s > 0")
    ax.plot(points.real, -points.imag, "-", color=STABLE, label="Im s < 0", zorder=1.9)
    ax.plot(0, 0, "o", color=UNSTABLE, label="Δ = 0")
    ax.set(aspect="equal", xticks=[], yticks=[], frame_on=False)
    legend_beside(ax)
    return ax


def shape(result: Check, ax: Axes) -> Axes:
    ax = begin(result, ax, "node j", "$u_j$ of the leading mode")
    if result.shape is None or not len(result.shape):
        remark(ax, "No boundary mode was found")
        return ax
    ax.plot(result.shape.real, ".-", label="real part")
    ax.plot(result.shape.imag, ".-", label="imaginary part")
    ax.legend()
    return ax


def powers(result: Check, ax: Axes) -> Axes:
    ax = begin(result, ax, "steps n", r"$\|Z^n\|_2$")
    if result.powers is not None:
        ax.plot(result.powers.step, result.powers.norm, label="n steps")
        ax.set_yscale("log" if result.powers.norm.max() > LINEAR_UP_TO else "linear")
    if result.kreiss_constant is not None and np.isfinite(result.kreiss_constant):
        ax.axhline(result.kreiss_constant, color=GUIDE, ls="--", lw=1, label="Kreiss constant")
        ax.legend()
    return ax


def plane(result: Map, ax: Axes) -> Axes:
    x, y = result.settings["x"], result.settings["y"]
    ax, library = begin(result, ax, LABELS[x], LABELS[y]), matplotlib()
    shades = sum(k * (result.verdict == name) for k, name in enumerate(SHADES))
    ax.pcolormesh(result.x, result.y, shades, shading="nearest", vmin=-0.5, vmax=len(SHADES) - 0.5,
                  cmap=library.colors.ListedColormap(list(SHADES.values())), rasterized=True)
    ax.set(xscale="log" if x == "peclet" else "linear", xlim=result.x[[0, -1]],
           yscale="log" if y == "peclet" else "linear", ylim=result.y[[0, -1]])
    legend_beside(ax, handles=[library.patches.Patch(color=colour, label=name)
                               for name, colour in SHADES.items() if name in result.verdict])
    return ax


def spectrum(result: Spectrum, cfl: float, grid: Complexes, gains: Floats, symbol: Complexes,
             ax: Axes) -> Axes:
    """`grid`, on which |z| is `gains`, and `symbol` are upper halves, in s."""
    ax = begin(result, ax, "Re μ  (μ = CFL · s)", "Im μ", height=5.2)
    for side in (1, -1):
        ax.contourf(cfl * grid.real, side * cfl * grid.imag, np.minimum(gains, 2), [-1, 1],
                    colors="#E4EEF6")
        ax.plot(cfl * symbol.real, side * cfl * symbol.imag, "--", color=GUIDE, lw=1,
                label="Fourier modes" if side > 0 else None)
        if pseudo := result.pseudospectra:
            lines = ax.contour(pseudo.mu_real, side * pseudo.mu_imag, pseudo.epsilon,
                               10.0**np.arange(-6, 0), linewidths=1, cmap="plasma",
                               norm=matplotlib().colors.LogNorm(1e-6, 1))
    ax.fill([], [], color="#E4EEF6", label="|z(μ)| ≤ 1")
    if result.pseudospectra:
        for level, colour in zip(lines.levels, lines.to_rgba(lines.levels)):
            ax.plot([], [], color=colour, lw=1, label=f"ε = $10^{{{np.log10(level):.0f}}}$")
    for k, n in enumerate(result.settings["n"]):
        rows = result.rows[result.rows.n == n]
        ax.plot(cfl * rows["s_real"], cfl * rows["s_imag"], "+x.1234"[k], ms=4, label=f"N = {n}")
    for s, marker, label in ((result.fixed, "o", "fixed"),
                             (result.fixed_nondecaying, "D", "fixed, not decaying")):
        if len(s):
            ax.plot(cfl * s.real, cfl * s.imag, marker, ms=10, mfc="none", color="k", label=label)
    ax.set_aspect("equal")
    legend_beside(ax)
    return ax


def matrix(result: Matrix, ax: Axes) -> Axes:
    ax, largest = begin(result, ax, "column", "row", height=5.4), np.abs(result.q).max()
    ax.figure.colorbar(ax.imshow(result.q, cmap="RdBu_r", vmin=-largest, vmax=largest), ax=ax,
                       label="entry of Q")
    return ax


def weights(result: Ghosts, ax: Axes) -> Axes:
    ax = begin(result, ax, "node j", "weight on $u_j$")
    ax.axhline(0, color=GUIDE, lw=0.8)
    for p, row in enumerate(result.interior, 1):
        ax.plot([float(each) for each in row], "o-", label=f"$u_{{-{p}}}$")
    ax.set_xticks(range(len(result.interior[0])))
    ax.legend()
    return ax


def history(result: Verify, ax: Axes) -> Axes:
    ax = begin(result, ax, "t", f"largest error, at $C_a$ = {result.ca:.5g}")
    shown = result.history[result.history.error_linf > 0]
    ax.semilogy(shown["t"], shown["error_linf"])
    ax.grid(alpha=0.4)
    return ax


def contours(result: Contours, ax: Axes) -> Axes:
    ax = begin(result, ax, LABELS["alpha"], LABELS["ca"])
    decades = np.log10(np.clip(result.error_linf, 1e-20, 10))
    colours = matplotlib().colormaps["viridis"].with_extremes(over=UNSTABLE)
    mesh = ax.pcolormesh(result.alpha, result.ca, decades, shading="nearest", cmap=colours,
                         vmin=min(decades.min(), -1), vmax=0, rasterized=True)
    ax.figure.colorbar(mesh, ax=ax, extend="max", label=r"$\log_{10}$ of the largest error")
    return ax
