/* The bearer tokens that are in force. */
#ifndef API_TOKENS_H
#define API_TOKENS_H

#include "util/fault.h"

enum { LONGEST_TOKEN = 1024 };

/* All zeros is none. */
typedef struct {
    Buffer padded; /* each token, filled up to LONGEST_TOKEN with zeros */
} Tokens;

/* Adds those of a file: one a line, among blank lines and comments that start with #. A fault has
 * the line, and never a word of it. */
bool tokens_read(Tokens *tokens, Slice bytes, Fault *fault);
void tokens_free(Tokens *tokens);

static inline size_t tokens_count(const Tokens *tokens) {
    return tokens->padded.size / LONGEST_TOKEN;
}

/* The time that it takes depends on neither the tokens' bytes nor their lengths. */
bool tokens_admit(const Tokens *tokens, Slice offered);

#endif
