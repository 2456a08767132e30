#include "solver/base/sort.h"

#include "solver/base/random.h"

#include <stdbool.h>
#include <stdlib.h>

enum { FEW = 12 };

static bool before(Ranked a, Ranked b) {
    return (a.key < b.key) | ((a.key == b.key) & (a.index < b.index));
}

/* Splits around a pseudo-random item without branching on the keys, and returns its place. */
static size_t split(Ranked *items, size_t count) {
    size_t at = random_below(&(Random){count + items[0].index}, (uint32_t)count), low = 0;
    Ranked pivot = items[at];
    items[at] = items[count - 1];
    for (size_t k = 0; k + 1 < count; k++) {
        Ranked item = items[k];
        items[k] = items[low];
        items[low] = item;
        low += before(item, pivot);
    }
    items[count - 1] = items[low];
    items[low] = pivot;
    return low;
}

void rank_sort(Ranked *items, size_t count) {
    while (count > FEW) {
        size_t at = split(items, count);
        rank_sort(items + at + 1, count - at - 1);
        count = at;
    }
    for (size_t k = 1; k < count; k++) {
        Ranked item = items[k];
        size_t to = k;
        for (; to > 0 && before(item, items[to - 1]); to--) items[to] = items[to - 1];
        items[to] = item;
    }
}

size_t rank_select(Ranked *items, size_t count, size_t wanted) {
    if (wanted >= count) return count;
    for (size_t low = 0, high = count; low < wanted && wanted < high;) {
        size_t at = low + split(items + low, high - low);
        if (at < wanted)
            low = at + 1;
        else
            high = at;
    }
    return wanted;
}

double rank_key(Ranked *items, size_t count, size_t place) {
    rank_select(items, count, place + 1);
    double key = items[0].key;
    for (size_t k = 1; k <= place; k++) key = items[k].key > key ? items[k].key : key;
    return key;
}

static int by_index(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

void sort_indices(uint32_t *indices, size_t count) {
    if (count > 64) {
        qsort(indices, count, sizeof *indices, by_index);
        return;
    }
    for (size_t k = 1; k < count; k++) {
        uint32_t index = indices[k];
        size_t to = k;
        for (; to > 0 && index < indices[to - 1]; to--) indices[to] = indices[to - 1];
        indices[to] = index;
    }
}
