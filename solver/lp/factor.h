/* A simplex basis as sparse triangular factors around a dense inverse, followed by one dense vector
 * for each pivot since. Taking back pivots costs nothing, which suits strong branching.
 *
 * Vectors have `padded` items. A basic variable's position is the row that it was pivoted on. */
#ifndef SOLVER_LP_FACTOR_H
#define SOLVER_LP_FACTOR_H

#include "solver/lp/lu.h"

typedef struct {
    uint32_t size;
    size_t padded;
    uint32_t updates, max_updates; /* setting `updates` back undoes pivots */
    uint64_t build_work, solve_work;

    /* Private. */
    SparseLu sparse;
    LuSteps upper_by_column, lower_by_row;
    uint32_t dense_size, *dense_row, *order, *update_position;
    size_t *offset, dense_capacity;
    double *dense, *update, *packed, *sides;
    Meter *meter;
} Factor;

void factor_init(Factor *factor, uint32_t size, Arena *arena, Meter *meter);
void factor_free(Factor *factor);
/* False if the basis is singular or the run is stopping. */
bool factor_build(Factor *factor, const LuColumn *columns);

static inline uint32_t factor_position(const Factor *factor, uint32_t column) {
    return factor->sparse.row_of[column];
}

/* Multiplies two vectors by the inverse, from the left, for about the price of one. */
void factor_solve(Factor *factor, double *first, double *second);
/* Multiplies by the inverse from the right. `only` is the one nonzero's position, or NONE. */
void factor_solve_transposed(Factor *factor, double *vector, uint32_t only);
/* Puts a column, already multiplied by the inverse, at `position`. */
void factor_update(Factor *factor, uint32_t position, const double *solved);

#endif
