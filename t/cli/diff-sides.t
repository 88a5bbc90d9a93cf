#!/usr/bin/env bash
# gwhost-diff: what each version shows about the other. Deployments, absent objects, ages and clusters.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# start: an empty old version. edit: a new version that is a copy of it.
start() { cd "$(mktemp -d "${scratch:?}/sides-XXXXXX")" && mkdir old old/.git && cd old || exit 1; }
edit() { cd .. && rm -rf new && cp -R old new && cd new || exit 1; }

# rows NAME 'CHANGE:HOSTNAME[@CLUSTER] ...' [REVERSE]: the rows for requests; with REVERSE, also from new to old.
rows() {
    local filter='[.changes[] | select(.change != "record" and .change != "certificate") |
        "\(.change):\(.hostname // "" | rtrimstr(".example.com"))\(if .cluster then "@" + .cluster else "" end)"] | unique[]'
    if [ $# -gt 2 ]; then
        run gwhost-diff -o json ../new ../old
        json "$1, reversed" "$filter" "$3"
    fi
    run gwhost-diff -o json ../old ../new
    json "$1" "$filter" "$2"
}

app() { route "apps/$1" "$to_edge" "${3:-$1}.example.com" "$(rule "${2:-$1}")"; }
service() { object v1 Service "$1" 'ports: [{port: 80}]'; }
apps() {
    put infra/edge.yaml "$(edge)"
    for name in shop wiki; do
        put "apps/$name/route.yaml" "$(app "$name")"
        kustomization "apps/$name" 'resources: [route.yaml]'
    done
    kustomization apps 'resources: [shop, wiki]'
}

start && apps
put clusters/prod/infra.yaml "$(flux infra infra)"
put clusters/prod/apps.yaml "$(flux apps apps)"
put manual/route.yaml "$(app manual)"
edit && kustomization apps 'resources: [wiki]'
rows 'Flux: an app leaves the kustomization' lost:shop gained:shop
mkdir archive && mv apps/shop archive
rows 'and its files move too' lost:shop gained:shop
put clusters/prod/shop.yaml "$(flux shop archive/shop)"
rows 'another Kustomization takes it' '' ''
put clusters/prod/shop.yaml "$(flux shop "archive/\${APP}")"
rows 'a path that is not evaluated may take it' 'undecided: undecided:shop'
edit && rm clusters/prod/apps.yaml
rows 'a Kustomization is deleted' 'lost:shop lost:wiki' 'gained:shop gained:wiki'
edit && rm -r clusters
rows 'the last one is deleted' 'lost:manual lost:shop lost:wiki' 'gained:manual gained:shop gained:wiki'
edit && put clusters/prod/apps.yaml "$(flux apps apps/wiki)"
rows 'its path changes' lost:shop gained:shop
edit && put manual/route.yaml "$(app manual other)"
rows 'an object that nothing deploys is edited' moved:manual
edit && mv apps services && put clusters/prod/apps.yaml "$(flux apps services)" && mv manual by-hand
rows 'folders move' ''

start && apps
put apps/shop/route.yaml "$(route shop "$to_edge" shop.example.com)"
put clusters/prod/all.yaml "$(flux infra infra)" "$(flux shop apps/shop 'targetNamespace: apps')"
rm apps/kustomization.yaml
edit && put clusters/prod/all.yaml "$(flux infra infra)"
rows 'an app that loses its namespace with its Kustomization' lost:shop gained:shop

start && apps
put clusters/prod/all.yaml "$(flux infra infra)" "$(flux teams teams)"
for name in shop wiki; do
    put "teams/$name/sync.yaml" "$(flux "$name" "apps/$name")"
    kustomization "teams/$name" 'resources: [sync.yaml]'
done
rm apps/kustomization.yaml
kustomization teams 'resources: [shop, wiki]'
edit && kustomization teams 'resources: [wiki]'
rows 'a folder of Flux Kustomizations leaves' lost:shop gained:shop

start && apps && rm apps/kustomization.yaml
for name in infra apps/shop apps/wiki; do
    put "argo/${name#*/}.yaml" "$(application "${name#*/}" "path: $name" 'server: "https://kubernetes.default.svc"')"
done
put docs/example.yaml "$(app shop)"
edit && rm argo/shop.yaml
rows 'Argo CD: an Application is deleted' lost:shop gained:shop
edit && rm -r apps/shop argo/shop.yaml
rows 'a copy does not hide a loss' lost:shop gained:shop
cd ../old && mkdir ../saved && mv argo/shop.yaml argo/wiki.yaml ../saved
generated() {
    object argoproj.io/v1alpha1 ApplicationSet argocd/apps "generators: [{git: {repoURL: \"https://git.example/ops\",
      directories: [{path: \"apps/*\"}, ${1-}]}}], template: {metadata: {name: \"{{path.basename}}\"}, spec: {source:
      {repoURL: \"https://git.example/ops\", path: \"{{path}}\"}, destination: {server: \"https://kubernetes.default.svc\"}}}"
}
put argo/set.yaml "$(generated)"
edit && put argo/set.yaml "$(generated '{path: apps/shop, exclude: true}')"
rows 'a generator excludes a folder' lost:shop gained:shop
edit && rm argo/set.yaml && cp ../saved/* argo
rows 'Applications replace their set' '' ''
edit && mv argo applications
rows 'the Applications move' '' ''
edit && put bootstrap/root.yaml "$(application root 'path: argo' 'server: "https://kubernetes.default.svc"')"
rows 'an Application takes over the others' ''

start && apps
kustomization . 'resources: [infra/edge.yaml, apps]'
edit && kustomization apps 'resources: [wiki]'
rows 'Kustomize: an app leaves' lost:shop gained:shop
kustomization second 'resources: [../apps/shop]'
rows 'for a new root' '' ''
edit && mv apps/shop apps/store && kustomization apps 'resources: [store, wiki]'
rows 'its folder is renamed' ''

start
put edge.yaml "$(edge)"
put prod/route.yaml "$(app web web shop)"
put staging/route.yaml "$(app web web test)"
edit && put prod/route.yaml "$(app web other shop)"
rows 'the earlier of two objects with one name is edited' moved:shop
put staging/route.yaml "$(app web other test)"
rows 'both are' 'moved:shop moved:test'
edit && rm -r prod
rows 'it is removed' lost:shop gained:shop
edit && mv prod z-prod
rows 'they change places' ''
edit && mkdir docs && cp edge.yaml prod/route.yaml docs
rows 'copies are added' '' ''

backend_grant() {
    api ReferenceGrant data/grant 'from: [{group: gateway.networking.k8s.io, kind: HTTPRoute, namespace: apps}],
      to: [{group: "", kind: Service}]'
}
start
put edge.yaml "$(edge)"
put routes.yaml "$(app shop)" "$(app wiki)" "$(app api 'api, namespace: data')"
put grant.yaml "$(backend_grant)"
put service.yaml "$(service apps/shop)"
put chart.yaml "$(release apps/cache redis 'size: 1')"
edit && rm grant.yaml
rows 'the only ReferenceGrant' lost:api gained:api
put chart.yaml "$(release apps/cache redis 'size: 1')" "$(release data/api api '')"
rows 'which a new chart may have' undecided:api
edit && rm service.yaml
rows 'a Service, beside a chart that stays as it is' lost:shop gained:shop
put chart.yaml "$(release apps/cache redis 'size: 1')" "$(release other/shop shop '')"
rows 'or a new one in another namespace' lost:shop
put chart.yaml "$(release apps/cache redis 'size: 1')" "$(release apps/shop shop '')"
rows 'a new chart may make it' undecided:shop ''
run gwhost-diff --fail-on lost ../old ../new
exits 'which would be a loss' 1
prints 'from an answer to another' Service/apps/shop:80 $'\tbackend-error'
edit && put service.yaml "$(service apps/store)"
rows 'a renamed Service' lost:shop
put routes.yaml "$(app shop store)" "$(app wiki)" "$(app api 'api, namespace: data')"
rows 'with its backendRef' moved:shop

ingress() {
    object networking.k8s.io/v1 Ingress "apps/$1" "ingressClassName: nginx, rules: [{host: ${3:-shop}.example.com, http: {paths:
      [{path: /, pathType: Prefix, backend: {service: {name: ${2:-$1}, port: {number: 80}}}}]}}]"
}
start && put all.yaml "$(ingress shop)" && put service.yaml "$(service apps/shop)"
edit && rm service.yaml
rows 'the Service of an Ingress' lost:shop gained:shop
put chart.yaml "$(release apps/shop shop '')"
run gwhost-diff ../old ../new
prints 'an answer that looks alike is not repeated' undecided $'Service/apps/shop:80\tan unknown answer'

start
put edge.yaml "$(gateway infra/edge "$(https tls '*.example.com' 'wild, namespace: certs' "$(from Selector 'matchLabels: {open: "yes"}')")")"
put route.yaml "$(app shop)"
put grant.yaml "$(grant certs Gateway infra)"
put secret.yaml "$(top='type: kubernetes.io/tls' object v1 Secret certs/wild)"
put namespace.yaml "$(namespace apps 'open: "yes"')"
put class.yaml "$(api GatewayClass test 'controllerName: example.com/test')"
for file in grant secret namespace class edge; do
    edit && rm "$file.yaml"
    rows "the $file of a listener or its Route" lost:shop gained:shop
done
edit && put secret.yaml "$(object external-secrets.io/v1 ExternalSecret certs/wild 'refreshInterval: 1h')"
rows 'an operator makes the Secret' ''
cd ../old && put secret.yaml "$(certificate certs/wild '*.example.com')"
edit && rm secret.yaml
rows 'a Secret outlives its Certificate' undecided:shop ''

start && put edge.yaml "$(edge)" && put b.yaml "$(app b b shop)" && put c.yaml "$(app c c shop)"
edit && put a.yaml "$(app a a shop)"
rows 'a new Route takes no tie' ''
edit && put c.yaml "$(app c other shop)"
rows 'the loser of a tie is edited' undecided:shop
json 'with its own answers' '.changes[0] | [.old.backends[0].name, .new.backends[0].name]' '["c","other"]'
edit && rm c.yaml
rows 'it is removed' undecided:shop
edit && put c.yaml "$(meta='labels: {a: b}' app c c shop)"
rows 'it gets a label' ''
cd ../old && put b.yaml "$(meta=$(created 2020) app b b shop)" && put c.yaml "$(meta=$(created 2021) app c c shop)"
edit && rm c.yaml
rows 'it is known to be younger' ''

stream() { any_route TCPRoute "$1" 'name: db' '' "$(rule "${2:-$1}")"; }
start && put all.yaml "$(gateway db "$(listener tcp TCP 5432)")" "$(stream b)" && put c.yaml "$(stream c)"
edit && put a.yaml "$(stream a)"
rows 'a new TCPRoute' ''
edit && put c.yaml "$(stream c other)"
rows 'an edited one' undecided:

start && put prod/web.yaml "$(ingress web)" && put staging/web.yaml "$(ingress web web test)"
edit && put prod/web.yaml "$(ingress web other)"
rows 'the earlier of two Ingresses with one name is edited' moved:shop

start && put b.yaml "$(ingress b)"
edit && put c.yaml "$(ingress c)"
rows 'a new Ingress takes no tie' ''
cd ../old && put a.yaml "$(ingress a)"
edit && put a.yaml "$(ingress a other)"
rows 'the loser is edited' undecided:shop

team() { listener_set "$1" 'name: edge' "$(listener http HTTP 80 shop.example.com)" && route "$1" "kind: ListenerSet, name: $1" '' "$(rule "${2:-$1}")"; }
start && put all.yaml "$(gateway edge "$(listener http HTTP 80 own.example.com)" 'allowedListeners: {namespaces: {from: All}}')" "$(team b)"
edit && put a.yaml "$(team a)"
rows 'nor does a new ListenerSet' ''
cd ../old && put c.yaml "$(team c)"
edit && put c.yaml "$(team c other)"
rows 'the Route of one that loses is edited' 'undecided:*'
edit && rm c.yaml
rows 'both are removed' 'undecided:* undecided:shop'

# cluster NAME APP...
cluster() {
    put "clusters/$1/sync.yaml" "$(flux infra infra)" "$(for name in "${@:2}"; do flux "$name" "apps/$name"; done)"
}
start && apps && rm apps/kustomization.yaml && cluster main shop wiki
edit && rm -r clusters && cluster east shop && cluster west wiki
rows 'one cluster becomes two, and two one' '' ''
edit && cluster main shop && cluster second wiki
rows 'one of them keeps the name' '' ''
edit && rm -r clusters apps/wiki && cluster east shop && cluster west shop
rows 'a Route that neither has' 'lost:wiki@east lost:wiki@west'
edit && cluster staging shop
rows 'a cluster is added, and removed' gained:shop@staging lost:shop@staging
cd ../old && cluster staging shop
edit && mv clusters/staging clusters/test
rows 'a cluster is renamed' ''
cd ../old && cluster second shop
edit && mv clusters/staging clusters/test && mv clusters/second clusters/third
rows 'so are two that are alike' ''
cd ../old && rm -r clusters/second
edit && cluster staging wiki
rows 'a cluster changes its app' 'gained:wiki@staging lost:shop@staging'

start && apps && rm apps/kustomization.yaml && cluster prod wiki
kustomization overlays/staging 'resources: [../../apps/shop]'
put clusters/staging/sync.yaml "$(flux infra infra)" "$(flux shop overlays/staging)"
edit && rm -r clusters/staging && cluster test
rows 'a renamed cluster leaves its overlay behind' lost:shop@test

start && put base/all.yaml "$(edge)" "$(app shop)" && kustomization base 'resources: [all.yaml]'
kustomization overlays/prod 'resources: [../../base]'
kustomization overlays/test 'resources: [../../base]'
edit && rm -r overlays/test
rows 'one of two equal overlays is removed' lost:shop@test gained:shop@test

start
for name in east west; do
    put "$name/flux/sync.yaml" "$(object kustomize.toolkit.fluxcd.io/v1 Kustomization flux-system/apps "path: $name/apps, sourceRef: {kind: GitRepository, name: flux-system}")"
    put "$name/apps/ingress.yaml" "$(ingress "$name" web "$name")"
done
edit && put east/apps/edge.yaml "$(edge)" && put west/apps/edge.yaml "$(edge)"
rows 'clusters appear with their Gateways' ''

new_git_repository && apps && cluster main shop wiki && rm apps/kustomization.yaml && commit
cluster main wiki
for path in . "$PWD"; do
    run gwhost-diff --base HEAD "$path"
    prints 'against a revision' $'lost\tshop.example.com'
done

# reasons NAME 'HOSTNAME: REASON'
reasons() {
    run gwhost-diff ../old ../new
    same "$1" "$(out | awk -F '\t' '$1 == "undecided" { print $2 ": " $6 }')" "$2"
}

start && put web.yaml "$(release apps/web shop 'ingress: {enabled: true, hosts: [shop.example.com]}')"
edit && sed -i 's|enabled: true|&, path: /a|' web.yaml
reasons 'a row names a release once' \
    'shop.example.com: Helm release apps/web is changed; the release is not rendered: its values have an Ingress in ingress'
start && kustomization . 'resources: ["https://git.example/ops//base?ref=v1"]'
edit && sed -i s/v1/v2/ kustomization.yaml
reasons 'and a remote source' '-: the remote source in ../new/kustomization.yaml is changed; https://git.example/ops//base is not fetched'

start && put apps/web.yaml "$(ingress web web NAME | sed "s/NAME.example.com/'\${NAME}.example.com'/")"
put clusters/prod/apps.yaml "$(flux apps apps 'postBuild: {substituteFrom: [{kind: Secret, name: names}]}')" \
    "$(top='stringData: {NAME: "ENC[one]", OTHER: "ENC[three]"}' object v1 Secret flux-system/names)"
edit && sed -i s/one/two/ clusters/prod/apps.yaml
rows 'what fills a variable of an Ingress changes' "undecided:\${NAME}"
edit && sed -i s/three/four/ clusters/prod/apps.yaml
rows 'what fills another does' ''

shop_at() { put all.yaml "$(edge)" "$(route "apps/${2:-shop}" "$1" "${3-shop.example.com}" "$(rule shop)")"; }
start && shop_at "$to_edge"
edit && shop_at 'name: elsewhere'
rows 'a Route goes to a Gateway that is in neither version' undecided:shop
run gwhost-diff --fail-on lost ../old ../new
same 'which may be a loss' "$status" 1
shop_at 'name: elsewhere' store
rows 'also under a new name' undecided:shop
shop_at 'name: elsewhere' shop store.example.com
rows 'but not with a new hostname' 'lost:shop undecided:shop undecided:store'
start && shop_at "$to_edge}, {name: elsewhere"
edit && shop_at 'name: elsewhere'
rows 'it named that Gateway before' 'lost:shop undecided:shop'

start && apps && kustomization infra 'resources: [edge.yaml]' && kustomization . 'resources: [infra, apps]'
edit && rm kustomization.yaml
rows 'the kustomization at the top is deleted' 'undecided:shop undecided:wiki' ''
kustomization all 'resources: [../infra, ../apps]'
rows 'it moves' '' ''

start
for name in prod staging; do
    put "$name/edge.yaml" "$(edge)" && put "$name/route.yaml" "$(app shop)"
done
edit && put prod/edge.yaml "$(edge_for '*.example.org')"
rows 'the earlier of two Gateways with one name is edited' lost:shop
cp prod/edge.yaml staging
rows 'both are, in the same way' lost:shop
put staging/edge.yaml "$(edge_for shop.example.com)"
rows 'both are, and the later edit loses nothing' undecided:
edit && rm prod/edge.yaml
rows 'one is removed from beside its Routes' undecided:
mv staging/edge.yaml .
rows 'the two become one' ''

# split PART...: the parts that go to a second cluster.
split() {
    local part far
    put clusters/main/sync.yaml "$(for part in infra route service policy; do
        [[ " $* " == *" $part "* ]] && far='kubeConfig: {secretRef: {name: far}}' || far=
        flux "$part" "$part" "$far"
    done)"
}
start && put infra/edge.yaml "$(edge)" && put route/shop.yaml "$(app shop)" && put service/shop.yaml "$(service apps/shop)"
put policy/shop.yaml "$(object policies.example/v1 AuthPolicy apps/shop 'targetRefs: [{kind: HTTPRoute, name: shop}], users: all')"
put infra/own.yaml "$(app own)" && split
edit && split route service policy
rows 'a Route goes to a cluster without its Gateway' lost:shop@far gained:shop@far
split infra route policy
rows 'or without its Service' lost:shop@far
split infra route service
rows 'or without its policy' changed:shop@far
split infra route service policy
rows 'all go together' ''

start && apps && rm apps/kustomization.yaml && cluster main shop wiki && cluster test shop
edit && cluster main shop && cluster second wiki
for wanted in 'main lost' 'second gained'; do
    run gwhost-diff -o json --cluster "${wanted% *}" ../old ../new
    json "an app goes to another cluster, with --cluster ${wanted% *}" \
        '.changes[] | select(.hostname == "wiki.example.com") | .change' "${wanted#* }"
done

pinned() { put argo/all.yaml "$(application all "path: apps/shop${1:+, targetRevision: $1}" 'name: in-cluster')"; }
start && apps && pinned
edit && pinned main
rows 'an Application names the default branch' ''
pinned v1
rows 'it is pinned to a tag' undecided:
cd ../old && pinned v1 && edit && pinned v2
rows 'or to the next' undecided:

in_conflict() { put all.yaml "$(gateway edge "$(listener a HTTP 80 a.test)$(listener b HTTP 80 a.test)")" "$(route web 'name: edge' a.test "$(rule "$1")")"; }
start && in_conflict one
edit && in_conflict two
rows "the account's own row has the Route's hostname" undecided:a.test

done_testing
