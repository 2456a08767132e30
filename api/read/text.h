/* The one place where bytes become text for the readers. */
#ifndef API_READ_TEXT_H
#define API_READ_TEXT_H

#include "api/fault.h"

/* Unzips `bytes` if they are gzipped, drops a byte-order mark and the blanks at the end, and
 * refuses encodings other than UTF-8. `text` then points into `bytes` or `storage`. */
bool text_decode(Slice bytes, uint64_t most_bytes, Buffer *storage, Slice *text, Fault *fault);

/* The line of `at`, from 1. Lines end with LF, CRLF or CR. Readers count them only on a fault. */
size_t text_line(Slice text, const char *at);

static inline bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

static inline const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at)) at++;
    return at;
}

/* The first character that is not blank, or NUL. */
static inline char text_first(Slice text) {
    const char *end = text.data + text.size, *at = skip_blanks(text.data, end);
    return *(at < end ? at : "");
}

#endif
