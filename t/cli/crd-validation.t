#!/usr/bin/env bash
# The CEL rules of the Gateway API CRDs, and what differs between their releases.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# finds NAME 'SEVERITY ...' DOCUMENT: the findings about what the API server refuses. Set `release` to name one.
finds() {
    given "${@:3}"
    findings "$1" 'select(.rule | test("field|api-version|listener-(invalid|conflict)|hostname-invalid")) | .severity' "$2" ${release:+--gateway-api-version "$release"}
}

# pair NAME BUILDER BAD GOOD: one error, and none for a valid document that is almost the same.
pair() {
    finds "$1" error "$("$2" "$3")"
    finds "$1: the near miss" '' "$("$2" "$4")"
}

# differs NAME REFUSING ACCEPTING WORDS DOCUMENT: an error that has the words in one release, and no finding in the other.
# Where no release is given, it has the same words, as a warning if the newest refuses it and else as a note.
differs() {
    local level=note
    [[ $4 != *later* ]] || level=warning
    finds "$1" "$level" "$5"
    prints "$1: the $level names the releases" "Gateway API $4"
    release=$2 finds "$1: in $2" error "$5"
    prints "$1: names the releases" "Gateway API $4"
    release=$3 finds "$1: in $3" '' "$5"
}

repeat() { for ((i = 1; i <= $1; i++)); do printf '%s, ' "${2//@/$i}"; done; }
versioned() { object "gateway.networking.k8s.io/$1" "$2" r "$3"; }
backend='backendRefs: [{name: app, port: 80}]'
http=$(listener http HTTP 80)

rules() { route r 'name: g' a.test "$1"; }
grpc_rules() { any_route GRPCRoute r 'name: g' a.test "$1"; }
filters() { rules "{filters: [$1]}"; }
backend_filters() { rules "{backendRefs: [{name: app, port: 80, filters: [$1]}]}"; }
grpc_filters() { grpc_rules "{filters: [$1]}"; }
backends() { rules "{backendRefs: [$1]}"; }
tcp_backends() { any_route TCPRoute r 'name: g' '' "{backendRefs: [$1]}"; }
match() { rules "{matches: [{$1}]}"; }
method() { grpc_rules "{matches: [{method: {$1}}]}"; }
parents() { api HTTPRoute r "parentRefs: [$1]"; }
alpha_parents() { versioned v1alpha2 TCPRoute "parentRefs: [$1], rules: [{$backend}]"; }
listeners() { gateway g "$1"; }
addresses() { gateway g "$http" "addresses: [$1]"; }
frontend() { gateway g "$http" "tls: {frontend: {$1}}"; }
to_https='{type: RequestRedirect, requestRedirect: {scheme: https}}'
to_host='{type: URLRewrite, urlRewrite: {hostname: b.test}}'
header='{type: RequestHeaderModifier, requestHeaderModifier: {remove: [a]}}'
reply='{type: ResponseHeaderModifier, responseHeaderModifier: {remove: [a]}}'
mirror='{type: RequestMirror, requestMirror: {backendRef: {name: copy, port: 80}}}'
cors='{type: CORS, cors: {}}'

for place in filters backend_filters grpc_filters; do
    pair "$place: no type" $place '{requestHeaderModifier: {}}' '{type: RequestHeaderModifier, requestHeaderModifier: {}}'
    pair "$place: no field" $place '{type: RequestMirror}' "$mirror"
    pair "$place: another type's field" $place '{type: ExtensionRef, responseHeaderModifier: {}}' "$reply"
    pair "$place: two fields" $place "${header%\}}, responseHeaderModifier: {}}" "$header, $reply"
    pair "$place: a repeat" $place "$header, $header" "$mirror, $mirror"
    pair "$place: another" $place "$reply, $header, $reply" "$reply, $header"
done
pair 'an unknown type' filters "${to_host/URL/Url}" "$to_host"
finds 'a misspelt field' error "$(filters "${mirror/requestMirror/requestMiror}")"
prints 'is named' 'write requestMirror for requestMiror'
finds 'one that the schema notices is one finding too' error "$(filters "${to_https/requestRedirect/requestRedirct}")"
finds 'so is a dash too many' error "$(filters '{type: RequestRedirect}, {requestRedirect: {scheme: https}}')"
pair 'a redirect in a GRPCRoute' grpc_filters "$to_https" "$header"
pair 'two redirects' filters "$to_https, $to_https" "$to_https, $reply"
pair 'two rewrites' backend_filters "$to_host, $to_host" "$to_host, $header"
pair 'a redirect with a rewrite' rules "{filters: [$to_https, $to_host]}" "{filters: [$to_https]}, {filters: [$to_host]}"
pair 'a redirect with backends' rules "{filters: [$to_https], $backend}" "{filters: [$to_https], backendRefs: []}"

for filter in 'RequestRedirect, requestRedirect' 'URLRewrite, urlRewrite'; do
    new_path() { filters "{type: $filter: {path: {$1}}}"; }
    pair "$filter: a path without a type" new_path 'replaceFullPath: /a' 'type: ReplaceFullPath, replaceFullPath: /a'
    pair 'without its field' new_path 'type: ReplacePrefixMatch' 'type: ReplacePrefixMatch, replacePrefixMatch: ""'
    finds 'with the other' error "$(new_path 'type: ReplacePrefixMatch, replaceFullPath: /a')"
    finds 'with both' error "$(new_path 'type: ReplaceFullPath, replaceFullPath: /a, replacePrefixMatch: /a')"
    finds 'with a typo of it' error "$(new_path 'type: ReplaceFullPath, replaceFulPath: /a')"
    prefix="filters: [{type: $filter: {path: {type: ReplacePrefixMatch, replacePrefixMatch: /b}}}]"
    prefixed() { rules "{$prefix, matches: [$1]}"; }
    pair 'a prefix for two matches' prefixed '{path: {value: /a}}, {path: {value: /c}}' '{path: {value: /a}}'
    pair 'for an exact one' prefixed '{path: {type: Exact, value: /a}}' '{method: GET}'
    pair 'for none' rules "{$prefix, matches: []}" "{$prefix}"
    pair 'in one backend; the CRDs overlook two' rules "{matches: [{}, {}], backendRefs: [{name: a, port: 80, $prefix}]}" \
        "{matches: [{}, {}], backendRefs: [$(repeat 2 "{name: a@, port: 80, $prefix}")]}"
done

pair 'a Service without a port' backends '{name: a}' '{name: a, group: multicluster.x-k8s.io, kind: ServiceImport}'
pair 'one that is spelt out' tcp_backends '{name: a, group: "", kind: Service}' '{name: a, group: example.com}'
pair 'no backends for TCP' tcp_backends '' '{name: a, port: 1}'
pair 'a relative path' match 'path: {value: a}' 'path: {type: RegularExpression, value: a}'
pair 'a path with a dot' match 'path: {value: /a/./b}' 'path: {value: /a/.b}'
pair 'a header twice' match 'headers: [{name: a, value: b}, {name: a, value: c}]' 'headers: [{name: a, value: b}, {name: A, value: c}]'
pair 'an empty value' match 'queryParams: [{name: a, value: ""}]' 'queryParams: [{name: a, value: "0"}]'
pair 'no service or method' method 'type: Exact' 'method: Get_2'
pair 'a service with a slash' method 'service: shop.Cart/Add' 'service: .shop.v1.Cart'
pair 'a service with a digit first' method 'service: shop.1' 'service: shop._1'
pair 'a method with a star' method 'method: "Get.*"' 'type: RegularExpression, method: "Get.*"'
full=$(repeat 2 "{matches: [$(repeat 64 '{}')]}")
release=1.6 pair '129 matches' rules "$full{}" "$full"
release=1.6 pair 'of which a gRPC rule has none by default' grpc_rules "$full{matches: [{}]}" "$full{}"

pair 'a parent twice' parents '{name: g}, {name: g}' '{name: g}, {name: g, namespace: default}'
pair 'with one sectionName' parents '{name: g}, {name: g, sectionName: a}' '{name: g, sectionName: b}, {name: g, sectionName: a}'
pair 'with one port' parents '{name: g}, {name: g, port: 80}' '{name: g, port: 81}, {name: g, port: 80}'
sections='{name: g, sectionName: a}, {name: g, sectionName: b, port: 80}'
finds 'the standard channel ignores the ports of sections' '' "$(parents "$sections")"
release=1.4 pair 'the experimental one does not' alpha_parents "$sections" "${sections/: a\}/: a, port: 81\}}"

pair 'tls over HTTP' listeners "$(listener a HTTP 80 '' 'tls: {mode: Passthrough}')" "$(listener a TLS 80 '' 'tls: {mode: Passthrough}')"
pair 'passthrough over HTTPS' listeners "$(listener a HTTPS 1 '' 'tls: {mode: Passthrough}')" "$(https a)"
pair 'a hostname over TCP' listeners "$(listener a TCP 1 a.test)" "$(listener a TCP 1)"
pair 'one name twice' listeners "$(listener a TCP 1)$(listener a TCP 2)" "$(listener a TCP 1)$(listener b TCP 2)"
pair 'one port twice' listeners "$http$(listener b HTTP 80)" "$http$(listener b HTTP 80 a.test)"
pair 'termination without a certificate' listeners "$(listener a example.com/QUIC 1 '' 'tls: {}')" \
    "$(listener a example.com/QUIC 1 '' 'tls: {options: {a: b}}')"
pair 'an address twice' addresses '{value: 192.0.2.1}, {type: IPAddress, value: 192.0.2.1}' "$(repeat 2 '{type: NamedAddress, value: a}')"
pair 'a Hostname twice' addresses "$(repeat 2 '{type: Hostname, value: a.test}')" "$(repeat 2 '{type: Hostname, value: a@.test}')"
pair 'a star within one' addresses '{type: Hostname, value: "a.*.test"}' '{type: Hostname, value: "*.a.test"}'
authority='{group: "", kind: ConfigMap, name: ca@}'
validation() { frontend "default: {validation: {caCertificateRefs: [$1]}}"; }
release=1.4 pair 'a port validated twice' frontend "default: {}, perPort: [$(repeat 2 '{port: 1, tls: {}}')]" \
    "default: {}, perPort: [$(repeat 2 '{port: @, tls: {}}')]"
release=1.4 pair 'no default' frontend 'perPort: []' 'default: {}'
release=1.4 pair 'an authority without a group' validation '{kind: ConfigMap, name: ca}' "$(repeat 1 "$authority")"

differs 'a rule name' 1.1 1.2 '1.1"' "$(rules '{name: a}, {name: b}')"
differs 'one name for two rules' 1.3 1.4 '1.1 to 1.3' "$(rules '{name: a}, {name: a}')"
release=1.6 finds 'is never taken in v1alpha2' error "$(versioned v1alpha2 TCPRoute "rules: [$(repeat 2 "{name: a, $backend}")]")"
differs 'retry' 1.1 1.2 '1.1"' "$(rules '{retry: {attempts: 2}}')"
differs 'nine matches' 1.1 1.2 '1.1"' "$(rules "{matches: [$(repeat 9 '{}')]}")"
differs 'nine for gRPC' 1.2 1.3 '1.1 to 1.2' "$(grpc_rules "{matches: [$(repeat 9 '{}')]}")"
differs 'CORS' 1.2 1.3 '1.1 to 1.2' "$(filters "$cors")"
release=1.5 finds 'twice' error "$(filters "$cors, $cors")"
release=1.5.0 finds 'which one patch earlier was taken' '' "$(filters "$cors, $cors")"
differs 'ExternalAuth' 1.3 1.4 '1.1 to 1.3' "$(filters '{type: ExternalAuth, externalAuth: {}}')"
differs 'the status 308' 1.4 1.5 '1.1 to 1.4' "$(rules "$(redirect 'statusCode: 308')$(redirect 'statusCode: 307')")"
permanent=$(rules "$(redirect 'statusCode: 308')")
finds 'is one note for all Routes' note "$permanent" "${permanent/name: r/name: s}"
prints 'which asks for no change to them' '1 more like it' 'it is valid with the CRDs of 1.5 and later'
finds 'and none beside a kind that came as late' '' "$permanent" "$(listener_set s 'name: g' "$http")"
finds 'but still beside an earlier one' 'note warning' "$permanent" "$(versioned v1alpha3 TLSRoute "hostnames: [a.test], rules: [{$backend}]")"
finds 'nor for an object that a cluster has stored' '' "$(meta=$(created 2026) rules "$(redirect 'statusCode: 308')")"
differs 'no rules' 1.5 1.4 '1.5 and later' "$(api HTTPRoute r 'rules: []')"
differs 'default Gateways' 1.3 1.4 '1.1 to 1.3' "$(api HTTPRoute r 'useDefaultGateways: All')"
differs '17 names for TLS' 1.5 1.6 '1.5"' "$(any_route TLSRoute r 'name: g' "$(echo n{1..17}.test)")"
differs 'no spec' 1.6 1.5 '1.6 and later' "$(object gateway.networking.k8s.io/v1beta1 ReferenceGrant r)"
differs 'allowedListeners' 1.2 1.3 '1.1 to 1.2' "$(gateway g "$http" 'allowedListeners: {}')"
differs 'spec.tls' 1.3 1.4 '1.1 to 1.3' "$(frontend 'default: {}')"
differs 'backendTLS' 1.4 1.3 '1.1 and 1.4 and later' "$(gateway g "$http" 'backendTLS: {}')"
differs 'an address without a value' 1.3 1.4 '1.1 to 1.3' "$(addresses '{type: IPAddress}')"
differs 'a named one' 1.2 1.3 '1.1 to 1.2' "$(addresses '{type: NamedAddress}')"
differs 'a TLS listener without tls' 1.5 1.4 '1.5 and later' "$(listeners "$(listener a TLS 1)")"
finds 'is an error in a kind that came later' error "$(listener_set s 'name: g' "$(listener a TLS 1)")"
validated=$(listeners "$(listener a HTTPS 443 '' 'tls: {certificateRefs: [{name: a}], frontendValidation: {}}')")
differs 'frontendValidation' 1.4 1.3 '1.4 and later' "$validated"
release=1.6 finds 'has moved' error "$validated"
prints 'to a place that is named' spec.tls.frontend
lacks 'and is not to be dropped' 'or remove it'
release=1.5 pair 'nine authorities' validation "$(repeat 9 "$authority")" "$(repeat 8 "$authority")"
release=1.4 finds 'a TCP rule without backends' error "$(versioned v1alpha2 TCPRoute 'rules: [{}]')"
release=1.3 finds 'was taken' '' "$(versioned v1alpha2 TCPRoute 'rules: [{}]')"
portless=$(object gateway.networking.x-k8s.io/v1alpha1 XListenerSet x 'parentRef: {name: g}, listeners: [{name: a, protocol: HTTP}]')
release=1.3 finds 'an XListenerSet without a port' error "$portless"
release=1.4 finds 'was taken once' '' "$portless"

alpha=$(alpha_parents '{name: g}')
finds 'an alpha version' warning "$alpha"
prints 'has a successor from some release on' '1.6 or later'
release=v1.4.1 finds 'and is right for a release that serves it' '' "$alpha"
release=1.5 finds 'where the successor is wrong' error "$(tcp_backends '{name: a, port: 1}')"
prints 'and the alpha is advised' 'k8s.io/v1alpha2, of its experimental channel'
release=1.4 finds 'a kind that is yet to come' error "$(listener_set s 'name: g' "$http")"
finds 'a version that nothing serves' error "$(versioned v1alpha2 HTTPRoute '')"
for text in 1.0 0.8 1 v 1.4. 1.4.1.1 1.x latest; do
    run gwhost-lint --gateway-api-version "$text"
    fails "the release \"$text\"" 'from 1.1 on'
done
release=1.99 finds 'a later release' error "$(api HTTPRoute r 'rules: []')"
says 'is read as the newest' 'note: Gateway API 1.99 is read as'

retired=$(object networking.x-k8s.io/v1alpha1 HTTPRoute Old 'rules: [{forwardTo: []}]')
finds 'the first alpha' warning "$retired" "$(object networking.x-k8s.io/v1alpha1 GRPCRoute other '')"
finds 'can be ignored' '' "$(meta='annotations: {gwhost/ignore: api-version}' object networking.x-k8s.io/v1alpha1 Gateway g '')"
given "$(listeners "$http")" "$(rules '')" "$retired" "$retired ]"
run gwhost-intersect --strict -o name
is 'stops no other tool, even where it does not parse' 0 a.test
says 'but is noted' 'note: HTTPRoute/default/Old'
mkdir old
echo "$retired" >old/route.yaml
echo 'resources: [route.yaml]' >old/kustomization.yaml
run gwhost-lint -o json old
json 'also in a repository' '.findings[].rule' api-version

given "$(gateway g "$http" 'tls: {frontend: 1}')" \
    "$(rules "{backendRefs: [{name: a}], filters: [{urlRewrite: {path: {type: Other}}}]}")" \
    "$(any_route GRPCRoute s 'name: g' b.test '{filters: 1}')"
run gwhost-intersect --strict -o name
is 'none of this changes an answer' 0 a.test b.test
silent 'or is reported by other tools'

mkdir open charts
# shellcheck disable=SC2016 # for gwhost to see
{
    route a 'name: g' a.test '{filters: [{type: "${T}", urlRewrite: {path: {type: "${P}"}}}], backendRefs: [{name: a, port: "${N}"}]}'
    any_route GRPCRoute b 'name: g' b.test '{matches: [{method: {service: "${S}"}}], filters: ["${F}"]}'
    parents '{name: g, port: "${A}"}, {name: g, port: "${B}"}'
} >open/all.yaml
object helm.toolkit.fluxcd.io/v2 HelmRelease shop/shop 'chart: {spec: {chart: app-template}},
    valuesFrom: [{kind: Secret, name: more}], values: {route: {
    a: {parentRefs: [{name: g}], rules: [{backendRefs: [{identifier: unseen}, {name: other}]}]},
    b: {kind: TLSRoute, parentRefs: [{name: g}], rules: [{}, {}]}}}' >charts/release.yaml
echo 'resources: [release.yaml]' >charts/kustomization.yaml
for folder in open charts; do
    run gwhost-lint -o json --gateway-api-version 1.3 "$folder"
    json "what is not known is not wrong: $folder" '.findings[].rule | select(test("field|api-version"))' ''
done
run gwhost-render charts
prints 'though the Routes of the chart were read' TLSRoute

done_testing
