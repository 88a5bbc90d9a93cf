#!/usr/bin/env bash
# The DNS resolver, against servers on loopback that send faulty replies.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# start NAME FAULT...: sets `server`, and logs each query to NAME.log.
start() {
    local port
    mkfifo port.pipe
    perl "$root/t/support/faulty-nameserver.pl" "$1.log" "${@:2}" >port.pipe &
    read -r port <port.pipe
    rm port.pipe
    server=127.0.0.1:${port:?}
}
asked() { paste -sd ' ' "$1.log"; }

while IFS='|' read -r faults link queries; do
    read -ra arguments <<<"$faults"
    start one "${arguments[@]}"
    run gwhost-dnslink --resolver "$server" a.example.com
    is "$faults: the answer" 0 "a.example.com resolved /ipfs/$link"
    same "$faults: the queries" "$(asked one)" "$queries"
done <<'END'
other-id|udp|other-id
other-name|udp|other-name
noise|udp|noise
truncated|tcp|truncated tcp
cut-record|tcp|cut-record tcp
cut-question|tcp|cut-question tcp
only-header|tcp|only-header tcp
cut-servfail|tcp|cut-servfail tcp
servfail good|udp|servfail good
without-edns|udp|without-edns without-edns
END

start failing servfail
failing=$server
run gwhost-dnslink --resolver "$failing" a.example.com
fails 'SERVFAIL twice is trouble' "the server $failing answered SERVFAIL for _dnslink.a.example.com TXT"
same 'after two tries' "$(asked failing)" 'servfail servfail'

start refusing refused
refusing=$server
start good good
run gwhost-dnslink --resolver "$failing,$refusing,$server" a.example.com b.example.com
is 'the next server is asked' 0 {a,b}'.example.com resolved /ipfs/udp'
same 'and is kept' "$(asked failing), $(asked refusing), $(asked good)" 'servfail servfail servfail, refused, good good'
run gwhost-dnslink --resolver "$failing,$refusing" a.example.com
fails 'a refusal does not hide a failure' SERVFAIL
run gwhost-dnslink --resolver "$server,localhost" a.example.com
fails 'each server is named by its address' 'write an IP address'

done_testing
