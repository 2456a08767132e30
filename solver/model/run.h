/* What the threads of one run share, whatever the method: the settings, the stop check, and the
 * incumbent with its bound. */
#ifndef SOLVER_MODEL_RUN_H
#define SOLVER_MODEL_RUN_H

#include "solver/base/arena.h"
#include "solver/model/cost_step.h"
#include "solver/model/move_counts.h"
#include "solver/model/statistics.h"

#include <pthread.h>

/* A loop whose steps are independent, so that any thread may take the next. */
typedef struct {
    uint64_t (*step)(void *context, size_t batch); /* returns its work */
    void *context;
    size_t count;
    atomic_size_t next;
} Batches;

typedef struct Run Run;

struct Run {
    const isud_problem *problem;
    const Matrix *matrix;
    List initial; /* columns that may stand together, perhaps none */
    double time_limit, gap, offset;
    unsigned threads;
    uint64_t seed;
    isud_solution_callback *on_solution;
    isud_bound_callback *on_bound;
    void *context;

    /* While the pool is open, a pricer may add columns to it. */
    bool is_open;
    uint32_t most_columns;      /* that the problem can come to have before it is laid out anew */
    atomic_bool pool_is_solved; /* if it is open: its columns so far hold no cheaper plan */

    Run *outer; /* or NULL; it stops when that one does */
    double began;
    CostStep cost_step;
    atomic_uint thread_limit;
    atomic_bool stopping; /* every loop winds up, and from then on claims nothing */
    atomic_bool cancelled;
    atomic_int error;
    Statistics statistics;
    MoveCount moves[MOVE_KINDS];
    Batches *_Atomic shared_batches; /* that one thread wants help with, or NULL */
    atomic_uint helping;             /* threads that may be looking at them */

    pthread_mutex_t lock;         /* for what follows, and held during callbacks */
    _Atomic double target;        /* a cheaper plan than the incumbent costs at most this */
    _Atomic double needed_change; /* the target less the incumbent's cost */
    _Atomic double bound;         /* no plan costs less */
    atomic_uint solutions;        /* how many were reported */
    isud_solution best;           /* its columns lie in `plan` */
    uint32_t *plan, *offer;       /* each has room for the longest plan */
    long double *sums;            /* scratch, by row */
    size_t plan_capacity, offer_capacity;
    bool proven, gap_reached;
};

/* Gives it the default settings. False without memory, and then there is nothing to free. */
bool run_init(Run *run, const isud_problem *problem);
void run_release(Run *run);
/* For a problem that may get that many columns. False without memory. */
bool run_make_room(Run *run, uint32_t most_columns);
/* Starts the clock, and measures the costs. */
void run_begin(Run *run);
/* Finds the problem's cost step, and the target that follows from it. */
void run_measure_costs(Run *run);

/* No plan has more columns, artificial ones included. */
static inline size_t longest_plan(const Run *run) {
    return (size_t)run->matrix->tasks + (run->problem->has_rules ? run->most_columns : 0);
}

double run_elapsed(const Run *run);
/* Looks at the clock. */
bool run_stopping(Run *run);
void run_fail(Run *run, isud_error error);

/* Checks the plan against the input and reports it if it is cheaper. One that is no solution
 * fails the run, unless the problem has rules: then only this check can tell. */
bool incumbent_offer(Run *run, List plan, Source source);
/* The same for a plan that a move of `auto` has found. */
bool incumbent_offer_by(Run *run, List plan, Source source, MoveCall call);
/* Copies the incumbent's columns, and counts them. */
uint32_t incumbent_copy(Run *run, uint32_t *columns, unsigned *solutions);
/* States that no plan within the target costs less than `bound`. Past the target, that proves the
 * incumbent optimal or the problem infeasible, and stops the run. */
void incumbent_raise_bound(Run *run, double bound);
/* That claim is about the pool, and so proves nothing while it is open. This one also covers the
 * pricer's columns. */
void incumbent_raise_open_bound(Run *run, double bound);

/* One thread's count of its work. Budgets are in work, so that a seed always gives the same plans.
 * A unit is meant to take about a nanosecond. */
typedef struct {
    Run *run;
    uint64_t work, next_look;
    MoveCall call;         /* the move of `auto` that is under way, if any */
    uint64_t counted_work; /* what the moves' counts have of `work` */
} Meter;

#define UNLIMITED UINT64_MAX

/* Looks at the clock, and helps with any shared batches. False once the run is stopping. */
bool meter_look(Meter *meter);

/* Adds work, and looks now and then. */
static inline bool meter_tick(Meter *meter, uint64_t work) {
    meter->work += work;
    return meter->work < meter->next_look || meter_look(meter);
}

/* The work from here to the end of the move counts as that move's, and any other as MOVE_OTHER's.
 */
void meter_begin_move(Meter *meter, MoveKind kind);
void meter_end_move(Meter *meter);

/* Runs all the batches, with the help of the run's other threads if `shared`. False if the run is
 * stopping, and then some may not have run. */
bool run_batches(Batches *batches, bool shared, Meter *meter);

/* Fails the run unless `succeeded`, which it returns. */
static inline bool meter_had_memory(Meter *meter, bool succeeded) {
    if (!succeeded) {
        run_fail(meter->run, ISUD_NO_MEMORY);
        meter->next_look = 0;
    }
    return succeeded;
}

static inline bool meter_allocated(Meter *meter, const Arena *arena) {
    return meter_had_memory(meter, !arena->failed);
}

#endif
