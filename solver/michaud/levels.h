/* The implicit enumeration. Level j, the paper's P_j, has the solutions with j nonbasic columns. */
#ifndef SOLVER_MICHAUD_LEVELS_H
#define SOLVER_MICHAUD_LEVELS_H

#include "solver/exact/cutoff.h"
#include "solver/michaud/equivalent.h"

typedef struct {
    const Core *core;
    const Equivalent *equivalent;
    Cutoff *cutoff;
    uint64_t work_limit;
    Meter *meter;

    /* Kept up over all calls. */
    uint32_t levels, last_level, best_level;
} Levels;

/* The paper's s: the most that a solution within the cutoff can weigh. Where costs have a
 * common step, the target lies a whole step under the incumbent. So this turns negative, and all
 * search stops, once the incumbent costs K rounded up: the paper's stop for integer costs. */
double levels_allowance(const Levels *levels);

/* Goes through the solutions of admitted columns that weigh at most `ceiling` and the allowance,
 * and offers them. False if it ran out of work or the run is stopping. */
bool enumerate_levels(Levels *levels, double ceiling);

#endif
