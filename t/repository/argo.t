#!/usr/bin/env bash
# What the Argo CD Applications and ApplicationSets of a repository deploy.
# shellcheck disable=SC2016 # $values is Argo CD's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# tree DOCUMENT...
tree() {
    new_repository
    put edge.yaml "$(edge)"
    put apps/shop/route.yaml "$(route web "$to_edge" shop.example.com)"
    put argo/apps.yaml "$@"
}

tree "$(application shop 'path: apps/shop' 'namespace: shop')"
put apps/shop/own.yaml "$(route own/web "$to_edge" own.example.com)"
attaches 'the destination fills a namespace, and changes none' 'own.example.com=own/web shop.example.com=shop/web'

tree "$(application shop 'path: apps, directory: {recurse: true, exclude: "*/draft.yaml"}' 'namespace: shop')"
put apps/shop/draft.yaml "$(route draft "$to_edge" draft.example.com)"
attaches 'recurse and exclude' shop.example.com=shop/web
says 'what is excluded is said' 'settings for its folder exclude it'

tree "$(application shop 'path: apps/shop, kustomize: {namespace: inner, namePrefix: a-,
    patches: [{target: {kind: HTTPRoute}, patch: "- {op: replace, path: /spec/hostnames/0, value: buy.example.com}"}]}' 'namespace: outer')"
kustomization apps/shop 'resources: [route.yaml]'
attaches 'kustomize' buy.example.com=inner/a-web

tree "$(application all 'path: children' 'namespace: argocd')"
put children/shop.yaml "$(application shop 'path: apps/shop' 'namespace: shop')"
attaches 'an Application of Applications' shop.example.com=shop/web

tree "$(object argoproj.io/v1alpha1 Application argocd/wiki 'destination: {namespace: wiki}, sources: [
    {repoURL: "https://charts.example", chart: wiki, helm: {valueFiles: [$values/wiki/values.yaml]}},
    {repoURL: "https://git.example/ops", ref: values}, {repoURL: "https://git.example/ops", path: apps/shop}]')"
put wiki/values.yaml "route: {parentRefs: [{$to_edge}], hostnames: [wiki.example.com]}"
attaches 'several sources, one with values for another' 'shop.example.com=wiki/web wiki.example.com=wiki/wiki'

tree "$(application shop 'path: apps/shop, plugin: {name: fill}' 'namespace: shop')"
put apps/shop/route.yaml "$(route web "$to_edge" shop.example.org)"
finds 'no error rests on what a plugin may change' 'warning:route-not-attached@apps/shop/route.yaml:5 warning:not-rendered@argo/apps.yaml:5'
run gwhost-lint .
prints 'Argo CD can render it' 'argocd app manifests shop | gwhost-lint'

tree "$(application a 'path: apps/shop' 'name: east, namespace: shop')" \
    "$(application b 'path: apps/shop' 'server: "https://west.example:6443", namespace: buy')"
attaches 'destinations are clusters' 'shop.example.com=buy/web@west.example:6443 shop.example.com=shop/web@east'

# typed SOURCE: a folder that gives another hostname for each type of source.
typed() {
    tree "$(application shop "path: apps/shop, $1" 'namespace: shop')"
    kustomization apps/shop 'resources: [../../base]'
    kustomization base 'resources: [route.yaml]'
    put base/route.yaml "$(route web "$to_edge" built.example.com)"
    put apps/shop/Chart.yaml 'name: shop'
    put apps/shop/values.yaml "route: {parentRefs: [{$to_edge}], hostnames: [chart.example.com]}"
}

# in_shop NAME HOSTNAMES: those that attach in the destination's namespace.
in_shop() {
    run gwhost-intersect -o json .
    json "$1" '.attachments[] | select(.route | test("/shop/")) | .hostname' "$2"
}

for zero in '' 'directory: {recurse: false}' 'directory: {exclude: "", jsonnet: {tlas: []}}' 'helm: {valueFiles: []}' \
    'helm: {releaseName: a}, kustomize: {namespace: shop}'; do
    typed "$zero"
    in_shop "Kustomize wins with {$zero}" built.example.com
done
run gwhost-lint .
prints 'two types are recorded' 'Argo CD refuses a source that also has kustomize'
typed 'directory: {include: route.yaml}'
in_shop 'a pattern makes it a directory' shop.example.com
typed 'helm: {releaseName: shop}, kustomize: {forceCommonLabels: true}'
in_shop 'a helm block makes it a chart' chart.example.com
typed ''
put apps/shop/.argocd-source.yaml 'helm: {releaseName: shop}' 'path: elsewhere'
in_shop 'so does one in .argocd-source.yaml, which cannot move the source' chart.example.com
put apps/shop/.argocd-source-shop.yaml 'helm: {parameters: [{name: "route.hostnames[0]", value: own.example.com}]}'
put apps/shop/.argocd-source-other.yaml 'helm: {parameters: [{name: "route.hostnames[0]", value: other.example.com}]}'
put apps/shop/values.yaml "route: {parentRefs: [{$to_edge}], hostnames: [a.example.com, b.example.com]}"
in_shop "the Application's own file follows, and an index replaces a default list" own.example.com

tree "$(application shop 'path: apps, directory: {recurse: true, include: "{**/route.yaml,{a,b}.yaml}"}' 'namespace: shop')"
for name in route a c .hidden/route; do
    put "apps/$name.yaml" "$(route "${name//[.\/]/}" "$to_edge" "${name//[.\/]/}.example.com")"
done
put apps/b.yaml '# +argocd:skip-file-rendering' "$(route b "$to_edge" b.example.com)"
in_shop 'choices, stars that need their slash, and a skipped file' 'a.example.com hiddenroute.example.com shop.example.com'

# hooked ANNOTATIONS HOSTNAMES
hooked() {
    tree "$(application shop 'path: apps/shop' 'namespace: shop')"
    put apps/shop/route.yaml 'apiVersion: gateway.networking.k8s.io/v1' 'kind: HTTPRoute' \
        "metadata: {name: web, annotations: {$1}}" "spec: {parentRefs: [{$to_edge}], hostnames: [shop.example.com]}"
    attaches "with $1" "$2"
}
hooked 'argocd.argoproj.io/hook: "Skip, PostSync"' shop.example.com=shop/web
hooked 'helm.sh/hook: post-install' shop.example.com=shop/web
hooked 'helm.sh/hook: test' ''
hooked 'argocd.argoproj.io/hook: Skip, helm.sh/hook: post-install' ''
finds 'a skipped Route is reported' note:file-not-deployed@apps/shop/route.yaml:3

# broken SOURCE [SPEC]: an Application whose Route does not attach.
broken() {
    tree "$(object argoproj.io/v1alpha1 Application argocd/shop "source: {path: apps/shop, $1}, ${2-}")"
    put apps/shop/route.yaml "$(route web "$to_edge" shop.example.org)"
}
broken 'targetRevision: main, directory: {disableExtensionFilter: false}' \
    'project: a, ignoreDifferences: [{kind: A}], syncPolicy: {automated: {prune: true}, syncOptions: [Prune=false, "{{if .a}}Replace=true{{end}}"]}'
finds 'harmless fields leave an error' error:route-not-attached@apps/shop/route.yaml:5
for fields in 'later: 1|' 'directory: {disableExtensionFilter: true}|' '|later: 1' '|syncPolicy: {syncOptions: [Later=true]}'; do
    broken "${fields%|*}" "${fields#*|}"
    finds "$fields is recorded" 'warning:route-not-attached@apps/shop/route.yaml:5 note:not-rendered@argo/apps.yaml:5'
done

# chart HELM [URL]: app-template, with values from the repository at that URL.
chart() {
    tree "$(object argoproj.io/v1alpha1 Application argocd/wiki "destination: {namespace: wiki}, sources: [
        {repoURL: charts.example, chart: app-template, targetRevision: 4.1.1, helm: {$1}},
        {repoURL: \"https://git.example/${2-ops}\", ref: v}]")" "$(application own 'path: empty' '')"
    rm -r apps
    put .git/config '[remote "origin"]' 'url = https://git.example/ops'
    put empty/README ''
    put wiki/base.yaml 'service: {main: {ports: {http: {port: 80}}}}' \
        "route: {main: {parentRefs: [{$to_edge}], hostnames: [base.example.org]}}"
    for name in more/a more/z more/deep/b wiki; do
        put "wiki/$name.yaml" "route: {main: {hostnames: [${name##*/}.example.com]}}"
    done
}

# with_files NAME FILES HOST
with_files() {
    chart "ignoreMissingValueFiles: true, valueFiles: [\$v/wiki/base.yaml, $2]"
    attaches "$1" "$3.example.com=wiki/wiki"
}
with_files 'a glob, in the order of names' '$v/wiki/more/*.yaml' z
with_files 'subfolders come last' '$v/wiki/more/**/*.yaml' b
with_files 'a file that is named keeps its place' '$v/wiki/more/z.yaml, $v/wiki/more/*.yaml' a
with_files 'the build environment' '"$v/${ARGOCD_APP_NAMESPACE}/$ARGOCD_APP_NAME.yaml"' wiki

# failure_is NAME SEVERITY
failure_is() {
    run gwhost-lint -o json .
    json "$1" '.findings[] | select(.rule == "route-not-attached") | .severity' "$2"
}
chart 'ignoreMissingValueFiles: true, valueFiles: [$v/wiki/base.yaml, $v/wiki/none.yaml, $v/none/*.yaml]'
failure_is 'a missing file may be ignored' error
for file in '$v/wiki/$ARGOCD_APP_REVISION.yaml' 'https://values.example/a.yaml' inside.yaml; do
    chart "ignoreMissingValueFiles: true, valueFiles: [\$v/wiki/base.yaml, \"$file\"]"
    failure_is "$file is unknown, not missing" warning
done
chart 'ignoreMissingValueFiles: true, valueFiles: [$v/wiki/base.yaml]' other
run gwhost-lint --all .
prints 'values in another repository' 'it is in another repository'

# with_parameters NAME PARAMETERS WANTED [MORE]
with_parameters() {
    chart "valueFiles: [\$v/wiki/base.yaml, \$v/wiki/wiki.yaml], parameters: [$2], ${4-}"
    printf file.example.com >wiki/host
    attaches "$1" "$3"
}
with_parameters 'a list' '{name: route.main.hostnames, value: "{a.example.com,$ARGOCD_APP_NAME.example.com}"}' \
    'a.example.com=wiki/wiki wiki.example.com=wiki/wiki'
with_parameters 'an index, and helm.namespace' '{name: "route.main.hostnames[1]", value: b.example.com}' \
    'b.example.com=own/wiki wiki.example.com=own/wiki' 'namespace: own'
with_parameters 'null' '{name: route.main.hostnames, value: "null"}' '*.example.com=wiki/wiki'
with_parameters 'a boolean' '{name: route.main.enabled, value: "False"}' ''
with_parameters 'forceString, which Helm applies last' \
    '{name: route.main.enabled, value: "false", forceString: true}, {name: route.main.enabled, value: "false"}' \
    wiki.example.com=wiki/wiki
with_parameters 'a file' '' file.example.com=wiki/wiki 'fileParameters: [{name: "route.main.hostnames[0]", path: $v/wiki/host}]'
chart "valueFiles: [\$v/wiki/base.yaml], parameters: [{name: 'route.main.annotations.a\\.example/b', value: 'c,d\\,e\$\$'}]"
run gwhost-render .
prints 'escapes and commas' 'a.example/b: c,d,e$'

tree "$(application shop 'path: chart, helm: {valueFiles: [prod.yaml], fileParameters: [{name: text, path: text.txt}],
    parameters: [{name: host, value: "a,b", forceString: true}, {name: route, value: "true"}]}' 'namespace: shop')"
put chart/Chart.yaml 'name: shop'
put chart/prod.yaml 'a: b'
put chart/text.txt words
put chart/templates/route.yaml "$(route '"{{ .Release.Name }}"' "$to_edge" a.example.com)"
run gwhost-lint .
prints 'the command for a chart has each layer' \
    "-f ./chart/prod.yaml --set route=true --set-string 'host=a\\,b' --set-file text=./chart/text.txt"

tree "$(application shop 'path: apps/shop, directory: {jsonnet: {libs: [lib], extVars: [{name: app, value: $ARGOCD_APP_NAME}],
    tlas: [{name: apiToken, value: hunter2}, {name: n, value: 1 + 1, code: true}]}}' 'namespace: shop')"
put apps/shop/a.jsonnet '{}'
put apps/shop/b.jsonnet '{}'
put apps/shop/web.jsonnet "(import 'near.libsonnet')"
put apps/shop/near.libsonnet '(import "far.libsonnet") + (import "near.libsonnet")'
put lib/far.libsonnet '{spec: {parentRefs: []}}'
finds 'Jsonnet has the evidence of its imports, and the rest is one note' \
    'note:not-rendered@argo/apps.yaml:5 warning:not-rendered@argo/apps.yaml:5'
run gwhost-lint .
prints 'its command' "jsonnet -J ./apps/shop -J ./lib --ext-str app=shop --tla-str apiToken --tla-code 'n=1 + 1' ./apps/shop/web.jsonnet | gwhost-lint -n shop"

# remote URL
remote() {
    tree "$(object argoproj.io/v1alpha1 Application argocd/far "destination: {name: east, namespace: far},
        source: {repoURL: \"$1\", targetRevision: v1, path: a b}, ignoreDifferences: [{jsonPointers: [/spec/parentRefs]}]")" \
        "$(application a 'path: apps/shop' 'name: east')" "$(application b 'path: apps/shop' 'name: west')"
    run gwhost-lint .
}
remote https://git.example/far
prints 'a remote source has its command' "git clone https://git.example/far DIR && git -C DIR checkout v1 && gwhost-lint -n far 'DIR/a b'"
prints 'and its cluster' '(in east)'
finds 'ignoreDifferences is no evidence' note:not-rendered@argo/apps.yaml:6
remote https://user:hunter2@git.example/far
prints 'only Argo CD fetches one with credentials' 'argocd app manifests far'

managed=$(object argoproj.io/v1alpha1 Application argocd/shop 'source: {path: apps/shop}, destination: {namespace: shop},
    syncPolicy: {syncOptions: [CreateNamespace=true], managedNamespaceMetadata: {labels: {open: door}}}')
tree "$managed"
put edge.yaml "$(gateway infra/edge "$(listener http HTTP 80 '' "$(from Selector 'matchLabels: {open: door}')")")"
attaches 'the labels of a managed namespace' shop.example.com=shop/web
put apps/shop/namespace.yaml "$(namespace shop 'open: no-door')"
finds 'give way to a manifest' error:route-not-attached@apps/shop/route.yaml:5

done_testing
