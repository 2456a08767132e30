#!/usr/bin/env bash
# Stands in for a program before help2man: its --help is followed by that of each command it lists.
# Usage: PROGRAM=./isud help.sh --help|--version
set -euo pipefail

if [[ $1 != --help ]]; then exec "$PROGRAM" "$1"; fi

# help2man starts a section at "Options:" and at "*Name*".
help=$("$PROGRAM" --help)
mapfile -t commands < <(sed -nE 's/^  ([a-z][a-z-]*)( .*)?$/\1/p' <<<"$help" | uniq)
sed -E '0,/^  -/s//Options:\n&/' <<<"$help"
for command in "${commands[@]}"; do
    printf '\n*%s %s*\n\n' "${PROGRAM##*/}" "$command"
    "$PROGRAM" "$command" --help | sed '1s/^Usage: \(.*\)/\1\n/'
done
