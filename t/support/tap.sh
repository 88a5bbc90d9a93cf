# shellcheck shell=bash
# The assertions of the shell tests. A test runs a command, then asserts on its result:
#
#     given "$(gateway ...)" "$(route ...)"     the standard input of the commands that follow
#     run gwhost-intersect -o name
#     is 'what is shown' 0 'shop.example.com'   exit status and stdout
#
# A command that did not work also prints "no finding" and "no secret". So every assertion fails unless the last
# command answered: it exited with 0 or 1 and printed something. Only `fails`, `exits` with a message, and
# `only_exits` can accept another result, and then the assertions that follow accept it too. Call the tools through
# `run`, or this check does not see them. `make check-tests` finds the assertions that escape it.

root=$(cd "${BASH_SOURCE[0]%/*}/../.." && pwd)
PATH=${GWHOST_BUILD:-$root/build}/bin:$PATH:/usr/sbin
export LC_ALL=C ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 TSAN_OPTIONS=exitcode=99
unset NO_COLOR
scratch=$(mktemp -d)
cd "$scratch" || exit 1
touch .in .out .err
tests=0 failures=0 status=0 answered=true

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
    echo "# run $1"
    "$@" <"$scratch/.in" >"$scratch/.out" 2>"$scratch/.err"
    status=$?
    answered=false
    if [[ $status -le 1 && (-s $scratch/.out || -s $scratch/.err) ]]; then answered=true; fi
}

out() { cat "$scratch/.out"; }
err() { cat "$scratch/.err"; }

# report NAME RESULT [WANTED]: prints the TAP line of an assertion, which holds if RESULT is 0.
report() {
    local details
    tests=$((tests + 1))
    if [ "$2" = 0 ] && $answered; then
        echo "ok $tests - ${1//[$'\n'#]/ }"
        return
    fi
    failures=$((failures + 1))
    echo "not ok $tests - ${1//[$'\n'#]/ }"
    printf -v details 'failed: %s\ncommand: %s\nwanted: %s\nexit status: %s\n%.2000s\n%.2000s' \
        "$1" "${command_line-}" "${3-}" "$status" "$(<"$scratch/.out")" "$(<"$scratch/.err")"
    $answered || details+=$'\nThe command failed or printed nothing, and no assertion has accepted that.'
    echo "# ${details//$'\n'/$'\n'# }" >&2
}

# same NAME GOT WANTED
same() {
    [ "$2" = "$3" ]
    report "$1" $? "$3, got: $2"
}

# ok NAME COMMAND...
ok() {
    "${@:2}"
    report "$1" $?
}

# contains TEXT PART...: an empty part is a mistake in the test, since every text has it.
contains() {
    local text=$1 part
    [ $# -gt 1 ] || return 1
    for part in "${@:2}"; do
        [[ -n $part && $text == *"$part"* ]] || return 1
    done
}

# is NAME 0|1 LINE...: the exit status and all of stdout, in which tabs are compared as spaces.
is() {
    local IFS=$'\n' got
    got=$(<"$scratch/.out")
    same "$1" "$status ${got//$'\t'/ }" "$2 ${*:3}"
}

# exits NAME STATUS [TEXT]...: stderr has every text. Status 2 needs one, since any mistake in a test gives that status.
exits() {
    if [[ $# == 2 ]]; then
        same "$1" "$status" "$2"
        return
    fi
    [ "$status" = "$2" ] && contains "$(<"$scratch/.err")" "${@:3}" && answered=true
    report "$1" $? "status ${*:2}"
}

# only_exits NAME 0|1: for a command that must print nothing at all. A tool that does nothing passes this too, so use it
# only where the silence is the point.
only_exits() {
    [[ $status == "$2" && $status -le 1 && ! -s $scratch/.out && ! -s $scratch/.err ]] && answered=true
    report "$1" $? "status $2, and no output"
}

# clean NAME: gwhost-lint exits with 0, has no finding, and prints only its last line.
clean() { same "$1" "$status $(out)$(err | sed 's/^Checked [0-9].*/Checked/' | uniq)" '0 Checked'; }

# fails NAME TEXT...: exit status 2, nothing on stdout, and every text on stderr.
fails() {
    [[ $status == 2 && ! -s $scratch/.out ]] && contains "$(<"$scratch/.err")" "${@:2}" && answered=true
    report "$1" $? "${*:2}"
}

# json NAME FILTER WANTED: the results of the jq filter on stdout, joined by spaces. Empty output is no JSON.
# This is gojq because jq 1.6 takes ten times as long to start as a tool takes to run. It sorts the keys of objects.
json() {
    local got='no output'
    [ ! -s "$scratch/.out" ] || got=$(gojq -rc "$2" "$scratch/.out" 2>&1)
    same "$1" "${got//$'\n'/ }" "$3"
}

# findings NAME FILTER WANTED [ARGUMENT]...: runs gwhost-lint, and applies the jq filter to each finding.
# The exit status must be 1 if and only if some finding is an error.
findings() {
    run gwhost-lint -o json "${@:4}"
    json "$1" "if any(.findings[]; .severity == \"error\") == ($status == 1) then .findings[] | $2 else \"exit status $status\" end" "$3"
}

# prints NAME TEXT... and says NAME TEXT...: stdout, or stderr, has every text.
prints() {
    contains "$(<"$scratch/.out")" "${@:2}"
    report "$1" $? "${*:2}"
}

says() {
    contains "$(<"$scratch/.err")" "${@:2}"
    report "$1" $? "${*:2}"
}

# lacks NAME TEXT: neither stream has it.
lacks() {
    [[ "$(<"$scratch/.out")$(<"$scratch/.err")" != *"$2"* ]]
    report "$1" $? "no $2"
}

# silent NAME: stderr is empty.
silent() { same "$1" "$(<"$scratch/.err")" ''; }

# A misspelt helper would skip its assertion, or leave a document out of the input. Bash calls this in a subshell.
command_not_found_handle() {
    echo "${BASH_SOURCE[1]}:${BASH_LINENO[0]}: $1: command not found" >>"$scratch/.not-found"
    return 127
}

done_testing() {
    [ ! -e "$scratch/.not-found" ] || same 'every command exists' "$(<"$scratch/.not-found")" ''
    echo "1..$tests"
    [ "$failures" = 0 ]
}

# shellcheck source=t/support/manifests.sh
. "$root/t/support/manifests.sh"
