#!/usr/bin/env bash
# The two flow examples, compiled against the shared library and checked against theory.
source_dir=$1 build_dir=$2
# shellcheck source=tests/packaging/checks.sh
source "$source_dir/tests/packaging/checks.sh"

for name in own_flow own_solver; do
    cc -std=c11 -Wall -Wextra -Wconversion -Werror -I"$source_dir/src/include" \
        "$source_dir/examples/$name.c" -L"$build_dir/src" -Wl,-rpath,"$build_dir/src" -lsilw -lm \
        -o "$name"
    "./$name" >"$name.out"
done

# A sound wave carries rho c du = 0.0014, and an end at a fixed pressure turns its sign.
assert_holds "$(<own_flow.out)" 'a pressure of -0.00140'

# Third order: half the spacing leaves an eighth of the error.
awk '{ error[NR] = $NF } END { exit !(NR == 2 && error[1] > 6.5 * error[2] && error[2] < 1e-4) }' \
    own_solver.out || fail "not third order: $(<own_solver.out)"
