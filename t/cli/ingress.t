#!/usr/bin/env bash
# Ingresses in gwhost-sni, gwhost-intersect and gwhost-lint. t/oracle/nginx.t compares path matching with a real nginx.
# shellcheck disable=SC2016 # captures and the variables of nginx are not the shell's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"
# shellcheck source=t/support/ingresses.sh
. "$root/t/support/ingresses.sh"

options=--ingress

# responds NAME 'BACKEND|STATUS:LOCATION|VERDICT ...' QUERY...
responds() {
    answers "$1" 'if .verdict != "match" then .verdict elif .redirect then "\(.redirect.status):\(.redirect.location)"
        else [.backends[] | .name + (if .weight == 1 then "" else "*\(.weight)" end)] | join("+") end' "${@:2}"
}
forwards() { answers "$1" '.forwarded.path' "${@:2}"; }
all_paths() { host "$1" "$(path / "$2")"; }

# The API.
class=other
given "$(ingress web "$(host a.test "$(path /a a)$(path /a/ slash)$(path /a/b b)$(path /a/b exact Exact)")$(all_paths '*.test' wild)")"
responds 'a prefix goes by segments and case, and Exact first' 'slash slash exact b' http://a.test/{a,a/x,a/b,a/b/}
responds 'a wildcard takes one label' 'wild no-route no-route' http://{b.test,b.b.test,test}/
responds 'whether a miss goes on to it is not specified' undecided http://a.test/A
exits 'which is no success' 1
responds 'without tls there is no port 443' no-listener https://a.test/a
given "$(tls='{hosts: [a.test], secretName: a}' ingress web "$(host a.test "$(path /a a)")" '' "defaultBackend: $(backend rest)")"
responds 'plain HTTP is served beside TLS, and the default takes the rest' 'a a rest rest' http://a.test/a https://a.test/a http://{a,b}.test/
answers 'a bare name is tried on both ports' '"\(.parent):\(.port):\(.route)"' 'IngressClass/other:80:Ingress/default/web IngressClass/other:443:Ingress/default/web' a.test
given "$(ingress web "$(host a.test "$(path '/a/*' a ImplementationSpecific)")")"
responds 'ImplementationSpecific is unknown' undecided http://a.test/a/b
options='--ingress --ingress-controller nginx' responds 'unless the controller is named' a 'http://a.test/a/*'
given "$(ingress web "$(all_paths a.test a)" 'rewrite-target: /x')"
forwards 'annotations tell the controller' /x http://a.test/
given "$(ingress_class other nginx.org/ingress-controller)" "$(ingress web "$(all_paths a.test a)" 'rewrite-target: /x')"
responds 'but the IngressClass knows better' undecided http://a.test/
unset class

# Hosts of ingress-nginx.
given "$(ingress web "$(host a.test "$(path /a a)")$(all_paths '*.test' wild)$(all_paths '' any)")" \
    "$(ingress more "$(all_paths b.example b)" 'server-alias: "c.example, *.d.example, a.test, ~^e[0-9]+\\.example$"')"
responds 'a miss on a host goes no further' 'a no-route wild any' http://a.test/{a,b} http://{b,b.b}.test/
responds 'aliases, of any depth or by expression' 'b b b any' http://{c,x.y.d,e12,ee}.example/
responds 'the controller answers its own paths' 'no-route b' http://{z,b}.example/healthz
given "$(meta=$(created 2020) ingress z "$(all_paths z.test z)" 'server-alias: c.test')" "$(ingress a "$(all_paths a.test a)" 'server-alias: c.test')"
responds 'of two with one alias, the first by name' a http://c.test/
given "$(ingress a "$(all_paths a.test first)")" "$(meta=$(created 2020) ingress b "$(all_paths b.test old)")" "$(meta=$(created 2021) ingress c "$(all_paths b.test young)")" \
    "$(ingress d "$(all_paths a.test second)")"
responds 'the older keeps a path' old http://b.test/
responds 'which manifests do not show' undecided http://a.test/
says 'and the loser is reported' 'Ingress/default/c: Ingress/default/b has the path / of b.test too, and has precedence'
given "$(ingress web "$(host a.test "$(path /a a)")" '' "defaultBackend: $(backend own)")" "$(ingress all '' 'rewrite-target: /x' "defaultBackend: $(backend all)")"
responds 'a default backend is for its hosts, unless it has no rules' 'own all' http://{a,b}.test/b
forwards 'and then drops its rewrite' /b http://b.test/b

# Paths.
given "$(ingress web "$(host a.test "$(path '/api(/|$)(.*)' api ImplementationSpecific)")" 'rewrite-target: /$2')" "$(ingress plain "$(host a.test "$(path /health health Exact)")")"
forwards 'captures' '/ /a/b /a%20b' http://a.test/{api,API/a/b,api/a%20b}
responds 'one rewrite makes expressions of all paths of the host' 'health health' http://a.test/{HEALTH,healthy}
given "$(ingress web "$(host a.test "$(path '/a(' a ImplementationSpecific)")" 'use-regex: "true"')"
responds 'an expression that does not compile' undecided http://a.test/
says 'has its line' '<stdin>:5:' 'does not compile'
given "$(ingress web "$(host a.test "$(path /a a)$(path /a/ b)")")"
responds 'a prefix with and without its slash' undecided http://a.test/a

# Redirects.
tls='{hosts: [other.test], secretName: a}'
given "$(ingress web "$(host a.test "$(path /docs/ docs)$(path / web)$(path /.well-known/acme-challenge solver)")" 'app-root: /home; from-to-www-redirect: "true"')" \
    "$(ingress moved "$(host a.test "$(path /old web)")" 'permanent-redirect: "https://b.test/new"; permanent-redirect-code: "308"')" \
    "$(ingress both "$(host a.test "$(path /both web)")" 'permanent-redirect: "https://b.test/"; temporal-redirect: "https://c.test$request_uri"')"
responds 'four redirects, in order' '302:http://a.test/home 301:http://a.test/docs/?q 308:https://b.test/new 302:https://c.test/both/x 308:https://a.test/x' \
    http://a.test/{,'docs?q',old/x,both/x,x/}
responds 'any tls section redirects, but not a challenge' solver http://a.test/.well-known/acme-challenge/token
responds 'the twin with www' 308:http://a.test:80/x http://www.a.test/x/
given "$(ingress web "$(all_paths a.test a)" 'ssl-redirect: "false"')" "$(ingress keep "$(all_paths b.test b)" 'preserve-trailing-slash: "true"')" \
    "$(tls='' ingress forced "$(all_paths c.test c)" 'force-ssl-redirect: "true"')" "$(tls='' ingress plain "$(all_paths d.test d)$(all_paths a.wild.test e)")" "$(ingress wild "$(all_paths '*.wild.test' f)")"
responds 'the redirect to HTTPS' 'a 308:https://b.test/x/ 308:https://c.test/x d 308:https://a.wild.test/x' http://{a,b,c,d,a.wild}.test/x/
given "$(ingress web "$(all_paths a.test a)")" "$(nginx_config 'http-redirect-code: "301"')"
responds 'the ConfigMap sets its status' 301:https://a.test/x http://a.test/x
given "$(ingress web "$(all_paths a.test a)")" "$(nginx_config 'ssl-redirect: "false"')"
responds 'or turns it off' a http://a.test/x
given "$(ingress web "$(all_paths a.test a)")" "$(nginx_config 'use-forwarded-headers: "true"')"
responds 'or lets a proxy in front say the scheme' a -H 'X-Forwarded-Proto: https' http://a.test/x

# TLS.
tls='{hosts: [a.test, b.test], secretName: a}'
site=$(ingress web "$(all_paths a.test a)$(all_paths b.test b)" && certificate a a.test && tls='' ingress plain "$(all_paths c.test c)")
given "$site"
answers 'the default certificate is not known' .sniMatch 'true null null' https://{a,b,c}.test/
given "$site" "$(nginx_workload '')"
responds 'or is self-signed' 'a cert-mismatch cert-mismatch' https://{a,b,c}.test/
given "$site" "$(nginx_workload --default-ssl-certificate=default/all)" "$(certificate all b.test)"
responds 'or is named' 'a b cert-mismatch' https://{a,b,c}.test/
unset tls
site=$(ingress web "$(host a.test "$(path / whole)$(path /a part)")" 'ssl-passthrough: "true"')
given "$site" "$(nginx_workload --enable-ssl-passthrough)"
answers 'passthrough takes the whole host' '"\(.protocol):\(.backends[0].name)"' 'TLS:whole HTTP:part' {https,http}://a.test/a
given "$site" "$(nginx_workload --default-ssl-certificate=default/all)"
responds 'only with its flag' part https://a.test/a
says 'which is said' 'runs without --enable-ssl-passthrough'

# Backends and canaries.
site=$(ingress web "$(host a.test "$(path /name web Prefix 'name: http')$(path /target web Prefix 'number: 8080')$(path /none web Prefix 'number: 1')")")
given "$site"
answers 'a named port is unknown' '.backends[0].port' null http://a.test/name
given "$site" "$(service web '{name: http, port: 80, targetPort: 8080}')"
answers 'without its Service' '"\(.verdict):\(.backends[0].port)"' 'match:80 match:80 backend-error:1' http://a.test/{name,target,none}
main=$(ingress web "$(all_paths a.test web)$(all_paths b.test web)")
given "$main" "$(ingress next "$(all_paths a.test next)" 'canary: "true"; canary-weight: "20"; canary-by-header: X-Next; canary-by-cookie: beta')"
responds 'a canary stands beside the backend on every host' 'web*80+next*20 web*80+next*20' http://{a,b}.test/
while read -r wanted header cookie; do
    responds "X-Next: $header, and the cookie $cookie" "$wanted" -H "X-Next: $header" -H "Cookie: $cookie" http://a.test/
done <<'END'
next always beta=never
web never beta=always
next other a=b; beta=always
web other beta=never
web*80+next*20 other alphabeta=always
END
given "$main" "$(ingress next "$(all_paths a.test next)" 'canary: "true"; canary-by-header: x; canary-by-header-pattern: "v[0-9]"')"
responds 'a pattern is not anchored' next -H 'X: av2a' http://a.test/
responds 'and replaces always' web -H 'X: always' http://a.test/
given "$main" "$(ingress next "$(host a.test "$(path /x next)")" 'canary: "true"; canary-weight: "100"')"
responds 'a canary makes no path' web http://a.test/x
says 'and that is reported' 'the canary gets no requests'

# Annotations whose effect gwhost does not know.
while IFS='|' read -r annotation wanted message; do
    given "$(ingress web "$(all_paths a.test a)" "$annotation")"
    responds "$annotation" "$wanted" http://a.test/
    says 'is reported with its position' '<stdin>:4:' "$message"
done <<'END'
configuration-snippet: "return 403"|undecided|can do anything
traefik.ingress.kubernetes.io/router.middlewares: a@file|undecided|for a controller that is not modelled
ssl-redirect: "nope"|undecided|write "true" or "false"
canary-weight: ten|undecided|a whole number
permanent-redirect: example.com|undecided|a URL of http or https
temporal-redirect-code: "308"|undecided|from 300 to 307
rewrite-target: /$uri|undecided|$1 to $9
allowlist-source-range: 10.0.0.0/33|undecided|addresses or ranges
server-alias: "a b"|undecided|write hostnames
rewrite-targt: /|a|did you mean rewrite-target?
proxy-body-size: 8m|a|only tune the proxy are ignored: proxy-body-size
END

# A mistake never widens what an Ingress matches.
while IFS='|' read -r rules message; do
    given "$(ingress web "$rules")"
    responds "$message" no-route http://a.test/
    says 'leaves it out' "$message" 'left out'
done <<END
{hots: a.test, http: {paths: [$(path / a)]}}|hots
$(all_paths 'a_b.test' a)|a_b.test
$(all_paths '*' a)|refuses the host
{http: {paths: [{path: /, backend: $(backend a)}]}}|pathType
$(host a.test "$(path a a)")|must start with /
END
given "$(object extensions/v1beta1 Ingress old 'backend: {serviceName: a, servicePort: 80}')"
run gwhost-sni --ingress a.test
says 'an old version' 'since 1.22'
for kind in ingress INGRESS Ingres; do
    given "$(ingress web "$(all_paths a.test a)" | sed "s/kind: Ingress/kind: $kind/")"
    run gwhost-sni --ingress a.test
    says "the kind $kind" 'the kind is misspelt' 'left out'
done
for version in v1 networking/v1 networking.k8.io/v1 networking.k8s.io/v2; do
    given "$(object "$version" Ingress web "rules: [$(all_paths a.test a)]")"
    run gwhost-sni --ingress a.test
    says "the apiVersion $version" 'write networking.k8s.io/v1' 'left out'
done
given "$(object networking.internal.knative.dev/v1alpha1 Ingress web 'rules: []')" "$(ingress web "$(all_paths a.test a)")"
run gwhost-sni --ingress a.test
same "another project's Ingress is no typo" "$(err)" ''
given "$(ingress web "$(all_paths a.test a)")" '  - ['
run gwhost-sni --ingress a.test
fails 'broken YAML' '<stdin>:'

# The option.
gateway=$(gateway edge "$(listener http HTTP 80)" && route web 'name: edge' a.test)
given "$(ingress web "$(all_paths a.test a)" 'server-alias: b.test; nonsense: x')"
run gwhost-intersect
is 'without it an Ingress is not read' 1
same 'and a note names it' "$(err)" 'gwhost-intersect: note: the input has no Gateway API objects; it has Ingresses, which --ingress reads'
run gwhost-sni --ingress-controller nginx a.test
fails 'the other Ingress options need it' 'add --ingress'
run gwhost-intersect --ingress --hostname b.test --route ingress/web
is 'gwhost-intersect' 0 'b.test IngressClass/nginx http 80 HTTP Ingress/default/web' 'b.test IngressClass/nginx https 443 HTTPS Ingress/default/web'
for format in tree dot mermaid json; do
    run gwhost-intersect --ingress -o $format
    prints "as $format" Ingress/default/web IngressClass/nginx
done
run gwhost-intersect --ingress --explain
prints 'and explained' 'IngressClass/nginx, listener http: attached as a.test'
given "$gateway" "$(ingress web "$(all_paths a.test a)")" "$(class=inner ingress inner "$(all_paths a.test b)")"
answers 'gwhost-sni has a row for each' .route 'HTTPRoute/default/web Ingress/default/inner Ingress/default/web' http://a.test/
options='--ingress --ingress-class inner' answers '--ingress-class' .route 'HTTPRoute/default/web Ingress/default/inner' http://a.test/
echo 'http://a.test/ route=Ingress/default/web backend=a' >queries
run gwhost-sni --ingress --queries queries --explain
same 'expectations and --explain' "$status $(out | grep -c 'Ingress/default/web (/): gets the request  at <stdin>:')" '0 1'

# dns-conflict.
unset options
edge=$(gateway edge "$(listener http HTTP 80 '*.test')" 'addresses: [{value: 192.0.2.1}]')
at() { top="status: {loadBalancer: {ingress: [{ip: $1}]}}" ingress old "$(all_paths a.test a)" "${2-}"; }
published=$(meta='annotations: {external-dns.alpha.kubernetes.io/ttl: "60"}' route web 'name: edge' a.test)
given "$edge" "$published" "$(at 192.0.2.2)"
finds 'a name that an Ingress still claims' warning:dns-conflict
given "$edge" "$published" "$(ingress old "$(all_paths a.test a)")"
finds 'is a note without its address' note:dns-conflict
given "$edge" "$published" "$(at 192.0.2.1)"
finds 'and nothing at the same address' ''
given "$edge" "$published" "$(at 192.0.2.2 'external-dns.alpha.kubernetes.io/controller: none; ssl-redirect: nope')"
finds 'or once it is hidden; lint does not check an Ingress' ''

# Repositories.
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
new_repository
put app/all.yaml "$(ingress web "$(all_paths a.test a)")" \
    "$(release shop app-template 'service: {app: {ports: {http: {port: 8080}}}}, ingress: {app: {className: nginx, tls: [{hosts: [shop.test]}],
        hosts: [{host: "{{ .Release.Name }}.test", paths: [{path: /, service: {identifier: app, port: http}}]}]}}')" \
    "$(release ingress ingress-nginx 'controller: {config: {http-redirect-code: 307}}')" "$(release wiki wiki 'ingress: {enabled: true, hosts: [wiki.test]}')"
kustomization app 'resources: [all.yaml]' 'namespace: apps' 'namePrefix: ""' \
    'patches: [{target: {kind: Ingress}, patch: "[{op: replace, path: /spec/rules/0/host, value: b.test}]"}]'
run gwhost-sni --ingress -f . -o json http://b.test/ http://shop.test/x
json 'patches, app-template and the chart of ingress-nginx' '.results[] | "\(.route):\(.redirect.status):\(.source.line)"' \
    'Ingress/apps/web:null:5 Ingress/apps/shop:307:11'
says 'another chart is not read, which is said' 'the Ingress in the values of release apps/wiki is not read'

done_testing
