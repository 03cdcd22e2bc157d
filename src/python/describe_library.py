"""Writes the two files of the package that follow from the library. The build runs it:

    describe_library.py COMPILER QUESTIONS_JSON PACKAGE_FOLDER

_headers.py has the C declarations as cffi reads them, and the questions. __init__.pyi has the
typed signatures and the docstrings, for editors and type checkers.
"""
import json
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import cffi

HERE = Path(__file__).resolve().parent

# libsilw links OpenBLAS, so these are found through it.
OPENBLAS = "int openblas_get_num_threads(void); void openblas_set_num_threads(int);"

STUB_OPENING = """from ._arguments import Number, Numbers, Path, Paths, Range, Whole, Wholes
from ._errors import *
from ._flows import *
from ._limits import *
from ._matrices import *
from ._operators import Operator
from ._result import Result as Result
from ._running import Progress
from ._scheme import Scheme as Scheme, Time
from ._verdicts import *
from ._weights import *

__version__: str
def cases() -> dict[str, str]: ...
"""


def declarations(compiler: str) -> str:
    """bridge.h, without the system's headers: cffi has their types."""
    with tempfile.TemporaryDirectory() as empty:
        for name in ("stdbool.h", "stddef.h"):
            Path(empty, name).touch()
        command = [compiler, "-E", "-P", "-undef", "-nostdinc", "-I", empty,
                   "-I", str(HERE.parent / "include"), str(HERE / "bridge.h")]
        text = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return re.sub(r"^#.*$", "", text, flags=re.MULTILINE) + OPENBLAS


def stub(questions: dict[str, Any]) -> str:
    signatures = runpy.run_path(str(HERE / "silw" / "_signatures.py"))
    sources = "".join(path.read_text("utf-8") for path in (HERE / "silw").glob("*.py"))
    classes = {name: result for result, name in
               re.findall(r'^class (\w+)\(.*question="(\w+)"', sources, flags=re.MULTILINE)}
    text = STUB_OPENING
    for name, declared in questions.items():
        lines = [f"{key}: {signatures['TYPES'][each.kind]} | None = {each.default!r}"
                 for key, each in signatures["keywords"](declared).items()]
        result = classes.get(name, "Result")
        lines.insert(declared["takes_case"], "*")
        text += (f"\ndef {name}(\n    " + ",\n    ".join(lines)
                 + f'\n) -> {result}:\n    """{signatures["docstring"](declared, result)}"""\n')
    return text


def main(compiler: str, questions: str, package: str) -> None:
    declared = json.loads(Path(questions).read_text())
    ffi = cffi.FFI()
    ffi.cdef(declarations(compiler))
    ffi.set_source("silw._headers", None)
    with tempfile.TemporaryDirectory() as folder:
        module = Path(ffi.compile(tmpdir=folder)).read_text()
    Path(package, "_headers.py").write_text(
        f"{module}\nVERSION = {declared['version']!r}\nDECLARATIONS = {json.dumps(declared)!r}\n")
    Path(package, "__init__.pyi").write_text(stub(declared["questions"]))


if __name__ == "__main__":
    main(*sys.argv[1:])
