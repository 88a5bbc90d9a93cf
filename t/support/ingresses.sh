# shellcheck shell=bash
# Builds Ingresses for tests. Set `class` for another class than nginx, and `tls` for the tls list, for one call.

# ingress NAME RULES [ANNOTATIONS] [MORE]: the names of annotations get the prefix of ingress-nginx, unless they have one.
ingress() {
    local annotations=
    [ -z "${3-}" ] || annotations=$(sed -E 's#(^|; )([-a-z0-9]+): #\1nginx.ingress.kubernetes.io/\2: #g; s/; /, /g' <<<"$3")
    meta="annotations: {$annotations}${meta:+, $meta}" object networking.k8s.io/v1 Ingress "$1" \
        "ingressClassName: ${class:-nginx}${2:+, rules: [$2]}${tls:+, tls: [$tls]}${4:+, $4}"
}

# host NAME PATHS: an empty name is none.
host() { printf '{%shttp: {paths: [%s]}}, ' "${1:+host: \"$1\", }" "$2"; }

# backend SERVICE [PORT]
backend() { printf '{service: {name: %s, port: {%s}}}' "$1" "${2:-number: 80}"; }

# path PATH SERVICE [TYPE] [PORT]
path() { printf '{path: "%s", pathType: %s, backend: %s}, ' "$1" "${3:-Prefix}" "$(backend "$2" "${4-}")"; }

ingress_class() { object networking.k8s.io/v1 IngressClass "$1" "controller: $2"; }

# nginx_config DATA
nginx_config() { top="data: {$1}" object v1 ConfigMap ingress/ingress-nginx-controller; }

# nginx_workload ARGUMENTS
nginx_workload() {
    object apps/v1 Deployment ingress/controller \
        "template: {spec: {containers: [{name: c, args: [/nginx-ingress-controller, \"--configmap=\$(POD_NAMESPACE)/ingress-nginx-controller\", $1]}]}}"
}
