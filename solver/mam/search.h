/* The branch and bound of sections 3 and 4, with the improvement strategies of section 6. */
#ifndef SOLVER_MAM_SEARCH_H
#define SOLVER_MAM_SEARCH_H

#include "solver/base/sort.h"
#include "solver/mam/adjustment.h"
#include "solver/mam/candidates.h"

enum {
    MEASURE_ITERATIONS,
    MEASURE_TRIALS,
    MEASURE_ELIMINATED_SHARE,
    MEASURE_FIRST_ELIMINATED_SHARE,
    MEASURE_WARM_ROUNDS
};

typedef struct {
    MamSubproblem sub;
    Candidates list;
    Units least_gain; /* the paper's rho */
    Units outside;    /* no plan that the root leaves out costs less */

    /* Private. */
    MamState *root;
    uint32_t *plan, *ones, *zeros, *branches;
    Candidate **children;
    Ranked *ranked;
} MamSearch;

/* `budget` is in bytes, for the candidates. False when the run is stopping; free it either way. */
bool search_init(MamSearch *search, size_t budget, Meter *meter);
void search_free(MamSearch *search);

/* One iteration on the subproblem. */
Adjustment search_adjust(MamSearch *search);
/* Offers the plan that an iteration's tight columns may hold. False if the subproblem is fathomed.
 */
bool search_collect(MamSearch *search);
/* States that no plan below the root costs less. */
void search_raise_bound(MamSearch *search, Units bound);
/* Searches below the subproblem, to the end or until the least bound passes `far_enough`. False if
 * the meter reaches `work_limit` first. */
bool search_tree(MamSearch *search, Units far_enough, uint64_t work_limit);

#endif
