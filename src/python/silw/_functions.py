"""One function for each question of the library. The build writes their typed signatures into
_functions.pyi."""
import inspect
import warnings
from collections.abc import Callable
from typing import Any

from . import _flows, _stability
from ._arguments import option_text
from ._errors import SilwWarning
from ._library import DECLARATIONS
from ._result import R
from ._running import Request, ask
from ._scheme import Scheme, scheme_of
from ._signatures import docstring, keywords


def _is_quick(name: str, given: dict[str, Any]) -> bool:
    """Whether the call is too short to be worth a thread."""
    if name == "check" and given.get("ca") is not None:
        return given.keys().isdisjoint(("method", "merit", "both_ends", "show", "equation"))
    return name == "verdict" and "method" not in given


def _request(name: str, kinds: dict[str, str], given: dict[str, Any], exactly: bool) -> Request:
    texts, scheme, time = {}, None, None
    for key, value in given.items():
        kind = kinds.get(key)
        if kind is None:
            raise TypeError(f"{name}() has no argument {key!r}; it takes {', '.join(kinds)}")
        if value is None or kind == "progress":
            continue
        if kind == "scheme":
            scheme = scheme_of(value)
            texts[key] = scheme.name.encode()
        elif kind == "time" and not isinstance(value, str):
            time = Scheme(time=value)
        else:
            texts[key] = option_text(key, kind, value, exactly)
    return Request(name, texts, scheme, time)


def _function(name: str, result: type[R]) -> Callable[..., R]:
    declared = DECLARATIONS["questions"][name]
    taken = keywords(declared)
    kinds = {key: each.kind for key, each in taken.items()}

    def function(*case: object, **given: Any) -> R:
        if case:
            given = signature.bind(*case, **given).arguments
        progress = given.get("progress")
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be callable, not {type(progress).__name__}")
        request = _request(name, kinds, given, declared["reads_exactly"])
        doubts: list[str] = []
        try:
            return result._of(ask(request, doubts, progress, _is_quick(name, given)), request)
        finally:
            for line in tuple(doubts):
                warnings.warn(line, SilwWarning, stacklevel=2)

    by_place, by_name = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
    signature = inspect.Signature(
        [inspect.Parameter(key, by_place if key == "case" else by_name, default=each.default)
         for key, each in taken.items()], return_annotation=result)
    setattr(function, "__signature__", signature)
    function.__name__ = function.__qualname__ = name
    function.__doc__ = docstring(name, declared)
    return function


def cases() -> dict[str, str]:
    """The built-in flow problems: each name, with a line on it.

    >>> "blast" in silw.cases()
    True
    """
    return dict(DECLARATIONS["cases"])


table = _function("table", _stability.Table)
scan = _function("scan", _stability.Scan)
cfl = _function("cfl", _stability.Cfl)
map = _function("map", _stability.Map)
check = _function("check", _stability.Check)
verdict = _function("verdict", _stability.Verdict)
gain = _function("gain", _stability.Gain)
spectrum = _function("spectrum", _stability.Spectrum)
verify = _function("verify", _stability.Verify)
verify_contours = _function("verify_contours", _stability.Contours)
prove = _function("prove", _stability.Proof)
design = _function("design", _stability.Design)
ghosts = _function("ghosts", _stability.Ghosts)
matrix = _function("matrix", _stability.Matrix)
solve = _function("solve", _flows.Solution)
converge = _function("converge", _flows.Convergence)
growth = _function("growth", _flows.Growth)
