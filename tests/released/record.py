"""Records the answers of a release, which the tests of this folder compare with today's.

    record.py program PROGRAM            after a change to commands.txt
    record.py module                     with the release's module on PYTHONPATH
    record.py library VERSION SOURCE [LIBRARY]

Record from the release only, never from the build that is under test.
"""
import base64
import hashlib
import pickle
import sys
from pathlib import Path

import library
import program
from agreement import save


def record_program(name: str) -> None:
    path = Path(name).resolve()
    save("program.json.xz", {"options": program.options(path), "answers": {
        line: program.answer(path, line) for line in program.lines()}})


def record_module() -> None:
    import module

    results = {call: module.evaluate(call) for call in module.CALLS}
    pickled = {call: pickle.dumps(result) for call, result in results.items()}
    save("module.json.xz", {
        "interface": module.interface(),
        "answers": {call: module.answer(result) for call, result in results.items()},
        "pickles": {call: base64.b64encode(data).decode() for call, data in pickled.items()
                    if len(data) < 30000}})


def record_library(version: str, source: str, shared: str = "") -> None:
    """With no library, the exports are the functions that the headers declare."""
    headers = library.facts(Path(source, "src/include"))
    declared = {line.split("*has_")[1][:-1] for lines in headers.values()
                for line, following in zip(lines, lines[1:])
                if "*has_" in line and not following.startswith("typedef")}
    save(f"library-{version}.json.xz", {
        "headers": headers,
        "exports": sorted(library.exports(Path(shared)) if shared else declared),
        "examples": {path.name: hashlib.sha256(path.read_bytes()).hexdigest()
                     for path in sorted(Path(source, "examples").iterdir())
                     if path.suffix in (".c", ".py")}})


if __name__ == "__main__":
    if len(sys.argv) < 2 or f"record_{sys.argv[1]}" not in globals():
        sys.exit(__doc__)
    globals()[f"record_{sys.argv[1]}"](*sys.argv[2:])
