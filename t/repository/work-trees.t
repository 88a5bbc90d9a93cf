#!/usr/bin/env bash
# The remotes of a linked worktree and of a submodule, whose .git is a file.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# Both Applications name a folder that exists here, and only the remotes tell which of them deploys it.
new_git_repository
clone=$PWD own=shop.example.com=own/web
put edge.yaml "$(edge)"
put site/route.yaml "$(route web "$to_edge" shop.example.com)"
put apps.yaml "$(application own 'path: site' 'namespace: own')" \
    "$(application other 'path: site' 'namespace: other' | sed s,/ops,/tools,)"
commit
git remote add origin https://user:CANARY@git.example/ops.git
attaches 'a clone' $own

git worktree add -q "$scratch/linked tree" -b linked
cd "$scratch/linked tree" || exit 1
attaches 'a linked worktree' $own
lacks 'the URL of the remote is not printed' CANARY
run gwhost-diff -o json --base HEAD .
json '--base sees the same remotes on both sides' '.changes | length' 0
sed -i s/shop.example/store.example/ site/route.yaml
run gwhost-diff --base HEAD .
prints 'and finds a change' shop.example.com store.example.com
lacks 'in what this repository deploys' other/web

git clone -q --bare "$clone" "$scratch/ops.git"
git -C "$scratch/ops.git" remote set-url origin git@git.example:ops
git -C "$scratch/ops.git" worktree add -q "$scratch/of-bare" linked
cd "$scratch/of-bare" || exit 1
attaches 'a worktree of a bare repository' $own

new_git_repository
git -c protocol.file.allow=always submodule add -q "$clone" vendor/ops
commit
cd vendor/ops || exit 1
git remote set-url origin https://git.example/ops
attaches 'a submodule' $own
run gwhost-diff -o json --base HEAD .
json 'with --base' '.changes | length' 0

# Without remotes, either Application may deploy the folder.
new_repository
rmdir .git
cp -r "$clone"/{edge.yaml,apps.yaml,site} .
both='shop.example.com=other/web shop.example.com=own/web'
mkdir "$scratch/elsewhere"
cp "$clone/.git/config" "$scratch/elsewhere"
put .git "gitdir: $scratch/elsewhere"
attaches 'a .git file is followed only to a repository' "$both"
mkdir "$scratch/elsewhere/objects"
touch "$scratch/elsewhere/HEAD"
attaches 'which has HEAD and objects' $own
rm "$scratch/elsewhere/config"
mkfifo "$scratch/elsewhere/"{config,commondir}
attaches 'a pipe is not opened' "$both"
put .git 'gitdir: /missing/CANARY'
attaches 'a .git file that leads nowhere' "$both"
lacks 'is not printed' CANARY
printf 'gitdir: %s\r\n' "../${clone##*/}/.git" >.git
attaches 'a relative path, with the line end of Windows' $own

done_testing
