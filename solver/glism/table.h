/* The problem that one tree searches, with its costs as whole numbers from 0 up, so that all
 * arithmetic on it is exact. They are rounded down: what they exclude, the true costs exclude. */
#ifndef SOLVER_GLISM_TABLE_H
#define SOLVER_GLISM_TABLE_H

#include "solver/exact/core.h"

typedef struct {
    const Core *core;
    const Matrix *matrix;
    int64_t *cost;
    uint64_t *signature; /* by column: bit t % 64 for each of its tasks t */
    bool *in_start;      /* by column; these are disjoint */

    /* Private. A plan's cost here is at most `lift` plus its cost in the core times 2^exponent. */
    int exponent;
    int64_t lift, costliest_plan;
    Arena arena;
} GlismTable;

/* `in_start` is by the problem's column. False when the run is stopping; free it either way. */
bool table_init(GlismTable *table, const Core *core, const bool *in_start, Meter *meter);
void table_free(GlismTable *table);
/* The most that a plan may cost here and still beat the incumbent; under 2^48. */
int64_t table_cutoff(const GlismTable *table, const Run *run);

static inline bool are_orthogonal(const GlismTable *table, uint32_t a, uint32_t b) {
    if (!(table->signature[a] & table->signature[b])) return true;
    return table->matrix->tasks > 64 &&
           !lists_meet(column_tasks(table->matrix, a), column_tasks(table->matrix, b));
}

#endif
