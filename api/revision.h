/* Carries over into a new problem what survives of its parent. Both keep their order and ids. */
#ifndef API_REVISION_H
#define API_REVISION_H

#include "api/problem.h"

typedef struct {
    const Problem *parent;
    bool keep_columns; /* a column stays without a removed task, unless that leaves it empty */
    /* By the parent's numbers. Put NO_INDEX for what is to go; revision_apply does so for the
     * columns that go with a task, and gives the rest their new numbers. */
    uint32_t *tasks, *columns;
    double *costs; /* NULL, or each column's new cost or NAN */
} Revision;

/* One that changes nothing. Whether or not it succeeds, revision_free undoes it. */
bool revision_init(Revision *revision, const Problem *parent, Fault *fault);
void revision_free(Revision *revision);

/* A column gets one new cost at most. */
bool revision_set_cost(Revision *revision, uint32_t column, double cost, Fault *fault);

/* Fills an initialised, empty problem, but for its locks and its problem-wide prices. `plan` is in
 * the parent's numbers, and what is left of it becomes the initial solution. */
bool revision_apply(Revision *revision, const Indices *plan, Problem *child, Fault *fault);
/* Afterwards, gives the child the parent's locks. A locked column that is gone is a fault. */
bool revision_keep_locks(const Revision *revision, Problem *child, Fault *fault);

#endif
