#!/usr/bin/env bash
# The Applications that an ApplicationSet of Argo CD generates.
# shellcheck disable=SC2016 # $v and the backquotes are Argo CD's
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

# set_of GENERATOR SOURCE NAMESPACE [SPEC]
set_of() {
    new_repository
    put .git/config '[remote "origin"]' 'url = https://git.example/ops'
    put edge.yaml "$(edge)"
    put apps/shop/route.yaml "$(route web "$to_edge" shop.example.com)"
    put argo/set.yaml "$(object argoproj.io/v1alpha1 ApplicationSet argocd/all "generators: [{$1}], template: {metadata: {name: '$3'},
        spec: {source: {repoURL: \"https://git.example/ops\", $2}, destination: {namespace: '$3'}}}, ${4-}")"
}
go='goTemplate: true'
shop='path: apps/shop'

# namespaces NAME 'NAMESPACE ...'
namespaces() {
    run gwhost-intersect -o json .
    json "$1" '[.attachments[].route | split("/")[1]] | sort[]' "$2"
}

# no_error NAME TEXT: lint passes, and prints the text.
no_error() {
    run gwhost-lint --all .
    same "$1" "$status $(out | grep -c 'kustomization-invalid') $(out | grep -cF -m 1 -- "$2")" '0 0 1'
}

set_of 'list: {elements: [{team: red}], elementsYaml: "[{team: blue}]"}' "$shop" '{{team}}'
namespaces 'a list generator' 'blue red'
set_of 'list: {elements: [{team: red}]}' 'path: "apps/{{.team}}"' shop
no_error 'without goTemplate, the syntax of Go is not filled' 'apps/{{.team}}'

directories='git: {repoURL: "https://git.example/ops", directories: [{path: "apps/**"}, {path: apps/none, exclude: true}]}'
for dialect in '{{path}}|{{path.basename}}|' '{{path}}|{{path[1]}}|' "{{ .path.path }}|{{ index .path.segments 1 }}|$go"; do
    IFS='|' read -r path namespace spec <<<"$dialect"
    set_of "$directories" "path: '$path'" "$namespace" "$spec"
    put apps/blog/route.yaml "$(route web "$to_edge" blog.example.com)"
    put apps/none/deep/route.yaml "$(route deep/web "$to_edge" deep.example.com)"
    run gwhost-intersect -o json .
    json "a git generator with $namespace" '.attachments[].route | select(test("deep") | not)' 'HTTPRoute/blog/web HTTPRoute/shop/web'
done

files='git: {repoURL: "https://git.example/ops", files: [{path: "teams/*.yaml"}], values: {own: "{{ .team | lower }}"}}'
while read -r wanted action; do
    set_of "$files" "$shop" "{{ $action }}" "$go"
    put teams/_Big_one.yaml 'team: Red' 'empty: ""' 'deep: {a.b: dotted, flag: yes}'
    namespaces "{{ $action }}" "$wanted"
done <<'END'
red .values.own
other .none | default "other"
teams .empty | default .path.basename
red default "other" (lower .team)
big-one .path.filename | trimSuffix ".yaml" | normalize
bigxone .path.filename | trimPrefix `_` | trimSuffix ".yaml" | replace "_" "x" | lower
dotted index .deep "a.b"
other dig "deep" "none" "other" .
true hasKey .deep "flag"
true .deep.flag
red-true printf "%s-%s" .values.own (.deep.flag | toString)
END
for action in '.team | sha1sum' .none '.team | default' 'printf "%d" .team' '(.team' 'if .team'; do
    set_of "$files" "path: 'apps/{{ $action }}'" shop "$go"
    put teams/a.yaml 'team: shop'
    no_error "{{ $action }} stays unknown" 'is not followed'
done
set_of 'list: {elements: [{a: b}]}' "path: 'apps/{{ .none | default \"shop\" }}'" a "$go, goTemplateOptions: [missingkey=error]"
no_error 'missingkey=error allows no default' 'is not followed'
set_of 'clusters: {values: {app: shop}}' "path: 'apps/{{ .values.app }}'" '{{ .name | default "none" }}' "$go"
namespaces 'an unknown parameter does not take its default' '{{ .name | default "none" }}'
set_of 'clusters: {}' "path: 'apps/{{ print .name $(printf '"" %.0s' {1..100}) }}'" shop "$go"
no_error 'a very long action is no missing folder' 'is not followed'

teams='list: {elements: [{team: red, at: {tier: a}}, {team: blue, at: {tier: b}}, {team: green}]}'
while read -r wanted selector; do
    set_of "selector: {$selector}, $teams" "$shop" '{{.team}}' "$go"
    namespaces "the selector $selector" "${wanted//,/ }"
done <<'END'
red matchLabels: {at.tier: a}
blue,green matchExpressions: [{key: at.tier, operator: NotIn, values: [a]}]
blue matchExpressions: [{key: at.tier, operator: Exists}, {key: team, operator: In, values: [blue, green]}]
green matchExpressions: [{key: at.tier, operator: DoesNotExist}]
END
set_of "selector: {matchLabels: {team: shop}}, list: {elements: [{team: shop}, {team: red}, {team: blue}]}" \
    "path: 'apps/{{team}}'" '{{team}}'
put apps/red/route.yaml "$(route red/web "$to_edge" red.example.com)"
put apps/blue/route.yaml "$(route blue/web "$to_edge" blue.example.com)"
kustomization apps/blue 'resources: [route.yaml]'
namespaces 'the folder of an Application that is filtered out is not deployed' shop
no_error 'and that is said' 'apps/red/route.yaml'
set_of "matrix: {generators: [{$teams, selector: {matchLabels: {team: red}}}, {list: {elements: [{n: '{{.team}}-1'}, {n: two}]},
    selector: {matchLabels: {n: red-1}}}]}" "$shop" '{{.n}}' "$go"
namespaces 'nested selectors' red-1
set_of "merge: {mergeKeys: [team], generators: [{list: {elements: [{team: red, n: a}, {team: blue, n: b}]}},
    {list: {elements: [{team: blue, n: c}, {team: green, n: d}]}}]}" "$shop" '{{n}}'
namespaces 'a merge generator' 'a c'
set_of "list: {elements: [{n: a}], template: {metadata: {}, spec: {source: {path: ''}, destination: {namespace: own}}}}" "$shop" '{{n}}'
namespaces "a generator's template overrides what it sets" own
set_of 'list: {elements: [{n: a}]}' "$shop" '{{.n}}' "$go, templatePatch: 'spec: {destination: {namespace: {{ .n | quote }}b}}'"
no_error 'a templatePatch that does not parse' 'templatePatch is not evaluated'
set_of 'list: {elements: [{n: a}]}' "$shop" '{{.n}}' "$go, templatePatch: 'spec: {destination: {namespace: {{ .n }}b}}'"
namespaces 'a templatePatch' ab

# failing GENERATOR SOURCE [SPEC]: its Route does not attach.
failing() {
    set_of "$1" "$2" shop "$go, ${3-}"
    put apps/shop/route.yaml "$(route web "$to_edge" shop.example.org)"
}
one='list: {elements: [{n: a}]}'
failing 'pullRequest: {github: {repo: ops}}' "$shop"
finds 'what an unknown generator cannot change is checked' 'error:route-not-attached@apps/shop/route.yaml:5 note:not-rendered@argo/set.yaml:5'
failing "$one" "$shop" 'templatePatch: "{{- if .n }}\nspec:\n  syncPolicy:\n    automated:\n      prune: {{ .x }}\n{{- end }}"'
finds 'so is what a templatePatch cannot' error:route-not-attached@apps/shop/route.yaml:5
failing "$one" "$shop" 'templatePatch: "{{- if .n }}\nspec:\n  info: []\n  source:\n    path: b\n{{- end }}"'
no_error 'a templatePatch with a condition' 'templatePatch is not evaluated'
failing "$one" "$shop" 'later: 1'
no_error 'an unknown field of a set' 'spec.later of'
failing 'list: {elements: [{n: a}], later: 1}' "$shop"
no_error 'an unknown field of a generator' 'list.later of'
set_of "$teams" "$shop, later: 1" '{{team}}'
finds 'an unknown field of a template is one record' note:not-rendered@argo/set.yaml:6 --all --disable route-shadowed
failing 'clusters: {}, selector: {matchLabels: {name: a}}' "$shop"
no_error 'a selector on an unknown parameter' 'this selector is not evaluated'
failing "merge: {mergeKeys: [n], generators: [{$one}, {clusters: {}}]}" "$shop"
no_error 'an unknown generator may override' 'parameters of this generator'
failing 'clusters: {}' "$shop, directory: {exclude: '{{.name}}.yaml'}"
no_error 'an unfilled pattern' 'exclude of'
failing 'clusters: {}' "$shop"
sed -i.old "s/name: 'shop'/name: 'shop-{{.name}}'/" argo/set.yaml
put apps/shop/.argocd-source-shop-east.yaml 'directory: {exclude: "*"}'
no_error 'a file of overrides for an unfilled name' '.argocd-source-shop-{{.name}}.yaml is not read'

for settings in 'components: ["{{.name}}"], ignoreMissingComponents: true' \
    'patches: [{target: {kind: HTTPRoute}, patch: "- {op: replace, path: /spec/hostnames/0, value: {{.name}} }"}]' \
    'patches: [{target: {kind: HTTPRoute}, patch: "- op: remove\n  path: /spec/{{.name}}"}]' \
    'patches: [{patch: "{{ .patch }}"}]'; do
    failing 'clusters: {}' "$shop, kustomize: {$settings}"
    kustomization apps/shop 'resources: [route.yaml]'
    no_error "unfilled $settings" 'depends on a parameter that is not known'
done
failing 'clusters: {}' "$shop, kustomize: {patches: [{target: {kind: HTTPRoute},
    patch: \"- {op: replace, path: /spec/hostnames/0, value: '{{.name}}.example.com'}\"}]}"
kustomization apps/shop 'resources: [route.yaml]'
attaches 'a parameter in a string of a patch is a variable' '{{.name}}.example.com=shop/web'

values="service: {main: {ports: {http: {port: 80}}}}, route: {main: {parentRefs: [{$to_edge}], hostnames: [a.example.org]}}"
for helm in "valuesObject: {$values}, parameters: [{name: route.main.enabled, value: '{{.on}}'}]" \
    "values: '{$values, more: {{.more}} }'" \
    "valuesObject: {$values}, ignoreMissingValueFiles: true, valueFiles: ['{{.name}}.yaml']"; do
    set_of 'clusters: {}' "chart: app-template, targetRevision: 4.1.1, helm: {$helm}" shop "$go"
    no_error "unfilled ${helm/"$values"/...}" 'warning: HTTPRoute/shop/shop attaches to no listener'
done

set_of "$directories" 'path: "{{path}}"' shop
put apps/none/route.yaml "$(route other/web "$to_edge" none.example.com)"
run gwhost-sni -f . http://none.example.com
prints 'a folder that a git generator excludes is listed, but not deployed' 'neither Flux nor Argo CD is known to deploy'

done_testing
