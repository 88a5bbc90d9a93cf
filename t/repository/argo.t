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
finds 'no error rests on what a plugin may change' 'warning:route-not-attached@apps/shop/route.yaml:5 note:not-rendered@argo/apps.yaml:5'

tree "$(application a 'path: apps/shop' 'name: east, namespace: shop')" \
    "$(application b 'path: apps/shop' 'server: "https://west.example:6443", namespace: buy')"
attaches 'destinations are clusters' 'shop.example.com=buy/web@west.example:6443 shop.example.com=shop/web@east'

# set_of GENERATOR PATH NAMESPACE
set_of() {
    object argoproj.io/v1alpha1 ApplicationSet argocd/all "generators: [{$1}], template: {metadata: {name: \"$3\"},
        spec: {source: {repoURL: \"https://git.example/ops\", path: \"$2\"}, destination: {namespace: \"$3\"}}}"
}
tree "$(set_of 'list: {elements: [{team: red}, {team: blue}]}' apps/shop '{{team}}')"
attaches 'a list generator' 'shop.example.com=blue/web shop.example.com=red/web'
directories='git: {repoURL: "https://git.example/ops", directories: [{path: "apps/*"}, {path: apps/none, exclude: true}]}'
for dialect in '{{path}}|{{path.basename}}' '{{ .path.path }}|{{ index .path.segments 1 }}'; do
    tree "$(set_of "$directories" "${dialect%|*}" "${dialect#*|}")"
    put apps/blog/route.yaml "$(route web "$to_edge" blog.example.com)"
    attaches "a git generator with ${dialect#*|}" 'blog.example.com=blog/web shop.example.com=shop/web'
done
tree "$(set_of 'pullRequest: {github: {repo: ops}}' apps/shop 'preview-{{number}}')"
run gwhost-lint .
exits 'a generator that needs a server is no error' 0
prints 'and is said' '[not-rendered]'

managed=$(object argoproj.io/v1alpha1 Application argocd/shop 'source: {path: apps/shop}, destination: {namespace: shop},
    syncPolicy: {syncOptions: [CreateNamespace=true], managedNamespaceMetadata: {labels: {open: door}}}')
tree "$managed"
put edge.yaml "$(gateway infra/edge "$(listener http HTTP 80 '' "$(from Selector 'matchLabels: {open: door}')")")"
attaches 'the labels of a managed namespace' shop.example.com=shop/web
put apps/shop/namespace.yaml "$(namespace shop 'open: no-door')"
finds 'give way to a manifest' error:route-not-attached@apps/shop/route.yaml:5

done_testing
