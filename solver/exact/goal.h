/* What a search on a core is for: to replace some of the plan's clusters, or the whole plan. */
#ifndef SOLVER_EXACT_GOAL_H
#define SOLVER_EXACT_GOAL_H

#include "solver/exact/core.h"
#include "solver/model/partition.h"

typedef struct {
    Run *run;
    Partition *partition; /* NULL for the whole plan */
    double target;        /* with a partition: the most that the replacement may cost */
    Source source;
    uint32_t *columns; /* scratch, with room for one item a task, of the core and of the pool */
    unsigned found;
} Goal;

static inline double goal_target(const Goal *goal) {
    return goal->partition ? goal->target : goal->run->target;
}

static inline double goal_cutoff(const Goal *goal, const Core *core) {
    return core_cutoff(core, goal_target(goal));
}

/* Offers a solution of the core, and lowers the target if it is an improvement. Columns that are
 * no solution are passed over, since the LP's values are not to be trusted. */
void goal_offer(Goal *goal, const Core *core, List columns);

#endif
