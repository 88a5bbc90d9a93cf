# shellcheck shell=bash
# Random overlays for t/oracle/kustomize.t. Nothing here runs in a subshell, where RANDOM would lose its seed.

usual_base() {
    put "$1/all.yaml" "$(namespace shop 'tier: front')" \
        "$(gateway edge "$(listener http HTTP 80)$(https https '*.example.com' edge-tls)")" \
        "$(meta='labels: {tier: front}' route web 'name: edge' 'shop.example.com www.example.com')" \
        "$(meta='annotations: {team: core}' route inner/api 'name: edge, namespace: default' api.example.com)" \
        "$(certificate edge-tls '*.example.com')" "$(object v1 Service web 'ports: [{port: 8080}]')"
    kustomization "$1" 'resources: [all.yaml]'
}

# Sets `choice`.
choose() {
    shift $((RANDOM % $#))
    choice=$1
}

random_target() {
    choose 'kind: HTTPRoute' 'kind: HTTPRoute' 'kind: HTTPRoute, name: web' 'kind: ".*Route", name: ".*api.*"' \
        'kind: HTTPRoute, labelSelector: tier=front' 'kind: HTTPRoute, labelSelector: "tier notin (front)"' \
        'group: gateway.networking.k8s.io, annotationSelector: team' 'kind: HTTPRoute, namespace: inner' \
        'kind: HTTPRoute, namespace: default' 'kind: HTTPRoute, namespace: red' 'version: v1beta1' \
        'kind: \S+Route, name: \S*b\b.*' 'kind: "(?i)httproute", name: .-\w+' 'kind: HTTPRoute, labelSelector: count>0' \
        'kind: HTTPRoute, labelSelector: "count<1"' 'kind: HTTPRoute, labelSelector: "tier!=back, !count"' \
        'kind: HTTPRoute, annotationSelector: "team in (core, all)"' 'kind: HTTPRoute, labelSelector: count>=1'
    target=$choice
}

random_operations() {
    local count=$((1 + RANDOM % 2))
    operations=
    while ((count--)); do
        choose "op: add, path: /spec/hostnames/-, value: n$RANDOM.test" "op: add, path: /spec/hostnames/0, value: n$RANDOM.test" \
            "op: replace, path: /spec/hostnames/0, value: r$RANDOM.test" 'op: add, path: /spec/parentRefs/0/sectionName, value: https' \
            'op: replace, path: /spec/parentRefs/0/namespace, value: red' 'op: copy, from: /spec/rules/0, path: /spec/rules/-' \
            'op: remove, path: /spec/hostnames/1' 'op: add, path: /metadata/labels, value: {tier: back}' \
            'op: add, path: /metadata/namespace, value: blue' 'op: move, from: /spec/hostnames/0, path: /spec/hostnames/-'
        operations+="- {$choice}\\n"
    done
}

random_merge() {
    choose "spec: {hostnames: [m$RANDOM.test, m.example.com]}" 'spec: {parentRefs: [{name: other, port: 80}]}' \
        'spec: {rules: [{matches: [{path: {value: /a}}], backendRefs: [{name: b, port: 81}]}]}' 'spec: {hostnames: null}' \
        "\$patch: delete" "spec: {\$patch: replace, hostnames: [only.test], parentRefs: [{name: edge}], rules: [{}]}"
    merge=$choice
    choose '' '' ', labels: {tier: null}' ', annotations: {team: edge, more: x}'
    merge="apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, metadata: {name: web$choice}, $merge"
}

random_patch() {
    random_target
    random_operations
    random_merge
    choose "{target: {$target}, patch: \"$operations\"}" "{target: {$target}, patch: \"$operations\"}" \
        "{target: {$target}, patch: \"{$merge}\"}" "{patch: \"{$merge}\"}"
}

random_replacement() {
    local source
    choose 'kind: Gateway' 'kind: Namespace, fieldPath: metadata.name' 'kind: Gateway, fieldPath: "spec.listeners.[port=443].name"' \
        'kind: Certificate, fieldPath: spec.dnsNames.0, options: {delimiter: ., index: 1}'
    source=$choice
    choose 'fieldPaths: [spec.parentRefs.*.name]' 'fieldPaths: [spec.parentRefs.0.sectionName], options: {create: true}' \
        'fieldPaths: [spec.hostnames.*], options: {delimiter: ., index: -1}' 'fieldPaths: [spec.hostnames.0], options: {delimiter: ., index: 9}' \
        'fieldPaths: ["metadata.labels.[example.com/from]"], options: {create: true}' 'reject: [{name: web}], fieldPaths: [spec.rules.0.backendRefs.0.name]'
    choice="{source: {$source}, targets: [{select: {kind: HTTPRoute}, $choice}]}"
}

# Fills `fields`.
random_fields() {
    local first
    fields=()
    choose red blue default && ((RANDOM % 3)) || fields+=("namespace: $choice")
    choose a- b- && ((RANDOM % 4)) || fields+=("namePrefix: $choice")
    choose -y -z && ((RANDOM % 4)) || fields+=("nameSuffix: $choice")
    choose 'commonLabels: {tier: front}' 'labels: [{pairs: {tier: back, count: "1"}}]' 'commonAnnotations: {team: all}' &&
        ((RANDOM % 3)) || fields+=("$choice")
    random_patch
    first=$choice
    random_patch
    choose "patches: [$first]" "patches: [$first, $choice]" "patchesStrategicMerge: [\"{$merge}\"]"
    ((RANDOM % 3 == 0)) || fields+=("$choice")
    random_replacement
    ((RANDOM % 3)) || fields+=("replacements: [$choice]")
}

# base <- middle <- top, and a Component in one of the two.
random_overlays() {
    local uses=('' '')
    usual_base base
    uses[RANDOM % 3]='components: [../part]'
    random_fields
    component part 'resources: []' "${fields[@]}"
    random_fields
    kustomization middle 'resources: [../base]' "${uses[0]}" "${fields[@]}"
    random_fields
    kustomization top 'resources: [../middle]' "${uses[1]}" "${fields[@]}"
}
