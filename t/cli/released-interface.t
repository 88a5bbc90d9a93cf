#!/usr/bin/env bash
# The released interface: a script written against a release keeps working, and files that users stored are still read.
# A later release may add to any of this. t/released/ has what was released; released-accept.t tests the fingerprints.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
cp -R "$root/t/released/." "$root/doc/examples/site.zone" .
released() { grep -v '^#' "$root/t/released/$1"; }

# Arguments are checked before --version takes effect.
while read -r tool option choices; do
    refused='' values=${choices:-1}
    [ "$option" != -o= ] || values=json
    for value in $values; do
        arguments=("${option%=}")
        [[ $option != *= ]] || arguments+=("$value")
        run "gwhost-$tool" "${arguments[@]}" --version
        [[ $status == 0 && $(<"$scratch/.out") == *"gwhost-$tool"* ]] || refused+=" $value"
    done
    same "gwhost-$tool $option $choices" "$refused" ''
done < <(released options)
for tool in intersect sni plan lint diff render name dnslink; do
    for argument in --unreleased --color=unreleased; do
        run "gwhost-$tool" "$argument" --version
        fails "gwhost-$tool --version does not hide $argument" unreleased
    done
    run "gwhost-$tool" --color=never --version
    exits 'and accepts a right argument' 0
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

# Each line has a status, a command, and after "|" either a part of the message, or "nothing" if there is no output.
while IFS='|' read -r command message; do
    read -r wanted command <<<"$command"
    read -ra words <<<"gwhost-$command"
    run "${words[@]}"
    if [[ $message == nothing && $command == lint* && $wanted == 0 ]]; then
        clean "exit status of $command"
    elif [ "$message" = nothing ]; then
        only_exits "exit status of $command" "$wanted"
    else
        exits "exit status of $command" "$wanted" ${message:+"$message"}
    fi
done <<'END'
0 intersect stored.yaml
1 intersect --route apex stored.yaml
2 intersect missing.yaml|missing.yaml
0 intersect --pair *.test a.test
1 intersect --pair a.test b.test|nothing
2 intersect --pair a.test|--pair
0 sni -f stored.yaml docs.example.com
1 sni -f stored.yaml example.org
2 sni -f missing.yaml docs.example.com|missing.yaml
0 sni --pair *.test a.test
1 sni --pair a.test b.test
2 sni --pair a.test|--pair
0 sni --ingress -f words.yaml https://ingress.test/
1 sni --ingress -f words.yaml http://snippet.test/
2 sni --ingress -f missing.yaml a.test|missing.yaml
0 plan stored.yaml
1 plan --check-zone site.zone stored.yaml
2 plan missing.yaml|missing.yaml
0 plan -o zone stored.yaml
1 plan -o zone words.yaml
2 plan --strict words.yaml|words.yaml
0 lint --disable route-not-attached stored.yaml|nothing
1 lint stored.yaml
2 lint missing.yaml|missing.yaml
0 lint --fail-on never stored.yaml
1 lint --fail-on note stored.yaml
2 lint --accept stored.queries stored.yaml|stored.queries
0 diff stored.yaml stored.yaml|No request changes
1 diff /dev/null stored.yaml
2 diff missing.yaml stored.yaml|missing.yaml
0 diff --fail-on lost /dev/null stored.yaml
1 diff --fail-on lost stored.yaml /dev/null
2 diff --accept stored.accept /dev/null stored.yaml|stored.accept
0 diff --migration --fail-on never diff/settings.yaml
1 diff --migration diff/settings.yaml
2 diff --migration missing.yaml|missing.yaml
0 render stored.yaml
1 render repository/broken
2 render missing.yaml|missing.yaml
0 name a.test
1 name a..test
2 name --profile none a.test|none
0 dnslink --zone-file site.zone docs.example.com
1 dnslink --zone-file site.zone none.example.com
2 dnslink --zone-file missing.zone docs.example.com|missing.zone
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
is 'a file for --accept of the first release' 0 ''

done_testing
