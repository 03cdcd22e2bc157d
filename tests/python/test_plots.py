"""Each picture holds its result's numbers. One is rendered by the test of the examples."""
import numpy as np
import pytest
from matplotlib.figure import Figure

import silw

WEAK = dict(d=3, kd=2, alpha=0.5, ca=0.01)


def drawn(result, **options):
    ax = Figure().add_subplot()
    assert result.plot(ax, **options) is ax and ax.get_title()
    return ax


def has_curve(ax, values):
    return any(np.array_equal(line.get_ydata(), values, equal_nan=True) for line in ax.lines)


@pytest.mark.parametrize("function, keywords, curve", [
    (silw.gain, dict(WEAK, alpha=[0.4, 0.5]), lambda found: found.rows.max_gain[1:]),
    (silw.scan, dict(d=3, kd=2, ca=0.5, alpha_step=1), lambda found: found.merit.error_constant),
    (silw.check, dict(WEAK, show="shape"), lambda found: found.shape.real),
    (silw.check, dict(WEAK, show="growth"), lambda found: found.powers.norm),
    (silw.spectrum, dict(WEAK, n=10, pseudospectra=True), lambda found: 1.62 * found.fixed.imag),
    (silw.verify, dict(WEAK, n=30, t_end=1), lambda found: found.history.error_linf[
        found.history.error_linf > 0]),
    (silw.response, dict(WEAK, alpha=[1, 2], points=[8, 16]), lambda found: found.rows.error[2:]),
    (silw.ghosts, WEAK, lambda found: np.array(found.interior[1], float)),
    (silw.solve, dict(case="burgers", n=20, steps=1), lambda found: found.u),
    (silw.converge, dict(case="advection", n=[20, 30], t_end=0.1), lambda found: found.rows.l1),
    (silw.growth, dict(case="advection", n=20), lambda found: found.mode),
])
def test_curves(function, keywords, curve):
    found = function(**keywords)
    assert len(curve(found)) and has_curve(drawn(found), curve(found))


def test_the_determinant_winds_once_for_each_unstable_mode():
    found = silw.check(**WEAK)
    x, y = drawn(found).lines[-3].get_data()
    turns = np.diff(np.unwrap(np.angle((x + 1j * y)[np.isfinite(x)]))).sum() / np.pi
    assert found.unstable_modes > 0 and abs(turns) == pytest.approx(found.unstable_modes, abs=0.01)


def test_intervals():
    table = silw.table(d=3, alpha_step=0.5)
    limits = silw.cfl(d=3, kd=2, closure="original", cfl_step=0.5)
    for found, ends in ((table, table.rows[0].alpha[0]), (limits, limits.stable_cfl[0])):
        x = drawn(found).collections[-1].get_paths()[0].vertices[:, 0]
        assert (x.min(), x.max()) == pytest.approx(ends)


def test_planes():
    plane = silw.map(d=3, kd=2, alpha_range=(0, 1), points=[4, 3])
    shades = drawn(plane).collections[0].get_array()
    assert np.array_equal(shades.ravel() == 0, plane.stable.ravel())
    errors = silw.verify_contours(d=3, kd=2, points=2, t_end=1)
    assert np.allclose(10**drawn(errors).collections[0].get_array().ravel(),
                       np.minimum(errors.error_linf.ravel(), 10))
    q = silw.matrix(**WEAK)
    assert np.array_equal(drawn(q).images[0].get_array(), q.q)
    flow = silw.solve("disk", n=10, steps=1)
    assert np.array_equal(drawn(flow, field="error").images[0].get_array().compressed(), flow.error)
    with pytest.raises(silw.InputError, match="choose from u, error"):
        flow.plot(field="mach")
