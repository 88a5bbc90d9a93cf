#!/usr/bin/env bash
# The two promises: a script written against a release keeps working, and what users stored still opens whole.
# A later release may add to any of this. t/released/ has what was released.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
cp "$root"/t/released/stored.* "$root/doc/examples/site.zone" .
released() { grep -v '^#' "$root/t/released/$1"; }

# Arguments are checked before --version is heeded.
while read -r tool option choices; do
    refused='' values=${choices:-1}
    [ "$option" != -o= ] || values=json
    for value in $values; do
        arguments=("${option%=}")
        [[ $option != *= ]] || arguments+=("$value")
        "gwhost-$tool" "${arguments[@]}" --version >/dev/null 2>&1 || refused+=" $value"
    done
    same "gwhost-$tool $option $choices" "$refused" ''
done < <(released options)

run gwhost-lint --list-rules -o tsv
same 'every rule, at its level' "$(comm -23 <(released rules | sort) <(out | cut -f 1,2 | tr '\t' ' ' | sort))" ''

# columns WANTED COMMAND...: the header, and that tsv has as many cells.
columns() {
    run "${@:2}" -o table
    same "columns of ${*:2}" "$(out | head -n 1 | xargs)" "$1"
    run "${@:2}" -o tsv
    same "cells of ${*:2}" "$(out | awk -F '\t' '{ print NF }' | sort -u)" "$(wc -w <<<"$1")"
}
columns 'HOSTNAME PARENT LISTENER PORT PROTOCOL ROUTE' gwhost-intersect stored.yaml
columns 'HOSTNAME PARENT LISTENER PORT PROTOCOL ROUTE CLUSTER' gwhost-intersect --cluster eu=stored.yaml
columns 'QUERY VERDICT PARENT LISTENER PORT HOSTNAME ROUTE DETAIL' gwhost-sni -f stored.yaml docs.example.com
columns 'PLAN NAME TYPE TTL TARGET POLICY' gwhost-plan stored.yaml
columns 'FILE LINE COLUMN SEVERITY RULE OBJECT MESSAGE' gwhost-lint stored.yaml
columns 'NAME VERDICT NORMALISED REASONS' gwhost-name a.test
columns 'NAME GATEWAY PRECISE HOST DNS CERT REASONS' gwhost-name --profile all a.test
columns 'QUERY VERDICT PATH' gwhost-dnslink --zone-file site.zone docs.example.com

# keys PATH KEYS: the last output has each of the keys there, in every record.
keys() { json "keys of $1" "[$1 | objects] | if length == 0 then \"no records\" else map(\"$2\" / \" \" - keys) | add end" '[]'; }
run gwhost-intersect -o json stored.yaml
keys '.attachments[]' 'hostname gateway parent listener port protocol route shadowedBy source'
keys '.attachments[].shadowedBy' 'parent listener'
keys '.attachments[].source' 'file line column'
keys '.rejections[]' 'route parent sectionName port reason message source'
keys '.listeners[]' 'gateway parent name port protocol hostname accepted reason attachedRoutes'
keys '.listenerSets[]' 'listenerSet accepted reason'
run gwhost-intersect -o json --cluster eu=stored.yaml
keys '.[][]' cluster
run gwhost-sni -o json -f stored.yaml --queries stored.queries
keys '.results[]' 'query verdict gateway parent listener port protocol hostname sniMatch hostMatch route rule backends redirect message'
keys '.results[].backends[]' 'kind namespace name port weight'
keys '.results[].redirect' 'status location'
run gwhost-plan -o json stored.yaml
keys '.records[]' 'name type ttl targets setIdentifier geo weight gateway'
keys '.certificates[]' 'secret dnsNames listeners'
keys '.certificates[].listeners[]' 'parent listener'
keys '.skipped[]' 'hostname for reason message'
run gwhost-plan -o json --check-zone site.zone stored.yaml
keys '.checks[]' 'name status expected found'
run gwhost-lint -o json stored.yaml
keys '.findings[]' 'rule severity message fix object source related'
keys '.findings[].related[]' 'message source'
run gwhost-lint -o json --list-rules
keys '.rules[]' 'rule severity summary explanation'
run gwhost-name -o json --profile all a.test
keys '.names[]' 'name verdict normalised reasons profiles'
run gwhost-dnslink -o json --zone-file site.zone docs.example.com
keys '.results[]' 'query verdict status path ttl chain message'
keys '.results[].chain[]' 'name owner entry namespace identifier ttl'

while read -r wanted command; do
    read -ra words <<<"$command"
    run "gwhost-${words[0]}" "${words[@]:1}"
    exits "exit status of $command" "$wanted"
done <<'END'
0 intersect stored.yaml
1 intersect --route apex stored.yaml
2 intersect missing.yaml
0 sni -f stored.yaml docs.example.com
1 sni -f stored.yaml example.org
2 sni -f missing.yaml docs.example.com
0 plan stored.yaml
1 plan --check-zone site.zone stored.yaml
2 plan missing.yaml
0 lint --disable route-not-attached stored.yaml
1 lint stored.yaml
2 lint missing.yaml
0 name a.test
1 name a..test
2 name --profile none a.test
0 dnslink --zone-file site.zone docs.example.com
1 dnslink --zone-file site.zone none.example.com
2 dnslink --zone-file missing.zone docs.example.com
END

run gwhost-sni -o tap -f stored.yaml --queries stored.queries
same 'a stored query file passes, line by line' "$status $(out | grep -c '^ok')" '0 5'
sed 's/backend=audit/backend=other/; s/=no-listener/=match/; s|route=infra/docs|route=infra/rest|' stored.queries >changed.queries
run gwhost-sni -o tap -f stored.yaml --queries changed.queries
same 'and its expectations still count' "$status $(out | grep -c '^not ok')" '1 3'
run gwhost-plan -o json stored.yaml
json 'gwhost/dnslink and gwhost/dnsaddr' '.records[] | select(.type == "TXT") | .name, .targets[]' \
    '_dnsaddr.docs.example.com dnsaddr=/ip4/192.0.2.7/tcp/4001 dnsaddr=/ip4/192.0.2.8/tcp/4001 _dnslink.docs.example.com dnslink=/ipfs/bafyexample'
run gwhost-lint -o json stored.yaml
json 'gwhost/ignore' '[.findings[].rule]' '["route-not-attached"]'
run gwhost-lint --accept stored.accept stored.yaml
is 'a stored file for --accept' 0 ''
says 'is read whole' '1 accepted finding'

done_testing
