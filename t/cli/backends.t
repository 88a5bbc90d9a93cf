#!/usr/bin/env bash
# The backends of Route rules: Services, ReferenceGrants, rewrites, and the policies that apply to them.
# shellcheck disable=SC2016 # $1 is the manifests'
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"

plain=$(gateway shop/g "$(listener http HTTP 80)")
to() { route shop/r 'name: g' a.test "{backendRefs: [$1]${2:+, $2}}"; }
web=$(service shop/web '{port: 80, targetPort: 8080}, {port: 9090}')
states() { answers "$1" '.verdict, .backends[].status' "$2" http://a.test/; }

given "$plain" "$(to '{name: web, port: 80}')" "$web"
finds 'a Service with the port' ''
states 'is ok' 'match ok'
given "$plain" "$(to '{name: web, port: 8080}')" "$web"
finds 'its targetPort is not' error:backend-port-not-found
prints 'and is called that' 'that is its targetPort' 'write port: 80'
states 'so the request fails' 'backend-error port-not-found'
exits 'and the query with it' 1
run gwhost-sni --explain http://a.test/
prints '--explain has the line' 'Service/shop/web has no port 8080' '<stdin>:10'
given "$plain" "$(to '{name: web, port: 81}, {name: web, port: 80}')" "$web"
states 'one usable backend is a match' 'match port-not-found ok'
given "$plain" "$(to '{name: web, port: 81, weight: 0}, {name: web, port: 80}')" "$web"
finds 'a bad one without traffic is a warning' warning:backend-port-not-found
given "$plain" "$(to '{name: web, port: 80, weight: 0}')"
states 'all of weight 0' 'backend-error unknown'
given "$plain" "$(to '')"
states 'no backend stays a match' match
for other in "$(service shop/web '{port: 1}' 'type: ExternalName')" "$(service shop/web '{port: "${PORT}"}')" \
    "$(service shop/web '{port: 1}')"$'\n'"$(service shop/web '{port: 8080}')" "$(object v1 Service shop/web) "$'\n\tbroken: ['; do
    given "$plain" "$(to '{name: web, port: 8080}')" "$other" "$(service shop/spare '{port: 1}')"
    options='--complete --strict' finds 'a Service that may have the port, or cannot be read' ''
    routes_to 'fails no request' web http://a.test/
done

given "$plain" "$(to '{name: wbe, port: 80}')" "$web"
finds 'a like name' warning:backend-not-found
prints 'is offered' 'write name: web'
states 'but the Service may be elsewhere' 'match unknown'
given "$plain" "$(to '{name: web-2, port: 80}, {name: web, port: 80}')" "$web"
finds 'unless another backendRef uses it' ''
options=--complete finds '--complete makes it an error' error:backend-not-found
given "$plain" "$(to '{name: web, port: 80}')" "$(service blog/web '{port: 80}')"
finds 'the same name in another namespace' warning:backend-not-found
given "$plain" "$(to '{name: web, port: 80}')"
options=--complete finds 'an input without any Service is not judged' ''
says 'which is said' 'no Service at all'
given "$plain" "$(to '{name: web-app, port: 80}')" "$web" "$(release shop/app any '')"
options=--complete finds 'a chart may make it' ''
given "$plain" "$(to '{name: wbe, port: 80}')" "$web" "$(release shop/app any '')"
options=--complete finds 'but a typo is still a warning' warning:backend-not-found
given "$plain" "$(to '{name: web2, port: 80}')" "$web" "$(api HTTPRoute shop/out 'hostname: b.test, rules: [{backendRefs: [{name: web, port: 80}]}]')"
finds 'a Route that is left out may use the like one' error:unknown-field
given "$plain" "$(to '{name: web, kind: service, port: 80}')" "$web"
finds 'a typo in the kind' warning:backend-not-found
given "$plain" "$(to '{name: web, port: 80}')" "$(service shop/web '{port: 80}' 'type: ExternalName')"
options='--controller traefik' finds 'an ExternalName that the controller refuses' warning:controller-unsupported
given "$(any_route UDPRoute shop/r 'name: g' '' '{backendRefs: [{name: dns, port: 1053}]}')" \
    "$(service shop/dns '{port: 5353, targetPort: 1053}, {port: 53, targetPort: 1053, protocol: UDP}')"
finds 'a UDPRoute' error:backend-port-not-found
prints 'is offered a UDP port' 'write port: 53"'
given "$plain" "$(to '{name: pool, kind: InferencePool, group: inference.networking.k8s.io}')" "$web"
options=--complete finds 'another kind is unknown' ''

across=$(to '{name: db, namespace: data, port: 80}')
allow() { api ReferenceGrant data/grant "from: [{group: gateway.networking.k8s.io, kind: $1, namespace: shop}], to: [{group: \"\", kind: Service}]"; }
given "$plain" "$across"
finds 'a grant that may be elsewhere' warning:backend-ref-not-permitted
states 'is unknown' 'match unknown'
options=--complete finds 'unless the input is complete' error:backend-ref-not-permitted
given "$plain" "$across" "$(allow GRPCRoute)"
finds 'a grant for another kind' error:backend-ref-not-permitted
states 'fails the request' 'backend-error ref-not-permitted'
given "$plain" "$across" "$(allow HTTPRoute)"
finds 'the right grant' ''
given "$(route shop/r 'name: web, kind: Service, group: ""' '' '{backendRefs: [{name: db, namespace: data, port: 80}]}')" "$(allow GRPCRoute)"
finds 'a mesh needs none' ''

# resolved True|False GENERATION MESSAGE BACKENDS
resolved() {
    meta='generation: 2' top="status: {parents: [{parentRef: {name: g}, conditions: [{type: ResolvedRefs, status: \"$1\", observedGeneration: $2,
        reason: BackendNotFound, message: '$3'}]}]}" to "$4"
}
given "$plain" "$(resolved False 2 gone '{name: web, port: 80}')"
states 'ResolvedRefs: False of a Route with one backend' 'backend-error unresolved'
finds 'is a finding' warning:status-mismatch
options='--status ignore' states 'unless status is ignored' 'match unknown'
given "$plain" "$(resolved False 1 gone '{name: web, port: 80}')"
states 'or it is stale' 'match unknown'
given "$plain" "$(resolved False 2 'service shop/web-2 not found' '{name: web, port: 80}, {name: web-2, port: 80}')"
states 'of several, only the one that it names' 'match unknown unresolved'
given "$plain" "$(resolved False 2 'Service "web" not found' '{name: web, port: 80}, {name: web, namespace: data, port: 80}')"
states 'and none where that is not clear' 'match unknown unknown'
given "$plain" "$(resolved False 2 'service shop/portal not found' '{name: portal, port: 80}, {name: portal, port: 81}')"
states 'a missing Service is missing for every port' 'backend-error unresolved unresolved'
given "$plain" "$(resolved True 2 '' '{name: db, namespace: data, port: 80}')"
finds 'ResolvedRefs: True settles a grant' ''

# rewritten PREFIX REWRITE
rewritten() { to '{name: web, port: 80}' "matches: [{$(prefix "$1")}], filters: [{type: URLRewrite, urlRewrite: {$2}}]"; }
while read -r match replacement path wanted; do
    given "$plain" "$(rewritten "$match" "path: {type: ReplacePrefixMatch, replacePrefixMatch: $replacement}")"
    answers "$path, with $match replaced by $replacement" .forwarded.path "$wanted" "http://a.test$path"
done <<'END'
/old /new /old/a /new/a
/old/ /new/ /old/a /new/a
/old /new /old /new
/old /new /old/ /new/
/old "" /old/a /a
/old "" /old /
/old / /old/a /a
/ /new /a /new/a
END
given "$plain" "$(rewritten /old 'hostname: inner.test, path: {type: ReplaceFullPath, replaceFullPath: /new/$1}')"
answers 'a host and a whole path' '.forwarded | .host, .path' 'inner.test /new/$1' 'http://a.test/old/a?b'
json 'with the line of the match' '.results[].source.line' 10
finds 'a capture is not filled in' warning:rewrite-literal
own='filters: [{type: URLRewrite, urlRewrite: {hostname: own.test}}]'
given "$plain" "$(to "{name: a, port: 80, $own}")"
answers "a backend's own rewrite" .forwarded.host own.test http://a.test/
given "$plain" "$(to "{name: a, port: 80, $own}, {name: b, port: 80}")"
answers 'backends that differ' .forwarded null http://a.test/
given "$plain" "$(to '{name: a, port: 80}' 'filters: [{type: ExtensionRef, extensionRef: {group: a.test, kind: Strip, name: s}}]')"
answers 'an extension may rewrite' .forwarded null http://a.test/

given "$plain" "$(rewritten /old 'path: {type: ReplacePrefixMatch, replacePrefixMatch: /new}')" \
    "$(route shop/moved 'name: g' b.test "$(redirect 'hostname: a.test')")" "$(route shop/dead 'name: g' c.test '{backendRefs: [{name: a, port: 1, weight: 0}]}')"
printf '%s\n' 'http://a.test/old/a path=/new/a' 'http://b.test/x?y=1 location=http://a.test/x?y=1' 'http://c.test/ verdict=backend-error' \
    'http://a.test/old/a path=/old/a' 'http://a.test/old location=http://a.test/old' 'http://c.test/ route=shop/dead' >queries
run gwhost-sni -o tap --queries queries
same 'path=, location= and the new verdict as expectations' "$(out | grep -oE '^(not )?ok' | paste -sd ,)" 'ok,ok,ok,not ok,not ok,not ok'
echo 'http://a.test/ path=new' >queries
run gwhost-sni --queries queries
fails 'a path without its slash' 'queries:1:' 'path=/PATH'

# policy NAME TARGET
policy() { object example.com/v1 GuardPolicy "$1" "targetRefs: [{group: gateway.networking.k8s.io, $2}]"; }
admin=$(route shop/admin-ui 'name: g' a.test '{name: pages, backendRefs: [{name: a, port: 80}]}')
guards() {
    given "$plain" "$admin" "${@:3}"
    finds "$1" "$2"
}
guards 'a policy with its target' '' "$(policy shop/p 'kind: HTTPRoute, name: admin-ui, sectionName: pages')"
given "$(policy shop/p 'kind: HTTPRoute, name: admin-ui')" "$plain" "$admin"
options=--complete finds 'wherever it stands' ''
guards 'a Gateway is not offered for a Route' '' "$(policy shop/p 'kind: HTTPRoute, name: g')"
guards 'a typo in the kind' warning:policy-target-not-found "$(policy shop/p 'kind: HttpRoute, name: admin-ui')"
guards 'a like name' warning:policy-target-not-found "$(policy shop/p 'kind: HTTPRoute, name: admin')"
guards 'unless another such policy has that one' '' "$(policy shop/p 'kind: HTTPRoute, name: admin')" "$(policy shop/q 'kind: HTTPRoute, name: admin-ui')"
guards 'or a chart may make it' '' "$(policy shop/p 'kind: HTTPRoute, name: admin')" "$(release shop/admin any '')"
guards 'another kind' warning:policy-target-not-found "$(policy shop/p 'kind: GRPCRoute, name: admin-ui')"
guards 'another namespace' warning:policy-target-not-found "$(policy blog/p 'kind: Gateway, name: g')"
prints 'moves the policy' 'move the policy to namespace shop'
guards 'a listener' warning:policy-target-not-found "$(policy shop/p 'kind: Gateway, name: g, sectionName: https')"
guards 'a rule' warning:policy-target-not-found "$(policy shop/p 'kind: HTTPRoute, name: admin-ui, sectionName: page')"
guards 'an unlike name may be elsewhere' '' "$(policy shop/p 'kind: HTTPRoute, name: other')"
options=--complete finds 'but not with --complete' error:policy-target-not-found
guards 'gwhost/ignore' '' "$(meta='annotations: {gwhost/ignore: policy-target-not-found}' policy shop/p 'kind: HTTPRoute, name: admin')"

new_repository
put edge.yaml "$(edge)"
put base/all.yaml "$(route web "$to_edge" shop.example.com)" "$(service web '{port: 80}')"
kustomization base 'resources: [all.yaml]'
kustomization app 'namespace: shop' 'namePrefix: a-' 'resources: [../base]'
run gwhost-lint .
prints 'a prefix renames the Service, and not the backendRef' 'Service/shop/web is not in the input: there is a similar Service, Service/shop/a-web,'
kustomization app 'namespace: shop' 'resources: [../base]' 'patches: [{path: port.yaml}]'
put app/port.yaml "$(service web '{port: 81}')"
findings 'a patch adds to the ports of a Service' .rule '' --complete .

done_testing
