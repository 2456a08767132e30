/* The ways in which `auto` tries to improve the plan. Each has a budget for one try, and learns how
 * large a problem it can settle within that. */
#ifndef SOLVER_AUTO_MOVES_H
#define SOLVER_AUTO_MOVES_H

#include "solver/auto/search.h"

typedef struct Move Move;

struct Move {
    /* Returns whether the try ended within its budget. */
    bool (*try_once)(AutoSearch *search, Move *move);
    double weight; /* its share of the work, when none is paying */
    double budget; /* for the exact part of a try */
    double size;   /* clusters for a zoom, the phase for the CP, tasks left by a dive */
    double bonus;  /* more weight, which fades with each try */
    double turn;   /* the work that the next try is expected to take */
    bool dives, put_off;
    unsigned tries;
};

enum { MOVES = 10 };

void moves_init(Move *moves, const AutoSearch *search);
void move_try(Move *move, AutoSearch *search);

#endif
