#!/usr/bin/env bash
# Empty input, such as a failed command leaves in a pipe, and input that is not empty but has no Gateway API objects.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

{ gateway g "$(listener http HTTP 80)" && route r 'name: g' a.test; } >good.yaml
echo '# later' >placeholder.yaml
mkdir bare mixed
touch blank.yaml mixed/blank.yaml
cp good.yaml mixed

for command in 'lint --strict' 'lint --complete' 'intersect --strict' 'plan --strict' 'render --strict' \
    'sni --strict a.test' 'lint --strict --with good.yaml' 'lint --strict --fail-on never good.yaml -'; do
    read -ra words <<<"gwhost-$command"
    run "${words[@]}"
    fails "$command" '<stdin>: error: this input is empty'
done
run gwhost-dnslink --strict --zone-file - a.test
fails 'a zone' 'has no records, which --strict does not allow'
run gwhost-plan --strict --check-zone - good.yaml
fails 'a zone to check' 'has no records, which --strict does not allow'
given --- '# Source: chart/templates/route.yaml' ---
run gwhost-lint --strict
fails 'comments and separators' 'is empty, which --strict does not allow'
run gwhost-lint --with good.yaml
exits 'without the options it passes' 0
same 'with one note' "$(err | grep -v ^Checked)" '<stdin>: note: this input is empty; check the command that makes it'

for arguments in 'good.yaml blank.yaml' 'good.yaml --with blank.yaml' '--cluster a=good.yaml --cluster b=blank.yaml' \
    placeholder.yaml 'bare --with good.yaml'; do
    read -ra words <<<"$arguments"
    run gwhost-lint --strict "${words[@]}"
    fails "--strict $arguments" 'is empty, which --strict does not allow'
done
findings '--strict good.yaml placeholder.yaml' .rule '' --strict good.yaml placeholder.yaml
findings '--strict mixed' .rule '' --strict mixed
for document in "$(object apps/v1 Deployment d)" '{"apiVersion": "v1", "kind": "List", "items": []}'; do
    given "$document"
    run gwhost-lint --strict --complete
    exits 'a document without Gateway API is an answer' 0
    says 'with a note' 'no Gateway API objects'
done

for arguments in missing.yaml '--strict missing.yaml' '--cluster a=missing.yaml' '--gateway g missing.yaml'; do
    read -ra words <<<"$arguments"
    for tool in lint intersect; do
        run "gwhost-$tool" "${words[@]}"
        fails "$tool $arguments" 'missing.yaml: error: cannot read it'
        same 'and that is the only message' "$(err | wc -l)" 1
    done
done

done_testing
