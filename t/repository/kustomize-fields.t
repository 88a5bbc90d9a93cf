#!/usr/bin/env bash
# The fields of a kustomization: those that Kustomize rejects, and those that gwhost does not evaluate.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# tree HOSTNAME LINE...
tree() {
    new_repository
    put all.yaml "$(edge)" "$(route web "$to_edge" "$1")"
    kustomization . 'resources: [all.yaml]' "${@:2}"
}

rename='patch: "- {op: replace, path: /spec/hostnames/0, value: www.example.com}"'
while IFS='|' read -r field advice; do
    tree shop.example.com "$field"
    finds "$field" error:kustomization-invalid@kustomization.yaml:2
    json 'names the field that was meant' '.findings[0].fix' "did you mean $advice?"
done <<END
patches: [{target: {kind: HTTPRoute, nmae: other}, $rename}]|name
patches: [{target: {kind: HTTPRoute}, options: {allowNameChang: true}, $rename}]|allowNameChange
labels: [{pairs: {a: b}, includeSelector: true}]|includeSelectors
configMapGenerator: [{name: a, literal: [a=b]}]|literals
generatorOptions: {label: {a: b}}|labels
helmGlobals: {chartsHome: here}|chartHome
replacements: [{source: {kind: Gateway, fieldPaths: a}, targets: []}]|fieldPath
END

tree shop.example.org 'labels: [{pairs: {a: b}, later: true}]'
finds 'a field of a later release turns an error into a warning' \
    'warning:route-not-attached@all.yaml:10 warning:kustomization-invalid@kustomization.yaml:2'

tree shop.example.org "patches: [{Target: {KIND: HTTPRoute}, $rename}]"
attaches 'nested keys ignore case too' www.example.com=default/web

tree shop.example.org 'images: [{name: a, newTag: b}]' 'labels: [{pairs: {a: b}, includeTemplates: true}]'
finds 'a harmless field leaves an error as it is' error:route-not-attached@all.yaml:10

tree shop.example.org 'openapi: {path: schema.json}'
finds 'a field that is not evaluated' 'warning:route-not-attached@all.yaml:10 note:not-rendered@kustomization.yaml:2'

tree shop.example.org 'transformers: [labels.yaml]'
put labels.yaml 'apiVersion: builtin' 'kind: LabelTransformer' 'metadata: {name: a}' 'labels: {a: b}' 'fieldSpecs: [{path: metadata/labels}]'
finds 'a built-in plugin' error:route-not-attached@all.yaml:10
echo 'later: true' >>labels.yaml
finds 'with a field of a later release' 'warning:route-not-attached@all.yaml:10 note:not-rendered@labels.yaml:6'

tree shop.example.org 'replacements: [{path: copy.yaml}]'
put copy.yaml 'source: {kind: Gateway}' 'targets: []' 'later: true'
finds 'a file of replacements' 'warning:route-not-attached@all.yaml:10 note:not-rendered@copy.yaml:3'
tree shop.example.org 'configurations: [paths.yaml]'
put paths.yaml 'varReference: [{path: spec/a}]' 'later: [{path: spec/b}]'
finds 'a configuration' 'warning:route-not-attached@all.yaml:10 note:not-rendered@paths.yaml:2'

for field in 'secretGenerator: [{name: a, literals: token=hunter2}]' 'labels: [{pairs: [a]}]' 'generatorOptions: {labels: a}' \
    'replacements: [{source: {kind: Gateway}, targets: [{select: {kind: HTTPRoute}, fieldPaths: metadata.name}]}]'; do
    tree shop.example.com "$field"
    finds "the wrong type in $field" error:kustomization-invalid@kustomization.yaml:2
done
tree shop.example.com 'secretGenerator:' '- name: a' '  literals: token=hunter2'
run gwhost-lint --color always .
prints 'is explained' 'literals must be a list, not a string'
lacks 'without the value' hunter2

tree shop.example.com
once=$PWD
tree shop.example.com
put again.yaml "$(route web "$to_edge" www.example.com)"
kustomization . 'resources: [all.yaml, again.yaml]'
run gwhost-diff "$once" .
says 'gwhost-diff too finds a Route that a kustomization has twice' 'this kustomization has HTTPRoute/web twice'

done_testing
