/* Writes JSON, and text for terminals, onto a buffer. jansson's writer would print 0.1 with 17
 * digits and allocate a node for every id of a solution. */
#ifndef UTIL_JSON_WRITER_H
#define UTIL_JSON_WRITER_H

#include "util/buffer.h"

#include <stdarg.h>

/* The length of the well-formed UTF-8 character at `at`, or 0. */
size_t utf8_length(const char *at, const char *end);
/* Whether it is UTF-8 without a NUL. */
bool is_text(Slice text);

/* Adds a comma, unless an object or a list has just been opened. */
void write_separator(Buffer *out);
void write_key(Buffer *out, const char *key);

/* Bytes that are not UTF-8 become U+FFFD. */
void write_string(Buffer *out, Slice text);
void write_number(Buffer *out, double value); /* null unless finite */

void write_text_member(Buffer *out, const char *key, const char *text); /* null for NULL */
void write_number_member(Buffer *out, const char *key, double value);
void write_finite_member(Buffer *out, const char *key, double value); /* or nothing */
void write_truth_member(Buffer *out, const char *key, bool truth);
/* `json` is written as it is; null if it is empty. */
void write_json_member(Buffer *out, const char *key, Slice json);

/* Spells out control characters, so that a user's text cannot drive a terminal or forge a line
 * of a log. */
void write_printable(Buffer *out, Slice text);
/* Prints a prefix and a message that way, as one line on standard error. */
void print_message(const char *prefix, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

#endif
