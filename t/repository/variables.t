#!/usr/bin/env bash
# Variables with and without a value, --var and --vars. t/repository/flux.t has those that Flux fills.
# shellcheck disable=SC2016 # the variables are the manifests'
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

while read -r listener hostname outcome; do
    new_repository
    put all.yaml "$(edge_for "$listener")" "$(route web "$to_edge" "$hostname")"
    run gwhost-intersect -o json .
    json "$listener and $hostname" '.attachments[].hostname, .rejections[].reason' "$outcome"
done <<'END'
*.${DOMAIN} shop.${DOMAIN} shop.${DOMAIN}
*.example.com ${APP}.example.com ${APP}.example.com
*.$DOMAIN shop.$DOMAIN shop.$DOMAIN
*.example.com shop.${DOMAIN} UnknownVariable
*.${INNER} shop.${OUTER} UnknownVariable
shop.example.com ${APP}.example.com UnknownVariable
*.example.com ${APP}.example.org NoMatchingListenerHostname
*.${DOMAIN} ${DOMAIN} NoMatchingListenerHostname
END

new_repository
put all.yaml "$(gateway infra/edge "$(listener http HTTP 80 '*.${DOMAIN}' "$(from All)")" 'addresses: [{value: 192.0.2.1}]')" \
    "$(route a "$to_edge" 'a.${DOMAIN}')" "$(route b "$to_edge" 'b.${DOMAIN}')"
finds 'a variable that nothing fills is one warning' warning:unresolved-variable@all.yaml:5
prints 'with a count' '3 uses'
finds 'and a note once it is declared' note:unresolved-variable@all.yaml:5 --var DOMAIN
run gwhost-plan -o dnsendpoint .
plan_refused 'no applied plan depends on it' 'depend on a variable'
run gwhost-plan -o dnsendpoint --var DOMAIN=example.com .
prints 'until it has a value' a.example.com

given "$(cat all.yaml)"
run gwhost-intersect -o name
is 'standard input is final' 1 ''
run gwhost-intersect -o name --var DOMAIN
is 'unless a variable is declared' 0 'a.${DOMAIN}' 'b.${DOMAIN}'
printf '\xef\xbb\xbf# for tests\r\n\r\nexport DOMAIN="example.org" # quoted\r\nLATER\r\n' >vars.env
run gwhost-intersect -o name --vars vars.env
is 'or has a value from a file' 0 a.example.org b.example.org
run gwhost-intersect -o name --var DOMAIN=example.net --vars vars.env
is '--var goes before --vars' 0 a.example.net b.example.net
put vars.env A=1 'DOMAIN: hunter2'
run gwhost-intersect --vars vars.env
fails 'a bad line' 'vars.env:2:' NAME=VALUE
lacks 'is not quoted' hunter2
run gwhost-intersect --var 'MY DOMAIN=a'
fails 'a bad name' NAME=VALUE
run gwhost-intersect --vars none.env
fails 'a missing file' none.env

new_repository
put all.yaml "$(edge)" "$(route web 'name: "${GATEWAY}", namespace: infra' shop.example.com)"
finds 'a parent that is a variable is no error' note:unresolved-variable@all.yaml:10 --var GATEWAY
attaches 'and attaches with its value' shop.example.com=default/web --var GATEWAY=edge
put all.yaml "$(edge)" "$(route web "$to_edge, sectionName: htp" 'shop.${DOMAIN}')"
finds 'a variable hides no mistake beside it' 'error:route-not-attached@all.yaml:10 note:unresolved-variable@all.yaml:10' --var DOMAIN
put all.yaml "$(edge)" "$(route web "$to_edge" '${NAME}')"
attaches 'an empty value does not widen a Route' '' --var NAME=

done_testing
