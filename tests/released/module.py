"""Reduces the Python module, and the results of some calls, to what a release promises."""
import contextlib
import dataclasses
import inspect
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

import silw
from agreement import HERE, thinned

THIRD = "d=3, kd=2, alpha=1, ca=0.4"
UNSTABLE = "d=5, kd=2, alpha=0.8, ca=0.4"
OWN = ("Scheme(first=-2, derivative=[Fraction(k, 6) for k in (1, -6, 3, 2)], time='rk4', "
       "ghosts=np.array([[3, 6, -1], [27, 54, -9]]) / 32, ca=0.5)")
CALLS = [
    "cases()",
    f"verdict({THIRD})",
    "verdict(d=5, kd=2, alpha=Fraction(91, 100), threads=1, isa='portable')",
    f"verdict(scheme={OWN}, cfl=1)",
    f"verdict(scheme=Scheme.parse({OWN}.text), cfl=1)",
    "verdict(scheme=Scheme.read(FILES / 'schemes/sbp42.ini'))",
    f"check({UNSTABLE})",
    f"check({UNSTABLE}, show='determinant')",
    f"check({UNSTABLE}, show='shape')",
    f"check({THIRD}, merit=True, both_ends=True, n=[20])",
    "check(d=5, side='outflow')",
    "check(d=4, kd=1, alpha=0.8, ca=0.5, equation='diffusion', condition='neumann')",
    f"check({THIRD}, equation='convection-diffusion', peclet=2)",
    f"check({THIRD}, equation='euler', condition='inflow', mach=0.3)",
    "check(scheme=FILES / 'schemes/pade4.ini')",
    "cfl(d=5, time='rk4')",
    "cfl(d=5, kd=2, closure='original', cfl_step=0.1)",
    "scan(d=3, kd=2, alpha_range=(0, 2), alpha_step=0.1)",
    "scan(d=3, kd=2, ca=0.5, alpha_range=(0.5, 1.5), alpha_step=0.25, merit=True)",
    "table(d=[3, 5], alpha_range=(0, 2), alpha_step=0.1)",
    "table(d=3, closure='original')",
    "map(d=5, kd=2, points=(4, 3))",
    "gain(d=3, kd=2, alpha=[0.6, 0.61], points=5)",
    "spectrum(d=3, kd=2, alpha=0.5, ca=0.4, n=[10, 14])",
    f"verify({THIRD}, n=40, t_end=1)",
    "verify(d=2, kd=1, alpha=1, ca=0.4, equation='diffusion', n=16, t_end=0.1)",
    "verify_contours(d=3, kd=2, n=20, t_end=1, alpha_range=(1, 2), points=(3, 3))",
    f"prove({THIRD})",
    "prove(d=5, kd=2, alpha=0.91)",
    "design(d=3, kd=1, nodes=4, degree=1, pieces=1, growth=4, seed=1, time_limit=0)",
    "ghosts(d=3, kd=2, alpha=1, ca=Fraction(1, 2))",
    "ghosts(d=5, side='outflow', ca=0.25)",
    f"matrix({THIRD}, n=8)",
    f"matrix({THIRD}, n=8).entries",
    "solve('burgers', n=20, steps=5, probe=0.1)",
    "solve('disk', n=10, d=3, steps=2)",
    "solve(problem=FILES / 'problems/shock-tube.ini', n=20)",
    "converge('density-wave', n=[20, 40], d=3, t_end=0.1)",
    "growth('advection', alpha=0.5, ca=0.99, cfl=1.43, n=[20, 30])",
    # Bad input
    "check(d=5, kd=9, alpha=1)",
    "check(d='five')",
    f"check({THIRD}, time='rk9')",
    f"check({THIRD}, frobnicate=1)",
    "check(d=3, kd=2, alpha=float('nan'))",
    "check(scheme=FILES / 'missing.ini')",
    "scan(d=3, kd=2, alpha_range=(3, 1))",
    "verdict(scheme=Scheme.parse('[nothing]'))",
    "Scheme.read(FILES / 'missing.ini')",
    "solve('nothing')",
    "solve('blast', n=40, cfl=5)",
]


def evaluate(call: str) -> Any:
    """The result of a call, or the error that it raises. Its paths are relative."""
    with warnings.catch_warnings(), contextlib.chdir(HERE):
        warnings.simplefilter("ignore", silw.SilwWarning)
        try:
            return eval(call, {**vars(silw), "Fraction": Fraction, "np": np,
                               "FILES": Path("files")})
        except Exception as error:
            return error


def ancestors(cls: type) -> dict[str, bool]:
    return {base.__name__: True for base in cls.__mro__[:-1]
            if not base.__name__.startswith("_")
            and (base.__module__ == "builtins" or base.__name__ in silw.__all__)}


def described(value: Any) -> Any:
    """A value as JSON that also names its type."""
    name = type(value).__name__
    if value is None or type(value) in (bool, str):
        return value
    if isinstance(value, Exception):
        return {"raises": ancestors(type(value))}
    if dataclasses.is_dataclass(value) and not isinstance(value, silw.Scheme):
        return {"dataclass": name, **{
            field.name: described(getattr(value, field.name))
            for field in dataclasses.fields(value) if not field.name.startswith("_")}}
    if isinstance(value, np.ndarray):
        about = {"type": name, "shape": list(value.shape)}
        if value.dtype.names:
            return {**about, **{key: described(value[key]) for key in value.dtype.names}}
        return {**about, "kind": value.dtype.kind,
                "items": [described(item) for item in value.ravel().tolist()]}
    if hasattr(value, "_asdict") or hasattr(value, "keys"):
        items = value._asdict() if hasattr(value, "_asdict") else value
        return {"type": name, **{str(key): described(items[key]) for key in items}}
    if isinstance(value, (list, tuple)):
        return {"type": name, "items": [described(item) for item in value]}
    if isinstance(value, complex):
        return {name: [value.real, value.imag]}
    if isinstance(value, Fraction):
        return {name: [value.numerator, value.denominator]}
    if isinstance(value, (np.generic, int, float)):
        return {name: value.item() if isinstance(value, np.generic) else value}
    if hasattr(value, "__dict__") and not isinstance(value, silw.Scheme):
        return {"type": name, **{key: described(item) for key, item in vars(value).items()
                                 if not key.startswith("_")}}
    return {"type": name}


def answer(value: Any) -> Any:
    return thinned(described(value))


def signature(function: Any) -> dict[str, Any]:
    return {p.name: {"place": i if p.kind is p.POSITIONAL_OR_KEYWORD else None,
                     "default": None if p.default is p.empty else repr(p.default)}
            for i, p in enumerate(inspect.signature(function).parameters.values())
            if not p.name.startswith("_")}


def interface() -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in [*silw.__all__, "map"]:
        item = getattr(silw, name)
        found[name] = about = {}
        if not (inspect.isclass(item) and issubclass(item, Exception)):
            about["arguments"] = signature(item)
        if inspect.isclass(item):
            about["ancestors"] = ancestors(item)
            about["methods"] = {key: signature(member) for key, member in inspect.getmembers(item)
                                if not key.startswith("_")
                                and (inspect.isfunction(member) or inspect.ismethod(member))}
    return found
