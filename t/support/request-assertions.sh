# shellcheck shell=bash
# Assertions on the findings and the routing of the manifests that `given` holds. Set `options` for more arguments.

# finds NAME 'SEVERITY:RULE ...': with current CRDs, all findings but the notes on what is unused, catches all or has
# no parent.
finds() {
    local arguments
    read -ra arguments <<<"${options-}"
    findings "$1" '"\(.severity):\(.rule)"' "$2" --gateway-api-version 1.6 --disable listener-unused,route-catch-all,parent-not-found "${arguments[@]}"
}

# answers NAME FILTER WANTED QUERY...: jq's filter on each result.
answers() {
    local arguments
    read -ra arguments <<<"${options-}"
    run gwhost-sni -o json "${arguments[@]}" "${@:4}"
    json "$1" ".results[] | $2" "$3"
}

# routes_to NAME 'BACKEND|VERDICT ...' QUERY...
routes_to() { answers "$1" 'if .verdict == "match" then .backends[0].name else .verdict end' "${@:2}"; }

# service NAME PORTS [MORE]
service() { object v1 Service "$1" "ports: [$2]${3:+, $3}"; }

regex_path() { printf 'path: {type: RegularExpression, value: "%s"}' "$1"; }
prefix() { printf 'path: {value: "%s"}' "$1"; }
