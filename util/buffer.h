/* Byte strings: a borrowed view, and an owned one that grows. */
#ifndef UTIL_BUFFER_H
#define UTIL_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const char *data;
    size_t size;
} Slice;

static inline Slice slice_of(const char *text) { return (Slice){text, strlen(text)}; }

static inline bool slice_equal(Slice a, Slice b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool slice_is(Slice slice, const char *text) {
    return slice_equal(slice, slice_of(text));
}

static inline bool slice_starts(Slice slice, const char *text) {
    size_t size = strlen(text);
    return slice.size >= size && memcmp(slice.data, text, size) == 0;
}

/* The position of `word` in a list that ends with NULL, or -1. */
int slice_index(Slice word, const char *const *list);

/* All zeros is an empty buffer. Once an allocation fails, `failed` stays set and nothing more is
 * added, so a writer checks once, at the end. Unless `data` is NULL, a NUL follows the bytes. */
typedef struct {
    char *data;
    size_t size;
    size_t capacity;
    bool failed;
} Buffer;

/* Makes room for `extra` more bytes and the NUL. */
bool buffer_reserve(Buffer *buffer, size_t extra);
void buffer_add(Buffer *buffer, const void *data, size_t size);
void buffer_clear(Buffer *buffer); /* keeps the memory and forgets a failure */
void buffer_free(Buffer *buffer);

/* For a buffer that holds an array. */
#define BUFFER_ITEMS(buffer, type) ((type *)(void *)(buffer)->data)
#define BUFFER_COUNT(buffer, type) ((buffer)->size / sizeof(type))

static inline void buffer_add_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

static inline void buffer_add_slice(Buffer *buffer, Slice slice) {
    buffer_add(buffer, slice.data, slice.size);
}

static inline void buffer_add_char(Buffer *buffer, char c) { buffer_add(buffer, &c, 1); }

static inline Slice buffer_slice(const Buffer *buffer) {
    return (Slice){buffer->data ? buffer->data : "", buffer->size};
}

#endif
