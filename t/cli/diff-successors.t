#!/usr/bin/env bash
# gwhost-diff says what takes over from an Ingress, gives the real reason for a loss, and claims no change that is none.
# shellcheck disable=SC2016 # captures are not the shell's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/ingresses.sh
. "$root/t/support/ingresses.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# site NAME [ANNOTATIONS]: an Ingress for NAME.test, with the Service NAME.
site() { ingress "$1" "$(host "$1.test" "$(path / "$1")")" "${2-}"; }
# to GATEWAY NAME: its Route.
to() { route "$2" "name: $1" "$2.test" "$(rule "$2")"; }
plain() { gateway "$1" "$(listener http HTTP 80)"; }

# versions OLD NEW [OPTION...]
versions() {
    printf '%s\n' "$1" >old.yaml
    printf '%s\n' "$2" >new.yaml
    run gwhost-diff -o json "${@:3}" old.yaml new.yaml
}
migration() {
    given "$@"
    run gwhost-diff --migration -o json
}
kinds() { json "$1" '[.changes[].change] | unique[]' "$2"; }

# A Gateway that is not in the input.
versions "$(site a && to far a)" "$(to far a)"
kinds 'a retired Ingress is undecided while its Route names a Gateway elsewhere' undecided
prints 'and names both' 'HTTPRoute/default/a may serve this hostname, but Gateway/default/far is not in the input'
versions "$(site a && to far a)" "$(to far a)" --fail-on lost
exits 'it would be lost' 1
versions "$(site a)" "$(route all 'name: far' '*.test')"
kinds 'also with a new Route for a wildcard' undecided
versions "$(site a && to far b)" "$(to far b)"
kinds 'but not with a Route for another hostname' lost
up=$(route up 'name: far' '' "$(redirect 'scheme: https')")
versions "$(site a)"$'\n'"$up" "$up"
kinds 'nor with one that redirects all hostnames' lost
versions "$(site a && plain far && to far a)" "$(to far a)"
kinds 'nor if the Gateway is removed too' lost
migration "$(site a && to far a)"
kinds 'the same under --migration' undecided
lacks 'where a Route is not said to be missing' 'no Route serves'

# The reason is on the side that takes over.
narrow=$(gateway edge "$(listener http HTTP 80 b.test)")
migration "$narrow" "$(site a && to edge a)"
prints 'a Route that is refused' 'HTTPRoute/default/a names this hostname, but is not attached for it'
versions "$narrow"$'\n'"$(site a && to edge a)" "$narrow"$'\n'"$(to edge a)"
prints 'also when the Ingress is removed' 'HTTPRoute/default/a names this hostname, but is not attached for it'
migration "$(gateway edge "$(listener http HTTP 8080)" && site a && to edge a)"
json 'a Route on another port' '.changes[] | "\(.change):\(.request.url)"' 'lost:http://a.test/ gained:http://a.test:8080/'
lacks 'is not said to be missing' 'no Route serves'
secure=$(gateway edge "$(https https '' edge)" && certificate edge other.test && to edge a && site b)
versions "$secure"$'\n'"$(tls='{hosts: [a.test], secretName: a}' site a)" "$secure"
json 'a certificate that does not fit, while the controller stays' '.changes[] | "\(.change):\(.new.verdict)"' lost:cert-mismatch
migration "$(gateway edge "$(listener http HTTP 80)$(https https)" && class=other site a && to 'edge, sectionName: https' a)"
prints 'a Route that is only on the HTTPS listener' 'Ingress/default/a serves plain HTTP'

named=$(path /named a Prefix 'name: http')
versions "$(ingress a "$(host a.test "$named")")" "$(plain edge)"
kinds 'a loss does not depend on the number of a port' lost
versions "$(ingress a "$(host a.test "$named$(path /b b)")")" "$(ingress a "$(host a.test "$(path /b b)")")"
kinds 'nor that of one path' lost
migration "$(plain edge && ingress a "$(host a.test "$(path /a a)")" 'use-regex: "true"' && route a 'name: edge' a.test "$(rule a 'path: {value: /a}')")"
json 'case is the cause only where the path as written is served' '.changes[] | select(.cause.message | test("ignores case")) | .new.verdict' no-route

# Several Gateways.
sites() { site a && site b && site c; }
handovers() { json "$1" '.changes[] | "\(.change):\(.hostnames | join("+")):\(.new.parent)"' "$2"; }
routes=$(plain envoy-external && plain envoy-internal && to envoy-external a && to envoy-external b && to envoy-internal c)
migration "$(class=external-web sites)" "$routes"
handovers 'the hostname that goes to another Gateway than its class names' moved:c.test:Gateway/default/envoy-internal
versions "$(class=external-web sites)" "$routes"
handovers 'also between two versions' moved:c.test:Gateway/default/envoy-internal
migration "$(class=web sites)" "$routes"
handovers 'one row for each Gateway, if the names show nothing' \
    'moved:a.test+b.test:Gateway/default/envoy-external moved:c.test:Gateway/default/envoy-internal'
run gwhost-diff --migration -o accept
out | grep envoy-external >accepted
run gwhost-diff --migration -o json --accept accepted
handovers 'and accepting one does not accept the other' moved:c.test:Gateway/default/envoy-internal
for format in tsv table markdown github queries accept; do
    run gwhost-diff --migration -o $format --accept accepted
    prints "$format names the Gateway" Gateway/default/envoy-internal
done
migration "$(class=web sites && plain edge && to edge a && to edge b && to edge c)"
exits 'the only Gateway needs no row' 0
migration "$(for name in a b c; do site $name 'force-ssl-redirect: "true"'; done)" "$routes"
json 'what a controller does on every host has a row for each Gateway' \
    '.changes[] | select(.change == "changed") | .hostnames | join("+")' 'a.test+b.test c.test'
migration "$(plain one && plain two && class=one site a && to one a && route new 'name: one}, {name: two' new.test)"
json 'a new hostname has a row at each Gateway' '.changes[] | "\(.change):\(.new.parent)"' 'gained:Gateway/default/one gained:Gateway/default/two'

# An answer that looks the same, and may not be.
versions "$(site a 'server-snippet: "return 403"')" "$(site a)"
run gwhost-diff old.yaml new.yaml
same 'is not printed twice' "$(out | awk -F '\t' '{ print $1, $4 == $5 }' | sort -u)" 'undecided 0'

# The plan.
certificates() { json "$1" '[.certificates[].message] | length' "$2"; }
wide=$(gateway edge "$(https https '*.test' all)" && to edge a)
covered="$wide"$'\n'"$(certificate all '*.web.test a.test')"
wiki=$(route wiki 'name: edge' wiki.web.test)
versions "$covered" "$covered"$'\n'"$wiki"
certificates 'a wildcard needs nothing new for a name below it' 0
versions "$covered"$'\n'"$wiki" "$covered"
certificates 'and nothing less without it' 0
versions "$covered" "$covered"$'\n'"$(route wiki 'name: edge' deep.wiki.web.test)"
certificates 'but it covers only one label' 1
versions "$wide"$'\n'"$(certificate all a.test)" "$covered"$'\n'"$wiki"
certificates 'a wildcard that is new is a change' 1
versions "$wide" "$wide"$'\n'"$wiki"
certificates 'and a Secret that is not in the input may lack the name' 1
issued=$(meta='annotations: {cert-manager.io/cluster-issuer: ca}' gateway edge "$(https https '*.web.test' all)")
versions "$issued" "$issued"$'\n'"$wiki"
certificates 'cert-manager issues the wildcard of a listener' 0
versions "$(plain edge && release a other 'ingress: {enabled: true, hosts: [a.test]}')" "$(plain edge && to edge a)"
json 'the record of a name that a chart served is not new' '.records | length' 0
lacks 'nor did no Ingress have it' 'no Ingress has'

done_testing
