"""The module explains a result as the program does."""
import pytest

import silw

pytestmark = pytest.mark.filterwarnings("ignore::silw.SilwWarning")


def test_an_amplifying_stencil_is_named(folder):
    (folder / "x.ini").write_text("[interior]\nfirst = 0\nderivative = -1 1\n")
    for found in silw.check(scheme="x.ini", closure="dirichlet"), silw.cfl(scheme="x.ini"):
        assert "stencil itself amplifies" in repr(found) and "rk" not in found.advice
    assert "With rk3" in silw.cfl(d=2, family="central", time="euler").advice
    assert silw.cfl(d=3).advice is None


def test_an_outflow_has_no_data(folder):
    (folder / "x.ini").write_text("[boundary]\nghost1 = 0\n")
    found = silw.check(scheme="x.ini", d=2, family="central", side="outflow", cfl=0.5)
    assert found.accuracy.closure == 0 and "do not keep constants" in repr(found)


def test_a_spectrum_tells_s_from_mu():
    found = silw.spectrum(d=3, kd=2, alpha=1, ca=0.5, cfl=1.5, n=20)
    assert "eigenvalues s of Q" in repr(found)
    pytest.importorskip("matplotlib")
    assert "μ = CFL · s" in found.plot().get_xlabel()
