#!/usr/bin/env bash
# Routes that are defined in the values of Helm charts.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

tree() {
    new_repository
    put edge.yaml "$(edge)"
    put release.yaml "$@"
}
parents="parentRefs: [{$to_edge}]"
service='service: {app: {ports: {metrics: {port: 9090}, http: {port: 8080, primary: true}}}}'
backend() {
    run gwhost-sni -o json -f . "$2"
    json "$1" '.results[].backends[] | "\(.namespace)/\(.name):\(.port)"' "$3"
}

tree "$(release media/player app-template "$service, route: {app: {$parents, hostnames: [\"{{ .Release.Name }}.{{ .Release.Namespace }}.example.com\"]}}")"
attaches 'app-template: one Route has the name of the release' player.media.example.com=media/player
json 'and is no guess' '.attachments[].inferred' false
backend 'the default rule leads to the primary port' http://player.media.example.com/ media/player:8080
run gwhost-intersect edge.yaml release.yaml
is 'a named file is final' 1 ''
says 'and its Routes are reported' 'HelmRelease/media/player is not evaluated: it has a Route in route.app'

tree "$(release media/player app-template "$service, route: {off: {enabled: false, $parents}, a: {$parents, hostnames: [a.example.com]},
    b: {$parents, hostnames: [b.example.com], rules: [{backendRefs: [{identifier: app, port: metrics}]}]},
    c: {$parents, hostnames: [c.example.com], forceRename: third}}")"
attaches 'several Routes gain their keys' 'a.example.com=media/player-a b.example.com=media/player-b c.example.com=media/third'
backend 'a backend by identifier and port name' http://b.example.com/ media/player:9090

tree "$(release media/player app-template "$service, route: {app: {$parents, hostnames: [player.example.org]}}")"
finds 'a mistake in it is an error' error:route-not-attached@release.yaml:5
tree "$(release media/player app-template "$service, route: {app: {kind: TCPRoute, $parents}}")"
finds 'so is a kind that the listener cannot carry' error:route-not-attached@release.yaml:5
tree "$(release media/player app-template "$service, route: {app: {$parents, hostnames: [\"{{ .Values.host }}\"]}}")"
finds 'other template text is unknown' 'warning:not-rendered@release.yaml:5 note:unresolved-variable@release.yaml:5'

tree "$(release wiki/wiki wiki "server: {route: {$parents, hostnames: [wiki.example.com]}}, admin: {enabled: false, route: {$parents}}")"
attaches 'another chart: a mapping with parentRefs is a Route' wiki.example.com=wiki/wiki-server
json 'which JSON marks' '.attachments[].inferred' true
run gwhost-plan -o certificate .
plan_refused 'nothing that gets applied rests on it' 'inferred'
tree "$(release wiki/wiki wiki "route: {$parents, hostnames: [wiki.example.org]}")"
finds 'its findings are warnings at most' 'warning:not-rendered@release.yaml:2 warning:route-not-attached@release.yaml:5'
tree "$(release wiki/wiki wiki "route: {$parents}")"
attaches 'hostnames that it does not state are not "all"' ''
finds 'and no mistake' warning:not-rendered@release.yaml:2

tree "$(release wiki/wiki wiki 'route: {enabled: true}' 'valuesFrom: [{kind: ConfigMap, name: values}]')"
put values.yaml 'route:' '  enabled: false' "  $parents" '  hostnames: [wiki.example.org]'
kustomization . 'namespace: wiki' 'resources: [release.yaml]' 'configMapGenerator: [{name: values, files: [values.yaml]}]'
put infra/edge.yaml "$(edge)"
rm edge.yaml
finds 'values from a generated ConfigMap keep their lines' 'warning:not-rendered@release.yaml:2 warning:route-not-attached@values.yaml:4'
put values.yaml 'shared: &shared {hostnames: [merged.example.com]}' 'route:' "  $parents" '  hostnames: [own.example.com]' '  <<: *shared'
attaches 'and are read as Helm does, for which a later << replaces a key' merged.example.com=wiki/wiki

new_repository
put edge.yaml "$(edge)"
put app/values.yaml "route: {$parents, hostnames: [wiki.example.com]}"
kustomization app 'helmCharts: [{name: wiki, repo: "https://charts.example", releaseName: docs, namespace: wiki, valuesFile: values.yaml}]'
attaches 'helmCharts' wiki.example.com=wiki/docs

tree "$(release media/player app-template "$service, route: {app: {$parents, hostnames: [a.example.com]}}" \
    'valuesFrom: [{kind: Secret, name: hosts, targetPath: "route.app.hostnames[0]"}]')"
finds 'a hostname from a Secret is unknown, and said' note:unresolved-variable@release.yaml:5
attaches 'and can be given' b.example.com=media/player --var from_hosts=b.example.com

tree "$(object helm.toolkit.fluxcd.io/v2 HelmRelease a)" 'spec:' '  values:' "    $parents" $'\thostnames: ["{{ .Release.Name }}.test"]'
finds 'a syntax error beside quoted template text is one' error:syntax@release.yaml:8
tree "$(object helm.toolkit.fluxcd.io/v2 HelmRelease a)" 'spec:' '  {% if route %}' "  values: {$parents}" '  {% endif %}'
run gwhost-lint .
prints 'a template is not' 'release.yaml:' 'is a template'

done_testing
