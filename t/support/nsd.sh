# shellcheck shell=bash
# A real authoritative server for tests: nsd on a free loopback port, without privileges or remote control.

# zone_head NAME: the SOA and NS records that make a plan a whole zone.
zone_head() {
    printf '%s\n' "\$ORIGIN $1." "\$TTL 60" '@ SOA ns.invalid. admin.invalid. ( 1 3600 600' '  86400 60 ) ; a comment' '@ NS ns.invalid.'
}

stop_server() {
    [ -n "${server_pid-}" ] || return 0
    kill "$server_pid" 2>/dev/null
    wait "$server_pid" 2>/dev/null
    server_pid=
}

# serve ZONE...: serves each ZONE.zone of the scratch folder, and sets `server` to ADDRESS:PORT.
# A zone whose file is missing gets SERVFAIL.
serve() {
    local zone
    stop_server
    for _ in {1..20}; do
        server_port=$((20000 + RANDOM % 12000))
        export server=127.0.0.1:$server_port
        {
            printf '%s\n' server: "ip-address: 127.0.0.1@$server_port" 'do-ip6: no' 'username: ""' 'chroot: ""' 'database: ""' \
                "zonesdir: \"$PWD\"" 'pidfile: ""' "xfrdir: \"$PWD\"" 'xfrdfile: ""' 'zonelistfile: "zone.list"' 'server-count: 1' \
                'rrl-ratelimit: 0' remote-control: 'control-enable: no'
            for zone in "$@"; do
                printf '%s\n' zone: "name: $zone" "zonefile: $zone.zone"
            done
        } >nsd.conf
        : >nsd.log # or the loop below may find the start of an earlier server
        nsd -d -c nsd.conf >nsd.log 2>&1 &
        server_pid=$!
        for _ in {1..500}; do
            grep -q 'nsd started' nsd.log && return
            kill -0 "$server_pid" 2>/dev/null || break
            sleep 0.02
        done
        stop_server
    done
    echo "Bail out! nsd does not start: $(tail -n 1 nsd.log)"
    exit 1
}

# addresses_of NAME: what another client, drill, gets from the server.
addresses_of() {
    local type
    for type in A AAAA; do
        drill -p "$server_port" "$1" @127.0.0.1 "$type"
    done | awk '!/^;/ && ($4 == "A" || $4 == "AAAA") { print $5 }' | sort | paste -sd ' '
}
