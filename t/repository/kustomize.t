#!/usr/bin/env bash
# Kustomizations: what is deployed, which line a finding names, and bad input. t/oracle/kustomize.t has the evaluation.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# The Gateway is in no kustomization, and base/ has one Route without a namespace.
shop() {
    new_repository
    put edge.yaml "$(edge)"
    put base/route.yaml "$(route web "$to_edge" shop.example.com)"
    kustomization base 'resources: [route.yaml]'
}
set_host() { printf 'patches: [{target: {kind: HTTPRoute}, patch: "- {op: %s, path: %s, value: %s}"}]' "$@"; }

shop
kustomization app 'namespace: shop' 'resources: [../base]'
attaches 'an overlay stands for its base' shop.example.com=shop/web
attaches '--raw reads the files as they are' shop.example.com=default/web --raw
run gwhost-intersect -o json edge.yaml base/route.yaml
json 'and so is a named file' '.attachments[].route' HTTPRoute/default/web
run gwhost-intersect -o json edge.yaml app
json 'a folder reaches its base elsewhere in the work tree' '.attachments[].route' HTTPRoute/shop/web

put app/host.yaml "$(api HTTPRoute web)" 'spec:' '  hostnames: [shop.example.org]'
kustomization app 'resources: [../base]' 'patches: [{path: host.yaml}]'
finds 'a finding is at the patch that wrote the value' error:route-not-attached@app/host.yaml:6
kustomization app 'resources: [../base]' 'patches:' '- target: {name: web}' '  patch: |' '    - op: replace' \
    '      path: /spec/hostnames/0' '      value: shop.example.org'
finds 'or on its line in an inline patch' 'note:file-not-deployed@app/host.yaml:2 error:route-not-attached@app/kustomization.yaml:7'
prints 'a file that nothing names is left out' 'the kustomization in its folder does not list it'

shop
put base/route.yaml "$(route web "$to_edge" Shop.example.com)"
for name in one two three; do kustomization "overlays/$name" "namespace: $name" 'resources: [../../base]'; done
finds 'a mistake in a base is reported once' error:hostname-invalid@base/route.yaml:5

shop
component extra 'resources: [route.yaml]'
put extra/route.yaml "$(route extra "$to_edge" extra.example.com)"
attaches 'a Component that nothing uses is not deployed' shop.example.com=default/web
says 'and that is said' 'nothing in the input uses its Component'
put tests/route.yaml "$(route bad "$to_edge" bad.example.org)"
put tests/kyverno-test.yaml 'resources: [route.yaml]'
rm -r extra
finds 'nor is the input of a policy test' note:file-not-deployed@tests/route.yaml:2

# invalid NAME SEVERITY LINE TEXT FIELD...: the fields are those of app/kustomization.yaml.
invalid() {
    shop
    kustomization app "${@:5}"
    eval "${also-}"
    finds "$1" "$2:kustomization-invalid@app/kustomization.yaml:$3"
    prints "$1: the message" "$4"
}
invalid 'a missing file' error 3 'gone.yaml does not exist' resources: '- ../base' '- gone.yaml'
also='touch app/route.yml' invalid 'a misspelt file' error 1 'did you mean route.yml?' 'resources: [route.yaml]'
also='put .gitignore made.yaml' invalid 'a file that git ignores' warning 1 'git ignores it' 'resources: [../base, made.yaml]'
also='touch app/made.yaml.tmpl' invalid 'a file with a template' warning 1 'generated from made.yaml.tmpl' 'resources: [../base, made.yaml]'
invalid "a generator's input" warning 2 'may be created' 'resources: [../base]' 'configMapGenerator: [{name: a, envs: [a.env]}]'
invalid 'a missing file that no answer needs' warning 1 'unless the users of' 'resources: [issuer.yaml]'
run gwhost-lint app
exits 'is an error where that folder is asked for' 1
also='kustomization none resources:' invalid 'an empty base' warning 1 'is empty' 'resources: [../base, ../none]'
also='cp base/route.yaml app/' invalid 'a syntax error, and no word on the files that it names' error 2 tab resources: $'\t- route.yaml'
invalid 'a cycle' error 1 'in a cycle' 'resources: [../base, ../app]'
invalid 'a misspelt field' error 2 'did you mean namespace?' 'resources: [../base]' 'namespce: shop'
invalid 'a wrong type' error 1 'resources must be' 'resources: ../base'
invalid 'an object twice' error 1 'HTTPRoute/web twice' 'resources: [../base, ../base]'
invalid 'a JSON patch that does not apply' error 2 'there is no /spec/rules/7' 'resources: [../base]' "$(set_host replace /spec/rules/7/name a)"
invalid 'a merge patch without its object' error 2 nobody 'resources: [../base]' \
    'patches: [{patch: "{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: nobody}}"}]'
run gwhost-intersect -o name .
is 'the other tools still answer' 0 shop.example.com
says 'with a warning' 'app/kustomization.yaml:2:'
run gwhost-plan -o dnsendpoint .
plan_refused 'but nothing is planned to be applied' 'may lack names'

# target FIELDS: a patch with that target moves the Route, which has the label n1: 4, to new.example.com.
target() {
    shop
    kustomization app 'resources: [../base]' 'patches:' "- target: {$1}" \
        '  patch: "- {op: replace, path: /spec/hostnames/0, value: new.example.com}"'
    put base/route.yaml "$(meta='labels: {n1: "4"}' route web "$to_edge" shop.example.com)"
}
for fields in 'name: \S+' 'name: (?i)WEB' 'labelSelector: n1>3' 'labelSelector: n1<10'; do
    target "$fields"
    attaches "$fields selects the Route" new.example.com=default/web
done
for fields in 'name: \S' 'name: \s+' 'labelSelector: n1>4' 'labelSelector: n1<4' 'labelSelector: n2<9'; do
    target "$fields"
    attaches "$fields does not" shop.example.com=default/web
done
while IFS='|' read -r fields finding message; do
    target "$fields"
    finds "${fields:0:50}" "$finding@app/kustomization.yaml:3"
    attaches 'and the patch is not applied' shop.example.com=default/web
    says 'with the reason' "$message"
done <<END
name: "*"|error:kustomization-invalid|the regex "*" is invalid
name: [web]|error:kustomization-invalid|name must be a string, not a list
labelSelector: n1>=3|error:kustomization-invalid|expected an integer without a sign at "=3"
labelSelector: "n1,"|error:kustomization-invalid|expected a valid label key at the end
labelSelector: {matchLabels: {n1: x}}|error:kustomization-invalid|labelSelector must be a string
kind: Deployment, labelSelector: "n1 4"|warning:kustomization-invalid|expected an operator at "4"
labelSelector: "n1=\${N}"|note:not-rendered|it has a variable without a value
name: "{{ name }}"|note:not-rendered|it has a variable without a value
name: web$(printf 'x?%.0s' {1..9000})|note:not-rendered|it is too large
name: "web$(printf '.{0,1000}%.0s' {1..90})"|note:not-rendered|it is too large
END
shop
kustomization app 'resources: [../base]' \
    'replacements: [{sourceValue: new.example.com, targets: [{select: {kind: HTTPRoute}, reject: [{name: "*"}], fieldPaths: [spec.hostnames.0]}]}]'
finds 'an invalid regex in reject' warning:kustomization-invalid@app/kustomization.yaml:2
attaches 'does not let the replacement through' shop.example.com=default/web
target "name: 'a*$(printf '(a?){1000}%.0s' {1..50})[xy]'"
route "$(printf 'a%.0s' {1..2000})" "$to_edge" a.example.com >base/route.yaml
run gwhost-lint .
fails 'a regex that takes too long' 'app/kustomization.yaml:3:' 'limit of 100 million steps'
target "name: '$(printf '[xy]{1000}%.0s' {1..600})'"
for i in {1..2000}; do route "r$i" "$to_edge" a.example.com; done >base/route.yaml
run gwhost-lint .
fails 'regexes count against the budget' 'app/kustomization.yaml:3:' 'multiplies past the limit'

shop
kustomization a 'resources: [../b]'
kustomization b 'resources: [../a]'
finds 'a cycle that nothing leads into' error:kustomization-invalid@b/kustomization.yaml:1

shop
kustomization app 'resources:' '- ../base' '- https://user:hunter2@git.example/a/b?token=hunter2' \
    'patches: [{patch: "{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: remote}}"}]'
finds 'a remote base may have what a patch wants' warning:not-rendered@app/kustomization.yaml:3
prints 'the real renderer is named' 'kustomize build ./app | gwhost-lint'
lacks 'and no credential' hunter2

shop
put app/plugin.yaml 'apiVersion: example.com/v1' 'kind: Fix' 'metadata:' '  name: fix' \
    '  annotations: {config.kubernetes.io/function: "exec: {path: ./fix.sh}"}'
put app/fix.sh '#!/bin/sh' "touch $PWD/ran"
chmod +x app/fix.sh
kustomization app 'resources: [../base]' "$(set_host replace /spec/hostnames/0 shop.example.org)" 'transformers: [plugin.yaml]'
run gwhost-lint -o json .
json 'no error rests on what a plugin may change' '[.findings[] | "\(.severity):\(.rule)"] - ["note:listener-unused"] | sort[]' \
    'note:not-rendered warning:route-not-attached'
ok 'and it is not run' test ! -e ran

put "$scratch/outside/route.yaml" "$(route outsider "$to_edge" out.example.com)"
kustomization "$scratch/outside" 'resources: [route.yaml]'
for path in ../../outside ../../outside/route.yaml "$scratch/outside/route.yaml" link link/route.yaml; do
    shop
    kustomization app "resources: [../base, $path]"
    ln -s "$scratch/outside" app/link
    attaches "${path#"$scratch"} leads out of the work tree, and is not read" shop.example.com=default/web
    says 'which is said, with its line' 'app/kustomization.yaml:1:' 'out of the work tree'
done

shop
for level in {1..40}; do
    below=../level$((level - 1))
    [ "$level" != 1 ] || below=../base
    kustomization "a$level" "namePrefix: a" "resources: [$below]"
    kustomization "b$level" "namePrefix: b" "resources: [$below]"
    kustomization "level$level" "resources: [../a$level, ../b$level]"
done
run gwhost-lint .
fails 'bases that multiply' 'kustomization.yaml:' 'multiplies past the limit'
shop
kustomization level0 'resources: [../base]'
for level in {1..101}; do kustomization "level$level" "resources: [../level$((level - 1))]"; done
run gwhost-lint .
fails 'bases that nest too deep' 'kustomization.yaml:1:' 'limit of 100 levels'
lacks 'is all that is said' 'no Gateway API objects'
shop
kustomization app 'resources: [../base]' 'patches:' '- target: {kind: HTTPRoute}' '  patch: |' \
    "$(for i in {1..60}; do echo "    - {op: copy, from: /spec, path: /spec/copy$i}"; done)"
run gwhost-lint .
fails 'a patch that doubles its object' 'app/kustomization.yaml:' 'limit of 16 MiB'

shop
put app/secret.yaml "$(top='stringData: {host: hunter2.example.com}' object v1 Secret s)"
kustomization app 'resources: [../base, secret.yaml]' \
    'replacements: [{source: {kind: Secret, fieldPath: stringData.host}, targets: [{select: {kind: HTTPRoute}, fieldPaths: [spec.hostnames.0]}]}]'
for tool in render intersect lint; do
    run "gwhost-$tool" --color always .
    ok "$tool: what a replacement takes from a Secret is unknown" contains "$(out && err)" from_source
    lacks "$tool: and is not printed" hunter2
done

done_testing
