#include "solver/mam/bound.h"

#include "solver/mam/adjustment.h"

#include <math.h>

double multiplier_bound(const Matrix *matrix, unsigned iterations, double *duals, Meter *meter) {
    MamSubproblem sub;
    bool alive = subproblem_init(&sub, matrix, meter);
    sub.multiplier = duals;
    alive = alive && subproblem_start(&sub, NULL, NULL) && subproblem_survey(&sub);
    Adjustment last = alive ? ADJUSTMENT_MADE : ADJUSTMENT_FATHOMED;
    for (unsigned t = 0; t < iterations && last == ADJUSTMENT_MADE; t++)
        last = adjust_multipliers(&sub);
    double bound = last == ADJUSTMENT_FATHOMED ? INFINITY : to_cost(&sub, sub.state.bound);
    subproblem_free(&sub);
    return meter->run->stopping ? -INFINITY : bound;
}
