#!/usr/bin/env bash
# make install, make uninstall and the pre-commit hook. The programs are not built again.
# shellcheck source=t/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

build=${GWHOST_BUILD:-$root/build}
stage="$scratch/a stage"
make_here() { run env -u MAKEFLAGS make -s -C "$root" BUILD="$build" DESTDIR="$stage" PREFIX=/opt/g "${as_they_are[@]}" "$1"; }
as_they_are=()
for program in "$build"/bin/*; do as_they_are+=(-o "$program"); done

make_here install
only_exits 'make install' 0
for folder in bin share/man/man1 share/bash-completion/completions share/zsh/site-functions share/fish/vendor_completions.d; do
    same "a file for each tool in $folder" "$(find "$stage/opt/g/$folder" -type f | wc -l)" "$(find "$root/cmd" -name '*.c' | wc -l)"
done
ok 'gwhost(7)' test -s "$stage/opt/g/share/man/man7/gwhost.7"
run "$stage/opt/g/bin/gwhost-intersect" --pair '*.test' a.test
is 'an installed program runs' 0 a.test
make_here uninstall
only_exits 'make uninstall' 0
same 'leaves no file' "$(find "$stage" -type f)" ''

# For `make static`: an archive, unlike a shared library, shows its private names to the linker.
defined() { nm -g "$@" 2>/dev/null | awk '$2 ~ /^[TDRB]$/ && $3 !~ /^__/ { print $3 }' | sort -u; }
archives=()
for name in yaml jansson idn2 unistring crypto ssl psl ldns pcre2-8; do archives+=("$(cc -print-file-name="lib$name.a")"); done
ok 'the library defines names' test -n "$(defined "$build/libgwhost.a")"
same 'and none that a static dependency defines' "$(comm -12 <(defined "$build/libgwhost.a") <(defined "${archives[@]}"))" ''

mkdir tree && cd tree || exit 1
gateway g "$(listener l HTTP 80 '*.example.com')" >gateway.yaml
route r 'name: g' shop.example.com >route.yaml
run "$root/.ci/pre-commit"
clean 'the pre-commit hook passes a correct tree'
gateway g "$(listener l HTTP 80 '*.example.org')" >gateway.yaml
run "$root/.ci/pre-commit"
prints 'and sees that a changed Gateway detaches a Route in another file' './route.yaml:5:' '[route-not-attached]'
run "$root/.ci/pre-commit" --with .
same 'also where --with is among its args' "$status $(out | grep -c route-not-attached)" '1 1'

done_testing
