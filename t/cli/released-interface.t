#!/usr/bin/env bash
# The two promises: a script written against a release keeps working, and what users stored still opens whole.
# A later release may add to any of this. t/released/ has what was released; released-accept.t tests the fingerprints.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
cp -R "$root/t/released/." "$root/doc/examples/site.zone" .
released() { grep -v '^#' "$root/t/released/$1"; }

# Arguments are checked before --version is heeded.
while read -r tool option choices; do
    refused='' values=${choices:-1}
    [ "$option" != -o= ] || values=json
    for value in $values; do
        arguments=("${option%=}")
        [[ $option != *= ]] || arguments+=("$value")
        "gwhost-$tool" "${arguments[@]}" --version </dev/null >/dev/null 2>&1 || refused+=" $value"
    done
    same "gwhost-$tool $option $choices" "$refused" ''
done < <(released options)
for tool in intersect sni plan lint diff render name dnslink; do
    statuses=''
    for argument in --unreleased --color=unreleased --color=never; do
        run "gwhost-$tool" "$argument" --version
        statuses+=" $status"
    done
    same "gwhost-$tool --version does not hide a wrong argument" "$statuses" ' 2 2 0'
done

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
columns 'QUERY VERDICT PARENT LISTENER PORT HOSTNAME ROUTE DETAIL CLUSTER' gwhost-sni --cluster eu=stored.yaml a.test
columns 'PLAN NAME TYPE TTL TARGET POLICY CLUSTER' gwhost-plan --cluster eu=stored.yaml
columns 'FILE LINE COLUMN SEVERITY RULE OBJECT MESSAGE CLUSTER' gwhost-lint --cluster eu=stored.yaml
columns 'HOSTNAME PARENT LISTENER PORT PROTOCOL ROUTE' gwhost-intersect --ingress diff/ingresses-old.yaml
columns 'CONTROLLER EFFECT SOURCE VERSION TITLE NAMES CLASSES' gwhost-sni --list-controllers
columns 'NAME STATUS EXPECTED FOUND' gwhost-plan --check-zone words.zone words.yaml
columns 'RULE LEVEL SUMMARY' gwhost-lint --list-rules
columns 'NAME ENTRY TTL' gwhost-dnslink --zone-file words.zone --links docs.example.net
columns 'NAME ENTRY TTL' gwhost-dnslink --zone-file words.zone --providers docs.example.net
columns 'CHANGE HOSTNAME REQUESTS OLD NEW WHY' gwhost-diff diff/routes-old.yaml diff/routes-new.yaml
columns 'CHANGE HOSTNAME REQUESTS OLD NEW WHY' gwhost-diff --migration diff/migration.yaml
columns 'CHANGE HOSTNAME REQUESTS OLD NEW WHY CLUSTER' gwhost-diff /dev/null repository

# gwhost-render has no -o, and prints its header only on a terminal.
run gwhost-render --list repository
same 'cells of gwhost-render --list' "$(out | cut -f 1,2,5- | xargs) $(out | awk -F '\t' '{ print NF }' | sort -u)" \
    'prod 1 repository/clusters/prod staging 1 repository/clusters/staging 5'
run script -qec 'gwhost-render --color never --list repository 2>/dev/null' /dev/null
same 'columns of gwhost-render --list' "$(out | head -n 1 | tr -d '\r' | xargs)" 'CLUSTER GATEWAYS ROUTES OBJECTS ENTRY'

# facts COMMAND: what was released of its JSON, one fact a line.
facts() {
    released json | awk -v command="$1" '$1 == "$" { inside = $0 == command; next }
        inside { for (i = 3; i <= NF; i++) print $1, $2, $i }' | sort
}
given "$(cat words.names)"
while read -r command; do
    read -ra words <<<"$command"
    run "gwhost-${words[2]}" "${words[@]:3}"
    same "keys and words of ${words[*]:2}" \
        "$status $(comm -23 <(facts "$command") <(out | gojq -rf describe.jq | sort))" "${words[1]} "
done < <(released json | grep '^\$')
given

# statuses TOOL ARGUMENTS_FOR_0 ARGUMENTS_FOR_1 ARGUMENTS_FOR_2
statuses() {
    local line got=''
    for line in "$4" "$3" "$2"; do
        read -ra words <<<"$line"
        run "gwhost-$1" "${words[@]}"
        got+=" $status"
    done
    exits "exit status of $1 $2" 0
    same "exit statuses of $1 $3, and of $4" "$got" ' 2 1 0'
}
statuses intersect stored.yaml '--route apex stored.yaml' missing.yaml
statuses intersect '--pair *.test a.test' '--pair a.test b.test' '--pair a.test'
statuses sni '-f stored.yaml docs.example.com' '-f stored.yaml example.org' '-f missing.yaml docs.example.com'
statuses sni '--pair *.test a.test' '--pair a.test b.test' '--pair a.test'
statuses sni '--ingress -f words.yaml https://ingress.test/' '--ingress -f words.yaml http://snippet.test/' '--ingress -f missing.yaml a.test'
statuses plan stored.yaml '--check-zone site.zone stored.yaml' missing.yaml
statuses plan '-o zone stored.yaml' '-o zone words.yaml' '--strict words.yaml'
statuses lint '--disable route-not-attached stored.yaml' stored.yaml missing.yaml
statuses lint '--fail-on never stored.yaml' '--fail-on note stored.yaml' '--accept stored.queries stored.yaml'
statuses diff 'stored.yaml stored.yaml' '/dev/null stored.yaml' 'missing.yaml stored.yaml'
statuses diff '--fail-on lost /dev/null stored.yaml' '--fail-on lost stored.yaml /dev/null' '--accept stored.accept /dev/null stored.yaml'
statuses diff '--migration --fail-on never diff/settings.yaml' '--migration diff/settings.yaml' '--migration missing.yaml'
statuses render stored.yaml repository/broken missing.yaml
statuses name a.test a..test '--profile none a.test'
statuses dnslink '--zone-file site.zone docs.example.com' '--zone-file site.zone none.example.com' '--zone-file missing.zone docs.example.com'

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
is 'a file for --accept of the first release' 0 ''

done_testing
