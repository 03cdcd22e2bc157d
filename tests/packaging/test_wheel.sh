#!/usr/bin/env bash
# A wheel of the library that is built already, unpacked and used with its source gone.
source_dir=$1 build_dir=$2
# shellcheck source=tests/packaging/checks.sh
source "$source_dir/tests/packaging/checks.sh"
python=$(sed -n 's/^SILW_PYTHON:[A-Z]*=//p' "$build_dir/CMakeCache.txt")
[[ -n $python ]] || fail 'the build found no Python with cffi, and left the module out'

mkdir -p source/src
cp "$source_dir"/{CMakeLists.txt,README.md,pyproject.toml,setup.py} source
cp -r "$source_dir/src/python" source/src
# The command bdist_wheel has moved from wheel to setuptools. Where it is still in wheel, this moves it.
cat >source/moved.py <<'END'
import importlib.util, sys
import setuptools
if not importlib.util.find_spec("setuptools.command.bdist_wheel"):
    sys.modules["setuptools.command.bdist_wheel"] = importlib.import_module("wheel.bdist_wheel")
sys.modules["wheel.bdist_wheel"] = None
sys.argv = ["setup.py", "--name"]
import setup
END
assert_equal "$(cd source && "$python" -B -W ignore moved.py 2>&1 | tail -n 1)" silw
(cd source && SILW_BUILD_DIR=$build_dir "$python" -c \
    'from setuptools import build_meta; build_meta.build_wheel("..")') >log 2>&1 || fail "$(<log)"
rm -r source
version=$("$build_dir/silw" --version)
wheel=("${version/ /-}"-py3-none-linux_*.whl)
"$python" -m zipfile -e "${wheel[0]}" unpacked
[[ -e unpacked/silw/py.typed ]] || fail 'the wheel has no py.typed'
assert_lacks "$(readelf -d unpacked/silw/libsilw.so.*)" "$build_dir"

assert_equal "$(PYTHONPATH=unpacked "$python" -c 'import silw
print(silw.verdict(d=5, kd=2, alpha=0.91).verdict)
print(*{line.split(None, 5)[5] for line in open("/proc/self/maps") if "libsilw" in line})')" \
    "unstable"$'\n'"$(echo "$scratch"/unpacked/silw/libsilw.so.*)"
