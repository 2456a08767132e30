/* How finely plans' costs can differ. It decides what "cheaper" means, and so what a proof has to
 * exclude. */
#ifndef SOLVER_MODEL_COST_STEP_H
#define SOLVER_MODEL_COST_STEP_H

#include "solver/model/problem.h"

typedef struct {
    double size;       /* every cost and price is a multiple of it; 0 if there is no such decimal */
    double noise;      /* how far a plan's cost may lie off that grid, from binary rounding */
    double least_cost; /* the least size of a cost other than 0; 1 if there is none */
    double ceiling;    /* above the cost of every plan */
} CostStep;

CostStep cost_step_measure(const isud_problem *problem);
/* For a problem that may yet get columns of any cost. */
CostStep cost_step_of_open(const isud_problem *problem);
/* The most that choosing the column can change a plan's cost by, prices included. */
double column_stake(const isud_problem *problem, uint32_t column);
/* The most that a plan may cost to count as cheaper than one that costs `objective`, and whose
 * columns' costs have sizes that add up to `magnitude`. */
double cost_step_below(const CostStep *cost_step, double objective, double magnitude);
/* A size of cost that an LP may take for 0 in choosing its tolerances. */
double cost_step_negligible(const CostStep *cost_step);
/* The strongest lower bound that follows from `bound`. */
double cost_step_round_up(const CostStep *cost_step, double bound);

#endif
