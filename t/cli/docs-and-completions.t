#!/usr/bin/env bash
# --help, the man pages, the completions and the examples in the docs all say what the tools do.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

same 'the man pages are clean' "$(cd "$root/doc/man" && mandoc -Tlint ./* 2>&1 | grep -v mandoc.db)" ''

# Each prints what its shell offers for a command line, one word a line.
in_bash() {
    local typed=${1//=/ = } tool=${1%% *}
    read -ra COMP_WORDS <<<"$typed"
    [[ $1 != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    # shellcheck disable=SC1090 # one file for each tool
    . "$root/completions/bash/$tool"
    "_$tool"
    printf '%s\n' "${COMPREPLY[@]}"
}
in_fish() {
    HOME=$scratch fish --no-config -c "source '$root/completions/fish/${1%% *}.fish'; complete -C '$1'" | cut -f 1
}
in_zsh() { HOME=$scratch zsh -f "$root/t/support/complete.zsh" "$root/completions/zsh" "$1"; }

run sh "$root/.ci/generate" made
only_exits 'make generate' 0
for path in completions doc/lint-rules.md doc/controllers.md; do
    same "$path is current; if not, run 'make generate'" "$(diff -r "made/$path" "$root/$path" 2>&1)" ''
done

options() { grep -oE '(^|[ ,])--?[A-Za-z][-a-z0-9]*' | tr -d ' ,' | sort -u; }
for tool in gwhost-{intersect,sni,plan,lint,diff,render,name,dnslink}; do
    run "$tool" --help
    helped=$(out | grep -E '^ {2}(-.,| {3}) --' | cut -c 1-29 | options)
    same "$tool: --help is short and narrow, and ends with examples" "$(out | awk 'length > 80 || NR > 60' | wc -l) $(out | grep -c '^Examples:')" '0 1'
    same "$tool: the man page has the same options" "$(grep '^.It Fl' "$root/doc/man/$tool.1" | sed 's/Fl /-/g' | options)" "$helped"
    for shell in bash fish zsh; do
        same "$tool: so has $shell" "$("in_$shell" "$tool -" | options)" "$helped"
    done
    for option in output strategy layout profile status sni-match fail-on controller; do
        for value in $(grep -q -- "--$option\$" <<<"$helped" && in_bash "$tool --$option "); do
            ok "$tool: the man page has --$option $value" grep -qE "Cm ([-a-z0-9]+ \| )*$value( |\$)" "$root/doc/man/$tool.1"
        done
    done
done

touch prod.yaml
while IFS='|' read -r typed offer; do
    for shell in bash fish zsh; do
        same "$shell: $typed" "$("in_$shell" "$typed" | sed 's/.*[=,]\(.\)/\1/' | sort -u | paste -sd ' ')" "$offer"
    done
done <<'END'
gwhost-plan -o dns|dnsendpoint dnsrecord
gwhost-plan --strategy=w|wildcard
gwhost-name --profile p|precise
gwhost-lint --explain redirect-|redirect-bypassed redirect-loop
gwhost-lint --disable syntax,http-o|http-only
gwhost-lint --severity http-only=w|warning
gwhost-lint prod|prod.yaml
gwhost-sni -f prod|prod.yaml
END

# An indented line that starts with "$ " is a command, and the indented and blank lines after it are what it prints.
for page in "$root/README.md" "$root"/doc/*.md; do
    folder=$root
    [ "${page##*/}" != tutorial.md ] || folder=$root/doc/examples/tutorial
    while IFS=: read -r number line; do
        wanted=$(tail -n "+$((number + 1))" "$page" | sed -n '/^$/{p; d;}; /^    [^$]/!q; s/^    //p')
        run bash -c "cd \"\$0\" && exec 2>&1 && ${line:6}" "$folder"
        same "${page##*/}: ${line:6}" "$(out)" "$wanted"
    done < <(grep -n '^    \$ ' "$page")
done
run sh "$root/doc/examples/demo.sh"
same 'the demo runs, and shows answers' "$status $(out | grep -cm 1 route-not-attached)" '0 1'

done_testing
