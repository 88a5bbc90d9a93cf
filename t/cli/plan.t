#!/usr/bin/env bash
# The DNS and certificate plans of gwhost-plan, and their formats.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# plans NAME ARGUMENTS LINE...: the DNS rows as NAME TYPE TARGET and, if there is one, POLICY.
plans() {
    local arguments
    read -ra arguments <<<"$2"
    run gwhost-plan --dns "${arguments[@]}"
    same "$1" "$(out | cut -f 2,3,5,6 | tr '\t' ' ' | sed 's/ -$//' | sort)" "$(printf '%s\n' "${@:3}" | sort)"
}
skips() {
    run gwhost-plan -o json "${@:3}"
    json "$1" '.skipped[] | "\(.hostname):\(.reason)"' "$2"
}
at() { printf 'status: {addresses: [%s]}' "$(printf '{value: "%s"}, ' "$@")"; }
wide=$(https web '*.example.com' site)

# The examples of "Hostnames in Gateway API".
both=192.168.0.1,192.168.0.2
routes=$(route foo 'name: g' foo.example.com && route bar 'name: g' 'bar.example.com elsewhere.test' && route baz 'name: g' baz.quux.example.com)
given "$(top=$(at 192.168.0.2 192.168.0.1) gateway g "$wide$(https idle idle.example.com)")" "$routes"
plans 'direct' '' "foo.example.com A $both" "bar.example.com A $both" "baz.quux.example.com A $both"
plans 'cname' '--strategy cname --gateway-host gateway-name.example.com' "gateway-name.example.com A $both" \
    {foo,bar,baz.quux}'.example.com CNAME gateway-name.example.com'
plans 'wildcard' '--strategy wildcard' "*.example.com A $both"
plans 'a hostname address' '--address Some.Long.cloud-lb.com.' {foo,bar,baz.quux}'.example.com CNAME some.long.cloud-lb.com'
run gwhost-plan --certs -o json
json 'the certificate' '.certificates[] | .secret, .dnsNames[], .listeners[].listener' \
    'default/site bar.example.com baz.quux.example.com foo.example.com web'
run gwhost-plan --ttl 5 --address 2001:DB8:0::1 --zone quux.example.com
prints 'TTL, IPv6 and --zone' $'dns\tbaz.quux.example.com\tAAAA\t5\t2001:db8::1\t-\ncert'
says 'what is outside is skipped' 'skipped foo.example.com (outside-zone)'

plain=$(listener l HTTP 80)
one=$(route r 'name: g' a.example.com)
spec='addresses: [{value: 192.0.2.1}, {type: NamedAddress, value: pool}]'
given "$(gateway g "$plain" "$spec")" "$one"
plans 'spec.addresses' '' 'a.example.com A 192.0.2.1'
given "$(top=$(at 192.0.2.2) gateway g "$plain" "$spec")" "$one"
plans 'status goes before spec' '' 'a.example.com A 192.0.2.2'
given "$(meta='annotations: {external-dns.alpha.kubernetes.io/target: "192.0.2.3, lb.example.net"}' top=$(at 192.0.2.2) \
    gateway g "$plain" 'allowedListeners: {namespaces: {from: All}}')" "$one" \
    "$(meta='annotations: {external-dns.kubernetes.io/target: cdn.example.net}' listener_set s 'name: g' "$(listener b HTTP 80 b.example.com)")" \
    "$(route s 'name: s, kind: ListenerSet')"
plans 'target annotations go before status' '' 'a.example.com A 192.0.2.3' 'b.example.com CNAME cdn.example.net'
says 'IP addresses beside a hostname' 'only the IP addresses'

given "$(gateway g "$plain")" "$one"
run gwhost-plan -o json
json 'without an address, a name is still listed' '(.records[] | .name, .type, .targets), .skipped[].reason' 'a.example.com null [] no-address'
for format in zone dnsendpoint dnsrecord; do
    run gwhost-plan -o $format
    is "$format is whole or absent" 1 ''
done
says 'and says how to fix it' 'error: skipped a.example.com (no-address)' '--address'
cp .in no-address.yaml
for doubtful in "$(api HTTPRoute b 'hostnames: b.example.com')" \
    "$(gateway h "$(listener l HTTP 80 '' "$(from Selector 'matchLabels: {a: b}')")" && route b 'name: h' b.example.com)"; do
    given "$doubtful"
    run gwhost-plan -o dnsendpoint --address 192.0.2.1 no-address.yaml -
    is 'a Route that may be missing leaves no plan to apply' 1 ''
done
given "$(gateway g "$plain" "$spec")" "$one"
run gwhost-plan --cluster eu=- --cluster us=no-address.yaml --cluster au=/dev/null
says 'a cluster does not drop out in silence' 'no address in us' 'cluster au has no objects'
for zone in example.com a.example.com; do
    run gwhost-plan -o dnsendpoint --zone $zone
    out >>endpoints.yaml
done
same 'plans for different zones have different objects' "$(grep '^  name:' endpoints.yaml | sort -u | wc -l)" 2
for address in 192.0.2.256 192.0.2.1/24 lb.example.net:80 '*.example.net' 0.0.0.0 1.2.3; do
    run gwhost-plan --address "$address"
    fails "--address $address" "$address"
done
given "$(gateway g "$plain" 'addresses: [{type: IPAddress, value: lb.example.net}]')" "$one"
run gwhost-plan
fails 'a bad address in a manifest' '<stdin>:5:' 'type: Hostname'

given "$(top=$(at lb.example.net) gateway g "$plain")" "$(route r 'name: g' 'example.co.uk a.example.co.uk lb.example.net')" "$(route all 'name: g')"
skips 'an apex by the public suffix list' '*:catch-all example.co.uk:apex-cname lb.example.net:cname-loop'
skips 'an apex by --zone' '*:catch-all a.example.co.uk:apex-cname example.co.uk:outside-zone lb.example.net:outside-zone' --zone a.example.co.uk
given "$(top=$(at 192.0.2.1) gateway g "$plain")" "$(route r 'name: g' example.com)"
for strategy in wildcard loadbalanced; do
    plans "an apex under $strategy" "--strategy $strategy" 'example.com A 192.0.2.1'
done
given "$(top=$(at b.example.com) gateway g "$plain")" "$one" "$(top=$(at a.example.com) gateway h "$plain")" "$(route s 'name: h' b.example.com)"
run gwhost-plan
fails 'CNAMEs in a loop' 'would form a loop'

given "$(top=$(at 192.0.2.1) gateway a "$wide")" "$(meta=$(created 2020) top=$(at 192.0.2.2) gateway b "$wide")" \
    "$(route r 'name: a}, {name: b' x.example.com)" "$(route s 'name: a' y.deep.example.com)" "$(route t 'name: b' z.deep.example.com)"
skips 'the oldest Gateway wins' x.example.com:conflict
plans 'a wildcard serves one Gateway' '--strategy wildcard' '*.example.com A 192.0.2.2' 'y.deep.example.com A 192.0.2.1' 'z.deep.example.com A 192.0.2.2'

# Kuadrant's examples. The codes are those of SHA-224 in base 36, computed without gwhost.
cluster() { # FILE HOSTNAMES LABELS ADDRESS...
    { meta="labels: {$3}" top=$(at "${@:4}") gateway infra/edge "$plain" && route infra/r 'name: edge' "$2"; } >"$1.yaml"
    clusters+=" --cluster $1=$1.yaml"
}
policy() { object "kuadrant.io/$1" DNSPolicy "infra/${4:-dns}" "targetRef: {group: gateway.networking.k8s.io, kind: Gateway, name: edge${3-}}, $2"; }
clusters=
cluster eu-1 www.example.com '' 192.22.2.1
cluster eu-2 www.example.com '' aws.lb.com
lb='lb-1bky67.www.example.com'
plans 'geo agnostic' "--strategy loadbalanced $clusters" "www.example.com CNAME $lb" "$lb CNAME default.$lb geo=*" \
    "default.$lb CNAME 2n8thi.$lb weight=100" "default.$lb CNAME aws.lb.com weight=100" "2n8thi.$lb A 192.22.2.1"

geo=kuadrant.io/lb-attribute-geo-code
clusters='-f policy.yaml'
cluster eu-1 shop.example.com "$geo: IE" 192.22.2.1 192.22.2.5
cluster eu-2 shop.example.com 'tier: big' aws.lb.com
cluster au-1 'shop.example.com au.example.com' "$geo: AU" 192.22.2.3
cluster au-2 shop.example.com "$geo: AU" 192.22.2.4
policy v1alpha1 'loadBalancing: {geo: {defaultGeo: IE}, weighted: {defaultWeight: 100, custom: [{selector: {matchLabels: {tier: big}}, weight: 200}]}}' >policy.yaml
lb='lb-1bky67.shop.example.com'
plans 'geo specific' "$clusters" "shop.example.com CNAME $lb" "$lb CNAME ie.$lb geo=IE" "$lb CNAME au.$lb geo=AU" "$lb CNAME ie.$lb geo=*" \
    {ie,default}".$lb CNAME 2n8thi.$lb weight=100" {ie,default}".$lb CNAME aws.lb.com weight=200" \
    {au,default}".$lb CNAME "{2m45g1,2rvphm}".$lb weight=100" "2n8thi.$lb A 192.22.2.1,192.22.2.5" "2m45g1.$lb A 192.22.2.3" "2rvphm.$lb A 192.22.2.4" \
    "au.example.com CNAME ${lb/shop/au}" "${lb/shop/au} CNAME au.${lb/shop/au} geo="{AU,\*} \
    {au,default}".${lb/shop/au} CNAME 2m45g1.${lb/shop/au} weight=100" "2m45g1.${lb/shop/au} A 192.22.2.3"
read -ra arguments <<<"$clusters"
run gwhost-plan -o tree "${arguments[@]}"
prints 'the tree has shares' 'geo IE: CNAME' '66.7% (weight 200): CNAME aws.lb.com  (eu-2)' '50% (weight 100)'
run gwhost-plan -o zone "${arguments[@]}"
fails 'a zone cannot hold them' 'geo and weighted'
run gwhost-plan -o dnsendpoint "${arguments[@]}"
prints 'dnsendpoint' 'kind: DNSEndpoint' $'name: aws/geolocation-country-code\n      value: "*"' $'name: aws/weight\n      value: "200"'
run gwhost-plan -o dnsrecord --managed-zone prod "${arguments[@]}"
prints 'dnsrecord as in the source document' $'  dnsName: shop.example.com\n  managedZone:\n    name: prod' geolocation-country-code
same 'several names on a listener get codes' "$(out | grep -c '^  name: edge-l-[0-9a-z]\{6\}$')" 2

clusters=
cluster eu-1 '*.example.com' '' 192.0.2.1 198.51.100.1
{
    policy v1 'loadBalancing: {geo: US, weight: 1, defaultGeo: true}'
    policy v1 'providerRefs: [{name: aws}], excludeAddresses: [198.51.100.0/24], loadBalancing: {geo: GEO-EU, defaultGeo: true}' ', sectionName: l' own
} >>eu-1.yaml
plans 'a v1 policy for one listener, and a wildcard' "$clusters" '*.example.com CNAME klb.example.com' 'klb.example.com CNAME geo-eu.klb.example.com geo='{GEO-EU,\*} \
    'geo-eu.klb.example.com CNAME 2n8thi-1bky67.klb.example.com weight=120' '2n8thi-1bky67.klb.example.com A 192.0.2.1'
run gwhost-plan -o dnsrecord eu-1.yaml
prints "dnsrecord for today's Kuadrant" 'name: edge-l' $'rootHost: "*.example.com"\n  providerRef:\n    name: aws' 'name: geo-code'
run gwhost-plan -o dnsendpoint eu-1.yaml
prints 'a continent' $'aws/geolocation-continent-code\n      value: EU'

cluster eu-1 'a.example.com *.a.example.com' '' 192.0.2.1
cluster eu-2 a.example.com '' 192.0.2.2
run gwhost-plan -o json --strategy loadbalanced --cluster eu-1=eu-1.yaml --cluster eu-2=eu-2.yaml
json 'a wildcard never gets the clusters of its apex' '.records[] | select(.name | test("^default.*wildcard")) | .cluster' eu-1
label=$(printf 'a%.0s' {1..58})
cluster long "$label.$label.$label.$label.example.com" '' 192.0.2.1
skips 'a chain past 253 characters' "$label.$label.$label.$label.example.com:too-long" --strategy loadbalanced long.yaml
given "$(policy v1 'loadBalancing: {geo: IE}' ', sectionName: none')"
run gwhost-plan eu-1.yaml -
says 'a policy that applies to nothing' 'no listener none in Gateway/infra/edge'
for balancing in 'weight: -1' 'weight: heavy' 'geo: "a b"'; do
    given "$(policy v1 "loadBalancing: {$balancing}")"
    run gwhost-plan eu-1.yaml -
    fails "a policy with $balancing" '<stdin>:5:' error:
done

given "$(meta='annotations: {cert-manager.io/cluster-issuer: acme}' gateway g "$wide$(https apex example.com site)$(listener t TLS 8443 '' 'tls: {mode: Passthrough}')")" \
    "$(route r 'name: g' 'example.com a.example.com *.b.example.com')" "$(any_route TLSRoute t 'name: g' t.example.com)"
run gwhost-plan -o certificate
is 'one Certificate for a Secret, and no wildcard' 0 --- 'apiVersion: cert-manager.io/v1' 'kind: Certificate' metadata: '  name: site' '  namespace: default' \
    '  labels:' '    app.kubernetes.io/managed-by: gwhost' spec: '  secretName: site' '  dnsNames:' '  - a.example.com' '  - example.com' \
    '  issuerRef:' '    group: cert-manager.io' '    kind: ClusterIssuer' '    name: acme'
says 'the wildcard is skipped' '*.b.example.com (wildcard)'
run gwhost-plan -o certificate --issuer issuer/no
prints '--issuer, quoted where YAML needs it' $'kind: Issuer\n    name: "no"'
cp .in first.yaml
given "$(meta='annotations: {cert-manager.io/issuer: other}' gateway h "$wide")" "$(route h 'name: h' h.example.com)" \
    "$(object cert-manager.io/v1 Certificate wild 'secretName: site')"
run gwhost-plan -o certificate --gateway g first.yaml -
is 'a shared Secret is not planned for one Gateway alone' 1 ''
says 'and its other users and writers are named' 'Gateway/default/h uses Secret/default/site too' 'Certificate/default/wild already writes'
run gwhost-plan -o certificate first.yaml -
says 'two issuers for one Secret' 'choose one with --issuer'
given "$(gateway g "$(listener l HTTPS 443)")" "$(route r 'name: g' "$(echo n{1..101}.example.com)")"
run gwhost-plan --certs -o json
json 'a listener without a Secret' '.certificates[] | .secret, (.dnsNames | length)' 'null 101'
says 'past 100 names' '101 names'
run gwhost-plan -o certificate --issuer acme
is 'cannot be written as a Certificate' 1 ''

# left_out NAME STATUS OPTION DOCUMENT: how an applied plan ends beside a document with a mistake.
left_out() {
    given "$(gateway public "$wide")" "$(api Gateway internal "gatewayClassName: other, allowedListeners: {namespaces: {from: All}}, listeners: [$wide]")" \
        "$(listener_set extra 'name: internal' "$(https more more.example.org)")" "$(route shop 'name: public' shop.example.com)" "$4"
    run gwhost-plan -o zone --address 192.0.2.1 ${3:+"$3"}
    same "$1" "$status $(out | grep -c '^shop')" "$2 $((1 - $2))"
}
faulty() { api HTTPRoute faulty "parentRefs: [$1], rules: 7${2:+, $2}"; }
left_out 'a left-out Route of an excluded Gateway does not stop a plan' 0 --gateway=public "$(faulty '{name: internal}')"
left_out 'nor of an excluded class' 0 --gateway-class=test "$(faulty '{name: internal}')"
left_out 'nor of its ListenerSet and a mesh' 0 --gateway=public "$(faulty '{name: extra, kind: ListenerSet}, {name: s, kind: Service, group: ""}')"
left_out 'nor of another Gateway that is not in the input' 0 --gateway=public "$(faulty '{name: elsewhere}')"
left_out 'nor does another Gateway that is left out' 0 --gateway=public "$(api Gateway elsewhere 'listeners: 7')"
left_out 'without a selection, it does' 1 '' "$(faulty '{name: internal}')"
left_out 'and with the selected Gateway among its parents' 1 --gateway=public "$(faulty '{name: internal}, {name: public}')"
left_out 'or a typo of it' 1 --gateway=public "$(faulty '{name: pubilc}')"
left_out 'or its name with a namespace before it' 1 --gateway=public "$(faulty '{name: default/public}')"
left_out 'or a Gateway of unknown class' 1 --gateway-class=test "$(faulty '{name: elsewhere}')"
left_out 'or a missing ListenerSet' 1 --gateway=public "$(faulty '{name: elsewhere, kind: ListenerSet}')"
left_out 'or a parentRef with an unknown key' 1 --gateway=public "$(faulty '{name: internal, namspace: a}')"
left_out 'or with two names' 1 --gateway=public "$(faulty '{name: public, name: internal}')"
left_out 'or the default Gateways' 1 --gateway=public "$(faulty '{name: internal}' 'useDefaultGateways: All')"
left_out 'or no parents that can be read' 1 --gateway=public "$(faulty internal)"
left_out 'and so does a left-out Gateway of unknown class' 1 --gateway-class=test "$(api Gateway elsewhere 'listeners: 7')"

{ gateway g "$(https web)" && route both 'name: g' '*.both.example.com' && route own 'name: g' '*.eu.example.com'; } >"$scratch/eu.yaml"
{ gateway g "$(https web)" && route both 'name: g' '*.both.example.com' && route all 'name: g' &&
    gateway h "$(https web)" && route rival 'name: h' '*.both.example.com'; } >"$scratch/us.yaml"
run gwhost-plan -o json --cluster eu="$scratch/eu.yaml" --cluster us="$scratch/us.yaml"
json 'what is skipped has its cluster, or null for several' '.skipped[] | "\(.hostname):\(.reason):\(.cluster)"' \
    "$(printf '%s ' '*:catch-all:us' '*.both.example.com:'{conflict:us,no-address:null} '*.eu.example.com:no-address:eu' \
        '*:wildcard:us' '*.both.example.com:wildcard:null')*.eu.example.com:wildcard:eu"

done_testing
