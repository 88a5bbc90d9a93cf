#!/usr/bin/env bash
# Loads DNS plans into a real authoritative server, and checks that gwhost-plan finds records that differ from the plan.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/nsd.sh
. "$root/t/support/nsd.sh"

all='192.0.2.1 192.0.2.2 2001:db8::1'
{
    gateway g "$(listener wide HTTP 80 '*.example.com')$(listener own HTTP 80 x.quux.example.com)$(listener apex HTTP 80 example.com)" \
        'addresses: [{value: 192.0.2.1}, {value: 192.0.2.2}, {value: "2001:db8::1"}]'
    route wide 'name: g, sectionName: wide' 'foo.example.com baz.quux.example.com quux.example.com a.b.c.example.com *.apps.example.com'
    route own 'name: g, sectionName: own}, {name: g, sectionName: apex'
} >site.yaml
{ zone_head example.com && echo "\$INCLUDE plan.zone"; } >example.com.zone
{ zone_head example.net && echo 'lb A 198.51.100.7'; } >example.net.zone
statuses='[.checks[].status] | unique[]'
run gwhost-intersect -o name site.yaml
mapfile -t names < <(out | tr '*' z)
ok 'the site has hostnames' test ${#names[@]} -gt 1

for strategy in wildcard 'cname --gateway-host gw.example.com' direct; do
    read -ra arguments <<<"--strategy $strategy"
    run gwhost-plan -o zone "${arguments[@]}" site.yaml
    out >plan.zone
    ok "$strategy: named-checkzone accepts it" named-checkzone -q -i local example.com example.com.zone
    serve example.com example.net broken.test
    for name in "${names[@]}"; do
        same "$strategy: $name has every address" "$(addresses_of "$name")" "$all"
    done
    for check in "--check-dns --resolver $server" '--check-zone example.com.zone' '--check-zone plan.zone'; do
        read -ra arguments <<<"$check"
        run gwhost-plan -o json "${arguments[@]}" site.yaml
        json "$strategy: ${arguments[0]} passes" "$statuses" ok
    done
    exits 'with status 0' 0
done

sed -i '/^foo.*192.0.2.2/s/2$/9/; /^baz/d; /^quux.*AAAA/d; /^a\.b/d' plan.zone
echo 'a.b.c CNAME away.example.org.' >>plan.zone
serve example.com example.net broken.test
for check in "--check-dns --resolver $server" '--check-zone example.com.zone'; do
    read -ra arguments <<<"$check"
    run gwhost-plan -o json "${arguments[@]}" site.yaml
    json "${arguments[0]} sees the drift" '.checks[] | select(.status != "ok") | .name, .status' \
        'a.b.c.example.com unknown baz.quux.example.com missing foo.example.com wrong quux.example.com wrong'
    exits 'with status 1' 1
done

alias_of() { given "$(gateway g "$(listener l HTTP 80)" "addresses: [{type: Hostname, value: $1}]")" "$(route r 'name: g' "$2")"; }
alias_of away.example.org a.b.c.example.com
run gwhost-plan --check-dns --resolver "$server"
is "a CNAME to the Gateway's hostname is enough" 0 'a.b.c.example.com ok away.example.org away.example.org'
alias_of lb.example.net 'example.com www.example.com'
run gwhost-plan -o zone --resolve --resolver "$server"
is '--resolve serves an apex' 0 'example.com. 120 IN A 198.51.100.7' 'www.example.com. 300 IN CNAME lb.example.net.'
alias_of none.example.net example.com
run gwhost-plan -o zone --resolve --resolver "$server"
is 'an address that does not resolve leaves no plan' 1 ''
alias_of lb.example.net a.broken.test
run gwhost-plan --check-dns --resolver "$server"
fails 'SERVFAIL is not a missing name' SERVFAIL

{ zone_head example.com && printf 'big A 10.0.0.%s\n' {1..200}; } >example.com.zone
serve example.com
alias_of lb.example.net big.example.com
run gwhost-plan -o json --check-dns --resolver "$server" --address "$(printf '10.0.0.%s,' {1..200})"
json 'a reply too large for UDP comes over TCP' '.checks[] | .status, (.found | length)' 'ok 200'
exits 'with status 0' 0
stop_server
run gwhost-plan --check-dns --resolver "$server"
fails 'a server that is gone' 'did not answer'
run gwhost-plan --check-dns --resolver localhost
fails 'a resolver is named by its address' 'write an IP address'

alias_of 192.0.2.1 a.example.com
printf '\xef\xbb\xbfA 1h A 192.0.2.1\r\n  TXT "a;b" ; c\r\n' >relative.zone
run gwhost-plan --check-zone relative.zone --zone example.com
is '--zone is the origin of a fragment' 0 'a.example.com ok 192.0.2.1 192.0.2.1'
printf '%s\n' 'a IN 60 CNAME b' 'a CNAME c' 'b IN 60 A 192.0.2.1' 'c A 192.0.2.1' >two.zone
run gwhost-plan -o json --check-zone two.zone --zone example.com
json 'the class may come before the TTL, and two CNAMEs are wrong' "$statuses" wrong
while IFS='|' read -r line message; do
    printf '%s\n' '; first' "$line" 'a.example.com. A 192.0.2.1' >bad.zone
    run gwhost-plan --check-zone bad.zone
    fails "zone file: $line" 'bad.zone:2:1: error:' "$message"
done <<'END'
a A 192.0.2.1|origin is not known
a.test. TXT ( "open"|never closed
$GENERATE 2-1 a$.test. A 192.0.2.1|START-STOP
$GENERATE 1-2 a${0,1,q}.test. A 192.0.2.1|modifier
$GENERATE 0-2147483647 a$.test. A 192.0.2.1|limit of 262,144
$UNKNOWN a|directive
$INCLUDE bad.zone|limit of 8
END

done_testing
