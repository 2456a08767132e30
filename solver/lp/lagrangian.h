/* Lagrangian duals by the method of multipliers, with coordinate descent on the columns.
 *
 * Each step sets one column's value so as to minimise the augmented Lagrangian, which brings its
 * reduced cost to 0 or its value to 0. The duals thus stay nearly feasible, and do not run away
 * while most columns are out of sight, as a subgradient method's do. A round sweeps all columns
 * once, then the cheap ones many times, and prices all of them for a bound. */
#ifndef SOLVER_LP_LAGRANGIAN_H
#define SOLVER_LP_LAGRANGIAN_H

#include "solver/base/sort.h"
#include "solver/model/run.h"

typedef struct {
    double bound, first_bound;
    double *duals;         /* that gave the bound; snapped */
    double *reduced;       /* by column, under those duals */
    double *value;         /* by column: nearly a solution of the LP */
    double remaining_gain; /* about how much the next rounds may add to the bound */
    unsigned rounds;

    /* Private. */
    const Matrix *matrix;
    double penalty, least_penalty, last_total;
    double *multiplier, *current; /* `current` is the multiplier plus the penalised shortfall */
    double *trial, *trial_reduced, *repair;
    Matrix working;
    size_t capacity;
    uint32_t *origin;
    double *working_value;
    Ranked *ranked;
    Meter *meter;
    Arena arena;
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

#endif
