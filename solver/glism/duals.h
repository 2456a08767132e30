/* Reducing the costs by duals changes no indicator of a basis of real columns. With good duals,
 * though, what a subproblem has spent says how far it is from the lower bound. */
#ifndef SOLVER_GLISM_DUALS_H
#define SOLVER_GLISM_DUALS_H

#include "solver/exact/core.h"

/* Makes a core of the run's problem, and raises the run's bound. False when the run is stopping;
 * free the core either way. */
bool reduce_by_duals(Core *core, Meter *meter);

#endif
