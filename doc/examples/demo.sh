#!/bin/sh
# Runs each tool on the files beside this script. `make demo` calls it with the tools on PATH.
set -eu
cd "$(dirname "$0")"

# An answer of "no" is part of the show; trouble is not.
show() {
    printf '\n$ %s\n' "$*"
    "$@" 2>&1 || [ $? = 1 ]
}

show gwhost-intersect -o table cluster
show gwhost-intersect --explain --route home cluster
