/* A list of numbers of tasks or columns, from 0. */
#ifndef UTIL_INDICES_H
#define UTIL_INDICES_H

#include <stdbool.h>
#include <stdint.h>

/* All zeros is an empty list. */
typedef struct {
    uint32_t *items;
    uint32_t count;
    uint32_t capacity;
} Indices;

bool indices_grow(Indices *list);
/* Makes room for `count` items in all. */
bool indices_reserve(Indices *list, uint32_t count);
void indices_sort(Indices *list);
void indices_reverse(Indices *list);
bool indices_hold(const Indices *ascending, uint32_t index);
void indices_free(Indices *list);

static inline bool indices_add(Indices *list, uint32_t index) {
    if (list->count == list->capacity && !indices_grow(list)) return false;
    list->items[list->count++] = index;
    return true;
}

#endif
