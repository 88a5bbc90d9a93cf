#!/usr/bin/env bash
# No tool prints a secret value, in any format. Each fixture has CANARY wherever one may be.
# shellcheck disable=SC2016 # the variables are Flux's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

mkdir "$scratch/empty"
edge >"$scratch/empty/edge.yaml"

every_output() {
    local format
    for format in text json sarif github gitlab junit accept; do
        gwhost-lint --all -o $format "$@"
    done
    gwhost-lint --all --color always "$@"
    gwhost-render "$@"
    gwhost-intersect --explain "$@"
    gwhost-intersect -o json "$@"
    gwhost-plan -o json --address 192.0.2.1 "$@"
    gwhost-sni --explain -f "${@: -1}" http://shop.example.com/
    for format in table json markdown github accept; do
        gwhost-diff -o $format "$scratch/empty" "${@: -1}"
    done
    gwhost-diff --explain "${@: -1}" "$scratch/empty"
    gwhost-diff --migration --explain "${@: -1}"
    echo finished
}

# hides NAME TEXT...: the texts show that the fixture gives its finding.
hides() {
    COLUMNS=100 run every_output "${input:-.}"
    local all
    all=$(cat "$scratch"/.{out,err} | sed 's/\x1b\[[0-9;]*m//g')
    same "$1: it is reported, and not printed" \
        "$(contains "$all" "${@:2}" && echo reported)$(grep -i -e canary -e Q0FOQVJZ -e 'cannot be "' -e 'no option' <<<"$all")" reported
}

# with_secret LINE...: a kustomization of a Gateway, a Route and a Secret.
with_secret() {
    new_repository
    put all.yaml "$(edge)" "$(route web "$to_edge" shop.example.com)" \
        "$(meta='annotations: {applied: CANARY}' top='stringData: {password: CANARY}' object v1 Secret db)"
    kustomization . 'resources: [all.yaml]' "$@"
}

with_secret 'patches: [{path: patch.yaml, target: {name: db}}]'
put patch.yaml '- {op: replace, path: /data/password, value: CANARY}'
hides 'a failing patch' '- {op: replace, path: /data/password, value: ...}'
put patch.yaml '- value: CANARY' '  op: replace' '  path: /data/password'
hides 'one whose value comes first' '- value: ...'
put patch.yaml '[{"op":"test","path":"/stringData/password","value":"CANARY2"}]'
hides 'a failing test' 'the test of /stringData/password fails'
put patch.yaml '- {op: add, path: /data/x, value: {name: CANARY, host: CANARY}}'
hides 'keys that are public elsewhere' '{name: ..., host: ...}'
put patch.yaml 'kind: Any' 'metadata: {name: any}' 'data: {a: "b, c: CANARY" d: CANARY}'
hides 'a syntax error' kustomization-invalid

with_secret 'patches:' '- target: {name: db}' '  patch: |' '    - {op: replace, path: /data/a, value: CANARY} # CANARY'
hides 'an inline patch' 'value: ...} # ...'
with_secret 'patches: [{target: {name: db}, patch: "- {op: replace, path: /data/a, value: CANARY}"}]'
hides 'one in quotes' 'patch: "- {op: replace, path: /data/a, value: ...}"'
with_secret 'replacements: [{sourceValue: CANARY, targets: [{select: {name: db}, fieldPaths: [data.a]}]}]'
hides 'the value of a replacement' 'sourceValue: ...' 'finds no field data.a'

for field in 'envs: [password=CANARY]' 'envs: [CANARY]' 'env: a=CANARY.x' 'files: [password=CANARY.x]' \
    'envs: ["url=postgres://db/CANARY"]' 'files: [a=/CANARY]' 'literals: [CANARY]' 'envs: [a: CANARY]'; do
    with_secret 'secretGenerator:' '- name: made' "  $field"
    hides "a secretGenerator with $field" kustomization.yaml:4
done
with_secret 'secretGenerator: [{name: made, envs: [db.env]}]'
hides 'the name of a missing file is no secret' 'db.env does not exist'

with_secret 'patches: [{path: patch.yaml, target: {name: db}}]'
for kind in Namespace ConfigMap; do
    put patch.yaml "- {op: replace, path: /kind, value: $kind}"
    hides "a Secret that becomes a $kind" 'was a Secret'
done
put patch.yaml '- {op: copy, from: /stringData/password, path: /type}' \
    '- {op: move, from: /metadata/annotations/applied, path: /metadata/name}'
hides 'a copy within a Secret' 'type: $(from_db)'
with_secret 'patches: [{target: {name: db}, options: {allowKindChange: true}, patch: "{kind: Namespace, metadata: {name: a}}"}]'
hides 'a merge patch that changes the kind' 'was a Secret'
copy='{source: {name: db, fieldPath: stringData.password}, targets: [{select: {name: web}, fieldPaths: [spec.hostnames.0]}]}'
with_secret "replacements: [$copy]"
hides 'a replacement from a Secret' '$(from_db)'
with_secret "replacements: [{sourceValue: ConfigMap, targets: [{select: {name: db}, fieldPaths: [kind]}]}, $copy]"
hides 'and from what was one' '$(from_db)'

for url in https://user:CANARY@git.example/a/b?ref=v1 https://CANARY@git.example/a/b 'https://user:a/CANARY@git.example/a/b' \
    https://user:a@CANARY@git.example/a/b 'https://git.example/a/b?ref=v1&token=CANARY' user:CANARY@git.example/a/b; do
    new_repository
    put edge.yaml "$(edge)"
    kustomization . resources: '- edge.yaml' "- $url"
    hides "the remote base $url" git.example/a/b kustomization.yaml:3
done

values="db: {dsn: CANARY, list: [CANARY]}, route: {enabled: true, parentRefs: [{$to_edge}], hostnames: [shop.example.org]}"
for url in https://user:CANARY@git.example/ops 'https://git.example/ops.git?token=CANARY' https://user:CANARY@git.example; do
    with_secret "helmCharts: [{name: shop, repo: \"$url\", valuesInline: {$values}}]"
    hides "helmCharts with $url" shop.example.org
    new_repository
    put .git/config '[remote "origin"]' 'url = https://user:CANARY@git.example/own'
    put all.yaml "$(edge)" "$(object source.toolkit.fluxcd.io/v1 GitRepository flux-system/other "url: \"$url\"")" \
        "$(flux other ./gateway 'postBuild: {substitute: {password: CANARY}}' | sed 's/name: flux-system/name: other/')" \
        "$(object source.toolkit.fluxcd.io/v1 HelmRepository shop/charts "url: \"$url\"")" \
        "$(release shop/shop 'shop, sourceRef: {kind: HelmRepository, name: charts}' "$values")" \
        "$(application path 'path: gateway' 'namespace: a' | sed "s,https://git.example/ops,$url,")" \
        "$(application chart "chart: shop, targetRevision: 1.0.0, helm: {valuesObject: {$values}, parameters: [{name: db.password, value: CANARY}]}" \
            'namespace: a' | sed "s,https://git.example/ops,$url,")"
    hides "Flux and Argo CD with $url" shop.example.org 'has a remote source'
done
input=all.yaml hides 'the same as a rendered file' all.yaml

new_repository
put all.yaml "$(edge)" "$(flux app ./app)" "$(top='stringData: {values.yaml: "password: CANARY"}' object v1 Secret a/values)"
put app/chart/Chart.yaml 'name: shop' 'version: 1.0.0' 'apiVersion: v2'
put app/chart/templates/route.yaml 'apiVersion: gateway.networking.k8s.io/v1' 'kind: {{ .Values.kind }}'
put app/release.yaml "$(release a/shop './app/chart, sourceRef: {kind: GitRepository, name: flux-system}' \
    'password: CANARY' 'valuesFrom: [{kind: Secret, name: values}]')"
kustomization app 'resources: [release.yaml]' 'patches: [{path: patch.yaml, target: {kind: HelmRelease}}]'
put app/patch.yaml '- {op: replace, path: /spec/values/db/password, value: CANARY}'
put argo.yaml "$(application local 'path: app/chart, helm: {values: "a: CANARY", parameters: [{name: b, value: CANARY}]}' 'namespace: a')"
hides 'the values of a local chart, and a patch for them' 'helm template' 'there is no /spec/values/db'

# shown NAME LINE: the excerpt, and the caret under its text.
shown() {
    COLUMNS=100 run gwhost-lint --color always .
    ok "$1" contains "$(out | sed 's/\x1b\[[0-9;]*m//g')" "${@:2}"
}

with_secret 'patches: [{path: patch.yaml, target: {kind: HTTPRoute}}]'
put patch.yaml '- {op: replace, path: /spec/hostnames/3, value: www.example.com}'
shown 'a patch of a Route is shown whole' '| - {op: replace, path: /spec/hostnames/3, value: www.example.com}'
put patch.yaml '- op: replace' '  path: /spec/hostnames/0' '  value: www_example.com'
shown 'and so is the value that a finding is about' '|   value: www_example.com'
new_repository
kustomization . resources: '- missing'
put edge.yaml "$(edge)"
shown 'a missing resource' '| - missing'
new_repository
put all.yaml "$(edge)" --- 'apiVersion: helm.toolkit.fluxcd.io/v2' 'kind: HelmRelease' 'metadata: {name: a}' spec: \
    '  chart: {spec: {chart: shop}}' '  values:' '    route: {token: CANARY, hostnames: [a_b.example.com],' \
    "      enabled: true, parentRefs: [{$to_edge}]}"
shown 'the caret follows the text that is left' \
    $'|     route: {token: ..., hostnames: [a_b.example.com],\n       |                                     ^'

done_testing
