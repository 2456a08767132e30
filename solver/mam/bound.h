/* Multiplier adjustment alone, as a quick lower bound for any matrix. */
#ifndef SOLVER_MAM_BOUND_H
#define SOLVER_MAM_BOUND_H

#include "solver/model/run.h"

/* No plan costs less than the result of up to `iterations` iterations. It is INFINITY if they prove
 * that there is no plan, and -INFINITY if the run is stopping. With a finite result, `duals`,
 * unless NULL, has the multipliers by task; they are rounded, so price them before relying on them.
 */
double multiplier_bound(const Matrix *matrix, unsigned iterations, double *duals, Meter *meter);

#endif
