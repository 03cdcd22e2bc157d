#!/usr/bin/env bash
# Fuzzes the scheme-file reader under ASan and UBSan, in build/fuzz. Needs clang and its runtime.
# Arguments go to libFuzzer:  bash tests/input/fuzz_file.sh -max_total_time=300
set -euo pipefail
root=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/../..")
mkdir -p "$root/build/fuzz/corpus"
cd "$root/build/fuzz"

arb=(-lflint-arb)
[[ -e /usr/include/flint/acb.h ]] && arb=(-I/usr/include/flint)
clang -std=c11 -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -D_XOPEN_SOURCE=700 -DSILW_VERSION_TEXT='"fuzz"' -I"$root/src" -I"$root/src/include" \
    "$root"/tests/input/fuzz_file.c "$root"/src/{scheme,scheme/*,halfline,input/{ini,scheme,rounding}}/*.c \
    "$root"/src/base/{status,polynomial}.c \
    "${arb[@]}" -lflint -lmpfr -lgmp -linih -llapacke -lm -o fuzz_file

printf '"%s"\n' '[interior]\x0a' '[time]\x0a' '[boundary]\x0a' '[equation]\x0a' '[outflow]\x0a' \
    {second,left,row0,left0,penalty,rho,sigma,a1,name,matrix,matrix1,condition1,peclet}= \
    diffusion neumann euler 'ca^2' '*ca' '/(1+ca)' '/ca' digits= data1= differences1= \
    {first,derivative,update,family,order,bias,method,polynomial,a2,b,c}= \
    {ghost1,ghost16,closure,kd,alpha,ca}= central lax-wendroff o3 explicit original \
    {A,alpha1,alpha2,beta1,beta2,bhat}= 'sqrt(' '\\frac{' 'np.array([' 'Fraction(' ']/6' '*dx' \
    '//' '/*' '*/' '#=' '=#' '(/' '/)' '_dp' '^-' '\xe2\x80\x89' '\xe2\x88\x9a' 0.166667 \
    1e100 1D-100 0.3333333333333333 ... '\xe2\x88\x92' '\xef\xbb\xbf' '\xff\xfe' >words
exec ./fuzz_file -dict=words -timeout=5 -rss_limit_mb=1024 -malloc_limit_mb=256 "$@" \
    corpus "$root/data/schemes" "$root/tests/input/published"
