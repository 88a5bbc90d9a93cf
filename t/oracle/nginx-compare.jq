# Pairs the answers of nginx (the input, from http-client.pl) with those of gwhost-sni ($gwhost), both in the same form.

def of_nginx:
    (.body | split(" ")) as [$service, $kind, $target]
    | if .location then "\(.status) \(.location)"
      elif .upstream == "400" then "passed on above the root"
      elif .status != 200 then "\(.status)"
      elif $kind == "own" then "own"
      elif $service == "none" then "no-route"
      else "\($service) \($target)" end;

# `forwarded` has no query, since that is always passed on. A rewrite can make a path that the echo server refuses.
def of_gwhost($query):
    if .message | contains("nginx answers 400") then "400"
    elif .message | contains("answers this path itself") then "own"
    elif .verdict == "undecided" then .message
    elif .redirect then "\(.redirect.status) \(.redirect.location)"
    elif .forwarded.path // "" | test("^(/\\.?)*/\\.\\.(/|$)") then "passed on above the root"
    elif .verdict == "match" then "\(.backends[0].name) \(.forwarded.path)\($query)"
    else .verdict end;

# Neither the spelling of a host nor an empty query changes where a request goes.
def plain: sub("(?<origin>://[^/]*)"; .origin | ascii_downcase | rtrimstr(".")) | sub("[?]+$"; "");

# Which features a request has tested, according to nginx.
def kinds:
    (.body | split(" ")) as [$service, $kind, $target]
    | (.host | ascii_downcase | rtrimstr(".")) as $host
    | (if .server == "_" then "the server for all hosts"
       elif .server == $host then "a precise host"
       elif .server == "*" + ($host | .[index("."):]) then "a wildcard host"
       elif .server then "an alias"
       else empty end),
      if .location then
          if .location | contains("/root") and (contains("to.invalid") | not) then "app-root"
          elif .location | contains("to.invalid") | not then "the redirect to a final slash"
          elif .location | startswith("https://to.invalid/moved") then "permanent-redirect"
          else "a rewrite to a URL" end
      elif .status != 200 then select(.upstream | not) | "a path that nginx refuses"
      elif $kind == "own" then "a path of the controller"
      elif $service == "none" then "no backend"
      else
          "a location of the kind \($kind)",
          (select($service | startswith("default")) | "a defaultBackend"),
          if $target == .path + .query then select(.path | test("%|//")) | "an odd path passed on as it came"
          else "a rewrite", (select($target | split("?")[0] | contains("%")) | "a rewrite with escapes") end
      end;

[[., $gwhost[0].results] | transpose[] | . as [$real, $ours]
 | {url: $ours.query, kinds: [$real | kinds], nginx: ($real | of_nginx), gwhost: ($ours | of_gwhost($real.query))}
 | .agreed = (.nginx == .gwhost or (.nginx | plain) == (.gwhost | plain))][]
