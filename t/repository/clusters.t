#!/usr/bin/env bash
# Finding and selecting the clusters of a repository, and the output of gwhost-render.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/support/certificates.sh
. "$root/t/support/certificates.sh"

edge_at() { gateway infra/edge "$(listener http HTTP 80 '*.example.com' "$(from All)")" "addresses: [{value: $1}]"; }

new_repository
put apps/route.yaml "$(route shop/web "$to_edge" shop.example.com)"
for cluster in prod:1 test:2; do
    put "infra/${cluster%:*}/edge.yaml" "$(edge_at "192.0.2.${cluster#*:}")"
    put "clusters/${cluster%:*}/all.yaml" "$(flux infra "./infra/${cluster%:*}")" "$(flux apps ./apps)"
done
run gwhost-render --list .
is 'Flux entry points' 0 'prod 1 1 2 ./clusters/prod' 'test 1 1 2 ./clusters/test'
attaches 'output gains the cluster' 'shop.example.com=shop/web@prod shop.example.com=shop/web@test'
attaches 'but not once one is chosen' shop.example.com=shop/web --cluster test
finds 'they are not each other'\''s duplicates or rivals' ''
run gwhost-plan -o json .
json 'each has its own plan' '.records[] | "\(.cluster):\(.targets[])"' 'prod:192.0.2.1 test:192.0.2.2'
for format in dnsendpoint zone certificate; do
    run gwhost-plan -o $format .
    plan_refused "-o $format wants one" '--cluster'
done
run gwhost-plan -o zone --cluster prod .
prints 'and takes it' 192.0.2.1
run gwhost-intersect --cluster pord .
fails 'a name that is no cluster' 'did you mean prod?'
run gwhost-render .
fails 'gwhost-render asks for one' 'prod, test' --cluster
run gwhost-render --cluster test .
prints 'and shows each object under its line' '# Source: ./infra/test/edge.yaml:4' '# Source: ./apps/route.yaml:4' 192.0.2.2
lacks 'without defaults' PathPrefix
given "$(out)"
run gwhost-intersect -o name
is 'which the other tools read' 0 shop.example.com

new_repository
put all/all.yaml "$(edge)" "$(route web "$to_edge" shop.example.com)"
for place in prod/eu prod/us; do put clusters/$place/all.yaml "$(flux all ./all)"; done
clusters 'entry points in a group' 'eu us'
put clusters/test/eu/all.yaml "$(flux all ./all)"
clusters 'and in two' 'prod-eu prod-us test'

new_repository
put edge.yaml "$(edge)"
for app in blog shop; do
    put "$app/base/route.yaml" "$(route "$app/web" "$to_edge" "$app.example.com")"
    kustomization "$app/base" 'resources: [route.yaml]'
    for stage in dev prod; do kustomization "$app/overlays/$stage" 'resources: [../../base]'; done
done
clusters 'overlays of one name are one cluster' 'dev prod'
attaches 'and what belongs to none is in all' 'blog.example.com=blog/web shop.example.com=shop/web' --cluster dev

new_repository
for example in one two; do
    put "$example/gateway.yaml" "$(gateway g "$(listener $example HTTP 80)")"
    put "$example/route.yaml" "$(route $example "name: g, sectionName: $example" $example.test)"
done
clusters 'plain folders are one cluster' -
finds 'where a Route meets the nearest Gateway' warning:duplicate-object@two/gateway.yaml:4
put one/route.yaml "$(route one 'name: g, sectionName: two' one.test)"
finds 'whichever was read last' 'error:route-not-attached@one/route.yaml:5 warning:duplicate-object@two/gateway.yaml:4'

new_repository
put all.yaml "$(edge)" "$(route web "$to_edge" shop.example.com)"
for folder in a b; do put $folder/same.yaml "$(namespace shop "from: $folder")" "$(object v1 Secret unused)"; done
finds 'a duplicate that no answer depends on' ''

cd "$scratch" && make_certificate shop.pem shop.example.com DNS:shop.example.com
new_repository
cp "$scratch"/{shop,key}.pem .
for folder in app other; do
    put $folder/all.yaml "$(gateway g "$(https l '' shop-tls)")" "$(route web 'name: g' shop.example.com)"
    put $folder/secret.yaml "$(secret shop-tls shop.pem)"
done
finds 'no error rests on which of two Secrets is meant' warning:cert-expired@other/secret.yaml:5 --now 2100-01-01 --disable duplicate-object
rm -r other app/secret.yaml
mv ./*.pem app/
kustomization app 'resources: [all.yaml]' 'generatorOptions: {disableNameSuffixHash: true}' \
    'secretGenerator: [{name: shop-tls, type: kubernetes.io/tls, files: [tls.crt=shop.pem, tls.key=key.pem], literals: [password=hunter2]}]'
run gwhost-lint --now 2100-01-01 .
prints 'a generated Secret is read' '[cert-expired]'
run gwhost-render .
prints 'gwhost-render shows its certificate' tls.crt
for hidden in tls.key password hunter2 "$(sed -n 2p app/key.pem)"; do lacks 'and nothing else of it' "$hidden"; done
cat app/key.pem >>app/shop.pem
run gwhost-render .
lacks 'nor a certificate with a key in it' tls.crt

done_testing
