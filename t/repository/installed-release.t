#!/usr/bin/env bash
# What only some releases of Gateway API accept is decided by the release that the input installs.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

upstream=https://github.com/kubernetes-sigs/gateway-api
download() { echo "$upstream/releases/download/$1/${2:-standard}-install.yaml"; }

# A status of 308 needs 1.5, and retry the experimental channel.
moved=$(route shop/moved "$to_edge" a.example.com "$(redirect 'hostname: b.example.org, statusCode: 308')")
retried=$(route shop/retried "$to_edge" r.example.com '{retry: {attempts: 2}}')

# levels NAME WANTED [ARGUMENT]...
levels() { findings "$1" 'select(.rule | test("field|api-version")) | .severity' "$2" "${@:3}" .; }

# installs NAME WANTED RESOURCES
installs() {
    kustomization . "resources: [all.yaml, $3]"
    levels "$1" "$2"
}

# crd PLURAL VERSION
crd() {
    meta="annotations: {gateway.networking.k8s.io/bundle-version: \"$2\", gateway.networking.k8s.io/channel: standard}" \
        object apiextensions.k8s.io/v1 CustomResourceDefinition "$1.gateway.networking.k8s.io" "names: {plural: $1}"
}

new_repository
put all.yaml "$(edge)" "$moved" "$retried"
levels 'with no release known, different fields are one note' note
levels 'and --all lists each' 'note note' --all
gwhost-lint -o accept . 2>/dev/null | sed 's/^n1-/w1-/' >"$scratch/stored"
levels 'lines that were stored for a warning apply to it' '' --accept "$scratch/stored"

put all.yaml "$(edge)" "$moved"
installs 'a release that accepts it' '' "'$(download v1.5.1)'"
run gwhost-lint .
clean 'and its URL is not worth a note'
installs 'one that does not' error "'$(download v1.4.1)'"
json 'the error points at the line that installs it' '.findings[].related[].source | .file, .line' './kustomization.yaml 1'
levels 'the option wins' '' --gateway-api-version 1.5
installs 'a remote base' error "'github.com/kubernetes-sigs/gateway-api/config/crd?timeout=90&ref=v1.3.0'"
raw=https://raw.githubusercontent.com/kubernetes-sigs/gateway-api/v1.2.0/config/crd/standard/gateway.networking.k8s.io
installs 'the CRD of its kind' error "'${raw}_httproutes.yaml'"
installs 'the CRD of another kind' note "'${raw}_gateways.yaml'"
installs 'a branch' note "'$upstream/config/crd?ref=main'"
installs 'two releases' note "'$(download v1.4.1)', '$(download v1.5.1)'"
installs 'another repository' note "'$upstream-inference-extension/config/crd?ref=v1.2.0'"
installs "a controller's manifests may replace the CRDs" warning \
    "'$(download v1.4.1)', 'https://github.com/envoyproxy/gateway/releases/download/v1.7.0/install.yaml'"
put chart.yaml "$(release infra/eg gateway-helm '')"
installs 'and so may its chart' warning "'$(download v1.4.1)', chart.yaml"
put chart.yaml "$(release infra/eg apisix-ingress-controller '')"
installs "or another controller's" warning "'$(download v1.4.1)', chart.yaml"
rm chart.yaml
put crd.yaml "$(crd httproutes v1.4.0)"
installs 'a CRD among the resources' error crd.yaml
given "$(route shop/far 'name: far')"
findings 'leaves the input complete' 'select(.rule == "parent-not-found") | .severity' error --complete . -
rm crd.yaml
kustomization test/e2e "resources: ['$(download v1.4.1)']"
installs 'the release of a test does not count' note ''
put examples/moved.yaml "$moved"
put all.yaml "$(edge)"
installs 'and an example may be for another release' note "'$(download v1.4.1)'"

given "$(crd httproutes v1.5.1)" "$moved"
findings 'a CRD on standard input' 'select(.rule == "invalid-field") | .severity' ''
given "$(crd httproutes v1.4.0)" "$moved"
findings 'and an older one' 'select(.rule == "invalid-field") | .severity, .related[].source.line' 'error 4'

new_repository
put all.yaml "$(edge)" "$retried"
installs 'the experimental channel has retry' '' "'$(download v1.4.1 experimental)'"
installs 'the standard channel does not' error "'$(download v1.4.1)'"
put all.yaml "$(object gateway.networking.k8s.io/v1alpha2 TCPRoute db 'rules: [{backendRefs: [{name: db, port: 1}]}]')"
installs 'an experimental apiVersion is served by that channel' '' "'$(download v1.4.1 experimental)'"
installs 'and stays a warning with the other' warning "'$(download v1.4.1)'"

# flux_cluster NAME REF
flux_cluster() {
    put "clusters/$1/all.yaml" "$(flux apps ./apps)" \
        "$(object source.toolkit.fluxcd.io/v1 GitRepository flux-system/api "url: \"$upstream.git\", ref: {$2}")" \
        "$(object kustomize.toolkit.fluxcd.io/v1 Kustomization flux-system/crds \
            'path: ./config/crd, sourceRef: {kind: GitRepository, name: api}')"
}
new_repository
put apps/all.yaml "$(edge)" "$moved"
flux_cluster new 'tag: v1.5.1'
kustomization old-notes "resources: ['$(download v1.2.0)']"
levels 'the tag of a GitRepository counts, and a folder that is not deployed does not' ''
flux_cluster old 'tag: v1.4.0'
findings 'each cluster has its own release' 'select(.rule == "invalid-field") | .severity, .cluster' 'error old' .
flux_cluster old 'tag: v1.4.0, semver: ">=1.4.0"'
levels 'a range overrides the tag, and is not known' note

new_repository
put apps/all.yaml "$(edge)" "$moved"
put argo/apps.yaml "$(application apps 'path: apps' '')" "$(object argoproj.io/v1alpha1 Application argocd/crds \
    "source: {repoURL: \"$upstream\", path: config/crd/standard, targetRevision: v1.4.0}")"
levels 'the revision of an Application' error

done_testing
