/* A search of one core on a budget: presolve, then enumeration, then duals, then the LP's tree,
 * each only if those before it did not settle the matter. */
#ifndef SOLVER_EXACT_BUDGETED_SEARCH_H
#define SOLVER_EXACT_BUDGETED_SEARCH_H

#include "solver/base/random.h"
#include "solver/exact/cutoff.h"

typedef struct {
    Core *core; /* is changed */
    Cutoff *cutoff;
    uint64_t work; /* allowed after presolve and any dive, which earns some more */
    /* While the core has more tasks than this, the search dives: it fixes columns that the LP
     * favours, and so may miss solutions. */
    uint32_t most_tasks;
    Random *random;
    Meter *meter;
} BudgetedSearch;

/* True if the search ended within its work. */
bool search_on_budget(const BudgetedSearch *attempt);

#endif
