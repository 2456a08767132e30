/* The reduced problem (Zaghrouti et al. 2014, section 3.1). */
#ifndef SOLVER_ISUD_REDUCED_H
#define SOLVER_ISUD_REDUCED_H

#include "solver/model/partition.h"

/* Pivots in compatible columns until none lowers the cost. */
void solve_reduced_problem(Partition *partition);

#endif
