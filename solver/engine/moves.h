/* The ways in which `auto` tries to improve the plan. Each has an effort for one try, and learns
 * how large a problem it can handle with that. */
#ifndef SOLVER_ENGINE_MOVES_H
#define SOLVER_ENGINE_MOVES_H

#include "solver/engine/engine.h"

typedef struct Move Move;

struct Move {
    MoveKind kind;
    bool is_on;
    /* Returns whether the try coped with its size. */
    bool (*try_once)(Worker *worker, Move *move);
    double weight; /* its share of the work, when none is paying */
    double size;   /* clusters for a zoom, the phase for the CP, tasks for a dive */
    double budget; /* of a zoom or the CP; 0 for a dive */
    DiveSettings dive;
    double bonus; /* more weight, which fades with each try */
    double turn;  /* the work that the next try is expected to take */
    unsigned tries;
};

enum { MOVES = 10 };

/* Whether the problem has so many tasks that a small move mends little of a poor plan. */
static inline bool is_wide(const Worker *worker) {
    return worker->pool->matrix->tasks > tuning.wide_tasks;
}

/* An open pool will soon have more than it has at first. */
double expected_nonzeros(const Worker *worker);
/* With `asks`, the dives ask the pricer. */
void moves_init(Move *moves, const Worker *worker, bool asks);
/* The first search for a bound finds the columns that only a proof can, so a whole dive follows. */
void moves_follow_bound(Move *moves);
void move_try(Move *move, Worker *worker);

#endif
