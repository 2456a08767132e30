/* What the rules of presolve work on. A rule only clears `alive` or sets `drop`. It returns false
 * if the problem is infeasible or the run is stopping. */
#ifndef SOLVER_EXACT_REDUCTION_H
#define SOLVER_EXACT_REDUCTION_H

#include "solver/model/run.h"

typedef struct {
    const Matrix *matrix;
    const uint32_t *origin; /* as in a core, or NULL if the matrix is the run's */
    const Matrix *weighted; /* NULL, or the same columns with all their rows */
    const double *own_cost; /* with `weighted`, by column */
    bool drops_any_twin;    /* even where a plan might want both, or either */
    uint64_t *alive;        /* a bitset of columns */
    uint32_t *count;        /* by task: its living columns */
    bool *drop;             /* by task */
    bool emptied;           /* some task lost its last column */
    Meter *meter;
    Arena *scratch;
} Reduction;

static inline void reduction_remove(Reduction *reduction, uint32_t column) {
    List tasks = column_tasks(reduction->matrix, column);
    reduction->alive[column / 64] &= ~(1ULL << (column % 64));
    for (uint32_t i = 0; i < tasks.count; i++)
        reduction->emptied |= --reduction->count[tasks.at[i]] == 0;
    reduction->meter->work += 10 + tasks.count;
}

#endif
