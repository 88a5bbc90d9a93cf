#!/usr/bin/env bash
# Control characters and markup in the input are escaped in every output format.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

# As YAML escapes, and as the bytes that they stand for.
written='a\tb\n::error::c\e[31m\"d%0A<e>&f\\g'"'"'#h'
text=$'a\tb\n::error::c\e[31m"d%0A<e>&f\\g\'#h'
file=$'dir,\t\n::"%0A<\e\xff.yaml'
{
    printf -- '---\napiVersion: gateway.networking.k8s.io/v1\nkind: %s\nmetadata: {name: "%s"}\nspec: {%s}\n' \
        Gateway "$written" "gatewayClassName: c, addresses: [{value: 192.0.2.1}], listeners: [$(https "\"$written\"" '*.test' "\"$written\"")]" \
        HTTPRoute "$written" "parentRefs: [{name: \"$written\"}], hostnames: [a.test, \"$written\"], rules: [$(rule "\"$written\"")]" \
        HTTPRoute refused "parentRefs: [{name: \"$written\", sectionName: \"x$written\"}]"
} >"$file"

# is_escaped COMMAND...: no raw control byte but tab and line feed, and no line that starts with text from the input.
is_escaped() {
    run "$@"
    same "${*:1:4}" "$({ out && err; } | grep -ac -e $'[\x01-\x08\x0b-\x1f\x7f\xff]' -e '^::error::') $(out | head -n 1 | wc -l)" '0 1'
}
columns() { same "$1 columns" "$(out | awk -F '\t' '{ print NF }' | sort -u)" "$1"; }
well_formed() { same 'well-formed XML' "$(out | xmllint --noout - 2>&1)" ''; }

for format in table name tree mermaid; do is_escaped gwhost-intersect -o $format "$file"; done
same 'no markup in Mermaid' "$(out | sed 's/<br>//' | grep -c '[<&%]\|"[^])]*"[^])]')" 0
is_escaped gwhost-intersect --explain "$file"
is_escaped gwhost-intersect -o tsv "$file"
columns 6
is_escaped gwhost-intersect -o json "$file"
same 'JSON has the exact text' "$(out | jq -r '.attachments[0].listener')" "$text"
is_escaped gwhost-intersect -o dot "$file"
same 'Graphviz shows it as text' "$(out | dot -Tsvg | grep -cF 'a\tb\n::error::c\x1b[31m&quot;d%0A&lt;e&gt;&amp;f\g')" 3

queries=("https://a.test/$text" "$text")
for format in table json tap; do is_escaped gwhost-sni -o $format -f "$file" "${queries[@]}"; done
is_escaped gwhost-sni --explain -f "$file" "${queries[@]}"
is_escaped gwhost-sni -o tsv -f "$file" "${queries[@]}"
columns 8
is_escaped gwhost-sni -o junit -f "$file" "${queries[@]}"
well_formed

for format in table json name tree zone dnsendpoint dnsrecord; do is_escaped gwhost-plan -o $format "$file"; done
same 'object names are valid' "$(out | grep -c '^  name: [a-z0-9][-a-z0-9]*[a-z0-9]$')" 1
is_escaped gwhost-plan -o certificate --issuer acme "$file"
prints 'YAML has the exact text' "secretName: \"$written\""
is_escaped gwhost-plan -o tsv "$file"
columns 6

for format in text table json; do is_escaped gwhost-lint -o $format "$file"; done
is_escaped gwhost-lint -o tsv "$file"
columns 7
is_escaped gwhost-lint -o junit "$file"
well_formed
is_escaped gwhost-lint -o sarif "$file"
json 'a SARIF URI' '.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri' 'dir%2C%09%0A%3A%3A%22%250A%3C%1B%FF.yaml'
is_escaped gwhost-lint -o gitlab "$file"
json 'GitLab fingerprints are unique' '([.[].fingerprint] | unique | length) == length' true
is_escaped gwhost-lint -o github "$file"
same 'one workflow command a line' "$(out | grep -vc '^::[a-z]* file=dir%2C\\t%0A%3A%3A"%250A<\\x1b\\xff.yaml,line=[0-9]*,col=[0-9]*,title=[a-z-]*::')" 0
run gwhost-lint --color always "$file"
lacks 'colour is only our own' $'\e[31m'

for format in text table json markdown github queries accept; do is_escaped gwhost-diff -o $format /dev/null "$file"; done
{
    printf -- '---\napiVersion: networking.k8s.io/v1\nkind: Ingress\nmetadata: {name: "%s"}\nspec: {ingressClassName: "%s", rules: [{host: a.test, http: {paths: [%s]}}]}\n' \
        "$written" "$written" "{path: \"/$written\", pathType: Exact, backend: {service: {name: \"$written\", port: {number: 80}}}}, {path: /, pathType: Prefix, backend: {service: {name: \"x$written\", port: {number: 80}}}}"
    gateway plain "$(listener http HTTP 80)" && route plain 'name: plain' a.test
} >ingress.yaml
for format in text table json markdown github queries accept; do is_escaped gwhost-diff -o $format --migration ingress.yaml; done
is_escaped gwhost-sni --ingress --explain -f ingress.yaml http://a.test/
is_escaped gwhost-intersect --ingress -o tree ingress.yaml
is_escaped gwhost-diff --explain "$file" /dev/null
is_escaped gwhost-diff -o tsv "$file" /dev/null
columns 6

printf '%s\n' '_dnslink.a.test. TXT "dnslink=/ipfs/a\027b"' >text.zone
for format in table tsv json; do
    is_escaped gwhost-name -o $format "$text"
    is_escaped gwhost-dnslink -o $format --zone-file text.zone "${queries[@]}"
done
is_escaped gwhost-dnslink --explain --zone-file text.zone "${queries[@]}"

done_testing
