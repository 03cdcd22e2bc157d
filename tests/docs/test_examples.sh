#!/usr/bin/env bash
# Runs every `console` block of the README and the manual. The lines under a command must appear in
# its output, in order; `...` stands for lines left out. Every link must lead to a file.
source_dir=$1
silw=$2/silw
# shellcheck source=tests/packaging/checks.sh
source "$source_dir/tests/packaging/checks.sh"
cp -r "$source_dir/data" "$source_dir/examples" .

commands=0
run_page() {
    local line inside='' rest='' words=() status
    while IFS= read -r line; do
        if [[ $line == '```'* ]]; then
            inside=${line#'```'}
        elif [[ $inside != console || $line == ... || -z $line ]]; then
            continue
        elif [[ $line == '$ '* ]]; then
            read -ra words <<<"${line#'$ '}"
            [[ ${words[0]} == silw || ${words[0]} == ./run ]] || fail "$1: cannot run '$line'"
            status=0
            rest=$'\n'$("$silw" "${words[@]:1}" 2>&1)$'\n' || status=$?
            # 1 and 3 are verdicts; 2 is a refusal, and more is a crash.
            ((status < 2 || status == 3)) || fail "$1: '$line' ended with status $status: $rest"
            commands=$((commands + 1))
        else
            [[ $rest == *$'\n'"$line"$'\n'* ]] || fail "$1: no line '$line' in: $rest"
            rest=$'\n'${rest#*$'\n'"$line"$'\n'}
        fi
    done <"$1"
}

check_links() {
    local target
    while read -r target; do
        [[ $target == http* || -e $(dirname "$1")/${target%%#*} ]] || fail "$1: no file $target"
    done < <(grep -o '\]([^) ]*)' "$1" | sed 's/^](//; s/)$//')
}

for page in "$source_dir/README.md" "$source_dir"/docs/*.md; do
    run_page "$page"
    check_links "$page"
done
((commands >= 20)) || fail "only $commands commands were found"
echo "$commands commands print what the manual says"
