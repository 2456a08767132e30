#ifndef SOLVER_LP_EXACT_DUALS_H
#define SOLVER_LP_EXACT_DUALS_H

#include "solver/model/run.h"

/* `duals` has room for the rows. It ends early if the run is stopping. */
void solve_duals(Run *run, double *duals, isud_duals *result);

#endif
