#!/usr/bin/env bash
# gwhost-diff --base where the work tree is not what git stores: ignored files, sparse checkouts, filters and submodules.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# changes NAME 'CHANGE:HOSTNAME ...' ARGUMENT...: a row without a hostname shows its file.
changes() {
    run gwhost-diff -o json --base "${@:3}"
    json "$1" '[.changes[] | "\(.change):\(if .hostname // "*" | contains(".") then .hostname else .cause.source.file end)"] | sort[]' "$2"
}

site() { put "$1" "$(route "web/$2" "$to_edge" "$2.example.com")"; }

start() {
    new_git_repository
    put edge.yaml "$(edge)"
    site shop/route.yaml shop
    site blog/route.yaml blog
}

# Ignored files.
start
put .gitignore dist/ '*.local.yaml'
commit
site dist/all.yaml shop
site blog/try.local.yaml try
site new/try.local.yaml other
changes 'ignored files are on neither side' '' HEAD
site new/route.yaml new
changes 'untracked ones are on the new side' gained:new.example.com HEAD
rm -r shop new
changes 'an ignored copy hides no loss' lost:shop.example.com HEAD
git checkout -q shop
changes 'an ignored operand is new' gained:try.example.com HEAD . blog/try.local.yaml
changes 'an ignored --with path is on both sides' '' HEAD --with blog/try.local.yaml .
echo blog/ >>.gitignore
changes 'a tracked file is never ignored' '' HEAD
git rm -qr --cached blog
changes 'until it leaves the index' lost:blog.example.com HEAD

start
put .gitignore made/
mkdir made
mv edge.yaml made
site made/unnamed.yaml unnamed
kustomization . 'resources: [made/edge.yaml, shop/route.yaml, blog/route.yaml]'
commit
changes 'an ignored file that a kustomization names is on both sides' '' HEAD
site shop/route.yaml store
changes 'and is used' 'gained:store.example.com lost:shop.example.com' HEAD

start
put .gitignore '*.local.yaml'
rm edge.yaml
commit
put context/edge.yaml "$(edge)"
rm -r blog
changes 'an untracked --with folder is on both sides' lost:blog.example.com HEAD --with context shop blog

# Sparse checkouts.
start
site blog/wiki.yaml wiki
commit
git mv blog/route.yaml blog/renamed.yaml
commit
git sparse-checkout set shop
changes 'a file that is renamed outside a sparse checkout' '' HEAD^
git sparse-checkout disable
git rm -q blog/wiki.yaml
commit
git sparse-checkout set shop
changes 'one that is removed there' lost:wiki.example.com HEAD^
changes 'a path there' lost:wiki.example.com HEAD^ --with edge.yaml blog
put edge.yaml "$(edge_for shop.example.com)"
changes 'an edit that affects a file there' lost:blog.example.com HEAD
git checkout -q edge.yaml
git config uploadpack.allowFilter true
git clone -q --sparse --filter=blob:none "file://$PWD" "$scratch/partial"
cd "$scratch/partial" || exit 1
changes 'a removed file that a partial clone lacks' undecided:blog/wiki.yaml HEAD^
says 'an unchanged one is counted' '2 unchanged files outside the sparse checkout are not read'
changes 'and gives no row' '' HEAD
put edge.yaml "$(edge_for shop.example.com)"
run gwhost-diff --base HEAD --fail-on lost
exits 'but may have Routes for a listener that is narrowed' 1

# Filters and conversions.
start
git config filter.coded.clean base64
git config filter.coded.smudge 'base64 -d'
put .gitattributes 'shop/* filter=coded'
put shop/logo.png picture
commit
changes 'an unchanged file under a filter' '' HEAD
put shop/logo.png other picture
changes 'a changed one that is not read' '' HEAD
site shop/route.yaml store
changes 'a changed manifest' undecided:shop/route.yaml HEAD
run gwhost-diff --base HEAD --fail-on lost
exits 'which may be a loss' 1
gwhost-diff --base HEAD -o accept >"$scratch/accepted" 2>/dev/null
changes 'it can be accepted' '' HEAD --accept "$scratch/accepted"
site shop/route.yaml outlet
changes 'but not for the next edit' undecided:shop/route.yaml HEAD --accept "$scratch/accepted"
rm -r shop
changes 'a removed manifest' undecided:shop/route.yaml HEAD

start
put .gitattributes '*.tf text eol=crlf' 'shop/* working-tree-encoding=UTF-16'
put main.tf 'apiVersion = "gateway.networking.k8s.io/v1"' 'kind = "HTTPRoute"'
sed -i 's/$/\r/' main.tf
in_utf16() { route web/shop "$to_edge" "$1" | iconv -f UTF-8 -t UTF-16 >shop/route.yaml; }
in_utf16 shop.example.com
commit
touch main.tf shop/route.yaml
changes 'line ends and encodings are no change' '' HEAD
in_utf16 store.example.com
changes 'and hide none' 'gained:store.example.com lost:shop.example.com' HEAD

# Submodules.
pin() { git update-index --add --cacheinfo "160000,$(printf '%040d' "$1"),apps"; }
start
commit
mkdir apps
pin 1
changes 'an added submodule' undecided:apps HEAD
commit
changes 'an unchanged one' '' HEAD
pin 2
changes 'one at another commit' undecided:apps HEAD
run gwhost-diff --base HEAD --fail-on lost
same 'which is of no known kind' "$status" 0
changes 'unless it is outside the paths' '' HEAD edge.yaml shop
gwhost-diff --base HEAD -o accept >"$scratch/accepted" 2>/dev/null
changes 'it can be accepted' '' HEAD --accept "$scratch/accepted"
pin 3
changes 'but not for the next commit' undecided:apps HEAD --accept "$scratch/accepted"
git rm -qf --cached apps
changes 'a removed one' undecided:apps HEAD
run gwhost-diff --base HEAD --fail-on lost
same 'which would be a loss' "$status" 1

start
git init -q apps
site apps/route.yaml app
(cd apps && commit)
commit 2>/dev/null
changes 'an unchanged submodule that is checked out' '' HEAD
(cd apps && put README words && commit)
changes 'a new commit in it' undecided:apps HEAD
rm apps/route.yaml
run gwhost-diff --base HEAD
prints 'whose files are compared too' app.example.com

done_testing
