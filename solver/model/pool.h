/* The problem's columns as a search sees them: indexed by task, and followed by one artificial
 * column for each task, which stands for leaving it uncovered.
 *
 * In an open run there is room between the two for late columns. A plan may have those, and the
 * matrix holds them beyond its count, but no index knows of them. */
#ifndef SOLVER_MODEL_POOL_H
#define SOLVER_MODEL_POOL_H

#include "solver/model/row_rules.h"
#include "solver/model/task_index.h"

typedef struct {
    const Matrix *matrix;
    uint32_t first_artificial;
    Rules *rules; /* NULL for plain set partitioning */
    TaskIndex index;
    uint32_t *identity;     /* identity[task] is task: the artificial columns' entries */
    double *least_share;    /* for each task, the least cost per task among its columns */
    uint32_t *alone;        /* for each task, the cheapest column of it alone, perhaps artificial */
    double artificial_cost; /* high enough to drive them out, as a rule; no proof relies on it */
    Arena arena;
} Pool;

/* Also gives the run its first bound, and with it the proof that some task has no column. False
 * when the run is stopping; free the pool either way. */
bool pool_build(Pool *pool, Meter *meter);
void pool_free(Pool *pool);

/* Each column with all its rows. */
static inline const Matrix *pool_rows(const Pool *pool) {
    return pool->rules ? &pool->rules->rows : pool->matrix;
}

/* What a core multiplies the row by. */
static inline double row_scale(const Pool *pool, uint32_t row) {
    return pool->rules ? pool->rules->scale[row] : 1;
}

/* Whether every plan is a partition of the tasks. */
static inline bool pool_is_exact(const Pool *pool) {
    return !pool->rules || pool->rules->exact_tasks;
}

static inline uint32_t artificial_column(const Pool *pool, uint32_t task) {
    return pool->first_artificial + task;
}

static inline bool is_artificial(const Pool *pool, uint32_t column) {
    return column >= pool->first_artificial;
}

static inline List pool_tasks(const Pool *pool, uint32_t column) {
    if (!is_artificial(pool, column)) return column_tasks(pool->matrix, column);
    return (List){pool->identity + (column - pool->first_artificial), 1};
}

#endif
