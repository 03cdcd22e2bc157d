"""Stores a release's answers, and says where today's differ from them."""
import json
import lzma
import math
import re
from pathlib import Path
from typing import Any, Iterator

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parent.parent

# Relative and absolute, by key. The Jacobian of `growth` comes from finite differences and is far
# from normal: its inner eigenvalues move by 1e-6 from one processor to another.
TOLERANCES = {r"^growth.*\.gains": (0, 1e-4), r"^growth": (1e-5, 1e-6), "": (1e-7, 1e-11)}
LONGEST = 200  # of a longer list, the length and about this many items are stored

# Only the type is compared of timings, the version, estimates of rounding, and the closure at which
# a design's search ends: another processor leads it to another local optimum.
UNREPEATABLE = re.compile(
    r"(\.(error_ratio|bits|seconds|ns_per_cell_stage|version|drift|gain_uncertainty)"
    r"|\.(modes|fixed\w*)(\.items)?(\[\d+\])?\.error"
    r"|^design.*\.(error_constant|transient_growth|file))(\.items\[\d+\])?(\.float|\.int)?$")
NUMBER = re.compile(r"((?<![\w.])[-+]?\d+\.?\d*(?:[eE][-+]?\d+)?)")


def save(name: str, answers: Any) -> None:
    (HERE / name).write_bytes(lzma.compress(json.dumps(answers, indent=0).encode()))


def load(name: str) -> Any:
    return json.loads(lzma.decompress((HERE / name).read_bytes()))


def thinned(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: thinned(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    if len(value) <= LONGEST:
        return [thinned(item) for item in value]
    return {"length": len(value), "sample": thinned(value[::len(value) // LONGEST + 1])}


def kind(value: Any) -> type:
    """JSON has one kind of number."""
    return float if type(value) is int else type(value)


def close(old: float, new: float, path: str = "") -> bool:
    if isinstance(old, int) and isinstance(new, int):
        return old == new
    relative, absolute = next(pair for key, pair in TOLERANCES.items() if re.search(key, path))
    return (math.isclose(old, new, rel_tol=relative, abs_tol=absolute)
            or (math.isnan(old) and math.isnan(new)))


def same_text(old: str, new: str) -> bool:
    """The same words and whole numbers, and decimals that are close."""
    olds, news = NUMBER.split(old), NUMBER.split(new)
    return olds[::2] == news[::2] and all(
        a == b or (not (a + b).replace("-", "").isdigit() and close(float(a), float(b)))
        for a, b in zip(olds[1::2], news[1::2]))


def differences(old: Any, new: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """Each place where `new` does not keep what `old` has, and how. New keys are allowed."""
    if kind(old) is not kind(new):
        yield path, f"{old!r:.200} became {new!r:.200}"
    elif UNREPEATABLE.search(path) and not isinstance(old, dict):
        return
    elif isinstance(old, dict):
        for key in old:
            if key in new:
                yield from differences(old[key], new[key], f"{path}.{key}")
            else:
                yield f"{path}.{key}", "is gone"
    elif isinstance(old, list):
        if len(old) != len(new):
            yield path, f"{len(old)} items became {len(new)}: {old!r:.200}, {new!r:.200}"
        else:
            for i, (a, b) in enumerate(zip(old, new)):
                yield from differences(a, b, f"{path}[{i}]")
    elif old != new and not (kind(old) is float and close(old, new, path)
                             or kind(old) is str and same_text(old, new)):
        yield path, f"{old!r:.300} became {new!r:.300}"
