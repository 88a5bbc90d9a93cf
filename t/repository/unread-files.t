#!/usr/bin/env bash
# Files that may hold Routes and are not read: each is reported, and an unrelated one causes no error.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

edge=$(gateway edge "$(listener http HTTP 80 '*.example.com')")
web=$(route web 'name: edge' web.example.com)
summary='"\(.severity) \(.rule) \(.source.file | ltrimstr("./")):\(.source.line)"'

# start plain|kustomized
start() {
    new_repository
    put deploy/all.yaml "$edge" "$web"
    [ "$mode" = plain ] || kustomization deploy 'resources: [all.yaml]'
}

for mode in plain kustomized; do
    start
    put ../"$mode"-outside/route.yaml "$(route far 'name: edge' canary.example.com)"
    mkdir more
    ln -s "../../$mode-outside/route.yaml" more/file.yaml
    ln -s "../../$mode-outside" more/folder
    ln -s nothing more/dangling.yaml
    for option in -j2 --raw; do
        run gwhost-intersect "$option" -o name .
        is "$mode, $option: no link is followed out of the work tree" 0 web.example.com
        says 'and they are counted' 'skipped this link' 'and 2 more like it'
    done

    start
    put infra/main.tf 'resource "x" "y" {' '  manifest = {' '    apiVersion = "gateway.networking.k8s.io/v1"' \
        '    kind = "HTTPRoute"' '  }' '}'
    put infra/rbac.tf 'rule { api_groups = ["gateway.networking.k8s.io"] }' '# parentRefs'
    put lib/route.jsonnet 'httpRoute.new("a") + httpRoute.spec.withParentRefs([])'
    put lib/vendor/all.libsonnet '{ withParentRefs(x): x }'
    put lib/route.yaml.j2 "$(route '{{ name }}' 'name: edge')"
    put lib/crd.yaml.tpl 'openAPIV3Schema: {parentRefs: {}}'
    put setup.sh 'kubectl apply -f - <<EOF' "$web" EOF
    put query.sh 'kubectl get httproutes -o json | jq .spec.parentRefs'
    put app/index.ts 'const parentRefs = []'
    put pulumi/Pulumi.yaml 'name: x'
    put pulumi/src/index.ts 'const parentRefs = []'
    put ytt/route.yaml 'apiVersion: gateway.networking.k8s.io/v1' 'kind: HTTPRoute' 'metadata:' '  name: #@ data.values.name'
    put helmfile.yaml 'releases:' '- values:' '  - route: {parentRefs: [{name: edge}]}'
    put off-values.yaml 'route: {enabled: false, parentRefs: [{name: edge}]}'
    findings "$mode: sources that name Gateway API are warnings, and no others" '.source | "\(.file):\(.line)"' \
        './helmfile.yaml:3 ./infra/main.tf:3 ./lib/route.jsonnet:1 ./lib/route.yaml.j2:2 ./pulumi/src/index.ts:1 ./setup.sh:3 ./ytt/route.yaml:1' .
    says 'which the last line counts' '1 Jsonnet file with Routes or Gateways, 1 Terraform file with Routes or Gateways, 5 templates'

    start
    put extra/route.yaml "$(route extra 'name: edge, sectionName: extra' extra.example.com)"
    findings "$mode: a Route that names no listener is an error" '"\(.severity) \(.rule)"' 'error route-not-attached' .
    put extra/listener.json '[{"op": "add", "path": "/spec/listeners/-", "value": {"name": "extra"}}]'
    findings 'unless a script may patch one in' '"\(.severity) \(.rule)"' 'warning not-rendered warning route-not-attached' .

    start
    put .deploy/route.yaml "$(route hidden 'name: edge' hidden.example.com)"
    put .empty/notes.txt text
    findings "$mode: a hidden folder with a Route is a warning" "$summary" 'warning not-rendered .deploy:0' .
    put sync.yaml "$(flux apps ./deploy)"
    findings 'unless Flux says what is deployed' "$summary" '' .
    says 'and then a note' '.deploy: note: skipped this hidden folder'

    start
    put skeleton/values.yaml '# The Secret and the Namespace of the Gateway' '%NAME%:' 'ingress: {apiVersion: ""}'
    put skeleton/secret.yaml 'apiVersion: v1' 'kind: Secret' 'stringData:' '  token: <your: token>'
    perl -e 'print "{\"apiVersion\": \"1\", \"a\": [", "\"xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx\"," x 600000, "1]}"' >skeleton/large.json
    perl -e 'print "kind: x\na: ", "[" x 200, "]" x 200' >skeleton/deep.yaml
    findings "$mode: broken and huge files of other kinds are no finding" "$summary" '' .
    says 'and the rest is checked' 'Checked 1 Route on 1 Gateway'
    put skeleton/secret.yaml 'apiVersion: v1' 'kind: Secret' 'data:' '  tls.crt: <a: b>'
    findings 'a broken certificate is one' .rule syntax .

    start
    mkdir more
    printf 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n' >more/a.yaml
    printf '\0GITCRYPT\0\201\377\002\001' >more/b.yaml
    printf '<!DOCTYPE html>\n<html>\n' >more/c.yaml
    printf '../deploy/all.yaml' >more/d.yaml
    findings "$mode: a file with something else in place of its objects is named" '.message | split("it is ")[1]' \
        'a pointer of Git LFS encrypted by git-crypt an HTML page a symbolic link that git checked out as text' --all .

    start
    put more/kustomisation.yaml 'resources: [a.yaml]'
    put other/base.yaml 'apiVersion: kustomize.config.k8s.io/v1beta1' 'kind: Kustomization'
    put third/Kustomization.yaml "$(object v1 ConfigMap a)"
    findings "$mode: a misnamed kustomization is a warning" "$summary" \
        'warning kustomization-invalid more/kustomisation.yaml:1 warning kustomization-invalid other/base.yaml:1' .

    start
    put typos.yaml "$(object helm.toolkit.fluxcd.io/v2 HelmRelese a)" "$(object argoproj.io/v1alpha1 Applicationset b)" \
        "$(object source.toolkit.fluxcd.io/v1 HelmRelease c)" "$(object source.toolkit.fluxcd.io/v1 HelmRepository d)" \
        "$(object argoproj.io/v1alpha1 AppProject e)" "$(any_route ＨＴＴＰRoute f 'name: edge')"
    findings "$mode: a misspelt kind is a warning" '.fix | split(",")[0]' \
        'did you mean HelmRelease? did you mean ApplicationSet? its group is helm.toolkit.fluxcd.io correct the kind' .
done

start
put deploy/page.yaml '404: Not Found'
put deploy/comment.yaml '# later'
kustomization deploy 'resources: [all.yaml, page.yaml, comment.yaml]'
findings 'a resource that has no object is a warning at its item' '"\(.severity) \(.source.column)"' 'warning 23' .

start
put tools/jobs/nightly/a.yaml "$(object v1 ConfigMap a)"
kustomization tools/jobs/nightly 'resources: [a.yaml, a.yaml]'
kustomization tools/jobs/weekly 'resources: ['
findings 'a mistake in a kustomization far from any Route is a warning' .severity 'warning warning' .
kustomization overlays/prod 'resources: [../../deplo]'
findings 'but an error in an overlay that it keeps from its Routes' .severity 'error warning warning' .

new_repository
put all.yaml "$edge"
put wiki.yaml 'route: {parentRefs: [{name: edge}]}'
kustomization . 'resources: [all.yaml]' 'configMapGenerator: [{name: values, files: [wiki.yaml], options: {disableNameSuffixHash: true}}]'
unchecked='select(.rule == "not-rendered") | "\(.severity) \(.source.file)"'
findings 'values in a ConfigMap that no release is seen to use' "$unchecked" 'warning ./wiki.yaml' .
put all.yaml "$edge" "$(release wiki wiki '' 'valuesFrom: [{kind: ConfigMap, name: values, valuesKey: wiki.yaml}]')"
findings 'those of a release are reported with it' "$unchecked" 'warning ./all.yaml' .

for mode in plain kustomized; do
    start
    put more/values.json '{"route": {"parentRefs": [{"name": "edge"}]}}'
    put more/main.tf.json '{"resource": {"a": {"apiVersion": "gateway.networking.k8s.io/v1", "kind": "HTTPRoute"}}}'
    put more/route.yaml.in "$web"
    put more/tabs.yaml 'route:' $'\tparentRefs: [{name: edge}]'
    findings "$mode: JSON, a template of make and values that do not parse" "$unchecked" \
        'warning ./more/main.tf.json warning ./more/route.yaml.in warning ./more/tabs.yaml warning ./more/values.json' .
done

new_repository
put wiki.yaml 'route: {parentRefs: [{name: hunter2}]}'
kustomization . 'secretGenerator: [{name: values, files: [wiki.yaml]}]'
run gwhost-lint --color always .
prints 'values in a generated Secret' 'this file of a Secret looks like a Route'
lacks 'are not shown' hunter2

done_testing
