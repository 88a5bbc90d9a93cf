#!/usr/bin/env bash
# gwhost-sni, gwhost-intersect and gwhost-plan mark the answers that a part which is not evaluated may change.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# marked NAME 'true|false ...' QUERY...
marked() {
    run gwhost-sni -o json -f . "${@:3}"
    json "$1" '.results[].uncertain != null' "$2"
}
chart() {
    put "$1/Chart.yaml" 'apiVersion: v2' 'name: app' 'version: 1.0.0'
    put "$1/templates/route.yaml" 'apiVersion: gateway.networking.k8s.io/v1' 'kind: HTTPRoute' '{{ toYaml .Values.all }}'
}
objects=("$(edge)" "$(route shop/web "$to_edge" shop.example.com)" "$(route shop/far 'name: absent' far.example.com)"
    "$(route shop/wrong "$to_edge" shop.example.org)")

new_repository
put all.yaml "${objects[@]}"
marked 'plain input has no uncertain answer' 'false false false' shop.example.com none.example.com none.test
run gwhost-intersect -o json .
json 'nor attachment or rejection' '(.attachments, .rejections)[] | has("uncertain"), .uncertain' 'true null true null true null'
run gwhost-plan --address 192.0.2.1 -o json .
json 'nor record' '.records[] | has("uncertain"), .uncertain' 'true null'
lacks 'and its plan is whole' 'may lack'

chart charts/app
kustomization . 'resources: [all.yaml]'
marked 'a chart without hostnames may serve only what nothing else does' 'false true true' shop.example.com none.example.com none.test
run gwhost-sni -f . none.example.com
prints 'DETAIL has the reason, and the verdict stays' no-route '; uncertain: ' charts/app/Chart.yaml
exits 'as does the status' 1
run gwhost-sni -f . -o tap none.example.com shop.example.com
says 'a format for test runners has a note' '1 answer is uncertain'
run gwhost-intersect -o json .
json 'it may have an absent parent, but changes no refusal' '.rejections[] | "\(.route)=\(.uncertain != null)"' \
    'HTTPRoute/shop/far=true HTTPRoute/shop/wrong=false'
run gwhost-plan --address 192.0.2.1 .
exits 'a plan says that it may lack names' 0 'the plan may lack names'

new_repository
put all.yaml "${objects[@]}"
put app/route.yaml "$(route shop/blog "$to_edge" blog.example.com)"
kustomization app 'resources: [route.yaml]' 'transformers: [plugin.yaml]'
put app/plugin.yaml "$(object example.com/v1 Rewriter rewriter)"
marked 'an object that a plugin may change' 'true false' blog.example.com shop.example.com
run gwhost-intersect .
says 'rows have one note' 'uncertain' 'HTTPRoute/shop/blog may be changed'
run gwhost-intersect --explain --route blog .
prints '--explain has the reason' 'uncertain: HTTPRoute/shop/blog may be changed'
run gwhost-plan --address 192.0.2.1 -o json .
json 'its record' '.records[] | "\(.name)=\(.uncertain != null)"' 'blog.example.com=true shop.example.com=false'
# shellcheck disable=SC2016
put "$scratch/live.zone" '$ORIGIN example.com.' '@ 60 SOA ns hostmaster 1 1 1 1 1' 'blog 60 A 192.0.2.9' 'shop 60 A 192.0.2.9'
run gwhost-plan --address 192.0.2.1 --check-zone "$scratch/live.zone" -o json .
json 'a live record that differs from it is not called wrong' '.checks[] | "\(.status)=\(.uncertain != null)"' 'unknown=true wrong=false'
exits 'but still differs' 1 'the plan is uncertain'

new_repository
put one/all.yaml "$(edge)"
put two/all.yaml "$(edge)"
chart one/chart
kustomization one 'resources: [all.yaml]'
run gwhost-sni -o json --cluster one=one --cluster two=two none.example.com
json 'a part counts only in its own cluster' '.results[] | "\(.cluster)=\(.uncertain != null)"' 'one=true two=false'

done_testing
