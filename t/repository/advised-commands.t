#!/usr/bin/env bash
# A shell runs each advised command as it is meant, whatever a folder is called.
# shellcheck disable=SC2016 # the names must not be expanded
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# Each of these programs prints its arguments, one on a line.
mkdir stubs
for program in kustomize helm gwhost-intersect; do
    printf '%s\n' '#!/bin/sh' 'printf "%s\n" "$@"' >stubs/$program
done
printf '%s\n' '#!/bin/sh' cat >stubs/gwhost-lint
chmod +x stubs/*

# runs NAME PROGRAM FOLDER: the last output advises the program. It gets the folder as one word, and nothing else runs.
runs() {
    local command argument found=
    command=$(cat "$scratch"/.{out,err} | sed 's/\x1b\[[0-9;]*m//g; s/ \[[a-z-]*\]$//' |
        sed -nE "s/.*(run:?|output of:|^ {7,}) ?($2 .*)/\\2/p" | head -n 1)
    while IFS= read -r argument; do
        [[ $argument == -* || ! $argument -ef $3 ]] || found=yes
    done < <(PATH=$scratch/stubs:$PATH sh -c "$command" </dev/null)
    same "$1, in $3" "$found $(find . -name marker)" 'yes '
}

for name in 'my app;touch marker' '$(touch marker)' '`touch marker`' "it's  \"x\" \\" '*' 'what?' -n '~' 'a|b&c>marker' \
    "a name that is too long for one line, so that a terminal would wrap it touch marker"; do
    new_repository
    put edge.yaml "$(edge)"
    mkdir -- "$name"
    kustomization "./$name" 'resources: [https://git.example/a/b]'
    run gwhost-lint --all .
    runs 'a remote base' kustomize "./$name"
    COLUMNS=60 run gwhost-lint --all --color always .
    runs 'on a terminal' kustomize "./$name"
    run gwhost-lint --all --raw .
    runs 'with --raw' kustomize "./$name"
    run gwhost-lint --explain="$name"
    exits '--explain takes no path' 2 'the name of a rule'
    runs 'its hint' gwhost-intersect "./$name"

    rm "./$name/kustomization.yaml"
    put "./$name/Chart.yaml" 'apiVersion: v2' 'name: shop' 'version: 1.0.0'
    put "./$name/templates/route.yaml" "$(route web "$to_edge" '{{ .Values.host }}')"
    run gwhost-lint --all .
    runs 'a chart' helm "./$name"
done

done_testing
