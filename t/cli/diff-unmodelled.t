#!/usr/bin/env bash
# gwhost-diff: what is on a request's path and is not modelled, and the account of each object that differs.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/support/ingresses.sh
. "$root/t/support/ingresses.sh"

ROW='.changes[] | "\(.change) \(.hostname): \(.cause.message | gsub("/default/"; "/"));"'

# rows NAME OLD NEW 'CHANGE HOSTNAME: CAUSE; ...' [ARGUMENT]...: each version is $both and its own documents.
rows() {
    printf '%s\n' "$both" "$2" >old.yaml
    printf '%s\n' "$both" "$3" >new.yaml
    run gwhost-diff -o json "${@:5}" old.yaml new.yaml
    json "$1" "$ROW" "$4"
}

# edit NAME DOCUMENTS FROM TO WANTED: the same, where the new version has one text replaced.
edit() {
    [[ $2 == *"$3"* ]] || same "$1: the text is there" "$2" "$3"
    rows "$1" "$2" "${2/"$3"/$4}" "$5"
}

# policy NAME TARGET [SPEC] [KIND]
policy() { object policies.example/v1 "${4:-LimitPolicy}" "$1" "targetRefs: [{$2}], ${3:-rate: 1}"; }
custom() { object proxy.example/v1 "$@"; }
web() { route "${name:-web}" 'name: edge' a.test "{backendRefs: [{name: web, port: 80}]${1:+, $1}}"; }
edge=$(gateway edge "$(listener http HTTP 80)")
to_web='kind: HTTPRoute, name: web'

# Policies

both=$edge$'\n'$(web 'name: main')$'\n'$(route other 'name: edge' b.test)
edit 'a target without a name is none' "$(policy p "$to_web")" ', name: web' '' 'changed a.test: LimitPolicy/p no longer applies;'
changed='LimitPolicy/p is changed in spec.rate;'
for target in "$to_web" "$to_web, sectionName: main" 'kind: Service, name: web'; do
    edit "a policy of $target" "$(service web '{port: 80}' && policy p "$target")" 'rate: 1' 'rate: 2' "changed a.test: $changed"
done
for target in 'kind: Gateway, name: edge' 'kind: Gateway, name: edge, sectionName: http' 'kind: GatewayClass, name: test' \
    'kind: Namespace, name: default'; do
    edit "a policy of $target" "$(api GatewayClass test 'controllerName: example.com/c' && policy p "$target")" 'rate: 1' 'rate: 2' \
        "changed a.test: $changed changed b.test: $changed"
done
for target in "$to_web, sectionName: none" 'kind: HTTPRoute, name: none' 'kind: Deployment, name: web' \
    'group: networking.istio.io, kind: Gateway, name: edge'; do
    edit "a policy of $target is on no path" "$(policy p "$target")" 'rate: 1' 'rate: 2' ''
done
edit 'a renamed policy is no change' "$(policy p "$to_web")" 'name: p}' 'name: q}' ''
rows 'nor is the order of policies and keys' "$(policy p "$to_web" 'a: 1, b: 2' && policy q "$to_web")" \
    "$(policy q "$to_web" && policy p "$to_web" 'b: 2, a: 1')" ''
edit 'a policy moves to another Route' "$(policy p "$to_web")" 'name: web' 'name: other' \
    'changed a.test: LimitPolicy/p no longer applies; changed b.test: LimitPolicy/p now applies;'
swapped='attaches at another level than a second policy of its kind;'
rows 'two policies swap their levels' "$(policy p "$to_web" 'rate: 2' && policy q "$to_web, sectionName: main")" \
    "$(policy p "$to_web, sectionName: main" 'rate: 2' && policy q "$to_web")" \
    "changed a.test: LimitPolicy/p $swapped changed a.test: LimitPolicy/q $swapped"
edit 'the Gateway of a policy is elsewhere' "$(policy p 'kind: Gateway, name: far')" 'rate: 1' 'rate: 2' \
    'undecided null: LimitPolicy/p is changed;'

guard() { policy "$1" "$to_web" "authorization: {defaultAction: $2}" SecurityPolicy; }
rows 'a guard goes from Allow to Deny' "$(guard p Allow)" "$(guard p Deny)" \
    'changed a.test: SecurityPolicy/p is changed in spec.authorization;'
for format in table tsv json markdown accept; do
    run gwhost-diff -o $format old.yaml new.yaml
    same "$format has no value of a policy" "$status $(out | grep -c 'Allow\|Deny')" '1 0'
done
out >accepted
rows 'the row can be accepted' "$(guard p Allow)" "$(guard p Deny)" '' --accept accepted
rows 'but not for another value' "$(guard p Allow)" "$(guard p Audit)" \
    'changed a.test: SecurityPolicy/p is changed in spec.authorization;' --accept accepted
rows 'a first guard has one row' '' "$(guard p Deny)" 'changed a.test: HTTPRoute/web has different access controls;'
rows 'a second guard' "$(guard p Allow)" "$(guard p Allow && guard q Deny)" 'changed a.test: SecurityPolicy/q is new;'

both=$edge
edit 'a Route is renamed away from its policy' "$(web && policy p "$to_web")" 'name: web' 'name: shop' \
    'changed a.test: LimitPolicy/p no longer applies;'
selected=$(meta='labels: {tier: open, team: a}' web && custom LimitPolicy p 'targetSelectors: [{kind: HTTPRoute, matchLabels: {tier: open}}]')
edit 'a label that a policy selects by' "$selected" 'tier: open' 'tier: closed' 'changed a.test: LimitPolicy/p no longer applies;'
edit 'another label' "$selected" 'team: a' 'team: b' ''

# Routes

edit 'timeouts' "$(web 'timeouts: {request: 5s}')" 5s 9s 'changed a.test: HTTPRoute/web is changed in spec.rules.timeouts;'
rows 'a Route is replaced by one with other timeouts' "$(web)" "$(name=next web 'timeouts: {request: 5s}')" \
    'changed a.test: HTTPRoute/next differs in spec.rules.timeouts from HTTPRoute/web;'
rows 'or the same' "$(web 'retry: {attempts: 2}')" "$(name=next web 'retry: {attempts: 2}')" ''
edit 'a rule that wins no request' "$(route web 'name: edge' a.test "$(rule web){timeouts: {request: 5s}}")" 5s 9s ''
edit 'a field of a later release' "$(route web 'name: edge' a.test '{backendRefs: [{name: web, port: 80, future: 1}]}')" \
    'future: 1' 'future: 2' 'changed a.test: HTTPRoute/web is changed in spec.rules.backendRefs.future;'
rows 'a modelled difference keeps its own row' "$(web)" "$(web 'timeouts: {request: 5s}' | sed 's/port: 80/port: 81/')" \
    'moved a.test: HTTPRoute/web is changed; changed a.test: HTTPRoute/web is changed in spec.rules.timeouts;'
rows 'an annotation that may steer' "$(web)" "$(meta='annotations: {konghq.com/plugins: auth}' web)" \
    'changed a.test: HTTPRoute/web is changed in annotation konghq.com/plugins;'
rows 'harmless annotations' "$(web)" \
    "$(meta='annotations: {gethomepage.dev/name: a, meta.helm.sh/release-name: a, note: a, example.com/owner: a}' web)" ''

# Named objects

chain=$(
    web 'filters: [{type: ExtensionRef, extensionRef: {group: proxy.example, kind: Middleware, name: all}}]'
    custom Middleware all 'chain: {middlewares: [{name: auth}, {name: all}]}'
    custom Middleware auth 'address: "http://login.sso.svc:9091/check", rules: {configMapRef: {name: rules}}'
    custom Middleware unused 'burst: 1'
    custom Dashboard auth 'title: first'
    config_map rules 'allow: staff'
    service sso/login '{port: 9091}, {port: 9100}' 'selector: {app: blue}'
)
edit 'an object that a filter names' "$chain" ', {name: all}]' ']' 'changed a.test: Middleware/all is changed in spec.chain;'
edit 'one that that names' "$chain" /check /pass 'changed a.test: Middleware/auth is changed in spec.address;'
edit 'its ConfigMap' "$chain" staff all 'changed a.test: ConfigMap/rules is changed in data;'
edit 'its Service' "$chain" blue green 'changed a.test: Service/sso/login is changed in spec.selector;'
edit 'but no other port' "$chain" 9100 9200 ''
edit 'no unused object' "$chain" 'burst: 1' 'burst: 2' ''
edit 'and none that only has the name' "$chain" first second ''
edit 'a named object is removed' "$chain" 'metadata: {name: all}' 'metadata: {name: none}' 'changed a.test: Middleware/all is removed;'
edit 'another filter has one row' "$chain" 'Middleware, name: all' 'Middleware, name: unused' 'changed a.test: HTTPRoute/web is changed;'
edit 'a backend of another kind' "$(route web 'name: edge' a.test '{backendRefs: [{group: proxy.example, kind: Backend, name: nas}]}' &&
    custom Backend nas 'ip: 192.0.2.1')" .2.1 .2.2 'changed a.test: Backend/nas is changed in spec.ip;'

# Services

both=$edge$'\n'$(web)
backend=$(service web '{port: 80, targetPort: 8080}, {port: 90, targetPort: 9090}' 'selector: {app: blue}')
edit 'a selector' "$backend" blue green 'changed a.test: Service/web is changed in spec.selector;'
edit 'a target port' "$backend" 8080 8081 'changed a.test: Service/web is changed in spec.ports.targetPort;'
edit 'appProtocol' "$backend" 8080 '8080, appProtocol: h2c' 'changed a.test: Service/web is changed in spec.ports.appProtocol;'
edit 'a port that no Route uses' "$backend" 9090 9091 ''
rows 'defaults' "$(service web '{port: 80}')" "$(service web '{port: 80, targetPort: 80, protocol: TCP}' 'type: ClusterIP, clusterIP: 10.0.0.1')" ''
edit 'endpoints that are written by hand' "$(service web '{port: 80}' && top='subsets: [{addresses: [{ip: 192.0.2.1}]}]' object v1 Endpoints web)" \
    .2.1 .2.2 'changed a.test: Endpoints/web is changed in subsets;'
both=$edge$'\n'$backend$'\n'$(service next '{port: 80}' 'selector: {app: next}')
edit 'a move to another Service has one row' "$(web)" 'name: web, port' 'name: next, port' 'moved a.test: HTTPRoute/web is changed;'

# Gateways and classes

both=$(web)
classes=$(
    gateway edge "$(listener http HTTP 80)" 'infrastructure: {parametersRef: {group: "", kind: ConfigMap, name: own}}'
    api GatewayClass test 'controllerName: example.com/c, description: first, parametersRef: {group: gateway.envoyproxy.io, kind: EnvoyProxy, name: proxy, namespace: system}'
    api GatewayClass public 'controllerName: example.com/c'
    object gateway.envoyproxy.io/v1alpha1 EnvoyProxy system/proxy 'provider: {kubernetes: {envoyDeployment: {replicas: 2}, envoyService: {type: ClusterIP}}}, future: 1'
    config_map own 'scheme: internal'
)
edit 'the class' "$classes" 'gatewayClassName: test' 'gatewayClassName: public' 'changed a.test: Gateway/edge is changed in spec.gatewayClassName;'
edit 'its controller' "$classes" example.com/c example.com/d 'changed a.test: GatewayClass/test is changed in spec.controllerName;'
edit 'its description' "$classes" first second ''
edit 'harmless parameters' "$classes" 'replicas: 2' 'replicas: 3' ''
edit 'the Service of the proxy' "$classes" ClusterIP LoadBalancer \
    'changed a.test: EnvoyProxy/system/proxy is changed in spec.provider.kubernetes.envoyService.type;'
edit 'the parameters of the Gateway' "$classes" internal public 'changed a.test: ConfigMap/own is changed in data;'
edit 'other parameters of the class' "$classes" 'future: 1' 'future: 2' \
    'changed a.test: EnvoyProxy/system/proxy is changed in spec.future;'

# Where no request can be tried

both=
edit 'a Route whose Gateway is elsewhere' "$(web && policy p "$to_web")" 'rate: 1' 'rate: 2' "undecided a.test: $changed"
json 'it would be changed' '.changes[].would_be' changed
edit 'is renamed away from its policy' "$(web && policy p "$to_web")" 'name: web' 'name: shop' 'undecided a.test: LimitPolicy/p no longer applies;'
edit 'a Gateway whose Routes are elsewhere' "$edge$(echo && policy p 'kind: Gateway, name: edge')" 'rate: 1' 'rate: 2' "undecided null: $changed"

# Ingresses

both=
shop=$(ingress shop '{host: a.test, http: {paths: [{path: /, pathType: Prefix, backend: {service: {name: web, port: {number: 80}}}}]}}' \
    'proxy-read-timeout: "5"')$'\n'$backend
twice() { echo "changed a.test: $1; changed a.test: $1;"; }
edit 'the Service of an Ingress' "$shop" blue green "$(twice 'Service/web is changed in spec.selector')"
edit 'its timeout' "$shop" '"5"' '"9"' "$(twice 'Ingress/shop is changed in annotation nginx.ingress.kubernetes.io/proxy-read-timeout')"
printf '%s\n' "$shop" "$edge" "$(web 'timeouts: {request: 5s}')" >migration.yaml
run gwhost-diff -o json --migration migration.yaml
json 'a migration has no such rows' '[.changes[].message | select(test("timeout"))] | length' 0

# The account

workload() { printf -- '---\napiVersion: apps/v1\nkind: Deployment\nmetadata:\n  name: web\nspec: {image: "web:%s"}\n' "$1"; }
version() {
    workload "$1"
    policy p "$to_web" "rate: $1"
    policy far 'kind: Gateway, name: far' "rate: $1"
    custom Dashboard board "title: v$1"
    route shadowed 'name: edge' b.test "$(rule web)$(rule "web$1")"
    top="stringData: {password: p$1}" object v1 Secret login
    top="status: {seen: $1}" meta="resourceVersion: '$1'" service web '{port: 80}'
}
printf '%s\n' "$edge" "$(web)" "$(version 1)" >old.yaml
printf '%s\n' "$(version 2)" "$(web)" "$edge" >new.yaml
run gwhost-diff -o json old.yaml new.yaml
json 'each object that differs has one entry' '[.account[] | "\(.subject)=\(.result)"] | sort[]' \
    'Dashboard/default/board=no-effect Deployment/web=not-compared HTTPRoute/default/shadowed=compared LimitPolicy/default/far=undecided LimitPolicy/default/p=on-path Secret/default/login=not-compared'

# A repository

new_git_repository
put flux/apps.yaml "$(flux apps ./apps)"
kustomization apps 'resources: [edge.yaml, chain.yaml, policy.yaml]' 'configMapGenerator: [{name: limits, literals: [rate=1]}]'
put apps/edge.yaml "$edge"
put apps/chain.yaml "$chain"
put apps/policy.yaml "$(policy p "$to_web" 'configMapName: limits')"
commit
in_repository() {
    sed -i "$3" "$2"
    run gwhost-diff -o json --base HEAD
    json "$1" "$ROW" "$4"
    git checkout -q .
}
in_repository 'a custom resource in a kustomization' apps/chain.yaml s/check/pass/ 'changed a.test: Middleware/auth is changed in spec.address;'
in_repository 'a generated ConfigMap' apps/kustomization.yaml s/rate=1/rate=2/ 'changed a.test: ConfigMap/limits is changed in data;'
in_repository 'a policy is taken out, and its file stays' apps/kustomization.yaml 's/, policy.yaml//' \
    'changed a.test: LimitPolicy/p is removed;'

# Values that look like none, and defaults

cd "$scratch" || exit 1
both=$edge
for feature in sessionPersistence retry; do
    rows "an empty $feature" "$(web)" "$(web "$feature: {}")" "changed a.test: HTTPRoute/web is changed in spec.rules.$feature;"
done
rows 'empty timeouts' "$(web)" "$(web 'timeouts: {}')" ''
both=$edge$'\n'$(web)
backend=$(service web '{port: 80, protocol: TCP}' 'clusterIP: 10.0.0.1')
edit 'a Service becomes headless' "$backend" 10.0.0.1 None 'changed a.test: Service/web is changed in spec.clusterIP;'
edit 'it gets another address' "$backend" 10.0.0.1 10.0.0.2 ''
edit 'its port is for UDP' "$backend" TCP UDP 'changed a.test: Service/web is changed in spec.ports.protocol;'
edit 'TCP is the default' "$backend" ', protocol: TCP' '' ''

# Secrets

secret() { top="stringData: {$2}" object v1 Secret "$1"; }
rows 'a Secret has other values' "$(secret values 'a: hush1')" "$(secret values 'a: hush2')" ''
json 'which the account says' '.account[] | .result' not-compared
same 'without a value' "$({ out && err; } | grep -c hush)" 0
sealed() { object bitnami.com/v1alpha1 SealedSecret values "encryptedData: {a: $1}"; }
rows 'so has a SealedSecret' "$(sealed one)" "$(sealed two)" ''
json 'which it says too' '.account[] | .result' not-compared

users=$(secret users 'a: hush')
both=$edge$'\n'$(web && policy p "$to_web" 'basicAuth: {users: {name: users}}, again: {secretName: users}')
rows 'a Secret that a policy names is removed' "$users" '' 'undecided null: Secret/users is removed;'
run gwhost-diff --fail-on lost old.yaml new.yaml
same 'which may be a loss' "$status" 1
rows 'an ExternalSecret replaces it' "$users" "$(object external-secrets.io/v1 ExternalSecret users 'data: []')" ''
rows 'another Secret is removed' "$(secret other 'a: hush')" '' ''
both=$edge$'\n'$(web && policy p 'kind: HTTPRoute, name: none' 'basicAuth: {users: {name: users}}')
rows 'the policy is on no path' "$users" '' ''

done_testing
