/* What each move has cost and gained in a run. Only benchmarks and tests read it. Any thread may
 * write at any time. */
#ifndef SOLVER_MODEL_MOVE_COUNTS_H
#define SOLVER_MODEL_MOVE_COUNTS_H

#include "solver/isud.h"

#include <stdatomic.h>

typedef enum {
    MOVE_OTHER, /* setting up, merging plans, and the other methods */
    MOVE_DUALS,
    MOVE_PROOF,
    MOVE_REDUCED_PROBLEM,
    MOVE_SMALL_ZOOM,
    MOVE_LARGE_ZOOM,
    MOVE_SMALL_COSTLY_ZOOM,
    MOVE_LARGE_COSTLY_ZOOM,
    MOVE_COMPLEMENTARY_PROBLEM,
    MOVE_FAST_DIVE,
    MOVE_MEDIUM_DIVE,
    MOVE_SLOW_DIVE,
    MOVE_COSTLY_DIVE,
    MOVE_WHOLE_DIVE,
    MOVE_BOUND_ROUNDS,
    MOVE_GAP_ROUNDS,
    MOVE_KINDS
} MoveKind;

/* One call of a move. All zeros stands for none. */
typedef struct {
    MoveKind kind;
    uint64_t number; /* from 1, among the run's calls of that move */
} MoveCall;

typedef struct {
    _Atomic uint64_t calls, work;
    /* Under the incumbent's lock. */
    uint64_t successes;    /* calls that gave a new best plan */
    uint64_t last_success; /* that call's number */
    double gain;           /* the fall of the best plan's objective */
} MoveCount;

static inline MoveCall count_call(MoveCount *counts, MoveKind kind) {
    return (MoveCall){kind, 1 + counts[kind].calls++};
}

static inline void count_plan(MoveCount *counts, MoveCall call, double gain) {
    MoveCount *count = &counts[call.kind];
    count->gain += gain;
    if (call.number <= count->last_success) return;
    count->successes++;
    count->last_success = call.number;
}

/* A move that can be switched off has a row of this name in tuning.def. */
const char *move_name(MoveKind kind);
/* By kind. Read them once isud_solve has returned. */
const MoveCount *solver_move_counts(const isud_solver *solver);

#endif
