#!/usr/bin/env bash
# Runs each fuzz target over its seeds and over the inputs that once broke it.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

for input in "$root"/t/fuzz/inputs/*/*; do
    target=$(basename "$(dirname "$input")")
    run "${GWHOST_BUILD:-$root/build}/replay/$target" "$input"
    is "$target/${input##*/}" 0 1..1 "ok 1 - $input"
done

done_testing
