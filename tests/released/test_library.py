"""The C interface and the examples of each release still work."""
import hashlib
import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest

from agreement import HERE, SOURCE, load
from library import exports, output

BUILD = Path(os.environ["SILW_BUILD_DIR"]).resolve()
COMPILE = [os.environ.get("CC", "cc"), "-std=c11", "-Werror", "-I", SOURCE / "src/include"]
RELEASES = {version: load(f"library-{version}.json.xz") for version in ("0.1.0", "0.2.0")}
EXAMPLES = sorted({item for each in RELEASES.values() for item in each["examples"].items()})


@pytest.mark.parametrize("version", RELEASES)
def test_exports(version: str) -> None:
    assert set(RELEASES[version]["exports"]) - exports(BUILD / "src/libsilw.so") == set()


@pytest.mark.skipif(platform.architecture()[0] != "64bit", reason="the layouts are for 64 bits")
@pytest.mark.parametrize("version, header", [
    (version, header) for version in RELEASES for header in sorted(RELEASES[version]["headers"])])
def test_header_alone(version: str, header: str) -> None:
    """It has the types, layouts, constants and prototypes that it had."""
    lines = [f"#include <silw/{header}>", "#include <stddef.h>",
             *RELEASES[version]["headers"][header]]
    output(*COMPILE, "-fsyntax-only", "-xc", "-", text="\n".join(lines))


@pytest.mark.parametrize("name, digest", EXAMPLES, ids=[name for name, _ in EXAMPLES])
def test_example(name: str, digest: str, tmp_path: Path) -> None:
    copies = [path for path in (SOURCE / "examples" / name, HERE / "files" / name)
              if path.exists() and hashlib.sha256(path.read_bytes()).hexdigest() == digest]
    assert copies, f"examples/{name} has changed: keep the released one in {HERE / 'files'}"
    if name.endswith(".c"):
        command = [tmp_path / "example"]
        output(*COMPILE, "-O1", copies[0], "-o", command[0], "-L", BUILD / "src", "-lsilw", "-lm",
               f"-Wl,-rpath,{BUILD / 'src'}")
    else:
        if not (BUILD / "python/silw").exists():
            pytest.skip("the module is not built")
        if ".plot(" in copies[0].read_text():
            pytest.importorskip("matplotlib")
        command = [Path(sys.executable), copies[0]]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout, done.stderr
