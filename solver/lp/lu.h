/* Gaussian elimination of a sparse square matrix, in Markowitz's order, up to where it turns dense.
 */
#ifndef SOLVER_LP_LU_H
#define SOLVER_LP_LU_H

#include "solver/model/run.h"

/* x[to] -= value * x[from] */
typedef struct {
    uint32_t to, from;
    double value;
} Step;

typedef struct {
    Step *at;
    size_t count, capacity;
} Steps;

/* A row or a column of the matrix that is left, linked to the others of its length. */
typedef struct {
    size_t start;
    uint32_t count, room, previous, next;
} Line;

typedef struct {
    Line *line;
    uint32_t *head; /* by length */
    uint32_t *index;
    double *value; /* columns only */
    size_t used, index_capacity, value_capacity;
} Lines;

typedef struct {
    Steps lower; /* from a pivot row to a later row */
    Steps upper; /* from a later column to a pivot row */
    uint32_t pivots;
    uint32_t *pivot_row; /* in order */
    uint32_t *row_of;    /* by column: its pivot row, or NONE if it is left */
    double *inverse;     /* by row: 1 over its pivot, or 0 if it is left */
    Lines columns, rows; /* what is left */

    /* Private. */
    uint32_t size, *seen, stamp;
    size_t nonzeros;
    double *multiplier;
    Meter *meter;
} Elimination;

void elimination_init(Elimination *elimination, uint32_t size, Arena *arena, Meter *meter);
void elimination_free(Elimination *elimination);
/* Eliminates the matrix with ones at `columns`. False if it is singular or the run is stopping. */
bool eliminate(Elimination *elimination, const List *columns);
bool steps_reserve(Steps *steps, size_t count, Meter *meter);

#endif
