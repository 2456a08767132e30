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

/* The parts of that bound, for any matrix. Each is rounded down. */
double duals_total(const Matrix *matrix, double *duals);
double reduce_column(const Matrix *matrix, uint32_t column, const double *duals);
/* How far a sum of duals over a weighted column may be off, as a share of the largest dual. */
double sum_error(const Matrix *matrix, uint32_t column);

/* The sum, rounded down rather than to the nearest. */
static inline double add_down(double a, double b) {
    double sum = a + b, b_part = sum - a, error = (a - (sum - b_part)) + (b - b_part);
    return error < 0 ? nextafter(sum, -INFINITY) : sum;
}

typedef struct {
    const PackedColumns *packed;
    const double *cost; /* by slot, in whole vectors; not negative past the last slot */
    double *duals;      /* and a 0 after them */
    const Matrix *matrix;
    const double *error; /* if it is weighted, by slot: see sum_error */
    double *reduced;     /* by slot */
    double largest_dual;
    _Atomic double negative;
} PackedPricing;

/* The same for packed columns. If `shared`, the run's other threads help. */
double price_packed(PackedPricing *pricing, bool shared, Meter *meter);

/* The greatest reduced cost that a column can have in a plan of at most `cutoff`. */
static inline double reduced_cost_limit(double bound, double cutoff) {
    return (cutoff - bound) * (1 + 0x1p-51);
}

#endif
