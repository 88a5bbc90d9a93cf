#!/usr/bin/env bash
# Which Routes attach to which listeners, listener conflicts, and status, as gwhost-intersect reports them.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

intersect() {
    given "$@"
    run gwhost-intersect -o json
}
attached='.attachments[] | "\(.listener):\(.hostname)"'
reasons='.rejections[].reason'
listeners='.listeners[] | "\(.name):\(.reason)"'
http=$(listener http HTTP 80)
passthrough='tls: {mode: Passthrough}'

# The examples of "Hostnames in Gateway API", then near misses.
while read -r left right result; do
    run gwhost-intersect --pair "$left" "$right"
    if [ -n "$result" ]; then is "pair $left $right" 0 "$result"; else only_exits "pair $left $right" 1; fi
    given "$(gateway g "$(listener l HTTP 80 "${left%\*}")")" "$(route r 'name: g' "${right%\*}")"
    run gwhost-intersect -o name
    is "manifests $left $right" $((${#result} == 0)) "$result"
done <<'END'
www.example.com www.example.com www.example.com
*.example.com www.example.com www.example.com
*.example.com sub.domain.example.com sub.domain.example.com
www.example.com *.example.com www.example.com
sub.domain.example.com *.example.com sub.domain.example.com
*.example.com *.example.com *.example.com
*.com *.example.com *.example.com
* www.example.com www.example.com
* * *
*.example.com example.com
*.example.com notexample.com
*.a.example.com *.b.example.com
www.example.com example.com
END

intersect "$(gateway g "$(listener a HTTP 80 '*.example.com')")" "$(route r 'name: g' 'x.example.com *.com *.example.com')"
json 'hostnames that give one name make one row' "$attached" 'a:*.example.com a:x.example.com'
json 'attachedRoutes counts Routes, not rows' '.listeners[].attachedRoutes' 1

intersect "$(gateway g "$http$(listener t TLS 443 '' "$passthrough")$(listener e TLS 444 e.test 'tls: {certificateRefs: [{name: s}]}')
  $(listener c TCP 53)$(listener u UDP 53)")" \
    "$(for kind in HTTP GRPC TLS TCP UDP; do any_route ${kind}Route r 'name: g'; done)"
json 'each protocol takes its kinds' '[.attachments[] | "\(.listener):\(.route[:3]):\(.hostname)"] | sort[]' \
    'c:TCP:null e:TCP:e.test e:TLS:e.test http:GRP:* http:HTT:* t:TLS:* u:UDP:null'
silent 'a TLSRoute without hostnames is no warning here'

refused() {
    intersect "$(gateway infra/g "$3")" "$(route "${5:-infra}/r" "name: g, namespace: infra${4:+, $4}" a.test)" "${6-}"
    json "$1" "$reasons" "$2"
}
team=$(listener l HTTP 80 '' "$(from Selector 'matchLabels: {team: a}')")
refused 'sectionName' NoMatchingParent "$http" 'sectionName: other'
refused 'port' NoMatchingParent "$http" 'port: 81'
refused 'sectionName and port together' NoMatchingParent "$http$(listener b HTTP 81)" 'sectionName: http, port: 81'
refused 'Same is the default' NotAllowedByListeners "$http" '' app
refused 'kinds' NotAllowedByListeners "$(listener l HTTP 80 '' 'allowedRoutes: {kinds: [{kind: GRPCRoute}]}')"
refused 'a kind of another group' NotAllowedByListeners "$(listener l HTTP 80 '' 'allowedRoutes: {kinds: [{kind: HTTPRoute, group: x.io}]}')"
refused 'the furthest step gives the reason' NoMatchingListenerHostname "$(listener t TCP 1)$(listener l HTTP 80 b.test)"
refused 'a listener in conflict' ListenerNotAccepted "$http$(listener b HTTP 80)"
refused 'a listener with a bad hostname' ListenerNotAccepted "$(listener l HTTP 80 'f*.test')"
refused 'a selector that matches' '' "$team" '' app "$(namespace app 'team: a')"
refused 'a selector that does not' NotAllowedByListeners "$team" '' app "$(namespace app 'team: b')"
refused 'a selector that cannot be decided' NamespaceNotFound "$team" '' app
says 'it names the Namespace to add' 'add Namespace app'
refused 'the name label is always known' '' "$(listener l HTTP 80 '' "$(from Selector 'matchLabels: {kubernetes.io/metadata.name: app}')")" '' app
refused 'one false requirement decides' NotAllowedByListeners \
    "$(listener l HTTP 80 '' "$(from Selector 'matchLabels: {team: a, kubernetes.io/metadata.name: x}')")" '' app
refused 'no selector admits nothing' NotAllowedByListeners "$(listener l HTTP 80 '' "$(from Selector)")"
refused 'an empty selector admits all' '' "$(listener l HTTP 80 '' "$(from Selector ' ')")" '' app
while read -r operator values reason; do
    refused "operator $operator $values" "$reason" \
        "$(listener l HTTP 80 '' "$(from Selector "matchExpressions: [{key: team, operator: $operator, values: $values}]")")" '' app \
        "$(namespace app 'team: a')"
done <<'END'
In [b,a]
In [b] NotAllowedByListeners
NotIn [b]
NotIn [a] NotAllowedByListeners
Exists []
DoesNotExist [] NotAllowedByListeners
END
many=$(listener l HTTP 80 '' "$(from Selector "matchExpressions: [{key: team, operator: In, values: [$(seq -s, -f t%g 500 -1 1)]}]")")
for label in t1 t250 t500; do
    refused "$label is among many values" '' "$many" '' app "$(namespace app "team: $label")"
done
refused 'a value that is not among many' NotAllowedByListeners "$many" '' app "$(namespace app 'team: t501')"
json 'a message shows the first of them' '.rejections[].message | test("in [(]t500, t499, .*, t481 and 480 more[)]")' true

intersect "$(gateway g "$http")" "$(route r 'name: mesh, kind: Service, group: ""')" "$(route s 'name: g, group: networking.istio.io')"
json 'references to other kinds are ignored' '.attachments + .rejections' '[]'
exits 'nothing attaches' 1

intersect "$(gateway a "$http" 'defaultScope: All')" "$(gateway b "$http")" "$(api HTTPRoute r 'useDefaultGateways: All')"
json 'default Gateways' '.attachments[].gateway' default/a

listener_reasons() {
    intersect "$(gateway g "$3")"
    json "$1" "$listeners" "$2"
}
listener_reasons 'one hostname twice' 'a:HostnameConflict b:HostnameConflict c:Accepted' "$(https a x.test)$(https b x.test)$(https c y.test)"
listener_reasons 'HTTPS with TLS, one name' 'a:HostnameConflict b:HostnameConflict' "$(https a x.test)$(listener b TLS 443 x.test "$passthrough")"
listener_reasons 'HTTPS with TLS, two names' 'a:Accepted b:Accepted' "$(https a x.test)$(listener b TLS 443 y.test "$passthrough")"
listener_reasons 'HTTP with HTTPS' 'a:ProtocolConflict b:ProtocolConflict' "$(https a x.test)$(listener b HTTP 443 y.test)"
listener_reasons 'TCP with TCP' 'a:ProtocolConflict b:ProtocolConflict c:Accepted' "$(listener a TCP 1)$(listener b TCP 1)$(listener c UDP 1)"
listener_reasons 'UDP with UDP' 'a:ProtocolConflict b:ProtocolConflict c:Accepted' "$(listener a UDP 1)$(listener b UDP 1)$(listener c HTTP 1)"
listener_reasons 'an unknown protocol spoils nothing' 'a:UnsupportedProtocol http:Accepted' "$(listener a QUIC 80)$http"
listener_reasons 'what the API refuses' 'a:Invalid b:Invalid c:Invalid' \
    "$(listener a TCP 1 x.test)$(listener b HTTPS 2 '' "$passthrough")$(listener c HTTP 3 '' "$passthrough")"

open='allowedListeners: {namespaces: {from: All}}'
sets='.listenerSets[].reason'
intersect "$(gateway g "$(listener own HTTP 80 a.test)" "$open")" \
    "$(meta=$(created 2021) listener_set a 'name: g' "$(listener young HTTP 80 b.test)")" \
    "$(meta=$(created 2020) listener_set b 'name: g' "$(listener old HTTP 80 b.test)$(listener late HTTP 80 a.test)")" \
    "$(route r 'name: g')" "$(route s 'name: b, kind: ListenerSet')"
json 'the Gateway wins, then the oldest' "$listeners" 'own:Accepted young:HostnameConflict old:Accepted late:HostnameConflict'
json 'a set without accepted listeners' "$sets" 'ListenersNotValid Accepted'
json 'a parentRef sees only its own parent' "$attached" 'own:a.test old:b.test'
intersect "$(gateway g "$http" "$open")" "$(listener_set a 'name: g' "$(listener x TCP 1)$(listener w TCP 1)")" \
    "$(listener_set b 'name: g' "$(listener z TCP 1)")"
json 'a loser spoils nothing' "$listeners" 'http:Accepted x:ProtocolConflict w:ProtocolConflict z:Accepted'
intersect "$(gateway g "$http")" "$(listener_set a 'name: g' "$http")" "$(listener_set b 'name: none' "$http")" \
    "$(route r 'name: a, kind: ListenerSet')"
json 'sets are not allowed by default' "$sets, $reasons" 'NotAllowed ParentNotFound ParentNotAccepted'
intersect "$(gateway g "$http" 'allowedListeners: {namespaces: {from: Selector, selector: {matchLabels: {a: b}}}}')" \
    "$(listener_set a 'name: g' "$http")"
json 'a set in an unknown namespace' "$sets" NamespaceNotFound
experimental=$(object gateway.networking.x-k8s.io/v1alpha1 XListenerSet x "parentRef: {name: g}, listeners: [$(listener x HTTP 81)]")
intersect "$(gateway g "$http" "$open")" "$experimental" "$(route r 'name: x, kind: XListenerSet, group: gateway.networking.x-k8s.io')" \
    "$(route s 'name: x, kind: XListenerSet')"
json 'XListenerSet needs its group' ".attachments[].parent, $reasons" 'XListenerSet/default/x ParentNotFound'
prints 'and the message has it' 'group: gateway.networking.x-k8s.io'

foreign=$(gateway g "$(https a '' 's, namespace: certs')")
intersect "$foreign"
json 'a grant that is unknown' "$listeners" a:Accepted
says 'is a warning' 'no usable ReferenceGrant in namespace certs'
intersect "$foreign" "$(grant certs Gateway default s)"
json 'a grant that admits' "$listeners" a:Accepted
for wrong in 'ListenerSet default' 'Gateway other' 'Gateway default another'; do
    # shellcheck disable=SC2086 # three arguments
    intersect "$foreign" "$(grant certs $wrong)"
    json "a grant for $wrong" "$listeners" a:RefNotPermitted
done

intersect "$(gateway g "$(listener wide HTTP 80 '*.test')$(listener a HTTP 80 a.test)$(listener b HTTP 81 b.test)")" \
    "$(route r 'name: g, sectionName: wide' 'a.test b.test *.test')"
json 'shadowing is by port and whole name' '.attachments[] | "\(.hostname):\(.shadowedBy.listener)"' '*.test:null a.test:a b.test:null'

with_status() { meta='generation: 2' top="status: {parents: [{parentRef: {name: g}, $(accepted "$2" "$3")}]}" route "$1" 'name: g'; }
given "$(top="status: {$(accepted True)}" gateway g "$http")" "$(with_status good True 2)" "$(with_status bad False 2)" \
    "$(with_status stale False 1)" "$(route new 'name: g')"
for case in 'auto good new stale' 'ignore bad good new stale' 'require good'; do
    run gwhost-intersect -o json --status "${case%% *}"
    json "--status ${case%% *}" '.attachments[].route | split("/")[2]' "${case#* }"
done
intersect "$(top="status: {$(accepted False)}" gateway g "$http")" "$(route r 'name: g')"
json 'a refused Gateway' "$reasons" RejectedByController
intersect "$(top="status: {$(accepted False)}" api GatewayClass test 'controllerName: a.b/c')" "$(gateway g "$http")" "$(route r 'name: g')"
json 'a refused class' "$reasons" RejectedByController
intersect "$(top="status: {listeners: [{name: http, $(accepted False)}]}" gateway g "$http$(listener b HTTP 81)")" "$(route r 'name: g')"
json 'a refused listener' "$attached" 'b:*'
intersect "$(gateway g "$team")" "$(with_status r True 2)"
json 'a status decides an unknown selector' "$attached" 'l:*'

gateway g "$http" >common.yaml
route r 'name: g' eu.test >eu.yaml
route r 'name: g' us.test >us.yaml
run gwhost-intersect common.yaml --cluster us=us.yaml --cluster eu=eu.yaml
is 'named clusters share unnamed input' 0 'eu.test Gateway/default/g http 80 HTTP HTTPRoute/default/r eu' \
    'us.test Gateway/default/g http 80 HTTP HTTPRoute/default/r us'
silent 'one identity in two clusters is no duplicate'
run gwhost-intersect -o name common.yaml us.yaml eu.yaml
is 'the later duplicate wins' 0 eu.test
says 'with a warning' 'eu.yaml:4:' 'defined twice' 'us.yaml:4:'

done_testing
