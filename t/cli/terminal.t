#!/usr/bin/env bash
# Findings and diagnostics on a terminal, which script(1) provides.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
unset COLUMNS

# on_terminal WIDTH COMMAND: a width of 0 is a terminal that does not report its size.
on_terminal() {
    run script -qec "stty cols $1 rows 0 -onlcr; NO_COLOR=1 $2" /dev/null
}

widest() { out | grep -v -e '^   --> ' | LC_ALL=C.UTF-8 wc -L; }
words() { out | grep -v '^ *[0-9]* | ' | tr -s ' \n' ' '; }

cp -r "$root/doc/examples/gitops" 'a repository with a long name'
lint="gwhost-lint 'a repository with a long name'"
on_terminal 100 "$lint"
exits 'a finding' 1
same 'the headline, the position and the source line' "$(out | head -4)" "error[route-not-attached]: HTTPRoute/shop/web attaches to no listener
   --> a repository with a long name/apps/prod/kustomization.yaml:11:16
    11 |         value: \${DOMAIN}
       |                ^"
same 'then the reason, the related positions, the fix and the cluster' "$(out | grep -oE '^ {1,2}[a-z]+: ' | tr -d ' \n')" why:see:see:fix:note:
prints 'each on its own line' $'\n  why: *.example.com ' $'\n note: in cluster prod\n'
all=$(words)

for width in 40 60 80 100; do
    on_terminal $width "COLUMNS=25 $lint"
    ok "$width columns: the lines use them" test "$(widest)" -lt $width -a "$(widest)" -gt $((width - 20))
    same "$width columns: no word is split or lost" "$(words)" "$all"
    prints "$width columns: a position stays whole" 'a repository with a long name/apps/prod/kustomization.yaml:11:16'
done
for row in '300 - 100' '0 60 60' '0 - 80' '0 wide 80' '0 0 80' '5 - 20'; do
    read -r width columns like <<<"$row"
    on_terminal "$like" "$lint"
    wanted=$(out)
    on_terminal "$width" "env $([ "$columns" = - ] || echo "COLUMNS=$columns") $lint"
    same "a width of $width with COLUMNS=$columns is taken as $like" "$(out)" "$wanted"
done
run env COLUMNS=40 gwhost-lint 'a repository with a long name'
same 'a pipe gets one line' "$(out | wc -l)" 1

route r 'name: g' "$(printf 'a%d.test ' {1..7}) UPPER.test $(printf 'b%d.test ' {1..7})" >long.yaml
on_terminal 60 'gwhost-lint long.yaml'
excerpt=$(out | grep '^ *5 | ' | tail -1) caret=$(out | grep '^ *| *^' | tail -1)
ok 'a long source line is cut to fit' test "$(widest)" -lt 60
same 'at both ends, with the caret in place' "${excerpt:9:3} ${excerpt:${#caret}-1:6} ${excerpt: -3}" '... "UPPER ...'

wide=$(printf '日本語 %.0s' {1..12})
meta="annotations: {gwhost/ignore: \"$wide\\e[2J\\n$wide\"}" gateway g "$(listener http HTTP 80)" >wide.yaml
on_terminal 50 'gwhost-lint wide.yaml'
prints "users' text is escaped" '\x1b[2J\n日本語'
ok 'a wide character takes two columns' test "$(widest)" -lt 50

mkdir withheld
meta='annotations: {a: tls.key}' gateway g "$(listener http HTTP 80 a.test)" >withheld/all.yaml
route r 'name: g' b.test >>withheld/all.yaml
on_terminal 80 'gwhost-lint withheld'
same 'no empty source line for a document that may hold a key' "$(out | grep -c -e '--> withheld') $(out | grep -cE '^ +[0-9]+ \| ')" '2 1'

on_terminal 40 'gwhost-intersect long.yaml'
prints 'stderr has the fix on its own line' 'long.yaml:5:' $'\n  fix: '
ok 'and is wrapped' test "$(widest)" -lt 40
for width in {30..50}; do
    on_terminal "$width" 'gwhost-lint --explain ./deploy 2>&1; true'
    out | grep -qe '--explain \./deploy' || break
done
same 'an option stays with its argument at every width' "$width $(out | grep -ce '--explain \./deploy')" '50 1'

done_testing
