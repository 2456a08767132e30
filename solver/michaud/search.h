/* Michaud's method on one core: its LP, then the nonbasic columns, level by level. */
#ifndef SOLVER_MICHAUD_SEARCH_H
#define SOLVER_MICHAUD_SEARCH_H

#include "solver/exact/cutoff.h"

/* The method's own measures. */
enum { MEASURE_LEVELS, MEASURE_LAST_LEVEL, MEASURE_BEST_LEVEL, MEASURE_CEILINGS };

/* Offers ever cheaper solutions of the core. True if it proved, before the meter read
 * `work_limit`, that none is left within the cutoff. The LP is fastest if the costs have
 * been reduced by good duals.
 *
 * `is_whole` says that the core stands for the run's whole problem. Only then does the search raise
 * the run's bound, write the measures above, and credit the LP's own solution to SOURCE_LP. */
bool michaud_search(const Core *core, Cutoff *cutoff, bool is_whole, uint64_t work_limit,
                    Meter *meter);

#endif
