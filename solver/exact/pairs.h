/* The pairs of tasks that a fractional solution holds partly together. There is one unless the
 * solution is whole (Ryan and Foster 1981). A fractional column of one task or none is listed too,
 * as `first` with `second` NONE: no pair can say that a task stands alone. So is any fractional
 * column if there is no pair, as when limits make the LP mix columns that have the same tasks. */
#ifndef SOLVER_EXACT_PAIRS_H
#define SOLVER_EXACT_PAIRS_H

#include "solver/model/run.h"

typedef struct {
    uint32_t first, second;
    double share; /* of the solution's columns that hold both */
} Pair;

typedef struct {
    Pair *at;
    uint32_t count;
    size_t capacity;

    /* Private. */
    size_t table_size; /* a power of two */
    const Matrix *matrix;
    uint32_t *partners;
    double *value, *together;
    uint64_t *signature, *seen, listings;
} Pairs;

/* The LP has `rows`. Check the arena afterwards. */
void pairs_init(Pairs *pairs, const Matrix *matrix, size_t rows, Arena *arena);
/* `values` go with `support`. Of pairs that lie together in the same columns, it lists one. */
void pairs_list(Pairs *pairs, List support, const double *values, Meter *meter);

#endif
