/* The third improvement strategy of section 6: a plan may hide among too many tight columns. */
#ifndef SOLVER_MAM_DEGENERACY_H
#define SOLVER_MAM_DEGENERACY_H

#include "solver/mam/subproblem.h"

/* Looks for tight columns that partition the open tasks, which they must all cover. If it finds
 * some, it writes them with the fixed columns to `plan`, and counts those; else it returns NONE. */
uint32_t find_tight_plan(MamSubproblem *sub, uint32_t *plan);

#endif
