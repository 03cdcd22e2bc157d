"""The reflection of a user's own matrix, against closed forms and against the scheme's."""
import numpy as np
import pytest

import silw

pytestmark = pytest.mark.filterwarnings("ignore::silw.SilwWarning")

POINTS = np.array([8.0, 16, 64])
N = 60


def central(ghost):
    """u_t + u_x = 0, with 0 at the inflow and these weights of u_N, u_(N-1), ... at the outflow."""
    q = (np.eye(N, k=-1) - np.eye(N, k=1)) / 2
    q[-1, :-len(ghost) - 1:-1] -= np.array(ghost) / 2
    return q


def ends(matrix, **options):
    return silw.response(matrix=matrix, points=POINTS, **options).rows.reshape(2, -1)


@pytest.mark.parametrize("ghost, power", [([0], 0), ([1], 1), ([2, -1], 2)])
@pytest.mark.parametrize("scale", [1, 317.3])
def test_the_central_stencil(ghost, power, scale):
    left, right = ends(scale * central(ghost))
    xi = np.arcsin(2 * np.pi / POINTS)
    assert right.reflection == pytest.approx(np.tan(xi / 2) ** power, rel=1e-6)
    assert right.interior_error == pytest.approx(abs(np.exp(1j * xi * POINTS) - 1), rel=1e-6)
    assert np.isnan([left.reflection, left.error, right.error]).all()


def test_a_mirror_image_swaps_the_ends():
    left, right = ends(central([1])[::-1, ::-1])
    assert left.reflection == pytest.approx(ends(central([1]))[1].reflection)
    assert np.isnan(right.reflection).all()


@pytest.mark.parametrize("scheme", [
    dict(d=5), dict(d=4, family="central"), dict(d=4, family="compact"),
    dict(scheme="data/schemes/sbp42.ini"), dict(scheme="data/schemes/pade4.ini")])
def test_an_exported_matrix_reflects_as_its_scheme(scheme, folder):
    own = silw.response(side="outflow", ca=0.5, points=POINTS, **scheme).rows
    found = ends(silw.matrix(side="outflow", ca=0.5, n=200, **scheme).q)[0]
    assert found.reflection == pytest.approx(own.reflection, rel=1e-5)


def test_a_matrix_of_one_step():
    own = silw.response(d=2, family="lax-wendroff", cfl=0.5, side="outflow", closure_order=1,
                        points=POINTS).rows
    step = 0.375 * np.eye(N, k=-1) + 0.75 * np.eye(N) - 0.125 * np.eye(N, k=1)
    step[-1, -1] -= 0.125
    assert ends(step, step=True)[1].reflection == pytest.approx(own.reflection, rel=1e-6)


@pytest.mark.parametrize("dx", [1, 0.01])
def test_the_wave_equation_with_a_fixed_and_an_absorbing_end(dx):
    """u_tt = u_xx by field. The right end has u_t + u_x = 0 centred on its last node, and so
    reflects tan(xi / 4)^2, where 2 sin(xi / 2) = omega."""
    second = np.eye(N, k=-1) - 2 * np.eye(N) + np.eye(N, k=1)
    second[-1, -2] = 2
    friction = np.zeros((N, N))
    friction[-1, -1] = -2
    left, right = ends(np.block([[np.zeros((N, N)), np.eye(N)], [second / dx**2, friction / dx]]))
    assert left.reflection == pytest.approx(1, rel=1e-6)
    assert right.reflection == pytest.approx(np.tan(np.arcsin(np.pi / POINTS) / 2) ** 2, rel=1e-5)


def test_a_staggered_wall_reflects_everything():
    q = np.eye(2 * N + 1, k=-1) - np.eye(2 * N + 1, k=1)  # p, u, p, ... in turn
    assert ends(q, block=2).reflection == pytest.approx(1, rel=1e-6)


def test_check_names_an_outflow_that_reflects():
    strong = silw.check(matrix=central([1])).strong_reflection
    assert strong.amplitude == pytest.approx(np.tan(np.arcsin(np.pi / 8) / 2), rel=1e-6)
    assert not strong.dies_out
    assert silw.check(matrix=central([2, -1])).strong_reflection is None
    upwind = -np.eye(N, k=-2) / 6 + np.eye(N, k=-1) - np.eye(N) / 2 - np.eye(N, k=1) / 3
    own = silw.check(d=3, side="outflow", closure="dirichlet").strong_reflection
    strong = silw.check(matrix=upwind).strong_reflection
    assert strong.amplitude == pytest.approx(own.amplitude, rel=1e-6) and strong.dies_out


def test_check_does_not_blame_a_wall():
    """Acoustics in the variables that travel right and left, each of first order."""
    right = np.eye(N, k=-1) - np.eye(N)
    q = np.block([[right, np.zeros((N, N))], [np.zeros((N, N)), right.T]])
    q[0, N] = q[-1, N - 1] = -0.9
    assert (ends(q).reflection > 0.5).all()
    found = silw.check(matrix=q)
    assert found.stable and found.strong_reflection is None


def test_files_beside_are_a_list(root):
    files = [root / "data/schemes" / name for name in ("sbp21.ini", "sbp42.ini")]
    found = silw.response(d=3, kd=2, alpha=1, ca=0.5, points=16, beside=files)
    assert [each.curve for each in found.curves[1:]] == [each.name for each in files]


def test_what_has_no_reflection_is_refused():
    with pytest.raises(silw.InputError, match="no long wave"):
        ends(np.eye(N, k=-1) - 2 * np.eye(N) + np.eye(N, k=1))
    with pytest.raises(silw.InputError, match="periodic"):
        ends(np.roll(np.eye(N), -1, axis=1) - np.eye(N))
