#!/usr/bin/env bash
# gwhost-diff from Ingress to Gateway API: what converters get wrong, and whether the suggested YAML fixes it.
# shellcheck disable=SC2016 # captures are not the shell's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"
# shellcheck source=t/support/ingresses.sh
. "$root/t/support/ingresses.sh"

# Its certificate is self-signed, so that only hosts with tls are served on port 443.
controller=$(nginx_workload --enable-ssl-passthrough)
edge=$(gateway edge "$(listener http HTTP 80)")
all_paths() { host "$1" "$(path / "$2")"; }
web() { route web 'name: edge' "${hosts:-a.test}" "$@"; }

# differs NAME 'CHANGE:URL ...' DOCUMENT...: all rows but those on the case of paths and on queries.
differs() {
    given "$controller" "$edge" "${@:3}"
    run gwhost-diff --migration -o json
    json "$1" '.changes[] | select(.cause.message | test("ignores case|drops the query") | not) | "\(.change):\(.request.url)"' "$2"
}

# advice_fixes NAME 'CHANGE:URL ...' INGRESSES RULES: the rules give those changes, and none once the suggested rules precede them.
advice_fixes() {
    differs "$1" "$2" "$3" "$(web "$4")"
    local lines
    lines=$(out | gojq -r '[.changes[].lines // empty] | unique | add' | sed 's/^/  /')
    differs 'and the suggested YAML fixes that' '' "$3" "$(api HTTPRoute advised)" 'spec:' '  parentRefs: [{name: edge}]' '  hostnames: [a.test]' '  rules:' "$lines" "$(web "$4")"
    same 'without a mistake' "$(err | grep -cv 'Compared [0-9]')" 0
}

differs 'a faithful translation' '' "$(ingress web "$(host a.test "$(path / web)$(path /cart cart)$(path /up up Exact)")")" \
    "$(web "$(rule web)$(rule cart "$(prefix /cart)")$(rule up 'path: {type: Exact, value: /up}')")"
exits 'exits 0' 0

api=$(ingress api "$(host a.test "$(path '/api(/|$)(.*)' api ImplementationSpecific)")" 'rewrite-target: /$2')
advice_fixes 'a prefix is no longer stripped' changed:http://a.test/api "$api" "$(rule api "$(prefix /api)")"
differs 'a capture became a literal' changed:http://a.test/api "$api" \
    "$(web '{matches: [{path: {value: /api}}], filters: [{type: URLRewrite, urlRewrite: {path: {type: ReplaceFullPath, replaceFullPath: /$2}}}], backendRefs: [{name: api, port: 80}]}')"
json 'with both paths' '.changes[] | select(.change == "changed") | .old.forwarded.path, .new.forwarded.path' '/ /$2'
differs 'captures that no filter has' changed:http://a.test/u/a "$(ingress api "$(host a.test "$(path '/u/([a-z]+)$' api ImplementationSpecific)")" 'rewrite-target: /users/$1/home')" \
    "$(web "$(rule api "$(regex_path '(?i)/u/[a-z]+')")")"
json 'get the reason' '.changes[-1] | [.lines, (.fix | startswith("URLRewrite has no captures"))]' '[null,true]'
differs 'expressions in the order of the file, not by length' moved:http://a.test/a/b \
    "$(ingress api "$(host a.test "$(path /a.* short ImplementationSpecific)$(path /a/b.* long ImplementationSpecific)")" 'use-regex: "true"')" \
    "$(web "$(rule short "$(regex_path '(?i)/a.*')")$(rule long "$(regex_path '(?i)/a/b.*')")")"
differs 'a hostless rule is left out' lost:http://any.invalid/ "$(ingress web "$(all_paths a.test web)$(all_paths '' rest)")" "$(web)"
advice_fixes 'no redirect to a final slash' changed:http://a.test/docs "$(ingress web "$(host a.test "$(path / web)$(path /docs/ docs)")")" "$(rule web)$(rule docs "$(prefix /docs/)")"
advice_fixes 'no app-root' changed:http://a.test/ "$(ingress web "$(all_paths a.test web)" 'app-root: /home')" "$(rule web)"
json 'but for its query' '.changes[] | "\(.old.redirect.location) \(.new.redirect.location)"' 'http://a.test/home http://a.test/home?any=1'
advice_fixes 'several paths of one backend' lost:http://a.test/a "$(ingress web "$(host a.test "$(path /a web)$(path /b web)$(path /c web)")")" "$(rule web "$(prefix /c)")"
advice_fixes 'no permanent-redirect' 'changed:http://a.test/old' \
    "$(ingress web "$(all_paths a.test web)" && ingress old "$(host a.test "$(path /old web)")" 'permanent-redirect: "https://b.test/new"')" "$(rule web)"
differs 'no force-ssl-redirect' changed:http://a.test/ "$(ingress web "$(all_paths a.test web)" 'force-ssl-redirect: "true"')" "$(web)"
differs 'no server-alias' lost:http://b.test/ "$(ingress web "$(all_paths a.test web)" 'server-alias: b.test')" "$(web)"
for guard in 'auth-url: "http://sso.test/"' 'auth-type: basic' 'allowlist-source-range: 192.0.2.0/24'; do
    differs "no ${guard%%:*}" changed:http://a.test/ "$(ingress web "$(all_paths a.test web)" "$guard")" "$(web)"
    prints 'which is named' "under ${guard%%:*}" unguarded
done
differs 'a guard for all hosts' changed:http://a.test/ "$(ingress web "$(all_paths a.test web)" && nginx_config 'global-auth-url: "http://sso.test/"')" "$(web)"
differs 'a policy in its place is not taken on trust' changed:http://a.test/ "$(ingress web "$(all_paths a.test web)" 'auth-type: basic')" "$(web)" \
    "$(object gateway.envoyproxy.io/v1alpha1 SecurityPolicy sso 'targetRefs: [{group: gateway.networking.k8s.io, kind: HTTPRoute, name: web}]')"
differs 'a guarded path that is missing' moved:http://a.test/admin \
    "$(ingress web "$(all_paths a.test web)" && ingress admin "$(host a.test "$(path /admin admin)")" 'auth-type: basic')" "$(web)"
json 'gets no lines that would open it' '.changes[0].lines' null
for canary in 'canary-by-cookie: beta' 'canary-by-header: x; canary-by-header-pattern: "v[0-9]"' 'canary-by-header: x'; do
    advice_fixes "no $canary" moved:http://a.test/ "$(ingress web "$(all_paths a.test web)" && ingress next "$(all_paths a.test next)" "canary: \"true\"; $canary")" "$(rule web)"
done
advice_fixes 'no canary by all three' 'moved:http://a.test/ moved:http://a.test/' "$(ingress web "$(all_paths a.test web)" && ingress next "$(all_paths a.test next)" 'canary: "true"; canary-weight: "5"; canary-by-header: x; canary-by-cookie: beta')" "$(rule web)"
differs 'a wildcard widens' gained:http://any.any.test/ "$(ingress web "$(all_paths '*.test' web)")" "$(hosts='*.test' web)"
edge=$(gateway edge "$(listener http HTTP 80 a.test)") differs 'a default backend has no listener' lost:http://any.invalid/ \
    "$(ingress web "$(all_paths a.test web)" && ingress rest '' '' "defaultBackend: $(backend rest)")" "$(web && route rest 'name: edge')"
advice_fixes 'a default backend has no rule' lost:http://a.test/ "$(ingress web "$(host a.test "$(path /a web)")" '' "defaultBackend: $(backend rest)")" "$(rule web "$(prefix /a)")"
differs 'Ingresses are ordered by name, not by age' moved:http://a.test/ \
    "$(meta=$(created 2021) ingress a "$(all_paths a.test young)" && meta=$(created 2020) ingress b "$(all_paths a.test old)")" "$(web "$(rule young)")"
differs 'a miss now falls through to the wildcard' 'gained:http://any.any.test/ gained:http://a.test/' \
    "$(ingress web "$(host a.test "$(path /a web)")$(all_paths '*.test' rest)")" "$(web "$(rule web "$(prefix /a)")" && route rest 'name: edge' '*.test')"
differs 'a targetPort is copied' lost:http://a.test/ "$(ingress web "$(host a.test "$(path / web Prefix 'number: 8080')")" && service web '{port: 80, targetPort: 8080}')" \
    "$(web '{backendRefs: [{name: web, port: 8080}]}')"
prints 'and the port is given' '{name: \"web\", port: 80}'
differs 'a named port without its Service' undecided:http://a.test/ "$(ingress web "$(host a.test "$(path / web Prefix 'name: http')")")" "$(web)"
differs 'a path that clients encode' undecided:null "$(ingress web "$(host a.test "$(path / web)$(path /é other)")")" "$(web)"
differs 'a snippet makes its host undecided, once' undecided:http://a.test/ \
    "$(ingress web "$(host a.test "$(path / web)$(path /a a)")" 'server-snippet: "return 403"')" "$(web "$(rule web)$(rule a "$(prefix /a)")")"
pass=$(ingress web "$(all_paths a.test web)" 'ssl-passthrough: "true"')
differs 'passthrough is lost' lost:tls://a.test "$pass" "$(web)"
edge=$(gateway edge "$(listener http HTTP 80)$(listener tls TLS 443 a.test 'tls: {mode: Passthrough}')") differs 'or kept' '' "$pass" "$(web && any_route TLSRoute web 'name: edge' a.test)"

differs 'the settings of the controller' changed:http://a.test/ "$(ingress web "$(all_paths a.test web)" && nginx_config 'enable-modsecurity: "true"')" "$(web)"
differs 'a guarded host without a Route' lost:http://a.test/ "$(ingress web "$(all_paths a.test web)" 'auth-type: basic')"
json 'is to get its policy first' '.changes[0].fix | startswith("add a policy")' true
differs 'the twin with www' lost:http://www.a.test/ "$(ingress web "$(all_paths a.test web)" 'from-to-www-redirect: "true"')" "$(web)"
prints 'gets its redirect' 'hostname: a.test'

# What is accepted for all hosts must not cover a real change on one.
# still_differs NAME INGRESS RULE_ON_A RULE_ON_B: the row of a.test is accepted, and b.test must still differ.
still_differs() {
    given "$controller" "$edge" "$(ingress a "$(all_paths a.test a)" "${2%%;*}")" "$(web "$3")"
    run gwhost-diff --migration -o accept
    out >accepted
    given "$controller" "$edge" "$(ingress a "$(all_paths a.test a)" "${2%%;*}" && ingress b "$(all_paths b.test b)" "$2")" "$(web "$3" && route b 'name: edge' b.test "$4")"
    run gwhost-diff --migration --accept accepted -o json
    json "$1" '[.changes[].hostname] | unique[]' "${5-b.test}"
}
force='force-ssl-redirect: "true"'
still_differs 'the same difference is accepted' "$force" "$(rule a)" "$(rule b)" ''
still_differs 'but not another backend' "$force" "$(rule a)" "$(rule debug)"
still_differs 'nor a guarded one by plain HTTP' "$force; auth-type: basic" "$(rule a)" "$(rule b)"
json 'which is its own row' '[.changes[] | select(.request.url == "http://b.test/")] | length' 1
still_differs 'nor a redirect to another host' 'ssl-redirect: "false"' "$(redirect 'scheme: https')" "$(redirect 'scheme: https, hostname: typo.test')"

# Many hosts with TLS, of which two have Routes.
sites() { for name in "$@"; do tls="{hosts: [$name.test], secretName: all}" ingress "$name" "$(host "$name.test" "$(path / "$name")$(path /x "$name")")"; done; }
routes() { for name in "$@"; do route "$name" 'name: edge, sectionName: https' "$name.test"; done; }
edge=$(gateway edge "$(listener http HTTP 80)$(https https '*.test' all)" && route up 'name: edge, sectionName: http' 'a.test b.test c.test d.test' "$(redirect 'scheme: https, statusCode: 301')")
given "$edge" "$(sites a b c d)" "$(routes a b)"
run gwhost-diff --migration -o json
json 'a hostname without a Route is one row, and 308 against 301 one for all' '.changes[] | "\(.change):\(.hostnames | join("+"))"' \
    'lost:c.test lost:d.test changed:a.test+b.test'
json 'with its line' '.changes[2].lines | tojson' '"statusCode: 308\n"'
run gwhost-diff --migration -o accept
out | grep 308 >accepted
given "$edge" "$(sites a b c d)" "$(routes a b c d)"
run gwhost-diff --migration --accept accepted
is 'which is accepted for the hosts that follow too' 0
run gwhost-diff --migration -o markdown
prints 'Markdown has the lines' '```yaml' '    statusCode: 308'

# Between two versions.
class=other
ingress web "$(all_paths a.test web)" >ingress.yaml
{ gateway edge "$(listener http HTTP 80 '*.test')" 'addresses: [{value: 192.0.2.1}]' && web; } >gateway.yaml
run gwhost-diff -o json ingress.yaml gateway.yaml
json 'a host that leaves an Ingress for a Gateway has not moved' .changes '[]'
exits 'and exits 0' 0
cat ingress.yaml gateway.yaml >both.yaml
run gwhost-diff -o json both.yaml gateway.yaml
json 'nor when its Ingress goes last' .changes '[]'
exits 'and exits 0' 0
sed 's/name: web, port: 80/name: other, port: 80/' ingress.yaml gateway.yaml >wrong.yaml
sed 's/name: web, port: 80/name: other, port: 80/' gateway.yaml >wrong-alone.yaml
run gwhost-diff -o json wrong.yaml wrong-alone.yaml
json 'but then the Gateway must answer alike' '.changes[] | "\(.change):\(.old.route):\(.new.route)"' moved:Ingress/default/web:HTTPRoute/default/web
class=public ingress web "$(all_paths a.test web)" >public.yaml
run gwhost-diff -o json ingress.yaml public.yaml
json 'another class is a move' '.changes[].change' moved
unset class
ingress web "$(all_paths a.test web)" 'allowlist-source-range: 192.0.2.0/24' >old.yaml
ingress web "$(all_paths a.test web)" 'allowlist-source-range: 0.0.0.0/0' >new.yaml
run gwhost-diff -o json old.yaml new.yaml
json 'a wider address list' '[.changes[].change] | unique[]' changed
for range in old:192.0.2.0/24 new:0.0.0.0/0; do
    { ingress web "$(all_paths a.test web)" && nginx_config "whitelist-source-range: ${range#*:}"; } >"${range%%:*}.yaml"
done
run gwhost-diff old.yaml new.yaml
prints 'or one of the controller' 'under whitelist-source-range, with other settings'
cat old.yaml gateway.yaml >both.yaml
run gwhost-diff old.yaml both.yaml
prints 'a Route beside a guarded Ingress' 'unguarded, though elsewhere under whitelist-source-range'
{ cat ingress.yaml && ingress_class other example.com/controller; } >classed.yaml
run gwhost-diff classed.yaml ingress.yaml
prints 'a controller that leaves the input' undecided 'IngressClass/other is removed; the controller of IngressClass/other is no longer in the input'

run gwhost-diff --migration gateway.yaml
fails 'without an Ingress there is nothing to prove' 'no Ingress'
run gwhost-diff --migration --base HEAD
fails '--migration and --base' 'cannot be used with --base'

done_testing
