#!/usr/bin/env bash
# gwhost-diff against a model of what is deployed, on random repositories with one edit each. GWHOST_SEED=N gives other ones.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

seed=${GWHOST_SEED:-1}
repositories=$((16 * ${GWHOST_TEST_SCALE:-1}))
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
declare -A seen
rounds=0 open_rounds=0

# judge HOW: asserts on the last run, for the edit that was last read.
judge() {
    local name="seed $repository_seed, copy $copy, $1: $edit ($subject, $place): $verdict" failures_before=$failures
    if [[ $edit == 'break the YAML' && $status == 2 ]]; then
        exits "$name" 2 "$place:"
    elif [ "$verdict" = differs ]; then
        exits "$name" 1
    elif [ "$verdict" = same ]; then
        exits "$name" 0
    else
        ok "$name" test "$status" -le 1
    fi
    [ "$failures" = "$failures_before" ] && return
    {
        diff -ru -x .git "$folder/old" "$folder/$copy" | head -n 40
        echo "To keep the folders: perl t/oracle/random-changes.pl $repository_seed kept && gwhost-diff kept/old kept/$copy"
    } | sed 's/^/# /' >&2
}

compare_folders() {
    while IFS=$'\t' read -r copy verdict tool clusters edit subject place; do
        run gwhost-diff "$folder/old" "$folder/$copy"
        judge 'OLD NEW'
        rounds=$((rounds + 1))
        [[ $verdict == differs || $verdict == same ]] || open_rounds=$((open_rounds + 1))
        seen["$edit: $verdict"]=1 seen[$subject]=1 seen["$tool in $clusters"]=1
    done <edits
}

# Each copy in turn becomes the work tree of a repository in which the original is committed.
compare_with_base() {
    git -C "$folder/old" init -q && git -C "$folder/old" add -A &&
        git -C "$folder/old" -c user.name=t -c user.email=t@example.com commit -qm old || exit 1
    local work_tree=old
    while IFS=$'\t' read -r copy verdict tool clusters edit subject place; do
        mv "$folder/$work_tree/.git" "$folder/$copy"
        work_tree=$copy
        cd "$folder/$copy" || exit 1
        run gwhost-diff --base HEAD
        cd "$scratch" || exit 1
        judge --base
    done <edits
}

for ((i = 0; i < repositories; i++)); do
    repository_seed=$((seed * 10000 + i))
    folder=$scratch/$repository_seed
    perl "$root/t/oracle/random-changes.pl" "$repository_seed" "$folder" >edits || exit 1
    compare_folders
    if ((i % 5 == 0)); then compare_with_base; fi
    rm -rf "$folder"
done

run echo "$open_rounds of $rounds"
ok "either exit status is right for $open_rounds of $rounds edits, which is under 15%" test $((open_rounds * 100)) -lt $((rounds * 15))

# occurred NAME CASE...
occurred() {
    local case missing=
    for case in "${@:2}"; do
        [ -n "${seen[$case]-}" ] || missing+="$case; "
    done
    same "$1" "$missing" ''
}
occurred 'each kind of edit changed a path' \
    {'delete '{'a line','a block','an object','a file','a file and its mention'},'break the YAML','change a scalar'}': differs' \
    {'change a setting of a rule','rename an object','move a file','move a folder'}': differs'
occurred 'each kind of edit was harmless' \
    {'delete a line','change a scalar','change an image','add a comment',reorder}': same' \
    {'rename an object and its mentions','move a file and its mention','move a folder and its mentions'}': same'
occurred 'each kind of object was edited' \
    Gateway GatewayClass EnvoyProxy HTTPRoute HTTPRouteFilter Service Backend ReferenceGrant Namespace \
    {Security,BackendTraffic,ClientTraffic,BackendTLS}Policy Kustomization Application kustomization patch variables \
    chart 'chart template' 'remote chart' app-template 'remote base' 'undeployed copy' Deployment ConfigMap ServiceMonitor
occurred 'each tool deployed one cluster and two' {flux,argo,kustomize}' in '{1,2}

done_testing
