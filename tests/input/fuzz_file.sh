#!/usr/bin/env bash
# Fuzzes the readers of scheme files and problem files under ASan and UBSan, in build/fuzz.
# Needs clang with its runtime, and a configured build/.
# Arguments go to libFuzzer:  bash tests/input/fuzz_file.sh -max_total_time=300
set -euo pipefail
root=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/../..")
mkdir -p "$root/build/fuzz/corpus"
cd "$root/build/fuzz"

# All of src/input is instrumented. What it calls comes from the library's archive.
cmake --build "$root/build" --target silw_archive
mapfile -t sources < <(find "$root/src/input" -name '*.c')
read -ra libraries < <(pkg-config --libs lapacke openblas arpack jansson nlopt)
arb=(-lflint-arb)
[[ -e /usr/include/flint/acb.h ]] && arb=(-I/usr/include/flint)
clang -std=c11 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -D_XOPEN_SOURCE=700 -I"$root/src" -I"$root/src/include" \
    "$root/tests/input/fuzz_file.c" "${sources[@]}" "$root/build/src/libsilw_archive.a" \
    "${arb[@]}" "${libraries[@]}" -lflint -lmpfr -lgmp -l:libgomp.so.1 -lm -o fuzz_file

printf '"%s"\n' '[interior]\x0a' '[time]\x0a' '[boundary]\x0a' '[equation]\x0a' '[outflow]\x0a' \
    {second,left,row0,left0,penalty,rho,sigma,a1,name,matrix,matrix1,condition1,peclet}= \
    diffusion neumann euler 'ca^2' '*ca' '/(1+ca)' '/ca' digits= data1= differences1= \
    {first,derivative,update,family,order,bias,method,polynomial,a2,b,c}= \
    {ghost1,ghost16,closure,kd,alpha,ca}= central lax-wendroff o3 explicit original \
    {A,alpha1,alpha2,beta1,beta2,bhat}= 'sqrt(' '\\frac{' 'np.array([' 'Fraction(' ']/6' '*dx' \
    '[flow]\x0a' '[state a]\x0a' '[shape]\x0a' '[region]\x0a' wall 'state a' outside scalar \
    {initial,gamma,n,unit,linear,u,velocity,interval,disk,polygon,boundary,side2,flow}= \
    '//' '/*' '*/' '#=' '=#' '(/' '/)' '_dp' '^-' '\xe2\x80\x89' '\xe2\x88\x9a' 0.166667 \
    1e100 1D-100 0.3333333333333333 ... '\xe2\x88\x92' '\xef\xbb\xbf' '\xff\xfe' >words
exec ./fuzz_file -dict=words -timeout=5 -rss_limit_mb=1024 -malloc_limit_mb=256 "$@" \
    corpus "$root"/data/{schemes,problems} "$root/tests/input/published"
