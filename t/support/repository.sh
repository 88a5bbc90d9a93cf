# shellcheck shell=bash
# Builds repositories for tests, and asserts on what the tools report for the current one.

# Moves into a new, empty work tree.
new_repository() {
    cd "$(mktemp -d "${scratch:?}/repository-XXXXXX")" || exit 1
    mkdir .git
}

# The same for a real repository of git, in which `commit` records all files.
new_git_repository() {
    new_repository
    export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
    git init -q
}

commit() { git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm change --allow-empty; }

# put FILE LINE...
put() {
    [[ $1 != */* || -d ${1%/*} ]] || mkdir -p "${1%/*}"
    printf '%s\n' "${@:2}" >"$1"
}

# kustomization FOLDER LINE...
kustomization() { put "$1/kustomization.yaml" "${@:2}"; }

component() { kustomization "$1" 'apiVersion: kustomize.config.k8s.io/v1alpha1' 'kind: Component' "${@:2}"; }

# flux NAME PATH [MORE]: a Flux Kustomization that deploys a path of this repository.
flux() {
    object kustomize.toolkit.fluxcd.io/v1 Kustomization "flux-system/$1" \
        "path: \"$2\", sourceRef: {kind: GitRepository, name: flux-system}${3:+, $3}"
}

# application NAME SOURCE DESTINATION
application() {
    object argoproj.io/v1alpha1 Application "argocd/$1" "source: {repoURL: \"https://git.example/ops\", $2}, destination: {$3}"
}

# release NAME CHART VALUES [MORE]: a HelmRelease.
release() { object helm.toolkit.fluxcd.io/v2 HelmRelease "$1" "chart: {spec: {chart: $2}}, values: {$3}${4:+, $4}"; }

# config_map NAME DATA
config_map() { top="data: {$2}" object v1 ConfigMap "$1"; }

# edge_for HOSTNAME: Gateway infra/edge, open to all namespaces; $to_edge names it.
edge_for() { gateway infra/edge "$(listener http HTTP 80 "$1" "$(from All)")"; }
edge() { edge_for '*.example.com'; }
# shellcheck disable=SC2034 # for the tests
to_edge='name: edge, namespace: infra'

# attaches NAME 'HOSTNAME=NAMESPACE/ROUTE[@CLUSTER] ...' [ARGUMENT]...
attaches() {
    run gwhost-intersect -o json "${@:3}" .
    json "$1" '.attachments[] | "\(.hostname)=\(.route | sub("^[A-Za-z]*/"; ""))\(if .cluster then "@" + .cluster else "" end)"' "$2"
}

# finds NAME 'SEVERITY:RULE@FILE:LINE ...' [ARGUMENT]...: all findings but listener-unused.
finds() {
    findings "$1" '"\(.severity):\(.rule)@\(.source.file | ltrimstr("./")):\(.source.line)"' "$2" --disable listener-unused "${@:3}" .
}

# plan_refused NAME TEXT: gwhost-plan wrote no plan, and said why.
plan_refused() { same "$1" "${status:?} $(out)$(err | grep -cF -- "$2")" '1 1'; }

# clusters NAME 'CLUSTER ...'
clusters() {
    run gwhost-render --list .
    same "$1" "$(out | cut -f 1 | paste -sd ' ')" "$2"
}
