/* Reduced costs and the Lagrangian bound, rounded so that they never overstate.
 *
 * For any duals y, a plan costs the sum of y plus the sum of its columns' reduced costs. So the sum
 * of y and of all negative reduced costs is a lower bound, wherever y came from. */
#ifndef SOLVER_MODEL_PRICING_H
#define SOLVER_MODEL_PRICING_H

#include "solver/model/packed_columns.h"

#include <math.h>

/* Snaps the duals to a grid on which every sum of them is exact, writes the reduced cost of each of
 * `columns` (all, if columns.at is NULL) at its number, and returns the bound; -INFINITY if the run
 * is stopping. Without matrix->cost the costs are 0, and a positive bound proves that the columns
 * hold no plan. */
double price_columns(const Matrix *matrix, List columns, double *duals, double *reduced,
                     Meter *meter);

typedef struct {
    const PackedColumns *packed;
    const double *cost; /* by slot, in whole vectors; not negative past the last slot */
    double *duals;      /* and a 0 after them */
    uint32_t tasks;
    double *reduced; /* by slot */
    _Atomic double negative;
} PackedPricing;

/* The same for packed columns. If `shared`, the run's other threads help. */
double price_packed(PackedPricing *pricing, bool shared, Meter *meter);

/* The greatest reduced cost that a column can have in a plan of at most `cutoff`. */
static inline double reduced_cost_limit(double bound, double cutoff) {
    return (cutoff - bound) * (1 + 0x1p-51);
}

#endif
