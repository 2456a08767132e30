#!/usr/bin/env bash
# Uses an installed isud as a user would, from an empty folder. `make installcheck` runs it.
# Usage: installed.sh ROOT BINDIR PKGCONFIGDIR EXAMPLEDIR [MANDIR]
# ROOT is DESTDIR or the folder that a package was unpacked into, and may be empty.
set -euo pipefail
root=$1
bin=$root$2 examples=$root$4 man=${5:+$root$5}
export PKG_CONFIG_PATH=$root$3${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
scratch=$(mktemp -d)
daemon=

clean_up() {
    if [[ $daemon ]] && kill "$daemon" 2>/dev/null; then wait "$daemon" || true; fi
    rm -rf "$scratch"
}
trap clean_up EXIT
cd "$scratch"

fail() {
    echo "installed.sh: $*" >&2
    exit 1
}

fetch() {
    curl --silent --show-error --fail-with-body --noproxy '*' --max-time 120 "$@"
}

# The plan must be a solution, and cheaper than week.plan.
check_plan() {
    local verdict
    verdict=$("$bin/isud" check "$examples/week.txt" "$1")
    if ! [[ $verdict =~ cost\ ([0-9]+) ]] || ((BASH_REMATCH[1] >= 680070)); then
        fail "$1 is no cheaper than the start: $verdict"
    fi
}

check_command() {
    "$bin/isud" solve "$examples/week.txt" --initial "$examples/week.plan" --time-limit 1 \
        --output command.plan >command.log 2>&1 || fail "isud solve: $(<command.log)"
    check_plan command.plan
    [[ $(readelf -d "$bin/isud") != *libisud* ]] || fail "isud loads libisud.so"
}

check_daemon() {
    local greeting job
    mkfifo address
    "$bin/isudd" --listen 127.0.0.1:0 --state-dir state >address 2>daemon.log &
    daemon=$!
    read -r greeting <address || fail "isudd: $(<daemon.log)"
    job=$(fetch -F "problem=@$examples/week.txt" -F "initial_solution=@$examples/week.plan" \
        -F time_limit=1 "${greeting##* }/v1/jobs")
    [[ $job =~ \"id\":\"([^\"]+) ]] || fail "no job: $job"
    job=${greeting##* }/v1/jobs/${BASH_REMATCH[1]}
    fetch "$job?wait=60" >/dev/null
    fetch "$job/solution" >daemon.plan
    check_plan daemon.plan
}

check_demo() {
    PATH=$PATH:$bin "$examples/demo.sh" >demo.log 2>&1 || fail "demo.sh: $(<demo.log)"
}

# Prints pkg-config's answer, with isud's own folders moved under ROOT.
isud_config() {
    pkg-config --define-variable=libdir="$lib" --define-variable=includedir="$include" "$@" isud
}

# Usage: check_example COMPILER_COMMAND...
check_example() {
    "$@" -o solve
    [[ $(LD_LIBRARY_PATH=$lib ./solve) == *'cost 1350, pairings 4 5'?'1350 is optimal' ]] ||
        fail "wrong answer from the example built by: $*"
}

# Usage: check_exports NM_ARGUMENT...
check_exports() {
    nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort >exported
    diff declared exported || fail "${*: -1} does not export exactly the functions of isud.h"
}

check_library() {
    local cc cxx flags
    read -ra cc <<<"${CC:-cc}"
    read -ra cxx <<<"${CXX:-c++}"
    lib=$root$(pkg-config --variable=libdir isud)
    include=$root$(pkg-config --variable=includedir isud)
    "${cc[@]}" -E -P "$include/isud.h" | grep -v '^typedef' | grep -oE '\bisud_\w+\(' | tr -d '(' |
        sort >declared

    read -ra flags < <(isud_config --cflags --libs)
    check_example "${cc[@]}" "$examples/solve.c" "${flags[@]}"
    [[ $(readelf -d solve) =~ \[libisud\.so\.[0-9]+\] ]] || fail "no versioned libisud.so is used"
    check_exports --dynamic "$lib/libisud.so"

    read -ra flags < <(isud_config --cflags --libs --static | sed 's/-lisud\b/-l:libisud.a/')
    check_example "${cc[@]}" "$examples/solve.c" "${flags[@]}"
    # The archive must also get on with a program that catches C++ exceptions of its own.
    echo 'void f(void (*g)()) { try { g(); } catch (...) {} }' >catches.cpp
    "${cxx[@]}" -fPIC -c catches.cpp
    check_example "${cc[@]}" catches.o "$examples/solve.c" "${flags[@]}"
    check_exports "$lib/libisud.a"
}

# Usage: check_page PAGE HELP_COMMAND...
check_page() {
    local page flag
    page=$(zcat -f "$man/$1"* | tr -d '\134')
    "${@:2}" --help | grep -oE '^  --[a-z-]+' >flags
    while read -r flag; do
        [[ $page == *"$flag"* ]] || fail "$1 lacks $flag"
    done <flags
}

check_command
check_daemon
check_demo
check_library
if [[ $man ]]; then
    check_page man1/isud.1 "$bin/isud" solve
    check_page man8/isudd.8 "$bin/isudd"
fi
echo "The installation in ${bin%/*} works."
