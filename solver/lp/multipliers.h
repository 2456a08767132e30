/* The method of multipliers, with coordinate descent on the columns.
 *
 * Each step sets one column's value so as to minimise the augmented Lagrangian, which brings its
 * reduced cost to 0 or its value to a bound. The duals thus stay nearly feasible, and do not run
 * away while most columns are out of sight, as a subgradient method's do. So the sweeps see only a
 * working set, which is chosen anew now and then by pricing all columns.
 *
 * A weighted matrix's slacks are never in the working set. They are kept at their best values all
 * the time, which only cuts each row's dual off at their prices. */
#ifndef SOLVER_LP_MULTIPLIERS_H
#define SOLVER_LP_MULTIPLIERS_H

#include "solver/base/random.h"
#include "solver/base/sort.h"
#include "solver/model/packed_columns.h"

typedef struct {
    const Matrix *matrix;
    PackedColumns all;
    double *cost, *reduced, *spare; /* by slot in `all` */

    double penalty;
    double column_step, multiplier_step; /* shares of the exact steps */
    /* By task, or NULL. A column of value x is cheaper by x * x times the pull on each of its
     * tasks. With none the values tend to a solution of the LP, and as it rises they are drawn to 0
     * and 1. It is read when the working set is chosen. */
    const double *pull;
    bool shares_pricing;        /* with the run's other threads */
    double *multiplier, *duals; /* `duals` are the multipliers plus the penalised shortfalls */

    Matrix working;
    double *value; /* by place in `working`; all other columns are at 0 */

    /* Private. */
    uint32_t *slot; /* by place in `working`, like the next */
    double *mean_pull;
    double *length; /* if weighted: the squares of its weights, summed */
    double *error;  /* if weighted, by slot */
    double *uncut;  /* if weighted, by row: the dual if the slacks were 0 */
    struct RowSlacks *slacks;
    uint32_t *slack_slots, slack_count;
    Ranked *chosen, *ordered;
    size_t capacity, weight_capacity;
    Random random;
    Meter *meter;
    Arena arena;
} Multipliers;

typedef struct {
    const double *duals; /* NULL for zeros */
    double penalty;
    uint64_t seed;
    uint32_t spare_columns; /* that the matrix may gain */
} MultipliersStart;

/* Starts with all values at 0. False when the run is stopping; free it either way. */
bool multipliers_init(Multipliers *m, const Matrix *matrix, const MultipliersStart *start,
                      Meter *meter);
/* Takes up the columns that the matrix has gained. False when the run is stopping. */
bool multipliers_extend(Multipliers *m);
void multipliers_free(Multipliers *m);
void multipliers_set_penalty(Multipliers *m, double penalty);
void multipliers_move(Multipliers *m, uint32_t row, double multiplier);
/* Before the first sweep: starts from these values, by column. A slack's must be 0. */
void multipliers_set_values(Multipliers *m, const double *values);

/* Fills `reduced`, and returns the duals' bound, as price_columns does. `duals` has room for one
 * more than the tasks. */
double multipliers_price(Multipliers *m, double *duals);
/* The same, but it fills `spare`. */
double multipliers_bound(Multipliers *m, double *duals);
/* The working set becomes the columns in use, and about `wanted` others of least `reduced`, which
 * is spoilt. Like the next, it returns false when the run is stopping. */
bool multipliers_choose(Multipliers *m, size_t wanted);
/* Steps the multipliers, and then each column of the working set. */
bool multipliers_sweep(Multipliers *m);

/* For a weighted matrix: what its slacks cost now, and the dual nearest to `dual` that leaves a
 * surplus in the row no gain. */
double multipliers_slack_cost(const Multipliers *m);
double multipliers_floor(const Multipliers *m, uint32_t row, double dual);

static inline uint32_t multipliers_column(const Multipliers *m, uint32_t place) {
    return m->all.column[m->slot[place]];
}

#endif
