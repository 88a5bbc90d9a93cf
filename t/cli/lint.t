#!/usr/bin/env bash
# gwhost-lint: other forms of each mistake, partial input, options and formats. t/unit/lint_rule_examples.c has each rule's examples.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/certificates.sh
. "$root/t/support/certificates.sh"

# finds NAME 'SEVERITY:RULE ...' DOCUMENT...: all findings but listener-unused. Set `options` for more arguments.
finds() {
    local arguments
    read -ra arguments <<<"${options-}"
    given "${@:3}"
    findings "$1" '"\(.severity):\(.rule)"' "$2" --disable listener-unused "${arguments[@]}"
}
http=$(listener http HTTP 80)
wide=$(listener http HTTP 80 '*.example.com')
shop=$(route shop 'name: g' shop.example.com)
open='allowedListeners: {namespaces: {from: All}}'
in_set() { gateway g "$(listener own TCP 1)" "$open" && listener_set s 'name: g' "$1"; }
to_set='name: s, kind: ListenerSet'

finds 'Routes without their Gateway' note:parent-not-found "$shop" "$(route b 'name: g' b.test)" "$(route c 'name: g' c.test)"
prints 'are one note with a count' '2 more like it'
exits 'and pass' 0
options=--complete finds 'unless the input is complete' error:parent-not-found "$shop"
finds 'a Gateway without its Secret' '' "$(gateway g "$(https l shop.example.com)")" "$shop"
finds 'a ListenerSet without its Gateway' note:parent-not-found "$(listener_set s 'name: g' "$http")" "$(route r "$to_set" a.test)"
finds 'is still checked' 'note:parent-not-found error:listener-conflict error:route-not-attached' \
    "$(listener_set s 'name: g' "$wide$(listener a TCP 1)$(listener b TCP 1)")" "$(route r "$to_set" a.test)"
finds "an implementation's own protocol" 'note:listener-invalid warning:route-not-attached' "$(gateway g "$(listener l HBONE 15008)")" "$shop"
finds 'a bad address or DNSLink' 'error:invalid-field error:invalid-field' "$(gateway g "$http" 'addresses: [{value: lb.example.net}]')" \
    "$(meta='annotations: {gwhost/dnslink: CID}' route r 'name: g' www.a.test)"
finds 'a sectionName that is gone' error:route-not-attached "$(gateway g "$http$(listener pass TLS 443 '' 'tls: {mode: Passthrough}')")" \
    "$(any_route TLSRoute r 'name: g, sectionName: former' a.test)"
prints 'is offered only listeners that can carry the Route' 'write one of: pass"'
finds 'or none' error:route-not-attached "$(gateway g "$http")" "$(any_route TLSRoute r 'name: g, sectionName: htp' a.test)"
prints 'if none can' 'add a listener for this TLSRoute'
finds 'a wildcard certificate on one label works with some clients' warning:cert-not-covering \
    "$(gateway g "$(https l '' s)")" "$(certificate s '*.local')" "$(route r 'name: g' blog.local)"
prints 'and is explained' 'on a single label'
finds 'a Route without a namespace' error:route-not-attached "$(gateway prod/g "$http")" "$(route r 'name: g, namespace: prod' a.test)"
prints 'gets advice on -n' 'give -n'
finds 'a namespace in the name of a parent' warning:parent-not-found "$(route r 'name: prod/g' a.test)"
prints 'is moved out of it' 'write name: g, and give the namespace'
finds 'a nearly matching parent' warning:parent-not-found "$(gateway public "$http")" "$(route r 'name: pubilc' a.test)"
finds 'a ListenerSet named as a Gateway' warning:parent-not-found "$(in_set "$http")" "$(route r 'name: s' a.test)"
prints 'says which kind' 'kind: ListenerSet'

finds 'an apex, for a GRPCRoute on a ListenerSet' error:route-not-attached "$(in_set "$wide")" "$(any_route GRPCRoute r "$to_set" example.com)"
finds 'another parentRef attaches' warning:route-not-attached "$(gateway g "$wide")" "$(gateway h "$http")" "$(route r 'name: g}, {name: h' example.com)"
finds 'another parentRef may attach' 'note:parent-not-found warning:route-not-attached' "$(gateway g "$wide")" "$(route r 'name: g}, {name: far' example.com)"
finds 'the controller knows better' warning:status-mismatch "$(gateway g "$wide")" \
    "$(top="status: {parents: [{parentRef: {name: g}, $(accepted True)}]}" route r 'name: g' example.com)"
finds 'a selector that may yet admit it' warning:namespace-not-found \
    "$(gateway g "$(listener a HTTP 80 a.test)$(listener b HTTP 80 '' "$(from Selector 'matchLabels: {a: b}')")")" "$shop"

finds 'no cascade from a bad listener hostname' error:hostname-invalid "$(gateway g "$(listener l HTTP 80 'shop*.example.com')")" "$shop"
finds 'no cascade from a conflict' error:listener-conflict "$(gateway g "$http$(listener b HTTP 80)")" "$shop"
finds 'no cascade from a misspelt field' error:unknown-field "$(gateway g '{name: a, protocl: HTTP, port: 80}')" "$shop"
finds 'no cascade from a misspelt protocol' error:listener-invalid "$(gateway g "$(listener l HTPS 443)")" "$shop"
finds 'no cascade from a closed Gateway' error:listenerset-not-allowed "$(gateway g "$http")" "$(listener_set s 'name: g' "$wide")" "$(route r "$to_set" a.test)"
options=--complete finds 'no cascade from a syntax error, and the rest is checked' 'error:syntax error:hostname-invalid' \
    "$(gateway g '{hostname: *.example.com}')" "$(route r 'name: g' A.test)"
given "$(gateway g "$http")" "$(meta='annotations: {gwhost/ignore: http-onyl, gwhost/dnslink: x}' route r 'name: g' a.test)"
run gwhost-lint -o json --disable listener-unused
json 'advice is in fix, and not in message' '.findings[] | .fix, (.message | contains(";"))' \
    'did you mean http-only? false write a value such as /ipfs/CID false'
finds 'files joined without a marker' error:duplicate-key "$(gateway g "$http")" "${shop#---}"
prints 'say so' 'without \"---\"'
finds 'a field from a newer API' warning:unknown-field "$(gateway g "$http" 'novelty: 1')"
finds 'too many hostnames' error:invalid-field "$(gateway g "$http")" "$(route r 'name: g' "$(echo n{1..17}.test)")"
finds 'a TLSRoute needs hostnames' error:invalid-field "$(gateway g "$(listener l TLS 1 a.test 'tls: {mode: Passthrough}')")" "$(any_route TLSRoute r 'name: g')"
finds 'a wildcard in a redirect' error:hostname-invalid "$(gateway g "$http")" "$(route r 'name: g' a.test "$(redirect 'hostname: "*.b.test"')")"
finds 'a private wildcard is no public suffix' '' "$(gateway g "$(listener l HTTP 80 '*.internal')")"

both=$(gateway g "$http$(https secure)")
force=$(route z-force 'name: g' shop.example.com "$(redirect 'scheme: https')")
finds 'a loop that another Route outranks' 'warning:redirect-bypassed warning:redirect-loop' "$both" "$shop" "$force"
finds 'a loop into its own prefix' error:redirect-loop "$(gateway g "$http")" "$(route r 'name: g' a.test "$(redirect 'path: {type: ReplaceFullPath, replaceFullPath: /home}')")"
finds 'no loop when a rule serves the target' '' "$(gateway g "$http")" \
    "$(route r 'name: g' a.test "$(redirect 'path: {type: ReplaceFullPath, replaceFullPath: /home}')$(rule app 'path: {value: /home}')")"
finds 'a loop of two is one finding' error:redirect-loop "$(gateway g "$http")" "$(route a 'name: g' a.test "$(redirect 'hostname: b.test')")" \
    "$(route b 'name: g' b.test "$(redirect 'hostname: a.test')")"
finds 'a redirect to www' '' "$(gateway g "$http")" "$(route a 'name: g' '' "$(redirect 'hostname: shop.example.com')")" "$shop"
finds 'whose Route may be elsewhere' warning:redirect-loop "$(gateway g "$http")" "$(route a 'name: g' '' "$(redirect 'hostname: shop.example.com')")"
finds 'a redirect on a forwarded header' '' "$both" "$(route a 'name: g' a.test "$(redirect 'scheme: https' 'headers: [{name: X-Forwarded-Proto, value: http}]')")"
finds 'an ACME solver may bypass the redirect' '' "$both" "$(route force 'name: g, sectionName: http' '' "$(redirect 'scheme: https')")" \
    "$(route solver 'name: g, sectionName: http' a.test "$(rule s 'path: {type: Exact, value: /.well-known/acme-challenge/x}')")"
finds 'a Route pinned to HTTP' warning:http-only "$both" "$(route r 'name: g, sectionName: http' a.test)"

headers() { route "$1" 'name: g' a.test "$(rule app "path: {value: $2}, headers: [$3]")"; }
finds 'equal matches, written differently' warning:route-shadowed "$(gateway g "$http")" "$(headers a /x '{name: A, value: a}, {name: b, value: b}')" \
    "$(headers b /x/ '{name: B, value: b}, {name: a, value: a}')"
finds 'different matches' '' "$(gateway g "$http")" "$(headers a /x '{name: a, value: a}')" "$(headers b /x '{name: a, value: b}')"
finds 'a wildcard GRPCRoute over an HTTPRoute' warning:grpc-http-overlap "$(gateway g "$wide")" "$shop" "$(any_route GRPCRoute r 'name: g' '*.example.com')"

edge=$(gateway g "$(https l '*.example.com' s)")
make_certificate good.pem other.test DNS:shop.example.com 30
make_certificate common.pem shop.example.com
day() { perl -MPOSIX -e "print strftime('%F', gmtime(time + $1 * 86400))"; }
finds 'a good certificate' '' "$edge" "$shop" "$(secret s good.pem)"
options="--now $(day 20)" finds 'about to expire' warning:cert-expired "$edge" "$shop" "$(secret s good.pem)"
options="--now $(day 40)T00:00:00+02:00" finds 'expired' error:cert-expired "$edge" "$shop" "$(secret s good.pem)"
finds 'only the common name' warning:cert-not-covering "$edge" "$shop" "$(secret s common.pem)"
finds 'too deep for a known wildcard' error:cert-not-covering "$edge" "$(route r 'name: g' a.b.example.com)" "$(certificate s '*.example.com')"
finds 'a certificate that covers another listener' warning:tls-coalescing "$(gateway g "$(https a a.example.com)$(https b b.example.com)")" "$(certificate a-tls '*.example.com')"
finds 'hostnames that only overlap' note:tls-coalescing "$(gateway g "$(https a '*.example.com')$(https b b.example.com)")"
finds 'an unknown grant' warning:cert-ref-not-permitted "$(gateway g "$(https a '' 's, namespace: certs')")"
issuing() { meta='annotations: {cert-manager.io/issuer: acme}' gateway g "$@"; }
finds "a ListenerSet under its Gateway's issuer" warning:cert-manager-skipped "$(issuing "$http" "$open")" "$(listener_set s 'name: g' "$(https l)")"
finds 'a Certificate fixes that' '' "$(issuing "$(https l)")" "$(certificate l-tls a.test)"
finds 'a wildcard over HTTP-01' error:cert-manager-wildcard "$(issuing "$(https l '*.a.test')")" "$(object cert-manager.io/v1 Issuer acme 'acme: {solvers: [{http01: {}}]}')"
finds "cert-manager's own Certificate" '' "$(issuing "$(https l a.test)")" "$(meta='ownerReferences: [{kind: Gateway, name: g}]' certificate l-tls a.test)"
finds 'a hostname annotation outside the listener' warning:dns-annotation-ignored "$(gateway g "$wide")" \
    "$(meta='annotations: {external-dns.kubernetes.io/hostname: "a.example.com, b.test"}' route r 'name: g' shop.example.com)"
named() { meta="annotations: {external-dns.kubernetes.io/hostname: \"$1\"}" route r 'name: g' shop.example.com; }
finds 'with capitals, spaces and an empty item' '' "$(gateway g "$wide")" "$(named ' A.example.com ,, b .example.com')"
finds 'with a final dot' warning:dns-annotation-ignored "$(gateway g "$wide")" "$(named a.example.com.)"
finds 'which a listener without a hostname matches' '' "$(gateway g "$(listener l HTTP 80)")" "$(named a.example.com.)"
finds 'with a name that is not ASCII' warning:dns-annotation-ignored "$(gateway g "$wide")" "$(named é.example.com)"

apex=$(route home 'name: g' example.com)
gateway g "$wide$(listener b HTTP 81 x.test)$(listener c HTTP 81 x.test)" 'novelty: 1' >platform.yaml
options='--with platform.yaml' finds '--with resolves, and reports only the rest' error:route-not-attached "$apex"
options='--with platform.yaml' finds 'a fault in the context shows at the Route' error:route-not-attached "$(route r 'name: g' x.test)"
echo "$shop" >theirs.yaml
options='--with platform.yaml --with theirs.yaml' finds 'taking a hostname from the context' warning:route-shadowed "$(route a 'name: g' shop.example.com)"
options='--severity route-not-attached=note' finds '--severity' note:route-not-attached "$(gateway g "$wide")" "$apex"
for case in error:0 warning:0 note:1 never:0; do
    run gwhost-lint -q --severity route-not-attached=note --fail-on "${case%:*}"
    only_exits "--fail-on ${case%:*}" "${case#*:}"
done
options='--gateway h' finds '--gateway' '' "$(gateway g "$wide" 'novelty: 1')" "$(gateway h "$http")" "$apex"
finds 'gwhost/ignore' '' "$(gateway g "$wide")" "$(meta='annotations: {gwhost/ignore: "http-only, route-not-attached"}' route r 'name: g' example.com)"
finds 'an unknown rule in it' error:invalid-field "$(meta='annotations: {gwhost/ignore: http-onyl}' gateway g "$wide")"
prints 'has a suggestion' 'did you mean http-only?'
run gwhost-lint --disable syntax,route-not-atached
fails 'an unknown rule in --disable' 'did you mean route-not-attached?'
run gwhost-lint missing.yaml
fails 'a file that cannot be read is no finding' missing.yaml

cp -r "$root/doc/examples/cluster" 'my app'
run gwhost-lint 'my app'
same 'one line a finding in a pipe' "$(out | grep -c '^my app/blog.yaml:28:7: error: HTTPRoute/blog/home attaches to no listener: .*; .* \[route-not-attached\]$') $(out | wc -l)" '1 1'
run gwhost-lint --color always 'my app'
same 'the source line and a caret for people' "$(out | sed 's/\x1b\[[0-9;]*m//g' | sed -n 3,4p)" $'    28 |     - example.com\n       |       ^'
run gwhost-lint -o sarif "$PWD/my app"
json 'SARIF' '.runs[0] | .tool.driver.rules[.results[0].ruleIndex].id, (.results[0] | .level, .locations[0].physicalLocation.artifactLocation.uri)' \
    'route-not-attached error my%20app/blog.yaml'
fingerprint=$(out | jq -r '.runs[0].results[0].partialFingerprints[]')
sed -i '1i# a new line' 'my app/blog.yaml'
run gwhost-lint -o gitlab './my app'
json 'GitLab, with a fingerprint that survives moved lines' '.[] | .severity, .location.path, .location.lines.begin, .fingerprint' "major my app/blog.yaml 29 $fingerprint"
sed -i 's/"\*.example.com"/"*.example.org"/' 'my app/platform.yaml'
run gwhost-lint -o gitlab 'my app'
json 'and another message' '.[] | select(.location.path == "my app/blog.yaml" and .location.lines.begin == 29) | (.description | contains("example.org")), .fingerprint' "true $fingerprint"
same 'of 40 digits and letters' "$(grep -cE '^[0-9a-z]{40}$' <<<"$fingerprint")" 1
cp "$root/doc/examples/cluster/platform.yaml" 'my app'
route r 'name: g' 'A.test A.test' | tee one.yaml >two.yaml
run gwhost-lint -o gitlab one.yaml two.yaml
json 'one object in two files, with one mistake twice' '[.[] | select(.check_name == "hostname-invalid") | .fingerprint] | unique | length' 4
run gwhost-lint -o github 'my app'
prints 'GitHub' '::error file=my app/blog.yaml,line=29,col=7,title=route-not-attached::HTTPRoute/blog/home'
run gwhost-lint -o junit 'my app'
same 'JUnit' "$(out | xmllint --xpath 'concat(//testsuite/@failures, " ", //failure/@type)' -)" '1 error'

given --- '# Source: chart/templates/route.yaml' "$(route r 'name: g' A.test | sed 1d)"
run gwhost-lint
prints 'a Helm template is named' '<stdin>:6:' '(from chart/templates/route.yaml)'
key=$(encoded key.pem)
for broken in "data: {tls.crt: AAAA, tls.key: $key}" "data: {ca.key: $key: x"; do
    given "$edge" "$(object v1 Secret s)" "$broken"
    run gwhost-lint --color always
    prints 'a broken Secret is a finding' '<stdin>:'
    lacks 'with no excerpt' "${key:0:16}"
done

done_testing
