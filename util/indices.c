#include "util/indices.h"

#include <stdlib.h>

bool indices_grow(Indices *list) {
    if (list->capacity > UINT32_MAX / 2) return false;
    uint32_t capacity = list->capacity ? 2 * list->capacity : 64;
    uint32_t *items = reallocarray(list->items, capacity, sizeof *items);
    if (!items) return false;
    list->items = items;
    list->capacity = capacity;
    return true;
}

bool indices_reserve(Indices *list, uint32_t count) {
    while (list->capacity < count)
        if (!indices_grow(list)) return false;
    return true;
}

static int compare_indices(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void indices_sort(Indices *list) {
    if (list->count) qsort(list->items, list->count, sizeof *list->items, compare_indices);
}

void indices_reverse(Indices *list) {
    for (uint32_t i = 0, k = list->count; i + 1 < k; i++) {
        uint32_t item = list->items[--k];
        list->items[k] = list->items[i];
        list->items[i] = item;
    }
}

bool indices_hold(const Indices *ascending, uint32_t index) {
    return ascending->count &&
           bsearch(&index, ascending->items, ascending->count, sizeof index, compare_indices);
}

void indices_free(Indices *list) {
    free(list->items);
    *list = (Indices){0};
}
