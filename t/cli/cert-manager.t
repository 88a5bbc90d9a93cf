#!/usr/bin/env bash
# Findings about cert-manager: its annotations, its Certificates, and whether ACME challenges reach their solver.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# finds NAME 'SEVERITY:RULE ...' DOCUMENT...: the findings about certificates. Set `options` for more arguments.
finds() {
    local arguments
    read -ra arguments <<<"${options-}"
    given "${@:3}"
    findings "$1" 'select(.rule | test("^(cert|acme|tls|syntax|invalid)")) | "\(.severity):\(.rule)"' "$2" "${arguments[@]}"
}
issuer() { object cert-manager.io/v1 ClusterIssuer acme "acme: {solvers: [$1]}"; }
by_route() { printf '{http01: {gatewayHTTPRoute: {parentRefs: [%s]}}%s}, ' "${1-}" "${2:+, selector: {$2\}}"; }
by_dns() { printf '{dns01: {}%s}, ' "${1:+, selector: {$1\}}"; }
# annotated MORE COMMAND...
annotated() { meta="annotations: {cert-manager.io/cluster-issuer: acme, $1}" "${@:2}"; }
acme_certificate() {
    object cert-manager.io/v1 Certificate "$1" \
        "secretName: ${1#*/}, dnsNames: [$(quoted_list "$2")], issuerRef: {kind: ClusterIssuer, name: acme}"
}
http=$(listener http HTTP 80)
shop=$(https l shop.a.test)
wild=$(https w '*.a.test')
open='allowedListeners: {namespaces: {from: All}}'
ignore=cert-manager.io/ignore-tls-listeners
skipped=warning:cert-manager-skipped
fails=error:acme-solver-unreachable
may_fail=warning:acme-solver-unreachable

for more in 'issuer: b' 'issuer-kind: ClusterIssuer' 'issuer-group: a.test' 'duration: 90d' 'private-key-algorithm: ecdsa' \
    'duration: 59m' 'duration: 1.2.3h' 'duration: 3000000h' 'renew-before: 4m59s' 'revision-history-limit: "0"' 'private-key-size: "384"'; do
    finds "cluster-issuer with $more" error:cert-manager-skipped "$(annotated "cert-manager.io/$more" gateway g "$shop")"
done
finds 'a space in alt-names' $skipped "$(annotated 'cert-manager.io/alt-names: "a.test, b.test"' gateway g "$shop")"
finds 'a duration of 100 years' '' "$(annotated 'cert-manager.io/duration: +876000h' gateway g "$shop")"
finds 'values that cert-manager takes' '' "$(annotated 'cert-manager.io/duration: 2160h0m, cert-manager.io/private-key-algorithm: ECDSA, cert-manager.io/private-key-size: "384", cert-manager.io/renew-before: 0.5h' gateway g "$shop")"
finds "a ListenerSet gets its Gateway's issuer-kind" error:cert-manager-skipped \
    "$(meta='annotations: {cert-manager.io/issuer-kind: Issuer}' gateway g "$http" "$open")" "$(annotated '' listener_set s 'name: g' "$shop")"
finds 'one reference costs the whole listener' $skipped "$(annotated '' gateway g "$(https l a.test 'own}, {name: b, kind: ConfigMap')")"
prints 'and its Secret is named' 'no certificate is created for it in Secret/default/own'
finds 'a Certificate that holds the name' $skipped "$(annotated '' gateway g "$shop")" "$(object cert-manager.io/v1 Certificate l-tls 'secretName: other')"
finds 'an ignored listener' '' "$(annotated "$ignore: 'x, w'" gateway g "$wild")" "$(issuer "$(by_route)")"
options=--complete finds 'needs its Secret from elsewhere' error:cert-not-found "$(annotated "$ignore: w" gateway g "$wild")"
finds 'its Secret is overwritten for another listener' 'warning:cert-manager-duplicate warning:tls-coalescing' \
    "$(annotated "$ignore: l" gateway g "$shop$(https m b.test l-tls)")" "$(route r 'name: g')"
prints 'and loses its name' 'lacks shop.a.test'
finds 'which is meant if the certificate covers it' warning:tls-coalescing \
    "$(annotated "$ignore: l" gateway g "$shop$(https m '*.a.test' l-tls)")" "$(route r 'name: g' shop.a.test)" "$(issuer "$(by_dns)")"
finds 'two owners' warning:cert-manager-duplicate "$(annotated '' gateway g "$shop")" "$(annotated '' gateway h "$(https l b.test)")"
prints 'lose a name' 'may lack b.test'
finds 'two owners that agree' note:cert-manager-duplicate "$(annotated '' gateway g "$shop")" "$(annotated '' gateway h "$shop")"

finds 'a wildcard over DNS-01' '' "$(annotated '' gateway g "$wild")" "$(issuer "$(by_route)$(by_dns 'dnsZones: [A.test.]')")"
finds 'a wildcard outside its zones' error:cert-manager-wildcard "$(annotated '' gateway g "$wild")" "$(issuer "$(by_route)$(by_dns 'dnsZones: [b.test]')")"
finds 'a wildcard in a Certificate' error:cert-manager-wildcard "$(acme_certificate c '*.a.test')" "$(issuer "$(by_route)")"
finds 'alt-names beside a wildcard' warning:cert-redundant-name \
    "$(annotated 'cert-manager.io/alt-names: "a.test,b.a.test,c.d.a.test"' gateway g "$wild")" "$(issuer "$(by_dns)")" "$(route r 'name: g' c.d.a.test)"
finds 'which a private authority allows' '' "$(acme_certificate c '*.a.test b.a.test')" "$(object cert-manager.io/v1 ClusterIssuer acme 'ca: {}')"
finds "alt-names with another listener's name" warning:tls-coalescing "$(annotated 'cert-manager.io/alt-names: b.test' gateway g "$shop$(https b b.test)")"

solver=$(issuer "$(by_route)")
to_edge=$(issuer "$(by_route '{kind: Gateway, name: g, namespace: default}')")
upgrade=$(route up 'name: g, sectionName: http' '' "$(redirect 'scheme: https')")
finds 'a challenge outranks a redirect' '' "$(annotated '' gateway g "$http$shop")" "$solver" "$upgrade"
finds 'no HTTP listener' $may_fail "$(annotated '' gateway g "$shop")" "$solver"
options=--complete finds 'in the whole cluster' $fails "$(annotated '' gateway g "$shop")" "$solver"
finds 'another port' $may_fail "$(annotated '' gateway g "$(listener http HTTP 8000)$shop")" "$solver"
options='--controller traefik' finds "which Traefik's chart publishes on 80" '' "$(annotated '' gateway g "$(listener http HTTP 8000)$shop")" "$solver"
finds 'a ListenerSet behind a redirect' $may_fail "$(gateway g "$http" "$open")" "$(annotated '' listener_set s 'name: g' "$shop")" "$solver" "$upgrade"
prints 'waits for itself' 'cannot answer until its Secret exists'
finds 'with HTTP of its own, and no Gateway in the input' '' "$(annotated '' listener_set s 'name: g' "$http$shop")" "$solver"
merged=$(api GatewayClass test 'controllerName: gateway.envoyproxy.io/gatewayclass-controller,
      parametersRef: {group: gateway.envoyproxy.io, kind: EnvoyProxy, name: p, namespace: default}' &&
    object gateway.envoyproxy.io/v1alpha1 EnvoyProxy p 'mergeGateways: true')
finds 'merged Gateways' '' "$merged" "$(gateway a "$http")" "$(annotated '' gateway g "$(listener own HTTP 80 shop.a.test)$shop")" "$solver"
finds 'of which another takes the request' $may_fail "$merged" "$(gateway a "$(listener own HTTP 80 shop.a.test)")" "$(annotated '' gateway g "$http$shop")" "$solver"
fallback=$(annotated 'acme.cert-manager.io/http01-parentreffallback: "true"' listener_set shop/s 'name: g, namespace: default' "$shop")
finds 'a fallback that is not admitted' $fails "$(gateway g "$http" "$open")" "$fallback" "$solver"
finds 'and one that is' '' "$(gateway g "$(listener http HTTP 80 '' "$(from All)")" "$open")" "$fallback" "$solver" "$(route shop/r 'kind: ListenerSet, name: s')"
lacks 'uses the listener' listener-unused
finds 'a Certificate in another namespace' $fails "$(gateway g "$http")" "$to_edge" "$(acme_certificate shop/c 'a.test b.test')"
prints 'is reported once' 'a.test and 1 more fails'
finds 'labels that are unknown' '' "$(gateway g "$(listener http HTTP 80 '' "$(from Selector 'matchLabels: {a: b}')")")" "$to_edge" "$(acme_certificate shop/c a.test)"
finds 'a more specific listener takes the request' $may_fail \
    "$(gateway g "$(listener all HTTP 80 '' "$(from All)")$(listener own HTTP 80 a.test)")" "$to_edge" "$(acme_certificate shop/c a.test)"
finds 'an absent parent' '' "$to_edge" "$(acme_certificate c a.test)"
options=--complete finds 'in the whole cluster' $fails "$to_edge" "$(acme_certificate c a.test)"
finds 'no parent at all' $fails "$solver" "$(acme_certificate c a.test)"
finds "a Certificate's own parent" '' "$(gateway g "$http")" "$solver" \
    "$(meta='annotations: {acme.cert-manager.io/http01-parentrefkind: Gateway, acme.cert-manager.io/http01-parentrefname: g}' acme_certificate c a.test)"
finds 'no solver for the name' $fails "$(issuer "$(by_dns 'dnsZones: [a.test]')")" "$(acme_certificate c ba.test)"
finds 'a variable in a selector' '' "$(issuer "$(by_dns "dnsZones: ['\${ZONE}']")")" "$(acme_certificate c a.test)"
finds 'the longer zone wins' '' "$(issuer "$(by_route '' 'dnsZones: [test]')$(by_dns 'dnsZones: [a.test]')")" "$(acme_certificate c a.test)"
finds 'a name beats a zone' $fails "$(issuer "$(by_dns 'dnsZones: [a.test]')$(by_route '' 'dnsNames: [a.test]')")" "$(acme_certificate c a.test)"
finds 'labels beat no selector' '' "$(issuer "$(by_route)$(by_dns 'matchLabels: {a: b}')")" "$(meta='labels: {a: b}' acme_certificate c a.test)"
ingress=$(issuer '{http01: {ingress: {ingressClassName: traefik}}}')
finds 'an Ingress solver' $may_fail "$(annotated '' gateway g "$http$shop")" "$ingress"
options='--controller traefik' finds 'that the same proxy serves' '' "$(annotated '' gateway g "$http$shop")" "$ingress"
finds 'for a Certificate that no listener uses' '' "$(gateway g "$http")" "$ingress" "$(acme_certificate c a.test)"

given "$(annotated "$ignore: w, cert-manager.io/alt-names: more.test" gateway g "$shop$wild")" "$(route r 'name: g' 'shop.a.test b.a.test')"
run gwhost-plan -o certificate
same 'the plan leaves an ignored Secret alone, and keeps alt-names' "$(out | grep -E 'secretName|  - ' | xargs)" 'secretName: l-tls - more.test - shop.a.test'
says 'and says why' 'no Certificate is written for Secret/default/w-tls' 'would conflict with it'
given "$(gateway g "$shop")" "$(route r 'name: g')" "$(top='data: {tls.crt: AAAA}' object v1 Secret l-tls)"
run gwhost-plan -o certificate --issuer acme
is 'nor does it replace a certificate of the input' 1 ''
says 'with a warning' 'not from cert-manager'

for source in "$(object external-secrets.io/v1 ExternalSecret vault 'target: {name: l-tls}')" \
    "$(object bitnami.com/v1alpha1 SealedSecret l-tls 'encryptedData: {}')" \
    "$(meta='annotations: {reflector.v1.k8s.emberstack.com/reflects: a/b}' object v1 Secret l-tls)"; do
    options=--complete finds 'a Secret that an operator fills is supplied' '' "$(gateway g "$shop")" "$(route r 'name: g')" "$source"
    run gwhost-plan -o certificate --issuer acme
    is 'and is not ordered' 1 ''
done
given "$(gateway g "$shop")" "$(route r 'name: g')" "$(acme_certificate l-tls '*.a.test')"
run gwhost-plan -o certificate --issuer acme
is 'a Certificate with more names is not replaced' 1 ''
says 'and the loss is named' 'lose *.a.test'
given "$(gateway g "$shop")" "$(route r 'name: g')" "$(object cert-manager.io/v1 Certificate l-tls 'secretName: other')"
run gwhost-plan -o certificate --issuer acme
is 'nor one for another Secret' 1 ''
given "$(gateway g "$shop")" "$(route r 'name: g' shop.a.test)" "$(meta='labels: {app.kubernetes.io/managed-by: gwhost}' acme_certificate l-tls old.a.test)"
run gwhost-plan -o certificate --issuer acme
prints 'an earlier plan is replaced' '- shop.a.test'

done_testing
