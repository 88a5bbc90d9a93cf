#!/usr/bin/env bash
# The flags of external-dns, ingress-nginx and Traefik, and the fields of EnvoyProxy, that are not evaluated.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/support/ingresses.sh
. "$root/t/support/ingresses.sh"

# workload IMAGE ARGUMENTS [MORE]
workload() { object apps/v1 Deployment "$1" "template: {spec: {containers: [{image: $1, args: [$2]${3:+, $3}}]}}"; }
# unevaluated NAME 'FLAG...' [ARGUMENT]...: those that gwhost-lint lists.
unevaluated() {
    run gwhost-lint --all -o json "${@:3}"
    json "$1" '[.findings[].message | capture("^(?<flag>.*) of [a-zA-Z -]* is not evaluated: in ").flag] | sort | join(" ")' "$2"
}

edge=$(gateway edge "$(listener web HTTP 8000)$(listener other HTTP 9000)" 'addresses: [{value: 192.0.2.1}]')
shop=$(route shop 'name: edge' shop.example.com)
dns() { workload external-dns "--source=gateway-httproute, $1" "${2-}"; }

given "$edge" "$shop" "$(dns '--provider, pdns, --pdns-api-key=k, --log-level=debug, --txt-owner-id=a, --no-dry-run, --namespace=' \
    'env: [{name: EXTERNAL_DNS_INTERVAL, value: 1m}, {name: API_TOKEN, value: t}]')"
unevaluated 'an ordinary external-dns' ''
run gwhost-plan --external-dns --dns
silent 'has a plan without notes'
given "$edge" "$shop" "$(dns '--later-key=hunter2, --later-word, hunter2, "--joined hunter2", --dry-run, --namespace=a, --namespace=b' \
    'env: [{name: EXTERNAL_DNS_LABEL_FILTER, value: hunter2}]')"
unevaluated 'each other flag is named once' '--dry-run --later-key --later-word --namespace EXTERNAL_DNS_LABEL_FILTER an argument with a space'
lacks 'never with its value' hunter2
run gwhost-lint --all --color always
prints 'a terminal gets the finding' --later-key
lacks 'without the source line' hunter2
run gwhost-plan --external-dns -o json
json 'the records of external-dns are uncertain' '.records[].uncertain | test("^--later-key of external-dns")' true
run gwhost-plan --dns
silent 'other plans do not depend on it'
run gwhost-sni shop.example.com
silent 'nor do requests'
given "$edge" "$shop" "$(workload dns '' 'env: [{name: EXTERNAL_DNS_SOURCE, value: gateway-grpcroute}]')"
run gwhost-plan --external-dns -o json
json 'a kind that is no source' '.records[].uncertain' 'no external-dns in the input has a --source for HTTPRoute/default/shop'
given "$edge" "$shop" "$(dns --domain-filter=example.com)"
run gwhost-lint
is 'a filter of zones is so common that lint only counts it' 0
says 'in its last line' '1 unevaluated setting'

second=$(gateway second "$(listener web HTTP 80)" 'addresses: [{value: 192.0.2.2}]')
conflict() {
    given "$edge" "$second" "$(route shop 'name: edge}, {name: second' shop.example.com)" "$(dns "$2")"
    findings "$1" 'select(.rule == "dns-conflict") | .severity' "$3"
}
conflict 'a filter of zones treats both Gateways alike' --domain-filter=example.com warning
conflict 'an unknown flag may not' --later note
given "$edge" "$(route far 'name: absent' a.example.com)" "$(dns --later)"
run gwhost-lint --complete
exits 'a flag hides no missing object' 1

traefik() { workload traefik "--providers.kubernetesGateway, \"--entryPoints.web.address=:8000\", $1"; }
both='"--entryPoints.other.address=:9000"'
given "$edge" "$shop" "$(traefik "$both, --log.level=INFO, --providers.kubernetescrd, --entrypoints.web.http3, --certificatesResolvers.a.acme.email=a")"
unevaluated 'an ordinary Traefik' '' --controller traefik
given "$edge" "$shop" "$(traefik "$both, --entryPoints.web.http.redirections.entryPoint.to=other")"
run gwhost-sni --controller traefik -o json shop.example.com:8000 shop.example.com:9000
json 'a redirect marks the requests of its entry point' '.results[] | "\(.verdict)=\(.uncertain != null)"' 'match=true match=false'
run gwhost-intersect --controller traefik
silent 'and no attachment'
refused() {
    given "$edge" "$shop" "$(traefik "$2")"
    findings "$1" 'select(.rule == "controller-unsupported") | .rule' "$3" --controller traefik
}
refused 'a port without an entry point' --api controller-unsupported
refused 'may have one through an unknown flag' --later.entryPoints=x ''
given "$edge" "$shop" "$(workload traefik '' 'env: [{name: TRAEFIK_PROVIDERS_KUBERNETESGATEWAY_NAMESPACES, value: a}]')"
unevaluated 'Traefik reads its environment' TRAEFIK_PROVIDERS_KUBERNETESGATEWAY_NAMESPACES
given "$edge" "$shop" "$(workload traefik --providers.kubernetesgateway 'env: [{name: TRAEFIK_LATER, value: a}]')"
unevaluated 'unless it has arguments' ''

envoy=$(api GatewayClass test 'controllerName: gateway.envoyproxy.io/gatewayclass-controller,
    parametersRef: {group: gateway.envoyproxy.io, kind: EnvoyProxy, namespace: envoy, name: used}')
proxy() { object gateway.envoyproxy.io/v1alpha1 EnvoyProxy "envoy/$1" "$2"; }
given "$edge" "$shop" "$envoy" "$(proxy used 'logging: {level: {default: info}}, preserveRouteOrder: false,
    provider: {type: Kubernetes, kubernetes: {envoyDeployment: {replicas: 2}, envoyService: {type: NodePort}}}')"
unevaluated 'an ordinary EnvoyProxy' ''
given "$edge" "$shop" "$envoy" "$(proxy used 'preserveRouteOrder: true, provider: {kubernetes: {later: 1}}')"
unevaluated 'other fields' 'spec.preserveRouteOrder spec.provider.kubernetes.later'
run gwhost-sni shop.example.com:8000
prints 'mark the requests' '; uncertain: spec.preserveRouteOrder of Envoy Gateway'
given "$edge" "$shop" "$envoy" "$(proxy other 'preserveRouteOrder: true')"
run gwhost-sni -o json shop.example.com:8000
json 'only of the Gateways that may use it' '.results[].uncertain' null
loop() {
    given "$(gateway edge "$(listener web HTTP 80)")" "$envoy" "$(proxy used "$2")" \
        "$(route shop 'name: edge' shop.example.com "$(redirect 'scheme: http')")"
    findings "$1" 'select(.rule == "redirect-loop") | .severity' "$3"
}
loop 'an error about where requests go' 'concurrency: 2' error
loop 'is a warning if a setting may change that' 'preserveRouteOrder: true' warning

web=$(ingress web "$(host shop.example.com "$(path / web)")")
given "$web" "$(nginx_workload '--controller-class=k8s.io/ingress-nginx, --election-id=a, "--validating-webhook=:8443", --v=2')"
run gwhost-sni --ingress http://shop.example.com/
lacks 'an ordinary ingress-nginx' 'not evaluated'
given "$web" "$(nginx_workload --annotations-prefix=example.com)"
run gwhost-sni --ingress -o json http://shop.example.com/
json 'another prefix' '.results[] | .verdict, (.uncertain | test("^--annotations-prefix of ingress-nginx"))' 'match true'
run gwhost-intersect --ingress -o json
json 'marks its attachments too' '[.attachments[].uncertain != null] | unique[]' true
unevaluated 'lint routes no Ingress' ''

new_repository
put all.yaml "$edge" "$shop" \
    "$(release dns external-dns 'sources: [gateway-httproute], domainFilters: [example.com], txtOwnerId: a, extraArgs: {events: true, dry-run: false, later: [a, b]}')" \
    "$(release traefik traefik 'providers: {kubernetesGateway: {enabled: true}}, additionalArguments: [--ping, --hostResolver],
        ports: {web: {http: {redirections: {entryPoint: {to: websecure}}}}}')" \
    "$(release nginx ingress-nginx 'controller: {extraArgs: {disable-catch-all: "", enable-metrics: true}}')" "$web"
unevaluated 'the values of charts' '--hostResolver --later domainFilters ports.web.http.redirections.entryPoint' .
run gwhost-sni --ingress -f . http://shop.example.com/
prints 'also of ingress-nginx' 'uncertain: --disable-catch-all'

put old.yaml "$edge" "$shop" "$envoy" "$(proxy used 'preserveRouteOrder: true')"
put same.yaml '# moved' "$edge" "$shop" "$envoy" "$(proxy used 'concurrency: 2, preserveRouteOrder: true')"
put new.yaml "$edge" "$shop" "$envoy" "$(proxy used 'preserveRouteOrder: true, extraArgs: [a]')"
run gwhost-diff -o json old.yaml same.yaml
json 'a setting that stays gives the diff no row' '.changes | length' 0
run gwhost-diff -o json old.yaml new.yaml
json 'a new one is a change on the path of each scheme' '.changes[].change' 'changed changed'

done_testing
