/* The one place where bytes become text for the readers. */
#ifndef API_READ_TEXT_H
#define API_READ_TEXT_H

#include "api/fault.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Unicode shows in a file's content. This says what to make of a file that is not Unicode: take it
 * for Windows-1252, refuse it, or read it in one of the code pages. */
typedef enum {
    ENCODING_AUTO,
    ENCODING_UTF8,
    ENCODING_UTF16,
    ENCODING_WINDOWS_1250,
    ENCODING_WINDOWS_1251,
    ENCODING_WINDOWS_1252,
    ENCODING_CP850,
    ENCODING_MACINTOSH
} Encoding;

bool encoding_named(Slice name, Encoding *encoding, Fault *fault);

/* Starts as all zeros. Its owner frees `storage`. */
typedef struct {
    Slice text; /* points into the bytes or into `storage` */
    Buffer storage;
    bool unicode;        /* the file says so, by a mark or by being wide */
    size_t guessed_line; /* the first line that was taken for Windows-1252 on a guess, or 0 */
} Source;

/* Unzips `bytes` if they are gzipped, converts UTF-16 and UTF-32, and drops a byte-order mark and
 * the blanks at the end. That is enough for a format of ASCII only, and costs no pass over it. */
bool source_open(Source *source, Slice bytes, uint64_t most_bytes, Fault *fault);
/* Makes the text of an open source well-formed UTF-8. */
bool source_settle(Source *source, Encoding encoding, Fault *fault);
/* Both steps, with ENCODING_AUTO. `text` then points into `bytes` or `storage`, which starts empty.
 */
bool text_decode(Slice bytes, uint64_t most_bytes, Buffer *storage, Slice *text, Fault *fault);

/* The line of `at`, from 1. Lines end with LF, CRLF or CR. Readers count them only on a fault. */
size_t text_line(Slice text, const char *at);

static inline bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

static inline const char *skip_blanks(const char *at, const char *end) {
    while (at < end && is_blank(*at)) at++;
    return at;
}

static inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/* Takes the next line that is not empty, without its end, off `rest`. False if there is none. */
bool text_next_line(Slice *rest, Slice *line);
/* Takes the next run of characters that are not blank off `rest`. Empty if there is none. */
static inline Slice text_next_word(Slice *rest) {
    const char *end = rest->data + rest->size, *start = skip_blanks(rest->data, end), *at = start;
    while (at < end && !is_blank(*at)) at++;
    *rest = (Slice){at, (size_t)(end - at)};
    return (Slice){start, (size_t)(at - start)};
}

/* Without the blanks and the no-break spaces at either end. */
Slice text_trim(Slice text);
/* Whether it is `word`, in any case of the ASCII letters. */
bool text_is(Slice text, const char *word);
/* The position of `text`, in any case, in a list that ends with NULL, or -1. */
int text_index(Slice text, const char *const *list);
/* Whether one of `characters` is in it. */
bool text_holds(Slice text, const char *characters);
/* Refuses a NUL, which no id may hold. */
bool text_check_nul(Slice text, Fault *fault);

/* The first character that is not blank, or NUL. */
static inline char text_first(Slice text) {
    const char *end = text.data + text.size, *at = skip_blanks(text.data, end);
    return *(at < end ? at : "");
}

#endif
