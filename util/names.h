/* The ids of a problem's tasks or of its columns, in order. */
#ifndef UTIL_NAMES_H
#define UTIL_NAMES_H

#include "util/number.h"

#define NO_INDEX UINT32_MAX

/* All zeros is empty. The ids "1" to "`numbered`" come first and take no memory; only those after
 * them are stored and hashed. */
typedef struct {
    uint32_t numbered;
    uint32_t stored;
    uint32_t hashed; /* how many of the stored ids are in `slots` */
    Buffer bytes;
    size_t *ends;    /* of each stored id in `bytes` */
    size_t capacity; /* of `ends` */
    uint32_t *slots; /* open addressing: a position in `ends` plus 1, or 0 */
    size_t slot_count;
} Names;

static inline uint32_t names_count(const Names *names) { return names->numbered + names->stored; }

uint32_t names_find(const Names *names, Slice id); /* or NO_INDEX */
/* `id` must be new. False without memory. */
bool names_add(Names *names, Slice id);
/* The same, for ids that may never be looked up: it leaves the hashing to names_index or the next
 * names_add. Until then, names_find goes through these ids one by one. */
bool names_append(Names *names, Slice id);
bool names_index(Names *names);
/* Valid while `names` and `room` stay as they are. */
Slice names_get(const Names *names, uint32_t index, NumberText *room);
/* As the next item of a JSON list, and as a whole one. */
void names_write_item(Buffer *out, const Names *names, uint32_t index);
void names_write(Buffer *out, const Names *names, const uint32_t *indices, uint32_t count);
/* As the next member of a JSON object, with this value. */
void names_write_number(Buffer *out, const Names *names, uint32_t index, double value);
/* Opens the next object of a JSON list, with this "id". */
void names_open_object(Buffer *out, const Names *names, uint32_t index);
void names_free(Names *names);

#endif
