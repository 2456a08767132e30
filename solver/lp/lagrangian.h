/* Lagrangian duals and their bound. A round sweeps the cheap columns many times by the method of
 * multipliers, and prices all of them under the mean of its duals. */
#ifndef SOLVER_LP_LAGRANGIAN_H
#define SOLVER_LP_LAGRANGIAN_H

#include "solver/lp/multipliers.h"

typedef struct {
    double bound, first_bound;
    double *duals;         /* that gave the bound; snapped */
    double remaining_gain; /* about how much the next rounds may add to the bound */
    unsigned rounds;
    Multipliers multipliers;

    /* Private. */
    double least_penalty, best_penalty, last_total;
    unsigned idle_rounds;
    double *trial, *repair;
} Lagrangian;

/* Starts from `duals`, or from 0 if that is NULL. `reach` guesses how far each is from its best
 * value; 0 means half their mean size. False when the run is stopping; free it either way. */
bool lagrangian_init(Lagrangian *lagrangian, const Matrix *matrix, const double *duals,
                     double reach, Meter *meter);
void lagrangian_free(Lagrangian *lagrangian);
/* False when the run is stopping. */
bool lagrangian_round(Lagrangian *lagrangian);
/* Whether more rounds would add little to what it has climbed. */
bool lagrangian_has_settled(const Lagrangian *lagrangian);
/* Writes each column's reduced cost under `duals`. False when the run is stopping. */
bool lagrangian_reduced_costs(Lagrangian *lagrangian, double *reduced);

#endif
