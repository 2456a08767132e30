#include "api/names.h"

#include "api/writer.h"

#include <stdlib.h>

/* N for the usual spelling of N > 0, else 0: "007" is not "7". */
static uint64_t number_of(Slice id) {
    uint64_t number;
    return id.size && id.data[0] != '0' && parse_whole(id, &number) ? number : 0;
}

static Slice stored_id(const Names *names, uint32_t position) {
    size_t start = position ? names->ends[position - 1] : 0;
    return (Slice){names->bytes.data + start, names->ends[position] - start};
}

/* The slot that holds `id`, or the free one where it belongs. The table's address seeds the hash,
 * so that no fixed set of ids collides in every run. */
static uint32_t *slot_of(const Names *names, Slice id) {
    uint64_t hash = (uintptr_t)names->slots;
    for (size_t i = 0; i < id.size; i++) {
        hash = (hash ^ (unsigned char)id.data[i]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    for (;; hash++) {
        uint32_t *slot = &names->slots[hash & (names->slot_count - 1)];
        if (!*slot || slice_equal(stored_id(names, *slot - 1), id)) return slot;
    }
}

static bool grow(Names *names) {
    size_t slot_count = names->slot_count ? 2 * names->slot_count : 64;
    size_t *ends = reallocarray(names->ends, slot_count / 2, sizeof *ends);
    if (!ends) return false;
    names->ends = ends;
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots) return false;
    free(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (uint32_t i = 0; i < names->stored; i++) *slot_of(names, stored_id(names, i)) = i + 1;
    return true;
}

uint32_t names_find(const Names *names, Slice id) {
    uint64_t number = names->numbered ? number_of(id) : 0;
    if (number && number <= names->numbered) return (uint32_t)number - 1;
    uint32_t slot = names->stored ? *slot_of(names, id) : 0;
    return slot ? names->numbered + slot - 1 : NO_INDEX;
}

bool names_add(Names *names, Slice id) {
    if (!names->stored && number_of(id) == (uint64_t)names->numbered + 1) {
        names->numbered++;
        return true;
    }
    if (names->stored == names->slot_count / 2 && !grow(names)) return false;
    buffer_add_slice(&names->bytes, id);
    if (names->bytes.failed) return false;
    uint32_t *slot = slot_of(names, id);
    names->ends[names->stored] = names->bytes.size;
    *slot = ++names->stored;
    return true;
}

Slice names_get(const Names *names, uint32_t index, Spelling *room) {
    return index < names->numbered ? spell_whole((uint64_t)index + 1, room)
                                   : stored_id(names, index - names->numbered);
}

void names_write(Buffer *out, const Names *names, const uint32_t *indices, uint32_t count) {
    buffer_add_char(out, '[');
    for (uint32_t i = 0; i < count; i++) {
        Spelling room;
        if (i) buffer_add_char(out, ',');
        write_string(out, names_get(names, indices[i], &room));
    }
    buffer_add_char(out, ']');
}

void names_free(Names *names) {
    buffer_free(&names->bytes);
    free(names->ends);
    free(names->slots);
    *names = (Names){0};
}
