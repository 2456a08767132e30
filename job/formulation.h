/* A problem with its locks and prices, as the plain set partitioning problem that every method
 * solves. Its columns are, in this order:
 *
 * - the user's, less those that meet a locked one, with the change penalty in their costs;
 * - one for each task that may stay uncovered, unless a locked column has it;
 * - one for the constant, which alone covers an extra task, so that bounds and gaps include it. */
#ifndef JOB_FORMULATION_H
#define JOB_FORMULATION_H

#include "job/solution.h"

typedef enum {
    GOAL_COST,
    GOAL_COVERAGE /* any task may stay uncovered, and only those without a price cost anything */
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
/* The tasks that must be covered, and that no column which the locks allow covers. */
bool formulation_uncoverable(const Formulation *formulation, Indices *tasks);

#endif
