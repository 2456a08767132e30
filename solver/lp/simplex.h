/* The dual simplex for `Ax = 1, 0 <= x <= 1` with A of ones, or for a weighted matrix, over a
 * working set of the columns.
 *
 * It prices by steepest edge. Any basis and any duals will do as a start: a column whose reduced
 * cost is negative starts at 1, and the rows' slacks, fixed at 0, cost whatever the duals say.
 * Nothing that it reports is trusted as a proof: see relaxation.h. */
#ifndef SOLVER_LP_SIMPLEX_H
#define SOLVER_LP_SIMPLEX_H

#include "solver/lp/factor.h"
#include "solver/model/packed_columns.h"

#include <math.h>

typedef enum {
    SIMPLEX_OPTIMAL,
    SIMPLEX_CUTOFF,
    SIMPLEX_INFEASIBLE, /* `ray` holds the direction in which the duals can grow for ever */
    SIMPLEX_UNFINISHED
} SimplexStatus;

/* What pivots change. */
typedef struct {
    uint32_t *basic;        /* by position: a column, or matrix->columns + a slack's row */
    double *value, *weight; /* by position */
    double *ceiling; /* by position: 0 if the variable has to leave, else see basic_ceiling */
    double *duals;   /* by row */
    double *reduced,
        *side; /* by slot; side is 1 at 0, -1 at its upper bound, and 0 if basic or removed */
    double objective;
    uint32_t updates;
} SimplexState;

typedef struct {
    const Matrix *matrix;
    double scale;        /* a typical cost, for the tolerances */
    double perturbation; /* added to the costs, as a share of `scale`, against cycling */
    double *demand;      /* by row; the owner may change it and the next before a load */
    double constant;     /* in the objective */
    SimplexState now;
    PackedColumns working;
    uint32_t *slot_of; /* by column: NONE outside the working set */
    double *ray;
    uint64_t pivots;

    /* Private. */
    SimplexState saved;
    Factor factor;
    bool factored;
    double *cost, *row, *entering, *steepest;
    LuColumn *basis_columns;
    uint32_t *identity, *position_of, *blocking;
    Meter *meter;
} Simplex;

/* Starts from the slack basis with duals of 0. Check the arena afterwards. */
void simplex_init(Simplex *simplex, const Matrix *matrix, double scale, Arena *arena, Meter *meter);
void simplex_free(Simplex *simplex);

/* A basis with its duals and weights, as simplex_basis_size bytes. */
size_t simplex_basis_size(const Matrix *matrix);
void simplex_store_basis(const Simplex *simplex, void *basis);
void simplex_restore_basis(Simplex *simplex, const void *basis);

/* Sets the working set; any other column is held at 0. False when the run is stopping. */
bool simplex_load(Simplex *simplex, List columns);
/* Pivots until the objective passes `cutoff` or the meter reads `work_limit`. */
SimplexStatus simplex_run(Simplex *simplex, double cutoff, uint64_t work_limit);

/* Call before a series of probes, which may each take up to `pivots`. False if that failed. */
bool simplex_prepare_probes(Simplex *simplex, uint32_t pivots);
/* Estimates what holding the columns at 0, and the basic column `chosen` at 1 unless it is NONE,
 * would add to the objective. It changes nothing. */
double simplex_probe(Simplex *simplex, List columns, uint32_t chosen, double cutoff,
                     uint32_t pivots);

/* With ones, a basic column needs no upper bound: the rows keep it at 1 once no value is negative.
 */
static inline double basic_ceiling(const Matrix *matrix, uint32_t column) {
    return matrix->weight ? column_upper(matrix, column) : INFINITY;
}

/* One pivot, in pivot.c. SIMPLEX_UNFINISHED means that there may be more to do; `factored` is
 * cleared if the factors have become too inexact to go on with. */
SimplexStatus simplex_pivot(Simplex *simplex);

#endif
