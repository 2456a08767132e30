/* libisud: set partitioning by the integral simplex using decomposition.
 *
 * Tasks and columns are numbered from 0. The library does no I/O and has no global state: any
 * number of solvers may run at once, on one problem too. */
#ifndef ISUD_H
#define ISUD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ISUD_MAX_COST 1e12
#define ISUD_MAX_THREADS 256

typedef enum {
    ISUD_OK,
    ISUD_NO_MEMORY,
    ISUD_BAD_ARGUMENT,
    ISUD_BAD_COST, /* not finite, or beyond ISUD_MAX_COST in size */
    ISUD_EMPTY_COLUMN,
    ISUD_REPEATED_TASK,
    ISUD_UNKNOWN_COLUMN,
    ISUD_OVERLAP,
    ISUD_INTERNAL_ERROR,
    ISUD_UNSUPPORTED /* the method takes only plain set partitioning */
} isud_error;

const char *isud_error_text(isud_error error);

/* ---- The problem. It must not change while a solver refers to it. ---- */

typedef struct isud_problem isud_problem;

isud_problem *isud_problem_new(void); /* NULL without memory */
void isud_problem_free(isud_problem *problem);

/* Appends a column, whose tasks may come in any order. The task count grows to hold them. */
isud_error isud_add_column(isud_problem *problem, double cost, const uint32_t *tasks,
                           uint32_t count);
/* Raises the task count, for tasks that no column may name. */
isud_error isud_require_tasks(isud_problem *problem, uint32_t count);

uint32_t isud_task_count(const isud_problem *problem);
uint32_t isud_column_count(const isud_problem *problem);
size_t isud_nonzero_count(const isud_problem *problem);
double isud_column_cost(const isud_problem *problem, uint32_t column);
/* In ascending order. */
const uint32_t *isud_column_tasks(const isud_problem *problem, uint32_t column, uint32_t *count);

/* ---- Covering rules and limits, which only the method "auto" takes. ---- */

/* Bounds on a sum over the chosen columns. A side may be broken at its price for each unit, unless
 * that is INFINITY. Then it is hard, and holds to within ISUD_LIMIT_TOLERANCE times the bound's
 * size, or times 1 if that is more. A side that is absent is -INFINITY or INFINITY. */
typedef struct {
    double min, max;
    double under_cost, over_cost;
} isud_limit;

#define ISUD_LIMIT_TOLERANCE 1e-9

/* What the sum costs; INFINITY if it breaks a hard side. */
double isud_limit_cost(const isud_limit *limit, double sum);

/* Asks for `demand` columns that hold the task, at these prices for each one missing and each one
 * more. The default is 1, INFINITY and INFINITY. Only `uncovered_cost` may be negative, and the two
 * must not add up to less than 0. */
isud_error isud_set_task_rule(isud_problem *problem, uint32_t task, uint32_t demand,
                              double uncovered_cost, double overcover_cost);
/* Limits are numbered from 0, and their count grows to hold those that are set or used. Its numbers
 * are up to ISUD_MAX_COST in size, and its prices not negative. */
isud_error isud_set_limit(isud_problem *problem, uint32_t limit, const isud_limit *bounds);

/* What a column adds to the limits' sums. */
typedef struct {
    uint32_t count;
    const uint32_t *limits; /* strictly ascending */
    const double *weights;  /* up to ISUD_MAX_COST in size */
} isud_uses;

/* As isud_add_column, but the column may have no task. */
isud_error isud_add_column_with_uses(isud_problem *problem, double cost, const uint32_t *tasks,
                                     uint32_t count, const isud_uses *uses);
isud_uses isud_column_uses(const isud_problem *problem, uint32_t column);
size_t isud_use_count(const isud_problem *problem); /* over all columns */
/* Whether it has none of the above. */
bool isud_is_partitioning(const isud_problem *problem);

/* ---- Plans. ---- */

typedef struct {
    double cost;        /* ISUD_OK: the sum of the columns' costs */
    uint32_t uncovered; /* ISUD_OK: how many tasks are left out that have no price */
    uint32_t task;      /* the first task left out, or the one that ISUD_OVERLAP is about */
    uint32_t first;     /* ISUD_OVERLAP and ISUD_UNKNOWN_COLUMN: a position in the plan */
    uint32_t second;    /* ISUD_OVERLAP: the later position */
} isud_plan_report;

/* ISUD_OK when the columns exist and differ, and no task has more of them than it may. It does not
 * look at the limits. */
isud_error isud_check_plan(const isud_problem *problem, const uint32_t *columns, uint32_t count,
                           isud_plan_report *report);

/* ---- One run of one method. ---- */

typedef struct isud_solver isud_solver;

/* The first two are proven. */
typedef enum {
    ISUD_OPTIMAL,
    ISUD_INFEASIBLE,
    ISUD_GAP_LIMIT,
    ISUD_TIME_LIMIT,
    ISUD_STOPPED
} isud_outcome;

typedef struct {
    double objective;        /* falls strictly from one solution to the next */
    const uint32_t *columns; /* ascending; valid during the call */
    uint32_t count;
    const char *source; /* "initial", "rp", "cp", "zoom" and so on; a static string */
    double elapsed;     /* seconds since isud_solve began */
} isud_solution;

/* Both are called from the solver's threads, one call at a time, and should return quickly.
 * Bounds rise strictly, and may come many times a second. */
typedef void isud_solution_callback(void *context, const isud_solution *solution);
typedef void isud_bound_callback(void *context, double bound, double elapsed);

/* The methods' names for index 0, 1 and so on, then NULL. The first is the default. */
const char *isud_method_name(size_t index);

isud_solver *isud_solver_new(const isud_problem *problem); /* NULL without memory */
void isud_solver_free(isud_solver *solver);

isud_error isud_set_method(isud_solver *solver, const char *name);
isud_error isud_set_time_limit(isud_solver *solver, double seconds); /* >= 0; default: none */
isud_error isud_set_gap(isud_solver *solver, double gap);            /* >= 0; default: 0 */
isud_error isud_set_threads(isud_solver *solver, unsigned threads);  /* >= 1; default: 1 */
void isud_set_seed(isud_solver *solver, uint64_t seed);
/* Copies a start. A complete one is the first solution, whatever the time limit; a partial one is
 * completed, and one that breaks a hard limit is repaired. */
isud_error isud_set_initial(isud_solver *solver, const uint32_t *columns, uint32_t count);
/* Either callback may be NULL. */
void isud_set_callbacks(isud_solver *solver, isud_solution_callback *on_solution,
                        isud_bound_callback *on_bound, void *context);

/* Runs to the end, once for each solver. */
isud_error isud_solve(isud_solver *solver, isud_outcome *outcome);

/* These two are safe from any thread and from a signal handler, before or during isud_solve. */
void isud_stop(isud_solver *solver);
/* Lets only `threads` (at least 1) of the solver's threads work from now on; the rest sleep. */
void isud_limit_threads(isud_solver *solver, unsigned threads);

/* After isud_solve. */
bool isud_best_solution(const isud_solver *solver, isud_solution *solution); /* false: none */
double isud_bound(const isud_solver *solver); /* -INFINITY if unknown, INFINITY if infeasible */
/* The statistics for index 0, 1 and so on, then false. Names are static strings; one such as
 * "gain.zoom" belongs to a group. Safe from a callback too. */
bool isud_statistic(const isud_solver *solver, size_t index, const char **name, double *value);

#ifdef __cplusplus
}
#endif

#endif
