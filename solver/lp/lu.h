/* Gaussian elimination of a sparse square matrix, in Markowitz's order, up to where it turns dense.
 */
#ifndef SOLVER_LP_LU_H
#define SOLVER_LP_LU_H

#include "solver/model/run.h"

typedef struct {
    List rows;
    const double *weights; /* NULL for ones */
} LuColumn;

/* x[to] -= value * x[from] */
typedef struct {
    uint32_t to, from;
    double value;
} LuStep;

typedef struct {
    LuStep *at;
    size_t count, capacity;
} LuSteps;

/* A row or a column of the matrix that is left, linked to the others of its length. */
typedef struct {
    size_t start;
    uint32_t count, room, previous, next;
} LuLine;

typedef struct {
    LuLine *line;
    uint32_t *head; /* by length */
    uint32_t *index;
    double *value; /* columns only */
    size_t used, index_capacity, value_capacity;
} LuLines;

typedef struct {
    LuSteps lower; /* from a pivot row to a later row */
    LuSteps upper; /* from a later column to a pivot row */
    uint32_t pivots;
    uint32_t *pivot_row;   /* in order */
    uint32_t *row_of;      /* by column: its pivot row, or NONE if it is left */
    double *inverse;       /* by row: 1 over its pivot, or 0 if it is left */
    LuLines columns, rows; /* what is left */

    /* Private. */
    uint32_t size, *seen, stamp;
    size_t nonzeros;
    double *multiplier;
    Meter *meter;
} SparseLu;

void lu_init(SparseLu *elimination, uint32_t size, Arena *arena, Meter *meter);
void lu_free(SparseLu *elimination);
/* False if the matrix is singular or the run is stopping. */
bool lu_factorize(SparseLu *elimination, const LuColumn *columns);
bool lu_steps_reserve(LuSteps *steps, size_t count, Meter *meter);

#endif
