#!/usr/bin/env bash
# Checks that includes point one way, and that general files keep out of a schedule, as
# docs/architecture.md describes.
# Usage, from the top of the source tree: .ci/check-includes.sh FILE...
set -euo pipefail

awk '
BEGIN {
    # A folder may include itself and those before it.
    count = split("util solver pairing job formats api daemon cli", folders)
    for (i = 1; i <= count; i++) rank[folders[i]] = i
}

function top(path) { return path ~ /\// ? substr(path, 1, index(path, "/") - 1) : "" }

function is_general(path) {
    return (top(path) in rank) && rank[top(path)] >= rank["job"] &&
        path !~ /^(job|formats)\/schedule\// &&
        path !~ /^(daemon\/store\/(schedule|settings|crews)_codec|cli\/check_pairings)\.[ch]$/
}

function refuse(reason) {
    printf "%s:%d: includes %s, but %s\n", FILENAME, FNR, header, reason
    failed = 1
}

/^[ \t]*#[ \t]*include/ && (top(FILENAME) in rank) {
    split($0, parts, /["<>]/)
    header = parts[2]
    from = top(FILENAME)
    to = top(header)
    if (header ~ /(^|\/)\.\.?\//)
        refuse("paths must start at the top of the tree")
    else if (!(to in rank)) {
        if (to ~ /^(bench|examples|tests)$/) refuse(to "/ is no part of the product")
    } else if (rank[to] > rank[from] || (from == "cli" && to ~ /^(api|daemon)$/))
        refuse(from "/ may not use " to "/")
    else if (to == "solver" && from != "solver" && header != "solver/isud.h")
        refuse("only solver/isud.h is public")
    else if (header ~ /^job\/schedule\// && is_general(FILENAME) && FILENAME != "job/kind.c")
        refuse("a general file must go through job/kind.h")
}

/(->|\.)schedule([^A-Za-z0-9_]|$)|(==|!=|case) *PROBLEM_(POOL|SCHEDULE)/ && is_general(FILENAME) {
    printf "%s:%d: a general file must go through job/kind.h or formats/kind.h\n", FILENAME, FNR
    failed = 1
}

END { exit failed }' "$@" >&2
