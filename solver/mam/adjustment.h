/* The multiplier adjustment method of the appendix. */
#ifndef SOLVER_MAM_ADJUSTMENT_H
#define SOLVER_MAM_ADJUSTMENT_H

#include "solver/mam/subproblem.h"

typedef enum {
    ADJUSTMENT_MADE,
    ADJUSTMENT_STUCK,   /* the rules select no multiplier */
    ADJUSTMENT_FATHOMED /* or the run is stopping */
} Adjustment;

/* One iteration, steps 1 to 3, on a surveyed subproblem. The bound does not fall. Unless that
 * fathoms it, the tight columns are up to date and cover every open task. */
Adjustment adjust_multipliers(MamSubproblem *sub);

#endif
