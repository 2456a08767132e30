/* Depth-first search for exact covers, on bitsets. It needs no LP, and so wins on small cores and
 * on those with few covers. Its bounds are not rounded safely: it finds plans and proves nothing.
 */
#ifndef SOLVER_EXACT_ENUMERATE_H
#define SOLVER_EXACT_ENUMERATE_H

#include "solver/exact/cutoff.h"

/* Reorders the core's columns. It does nothing unless every column but the slacks holds an exact
 * task. True if the search ended before the meter read `work_limit`. */
bool enumerate_covers(Core *core, Cutoff *cutoff, uint64_t work_limit, Meter *meter);

#endif
