/* A search of one core on a budget: presolve, then enumeration, then duals, then the LP's tree,
 * each only if those before it did not settle the matter. */
#ifndef SOLVER_EXACT_BUDGETED_SEARCH_H
#define SOLVER_EXACT_BUDGETED_SEARCH_H

#include "solver/exact/cutoff.h"

/* Changes the core. True if the search ended within `work`, which does not count presolve. */
bool search_on_budget(Core *core, Cutoff *cutoff, uint64_t work, Meter *meter);

#endif
