/* Applies edits to a parent: copies the tasks and columns that survive them into a new problem,
 * where they keep their order and ids. */
#ifndef JOB_APPLY_EDITS_H
#define JOB_APPLY_EDITS_H

#include "job/job.h"

/* A parent's columns only pass through on their way to the child: a model of them would take as
 * long to build as the child's. */
typedef struct {
    const Job *job;
    const Problem *outline; /* with all its ids and rules, but an empty model */
    const Indices *plan;    /* its best solution, ascending; NULL if it has none */
    bool (*send_columns)(void *context, ColumnSink *sink, void *sink_context, Fault *fault);
    void *context;
    bool awaits_plan; /* it has none, but has not ended */
} Parent;

typedef struct {
    const Problem *parent; /* its outline */
    bool keep_columns;     /* a column stays without a removed task, unless that leaves it empty */
    bool keep_baseline;    /* changes still count from the parent's baseline, and not its plan */
    bool has_own_plan;     /* the edits give the initial solution, so no plan is carried */
    /* By the parent's numbers. Put NO_INDEX for what is to go; edit_set_apply does so for the
     * columns that go with a task, and gives the rest their new numbers. */
    uint32_t *tasks, *columns, *limits;
    Buffer added_uses; /* of the parent's columns, of limits that the edits add */
    double *costs;     /* NULL, or each column's new cost or NAN */
} EditSet;

/* One that changes nothing. Whether or not it succeeds, edit_set_free undoes it. */
bool edit_set_init(EditSet *edit_set, const Problem *parent, Fault *fault);
void edit_set_free(EditSet *edit_set);

/* A column gets one new cost at most. */
bool edit_set_set_cost(EditSet *edit_set, uint32_t column, double cost, Fault *fault);

/* The first step: gives an initialised, empty problem the limits that stay. */
bool edit_set_carry_limits(EditSet *edit_set, Problem *child, const Caps *caps, Fault *fault);
/* Lets a column of the parent use a limit that has been added to the child since. */
bool edit_set_add_use(EditSet *edit_set, uint32_t column, uint32_t limit, double weight,
                      Fault *fault);

/* Fills in the rest, but for its locks and its problem-wide prices. What is left
 * of the parent's plan, or else of its initial solution, becomes the initial solution. */
bool edit_set_apply(EditSet *edit_set, const Parent *source, Problem *child, Fault *fault);
/* Afterwards, gives the child the parent's locks. A locked column that is gone is a fault. */
bool edit_set_keep_locks(const EditSet *edit_set, Problem *child, Fault *fault);

#endif
