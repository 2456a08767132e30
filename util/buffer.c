#include "util/buffer.h"

#include <stdlib.h>

int slice_index(Slice word, const char *const *list) {
    for (int i = 0; list[i]; i++)
        if (slice_is(word, list[i])) return i;
    return -1;
}

bool buffer_reserve(Buffer *buffer, size_t extra) {
    if (buffer->failed) return false;
    if (extra < buffer->capacity - buffer->size) return true;
    size_t capacity = buffer->capacity + buffer->capacity / 2 + 256;
    char *data = NULL;
    if (extra < SIZE_MAX / 2 - buffer->size) {
        if (capacity <= buffer->size + extra) capacity = buffer->size + extra + 1;
        data = realloc(buffer->data, capacity);
    }
    if (!data) {
        buffer->failed = true;
        return false;
    }
    data[buffer->size] = '\0';
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_add(Buffer *buffer, const void *data, size_t size) {
    if (!buffer_reserve(buffer, size)) return;
    if (size) memcpy(buffer->data + buffer->size, data, size);
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
}

void buffer_clear(Buffer *buffer) {
    buffer->size = 0;
    buffer->failed = false;
    if (buffer->data) buffer->data[0] = '\0';
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
