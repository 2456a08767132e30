/* A problem with its fixed columns and prices, as the solver's model. That is plain set
 * partitioning, which every method solves, unless covering rules, limits or max_changes apply.
 *
 * The model has only what a plan can change: its tasks are the rows of remainder.h, and the cost of
 * the rest is an offset. Its limits are the problem's, and then one for max_changes if that is set.
 * Its columns are, in this order:
 *
 * - the user's that are not fixed and fit beside those that are, at their charged costs;
 * - one for each row that may stay uncovered and takes one column at most;
 * - those that the problem gains while it is solved, on the terms of the first. Only the solver has
 *   these, and not the model. */
#ifndef JOB_RUN_FORMULATION_H
#define JOB_RUN_FORMULATION_H

#include "job/run/remainder.h"
#include "job/solution.h"

typedef enum {
    GOAL_COST,
    GOAL_FEASIBILITY /* any task may stay uncovered and any limit be broken; only the hard ones cost
                      */
} Goal;

/* What a generator has said of a column when it offered it. */
typedef struct {
    const uint32_t *at;
    uint32_t count;
} Note;

/* Completes a plan's `columns`, which are in no order, with those that have these notes. The
 * problem gains the ones that it lacks. Any column that is not fixed may give way to one that costs
 * no more. False without memory. */
typedef bool ColumnKeeper(void *context, const Note *notes, size_t count, Indices *columns);

/* A column as the solver takes it. */
typedef struct {
    double cost;
    const uint32_t *rows;
    uint32_t count;
    isud_uses uses;
} ModelColumn;

/* All zeros may be freed. */
typedef struct {
    const Problem *problem;
    Goal goal;
    const isud_problem *model; /* the problem's own, or `copy` */
    isud_problem *copy;        /* NULL if there was nothing to change */
    Remainder remainder;       /* all zeros if there is no copy */
    double offset;             /* a plan's objective less the solver's */
    uint32_t user_columns;     /* how many come first */
    uint32_t first_added;      /* the solver's number of the first that the problem gains */
    Indices origins;           /* the problem's numbers of the first kind, if any column is fixed */
    Indices gained;            /* those of the last kind, unless there is `keep` */
    ColumnKeeper *keep;        /* unless NULL, the problem gains only the columns of solutions */
    void *keeper;
} Formulation;

/* One thread's room for going between the problem's terms and the solver's. All zeros is ready for
 * use. */
typedef struct {
    /* The prices of this round, by task and crew. NULL while each of those has a row. */
    double *duals;
    bool *closed;
    uint64_t round;

    Indices rows;
    Uses uses;
} Translation;

void translation_free(Translation *translation);

/* The problem must outlive it. Whether or not it succeeds, formulation_free undoes it. */
isud_error formulation_init(Formulation *formulation, const Problem *problem, Goal goal);
void formulation_free(Formulation *formulation);

/* Starts a solver of the model from `best`, or with NULL from the problem's own start. */
isud_error formulation_start(const Formulation *formulation, const Solution *best,
                             isud_solver *solver);

/* These are false without memory. */

/* Prices in the user's terms. The crews follow the tasks, and max_changes follows the limits. A
 * task or crew with no row is closed, and its dual is 0. A pool's `below` is for a cost without the
 * change penalty and the price of max_changes. */
bool formulation_prices(const Formulation *formulation, Translation *translation,
                        isud_prices *prices);
/* Puts a new column, which names a crew as one of the tasks after the problem's, into the solver's
 * terms until the next call. It may be offered only if it `fits` beside the fixed ones. */
bool formulation_translate(const Formulation *formulation, Translation *translation,
                           ModelColumn *column, bool *fits);
bool formulation_interpret(const Formulation *formulation, const isud_solver *solver,
                           const isud_solution *found, Solution *solution);
/* The tasks that must be covered, and that too few of the columns which can be in a plan hold. */
bool formulation_uncoverable(const Formulation *formulation, Indices *tasks);

#endif
