/* What a search on a core is for: to replace the whole plan, to replace some of its clusters, or
 * just to find the core's best solution. */
#ifndef SOLVER_EXACT_CUTOFF_H
#define SOLVER_EXACT_CUTOFF_H

#include "solver/exact/core.h"
#include "solver/model/partition.h"

typedef struct {
    Run *run;
    Source source;
    uint32_t *columns; /* scratch, with room for one item a task, of the core and of the pool */
    unsigned found;

    Partition *partition; /* to replace clusters */
    uint32_t *best;       /* to keep the best solution's origins here instead */
    uint32_t best_count;
    double least_gain; /* with `best`: by how much a solution must undercut the last */
    double target;     /* with either: the most that a solution may cost */
} Goal;

static inline double goal_target(const Goal *goal) {
    return goal->partition || goal->best ? goal->target : goal->run->target;
}

static inline double goal_cutoff(const Goal *goal, const Core *core) {
    return core_cutoff(core, goal_target(goal));
}

/* Offers a solution of the core, and lowers the target if it is an improvement. Columns that are
 * no solution are passed over, since the LP's values are not to be trusted. */
void goal_offer(Goal *goal, const Core *core, List columns);

#endif
