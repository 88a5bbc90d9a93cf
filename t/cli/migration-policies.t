#!/usr/bin/env bash
# A policy or an extension may do an annotation's work, so gwhost-diff names it and does not call the work undone.
# shellcheck disable=SC2016 # captures are not the shell's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/ingresses.sh
. "$root/t/support/ingresses.sh"

edge=$(gateway edge "$(listener http HTTP 80)")
site() { ingress web "$(host a.test "$(path "${2:-/}" web)")" "$1"; }
web() { route web 'name: edge' a.test "$@"; }
filtered() { web "{filters: [$1], backendRefs: [{name: web, port: 80}]}"; }
extension() { filtered "{type: ExtensionRef, extensionRef: {group: example.com, kind: $1, name: x}}"; }
on_route='targetRefs: [{group: gateway.networking.k8s.io, kind: HTTPRoute, name: web}]'
on_edge='targetRefs: [{group: gateway.networking.k8s.io, kind: Gateway, name: edge}]'
traffic() { object gateway.kgateway.dev/v1alpha1 TrafficPolicy p "$on_route, $1"; }
istio() { object security.istio.io/v1 AuthorizationPolicy p "action: DENY, rules: [{}]${1:+, $1}"; }

# row NAME 'CHANGE NEW' ANNOTATIONS DOCUMENT...: of the requests by plain HTTP.
row() {
    given "$edge" "$(site "$3")" "${@:4}"
    run gwhost-diff --migration
    same "$1" "$(out | awk -F '\t' '$3 ~ /^http / { sub(/^Service[^ ]* /, "", $5); print $1, $5 }')" "$2"
}
perhaps() { printf 'under %s (if that restricts access)' "$1"; }

auth='auth-type: basic; auth-secret: users'
row 'nothing guards the Route' 'changed unguarded' "$auth" "$(web)"
for field in basicAuth jwt extAuth somethingNew; do
    row "a policy with $field" "undecided $(perhaps TrafficPolicy/default/p)" "$auth" "$(web && traffic "$field: {a: hidden-value}")"
done
lacks 'whose values are not printed' hidden-value
row 'a policy with only timeouts' 'changed unguarded' "$auth" "$(web && traffic 'timeouts: {request: 5s}')"
row 'a policy of another Route' 'changed unguarded' "$auth" "$(web && traffic 'basicAuth: {}' | sed 's/name: web/name: other/')"
client() { object gateway.envoyproxy.io/v1alpha1 ClientTrafficPolicy p "$on_edge, tls: {$1}"; }
row 'the TLS settings of a Gateway' 'changed unguarded' "$auth" "$(web && client 'minVersion: "1.2"')"
row 'its client certificates' "undecided $(perhaps ClientTrafficPolicy/default/p)" "$auth" "$(web && client 'clientValidation: {}')"
row 'a policy by labels' "undecided $(perhaps SecurityPolicy/default/p)" "$auth" "$(meta='labels: {sso: "yes"}' web)" \
    "$(object gateway.envoyproxy.io/v1alpha1 SecurityPolicy p 'targetSelectors: [{kind: HTTPRoute, matchLabels: {sso: "yes"}}], oidc: {}')"
row "Kuadrant's" 'changed under AuthPolicy' "$auth" "$(web && object kuadrant.io/v1 AuthPolicy p "$on_route, rules: {}")"
row "Istio's, for the Pods of the Gateway" "undecided $(perhaps AuthorizationPolicy/default/p)" "$auth" \
    "$(web && istio 'selector: {matchLabels: {gateway.networking.k8s.io/gateway-name: edge}}')"
row 'for its namespace' "undecided $(perhaps AuthorizationPolicy/default/p)" "$auth" "$(web && istio)"
row 'for other Pods' 'changed unguarded' "$auth" "$(web && istio 'selector: {matchLabels: {app: other}}')"
row "Kong's plugins" "undecided $(perhaps 'annotation konghq.com/plugins of HTTPRoute/default/web')" "$auth" \
    "$(meta='annotations: {konghq.com/plugins: login}' web)"
for kind in Middleware AuthenticationFilter; do
    row "an ExtensionRef to $kind" "undecided through $kind x $(perhaps "$kind x")" "$auth" "$(extension $kind)"
done
row 'ExternalAuth' "undecided through ExternalAuth $(perhaps ExternalAuth)" "$auth" \
    "$(filtered '{type: ExternalAuth, externalAuth: {protocol: HTTP, http: {}, backendRef: {name: sso, port: 80}}}')"
row 'a standard filter guards nothing' 'changed through RequestHeaderModifier unguarded' "$auth" \
    "$(filtered '{type: RequestHeaderModifier, requestHeaderModifier: {remove: [x]}}')"

row 'CORS by a policy' 'undecided without filters, but with TrafficPolicy/default/p' 'enable-cors: "true"' "$(web && traffic 'cors: {}')"
row 'a policy that does only a part' 'changed unguarded, but with TrafficPolicy/default/p' "$auth; enable-cors: \"true\"" "$(web && traffic 'cors: {}')"
row 'a host by a policy' 'undecided as a.test, but with TrafficPolicy/default/p' 'upstream-vhost: b.test' "$(web && traffic 'autoHostRewrite: true')"
row 'which authentication does not rewrite' 'changed as a.test' 'upstream-vhost: b.test' "$(web && traffic 'basicAuth: {}')"
row 'HTTPS to the backend' 'undecided without filters, but with BackendTLSPolicy/default/p' 'backend-protocol: HTTPS' \
    "$(web && api BackendTLSPolicy p 'targetRefs: [{group: "", kind: Service, name: web}], validation: {hostname: web.test}')"
given "$edge" "$(site 'rewrite-target: /' /app)" "$(extension Middleware)"
run gwhost-diff --migration -o json
json 'an extension may rewrite, so no second rewrite is suggested' '[.changes[] | select(.cause.message | test("rewrites")) | [.change, .lines]] | unique[]' '["undecided",null]'

given "$edge" "$(site "$auth")" "$(web && traffic 'basicAuth: {users: [a]}')"
run gwhost-diff --migration -o accept
out >accepted
run gwhost-diff --migration --accept accepted
exits 'such a row can be accepted' 0
given "$edge" "$(site "$auth")" "$(web && traffic 'basicAuth: {disable: {}}')"
run gwhost-diff --migration --accept accepted
exits 'until the policy is edited' 1

{ echo "$edge" && web && object gateway.envoyproxy.io/v1alpha1 SecurityPolicy p "$on_route, oidc: {}"; } >old.yaml
{ echo "$edge" && extension Middleware; } >new.yaml
run gwhost-diff old.yaml new.yaml
prints 'an extension that replaces a policy is named' "$(perhaps 'Middleware x')"
{ echo "$edge" && site "$auth"; } >old.yaml
cat old.yaml <(extension Middleware) >new.yaml
run gwhost-diff old.yaml new.yaml
prints 'and so is that of a Route beside a guarded Ingress' "$(perhaps 'Middleware x'), though elsewhere under auth-type"

done_testing
