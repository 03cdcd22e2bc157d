#!/usr/bin/env bash
# The installed tree, moved elsewhere, as other people's programs use it.
source_dir=$1 build_dir=$2
# shellcheck source=tests/packaging/checks.sh
source "$source_dir/tests/packaging/checks.sh"

cmake --install "$build_dir" --prefix "$scratch/first" >/dev/null
mv first moved
prefix=$scratch/moved
library=$(find "$prefix" -name libsilw.so)
export PKG_CONFIG_PATH=${library%/*}/pkgconfig

# Nothing points back to the checkout, or to where the tree was.
# A checkout at /silw is not named by share/silw/.
paths="(?<!share)(\\Q$source_dir/\\E|\\Q$build_dir/\\E|\\Q$scratch/first\\E)"
assert_equal "$(grep -rlP "$paths" "$prefix" \
    --exclude='*.md' --exclude='libsilw.so*' --exclude=silw || true)" ''
assert_lacks "$(readelf -d "$library" "$prefix/bin/silw")" "$build_dir"

version=$(pkg-config --modversion silw)
assert_equal "$("$prefix/bin/silw" --version)" "silw $version"
assert_holds "$(readelf -d "$library")" "soname: [libsilw.so.${version%%.*}]"
assert_holds "$("$prefix/bin/silw" ghosts --scheme "$prefix/share/silw/schemes/upwind3-rows.ini")" \
    27/32

# Every header stands alone, and silw.h has them all, for C++ too.
read -ra flags <<<"$(pkg-config --cflags silw)"
read -ra libraries <<<"$(pkg-config --libs silw)"
for header in "$prefix"/include/silw/*.h; do
    name=silw/${header##*/}
    echo "#include <$name>" |
        cc -std=c11 -pedantic -Wall -Wextra -Werror -fsyntax-only "${flags[@]}" -x c -
    [[ $name == silw/silw.h ]] || grep -qF "<$name>" "$prefix/include/silw/silw.h" ||
        fail "silw.h does not include <$name>"
done
printf '#include <silw/silw.h>\nint main() { return !silw_version(); }\n' >user.cpp
c++ -Wall -Werror user.cpp "${flags[@]}" "${libraries[@]}" -o user

# The library exports the functions that the headers declare, and else only Python's private ones.
declared=$(cc -E -P "${flags[@]}" "$prefix/include/silw/silw.h" |
    grep -oE '\bsilw_[a-z0-9_]+\(' | tr -d '(' | sort -u)
exported=$(nm -D --defined-only "$library" |
    awk '$2 != "A" && $3 !~ /^silwpy_.*@SILW_PRIVATE$/ { sub(/@.*/, "", $3); print $3 }' | sort)
assert_holds "$declared" silw_stability_decide
diff <(echo "$declared") <(echo "$exported")

# The paper has [0.92, 5.11] on a grid of 0.01.
examples=$prefix/share/doc/silw/examples
cmake -S "$examples" -B by_cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build by_cmake >/dev/null
answer=$(by_cmake/check_scheme)
assert_holds "$answer" $'from 0.92 to 5.11\n'
assert_holds "$answer" ' is stable;'
cc "$examples/check_scheme.c" "${flags[@]}" "${libraries[@]}" -o by_pkg_config
assert_equal "$(LD_LIBRARY_PATH=${library%/*} ./by_pkg_config)" "$answer"

if ! command -v dpkg-shlibdeps >/dev/null; then
    echo 'not a Debian system: the .deb is not tested'
    exit
fi
cpack --config "$build_dir/CPackConfig.cmake" -B deb >cpack.log 2>&1 || fail "$(<cpack.log)"
package=(deb/silw_"$version"_*.deb)
depends=$(dpkg-deb --field "${package[0]}" Depends)
for needed in gnuplot-nox libflint liblapacke libopenblas libjansson libgomp \
    python3-cffi-backend python3-numpy; do
    assert_holds "$depends" $needed
done
dpkg-deb --extract "${package[0]}" unpacked
diff <(cd unpacked/usr && find . | sort) <(cd "$prefix" && find . | sort)
assert_equal "$(unpacked/usr/bin/silw --version)" "silw $version"

python=$(sed -n 's/^SILW_PYTHON:[A-Z]*=//p' "$build_dir/CMakeCache.txt")
assert_equal "$(PYTHONPATH=unpacked/usr/lib/python3/dist-packages "$python" -c \
    'import silw; print(silw.cfl(d=5).cfl_cut)')" 1.43
