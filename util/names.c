#include "util/names.h"

#include "util/json_writer.h"

#include <stdlib.h>

/* N for the usual spelling of N > 0, else 0: "007" is not "7". */
static uint64_t number_of(Slice id) {
    uint64_t number;
    return id.size && id.data[0] != '0' && parse_whole(id, &number) ? number : 0;
}

static inline Slice stored_id(const Names *names, uint32_t position) {
    size_t start = position ? names->ends[position - 1] : 0;
    return (Slice){names->bytes.data + start, names->ends[position] - start};
}

/* All the bytes of an id of up to 8, without a loop. Ids of one size have different words. */
static inline uint64_t word_of(const char *at, size_t size) {
    const unsigned char *bytes = (const unsigned char *)at;
    uint32_t first, last;
    if (size < 4)
        return size ? (uint64_t)bytes[0] << 16 | (uint64_t)bytes[size / 2] << 8 | bytes[size - 1]
                    : 0;
    memcpy(&first, at, 4);
    memcpy(&last, at + size - 4, 4);
    return (uint64_t)first << 32 | last;
}

static inline uint64_t mix(uint64_t hash) {
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

/* The table's address seeds the hash, so that no fixed set of ids collides in every run. */
static inline size_t home_of(const Names *names, Slice id) {
    uint64_t hash = (uintptr_t)names->slots * (2 * id.size + 1);
    for (; id.size > 8; id = (Slice){id.data + 8, id.size - 8})
        hash = mix(hash ^ word_of(id.data, 8));
    return mix(hash ^ word_of(id.data, id.size)) & (names->slot_count - 1);
}

static inline bool same_id(Slice a, Slice b) {
    return a.size == b.size &&
           (a.size <= 8 ? word_of(a.data, a.size) == word_of(b.data, a.size) : slice_equal(a, b));
}

static size_t next_slot(const Names *names, size_t slot) {
    return (slot + 1) & (names->slot_count - 1);
}

bool names_index(Names *names) {
    if (names->stored > names->slot_count / 2) {
        uint32_t *slots = calloc(2 * names->capacity, sizeof *slots);
        if (!slots) return false;
        free(names->slots);
        names->slots = slots;
        names->slot_count = 2 * names->capacity;
        names->hashed = 0;
    }
    /* The ids are distinct, so each takes the first free slot without a comparison. */
    while (names->hashed < names->stored) {
        size_t slot = home_of(names, stored_id(names, names->hashed));
        while (names->slots[slot]) slot = next_slot(names, slot);
        names->slots[slot] = ++names->hashed;
    }
    return true;
}

uint32_t names_find(const Names *names, Slice id) {
    uint64_t number = names->numbered ? number_of(id) : 0;
    if (number && number <= names->numbered) return (uint32_t)number - 1;
    if (names->hashed) {
        for (size_t slot = home_of(names, id); names->slots[slot]; slot = next_slot(names, slot))
            if (same_id(stored_id(names, names->slots[slot] - 1), id))
                return names->numbered + names->slots[slot] - 1;
    }
    for (uint32_t i = names->hashed; i < names->stored; i++)
        if (slice_equal(stored_id(names, i), id)) return names->numbered + i;
    return NO_INDEX;
}

bool names_append(Names *names, Slice id) {
    if (!names->stored && number_of(id) == (uint64_t)names->numbered + 1) {
        names->numbered++;
        return true;
    }
    if (names->stored == names->capacity) {
        size_t capacity = names->capacity ? 2 * names->capacity : 32;
        size_t *ends = reallocarray(names->ends, capacity, sizeof *ends);
        if (!ends) return false;
        names->ends = ends;
        names->capacity = capacity;
    }
    buffer_add_slice(&names->bytes, id);
    if (names->bytes.failed) return false;
    names->ends[names->stored++] = names->bytes.size;
    return true;
}

bool names_add(Names *names, Slice id) { return names_append(names, id) && names_index(names); }

Slice names_get(const Names *names, uint32_t index, NumberText *room) {
    return index < names->numbered ? format_whole((uint64_t)index + 1, room)
                                   : stored_id(names, index - names->numbered);
}

void names_write_item(Buffer *out, const Names *names, uint32_t index) {
    NumberText room;
    write_separator(out);
    write_string(out, names_get(names, index, &room));
}

void names_write(Buffer *out, const Names *names, const uint32_t *indices, uint32_t count) {
    buffer_add_char(out, '[');
    for (uint32_t i = 0; i < count; i++) names_write_item(out, names, indices[i]);
    buffer_add_char(out, ']');
}

void names_write_number(Buffer *out, const Names *names, uint32_t index, double value) {
    names_write_item(out, names, index);
    buffer_add_char(out, ':');
    write_number(out, value);
}

void names_open_object(Buffer *out, const Names *names, uint32_t index) {
    NumberText room;
    write_separator(out);
    buffer_add_text(out, "{\"id\":");
    write_string(out, names_get(names, index, &room));
}

void names_free(Names *names) {
    buffer_free(&names->bytes);
    free(names->ends);
    free(names->slots);
    *names = (Names){0};
}
