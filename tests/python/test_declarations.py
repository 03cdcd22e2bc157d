"""Keywords, docstrings and the typed stub follow from the library's declarations."""
import ast
import base64
import doctest
import inspect
import json
import lzma
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import silw
from silw._library import DECLARATIONS

FUNCTIONS = [getattr(silw, name) for name in DECLARATIONS["questions"]]


@pytest.mark.parametrize("item", [*FUNCTIONS, silw.cases, silw.Scheme], ids=lambda f: f.__name__)
def test_the_example_of_a_docstring_runs(item):
    test = doctest.DocTestParser().get_doctest(item.__doc__, {"silw": silw}, item.__name__, "", 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_docstrings_and_the_stub_give_every_argument(build):
    stub = ast.parse((build / "python/silw/_functions.pyi").read_text())
    typed = {each.name: each.args for each in stub.body if isinstance(each, ast.FunctionDef)}
    for function in FUNCTIONS:
        names = list(inspect.signature(function).parameters)
        arguments = typed[function.__name__].args + typed[function.__name__].kwonlyargs
        assert [each.arg for each in arguments if each.annotation] == names
        assert all(f"\n{name} : " in function.__doc__ for name in names)
        assert " --" not in function.__doc__
        assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize("function, keywords, message", [
    (silw.matrix, dict(d=3, kd=2, alpha=1, equation="convection-diffusion"), "^peclet is needed"),
    (silw.prove, dict(d=3, kd=2), r"^alpha or alpha_range is needed \(silw.scan shows"),
    (silw.check, {}, "as in d=5, or a scheme file"),
    (silw.check, dict(d=3, side="a --ca b"), "^side: there is no 'a --ca b'"),
    (silw.solve, dict(case="disk", ca=0.5), "^ca does not apply")])
def test_a_message_names_keywords(function, keywords, message):
    with pytest.raises(silw.InputError, match=message):
        function(**keywords)


def test_what_is_unbounded_is_inf_and_null_in_the_json():
    found = silw.check(d=3, kd=2, alpha=0.5, ca=0.01, merit=True)
    assert found.kreiss_constant == math.inf and found.to_dict()["kreiss_constant"] is None
    assert silw.cfl(d=3, equation="convection-diffusion", peclet=math.inf).settings[
        "peclet"] == math.inf


def test_kept_stencils_are_told_apart():
    choices = [dict(d=3), dict(d=5), dict(d=5, bias=3), dict(d=3, time="rk4"),
               dict(d=3, time=([[0, 0], [1, 0]], [0.5, 0.5])), dict(d=4, equation="diffusion"),
               *(dict(d=3, equation="convection-diffusion", peclet=each) for each in (1, 2))]
    limits = [silw.cfl(**each).cfl_max for each in choices * 2]
    assert len(set(limits)) == len(choices) and limits[:len(choices)] == limits[len(choices):]


def test_a_scheme_is_read_back(folder, root):
    parts = dict(first=-1, derivative=[Fraction(-1, 2), 0, 0.5], rows=[[-1, "1 + ca"]], penalty=[2],
                 ca=0.25, time=([[0, 0], [1, 0]], [0.5, 0.5]), outflow_rows=[[1, -1]])
    mine = silw.Scheme(**parts)
    mine.save("mine.ini")
    loaded = silw.Scheme.load("mine.ini")
    assert loaded == mine and loaded.derivative == (Fraction(-1, 2), 0, Fraction(1, 2))
    assert (loaded.first, loaded.rows, loaded.ghosts) == (-1, ((-1, "1+ca"),), None)
    again = silw.Scheme(**{key: getattr(loaded, key) for key in parts})
    assert all(getattr(again, key) == getattr(mine, key) for key in parts)
    assert silw.Scheme.load(root / "data/schemes/upwind3-rows.ini").ghosts[0] == (
        Fraction(3, 32), Fraction(3, 16), Fraction(-1, 32))
    for line in ("derivative = 1 - 2 1", "derivative = 1,5", "Derivative: 1"):
        with pytest.raises(silw.InputError, match="plain form"):
            silw.Scheme.parse("[interior]\n" + line).derivative


@pytest.mark.parametrize("call", ["check(d=5, kd=2, alpha=0.8, ca=0.4)",
                                  "spectrum(d=3, kd=2, alpha=0.5, ca=0.4, n=[10, 14])"])
def test_a_released_pickle_draws_the_same_picture(call, root):
    figure = pytest.importorskip("matplotlib.figure")
    stored = json.loads(lzma.decompress((root / "tests/released/module.json.xz").read_bytes()))
    old, new = (each.plot(figure.Figure().add_subplot()).lines for each in (
        pickle.loads(base64.b64decode(stored["pickles"][call])), eval(call, vars(silw).copy())))
    assert len(old) == len(new) > 2
    for one, other in zip(old, new):
        assert np.allclose(one.get_xydata(), other.get_xydata(), equal_nan=True)
