#!/usr/bin/env bash
# The options and formats of gwhost-intersect.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

cp -r "$root/doc/examples/cluster" .
run gwhost-intersect cluster
is 'tsv in a pipe' 0 '*.example.com Gateway/infra/edge http 80 HTTP HTTPRoute/infra/to-https' \
    'blog.example.com Gateway/infra/edge https 443 HTTPS HTTPRoute/blog/posts' \
    'shop.example.com Gateway/infra/edge https 443 HTTPS HTTPRoute/shop/cart' \
    'shop.example.com Gateway/infra/edge https 443 HTTPS HTTPRoute/shop/web'
says 'refusals are counted' '1 Route was refused' '--explain'
run gwhost-intersect -o=table --route shop/web -f cluster
is 'table' 0 'HOSTNAME          PARENT              LISTENER  PORT  PROTOCOL  ROUTE' \
    'shop.example.com  Gateway/infra/edge  https     443   HTTPS     HTTPRoute/shop/web'
run gwhost-intersect -oname --hostname SHOP.example.com. cluster
is '--hostname keeps rows that intersect it' 0 '*.example.com' shop.example.com
run gwhost-intersect -q cluster
only_exits '--quiet prints no rows and no notes' 0
run gwhost-intersect cluster --gateway infra/egde
is '--gateway that names nothing' 1 ''
says 'has a suggestion' 'did you mean infra/edge?'
run gwhost-intersect -o json cluster --gateway-class other
same 'JSON lists are there when empty' "$(out | jq -c .)" '{"attachments":[],"rejections":[],"listeners":[],"listenerSets":[]}'

# first_keys NAME LIST KEYS: in the order of the output, which `json` does not keep.
first_keys() { same "$1" "$(out | jq -r ".$2[0] | keys_unsorted | join(\" \")")" "$3"; }
run gwhost-intersect -o json cluster
first_keys 'keys of an attachment' attachments 'hostname gateway parent listener port protocol route shadowedBy source inferred uncertain'
first_keys 'keys of a rejection' rejections 'route parent sectionName port reason message source inferred uncertain'
first_keys 'keys of a listener' listeners 'gateway parent name port protocol hostname accepted reason attachedRoutes'
same 'a rejection points at the line to change' "$(out | jq -c '.rejections[0].source')" '{"file":"cluster/blog.yaml","line":28,"column":7}'

run gwhost-intersect -o tree cluster
prints 'tree' $'├── https (HTTPS 443, *.example.com)\n│   ├── blog.example.com\n│   │   └── HTTPRoute/blog/posts' \
    '└── refused HTTPRoute/blog/home  NoMatchingListenerHostname'
run gwhost-intersect -o dot cluster
same 'Graphviz draws every node' "$(out | dot -Tplain | grep -c '^node')" 11
run gwhost-intersect -o mermaid cluster
prints 'mermaid' 'flowchart LR' 'n0[["Gateway/infra/edge"]]' '-.->|NoMatchingListenerHostname|'

run gwhost-intersect --explain --route home cluster
prints '--explain has the cause, both positions and the fix' '*.example.com does not cover example.com' \
    cluster/blog.yaml:28:7 cluster/platform.yaml:20:17 'add a listener with hostname example.com and a certificate'

explains() {
    given "$(gateway infra/edge "$(listener web HTTP 80 '*.example.com')$(https secure shop.example.org)")" "$2"
    run gwhost-intersect --explain
    prints "--explain: $1" "${@:3}"
}
explains 'another namespace' "$(route shop/r 'name: edge')" 'no Gateway/shop/edge: the closest match is Gateway/infra/edge' 'namespace: infra'
explains 'a misspelt parent' "$(route infra/r 'name: egde')" 'name: edge'
explains 'a misspelt listener' "$(route infra/r 'name: edge, sectionName: secrue')" 'did you mean secure?'
explains 'a wrong port' "$(route infra/r 'name: edge, port: 8080')" 'no listener on port 8080' '80, 443'
explains 'a misspelt hostname' "$(route infra/r 'name: edge' a.exmaple.com)" 'did you mean a.example.com?'
explains 'the wrong listener' "$(route infra/r 'name: edge, sectionName: web' shop.example.org)" 'write sectionName: secure'
explains 'a closed namespace' "$(route shop/r 'name: edge, namespace: infra')" 'allowedRoutes.namespaces.from to Selector'
explains 'the wrong kind' "$(any_route TCPRoute infra/r 'name: edge')" 'carries HTTPRoute and GRPCRoute, not TCPRoute'
explains 'one hostname of two' "$(route infra/r 'name: edge' 'a.example.com example.com')" 'hostname example.com: not attached'
explains 'a Route that is left out' "$(api HTTPRoute r 'hostname: a')" 'HTTPRoute/default/r: left out' 'did you mean hostnames'
explains 'a parent that is left out' \
    "$(gateway g "$(listener l HTTP 80 '' "$(from Selector 'matchLabels: {a: b, a: c}')")" && route r 'name: g')" \
    'Gateway/default/g is left out' 'appears twice' 'matchExpressions with operator: In'
explains 'the apex of a precise listener' "$(route infra/r 'name: edge, sectionName: secure' '*.shop.example.org')" \
    '*.shop.example.org does not cover shop.example.org' "add shop.example.org to the Route's hostnames"
explains 'a misspelt precise hostname' "$(route infra/r 'name: edge' shpo.example.org)" 'did you mean shop.example.org?'
selects() { gateway infra/g "$(listener l HTTP 80 '' "$(from Selector "$1")")" && route shop/r 'name: g, namespace: infra'; }
explains 'a selector that does not match' "$(selects 'matchLabels: {team: a}' && namespace shop 'team: b')" \
    'allows only namespaces with team=a, which Namespace shop does not match' 'label Namespace shop to match'
explains 'a selector without its Namespace' "$(selects 'matchLabels: {team: a}')" \
    'the labels of Namespace shop are unknown' 'add Namespace shop, with its labels, to the input'
explains 'a Route without a namespace' "$(route r 'name: edge, namespace: infra')" \
    'allows only its own namespace infra, not default' 'it has no metadata.namespace, so give -n'
explains 'a ListenerSet that is not allowed' \
    "$(listener_set infra/s 'name: edge' "$(listener l HTTP 81)" && route infra/r 'name: s, kind: ListenerSet')" \
    'Gateway/infra/edge allows no ListenerSets' 'allowedListeners.namespaces.from to Same'
clashes() { gateway g "$(listener a "$1" 80)$(listener b "$2" 80)" && any_route "$3" r 'name: g, sectionName: a'; }
explains 'two protocols on a port' "$(clashes HTTP TCP HTTPRoute)" \
    'listener a conflicts with listener b: HTTP and TCP cannot share port 80, and neither is accepted'
explains 'two TCP listeners on a port' "$(clashes TCP TCP TCPRoute)" 'two TCP listeners cannot share port 80'
explains 'two listeners without hostnames' "$(clashes HTTP HTTP HTTPRoute)" 'both claim every hostname on port 80'

usage() {
    run gwhost-intersect "${@:2}"
    fails "usage: ${*:2}" "$1"
}
usage 'did you mean --explain?' --explian
usage 'did you mean --explain?' -explain
usage 'table, tsv, json' -o yaml
usage 'needs a value' --route
usage 'NAME=PATH' --cluster eu
usage 'from 1 to' -j 0
usage 'two hostnames' --pair a.test
usage 'it is empty' --pair '' a.test
usage 'write "a.test"' --pair '*' https://a.test/
usage 'only once' - -

run gwhost-intersect --color always -o tree cluster
prints '--color always' $'\e[1m'
run sh -c 'gwhost-intersect cluster >/dev/full'
fails 'a full disk' 'No space left'

done_testing
