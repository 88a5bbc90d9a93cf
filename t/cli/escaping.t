#!/usr/bin/env bash
# Users' text stays text in every output format.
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

# harmless COMMAND...: no raw control byte but tab and line feed, and no line that the input began.
harmless() {
    run "$@"
    same "${*:1:4}" "$({ out && err; } | grep -ac -e $'[\x01-\x08\x0b-\x1f\x7f\xff]' -e '^::error::') $(out | head -n 1 | wc -l)" '0 1'
}
columns() { same "$1 columns" "$(out | awk -F '\t' '{ print NF }' | sort -u)" "$1"; }
well_formed() { same 'well-formed XML' "$(out | xmllint --noout - 2>&1)" ''; }

for format in table name tree mermaid; do harmless gwhost-intersect -o $format "$file"; done
same 'no markup in Mermaid' "$(out | sed 's/<br>//' | grep -c '[<&%]\|"[^])]*"[^])]')" 0
harmless gwhost-intersect --explain "$file"
harmless gwhost-intersect -o tsv "$file"
columns 6
harmless gwhost-intersect -o json "$file"
same 'JSON has the exact text' "$(out | jq -r '.attachments[0].listener')" "$text"
harmless gwhost-intersect -o dot "$file"
same 'Graphviz shows it as text' "$(out | dot -Tsvg | grep -cF 'a\tb\n::error::c\x1b[31m&quot;d%0A&lt;e&gt;&amp;f\g')" 3

queries=("https://a.test/$text" "$text")
for format in table json tap; do harmless gwhost-sni -o $format -f "$file" "${queries[@]}"; done
harmless gwhost-sni --explain -f "$file" "${queries[@]}"
harmless gwhost-sni -o tsv -f "$file" "${queries[@]}"
columns 8
harmless gwhost-sni -o junit -f "$file" "${queries[@]}"
well_formed

for format in table json name tree zone dnsendpoint dnsrecord; do harmless gwhost-plan -o $format "$file"; done
same 'object names are valid' "$(out | grep -c '^  name: [a-z0-9][-a-z0-9]*[a-z0-9]$')" 1
harmless gwhost-plan -o certificate --issuer acme "$file"
prints 'YAML has the exact text' "secretName: \"$written\""
harmless gwhost-plan -o tsv "$file"
columns 6

for format in text table json; do harmless gwhost-lint -o $format "$file"; done
harmless gwhost-lint -o tsv "$file"
columns 7
harmless gwhost-lint -o junit "$file"
well_formed
harmless gwhost-lint -o sarif "$file"
json 'a SARIF URI' '.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri' 'dir%2C%09%0A%3A%3A%22%250A%3C%1B%FF.yaml'
harmless gwhost-lint -o gitlab "$file"
json 'GitLab fingerprints are unique' '([.[].fingerprint] | unique | length) == length' true
harmless gwhost-lint -o github "$file"
same 'one workflow command a line' "$(out | grep -vc '^::[a-z]* file=dir%2C\\t%0A%3A%3A"%250A<\\x1b\\xff.yaml,line=[0-9]*,col=[0-9]*,title=[a-z-]*::')" 0
run gwhost-lint --color always "$file"
lacks 'colour is only our own' $'\e[31m'

for format in table json markdown github queries accept; do harmless gwhost-diff -o $format /dev/null "$file"; done
{
    printf -- '---\napiVersion: networking.k8s.io/v1\nkind: Ingress\nmetadata: {name: "%s"}\nspec: {ingressClassName: "%s", rules: [{host: a.test, http: {paths: [%s]}}]}\n' \
        "$written" "$written" "{path: \"/$written\", pathType: Exact, backend: {service: {name: \"$written\", port: {number: 80}}}}, {path: /, pathType: Prefix, backend: {service: {name: \"x$written\", port: {number: 80}}}}"
    gateway plain "$(listener http HTTP 80)" && route plain 'name: plain' a.test
} >ingress.yaml
for format in table json markdown github queries accept; do harmless gwhost-diff -o $format --migration ingress.yaml; done
harmless gwhost-sni --ingress --explain -f ingress.yaml http://a.test/
harmless gwhost-intersect --ingress -o tree ingress.yaml
harmless gwhost-diff --explain "$file" /dev/null
harmless gwhost-diff -o tsv "$file" /dev/null
columns 6

printf '%s\n' '_dnslink.a.test. TXT "dnslink=/ipfs/a\027b"' >text.zone
for format in table tsv json; do
    harmless gwhost-name -o $format "$text"
    harmless gwhost-dnslink -o $format --zone-file text.zone "${queries[@]}"
done
harmless gwhost-dnslink --explain --zone-file text.zone "${queries[@]}"

done_testing
