/* The solver's results as JSON. */
#ifndef API_SOLUTION_H
#define API_SOLUTION_H

#include "api/problem.h"

void solution_write(Buffer *out, const Problem *problem, const isud_solution *solution, int64_t seq,
                    double elapsed);
/* "gain.zoom" becomes the member "zoom" of an object "gain". */
void statistics_write(Buffer *out, const isud_solver *solver);

#endif
