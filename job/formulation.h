/* A problem with its locks and prices, as the plain set partitioning problem that every method
 * solves. Its columns are, in this order:
 *
 * - the user's, less those that meet a locked one, with the change penalty in their costs;
 * - one for each task that may stay uncovered, unless a locked column has it;
 * - one for the constant, which alone covers an extra task, so that bounds and gaps include it. */
#ifndef JOB_FORMULATION_H
#define JOB_FORMULATION_H

#include "job/solution.h"

/* All zeros may be freed. */
typedef struct {
    const Problem *problem;
    const isud_problem *model; /* the problem's own, or `copy` */
    isud_problem *copy;        /* NULL if there was nothing to change */
    uint32_t user_columns;     /* how many come first */
    Indices origins;           /* their numbers in the problem; empty without locks */
} Formulation;

/* The problem must outlive it. Whether or not it succeeds, formulation_free undoes it. */
isud_error formulation_init(Formulation *formulation, const Problem *problem);
void formulation_free(Formulation *formulation);

/* These three are false without memory. */

/* Adds the model's columns for a plan that has every locked column. */
bool formulation_express(const Formulation *formulation, const Solution *plan, Indices *columns);
bool formulation_interpret(const Formulation *formulation, const isud_solution *found,
                           Solution *solution);
/* The tasks that must be covered, and that no column which the locks allow covers. */
bool formulation_uncoverable(const Formulation *formulation, Indices *tasks);

#endif
