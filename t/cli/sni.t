#!/usr/bin/env bash
# How gwhost-sni routes a request: listeners, SNI, Host, rules, redirects, and query files.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# routes_to WANTED ARGUMENT...: the verdict of each row, or for a match, its first backend.
routes_to() {
    run gwhost-sni -o json "${@:2}"
    json "${*:2} gives $1" '.results[] | .redirect.location // .backends[0].name // .verdict' "$1"
}

# The SNI and Host tables of "Hostnames in Gateway API".
while read -r hostname name sni host; do
    run gwhost-sni --pair "$hostname" "$name"
    is "pair $hostname $name" "$([ "$sni$host" = matchmatch ] && echo 0 || echo 1)" "sni $sni" "host $host"
done <<'END'
www.example.com www.example.com match match
www.example.com foo.example.com no-match no-match
*.example.com www.example.com match match
*.example.com foo.example.com match match
*.example.com foo.bar.example.com no-match match
*.example.com example.com no-match no-match
* foo.bar.example.com match match
END

# Its expected-match table, for HTTPRoute and GRPCRoute alike, and TLSRoute in both modes.
while read -r own mode kinds written query verdict intersected sni host; do
    for kind in ${kinds//,/ }; do
        case $mode in
        none) one=$(listener l HTTP 80 "$own") ;;
        https) one=$(https l "$own") ;;
        Passthrough) one=$(listener l TLS 443 "$own" 'tls: {mode: Passthrough}') ;;
        Terminate) one=$(listener l TLS 443 "$own" 'tls: {certificateRefs: [{name: s}]}') ;;
        esac
        given "$(gateway g "$one")" "$(any_route "${kind}Route" r 'name: g' "${written#unset}")"
        run gwhost-sni -o json "$query"
        json "$own $mode $kind $written $query" '.results[] | .verdict, .hostname, .sniMatch, .hostMatch' "$verdict $intersected $sni $host"
    done
done <<'END'
www.example.com none HTTP,GRPC www.example.com http://www.example.com match www.example.com null true
*.example.com none HTTP,GRPC www.example.com http://www.example.com match www.example.com null true
*.example.com none HTTP,GRPC *.com http://www.example.com match *.example.com null true
*.example.com none HTTP,GRPC *.com http://foo.bar.example.com match *.example.com null true
*.example.com none HTTP,GRPC www.example.com http://example.com no-listener null null false
*.example.com none HTTP,GRPC www.example.com http://foo.example.com no-route null null false
*.example.com https HTTP,GRPC www.example.com https://www.example.com match www.example.com true true
*.example.com https HTTP,GRPC foo.bar.example.com https://foo.bar.example.com match foo.bar.example.com true true
*.example.com https HTTP,GRPC *.example.com https://foo.bar.example.com sni-mismatch *.example.com false null
*.example.com https HTTP,GRPC foo.example.com https://foo.example.com match foo.example.com true true
www.example.com Passthrough TLS www.example.com tls://www.example.com match www.example.com true null
*.example.com Passthrough TLS www.example.com tls://www.example.com match www.example.com true null
*.example.com Passthrough TLS www.example.com tls://foo.example.com no-route null false null
*.example.com Passthrough TLS foo.bar.example.com tls://www.example.com no-route null false null
*.example.com Passthrough TLS unset tls://www.example.com match *.example.com true null
*.example.com Passthrough TLS unset tls://foo.bar.example.com sni-mismatch *.example.com false null
www.example.com Terminate TLS www.example.com tls://www.example.com match www.example.com true null
*.example.com Terminate TLS unset tls://foo.bar.example.com sni-mismatch *.example.com false null
END
prints 'sni-mismatch names the other reading' '--sni-match suffix'
routes_to r tls://foo.bar.example.com --sni-match suffix

given "$(gateway g "$(listener plain HTTP 80)$(https any)$(https wide '*.example.com')$(https narrow '*.eu.example.com')")" \
    "$(route plain 'name: g, sectionName: plain')" "$(route any 'name: g, sectionName: any')" \
    "$(route wide 'name: g, sectionName: wide' '*.example.com shop.eu.example.com')" \
    "$(route books 'name: g, sectionName: plain' xn--bcher-kva.example)"
routes_to no-route https://shop.eu.example.com
prints 'isolation is named as the cause' 'HTTPRoute/default/wide has it on the less specific listener wide'
routes_to wide https://shop.eu.example.com --no-isolation
routes_to misdirected https://a.example.com -H 'Host: other.test'
routes_to wide https://a.example.com -H 'host: B.example.com:443'
routes_to misdirected https://a.example.com --no-sni
routes_to any https://other.test --no-sni
routes_to 'plain wide' A.Example.COM.
routes_to wide a.example.com:443
routes_to no-listener http://a.example.com:443
routes_to books 'HTTP://user:pw@Bücher.example./a?b#c'
routes_to 'any plain plain any' https://192.0.2.1 'http://[2001:db8::1]:80/' 2001:db8::1
routes_to 'invalid invalid invalid invalid invalid' '*.example.com' a..b a.test:99999 ftp://a.test ''
exits 'an invalid query is a no' 1
routes_to 'plain sni-mismatch' a.b.example.com
exits 'a mismatch on one port fails the query' 1

plain=$(gateway g "$(listener l HTTP 80)")
given "$plain" "$(route r 'name: g' a.test "$(rule root)$(rule api 'path: {value: /api/}')$(rule deep 'path: {value: /api/v1}')
  $(rule exact 'path: {type: Exact, value: /api/v1/7}')$(rule digits 'path: {type: RegularExpression, value: "/api/v1/[0-9]+"}')
  $(rule post 'path: {value: /api}, method: POST')$(rule one 'path: {value: /api}, headers: [{name: A, value: "1"}]')
  $(rule two 'path: {value: /api}, headers: [{name: a, value: "1"}, {name: B, type: RegularExpression, value: "x|y"}]')
  $(rule query 'path: {value: /api}, queryParams: [{name: q, value: a b}]')$(rule late 'path: {value: /api}')")" \
    "$(route wide 'name: g' '*.test' "$(rule wide 'path: {type: Exact, value: /api}')")"
routes_to 'root api api root deep' http://a.test http://a.test/api http://a.test/api/x http://a.test/apix http://a.test/api/v1/
routes_to 'exact digits deep' http://a.test/api/v1/7 http://a.test/api/v1/8 http://a.test/api/v1/8x
routes_to 'api root' http://a.test/x/../api http://a.test/API
routes_to post http://a.test/api -X post -H A:1
routes_to two http://a.test/api -H A:1 -H 'b: y'
routes_to one 'http://a.test/api?q=a%20b' -H A:1 -H 'b: xy'
routes_to 'query api' 'http://a.test/api?z&q=a%20b&q=c' 'http://a.test/api?Q=a%20b'
routes_to 'wide no-route' http://b.test/api http://b.test/
run gwhost-sni --explain http://a.test/api -H A:1
prints '--explain shows the losers' 'yes   HTTPRoute/default/r rule 6' 'it matches more headers' 'its prefix is longer' \
    'the method is GET, not POST' 'the header b is not in the request' "its Route's hostname is more specific" 'match: Service/default/one:80'

given "$plain" "$(route a 'name: g')" "$(meta=$(created 2021) route b 'name: g')" "$(meta=$(created 2020) route c 'name: g')"
routes_to 'c c' http://a.test a.test
given "$(gateway g "$(listener l HTTP 80 a.test)")" "$(route a 'name: g')" "$(route z 'name: g' '*.test')"
routes_to z http://a.test

given "$plain" "$(any_route GRPCRoute r 'name: g' '' "$(rule all)$(rule method 'method: {method: Get}')$(rule service 'method: {service: a.Shop}')
  $(rule both 'method: {service: a.Shop, method: Get}')$(rule pattern 'method: {type: RegularExpression, service: "b\\..*"}')")"
routes_to 'both service method pattern all' http://h/a.Shop/Get http://h/a.Shop/Put http://h/c.X/Get http://h/b.X/Put http://h/a.Shopping/Put

given "$plain" "$(route r 'name: g' '' "$(rule cafe 'queryParams: [{name: q, type: RegularExpression, value: "caf[éè]"}]')")"
routes_to 'cafe no-route' 'http://h/?q=caf%C3%A9' 'http://h/?q=caf%E9'

given "$plain" "$(route r 'name: g' '' "$(rule slow 'path: {type: RegularExpression, value: "/(?=a)(a+)+(b|c)"}')$(rule bad 'path: {type: RegularExpression, value: "("}')")"
routes_to no-route "http://h/$(printf 'a%.0s' {1..60})"
says 'expressions that fail are warnings' 'match limit exceeded' 'does not compile'

while IFS='|' read -r fields url location; do
    given "$(gateway g "$(listener a HTTP 80)$(listener b HTTP 8080)$(https c)")" "$(route r 'name: g' '' "$(redirect "$fields" 'path: {value: /old/}')")"
    routes_to "$location" "$url"
done <<'END'
scheme: https|http://a.test:8080/old?x=1|https://a.test/old?x=1
hostname: b.test|http://a.test:8080/old|http://b.test:8080/old
hostname: b.test|https://a.test/old|https://b.test/old
port: 8443|https://[::1]/old|https://[::1]:8443/old
scheme: http, port: 80|https://a.test/old|http://a.test/old
path: {type: ReplaceFullPath, replaceFullPath: /new}|http://a.test/old/x|http://a.test/new
path: {type: ReplacePrefixMatch, replacePrefixMatch: /new/}|http://a.test/old/x|http://a.test/new/x
path: {type: ReplacePrefixMatch, replacePrefixMatch: /new}|http://a.test/old/|http://a.test/new/
path: {type: ReplacePrefixMatch, replacePrefixMatch: /}|http://a.test/old/x|http://a.test/x
path: {type: ReplacePrefixMatch, replacePrefixMatch: ""}|http://a.test/old|http://a.test/
END
json 'a redirect is 302 by default' '.results[].redirect.status' 302

cp -r "$root"/doc/examples/* .
run gwhost-sni -f cluster --queries routing.queries -o tap
prints 'the example passes' 1..5 'ok 5 - https://admin.example.com/ verdict=no-route'
exits 'as a whole' 0
printf '\xef\xbb\xbf# comment\r\n\r\nhttps://shop.example.com/#TODO route=HTTPRoute/shop/cart # why\r\nshop.example.com\r\n* verdict=invalid' >saved.queries
run gwhost-sni -f cluster --queries saved.queries -o tap
prints 'a failed expectation in TAP' 'not ok 1 - https://shop.example.com/\#TODO' '# saved.queries:3:1: expected route=HTTPRoute/shop/cart, got match by HTTPRoute/shop/web' \
    $'\nok 2' $'\nok 3'
exits 'fails the run' 1
run gwhost-sni -f cluster --queries saved.queries -o junit
same 'JUnit' "$(out | xmllint --xpath 'concat(//testsuite/@failures, " ", count(//testcase), " ", //failure/../@line)' -)" '1 3 3'
run gwhost-sni -f cluster --queries saved.queries
says 'a table leaves it to stderr' 'saved.queries:3:1: error:'

while IFS='|' read -r line message; do
    given '# first' "$line"
    run gwhost-sni -f cluster --queries -
    fails "malformed: $line" "<stdin>:2:$message"
done <<'END'
a.test rout=a/b|8: error: there is no key "rout"; did you mean route?
a.test verdict=ok|8: error: there is no verdict "ok"
a.test  b.test|9: error: "b.test" is not KEY=VALUE
a.test route=web|8: error: write route=NAMESPACE/NAME
a.test backend=|8: error: backend= needs a value
a.test header="A: b|8: error: this quote is never closed
a.test header=A|8: error: "A" is not a header
a.test verdict=match verdict=no-route|22: error: verdict= is given twice
verdict=match|1: error: a line starts with a name
END
given '# nothing'
run gwhost-sni -f cluster --queries -
fails 'a file without queries cannot pass' 'has no queries'
run gwhost-sni a.test cluster/shop.yaml
fails 'a manifest as an operand' '-f cluster/shop.yaml'

given "$(gateway g "$(listener db TCP 5432)$(listener dns UDP 53)$(listener idle TCP 53)")" \
    "$(meta=$(created 2021) any_route TCPRoute young 'name: g, port: 5432')" \
    "$(meta=$(created 2020) any_route TCPRoute old 'name: g, port: 5432')" "$(any_route UDPRoute names 'name: g')"
run gwhost-sni -o json tcp://db.test:5432 udp://192.0.2.1:53 tcp://db.test:53 udp://db.test:5432 tcp://db.test
json 'TCP and UDP go by port and age' '.results[] | .backends[0].name // .verdict' 'old names no-route no-listener invalid'
run gwhost-sni --explain tcp://db.test:5432 tcp://db.test:1
prints 'and are explained' 'lost  TCPRoute/default/young' 'no TCP listener is accepted on port 1'

done_testing
