#include "util/json_writer.h"

#include "util/number.h"

#include <math.h>
#include <stdio.h>

size_t utf8_length(const char *at, const char *end) {
    const unsigned char *bytes = (const unsigned char *)at;
    if (bytes[0] < 0x80) return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4) return 0;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if ((size_t)(end - at) < length) return 0;
    uint32_t point = bytes[0] & (0xFFU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        point = point << 6 | (bytes[i] & 0x3FU);
    }
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = point >= 0xD800 && point <= 0xDFFF;
    return point < least[length] || point > 0x10FFFF || surrogate ? 0 : length;
}

bool is_text(Slice text) {
    for (size_t i = 0, length; i < text.size; i += length) {
        length = utf8_length(text.data + i, text.data + text.size);
        if (!length || !text.data[i]) return false;
    }
    return true;
}

/* The code of the control character at `at`, or -1. U+0080 to U+009F are controls too. */
static int control_code(const char *at, size_t length) {
    const unsigned char *bytes = (const unsigned char *)at;
    if (length == 1 && (bytes[0] < 0x20 || bytes[0] == 0x7F)) return bytes[0];
    return length == 2 && bytes[0] == 0xC2 && bytes[1] < 0xA0 ? bytes[1] : -1;
}

static void write_escaped(Buffer *out, Slice text, bool in_quotes) {
    const char *end = text.data + text.size, *clean = text.data;
    for (const char *at = text.data; at < end;) {
        size_t length = utf8_length(at, end);
        int control = control_code(at, length);
        bool special = in_quotes && (*at == '"' || *at == '\\');
        if (length && control < 0 && !special) {
            at += length;
            continue;
        }
        char escape[16] = {'\\', *at};
        if (control >= 0) snprintf(escape, sizeof escape, "\\u%04x", (unsigned)control);
        buffer_add(out, clean, (size_t)(at - clean));
        buffer_add_text(out, length ? escape : "\xEF\xBF\xBD");
        clean = at += length ? length : 1;
    }
    buffer_add(out, clean, (size_t)(end - clean));
}

void write_printable(Buffer *out, Slice text) { write_escaped(out, text, false); }

void print_message(const char *prefix, const char *format, va_list arguments) {
    char message[2048];
    vsnprintf(message, sizeof message, format, arguments);
    Buffer line = {0};
    write_printable(&line, slice_of(message));
    fprintf(stderr, "%s%s\n", prefix, line.failed ? "out of memory" : line.data);
    buffer_free(&line);
}

void write_string(Buffer *out, Slice text) {
    buffer_add_char(out, '"');
    write_escaped(out, text, true);
    buffer_add_char(out, '"');
}

void write_number(Buffer *out, double value) {
    NumberText room;
    buffer_add_slice(out, isfinite(value) ? format_decimal(value, &room) : slice_of("null"));
}

void write_separator(Buffer *out) {
    if (out->size && out->data[out->size - 1] != '{' && out->data[out->size - 1] != '[')
        buffer_add_char(out, ',');
}

void write_key(Buffer *out, const char *key) {
    write_separator(out);
    write_string(out, slice_of(key));
    buffer_add_char(out, ':');
}

void write_text_member(Buffer *out, const char *key, const char *text) {
    write_key(out, key);
    if (text)
        write_string(out, slice_of(text));
    else
        buffer_add_text(out, "null");
}

void write_number_member(Buffer *out, const char *key, double value) {
    write_key(out, key);
    write_number(out, value);
}

void write_json_member(Buffer *out, const char *key, Slice json) {
    write_key(out, key);
    buffer_add_slice(out, json.size ? json : slice_of("null"));
}

void write_truth_member(Buffer *out, const char *key, bool truth) {
    write_json_member(out, key, slice_of(truth ? "true" : "false"));
}

void write_finite_member(Buffer *out, const char *key, double value) {
    if (isfinite(value)) write_number_member(out, key, value);
}
