#!/usr/bin/env bash
# gwhost-diff: kinds of change, undecided requests, formats, and git revisions. A unit test shows that it misses nothing.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# write_versions OLD NEW: each version is $both and its own documents.
write_versions() {
    printf '%s\n' "$both" "$1" >old.yaml
    printf '%s\n' "$both" "$2" >new.yaml
}

# changes NAME OLD NEW 'CHANGE:HOSTNAME:REQUESTS ...' [ARGUMENT]...
changes() {
    write_versions "$2" "$3"
    run gwhost-diff -o json "${@:5}" old.yaml new.yaml
    json "$1" '.changes[] | "\(.change):\(.hostname):\(.requests)"' "$4"
}

at='name: edge'
web() { route web "$at" a.test "$@"; }
both=$(gateway edge "$(listener http HTTP 80 '*.test')")
filtered() { printf '{backendRefs: [{name: web, port: 80}], filters: [{%s}]}' "$1"; }
weighted() { printf '{backendRefs: [{name: a, port: 80, weight: %s}, {name: b, port: 80, weight: %s}]}' "$@"; }
whole='a.test:http PathPrefix /'

changes 'a renamed and reordered Route is no change' "$(web "$(rule a "$(prefix /a)")$(rule b)")" \
    "$(route other "$at" a.test "$(rule b)$(rule a "$(prefix /a/)")")" ''
exits 'and exits 0' 0
changes 'a Route that is removed leaves its requests to another' "$(web)$(echo && route cart "$at" a.test "$(rule cart "$(prefix /cart)")")" \
    "$(web)" 'moved:a.test:http PathPrefix /cart'
exits 'which exits 1' 1
json 'with its example, both answers and the cause' '.changes[0] | [.request.url, .old.backends[0].name, .new.backends[0].name, .cause.message, .cause.side]' \
    '["http://a.test/cart","cart","web","HTTPRoute/default/cart is removed","old"]'
changes 'a new listener takes the traffic of a Route that was not touched' "$(route web "$at, sectionName: http" a.test)" \
    "$(route web "$at, sectionName: http" a.test && gateway edge "$(listener http HTTP 80 '*.test')$(listener own HTTP 80 a.test)")" "lost:$whole"
json 'and is the cause' '.changes[0].cause.message' 'listener own of Gateway/default/edge is new'
other=$(gateway public "$(listener http HTTP 80)")$'\n'
changes 'a name on a second Gateway is gained' "$other$(web)" "$other$(route web "$at}, {name: public" a.test)" "gained:$whole"
changes 'on another instead, it is moved' "$other$(web)" "$other$(route web 'name: public' a.test)" "moved:$whole"
changes 'weights are shares' "$(web "$(weighted 1 1)")" "$(web "$(weighted 50 50)")" ''
changes 'other shares' "$(web "$(weighted 1 1)")" "$(web "$(weighted 9 1)")" "changed:$whole"
changes 'no usable backend' "$(web "$(weighted 1 1)")" "$(web "$(weighted 0 0)")" "lost:$whole"
changes 'a dropped filter' "$(web "$(filtered 'type: ExtensionRef, extensionRef: {group: a.b, kind: Login, name: sso}')")" "$(web)" "changed:$whole"
header() { web "$(filtered "type: RequestHeaderModifier, requestHeaderModifier: {set: [{name: k, value: $1}]}")"; }
changes 'a changed filter' "$(header hunter2)" "$(header hunter3)" "changed:$whole"
lacks 'whose values are not shown' hunter
guard=$(object gateway.envoyproxy.io/v1alpha1 SecurityPolicy sso 'targetRefs: [{group: gateway.networking.k8s.io, kind: HTTPRoute, name: web}]')$'\n'
changes 'a Route that slips from under its policy' "$guard$(web)" "$guard$(route renamed "$at" a.test "$(rule web)")" "changed:$whole"
changes 'an expression that says the same in other words' "$(web "$(rule a "$(regex_path '/v[12]')")")" "$(web "$(rule a "$(regex_path '/(v1|v2)')")")" ''
changes 'and one that takes a little more' "$(web "$(rule a "$(regex_path '/v[12]')")")" "$(web "$(rule a "$(regex_path '/v[1-3]')")")" \
    'gained:a.test:http RegularExpression /v[1-3]'
json 'has the path' '.changes[0].request.url' http://a.test/v3
changes 'a wildcard stands for the names below it' "$(route all "$at" '*.test' && route one "$at" a.test "$(rule one "$(prefix /one)")")" \
    "$(route all "$at" '*.test' "$(rule next)" && route one "$at" a.test "$(rule one "$(prefix /one)")")" 'moved:*.test:http PathPrefix /'
changes 'the controller counts' "$(route all "$at" '*.test')" "$(route all "$at" '*.test' && web "$(rule all "$(prefix /a)")")" "lost:$whole" --controller envoy-gateway
changes 'but not under the specification' "$(route all "$at" '*.test')" "$(route all "$at" '*.test' && web "$(rule all "$(prefix /a)")")" ''

changes 'look-around' "$(web "$(rule a "$(regex_path '/(?!a).*')")")" "$(web "$(rule a "$(regex_path '/(?!ab).*')")")" 'undecided:a.test:http'
changes 'a Gateway on neither side' "$(route web 'name: far' a.test)" "$(route web 'name: far' b.test)" 'undecided:a.test:null undecided:b.test:null'
json 'is to be added' '.changes[0].doubt' 'Gateway/default/far is not in the input; add it with --with'
write_versions '' "$(route web 'name: far' a.test && gateway far "$(listener http HTTP eighty)")"
run gwhost-diff -o json old.yaml new.yaml
json 'unless it is there, and invalid' '.changes[] | select(.hostname == "a.test") | .doubt | startswith("Gateway/default/far is left out")' true
changes 'a missing Gateway matters only if its Route changes' "$(route web 'name: far' a.test)" "$(route web 'name: far' a.test)" ''
gateway far "$(listener http HTTP 80)" >far.yaml
given "$(<far.yaml)"
for path in far.yaml -; do
    changes "--with $path decides it" "$(route web 'name: far' a.test)" "$(route web 'name: far' b.test)" "lost:$whole gained:b.test:http PathPrefix /" --with $path
done
changes 'a Service that leaves the input' "$(web && service web '{port: 80}')" "$(web)" "lost:$whole"
operator() { object example.com/v1 Dashboard grafana "route: {parentRefs: [{name: edge}], hostnames: [a.test], path: $1}"; }
changes 'a Route that moves into the object of an operator' "$(web)" "$(operator /)" "undecided:$whole"
json 'keeps its DNS record' '.records | length' 0
changes 'an edit there' "$(operator /)" "$(operator /a)" 'undecided:a.test:null'
changes 'but none elsewhere in it' "$(operator /)" "$(meta='labels: {a: b}' operator /)" ''
changes 'a new Route that is refused changes no request' '' "$(route web "$at" a.example)" ''
says 'but is worth a warning' 'HTTPRoute/default/web is refused'
changes 'an object that is left out'  "$(web)" "$(web '{backendRefs: 7}')" "undecided:$whole"
says 'is reported with its side' 'new.yaml:' 'in the new version:'
run gwhost-diff --fail-on lost old.yaml new.yaml
exits 'what would be lost fails as a loss' 1
run gwhost-diff --fail-on gained,moved old.yaml new.yaml
exits 'but not as another kind' 0
for kinds in ',' lots; do
    run gwhost-diff --fail-on "$kinds" old.yaml new.yaml
    fails "--fail-on '$kinds'" 'write never, or some of lost'
done
# numbered COUNT DOCUMENT: copies of the document, in which @ counts up.
numbered() { for ((i = 1; i <= $1; i++)); do printf '%s\n' "${2//@/$i}"; done; }
many() { numbered 400 "$(route r@ "$at" a.test "$(rule "$1" 'headers: [{name: h@, value: v}]')")"; }
write_versions "$(many a)" "$(many b)"
run gwhost-diff old.yaml new.yaml
prints 'past the limit on pairs' $'undecided\ta.test' '100,000 pairs'

write_versions "$(web)" "$(web)"
echo '- [' >>old.yaml
run gwhost-diff old.yaml new.yaml
fails 'bad input has its position and side' 'old.yaml:' 'error: in the old version:'
run gwhost-diff new.yaml absent.yaml
fails 'so has a missing file' 'absent.yaml' 'in the new version:'
run gwhost-diff new.yaml
fails 'one side is too few' 'give OLD and NEW'
run gwhost-diff - -
fails 'standard input is one side' 'only once'
run gwhost-diff /dev/null new.yaml
is 'an empty side is an empty cluster' 1 \
    'gained a.test http PathPrefix / no-listener Service/default/web:80 at Gateway/default/edge Gateway/default/edge is new' \
    'record a.test DNS - the address of Gateway/default/edge added'
run gwhost-diff --strict /dev/null new.yaml
fails 'but not under --strict' 'empty'

# Accepted changes, and query files that record the new behaviour.
write_versions "$(web "$(rule a "headers: [{name: x, value: 'a \"b'}], method: PUT, queryParams: [{name: q, value: 'c d'}]")$(rule b)")" \
    "$(web "$(redirect 'hostname: b.test' "$(prefix /b)")$(rule c)")"
gwhost-diff -o queries old.yaml new.yaml >pinned
run gwhost-sni -f new.yaml --queries pinned -o tap
same 'the pinned queries hold on the new side' "$status $(out | grep -c '^ok')" '0 4'
run gwhost-sni -f old.yaml --queries pinned -o tap
same 'and none on the old' "$status $(out | grep -c '^ok')" '1 0'
gwhost-diff -o accept old.yaml new.yaml >accepted
run gwhost-diff --accept accepted old.yaml new.yaml
is 'accepted changes pass' 0
says 'and are counted' '4 accepted changes'
sed -i.bak 's/name: c,/name: d,/' new.yaml
run gwhost-diff --accept accepted old.yaml new.yaml
same 'until they are other changes' "$status $(out | wc -l) $(err | grep -c 'no longer applies')" '1 2 2'
run gwhost-diff --accept "$root/t/released/stored.accept" old.yaml new.yaml
fails 'findings are no changes' 'gwhost-diff -o accept'
run gwhost-diff --explain old.yaml new.yaml
prints '--explain has both sides' 'old: http://a.test/b' 'new: http://a.test/b' 'at old.yaml:' 'at new.yaml:'

# One cause of many hostnames.
sites() { numbered "$1" "$(route r@ "$at" site-@.test)"; }
both=$(sites 500)
write_versions "$(gateway edge "$(listener wild HTTP 80 '*.test')$(listener rest HTTP 80 other.example)")" "$(gateway edge "$(listener rest HTTP 80 other.example)")"
for format in table markdown github; do
    run gwhost-diff -o $format old.yaml new.yaml
    same "$format tells the cause once" "$(out | grep -c 'listener wild of Gateway/default/edge.* is removed') $(err)" '1 Compared 500 Routes and 500 hostnames.'
done
run gwhost-diff -o markdown old.yaml new.yaml
# shellcheck disable=SC2016 # the backticks are Markdown
prints 'with all its hostnames' '500 hostnames' '`site-500.test`'
run gwhost-diff -o tsv old.yaml new.yaml
same 'tsv has every row' "$(out | grep -c ^lost)" 500
both=$(gateway edge "$(listener http HTTP 80)")
write_versions "$(sites 900)" "$(route new "$at" new.test)"
run gwhost-diff -o markdown old.yaml new.yaml
ok 'a comment is cut to its limit' test "$(out | wc -c)" -le 60000 -a "$(out | wc -c)" -gt 59000
shown=$(out | grep -c 'is no longer served')
prints 'and says what is cut' "900 lost, 1 gained" "$((900 - shown)) lost, 1 gained"

# Users' text is in code spans, as a CommonMark parser sees it.
write_versions "$(web)" "$(web "$(rule a "headers: [{name: x, value: '@team | <img src=x> \`\` [a](b) #1 \`'}]")$(rule web)")"
run gwhost-diff -o markdown old.yaml new.yaml
html=$(out | cmark --unsafe)
# shellcheck disable=SC2016 # the backticks are Markdown
ok 'Markdown has the text' contains "$html" '@team | &lt;img src=x&gt; `` [a](b) #1 `</code>'
same 'and none of it outside code' "$(perl -pe 's|<code>.*?</code>||g' <<<"$html" | grep -cE '@|\||img|`|#')" 0

# Revisions.
new_git_repository
put infra/gateway.yaml "$(edge)"
put apps/web.yaml "$(route shop/web "$to_edge" shop.example.com)"
commit
run gwhost-diff --base HEAD
same 'a clean work tree' "$status $(out)$(err)" '0 No request changes. Compared 1 Route and 1 hostname.'
put extra/admin.yaml "$(route shop/admin "$to_edge" admin.example.com)"
rm -r apps
before=$(git status --porcelain)
run gwhost-diff --base HEAD -o json
json 'untracked and removed files count' '.changes[] | "\(.change):\(.cause.source.file)"' 'lost:./apps/web.yaml gained:./extra/admin.yaml'
same 'and the work tree is left alone' "$(git status --porcelain)" "$before"
run gwhost-diff --base HEAD -o json --with infra apps extra
json 'a path may be on one side only' '.changes[].change' 'lost gained'
run gwhost-diff --base HEAD nowhere
fails 'but not on neither' nowhere
run gwhost-diff --base=--output=stolen
fails 'a revision is no option of git' 'dash'
ok 'and writes nothing' test ! -e stolen
git remote add origin "$scratch/nowhere"
run gwhost-diff --base origin/main
fails 'a missing revision' 'git fetch'

new_git_repository
chart() { put all.yaml "$(edge)" "$(release shop/web web "$1")" && kustomization . 'resources: [all.yaml]'; }
for values in "httpRoute: {parentRefs: [{$to_edge}], hostnames: [a.example.com], path: /PATH}" \
    'gatewayApi: {gatewayRef: {name: edge}, hostnames: [a.example.com], path: /PATH}'; do
    chart "$values, replicas: 1"
    commit
    chart "$values, replicas: 2"
    run gwhost-diff --base HEAD -o json
    json "values beside ${values%%:*} change nothing" .changes '[]'
    exits 'and exit 0' 0
    chart "${values/PATH/other}"
    run gwhost-diff --base HEAD -o json
    json 'but any within it may' '.changes[] | "\(.change):\(.hostname)"' undecided:a.example.com
done

new_git_repository
cp -R "$root/doc/examples/gitops/." .
commit
sed -i.bak 's/port: 8080/port: 9090/' apps/base/web.yaml
run gwhost-diff --base HEAD -o json
json 'each cluster is compared with the one of the same name' '.changes[] | "\(.change):\(.hostname):\(.cluster)"' moved:www.staging.example.com:staging
run gwhost-diff --base HEAD --cluster prod
is '--cluster' 0
run gwhost-diff --base HEAD --cluster pord
fails 'a cluster on neither side' 'did you mean prod?'
git checkout -q .
remote() { kustomization apps/more "resources: ['https://git.example/more?ref=$1']"; }
remote v1
commit
run gwhost-diff --base HEAD
is 'what is not evaluated on both sides alike is no change' 0
says 'but is counted' '1 remote source'
remote v2
run gwhost-diff --base HEAD -o json
json 'another remote base may hold anything' '[.changes[].change] | unique[]' undecided

done_testing
