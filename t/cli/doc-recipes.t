#!/usr/bin/env bash
# The shell recipes in the docs run as printed, with mocks of kubectl, helm, gh and curl, and fail when those do.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# Each indented block of a page, or literal display of a man page, ends in a NUL.
blocks() {
    awk '/^```/ { fenced = !fenced }
        /^\.Ed/ { literal = 0 }
        literal || (!fenced && /^    /) { sub(literal ? "^\\$ " : "^    ", ""); block = block $0 "\n"; next }
        /^\.Bd -literal/ { literal = 1 }
        block != "" { printf "%s%c", block, 0; block = "" }
        END { if (block != "") printf "%s%c", block, 0 }' "$1"
}
for page in "$root/README.md" "$root"/doc/*.md "$root"/doc/man/*; do
    while IFS= read -r -d '' block; do
        if grep -qE '(gwhost-[a-z]+|helm|kubectl|git) .* \|( |$)' <<<"$block"; then
            ok "${page##*/}: a recipe with a pipe sets pipefail" contains "$block" 'o pipefail'
        fi
    done < <(blocks "$page")
done

# recipe PAGE TEXT [ARGUMENT]...: runs the first block of the page that has the text.
recipe() {
    local block
    while IFS= read -r -d '' block; do
        [[ $block != *"$2"* ]] || break
    done < <(blocks "$root/doc/$1")
    run bash -c "${block:-exit 99}" recipe "${@:3}"
}

mkdir bin
put bin/less '#!/bin/sh' cat
put bin/helm '#!/bin/sh' "[ -z \"\$BROKEN\" ] || { echo 'broken on purpose' >&2; exit 1; }" "cat '$scratch/chart.yaml'"
cat >bin/kubectl <<END
#!/bin/sh
case "\$*" in
config*) printf '%s\n' arn:aws:eks:eu-west-1:1:cluster/prod arn:aws:eks:us-east-1:1:cluster/prod 'team=a b' ;;
*"\${BROKEN:-nothing}"*) echo 'broken on purpose' >&2; exit 1 ;;
kustomize*) cat '$scratch/chart.yaml' ;;
*eu-west*) cat '$scratch/cluster1.yaml' ;;
*us-east*) cat '$scratch/cluster2.yaml' ;;
*) cat '$scratch/cluster3.yaml' ;;
esac
END
chmod +x bin/*
export PATH=$scratch/bin:$PATH TMPDIR=$scratch
route shop/web "$to_edge" shop.example.com >chart.yaml
for number in 1 2 3; do
    gateway infra/edge "$(listener http HTTP 80 '*.example.com' "$(from All)")" "addresses: [{value: 192.0.2.$number}]" |
        cat - chart.yaml >cluster$number.yaml
done

cp -R "$root/doc/examples/gitops" .
cd gitops || exit 1
recipe recipes.md 'gwhost-render --cluster'
prints 'a repository' '[route-not-attached]' wiki.example.com 'kind: Gateway'

new_repository
put platform/gateway.yaml "$(edge)"
while IFS='|' read -r page text broken printed; do
    recipe "$page" "$text"
    if [ -n "$printed" ]; then
        same "$page: $text" "$status $(out | grep -cm 1 "$printed")" '0 1'
    elif [ -s "$scratch/.err" ]; then
        clean "$page: $text"
    else
        only_exits "$page: $text" 0
    fi
    BROKEN=$broken recipe "$page" "$text"
    exits 'and when its first command fails' 1 'broken on purpose'
    rm -f platform.yaml cluster.yaml
    put deploy/web.yaml "$(<"$scratch/chart.yaml")"
done <<'END'
recipes.md|helm template|kustomize
man/gwhost-lint.1|helm template|yes
recipes.md|platform.yaml|get
recipes.md|cluster.yaml|get|shop.example.com
END
cp "$scratch/cluster1.yaml" "$scratch/chart.yaml"
recipe man/gwhost-intersect.1 'helm template'
prints 'the hostnames of a chart' shop.example.com
put deploy/web.yaml "$(sed 's/name: web}/name: web, annotations: {gwhost\/dnslink: \/ipfs\/CID}}/; s/shop.example/docs.example/' "$scratch/cluster1.yaml")"
recipe man/gwhost-dnslink.1 gwhost-plan
is 'a plan is tried' 0 'docs.example.com/guide resolved /ipfs/CID/guide'

recipe recipes.md get-contexts
exits 'many clusters' 0
prints 'are all in the plan, whatever their names' 192.0.2.1 192.0.2.2 192.0.2.3
BROKEN=us-east recipe recipes.md get-contexts
is 'and there is no plan without one' 1 ''

# job TEXT: runs the script of the CI job that has the text.
job() {
    run bash -c "$(awk -v text="$1" '/^```/ { if (index(script, text)) printf "%s", script; script = ""; literal = 0 }
        literal { script = script $0 "\n" } /[-:] \|$/ { literal = 1 }' "$root/doc/recipes.md")"
}

# Each mock lists the comments in $LISTED, and otherwise prints its arguments and the file that it would send.
for program in gh curl; do
    cat >"$scratch/bin/$program" <<'END'
#!/bin/bash
[[ $* == *body*@* ]] || exec jq -r "$([[ $* == *--jq* ]] && echo "${*: -1}" || echo .)" <<<"${LISTED:-[]}"
echo "$*"
for word; do [[ $word != body*@* ]] || cat "${word#*@}"; done
END
    chmod +x "$scratch/bin/$program"
done
new_git_repository
put all.yaml "$(<"$scratch/cluster1.yaml")"
commit
route shop/new "$to_edge" new.example.com >>all.yaml
commit
export COMMENTS=comments FORK=false GITHUB_STEP_SUMMARY=$scratch/summary CI_MERGE_REQUEST_DIFF_BASE_SHA=HEAD^ CI_MERGE_REQUEST_IID=7
export GWHOST_TOKEN=token CI_MERGE_REQUEST_TARGET_BRANCH_SHA=
earlier='[{"id": 4, "url": "at/4", "body": "fine", "user": {"type": "Bot"}},
    {"id": 5, "url": "at/5", "body": "### gwhost-diff: old", "user": {"type": "Bot"}}]'
for text in GITHUB_STEP_SUMMARY PRIVATE-TOKEN; do
    job $text
    prints 'a new comment' '1 gained' new.example.com
    same 'is posted, and a gain does not fail the job' "$status $(out | grep -cE 'PATCH|PUT') $(out | grep -c '1 gained')" '0 0 1'
    LISTED=$earlier job $text
    same 'an earlier one is replaced' "$(out | grep -cE 'PATCH at/5|PUT.*7/notes/5') $(out | grep -c '1 gained')" '1 1'
    : >all.yaml
    job $text
    same 'a loss is posted, and fails the job' "$status $(out | grep -c '^#### Lost')" '1 1'
    git checkout -q all.yaml
    echo '- [' >>all.yaml
    job $text
    exits 'invalid YAML fails the job' 2 'all.yaml:'
    same 'and leaves no stale report' "$(out | grep -c 'gwhost-diff: failed')" 1
    git checkout -q HEAD^ -- all.yaml
    job $text
    is 'with nothing to say, nothing is posted' 0
    LISTED=$earlier job $text
    same 'but an earlier comment is updated' "$status $(out | grep -cE 'PATCH at/5|PUT.*7/notes/5|: no request changes$')" '0 2'
    route shop/stray "$to_edge" stray.example.net >>all.yaml
    job $text
    same 'a new warning is something to say' "$status $(out | grep -c ': no request changes, 1 new warning$')" '0 1'
    : >all.yaml
    : >"$GITHUB_STEP_SUMMARY"
    FORK=true GWHOST_TOKEN='' job $text
    same 'a fork posts nothing, and still has the report and the status' \
        "$status $(out | grep -c 'body.*@') $(out | cat - "$GITHUB_STEP_SUMMARY" | grep -c '^#### Lost')" '1 0 1'
    git checkout -q HEAD -- all.yaml
done

# The target branch loses a Route after the merge request has branched off.
branched=$(git rev-parse HEAD)
git checkout -q HEAD^ -- all.yaml
commit
target=$(git rev-parse HEAD)
put README.md 'the merged result'
commit
CI_MERGE_REQUEST_DIFF_BASE_SHA=$branched CI_MERGE_REQUEST_TARGET_BRANCH_SHA=$target job PRIVATE-TOKEN
is 'a merged result is not blamed for the losses of its target' 0
CI_MERGE_REQUEST_DIFF_BASE_SHA=$branched job PRIVATE-TOKEN
same 'any other pipeline is compared with its merge base' "$status $(out | grep -c '^#### Lost')" '1 1'

# A fork has only the variables that the job's file defines. The mock of git prints what it would clone.
mkdir "$scratch/install"
put "$scratch/install/git" '#!/bin/sh' 'echo "$*"'
for program in make apt-get; do put "$scratch/install/$program" '#!/bin/sh'; done
chmod +x "$scratch"/install/*
while IFS='~' read -r text variables script; do
    file=$(awk -v text="$text" '/^```/ { if (index(block, text)) printf "%s", block; block = ""; next }
        { block = block $0 "\n" }' "$root/doc/recipes.md" | sed 's/[$]{{ *\(vars\|secrets\)[.][^}]*}}//g')
    run env -i PATH="$scratch/install:$PATH" RUNNER_TEMP="$scratch" GITHUB_PATH=/dev/null bash -ec \
        "$(gojq --yaml-input -r "($variables // {} | to_entries[] | \"\\(.key)=\\(.value | @sh)\"), $script" <<<"$file")"
    prints "a fork can install gwhost: $text" 'clone --depth 1 https://git.example/gwhost.git '
done <<'END'
GITHUB_PATH~.env~.jobs.gwhost.steps[1].run
quality.json~.gwhost.variables~.gwhost.before_script[]
END

new_git_repository
put deploy/site.in "$(sed s/shop.example.com/HOST/ "$scratch/cluster1.yaml")"
put deploy/host shop.example.com
commit
cd deploy || exit 1
mkdir "$scratch/rendering"
# rendered COMMAND [OPTION]...
rendered() {
    TMPDIR=$scratch/rendering recipe recipes.md 'git worktree add' "${revision:-HEAD}" "$@"
    left="$(ls -A "$scratch/rendering")$(git worktree list | sed 1d)"
}
# shellcheck disable=SC2016 # the recipe expands it
render='sed "s/HOST/$(cat host)/" site.in | cat'
rendered "$render"
exits 'equal renderings' 0 'No request changes. Compared 1 Route'
put host wiki.example.com
rendered "$render" -o json
json 'each version is rendered from its own files, in the same folder' '.changes[] | "\(.change):\(.hostname)"' \
    'lost:shop.example.com gained:wiki.example.com'
same 'with the status of gwhost-diff, and nothing left behind' "$status $left" '1 '
for row in 'old wiki' 'new shop'; do
    rendered "grep ${row#* } host | cat >/dev/null; $render"
    fails "a command that fails in a pipe: $row" "cannot render the ${row% *} version"
    same 'leaves nothing behind' "$left" ''
done
revision=nowhere rendered "$render"
fails 'a missing revision' nowhere
same 'leaves nothing behind' "$left" ''

done_testing
