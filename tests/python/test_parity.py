"""A function and its command take the same options, and give the same values to the last bit."""
import inspect
import json
import math
import pickle
import re
from fractions import Fraction

import numpy as np
import pytest

import silw

pytestmark = pytest.mark.filterwarnings("ignore::silw.SilwWarning")

# Commands and options that Python leaves out on purpose. Anything else that the program gains makes
# a test fail.
NO_FUNCTION = {"report"}
NO_KEYWORD = {
    "output and pictures": "help format output plot name history field window rotate contours "
                           "contour-range streamlines",
    "a function of its own": "weno",
    "published values": "compare paper",
    "checkpoints": "checkpoint checkpoint-every resume",
}
KEYWORDS = {"order": "d", "size": "n"}

# JSON keys whose values differ on purpose. There is no key that Python lacks.
SAME_ENOUGH = {
    "file": lambda theirs, ours: theirs.partition("\n\n")[2] == ours,  # but for its heading
    "seconds": lambda theirs, ours: ours > 0,
    "ns_per_cell_stage": lambda theirs, ours: ours > 0,
    "warnings": lambda theirs, ours: len(ours) == len(theirs),  # they name options, or keywords
    "shape": lambda theirs, ours: [complex(u["real"], u["imag"]) for u in theirs] == list(ours),
    "determinant": lambda theirs, ours: [list(each.values()) for each in theirs] == [
        [each.s_real, each.s_imag, each.value.real, each.value.imag] for each in ours],
}

THIRD = dict(d=3, kd=2, alpha=1)
WEAK = dict(d=3, kd=2, alpha=0.5, ca=0.01)
CASES = [
    ("table", dict(d=[3, 5], alpha_range=(0, 3), alpha_step=0.1)),
    ("table", dict(d=3, closure="original", prove=True, verify=True, cfl=1)),
    ("table", dict(d=[2], equation="diffusion", condition="neumann", closure="original")),
    ("table", dict(family="central", time="euler", closure="original", ca=0.5, cfl=0.5)),
    ("scan", dict(d=3, kd=2, ca=0.25, alpha_range=(0, 1), merit=True)),
    ("scan", dict(d=5, kd=2, alpha_step=0.5, cfl=1.4)),
    ("scan", dict(d=5, kd=1, alpha_step=1)),
    ("scan", dict(d=2, kd=1, ca=0.5, equation="diffusion", alpha_step=0.5)),
    ("check", dict(d=5, kd=2, alpha=0.91)),
    ("check", dict(THIRD, ca=Fraction(1, 3), merit=True, cfl="max", isa="portable")),
    ("check", dict(WEAK, show="shape", method="dense")),
    ("check", dict(WEAK, show="determinant", method="general")),
    ("check", dict(THIRD, ca=0.5, show="growth")),
    ("check", dict(THIRD, cfl=2)),
    ("check", dict(d=5, side="outflow", kd=2, alpha=1, time="bdf2")),
    ("check", dict(family="o3", kd=2, alpha=1, ca=0.5)),
    ("check", dict(d=4, family="compact", kd=2, alpha=1, ca=0.5, both_ends=True, n=[20, 30])),
    ("check", dict(scheme="data/schemes/drp7-low-storage.ini", kd=2, alpha=1.5, ca=0.5)),
    ("check", dict(scheme="data/schemes/sbp42.ini", both_ends=True, n=20)),
    ("check", dict(scheme="data/schemes/upwind3-rows.ini", side="outflow", as_typed=True)),
    ("check", dict(THIRD, ca=0.3, equation="euler", mach=0.3, splitting="lax-friedrichs")),
    ("check", dict(WEAK, equation="convection-diffusion", cfl=0.9)),
    ("gain", dict(d=3, kd=2, alpha=[0.6, 0.61], points=3)),
    ("gain", dict(d=3, kd=2, closure="original", ca=0.2)),
    ("cfl", dict(d=5, time="rk4", bias=1)),
    ("cfl", dict(d=3, kd=2, closure="original", cfl_step=0.25, cfl_range=(0, 2))),
    ("map", dict(d=3, kd=2, points=[4, 3], alpha_range=(0, 1))),
    ("map", dict(THIRD, ca=0.5, equation="convection-diffusion", points=2)),
    ("spectrum", dict(WEAK, n=[12, 20])),
    ("spectrum", dict(WEAK, n=10, pseudospectra=True)),
    ("matrix", dict(THIRD, ca=0.5, n=10)),
    ("matrix", dict(scheme="data/schemes/pade4.ini", n=12)),
    ("verify", dict(WEAK, n=30, t_end=1, cb=0.5, history=True)),
    ("verify", dict(d=2, kd=1, alpha=1, ca=0.5, equation="diffusion", t_end=0.01)),
    ("verify", dict(d=3, kd=2, contours=True, points=[3, 2], t_end=1)),
    ("verify", dict(THIRD, ca=0, weno=True)),
    ("response", dict(d=3, kd=2, alpha=[0.5, 1], points=[8, 16], beside="data/schemes/sbp21.ini")),
    ("response", dict(THIRD, ca=0.5, equation="acoustics")),
    ("check", dict(d=2, family="central", side="outflow", closure_order=1)),
    ("ghosts", dict(THIRD, ca=Fraction(123457, 1000003), ghosts=3)),
    ("ghosts", dict(d=5, side="outflow")),
    ("prove", dict(THIRD, ca=0.5)),
    ("prove", dict(WEAK)),
    ("prove", dict(d=3, kd=1, alpha=5, time="rk4", cfl_range=(0, 1.7))),
    ("table", dict(d=3, time="rk4", alpha_step=0.5)),
    ("prove", dict(d=3, kd=2, alpha_range=(1, 1.1), cfl=2)),
    ("prove", dict(THIRD, time_limit=1e-9)),
    ("design", dict(d=3, kd=3, nodes=3, degree=1, pieces=1)),
    ("solve", dict(case="burgers", n=20, t_end=0.1, probe=0.5, cfl="max", d=3)),
    ("solve", dict(case="blast", n=40, reference=50, t_end=0.001)),
    ("solve", dict(case="channel", n=10, d=3, steps=2, angle=10, shift=[0.1, 0.2])),
    ("solve", dict(case="advection", n=20, steps=3, scheme="data/schemes/designed-5.ini")),
    ("solve", dict(problem="data/problems/shock-tube.ini", n=20, steps=2, alpha=0.2)),
    ("converge", dict(case="density-wave", n=[20, 40], d=3, t_end=0.1)),
    ("converge", dict(case="blast", n=[20, 30], t_end=0.001)),
    ("growth", dict(case="advection", alpha=0.5, ca=0.99, cfl=1.43, n=[20, 30])),
    ("growth", dict(case="advection", n=20, resolution=0.01, seed=1)),
]


def command_line(keywords):
    options = {keyword: name for name, keyword in KEYWORDS.items()}
    for key, value in keywords.items():
        if key != "case":
            yield "--" + options.get(key, key.replace("_", "-"))
        if isinstance(value, (list, tuple)):
            yield (":" if key.endswith("_range") else ",").join(map(str, value))
        elif value is not True:
            yield str(value)


def call(command, keywords):
    keywords = {key: value for key, value in keywords.items() if key != "history"}
    mode = "".join(f"_{flag}" for flag in ("contours", "weno") if keywords.pop(flag, False))
    return getattr(silw, command + mode)(**keywords)


def timeless(values, has_history=False):
    """Python has no keyword for --history: its results always hold that as an attribute."""
    left_out = {"seconds", "ns_per_cell_stage"} | ({"history"} if has_history else set())
    return {key: value for key, value in values.items() if key not in left_out}


def assert_same(theirs, ours, path):
    if isinstance(theirs, dict):
        for key, value in theirs.items():
            has = key in ours if isinstance(ours, dict) else hasattr(ours, key)
            assert has, f"Python lacks {path}.{key}"
            mine = ours[key] if isinstance(ours, dict) else getattr(ours, key)
            if key in SAME_ENOUGH and value is not None:
                assert SAME_ENOUGH[key](value, mine), f"{path}.{key}"
            else:
                assert_same(value, mine, f"{path}.{key}")
    elif isinstance(ours, complex):
        assert theirs == [ours.real, ours.imag], path
    elif isinstance(theirs, list):
        assert ours is not None and len(theirs) == len(ours), path
        for index, (one, other) in enumerate(zip(theirs, ours)):
            assert_same(one, other, f"{path}[{index}]")
    elif theirs is None:
        assert ours is None or not math.isfinite(ours), path
    elif theirs == "infinity":
        assert ours == math.inf, path
    else:
        assert theirs == (str(ours) if isinstance(ours, Fraction) else ours), path
        assert isinstance(theirs, bool) == isinstance(ours, (bool, np.bool_)), path


@pytest.mark.parametrize("command, keywords", CASES,
                         ids=[" ".join([name, *command_line(each)]) for name, each in CASES])
def test_values(command, keywords, program, folder):
    keywords = keywords | {"threads": 1}
    theirs = json.loads(program(command, *command_line(keywords), "--format", "json"))
    ours = call(command, keywords)
    assert_same({"warnings": []} | theirs, pickle.loads(pickle.dumps(ours)), command)
    assert timeless(ours.to_dict()) == timeless(theirs, "history" in keywords)
    assert repr(ours).startswith(f"silw.{command}: ") and "</table>" in ours._repr_html_()


def test_the_comparison_can_fail():
    found = silw.cfl(d=3)
    for wrong in ({"new_key": 1}, {"cfl_cut": 1.63}, {"cfl_cut": None}, {"growth_limits": []},
                  {"growth_limits": [{"new_key": 1}, {}]}, {"settings": {"new_key": 1}}):
        with pytest.raises(AssertionError):
            assert_same(wrong, found, "cfl")


def test_fields_are_those_of_csv(program):
    theirs = np.genfromtxt(program(*"solve vortex -n 12 --steps 1 --format csv".split())
                           .splitlines(), delimiter=",", names=True)
    ours = silw.solve("vortex", n=12, steps=1)
    assert len(theirs.dtype.names) == 8
    for name in theirs.dtype.names:
        assert np.array_equal(theirs[name], getattr(ours, name)), name


def test_every_command_and_option_has_its_like(build, program):
    commands = set(re.findall(r"^\.SS silw ([a-z]+)\b",
                              (build / "packaging" / "silw.1").read_text(), re.MULTILINE))
    assert commands - NO_FUNCTION == {name for name, _ in CASES}
    omitted = set(" ".join(NO_KEYWORD.values()).split())
    for name in commands - NO_FUNCTION:
        options = set(re.findall(r"(?m)^ +(?:-\w, )?--([a-z-]+)", program(name, "--help")))
        functions = [getattr(silw, name)] + [silw.verify_contours] * (name == "verify")
        keywords = {key for each in functions for key in inspect.signature(each).parameters}
        wanted = {KEYWORDS.get(each, each.replace("-", "_")) for each in options - omitted}
        assert "threads" in wanted and wanted <= keywords, name
