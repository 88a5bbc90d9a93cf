#!/usr/bin/env bash
# The patterns of .sourceignore and .gitignore, and the limit on matching them.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

new_repository
put sync.yaml "$(flux app ./app)"
put app/edge.yaml "$(edge)"
put app/a/b/deep.yaml "$(route deep "$to_edge" deep.example.com)"
put 'app/{x}.yaml' "$(route braces "$to_edge" braces.example.com)"
deep=deep.example.com=default/deep braces=braces.example.com=default/braces

for pattern in b b/ 'de*.yaml' /app/a 'app/*/b' '**/b/deep.yaml' 'app/**/deep.yaml' 'app/a/**' '[a-c]/'; do
    put .sourceignore "$pattern"
    attaches "$pattern leaves a file out" $braces
done
for pattern in /b deep.yaml/ a/b 'app/*/deep.yaml' '{a,b}' $'b\n!deep.yaml\n!b'; do
    put .sourceignore "$pattern"
    attaches "$pattern does not" "$braces $deep"
done
put .sourceignore '{x}.yaml'
attaches 'braces are ordinary characters' $deep

long=$(printf 'a%.0s' {1..200})
for number in {1..300}; do
    : >"app/$long$number.yaml"
done
printf '**/*a*a*a*a*a*a*%sb\n' {1..1000} >.sourceignore
attaches 'a thousand patterns with many stars' "$braces $deep"
printf '*a*a*a*a*a*a*a*a*a*a*b%s*\n' {1..1000} >.sourceignore
run gwhost-intersect .
fails 'past the limit, the file is named' .sourceignore: 'limit of 256 Mi steps' 'fewer patterns'

new_repository
printf '*a*a*a*a*a*a*a*a*a*a*b%s*\n' {1..1000} >.gitignore
kustomization . resources: "- $long"{1..300}.yaml
run gwhost-lint .
fails 'the same for .gitignore' .gitignore: 'limit of 256 Mi steps'

new_repository
put sync.yaml "$(flux app ./app "postBuild: {substitute: {A: $long$long$long$long}}")"
put app/route.yaml "$(api HTTPRoute web "hostnames: ['\${A##$(printf "*a%.0s" {1..40})b?}']")"
run gwhost-lint .
fails 'and for the pattern of a variable' route.yaml: 'limit of 16 MiB' patterns

done_testing
