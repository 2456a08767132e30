/* A plan as JSON, with all that a planner needs to read it: each column's cost and tasks. */
#ifndef API_ROSTER_H
#define API_ROSTER_H

#include "api/solution.h"

void roster_write(Buffer *out, const Problem *problem, const Solution *solution, int64_t seq);

#endif
