/* Gathers what one column uses of the limits, in any order. */
#ifndef JOB_USES_H
#define JOB_USES_H

#include "solver/isud.h"
#include "util/buffer.h"
#include "util/indices.h"

/* All zeros is empty. */
typedef struct {
    Buffer pairs;
    Indices limits;
    Buffer weights;
} Uses;

static inline void uses_clear(Uses *uses) { buffer_clear(&uses->pairs); }
void uses_add(Uses *uses, uint32_t limit, double weight);
/* In the solver's form, valid until the next change. A limit that came twice is listed twice. False
 * without memory. */
bool uses_sort(Uses *uses, isud_uses *sorted);
static inline void uses_add_up(isud_uses uses, long double *sums) {
    for (uint32_t i = 0; i < uses.count; i++) sums[uses.limits[i]] += uses.weights[i];
}
void uses_free(Uses *uses);

#endif
