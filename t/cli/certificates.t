#!/usr/bin/env bash
# Which hostnames the certificate in a Secret covers, compared with the answers of openssl.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/certificates.sh
. "$root/t/support/certificates.sh"

edge=$(gateway g "$(https l '' s)" && route r 'name: g')
names=(example.com www.example.com WWW.Example.com a.b.example.com xn--bcher-kva.example.com wwwexample.com cn.test other.test)
while read -r common alternatives; do
    make_certificate leaf.pem "$common" "$alternatives"
    wanted=()
    for name in "${names[@]}"; do
        if openssl x509 -in leaf.pem -noout -checkhost "$name" | grep -q 'does match'; then wanted+=(match); else wanted+=(cert-mismatch); fi
    done
    given "$edge" "$(secret s leaf.pem)"
    run gwhost-sni -o json "${names[@]}"
    json "agrees with openssl: CN=$common $alternatives" '.results[].verdict' "${wanted[*]}"
done <<'END'
cn.test DNS:www.example.com
cn.test DNS:*.example.com
cn.test DNS:*.EXAMPLE.com,DNS:Example.Com,DNS:other.test
cn.test DNS:*.b.example.com
cn.test DNS:*.com,DNS:*.test,DNS:*
cn.test DNS:*.*.example.com,DNS:a.*.example.com,DNS:example.com.
cn.test IP:192.0.2.1
cn.test
*.example.com
END

verdict_of() {
    given "$edge" "${@:3}"
    run gwhost-sni -o json https://www.example.com
    json "$1" '.results[].verdict' "$2"
}
make_certificate leaf.pem cn.test DNS:www.example.com
make_certificate other.pem cn.test 'DNS:other.test,DNS:w*.example.com'
cat other.pem leaf.pem >chain.pem
cat key.pem leaf.pem >combined.pem
verdict_of 'a partial wildcard never matches, and only the leaf counts' cert-mismatch "$(secret s chain.pem)"
verdict_of 'a key before the certificate' match "$(secret s combined.pem)" "$(certificate s other.test)"
verdict_of 'stringData goes before data' cert-mismatch "$(secret s leaf.pem)" 'stringData:' '  tls.crt: |' "$(sed 's/^/    /' other.pem)"
verdict_of 'a Certificate stands in for its Secret' cert-mismatch "$(certificate s other.test)"
verdict_of 'a Certificate without names that gwhost reads' match "$(object cert-manager.io/v1 Certificate s 'secretName: s, literalSubject: CN=x')"
verdict_of 'the Secret goes first' match "$(certificate s other.test)" "$(secret s leaf.pem)"
for value in '"ENC[AES256_GCM,data:abc]"' '"{{ .Values.crt }}"' '{{ .Values.crt }}' "\${CRT}" '""'; do
    verdict_of "unknown: $value" match "$(object v1 Secret s)" 'data:' "  tls.crt: $value"
    silent 'and no warning'
done
verdict_of 'a value that does not parse' match "$(top='data: {tls.crt: bm90IGEgY2VydA==}' object v1 Secret s)"
says 'is a warning' 'tls.crt cannot be read'
verdict_of 'base64 on several lines' cert-mismatch "$(object v1 Secret s)" 'data:' '  tls.crt: |' "$(encoded other.pem | fold | sed 's/^/    /')"
verdict_of 'which YAML joins with spaces' match "$(object v1 Secret s)" 'data:' '  tls.crt: >' "$(encoded other.pem | fold | sed 's/^/    /')"
says 'is refused, as by Kubernetes' 'it is not base64' 'without spaces'

given "$(gateway g "$(https l '' 'a}, {name: b')")" "$(route r 'name: g')" "$(secret a other.pem)" "$(secret b leaf.pem)"
run gwhost-sni -o json www.example.com nowhere.test
json 'any of several certificates will do' '.results[].verdict' 'match cert-mismatch'

key=$(encoded key.pem)
# broken_secret STATUS DATA
broken_secret() {
    given "$edge" "$(object v1 Secret s)" 'data:' "$2"
    run gwhost-sni --explain https://www.example.com
    exits 'a broken Secret is reported' "$1" '<stdin>:1'
    lacks 'without its key' "${key:40:16}"
}
broken_secret 2 "  tls.key: $key: x"
broken_secret 2 "  tls.key: \"$key"
broken_secret 2 "  tls.key: *$key"
broken_secret 2 "  tls.key: *.$key"
broken_secret 2 $'\t'"tls.key: $key"
broken_secret 0 "  {tls.key:$key, tls.key:$key: x}"
broken_secret 0 "  tls.key: a"$'\n'"  tls.key: $key"
broken_secret 0 "  tls.crt: $key"
given "$edge" "$(object v1 Secret s)" "data: {tls.key:$key, tls.key:$key}"
run gwhost-lint
prints 'a harmless repeat in a Secret' 'this key appears twice with the same value'
lacks 'shows no key either' "${key:40:16}"

done_testing
