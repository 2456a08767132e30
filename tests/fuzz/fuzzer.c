/* libFuzzer's entry points. ISUD_FUZZ_TARGET names the parser. */
#include "tests/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>

static int target;

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    const char *name = getenv("ISUD_FUZZ_TARGET");
    target = name ? slice_index(slice_of(name), fuzz_names) : -1;
    if (target >= 0) return 0;
    fputs("ISUD_FUZZ_TARGET must name a folder of tests/fuzz/corpus\n", stderr);
    exit(2);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_run(target, (Slice){(const char *)data, size});
    return 0;
}
