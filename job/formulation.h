/* A problem with its locks and prices, as the solver's model. That is plain set partitioning, which
 * every method solves, unless the problem has covering rules or limits. Its columns are, in this
 * order:
 *
 * - the user's, less those that do not fit beside the locked ones, with the change penalty in their
 *   costs; a locked one that no task forces holds an extra task that does;
 * - one for each task that may stay uncovered and takes one column at most, unless that is locked;
 * - one for the constant, which alone covers an extra task, so that bounds and gaps include it. */
#ifndef JOB_FORMULATION_H
#define JOB_FORMULATION_H

#include "job/solution.h"

typedef enum {
    GOAL_COST,
    GOAL_FEASIBILITY /* any task may stay uncovered and any limit be broken; only the hard ones cost
                      */
} Goal;

/* All zeros may be freed. */
typedef struct {
    const Problem *problem;
    Goal goal;
    const isud_problem *model; /* the problem's own, or `copy` */
    isud_problem *copy;        /* NULL if there was nothing to change */
    uint32_t user_columns;     /* how many come first */
    Indices origins;           /* their numbers in the problem; empty without locks */
} Formulation;

/* The problem must outlive it. Whether or not it succeeds, formulation_free undoes it. */
isud_error formulation_init(Formulation *formulation, const Problem *problem, Goal goal);
void formulation_free(Formulation *formulation);

/* Starts a solver of the model from `best`, or with NULL from the problem's own start. */
isud_error formulation_start(const Formulation *formulation, const Solution *best,
                             isud_solver *solver);

/* These two are false without memory. */

bool formulation_interpret(const Formulation *formulation, const isud_solution *found,
                           Solution *solution);
/* The tasks that must be covered, and that too few of the columns which the locks allow hold. */
bool formulation_uncoverable(const Formulation *formulation, Indices *tasks);

#endif
