/* Sorting and selecting by a key. Ties go to the lower index, so results never depend on libc. */
#ifndef SOLVER_BASE_SORT_H
#define SOLVER_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    double key;
    uint32_t index;
} Ranked;

void rank_sort(Ranked *items, size_t count);
/* Moves the `wanted` lowest to the front, in no order. Returns the lesser of wanted and count. */
size_t rank_select(Ranked *items, size_t count, size_t wanted);
/* The key that sorting would put at `place`, which is less than `count`. Reorders the items. */
double rank_key(Ranked *items, size_t count, size_t place);
void sort_indices(uint32_t *indices, size_t count);

#endif
