/* Section 2: the local integral simplex method. */
#ifndef SOLVER_GLISM_LOCAL_H
#define SOLVER_GLISM_LOCAL_H

#include "solver/glism/tableau.h"

/* From a tableau that was just reset, pivots in what the subproblem has of the start (section 7),
 * and then pivots on ones until no negative indicator allows it or the run is stopping. Returns the
 * number of pivots. */
uint64_t local_optimum(IntegralTableau *tableau, const GlismSubproblem *subproblem, Meter *meter);

#endif
