/* Feeds any bytes to one parser, and aborts if the result breaks a promise. libFuzzer and the
 * replay of the corpus share these. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "util/buffer.h"

enum { FUZZ_TARGETS = 10 };

/* Also the names of the corpus's folders. NULL follows the last. */
extern const char *const fuzz_names[FUZZ_TARGETS + 1];

/* Whether the parser took the input. */
bool fuzz_run(int target, Slice input);

#endif
