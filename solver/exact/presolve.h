/* Shrinks a core without losing its cheapest solution. */
#ifndef SOLVER_EXACT_PRESOLVE_H
#define SOLVER_EXACT_PRESOLVE_H

#include "solver/exact/core.h"

typedef enum { PRESOLVE_DONE, PRESOLVE_INFEASIBLE, PRESOLVE_STOPPED } PresolveResult;

/* A core that is left with no tasks is solved: `fixed` is its cheapest solution. */
PresolveResult presolve(Core *core, Meter *meter);

/* One rule alone: a bitset, in the arena, with the cheapest of all columns that have the same
 * tasks. NULL when the run is stopping. */
const uint64_t *distinct_columns(const Matrix *matrix, Arena *arena, Meter *meter);

/* ---- The rules. Each only clears `alive` or sets `drop`. False means infeasible, unless the run
 * is stopping. ---- */

typedef struct {
    const Matrix *matrix;
    uint64_t *alive; /* a bitset of columns */
    uint32_t *count; /* by task: its living columns */
    bool *drop;      /* by task */
    bool emptied;    /* some task lost its last column */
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

/* Removes each column that meets every column of some task that it does not hold. That takes in the
 * rules for forced columns and for dominated rows. */
bool remove_blocking_columns(Reduction *reduction);
/* Of columns with the same tasks, keeps the cheapest. */
bool remove_duplicate_columns(Reduction *reduction);
/* Of tasks with the same living columns, keeps the first. */
bool drop_duplicate_tasks(Reduction *reduction);

#endif
