#!/usr/bin/env bash
# Fuzzes the parsers in turn under AddressSanitizer and UndefinedBehaviorSanitizer.
# Usage: tests/fuzz/run.sh [SECONDS [json|orlib|mps|csv|lp|plan|text|limits|schedule|edits]...]
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-120}
targets=("${@:2}")
((${#targets[@]})) || targets=(json orlib mps csv lp plan text limits schedule edits)

./bootstrap install clang libclang-rt-dev
[[ -x configure ]] || ./bootstrap build
mkdir -p build-fuzz
cd build-fuzz
[[ -f Makefile ]] || ../configure --quiet --disable-static-clp CC=clang \
    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
make -s -j"${JOBS:-$(nproc)}" tests/fuzz/fuzzer

for target in "${targets[@]}"; do
    echo "== $target"
    # libFuzzer adds to the first folder only, so the corpus in the source stays as it is.
    mkdir -p "corpus/$target"
    ISUD_FUZZ_TARGET=$target tests/fuzz/fuzzer -max_total_time="$seconds" -max_len=4096 \
        -timeout=10 -verbosity=0 -print_final_stats=1 -artifact_prefix="$PWD/$target-" \
        "corpus/$target" "../tests/fuzz/corpus/$target"
done
