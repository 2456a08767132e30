#!/usr/bin/env bash
# Runs `make check` in a build folder, and ends with the count of test cases over all programs.
# Usage: run.sh BUILD_FOLDER [ARGUMENT_FOR_MAKE]...
set -uo pipefail
build=$1

find "$build" -name '*.trs' -delete
# One job more than cores, since end-to-end tests spend much of their time waiting.
VERBOSE=1 make -s -C "$build" -j$((${JOBS:-$(nproc)} + 1)) check "${@:2}"
status=$?

passed=0 failed=0 skipped=0
while read -r result; do
    # Check ends with "Checks: 9, Failures: 0, Errors: 0", unittest with "Ran 9 tests" and "OK".
    read -r ran bad left < <(awk '
        function count(name,  parts) { return split($0, parts, name) > 1 ? parts[2] + 0 : 0 }
        /%: Checks: / { ran += count("Checks: "); bad += count("Failures: ") + count("Errors: ") }
        /^Ran [0-9]+ test/ { ran += $2 }
        /^FAILED \(/ { bad += count("failures=") + count("errors=") }
        /^(OK|FAILED) \(/ { left += count("skipped=") }
        END { print ran + 0, bad + 0, left + 0 }' "${result%.trs}.log")
    if grep -q '^:test-result: SKIP' "$result"; then
        ran=0 left=1
    elif ! grep -q '^:test-result: PASS' "$result"; then
        bad=$((bad ? bad : 1))
    fi
    good=$((ran - bad - left))
    passed=$((passed + (good > 0 ? good : 0))) failed=$((failed + bad)) skipped=$((skipped + left))
done < <(find "$build" -name '*.trs')

# A program that does not build leaves no result.
((status == 0 || failed)) || failed=1
((skipped == 0)) || echo "$skipped skipped"
echo "$passed passed, $failed failed"
((failed == 0 && passed > 0))
