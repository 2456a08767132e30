/* Shrinks a core without losing its cheapest solution. */
#ifndef SOLVER_EXACT_PRESOLVE_H
#define SOLVER_EXACT_PRESOLVE_H

#include "solver/exact/core.h"

typedef enum { PRESOLVE_DONE, PRESOLVE_INFEASIBLE, PRESOLVE_STOPPED } PresolveResult;

/* A core that is left with no tasks is solved: `fixed` is its cheapest solution. */
PresolveResult presolve(Core *core, Meter *meter);

#endif
