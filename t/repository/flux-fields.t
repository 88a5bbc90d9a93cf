#!/usr/bin/env bash
# What the fields of Flux's objects do, and the records of what is not evaluated.
# shellcheck disable=SC2016 # the variables are Flux's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# tree HOSTNAME SPEC [DOCUMENT]...: one cluster, which deploys apps with that spec.
tree() {
    new_repository
    put infra/edge.yaml "$(edge)"
    put apps/route.yaml "$(route web "$to_edge" "$1")"
    put clusters/home/all.yaml "$(flux infra ./infra)" "$(flux shop ./apps "$2")" "${@:3}"
}
source_of() { object source.toolkit.fluxcd.io/v1 "$1" "flux-system/$2" "$3"; }
own_source() { source_of GitRepository flux-system "url: \"https://git.example/ops\", $1"; }
refused=route-not-attached@apps/route.yaml:5
record=not-rendered@clusters/home/all.yaml

tree shop.example.org 'interval: 1h, prune: true, suspend: false, healthChecks: [{kind: Job, name: a}]'
finds 'harmless fields leave an error as it is' "error:$refused"
tree shop.example.org 'later: true'
finds 'a field of a later release' "warning:$refused note:$record:10"
json 'has the command that builds it' '.findings[1].fix' \
    'to check the result, run: flux build kustomization shop --namespace flux-system --kustomization-file ./clusters/home/all.yaml --path ./apps --dry-run | gwhost-lint'
tree shop.example.org 'suspend: true'
finds 'a suspended Kustomization' "warning:$refused note:$record:10"
put apps/route.yaml "$(config_map settings 'a: b')"
finds 'that deploys no Route needs no note' ''

for spec in 'ref: {tag: v1}' 'include: [{repository: {name: other}}]' 'suspend: true'; do
    tree shop.example.org '' "$(own_source "$spec")"
    finds "a source with $spec" "warning:$refused note:$record:15"
done
tree shop.example.org '' "$(own_source 'ref: {branch: main}, interval: 1m, recurseSubmodules: true')"
finds 'a source that follows a branch' "error:$refused"
mkdir apps/theirs
finds 'a submodule that is not fetched' "error:$refused note:$record:15"

for spec in 'ignore: "/*\n!/infra\n!/apps/route.yaml\n!/apps/new/in"' 'sparseCheckout: [infra, ./apps/route, apps/new/in]'; do
    tree shop.example.com '' "$(own_source "$spec")"
    put apps/new/in/route.yaml "$(route in "$to_edge" in.example.com)"
    put apps/new/out.yaml "$(route out "$to_edge" out.example.com)"
    attaches "$spec" 'in.example.com=default/in shop.example.com=default/web'
    kustomization apps/new/in 'resources: [route.yaml, ../out.yaml]'
    finds 'a kustomization that needs what is left out' warning:kustomization-invalid@clusters/home/all.yaml:10
done

for meta in 'annotations: {kustomize.toolkit.fluxcd.io/ssa: ignore}' 'labels: {kustomize.toolkit.fluxcd.io/reconcile: disabled}'; do
    written=$(route old "$to_edge" old.example.org) label=$meta
    unset meta
    tree shop.example.com ''
    put apps/old.yaml "$written"
    finds "$label" note:file-not-deployed@apps/old.yaml:2
done
tree shop.example.com ''
put apps/route.yaml "$(meta='annotations: {kustomize.toolkit.fluxcd.io/ssa: IfNotPresent}' route web "$to_edge" shop.example.com)"
attaches 'another policy is applied' shop.example.com=default/web

undefined=unresolved-variable@apps/route.yaml:5
sources() { echo "postBuild: {substitute: {DOMAIN: example.com}, substituteFrom: [{kind: $1, name: more${2:+, $2}}]}"; }
tree 'shop.${DOMIAN}' "$(sources Secret)" "$(top='stringData: {TOKEN: a}' object v1 Secret flux-system/more)"
finds 'an undefined variable, with every source seen' "error:$undefined"
json 'is probably a typo' '.findings[0].fix' 'did you mean DOMAIN?'
finds 'unless it is declared' "note:$undefined" --var DOMIAN
for spec in "$(sources Secret)" "$(sources ConfigMap)" "$(sources ConfigMap 'optional: true')"; do
    tree 'shop.${ZONE}' "$spec"
    finds "no error with $spec" "note:$undefined"
done
tree 'shop.${ZONE}' "$(sources Secret)" "$(object v1 Secret flux-system/more)"
finds 'nor with a Secret that is filled in the cluster' "warning:$undefined"
tree 'shop.${ZONE}' 'postBuild: {substitute: {DOMAIN: example.com}}' "$(release kustomize-mutating-webhook webhook '')"
finds 'nor with a webhook that adds variables' "note:$undefined"
for mutator in "$(object kyverno.io/v1 ClusterPolicy zone 'rules: [{mutate: {patchStrategicMerge: {spec: {postBuild: {}}}}}]')" \
    "$(top='webhooks: [{rules: [{apiGroups: [kustomize.toolkit.fluxcd.io]}]}]' object admissionregistration.k8s.io/v1 MutatingWebhookConfiguration zone)"; do
    tree 'shop.${ZONE}' 'postBuild: {substitute: {DOMAIN: example.com}}' "$mutator"
    finds 'nor with another mutator of Kustomizations' "note:$undefined"
done
tree 'shop.$${ZONE}' 'postBuild: {substitute: {DOMAIN: example.com}}'
finds 'nor for an escaped dollar' "warning:$undefined"
tree 'shop.${ZONE}' 'postBuild: {substitute: {DOMAIN: example.com}}'
run gwhost-lint -o json clusters infra
json 'nor if a parent may be outside what is read' '.findings[] | select(.rule == "unresolved-variable").severity' warning
put clusters/top/all.yaml "$(flux top ./clusters/home 'patches: [{target: {kind: Kustomization, name: shop}, patch:
    "- {op: add, path: /spec/postBuild/substitute/ZONE, value: example.com}"}]')"
finds 'nor if a patch defines it' ''

tree 'shop.${ZONE:=example.org}' "$(sources ConfigMap 'optional: true')"
finds 'a default is taken, as uncertain, if an optional ConfigMap is absent' "warning:$refused"
tree shop.example.org "$(sources ConfigMap 'optional: true')"
finds 'other objects stay certain' "error:$refused"

# values HOSTNAME
values() {
    echo "controllers: {main: {containers: {main: {image: {repository: shop, tag: v1}}}}},
        service: {main: {controller: main, ports: {http: {port: 80}}}}, route: {main: {parentRefs: [{$to_edge}], hostnames: [$1]}}" | tr -d '\n'
}
# released HOSTNAME MORE [DOCUMENT]...
released() {
    tree shop.example.com ''
    put apps/route.yaml "$(release shop/web 'app-template, version: 4.1.1' "$(values "$1")" "$2")" "${@:3}"
}

released shop.example.org 'upgrade: {preserveValues: false, force: true}, install: {createNamespace: true}'
finds 'harmless fields of a HelmRelease' "error:$refused"
for spec in 'upgrade: {preserveValues: true}' 'suspend: true' 'later: 1'; do
    released shop.example.org "$spec"
    run gwhost-lint -o json --disable listener-unused .
    json "a HelmRelease with $spec" '[.findings[] | "\(.severity):\(.rule)"] | sort[]' 'note:not-rendered warning:route-not-attached'
done
released shop.example.org 'valuesFrom: [{kind: ConfigMap, name: more, optional: true}]' "$(config_map shop/more 'other: a')"
finds 'optional values whose key is missing are skipped' "error:$refused"

while IFS='|' read -r path value option wanted; do
    released shop.example.org "valuesFrom: [{kind: ConfigMap, name: more, valuesKey: a, targetPath: '$path', $option}]" \
        "$(config_map shop/more "a: '$value'")"
    run gwhost-render .
    prints "a targetPath with $value $option" "$wanted"
done <<'END'
route.main.hostnames|{a.example.com,b.example.com}|optional: false|- b.example.com
route.main.hostnames[0]|"a.example.com"|literal: false|- a.example.com
route.main.annotations.names|a,b|literal: true|names: a,b
END

released shop.example.com 'commonMetadata: {labels: {team: shop}}, targetNamespace: a-namespace-whose-name-is-far-too-long-for-a-release'
attaches 'a long name is shortened' \
    "shop.example.com=a-namespace-whose-name-is-far-too-long-for-a-release/a-namespace-whose-name-is-far-too-long-f-$(
        perl -MDigest::SHA=sha256_hex -e 'print substr sha256_hex("a-namespace-whose-name-is-far-too-long-for-a-release-web"), 0, 12')"
run gwhost-render .
prints 'the commonMetadata of a HelmRelease' 'team: shop'

for reference in secretRef configMapRef; do
    released shop.example.net "kubeConfig: {$reference: {name: far}}"
    put far/edge.yaml "$(edge_for '*.example.net')"
    flux far ./far "kubeConfig: {$reference: {name: far}}" >>clusters/home/all.yaml
    attaches "kubeConfig.$reference" shop.example.net=shop/web@far
done

# with_chart SPEC: a release of a chart in this repository, directly or through a HelmChart.
with_chart() {
    local spec="./chart, sourceRef: {kind: GitRepository, name: flux-system}, $1"
    tree shop.example.com ''
    put chart/Chart.yaml 'name: shop' 'dependencies: [{name: app-template, version: 4.1.1}]'
    put chart/values.yaml "app-template: {$(values default.example.com)}"
    put chart/live.yaml 'app-template: {route: {main: {hostnames: [live.example.com]}}}'
    if [[ $2 == HelmChart ]]; then
        put apps/route.yaml "$(object helm.toolkit.fluxcd.io/v2 HelmRelease shop/web 'chartRef: {kind: HelmChart, name: shop, namespace: flux-system}')" \
            "$(source_of HelmChart shop "chart: $spec")"
    else
        put apps/route.yaml "$(release shop/web "$spec" '')"
    fi
}
for kind in HelmRelease HelmChart; do
    with_chart 'valuesFiles: [chart/values.yaml, chart/gone.yaml, chart/live.yaml], ignoreMissingValuesFiles: true' $kind
    attaches "the valuesFiles of a $kind" live.example.com=shop/web
done
with_chart 'valuesFiles: [chart/live.yaml]' HelmRelease
attaches 'they replace values.yaml' ''
with_chart 'valuesFiles: [live.yaml]' HelmRelease
run gwhost-intersect .
says 'a missing one is reported' 'this values file does not exist'

# remote KIND SOURCE SPEC
remote() {
    tree shop.example.com '' "$(own_source '')" "$(source_of "$1" theirs "$2")" \
        "$(object kustomize.toolkit.fluxcd.io/v1 Kustomization flux-system/theirs "sourceRef: {kind: $1, name: theirs}, $3")"
    run gwhost-lint -o json .
}
build='flux build kustomization theirs --namespace flux-system --kustomization-file ./clusters/home/all.yaml --path "$d"'
remote GitRepository 'url: "https://me:hunter2@git.example/theirs", ref: {tag: v2}' 'path: ./a b'
json 'the remedy for a remote repository' '.findings[].fix' \
    'to check it too, run: d=$(mktemp -d) && git -C "$d" init -q && git -C "$d" fetch -q --depth 1 -- https://git.example/theirs v2 && git -C "$d" checkout -q FETCH_HEAD && '"$build/'a b' --dry-run | gwhost-lint"
remote OCIRepository 'url: "oci://registry.example/theirs", ref: {tag: v2}' 'path: ./'
json 'and for an artifact' '.findings[].fix' \
    'to check it too, run: d=$(mktemp -d) && flux pull artifact oci://registry.example/theirs:v2 --output "$d" && '"$build --dry-run | gwhost-lint"
patch_of() { echo "patches: [{target: {kind: $1}, patch: \"- {op: add, path: /metadata/labels, value: {a: b}}\"}]"; }
remote GitRepository 'url: "https://git.example/theirs"' "path: ./a, $(patch_of Deployment)"
json 'a patch of another kind is no evidence' '.findings[].severity' note
remote GitRepository 'url: "https://git.example/theirs"' "path: ./a, $(patch_of HTTPRoute)"
json 'a patch of a Route is' '.findings[].severity' warning

tree shop.example.com ''
kustomization base 'resources: ["https://git.example/theirs//deploy?ref=v1"]'
kustomization apps 'resources: [route.yaml, ../base]' "$(patch_of 'HTTPRoute, name: web')"
finds 'a patch of a Route that was read says nothing about a remote base' note:not-rendered@base/kustomization.yaml:1
kustomization apps 'resources: [route.yaml, ../base]' "$(patch_of 'HTTPRoute, name: theirs')"
finds 'one that only the base can have does' warning:not-rendered@base/kustomization.yaml:1
kustomization base 'resources: ["https://github.com/kubernetes-sigs/gateway-api/releases/download/v1.3.0/standard-install.yaml"]'
run gwhost-lint -o json .
json 'but not about the CRDs of Gateway API' '[.findings[] | select(.severity != "note")] | length' 0

tree shop.example.com '' "$(object fluxcd.controlplane.io/v1 ResourceSet flux-system/set \
    'resources: [{apiVersion: gateway.networking.k8s.io/v1, kind: ReferenceGrant}]')"
finds 'a ResourceSet that names Gateway API' "warning:$record:13"
json 'has its file in the remedy' '.findings[].fix' \
    'to check its output, run: flux-operator build resourceset -f ./clusters/home/all.yaml | gwhost-lint'

done_testing
