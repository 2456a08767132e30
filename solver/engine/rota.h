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

typedef struct Rota {
    bool asks; /* the pricer, in its dives and for the duals */
    Move moves[MOVES];
    Account accounts[ACTIVITIES];
    double weights[ACTIVITIES];
    double gained_at_duals; /* when those last had a turn */
    double proof_work, first_proof_turn;
    /* The tree's progress when the proof's work last doubled, and its rise in that doubling. */
    double doubled_work, doubled_progress, pace;
} Rota;

void rota_init(Rota *rota, const Worker *worker, bool asks);
/* Of those that are expected to take no more than that. ACTIVITIES if there is none. */
unsigned rota_next(Rota *rota, Worker *worker, double most_work);
/* Whether the moves have closed little of the gap since this was last asked. */
bool rota_is_stalled(Rota *rota, const Worker *worker);
void rota_record(Rota *rota, const Worker *worker, unsigned activity, uint64_t work, double gain);

#endif
