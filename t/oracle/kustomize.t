#!/usr/bin/env bash
# Compares gwhost-render with the real Kustomize: fixtures and seeded random overlays must give the same objects with
# both, or fail with both. GWHOST_SEED=N gives other overlays, and GWHOST_TEST_SCALE=N gives N times as many.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/oracle/random-overlays.sh
. "$root/t/oracle/random-overlays.sh"

export KUBECONFIG=/dev/null PATH=$root/build/tools:$PATH
if command -v kustomize >/dev/null && kustomize version 2>/dev/null | grep -q '^v5\.'; then
    build() { kustomize build "$1"; }
elif command -v kubectl >/dev/null && kubectl version --client 2>/dev/null | grep -q '^Kustomize Version: v5\.'; then
    build() { kubectl kustomize "$1"; }
else
    echo "1..0 # SKIP Kustomize 5 is missing; install Go, and 'make setup test' builds it"
    exit 0
fi

# The documents of the kinds that gwhost reads, each on one line, in order.
comparable() {
    awk '/^---$/ { print ""; next } { printf "%s\\n", $0 } END { print "" }' |
        grep -E '\\nkind: (Gateway|ListenerSet|[A-Z]+Route|ReferenceGrant|Namespace|Certificate)\\n' | sort
}

# compare NAME FOLDER [builds|fails]. The output of gwhost also goes through Kustomize, to get the same key order and quotes.
built=0
compare() {
    local theirs ours outcome=builds
    theirs=$(build "$2" 2>"$scratch/refusal") || outcome=fails
    run gwhost-render "$2"
    if [ $outcome = fails ]; then
        same "$1: both fail" "${3:-fails} $status" 'fails 1'
    else
        built=$((built + 1))
        kustomization "$scratch/ours" 'resources: [all.yaml]'
        out >"$scratch/ours/all.yaml"
        ours=$(build "$scratch/ours" | comparable)
        same "$1" "${3:-builds} $status $(diff <(echo "${ours//\\n/$'\n'}") <(comparable <<<"$theirs" | sed 's/\\n/\n/g'))" 'builds 0 '
    fi
}

# fixture NAME builds|fails FIELD...: an overlay of the usual base.
fixture() {
    new_repository
    usual_base base
    kustomization app 'resources: [../base]' "${@:3}"
    eval "${also-}"
    compare "$1" app "$2"
}
web='apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: web}'
json_patch() { printf 'patches: [{target: {%s}, patch: "%s"}]' "$1" "$(printf -- '- {%s}\\n' "${@:2}")"; }

fixture 'a namespace renames the Namespace, and no parentRef' builds 'namespace: moved'
fixture 'a prefix and a suffix' builds 'namePrefix: a-' 'nameSuffix: -z'
fixture 'labels and annotations' builds 'commonLabels: {a: b}' 'labels: [{pairs: {c: "1"}}]' 'commonAnnotations: {e: f}'
fixture 'a list of a custom resource is replaced' builds "patches: [{patch: \"{$web, spec: {rules: [{backendRefs: [{name: new, port: 1}]}]}}\"}]"
fixture 'null deletes a field' builds "patches: [{patch: \"{$web, spec: {hostnames: null}}\"}]"
fixture 'a patch deletes an object' builds "patches: [{patch: \"{$web, \$patch: delete}\"}]"
fixture 'a patch may rename, if it says so' builds \
    'patches: [{target: {name: web, kind: HTTPRoute}, options: {allowNameChange: true}, patch: "{kind: HTTPRoute, metadata: {name: other}}"}]'
fixture 'a patch finds an object by its former name' builds 'namePrefix: a-' \
    'patchesJson6902: [{target: {group: gateway.networking.k8s.io, version: v1, kind: HTTPRoute, name: web}, patch: "- {op: remove, path: /spec/hostnames/0}"}]'
fixture 'all JSON operations' builds "$(json_patch 'kind: HTTPRoute' 'op: copy, from: /spec/hostnames/0, path: /spec/hostnames/-' \
    'op: move, from: /spec/hostnames/0, path: /spec/hostnames/1' 'op: test, path: /kind, value: HTTPRoute' \
    'op: add, path: /metadata/annotations/a~1b, value: c')"
fixture 'a target that selects nothing' builds "$(json_patch 'name: nobody' 'op: remove, path: /none')"
fixture 'a target by expression and label' builds "$(json_patch 'name: "w.*|api", labelSelector: "tier in (front), !none"' 'op: remove, path: /spec/rules')"
fixture 'a replacement from a ConfigMap, in parts' builds 'configMapGenerator: [{name: site, literals: [domain=test]}]' \
    'replacements: [{source: {kind: ConfigMap, name: site, fieldPath: data.domain}, targets: [
      {select: {kind: HTTPRoute}, reject: [{name: api}], fieldPaths: [spec.hostnames.*], options: {delimiter: ., index: 2}},
      {select: {kind: Gateway}, fieldPaths: ["spec.listeners.[name=http].hostname"], options: {create: true}}]}]'
fixture 'a replacement from a kind that gwhost does not read' builds \
    'replacements: [{source: {kind: Service, fieldPath: spec.ports.0.port}, targets: [{select: {kind: HTTPRoute}, fieldPaths: [spec.rules.0.backendRefs.0.port]}]}]'
# shellcheck disable=SC2016 # it is evaluated later
also='component part "namePrefix: part-" "resources: [route.yaml]"; put part/route.yaml "$(route extra "name: edge" x.test)"' \
    fixture 'a Component changes what came before it' builds 'components: [../part]' 'nameSuffix: -z'
also='put app/names.yaml "nameReference: [{kind: Gateway, fieldSpecs: [{kind: HTTPRoute, path: spec/parentRefs/name}]}]"' \
    fixture 'a configuration makes parentRefs follow' builds 'namePrefix: a-' 'configurations: [names.yaml]'
also='put app/names.yaml "nameReference: [{kind: Service, fieldSpecs: [{kind: HTTPRoute, path: spec/rules/backendRefs/name}]}]"' \
    fixture 'and backendRefs' builds 'namePrefix: a-' 'configurations: [names.yaml]'
also='put app/t.yaml "{apiVersion: builtin, kind: NamespaceTransformer, metadata: {name: t, namespace: only}, unsetOnly: true, fieldSpecs: [{path: metadata/namespace, create: true}]}"' \
    fixture 'a built-in transformer' builds 'transformers: [t.yaml]'
fixture 'JSON in brackets' builds 'patches:' '- target: {kind: HTTPRoute}' '  patch: |' '    [{"op": "remove", "path": "/spec/rules"}]'
fixture 'YAML in brackets' fails 'patches: [{target: {kind: HTTPRoute}, patch: "[{op: remove, path: /spec/rules}]"}]'
fixture 'a path that is not there' fails "$(json_patch 'kind: HTTPRoute' 'op: remove, path: /spec/none')"
fixture 'a test that fails' fails "$(json_patch 'kind: HTTPRoute' 'op: test, path: /kind, value: Other')"
fixture 'a patch for nobody' fails "patches: [{patch: \"{${web/web/nobody}}\"}]"
fixture 'a replacement without its source' fails 'replacements: [{source: {kind: HTTPRoute, name: nobody}, targets: [{select: {kind: Gateway}}]}]'
fixture 'a missing file' fails 'patches: [{path: gone.yaml}]'
fixture 'a base as a Component' fails 'components: [../base]'

# targets NAME builds|fails TARGET...: each target has a patch that annotates what it selects among Routes that nearly match.
targets() {
    local name labels target patches=()
    new_repository
    while read -r name labels; do
        meta="labels: {$labels}, annotations: {$labels}" route "$name" 'name: edge' a.test
    done >all.yaml <<'END'
web n1: "3", tier: front
web-2 n1: "4", tier: front-2, in: notin
old.web n1: "10", tier: ""
oldxweb n1: "-5", example.com/tier: Front
api n1: "+7", tier: back
Api n1: 4x
big n1: "9223372036854775808"
inner/none other: "07"
END
    for target in "${@:3}"; do
        patches+=("- {target: {$target}, patch: '- {op: add, path: /metadata/annotations/p${#patches[@]}, value: x}'}")
    done
    kustomization . 'resources: [all.yaml]' patches: "${patches[@]}"
    compare "$1" . "$2"
}
# each FIELD TEXT...: fills `list` with one target for each text.
each() {
    local text
    list=()
    for text in "${@:2}"; do list+=("$1: '$text'"); done
}

each name '\S+' 'we' 'eb' 'web|api' 'w|web' 'old.web' 'old\.web' '\Qold.web\E' '(?i)api' '\w+-\d' '[^\W\d]{3}' '[[:upper:]].*' '\pL+' \
    '\bweb\b.*' '.*?b' '(?P<n>a)pi' '^web$' 'web\z' 'we)|(pi' '\x61pi' 'a{1,300}pi' '(a*)*pi' 'web{' ''
targets "Go's regexes, anchored" builds "${list[@]}" 'kind: \S+Route, group: gateway\..*, version: v\d, namespace: \w+r'
for regex in '*' 'web(' '[web' 'web**' '(?=w)web' '(w)\1' 'w{1001}' '\Qweb' '\y' "web\\"; do
    targets "the regex $regex" fails "kind: None, name: '$regex'"
done
for field in labelSelector annotationSelector; do
    each $field 'n1>3' 'n1<4' 'n1 > 03 , n1 < 10' 'n1<0' 'n1>9223372036854775807' 'other>6' 'none<9' tier '!tier' '! tier' \
        tier=front tier==front 'tier = front' tier!=front tier= tier!= 'tier=,n1' 'tier in (front,back)' 'tier in(front)' \
        'tier notin (front, back)' 'tier in ()' 'tier in (back,)' 'tier in (,back)' 'tier in (a,,back)' 'tier notin (,)' \
        'tier in (a,,,)' 'in in (notin)' in=notin example.com/tier=Front example.com/tier=front 'tier,!in' ' ' ''
    targets "every operator of $field" builds "${list[@]}"
done
long=$(printf 'a%.0s' {1..64})
for selector in 'n1>=3' 'n1>' 'n1>x' 'n1>-1' 'n1>3.5' 'n1>9223372036854775808' 'tier,' ',tier' 'tier front' 'tier=front back' \
    tier===front '!tier=front' '!' =front 'tier in front' 'tier in (front' 'tier in (a b)' 'tier in (a,,)' 'tier inn (a)' \
    'tier=(front)' 'tier=fr*' tier=-a tier=a/b "tier=$long" "$long" -tier a/b/c /tier Example.com/tier 'tier: front'; do
    targets "the selector $selector" fails "labelSelector: '$selector'"
done
targets 'a selector that is a mapping' fails 'labelSelector: {matchLabels: {tier: front}}'
targets 'a name that is a list' fails 'name: [web, api]'
fixture 'a target that is a string' fails 'patches: [{target: HTTPRoute, patch: "- {op: remove, path: /spec/rules}"}]'

replacement() { printf 'replacements: [{source: {kind: Gateway}, targets: [{%s}]}]' "$1"; }
fixture 'a regex in a field path is not anchored' builds \
    "$(replacement "select: {kind: Gateway}, fieldPaths: ['spec.listeners.[name=t\\Ss].hostname']")"
fixture 'an invalid regex in a field path' fails \
    "$(replacement "select: {kind: Gateway}, fieldPaths: ['spec.listeners.[name=*].hostname'], options: {create: true}")"
fixture 'reject takes either its name or its selector' builds \
    "$(replacement 'select: {}, reject: [{kind: Gateway, labelSelector: tier}], fieldPaths: [metadata.labels.by], options: {create: true}')"
fixture 'an invalid selector in reject' fails \
    "$(replacement 'select: {kind: HTTPRoute}, reject: [{labelSelector: "a b"}], fieldPaths: [spec.parentRefs.0.name]')"

built=0
overlays=$((10 * ${GWHOST_TEST_SCALE:-1}))
for ((seed = ${GWHOST_SEED:-1} * 10000, end = seed + overlays; seed < end; seed++)); do
    new_repository
    RANDOM=$seed
    random_overlays
    before=$failures
    compare "random overlay $seed" top
    [ "$failures" = "$before" ] || tail -n +1 ./*/kustomization.yaml "$scratch/refusal" | sed 's/^/# /' >&2
done
ok "most random overlays build: $built of $overlays" test $((built * 2)) -gt "$overlays"

done_testing
