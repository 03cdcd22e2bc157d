"""A user's own weights, in every form that Python holds them."""
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import sympy

import silw

UPWIND = [Fraction(1, 6), -1, Fraction(1, 2), Fraction(1, 3)]
A = [[0, 0, 0], [1, 0, 0], [0.25, 0.25, 0]]
B = [1 / 6, 1 / 6, 2 / 3]
CLOSURE = dict(kd=2, alpha=1, ca=0.5, n=8)


@pytest.mark.parametrize("weights, is_moved", [
    (UPWIND, False),
    (("1/6", "-1", "1 / 2", "1 - 2/3"), False),
    (np.array([1, -6, 3, 2]) / 6, False),
    (np.array([[1, -6, 3, 2]]).T / 6, False),
    ((np.array([1, 0, -6, 0, 3, 0, 2]) / 6)[::2], False),
    (sympy.Matrix([[1, -6, 3, 2]]) / 6, False),
    (np.array(UPWIND, np.float32), True),
    (np.round(np.array(UPWIND, float), 8), True),
    (np.linalg.solve(np.vander([-2, -1, 0, 1], increasing=True).T, [0, 1, 0, 0]) + 1e-14, True),
])
def test_a_stencil_is_the_named_one(weights, is_moved):
    found = silw.matrix(scheme=silw.Scheme(first=-2, derivative=weights), **CLOSURE)
    assert np.allclose(found.q, silw.matrix(d=3, **CLOSURE).q, rtol=0, atol=1e-15)
    assert [list(move.used) for move in found.adjusted] == [UPWIND] * is_moved


def test_as_typed_moves_nothing():
    rounded = silw.Scheme(first=-2, derivative=[0.16666667, -1, 0.5, 0.33333334])
    with pytest.raises(silw.InputError, match="^derivative: .*inconsistent"):
        silw.cfl(scheme=rounded, as_typed=True)


ROOT = sympy.sqrt(2) / 2
GILL = SimpleNamespace(
    A=np.array([[0, 0, 0, 0], [ROOT**2, 0, 0, 0], [ROOT - ROOT**2, 1 - ROOT, 0, 0],
                [0, -ROOT, 1 + ROOT, 0]]),
    b=np.array([ROOT**2, 1 - ROOT, 1 + ROOT, ROOT**2]) / 3, alpha=None, beta=None)


@pytest.mark.parametrize("time, name", [
    ((A, B), "rk3"),
    (SimpleNamespace(A=np.array(A), b=np.array(B)), "rk3"),
    (GILL, "rk4"),
    (SimpleNamespace(alpha=[0, -1, 1], beta=[-0.5, 1.5, 0]), "ab2"),
])
def test_a_time_method_is_the_named_one(time, name, root):
    limit = silw.cfl(d=3, time=name).cfl_max
    assert silw.cfl(d=3, time=time).cfl_max == limit
    assert silw.cfl(d=3, scheme=silw.Scheme(time=time)).cfl_max == limit
    assert silw.cfl(scheme=root / "data/schemes/upwind3-rows.ini", time=time).cfl_max == limit


def test_a_tableau_may_be_implicit():
    for theta, verdict in ((0.5, "stable"), (0.4, "interior unstable")):
        method = SimpleNamespace(A=np.array([[theta]]), b=np.array([1.0]))
        assert silw.verdict(d=1, closure="dirichlet", time=method, cfl=50).verdict == verdict


def test_a_rounded_tableau_is_reported():
    found = silw.cfl(d=3, time=(A, [0.16666667, 0.16666667, 0.66666667]))
    assert [move.section for move in found.adjusted] == ["time"]


def test_exported_weights_come_back_as_the_same_closure():
    weights = silw.ghosts(d=3, kd=2, alpha=Fraction(1, 2), ca=0.01)
    assert weights.ca == Fraction(1, 100)
    for p, (nodes, data) in enumerate(zip(weights.interior, weights.boundary), 1):
        for k in range(3):  # exact for x^k
            value = sum(w * (weights.ca + j)**k for j, w in enumerate(nodes)) + sum(data[k:k + 1])
            assert value == (weights.ca - p)**k
    named = silw.check(d=3, kd=2, alpha=0.5, ca=0.01)
    given = silw.check(d=3, scheme=silw.Scheme(ghosts=weights.interior))
    assert not given.stable and given.max_gain == pytest.approx(named.max_gain, abs=1e-10)


def test_rows_may_be_polynomials_in_the_offset():
    ca = sympy.Symbol("ca")
    rows = silw.Scheme(ghosts=[[1 - ca], [(2 - ca)**2 / 3, -ca]])
    assert silw.ghosts(d=3, scheme=rows, ca=0.25).interior == [
        [Fraction(3, 4), 0], [Fraction(49, 48), Fraction(-1, 4)]]


def test_boundary_rows_and_systems_are_those_of_the_files(root):
    sbp = silw.Scheme(first=-1, derivative=[-0.5, 0, 0.5], rows=[[-1, 1]], penalty=[2], time="rk4")
    assert np.array_equal(silw.matrix(scheme=sbp).q,
                          silw.matrix(scheme=root / "data/schemes/sbp21.ini").q)
    wall = silw.Scheme(matrix=np.array([[0, 1], [1, 0]]), conditions=[[0, 1]])
    assert np.allclose(np.abs(silw.matrix(d=3, scheme=wall, **CLOSURE).q),
                       np.abs(silw.matrix(d=3, equation="acoustics", **CLOSURE).q))


def test_the_program_takes_a_saved_scheme(program, folder):
    silw.Scheme(first=-2, derivative=UPWIND, time=(A, B)).save("mine.ini")
    assert "cut to 1.62" in program("cfl", "--scheme", "mine.ini")


def test_a_file_is_read_anew_at_each_call(folder):
    for name, limit in (("rk3", 1.62), ("rk4", 1.74)):
        (folder / "é.ini").write_text(f"[time]\nmethod = {name}\n", encoding="utf-16")
        assert silw.cfl(d=3, scheme="é.ini").cfl_cut == limit


@pytest.mark.parametrize("alpha", [0.91, "0.91", Fraction(91, 100), sympy.Rational(91, 100),
                                   np.float32(0.91), np.array(0.91)])
def test_a_parameter_stands_for_what_was_typed(alpha):
    assert silw.ghosts(d=np.int64(3), kd=sympy.Integer(2), alpha=alpha,
                       ca=0).alpha == Fraction(91, 100)


def test_verdict_is_that_of_check():
    for alpha, stable in ((0.6, False), (0.61, True)):  # the paper's end
        assert silw.verdict(d=3, kd=2, alpha=alpha).stable is stable
        assert silw.check(d=3, kd=2, alpha=alpha).stable is stable


def test_a_quotient_in_the_offset_is_its_value() -> None:
    ca = sympy.Symbol("ca")
    ghosts = sympy.Matrix([[(ca - 1) / ca], [(ca - 2) / ca]])
    quotient = silw.Scheme(ghosts=ghosts)
    number = silw.Scheme(ghosts=ghosts.subs(ca, sympy.Rational(2, 5)))
    gains = [silw.check(d=3, scheme=each, ca=0.4).max_gain for each in (quotient, number)]
    assert gains[0] == pytest.approx(gains[1], rel=1e-9)
    with pytest.raises(silw.InputError, match="ghost1 has a pole at C_a = 0,"):
        silw.check(d=3, scheme=quotient)


def test_a_keyword_names_the_equation_of_a_file() -> None:
    rest = "[interior]\norder = 4\n[boundary]\nghost1 = -1\nghost2 = 0 -1\n"
    named = silw.check(scheme=silw.Scheme.parse("[equation]\nname = diffusion\n" + rest))
    chosen = silw.check(scheme=silw.Scheme.parse(rest), equation="diffusion")
    assert chosen.stable and chosen.settings == named.settings


def test_digits_says_how_many_to_believe() -> None:
    time = (A, [0.1666667412345678, 0.1666667412345678, 0.6666668175308644])
    with pytest.raises(silw.InputError, match="'digits = 6'"):
        silw.check(d=3, closure="ilw", scheme=silw.Scheme(time=time))
    found = silw.check(d=3, closure="ilw", scheme=silw.Scheme(time=time, digits=7))
    assert [move.size for move in found.adjusted] == [pytest.approx(3e-7)]
