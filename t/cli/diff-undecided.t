#!/usr/bin/env bash
# gwhost-diff on what it cannot evaluate: records, Gateways and Routes that are elsewhere, and variables.
# shellcheck disable=SC2016 # the variables are for Flux and Helm
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# edit NAME 'ROW ...' COMMAND...: the rows that the command's edit gives. One that would be a loss is "lost?:HOSTNAME".
edit() {
    rm -rf "$scratch/old" "$scratch/new"
    cp -R . "$scratch/old"
    cp -R . "$scratch/new"
    (cd "$scratch/new" && "${@:3}")
    ! diff -r "$scratch/old" "$scratch/new" >/dev/null || same "$1: the edit changes a file" no yes
    run gwhost-diff -o json "$scratch/old" "$scratch/new"
    json "$1" '[.changes[] | "\(if .change == "undecided" then "\(.would_be // "")?" else .change end):\(.hostname // "")"] | sort[]' "$2"
}
replace() { sed -i "s|$2|$3|" "$1"; }
append() { printf '%s\n' "${@:2}" >>"$1"; }

# accepted_then NAME STATUS COMMAND...: accepts the last edit, makes a further one, and compares again.
accepted_then() {
    gwhost-diff -o accept "$scratch/old" "$scratch/new" >"$scratch/accepted" 2>/dev/null
    (cd "$scratch/new" && "${@:3}")
    run gwhost-diff --accept "$scratch/accepted" "$scratch/old" "$scratch/new"
    exits "$1" "$2"
}

new_repository
put edge.yaml "$(edge)"
put release.yaml "$(release shop/web './chart, sourceRef: {kind: GitRepository, name: flux-system}' 'host: shop.example.com, image: {tag: v1}')"
put chart/Chart.yaml 'name: web' 'version: 1.0.0'
put chart/values.yaml 'replicaCount: 1' 'prefix: /a' 'host: web.test' 'service: {port: 80}' 'env: {LEVEL: info}' 'name: web'
put chart/templates/_helpers.tpl '{{- define "web.name" -}}' '{{ .Values.name }}' '{{- end -}}' \
    '{{- define "web.labels" -}}' 'app.kubernetes.io/version: {{ .Values.image.tag }}' '{{- end -}}' \
    '{{- define "web.env" -}}' '{{ toYaml .Values.env }}' '{{- end -}}'
put chart/templates/route.yaml 'apiVersion: gateway.networking.k8s.io/v1' 'kind: HTTPRoute' \
    'metadata: {name: {{ include "web.name" . }}, labels: { {{ include "web.labels" . }} }}' \
    'spec: {parentRefs: [{name: edge}], hostnames: [{{ .Values.host }}], rules: [{matches: [{path: {value: {{ .Values.prefix }}}}]}]}'
put chart/templates/service.yaml 'kind: Service' 'spec: {ports: [{port: {{ .Values.service.port }}}]}'
put chart/templates/pods.yaml 'kind: Deployment' 'spec: {replicas: {{ .Values.replicaCount }}, env: {{ include "web.env" . }}}'
edit "a local chart's Route template" '?:' replace chart/templates/route.yaml edge other
accepted_then 'once accepted, it stays so after a comment' 0 append chart/templates/route.yaml '# why' '{{/* and how */}}'
accepted_then 'but not after another edit' 1 replace chart/values.yaml /a /b
edit 'a helper' '?:' replace chart/templates/_helpers.tpl '.Values.name' '.Release.Name'
edit 'a default that the Route reads' '?:' replace chart/values.yaml /a /b
edit 'even one that the release overrides' '?:' replace chart/values.yaml web.test app.test
edit 'one that its helper reads' '?:' replace chart/values.yaml 'name: web' 'name: app'
edit 'one that its Service reads' '?:' replace chart/values.yaml 80 81
edit 'a value of the release' '?:' replace release.yaml shop.example store.example
edit 'an image' '' replace release.yaml 'v1}' 'v2}'
edit 'an image in a template' '' append chart/templates/pods.yaml 'image: web:2'
edit 'a count of replicas' '' replace chart/values.yaml 'replicaCount: 1' 'replicaCount: 2'
edit 'a value that only the pods read' '' replace chart/values.yaml info debug
edit "the chart's version" '' replace chart/Chart.yaml 1.0.0 1.0.1
says 'is only counted' 'Not compared'
edit 'a renamed template' '' mv chart/templates/route.yaml chart/templates/httproute.yaml
edit 'a moved folder' '' eval 'mv chart web && replace release.yaml ./chart ./web'
rm release.yaml
put chart/values-prod.yaml 'host: shop.example.com' 'image: {tag: v1}'
edit 'other values of a chart that nothing releases' '?:' replace chart/values-prod.yaml shop store
edit 'but not their image' '' replace chart/values-prod.yaml v1 v2
edit 'a chart that is removed' 'lost?:' rm -r chart

rm chart/templates/route.yaml
put release.yaml "$(release shop/web './chart, sourceRef: {kind: GitRepository, name: flux-system}' '')"
edit "a chart's Service that no Route uses" '' replace chart/values.yaml 80 81
put route.yaml "$(route shop/web "$to_edge" shop.example.com)"
edit 'one that is the backend of a Route' 'changed?:shop.example.com' replace chart/values.yaml 80 81
edit 'but not its pods' '' replace chart/templates/pods.yaml env: environment:
put chart/templates/scaler.yaml 'kind: VerticalPodAutoscaler' 'spec: {targetRef: {kind: Deployment}, updatePolicy: Auto}'
edit 'nor what targets them' '' replace chart/templates/scaler.yaml 'Auto}' 'Off}'
put chart/templates/policy.yaml 'kind: SecurityPolicy' 'spec: {targetRefs: [{kind: HTTPRoute, name: web}], action: Allow}'
edit "a chart's policy" '?:' replace chart/templates/policy.yaml Allow Deny

new_repository
put edge.yaml "$(edge)"
put release.yaml "$(release shop/web 'web, version: 1.0.0' 'httpRoute: {enabled: true, host: shop.example.com, path: /a}, service: {port: 80}, image: {tag: v1}, env: {A: b}')"
edit "the hostname in a remote chart's values" 'gained?:store.example.com lost?:shop.example.com' replace release.yaml shop.example store.example
edit 'its path' 'changed?:shop.example.com' replace release.yaml 'path: /a' 'path: /b'
edit 'its port' 'changed?:shop.example.com' replace release.yaml 80 81
edit 'its version' '' replace release.yaml 1.0.0 1.1.0
says 'is counted' 'Not compared'
edit 'its other values' '' replace release.yaml 'v1}, env: {A: b' 'v2}, env: {A: c'
edit 'a Route that is switched off' 'lost?:shop.example.com' replace release.yaml true false
put release.yaml "$(release shop/web web "route: {parentRefs: [{$to_edge}], hostnames: [shop.example.com]}")"
edit 'an inferred Route has one row' 'lost?:shop.example.com' rm release.yaml
put release.yaml "$(release shop/web 'app-template, version: 5.0.0' "service: {app: {controller: app, ports: {http: {port: 80}}}}, route: {app: {parentRefs: [{$to_edge}], hostnames: [shop.example.com]}}")"
edit 'a new version of app-template' '' replace release.yaml 5.0.0 9.0.0
put release.yaml "$(object example.com/v1 App shop/web 'route: {hostname: shop.example.com}, size: 1')"
edit "the hostname in an operator's object" 'gained?:store.example.com lost?:shop.example.com' replace release.yaml shop.example store.example
edit 'but not the rest of it' '' replace release.yaml 'size: 1' 'size: 2'
put release.yaml "$(object networking.istio.io/v1 VirtualService shop/web 'http: [{route: [{destination: {host: blue}}]}]')"
edit "nor another API's backend" '' replace release.yaml blue green
put release.yaml "$(object fluxcd.controlplane.io/v1 ResourceSet shop/all 'inputs: [{id: a}], resources: [{apiVersion: helm.toolkit.fluxcd.io/v2, kind: HelmRelease, spec: {chart: {spec: {chart: web, version: 1.0.0}}}}]')"
edit 'an input of a ResourceSet' '?:' replace release.yaml 'id: a' 'id: b'
edit 'but not the version of its chart' '' replace release.yaml 1.0.0 1.1.0
put release.yaml "$(object fluxcd.controlplane.io/v1 ResourceSet shop/all 'inputs: [{id: a}], resources: [{kind: HTTPRoute, spec: {parentRefs: [{name: edge}]}}]')"
edit 'an input of one that makes Routes' '?:' replace release.yaml 'id: a' 'id: b'
put release.yaml "$(object fluxcd.controlplane.io/v1 ResourceSet shop/all 'inputs: [{id: a}], resources: [{apiVersion: v1, kind: ServiceAccount}]')"
edit 'nor one that makes only unrelated objects' '' replace release.yaml 'id: a' 'id: b'
put release.yaml "$(application web 'path: app' 'namespace: shop')"
put app/route.jsonnet "{kind: 'HTTPRoute', spec: {parentRefs: [{name: 'edge'}], rules: (import 'pods.jsonnet').rules}}"
put app/pods.jsonnet '{' "  image: 'web:1'," "  rules:: ['a']," '}'
put app/job.jsonnet "{kind: 'Job', command: 'run'}"
edit 'a file that Jsonnet with a Route imports' '?:' replace app/pods.jsonnet "'a'" "'b'"
edit 'but not its image' '' replace app/pods.jsonnet web:1 web:2
edit 'nor Jsonnet for another kind' '' replace app/job.jsonnet run stop

new_repository
put edge.yaml "$(edge)"
put route.yaml "$(route shop/web "$to_edge" shop.example.com)"
kustomization app 'namespace: shop' 'resources:' '- https://git.example/app//deploy?ref=v1'
kustomization tools 'namespace: tools' 'resources:' '- https://git.example/tools//deploy?ref=v1'
edit 'the ref of a remote base' '?:' replace app/kustomization.yaml v1 v2
accepted_then 'once accepted, a moved line keeps it so' 0 sed -i '1i# first' app/kustomization.yaml
accepted_then 'but not a patch' 1 append app/kustomization.yaml 'namePrefix: a-'
edit 'a comment beside it' '' sed -i '1i# first' app/kustomization.yaml
edit 'its folder moves' '' mv app shop
edit 'a base that is removed' 'lost?:' rm -r app
edit 'a Route that a changed base may now hold' '?: lost?:shop.example.com' eval 'rm route.yaml && replace app/kustomization.yaml v1 v2'
edit 'but not a base of another namespace' '?: lost:shop.example.com' eval 'rm route.yaml && replace tools/kustomization.yaml v1 v2'
edit 'a Route that a missing file may hold' 'gained?: lost?:shop.example.com' eval 'rm route.yaml && kustomization more "resources: [made/route.yaml]"'

new_repository
put apps/edge.yaml "$(edge)"
for name in prod staging; do
    put "clusters/$name/all.yaml" "$(flux apps ./apps)" \
        "$(object source.toolkit.fluxcd.io/v1 GitRepository flux-system/other 'url: "https://git.example/other", ref: {tag: v1}')" \
        "$(flux other ./deploy | sed 's/name: flux-system}/name: other}/')"
done
edit 'the tag of a source' '?:' replace clusters/prod/all.yaml 'tag: v1' 'tag: v2'
json 'only in its cluster' '.changes[].cluster' prod

# This line is what an earlier release wrote for the first edit. It covered only the values that look like a Route.
new_repository
put release.yaml "$(release shop/web web 'route: {hostnames: [a.test], path: /a}, service: {port: 80}')"
kustomization . 'resources: [release.yaml]'
edit 'values with a stored fingerprint' 'changed?:a.test' replace release.yaml 'path: /a' 'path: /b'
put "$scratch/stored" 'd1-2l65m0mbt0s8q'
run gwhost-diff --accept "$scratch/stored" "$scratch/old" "$scratch/new"
exits 'stay accepted' 0
replace release.yaml 'path: /a' 'path: /b'
edit 'a later edit beside them' 'changed?:a.test' replace release.yaml 80 81
run gwhost-diff --accept "$scratch/stored" "$scratch/old" "$scratch/new"
exits 'is not accepted by that line' 1

new_repository
put route.yaml "$(route shop/web "$to_edge" 'a.test b.test' "$(rule web 'path: {value: /a}')")"
put service.yaml "$(object v1 Service shop/web 'selector: {app: web}, ports: [{port: 80}]')"
edit 'a removed Route whose Gateway is elsewhere' 'lost?:a.test lost?:b.test' rm route.yaml
run gwhost-diff --fail-on lost "$scratch/old" "$scratch/new"
exits 'fails on lost' 1
run gwhost-diff --fail-on lost "$scratch/new" "$scratch/old"
exits 'and an added one does not' 0
edit 'another hostname' 'gained?:c.test lost?:b.test' replace route.yaml b.test c.test
edit 'another backend' 'moved?:a.test moved?:b.test' replace route.yaml 'web, port' 'app, port'
edit 'another Gateway' 'moved?:a.test moved?:b.test' replace route.yaml edge other
edit 'a narrower path' 'lost?:a.test lost?:b.test' replace route.yaml 'value: /a' 'value: /a/b'
edit 'a wider one' 'gained?:a.test gained?:b.test' replace route.yaml 'value: /a' 'value: /'
edit 'its Service loses the port' 'lost?:a.test lost?:b.test' replace service.yaml 80 81
edit 'another name and file' '' eval "replace route.yaml 'name: web}' 'name: shop}' && mv route.yaml shop.yaml"

new_repository
put edge.yaml "$(edge)"
edit 'the hostname of a listener without Routes' 'lost?:*.example.com' replace edge.yaml example.com example.org
edit 'its port' 'lost?:*.example.com' replace edge.yaml 80 81
edit 'its namespaces' 'lost?:*.example.com' replace edge.yaml All Same
put set.yaml "$(listener_set shop/more 'name: far' "$(listener http HTTP 80 a.test)")"
edit 'a ListenerSet whose Gateway is elsewhere too' 'lost?:a.test' replace set.yaml a.test b.test
edit 'a label' '' replace edge.yaml 'name: edge' 'name: edge, labels: {a: b}'
put route.yaml "$(route shop/web "$to_edge" shop.example.com)"
edit 'a listener whose Routes the input has' '' replace edge.yaml '\*.example.com' shop.example.com
kustomization app 'resources: ["https://git.example/app"]'
edit 'unless a remote base may have more' 'lost?:*.example.com' replace edge.yaml '\*.example.com' shop.example.com
edit 'but a row that says so is enough' lost:shop.example.com replace edge.yaml example.com example.org

new_repository
put cluster/apps.yaml "$(flux apps ./apps 'postBuild: {substituteFrom: [{kind: Secret, name: vars}]}')"
put apps/edge.yaml "$(edge_for '*.${DOMAIN}')"
put apps/shop.yaml "$(route shop/web "$to_edge" 'shop.${DOMAIN}')"
put apps/wiki.yaml "$(route shop/wiki "$to_edge" 'wiki.${DOMAIN}')"
edit 'a hostname with a variable is lost for every value' 'lost:shop.${DOMAIN}' rm apps/shop.yaml
edit 'and moved' 'moved:shop.${DOMAIN}' replace apps/shop.yaml 'web, port' 'app, port'
edit 'unless its backend may be the same' 'moved?:shop.${DOMAIN}' replace apps/shop.yaml 'web, port' '"${APP}", port'
edit 'or a new name may be' 'gained?:${APP}.${DOMAIN} lost?:shop.${DOMAIN}' replace apps/shop.yaml 'shop\.' '${APP}.'
edit 'a renamed Route with a variable' '' replace apps/shop.yaml 'name: web}' 'name: shop}'
all='lost?:*.${DOMAIN} lost?:shop.${DOMAIN} lost?:wiki.${DOMAIN}'
edit 'nothing fills it any more' "$all" replace cluster/apps.yaml ', postBuild.*]}' ''
edit 'another Secret fills it' "$all" replace cluster/apps.yaml vars other
put cluster/vars.yaml "$(top='stringData: {DOMAIN: "ENC[one]", TOKEN: "ENC[two]"}' object v1 Secret flux-system/vars)"
edit 'its encrypted value changes' "$all" replace cluster/vars.yaml one three
lacks 'and is not shown' three
edit 'but not that of another variable' '' replace cluster/vars.yaml two three
put cluster/vars.yaml "$(object bitnami.com/v1alpha1 SealedSecret flux-system/vars 'encryptedData: {DOMAIN: one, TOKEN: two}')"
edit 'its sealed value changes' "$all" replace cluster/vars.yaml 'DOMAIN: one' 'DOMAIN: three'
edit 'but not that of another' '' replace cluster/vars.yaml two three

# Sources, and the Namespaces of what is not evaluated

new_repository
put cluster/source.yaml "$(object source.toolkit.fluxcd.io/v1 GitRepository flux-system/home 'url: "https://git.example/a/home"')"
put cluster/charts.yaml "$(object source.toolkit.fluxcd.io/v1 HelmRepository flux-system/charts 'url: "https://charts.example"')"
put cluster/apps.yaml "$(flux apps ./apps | sed 's/name: flux-system/name: home/')"
put apps/edge.yaml "$(edge | sed 's/from: All/from: Selector, selector: {matchLabels: {open: all}}/')"
put apps/namespace.yaml 'apiVersion: v1' 'kind: Namespace' 'metadata: {name: shop, labels: {open: all, team: red}}'
from_charts='web, sourceRef: {kind: HelmRepository, name: charts, namespace: flux-system}'
put apps/release.yaml "$(release shop/db "$from_charts" 'size: 1')"
edit 'a Kustomization loses its source' '?:' rm cluster/source.yaml
edit 'its source is another repository' '?:' replace cluster/source.yaml a/home a/other
edit 'but not a mirror' '' replace cluster/source.yaml git.example/a mirror.example/b
edit 'nor a new name for it' '' sed -i 's/name: home/name: own/' cluster/source.yaml cluster/apps.yaml
edit 'a release without Routes loses its source' '' rm cluster/charts.yaml
edit 'its Namespace loses a label' '' replace apps/namespace.yaml 'open: all, ' ''
put apps/release.yaml "$(release shop/web "$from_charts" 'httpRoute: {enabled: true, hostnames: [shop.example.com]}')"
edit 'a release with Routes loses its source' '?:' rm cluster/charts.yaml
edit 'its Namespace loses the label that a listener selects' 'lost?:' replace apps/namespace.yaml 'open: all, ' ''
edit 'but not another' '' replace apps/namespace.yaml red blue

new_repository
put edge.yaml "$(gateway edge "$(listener a HTTP 80 shop.example.com)$(listener b TCP 80)")"
put route.yaml "$(route web 'name: edge' shop.example.com)"
edit 'an edit of a Route whose listener has a conflict in both versions' '?:' replace route.yaml '^spec: {' 'spec: {rules: [{backendRefs: [{name: b, port: 1}]}], '
edit 'but not a comment in it' '' append route.yaml '# why'

new_repository
put ingress.yaml "$(object networking.k8s.io/v1 Ingress shop/web 'ingressClassName: nginx, rules: [{host: shop.example.com, http: {paths: [{path: /, pathType: Prefix, backend: {service: {name: web, port: {number: 80}}}}]}}]')"
put sync.yaml "$(release shop/cache redis '')"
to_chart() { rm ingress.yaml && put release.yaml "$(release shop/web web "$1")"; }
edit 'an Ingress gives way to a chart that enables one without a host' 'gained?: lost?:shop.example.com lost?:shop.example.com' to_chart 'ingress: {enabled: true}'
edit "a NetworkPolicy's ingress is none" 'lost:shop.example.com lost:shop.example.com' to_chart 'networkPolicy: {ingress: {enabled: true}}'

new_repository
put charts/web/Chart.yaml 'name: web'
put charts/web/templates/route.yaml "$(route web 'name: edge' '{{ .Values.host }}')"
kustomization . 'namespace: shop' 'helmCharts: [{name: web, releaseName: web, namespace: shop}]'
edit "the namespace of a kustomization, which a chart's Route may lack" '?:' sed -i /^namespace/d kustomization.yaml

done_testing
