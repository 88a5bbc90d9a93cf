#!/usr/bin/env bash
# How invalid YAML and invalid fields in manifests are reported, and that they never widen what an object matches.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

open=$(gateway g "$(listener http HTTP 80)")
names() {
    given "$@"
    run gwhost-intersect -o name
}

while IFS='|' read -r written result; do
    names "$open" "$(api HTTPRoute r "parentRefs: [{name: g}], hostnames: [$written]")"
    is "hostname $written" $((${#result} == 0)) "$result"
    says "hostname $written warns" '<stdin>:10:' 'warning:'
done <<'END'
Shop.Example.COM|shop.example.com
shop.example.com.|shop.example.com
" shop.example.com "|shop.example.com
bücher.example|xn--bcher-kva.example
"*.Bücher.example"|*.xn--bcher-kva.example
"*"|*
192.0.2.1|
"2001:db8::1"|
f*.example.com|
""|
null|
"*."|
" * "|
"＊.example.com"|
"a.test\0.evil.test"|
https://a.test|
"{{ .Values.host }}"|
a_b.test, ok.test|ok.test
END
given "$open" "$(route r 'name: g' 192.0.2.1)"
run gwhost-intersect -o json
json 'a Route left with no name is Invalid' '.rejections[].reason' Invalid
run gwhost-intersect --strict
fails '--strict makes a warning fatal' 'is an IP address' '--strict'

names "$(gateway g '{name: a, port: "443", protocol: HTTPS}')" "$(route r 'name: g' a.test)"
is 'evident values are taken' 0 a.test
says 'with a warning' 'remove the quotes'

names "$(gateway g "$(listener l HTTP 80.0)")" "$(route r 'name: g, port: 0x50' a.test)"
is 'whole numbers in other spellings' 0 a.test
silent 'are no mistake'
names "$(gateway g "$(listener no HTTP 80)")" "$(route r 'name: g, sectionName: "no"' a.test)"
is 'a word that only YAML 1.1 takes for a boolean' 0 a.test
says 'is a warning' 'unquoted no as a boolean'

# Each of these, if it were dropped or defaulted, would widen what the object matches.
while IFS='|' read -r spec message; do
    names "$open" "$(api HTTPRoute r "$spec")"
    is "left out: $spec" 1 ''
    says "$message" "$message" 'left out'
done <<'END'
parentRefs: [{name: g}], hostname: a.test|did you mean hostnames
parentRefs: [{name: g}], hostNames: [a.test]|did you mean hostnames
parentRefs: [{name: g}], hosts: [a.test]|did you mean hostnames
parentRefs: [{name: g}], hostnames: a.test|must be a list, not a string
parentRefs: [{name: g}], hostnames: [a.test], hostnames: []|appears twice
parentRefs: [{name: g, hostnames: [a.test]}]|it belongs in the spec
parentRefs: [{name: g, sectionname: x}]|did you mean sectionName
parentRefs: [{name: g, port: 0}]|from 1 to 65535
parentRefs: [{name: g, sectionName:x}]|put a space after the colon
parentRefs: [{name: g}], rules: [{host: a.test}]|it belongs in the spec
parentRefs: [{name: g}], rules: [{matches: [{pathPrefix: /a}]}]|no field "pathPrefix"
parentRefs: [{name: g}], rules: [{filters: [{type: CORS, matches: [{path: {value: /a}}]}]}]|it belongs in a rule
parentRefs: [{name: g}], "\u200bhostnames": [a.test]|may be invisible
parentRefs: [{name: g}, {port: 80}]|spec.parentRefs[1].name is required
parentRefs: [{name: g}], rules: [{match: [{path: {value: /a}}]}]|did you mean matches
parentRefs: [{name: g}], rules: [{matches: [{path: {type: Prefix}}]}]|PathPrefix, Exact or RegularExpression
parentRefs: [{name: g}], rules: [{matches: [{headers: [{name: a, value: true}]}]}]|put the value in quotes
END
while IFS='|' read -r fields message; do
    names "$(gateway g "{name: a, protocol: HTTP, $fields}")" "$(route r 'name: g' a.test)"
    is "left out: $fields" 1 ''
    says "$message" "$message"
done <<'END'
port: 80, hostnames: [b.test]|did you mean hostname?
port: 80, hostname: [b.test]|must be a string, not a list
port: http|must be an integer
port: 80, hostname:b.test|put a space after the colon
port: 80, allowedRoutes: {namespaces: {from: Selector, selector: {team:a}}}|put labels under matchLabels
hostname: a.test|port is required
port: 80, allowedRoutes: {namespaces: {from: all}}|did you mean All?
port: 80, allowedRoutes: {namespaces: {from: Selector, selector: {team: a}}}|put labels under matchLabels
port: 80, allowedRoutes: {namespaces: {from: Selector, selector: {matchExpressions: [{key: a, operator: NotIn}]}}}|needs values
END
names "$open" "$(api HTTPRoute r 'parentRefs: [{name: g}], novelty: 1, hostnames: null')"
is 'an unknown field is ignored, and null is absent' 0 '*'
says 'with a warning' 'no field "novelty"'
names "$open" "$(api HttpRoute r 'parentRefs: [{name: g}]')" "$(object networking.k8s.io/v1 HTTPRoute s 'parentRefs: [{name: g}]')"
says 'a misspelt kind or group is not lost in silence' 'did you mean HTTPRoute?' 'write apiVersion: gateway.networking.k8s.io/v1'

web=$(route r 'name: g' a.test)
names "$open" "$web" "$(object networking.istio.io/v1 Gateway g 'servers: []')" $'---\nkind: Deployment\n\tbroken: {{ [' \
    "$(top=$'data:\n  route.yaml: |\n'"$(route s 'name: g' b.test | sed 's/^/    /')" object v1 ConfigMap c)"
is 'other kinds are skipped, broken or not' 0 a.test
same 'in silence, but for a Route that one holds' "$(err | cut -d' ' -f2-8)" 'note: this HTTPRoute is part of the'

names "$open" "$web" "$(object networking.istio.io/v1 Gateway g 'hosts: [*.a.test]')" "$(object a.example/v1 AccessList l 'a: *')"
is 'so are kinds of other groups whose names are like ours' 0 a.test
names "$open" "$(top='hostNames: [a.test]' route r 'name: g')" "$(top='namespace: shop' route s 'name: g')"
is 'fields at the top level that belong below it' 1 ''
names "$open" "$(object v1 ConfigMap c)" '{"apiVersion": "gateway.networking.k8s.io/v1", "kind": "HTTPRoute"}'
fails 'JSON joined to a document of another kind is not lost with it' '<stdin>:10:1:'
names "$open" "${web/name: r/generateName: r-}" "$(route r 'name: g' b.test | sed 's/name: r}/generateName: r-}/')"
is 'objects may share a generateName' 0 a.test b.test
names "$open" "$web" "$(api HTTPRoute r 'hostname: b.test')"
says 'a duplicate that is left out says which is used' 'the other is used'

item() { sed '1d; 2s/^/- /; 3,$s/^/  /'; }
names 'apiVersion: v1' 'items:' "$(item <<<"$open")" "$(item <<<"$web")" 'kind: List'
is 'a List with items before kind' 0 a.test
names "$open" --- 'items:' "$(item <<<"$web")" '"kind": Inventory'
is 'as for kubectl, the items of any kind count' 0 a.test
names "$open" --- 'items: [{metadata: {name: r}, spec: {parentRefs: [{name: g}]}}]' 'kind: HTTPRouteList' 'apiVersion: gateway.networking.k8s.io/v1'
is 'items take their kind from a typed List' 0 '*'

gateway_json='{"apiVersion":"gateway.networking.k8s.io/v1","kind":"Gateway","metadata":{"name":"g","annotations":{"a":"}\"\\"}},"spec":{"gatewayClassName":"c","listeners":[{"name":"l","port":80,"protocol":"HTTP"}]}}'
route_json='{"apiVersion":"gateway.networking.k8s.io\/v1","kind":"HTTPRoute","metadata":{"name":"r"},"spec":{"parentRefs":[{"name":"g"}],"hostnames":["a.test"]}}'
names "$gateway_json$route_json"
is 'concatenated JSON' 0 a.test
run gwhost-intersect -o json
before=$gateway_json${route_json%\"a.test*}
json 'has true columns' '.attachments[0].source | .line, .column' "1 $((${#before} + 1))"
names "$(jq --tab . <<<"$gateway_json$route_json")"
is 'indented JSON' 0 a.test
names "[$gateway_json,$route_json]"
is 'a JSON array' 0 a.test
names "{\"items\":[$gateway_json,{\"kind\":\"List\",\"items\":[$route_json]}],\"kind\":\"List\"}"
is 'a JSON List within a List' 0 a.test

names "$(gateway g '&base {name: a, protocol: HTTP, port: 80, hostname: a.test}, {<<: *base, name: b, hostname: b.test},
  {<<: [{hostname: c.test}, *base], name: c}')" "$(route r 'name: g')"
is 'anchors and merge keys' 0 a.test b.test c.test
names 'kind: List' 'items:' "$(item <<<"$open")" "$(route r 'name: &g g' a.test | item)" "$(route s 'name: *g' b.test | item)"
is 'an anchor reaches later items' 0 a.test b.test

syntax() {
    given "$open" --- 'apiVersion: gateway.networking.k8s.io/v1' 'kind: HTTPRoute' 'metadata: {name: r}' 'spec:' "$2"
    run gwhost-intersect
    fails "syntax: $1" "${@:3}"
}
syntax 'unquoted wildcard' $'  hostnames:\n  - *.example.com' '<stdin>:12:5: error:' 'quotes: "*.example.com"'
syntax 'tab' $'\thostnames: []' '<stdin>:11:1: error:' 'tab'
syntax 'a template that parses' '  hostnames: {{ .Values.hosts }}' '<stdin>:11:14: error:' 'unrendered template'
syntax 'a template that does not' $'  {{- with .Values.hosts }}\n  hostnames: []\n  {{- end }}' '<stdin>:11:3: error:' 'unrendered template'
syntax 'open quote' $'  hostnames: ["a.test]\n  rules: []' '<stdin>:11:15: error:' 'never closed'
syntax 'indentation' $'  rules: []\n hostnames: []' '<stdin>:12:2: error:' 'indentation'
syntax 'unknown alias' '  hostnames: *hosts' '<stdin>:11:14: error:' 'no anchor'
syntax 'colour codes' $'  rules: \e[1m' '<stdin>:11:10: error:' 'colour'
syntax 'a Markdown fence' $'  rules: []\n```' '<stdin>:12:1: error:' 'Markdown fence'
syntax 'a comment of C' $'  // routes\n  rules: []' '<stdin>:11:3: error:' 'cannot start with //'
syntax 'a no-break space after a colon' $'  rules:\xc2\xa0[]\n  hostnames: []' '<stdin>:11:8: error:' 'no-break space'
syntax 'no-break spaces' $'\xc2\xa0\xc2\xa0rules: []' '<stdin>:11:1: error:' 'no-break space'

mkdir -p tree/deep
echo "$open" >tree/gateway.yml
echo "$route_json" >tree/deep/route.json
echo 'not: [yaml' >tree/notes.txt
run gwhost-intersect -o json -n web tree
json 'a directory, and --namespace' '.attachments[] | .route, .source.file' 'HTTPRoute/web/r tree/deep/route.json'
run gwhost-intersect tree missing.yaml
fails 'a missing file' 'missing.yaml: error:' 'No such file'

done_testing
