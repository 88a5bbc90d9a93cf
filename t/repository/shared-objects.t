#!/usr/bin/env bash
# Many overlays beside many objects that belong to no cluster. gwhost-lint leaves those out of most clusters, and must
# still find what only a late cluster shows, and nothing that comes from leaving them out.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

service() { object v1 Service "$1" "ports: [{port: ${2:-80}}]"; }

# overlays COUNT ROUTES: the clusters t1 and so on, each with a Route, beside the Routes shop/p1 and so on.
overlays() {
    local i
    new_repository
    put base/route.yaml "$(route web "$to_edge" tenant.example.com)"
    kustomization base 'resources: [route.yaml]'
    mkdir overlays && seq -f overlays/t%g "$1" | xargs mkdir
    for ((i = 1; i <= $1; i++)); do
        kustomization "overlays/t$i" "resources: [../../base]"
    done
    local template
    template=$(route shop/p@ "$to_edge" p@.example.com)
    for ((i = 1; i <= $2; i++)); do
        echo "${template//@/$i}"
    done >routes.yaml
}

# own CLUSTER MANIFEST...
own() {
    put "overlays/$1/own.yaml" "${@:2}"
    kustomization "overlays/$1" 'resources: [../../base, own.yaml]'
}

# reports NAME 'RULE:OBJECT@CLUSTER ...' [ARGUMENT]...
reports() { findings "$1" '"\(.rule):\(.message | capture("(?<id>[A-Za-z]+/[a-z0-9/]+)").id)@\(.cluster // "")"' "$2" --all "${@:3}" .; }

overlays 30 700
run gwhost-lint .
prints 'an absent Gateway' '(and 700 more like it, 701 in all)'
says 'counts every Route once' 'Not checked: 701 Routes whose Gateway is not in the input.'
put chart.yaml "$(release infra/edge proxy 'gateway: {name: edge, listeners: [{name: http, port: 80}]}')"
run gwhost-lint -o json --all .
json 'a shared chart may make it' '[.findings[] | select(.rule == "parent-not-found").related[0].source.file] | unique[]' \
    ./chart.yaml
rm chart.yaml
put edge.yaml "$(edge)"
reports 'a shared Gateway' ''
says 'and the last line' 'Checked 701 Routes on 1 Gateway.'

put more.yaml "$(route shop/stray "$to_edge" example.org)"
reports 'a finding of all clusters names none' 'route-not-attached:HTTPRoute/shop/stray@'
own t9 "$(route shop/rival "$to_edge" p500.example.com)"
put more.yaml "$(route shop/z "$to_edge" p501.example.com)"
reports 'Routes compete within the shared ones, and with those of one cluster' \
    'route-shadowed:HTTPRoute/shop/z@ route-shadowed:HTTPRoute/shop/rival@t9'
rm more.yaml
own t9 "$(service shop/p500 81)"
reports 'the Service of one cluster' 'backend-port-not-found:HTTPRoute/shop/p500@t9'
own t9 "$(service shop/p500-svc)"
reports 'is suggested' 'backend-not-found:HTTPRoute/shop/p500@t9'
own t9 "$(route shop/rival "$to_edge" rival.example.com "$(rule p500-svc) $(rule p600)")"
put services.yaml "$(service shop/first)" "$(service shop/p600 81)" "$(service shop/p500)"
reports 'a shared Service is found, and one in use is not suggested' \
    'backend-port-not-found:HTTPRoute/shop/rival@t9 backend-port-not-found:HTTPRoute/shop/p600@'
own t9 "$(route shop/user "$to_edge" user.example.com)"
put services.yaml "$(service shop/p500-svc)" "$(route shop/user "$to_edge" user.example.com "$(rule p500-svc)")"
reports 'unless its Route is replaced' 'backend-not-found:HTTPRoute/shop/p500@t9' --disable duplicate-object
rm services.yaml

put edge.yaml "$(gateway infra/edge "$(listener http HTTP 80 '*.example.com' "$(from All)")
  $(listener net HTTP 80 '*.example.net' "$(from All)")")"
route shop/net "$to_edge" a.example.net >>routes.yaml
reports 'a listener that only a shared Route uses' ''
own t9 "$(route shop/net "$to_edge" net.example.com)"
reports 'is unused where that Route is replaced' 'listener-unused:Gateway/infra/edge@t9' --disable duplicate-object

overlays 30 700
edge >>base/route.yaml
reports 'a Gateway in each overlay' ''
says 'checks the shared Routes' 'Checked 701 Routes on 1 Gateway.'
kustomization overlays/t9 'resources: [../../base]' 'patches:' '- target: {kind: Gateway}' \
    "  patch: '- {op: replace, path: /spec/listeners/0/hostname, value: tenant.example.com}'"
run gwhost-lint -o json .
json 'and does so again where it differs' '[.findings[] | .rule + "@" + .cluster] | group_by(.)[] | "\(length) \(.[0])"' \
    '700 route-not-attached@t9'

overlays 30 700
put edge.yaml "$(gateway infra/edge "$(listener http HTTP 80 '*.example.com' "$(from Selector 'matchLabels: {open: "y"}')")")" \
    "$(namespace default 'open: "y"')" "$(namespace shop 'open: "y"')" "$(route lab/web "$to_edge" lab.example.com)"
for cluster in $(seq -f t%g 30 | grep -vx t9); do
    own "$cluster" "$(namespace lab 'open: "y"')"
done
reports 'the one cluster that lacks a Namespace' 'namespace-not-found:Gateway/infra/edge@'

overlays 500 2000
put edge.yaml "$(edge)"
reports 'a million pairs of a cluster and a Route' ''
run gwhost-intersect .
fails 'are too many rows' '500 clusters share too many objects' '--cluster NAME'
run gwhost-intersect -o json --cluster t9 .
json 'which one cluster is not' '.attachments | length' 2001

overlays 160 2000
for i in $(seq 160); do
    own "t$i" "$(edge_for "*.t$i.example.com")"
done
run gwhost-lint .
fails 'findings that differ in each cluster have a limit' '160 clusters repeat too many findings' '--cluster NAME'

done_testing
