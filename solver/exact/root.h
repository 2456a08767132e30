#ifndef SOLVER_EXACT_ROOT_H
#define SOLVER_EXACT_ROOT_H

#include "solver/exact/core.h"

/* The run's whole problem, with its columns' numbers unchanged and their costs reduced by
 * Lagrangian duals, whose bound the run gets. False when the run is stopping; free it either way.
 */
bool root_core(Core *core, Meter *meter);

#endif
