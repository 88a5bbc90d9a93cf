#!/usr/bin/env bash
# gwhost-dnslink, from a zone file and from a real server.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/nsd.sh
. "$root/t/support/nsd.sh"

{
    zone_head example.com
    cat <<'END'
_dnslink.a         TXT "dnslink=/ipns/b.example.net/path-b"
_dnslink.loop      TXT "dnslink=/ipns/loop.example.com/again"
_dnslink.alias     CNAME _dnslink.b.example.net.
_dnslink.dangling  CNAME nothing
dangling           TXT "dnslink=/ipfs/unreached"
_dnslink.split     TXT "dnslink=/ip" "fs/jo" "ined/"
bare               TXT "dnslink=/ipfs/fallback"
_dnslink.taken     TXT "something else"
taken              TXT "dnslink=/ipfs/unreached"
_dnslink.key       TXT "dnslink=/ipns/k51key/sub"
_dnslink.many      TXT "dnslink=/ipns/a.example.com"
_dnslink.many      TXT "dnslink=/ipfs/second"
_dnslink.many      TXT "dnslink=/ipfs/first"
_dnslink.many      TXT "dnslink=/btfs/other"
_dnslink.many      TXT "dnslink=/ipfs/"
_dnslink.climb     TXT "dnslink=/ipns/b.example.net/../../up"
_dnslink.circle    CNAME _dnslink.circle
_dnsaddr.a         TXT "dnsaddr=/ip4/192.0.2.1/tcp/4001"
_dnslink.hop32     TXT "dnslink=/ipfs/far"
END
    for hop in {0..31}; do echo "_dnslink.hop$hop TXT \"dnslink=/ipns/hop$((hop + 1)).example.com\""; done
    for number in {100..160}; do echo "_dnslink.big TXT \"dnslink=/ipfs/$number-$(printf 'x%.0s' {1..60})\""; done
} >example.com.zone
{ zone_head example.net && echo '_dnslink.b 30 TXT "dnslink=/ipfs/CID/path-c"'; } >example.net.zone
serve example.com example.net broken.test

for from in '--zone-file example.com.zone --zone-file example.net.zone' "--resolver $server"; do
    read -ra source <<<"$from"
    while read -r query result; do
        run gwhost-dnslink "${source[@]}" -o json "$query"
        json "${source[0]} $query" '.results[] | .verdict, .status, (.path // empty | .[:40])' "$result"
    done <<'END'
a.example.com/path-a resolved 200 /ipfs/CID/path-c/path-b/path-a
HTTPS://A.example.com.:8443/x/?q=1#top resolved 200 /ipfs/CID/path-c/path-b/x/
a.example.com resolved 200 /ipfs/CID/path-c/path-b
a.example.com/x/../../../y resolved 200 /ipfs/CID/path-c/path-b/y
a.example.com/%2e%2E/.%2e/y resolved 200 /ipfs/CID/path-c/path-b/y
a.example.com/..%2f..%2Fy invalid 400
a.example.com/..\y invalid 400
climb.example.com resolved 200 /ipfs/CID/path-c/up
loop.example.com recursion-limit 400
hop1.example.com resolved 200 /ipfs/far
hop0.example.com recursion-limit 400
alias.example.com resolved 200 /ipfs/CID/path-c
dangling.example.com no-dnslink 404
split.example.com/x resolved 200 /ipfs/joined/x
bare.example.com resolved 200 /ipfs/fallback
taken.example.com no-dnslink 404
none.example.com no-dnslink 404
key.example.com/x ipns-key 200 /ipns/k51key/sub/x
many.example.com resolved 200 /ipfs/first
big.example.com resolved 200 /ipfs/100-xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
192.0.2.1 invalid 400
END
    run gwhost-dnslink "${source[@]}" -o json a.example.com
    json "${source[0]}: the chain and its least TTL" '.results[] | .ttl, .chain[].owner' '30 _dnslink.a.example.com _dnslink.b.example.net'
    run gwhost-dnslink "${source[@]}" --links big.example.com
    same "${source[0]}: a reply too large for UDP is whole" "$(out | wc -l)" 61
    run gwhost-dnslink "${source[@]}" circle.example.com
    fails "${source[0]}: CNAMEs in a loop" 'CNAMEs form a loop'
done

run gwhost-dnslink --resolver "$server" --links many.example.com
is '--links' 0 'many.example.com '{/btfs/other,/ipfs/first,/ipfs/second,/ipns/a.example.com}' 60'
says 'tells of an invalid entry' 'no identifier'
run gwhost-dnslink --resolver "$server" --providers a.example.com
is '--providers' 0 'a.example.com /ip4/192.0.2.1/tcp/4001 60'
run gwhost-dnslink --resolver "$server" --explain --max-depth 1 a.example.com
prints '--explain and --max-depth' 'taken    /ipns/b.example.net/path-b' 'recursion-limit (400)'

given a.example.com '' '# comment' b.example.net example.com
run gwhost-dnslink --resolver "$server" --allow '*.example.com'
is '--allow limits the Host, not the names on the way' 1 'a.example.com resolved /ipfs/CID/path-c/path-b' 'b.example.net not-allowed -' 'example.com not-allowed -'
gateway g "$(listener l HTTP 80 '*.example.com')" >gateway.yaml
run gwhost-dnslink --resolver "$server" -f gateway.yaml a.example.com
is 'manifests without Routes allow nothing' 1 'a.example.com not-allowed -'

run gwhost-dnslink --resolver "$server" a.example.com a.broken.test
fails 'SERVFAIL is trouble, not no-dnslink' SERVFAIL
# shellcheck disable=SC2016 # Perl's variables
perl -MIO::Socket::INET -e '$| = 1; $socket = IO::Socket::INET->new(LocalAddr => "127.0.0.1", Proto => "udp") or die;
    print $socket->sockport, "\n"; sleep 60' >silent.port &
until [ -s silent.port ]; do sleep 0.02; done
run gwhost-dnslink --resolver "127.0.0.1:$(cat silent.port)" a.example.com b.example.net
fails 'a server that does not answer' 'did not answer in time'

long=/ipfs/CID/$(printf 'p%.0s' {1..240})'a"b\c;d'$(printf 'q%.0s' {1..300})
meta="annotations: {gwhost/dnslink: '$long', gwhost/dnsaddr: '/ip4/192.0.2.1/tcp/1, dnsaddr=/ip4/192.0.2.2/tcp/1'}" \
    route r 'name: g' 'docs.example.com *.x.example.com' >route.yaml
run gwhost-plan -o zone --address 192.0.2.1 --strategy wildcard gateway.yaml route.yaml
out >plan.zone
cp plan.zone .in
run gwhost-dnslink --zone-file - -f gateway.yaml -f route.yaml docs.example.com/z
is 'a plan can be piped in' 0 "docs.example.com/z resolved $long/z"
{ zone_head example.com && cat plan.zone; } >example.com.zone
serve example.com
run gwhost-dnslink --resolver "$server" docs.example.com
is 'and a server loads its long value' 0 "docs.example.com resolved $long"
same 'a name with TXT records below it needs its own address' "$(addresses_of docs.example.com)" 192.0.2.1
run gwhost-plan --check-dns --resolver "$server" --address 192.0.2.1 -o json gateway.yaml route.yaml
json 'drift covers them' '.checks[] | .name, .status' '*.x.example.com ok _dnsaddr.docs.example.com ok _dnslink.docs.example.com ok docs.example.com ok'
given "$(meta='annotations: {gwhost/dnslink: CID}' route r 'name: g' a.example.com)"
run gwhost-plan gateway.yaml -
fails 'a bad annotation' '<stdin>:4:' 'does not start with a slash'

done_testing
