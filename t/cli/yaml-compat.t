#!/usr/bin/env bash
# YAML values that kubectl and Kustomize read differently, or not as they look. The right values are those of kubectl 1.32.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

open=$(gateway g "$(listener http HTTP 80)")
web() { route r 'name: g' a.test; }

# reads NAME 'HOSTNAME:PORT ...' 'SEVERITY:RULE ...' [PATH]
reads() {
    findings "$1: findings" '"\(.severity):\(.rule)"' "$3" --disable listener-unused "${@:4}"
    run gwhost-intersect -o json "${@:4}"
    json "$1" '.attachments[] | "\(.hostname):\(.port)"' "$2"
}

while read -r written port finding; do
    given "$(gateway g "$(listener l HTTP "$written")")" "$(web)"
    reads "port $written" "$([ "$port" = - ] || echo "a.test:$port")" "$finding"
done <<'END'
080 80 warning:invalid-field
08080 8080 warning:invalid-field
0x50 80
0X50 80
0o120 80
0B11 3
0_x1 1
8_0 80
+80 80
8e1 80
4430e-1 443
80. 80
1_0.0 10
80.5 - error:invalid-field
1:20 - error:invalid-field
1e30 - error:invalid-field
.inf - error:invalid-field
"080" - error:invalid-field
0443 291 warning:invalid-field
END
says 'octal is a warning in every tool' 'is 0443, which kubectl reads in octal, as 291' 'write 443 or 291'

for value in 60 1.5 1e3 080 0xff 1_0.5 99999999999999999999 .nan true no Y '[a]'; do
    given "$open" "$(meta="annotations: {a: $value}" web)"
    reads "the annotation $value" a.test:80 error:invalid-field
done
for value in '"60"' '!!str 60' null 1:20 1.2.3 2026-01-31 1234e567 0xfffffffffffffffff 0x_ 1e _1 ._1 yES; do
    given "$open" "$(meta="labels: {a: $value}" web)"
    reads "the label $value" a.test:80 ''
done
given "$open" "$(web)" "$(namespace default 'a: on')"
reads 'a label of a Namespace is reported once' a.test:80 error:invalid-field

given "$open" "$(meta='labels: {a: b, a: "b"}' web)"
reads 'a key twice with one value' a.test:80 warning:duplicate-key
silent 'changes no answer'
given "$open" "$(api HTTPRoute r 'parentRefs: [{name: g, port: 80}], hostnames: [a.test], parentRefs: [{port: 80, name: g}]')"
reads 'so with a list of mappings' a.test:80 warning:duplicate-key
given "$open" "$(top='kind: HTTPRoute' web)"
reads 'and with the kind' a.test:80 warning:duplicate-key
given "$open" "$(web)" "$(route s 'name: g' b.test | sed 1d)"
reads 'but objects of one kind are still joined' '' error:duplicate-key
given "$open" "$(api HTTPRoute r "parentRefs: [{name: g}], $(printf 'hostnames: [a.test], %.0s' {1..12}) hostnames: []")"
run gwhost-intersect
is 'harmless repeats hide no other' 1 ''
choosy=$(gateway g "$(listener http HTTP 80 '' "$(from Selector 'matchLabels: {kind: b}')")")
given "$choosy" "$(web)" "$(namespace default 'kind: a, kind: b')"
reads 'of two values of a label the last counts' a.test:80 warning:duplicate-key
says 'with a warning' 'the last value is read'

merged() { gateway g "{name: l, protocol: HTTP, $1}" && route r 'name: g'; }
while IFS='|' read -r fields row finding; do
    given "$(merged "$fields")"
    reads "$fields" "$row" "$finding"
done <<'END'
<<: {port: 1, hostname: a.test}, port: 2|a.test:2|
port: 1, <<: {port: 1, hostname: a.test}|a.test:1|
<<: [{port: 1}, {port: 2, hostname: a.test}]|a.test:1|
<<: {port: 1, hostname: a.test}, <<: {port: 2}|a.test:2|warning:duplicate-key
port: 1, <<: {port: 2, hostname: a.test}|a.test:2|warning:duplicate-key
END
says 'a value that a merge replaces is a warning in every tool' 'put << first'

# deployed DOCUMENT...: in a folder with a kustomization, and in one that Argo CD applies as it is.
deployed() {
    new_repository
    put built/app.yaml "$@"
    kustomization built 'resources: [app.yaml]'
    put argo/plain/app.yaml "$@"
    put argo/application.yaml "$(application app 'path: argo/plain' 'namespace: default')"
}
deployed "$(merged 'port: 1, <<: {port: 2, hostname: a.test}')"
reads 'Kustomize keeps a key before a merge' a.test:1 warning:duplicate-key built
reads 'Argo CD alone does not' a.test:2 warning:duplicate-key argo
deployed "$open" "$(meta='labels: {a: b, a: b}' web)"
reads 'Kustomize refuses any repeat' a.test:80 error:duplicate-key built
reads 'Argo CD alone does not' a.test:80 warning:duplicate-key argo
deployed "$(gateway g "$(listener no HTTP 80)")" "$(meta='annotations: {a: 60, b: true}, labels: {c: on}' web)"
reads 'Kustomize quotes annotations and words' a.test:80 '' built
silent 'so nothing is said'
deployed "$open" "$(meta='labels: {a: 60}' web)"
reads 'but not a label' a.test:80 warning:invalid-field built
reads 'which Argo CD alone refuses' a.test:80 error:invalid-field argo

done_testing
