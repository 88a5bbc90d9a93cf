#!/usr/bin/env bash
# The shape that doc/architecture.md describes.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

mapfile -t folders < <(sed -n 's/^| .\([a-z]*\). | .*\.h. |$/\1/p' "$root/doc/architecture.md")
same 'the page lists every folder' "$(printf '%s\n' "${folders[@]}" | sort)" "$(cd "$root/lib" && printf '%s\n' *)"

missing=
while read -r path; do
    [ -e "$root/$path" ] || missing+=" $path"
done < <(grep -oE '\b(lib|t)/[a-z0-9_/-]+\.[cht]\b' "$root/doc/architecture.md"
    sed -n 's/^| .\([a-z]*\). | .* | .\(.*\.h\). |$/lib\/\1\/\2/p' "$root/doc/architecture.md")
same 'every file that it names exists' "$missing" ''

allowed=
for folder in "${folders[@]}"; do
    allowed+="${allowed:+|}$folder"
    same "$folder includes only itself and earlier folders" "$(grep -r '^#include "' "$root/lib/$folder" | grep -Ev "\"($allowed)/")" ''
done
cd "$root/lib" || exit 1
same 'no steps of the topology include each other in a circle' \
    "$(grep -r '^#include "' ./topology | sed 's|^\./\(.*\)\.[ch]:#include "\(.*\)\.h"|\1 \2|' | tsort 2>&1 >/dev/null)" ''
same 'nothing after manifest reads nodes, though a record points to one' \
    "$(grep -rlE 'struct node\b|yaml_parser' . | grep -Ev '^./(yaml|repository|manifest)/')" ./base/unknown.h
same 'nothing before output prints, but for the last words on lack of memory' \
    "$(grep -rlE '\b(f?printf|f?puts|fputc|fwrite)\(' . | grep -Ev '^./(output|cli)/')" ./base/memory.c

done_testing
