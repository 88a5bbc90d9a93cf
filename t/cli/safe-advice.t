#!/usr/bin/env bash
# No advice publishes more than was meant, and a parent that is absent has refused nothing.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

edge=$(gateway infra/edge "$(listener http HTTP 80 '*.example.com')")

for parent in 'group: "", kind: Service, name: edge' 'group: networking.istio.io, kind: ServiceEntry, name: edge'; do
    given "$edge" "$(meta='annotations: {external-dns.alpha.kubernetes.io/target: lb.example.com}' route infra/split "$parent")"
    run gwhost-intersect --explain
    prints "$parent is not evaluated" '/infra/edge: not evaluated'
    lacks 'and no parent is advised' parentRefs
    run gwhost-intersect
    says 'the Route is counted as one of a mesh' '1 Route of a mesh is not listed'
    lacks 'and not as a failure' 'no Route attaches'
    findings 'lint advises no Gateway for it' 'select(.object == "HTTPRoute/infra/split") | .fix' 'remove it'
done

given "$edge" "$(route infra/near 'name: edge' a.example.com)" "$(route infra/far 'name: other' b.example.com)" \
    "$(listener_set infra/set 'name: other' "$(listener http HTTP 80)")" \
    "$(route infra/in-set 'kind: ListenerSet, name: set' b.example.com)"
run gwhost-intersect
says 'an absent Gateway is called that, also behind a ListenerSet' '2 Routes have a parent that is not in the input'
lacks 'and has refused nothing' refused
run gwhost-intersect -o tree
prints 'the tree calls its Route undecided' 'undecided HTTPRoute/infra/far'
run gwhost-plan --address 192.0.2.1
says 'the plan says what it leaves out' '2 Routes have a parent that is not in the input or is left out, so the plan'
run gwhost-sni --explain -f - http://b.example.com/
prints 'and a request does not try that Route' 'not tried: Gateway/infra/other is not in the input'

given "$(gateway infra/edge "$(listener http HTTP 80 '' "$(from Selector 'matchLabels: {team: a}')")")" \
    "$(route shop/web 'name: edge, namespace: infra')"
run gwhost-intersect
says 'a selector that cannot be decided has not refused either' '1 Route may attach'

given "$edge" "$(route shop/web 'name: edge, namespace: infra' a.example.com)"
findings 'a closed listener is opened for one namespace at most' '.fix' \
    'if it is meant to publish namespace shop, set allowedRoutes.namespaces.from to Selector, and select kubernetes.io/metadata.name in (infra, shop)'

given "$(gateway infra/edge "$(listener https HTTPS 443 a.example.com 'tls: {certificateRefs: [{name: a-tls, namespace: certs}]}')")"
run gwhost-lint
prints 'a ReferenceGrant is advised for one Secret, not for all' 'kind: Secret, name: a-tls}'

for names in envoy-internal:envoy-external gateway-int:gateway-ext edge-lan:edge-wan to-intranet:to-internet; do
    given "$(gateway "${names#*:}" "$(listener http HTTP 80)")" "$(route web "name: ${names%:*}" a.example.com)"
    findings "${names#*:} is not advised for ${names%:*}" 'select(.rule == "parent-not-found") | .severity, (.related | length)' 'note 0'
done
given "$(gateway envoy-internal "$(listener http HTTP 80)")" "$(route web 'name: envoy-itnernal' a.example.com)"
findings 'a typo in such a name is still corrected' '.fix' 'if you mean that one, write name: envoy-internal in the parentRef'

done_testing
