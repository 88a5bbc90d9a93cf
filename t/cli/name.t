#!/usr/bin/env bash
# gwhost-name: each profile, and names as a stream. t/unit/hostname.c has the gateway profile's table.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

label=$(printf 'a%.0s' {1..63})
while read -r name verdicts; do
    run gwhost-name --profile all -- "$name"
    same "${name:0:40}" "$(out | cut -f 2- | tr '\t' ' ')" "$verdicts"
done <<END
www.example.com ok ok ok ok ok -
wWw.eXample.Com invalid invalid ok ok ok uppercase
example.com. invalid invalid ok ok invalid trailing-dot
*.example.com ok invalid invalid ok ok wildcard-position
* invalid invalid invalid ok invalid wildcard-position
a--b.example ok ok ok ok ok -
ab--c.example risky risky risky risky risky reserved-hyphens
xn--4ca.example ok ok ok ok ok -
xn--ls8h.la risky risky risky risky risky idna-disallowed
xn--0.example risky risky risky risky risky bad-punycode
ä.example invalid invalid invalid risky invalid non-ascii
$label.example ok ok ok ok ok -
a$label.example invalid invalid invalid invalid invalid label-too-long
$label.$label.$label.${label:2} ok ok ok ok ok -
$label.$label.$label.${label:1} invalid invalid invalid invalid invalid name-too-long
_dmarc.example invalid invalid invalid ok invalid underscore
-a.example invalid invalid invalid ok invalid hyphen-edge
(){;};whoami invalid invalid invalid risky invalid bad-character
0xcafe risky risky risky risky risky looks-numeric
0177.1 risky risky risky risky risky looks-numeric
192.0.2.1 invalid invalid invalid risky invalid ip-address,looks-numeric
a..b invalid invalid invalid invalid invalid empty-label
END

run gwhost-name --profile dns -o json 'A\.b\000\255.Example.' "$(printf '\\065%.0s' {1..63})" 'a\256' "a\\"
json 'DNS escapes' '.names[] | .verdict, .normalised' "risky a\\046b\\000\\255.example ok $label invalid null invalid null"
run gwhost-name -o json Bücher.example
same 'a name that can be fixed' "$(out | jq -c '.names[0]')" '{"name":"Bücher.example","verdict":"invalid","normalised":"xn--bcher-kva.example","reasons":["uppercase","non-ascii"]}'
exits 'is still a no' 1
run gwhost-name 0xcafe
is 'risky passes' 0 '0xcafe risky 0xcafe looks-numeric'
run gwhost-name --strict -q 0xcafe
only_exits 'unless --strict' 1

printf '\xef\xbb\xbfa.test\r\n\nb\tc\x1b[2J\x00d\xff\nlast.test' >.in
run gwhost-name
is 'control bytes are escaped' 1 'a.test ok a.test -' 'b\tc\x1b[2J\x00d\xff invalid - bad-character,uppercase,non-ascii' 'last.test ok last.test -'
{ head -c 3000000 /dev/zero | tr '\0' a && printf '\nb.test\n'; } >.in
run gwhost-name
same 'an endless line is one invalid name' "$(out | cut -f 2 | paste -sd ' ')" 'invalid ok'

printf '# ours\r\n  a.test \r\n\t\rb.test\t\rc.test' >list
for encoding in UTF-8 UTF-16 UTF-32BE; do
    iconv -t $encoding list >.in
    run gwhost-name
    is "a list as people save it, in $encoding" 0 'a.test ok a.test -' 'b.test ok b.test -' 'c.test ok c.test -'
done
run gwhost-name --to-ascii
is 'a conversion keeps its lines' 0 '# ours' a.test '' b.test c.test
run gwhost-name ' a.test'
exits 'an operand is taken as it is' 1
given '' '# none'
run gwhost-name -o json
json 'no names' . '{"names":[]}'
run gwhost-name -o json --strict
fails 'are an error under --strict' 'has no names'

given Faß.DE '*.Bücher.example.' '' _sip.example
run gwhost-name --to-ascii
is '--to-ascii' 0 xn--fa-hia.de '*.xn--bcher-kva.example.' '' _sip.example
run gwhost-name --to-unicode XN--FA-HIA.de xn--0.de xn--ls8h.la
is '--to-unicode goes on after a failure' 1 faß.de 💩.la
says 'and names it' 'cannot convert "xn--0.de"'
run gwhost-name --to-ascii 💩.la
is 'what IDNA2008 disallows is not converted' 1 ''

done_testing
