/* Branching until the complementary problem yields disjoint columns (Zaghrouti et al. 2014,
 * section 3.3). */
#ifndef SOLVER_ISUD_BRANCHING_H
#define SOLVER_ISUD_BRANCHING_H

#include "solver/isud/complementary.h"

typedef enum {
    BRANCHING_IMPROVED,
    BRANCHING_EXHAUSTED, /* no exchange of these columns improves the plan */
    BRANCHING_CUT_SHORT
} BranchingResult;

/* Searches depth first, the zero branch before the others. A path from the root takes at most
 * `detours` of the others, so 0 gives the paper's dive. */
BranchingResult search_directions(Complementary *cp, uint32_t detours, uint64_t work_limit);

#endif
