/* The feasibility test of section 4. */
#ifndef SOLVER_MAM_FEASIBILITY_H
#define SOLVER_MAM_FEASIBILITY_H

#include "solver/mam/subproblem.h"

/* Fixes the only column of a task while there is one, in a subproblem that was just loaded, and
 * then surveys it. False if a task has none. If no task stays open, the fixed columns are a plan.
 */
bool test_feasibility(MamSubproblem *sub);

#endif
