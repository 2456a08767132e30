/* Method `mam` with limits of choice. They change its path, and never what it proves. */
#ifndef SOLVER_MAM_METHOD_H
#define SOLVER_MAM_METHOD_H

#include "solver/model/run.h"

typedef struct {
    size_t bytes;       /* for the list of candidates */
    uint64_t cold_work; /* for the trials that start from multipliers of 0 */
} AdjustmentLimits;

void solve_by_adjustment(Run *run, AdjustmentLimits limits);

#endif
