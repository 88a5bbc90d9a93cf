#!/usr/bin/env bash
# Zones as servers and providers write them, and that named-checkzone and NSD read them alike.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/nsd.sh
. "$root/t/support/nsd.sh"

# site ADDRESS LABEL...: a Gateway with those names under example.com; @ is the apex.
site() {
    local type=Hostname names
    [[ $1 != [0-9]* ]] || type=IPAddress
    names=$(printf '%s.example.com ' "${@:2}")
    given "$(gateway g "$(listener l HTTP 80)" "addresses: [{type: $type, value: $1}]")" "$(route r 'name: g' "${names//@./}")"
}

# expect FILE ADDRESS [OPTION]...: standard input has lines of LABEL, STATUS and a part of the reason.
expect() {
    local label wanted reason got
    while read -r label wanted reason; do
        site "$2" "$label"
        run gwhost-plan -o json --check-zone "$1" "${@:3}"
        got=$(gojq -r '.checks[] | "\(.status) \(.reason)"' "$scratch/.out")
        [[ $got == "$wanted "*"${reason:-null}"* ]]
        report "$1 ${*:3}: $label is $wanted" $? "$wanted $reason"
    done
}

cat >cloudflare.zone <<'END'
;; SOA Record
example.com	3600	IN	SOA	kim.ns.cloudflare.com. dns.cloudflare.com. 1 10000 2400 604800 3600
example.com.	86400	IN	NS	kim.ns.cloudflare.com.
example.com.	1	IN	CNAME	lb.example.net. ; cf_tags=cf-proxied:false
example.com.	1	IN	TXT	"dnslink=/ipfs/apex"
www.example.com.	1	IN	CNAME	example.com. ; the "shop cf_tags=cf-proxied:true
flat.example.com.	1	IN	CNAME	lb.example.net. ; cf_tags=cf-flatten-cname,cf-proxied:false
flat.example.com.	1	IN	MX	10 mail.example.net.
plain.example.com.	1	IN	CNAME	lb.example.net. ; cf_tags=cf-proxied:false
plain.example.com.	1	IN	TXT	"x"
old.example.com.	1	IN	CNAME	old.example.net.
pinned.example.com.	1	IN	A	192.0.2.1
END
for origin in --raw --zone=example.com; do
    expect cloudflare.zone lb.example.net $origin <<'END'
www ok
flat ok
plain unknown only if the provider flattens it
old wrong old.example.net, which is not the Gateway's hostname
pinned unknown addresses of the Gateway's lb.example.net are not known
none missing
END
done
expect cloudflare.zone lb.example.net <<<'@ ok'
expect cloudflare.zone 192.0.2.1 <<<'old unknown old.example.net, whose addresses are not known'
run gwhost-dnslink --zone-file cloudflare.zone example.com
is 'a flattened CNAME does not hide the TXT beside it' 0 'example.com resolved /ipfs/apex'

lb='k8s-1.eu-west-1.elb.amazonaws.com'
cat >cli53.zone <<END
\$ORIGIN example.com.
@ 900 IN SOA ns-1.awsdns-01.org. hostmaster.example.com. 1 7200 900 1209600 86400
@ 86400 AWS ALIAS A dualstack.$lb. Z1 true
@ 300 IN TXT "v=spf1 -all"
www 86400 AWS ALIAS A @ \$self false
\\052.apps 60 IN CNAME $lb.
cdn 86400 AWS ALIAS A d1.cloudfront.net. Z2 false
both 60 IN CNAME www ; AWS routing="WEIGHTED" weight=1 identifier="blue one"
both 60 IN CNAME $lb. ; AWS routing="WEIGHTED" weight=1 identifier="blue two"
half 60 IN CNAME $lb. ; AWS routing="WEIGHTED" weight=9 identifier="a"
half 60 IN CNAME old.example.net. ; AWS routing="WEIGHTED" weight=1 identifier="b"
drained 60 IN CNAME old.example.net. ; AWS routing="WEIGHTED" weight=0 identifier="a"
drained 60 IN CNAME $lb. ; AWS routing="WEIGHTED" weight=1 identifier="b"
END
jq -n --arg lb "$lb" 'def set(n; t; v): {Name: "\(n)example.com.", Type: t, TTL: 60, ResourceRecords: [{Value: v}]};
    def alias(n; v): {Name: "\(n)example.com.", Type: "A", AliasTarget: {DNSName: v}};
    def weighted(n; v; w): set(n; "CNAME"; v) + {SetIdentifier: v, Weight: w};
    {ResourceRecordSets: [alias(""; "dualstack.\($lb)."), set(""; "NS"; "ns.invalid."), set(""; "SOA"; "a. b. 1 2 3 4 5"),
        alias("www."; "example.com."), set("\\052.apps."; "CNAME"; $lb), alias("cdn."; "d1.cloudfront.net."),
        weighted("both."; "www.example.com"; 1), weighted("both."; $lb; 1), weighted("half."; $lb; 9),
        weighted("half."; "old.example.net"; 1), weighted("drained."; "old.example.net"; 0), weighted("drained."; $lb; 1),
        {Name: "policy.example.com.", Type: "A", TrafficPolicyInstanceId: "1"}]}' >route53.json
for file in cli53.zone route53.json; do
    expect $file "$lb" <<'END'
@ ok
www ok
a.apps ok
cdn wrong d1.cloudfront.net
both ok
half wrong one of its alternatives leads to old.example.net
drained ok
END
done
sed 's/ALIAS A dualstack/ALIAS AAAA dualstack/' cli53.zone >six.zone
expect six.zone "$lb" <<<'@ unknown only for AAAA'
expect route53.json "$lb" <<<'policy unknown traffic policy'
jq '.NextToken = "x"' route53.json >page.json
run gwhost-plan --check-zone page.json
fails 'one page of a listing' 'only one page' --max-items
head -n 4 route53.json >cut.json
run gwhost-plan --check-zone cut.json
fails 'JSON that is cut short' cut.json:5: 'not JSON'

cat >powerdns.zone <<'END'
$ORIGIN .
example.com	3600	IN	SOA	ns.example.com hostmaster.example.com 1 10800 3600 604800 3600
example.com	3600	IN	ALIAS	gw.example.com
gw.example.com	60	IN	A	192.0.2.1
gw.example.com	60	IN	NEWTYPE	1
www.example.com	60	IN	CNAME	example.com
near.example.com	60	IN	LUA	A "pickclosest({'192.0.2.1','192.0.2.2'})"
odd.example.com	60	IN	URL	http://example.org
END
expect powerdns.zone 192.0.2.1 <<'END'
@ ok
www ok
near unknown (powerdns.zone:7) has a LUA record
odd unknown "URL", which is not known
END

cat >dig.zone <<'END'
; <<>> DiG <<>> axfr example.com
example.com.		60	IN	SOA	ns.invalid. admin.invalid. 1 2 3 4 5
www.example.com.	60	IN	CNAME	gw.example.com.
www.example.com.	60	IN	RRSIG	CNAME 13 3 60 20300101000000 20200101000000 1 example.com. AAAA
www.example.com.	60	IN	NSEC	example.com. CNAME RRSIG NSEC
gw.example.com.		60	IN	A	192.0.2.1
example.com.		60	IN	SOA	ns.invalid. admin.invalid. 1 2 3 4 5
transfer.		0	ANY	TSIG	hmac-sha256. 1 300 3 AAAA 1 NOERROR 0
;; XFR size: 6 records (messages 1, bytes 300)
END
expect dig.zone 192.0.2.1 <<<'www ok'
silent 'a signed transfer gives no warning'
echo '; Transfer failed.' >failed.zone
run gwhost-plan --check-zone failed.zone
fails 'a transfer that failed' 'did not get the whole zone'
run gwhost-plan --check-zone /dev/null
says 'an empty export' 'has no records'

{
    zone_head example.com
    cat <<'END'
$GENERATE 1-5/2 h$ A 192.0.2.$
$GENERATE 10-11 p${-9,3}-${0,2,x}-${0,0,o} 30 IN CNAME h${-9}
$GENERATE 26-26 ${0,3,n}.n A 192.0.2.${-25}
$GENERATE 1-1 _dnslink.t$ TXT "\"dnslink=/ipfs/$$\$${9,2,X}\""
*.w A 192.0.2.1
leaf.kept.w TXT "x"
old DNAME w
eu NS ns.example.net.
shop.eu A 192.0.2.1
gone.eu A 192.0.2.1
END
} >bind.zone
expect bind.zone 192.0.2.1 <<'END'
h1 ok
h2 missing
h3 wrong 192.0.2.3, which is not an address
p001-0a-12 ok
p002-0b-13 wrong h2.example.com, which has no address
a.old ok
old missing
eu unknown delegated to ns.example.net
shop.eu unknown eu.example.com (bind.zone:13) is delegated
END
{ zone_head eu.example.com && echo 'shop A 192.0.2.1'; } >child.zone
expect bind.zone 192.0.2.1 --check-zone child.zone <<<$'shop.eu ok\ngone.eu missing'
echo 'stray.example.com. A 192.0.2.1' >>child.zone
expect child.zone 192.0.2.1 <<<$'h1 unknown outside the zones\nstray unknown file of another zone'

# BIND expands the file, NSD serves that, and drill asks.
ok 'named-checkzone loads it' named-checkzone -q -i none -o example.com.zone example.com bind.zone
serve example.com
labels=(h{1..5} p001-0a-12 p002-0b-13 a.1.n 1.n a.w a.b.w kept.w a.kept.w a.old kept.old old)
site 192.0.2.1 "${labels[@]}"
run gwhost-plan -o json --check-zone bind.zone
own=$(out)
for label in "${labels[@]}"; do
    json "NSD agrees on $label" ".checks[] | select(.name == \"$label.example.com\") | .found[] | select(test(\"^192\"))" \
        "$(addresses_of "$label.example.com")"
done
run gwhost-plan -o json --check-dns --resolver "$server"
same 'the live check says the same' "$(out)" "$own"
for from in bind.zone example.com.zone; do
    run gwhost-dnslink --zone-file $from t1.example.com
    is "$from: dollars and quotes" 0 "t1.example.com resolved /ipfs/\$\$0A"
done
run gwhost-dnslink --zone-file bind.zone shop.eu.example.com
fails 'gwhost-dnslink does not guess below a delegation' 'is delegated'
{ zone_head example.com && echo 'www A 104.16.0.1'; } >example.com.zone
serve example.com
site 192.0.2.1 www
run gwhost-plan -o json --check-dns --resolver "$server"
json "an address of Cloudflare's proxy tells nothing" '.checks[].status' unknown

for other in 'TXT "x"' 'MX 1 mail.example.net.' 'A 192.0.2.1' 'CNAME other'; do
    { zone_head example.com && printf '%s\n' 'gw A 192.0.2.1' 'www CNAME gw' "www $other"; } >beside.zone
    expect beside.zone 192.0.2.1 <<<$'www wrong CNAME beside other records\ngw ok'
    refusal=$(named-checkzone -i none example.com beside.zone)
    ok "named-checkzone also refuses a CNAME beside $other" contains "$refusal" 'not loaded due to errors'
    says 'which is reported even if not needed' 'beside.zone:7:1: warning: www.example.com has a CNAME beside'
done

site 192.0.2.1 a
for line in 'A 192.0.2' A 'TXT "open' 'MX ten' 'AA 192.0.2.1' "TXT \"$(printf 'x%.0s' {1..300})\""; do
    printf '%s\n' "b.example.com. $line" 'a.example.com. A 192.0.2.1' >bad.zone
    run gwhost-plan --check-zone bad.zone
    is "not needed: ${line:0:20}" 0 'a.example.com ok 192.0.2.1 192.0.2.1'
    says 'but reported' 'bad.zone:1:1: warning:'
done
echo 'a.example.com. A 192.0.2' >>bad.zone
run gwhost-plan -q --check-zone bad.zone
fails 'a bad record that is needed' '(bad.zone:3) is needed' 'write NAME'
run gwhost-plan --check-zone "$root/t/released/stored.yaml" --zone example.com
fails 'a manifest is no zone' stored.yaml:

echo '_dnslink.docs TXT "dnslink=/ipfs/CID"' >relative.zone
run gwhost-dnslink --zone-file relative.zone docs.example.com
fails 'gwhost-dnslink without an origin' relative.zone:1:1: --zone
run gwhost-dnslink --zone-file relative.zone --zone Example.com. docs.example.com
is 'and with one' 0 'docs.example.com resolved /ipfs/CID'

site 192.0.2.1 www
printf '%s\n' 'www.example.com. 60 IN A 192.0.2.9' >elsewhere.zone
run gwhost-plan --check-zone elsewhere.zone
says 'the reason is on standard error too' www.example.com 192.0.2.9

done_testing
