#!/usr/bin/env bash
# Input that exceeds a limit is refused with a message that names that limit. t/cli/input-files.t has more on sizes.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

letters() { head -c "$1" /dev/zero | tr '\0' a; }

# exceeds NAME LIMIT OTHER_LIMIT COMMAND...
exceeds() {
    run "${@:4}"
    fails "$1" "limit of $2"
    lacks 'and no other limit' "$3"
}

{ printf '{"apiVersion": "v1", "kind": "ConfigMap", "data": {"a": "' && letters 70M && echo '"}}'; } >other.json
exceeds 'an object of another kind' '64 MiB' '16 MiB' gwhost-intersect other.json
rm other.json

new_repository
kustomization . 'resources: [list.yaml]'
put list.yaml 'kind: List' 'items:' "- $(printf '[%.0s' {1..130})$(printf ']%.0s' {1..130})"
exceeds 'a deep List in a kustomization' '128 levels' MiB gwhost-intersect .
{ printf 'kind: List\nitems:\n- a: ' && letters 17M; } >list.yaml
exceeds 'a large one' '16 MiB' GiB gwhost-intersect .
truncate -s 3G list.yaml
exceeds 'a huge one' '2 GiB' MiB gwhost-intersect .
rm list.yaml
put route.yaml "$(api HTTPRoute r "a: $(printf '{a: %.0s' {1..100})1$(printf '}%.0s' {1..100})")"
kustomization . 'resources: [route.yaml]' \
    "patches: [{target: {name: r}, patch: '[{op: copy, from: /spec, path: /spec$(printf '/a%.0s' {1..50})}]'}]"
exceeds 'a patch that nests' '128 levels' MiB gwhost-intersect .
cd "$scratch" || exit 1

# shellcheck disable=SC2016 # a directive of zone files
generate='$GENERATE'
put many.zone "$generate 0-300000 a$.test. A 192.0.2.1"
exceeds 'many generated records' '262,144 records' MiB gwhost-dnslink --zone-file many.zone a.test
put long.zone "$generate 0-200000 a$.test. TXT $(letters 250)"
exceeds 'long ones' '32 MiB' records gwhost-dnslink --zone-file long.zone a.test
{ printf A= && letters 2M; } >long.env
exceeds 'a line of variables' '1 MiB' NUL gwhost-intersect --vars long.env

# many COUNT TEXT: the text, with each & as a number that counts up.
many() { seq "$1" | sed "s|.*|$2, |" | tr -d '\n'; }
open=$(gateway g "$(listener http HTTP 80)")
names=$(many 1024 h\&.test)

given "$open" "$(api HTTPRoute r "parentRefs: [$(many 32 '{name: g}')], hostnames: [$names]")"
run gwhost-intersect -o json
json 'the most that the API allows any Route is read' '.attachments | length' 1024
given "$open" "$(api HTTPRoute r "parentRefs: [$(many 3000 '{name: g}')], hostnames: [$names]")"
for tool in intersect lint plan render; do
    exceeds "$tool: hostnames times parentRefs" 100,000 attachments gwhost-$tool
done
says 'with the counts' '<stdin>:10:' '1024 hostnames times 3000 parentRefs'
given "$open" "$(api HTTPRoute r "parentRefs: [{name: g}], hostnames: [$names], rules: [$(many 100 '{}')]")"
exceeds 'hostnames times matches' 100,000 parentRefs gwhost-lint
given "$(gateway g "$(many 1100 '{name: l&, protocol: HTTP, port: &}')")" "$(api HTTPRoute r "parentRefs: [{name: g}], hostnames: [$names]")"
for tool in intersect lint; do
    exceeds "$tool: hostnames times listeners" 'a million attachments' 100,000 gwhost-$tool
done

echoes="&r {matches: [&m {headers: [&h {name: a, value: b}, $(many 15 '*h')]}, $(many 63 '*m')]}, $(many 150 '*r')"
given "$open" "$(for name in a b c; do route $name 'name: g' '' "$echoes"; done)"
exceeds 'aliases that each document could have alone' '2 million nodes' document gwhost-intersect
given "$(route a 'name: g')" "$(route b 'name: g' '' "$echoes*r")" "$(for name in c d; do route $name 'name: g' '' "$echoes"; done)"
run gwhost-intersect
fails 'the object with the most aliases is named' '<stdin>:7:1: error: aliases expand'
new_repository
kustomization . 'resources: [routes.yaml]'
put routes.yaml "$(for name in {a..h}; do route "$name" 'name: g' '' "$echoes"; done)"
exceeds 'and in a repository' '256 MiB' nodes gwhost-intersect .

done_testing
