#!/usr/bin/env bash
# DNS plans and findings that follow the rules of external-dns and Kuadrant.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# dns_annotations NAME=VALUE...: annotations of external-dns.
dns_annotations() {
    local pair text=''
    for pair; do text+="external-dns.kubernetes.io/${pair%%=*}: \"${pair#*=}\", "; done
    echo "annotations: {$text}"
}
at() { printf 'status: {addresses: [{value: "%s"}]}' "$1"; }
# publishes NAME LINE...: the rows under --external-dns, as NAME TTL TARGET.
publishes() {
    run gwhost-plan --dns --external-dns
    same "$1" "$(out | cut -f 2,4,5 | tr '\t' ' ')" "$(printf '%s\n' "${@:2}")"
}
# severities NAME RULE LEVELS DOCUMENT...
severities() {
    given "${@:4}"
    findings "$1" "select(.rule == \"$2\") | .severity" "$3"
}
plain=$(listener l HTTP 80)
edge=$(top=$(at 192.0.2.1) gateway g "$(listener l HTTP 80 '*.example.com')$(listener t TCP 5432)$(listener u UDP 53)")
shop() { meta=$(dns_annotations "$@") route r 'name: g' shop.example.com; }

given "$edge" "$(shop 'hostname=WWW.example.com, other.test,dot.example.com.' ttl=1h30m)"
publishes 'more names, with a TTL' {shop,www}'.example.com 5400 192.0.2.1'
says 'and those that come to nothing' 'ignores other.test' 'without the final dot'
run gwhost-plan --dns --strict
is 'without the option they change nothing' 0 'dns shop.example.com A 120 192.0.2.1 -'
says 'but are pointed out' 'would add www.example.com, change the TTL of shop.example.com' --external-dns
given "$edge" "$(shop hostname=shop.example.com ttl=120 controller=dns-controller)"
run gwhost-plan --dns
silent 'no note if the plan is the same'
for case in 60:60 1.5m:90 2500ms:2 0:120 -5:120 1d:120 500ms:120 2147483648:120; do
    given "$edge" "$(shop "ttl=${case%:*}")"
    publishes "the ttl ${case%:*}" "shop.example.com ${case#*:} 192.0.2.1"
done
given "$edge" "$(shop ttl=600)" "$(meta=$(dns_annotations ttl=60) route s 'name: g' shop.example.com)"
publishes 'two TTLs' 'shop.example.com 60 192.0.2.1'
says 'are named' 'ask for different TTLs for shop.example.com'
given "$edge" "$(shop hostname=www.example.com gateway-hostname-source=Annotation-Only)"
publishes annotation-only 'www.example.com 120 192.0.2.1'
given "$edge" "$(shop hostname=www.example.com gateway-hostname-source=defined-hosts-only)" \
    "$(meta=$(dns_annotations gateway-hostname-source=defined-hosts-only) route all 'name: g')"
publishes defined-hosts-only 'shop.example.com 120 192.0.2.1'
given "$edge" "$(shop controller=none)" "$(meta=$(dns_annotations hostname=db.test) any_route TCPRoute t 'name: g')" \
    "$(meta=$(dns_annotations hostname=ns.test) any_route UDPRoute u 'name: g')"
publishes 'TCP and UDP, and a Route that opts out' {db,ns}'.test 120 192.0.2.1'
given "$edge" "$(meta=$(dns_annotations hostname=www.example.com) route r 'name: g' elsewhere.test)"
publishes 'a refused Route publishes nothing'
both=$(route r 'name: g}, {name: h' shop.example.com)
inner=$(top=$(at 192.0.2.2) gateway h "$plain")
hidden=$(meta=$(dns_annotations controller=none) top=$(at 192.0.2.2) gateway h "$plain")
given "$edge" "$inner" "$both"
publishes 'two Gateways add up' 'shop.example.com 120 192.0.2.1,192.0.2.2'
given "$edge" "$hidden" "$both"
publishes 'unless one opts out' 'shop.example.com 120 192.0.2.1'
given "$edge" "$(shop "hostname=\${NAME}.example.com")"
run gwhost-plan --external-dns -o zone --var NAME
is 'an unknown name leaves nothing to apply' 1 ''

aws=$(top=$(at web-1.eu-west-1.elb.amazonaws.com) gateway g "$plain")
other=$(top=$(at lb.example.net) gateway g "$plain")
apex=$(route r 'name: g' example.com)
given "$aws" "$apex"
run gwhost-plan -o dnsendpoint
prints 'an alias for an AWS load balancer' 'dnsName: example.com' $'name: alias\n      value: "true"'
run gwhost-plan
same 'the advice pins nothing' "$({ out && err; } | grep -o -e --apex-alias -e --resolve -e --address)" --apex-alias
given "$other" "$apex"
run gwhost-plan -o dnsendpoint
is 'none is assumed elsewhere' 1 ''
run gwhost-plan --apex-alias
is --apex-alias 0 'dns example.com CNAME 300 lb.example.net alias'
run gwhost-plan --apex-alias -o zone
fails 'a zone file has no aliases' 'the alias at example.com'

linked=$(meta='annotations: {gwhost/dnslink: /ipfs/bafyone}' route r 'name: g' a.example.com)
given "$other" "$linked"
run gwhost-plan -o dnsendpoint
prints 'TXT for an unknown provider' '- dnslink=/ipfs/bafyone'
says 'says what it takes' --managed-record-types --quote-txt
run gwhost-plan -o dnsendpoint --quote-txt
prints --quote-txt '- "\"dnslink=/ipfs/bafyone\""'
run gwhost-plan -o dnsrecord
says 'Kuadrant has no TXT' '_dnslink.a.example.com will not be published'
given "$aws" "$linked"
run gwhost-plan -o dnsendpoint
prints 'TXT for Route 53' '- "\"dnslink=/ipfs/bafyone\""'

policy() { object kuadrant.io/v1 DNSPolicy dns "targetRef: {group: gateway.networking.k8s.io, kind: Gateway, name: g}, $1"; }
given "$edge" "$(shop)" "$(policy 'delegate: true, healthCheck: {path: /up, port: 80, protocol: HTTP, interval: 30s, failureThreshold: 2, additionalHeadersRef: {name: key}}')"
run gwhost-plan -o dnsrecord
prints 'delegate and healthCheck' '  delegate: true
  healthCheck:
    path: "/up"
    port: 80
    protocol: HTTP
    interval: "30s"
    failureThreshold: 2
    additionalHeadersRef:
      name: key'
says 'the policy owns the name' 'DNSPolicy/default/dns owns the name of DNSRecord/default/g-l'
given "$other" "$(shop)" "$(policy 'healthCheck: {port: 81}')"
run gwhost-plan -o dnsrecord
same 'a bad healthCheck is left out, and a listener without a hostname has no owner' \
    "$({ out && err; } | grep -o -e 'healthCheck:' -e owns -e 'refuses this healthCheck')" 'refuses this healthCheck'
for case in IE: geo-eu: EU:warning UK:warning US-CA:warning GEO-XX:warning europe-west1:note; do
    given "$other" "$(shop)" "$(policy "loadBalancing: {geo: ${case%:*}, defaultGeo: true}")"
    run gwhost-plan -o dnsrecord
    same "the geo ${case%:*}" "$(err | sed -n 's/.* \([a-z]*\): Kuadrant refuses the geo.*/\1/p')" "${case#*:}"
done
run gwhost-plan -o dnsrecord --layout lb --managed-zone z
says 'the lb layout' 'no release' '--layout klb'

targeted() { meta=$(dns_annotations "target=$2") gateway "$1" "$plain"; }
severities "the Gateway's own target" dns-annotation-ignored '' "$(targeted g a.example.net,192.0.2.1)" "$(shop 'target=192.0.2.1, A.example.net.')"
severities "the Gateway's own address" dns-annotation-ignored '' "$edge" "$(shop target=192.0.2.1)"
severities 'another target' dns-annotation-ignored warning "$edge" "$(shop target=192.0.2.9)"
severities 'a Gateway that is not there' dns-annotation-ignored note "$(shop target=192.0.2.9)"
external_dns_with() { object apps/v1 Deployment dns "template: {spec: {containers: [{name: dns, args: [$1]}]}}"; }
severities 'inside and outside' dns-conflict note "$edge" "$inner" "$both"
severities 'two targets' dns-conflict warning "$(targeted g a.example.net)" "$(targeted h b.example.net)" "$both"
severities 'one side opts out' dns-conflict note "$(targeted g a.example.net)" "$hidden" "$both"
severities 'under a DNSPolicy' dns-conflict warning "$edge" "$inner" "$both" "$(policy 'delegate: true')"
severities 'external-dns for both' dns-conflict warning "$edge" "$inner" "$both" "$(external_dns_with --source=gateway-httproute)"
severities 'external-dns for one' dns-conflict note "$edge" "$inner" "$both" "$(external_dns_with '--source=gateway-httproute, --gateway-name=g')"
severities 'an apex that nothing aliases' dns-apex-cname warning "$aws" "$apex"
severities 'one that external-dns does' dns-apex-cname '' "$aws" "$apex" "$(external_dns_with --source=gateway-httproute)"

given "$(gateway g "$(listener l HTTP 80)" 'addresses: [{value: 192.0.2.1}]')" \
    "$(meta='annotations: {gwhost/dnslink: /ipfs/bafyexample}' route r 'name: g' www.example.com)"
run gwhost-plan --strict -o dnsendpoint
exits '--strict lets a warning about the output pass' 0
says 'which is still given' 'warning: by default external-dns drops TXT'

done_testing
