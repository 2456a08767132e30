/* A plan in the user's terms, and its JSON view. */
#ifndef JOB_SOLUTION_H
#define JOB_SOLUTION_H

#include "job/problem.h"

/* All zeros is empty. */
typedef struct {
    Indices columns; /* ascending, with no overlap */

    /* The rest follows from the columns. */
    Indices uncovered; /* ascending */
    uint32_t missing;  /* the first of those that must be covered; NO_INDEX for a solution */
    double cost;       /* of the columns, with the problem's constant */
    double objective;  /* with the uncovered costs and the change penalties too */
} Solution;

/* Both are false without memory. This one works out the rest from `columns`. */
bool solution_evaluate(Solution *solution, const Problem *problem);
/* Where a search begins: the locked columns, and those of the initial solution that meet none. */
bool solution_start(Solution *solution, const Problem *problem);
void solution_free(Solution *solution);

void solution_write(Buffer *out, const Problem *problem, const Solution *solution, int64_t seq,
                    const char *source, double elapsed);

#endif
