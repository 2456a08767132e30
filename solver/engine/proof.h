/* The exact search on the whole problem: eliminate, presolve, solve the LP, and again while that
 * shrinks it or yields cuts; then branch and bound, on all threads. */
#ifndef SOLVER_ENGINE_PROOF_H
#define SOLVER_ENGINE_PROOF_H

#include "solver/exact/blocks.h"
#include "solver/tuning.h"

typedef struct {
    const Pool *pool;
    Core core;
    Blocks blocks;
    Tree tree;
    atomic_bool claimed;   /* some thread is preparing the root */
    atomic_bool branching; /* from then on, the core no longer changes */
    double root_bound;
    unsigned cut_rounds;
} Proof;

/* One thread's part. */
typedef struct {
    Proof *proof;
    BranchAndBound bnb;
    unsigned number;
    bool prepares, started;
    Cutoff cutoff;
    Meter *meter;
} Prover;

/* Duals and what follows from them. The threads share one copy, which never changes. */
typedef struct {
    double *duals;   /* by row; snapped unless there are rules */
    double *reduced; /* by the pool's column, artificial ones too */
    double bound;
    double deficit; /* the sum of the negative reduced costs */
    atomic_uint holders;
    Arena arena;
} Prices;

static inline size_t most_tasks_with_cuts(size_t tasks) {
    return tasks + tuning.cut_rounds * (tasks / tuning.tasks_per_cut + 1);
}

void proof_free(Proof *proof);
void prover_free(Prover *prover);
/* Whether prover_advance would find work now. */
bool prover_is_ready(Prover *prover);
/* `scratch` has room for all columns. */
void prover_advance(Prover *prover, const Prices *prices, uint32_t *scratch, uint64_t work);
/* Lets others go on with its nodes. */
void prover_pause(Prover *prover);
/* How much of the root's gap the tree has closed, from 0 to 1. */
double proof_progress(const Proof *proof, const Run *run);

#endif
