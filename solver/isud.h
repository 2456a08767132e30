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
/* A finite cost that every plan has beside the problem's; default: 0. The gap is a share of the
 * objective with it. The objectives, bounds and duals that the solver reports are without it. */
isud_error isud_set_offset(isud_solver *solver, double offset);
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

/* ---- Dual prices and column generation. ---- */

/* A column's reduced cost is its cost, less the duals of its tasks, less its uses times the duals
 * of their limits. */
typedef struct {
    double value;                 /* of the LP */
    const double *tasks, *limits; /* by their numbers */
    bool converged;               /* if not, `value` is only an estimate */
} isud_duals;

/* Solves the LP over all of the solver's columns for up to `seconds`, before or after isud_solve.
 * The duals stay valid until the next call, or until the solver is freed. An infeasible LP has the
 * value INFINITY. isud_stop ends it early. */
isud_error isud_solve_duals(isud_solver *solver, double seconds, isud_duals *duals);

/* One round of asking for columns. */
typedef struct {
    uint64_t round; /* from 1 */
    isud_duals duals;
    double below;       /* a column is wanted if its reduced cost is under this: 0, or the gap */
    const bool *closed; /* by task, or NULL: a column that holds such a task is of no use now */
    bool wants_proof;   /* ISUD_COMPLETE would be worth a thorough search */
    unsigned threads;   /* how many the pricer may use */
    unsigned effort;    /* only for a generator: from 0, for a hasty search, to ISUD_MAX_EFFORT */
    unsigned thread;    /* the solver's thread that asks, from 0 */
} isud_prices;

#define ISUD_MAX_EFFORT 3

typedef enum {
    ISUD_WAITING,  /* the solver improves its plan, and soon calls again with the same round */
    ISUD_ANSWERED, /* the round is over, with or without columns */
    ISUD_COMPLETE, /* and it is proven that the solver now has every column that was wanted */
    ISUD_LAST      /* there will be no more columns: the solver goes on as if it had no pricer */
} isud_answer;

/* Gives the solver columns, with isud_offer_column. It is called on the thread of isud_solve, and
 * the other callbacks may run meanwhile. `prices` is NULL if the solver has nothing to ask until
 * some column comes unasked. */
typedef isud_answer isud_pricer(void *context, isud_solver *solver, const isud_prices *prices);

/* Only the method "auto" takes a pricer. Bounds and proofs then hold over all the columns that the
 * pricer could give, so there are none before ISUD_COMPLETE or ISUD_LAST. The solver copies the
 * problem here, and no longer refers to it. */
isud_error isud_set_pricer(isud_solver *solver, isud_pricer *pricer, void *context);
/* For the pricer, during its call. The column gets the next number, after the problem's and those
 * offered before. Its tasks and limits must exist, and in plain set partitioning it needs a task.
 * `uses` may be NULL. Twins are not looked for. */
isud_error isud_offer_column(isud_solver *solver, double cost, const uint32_t *tasks,
                             uint32_t count, const isud_uses *uses);

/* ---- Generators. ---- */

/* A generator is a pricer for large problems. It answers at once, and gives whatever is wanted
 * without regard to what it has given before. Each of the solver's threads may call it, several at
 * a time, once the first round has ended.
 *
 * The solver drops columns that have long been of no use, except those of the first round, and the
 * others then get new numbers. So a generator knows its columns by their notes, and with
 * ISUD_LAST it must give every column that is to count.
 *
 * `guesses` is NULL, or has about what each task adds to the cost of a good column. It is copied.
 */
isud_error isud_set_generator(isud_solver *solver, isud_pricer *generator, void *context,
                              const double *guesses);
/* For the generator, on the thread that called it: gives the column that it has just offered a
 * note. A column is passed over if the solver has one with the same note. */
isud_error isud_note_column(isud_solver *solver, const uint32_t *note, uint32_t count);
/* For a column of a solution, for as long as that is valid. The count is 0 if it has no note. */
const uint32_t *isud_column_note(const isud_solver *solver, uint32_t column, uint32_t *count);
/* For any pricer, on the thread that called it: about how many nanoseconds its search takes, which
 * the solver weighs against its other steps. A count of operations keeps runs repeatable. */
void isud_add_work(isud_solver *solver, uint64_t work);

/* Whether the solver was stopped or is out of time, and a pricer should return. From any thread. */
bool isud_is_stopping(isud_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
