"""Builds libsilw with CMake, and puts it in the wheel beside the module.

SILW_BUILD_DIR names a CMake build of this source to use, in place of a new one.
"""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
VERSION = re.findall(r"project\(silw VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def cmake(*arguments: str) -> None:
    try:
        subprocess.run(["cmake", *arguments], check=True)
    except (OSError, subprocess.CalledProcessError) as cause:
        raise SetupError(f"libsilw cannot be built ({cause}). docs/install.md lists the packages "
                         "that it needs; on Debian, './run --version' installs them") from cause


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        if self.editable_mode:
            raise SetupError("silw has no editable install; use './run python' in the checkout")
        super().run()
        folder = os.environ.get("SILW_BUILD_DIR")
        if not folder:
            folder = str(Path(self.get_finalized_command("build").build_temp).resolve())
            cmake("-S", str(ROOT), "-B", folder, f"-DSILW_PYTHON={sys.executable}")
            jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
            cmake("--build", folder, "--target", "silw_python", "--parallel", jobs)
        for name in ("_headers.py", "__init__.pyi", f"libsilw.so.{VERSION.partition('.')[0]}"):
            shutil.copy(Path(folder, "python", "silw", name), Path(self.build_lib, "silw"))


class NativeDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The library is for one platform, but does not link Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=VERSION, distclass=NativeDistribution,
      cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
