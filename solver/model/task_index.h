/* The index from a task to its columns. */
#ifndef SOLVER_MODEL_TASK_INDEX_H
#define SOLVER_MODEL_TASK_INDEX_H

#include "solver/model/run.h"

typedef struct {
    size_t *start;
    uint32_t *entry;
} TaskIndex;

static inline List task_columns(const TaskIndex *index, uint32_t task) {
    size_t start = index->start[task];
    return (List){index->entry + start, (uint32_t)(index->start[task + 1] - start)};
}

/* Indexes `columns`, or all if columns.at is NULL; each task lists them in the order given. False
 * when the run is stopping. */
bool task_index_build(TaskIndex *index, const Matrix *matrix, List columns, Arena *arena,
                      Meter *meter);

#endif
