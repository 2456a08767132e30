/* Writes a schedule's plan as CSV, with a line for each leg. */
#ifndef FORMATS_SCHEDULE_PLAN_CSV_H
#define FORMATS_SCHEDULE_PLAN_CSV_H

#include "job/solution.h"

/* Adds the header, the pairings, and lines without a pairing for the legs that crews lose and for
 * the uncovered flights. */
void schedule_write_csv(Buffer *out, const Problem *problem, const Solution *solution);

#endif
