"""Bad input raises an exception that names the cause, and never ends the interpreter."""
import dataclasses
import inspect
import math
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import silw

THIRD = dict(d=3, kd=2, alpha=1)


@pytest.mark.parametrize("keywords, kind, message", [
    (dict(THIRD, family="central"), silw.InputError, "even"),
    (dict(THIRD, time="rk7"), silw.InputError, "ssprk104"),
    (dict(THIRD, time="rk3\0junk"), silw.InputError, "NUL"),
    (dict(THIRD, kd=4), silw.InputError, r"^kd: 4 is out of range.* \[1, 3\]"),
    (dict(THIRD, kd=0), silw.InputError, "^kd: 0 is out of range"),
    (dict(THIRD, kd=2**32 + 2), silw.InputError, "^kd: 4294967298 is out of range"),
    (dict(THIRD, ca=-1), silw.InputError, r"\[0, 1\)"),
    (dict(THIRD, cfl=-1), silw.InputError, "^cfl: -1 is out of range"),
    (dict(THIRD, alpha=math.nan), silw.InputError, "^alpha: 'nan' is not a number"),
    (dict(THIRD, equation="convection-diffusion", peclet=-1), silw.InputError, "peclet"),
    (dict(THIRD, alpha=1j), TypeError, "alpha must be a real number"),
    (dict(THIRD, d=3.0), TypeError, "d must be a whole number"),
    (dict(THIRD, k=2), TypeError, "no argument 'k'; it takes d, kd"),
    (dict(THIRD, n=40), silw.InputError, "without both_ends"),
    (dict(d=3, kd=2), silw.InputError, "alpha is needed"),
    (dict(), silw.InputError, "a scheme is needed"),
    (dict(scheme="missing.ini"), silw.FileError, "missing.ini: it cannot be read"),
    (dict(scheme="/dev/zero"), silw.InputError, "/dev/zero"),
    (dict(scheme=silw.Scheme.parse("[interior]\nfist = 1")), silw.InputError, "<text>:2: "),
    (dict(d=3, scheme=silw.Scheme(ghosts=[[1], [1], [1]])), silw.InputError, "^ghost3: .*surplus"),
    (dict(THIRD, time=([[0, 0], [1, 0]], [1, 1])), silw.InputError, "^b: "),
    (dict(THIRD, time=([[0, 0], [1, 0]], [1])), silw.InputError, "A has 2 rows, and b has 1"),
    (dict(THIRD, time=object()), TypeError, "A and b"),
])
def test_the_cause_is_named(keywords, kind, message):
    with pytest.raises(kind, match=message):
        silw.check(**keywords)


@pytest.mark.parametrize("weights", [
    [], 1.0, "1 2", [math.nan, 1], [math.inf], np.ones((2, 2)), np.ones((2, 2, 2)), [1j, 1], [None],
    [True], np.ones(10**6), range(10**30), [10**5000], ["1\n[time]"], ["1 2"], ["1, 2"], ["1;2"],
    ["1\0"], [[1], 2], [object()]], ids=lambda _: "")
def test_bad_weights_are_refused(weights):
    with pytest.raises((silw.InputError, TypeError), match="derivative"):
        silw.Scheme(first=-1, derivative=weights)


# What makes each function quick, were it to take a bad value for a good one.
QUICK = {
    "verdict": dict(THIRD, ca=0.5), "check": dict(THIRD, ca=0.5, both_ends=True, n=10),
    "table": dict(d=3, ca=0.5, alpha_step=1), "scan": dict(d=3, kd=2, ca=0.5, alpha_step=1),
    "gain": dict(THIRD, points=2), "cfl": dict(THIRD, cfl_step=1),
    "map": dict(d=3, kd=2, points=2, equation="convection-diffusion", peclet=1),
    "spectrum": dict(THIRD, ca=0.5, n=10), "matrix": dict(THIRD, ca=0.5),
    "verify": dict(THIRD, ca=0.5), "verify_contours": dict(d=3, kd=2, points=2),
    "verify_weno": dict(THIRD, ca=0.5), "response": dict(THIRD, ca=0.5),
    "ghosts": dict(THIRD, ca=0.5), "prove": dict(THIRD, ca=0.5), "design": dict(d=2),
    "solve": dict(case="channel", n=10, steps=1), "converge": dict(case="blast", n=[20]),
    "growth": dict(case="advection", n=20)}
FLAGS = {"as_typed", "both_ends", "linear", "merit", "plane", "prove", "pseudospectra", "sonic",
         "step", "verify"}
OF_ANOTHER_AXIS = {"cfl_range", "peclet_range"}
NEVER_GOOD = [math.nan, -math.inf, -10**9, 10**400, 10**5000, -1e300, 1j, "\0", "\udc80%s%n", "",
              [], np.zeros((2, 2)), (math.nan, 1), b"1", object(), True]


@pytest.mark.parametrize("name", QUICK)
def test_every_argument_refuses_what_is_never_good(name, folder):
    function = getattr(silw, name)
    keys = inspect.signature(function).parameters.keys() - FLAGS
    for key in sorted(keys - OF_ANOTHER_AXIS if name == "map" else keys):
        for index, value in enumerate(NEVER_GOOD):
            try:
                function(**QUICK[name] | {key: value})
            except (silw.Error, TypeError) as refusal:
                assert str(refusal)
            else:
                pytest.fail(f"{key} took bad value number {index}")


def test_a_proof_takes_no_number_that_it_would_round():
    with pytest.raises(silw.InputError, match="cannot be held exactly"):
        silw.prove(d=3, kd=2, alpha=Fraction(123457, 1000003))


def test_a_flow_that_breaks_down_says_where():
    with pytest.warns(silw.SilwWarning), pytest.raises(silw.NumericError, match="at x = "):
        silw.solve("blast", n=40, cfl=5)


def test_an_unstable_interior_is_named_where_no_alpha_is_stable():
    assert not silw.scan(d=3, kd=2, cfl=3).interior_stable
    assert "interior_stable" in repr(silw.table(d=3, cfl=3))


def test_a_doubt_is_a_warning_at_the_caller():
    with pytest.warns(silw.SilwWarning, match="has no alpha") as caught:
        found = silw.verdict(**THIRD, closure="original")
    assert caught[0].filename == __file__ and found.warnings == (str(caught[0].message),)


def test_a_result_cannot_be_changed_or_mistaken_for_a_verdict():
    found = silw.check(d=3, kd=2, alpha=0.5, ca=0.01)
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.stable = True
    with pytest.raises(ValueError, match="read-only"):
        found.modes.gain[0] = 0
    with pytest.raises(TypeError, match=".stable"):
        bool(found)


def test_a_name_stays_text_in_html():
    shown = silw.cfl(d=3, scheme=silw.Scheme.parse("[time]\nmethod=rk3", "<b>&"))._repr_html_()
    assert "&lt;b&gt;&amp;" in shown


@pytest.mark.parametrize("change, message", [
    ("VERSION += '1'", f"the module is silw {silw.__version__}1, but"),
    ("DECLARATIONS = DECLARATIONS.replace('halfline', 'other')", "the module and .* differ")])
def test_another_version_of_the_library_is_refused(change, message, build, folder):
    shutil.copytree(build / "python" / "silw", "silw", ignore=shutil.ignore_patterns("lib*"))
    for library in (build / "python" / "silw").glob("lib*"):
        (folder / "silw" / library.name).symlink_to(library)
    with open("silw/_headers.py", "a") as file:
        file.write(change)
    done = subprocess.run([sys.executable, "-c", "import silw"], capture_output=True, text=True,
                          env=os.environ | {"PYTHONPATH": str(folder)})
    assert re.search("ImportError: " + message, done.stderr)


@pytest.mark.filterwarnings("ignore:.*is not used")
@pytest.mark.parametrize("command, words, bad, in_use", [
    ("check", dict(d=3, ca=0.5, closure="ilw"), dict(kd=40), dict(closure="original")),
    ("solve", dict(case="advection", d=3, n=20, steps=0, closure="ilw"), dict(kd=4),
     dict(closure="new")),
    ("map", dict(d=3, kd=2, points=2), dict(cfl_range=(2, 1)), dict(y="cfl")),
    ("map", dict(d=3, closure="ilw", points=2), dict(alpha_range=(-1, 1)),
     dict(closure="new", kd=2)),
    ("cfl", dict(d=3), dict(cfl_range=(2, 1)), dict(closure="ilw")),
    ("cfl", dict(d=3), dict(cfl_step=0), dict(closure="ilw")),
    ("cfl", dict(d=3), dict(method="none"), dict(closure="ilw"))])
def test_a_value_is_held_to_its_bounds_only_where_it_is_used(command, words, bad, in_use, program):
    function, (key, value) = getattr(silw, command), *bad.items()
    line = [each if name == "case" else
            f"-{name}{each}" if len(name) == 1 else f"--{name.replace('_', '-')}={each}"
            for name, each in (words | {key: "%g:%g" % value if "range" in key else value}).items()]
    assert function(**words, **bad).settings == function(**words).settings
    assert program(command, *line)
    with pytest.raises(silw.InputError, match=f"^{key}: "):
        function(**words | bad | in_use)
