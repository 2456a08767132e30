/* Numbers to and from text. The programs never call setlocale, so the decimal mark is a point. */
#ifndef UTIL_NUMBER_H
#define UTIL_NUMBER_H

#include "util/buffer.h"

typedef struct {
    char text[32];
} NumberText;

static inline bool is_digit(char c) { return (unsigned char)(c - '0') < 10; }

/* Digits only. False for anything else, and past UINT64_MAX. */
bool parse_whole(Slice text, uint64_t *value);
/* A decimal number with an optional sign and exponent. One too large comes out infinite. */
bool parse_decimal(Slice text, double *value);

/* Both return a view into `room`, with a NUL after it. */
Slice format_whole(uint64_t value, NumberText *room);
/* The shortest usual spelling that reads back as the same double. */
Slice format_decimal(double value, NumberText *room);

#endif
