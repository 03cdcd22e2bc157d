#!/usr/bin/env bash
# The run script, on a stand-in project of a few lines and with stand-ins for Debian's tools.
source_dir=$1
# shellcheck source=tests/packaging/checks.sh
source "$source_dir/tests/packaging/checks.sh"
unset SILW_NO_INSTALL

mkdir -p 'a checkout'/{cmake,src,analysis,plots,data,packaging} tools elsewhere
cp "$source_dir/run" 'a checkout'
cp "$source_dir/packaging/packages.sh" 'a checkout/packaging'
cat >'a checkout/CMakeLists.txt' <<'END'
cmake_minimum_required(VERSION 3.18)
project(stand_in NONE)
add_custom_command(OUTPUT silw DEPENDS src/silw COMMAND sh -n ${PROJECT_SOURCE_DIR}/src/silw
                   COMMAND cp ${PROJECT_SOURCE_DIR}/src/silw silw VERBATIM)
add_custom_target(silw_program ALL DEPENDS silw)
add_custom_target(silw_python)
set(SILW_PYTHON printenv CACHE STRING "")
if(BUILD_TESTING)
  enable_testing()
  add_test(NAME passes COMMAND true)
  add_test(NAME fails COMMAND false)
  set_tests_properties(passes PROPERTIES LABELS quick)
endif()
END

# $1 is the file, and $2 its commands.
script() {
    printf '#!/bin/bash\n%s\n' "$2" >"$1"
    chmod +x "$1"
}
# shellcheck disable=SC2016
{
    script 'a checkout/src/silw' 'cat "$@"'
    script tools/dpkg-query 'for p in "${@:4}"; do
        [[ " $ABSENT " == *" $p "* ]] || printf "\ninstalled %s %s" "$p" "$FLINT"; done'
    script tools/apt-get 'cat; echo "apt-get $*"; exit "${APT_STATUS:-0}"'
    script tools/apt-cache 'echo "  Candidate: $FLINT"'
    script tools/sudo 'echo sudo; exec "$@"'
    script tools/id 'echo "${USER_ID:-0}"'
}
export PATH=$scratch/tools:$PATH ABSENT='' FLINT=2.9.0-5

# Sets $status, $out and $err.
run=$scratch/'a checkout/run'
try() {
    status=0
    out=$("$run" "$@" 2>"$scratch/err") || status=$?
    err=$(<"$scratch/err")
}

cd elsewhere
echo mine >'my file'
try 'my file'
assert_equal "$status $out" '0 mine'
assert_holds "$err" 'run: building'
try 'my file'
assert_equal "$status $out $err" '0 mine '
try absent
assert_equal "$status" 1

# Packages: announced first, on standard error, and standard input is left to the program.
ABSENT='libjansson-dev libcmocka-dev cmake' try - <<<piped
assert_equal "$out" piped
assert_equal "${err%%$'\n'*}" 'run: installing missing Debian packages: libjansson-dev'
assert_holds "$err" 'install libjansson-dev'
assert_lacks "$err" sudo
ABSENT=libjansson-dev USER_ID=1000 try 'my file'
assert_holds "$err" $'sudo\napt-get'
ABSENT=libjansson-dev SILW_NO_INSTALL=1 try 'my file'
assert_equal "$out $err" 'mine run: packages are missing; as root: apt-get install libjansson-dev'
ABSENT=libjansson-dev APT_STATUS=100 try 'my file'
assert_holds "$err" 'could not install libjansson-dev'

# Arb is a package of its own only before FLINT 3.
ABSENT='libflint-dev libflint-arb-dev' try 'my file'
assert_equal "${err##* install }" 'libflint-dev libflint-arb-dev'
ABSENT='libflint-dev libflint-arb-dev' FLINT=3.1.3-1 try 'my file'
assert_equal "${err##* install }" libflint-dev
ABSENT=libflint-arb-dev FLINT=3.1.3-1 try 'my file'
assert_equal "$err" ''

ABSENT=python3-numpy PYTHONPATH=mine try python PYTHONPATH
assert_equal "$out" "$scratch/a checkout/build/python:mine"
assert_holds "$err" 'install python3-numpy'
try python PYTHONPATH
assert_equal "$status $err" '0 '

ABSENT=libcmocka-dev try tests -R passes
assert_equal "$status" 0
assert_holds "$err" 'install libcmocka-dev'
assert_holds "$out" '100% tests passed, 0 tests failed out of 1'
try tests quick
assert_holds "$status $out" '0 tests failed out of 1'
try tests quick -E passes
((status != 0)) || fail 'ctest did not get the arguments after quick'
try tests
((status != 0)) || fail 'a failed test went unnoticed'

# An edit is built; a broken one never runs the old program; a copy of the checkout builds its own.
script "$scratch/a checkout/src/silw" 'echo edited'
try
assert_equal "$out" edited
cp -a "$scratch/a checkout" "$scratch/copy"
script "$scratch/a checkout/src/silw" 'if'
for _ in 1 2; do
    try
    assert_equal "$status $out" '2 '
done
ln -s "$scratch/copy/run" link
run=./link try
assert_equal "$status $out" '0 edited'

# With no apt-get, a failed build lists what is needed.
mkdir bare
for tool in bash dirname readlink find getconf mkdir sed; do
    ln -s "$(command -v $tool)" bare
done
err=$(PATH=$PWD/bare "$run" 2>&1) && fail 'built with no cmake'
assert_holds "$err" 'what Debian calls: build-essential cmake '
