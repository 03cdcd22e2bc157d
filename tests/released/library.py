"""Turns a release's headers into lines of C that compile only while the interface is kept."""
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterator

PRELUDE = """#define __attribute__(x)
#define bool _Bool
typedef int size_t;
typedef int ptrdiff_t;
#include <silw/silw.h>
"""


def output(*command: Any, text: str = "") -> str:
    done = subprocess.run([str(word) for word in command], input=text, text=True,
                          capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def exports(library: Path) -> set[str]:
    return set(re.findall(r" [A-TV-Z] (silw_\w+)", output("nm", "-D", "--defined-only", library)))


def declarations(include: Path) -> Iterator[tuple[str, str, str]]:
    """The header, the kind and the text of each constant, function and type."""
    from pycparser import CParser, c_ast, c_generator  # needed only to record

    with tempfile.TemporaryDirectory() as folder:
        for name in ("stdbool.h", "stddef.h", "stdint.h", "stdio.h"):
            Path(folder, name).touch()
        text = output("cc", "-E", "-nostdinc", "-I", folder, "-I", include, "-", text=PRELUDE)
    for header in sorted(include.glob("silw/*.h")):
        for name in re.findall(r"^#define (SILW_\w+) +[-(\d]", header.read_text(), re.M):
            yield header.name, "real", name
        for name in re.findall(r"^#define (SILW_\w+)\(", header.read_text(), re.M):
            yield header.name, "line", f"#ifndef {name}\n#error {name} is gone\n#endif"
    write = c_generator.CGenerator().visit
    for node in CParser().parse(text).ext:
        header_name = Path(node.coord.file).name
        if header_name == "<stdin>" or isinstance(node, c_ast.FuncDef):
            continue
        body = node.type.type if isinstance(node.type, c_ast.TypeDecl) else node.type
        if isinstance(body, c_ast.Enum) and body.values:
            for item in body.values.enumerators:
                yield header_name, "whole", item.name
        elif isinstance(body, (c_ast.Struct, c_ast.Union)) and body.decls:
            name = node.name or f"struct {body.name}"
            yield header_name, "whole", f"sizeof({name})"
            for member in body.decls:
                yield header_name, "whole", f"offsetof({name}, {member.name})"
                yield header_name, "whole", f"sizeof((({name} *)0)->{member.name})"
        elif node.name:  # it must be there, and a second declaration must not conflict
            yield header_name, "line", f"typedef __typeof__({node.name}) *has_{node.name};"
            yield header_name, "line", write(node) + ";"


def facts(include: Path) -> dict[str, list[str]]:
    found = list(declarations(include))
    prints = "".join(f'printf("%.17g\\n", (double)({text}));\n'
                     for _, kind, text in found if kind != "line")
    with tempfile.TemporaryDirectory() as folder:
        output("cc", "-I", include, "-xc", "-", "-o", f"{folder}/values", text=(
            f"#include <stdio.h>\n#include <silw/silw.h>\nint main(void) {{ {prints} }}"))
        values = iter(output(f"{folder}/values").split())
    lines: dict[str, list[str]] = {header.name: [] for header in include.glob("silw/*.h")}
    for header, kind, text in found:
        if kind == "whole":
            text = f'_Static_assert({text} == {next(values)}, "{text}");'
        elif kind == "real":  # an initialiser, unlike an assertion, may compare doubles
            text = f"int is_{text} = 1 / ({text} == (double){next(values)});"
        lines[header].append(text)
    return lines
