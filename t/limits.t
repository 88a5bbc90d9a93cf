#!/usr/bin/env bash
# A message names the limit that was passed, and lists that multiply are refused. t/files.t has the limits on sizes.
# shellcheck source=t/tap.sh
. "$(dirname "$0")/tap.sh"
# shellcheck source=t/repository.sh
. "$root/t/repository.sh"

letters() { head -c "$1" /dev/zero | tr '\0' a; }

# passes NAME LIMIT OTHER_LIMIT COMMAND...
passes() {
    run "${@:4}"
    fails "$1" "limit of $2"
    lacks 'and no other limit' "$3"
}

{ printf '{"apiVersion": "v1", "kind": "ConfigMap", "data": {"a": "' && letters 70M && echo '"}}'; } >other.json
passes 'an object of another kind' '64 MiB' '16 MiB' gwhost-intersect other.json
rm other.json

fresh
kustomization . 'resources: [list.yaml]'
put list.yaml 'kind: List' 'items:' "- $(printf '[%.0s' {1..130})$(printf ']%.0s' {1..130})"
passes 'a deep List in a kustomization' '128 levels' MiB gwhost-intersect .
{ printf 'kind: List\nitems:\n- a: ' && letters 17M; } >list.yaml
passes 'a large one' '16 MiB' GiB gwhost-intersect .
truncate -s 3G list.yaml
passes 'a huge one' '2 GiB' MiB gwhost-intersect .
rm list.yaml
put route.yaml "$(api HTTPRoute r "a: $(printf '{a: %.0s' {1..100})1$(printf '}%.0s' {1..100})")"
kustomization . 'resources: [route.yaml]' \
    "patches: [{target: {name: r}, patch: '[{op: copy, from: /spec, path: /spec$(printf '/a%.0s' {1..50})}]'}]"
passes 'a patch that nests' '128 levels' MiB gwhost-intersect .
cd "$scratch" || exit 1

# shellcheck disable=SC2016 # a directive of zone files
generate='$GENERATE'
put many.zone "$generate 0-300000 a$.test. A 192.0.2.1"
passes 'many generated records' '262,144 records' MiB gwhost-dnslink --zone-file many.zone a.test
put long.zone "$generate 0-200000 a$.test. TXT $(letters 250)"
passes 'long ones' '32 MiB' records gwhost-dnslink --zone-file long.zone a.test
{ printf A= && letters 2M; } >long.env
passes 'a line of variables' '1 MiB' NUL gwhost-intersect --vars long.env

done_testing
