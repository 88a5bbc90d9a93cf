#!/usr/bin/env bash
# Reading input: encodings, document separators, directories and size limits; and writes that fail.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

cp -r "$root/doc/examples/cluster" .
{ cat cluster/platform.yaml && echo --- && cat cluster/shop.yaml; } >clean.yaml

# result FILE [FILTER]: sets `got` to the answer for the file as standard input, with any message.
result() {
    cp "$1" "$scratch/.in"
    run gwhost-intersect -o json
    got="$status $(gojq -c "${2:-.}" "$scratch/.out" 2>&1)$(err)"
}
result clean.yaml
wanted=$got
json 'the unchanged file has attachments' '.attachments | length > 0' true

# same_result NAME COMMAND...: the filter makes a file that must give the same result, positions included.
same_result() {
    "${@:2}" <clean.yaml >saved.yaml
    result saved.yaml
    same "$1" "$got" "$wanted"
}
encode() { perl -MEncode -0777 -pe "s/\\n/\\r\\n/g; \$_ = encode('$1', \"${2-}\$_\")"; }
same_result 'a UTF-8 BOM' sed '1s/^/\xef\xbb\xbf/'
same_result 'BOMs in mid-stream' sed 's/^\(---\|apiVersion\)/\xef\xbb\xbf&/'
same_result 'CRLF' sed 's/$/\r/'
same_result 'CR alone' tr '\n' '\r'
same_result 'UTF-16 from PowerShell' encode UTF-16LE '\x{feff}'
same_result 'UTF-16, big-endian, without a BOM' encode UTF-16BE
same_result 'UTF-32' encode UTF-32LE '\x{feff}'
same_result 'Latin-1 in comments and unrelated values' sed '1s/$/ caf\xe9 \x85\x93/; s/letsencrypt/caf\xe9/'
same_result 'a line separator in a comment' sed '1s/$/\xe2\x80\xa8: x/'
same_result 'no last line end, and a DOS end of file' perl -0777 -pe 's/\n\z/\x1a/'

without_positions='del(.. | .source?)'
result clean.yaml "$without_positions"
wanted=$got
same_but_positions() {
    "${@:2}" <clean.yaml >saved.yaml
    result saved.yaml "$without_positions"
    same "$1" "$got" "$wanted"
}
same_but_positions 'empty documents' sed 's/^---$/---\n\t\n--- # nothing\n...\n%YAML 1.1\n---/'
same_but_positions "Helm's preamble" sed '1i Pulled: registry.example/app:1.0\nDigest: sha256:00\n---'
same_but_positions 'an indented stream' sed '/^---/!s/^/  /'
same_but_positions 'a deeply indented one' sed "/^---/!s/^/$(printf '%600s' '')/"

printf '\t{\n\t"kind":\t"Gateway", "metadata": {"annotations": {"a": "\\ud83d\\ude00\\ud800\\\\ud83d"}, "name": "g"},\n' >tabs.json
printf '\t"apiVersion": "gateway.networking.k8s.io/v1", "spec": {"gatewayClassName": "\\ud83d\\ude00", "listeners": [{"name": "\\ud83d\\ude00", "port": 80, "protocol": "HTTP"}]}}\t\n' >>tabs.json
given "$(route r 'name: g')"
run gwhost-intersect tabs.json -
is 'JSON with tabs and surrogate pairs' 0 '* Gateway/default/g 😀 80 HTTP HTTPRoute/default/r'
for value in '&x "see [1] :-]"' '!!str "}"' "&x !!str 'it''s }'" '{? "}": b}'; do
    given "$(gateway g "$(listener l HTTP 80)")" --- \
        "{apiVersion: gateway.networking.k8s.io/v1, kind: HTTPRoute, status: {a: $value}, metadata: {name: r}, spec: {parentRefs: [{name: g}]}}"
    run gwhost-intersect -o name
    is "a quoted bracket in $value" 0 '*'
done
cat cluster/platform.yaml cluster/shop.yaml >joined.yaml
run gwhost-intersect joined.yaml
says 'files joined without a marker' 'joined.yaml:73:1: warning:' 'without "---"'
given "$(gateway g "$(listener l HTTP 80)")" "$(route r 'name: g' $'caf\xe9.example.com')"
run gwhost-intersect
is 'Latin-1 in a hostname is not guessed at' 1 ''
says 'but named' 'not UTF-8'

open=$(gateway g "$(listener l HTTP 80)")
bare=$(route r 'name: g' a.test | tail -n +2)
# after_separator NAME SEPARATOR HOSTNAMES FINDINGS: what is read of a Route after the separator, in a stream and in a repository.
after_separator() {
    mkdir -p parted
    echo 'resources: [all.yaml]' >parted/kustomization.yaml
    printf '%s\n%b%s\n' "$open" "$2" "$bare" >parted/all.yaml
    for input in parted/all.yaml parted; do
        run gwhost-intersect -o name $input
        if [[ $4 == *:syntax ]]; then
            fails "$1, in $input" "all.yaml:${4%%:*}:"
        else
            is "$1, in $input" $((${#3} == 0)) "$3"
        fi
        findings 'and what lint says' '"\(.source.line):\(.severity):\(.rule)"' "$4" --disable listener-unused $input
    done
}
indented() { bare="  ${bare//$'\n'/$'\n'  }" "$@"; }
service='---\napiVersion: v1\nkind: Service\nmetadata: {name: s}\nspec:\n  ports: [{port: 80}]\n'
after_separator 'kubectl does not read past "..."' '...\n' '' 6:warning:document-separator
after_separator 'until a marker' '...\n# more\n---\n' a.test ''
after_separator 'a comment glued to a marker' '---# the Route\n' a.test 6:warning:document-separator
after_separator 'a spaced one' '--- # the Route\n' a.test ''
after_separator 'a tag on the line of the marker' '--- !!map\n' a.test 6:warning:document-separator
after_separator 'a document straight after JSON' '---\n{"kind": "Pod"}\n' a.test 7:warning:document-separator
indented after_separator 'an indented marker after another kind' "$service  ---\n" '' 12:error:syntax
indented after_separator 'no marker' "$service" '' 12:error:object-buried
indented after_separator 'a marker in a text' '---\napiVersion: v1\nkind: ConfigMap\ndata:\n a: |\n  text\n  ---\n' '' 10:warning:object-buried
indented after_separator 'a Route that is held' '---\napiVersion: example.com/v1\nkind: Holder\nspec:\n' '' 8:warning:not-rendered
given "$open" --- 'apiVersion: rbac.authorization.k8s.io/v1' 'kind: ClusterRole' 'rules: [{apiGroups: [gateway.networking.k8s.io]}}'
findings 'another kind that only names the group may still be broken' .rule '' --disable listener-unused
given "$open" --- 'kind: Service' 'spec:' '  a: b' '  ---' '  apiVersion: v1' '  kind: Namespace'
run gwhost-intersect
fails 'but not one that has swallowed a Namespace' '<stdin>:10:3: error:'

mkdir -p repo/{.git,.cache,chart/templates,overlay,templates}
cp clean.yaml repo/templates/
echo 'kind: Gateway: {{' | tee repo/.cache/a.yaml repo/chart/templates/a.yaml >repo/.git/a.yaml
echo 'name: chart' >repo/chart/Chart.yaml
echo 'resources: []' >repo/overlay/kustomization.yaml
echo '{ // comment' >repo/tsconfig.json
ln -s .. repo/overlay/loop
ln -s templates/clean.yaml repo/again.yaml
mkfifo repo/pipe.yaml
run gwhost-intersect --raw --strict -o name repo
is 'a directory walk' 0 '*.example.com' shop.example.com
says 'says what it skipped' 'repo/.cache: note:' 'helm template repo/chart' 'kustomize build repo/overlay' 'repo/tsconfig.json:'
run gwhost-intersect --strict -o name repo
is 'the same walk as deployed' 0 '*.example.com' shop.example.com
says 'says so too' 'repo/.cache: note:' 'helm template repo/chart'
echo 'kind: Gateway: x' >broken-gateway.yaml
run gwhost-lint -o gitlab "$PWD//broken-gateway.yaml"
json 'a doubled slash in an absolute path' '.[].location.path' broken-gateway.yaml

# The sanitizers reserve more address space than the cap, so they run without it.
cap=1048576
sh -c "ulimit -v $cap && gwhost-intersect --version; exit" >/dev/null 2>&1 || cap=$(ulimit -v)
capped() { (ulimit -v "$cap" && exec "$@"); }
limit() {
    run capped gwhost-intersect -j2 clean.yaml "$2"
    fails "limit: $1" "${@:3}"
}
repeat() { perl -e 'print $ARGV[0] x $ARGV[1]' "$@"; }
head=$'apiVersion: gateway.networking.k8s.io/v1\nkind: HTTPRoute\nmetadata: {name: r}\nspec: {}\nstatus: '
truncate -s 2049M huge.yaml
limit 'input' huge.yaml '2 GiB'
limit 'a line without end' /dev/zero '16 MiB'
{ printf %s "$head" && repeat x 17000000; } >big.yaml
limit 'an object' big.yaml 'big.yaml:1:1: error:' '16 MiB'
{ printf 'kind: List\nitems:\n- ' && sed '2,$s/^/  /' big.yaml; } >big-item.yaml
limit 'an item of a List' big-item.yaml 'big-item.yaml:3:3: error:' '16 MiB'
sed -i 's|gateway.networking.k8s.io/||; s/HTTPRoute/ConfigMap/' big.yaml big-item.yaml
run capped gwhost-intersect -o name big.yaml big-item.yaml clean.yaml
is 'other kinds may be larger' 0 '*.example.com' shop.example.com
{ printf %s "$head" && repeat '[' 127 && repeat ']' 127; } >deep.yaml
run gwhost-intersect -o name deep.yaml clean.yaml
is 'nesting of 128' 0 '*.example.com' shop.example.com
{ printf %s "$head" && repeat '[' 100000; } >deep.yaml
limit 'nesting' deep.yaml 'deep.yaml:5:136: error:' 128
{
    printf '%s\n- &a0 x\n' "$head"
    for level in {1..9}; do echo "- &a$level [$(repeat "*a$((level - 1))," 10)]"; done
} >bomb.yaml
limit 'aliases' bomb.yaml 'a million nodes'
{ printf '%s[&a ' "$head" && repeat x 1000000 && repeat ', *a' 20 && echo ']'; } >echoes.yaml
limit 'aliases count towards the size of an object' echoes.yaml '16 MiB'
# endless NAME TOOL START REPEATED TEXT: a pipe without end, in which @ counts up.
endless() {
    # shellcheck disable=SC2016 # the variables are Perl's
    run capped perl -e 'open my $pipe, "|-", $ARGV[0], "-j2" or exit 3; $SIG{PIPE} = "IGNORE"; print $pipe $ARGV[1];
        my @parts = split /@/, $ARGV[2], -1; for (my $i = 0; print $pipe join $i, @parts; $i++) {} close $pipe; exit $? >> 8' "gwhost-$2" "$3" "$4"
    fails "limit: $1" "$5"
}
endless 'empty documents' intersect '' $'---\n' '2 million documents'
endless 'items' intersect '{"items": [' '{},' '2 million items'
endless 'objects' intersect '' '{"apiVersion": "v1", "kind": "Namespace", "metadata": {"name": "n@"}}' 'a million objects'
run gwhost-lint bomb.yaml
fails 'a limit is no lint finding' 'a million nodes'

{ gateway g "$(listener l HTTP 80)" && route r 'name: g' "$(echo n{1..9000}.example.com)"; } >many.yaml
for command in 'intersect many.yaml' 'plan -o dnsendpoint --address 192.0.2.1 many.yaml' 'sni -f clean.yaml shop.example.com' \
    'lint -o sarif clean.yaml' 'name a.test' "dnslink --zone-file $root/doc/examples/site.zone docs.example.com"; do
    run sh -c "gwhost-$command >/dev/full"
    fails "a full disk: ${command%% *}" 'No space left on device'
done
for signal in DEFAULT IGNORE; do
    run perl -e "\$SIG{PIPE} = '$signal'; exec 'gwhost-intersect many.yaml | head -n 1; yes a.test 2>/dev/null | gwhost-name | head -n 1'"
    same "a closed pipe is quiet, with SIGPIPE at $signal" "$(out | wc -l)$(err)" 2
done

done_testing
