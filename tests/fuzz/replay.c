/* Runs the fuzzers' corpus without clang. A file's name starts with "good" or "bad", for whether
 * its parser must take it. */
#include "tests/fuzz/targets.h"
#include "tests/runner.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

/* A copy with nothing after it lets AddressSanitizer see a read past the end. */
static bool run_exactly(int target, const char *bytes, size_t size) {
    char *exact = malloc(size ? size : 1);
    ck_assert_ptr_nonnull(exact);
    bool taken = fuzz_run(target, (Slice){memcpy(exact, bytes, size), size});
    free(exact);
    return taken;
}

static void replay(int target, const char *path) {
    char bytes[1 << 13];
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    ck_assert(feof(file));
    fclose(file);
    bool good = slice_starts(slice_of(strrchr(path, '/')), "/good");
    ck_assert_msg(run_exactly(target, bytes, size) == good, "%s", path);
    while (size--) run_exactly(target, bytes, size);
}

START_TEST(the_corpus_and_its_prefixes_keep_the_promises) {
    const char *corpus = getenv("ISUD_CORPUS");
    char pattern[4096];
    glob_t found;
    snprintf(pattern, sizeof pattern, "%s/%s/*", corpus ? corpus : "tests/fuzz/corpus",
             fuzz_names[_i]);
    ck_assert_int_eq(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) replay(_i, found.gl_pathv[i]);
    globfree(&found);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_corpus_and_its_prefixes_keep_the_promises, 0, FUZZ_TARGETS);
}
