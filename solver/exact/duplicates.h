/* The presolve rules for columns that are alike, and for tasks that are. */
#ifndef SOLVER_EXACT_DUPLICATES_H
#define SOLVER_EXACT_DUPLICATES_H

#include "solver/exact/reduction.h"

/* Of columns with the same tasks and weights, keeps the cheapest. */
bool remove_duplicate_columns(Reduction *reduction);
/* Of tasks with the same living columns, keeps the first. */
bool drop_duplicate_tasks(Reduction *reduction);

/* One rule alone: a bitset, in the arena, with the cheapest of all columns that have the same
 * tasks, and the same weights in `weighted` unless that is NULL. NULL when the run is stopping. */
const uint64_t *distinct_columns(const Matrix *matrix, const Matrix *weighted, Arena *arena,
                                 Meter *meter);

#endif
