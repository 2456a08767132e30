/* Shares one thread's work among the duals, the proof and the moves, by what is paying.
 *
 * Each activity earns work at the rate of its weight. The first to have earned its next turn goes
 * next, so that a long turn never holds up the short ones. */
#ifndef SOLVER_ENGINE_ROTA_H
#define SOLVER_ENGINE_ROTA_H

#include "solver/engine/moves.h"

/* The moves go by their index, and these follow. */
enum { DUALS = MOVES, PROOF, ACTIVITIES };

typedef struct {
    double spent;      /* beyond what it has earned */
    double turn;       /* the work that a turn is expected to take */
    double gain, work; /* recent sums, which fade */
} Account;

typedef struct {
    Move moves[MOVES];
    Account accounts[ACTIVITIES];
    double weights[ACTIVITIES];
    double proof_work;
    /* The tree's progress when the proof's work last doubled, and its rise in that doubling. */
    double doubled_work, doubled_progress, pace;
} Rota;

void rota_init(Rota *rota, const Worker *worker);
/* ACTIVITIES if this thread has nothing to do yet, which takes all its moves being off. */
unsigned rota_next(Rota *rota, Worker *worker);
void rota_record(Rota *rota, const Worker *worker, unsigned activity, uint64_t work, double gain);

#endif
