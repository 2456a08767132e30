/* The columns of the complementary problem, in sparse form.
 *
 * The paper has a row for each task that compares it with the first task of its cluster. Here the
 * row compares it with the next one. That allows the same directions, and a column has entries only
 * where it enters or leaves a cluster. */
#ifndef SOLVER_ISUD_TABLEAU_H
#define SOLVER_ISUD_TABLEAU_H

#include "solver/model/partition.h"

typedef struct {
    uint32_t rows, columns;
    uint32_t *origin;  /* the pool's column */
    long double *cost; /* reduced by each cluster's cost, spread evenly over its tasks */
    double *magnitude; /* of the terms in `cost`, which bounds its rounding error */
    size_t *start;
    uint32_t *entry; /* twice the row, plus 1 if the value is -1 rather than +1 */
    Arena arena;
} Tableau;

/* Takes those of the pool's `columns` that can be part of a direction. False when the run is
 * stopping; free it either way. */
bool tableau_build(Tableau *tableau, Partition *partition, List columns);
void tableau_free(Tableau *tableau);

static inline List tableau_entries(const Tableau *tableau, uint32_t column) {
    size_t start = tableau->start[column];
    return (List){tableau->entry + start, (uint32_t)(tableau->start[column + 1] - start)};
}

static inline double entry_value(uint32_t entry) { return entry % 2 ? -1 : 1; }

#endif
