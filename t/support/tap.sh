# shellcheck shell=bash
# What the command-line tests share. A test runs a command, then asserts on what it left:
#
#     given "$(gateway ...)" "$(route ...)"     the standard input of the commands that follow
#     run gwhost-intersect -o name
#     is 'what is shown' 0 'shop.example.com'   exit status and stdout
#
# Every assertion fails if the command crashed.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
PATH=${GWHOST_BUILD:-$root/build}/bin:$PATH:/usr/sbin
export LC_ALL=C ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 TSAN_OPTIONS=exitcode=99
unset NO_COLOR
scratch=$(mktemp -d)
cd "$scratch" || exit 1
touch .in .out .err
tests=0 failures=0 status=0

clean_up() {
    local jobs
    mapfile -t jobs < <(jobs -p)
    [ ${#jobs[@]} = 0 ] || kill "${jobs[@]}" 2>/dev/null
    wait
    rm -rf "$scratch"
}
trap clean_up EXIT

given() { printf '%s\n' "$@" >"$scratch/.in"; }

run() {
    command_line=$*
    "$@" <"$scratch/.in" >"$scratch/.out" 2>"$scratch/.err"
    status=$?
}

out() { cat "$scratch/.out"; }
err() { cat "$scratch/.err"; }

# verdict NAME RESULT [WANTED]
verdict() {
    tests=$((tests + 1))
    if [ "$2" = 0 ] && [ "$status" -le 2 ]; then
        echo "ok $tests - ${1//[$'\n'#]/ }"
        return
    fi
    failures=$((failures + 1))
    echo "not ok $tests - ${1//[$'\n'#]/ }"
    {
        printf 'failed: %s\ncommand: %s\nwanted: %s\nexit status: %s\n' "$1" "${command_line-}" "${3-}" "$status"
        head -c 2000 "$scratch/.out"
        head -c 2000 "$scratch/.err"
    } | sed 's/^/# /' >&2
}

# same NAME GOT WANTED
same() {
    [ "$2" = "$3" ]
    verdict "$1" $? "$3, got: $2"
}

# ok NAME COMMAND...
ok() {
    "${@:2}"
    verdict "$1" $?
}

# is NAME STATUS LINE...: tabs in stdout are compared as spaces.
is() { same "$1" "$status $(out | tr '\t' ' ')" "$2 $(printf '%s\n' "${@:3}")"; }

exits() { same "$1" "$status" "$2"; }

# json NAME FILTER WANTED: jq's results, joined by spaces.
json() { same "$1" "$(out | jq -rc "$2" 2>&1 | paste -sd ' ')" "$3"; }

contains() {
    local text=$1 part
    for part in "${@:2}"; do
        [[ $text == *"$part"* ]] || return 1
    done
}

# prints NAME TEXT... and says NAME TEXT...: stdout, or stderr, has every text.
prints() {
    contains "$(out)" "${@:2}"
    verdict "$1" $? "${*:2}"
}

says() {
    contains "$(err)" "${@:2}"
    verdict "$1" $? "${*:2}"
}

# lacks NAME TEXT: neither stream has it.
lacks() {
    ! contains "$(out)$(err)" "$2"
    verdict "$1" $? "no $2"
}

silent() { same "$1" "$(err)" ''; }

# fails NAME TEXT...: exit status 2, nothing on stdout, and every text on stderr.
fails() {
    [ "$status" = 2 ] && [ ! -s "$scratch/.out" ] && contains "$(err)" "${@:2}"
    verdict "$1" $? "${*:2}"
}

done_testing() {
    echo "1..$tests"
    [ "$failures" = 0 ]
}

# shellcheck source=t/support/manifests.sh
. "$root/t/support/manifests.sh"
