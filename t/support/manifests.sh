# shellcheck shell=bash
# Builds manifests for tests. Each function prints one document; fields are given in flow style.
# Set `meta` for more metadata and `top` for more top-level lines, for one call: meta='labels: {a: b}' gateway ...

# object API_VERSION KIND [NAMESPACE/]NAME [SPEC]
object() {
    local name=${3#*/} namespace=
    [[ $3 != */* ]] || namespace="namespace: ${3%%/*}, "
    printf -- '---\napiVersion: %s\nkind: %s\nmetadata: {%sname: %s%s}\n' "$1" "$2" "$namespace" "$name" "${meta:+, $meta}"
    [ $# -lt 4 ] || printf 'spec: {%s}\n' "$4"
    [ -z "${top-}" ] || printf '%s\n' "$top"
}

api() { object gateway.networking.k8s.io/v1 "$@"; }

# listener NAME PROTOCOL PORT [HOSTNAME] [MORE]
listener() { printf '{name: %s, protocol: %s, port: %s%s%s}, ' "$1" "$2" "$3" "${4:+, hostname: \"$4\"}" "${5:+, $5}"; }

# https NAME [HOSTNAME] [SECRET] [MORE]
https() { listener "$1" HTTPS 443 "${2-}" "tls: {certificateRefs: [{name: ${3:-$1-tls}}]}${4:+, $4}"; }

# gateway NAME LISTENERS [MORE]
gateway() { api Gateway "$1" "gatewayClassName: test, listeners: [$2]${3:+, $3}"; }

# listener_set NAME PARENT_REF LISTENERS
listener_set() { api ListenerSet "$1" "parentRef: {$2}, listeners: [$3]"; }

quoted_list() {
    local words word
    read -ra words <<<"$1"
    for word in "${words[@]}"; do
        printf '"%s", ' "$word"
    done
}

# any_route KIND NAME PARENT_REF [HOSTNAMES] [RULES]: the backend is named after the Route.
any_route() {
    api "$1" "$2" "parentRefs: [{$3}], ${4:+hostnames: [$(quoted_list "$4")], }rules: [${5:-$(rule "${2#*/}")}]"
}

route() { any_route HTTPRoute "$@"; }

# rule BACKEND [MATCH]
rule() { printf '{backendRefs: [{name: %s, port: 80}]%s}, ' "$1" "${2:+, matches: [{$2\}]}"; }

# redirect FIELDS [MATCH]
redirect() { printf '{filters: [{type: RequestRedirect, requestRedirect: {%s}}]%s}, ' "$1" "${2:+, matches: [{$2\}]}"; }

namespace() { meta="labels: {${2-}}" object v1 Namespace "$1"; }

# grant NAMESPACE FROM_KIND FROM_NAMESPACE [SECRET]
grant() {
    api ReferenceGrant "$1/grant" "from: [{group: gateway.networking.k8s.io, kind: $2, namespace: $3}],
      to: [{group: \"\", kind: Secret${4:+, name: $4}}]"
}

# certificate NAME DNS_NAMES: a cert-manager Certificate that writes the Secret of the same name.
certificate() { object cert-manager.io/v1 Certificate "$1" "secretName: ${1#*/}, dnsNames: [$(quoted_list "$2")]"; }

created() { printf 'creationTimestamp: "%s-01-01T00:00:00Z"' "$1"; }

# accepted True|False [GENERATION]: the conditions of a status.
accepted() { printf 'conditions: [{type: Accepted, status: "%s", reason: Because%s}]' "$1" "${2:+, observedGeneration: $2}"; }

from() { printf 'allowedRoutes: {namespaces: {from: %s%s}}' "$1" "${2:+, selector: {$2\}}"; }
