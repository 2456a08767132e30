/* The pricer, and the pool that it adds to. */
#ifndef SOLVER_ENGINE_PRICER_H
#define SOLVER_ENGINE_PRICER_H

#include "solver/model/pool.h"

enum { MEASURE_ROUNDS, MEASURE_COLUMNS, MEASURE_DROPPED };
#define PRICER_MEASURES "rounds", "columns_generated", "columns_dropped"

/* One thread's dealings with the pricer. */
typedef struct {
    _Atomic pthread_t thread;
    isud_problem *offered; /* what the pricer has given it */
    uint32_t offers;       /* how many, once it has returned */
    uint32_t taken, fresh; /* those that the pool has seen, and those that were new to it */
    uint64_t work;         /* that the pricer has stated */
} Seat;

/* The public handle holds it. All zeros may be freed. */
typedef struct {
    isud_pricer *call;
    void *context;
    isud_solver *solver;
    bool is_generator;
    double *guesses;    /* by task, or NULL */
    isud_problem *pool; /* the run's problem; it grows under the incumbent's lock */
    Seat *seats;
    unsigned seat_count;

    atomic_uint known;      /* the pool's columns */
    uint32_t lasting;       /* the first ones, which never leave */
    ColumnSizes room;       /* until the next layout */
    uint32_t *twins, mask;  /* a generator's columns plus 1, by the hashes of their notes */
    atomic_uint pins;       /* while there are any, no column leaves */
    _Atomic uint64_t round; /* the latest */
    atomic_bool is_slow;    /* it has kept the solver waiting, as one over a network does */
    atomic_bool is_closed;  /* there will be no more columns */
    atomic_bool has_dived;  /* a first dive has ended */

    /* For bound.c, which only the first thread calls. */
    atomic_uint bounds_sought;
    atomic_uint proofs_sought; /* those of them that were not put off */
    unsigned idle_searches;    /* in a row that found no column, on a pool that is solved */
    uint32_t known_at_search;
    bool gives_no_proofs;
} Pricer;

/* The first moves are on all tasks, and each builds on the last. So until they have ended the other
 * threads wait, and the pricer may use their processors. */
static inline bool is_opening(const Pricer *pricer) {
    return pricer->is_generator ? !pricer->proofs_sought : !pricer->has_dived;
}

/* ---- engine.c ---- */

/* `pricer` may be NULL. It goes on until the run is stopping. */
void run_engine(Run *run, Pricer *pricer);

/* ---- pricer.c ---- */

/* Copies the problem and the guesses. False without memory. */
bool pricer_init(Pricer *pricer, const isud_problem *problem, const double *guesses);
void pricer_free(Pricer *pricer);
/* Makes the seats. False without memory. */
bool pricer_begin(Pricer *pricer, const Run *run);
/* The calling thread takes that seat. */
void pricer_seat(Pricer *pricer, unsigned number);
/* The calling thread's, or the first. NULL before the run. */
Seat *own_seat(const Pricer *pricer);

struct Worker;

/* One round, which it waits for. It sets `round`, `threads` and `thread`, and returns the number
 * of new columns. The pool may be laid out anew meanwhile. */
uint32_t ask_pricer(struct Worker *worker, isud_prices *prices, isud_answer *answer);
/* Waits, with nothing to ask, until a column comes. */
void await_columns(struct Worker *worker);

/* ---- intake.c ---- */

/* Moves a seat's columns into the pool. It stops at one for which that has to be laid out anew.
 * `pool` is NULL between two layouts. */
void take_offers(Pricer *pricer, Seat *seat, Pool *pool, Run *run);
/* Between two layouts. It takes the offers that are waiting. False without memory. */
bool make_room_for_offers(Pricer *pricer, Run *run);
/* When the run has ended: the same for those that a stop has left waiting. */
bool take_last_offers(Pricer *pricer, Run *run);
bool pool_is_crowded(const Pricer *pricer);
/* Between two layouts: drops the columns that cost most under the duals. `number` is by column, and
 * NONE for those that may go. Afterwards it has the new numbers. False if the run is stopping. */
bool drop_columns(Pricer *pricer, Run *run, const double *duals, uint32_t *number);

#endif
