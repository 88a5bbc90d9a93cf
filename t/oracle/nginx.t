#!/usr/bin/env bash
# gwhost-sni --ingress against a real nginx, on random Ingresses and requests. GWHOST_SEED=N gives other ones.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

seed=${GWHOST_SEED:-1}
# Each round has only one server for all hosts, so there are several.
rounds=5

# One process, so that it keeps its user and leaves no worker behind. Every location passes to the server `echo`.
configure() {
    cat <<EOF
daemon off;
master_process off;
pid nginx.pid;
lock_file nginx.lock;
error_log stderr;
events {}
http {
    access_log off;
    $(printf '%s_temp_path temp; ' client_body proxy fastcgi scgi uwsgi)
    server_names_hash_bucket_size 128;
    keepalive_requests 100000;
    port_in_redirect off;
    add_header X-Server \$chosen always;
    add_header X-Upstream \$upstream_status always;
    proxy_http_version 1.1;
    proxy_set_header Host echo;
    proxy_set_header Connection "";
    proxy_set_header X-Passed-By \$passed_by;
    proxy_hide_header X-Server;
    upstream echo { server 127.0.0.1:$port; keepalive 1; }
    server {
        listen 127.0.0.1:$port;
        server_name echo;
        set \$chosen echo;
        return 200 "\$http_x_passed_by \$request_uri";
    }
    include servers.conf;
}
EOF
}

stop_nginx() {
    kill "$nginx_pid" 2>/dev/null
    wait "$nginx_pid" 2>/dev/null
}

# start_nginx SEED: on a free port. nginx writes its pid file only once it listens.
start_nginx() {
    for _ in {1..5}; do
        port=$((20000 + RANDOM % 12000))
        rm -f nginx.pid
        perl "$root/t/oracle/random-ingresses.pl" "$1" "$port" || break
        configure >nginx.conf
        nginx -p "$scratch/" -c nginx.conf -e stderr 2>nginx.log &
        nginx_pid=$!
        for _ in {1..500}; do
            [ -s nginx.pid ] && return
            kill -0 "$nginx_pid" 2>/dev/null || break
            sleep 0.02
        done
        stop_nginx
    done
    echo "Bail out! nginx does not start: $(tail -n 1 nginx.log)"
    exit 1
}

hosts=0
for ((round = 1; round <= rounds; round++)); do
    start_nginx $((seed * rounds + round))
    perl "$root/t/oracle/http-client.pl" "$port" <urls >answers
    stop_nginx
    hosts=$((hosts + $(grep -c '^server ' servers.conf)))

    run gwhost-sni --ingress -o json -f ingresses.yaml --queries urls
    json "round $round: both answer every request" '.results | length' "$(grep -c '' answers)"
    out >results
    run jq -sc --slurpfile gwhost results -f "$root/t/oracle/nginx-compare.jq" answers
    out >>pairs
    json "round $round of seed $seed: gwhost answers as nginx does" \
        '[., inputs | select(.agreed | not) | del(.agreed, .kinds)][:5][]' ''
done

echo "# $hosts hosts, $(grep -c '' pairs) requests"
jq -r '.kinds[]' pairs >kinds
while read -r least kind; do
    count=$(grep -cxF "$kind" kinds)
    ok "$kind: $count requests, of at least $least" [ "$count" -ge "$least" ]
done <<'EOF'
1000 a precise host
200 a wildcard host
200 an alias
200 the server for all hosts
200 a location of the kind prefix
50 a location of the kind exact
200 a location of the kind regex
100 a defaultBackend
200 no backend
100 an odd path passed on as it came
200 a rewrite
10 a rewrite with escapes
50 a rewrite to a URL
50 app-root
100 permanent-redirect
20 the redirect to a final slash
5 a path of the controller
50 a path that nginx refuses
EOF

done_testing
