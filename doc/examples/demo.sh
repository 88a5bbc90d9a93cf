#!/bin/sh
# Runs each tool on the files beside this script. `make demo` calls it with the tools on PATH.
set -eu
cd "$(dirname "$0")"

# An answer of "no" is part of the show; trouble is not.
show() {
    printf '\n$ %s\n' "$*"
    "$@" 2>&1 || [ $? = 1 ]
}

show gwhost-render --list gitops
show gwhost-intersect -o table gitops
show gwhost-lint gitops
show gwhost-intersect -o table cluster
show gwhost-intersect --explain --route home cluster
show gwhost-sni -o table -f cluster http://shop.example.com/cart https://shop.example.com/cart
show gwhost-sni -o tap -f cluster --queries routing.queries
show gwhost-diff -o table --with cluster/platform.yaml cluster/shop.yaml change.yaml
show gwhost-diff -o table --migration migration
show gwhost-plan -o table cluster
show gwhost-name -o table --profile all '*.example.com' _dmarc.example.com 0xcafe
show gwhost-dnslink -o table --zone-file site.zone docs.example.com/guide
