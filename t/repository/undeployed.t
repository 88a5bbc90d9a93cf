#!/usr/bin/env bash
# An object that Flux or Argo CD does not reach, or that belongs to a test, never stands in for one that is deployed.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

service() { object v1 Service "$1" "ports: [{port: ${2:-80}}]"; }
web=$(route shop/web "$to_edge" shop.example.com)

# deployed DOCUMENT...: a new repository in which Flux deploys these.
deployed() {
    new_repository
    put flux/apps.yaml "$(flux apps ./apps)"
    put apps/all.yaml "$@"
}

deployed "$(edge)" "$web"
put zz/route.yaml "$(route shop/web "$to_edge" old.example.com)"
attaches 'a copy does not replace the deployed Route' 'shop.example.com=shop/web'
finds 'and gets a note of its own' 'note:duplicate-object@zz/route.yaml:4'
mv zz/route.yaml flux/route.yaml
attaches 'nor does a copy beside the entry point' 'shop.example.com=shop/web'

deployed "$(edge)" "$(route shop/web "$to_edge, port: x" shop.example.com)"
put docs/route.yaml "$web"
attaches 'nor one that is valid where the deployed one is not' ''

deployed "$(edge_for '*.example.org')" "$web"
put docs/edge.yaml "$(edge)"
finds "a copy of the Gateway does not hide the Route's error" \
    'error:route-not-attached@apps/all.yaml:10 note:duplicate-object@docs/edge.yaml:4'

deployed "$web"
put docs/edge.yaml "$(edge_for '*.example.org')"
finds 'a Gateway among the docs causes no error' 'warning:route-not-attached@apps/all.yaml:5'
prints 'and the finding says what it rests on' 'neither Flux nor Argo CD is known to deploy'
mv docs bootstrap
finds 'outside docs and tests, it is taken to be applied by hand' 'error:route-not-attached@apps/all.yaml:5'
prints 'and the finding says so too' 'neither Flux nor Argo CD is known to deploy'
mv bootstrap docs
put docs/edge.yaml "$(gateway infra/edgy "$(listener http HTTP 80)")"
finds 'nor is it the closest match' 'note:parent-not-found@apps/all.yaml:5'
put docs/route.yaml "$(route infra/demo 'name: edgey' demo.example.com)"
findings 'except for a Route that is not deployed either' 'select(.related != []) | .object' HTTPRoute/infra/demo .

deployed "$(edge)" "$web" "$(service shop/web 8080)"
put docs/service.yaml "$(service shop/web)"
finds 'a copy of a Service does not hide a wrong port' 'error:backend-port-not-found@apps/all.yaml:10'
deployed "$(edge)" "$web"
put docs/service.yaml "$(service shop/webb)"
finds 'a Service that is only present is not advised' ''

deployed "$(edge)" "$(route shop/web "$to_edge" shop.example.com '{backendRefs: [{name: db, namespace: data, port: 80}]}')"
put docs/grant.yaml "$(grant data Gateway infra)"
finds 'an unrelated ReferenceGrant that is only present proves no refusal' 'warning:backend-ref-not-permitted@apps/all.yaml:10'

deployed "$(gateway infra/edge "$(listener http HTTP 80 '' "$(from Selector 'matchLabels: {team: a}')")")" "$web"
put docs/namespace.yaml "$(namespace shop 'team: b')"
finds 'nor do the labels of such a Namespace' 'warning:route-not-attached@apps/all.yaml:10'

deployed "$(edge)" "$web"
put docs/routes.yaml "$(route shop/a-first "$to_edge" shop.example.com)" \
    "$(route shop/debug "$to_edge" shop.example.com "$(rule debug 'path: {value: /debug}')")"
run gwhost-sni -f . http://shop.example.com/
prints 'the deployed Route wins a tie' HTTPRoute/shop/web
lacks 'without a remark' 'known to deploy'
run gwhost-sni -f . http://shop.example.com/debug
prints 'and an answer says when another wins' 'HTTPRoute/shop/debug is in a file that neither Flux nor Argo CD'

deployed "$(config_map shop/settings 'a: b')"
put docs/all.yaml "$(edge)" "$web"
run gwhost-sni -f . http://shop.example.com/
prints 'also where the entry points deploy nothing that is read' 'neither Flux nor Argo CD'
mkdir e2e && mv flux e2e/
run gwhost-sni -f . http://shop.example.com/
lacks 'but the entry points of a test do not count' 'neither Flux nor Argo CD'

new_repository
put app/route.yaml "$web"
put test/edge.yaml "$(gateway other/edge "$(listener http HTTP 80)")" "$(service shop/webb)"
finds 'without entry points, a test is no advice either' 'note:parent-not-found@app/route.yaml:5'
mv app test/
finds 'except inside it' 'warning:parent-not-found@test/app/route.yaml:5 warning:backend-not-found@test/app/route.yaml:5'
mkdir overlays && mv test/app . && mv test overlays/
finds 'and an environment named test is none' 'warning:parent-not-found@app/route.yaml:5 warning:backend-not-found@app/route.yaml:5'

for tool in flux none; do
    deployed "$(edge)" "$web"
    [ "$tool" = flux ] || rm -r flux
    put chart/Chart.yaml 'name: chart'
    put chart/tests/expected/route.yaml "$(route shop/web "$to_edge" fixture.example.com)"
    attaches "the tests of a chart are left out (entry points: $tool)" 'shop.example.com=shop/web'
    says 'with a note' 'it belongs to the tests of a chart'
done

done_testing
