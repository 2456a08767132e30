#include "util/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_NUMBER = 400 };

bool parse_whole(Slice text, uint64_t *value) {
    uint64_t sum = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (!is_digit(text.data[i]) || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, (uint64_t)(text.data[i] - '0'), &sum))
            return false;
    }
    *value = sum;
    return text.size > 0;
}

bool parse_decimal(Slice text, double *value) {
    uint64_t whole;
    if (parse_whole(text, &whole)) {
        *value = (double)whole;
        return true;
    }
    if (text.size == 0 || text.size > LONGEST_NUMBER) return false;
    char copy[LONGEST_NUMBER + 1], *end;
    memcpy(copy, text.data, text.size);
    copy[text.size] = '\0';
    /* strtod alone would also take "nan", "inf" and hexadecimal. */
    if (strspn(copy, "0123456789+-.eE") != text.size) return false;
    *value = strtod(copy, &end);
    return end == copy + text.size;
}

Slice format_whole(uint64_t value, NumberText *room) {
    char *end = room->text + sizeof room->text - 1, *at = end;
    *end = '\0';
    do {
        *--at = (char)('0' + value % 10);
        value /= 10;
    } while (value);
    return (Slice){at, (size_t)(end - at)};
}

Slice format_decimal(double value, NumberText *room) {
    if (value >= 0 && value < 0x1p53 && value == floor(value))
        return format_whole((uint64_t)value, room);
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(room->text, sizeof room->text, "%.*g", digits, value);
        if (strtod(room->text, NULL) == value) break;
    }
    return slice_of(room->text);
}
