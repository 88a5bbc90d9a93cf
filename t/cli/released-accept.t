#!/usr/bin/env bash
# Files for --accept that users stored keep applying, however messages are reworded. Each file in t/released/accept/ is
# what release 82cc149 printed for one command below. Never edit those files or their inputs; add others.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
cp -R "$root/t/released/." .
mkdir kustomize-errors
while IFS= read -r line; do
    if [[ $line == '== '* ]]; then
        file=kustomize-errors/${line#== }
        mkdir -p "${file%/*}"
    elif [ -n "${file-}" ]; then
        printf '%s\n' "$line" >>"$file"
    fi
done <kustomize-errors.txt

printf '{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: long}, spec: {parentRefs: [{name: a%09000d}]}}\n' 0 >long-value.yaml

# unmatched FILE OTHER: the lines of FILE whose fingerprint OTHER lacks.
unmatched() { awk 'FILENAME == ARGV[1] { known[$1]; next } !($1 in known) { print FILENAME ": " $0 }' "$2" "$1"; }

# stored NAME COMMAND...: set `added` to the fingerprints of findings that are reported since, one on each line.
# Set `corrected` to a regex for the stored lines that -o accept now writes with another fingerprint. They must still accept all of its rows.
stored() {
    local file=accept/$1.accept count
    [ -z "${added-}" ] || printf '%s\n' "$added" >>"$file"
    run "${@:2}" -o accept
    out >now
    count=$(grep -c '^[a-z]1-' now)
    same "$1: -o accept gives the stored fingerprints" \
        "$((status <= 1 && count > 0)) $(unmatched "$file" now | grep -Ev "${corrected:-^$}")$([ -n "${corrected-}" ] || unmatched now "$file")" '1 '

    # A line that no longer applies is reported at its place in the file. The added one shows that it would be.
    { cat "$file" && awk '/^[a-z]1-/ { print substr($1, 1, 3) "0000000000000"; exit }' "$file"; } >longer.accept
    run "${@:2}" -o json --accept longer.accept
    same "$1: the stored file leaves nothing, and each of its lines applies" \
        "$status $(out | gojq '[del(.account)[] | arrays | .[]] | length') $(err | grep -o '^longer.accept:[0-9]*')" "0 0 longer.accept:$(wc -l <longer.accept)"
}

stored lint-rules gwhost-lint --now 2030-01-01 lint/rules.yaml
stored lint-complete gwhost-lint --now 2030-01-01 --complete lint/rules.yaml
stored lint-fields gwhost-lint lint/fields.yaml
stored lint-syntax gwhost-lint lint/syntax.yaml
stored lint-left-out gwhost-lint diff/left-out.yaml
# That release said nothing about charts whose values have a Route or listeners, though it could not check them.
added='n1-2bx573kjs5w6h not-rendered Helm release routed
n1-2pvhgskpn9trx not-rendered Helm release listening' stored lint-repository gwhost-lint repository
stored lint-kustomize-errors gwhost-lint kustomize-errors

# That release did not compare a Gateway's addresses and class, or a listener's options.
added='d1-2aqou224wqxdh changed a.records.test
d1-1ovbnorot9zci changed own.test
d1-32iobao0vr24z changed slash.test
d1-1ailvorc31t96 changed slash.test
d1-f2iq2k3oqydfh changed slash.test' stored diff-routes gwhost-diff diff/routes-old.yaml diff/routes-new.yaml
stored diff-any-host gwhost-diff diff/any-host-old.yaml diff/any-host-new.yaml
stored diff-ingresses gwhost-diff diff/ingresses-old.yaml diff/ingresses-new.yaml
stored diff-queries gwhost-diff diff/queries-old.yaml diff/queries-new.yaml
# A record's fingerprint now covers its inputs, and a row whose kind holds for every value of a variable is decided.
corrected='since that may make|\$\{BACKEND\}' stored diff-undecided gwhost-diff --var BACKEND --var HOST /dev/null diff/undecided.yaml
stored diff-left-out gwhost-diff --var PORT /dev/null diff/left-out.yaml
stored diff-long-value gwhost-diff /dev/null long-value.yaml
# That release did not say which of two Gateways takes over each hostname.
added='d1-155kazvzrb55p moved: IngressClass/nginx to Gateway/default/edge
d1-16v0cd0tv8i8g moved: IngressClass/nginx to Gateway/default/plain
d1-2gpynysbotiuo moved: IngressClass/seen to Gateway/default/edge' stored migration gwhost-diff --migration diff/migration.yaml
stored migration-settings gwhost-diff --migration diff/settings.yaml
records='some request may change|the chart is not evaluated|since that may make|from_source'
corrected=$records stored diff-clusters gwhost-diff /dev/null repository
stored migration-guards gwhost-diff --migration diff/guards.yaml
corrected=$records stored migration-repository gwhost-diff --migration repository

done_testing
