/* One step of a dive. */
#ifndef SOLVER_EXACT_ROUNDING_H
#define SOLVER_EXACT_ROUNDING_H

#include "solver/base/random.h"
#include "solver/exact/core.h"
#include "solver/lp/lagrangian.h"

/* Fixes the columns with the highest values in `lagrangian`, which was run on this core, until
 * they cover about `tasks`, and reduces the costs by its duals. False when the run is stopping. */
bool fix_favoured_columns(Core *core, const Lagrangian *lagrangian, uint32_t tasks, Random *random,
                          Meter *meter);

#endif
