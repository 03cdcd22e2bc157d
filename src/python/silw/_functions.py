"""One function for each question of the library. The build writes their typed signatures into
__init__.pyi."""
import inspect
import warnings
from collections.abc import Callable
from typing import Any

from ._arguments import option_text
from ._errors import SilwWarning
from ._library import DECLARATIONS
from ._operators import operator_bytes, with_size
from ._result import CLASSES, Result
from ._running import Request, ask
from ._scheme import Scheme, scheme_of
from ._signatures import docstring, keywords


def _is_quick(name: str, given: dict[str, Any]) -> bool:
    """Whether the call is too short to be worth a thread."""
    if "matrix" in given or "normal" in given or "plane" in given:
        return False
    if name == "check" and given.get("ca") is not None:
        return given.keys().isdisjoint(("method", "merit", "both_ends", "show", "equation"))
    return name == "verdict" and "method" not in given


def _request(name: str, kinds: dict[str, str], given: dict[str, Any], exactly: bool) -> Request:
    texts, scheme, time = {}, None, None
    matrices = {}
    for key, value in given.items():
        kind = kinds.get(key)
        if kind is None:
            raise TypeError(f"{name}() has no argument {key!r}; it takes {', '.join(kinds)}")
        if type(value) is int and kind == "whole" and 0 <= value < 10**9:
            texts[key] = b"%d" % value  # these two are the usual values in a loop
        elif type(value) is float and kind == "number" and 1e-9 < value < 1e9 and not exactly:
            texts[key] = b"%r" % value
        elif value is None or kind == "progress":
            continue
        elif kind == "scheme":
            scheme = scheme_of(value)
            texts[key] = scheme.name.encode()
        elif kind == "time" and not isinstance(value, str):
            time = Scheme(time=value)
        elif kind == "matrix":
            texts[key], matrices[key] = operator_bytes(key, value)
        else:
            texts[key] = option_text(key, kind, value, exactly)
    return Request(name, texts, scheme, time,
                   (matrices.get("matrix", b""), matrices.get("mass", b"")) if matrices else ())


def function_for(name: str, declared: dict[str, Any]) -> Callable[..., Result]:
    result = CLASSES.get(name, Result)
    taken = keywords(declared)
    kinds = {key: each.kind for key, each in taken.items()}

    def function(*case: object, **given: Any) -> Result:
        if case:
            given = signature.bind(*case, **given).arguments
        progress = given.get("progress")
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be callable, not {type(progress).__name__}")
        request = _request(name, kinds, with_size(given) if "matrix" in given else given,
                           declared["reads_exactly"])
        kind = CLASSES.get(f"matrix_{name}", result) if request.matrices else result
        if "normal" in request.texts or request.texts.get("plane") == b"true":
            kind = CLASSES[f"plane_{name}"]
        doubts: list[str] = []
        try:
            return kind._of(ask(request, doubts, progress, _is_quick(name, given)), request)
        finally:
            for line in tuple(doubts):
                warnings.warn(line, SilwWarning, stacklevel=2)

    by_place, by_name = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY
    signature = inspect.Signature(
        [inspect.Parameter(key, by_place if key == "case" else by_name, default=each.default)
         for key, each in taken.items()], return_annotation=result)
    setattr(function, "__signature__", signature)
    function.__name__ = function.__qualname__ = name
    function.__doc__ = docstring(declared, result.__name__)
    function.__module__ = "silw"
    return function


def cases() -> dict[str, str]:
    """The built-in flow problems: each name, with a line on it.

    >>> "blast" in silw.cases()
    True
    """
    return dict(DECLARATIONS["cases"])
