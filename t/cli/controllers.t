#!/usr/bin/env bash
# Each known difference between a Gateway controller and the specification, with the answer of both.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"

http=$(listener http HTTP 80)
plain=$(gateway g "$http")
of_class() { api Gateway "${3:-g}" "gatewayClassName: $1, listeners: [$2]${4:+, $4}"; }
class() { api GatewayClass "$1" "controllerName: $2${3:+, $3}"; }
on() { options="--controller $1" "${@:2}"; }

# reasons NAME 'REASON ...': of the listeners, by name.
reasons() {
    local arguments
    read -ra arguments <<<"${options-}"
    run gwhost-intersect -o json "${arguments[@]}"
    json "$1" '.listeners | sort_by(.name)[].reason' "$2"
}

while read -r name controller wanted; do
    given "$(of_class "$name" "$http")" "$(route r 'name: g')" "$([ "$controller" = - ] || class "$name" "$controller")"
    answers "the class $name of $controller" .controller "$wanted" http://a.test/
done <<'END'
mine gateway.envoyproxy.io/gatewayclass-controller envoy-gateway
mine gateway.k8s.aws/alb aws
istio - istio
gke-l7-rilb - gke
nginx example.com/own spec
eg - spec
kong - spec
END
on istio answers '--controller goes before the class' .controller istio http://a.test/

given "$plain" "$(route r 'name: g' a.test "$(rule all)$(rule short "$(regex_path '/v1.*')")$(rule long "$(regex_path '/v1/items.*')")$(rule dir "$(prefix /v1/items)")")"
while read -r controller wanted; do
    on "$controller" routes_to "the order of expressions and prefixes on $controller" "$wanted" http://a.test/v1/items/7 http://a.test/v1/items http://a.test/v1
done <<'END'
spec short short short
kgateway short short short
envoy-gateway long long short
cilium long long short
nginx long dir short
traefik long long short
istio dir dir all
aws dir dir all
END
on istio finds 'a prefix that hides an expression' 'warning:route-shadowed warning:route-shadowed'
prints 'names the controller' 'on Istio its path type ranks higher'
on spec finds 'hides none by the specification' ''
run gwhost-sni --controller istio --explain http://a.test/v1
prints '--explain names it too' 'Istio' 'by --controller' 'on Istio'

given "$plain" "$(route r 'name: g' a.test "$(rule path "$(regex_path '/b')")$(rule value 'headers: [{name: h, type: RegularExpression, value: b}]')")"
for row in 'spec path no-route no-route' 'nginx path path no-route' 'kong path path no-route' 'traefik path path path'; do
    on "${row%% *}" routes_to "the anchors of a path on ${row%% *}" "${row#* }" http://a.test/b http://a.test/bc http://a.test/a/b
done
on istio routes_to 'a header is anchored on Istio' no-route -H 'h: abc' http://a.test/
on nginx routes_to 'and not on NGINX' value -H 'h: abc' http://a.test/

given "$plain" "$(route r 'name: g' a.test "{matches: [{$(regex_path '/(?!admin).*')}, {$(prefix /admin)}], backendRefs: [{name: web, port: 80}]}")"
on spec finds 'a look-ahead, where the controller is not known' warning:regex-invalid
on istio finds 'where it uses RE2' error:regex-invalid
on nginx finds 'and where it uses PCRE' ''
on nginx routes_to 'which matches it' 'web web' http://a.test/x http://a.test/admin
on istio routes_to 'as RE2 does not' 'no-route web' http://a.test/x http://a.test/admin
on envoy-gateway routes_to 'and Envoy Gateway drops the rule' 'no-route no-route' http://a.test/x http://a.test/admin
given "$plain" "$(route r 'name: g' a.test "$(rule a "$(regex_path '/a(')")$(rule b 'queryParams: [{name: q, type: RegularExpression, value: "*"}]')")"
on nginx finds 'what no dialect takes' 'error:regex-invalid error:regex-invalid'
given "$plain" "$(route r 'name: g' a.test "$(rule a "$(regex_path '/[\\w-.]+')")")"
finds 'what only RE2 takes' ''
routes_to 'matches' a http://a.test/a-b.c

given "$plain" "$(route r 'name: g' a.test "$(rule verb 'method: GET')$(rule two 'headers: [{name: a, value: x}, {name: b, value: x}]')")"
on spec routes_to 'a method goes before headers' verb -H 'a: x' -H 'b: x' http://a.test/
on envoy-gateway routes_to 'but counts as one on Envoy Gateway' two -H 'a: x' -H 'b: x' http://a.test/

given "$plain" "$(route named 'name: g' shop.a.test)" "$(route wide 'name: g' '*.a.test' "$(rule wide "$(prefix /cart)")")"
on spec routes_to 'the hostname goes before the path' named http://shop.a.test/cart
on traefik routes_to 'but not on Traefik' wide http://shop.a.test/cart

given "$plain" "$(route cart 'name: g' shop.a.test "$(rule cart "$(prefix /cart)")")" "$(route rest 'name: g')"
for controller in spec traefik kong gke aws; do
    on $controller routes_to "$controller falls back" 'cart rest' http://shop.a.test/cart http://shop.a.test/about
    on $controller finds 'with no finding' ''
done
for controller in envoy-gateway istio cilium nginx kgateway; do
    on $controller routes_to "$controller does not" 'cart no-route rest' http://shop.a.test/cart http://shop.a.test/about http://b.test/about
    on $controller finds 'which is a finding' warning:hostname-no-fallback
done
given "$(gateway g "$(listener l HTTP 80 shop.a.test)")" "$(route cart 'name: g' shop.a.test "$(rule cart "$(prefix /cart)")")" "$(route rest 'name: g')"
on istio routes_to "both have the listener's hostname" rest http://shop.a.test/about
given "$(gateway g "$http$(https https)")" "$(route web 'name: g' a.test)" "$(route up 'name: g, sectionName: http' '' "$(redirect 'scheme: https')")"
on istio finds 'a redirect that is hidden is still bypassed' warning:redirect-bypassed

slashes=("$plain" "$(route r 'name: g' a.test "$(rule ab "$(prefix /a/b)")")")
given "${slashes[@]}"
on istio routes_to 'repeated slashes count' no-route http://a.test//a//b
on envoy-gateway answers 'or are merged' .forwarded.path /a/b http://a.test//a//b
given "${slashes[@]}" "$(object gateway.envoyproxy.io/v1alpha1 ClientTrafficPolicy p 'targetRefs: [{kind: Gateway, name: g}], path: {disableMergeSlashes: true}')"
on envoy-gateway routes_to 'unless a policy says no' no-route http://a.test//a//b

pass() { listener "$1" TLS 443 "$2" 'tls: {mode: Passthrough}'; }
# pair LISTENERS 'CONTROLLER REASON REASON'...
pair() {
    local row
    given "$(gateway g "$2")"
    for row in "${@:3}"; do on "${row%% *}" reasons "$1 on ${row%% *}" "${row#* }"; done
}
pair 'two equal listeners' "$(listener a HTTP 80 a.test)$(listener b HTTP 80 a.test)" 'spec HostnameConflict HostnameConflict' \
    'envoy-gateway HostnameConflict HostnameConflict' {istio,kgateway,traefik,aws}' Accepted HostnameConflict'
on istio finds 'only the loser is a finding' error:listener-conflict
prints 'which names the controller' 'on Istio the earlier one wins'
pair 'two without hostnames' "$(listener a HTTP 80)$(listener b HTTP 80)" 'aws Accepted Accepted'
pair 'two TCP listeners' "$(listener a TCP 1)$(listener b TCP 1)" 'spec ProtocolConflict ProtocolConflict' 'envoy-gateway Accepted ProtocolConflict'
pair 'HTTP beside HTTPS' "$(listener a HTTP 443 a.test)$(https b b.test)" 'spec ProtocolConflict ProtocolConflict' \
    'kgateway Accepted ProtocolConflict' {istio,traefik}' Accepted Accepted'
pair 'HTTPS over TLS' "$(https a '*.a.test')$(pass b x.y.a.test)" 'spec Accepted Accepted' 'nginx HostnameConflict HostnameConflict' \
    'cilium ProtocolConflict ProtocolConflict'
on cilium finds 'which is one finding' error:listener-conflict
prints 'that names the release' 'the SNI x.y.a.test on port 443, and on Cilium since 1.19.6 neither is accepted, though earlier'
pair 'HTTPS apart from TLS' "$(https a '*.a.test')$(pass b a.test)" 'nginx Accepted Accepted'
pair 'UDP beside HTTPS' "$(https a)$(listener b UDP 443)" 'spec Accepted Accepted' 'cilium ProtocolConflict ProtocolConflict' \
    {istio,traefik,kgateway}' Accepted UnsupportedProtocol'
on istio finds 'a refusal is an error' error:controller-unsupported
pair 'ports of its own' "$(listener a HTTP 9091)$(listener b HTTP 9113)" 'kgateway PortUnavailable Accepted' 'nginx Accepted Accepted'
on nginx finds 'one that can be moved is a warning' warning:controller-unsupported
refs() { listener "$1" HTTPS "$2" '' "tls: {certificateRefs: [$3]}"; }
pair 'several certificates' "$(refs a 1 '{name: a}, {name: b}')$(refs b 2 '{name: a}, {name: b}, {name: c}')" 'spec Accepted Accepted' \
    'istio Accepted InvalidCertificateRef' 'kong InvalidCertificateRef InvalidCertificateRef'
pair 'kinds without a certificate' "$(refs a 1 '{name: a, kind: Certificate, group: cert-manager.io}')$(refs b 2 '{name: a}, {name: b, kind: ConfigMap}')$(refs c 3 '{name: a, kind: Vault, group: a.test}')" \
    'spec InvalidCertificateRef Accepted Accepted' 'traefik InvalidCertificateRef InvalidCertificateRef Accepted' 'aws Accepted Accepted Accepted'
finds 'are findings' 'error:listener-invalid warning:listener-invalid'
pair 'HTTPS without tls' "$(listener a HTTPS 443)" {spec,aws}' Accepted' {envoy-gateway,nginx}' Invalid'
finds 'is a warning where the controller is not known' warning:listener-invalid
on aws finds 'nothing where it has certificates from elsewhere' ''
on nginx finds 'and else an error' error:listener-invalid
pair 'a protocol in lower case' "$(listener a http 80)" 'spec UnsupportedProtocol'
finds 'is one finding' error:invalid-field
pair "a controller's own protocol" "$(listener a HBONE 15008)" 'istio UnsupportedProtocol'
on istio finds 'is no finding' ''

given "$(top="status: {listeners: [{name: a, $(accepted True)}]}" gateway g "$(listener a UDP 53)")"
on istio reasons 'a status that accepts goes before the table' Accepted
given "$(of_class c "$http$(listener tcp TCP 1)")" "$(class c gateway.k8s.aws/nlb)"
reasons 'an NLB takes no HTTP' 'UnsupportedProtocol Accepted'
given "$(gateway g "$(listener l TLS 443 '' 'tls: {certificateRefs: [{name: a}]}')")" "$(any_route TCPRoute r 'name: g')"
on nginx finds 'NGINX takes no TCPRoute on a TLS listener' error:route-not-attached
prints 'and says so' 'carries no TCPRoute' 'write a TLSRoute'
pair 'options without a certificate' "$(listener a HTTPS 443 '' 'tls: {options: {a.test/b: c}}')" 'istio Accepted' 'traefik InvalidCertificateRef'
given "$(gateway g "$(https l '' s)")" "$(certificate s b.test)" "$(route r 'name: g' a.test)"
on aws finds 'AWS does not present a certificateRef' warning:controller-unsupported
map='annotations: {networking.gke.io/certmap: all}'
given "$(meta=$map gateway g "$(https a)$(listener b HTTPS 444)")"
on gke finds 'a certificate map stands in the place of tls' error:controller-unsupported

authority() { printf 'validation: {caCertificateRefs: [%s]}' "$1"; }
given "$(gateway g "$(https a)$(refs b 444 '{name: b}')$(refs c 445 '{name: c}')$http" "tls: {frontend: {default: {$(authority '{group: "", kind: Service, name: ca}')},
    perPort: [{port: 444, tls: {$(authority '{group: "", kind: Service, name: ca}, {group: "", kind: ConfigMap, name: ca}')}}, {port: 445, tls: {}}]}}")"
reasons 'clients need one usable CA' 'NoValidCACertificate Accepted Accepted Accepted'
finds 'which is an error' error:listener-invalid
on traefik finds 'Traefik validates none' 'warning:controller-unsupported warning:controller-unsupported'

merged() {
    given "$(class eg gateway.envoyproxy.io/gatewayclass-controller 'parametersRef: {group: gateway.envoyproxy.io, kind: EnvoyProxy, name: all, namespace: eg}')" \
        "$(object gateway.envoyproxy.io/v1alpha1 EnvoyProxy eg/all "mergeGateways: $1")" "$(meta=$(created 2020) of_class eg "$2" old)" "$(of_class eg "$3" new)" "${@:4}"
}
merged false "$(listener a HTTP 80)" "$(listener b HTTP 80)"
reasons 'Gateways stand apart' 'Accepted Accepted'
merged true "$(listener a HTTP 80)" "$(listener b HTTP 80)"
reasons 'merged, the older wins' 'Accepted HostnameConflict'
finds 'and the other is reported' error:listener-conflict
prints 'why' 'Envoy Gateway merges their Gateways'
merged true "$(listener a HTTP 80)" "$(listener b TCP 80)"
reasons 'mixed protocols all lose' 'ProtocolConflict ProtocolConflict'
merged true "$(listener a HTTP 80)" "$(listener b HTTP 80 b.test)" "$(route a 'name: old')" "$(route b 'name: new')"
routes_to 'a request meets the listeners of both' 'a b' http://a.test/ http://b.test/

# traefik ARGUMENTS
traefik() {
    object apps/v1 DaemonSet edge/proxy "template: {metadata: {labels: {app: proxy}},
        spec: {containers: [{image: \"traefik:v3\", args: [$1], ports: [{name: secure, containerPort: 8443}]}]}}"
    service edge/proxy '{port: 443, targetPort: secure}' 'selector: {app: proxy}'
}
points='"--entryPoints.websecure.address=:8443/tcp", "--entrypoints.web.address", ":8000"'
given "$(of_class traefik "$(https l)")" "$(route r 'name: g' a.test)"
finds "Traefik's entry points are unknown" ''
given "$(of_class traefik "$(https l)")" "$(route r 'name: g' a.test)" "$(traefik "$points")"
finds 'until its arguments show them' error:controller-unsupported
prints 'with the one that is meant' 'only on 8000, 8443' 'write port: 8443'
given "$(of_class traefik "$(listener l HTTP 8443)")" "$(traefik "$points, --entrypoints.websecure.http.tls")"
reasons 'an entry point with TLS is none for HTTP' PortUnavailable
for hidden in "$points, --configFile=/a.yaml" '' "$points, --providers.kubernetesingress"; do
    given "$(of_class traefik "$(https l)")" "$(route r 'name: g' a.test)" "$(traefik "$hidden")"
    finds 'a file, or the Traefik that serves Gateways, may have others' ''
done
given "$(of_class traefik "$(refs l 8443 '{name: a}')")" "$(route r 'name: g' a.test)" "$(traefik "$points")" \
    "$(route up 'name: g' up.test "$(redirect 'scheme: https')")"
routes_to 'a request comes in on the public port' 'r no-listener' https://a.test/ https://a.test:444/
finds 'and so does a redirect' error:redirect-loop

new_repository
put all.yaml "$(of_class traefik "$(listener web HTTP 8000)$(listener own HTTP 81)$(https secure)")" "$(route r 'name: g' a.test)" \
    "$(release edge/traefik traefik 'ports: {own: {port: 81, exposedPort: 8081}}')"
run gwhost-intersect -o json .
json "the chart's values and its defaults" '.listeners | sort_by(.name)[].reason' 'Accepted PortUnavailable Accepted'
routes_to 'have public ports too' 'r r' -f . http://a.test/ http://a.test:8081/

given "$(gateway g "$(listener a TCP 1)$(listener b TCP 2)")" "$(any_route TCPRoute a 'name: g')" "$(any_route TCPRoute b 'name: g')"
finds 'two TCPRoutes on one listener' warning:route-shadowed
prints 'get advice on sectionName' 'with sectionName'
given "$(gateway g "$(https a)$(listener b TCP 443)")"
finds 'TCP beside HTTPS' error:listener-conflict
prints 'gets advice on Passthrough' Passthrough
given "$(gateway g "$(listener l HTTP 80 '' 'hostnames: [a.test]')")" "$(route r 'name: g, sectionName: gone')" "$(route s 'name: g, sectionName: l')"
finds 'a Gateway that is left out still lacks a listener' 'error:unknown-field error:route-not-attached'

run gwhost-sni --list-controllers -o json
json 'every row of the table has its source and version' '[.departures[] | select(.source == "" or .version == "" or .effect == null)] | length' 0
json 'and every controller has rows' '[.departures[].controller] | unique | length' 9

done_testing
