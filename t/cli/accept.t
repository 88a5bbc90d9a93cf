#!/usr/bin/env bash
# Accepting known findings with gwhost-lint -o accept and --accept.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=t/support/repository.sh
. "$root/t/support/repository.sh"

old=$(route old "$to_edge" old.example.org)
new_repository
put edge.yaml "$(edge)" "$(route web "$to_edge" shop.example.com)"
put old.yaml "$old"
run gwhost-lint -o accept .
prints 'a line has words for people' ' route-not-attached old.yaml: HTTPRoute/default/old attaches to no listener'
out >.accept
run gwhost-lint --accept .accept .
is 'an accepted finding passes' 0 ''
says 'and is counted' '1 accepted finding is skipped'

rm old.yaml
put moved/here.yaml '# moved' "$old"
put edge.yaml "$(edge_for '*.example.net')" "$(route web "$to_edge" shop.example.net)"
finds 'it may move, and its message change' '' --accept .accept
put new.yaml "$(route new "$to_edge" new.example.org)"
finds 'a new one is reported' error:route-not-attached@new.yaml:5 --accept .accept
rm new.yaml
put moved/here.yaml "$(route old "$to_edge" other.example.org)"
finds 'so is another name of the same Route' error:route-not-attached@moved/here.yaml:5 --accept .accept
says 'and the old line is noted' '.accept:1:' 'no longer applies'

gwhost-lint -o accept --severity route-not-attached=warning . >.accept
finds 'a finding that has a higher level is reported' error:route-not-attached@moved/here.yaml:5 --accept .accept

put moved/here.yaml "$(route a 'name: away' a.test)" "$(route b 'name: away' b.test)"
run gwhost-lint -o accept .
same 'findings that are reported as one have a line each' "$(out | wc -l)" 2
{ printf '\xef\xbb\xbf# agreed\r\n\r\n' && out | sed 's/$/\r/'; } >.accept
finds 'comments, blank lines and Windows line ends' '' --accept .accept

put .accept '# agreed' route-not-attached
run gwhost-lint --accept .accept .
fails 'a line without a fingerprint accepts nothing' '.accept:2:' '-o accept'
put .accept 'e2-0000000000000'
run gwhost-lint --accept .accept .
fails 'a later format' 'upgrade gwhost'
run gwhost-lint --accept none .
fails 'a missing file' none

done_testing
