#!/usr/bin/env bash
# What gwhost-diff shows a person: folded sentences that fit the terminal, new warnings, and the last line.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"
# shellcheck source=t/support/request-assertions.sh
. "$root/t/support/request-assertions.sh"
unset COLUMNS

on_terminal() { run script -qec "stty cols $1 rows 0 -onlcr; NO_COLOR=1 gwhost-diff $2" /dev/null; }
widest() { out | grep -v '^   --> ' | LC_ALL=C.UTF-8 wc -L; }
words() { out | tr -s ' \n' ' '; }
reads() { ok "$1" contains "$(words)" "${@:2}"; }
labels() { out | grep -oE '^[a-z]+: [^ ]+' | xargs; }

# compare OLD NEW [OPTION]...: each version is $both and its own documents.
compare() {
    printf '%s\n' "$both" "$1" >old.yaml
    printf '%s\n' "$both" "$2" >new.yaml
    run gwhost-diff -o text "${@:3}" old.yaml new.yaml
}

at='name: edge'
edge_at() { gateway "$1" "$(listener http HTTP 80)$(https https '*.test' tls)" "addresses: [{value: $2}]"; }
both=$(edge_at edge 192.0.2.1)

compare "$(route web "$at" a.test)" ''
same 'two schemes and a DNS record are one sentence' "$(labels)" 'lost: a.test'
reads 'with its cause and line' 'a.test (http and https PathPrefix /) is no longer served by Service/default/web:80' \
    'why: HTTPRoute/default/web is removed --> old.yaml:' '(old)' 'Changed as a result: 1 DNS record'
on_terminal 80 'old.yaml new.yaml'
same 'which is the default on a terminal' "$status $(labels)" '1 lost: a.test'
on_terminal 80 '-o table old.yaml new.yaml'
same '-o table has its columns and every row' "$(out | head -n 1 | xargs) $(out | grep -cE '^(lost|record) ')" \
    'CHANGE HOSTNAME REQUESTS OLD NEW WHY 3'
run gwhost-diff old.yaml new.yaml
same 'and so has a pipe' "$(out | grep -cE $'^(lost|record)\t')" 3
run gwhost-diff -o markdown old.yaml new.yaml
same 'Markdown folds them too' "$(out | head -n 1) $(out | grep -c a.test)" '### gwhost-diff: 1 lost 1'
run gwhost-diff -o accept old.yaml new.yaml
out | grep ' lost: ' >accepted
run gwhost-diff -o text --accept accepted old.yaml new.yaml
reads 'a record is shown once no row says as much' 'record: the A record of a.test is no longer needed'

compare "$(route web "$at" 'a.test b.test c.example')" ''
reads 'hostnames are joined only if their schemes are equal' 'a.test and b.test (http and https PathPrefix /) are no' \
    'c.example (http PathPrefix /) is no'
same 'and their cause is said once' "$(out | grep -c why:)" 1

both=
compare "$(edge_at edge 192.0.2.1 && route web "$at" a.test "$(rule a)")" "$(edge_at edge 192.0.2.2 && route web "$at" a.test "$(rule b)")"
reads 'a new address is not implied by a new backend' 'moves from Service/default/a:80' 'changes from 192.0.2.1 to 192.0.2.2'

both=$(edge_at edge 192.0.2.1)
compare "$(route z "$at" z.test && route a "$at" a.test "$(rule a)")" "$(route new "$at" n.test && route a "$at" a.test "$(rule b)" &&
    route z "$at" z.test "{matches: 1}")"
same 'what may be lost comes before a gain' "$(labels)" 'undecided: z.test gained: n.test moved: a.test'
reads 'and says what it would be, and why that is not sure' 'may no longer be served by' '; gwhost cannot be sure, because ' \
    'In all: 1 gained, 1 moved, 1 undecided.'
run gwhost-diff -o markdown old.yaml new.yaml
same 'Markdown has that order' "$(out | grep '^#### ' | head -n 3 | xargs)" '#### May be lost #### Newly served #### Moved'

# One cause of many hostnames, of which one ends elsewhere.
both=$(for number in {1..50}; do route "r$number" "$at" "site-$number.test"; done && route odd 'name: edge}, {name: inner' odd.test)
compare "$(gateway edge "$(listener http HTTP 80)")" "$(gateway inner "$(listener http HTTP 80)")"
reads 'many hostnames are one sentence and a short list' 'lost: 50 hostnames; for example, site-1.test' 'and 10 more that -o tsv lists'
reads 'which hides no other outcome' 'odd.test (http PathPrefix /) moves' Gateway/default/inner

for version in old new; do
    for cluster in east north west; do
        backend=$([ $version = old ] && echo a || { [ $cluster = west ] && echo c; } || echo b)
        put $version/clusters/$cluster/all.yaml "$(edge_at edge 192.0.2.1)" "$(route web "$at" a.test "$(rule "$backend")")"
        kustomization $version/clusters/$cluster 'resources: [all.yaml]'
    done
done
run gwhost-diff -o text old new
reads 'clusters are joined if their answers are equal' 'in east, north moves from Service/default/a:80 to Service/default/b:80' \
    'in west moves from Service/default/a:80 to Service/default/c:80'
says 'and their objects count once' 'Compared 1 Route and 1 hostname.'

# Width.
both=$(edge_at edge 192.0.2.1)
long=/$(printf 'segment%d/' {1..20})end
compare "$(route web "$at" a.test "$(rule a "$(prefix "$long")")")" "$(route stray "$at, sectionName: none" b.test)"
for width in 20 40 80 120; do
    on_terminal $width 'old.yaml new.yaml'
    ok "$width columns: no line is wider" test "$(widest)" -lt $width
    ok 'and a word that had to be split is whole' contains "$(out | tr -d ' \n')" "$long"
done
on_terminal 40 "--migration '$root/doc/examples/migration'"
ok 'suggested YAML fits too' test "$(widest)" -lt 40
wrapped=$(out | sed -n '/- matches:/,/^$/p' | gojq --yaml-input -c .)
run gwhost-diff --migration -o json "$root/doc/examples/migration"
same 'and means the same' "$wrapped" "$(out | gojq -j '.changes[] | select(.message | test("rewrites")).lines' | gojq --yaml-input -c .)"

folder="it's a folder with a rather long name"
put "$folder/old/all.yaml" "$both" "$(route web "$at" a.test)"
cp -R "$folder/old" "$folder/new"
kustomization "$folder/new" 'resources: [all.yaml]'
on_terminal 60 "--raw \"$folder/old\" \"$folder/new\""
command=$(out | sed -n '/output of:$/,/[^\:]$/p' | sed 1d)
same 'a command is continued as a shell expects' "$(wc -l <<<"$command") $(bash -c "kustomize() { echo \"\$#:\$2\"; }; $command")" "2 2:$folder/new"

# New warnings.
both=$(edge_at edge 192.0.2.1 && route web "$at" a.test && route known "$at" KNOWN.test)
compare '' "$(route stray "$at, sectionName: none" b.test && route wrong "$at" WRONG.test)" -o markdown
prints 'Markdown has a refused Route and a new mistake, with their lines' '2 new warnings' 'HTTPRoute/default/stray' WRONG.test '(`new.yaml:'
lacks 'but no old mistake' KNOWN
run gwhost-diff -o github old.yaml new.yaml
same 'and so have the annotations' "$(out | grep -cE '^::warning file=new.yaml,line=.*title=new warning::.*(stray|WRONG)')" 2

new_repository
domain="\${DOMAIN}"
for version in old new; do
    put $version/all.yaml "$(edge_at edge 192.0.2.1)" "$(route a "$at" "a.$domain")"
    kustomization $version 'resources: [all.yaml]'
done
route b "$at" "b.$domain" >>new/all.yaml
run gwhost-diff -o markdown old new
same 'one more use of a variable is no new warning' "$(out | grep -c 'new warning') $(err | grep -c 'in the ... version')" '0 0'

# The last line.
last() { same "$1" "$(err | tail -n 1)" "$2"; }
both=$(edge_at edge 192.0.2.1)
compare "$(route a "$at" a.test)" "$(route b "$at" 'b.test c.test')" -o json
last 'both versions count' 'Compared 2 Routes and 3 hostnames.'
json 'in JSON too' '.coverage | .routes, .ingresses, .hostnames, .unchecked' '2 0 3 []'
run gwhost-diff -q old.yaml new.yaml
only_exits 'not under --quiet' 1
run gwhost-diff -o markdown old.yaml old.yaml
is 'Markdown has it' 0 '### gwhost-diff: no request changes' '' 'No request changes. Compared 1 Route and 1 hostname.'
compare '' '' -o markdown
is 'a run without a Route is no success' 0 '### gwhost-diff: no request was compared' '' \
    'No request was compared: no Route or Ingress was read in either version.'
both+=$(echo && route a "$at" a.test && route wrong "$at" a.test "{matches: 1}")
compare '' ''
last 'what is not evaluated is named' 'No request changes. Compared 1 Route and 1 hostname. Unchanged, and not evaluated: 1 invalid Route.'

selecting() { printf -- '---\napiVersion: v1\nkind: Service\nmetadata: {name: web}\nspec: {selector: {app: %s}, ports: [{port: 80}]}\n' "$1"; }
both=$(edge_at edge 192.0.2.1 && route web "$at" a.test)
compare "$(selecting blue)" "$(selecting green)"
reads 'a changed field does not repeat the answer' 'still gets Service/default/web:80, but now with a change to spec.selector'

# The account.
new_repository
for version in 1 2; do
    put v$version/all.yaml "$(edge)" "$(route shop/web "$to_edge" shop.example.com)" "$(release shop/db db "replicas: $version")"
    kustomization v$version 'resources: [all.yaml]'
done
run gwhost-diff -o json v1 v2
exits 'a change that is not compared is counted' 0 'No request changes. Compared 1 Route and 1 hostname. Not compared: 1 Helm chart.'
json 'in JSON too' '.coverage.not_compared[] | .what, .count' 'Helm chart 1'
json 'which has the account' '.account[] | select(.result == "not-compared") | .subject, .edit, .source.file' \
    'Helm release shop/db changed v2/all.yaml'
run gwhost-diff --explain v1 v2
prints 'and so has --explain' $'Not compared:\n  Helm release shop/db is changed: ' 'at v2/all.yaml:'

done_testing
