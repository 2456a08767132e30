/* The paper's problem (3): a core in terms of the nonbasic columns of its LP.
 *
 * A solution of the core costs at least `bound` plus its columns' weights, whatever the LP did. The
 * basis only says which columns do not count towards a level, so no proof depends on it. Its
 * artificial variables are left out, which holds them at zero. */
#ifndef SOLVER_MICHAUD_EQUIVALENT_H
#define SOLVER_MICHAUD_EQUIVALENT_H

#include "solver/base/sort.h"
#include "solver/lp/relaxation.h"

typedef struct {
    double bound; /* the paper's K */
    /* By place: a column, keyed by its weight, which is its reduced cost or 0 if that is more. The
     * basic columns come first. The nonbasic ones up to `admitted` are the lightest, ascending. */
    Ranked *columns;
    uint32_t basic, admitted, count;
    Arena arena;
} Equivalent;

/* Keeps the columns that can be in a solution within `cutoff`, and admits the basic ones. False
 * when the run is stopping; free it either way. */
bool equivalent_init(Equivalent *equivalent, const Relaxation *lp, double cutoff, Meter *meter);
void equivalent_free(Equivalent *equivalent);
/* Admits up to `more` columns. Returns a weight below that of all others, or INFINITY if there are
 * none. */
double equivalent_admit(Equivalent *equivalent, uint32_t more, Meter *meter);

#endif
