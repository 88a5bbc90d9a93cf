#!/usr/bin/env bash
# Flux Kustomizations, their sources and their variables.
# shellcheck disable=SC2016 # the variables are Flux's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# tree HOSTNAME SPEC [DOCUMENT]...: one cluster, which deploys apps/shop with that spec.
tree() {
    new_repository
    put infra/edge.yaml "$(edge)"
    put apps/shop/route.yaml "$(route web "$to_edge" "$1")"
    put clusters/home/all.yaml "$(flux infra ./infra)" "$(flux shop ./apps/shop "$2")" "${@:3}"
}

tree shop.example.com 'targetNamespace: shop, namePrefix: a-, nameSuffix: -z'
put apps/shop/deep/er/route.yml "$(route deep "$to_edge" deep.example.com)"
attaches 'a path without a kustomization is taken whole' 'deep.example.com=shop/a-deep-z shop.example.com=shop/a-web-z'
put apps/shop/.sourceignore deep/
attaches 'but for what .sourceignore names' shop.example.com=shop/a-web-z

tree shop.example.com 'commonMetadata: {labels: {team: shop}}, components: [../../parts/host]'
component parts/host 'patches: [{target: {kind: HTTPRoute}, patch: "- {op: add, path: /spec/hostnames/-, value: www.example.com}"}]'
attaches 'components' 'shop.example.com=default/web www.example.com=default/web'
run gwhost-render .
prints 'commonMetadata' 'team: shop'

new_repository
put infra/edge.yaml "$(edge)"
put apps/shop/route.yaml "$(route web "$to_edge" '${NAME}.example.com')"
put layers/apps.yaml "$(flux infra ./infra)" "$(flux shop ./apps/shop)"
put clusters/home/root.yaml "$(flux layers ./layers 'patches: [{target: {kind: Kustomization, name: shop}, patch:
    "{kind: Kustomization, metadata: {name: any}, spec: {targetNamespace: shop, postBuild: {substitute: {NAME: buy}}}}"}]')"
attaches 'a patch on a child Kustomization' buy.example.com=shop/web
put clusters/home/self.yaml "$(flux flux-system ./clusters/home)"
attaches 'a root that deploys itself' buy.example.com=shop/web
mkdir ops && mv infra apps layers clusters ops/
attaches 'a source that is a folder of the work tree' buy.example.com=shop/web

tree shop.example.com ''
put clusters/home/more.yaml "$(flux gone ./apps/gone)"
finds 'a path that is not there' warning:kustomization-invalid@clusters/home/more.yaml:5
put .git/config '[remote "origin"]' 'url = git@git.example:us/ops.git'
source_of() { object source.toolkit.fluxcd.io/v1 GitRepository "flux-system/$1" "url: \"https://git.example/us/$2\""; }
put clusters/home/more.yaml "$(flux theirs ./apps/shop 'targetNamespace: theirs' | sed 's/name: flux-system}/name: other}/')" \
    "$(source_of other other)" "$(source_of flux-system ops)"
attaches "another repository's path is not ours" shop.example.com=default/web
says 'and is unknown' 'more.yaml:5:' 'the repository other, which is not fetched'
sed -i.old '/flux-system, name: flux-system}/s/name: flux-system/name: unused/; s|us/ops|us/unused|' clusters/home/more.yaml
attaches 'the git remote is enough to tell' shop.example.com=default/web

tree shop.example.com ''
put clusters/home/all.yaml "$(flux infra ./infra)" \
    "$(object source.extensions.fluxcd.io/v1beta1 ArtifactGenerator flux-system/parts 'sources: [{alias: git, kind: GitRepository, name: flux-system}],
        artifacts: [{name: shop, copy: [{from: "@git/apps/shop/**", to: "@artifact/live/"}]}]')" \
    "$(object kustomize.toolkit.fluxcd.io/v1 Kustomization flux-system/shop 'path: ./live, targetNamespace: shop, sourceRef: {kind: ExternalArtifact, name: shop}')"
attaches 'an ArtifactGenerator' shop.example.com=shop/web
json 'keeps the real file' '.attachments[].source.file' ./apps/shop/route.yaml

tree shop.example.com '' "$(object fluxcd.controlplane.io/v1 ResourceSet flux-system/set 'resources: []')"
put loose/route.yaml "$(route loose "$to_edge" loose.example.org)"
finds 'what a ResourceSet may deploy is no error' 'note:not-rendered@clusters/home/all.yaml:13 warning:route-not-attached@loose/route.yaml:5'

settings() { echo "postBuild: {substituteFrom: [{kind: $1, name: settings}]${2:+, substitute: {$2\}}}"; }
tree 'shop.${DOMAIN}' "$(settings ConfigMap)" "$(config_map flux-system/settings 'DOMAIN: example.com')"
attaches 'a variable from a ConfigMap' shop.example.com=default/web
attaches '--var goes before it' shop.eu.example.com=default/web --var DOMAIN=eu.example.com
tree 'shop.${DOMAIN}' "$(settings ConfigMap 'DOMAIN: example.org')" "$(config_map flux-system/settings 'DOMAIN: example.com')"
finds 'substitute goes before a ConfigMap' error:route-not-attached@apps/shop/route.yaml:5
json 'its definition is a related position' '.findings[].related[] | select(.message | contains("DOMAIN")) | .source | .file, .line' \
    './clusters/home/all.yaml 10'

tree 'shop.${DOMAIN}' "$(settings Secret)" "$(top='stringData: {DOMAIN: hunter2.example.com}' object v1 Secret flux-system/settings)"
finds 'a variable from a Secret is a note' note:unresolved-variable@apps/shop/route.yaml:5
lacks 'and its value is not used' hunter2
DOMAIN=example.com attaches 'nor is the environment' ''
json 'the Route stops, undecided' '.rejections[].reason' UnknownVariable
finds '--complete makes it an error' error:unresolved-variable@apps/shop/route.yaml:5 --complete

while read -r written wanted; do
    tree "$written.example.com" 'postBuild: {substitute: {NAME: Shop-Front, EMPTY: ""}}'
    attaches "$written" "$wanted.example.com=default/web"
done <<'END'
${NAME,,} shop-front
${NAME:5:2}x frx
${OTHER:=www} www
${EMPTY:-www} www
a${OTHER} a${OTHER}
END
tree '${OTHER:=www}.example.com' "$(settings Secret)"
attaches 'a default is not trusted while a source is unseen' '${OTHER:=www}.example.com=default/web'
tree '${NAME}.example.com' 'postBuild: {substitute: {NAME: shop}}'
put apps/shop/route.yaml "$(meta='annotations: {kustomize.toolkit.fluxcd.io/substitute: disabled}' route web "$to_edge" '${NAME}.example.com')"
finds 'an object that opts out' warning:unresolved-variable@apps/shop/route.yaml:5

tree '${NAME}.example.com' 'postBuild: {substitute: {NAME: shop}}'
kustomization apps/shop 'resources: [route.yaml]'
kustomization checks/all 'resources: [../../apps/shop]'
attaches 'a kustomization that gathers what Flux deploys adds nothing' shop.example.com=default/web
put apps/off/route.yaml "$(route old "$to_edge" '${NAME}-old.example.com')"
finds 'a variable in what Flux does not deploy is a note' note:unresolved-variable@apps/off/route.yaml:5

tree shop.example.com ''
kustomization clusters/home 'resources: [all.yaml]'
put apps/old/route.yaml "$(route old "$to_edge" old.example.org)"
put clusters/home/old.yaml "$(flux old ./apps/old)"
finds 'a Kustomization that is switched off takes its Routes with it' note:file-not-deployed@clusters/home/old.yaml:2

new_repository
put edge.yaml "$(edge)"
kustomization apps 'resources: [new/ks.yaml]' '# - old/ks.yaml'
for app in new old; do
    put apps/$app/ks.yaml "$(flux $app ./apps/$app/app)"
    put apps/$app/app/route.yaml "$(route $app "$to_edge" $app.example.com)"
done
attaches 'so does one in a folder of its own' new.example.com=default/new
says 'which is said' 'apps/old/ks.yaml:2:' 'no kustomization lists it'

tree '${NAME}.example.org' 'targetNamespace: shop, postBuild: {substitute: {NAME: buy}}'
for kustomized in false true; do
    if $kustomized; then kustomization apps/shop 'resources: [route.yaml]'; fi
    run gwhost-lint -o json apps/shop --with .
    json "a folder is read as --with deploys it (kustomized: $kustomized)" '.findings[] | .object, (.message | contains("buy.example.org"))' \
        'HTTPRoute/shop/web true'
done

done_testing
