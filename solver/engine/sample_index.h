/* Finds the columns that lie wholly inside a set of tasks. Each column is filed under its first
 * task with three others as a sample, which rules out most without a look at the matrix. Nothing
 * here depends on the plan, so a move costs it nothing. */
#ifndef SOLVER_ENGINE_SAMPLE_INDEX_H
#define SOLVER_ENGINE_SAMPLE_INDEX_H

#include "solver/model/pool.h"

typedef struct {
    uint32_t column, sample[3];
} ColumnSample;

typedef struct {
    const Matrix *matrix;
    uint32_t *start; /* by task */
    ColumnSample *entry;
} SampleIndex;

bool sample_index_build(SampleIndex *samples, const Pool *pool, Arena *arena, Meter *meter);
/* `holds` marks `tasks`. Writes the columns inside whose reduced cost is at most `limit`, and
 * counts them. */
uint32_t sample_index_gather(const SampleIndex *samples, List tasks, const bool *holds,
                             const double *reduced, double limit, uint32_t *columns, Meter *meter);
/* Writes the columns that, going by their samples, meet the tasks in `holds` and at most one
 * cluster besides, and counts them. */
uint32_t sample_index_near(const SampleIndex *samples, const bool *holds,
                           const uint32_t *cluster_of, uint32_t *columns, Meter *meter);

#endif
