#!/usr/bin/env bash
# The last line of gwhost-lint, and the levels of the parts that are not evaluated.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

edge=$(gateway edge "$(listener http HTTP 80 '*.example.com')")
last_line() { same "$1" "$(err | tail -n 1)" "$2"; }

given "$edge" "$(route a 'name: edge' a.example.com)" "$(route refused 'name: edge' a.example.org)" \
    "$(route far 'name: other' b.example.com)" "$(route half 'name: edge}, {name: other' c.example.com)" \
    "$(route mesh 'group: "", kind: Service, name: web')" "$(route bad 'name: edge, port: x' d.example.com)" \
    "$(route open 'name: edge' "e.\$DOMAIN")" "$(route broken 'name: [')"
run gwhost-lint --var DOMAIN -o json
last_line 'each Route is counted as checked, or with the reason why not' \
    'Checked 2 Routes on 1 Gateway. Not checked: 1 unreadable document with Routes or Gateways, 1 invalid Route, 2 Routes whose Gateway is not in the input, 1 Route that depends on an unknown value, 1 mesh Route.'
json 'and JSON has the same' '.coverage | .routes, .gateways, (.unchecked[] | "\(.cause)=\(.count)")' \
    '2 1 unreadable=1 invalid=1 parent-absent=2 value-unknown=1 mesh=1'
run gwhost-lint -q --fail-on never
only_exits '--quiet leaves the line out' 0

given "$(route a 'name: edge' a.example.com)"
put platform.yaml "$edge" "$(route theirs 'name: edge' t.example.com)"
run gwhost-lint --with platform.yaml
last_line 'Routes from --with are not counted' 'Checked 1 Route on 1 Gateway.'

new_repository
put base/all.yaml "$(route a 'name: edge' a.example.com)"
kustomization base 'resources: [all.yaml]'
put overlays/one/edge.yaml "$edge"
kustomization overlays/one 'resources: [../../base, edge.yaml]'
put overlays/two/edge.yaml "$edge"
kustomization overlays/two 'resources: [../../base, edge.yaml]'
run gwhost-lint .
last_line 'a Route of two clusters counts once' 'Checked 1 Route on 2 Gateways.'
rm overlays/two/edge.yaml
kustomization overlays/two 'resources: [../../base]'
run gwhost-lint .
last_line 'and is not checked if one of them lacks its Gateway' \
    'Checked 0 Routes and 1 Gateway. Not checked: 1 Route whose Gateway is not in the input.'

new_repository
put all.yaml "$edge" "$(route a 'name: edge' a.example.com)"
kustomization . 'resources: [all.yaml, "https://example.com/a.yaml", "https://example.com/b.yaml"]'
findings 'parts without evidence are one note for each cause' '"\(.severity) \(.rule)"' 'note not-rendered' .
last_line 'and are counted' 'Checked 1 Route on 1 Gateway. Not read, with no sign of Routes: 2 remote sources.'
findings '--all lists them' .source.column '23 53' --all .
run gwhost-lint --strict --complete .
exits 'they fail no option' 0
run gwhost-intersect --strict .
exits 'in the other tools either' 0 'and 1 more like it'

for name in one two; do
    put "$name/Chart.yaml" "name: $name"
    put "$name/templates/route.yaml" "$(route '{{ .Release.Name }}' 'name: edge')"
done
level='select(.source.file | endswith("Chart.yaml")) | .severity'
findings 'each part with evidence is a warning' "$level" 'warning warning' .
exits 'which does not fail the run' 0 'Not checked: 2 Helm charts with Routes or Gateways.'
findings 'it is an error under --complete' "$level" 'error error' --complete .
findings 'unless --severity says otherwise' "$level" 'note note' --complete --severity not-rendered=note .
run gwhost-lint --strict .
exits '--strict fails on it' 1
run gwhost-intersect --strict .
fails 'in every tool' 'Helm chart' '--strict allows none'
run gwhost-lint -o accept .
out >accepted
run gwhost-lint --complete --accept accepted .
exits 'an accepted part fails nothing, and is still counted' 0 '2 Helm charts with Routes'

new_repository
put .deploy/route.yaml "$(route a 'name: edge' a.example.com)"
run gwhost-lint -o sarif .
json 'a finding about a folder has no region in SARIF' '.runs[0].results[].locations[]' \
    '{"physicalLocation":{"artifactLocation":{"uri":".deploy"}}}'
run gwhost-lint -o github .
prints 'no line for GitHub' '::warning file=.deploy,title=not-rendered::'
run gwhost-lint -o junit .
prints 'none in JUnit' 'name="not-rendered at ./.deploy" file="./.deploy">' '>./.deploy: skipped'
run gwhost-lint -o gitlab .
json 'and the first for GitLab' '.[].location.lines.begin' 1

held='{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: a}, spec: {parentRefs: [{name: edge}]}}'
new_repository
put all.yaml "$(top="objects: [$held]" object template.openshift.io/v1 Template web)"
for deployed in plain kustomized; do
    finds "a Route outside the spec of a custom resource is one warning, $deployed" warning:not-rendered@all.yaml:3
    last_line 'and counts once' 'Checked 0 Routes and 0 Gateways. Not checked: 1 custom resource with Routes or Gateways.'
    kustomization . 'resources: [all.yaml]'
done
put all.yaml "$(top=$'data:\n  route.yaml: |\n'"$(route a 'name: edge' | sed '1d; s/^/    /')" object v1 ConfigMap web)"
finds 'one in a ConfigMap is a note' note:object-buried@all.yaml:6
last_line 'and counts too' 'Checked 0 Routes and 0 Gateways. Not checked: 1 template with Routes or Gateways.'
given "$(object fluxcd.controlplane.io/v1 ResourceSet web 'resources: [{apiVersion: helm.toolkit.fluxcd.io/v2, kind: HelmRelease,
    metadata: {name: a}, spec: {values: {route: {parentRefs: [{name: edge}]}}}}]')"
findings 'so does one in the values of a nested release' .rule not-rendered

given "$(top='patches: [{patch: "- op: remove\n  path: /spec/parentRefs/1"}]' object kustomize.config.k8s.io/v1beta1 Kustomization a)"
findings 'a kustomization among named files is no custom resource' .rule ''

new_repository
put all.yaml "$edge"
kustomization . 'resources: [all.yaml'
finds 'a kustomization that does not parse is one finding' error:kustomization-invalid@kustomization.yaml:2
last_line 'and its files are counted' 'Checked 0 Routes and 0 Gateways. Not checked: 1 file that is not deployed.'

done_testing
