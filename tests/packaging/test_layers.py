"""Prints each set of source files that call each other in a circle; the status is 1 if any do.

    test_layers.py BUILD_DIR

A file calls another when its object needs a symbol, of code or of data, that the other defines.
The copies of a kernel for each instruction set count as one file.
"""
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
Calls = dict[str, dict[str, list[str]]]  # caller, callee, symbols


def calls(build: Path) -> Calls:
    sources = {}  # by object
    for entry in json.loads((build / "compile_commands.json").read_text()):
        parts = Path(entry["file"]).resolve().parts[len(SOURCE.parts):]
        if parts[:1] in (("src",), ("analysis",)):
            words = entry["command"].split()
            sources[f"{entry['directory']}/{words[words.index('-o') + 1]}"] = "/".join(parts)
    homes: dict[str, str] = {}
    needs: dict[str, set[str]] = defaultdict(set)
    for line in subprocess.check_output(["nm", "-AgP", *sources], text=True).splitlines():
        path, rest = line.rsplit(": ", 1)
        symbol, kind, *_ = rest.split()
        if kind in "Uwv":
            needs[sources[path]].add(symbol)
        else:
            homes[symbol] = sources[path]
    graph: Calls = {name: {} for name in [*needs, *homes.values()]}
    for name, symbols in needs.items():
        for symbol in sorted(symbols):
            if homes.get(symbol, name) != name:
                graph[name].setdefault(homes[symbol], []).append(symbol)
    return graph


def circles(graph: Calls) -> list[list[str]]:
    """The strongly connected components of more than one file."""
    reach = {name: set(callees) for name, callees in graph.items()}
    for middle in graph:
        for reached in reach.values():
            if middle in reached:
                reached |= reach[middle]
    found = {frozenset(other for other in reach[name] if name in reach[other]) for name in graph}
    return sorted(sorted(circle) for circle in found if circle)


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    graph = calls(Path(sys.argv[1]))
    if not any(graph.values()):
        sys.exit(f"{sys.argv[1]} is not a build of {SOURCE}")
    found = circles(graph)
    for circle in found:
        print(f"A circle of {len(circle)} files:")
        for name in circle:
            for callee in sorted(set(graph[name]) & set(circle)):
                print(f"  {name} -> {callee}: {', '.join(graph[name][callee])}")
    print(f"Circles among {len(graph)} files: {len(found)}")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
