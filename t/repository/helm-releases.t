#!/usr/bin/env bash
# The records of Helm releases, local charts and operators' objects, and the commands that they advise.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

parents="parentRefs: [{$to_edge}]"
tree() {
    new_repository
    put edge.yaml "$(edge)"
    put release.yaml "$@"
}
# chart FOLDER [MORE]
chart() { put "$1/Chart.yaml" "{apiVersion: v2, name: ${1##*/}, version: 1.0.0${2:+, $2}}"; }
# route_template FOLDER [FIRST_LINE LAST_LINE]
route_template() { put "$1/templates/route.yaml" "${2-}" "$(route '{{ .Release.Name }}' "$to_edge" '{{ .Values.host }}')" "${3-}"; }
# unchecked NAME 'FILE ...' [ARGUMENT]...: where the warnings are.
unchecked() {
    findings "$1" 'select(.rule == "not-rendered" and .severity == "warning") | .source.file | ltrimstr("./")' "$2" "${@:3}" .
}
counts() { json "$1" '.coverage.unchecked[] | "\(.cause):\(.count):\(.evidence)"' "$2"; }
advises() { findings "$1" 'select(.rule == "not-rendered") | .fix | sub(".*, run: "; "")' "$2" .; }
# values NAME VALUES 'FILE ...': for a remote chart.
values() {
    tree "$(release wiki/wiki wiki "$2")"
    unchecked "$1" "$3"
}

values 'a release without a sign of Routes has no warning' 'replicas: 2' ''
counts 'but is counted' chart:1:false
values 'an inferred Route is evidence' "route: {$parents, hostnames: [wiki.example.com]}" release.yaml
counts 'and the release is counted as not checked' chart:1:true
values 'a disabled one is not' "route: {enabled: false, $parents}" ''
values 'nor is a mesh Route' 'route: {parentRefs: [{kind: Service, group: "", name: wiki}]}' ''
values 'nor a solver' "solver: {gatewayHTTPRoute: {$parents}}" ''
values 'nor support for Gateway API' 'gatewayAPI: {enabled: true}' ''
values 'nor an Ingress, for lint' 'ingress: {hosts: [wiki.example.com]}' ''
values 'a Route that is only switched on' 'httpRoute: {enabled: true}' release.yaml
values 'a whole Gateway' 'extraObjects: [{apiVersion: gateway.networking.k8s.io/v1, kind: Gateway, metadata: {name: own}}]' release.yaml
values 'a manifest as text' 'extraObjects: ["kind: HTTPRoute\nspec: {parentRefs: [{name: edge}]}"]' release.yaml
values 'a default parent' "routes: {a: {$parents, hostnames: [a.example.com]}, b: {hostnames: [b.example.com]}}" release.yaml
prints 'is named' 'a Route with a default parent in routes.b'
attaches 'and is not guessed' a.example.com=wiki/wiki-a
values 'the name of a Gateway of the input' 'expose: {gateway: {name: edge}}' release.yaml
values 'not that of another' 'expose: {gateway: {name: other}}' ''
values 'nor under another key' 'cluster: {name: edge}' ''
values 'a hostname that a listener covers' 'hostname: wiki.example.com' release.yaml
put route.yaml "$(route wiki/wiki "$to_edge" wiki.example.com)"
unchecked 'unless a Route serves it' ''
values 'not one that it connects to' 'email: {host: mail.example.com}' ''
values 'not one that none covers' 'hostname: wiki.example.org' ''
tree "$(release wiki/wiki app-template "controllers: {app: {}}, service: {app: {ports: {http: {port: 80}}}}, route: {app: {$parents, hostnames: [a.example.com]}}")"
unchecked 'app-template is read' ''
counts 'and is not counted' ''

new_repository
put apps/release.yaml "$(release wiki/wiki wiki "route: {$parents, hostnames: [\"\${HOST}\"]}")"
put apps/edge.yaml "$(edge)"
for name in one two; do
    put "clusters/$name/sync.yaml" "$(flux apps ./apps "postBuild: {substitute: {HOST: $name.example.com}}")"
done
unchecked 'a release in two clusters is one warning' apps/release.yaml
counts 'and counts once' chart:1:true
prints 'its command declares the variables, and names a cluster' '--with . --var HOST --cluster one'

# Local charts.
tree "$(application shop 'path: shop, helm: {valueFiles: [prod.yaml]}' 'namespace: store')"
chart shop
route_template shop '{{- if .Values.httpRoute.enabled -}}' '{{- end }}'
put shop/values.yaml 'httpRoute: {enabled: false}' "other: {$parents}"
put shop/prod.yaml 'host: shop.example.com'
unchecked 'a template that is switched off is no evidence' ''
counts 'and the chart counts once' chart:1:false
attaches 'nothing is inferred for it' ''
put shop/values.yaml 'httpRoute: {enabled: false}'
put shop/prod.yaml 'httpRoute: {enabled: true}'
unchecked 'the release may switch it on' shop/Chart.yaml
counts 'it still counts once' chart:1:true
advises 'the command has its name, namespace and files' \
    'helm template shop ./shop --namespace store -f ./shop/prod.yaml | gwhost-lint --namespace store --with .'
given '---' '# Source: shop/templates/route.yaml' "$(route store/web "$to_edge" shop.example.com | tail -n +2)"
unchecked 'the warning ends when the chart is piped in' '' -
given '---' '# Source: other/templates/route.yaml' "$(route store/web "$to_edge" shop.example.com | tail -n +2)"
unchecked 'but not for another chart' shop/Chart.yaml -

run gwhost-lint -o accept --disable listener-unused .
out >"$scratch/one.accept"
put second.yaml "$(application outlet 'path: shop, helm: {valueFiles: [prod.yaml]}' 'namespace: outlet')"
unchecked 'each release has a warning' 'shop/Chart.yaml shop/Chart.yaml'
unchecked 'which one stored line accepts' '' --accept "$scratch/one.accept"
given '---' '# Source: shop/templates/route.yaml' "$(route store/shop "$to_edge" shop.example.com | tail -n +2)"
unchecked 'rendering one leaves the other' shop/Chart.yaml -
prints 'by name' 'outlet/outlet'
given ''
rm second.yaml

put shop/prod.yaml 'ready: true' 'httpRoute: {enabled: false}'
while IFS='|' read -r first last wanted; do
    route_template shop "$first" "$last"
    unchecked "$first ... $last" "${wanted:+shop/Chart.yaml}"
done <<'END'
{{ if and .Values.ready (.Values.httpRoute).enabled }}|{{ end }}|
{{/* {{ end }} */}}{{ with $.Values.absent }}{{ if .x }}{{ end }}|{{ end }}|
{{ if or .Values.ready .Values.httpRoute.enabled }}|{{ end }}|on
{{ if not .Values.httpRoute.enabled }}|{{ end }}|on
{{ if and .Values.ready (or .Values.absent .Values.ready) }}|{{ end }}|on
{{ if .Values.httpRoute.enabled }}{{ else }}|{{ end }}|on
{{ if .Values.httpRoute.enabled }}{{ end }}||on
{{ with .Subcharts.inner }}{{ if .Values.absent }}|{{ end }}{{ end }}|on
END
route_template shop '{{- if .Values.httpRoute.enabled }}' '{{- end }}'
rm shop/prod.yaml
put release.yaml "$(application shop 'path: shop, helm: {valueFiles: ["https://values.example/prod.yaml"]}' 'namespace: store')"
findings 'values that cannot be read may switch it on' 'select(.message | test("templates")) | .severity' warning .
rm release.yaml
unchecked 'so may whatever deploys a chart that nothing here does' shop/Chart.yaml
advises 'its command has no name' 'helm template ./shop | gwhost-lint --with .'
put shop/values.yaml 'host: ""'
advises 'and asks for values if a hostname is empty' 'helm template ./shop -f VALUES | gwhost-lint --with .'

# Dependencies.
# umbrella NAME DEPENDENCY VALUES 'FILE ...'
umbrella() {
    chart top "dependencies: [{name: inner, version: 1.0.0, $2}]"
    put top/values.yaml "{$3}"
    unchecked "$1" "$4"
}
tree "$(application top 'path: top' 'namespace: store')"
chart top/charts/inner
route_template top/charts/inner
umbrella 'a subchart is part of its parent' 'alias: web' '' top/Chart.yaml
umbrella 'a false condition disables it' 'condition: "absent,use.web"' 'use: {web: false}' ''
umbrella 'a string does not' 'condition: use.web' 'use: {web: "false"}' top/Chart.yaml
umbrella 'a false tag does' 'tags: [a, b]' 'tags: {a: false}' ''
umbrella 'unless another is true' 'tags: [a, b]' 'tags: {a: false, b: true}' top/Chart.yaml
umbrella 'the condition overrides the tags' 'tags: [a], condition: web' 'tags: {a: false}, web: true' top/Chart.yaml
put top/charts/inner/values.yaml "route: {$parents}"
umbrella 'a subchart has defaults' 'alias: web' 'web: {route: {hostnames: [web.example.com]}}' top/Chart.yaml
attaches 'which give a Route its parent' web.example.com=store/top-web
mv top/charts/inner inner
umbrella 'a file:// dependency counts too' 'repository: "file://../inner"' '' top/Chart.yaml
prints 'and must be copied first' 'helm dependency build ./top && helm template'
chart inner 'dependencies: [{name: top, repository: "file://../top"}]'
unchecked 'a cycle ends' top/Chart.yaml
rm -r inner
umbrella 'a chart without templates ignores other keys' 'repository: "https://charts.example"' "blog: {route: {$parents, hostnames: [a.example.com]}}" ''
attaches 'and makes no Route from them' ''
umbrella 'a disabled remote dependency' 'condition: use' "use: false, inner: {route: {$parents, hostnames: [a.example.com]}}" ''
attaches 'makes none either' ''

# Commands.
tree "$(object argoproj.io/v1alpha1 Application argocd/wiki "destination: {namespace: wiki}, source: {repoURL: \"https://me:hunter2@charts.example/all\",
    chart: wiki, targetRevision: \">=1\", helm: {valuesObject: {password: hunter2, route: {$parents}},
    parameters: [{name: db.password, value: hunter2}, {name: host, value: wiki.example.com}]}}")"
advises 'a remote chart with inline values and parameters' "yq -r .spec.source.helm.valuesObject ./release.yaml | helm template wiki wiki\
 --repo https://charts.example/all --version '>=1' --namespace wiki -f - --set db.password=VALUE --set host=wiki.example.com\
 -a gateway.networking.k8s.io/v1,gateway.networking.k8s.io/v1/HTTPRoute | gwhost-lint --namespace wiki --with ."
lacks 'no secret is shown' hunter2
tree "$(release wiki/other other '')" "$(release wiki/wiki wiki "route: {$parents}" 'releaseName: --post-renderer=x')"
run gwhost-lint .
prints 'one of several documents is selected' 'select(.kind == "HelmRelease" and .metadata.name == "wiki" and .metadata.namespace == "wiki") | .spec.values'
prints 'a name never becomes an option' 'helm template NAME wiki'
kustomization . 'resources: [edge.yaml, release.yaml]' \
    'patches: [{target: {name: wiki}, patch: "[{op: add, path: /spec/values/route/hostnames, value: [a.example.com]}]"}]'
run gwhost-lint .
prints 'values that are patched are not taken from the file' '-f INLINE'

tree "$(release wiki/wiki wiki "route: {$parents, hostnames: [wiki.example.com]}")"
given '---' '# Source: wiki/templates/route.yaml' "$(route wiki/real "$to_edge" wiki.example.com | tail -n +2)"
attaches 'a rendered release replaces what was inferred' wiki.example.com=wiki/real -
given ''

# Gateways.
# made NAME CHART VALUES WANTED: whether the note about the parent points at the release.
made() {
    new_repository
    put release.yaml "$(release proxy/proxy "$2" "$3")"
    put route.yaml "$(route shop/web 'name: traefik-gateway, namespace: proxy' shop.example.com)"
    findings "$1" 'select(.rule == "parent-not-found") | .related[].source.file' "$4" .
}
provider='providers: {kubernetesGateway: {enabled: true}}'
made "Traefik's chart makes a Gateway" traefik "$provider" ./release.yaml
unchecked 'which is evidence' release.yaml
made 'not under another name' traefik "$provider, gateway: {name: other}" ''
made 'not if it is disabled' traefik "$provider, gateway: {enabled: false}" ''
made 'not without the provider' traefik 'gateway: {listeners: {web: {port: 8000}}}' ''
unchecked 'which is then no evidence' ''
made 'any chart with listeners may' proxy 'gateway: {listeners: [{port: 80}]}' ./release.yaml
made 'but only in its namespace' proxy 'gateway: {namespace: other, listeners: [{port: 80}]}' ''

# Operators, and releases in files.
# piped NAME WANTED DOCUMENT...
piped() {
    given "$(edge)" "${@:3}"
    findings "$1" 'select(.rule == "not-rendered") | .object' "$2" -
}
dashboard=$(object example.com/v1 Dashboard mon/main "httpRoute: {spec: {$parents, hostnames: [mon.example.com]}}")
piped "an operator's object" Dashboard/mon/main "$dashboard"
counts 'is counted' operator:1:true
piped 'unless the input has its Route' '' "$dashboard" "$(route mon/made "$to_edge" mon.example.com)"
piped 'that of another namespace is not' Dashboard/mon/main "$dashboard" "$(route other/main "$to_edge" mon.example.com)"
piped 'without hostnames, the name decides' '' "$(object example.com/v1 Dashboard mon/main "$parents")" "$(route mon/main-route "$to_edge" a.example.com)"
piped 'listeners' Proxy/mon/main "$(object example.com/v1 Proxy mon/main 'gateway: {listeners: [{port: 80}]}')"
piped 'not those of a broker' '' "$(object example.com/v1 Broker mon/main 'listeners: [{port: 9092}]')"
piped 'not the parentRef of another API' '' "$(object example.com/v1 Folder main 'parentRef: {name: org}')"
piped 'not a policy' '' "$(object example.com/v1 Policy mon/main "targetRefs: [{kind: Gateway, name: edge}], $parents")"
piped 'but what targets a workload' Canary/mon/main "$(object example.com/v1 Canary mon/main "targetRef: {kind: Deployment, name: a}, gatewayRefs: [{$to_edge}]")"
piped 'not a status' '' "$(top="status: {$parents}" object example.com/v1 Dashboard mon/main '')"
piped 'an annotation turns it off' '' "$(meta='annotations: {gwhost/ignore: not-rendered}' object example.com/v1 Dashboard mon/main "$parents")"
wiki=$(release wiki/wiki wiki "route: {$parents, hostnames: [wiki.example.com]}")
piped 'a HelmRelease on standard input' HelmRelease/wiki/wiki "$wiki"
piped 'unless it is in a dump with its Route' '' "$wiki" "$(route wiki/wiki "$to_edge" wiki.example.com)"
piped 'an Application' Application/argocd/wiki "$(application wiki "chart: wiki, helm: {values: \"route:\\n  $parents\"}" 'namespace: wiki')"
tree "$dashboard"
unchecked "an operator's object in a plain directory" release.yaml
kustomization . 'resources: [edge.yaml, release.yaml]'
unchecked 'and in a kustomization' release.yaml

tree "$(application shop 'path: shop, helm: {valueFiles: ["a,b.yaml"], fileParameters: [{name: host, path: "c,d"}]}' 'namespace: shop')"
chart shop
route_template shop
put shop/a,b.yaml 'replicas: 1'
put shop/c,d shop.example.com
run gwhost-lint .
prints 'Helm must not split the name of a file at a comma' "-f '\"./shop/a,b.yaml\"' --set-file 'host=./shop/c\\,d'"

tree ''
chart shop
put shop/templates/notes.yaml '{{- /*' 'Its parentRefs are set elsewhere.' '*/}}' 'kind: ConfigMap'
unchecked 'a comment of several lines is no evidence' ''
put shop/templates/more.yaml '{{/* a */}}' 'path: /*' 'parentRefs: []' '{{/* b */}}'
unchecked 'what is between comments is' shop/Chart.yaml

tree "$(release network/dns external-dns 'sources: [gateway-httproute], extraArgs: [--gateway-name=edge]')"
run gwhost-lint --all .
prints "a flag's message names its release" 'is not evaluated: in release network/dns, it may'

tree "$(application wiki 'chart: wiki, helm: {parameters: [{name: gateway.pwd, value: hunter2}, {name: ghost.licence, value: hunter2},
    {name: global.baseDomain, value: example.com}, {name: "route.parentRefs[0].name", value: edge}]}' 'namespace: wiki')"
run gwhost-lint --all .
prints 'a parameter is shown for its last key alone' \
    "--set gateway.pwd=VALUE --set ghost.licence=VALUE --set global.baseDomain=example.com --set 'route.parentRefs[0].name=edge'"

tree "$(object argoproj.io/v1alpha1 Application argocd/wiki 'source: {repoURL: "oci://me:hun@ter2@registry.example/all?a=b", chart: wiki}')"
run gwhost-lint --all .
prints 'a URL in a command has no credentials' 'helm template wiki oci://registry.example/all/wiki '

ignore='annotations: {gwhost/ignore: not-rendered}'
tree "$(meta=$ignore release wiki/wiki wiki 'httpRoute: {enabled: true}')" \
    "$(meta=$ignore application blog 'chart: blog, helm: {valuesObject: {httpRoute: {enabled: true}}}' 'namespace: blog')"
unchecked 'gwhost/ignore on what installs a release ends its warning' ''
counts 'and it is still counted' chart:2:true

done_testing
