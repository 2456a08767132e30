#include "job/uses.h"

#include <stdlib.h>

typedef struct {
    uint32_t limit;
    double weight;
} Use;

void uses_add(Uses *uses, uint32_t limit, double weight) {
    buffer_add(&uses->pairs, &(Use){limit, weight}, sizeof(Use));
}

static int compare_uses(const void *left, const void *right) {
    uint32_t a = ((const Use *)left)->limit, b = ((const Use *)right)->limit;
    return (a > b) - (a < b);
}

bool uses_sort(Uses *uses, isud_uses *sorted) {
    Use *pairs = BUFFER_ITEMS(&uses->pairs, Use);
    size_t count = BUFFER_COUNT(&uses->pairs, Use), ascending = 1;
    while (ascending < count && pairs[ascending - 1].limit < pairs[ascending].limit) ascending++;
    if (ascending < count) qsort(pairs, count, sizeof *pairs, compare_uses);
    uses->limits.count = 0;
    buffer_clear(&uses->weights);
    for (size_t i = 0; i < count; i++) {
        if (!indices_add(&uses->limits, pairs[i].limit)) return false;
        buffer_add(&uses->weights, &pairs[i].weight, sizeof(double));
    }
    *sorted =
        (isud_uses){uses->limits.count, uses->limits.items, BUFFER_ITEMS(&uses->weights, double)};
    return !uses->pairs.failed && !uses->weights.failed;
}

void uses_free(Uses *uses) {
    buffer_free(&uses->pairs);
    indices_free(&uses->limits);
    buffer_free(&uses->weights);
}
