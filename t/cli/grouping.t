#!/usr/bin/env bash
# One cause is one finding, and a run has few notes.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# several COUNT COMMAND...: runs the command with @N in its arguments replaced by each number.
several() {
    local number arguments=("${@:2}")
    for ((number = 1; number <= $1; number++)); do
        "${arguments[@]//@N/$number}"
    done
}

given "$(several 5 object gateway.networking.k8s.io/v1alpha2 TCPRoute db@N 'parentRefs: [{name: edge}], rules: [{backendRefs: [{name: db, port: 1}]}]')"
versions='select(.rule == "api-version") | .severity'
findings 'one apiVersion is one warning' "$versions" warning
findings '--all lists each' "$versions" 'warning warning warning warning warning' --all
run gwhost-lint -o accept
same 'and so does -o accept' "$(out | grep -c api-version)" 5
given "$(several 5 object gateway.networking.k8s.io/v1alpha9 HTTPRoute web@N 'parentRefs: [{name: edge}]')"
findings 'errors are never merged' "$versions" 'error error error error error'
given "$(several 3 object networking.x-k8s.io/v1alpha1 HTTPRoute web@N 'rules: []')"
run gwhost-intersect
same 'the other tools tell a retired group once' "$(err | grep -c 'first alpha.*2 more like it')" 1

given "$(several 3 route web@N 'name: gateway-@N' @N.example.com)"
findings 'a few notes of one rule are listed' .rule 'parent-not-found parent-not-found parent-not-found'
given "$(several 20 route web@N 'name: gateway-@N' @N.example.com)" "$(route again 'name: gateway-7' a.example.com)"
findings 'more are one, which counts them all' '.message | test("21 in all")' true

variables=()
for number in {1..6}; do variables+=(--var "V$number"); done
given "$(gateway edge "$(listener http HTTP 80)")" "$(several 6 route web@N 'name: edge' "\${V@N}.example.com")"
run gwhost-intersect "${variables[@]}"
same 'the other tools merge notes too' "$(err | grep -c 'filled in at deployment')" 1

# Five rules with three notes each.
given "$(several 3 route absent@N 'name: gateway-@N' "\${V@N}.example.com")" \
    "$(several 3 gateway unused@N "$(listener http HTTP 80)")" \
    "$(several 3 gateway used@N "$(listener http HTTP 80)")" "$(several 3 route any@N 'name: used@N')" \
    "$(gateway shared "$(listener http HTTP 80 '' "$(from All)")")" \
    "$(several 3 route a@N/web 'name: shared, namespace: default' s@N.example.com)" \
    "$(several 3 route b@N/web 'name: shared, namespace: default' s@N.example.com "$(rule b 'path: {value: /b}')")"
run gwhost-lint "${variables[@]}" --severity hostname-shared=note --all
same 'an input with more than 12 notes' "$(out | grep -c ': note: ')" 15
run gwhost-lint "${variables[@]}" --severity hostname-shared=note
same 'has one for each rule' "$(out | grep -c ': note: .*3 in all')" 5

# More rules with a note than may be shown.
rules=$(gwhost-lint --all -o json "$root"/t/released/lint/*.yaml 2>/dev/null | gojq -r '[.findings[].rule] | unique[]')
as_notes=()
for name in $rules; do as_notes+=(--severity "$name=note"); done
run gwhost-lint "${as_notes[@]}" "$root"/t/released/lint/*.yaml
same 'with more rules than that, 12 notes remain' "$(cat .out .err | grep -c ': note: ')" 12
says 'of which one counts the rest' "the notes of $(($(wc -w <<<"$rules") - $(out | grep -c ': note: '))) more rules are not shown"

done_testing
