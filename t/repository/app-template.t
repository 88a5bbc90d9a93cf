#!/usr/bin/env bash
# The objects of bjw-s's app-template, the values with which Helm fails, and those that are not evaluated.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# app VERSION VALUES [MORE]: a repository with the release media/player.
app() {
    new_repository
    put edge.yaml "$(edge)"
    put release.yaml "$(release media/player "app-template, version: \"$1\"" "$2" "${3-}")"
}

# routed [FIELDS]: values with one Route for a.example.com.
routed() { echo "route: {main: {parentRefs: [{$to_edge}], hostnames: [a.example.com]${1:+, $1}}}"; }
backend() { routed "rules: [{backendRefs: [{$1}]}]"; }
plain_route() { put route.yaml "$(route media/plain "$to_edge" b.example.com "{backendRefs: [{$1}]}")"; }

# leads NAME 'NAMESPACE/SERVICE:PORT'
leads() {
    run gwhost-sni -o json -f . http://a.example.com/
    json "$1" '.results[].backends[] | "\(.namespace)/\(.name):\(.port)"' "$2"
}

# advises NAME 'SEVERITY:RULE:FIX ...'
advises() { findings "$1" '"\(.severity):\(.rule):\(.fix)"' "$2" --disable listener-unused,unresolved-variable "${@:3}" .; }

one='service: {web: {ports: {http: {port: 80, targetPort: 8080}, admin: {port: 81}, old: {port: 82, enabled: false}}}}'
two='service: {web: {ports: {http: {port: 80}}}, files: {ports: {http: {port: 90}}}, idle: {enabled: false}}'
unknown='valuesFrom: [{kind: Secret, name: values}]'

# Services

app 5.1.0 "$two"
plain_route 'name: player, port: 90'
advises 'two Services gain their identifiers, and the one with the port is advised' \
    'warning:backend-not-found:if you mean that one, write name: player-files'
plain_route 'name: player, port: 80'
advises 'whichever that is' 'warning:backend-not-found:if you mean that one, write name: player-web'
plain_route 'name: player-web, port: 80'
finds 'the right name is quiet' '' --complete
plain_route 'name: player-idle, port: 80'
finds 'a disabled Service is missing' error:backend-not-found@route.yaml:5 --complete
put other.yaml "$(release media/other other '')"
finds 'unless another chart may make it' '' --complete --disable not-rendered
app 5.1.0 "$two" "$unknown"
plain_route 'name: player-idle, port: 80'
finds 'or unknown values' '' --complete --disable not-rendered
# shellcheck disable=SC2016
app 5.1.0 'service: {web: {ports: {http: {port: 80}}}, files: {enabled: "${FILES}", ports: {http: {port: 90}}}}'
plain_route 'name: player, port: 80'
finds 'a variable in enabled leaves the names open' '' --complete --disable unresolved-variable,not-rendered

app 5.1.0 "$one, $(backend 'port: 8080')"
advises 'a targetPort is not a port' 'error:backend-port-not-found:write port: 80'
app 5.1.0 "$one, $(backend 'port: old')"
finds 'nor is a disabled one' error:backend-port-not-found@release.yaml:5
app 5.1.0 "$one, $(backend 'port: 8080')" "$unknown"
finds 'unknown values may add it' '' --disable not-rendered
app 5.1.0 "$one, $(routed)"
leads 'the default port is the first by name' media/player:81
app 5.1.0 "service: {web: {ports: {a: {port: 1, primary: true}, c: {port: '3', primary: true}, b: {port: 2, primary: true}}}}, $(routed)"
leads 'or the last primary one, even in quotes' media/player:3
range='service: {web: {ports: {a: {portRange: {start: 7000, end: 7002}}, b: {port: 80}}}}'
app 5.1.0 "$range, $(routed)"
leads 'and never a range' media/player:80
app 5.1.0 "$range, $(backend 'port: 7002')"
finds 'a range includes its end' ''
app 5.1.0 "$range, $(backend 'port: 7003')"
finds 'and no more' error:backend-port-not-found@release.yaml:5
app 5.1.0 "${range/7002/60000}, $(backend 'port: 50000')"
finds 'a long range refuses none of its ports' ''
app 5.1.0 "service: {web: {type: ExternalName, externalName: example.net}}, $(backend 'port: 443')"
finds 'an ExternalName needs no port' ''

while IFS='|' read -r version name values; do
    app "$version" "$values, $(backend 'identifier: web, port: 80')"
    leads "$version names the Service $name" "media/$name:80"
done <<'END'
5.1.0|player-tv|global: {nameOverride: tv}, service: {web: {ports: {a: {port: 80}}}}
5.1.0|player|nameOverride: tv, service: {web: {ports: {a: {port: 80}}}}
5.1.0|tv-web|fullnameOverride: tv, global: {alwaysAppendIdentifierToResourceName: true}, service: {web: {ports: {a: {port: 80}}}}
5.1.0|my-player-media|service: {web: {prefix: My, suffix: "{{ .Release.Namespace }}", ports: {a: {port: 80}}}}
4.1.0|web|fullnameOverride: web, service: {web: {ports: {a: {port: 80}}}, b: {ports: {a: {port: 80}}}}
4.0.1|web-web|fullnameOverride: web, service: {web: {ports: {a: {port: 80}}}, b: {ports: {a: {port: 80}}}}
END

new_repository
put edge.yaml "$(edge)"
put app.yaml "$(application player 'path: chart' 'namespace: media')"
put chart/Chart.yaml 'name: player' 'dependencies: [{name: app-template, version: 5.1.0}]'
put chart/values.yaml 'global: {fullnameOverride: tv, domain: example.com}' "app-template: {enabled: true, $one, $(routed)}"
leads "a dependency gets its parent's global values" media/tv:81
finds 'of which the others are not its fields' ''

app 3.7.3 'service: {web: {primary: true, ports: &p {a: {port: 1}}}, files: {ports: *p}, more: {nameOverride: other, ports: *p}},
    ingress: {main: {hosts: [{host: a.example.com, paths: [
    {path: /web, service: {identifier: web, port: 1}}, {path: /files, service: {identifier: files, port: 1}},
    {path: /more, service: {identifier: more, port: 1}}]}]}}'
run gwhost-sni -o json --ingress -f . http://a.example.com/{web,files,more}
json 'version 3 has other rules for names' '.results[].backends[].name' 'player player-files player-other'

# namespaceOverride

app 5.1.0 "$one, $(routed 'namespaceOverride: infra')"
attaches 'namespaceOverride moves the Route' a.example.com=infra/player
leads 'but not its backend' media/player:81
finds 'which a ReferenceGrant admits' '' --complete
app 5.1.0 "$one, $(routed 'namespaceOverride: infra, referenceGrant: {enabled: false}')"
finds 'unless that is disabled' error:backend-ref-not-permitted@release.yaml:5 --complete
app 5.1.0 "$one, $(routed 'namespaceOverride: "{{ .Release.Namespace }}"')"
run gwhost-render .
same "the release's own namespace needs none" "$(out | grep '^kind:' | paste -sd ' ')" 'kind: Gateway kind: HTTPRoute'

# Values with which Helm fails

pods='controllers: {main: {}, cron: {}}'
while IFS='|' read -r version values fix; do
    app "$version" "$values"
    advises "Helm fails: $fix" "error:invalid-field:$fix" --disable backend-not-found,parent-not-found,unknown-field
    app "$version" "$values" "$unknown"
    finds '  unless values are unknown' '' --disable not-rendered,unresolved-variable,backend-not-found,parent-not-found,unknown-field
done <<END
5.1.0|$two, $(backend 'identifier: flies')|write identifier: files
5.1.0|$two, $(backend 'identifier: other')|set identifier to one of web, files
5.1.0|$two, $(backend 'identifier: idle')|enable it, or remove what refers to it
5.1.0|$two, $(backend 'port: 80')|set identifier to one of web, files
5.1.0|$(backend 'identifier: web')|add an item to service
5.1.0|$two, $(routed)|add a rule whose backendRefs name the Service
5.1.0|$one, $(backend 'port: htpt')|write port: http
5.1.0|$one, $(backend 'port: "80"')|remove the quotes
5.1.0|$one, $(backend 'name: player, port: http')|write the number of the port
5.1.0|service: {web: {}}, $(routed)|give it a port, or set enabled: false
5.1.0|service: {web: {ports: {a: {targetPort: 80}}}}, $(routed)|add port: with the number
5.1.0|$pods, $one, $(routed)|set controller to one of main, cron
5.1.0|$pods, service: {web: {controller: mian, ports: {a: {port: 80}}}}, $(routed)|write controller: main
5.1.0|$one, $(backend 'name: player')|add port: with the number
5.1.0|service: {web: {type: ExternalName}}, $(routed)|add port: to each backend that refers to it
4.1.1|$one, $(routed 'rules: [{name: all}]')|remove it, or use version 5 of the chart
4.1.1|$one, $(backend 'port: htpt')|write the number of the port
4.1.1|$one, $(routed 'namespaceOverride: infra')|remove it, or use version 5 of the chart
4.1.1|$one, route: {a: {parentRefs: [{name: edge}], hostnames: [a.example.com]}}|add the namespace of the Gateway
4.0.1|$one, $(backend 'port: 80')|add identifier: web
END

for version in '^4.0.0' 4.x '>=4.0.0' ''; do
    app "$version" "$one, $(backend 'port: http')"
    finds "the range \"$version\" allows a later release" ''
done
app '~4.0.0' "$one, $(backend 'identifier: web, port: http')"
finds 'but one of patches does not' error:invalid-field@release.yaml:5
app 5.1.0 "$pods, $one"
finds 'a release without Routes is not checked' ''
app 5.1.0 "$one, ingress: {a: {hosts: [{host: a.example.com, paths: [{path: /, service: {identifier: wbe}}]}]}}"
finds 'nor are Ingresses in gwhost-lint' ''
run gwhost-sni --ingress -f . http://a.example.com/
says 'but where they route requests' 'write identifier: web'
app 5.1.0 "$one, $(routed 'rules: [{filters: [{type: RequestRedirect, requestRedirect: {scheme: https}}], backendRefs: [{}]}]')"
finds 'a redirect with a backend, which the chart rejects too' error:invalid-field@release.yaml:5
# shellcheck disable=SC2016
app 5.1.0 "$two, $(backend 'identifier: "${SERVICE}"')"
advises 'an identifier with a variable may be right' ''

new_repository
put edge.yaml "$(edge)"
put release.yaml "$(release media/player app-template "$two, route: {main: {parentRefs: [{$to_edge}], hostnames: [a.example.com],
    rules: [{backendRefs: [{port: 80,
    identifier: flies}]}]}}")"
finds 'the finding is at the identifier' error:invalid-field@release.yaml:7 --disable unresolved-variable

# What is not evaluated

wrong="$one, $(backend 'port: 9')"
while IFS='|' read -r version values wanted; do
    app "$version" "$values"
    findings "$version: ${values: -70}" '"\(.severity):\(.rule)"' "$wanted" --disable listener-unused,unresolved-variable .
done <<END
5.1.0|$wrong, persistence: {a: {}}, global: {createDefaultServiceAccount: false}|error:backend-port-not-found
5.1.0|$wrong, later: true|note:not-rendered
5.1.0|$one, $(routed 'useDefaultGateways: All')|warning:not-rendered
5.1.0|$one, $(routed 'rules: [{retry: {attempts: 2}, backendRefs: [{port: 9}]}]')|warning:not-rendered
5.1.0|$one, route: {a: {enabled: false, later: true}}|
5.1.0|$one, listenerSets: {a: {listeners: [{name: a}]}}|warning:not-rendered
5.1.0|service: {web: {forceRename: "{{ .Chart.Name }}", ports: {a: {port: 80}}}}|note:not-rendered
5.1.0|$one, $(routed 'annotations: {note: "{{ .Chart.Name }}"}')|
5.1.0|rawResources: {a: {manifest: {apiVersion: gateway.networking.k8s.io/v1, kind: Gateway}}}|warning:not-rendered
4.1.1|rawResources: {a: {apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute}}|warning:not-rendered
5.1.0|rawResources: {a: {manifest: {apiVersion: v1, kind: Service}}}|note:not-rendered
5.1.0|rawResources: {a: {manifest: {apiVersion: v1, kind: Endpoints}}}|
5.1.0|rawResources: {a: {manifest: {apiVersion: external-secrets.io/v1, kind: ExternalSecret}}}|
5.9.0|$one, $(routed)|
6.0.0|$wrong|warning:not-rendered
10.0.0|$one|note:not-rendered
END

app 5.1.0 "$one, $(routed 'useDefaultGateways: All')"
run gwhost-lint .
prints 'the remedy renders the release' 'helm template player app-template' '--version 5.1.0 --namespace media'

app 5.1.0 "$one, rawResources: {a: {manifest: {apiVersion: v1, kind: Service}}}"
plain_route 'name: raw, port: 80'
finds 'a Service in rawResources may be the missing one' '' --complete --disable not-rendered

app 5.1.0 "$one, later: true, $(routed 'useDefaultGateways: All')"
run gwhost-lint -o json .
json 'a release counts once, however many of its fields are not evaluated' '.coverage.unchecked[] | "\(.cause):\(.count):\(.evidence)"' chart:1:true

done_testing
