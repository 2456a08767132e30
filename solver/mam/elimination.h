/* Variable elimination, section 5: a trial solves the problem over the columns of little slack. */
#ifndef SOLVER_MAM_ELIMINATION_H
#define SOLVER_MAM_ELIMINATION_H

#include "solver/mam/search.h"

typedef struct {
    const uint64_t *columns; /* a bitset */
    const double *duals;     /* to start from, or NULL for the paper's 0 */
    double width;            /* times the paper's delta; if INFINITY, the trial ends the run */
    uint64_t work_limit;
} Trial;

/* Raises the run's bound as far as the trial proves it. False if the work ran out. */
bool run_trial(MamSearch *search, const Trial *trial);

#endif
